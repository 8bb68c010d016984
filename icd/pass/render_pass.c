/* Creates render pass objects, from either generation of their descriptions, and framebuffers. */
#include "icd/pass/render_pass.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

static struct render_pass *allocate_pass(struct call *call, const VkAllocationCallbacks *allocator,
                                         uint32_t attachment_count, uint32_t subpass_count)
{
    size_t size_B = sizeof(struct render_pass) + attachment_count * sizeof(struct pass_attachment) +
                    subpass_count * sizeof(struct subpass);
    struct render_pass *pass = object_create(&call->device->allocator, allocator, size_B, VK_OBJECT_TYPE_RENDER_PASS);
    if (!pass) {
        call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
        return NULL;
    }
    pass->attachment_count = attachment_count;
    pass->subpass_count = subpass_count;
    pass->subpasses = (struct subpass *)&pass->attachments[attachment_count];
    return pass;
}

static struct pass_attachment describe_attachment(const VkAttachmentDescription2 *info)
{
    const VkAttachmentDescriptionStencilLayout *stencil =
        FIND_IN_CHAIN(info->pNext, ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT);
    const struct format *format = format_get(info->format);
    VkImageAspectFlags main_aspect =
        format && format_is_depth_or_stencil(format) ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    return (struct pass_attachment){
        .clear_aspects = (info->loadOp == VK_ATTACHMENT_LOAD_OP_CLEAR ? main_aspect : 0) |
                         (info->stencilLoadOp == VK_ATTACHMENT_LOAD_OP_CLEAR ? VK_IMAGE_ASPECT_STENCIL_BIT : 0),
        .initial_layout = info->initialLayout,
        .final_layout = info->finalLayout,
        .stencil_initial_layout = stencil ? stencil->stencilInitialLayout : info->initialLayout,
        .stencil_final_layout = stencil ? stencil->stencilFinalLayout : info->finalLayout,
        .resolve_as_unorm = info->flags & VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR,
    };
}

static struct subpass empty_subpass(struct call *call, const char *count_rule, uint32_t view_mask,
                                    uint32_t colour_count)
{
    REQUIRE(call, colour_count <= MAX_COLOR_ATTACHMENTS, count_rule, "%u colour attachments are more than %d",
            colour_count, MAX_COLOR_ATTACHMENTS);
    struct subpass subpass = {view_mask, MIN(colour_count, MAX_COLOR_ATTACHMENTS)};
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++)
        subpass.attachments[i] = subpass.resolve_attachments[i] = VK_ATTACHMENT_UNUSED;
    return subpass;
}

/* Both generations of a subpass description have these members under the same names. */
#define TAKE_REFERENCES(subpass, info)                                                                   \
    do {                                                                                                 \
        for (uint32_t colour = 0; colour < (subpass)->colour_count; colour++) {                          \
            (subpass)->attachments[colour] = (info)->pColorAttachments[colour].attachment;               \
            if ((info)->pResolveAttachments)                                                             \
                (subpass)->resolve_attachments[colour] = (info)->pResolveAttachments[colour].attachment; \
        }                                                                                                \
        if ((info)->pDepthStencilAttachment)                                                             \
            (subpass)->attachments[DEPTH_ATTACHMENT] = (subpass)->attachments[STENCIL_ATTACHMENT] =      \
                (info)->pDepthStencilAttachment->attachment;                                             \
    } while (0)

static void note_use(struct call *call, const char *rule, struct render_pass *pass, uint32_t number, uint32_t view_mask)
{
    if (number != VK_ATTACHMENT_UNUSED &&
        REQUIRE(call, number < pass->attachment_count, rule, "the pass has %u attachments, so no number %u",
                pass->attachment_count, number)) {
        pass->attachments[number].used = true;
        pass->attachments[number].view_mask |= view_mask;
    }
}

static VkResult finish_pass(struct call *call, const char *number_rule, const VkAllocationCallbacks *allocator,
                            struct render_pass *pass, VkRenderPass *handle)
{
    for (uint32_t i = 0; pass && i < pass->subpass_count; i++) {
        const struct subpass *subpass = &pass->subpasses[i];
        pass->view_mask |= subpass->view_mask;
        for (uint32_t slot = 0; slot < ATTACHMENT_COUNT; slot++) {
            note_use(call, number_rule, pass, subpass->attachments[slot], subpass->view_mask);
            note_use(call, number_rule, pass, subpass->resolve_attachments[slot], subpass->view_mask);
        }
    }
    *handle = call_is_sound(call) ? render_pass_to_handle(pass) : VK_NULL_HANDLE;
    if (!*handle)
        object_destroy(&call->device->allocator, allocator, pass);
    return call_end(call);
}

