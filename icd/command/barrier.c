/* Lowers the barriers of both generations to one record. */
#include "icd/command/barrier.h"

#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/resource/image_layouts.h"

static bool poisons(const struct device *device)
{
    return device->settings->stress & STRESS_POISON;
}

void command_add_barrier(struct command *command, const struct barrier *barrier)
{
    const struct device *device = command->call.device;
    if (!device->tracker && !(barrier->new_layout && device->follows_images) && !(barrier->discards && poisons(device)))
        return;
    struct barrier *slot = call_push(&command->call, &command->work.barriers, sizeof(*slot));
    if (slot)
        *slot = *barrier;
}

static void set_families(struct barrier *barrier, uint32_t src, uint32_t dst)
{
    if (src != VK_QUEUE_FAMILY_IGNORED && dst != VK_QUEUE_FAMILY_IGNORED && src != dst) {
        barrier->src_family = src;
        barrier->dst_family = dst;
    }
}

/* A barrier for bytes that no live buffer has is taken to be for all. */
static void lower_span_barrier(struct command *command, struct dependency dependency, uint32_t src_family,
                               uint32_t dst_family, struct buffer_span span)
{
    struct barrier barrier = {dependency};
    if (span.size_B) {
        barrier.target = span_target(span);
        barrier.box = byte_box(span.bytes, span.size_B);
        set_families(&barrier, src_family, dst_family);
    }
    command_add_barrier(command, &barrier);
}

static void lower_buffer_barrier(struct command *command, const VkBufferMemoryBarrier2 *barrier)
{
    static const struct buffer_rules no_rules;
    const struct buffer *buffer = buffer_from_handle(barrier->buffer);
    struct buffer_span span = {0};
    if (buffer && binding_is_live(&buffer->binding) && check_buffer(&command->call, &no_rules, barrier->buffer, &span))
        span = span_from(span, barrier->offset);
    span.size_B = MIN(span.size_B, barrier->size);
    lower_span_barrier(command, DEPENDENCY_OF(barrier), barrier->srcQueueFamilyIndex, barrier->dstQueueFamilyIndex,
                       span);
}

static uint32_t barrier_layer_count(const struct device *device, const struct image *image, uint32_t first_level)
{
    return image_has_slice_layouts(device, image)
               ? plane_extent_px(&image->planes[0], MIN(first_level, image->level_count - 1)).depth
               : image->layer_count;
}

/* For the levels of checks at which a faulty barrier is not refused. */
static bool is_sound(const struct device *device, const struct image *image, const VkImageSubresourceRange *range)
{
    if (!image)
        return false;
    uint32_t layer_count = barrier_layer_count(device, image, range->baseMipLevel);
    bool sound =
        range_fits(range->baseMipLevel,
                   MAX(remaining_count(range->baseMipLevel, range->levelCount, image->level_count), 1),
                   image->level_count) &&
        range_fits(range->baseArrayLayer,
                   MAX(remaining_count(range->baseArrayLayer, range->layerCount, layer_count), 1), layer_count);
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        sound &= binding_is_live(&image->planes[i].binding);
    return sound;
}

/* Gives the range with true counts and with the image's own aspects. */
static bool check_image_barrier(struct call *call, const struct transition_rules *rules,
                                const VkImageMemoryBarrier2 *barrier, VkImageSubresourceRange *range)
{
    const struct image *image = image_from_handle(barrier->image);
    if (!REQUIRE(call, image, rules->handle, "the image is VK_NULL_HANDLE"))
        return false;
    call_use(call, image->resource.ref);
    if (!check_range(call, &rules->range, image,
                     barrier_layer_count(call->device, image, barrier->subresourceRange.baseMipLevel),
                     &barrier->subresourceRange, range))
        return false;

    /* Colour stands for all planes. */
    range->aspectMask =
        format_aspects(image->format) & (range->aspectMask & VK_IMAGE_ASPECT_COLOR_BIT ? ~0u : range->aspectMask);
    FOR_EACH_BIT(aspect, range->aspectMask)
        if (!check_bound(call, &image_plane(image, aspect)->binding, rules->bound, "image"))
            return false;
    return true;
}

void lower_image_barrier(struct command *command, const struct transition_rules *rules,
                         const VkImageMemoryBarrier2 *given)
{
    struct call *call = &command->call;
    const struct device *device = call->device;
    struct image *image = image_from_handle(given->image);
    bool transitions = given->oldLayout != given->newLayout;
    bool is_judged = device->tracker || (transitions && (call->strict || poisons(device)));
    VkImageSubresourceRange range;
    if ((!is_judged && !(transitions && device->follows_images && is_sound(device, image, &given->subresourceRange))) ||
        !check_image_barrier(call, rules, given, &range))
        return;

    struct barrier barrier = {
        DEPENDENCY_OF(given), .new_layout = transitions ? given->newLayout : VK_IMAGE_LAYOUT_UNDEFINED,
        .transitions = transitions, .discards = transitions && given->oldLayout == VK_IMAGE_LAYOUT_UNDEFINED};
    set_families(&barrier, given->srcQueueFamilyIndex, given->dstQueueFamilyIndex);
    for (uint32_t level = range.baseMipLevel; level < range.baseMipLevel + range.levelCount; level++) {
        struct image_range slices =
            image_slices(image, range.aspectMask, level, range.baseArrayLayer, range.layerCount);
        if (image_has_slice_layouts(device, image)) {
            slices.first_layer = MIN(range.baseArrayLayer, slices.layer_count);
            slices.layer_count = MIN(range.layerCount, slices.layer_count - slices.first_layer);
        }
        FOR_EACH_BIT(aspect, slices.layer_count ? range.aspectMask : 0) {
            barrier.target = image_target(slices, aspect);
            barrier.box = range_box(&barrier.target.range, NULL);
            barrier.target.layout = given->oldLayout;
            /* Both halves of an ownership transfer name the one transition, so the second finds it done. */
            if (!barrier.discards && given->srcQueueFamilyIndex == given->dstQueueFamilyIndex)
                barrier.target.layout_rule = rules->current;
            command_add_barrier(command, &barrier);
        }
    }
}

