/* The life of a timeline, and of the fence or semaphore around it. */
#include "icd/queue/timeline.h"

#include <stdlib.h>

struct timeline *timeline_create(struct device *device, bool binary, struct shared_file file)
{
    struct timeline *timeline = malloc(sizeof(*timeline));
    if (!timeline) {
        shared_file_close(file);
        return NULL;
    }
    *timeline = (struct timeline){1, binary, (struct counter *)file.bytes ?: &timeline->own, .file = file,
                                  .record = {.has_values = !binary, .is_shared = file.bytes}};
    if (file.bytes)
        scheduler_start_polling(&device->scheduler);
    return timeline;
}

enum shared_kind sync_kind(VkObjectType type, bool binary)
{
    return type == VK_OBJECT_TYPE_FENCE ? SHARED_FENCE : binary ? SHARED_SEMAPHORE : SHARED_TIMELINE;
}

struct sync_object *sync_object_create(struct device *device, const VkAllocationCallbacks *allocator,
                                       struct sync_description description)
{
    struct shared_file file = {0};
    if (description.exportable)
        file = shared_file_create(sync_kind(description.type, description.binary), sizeof(struct counter));
    struct timeline *timeline =
        file.bytes || !description.exportable ? timeline_create(device, description.binary, file) : NULL;
    struct sync_object *object =
        timeline ? object_create(&device->allocator, allocator, sizeof(*object), description.type) : NULL;
    if (!object) {
        timeline_release(timeline);
        return NULL;
    }
    timeline->counter->value = timeline->record.first_value = description.value;
    timeline->counter->target = description.target;
    timeline->record.signalled = description.type == VK_OBJECT_TYPE_FENCE && !description.target;
    object->timeline = timeline;
    return object;
}

void sync_object_restore(struct sync_object *object)
{
    if (!object->set_aside)
        return;
    timeline_release(object->timeline);
    object->timeline = object->set_aside;
    object->set_aside = NULL;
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
    if (!call->device->tracker || !object->timeline->binary || record->is_shared || call->device->scheduler.lost)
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
        timeline_release(object->set_aside);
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
    if (!timeline || --timeline->references)
        return;
    shared_file_close(timeline->file);
    sync_record_finish(&timeline->record);
    free(timeline);
}

void timeline_signal(struct device *device, struct timeline *timeline, uint64_t value)
{
    scheduler_lock(&device->scheduler);
    for (uint64_t old = timeline->counter->value;
         old < value && !atomic_compare_exchange_weak(&timeline->counter->value, &old, value);)
        continue;
    scheduler_publish(&device->scheduler, timeline);
}

void timeline_signal_binary(struct device *device, struct timeline *timeline)
{
    timeline_signal(device, timeline, ++timeline->counter->promised);
}
