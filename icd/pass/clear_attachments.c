/* vkCmdClearAttachments. */
#include "icd/check/data_checks.h"
#include "icd/check/image_checks.h"
#include "icd/core/entry_point.h"
#include "icd/pass/rendering.h"

static bool rectangle_is_inside(VkRect2D inner, VkRect2D outer)
{
    return inner.offset.x >= outer.offset.x && inner.offset.y >= outer.offset.y &&
           (int64_t)inner.offset.x + inner.extent.width <= (int64_t)outer.offset.x + outer.extent.width &&
           (int64_t)inner.offset.y + inner.extent.height <= (int64_t)outer.offset.y + outer.extent.height;
}

/* One attachment and one rectangle of vkCmdClearAttachments. */
struct attachment_clear {
    VkClearAttachment attachment;
    VkClearRect rect;
    struct conditional_rendering conditional;
};

static void check_clear_aspects(struct command *command, VkImageAspectFlags aspects)
{
    struct call *call = &command->call;
    static const struct aspect_mask_rules rules = {"VUID-VkClearAttachment-aspectMask-00019",
                                                   "VUID-VkClearAttachment-aspectMask-00020",
                                                   "VUID-VkClearAttachment-aspectMask-02246"};
    check_aspect_mask(call, &rules, aspects);

    const struct rendering *rendering = &command->cmd->rendering;
    const struct image_view *view = rendering->pass ? rendering->attachments[DEPTH_ATTACHMENT].view : NULL;
    VkImageAspectFlags missing = view ? aspects & ~view->range.aspects : 0;
    REQUIRE_STRICT(call, !(missing & VK_IMAGE_ASPECT_DEPTH_BIT), "aspectMask-07884",
                   "the attachment is %s, without depth", view->format->name);
    REQUIRE_STRICT(call, !(missing & VK_IMAGE_ASPECT_STENCIL_BIT), "aspectMask-07885",
                   "the attachment is %s, without stencil", view->format->name);
}

static void check_clear(struct command *command, const struct attachment_clear *clear)
{
    struct call *call = &command->call;
    const struct rendering *rendering = &command->cmd->rendering;
    const VkClearRect *rect = &clear->rect;
    VkImageAspectFlags aspects = clear->attachment.aspectMask;
    VkRect2D area = rect->rect;
    if (!REQUIRE(call, rendering->active, "renderpass", "the command needs a render pass"))
        return;

    REQUIRE(call, !(aspects & VK_IMAGE_ASPECT_COLOR_BIT) || clear->attachment.colorAttachment < rendering->colour_count,
            "aspectMask-07271", "the subpass has %u colour attachments, so no number %u", rendering->colour_count,
            clear->attachment.colorAttachment);
    REQUIRE(call, rectangle_is_inside(area, rendering->area), "pRects-00016",
            "%ux%u at (%d, %d) leaves the render area", area.extent.width, area.extent.height, area.offset.x,
            area.offset.y);
    REQUIRE(call, rendering->view_mask || range_fits(rect->baseArrayLayer, rect->layerCount, rendering->layer_count),
            "pRects-06937", "%u layers from %u on pass the %u that are rendered", rect->layerCount,
            rect->baseArrayLayer, rendering->layer_count);

    REQUIRE_STRICT(call, area.extent.width, "rect-02682", "the width is 0");
    REQUIRE_STRICT(call, area.extent.height, "rect-02683", "the height is 0");
    REQUIRE_STRICT(call, rect->layerCount, "layerCount-01934", "layerCount is 0");
    REQUIRE_STRICT(call, !rendering->view_mask || (rect->baseArrayLayer == 0 && rect->layerCount == 1),
                   "baseArrayLayer-00018", "with multiview the one layer is 0, not %u from %u on", rect->layerCount,
                   rect->baseArrayLayer);
    check_clear_aspects(command, aspects);
    if (aspects & VK_IMAGE_ASPECT_DEPTH_BIT)
        check_clear_depth(call, clear->attachment.clearValue.depthStencil.depth);
}

static void lower_attachment_clear(struct command *command, const struct attachment_clear *clear)
{
    const struct rendering *rendering = &command->cmd->rendering;
    const VkClearValue *value = &clear->attachment.clearValue;
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct image_view *view = rendering->attachments[i].view;
        VkImageAspectFlags aspect = attachment_aspect(i) & clear->attachment.aspectMask;
        if (!aspect || (aspect == VK_IMAGE_ASPECT_COLOR_BIT && i != clear->attachment.colorAttachment))
            continue;
        if (!use_attachment(command, view))
            continue;
        if (!rendering->view_mask)
            lower_view_clear(command, view, aspect,
                             (struct layer_run){clear->rect.baseArrayLayer, clear->rect.layerCount}, &clear->rect.rect,
                             value);
        for (struct layer_run run = {0}; rendering->view_mask && next_layer_run(rendering, rendering->view_mask, &run);)
            lower_view_clear(command, view, aspect, run, &clear->rect.rect, value);
    }
}

static void record_attachment_clear(struct command_buffer *cmd, const void *data)
{
    static const struct call_names names = {"vkCmdClearAttachments", .queues = VK_QUEUE_GRAPHICS_BIT};
    struct attachment_clear clear = *(const struct attachment_clear *)data;
    struct command command;
    command_begin(&command, command_buffer_to_handle(cmd), &names);
    command.work.pass_part = INSIDE_PASS;
    if (!clear.conditional.word.bytes)
        clear.conditional = cmd->conditional;
    if (clear.conditional.word.bytes)
        call_use(&command.call, clear.conditional.word.memory);
    cmd->rendering.draw_is_noted = false;

    if (cmd->rendering.inherited) {
        command_keep(&command, &clear, sizeof(clear));
    } else {
        command.work.condition = (struct condition){clear.conditional.word.bytes, clear.conditional.inverted};
        check_clear(&command, &clear);
        lower_attachment_clear(&command, &clear);
    }
    command_end_deferred(&command, cmd->rendering.inherited ? record_attachment_clear : NULL);
}

static void cmd_clear_attachments(VkCommandBuffer handle, uint32_t attachment_count,
                                  const VkClearAttachment *attachments, uint32_t rect_count, const VkClearRect *rects)
{
    for (uint32_t i = 0; i < attachment_count; i++)
        for (uint32_t j = 0; j < rect_count; j++)
            record_attachment_clear(command_buffer_from_handle(handle),
                                    &(struct attachment_clear){attachments[i], rects[j]});
}

const struct entry_point clear_attachments_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdClearAttachments, cmd_clear_attachments),
    {0},
};
