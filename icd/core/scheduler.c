/* Waiting, waking and the loss of a device. Whoever makes a change wakes just those whose wait it ends. */
#include "icd/core/scheduler.h"

#include "include/host_clock.h"

#include <string.h>

/* About 34 years: longer time-outs are endless, and shorter ones fit any time_t. */
#define LONGEST_TIMEOUT_NS (SECOND_NS << 30)
#define SHORTEST_POLL_NS 20000
#define LONGEST_POLL_NS 1000000

/* Lives on the stack of a sleeping thread. */
struct waiter {
    struct wait wait;
    bool is_queue;
    pthread_cond_t woken;
    struct waiter *next, **link; /* `link` is what points to it, and NULL once it is woken */
};

void scheduler_init(struct scheduler *scheduler, bool delays)
{
    *scheduler = (struct scheduler){.lock = PTHREAD_MUTEX_INITIALIZER, .delays = delays};
}

void scheduler_finish(struct scheduler *scheduler)
{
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

static struct waiter **list_of(struct scheduler *scheduler, const void *subject)
{
    return &scheduler->waiters[subject ? 1 + (scramble((uintptr_t)subject) >> (64 - WAITER_LISTS_LOG2)) : 0];
}

static bool is_over(const struct scheduler *scheduler, const struct wait *wait)
{
    return scheduler->lost || wait->is_over(wait->context);
}

static void wake(struct scheduler *scheduler, struct waiter *waiter)
{
    *waiter->link = waiter->next;
    if (waiter->next)
        waiter->next->link = waiter->link;
    waiter->link = NULL;
    scheduler->running_count += waiter->is_queue;
    pthread_cond_signal(&waiter->woken);
}

static void wake_list(struct scheduler *scheduler, struct waiter **list)
{
    for (struct waiter *waiter = *list; waiter; waiter = waiter->next)
        if (is_over(scheduler, &waiter->wait))
            wake(scheduler, waiter);
}

void scheduler_publish(struct scheduler *scheduler, const void *subject)
{
    if (subject)
        wake_list(scheduler, list_of(scheduler, subject));
    for (size_t i = subject ? 1 : ARRAY_SIZE(scheduler->waiters); i--;)
        wake_list(scheduler, &scheduler->waiters[i]);
    scheduler_unlock(scheduler);
}

static void release_all(struct scheduler *scheduler)
{
    if (scheduler->released == scheduler->submitted)
        return;
    scheduler->released = scheduler->submitted;
    wake_list(scheduler, list_of(scheduler, scheduler));
}

uint64_t scheduler_admit(struct scheduler *scheduler, bool is_urgent)
{
    scheduler->submitted++;
    if (!scheduler->delays || scheduler->host_waiter_count || is_urgent)
        release_all(scheduler);
    return scheduler->submitted;
}

void scheduler_start_polling(struct scheduler *scheduler)
{
    scheduler_lock(scheduler);
    scheduler->polls = true;
    scheduler_unlock(scheduler);
}

/* `until_ns` is UINT64_MAX for no end. */
static void doze(struct scheduler *scheduler, struct waiter *waiter, uint64_t until_ns)
{
    if (until_ns == UINT64_MAX)
        pthread_cond_wait(&waiter->woken, &scheduler->lock);
    else
        pthread_cond_timedwait(&waiter->woken, &scheduler->lock,
                               &(struct timespec){(time_t)(until_ns / SECOND_NS), (long)(until_ns % SECOND_NS)});
}

/* Returns false at the deadline. */
static bool sleep_once(struct scheduler *scheduler, struct waiter *waiter, uint64_t deadline_ns)
{
    waiter->link = list_of(scheduler, waiter->wait.subject);
    waiter->next = *waiter->link;
    if (waiter->next)
        waiter->next->link = &waiter->next;
    *waiter->link = waiter;
    if (waiter->is_queue && --scheduler->running_count == 0)
        wake_list(scheduler, list_of(scheduler, NULL));

    uint64_t start_ns = clock_now_ns(), now_ns = start_ns;
    while (waiter->link && now_ns < deadline_ns && !is_over(scheduler, &waiter->wait)) {
        uint64_t look_ns =
            scheduler->polls ? now_ns + CLAMP((now_ns - start_ns) / 4, SHORTEST_POLL_NS, LONGEST_POLL_NS) : UINT64_MAX;
        doze(scheduler, waiter, MIN(look_ns, deadline_ns));
        now_ns = clock_now_ns();
    }
    if (waiter->link)
        wake(scheduler, waiter);
    return now_ns < deadline_ns;
}

static void sleep_until(struct scheduler *scheduler, struct wait wait, bool is_queue, uint64_t timeout_ns)
{
    if (!timeout_ns || is_over(scheduler, &wait))
        return;
    uint64_t deadline_ns = timeout_ns > LONGEST_TIMEOUT_NS ? UINT64_MAX : clock_now_ns() + timeout_ns;

    struct waiter waiter = {wait, is_queue};
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&waiter.woken, &attributes);
    pthread_condattr_destroy(&attributes);

    scheduler->host_waiter_count += !is_queue;
    while (sleep_once(scheduler, &waiter, deadline_ns) && !is_over(scheduler, &wait))
        continue;
    scheduler->host_waiter_count -= !is_queue;
    pthread_cond_destroy(&waiter.woken);
}

/* Sleeps until `limit` is over, and judges by `wait`. */
static VkResult host_wait(struct scheduler *scheduler, const struct wait *wait, struct wait limit, uint64_t timeout_ns)
{
    scheduler_lock(scheduler);
    if (!is_over(scheduler, wait)) {
        release_all(scheduler);
        sleep_until(scheduler, limit, false, timeout_ns);
    }
    VkResult result = scheduler->lost ? VK_ERROR_DEVICE_LOST : is_over(scheduler, wait) ? VK_SUCCESS : VK_TIMEOUT;
    scheduler_unlock(scheduler);
    return result;
}

VkResult scheduler_wait(struct scheduler *scheduler, struct wait wait, uint64_t timeout_ns)
{
    return host_wait(scheduler, &wait, wait, timeout_ns);
}

struct running_wait {
    const struct scheduler *scheduler;
    struct wait wait;
};

static bool is_over_or_stalled(const void *context)
{
    const struct running_wait *running = context;
    return !running->scheduler->running_count || is_over(running->scheduler, &running->wait);
}

VkResult scheduler_wait_while_running(struct scheduler *scheduler, struct wait wait, uint64_t timeout_ns)
{
    return host_wait(scheduler, &wait, (struct wait){is_over_or_stalled, &(struct running_wait){scheduler, wait}},
                     timeout_ns);
}

bool scheduler_peek(struct scheduler *scheduler, struct wait wait)
{
    scheduler_lock(scheduler);
    bool over = is_over(scheduler, &wait);
    scheduler_unlock(scheduler);
    return over;
}

bool scheduler_block(struct scheduler *scheduler, struct wait wait)
{
    scheduler_lock(scheduler);
    sleep_until(scheduler, wait, true, UINT64_MAX);
    bool alive = !scheduler->lost;
    scheduler_unlock(scheduler);
    return alive;
}

void scheduler_lose_device(struct scheduler *scheduler)
{
    scheduler_lock(scheduler);
    scheduler->lost = true;
    scheduler_publish(scheduler, NULL);
}

void scheduler_after_fork(struct scheduler *scheduler)
{
    scheduler->forked = true;
    scheduler->running_count = scheduler->host_waiter_count = 0;
    memset(scheduler->waiters, 0, sizeof(scheduler->waiters));
}
