/* Creates render pass objects, from either generation of their descriptions, and framebuffers. */
#include "icd/pass/render_pass.h"

#include "icd/command/barrier.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

/* A render pass while it is being described. */
struct pass_builder {
    struct call call;
    const char *number_rule;
    struct render_pass *pass;
    uint32_t *next_use;
};

/* The most attachments that a subpass can use besides its inputs. */
#define MOST_OUTPUTS (2 * MAX_COLOR_ATTACHMENTS + 2)

/* The arrays follow the pass in one allocation, those with the widest members first. */
static bool allocate_pass(struct pass_builder *builder, const VkAllocationCallbacks *allocator,
                          struct render_pass counts, uint64_t input_count)
{
    size_t size_B = sizeof(counts) + counts.dependency_count * sizeof(struct pass_dependency) +
                    counts.subpass_count * sizeof(struct subpass) +
                    counts.attachment_count * sizeof(struct pass_attachment) +
                    (input_count + (uint64_t)counts.subpass_count * MOST_OUTPUTS) * sizeof(uint32_t);
    struct render_pass *pass = builder->pass =
        object_create(&builder->call.device->allocator, allocator, size_B, VK_OBJECT_TYPE_RENDER_PASS);
    if (!call_check_allocation(&builder->call, pass) || !pass)
        return false;
    counts.base = pass->base;
    *pass = counts;
    pass->dependencies = (struct pass_dependency *)(pass + 1);
    pass->subpasses = (struct subpass *)(pass->dependencies + pass->dependency_count);
    pass->attachments = (struct pass_attachment *)(pass->subpasses + pass->subpass_count);
    builder->next_use = (uint32_t *)(pass->attachments + pass->attachment_count);
    return true;
}

static struct pass_attachment describe_attachment(const VkAttachmentDescription2 *info)
{
    const VkAttachmentDescriptionStencilLayout *stencil =
        FIND_IN_CHAIN(info->pNext, ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT);
    return (struct pass_attachment){
        .main = {info->loadOp, info->storeOp, info->initialLayout, .final_layout = info->finalLayout},
        .stencil = {info->stencilLoadOp, info->stencilStoreOp,
                    stencil ? stencil->stencilInitialLayout : info->initialLayout,
                    .final_layout = stencil ? stencil->stencilFinalLayout : info->finalLayout},
        .resolve_as_unorm = info->flags & VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR,
    };
}

static struct subpass *begin_subpass(struct pass_builder *builder, uint32_t index, uint32_t view_mask,
                                     uint32_t colour_count)
{
    uint32_t most = builder->call.device->capabilities->properties.limits.maxColorAttachments;
    REQUIRE(&builder->call, colour_count <= most, OF_REGION "colorAttachmentCount-00845",
            "%u colour attachments are more than %u", colour_count, most);
    struct subpass *subpass = &builder->pass->subpasses[index];
    *subpass = (struct subpass){view_mask, MIN(colour_count, most), .uses = builder->next_use};
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++)
        subpass->attachments[i] = subpass->resolve_attachments[i] = VK_ATTACHMENT_UNUSED;
    builder->pass->view_mask |= view_mask;
    return subpass;
}

enum use { USE_INPUT, USE_DRAWN, USE_RESOLVED };

/* Returns the attachment's number. An input attachment that is not there does no harm, and is left out. */
static uint32_t note_use(struct pass_builder *builder, struct subpass *subpass, VkAttachmentReference2 reference,
                         enum use use)
{
    struct render_pass *pass = builder->pass;
    uint32_t number = reference.attachment, index = (uint32_t)(subpass - pass->subpasses);
    if (number >= pass->attachment_count) {
        REQUIRE(&builder->call, number == VK_ATTACHMENT_UNUSED || use == USE_INPUT, builder->number_rule,
                "the pass has %u attachments, so no number %u", pass->attachment_count, number);
        return VK_ATTACHMENT_UNUSED;
    }

    struct pass_attachment *attachment = &pass->attachments[number];
    const VkAttachmentReferenceStencilLayout *stencil =
        FIND_IN_CHAIN(reference.pNext, ATTACHMENT_REFERENCE_STENCIL_LAYOUT);
    attachment->main.last_layout = reference.layout;
    attachment->stencil.last_layout = stencil ? stencil->stencilLayout : reference.layout;
    if (!attachment->used || attachment->last_subpass != index) {
        *builder->next_use++ = number;
        subpass->use_count++;
    }
    if (!attachment->used) {
        attachment->main.first_layout = attachment->main.last_layout;
        attachment->stencil.first_layout = attachment->stencil.last_layout;
        attachment->first_subpass = index;
    }
    attachment->used = true;
    attachment->is_drawn_to |= use == USE_DRAWN && attachment->first_subpass == index;
    attachment->last_subpass = index;
    attachment->view_mask |= subpass->view_mask;
    return number;
}

static VkAttachmentReference2 upgrade_reference(VkAttachmentReference old)
{
    return (VkAttachmentReference2){.attachment = old.attachment, old.layout};
}