static const struct transition_rules barrier_rules = {TRANSITION_RULES(OF_REGION),
                                                      .current = OF_REGION "oldLayout-01197"};

/* Only hazards depend on them. */
static void lower_memory_barriers(struct command *command, const VkDependencyInfo *info)
{
    for (uint32_t i = 0; i < info->memoryBarrierCount; i++)
        command_add_barrier(command, &(struct barrier){DEPENDENCY_OF(&info->pMemoryBarriers[i])});
    for (uint32_t i = 0; i < info->bufferMemoryBarrierCount; i++)
        lower_buffer_barrier(command, &info->pBufferMemoryBarriers[i]);

    const VkMemoryRangeBarriersInfoKHR *ranges = FIND_IN_CHAIN(info->pNext, MEMORY_RANGE_BARRIERS_INFO_KHR);
    for (uint32_t i = 0; ranges && i < ranges->memoryRangeBarrierCount; i++) {
        const VkMemoryRangeBarrierKHR *barrier = &ranges->pMemoryRangeBarriers[i];
        lower_span_barrier(command, DEPENDENCY_OF(barrier), barrier->srcQueueFamilyIndex, barrier->dstQueueFamilyIndex,
                           find_addresses(&command->call, barrier->addressRange));
    }
}

void lower_dependency_info(struct command *command, const VkDependencyInfo *info)
{
    struct call *call = &command->call;
    if (call->device->tracker)
        lower_memory_barriers(command, info);
    while (call_next_region(call, info->imageMemoryBarrierCount))
        lower_image_barrier(command, &barrier_rules, &info->pImageMemoryBarriers[call->region]);
}

#define UPGRADED_MASKS(old, barrier) \
    .srcStageMask = (old)->src_stages, (barrier)->srcAccessMask, (old)->dst_stages, (barrier)->dstAccessMask

static void lower_old_memory_barriers(struct command *command, const struct old_barriers *old)
{
    if (!old->memory_count && !old->buffer_count && !old->image_count)
        command_add_barrier(command, &(struct barrier){{old->src_stages, 0, old->dst_stages, 0}});
    for (uint32_t i = 0; i < old->memory_count; i++)
        command_add_barrier(command, &(struct barrier){{old->src_stages, old->memory[i].srcAccessMask, old->dst_stages,
                                                        old->memory[i].dstAccessMask}});
    for (uint32_t i = 0; i < old->buffer_count; i++) {
        const VkBufferMemoryBarrier *barrier = &old->buffers[i];
        lower_buffer_barrier(command,
                             &(VkBufferMemoryBarrier2){UPGRADED_MASKS(old, barrier), barrier->srcQueueFamilyIndex,
                                                       barrier->dstQueueFamilyIndex, barrier->buffer, barrier->offset,
                                                       barrier->size});
    }
}

void lower_old_barriers(struct command *command, const struct old_barriers *old)
{
    struct call *call = &command->call;
    if (call->device->tracker)
        lower_old_memory_barriers(command, old);
    while (call_next_region(call, old->image_count)) {
        const VkImageMemoryBarrier *barrier = &old->images[call->region];
        lower_image_barrier(command, &barrier_rules,
                            &(VkImageMemoryBarrier2){UPGRADED_MASKS(old, barrier), barrier->oldLayout,
                                                     barrier->newLayout, barrier->srcQueueFamilyIndex,
                                                     barrier->dstQueueFamilyIndex, barrier->image,
                                                     barrier->subresourceRange});
    }
}

static void cmd_pipeline_barrier(VkCommandBuffer cmd, VkPipelineStageFlags src_stages, VkPipelineStageFlags dst_stages,
                                 VkDependencyFlags flags, uint32_t memory_count, const VkMemoryBarrier *memory,
                                 uint32_t buffer_count, const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                                 const VkImageMemoryBarrier *images)
{
    static const struct call_names names = {"vkCmdPipelineBarrier", .region = "VkImageMemoryBarrier"};
    struct command command;
    command_begin(&command, cmd, &names);
    lower_old_barriers(&command, &(struct old_barriers){src_stages, dst_stages, memory_count, memory, buffer_count,
                                                        buffers, image_count, images});
    command_end(&command);
}

static void cmd_pipeline_barrier2(VkCommandBuffer cmd, const VkDependencyInfo *info)
{
    static const struct call_names names = {"vkCmdPipelineBarrier2", .region = "VkImageMemoryBarrier2"};
    struct command command;
    command_begin(&command, cmd, &names);
    lower_dependency_info(&command, info);
    command_end(&command);
}

const struct entry_point barrier_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdPipelineBarrier, cmd_pipeline_barrier),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdPipelineBarrier2, cmd_pipeline_barrier2),
    {0},
};
