/*
 * A driver does not see the host read. So a download is a write that no command has read, to a mappable buffer that
 * only transfers can use. It is judged when the host has waited for it, or, if a later transfer might still be meant
 * to read it, when the buffer goes.
 */
#include "icd/hazard/download.h"

#include "icd/hazard/history.h"
#include "icd/resource/buffer.h"

struct download {
    struct weak_ref *buffer;
    struct stamp write;
};

static bool is_for_downloads(const struct tracker *tracker, const struct buffer *buffer)
{
    return !(buffer->usage & ~(VkFlags64)(VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT)) &&
           memory_type(tracker->device, memory_of(buffer->binding.memory))->propertyFlags &
               VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
}

struct inspection {
    struct tracker *tracker;
    const struct buffer *buffer;
};

static bool inspect(struct history *history, void *context)
{
    const struct inspection *inspection = context;
    struct tracker *tracker = inspection->tracker;
    bool unseen = !history->write.is_transition && !history->reads[0].time &&
                  stamp_is_done(&history->write, &tracker->host) && !(history->visible & STAGE_BIT(STAGE_HOST));
    for (uint32_t i = 0; i < tracker->queue_count; i++) {
        const struct stage_clocks *clocks = &tracker->queues[i].clocks;
        unseen &=
            !write_is_available(history, &(i == history->write.queue ? clocks->visible : clocks->before)[STAGE_HOST]);
    }
    if (unseen && !tracker->warned_of_download) {
        struct stage_words words = stage_words(__builtin_ctz(history->write.stages));
        report(tracker->device->instance,
               &(struct report){
                   SEVERITY_WARNING, NULL, history->write.command, {&inspection->buffer->resource.base.label}},
               "if the host reads what this command wrote, it needs a barrier from stage %s with access %s to stage "
               "HOST with access HOST_READ; a fence alone is not enough, though most GPUs forgive that",
               words.stage, words.write);
        tracker->warned_of_download = true;
    }
    return false;
}

static void check_buffer(struct tracker *tracker, const struct buffer *buffer)
{
    const struct binding *binding = &buffer->binding;
    if (tracker->warned_of_download || !buffer->size_B ||
        (buffer->usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT && !memory_of(binding->memory)->was_mapped))
        return;
    struct box box = byte_box(binding->bytes, buffer->size_B);
    histories_visit(tracker, &(struct target){.memory = binding->memory}, &box, 0, inspect,
                    &(struct inspection){tracker, buffer});
}

void downloads_note(struct tracked_queue *queue, const struct resource_access *write, bool from_image)
{
    struct tracker *tracker = queue->tracker;
    if (write->target.range.image || !write->target.resource || tracker->warned_of_download)
        return;
    struct buffer *buffer = (struct buffer *)write->target.resource->resource;
    buffer->has_download = is_for_downloads(tracker, buffer);
    if (!buffer->has_download || buffer->is_listed_download ||
        (buffer->usage & VK_BUFFER_USAGE_TRANSFER_SRC_BIT && !from_image))
        return;
    struct download *download = array_push(&tracker->downloads, sizeof(*download));
    if (tracker_check_memory(tracker, download) && download) {
        *download = (struct download){weak_ref_retain(write->target.resource),
                                      {queue->now, .stages = STAGE_BIT(write->stage), queue->index}};
        buffer->is_listed_download = true;
    }
}

static void check_listed(struct tracker *tracker, struct weak_ref *ref)
{
    if (!weak_ref_pin(ref))
        return;
    struct buffer *buffer = (struct buffer *)ref->resource;
    buffer->is_listed_download = false;
    if (weak_ref_pin(buffer->binding.memory)) {
        check_buffer(tracker, buffer);
        weak_ref_unpin(buffer->binding.memory);
    }
    weak_ref_unpin(ref);
}

void downloads_check_finished(struct tracker *tracker)
{
    struct download *kept = tracker->downloads.items;
    size_t kept_count = 0;
    FOR_EACH_ITEM(struct download, download, &tracker->downloads) {
        if (!stamp_is_done(&download->write, &tracker->host)) {
            kept[kept_count++] = *download;
            continue;
        }
        check_listed(tracker, download->buffer);
        weak_ref_release(download->buffer);
    }
    tracker->downloads.count = kept_count;
}

void downloads_finish(struct tracker *tracker)
{
    FOR_EACH_ITEM(struct download, download, &tracker->downloads)
        weak_ref_release(download->buffer);
    array_free(&tracker->downloads);
}

void tracker_before_unbind(struct tracker *tracker, const struct binding *binding)
{
    if (binding->resource->base.label.type != VK_OBJECT_TYPE_BUFFER || !tracker_enter(tracker))
        return;
    const struct buffer *buffer = (const struct buffer *)binding->resource;
    if (buffer->has_download)
        check_buffer(tracker, buffer);
    tracker_leave(tracker);
}
