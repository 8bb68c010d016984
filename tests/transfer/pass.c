/* Builds the render pass objects, framebuffers and dynamic rendering structures of a described pass. */
#include "tests/transfer/pass.h"

#define MAX_ATTACHMENTS (2 * PASS_SLOTS)

static VkImageAspectFlags target_aspects(struct target target)
{
    return target.twin ? all_aspects(format_info(target.format)) : 0;
}

struct target make_target(struct target target, uint32_t layer_count)
{
    target.format = target.format ?: target.twin->image.info.format;
    target.view = CREATE(ImageView, IMAGE_VIEW, .image = target.twin->image.handle,
                         .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY, .format = target.format,
                         .subresourceRange = {target_aspects(target), target.level, 1, target.base_layer, layer_count});
    return target;
}

static VkAttachmentLoadOp load_op(VkImageAspectFlags cleared)
{
    return cleared ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_LOAD;
}

/* What a render pass object needs to know of its attachments. */
struct attachments {
    uint32_t count;
    struct target targets[MAX_ATTACHMENTS];
    VkAttachmentDescription2 descriptions[MAX_ATTACHMENTS];
    VkImageView views[MAX_ATTACHMENTS];
    VkClearValue values[MAX_ATTACHMENTS];
    VkAttachmentReference2 references[PASS_SLOTS], resolves[PASS_SLOTS];
};

static VkAttachmentReference2 add_attachment(struct attachments *list, struct target target, struct slot slot)
{
    uint32_t index = target.twin ? list->count++ : VK_ATTACHMENT_UNUSED;
    if (target.twin) {
        list->targets[index] = target;
        list->views[index] = target.view;
        list->values[index] = slot.value;
        list->descriptions[index] =
            *INFO(AttachmentDescription2, ATTACHMENT_DESCRIPTION_2, NULL,
                  slot.skip_srgb ? VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR : 0, target.format,
                  target.twin->image.info.samples, load_op(slot.cleared & ~STENCIL), VK_ATTACHMENT_STORE_OP_STORE,
                  load_op(slot.cleared & STENCIL), VK_ATTACHMENT_STORE_OP_STORE, GENERAL, GENERAL);
    }
    return *INFO(AttachmentReference2, ATTACHMENT_REFERENCE_2, NULL, index, GENERAL);
}

static VkRenderPass make_original_render_pass(const struct pass *pass, const struct attachments *list)
{
    VkAttachmentDescription descriptions[MAX_ATTACHMENTS];
    for (uint32_t i = 0; i < list->count; i++)
        memcpy(&descriptions[i], &list->descriptions[i].flags, sizeof(descriptions[i]));
    VkAttachmentReference references[PASS_SLOTS], resolves[PASS_SLOTS];
    for (unsigned i = 0; i < PASS_SLOTS; i++) {
        references[i] = (VkAttachmentReference){list->references[i].attachment, GENERAL};
        resolves[i] = (VkAttachmentReference){list->resolves[i].attachment, GENERAL};
    }
    VkSubpassDescription subpass = {
        .colorAttachmentCount = PASS_COLORS, references, resolves, &references[PASS_COLORS]};
    return CREATE(RenderPass, RENDER_PASS,
                  INFO(RenderPassMultiviewCreateInfo, RENDER_PASS_MULTIVIEW_CREATE_INFO, NULL, 1, &pass->view_mask), 0,
                  list->count, descriptions, 1, &subpass);
}

static VkRenderPass make_render_pass_2(const struct pass *pass, const struct attachments *list)
{
    const struct slot *depth = &pass->slots[PASS_COLORS];
    const void *resolve = INFO(SubpassDescriptionDepthStencilResolve, SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE, NULL,
                               depth->mode, depth->stencil_mode, &list->resolves[PASS_COLORS]);
    const VkSubpassDescription2 *subpass = INFO(
        SubpassDescription2, SUBPASS_DESCRIPTION_2, depth->resolve.twin ? resolve : NULL, .viewMask = pass->view_mask,
        .colorAttachmentCount = PASS_COLORS, list->references, list->resolves, &list->references[PASS_COLORS]);
    VkRenderPass render_pass;
    assert_vk(vkCreateRenderPass2(
        gpu.device,
        INFO(RenderPassCreateInfo2, RENDER_PASS_CREATE_INFO_2, NULL, 0, list->count, list->descriptions, 1, subpass),
        NULL, &render_pass));
    DEFER(vkDestroyRenderPass, render_pass);
    return render_pass;
}

static VkFramebuffer make_framebuffer(const struct pass *pass, const struct attachments *list, VkRenderPass render_pass)
{
    VkFramebufferAttachmentImageInfo images[MAX_ATTACHMENTS];
    for (uint32_t i = 0; i < list->count; i++) {
        const struct image *image = &list->targets[i].twin->image;
        VkExtent3D size = level_extent(image, whole_level(image, list->targets[i].level));
        images[i] =
            *INFO(FramebufferAttachmentImageInfo, FRAMEBUFFER_ATTACHMENT_IMAGE_INFO, NULL, image->info.flags,
                  image->info.usage, size.width, size.height, pass->layer_count, 1, &list->descriptions[i].format);
    }
    const void *imageless =
        INFO(FramebufferAttachmentsCreateInfo, FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, list->count, images);
    bool is_imageless = pass->style == STYLE_IMAGELESS;
    return CREATE(Framebuffer, FRAMEBUFFER, is_imageless ? imageless : NULL,
                  is_imageless ? VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT : 0, render_pass, list->count,
                  is_imageless ? NULL : list->views, pass->area.offset.x + pass->area.extent.width,
                  pass->area.offset.y + pass->area.extent.height, pass->view_mask ? 1 : pass->layer_count);
}

