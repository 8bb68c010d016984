/*
 * The one lock and the one condition under which a device's fences, semaphores, events, queries and queues change.
 * It is never held while pixels move. Any thread may call these functions.
 */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

#include <pthread.h>
#include <stdatomic.h>

struct scheduler {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_bool lost;

    /* Submissions are numbered, and one may start once it is released. Only the `delay` stress holds any back. */
    bool delays;
    uint64_t submitted, released;
    uint32_t host_waiter_count;
};

/* Is called with the lock held. */
typedef bool scheduler_condition(const void *context);

void scheduler_init(struct scheduler *scheduler, bool delays);
void scheduler_finish(struct scheduler *scheduler);

void scheduler_lock(struct scheduler *scheduler);
void scheduler_unlock(struct scheduler *scheduler);
/* Unlocks after a change that someone may be waiting for. */
void scheduler_publish(struct scheduler *scheduler);

/* Numbers a new submission. Needs the lock. */
uint64_t scheduler_admit(struct scheduler *scheduler);

/* The program waits or, with no time, polls. Returns VK_SUCCESS, VK_TIMEOUT or VK_ERROR_DEVICE_LOST. */
VkResult scheduler_wait(struct scheduler *scheduler, scheduler_condition *met, const void *context,
                        uint64_t timeout_ns);

/* A queue waits, for as long as it takes. Returns false when the device is lost. */
bool scheduler_block(struct scheduler *scheduler, scheduler_condition *met, const void *context);

/* Ends every wait, now and later. Commands that have not started never will. */
void scheduler_lose_device(struct scheduler *scheduler);

/* The clock of time-outs, timestamps and traces. */
uint64_t clock_now_ns(void);
