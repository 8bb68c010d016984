/* Waiting, waking and the loss of a device. */
#include "icd/core/scheduler.h"

#include <time.h>

#define SECOND_NS UINT64_C(1000000000)
/* About 34 years: longer time-outs are endless, and shorter ones fit any time_t. */
#define LONGEST_TIMEOUT_NS (SECOND_NS << 30)

uint64_t clock_now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND_NS + (uint64_t)now.tv_nsec;
}

void scheduler_init(struct scheduler *scheduler, bool delays)
{
    *scheduler = (struct scheduler){.lock = PTHREAD_MUTEX_INITIALIZER, .delays = delays};

    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&scheduler->changed, &attributes);
    pthread_condattr_destroy(&attributes);
}

void scheduler_finish(struct scheduler *scheduler)
{
    pthread_cond_destroy(&scheduler->changed);
    pthread_mutex_destroy(&scheduler->lock);
}

void scheduler_lock(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
}

void scheduler_unlock(struct scheduler *scheduler)
{
    pthread_mutex_unlock(&scheduler->lock);
}

void scheduler_publish(struct scheduler *scheduler)
{
    pthread_cond_broadcast(&scheduler->changed);
    scheduler_unlock(scheduler);
}

uint64_t scheduler_admit(struct scheduler *scheduler)
{
    scheduler->submitted++;
    if (!scheduler->delays || scheduler->host_waiter_count)
        scheduler->released = scheduler->submitted;
    return scheduler->submitted;
}

static void sleep_until(struct scheduler *scheduler, scheduler_condition *met, const void *context, uint64_t timeout_ns)
{
    uint64_t deadline_ns = clock_now_ns() + MIN(timeout_ns, LONGEST_TIMEOUT_NS);
    struct timespec deadline = {(time_t)(deadline_ns / SECOND_NS), (long)(deadline_ns % SECOND_NS)};

    scheduler->host_waiter_count++;
    int timed_out = 0;
    while (!timed_out && !scheduler->lost && !met(context))
        timed_out = timeout_ns > LONGEST_TIMEOUT_NS
                        ? pthread_cond_wait(&scheduler->changed, &scheduler->lock)
                        : pthread_cond_timedwait(&scheduler->changed, &scheduler->lock, &deadline);
    scheduler->host_waiter_count--;
}

VkResult scheduler_wait(struct scheduler *scheduler, scheduler_condition *met, const void *context, uint64_t timeout_ns)
{
    scheduler_lock(scheduler);
    if (!met(context)) {
        if (scheduler->released != scheduler->submitted) {
            scheduler->released = scheduler->submitted;
            pthread_cond_broadcast(&scheduler->changed);
        }
        if (timeout_ns)
            sleep_until(scheduler, met, context, timeout_ns);
    }
    VkResult result = scheduler->lost ? VK_ERROR_DEVICE_LOST : met(context) ? VK_SUCCESS : VK_TIMEOUT;
    scheduler_unlock(scheduler);
    return result;
}

bool scheduler_block(struct scheduler *scheduler, scheduler_condition *met, const void *context)
{
    scheduler_lock(scheduler);
    while (!scheduler->lost && !met(context))
        pthread_cond_wait(&scheduler->changed, &scheduler->lock);
    bool alive = !scheduler->lost;
    scheduler_unlock(scheduler);
    return alive;
}

void scheduler_lose_device(struct scheduler *scheduler)
{
    scheduler_lock(scheduler);
    scheduler->lost = true;
    scheduler_publish(scheduler);
}
