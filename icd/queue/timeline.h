/*
 * The counter behind every fence and semaphore. Submissions hold references, so it outlives an object that is
 * destroyed too early. Its values belong to the scheduler's lock.
 */
#pragma once

#include "icd/hazard/tracker.h"

struct timeline {
    atomic_uint references;
    bool binary;
    uint64_t value;
    uint64_t promised;         /* binary only: the value of the latest signal that was submitted */
    uint64_t target;           /* fences only: the value from which on it counts as signalled */
    struct sync_record record; /* for FERRY_CHECKS=all */
};

/* A fence or a semaphore. */
struct sync_object {
    struct object base;
    struct timeline *timeline;
};
DEFINE_HANDLE(sync_object, VkFence)

static inline struct sync_object *semaphore_object(VkSemaphore semaphore)
{
    return sync_object_from_handle((VkFence)semaphore);
}

static inline struct timeline *fence_timeline(VkFence fence)
{
    return sync_object_from_handle(fence)->timeline;
}

static inline struct timeline *semaphore_timeline(VkSemaphore semaphore)
{
    return semaphore_object(semaphore)->timeline;
}

/* NULL when out of memory. */
struct sync_object *sync_object_create(struct device *device, const VkAllocationCallbacks *allocator, VkObjectType type,
                                       const struct timeline *initial);
/* Refuses the call by `pending_rule` if a queue may still use the object, and destroys it all the same. Ends the call.
 */
void sync_object_destroy(struct call call, const char *pending_rule, const VkAllocationCallbacks *allocator,
                         struct sync_object *object);

/* These two are for FERRY_CHECKS=all. The host has waited for every submit that names the object. */
bool check_sync_idle(struct call *call, const char *rule, const struct sync_object *object);
/* It may be signalled, as it then is by the account of the calls so far. `idle_rule` is NULL if a queue may still use
 * it. */
void check_sync_signal(struct call *call, const char *unsignalled_rule, const char *idle_rule,
                       const struct sync_object *object);

struct timeline *timeline_retain(struct timeline *timeline);
void timeline_release(struct timeline *timeline);

/* Raises the value, and wakes those who wait for it. */
void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value);
/* Signals a binary timeline at once, as a queue would. */
void timeline_signal_binary(struct device *device, struct timeline *timeline);
