/* The life of a timeline, and of the fence or semaphore around it. */
#include "icd/queue/timeline.h"

#include <stdlib.h>

struct sync_object *sync_object_create(struct device *device, const VkAllocationCallbacks *allocator, VkObjectType type,
                                       const struct timeline *initial)
{
    struct timeline *timeline = malloc(sizeof(*timeline));
    struct sync_object *object = timeline ? object_create(&device->allocator, allocator, sizeof(*object), type) : NULL;
    if (!object) {
        free(timeline);
        return NULL;
    }
    *timeline = *initial;
    object->timeline = timeline_retain(timeline);
    return object;
}

void sync_object_destroy(struct device *device, const VkAllocationCallbacks *allocator, struct sync_object *object)
{
    if (object)
        timeline_release(object->timeline);
    object_destroy(&device->allocator, allocator, object);
}

struct timeline *timeline_retain(struct timeline *timeline)
{
    timeline->references++;
    return timeline;
}

void timeline_release(struct timeline *timeline)
{
    if (--timeline->references == 0)
        free(timeline);
}

void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value)
{
    scheduler_lock(&device->scheduler);
    timeline->value = MAX(timeline->value, value);
    scheduler_publish(&device->scheduler);
}

void timeline_signal_binary(struct device *device, struct timeline *timeline)
{
    scheduler_lock(&device->scheduler);
    timeline->value = ++timeline->promised;
    scheduler_publish(&device->scheduler);
}
