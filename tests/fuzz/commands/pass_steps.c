/* Render passes of all three kinds, whose loads, clears and resolves are transfers. */
#include "tests/fuzz/commands/world.h"

#define MAX_ATTACHMENTS 4
#define MAX_SUBPASSES 2

/* The attachments of a pass, and the area and layers that all of them have. */
static struct targets {
    uint32_t count;
    VkImageView views[MAX_ATTACHMENTS];
    const struct image *images[MAX_ATTACHMENTS];
    VkClearValue clears[MAX_ATTACHMENTS];
    VkRect2D area;
    uint32_t layer_count, view_mask;
} targets;

static VkImageView make_view(const struct image *image, const struct part *part)
{
    VkImageSubresourceRange range = {part->layers.aspectMask, part->layers.mipLevel, 1, part->layers.baseArrayLayer,
                                     part->layers.layerCount};
    VkFormat format = one_in(8) ? formats[up_to(format_count - 1)].id : image->info.format;
    VkImageView view = VK_NULL_HANDLE;
    VK(CreateImageView, linked.device,
       INFO(ImageViewCreateInfo, IMAGE_VIEW_CREATE_INFO, .image = image->handle, spoil(VK_IMAGE_VIEW_TYPE_2D_ARRAY),
            spoil(format), .subresourceRange = range),
       NULL, &view);
    return KEEP(ImageView, view) ? view : VK_NULL_HANDLE;
}

static VkRect2D choose_rectangle(VkRect2D within)
{
    uint32_t x = one_in(2) ? up_to(within.extent.width / 2) : 0, y = one_in(2) ? up_to(within.extent.height / 2) : 0;
    return (VkRect2D){{(int32_t)spoil(within.offset.x + x), (int32_t)spoil(within.offset.y + y)},
                      {spoil(within.extent.width - x), spoil(within.extent.height - y)}};
}

static void choose_targets(void)
{
    targets = (struct targets){1 + up_to(MAX_ATTACHMENTS - 1), .area.extent = {UINT32_MAX, UINT32_MAX}, UINT32_MAX};
    for (uint32_t i = 0; i < targets.count; i++) {
        targets.images[i] = &ANY_OF(world.images);
        struct part part = choose_part(targets.images[i], NULL);
        targets.area.extent.width = MIN(targets.area.extent.width, part.level_px.width);
        targets.area.extent.height = MIN(targets.area.extent.height, part.level_px.height);
        targets.layer_count = MIN(targets.layer_count, part.layers.layerCount);
        spoil_part(&part);
        targets.views[i] = make_view(targets.images[i], &part);
        input_fill(&targets.clears[i], one_in(2) ? sizeof(VkClearValue) : 0);
    }
    targets.area = choose_rectangle(targets.area);
    targets.view_mask = spoil(one_in(4) ? up_to((1u << MIN(targets.layer_count, 8)) - 1) : 0);
    targets.layer_count = spoil(targets.layer_count);
}

/* An attachment of this kind, but for the odd mistake. */
static uint32_t choose_attachment(bool depth_stencil, bool to_resolve_into)
{
    uint32_t number = up_to(targets.count - 1);
    const struct image *image = targets.images[number];
    bool fits = image->handle && format_is_depth_or_stencil(image->format) == depth_stencil &&
                (!to_resolve_into || image->info.samples == 1);
    return fits || one_in(16) ? number : VK_ATTACHMENT_UNUSED;
}

static VkRenderingAttachmentInfo choose_rendering_attachment(bool depth_stencil)
{
    VkRenderingAttachmentInfo info = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, .imageLayout = choose_layout(),
                                      .resolveImageLayout = choose_layout(), .loadOp = spoil(ONE_OF(1, 0, 2))};
    uint32_t number = choose_attachment(depth_stencil, false), resolve = choose_attachment(depth_stencil, true);
    if (number == VK_ATTACHMENT_UNUSED)
        return info;
    info.imageView = targets.views[number];
    info.clearValue = targets.clears[number];
    if (resolve != VK_ATTACHMENT_UNUSED && (targets.images[number]->info.samples > 1 || one_in(16))) {
        info.resolveMode = spoil(1 << up_to(3));
        info.resolveImageView = targets.views[resolve];
    }
    return info;
}

