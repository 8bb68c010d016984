/* Clears images outside render passes. */
#include "icd/transfer/clear.h"

#include "formats/convert/texel.h"
#include "icd/check/data_checks.h"
#include "icd/check/image_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

void lower_clear(struct command *command, const struct target *target, const struct format *colour_format,
                 const VkRect2D *area_el, const VkClearValue *value)
{
    VkImageAspectFlags aspect = target->range.aspects;
    VkClearColorValue channels = value->color;
    if (aspect == VK_IMAGE_ASPECT_DEPTH_BIT)
        channels.float32[0] = value->depthStencil.depth;
    else if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
        channels.uint32[0] = value->depthStencil.stencil & UINT8_MAX;

    struct box box = range_box(&target->range, area_el);
    struct operation operation = {OPERATION_FILL, .fill = {box.window, box.extent}};
    texel_encode(aspect & DEPTH_STENCIL_ASPECTS ? image_plane(target->range.image, aspect)->format : colour_format,
                 &channels, operation.fill.element);
    if (box.extent.width_el && box.extent.height_el && box.extent.depth)
        command_add_operation(command, &operation, NULL, target);
}

static void lower_range(struct command *command, const struct range_rules *rules, struct image_operand operand,
                        const VkImageSubresourceRange *given, const VkClearValue *value)
{
    const struct image *image = operand.range.image;
    VkImageSubresourceRange range;
    if (!check_range(&command->call, rules, image, image->layer_count, given, &range) ||
        !check_aspects(&command->call, &operand, range.aspectMask) || !range.layerCount)
        return;

    command->stage = STAGE_CLEAR;
    for (uint32_t level = range.baseMipLevel; level < range.baseMipLevel + range.levelCount; level++) {
        operand.range =
            image_slices(operand.range.image, range.aspectMask, level, range.baseArrayLayer, range.layerCount);
        FOR_EACH_BIT(aspect, range.aspectMask) {
            struct target target = operand_target(&operand, aspect);
            lower_clear(command, &target, image->format, NULL, value);
        }
    }
}

static void cmd_clear_color_image(VkCommandBuffer cmd, VkImage image, VkImageLayout layout,
                                  const VkClearColorValue *colour, uint32_t count,
                                  const VkImageSubresourceRange *ranges)
{
    static const struct call_names names = {
        "vkCmdClearColorImage", .queues = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT, .outside_pass = true};
    static const struct range_rules range_rules = {"baseMipLevel-01470", "pRanges-01692", "baseArrayLayer-01472",
                                                   "pRanges-01693"};
    static const struct image_rules rules = {
        DESTINATION_IMAGE,
        .handle = "image-parameter",
        .bound = "image-00003",
        .has_usage = "image-00002",
        .layout_allowed = "imageLayout-01394",
        .layout_current = "imageLayout-00004",
        .aspects = "aspectMask-02498",
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct image_operand operand;
    REQUIRE(call, ranges || !count, "pRanges-parameter", "pRanges is NULL");
    REQUIRE(call, colour, "pColor-04961", "the colour is NULL");
    if (check_image(call, &rules, image, layout, &operand)) {
        const struct format *format = operand.range.image->format;
        REQUIRE(call, !format_is_compressed(format) && !format_is_depth_or_stencil(format), "image-00007",
                "%s cannot be cleared to a colour", format->name);
        check_no_conversion(call, "image-01545", format);
        REQUIRE(call, format->channels[2].bits < 64, "image-09678",
                "a clear value has no room for the third channel of %s", format->name);
    }
    while (call_next_region(call, count))
        lower_range(&command, &range_rules, operand, &ranges[call->region], &(VkClearValue){.color = *colour});
    command_end(&command);
}

static void cmd_clear_depth_stencil_image(VkCommandBuffer cmd, VkImage image, VkImageLayout layout,
                                          const VkClearDepthStencilValue *value, uint32_t count,
                                          const VkImageSubresourceRange *ranges)
{
    static const struct call_names names = {"vkCmdClearDepthStencilImage", .queues = VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true};
    static const struct range_rules range_rules = {"baseMipLevel-01474", "pRanges-01694", "baseArrayLayer-01476",
                                                   "pRanges-01695"};
    static const struct image_rules rules = {
        DESTINATION_IMAGE,
        .handle = "image-parameter",
        .bound = "image-00010",
        .has_usage = "pRanges-02660",
        .has_stencil_usage = "pRanges-02659",
        .has_separate_stencil_usage = "pRanges-02658",
        .layout_allowed = "imageLayout-00012",
        .layout_current = "imageLayout-00011",
        .aspects = "aspectMask-02824",
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct image_operand operand;
    REQUIRE(call, ranges || !count, "pRanges-parameter", "pRanges is NULL");
    if (REQUIRE(call, value, "pDepthStencil-parameter", "the value is NULL"))
        check_clear_depth(call, value->depth);
    if (check_image(call, &rules, image, layout, &operand))
        REQUIRE(call, format_is_depth_or_stencil(operand.range.image->format), "image-00014",
                "%s has neither depth nor stencil", operand.range.image->format->name);

    while (call_next_region(call, count)) {
        const struct format *format = operand.range.image->format;
        VkImageAspectFlags missing = ranges[call->region].aspectMask & ~format_aspects(format);
        if (REQUIRE(call, !(missing & VK_IMAGE_ASPECT_STENCIL_BIT), "image-02825", "%s has no stencil", format->name) &&
            REQUIRE(call, !(missing & VK_IMAGE_ASPECT_DEPTH_BIT), "image-02826", "%s has no depth", format->name))
            lower_range(&command, &range_rules, operand, &ranges[call->region],
                        &(VkClearValue){.depthStencil = *value});
    }
    command_end(&command);
}

const struct entry_point clear_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdClearColorImage, cmd_clear_color_image),
    ENTRY(DEVICE, CORE_1_0, vkCmdClearDepthStencilImage, cmd_clear_depth_stencil_image),
    {0},
};
