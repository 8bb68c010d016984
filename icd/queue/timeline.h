/*
 * The counter behind every fence and semaphore. Submissions hold references, so it outlives an object that is
 * destroyed too early. Its values belong to the scheduler's lock.
 */
#pragma once

#include "icd/device/device.h"

struct timeline {
    atomic_uint references;
    bool binary;
    uint64_t value;
    uint64_t promised; /* binary only: the value of the latest signal that was submitted */
    uint64_t target;   /* fences only: the value from which on it counts as signalled */
};

/* A fence or a semaphore. */
struct sync_object {
    struct object base;
    struct timeline *timeline;
};
DEFINE_HANDLE(sync_object, VkFence)

static inline struct timeline *fence_timeline(VkFence fence)
{
    return sync_object_from_handle(fence)->timeline;
}

static inline struct timeline *semaphore_timeline(VkSemaphore semaphore)
{
    return fence_timeline((VkFence)semaphore);
}

/* NULL when out of memory. */
struct sync_object *sync_object_create(struct device *device, const VkAllocationCallbacks *allocator, VkObjectType type,
                                       const struct timeline *initial);
void sync_object_destroy(struct device *device, const VkAllocationCallbacks *allocator, struct sync_object *object);

struct timeline *timeline_retain(struct timeline *timeline);
void timeline_release(struct timeline *timeline);

/* Raises the value, and wakes those who wait for it. */
void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value);
/* Signals a binary timeline at once, as a queue would. */
void timeline_signal_binary(struct device *device, struct timeline *timeline);
