/* Pipeline barriers. */
#include "icd/command/barrier.h"

#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "icd/transfer/clear.h"

#include <string.h>

static bool poisons(const struct call *call)
{
    return call->device->settings->stress & STRESS_POISON;
}

void lower_layout_change(struct call *call, struct image_range range, const char *rule, VkImageLayout from,
                         VkImageLayout to)
{
    bool discards = from == VK_IMAGE_LAYOUT_UNDEFINED;
    claim_layout(call, (struct layout_claim){range, discards ? NULL : rule, from, to});
    if (!discards || !poisons(call))
        return;

    uint8_t poison[MAX_ELEMENT_B];
    memset(poison, POISON_BYTE, sizeof(poison));
    FOR_EACH_BIT(aspect, range.aspects)
        lower_fill(call, &range, image_plane(range.image, aspect), NULL, poison);
}

void lower_transition(struct call *call, const struct transition_rules *rules, const VkImageMemoryBarrier2 *barrier)
{
    struct image *image = image_from_handle(barrier->image);
    if ((!call->strict && !poisons(call)) || barrier->oldLayout == barrier->newLayout ||
        !REQUIRE(call, image, rules->handle, "the image is VK_NULL_HANDLE"))
        return;

    call_use(call, image->resource.ref);
    bool by_slice = image_has_slice_layouts(call->device, image);
    uint32_t first_level = MIN(barrier->subresourceRange.baseMipLevel, image->level_count - 1);
    uint32_t layer_count = by_slice ? plane_extent_px(&image->planes[0], first_level).depth : image->layer_count;
    VkImageSubresourceRange range;
    if (!check_range(call, &rules->range, image, layer_count, &barrier->subresourceRange, &range))
        return;

    /* Colour stands for all planes. */
    VkImageAspectFlags aspects =
        format_aspects(image->format) & (range.aspectMask & VK_IMAGE_ASPECT_COLOR_BIT ? ~0u : range.aspectMask);
    FOR_EACH_BIT(aspect, aspects)
        if (!check_bound(call, &image_plane(image, aspect)->binding, rules->bound, "image"))
            return;

    /* Both halves of an ownership transfer name the one transition, so the second finds it done. */
    const char *rule = barrier->srcQueueFamilyIndex == barrier->dstQueueFamilyIndex ? rules->current : NULL;
    for (uint32_t level = range.baseMipLevel; level < range.baseMipLevel + range.levelCount; level++) {
        struct image_range slices = image_slices(image, aspects, level, range.baseArrayLayer, range.layerCount);
        if (by_slice) {
            slices.first_layer = MIN(range.baseArrayLayer, slices.layer_count);
            slices.layer_count = MIN(range.layerCount, slices.layer_count - slices.first_layer);
        }
        lower_layout_change(call, slices, rule, barrier->oldLayout, barrier->newLayout);
    }
}

static const struct transition_rules barrier_rules = {TRANSITION_RULES(OF_REGION),
                                                      .current = OF_REGION "oldLayout-01197"};

void lower_barriers(struct call *call, uint32_t count, const VkImageMemoryBarrier *barriers)
{
    while (call_next_region(call, count)) {
        const VkImageMemoryBarrier *barrier = &barriers[call->region];
        lower_transition(call, &barrier_rules,
                         &(VkImageMemoryBarrier2){.oldLayout = barrier->oldLayout,
                                                  barrier->newLayout,
                                                  barrier->srcQueueFamilyIndex,
                                                  barrier->dstQueueFamilyIndex,
                                                  barrier->image,
                                                  barrier->subresourceRange});
    }
}

void lower_dependency(struct call *call, const VkDependencyInfo *info)
{
    while (call_next_region(call, info->imageMemoryBarrierCount))
        lower_transition(call, &barrier_rules, &info->pImageMemoryBarriers[call->region]);
}

static void cmd_pipeline_barrier(VkCommandBuffer cmd, VkPipelineStageFlags src_stages, VkPipelineStageFlags dst_stages,
                                 VkDependencyFlags flags, uint32_t memory_count, const VkMemoryBarrier *memory,
                                 uint32_t buffer_count, const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                                 const VkImageMemoryBarrier *images)
{
    static const struct call_names names = {"vkCmdPipelineBarrier", .region = "VkImageMemoryBarrier"};
    struct call call = command_begin(cmd, &names);
    lower_barriers(&call, image_count, images);
    command_end(&call);
}

static void cmd_pipeline_barrier2(VkCommandBuffer cmd, const VkDependencyInfo *info)
{
    static const struct call_names names = {"vkCmdPipelineBarrier2", .region = "VkImageMemoryBarrier2"};
    struct call call = command_begin(cmd, &names);
    lower_dependency(&call, info);
    command_end(&call);
}

const struct entry_point barrier_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdPipelineBarrier, cmd_pipeline_barrier),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkCmdPipelineBarrier2, cmd_pipeline_barrier2),
    {0},
};