static VkResult create_render_pass(VkDevice device, const VkRenderPassCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    static const struct call_names names = {"vkCreateRenderPass", "VkRenderPassCreateInfo", "VkSubpassDescription"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct render_pass *pass = allocate_pass(&call, allocator, info->attachmentCount, info->subpassCount);

    for (uint32_t i = 0; pass && i < info->attachmentCount; i++) {
        const VkAttachmentDescription *old = &info->pAttachments[i];
        pass->attachments[i] = describe_attachment(&(VkAttachmentDescription2){.flags = old->flags,
                                                                               old->format,
                                                                               old->samples,
                                                                               old->loadOp,
                                                                               old->storeOp,
                                                                               old->stencilLoadOp,
                                                                               old->stencilStoreOp,
                                                                               old->initialLayout,
                                                                               old->finalLayout});
    }
    const VkRenderPassMultiviewCreateInfo *multiview = FIND_IN_CHAIN(info->pNext, RENDER_PASS_MULTIVIEW_CREATE_INFO);
    for (uint32_t i = 0; pass && i < info->subpassCount; i++) {
        uint32_t view_mask = multiview && i < multiview->subpassCount ? multiview->pViewMasks[i] : 0;
        pass->subpasses[i] = empty_subpass(&call, OF_REGION "colorAttachmentCount-00845", view_mask,
                                           info->pSubpasses[i].colorAttachmentCount);
        TAKE_REFERENCES(&pass->subpasses[i], &info->pSubpasses[i]);
    }
    return finish_pass(&call, "attachment-00834", allocator, pass, handle);
}

static VkResult create_render_pass2(VkDevice device, const VkRenderPassCreateInfo2 *info,
                                    const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    static const struct call_names names = {"vkCreateRenderPass2", "VkRenderPassCreateInfo2", "VkSubpassDescription2"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct render_pass *pass = allocate_pass(&call, allocator, info->attachmentCount, info->subpassCount);

    for (uint32_t i = 0; pass && i < info->attachmentCount; i++)
        pass->attachments[i] = describe_attachment(&info->pAttachments[i]);
    for (uint32_t i = 0; pass && i < info->subpassCount; i++) {
        const VkSubpassDescription2 *description = &info->pSubpasses[i];
        struct subpass *subpass = &pass->subpasses[i];
        *subpass = empty_subpass(&call, OF_REGION "colorAttachmentCount-00845", description->viewMask,
                                 description->colorAttachmentCount);
        TAKE_REFERENCES(subpass, description);

        const VkSubpassDescriptionDepthStencilResolve *resolve =
            FIND_IN_CHAIN(description->pNext, SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
        if (resolve && resolve->pDepthStencilResolveAttachment) {
            uint32_t number = resolve->pDepthStencilResolveAttachment->attachment;
            subpass->resolve_attachments[DEPTH_ATTACHMENT] = subpass->resolve_attachments[STENCIL_ATTACHMENT] = number;
            subpass->depth_resolve_mode = resolve->depthResolveMode;
            subpass->stencil_resolve_mode = resolve->stencilResolveMode;
        }
    }
    return finish_pass(&call, "attachment-03051", allocator, pass, handle);
}

static void destroy_render_pass(VkDevice device, VkRenderPass pass, const VkAllocationCallbacks *allocator)
{
    object_destroy(&device_from_handle(device)->allocator, allocator, render_pass_from_handle(pass));
}

static void get_render_area_granularity(VkDevice device, VkRenderPass pass, VkExtent2D *granularity)
{
    *granularity = (VkExtent2D){1, 1};
}

static VkResult create_framebuffer(VkDevice device, const VkFramebufferCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkFramebuffer *handle)
{
    uint32_t view_count = info->flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT ? 0 : info->attachmentCount;
    struct framebuffer *framebuffer =
        object_create(&device_from_handle(device)->allocator, allocator,
                      sizeof(*framebuffer) + view_count * sizeof(VkImageView), VK_OBJECT_TYPE_FRAMEBUFFER);
    *handle = framebuffer_to_handle(framebuffer);
    if (!framebuffer)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    framebuffer->layer_count = info->layers;
    framebuffer->view_count = view_count;
    for (uint32_t i = 0; i < view_count; i++)
        framebuffer->views[i] = info->pAttachments[i];
    return VK_SUCCESS;
}

static void destroy_framebuffer(VkDevice device, VkFramebuffer framebuffer, const VkAllocationCallbacks *allocator)
{
    object_destroy(&device_from_handle(device)->allocator, allocator, framebuffer_from_handle(framebuffer));
}

const struct entry_point render_pass_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateRenderPass, create_render_pass),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_create_renderpass2, KHR, vkCreateRenderPass2, create_render_pass2),
    ENTRY(DEVICE, CORE_1_0, vkDestroyRenderPass, destroy_render_pass),
    ENTRY(DEVICE, CORE_1_0, vkGetRenderAreaGranularity, get_render_area_granularity),
    ENTRY(DEVICE, CORE_1_0, vkCreateFramebuffer, create_framebuffer),
    ENTRY(DEVICE, CORE_1_0, vkDestroyFramebuffer, destroy_framebuffer),
    {0},
};