void begin_rendering(void)
{
    choose_targets();
    VkRenderingAttachmentInfo attachments[4];
    for (size_t i = 0; i < ARRAY_SIZE(attachments); i++)
        attachments[i] = choose_rendering_attachment(i >= 2);
    VK(CmdBeginRendering, world.cmd,
       INFO(RenderingInfo, RENDERING_INFO, .flags = one_in(4) ? up_to(7) : 0, targets.area, targets.layer_count,
            targets.view_mask, 2 - up_to(2), attachments, &attachments[2], &attachments[3]));
    for (uint32_t i = up_to(2); i; i--)
        clear_attachments();
    if (!one_in(4))
        VK(CmdEndRendering, world.cmd);
}

static VkAttachmentReference2 choose_reference(bool depth_stencil, bool to_resolve_into)
{
    return *INFO(AttachmentReference2, ATTACHMENT_REFERENCE_2,
                 .attachment = spoil(choose_attachment(depth_stencil, to_resolve_into)), VK_IMAGE_LAYOUT_GENERAL);
}

/* A subpass with one colour attachment, and all that its description points to. */
struct subpass {
    VkAttachmentReference2 colour, resolve, depth, depth_resolve;
    VkSubpassDescriptionDepthStencilResolve modes;
};

static VkSubpassDescription2 choose_subpass(struct subpass *subpass)
{
    *subpass = (struct subpass){choose_reference(false, false), choose_reference(false, true),
                                choose_reference(true, false), choose_reference(true, true)};
    subpass->modes = *INFO(SubpassDescriptionDepthStencilResolve, SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE,
                           .depthResolveMode = spoil(1 << up_to(3)), spoil(1 << up_to(3)), &subpass->depth_resolve);
    return *INFO(SubpassDescription2, SUBPASS_DESCRIPTION_2, one_in(2) ? &subpass->modes : NULL,
                 .viewMask = spoil(targets.view_mask), .colorAttachmentCount = 1, &subpass->colour,
                 one_in(2) ? &subpass->resolve : NULL, &subpass->depth);
}

static VkResult create_original_pass(const VkRenderPassCreateInfo2 *info, VkRenderPass *pass)
{
    VkAttachmentDescription attachments[MAX_ATTACHMENTS];
    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        const VkAttachmentDescription2 *new = &info->pAttachments[i];
        attachments[i] = (VkAttachmentDescription){new->flags,          new->format,        new->samples,
                                                   new->loadOp,         new->storeOp,       new->stencilLoadOp,
                                                   new->stencilStoreOp, new->initialLayout, new->finalLayout};
    }
    VkSubpassDescription subpasses[MAX_SUBPASSES];
    uint32_t masks[MAX_SUBPASSES];
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        /* An original reference is the middle of a new one. */
        const VkSubpassDescription2 *new = &info->pSubpasses[i];
        masks[i] = new->viewMask;
        subpasses[i] = (VkSubpassDescription){
            .colorAttachmentCount = 1,
            (const void *)&new->pColorAttachments->attachment,
            new->pResolveAttachments ? (const void *)&new->pResolveAttachments->attachment : NULL,
            (const void *)&new->pDepthStencilAttachment->attachment};
    }
    return VK(CreateRenderPass, linked.device,
              INFO(RenderPassCreateInfo, RENDER_PASS_CREATE_INFO,
                   INFO(RenderPassMultiviewCreateInfo, RENDER_PASS_MULTIVIEW_CREATE_INFO,
                        .subpassCount = info->subpassCount, masks),
                   0, info->attachmentCount, attachments, info->subpassCount, subpasses),
              NULL, pass);
}

