/* Begins and ends render passes that have no render pass object. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/pass/rendering.h"

static void begin_attachment(struct command *command, uint32_t index, const VkRenderingAttachmentInfo *info,
                             bool resuming)
{
    static const struct attachment_rules rules = {"pNext-06079", "pNext-06080", "viewMask-10859", "viewMask-12403"};
    if (!info || !info->imageView)
        return;

    struct rendering *rendering = &command->cmd->rendering;
    const VkRenderingAttachmentFlagsInfoKHR *flags = FIND_IN_CHAIN(info->pNext, RENDERING_ATTACHMENT_FLAGS_INFO_KHR);
    struct attachment *attachment = &rendering->attachments[index];
    *attachment = (struct attachment){
        .view = image_view_from_handle(info->imageView),
        .resolve_view = info->resolveMode ? image_view_from_handle(info->resolveImageView) : NULL,
        .resolve_mode = info->resolveMode,
        .discards = info->storeOp == VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .resolve_as_unorm = flags && flags->flags & VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR,
    };
    check_attachment(command, &rules, attachment->view, rendering->view_mask);
    if (attachment->resolve_view)
        check_attachment(command, &rules, attachment->resolve_view, rendering->view_mask);
    if (!resuming)
        lower_load(command, (struct attachment_part){attachment->view, attachment_aspect(index), rendering->view_mask},
                   info->loadOp, &info->clearValue);
}

static void cmd_begin_rendering(VkCommandBuffer cmd, const VkRenderingInfo *info)
{
    static const struct call_names names = {"vkCmdBeginRendering", "VkRenderingInfo", .queues = VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct rendering *rendering = &command.cmd->rendering;
    uint32_t most_colours = call->device->capabilities->properties.limits.maxColorAttachments;
    REQUIRE(call, info->colorAttachmentCount <= most_colours, "colorAttachmentCount-06106",
            "%u colour attachments are more than %u", info->colorAttachmentCount, most_colours);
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
    command.work.pass_part = resuming ? INSIDE_PASS : STARTS_PASS;
    for (uint32_t i = 0; i < rendering->colour_count; i++)
        begin_attachment(&command, i, &info->pColorAttachments[i], resuming);
    begin_attachment(&command, DEPTH_ATTACHMENT, info->pDepthAttachment, resuming);
    begin_attachment(&command, STENCIL_ATTACHMENT, info->pStencilAttachment, resuming);
    if (!call_is_sound(call))
        rendering_abandon(rendering);
    command_end(&command);
}

static void end_rendering(VkCommandBuffer cmd, const struct call_names *names)
{
    struct rendering *rendering = &command_buffer_from_handle(cmd)->rendering;
    if (!rendering->suspending)
        record_resolves(cmd, names);
    struct command command;
    pass_command_begin(&command, cmd, names);
    for (uint32_t i = 0; i < ATTACHMENT_COUNT && !rendering->suspending; i++)
        if (rendering->attachments[i].discards)
            lower_discarding_store(&command, (struct attachment_part){rendering->attachments[i].view,
                                                                      attachment_aspect(i), rendering->view_mask});
    command_end(&command);
    rendering_reset(rendering);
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
    ENTRY_1_4(KHR_maintenance5, KHR, vkGetRenderingAreaGranularity, get_rendering_area_granularity),
    {0},
};
