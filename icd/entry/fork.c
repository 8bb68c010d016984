/* A device that was idle goes on in the child, with new threads. One whose queues had work is lost there. */
#include "icd/entry/fork.h"

#include "icd/queue/queue.h"
#include "src/executor/engine.h"

static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;
static struct device *devices;

static void before_fork(void)
{
    pthread_mutex_lock(&devices_lock);
    for (struct device *device = devices; device; device = device->next) {
        scheduler_lock(&device->scheduler);
        page_pool_lock(device->pages);
    }
}

static void after_fork(void)
{
    for (struct device *device = devices; device; device = device->next) {
        page_pool_unlock(device->pages);
        scheduler_unlock(&device->scheduler);
    }
    pthread_mutex_unlock(&devices_lock);
}

static void after_fork_in_child(void)
{
    for (struct device *device = devices; device; device = device->next) {
        scheduler_after_fork(&device->scheduler);
        engine_after_fork(device->engine);
        for (uint32_t i = 0; i < device->queue_count; i++)
            if (queue_after_fork(&device->queues[i]))
                device->scheduler.lost = device->lost_to_fork = true;
    }
    after_fork();
}

/* The C library drops the handlers when the driver is unloaded. */
static void add_handlers(void)
{
    pthread_atfork(before_fork, after_fork, after_fork_in_child);
}

void fork_watch(struct device *device)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, add_handlers);
    pthread_mutex_lock(&devices_lock);
    device->next = devices;
    devices = device;
    pthread_mutex_unlock(&devices_lock);
}

void fork_unwatch(struct device *device)
{
    pthread_mutex_lock(&devices_lock);
    struct device **link = &devices;
    while (*link != device)
        link = &(*link)->next;
    *link = device->next;
    pthread_mutex_unlock(&devices_lock);
}