static VkRenderPass make_pass(uint32_t subpass_count)
{
    VkAttachmentDescription2 attachments[MAX_ATTACHMENTS];
    for (uint32_t i = 0; i < targets.count; i++)
        attachments[i] =
            *INFO(AttachmentDescription2, ATTACHMENT_DESCRIPTION_2, .format = spoil(targets.images[i]->info.format),
                  targets.images[i]->info.samples, ONE_OF(1, 0, 2), .stencilLoadOp = ONE_OF(1, 0, 2),
                  .initialLayout = one_in(2) ? choose_layout() : 0, choose_layout());
    struct subpass parts[MAX_SUBPASSES];
    VkSubpassDescription2 subpasses[MAX_SUBPASSES];
    for (uint32_t i = 0; i < subpass_count; i++)
        subpasses[i] = choose_subpass(&parts[i]);

    const VkRenderPassCreateInfo2 *info = INFO(RenderPassCreateInfo2, RENDER_PASS_CREATE_INFO_2,
                                               .attachmentCount = targets.count, attachments, subpass_count, subpasses);
    VkRenderPass pass = VK_NULL_HANDLE;
    if (one_in(2))
        create_original_pass(info, &pass);
    else
        VK(CreateRenderPass2, linked.device, info, NULL, &pass);
    return KEEP(RenderPass, pass) ? pass : VK_NULL_HANDLE;
}

void begin_render_pass(void)
{
    choose_targets();
    uint32_t subpass_count = 1 + up_to(MAX_SUBPASSES - 1), view_count = targets.count - one_in(32);
    VkRenderPass pass = make_pass(subpass_count);
    VkRect2D area = targets.area;
    bool imageless = one_in(4);
    VkFramebuffer framebuffer = VK_NULL_HANDLE;
    VK(CreateFramebuffer, linked.device,
       INFO(FramebufferCreateInfo, FRAMEBUFFER_CREATE_INFO,
            .flags = imageless ? VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT : 0, pass, view_count, targets.views,
            area.offset.x + area.extent.width, area.offset.y + area.extent.height, targets.layer_count),
       NULL, &framebuffer);
    if (!KEEP(Framebuffer, framebuffer))
        return;

    const void *views = INFO(RenderPassAttachmentBeginInfo, RENDER_PASS_ATTACHMENT_BEGIN_INFO,
                             .attachmentCount = view_count, targets.views);
    const VkRenderPassBeginInfo *info = INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, imageless ? views : NULL,
                                             pass, framebuffer, area, targets.count - one_in(32), targets.clears);
    if (one_in(2))
        VK(CmdBeginRenderPass, world.cmd, info, VK_SUBPASS_CONTENTS_INLINE);
    else
        VK(CmdBeginRenderPass2, world.cmd, info, INFO(SubpassBeginInfo, SUBPASS_BEGIN_INFO));
    if (one_in(4))
        return;
    clear_attachments();
    if (subpass_count > 1)
        VK(CmdNextSubpass, world.cmd, VK_SUBPASS_CONTENTS_INLINE);
    VK(CmdEndRenderPass, world.cmd);
}

/* Any of the commands that go on or end, whichever kind of pass has begun. */
void advance_pass(void)
{
    const VkSubpassEndInfo *end = INFO(SubpassEndInfo, SUBPASS_END_INFO);
    uint32_t form = up_to(2);
    if (form == 0)
        VK(CmdEndRenderPass2, world.cmd, end);
    else if (form == 1)
        VK(CmdEndRendering2KHR, world.cmd, NULL);
    else
        VK(CmdNextSubpass2, world.cmd, INFO(SubpassBeginInfo, SUBPASS_BEGIN_INFO), end);
}

void clear_attachments(void)
{
    VkClearAttachment attachment = {spoil(ONE_OF(1, 2, 4, 6)), spoil(0), targets.clears[0]};
    uint32_t first_layer = targets.view_mask ? 0 : up_to(targets.layer_count / 2);
    VkClearRect rectangle = {choose_rectangle(targets.area), spoil(first_layer),
                             spoil(targets.view_mask ? 1 : targets.layer_count - first_layer)};
    VK(CmdClearAttachments, world.cmd, 1, &attachment, 1, &rectangle);
}

void forget_pass(void)
{
    targets = (struct targets){0};
}