static VkRenderPass begin_object(VkCommandBuffer cmd, const struct pass *pass)
{
    struct attachments list = {0};
    for (unsigned i = 0; i < PASS_SLOTS; i++) {
        const struct slot *slot = &pass->slots[i];
        list.resolves[i] = add_attachment(&list, slot->resolve, (struct slot){.skip_srgb = slot->skip_srgb});
        list.references[i] = add_attachment(&list, slot->target, (struct slot){.cleared = slot->cleared, slot->value});
    }
    VkRenderPass render_pass =
        pass->style == STYLE_ORIGINAL ? make_original_render_pass(pass, &list) : make_render_pass_2(pass, &list);
    const void *views =
        INFO(RenderPassAttachmentBeginInfo, RENDER_PASS_ATTACHMENT_BEGIN_INFO, NULL, list.count, list.views);
    const VkRenderPassBeginInfo *info =
        INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, pass->style == STYLE_IMAGELESS ? views : NULL, render_pass,
             make_framebuffer(pass, &list, render_pass), pass->area, list.count, list.values);
    VkSubpassContents contents =
        pass->secondary ? VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS : VK_SUBPASS_CONTENTS_INLINE;
    if (pass->style == STYLE_ORIGINAL)
        vkCmdBeginRenderPass(cmd, info, contents);
    else
        vkCmdBeginRenderPass2(cmd, info, INFO(SubpassBeginInfo, SUBPASS_BEGIN_INFO, NULL, contents));
    return render_pass;
}

static void begin_dynamic(VkCommandBuffer cmd, const struct pass *pass)
{
    const void *skip = INFO(RenderingAttachmentFlagsInfoKHR, RENDERING_ATTACHMENT_FLAGS_INFO_KHR, NULL,
                            VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR);
    VkRenderingAttachmentInfo attachments[PASS_SLOTS];
    for (unsigned i = 0; i < PASS_SLOTS; i++) {
        const struct slot *slot = &pass->slots[i];
        attachments[i] = *INFO(RenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, slot->skip_srgb ? skip : NULL,
                               slot->target.view, GENERAL, slot->mode, slot->resolve.view, GENERAL,
                               load_op(slot->cleared & ~STENCIL), VK_ATTACHMENT_STORE_OP_STORE, slot->value);
    }
    const struct slot *last = &pass->slots[PASS_COLORS];
    VkRenderingAttachmentInfo stencil = attachments[PASS_COLORS];
    stencil.resolveMode = last->stencil_mode;
    stencil.loadOp = load_op(last->cleared & STENCIL);
    VkRenderingFlags flags = pass->flags | (pass->secondary ? VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT : 0);
    vkCmdBeginRendering(cmd, INFO(RenderingInfo, RENDERING_INFO, NULL, flags, pass->area, pass->layer_count,
                                  pass->view_mask, PASS_COLORS, attachments,
                                  target_aspects(last->target) & DEPTH ? &attachments[PASS_COLORS] : NULL,
                                  target_aspects(last->target) & STENCIL ? &stencil : NULL));
}

static VkCommandBuffer begin_secondary(const struct pass *pass, VkRenderPass render_pass)
{
    VkFormat formats[PASS_SLOTS];
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    for (unsigned i = 0; i < PASS_SLOTS; i++) {
        formats[i] = pass->slots[i].target.format;
        samples = formats[i] ? pass->slots[i].target.twin->image.info.samples : samples;
    }
    VkImageAspectFlags aspects = target_aspects(pass->slots[PASS_COLORS].target);
    const void *dynamic =
        INFO(CommandBufferInheritanceRenderingInfo, COMMAND_BUFFER_INHERITANCE_RENDERING_INFO, NULL, pass->flags,
             pass->view_mask, PASS_COLORS, formats, aspects & DEPTH ? formats[PASS_COLORS] : 0,
             aspects & STENCIL ? formats[PASS_COLORS] : 0, samples);
    /* It is not told the framebuffer, so it learns its images only when it is executed. */
    VkCommandBuffer cmd = make_command_buffer(gpu.pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    assert_vk(vkBeginCommandBuffer(cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, NULL,
                                             VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                             INFO(CommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO,
                                                  render_pass ? NULL : dynamic, render_pass))));
    return cmd;
}

VkCommandBuffer begin_pass(VkCommandBuffer cmd, const struct pass *pass)
{
    VkRenderPass render_pass = VK_NULL_HANDLE;
    if (pass->style == STYLE_DYNAMIC)
        begin_dynamic(cmd, pass);
    else
        render_pass = begin_object(cmd, pass);
    return pass->secondary ? begin_secondary(pass, render_pass) : cmd;
}

void end_pass(VkCommandBuffer cmd, const struct pass *pass, VkCommandBuffer contents)
{
    if (pass->secondary) {
        assert_vk(vkEndCommandBuffer(contents));
        vkCmdExecuteCommands(cmd, 1, &contents);
    }
    if (pass->style == STYLE_ORIGINAL)
        vkCmdEndRenderPass(cmd);
    else if (pass->style != STYLE_DYNAMIC)
        vkCmdEndRenderPass2(cmd, INFO(SubpassEndInfo, SUBPASS_END_INFO));
    else if (pass->secondary)
        CALL(vkCmdEndRendering2KHR, cmd, NULL);
    else
        vkCmdEndRendering(cmd);
}
