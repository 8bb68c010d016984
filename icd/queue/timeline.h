/*
 * The counter behind every fence and semaphore. Submissions hold references, so it outlives an object that is
 * destroyed too early. Its values change under the scheduler's lock, or in another process.
 */
#pragma once

#include "icd/hazard/tracker.h"
#include "memory/shared_file.h"

struct counter {
    _Atomic uint64_t value;
    _Atomic uint64_t promised; /* binary only: the value of the latest signal that was submitted */
    _Atomic uint64_t target;   /* fences only: the value from which on it counts as signalled */
};

struct timeline {
    atomic_uint references;
    bool binary;
    struct counter *counter; /* `own`, or the one in `file` */
    struct counter own;
    struct shared_file file;
    struct sync_record record; /* for FERRY_CHECKS=all */
};

/* A fence or a semaphore. */
struct sync_object {
    struct object base;
    struct timeline *timeline;
    struct timeline *set_aside; /* the permanent one, while `timeline` is imported for a single use */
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

/* With one reference. Takes over the file, if there is one. NULL when out of memory. */
struct timeline *timeline_create(struct device *device, bool binary, struct shared_file file);

struct sync_description {
    VkObjectType type;
    bool binary, exportable;
    uint64_t value, target;
};

enum shared_kind sync_kind(VkObjectType type, bool binary);

/* NULL when out of memory. */
struct sync_object *sync_object_create(struct device *device, const VkAllocationCallbacks *allocator,
                                       struct sync_description description);
/* Goes back to the permanent timeline, if another was imported for a single use. */
void sync_object_restore(struct sync_object *object);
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
/* Takes NULL. */
void timeline_release(struct timeline *timeline);

/* Raises the value, and wakes those who wait for it. */
void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value);
/* Signals a binary timeline at once, as a queue would. */
void timeline_signal_binary(struct device *device, struct timeline *timeline);
