/* Begins and ends render passes that have no render pass object. */
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

static void begin_attachment(struct call *call, uint32_t index, const VkRenderingAttachmentInfo *info, bool resuming)
{
    static const struct attachment_rules rules = {"pNext-06079", "pNext-06080", "viewMask-10859", "viewMask-12403"};
    if (!info || !info->imageView)
        return;

    struct rendering *rendering = &call->cmd->rendering;
    const VkRenderingAttachmentFlagsInfoKHR *flags = FIND_IN_CHAIN(info->pNext, RENDERING_ATTACHMENT_FLAGS_INFO_KHR);
    struct attachment *attachment = &rendering->attachments[index];
    *attachment = (struct attachment){
        .view = image_view_from_handle(info->imageView),
        .resolve_view = info->resolveMode ? image_view_from_handle(info->resolveImageView) : NULL,
        .resolve_mode = info->resolveMode,
        .resolve_as_unorm = flags && flags->flags & VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR,
    };
    check_attachment(call, &rules, attachment->view, rendering->view_mask);
    if (attachment->resolve_view)
        check_attachment(call, &rules, attachment->resolve_view, rendering->view_mask);
    if (info->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR && !resuming)
        lower_view_clear(call, attachment->view, attachment_aspect(index), rendering->view_mask, &rendering->area,
                         &info->clearValue);
}

static void cmd_begin_rendering(VkCommandBuffer cmd, const VkRenderingInfo *info)
{
    static const struct call_names names = {"vkCmdBeginRendering", "VkRenderingInfo", .queues = VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true};
    struct call call = command_begin(cmd, &names);
    struct rendering *rendering = &call.cmd->rendering;
    REQUIRE(&call, info->colorAttachmentCount <= MAX_COLOR_ATTACHMENTS, "colorAttachmentCount-06106",
            "%u colour attachments are more than %d", info->colorAttachmentCount, MAX_COLOR_ATTACHMENTS);
    rendering_reset(rendering);
    *rendering = (struct rendering){
        .active = true,
        .suspending = info->flags & VK_RENDERING_SUSPENDING_BIT,
        .area = device_render_area(info->pNext, info->renderArea),
        .layer_count = info->layerCount,
        .view_mask = info->viewMask,
        .colour_count = MIN(info->colorAttachmentCount, MAX_COLOR_ATTACHMENTS),
    };

    bool resuming = info->flags & VK_RENDERING_RESUMING_BIT;
    for (uint32_t i = 0; i < rendering->colour_count; i++)
        begin_attachment(&call, i, &info->pColorAttachments[i], resuming);
    begin_attachment(&call, DEPTH_ATTACHMENT, info->pDepthAttachment, resuming);
    begin_attachment(&call, STENCIL_ATTACHMENT, info->pStencilAttachment, resuming);
    if (!call_is_sound(&call))
        rendering_abandon(rendering);
    command_end(&call);
}

static void end_rendering(VkCommandBuffer cmd, const struct call_names *names)
{
    struct call call = command_begin(cmd, names);
    if (!call.cmd->rendering.suspending)
        lower_attachment_resolves(&call);
    rendering_reset(&call.cmd->rendering);
    command_end(&call);
}

static void cmd_end_rendering(VkCommandBuffer cmd)
{
    static const struct call_names names = {"vkCmdEndRendering"};
    end_rendering(cmd, &names);
}

static void cmd_end_rendering2(VkCommandBuffer cmd, const VkRenderingEndInfoKHR *info)
{
    static const struct call_names names = {"vkCmdEndRendering2KHR"};
    end_rendering(cmd, &names);
}

static void get_rendering_area_granularity(VkDevice device, const VkRenderingAreaInfoKHR *info, VkExtent2D *granularity)
{
    *granularity = (VkExtent2D){1, 1};
}

const struct entry_point dynamic_rendering_entry_points[] = {
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_dynamic_rendering, KHR, vkCmdBeginRendering, cmd_begin_rendering),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_dynamic_rendering, KHR, vkCmdEndRendering, cmd_end_rendering),
    ENTRY(DEVICE, KHR_maintenance10, vkCmdEndRendering2KHR, cmd_end_rendering2),
    ENTRY(DEVICE, KHR_maintenance5, vkGetRenderingAreaGranularityKHR, get_rendering_area_granularity),
    {0},
};