/* Both generations of a subpass description have these members. `upgrade` makes a reference one of the second. */
#define TAKE_REFERENCES(builder, subpass, info, upgrade)                                                    \
    do {                                                                                                    \
        for (uint32_t colour = 0; colour < (subpass)->colour_count; colour++) {                             \
            (subpass)->attachments[colour] =                                                                \
                note_use(builder, subpass, upgrade((info)->pColorAttachments[colour]), USE_DRAWN);          \
            if ((info)->pResolveAttachments)                                                                \
                (subpass)->resolve_attachments[colour] =                                                    \
                    note_use(builder, subpass, upgrade((info)->pResolveAttachments[colour]), USE_RESOLVED); \
        }                                                                                                   \
        if ((info)->pDepthStencilAttachment)                                                                \
            (subpass)->attachments[DEPTH_ATTACHMENT] = (subpass)->attachments[STENCIL_ATTACHMENT] =         \
                note_use(builder, subpass, upgrade(*(info)->pDepthStencilAttachment), USE_DRAWN);           \
        for (uint32_t input = 0; input < (info)->inputAttachmentCount; input++)                             \
            note_use(builder, subpass, upgrade((info)->pInputAttachments[input]), USE_INPUT);               \
    } while (0)

static VkResult finish_pass(struct pass_builder *builder, const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    *handle = call_is_sound(&builder->call) ? render_pass_to_handle(builder->pass) : VK_NULL_HANDLE;
    if (!*handle)
        object_destroy(&builder->call.device->allocator, allocator, builder->pass);
    return call_end(&builder->call);
}

static VkResult create_render_pass(VkDevice device, const VkRenderPassCreateInfo *info,
                                   const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    static const struct call_names names = {"vkCreateRenderPass", "VkRenderPassCreateInfo", "VkSubpassDescription"};
    struct pass_builder builder = {call_begin(device_from_handle(device), &names), "attachment-00834"};
    uint64_t input_count = 0;
    for (uint32_t i = 0; i < info->subpassCount; i++)
        input_count += info->pSubpasses[i].inputAttachmentCount;
    if (!allocate_pass(
            &builder, allocator,
            (struct render_pass){.attachment_count = info->attachmentCount, info->subpassCount, info->dependencyCount},
            input_count))
        return finish_pass(&builder, allocator, handle);

    for (uint32_t i = 0; i < info->attachmentCount; i++) {
        const VkAttachmentDescription *old = &info->pAttachments[i];
        builder.pass->attachments[i] = describe_attachment(&(VkAttachmentDescription2){.flags = old->flags,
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
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        uint32_t view_mask = multiview && i < multiview->subpassCount ? multiview->pViewMasks[i] : 0;
        struct subpass *subpass = begin_subpass(&builder, i, view_mask, info->pSubpasses[i].colorAttachmentCount);
        TAKE_REFERENCES(&builder, subpass, &info->pSubpasses[i], upgrade_reference);
    }
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency *old = &info->pDependencies[i];
        builder.pass->dependencies[i] = (struct pass_dependency){old->srcSubpass, old->dstSubpass, DEPENDENCY_OF(old)};
    }
    return finish_pass(&builder, allocator, handle);
}

static VkResult create_render_pass2(VkDevice device, const VkRenderPassCreateInfo2 *info,
                                    const VkAllocationCallbacks *allocator, VkRenderPass *handle)
{
    static const struct call_names names = {"vkCreateRenderPass2", "VkRenderPassCreateInfo2", "VkSubpassDescription2"};
    struct pass_builder builder = {call_begin(device_from_handle(device), &names), "attachment-03051"};
    uint64_t input_count = 0;
    for (uint32_t i = 0; i < info->subpassCount; i++)
        input_count += info->pSubpasses[i].inputAttachmentCount;
    if (!allocate_pass(
            &builder, allocator,
            (struct render_pass){.attachment_count = info->attachmentCount, info->subpassCount, info->dependencyCount},
            input_count))
        return finish_pass(&builder, allocator, handle);

    for (uint32_t i = 0; i < info->attachmentCount; i++)
        builder.pass->attachments[i] = describe_attachment(&info->pAttachments[i]);
    for (uint32_t i = 0; i < info->subpassCount; i++) {
        const VkSubpassDescription2 *description = &info->pSubpasses[i];
        struct subpass *subpass = begin_subpass(&builder, i, description->viewMask, description->colorAttachmentCount);
        TAKE_REFERENCES(&builder, subpass, description, );

        const VkSubpassDescriptionDepthStencilResolve *resolve =
            FIND_IN_CHAIN(description->pNext, SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE);
        if (resolve && resolve->pDepthStencilResolveAttachment) {
            subpass->resolve_attachments[DEPTH_ATTACHMENT] = subpass->resolve_attachments[STENCIL_ATTACHMENT] =
                note_use(&builder, subpass, *resolve->pDepthStencilResolveAttachment, USE_RESOLVED);
            subpass->depth_resolve_mode = resolve->depthResolveMode;
            subpass->stencil_resolve_mode = resolve->stencilResolveMode;
        }
    }
    for (uint32_t i = 0; i < info->dependencyCount; i++) {
        const VkSubpassDependency2 *given = &info->pDependencies[i];
        const VkMemoryBarrier2 *barrier = FIND_IN_CHAIN(given->pNext, MEMORY_BARRIER_2);
        builder.pass->dependencies[i] = (struct pass_dependency){
            given->srcSubpass, given->dstSubpass, barrier ? DEPENDENCY_OF(barrier) : DEPENDENCY_OF(given)};
    }
    return finish_pass(&builder, allocator, handle);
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
