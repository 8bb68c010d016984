/*
 * The one lock under which a device's fences, semaphores, events, queries and queues change.
 * It is never held while pixels move. Any thread may call these functions.
 */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

#include <pthread.h>
#include <stdatomic.h>

#define WAITER_LISTS_LOG2 10

struct scheduler {
    pthread_mutex_t lock;
    atomic_bool lost;
    bool polls;
    bool forked;            /* this process is a child, in which the threads that had pinned resources do not exist */
    uint32_t running_count; /* of the queues that have work and are not waiting */

    /* Submissions are numbered, and one may start once it is released. Only the `delay` stress holds any back. */
    bool delays;
    uint64_t submitted, released;
    uint32_t host_waiter_count;

    /* Sleepers by their subject, so that a change concerns few of them. The first list is for those without one. */
    struct waiter *waiters[1 + (1 << WAITER_LISTS_LOG2)];
};

struct wait {
    bool (*is_over)(const void *context); /* is called with the lock held, by any thread */
    const void *context;
    const void *subject; /* the one object whose change can end it, or else NULL */
};

void scheduler_init(struct scheduler *scheduler, bool delays);
void scheduler_finish(struct scheduler *scheduler);

void scheduler_lock(struct scheduler *scheduler);
void scheduler_unlock(struct scheduler *scheduler);
/* Unlocks after a change of `subject` that someone may be waiting for. NULL stands for any. */
void scheduler_publish(struct scheduler *scheduler, const void *subject);

/* Numbers a new submission. Needs the lock. Whoever waits for its release has the scheduler as subject. */
uint64_t scheduler_admit(struct scheduler *scheduler, bool is_urgent);

/* Another process may change a counter and wakes nobody here, so from now on sleepers look at least every millisecond.
 */
void scheduler_start_polling(struct scheduler *scheduler);

/* The program waits or, with no time, polls. Returns VK_SUCCESS, VK_TIMEOUT or VK_ERROR_DEVICE_LOST. */
VkResult scheduler_wait(struct scheduler *scheduler, struct wait wait, uint64_t timeout_ns);
/* The same, but it also times out once no queue can go on without the program. */
VkResult scheduler_wait_while_running(struct scheduler *scheduler, struct wait wait, uint64_t timeout_ns);

/* Whether a wait would be over, without releasing what `delay` holds back. */
bool scheduler_peek(struct scheduler *scheduler, struct wait wait);

/* A queue waits, for as long as it takes. Returns false when the device is lost. */
bool scheduler_block(struct scheduler *scheduler, struct wait wait);

/* Ends every wait, now and later. Commands that have not started never will. */
void scheduler_lose_device(struct scheduler *scheduler);

/* In the child of a fork, with the lock held: forgets the threads of the parent. */
void scheduler_after_fork(struct scheduler *scheduler);
