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

bool check_sync_idle(struct call *call, const char *rule, const struct sync_object *object)
{
    call->subject = &object->base.label;
    return REQUIRE(call, !tracker_is_pending(call->device->tracker, object->timeline->record.last_use), rule,
                   "the %s is pending: the host has not waited for the last %s that names it",
                   object->base.label.type == VK_OBJECT_TYPE_FENCE ? "fence" : "semaphore",
                   object->timeline->record.last_use_is_present ? "present" : "submit");
}

void check_sync_signal(struct call *call, const char *unsignalled_rule, const char *idle_rule,
                       const struct sync_object *object)
{
    struct sync_record *record = &object->timeline->record;
    if (!call->device->tracker || !object->timeline->binary || call->device->scheduler.lost)
        return;
    bool is_fence = object->base.label.type == VK_OBJECT_TYPE_FENCE;
    call->subject = &object->base.label;
    if (!idle_rule || check_sync_idle(call, idle_rule, object))
        REQUIRE(call, !record->signalled, unsignalled_rule, "the %s",
                is_fence ? "fence has not been reset" : "semaphore is signalled again, and nothing has waited for it");
    REQUIRE(call,
            idle_rule || !record->last_use_is_present || !tracker_is_pending(call->device->tracker, record->last_use),
            unsignalled_rule,
            "a present may still be waiting for the semaphore, since its image has not been acquired again; use one "
            "semaphore for each image of the swapchain");
    record->signalled = true;
}

void sync_object_destroy(struct call call, const char *pending_rule, const VkAllocationCallbacks *allocator,
                         struct sync_object *object)
{
    if (object) {
        check_sync_idle(&call, pending_rule, object);
        timeline_release(object->timeline);
    }
    call_end(&call);
    object_destroy(&call.device->allocator, allocator, object);
}

struct timeline *timeline_retain(struct timeline *timeline)
{
    timeline->references++;
    return timeline;
}

void timeline_release(struct timeline *timeline)
{
    if (--timeline->references)
        return;
    sync_record_finish(&timeline->record);
    free(timeline);
}

void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value)
{
    scheduler_lock(&device->scheduler);
    timeline->value = MAX(timeline->value, value);
    scheduler_publish(&device->scheduler, timeline);
}

void timeline_signal_binary(struct device *device, struct timeline *timeline)
{
    scheduler_lock(&device->scheduler);
    timeline->value = ++timeline->promised;
    scheduler_publish(&device->scheduler, timeline);
}
