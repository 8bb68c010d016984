/* Steps through the subpasses of a render pass object. */
#include "icd/command/barrier.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/pass/render_pass.h"
#include "icd/transfer/resolve.h"

static struct bound_attachment *bound_attachment(const struct rendering *rendering, uint32_t number)
{
    return number == VK_ATTACHMENT_UNUSED ? NULL : &((struct bound_attachment *)rendering->bound.items)[number];
}

/* Each view of an attachment is loaded by the first subpass that uses it. Returns the attachment's image view. */
static const struct image_view *load(struct call *call, uint32_t number)
{
    struct rendering *rendering = &call->cmd->rendering;
    struct bound_attachment *bound = bound_attachment(rendering, number);
    if (!bound)
        return NULL;

    uint32_t fresh = (rendering->view_mask ?: 1) & ~bound->loaded_views;
    bound->loaded_views |= fresh;
    VkImageAspectFlags aspects = rendering->pass->attachments[number].clear_aspects;
    if (fresh && aspects)
        lower_view_clear(call, bound->view, aspects, rendering->view_mask & fresh, &rendering->area, &bound->clear);
    return bound->view;
}

static void begin_subpass(struct call *call, uint32_t index)
{
    struct rendering *rendering = &call->cmd->rendering;
    const struct subpass *subpass = &rendering->pass->subpasses[index];
    rendering->subpass = index;
    rendering->view_mask = subpass->view_mask;
    rendering->colour_count = subpass->colour_count;

    for (uint32_t slot = 0; slot < ATTACHMENT_COUNT; slot++) {
        struct attachment *attachment = &rendering->attachments[slot];
        uint32_t resolve = subpass->resolve_attachments[slot];
        *attachment = (struct attachment){.view = load(call, subpass->attachments[slot])};
        attachment->resolve_view = load(call, resolve);
        if (!attachment->view || !attachment->resolve_view)
            continue;
        attachment->resolve_as_unorm = rendering->pass->attachments[resolve].resolve_as_unorm;
        attachment->resolve_mode = slot == DEPTH_ATTACHMENT     ? subpass->depth_resolve_mode
                                   : slot == STENCIL_ATTACHMENT ? subpass->stencil_resolve_mode
                                                                : default_resolve_mode(attachment->view->format);
    }
}

/* No transfer can see a layout inside the pass, so the final one is taken at once. */
static void change_layouts(struct call *call, const struct pass_attachment *attachment, const struct image_view *view)
{
    const struct rendering *rendering = &call->cmd->rendering;
    for (struct layer_run run = {0};
         next_layer_run(rendering, rendering->pass->view_mask, &run) && run.first < view->range.layer_count;) {
        FOR_EACH_BIT(aspect, view->range.aspects) {
            struct image_range range = view_layers(
                view, aspect, (struct layer_run){run.first, MIN(run.count, view->range.layer_count - run.first)});
            if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
                lower_layout_change(call, range, NULL, attachment->stencil_initial_layout,
                                    attachment->stencil_final_layout);
            else
                lower_layout_change(call, range, NULL, attachment->initial_layout, attachment->final_layout);
        }
    }
}

static void bind_attachment(struct call *call, const VkRenderPassBeginInfo *info, uint32_t number,
                            const struct image_view *view)
{
    static const struct attachment_rules rules = {
        "pNext-02852",
        "pNext-02853",
        "VUID-VkFramebufferCreateInfo-flags-04535",
        "VUID-VkFramebufferCreateInfo-renderPass-04536",
    };
    struct rendering *rendering = &call->cmd->rendering;
    const struct pass_attachment *attachment = &rendering->pass->attachments[number];
    if (!REQUIRE(call, view, "framebuffer-parameter", "attachment %u has no image view", number))
        return;

    bool clears = attachment->clear_aspects &
                  (view->range.aspects | (view->range.aspects & DEPTH_STENCIL_ASPECTS ? 0 : VK_IMAGE_ASPECT_COLOR_BIT));
    struct bound_attachment *bound = call_push(call, &rendering->bound, sizeof(*bound));
    if (!bound ||
        !REQUIRE(call, !clears || number < info->clearValueCount, "clearValueCount-00902",
                 "attachment %u is cleared, but there are only %u clear values", number, info->clearValueCount))
        return;
    *bound = (struct bound_attachment){view};
    if (clears)
        bound->clear = info->pClearValues[number];

    if (attachment->used ? check_attachment(call, &rules, view, attachment->view_mask)
                         : check_view_is_bound(call, view))
        change_layouts(call, attachment, view);
}

static void begin_pass(struct call *call, const VkRenderPassBeginInfo *info)
{
    const struct render_pass *pass = render_pass_from_handle(info->renderPass);
    const struct framebuffer *framebuffer = framebuffer_from_handle(info->framebuffer);
    struct rendering *rendering = &call->cmd->rendering;
    rendering_reset(rendering);
    *rendering =
        (struct rendering){.active = true, .area = device_render_area(info->pNext, info->renderArea), .pass = pass};
    if (!REQUIRE(call, pass && pass->subpass_count, "renderPass-parameter",
                 "the render pass is VK_NULL_HANDLE or has no subpass") ||
        !REQUIRE(call, framebuffer, "framebuffer-parameter", "the framebuffer is VK_NULL_HANDLE"))
        return;
    rendering->layer_count = framebuffer->layer_count;

    const VkRenderPassAttachmentBeginInfo *given = FIND_IN_CHAIN(info->pNext, RENDER_PASS_ATTACHMENT_BEGIN_INFO);
    bool imageless = given && given->attachmentCount;
    uint32_t view_count = imageless ? given->attachmentCount : framebuffer->view_count;
    const VkImageView *views = imageless ? given->pAttachments : framebuffer->views;
    REQUIRE(call, view_count >= pass->attachment_count, "renderPass-00904",
            "the pass has %u attachments, but there are %u views", pass->attachment_count, view_count);
    for (uint32_t i = 0; i < pass->attachment_count && call_is_sound(call); i++)
        bind_attachment(call, info, i, image_view_from_handle(views[i]));
    if (call_is_sound(call))
        begin_subpass(call, 0);
}

static void record_begin(VkCommandBuffer cmd, const struct call_names *names, const VkRenderPassBeginInfo *info)
{
    struct call call = command_begin(cmd, names);
    begin_pass(&call, info);
    if (!call_is_sound(&call))
        rendering_abandon(&call.cmd->rendering);
    command_end(&call);
}

/* The resolves are a command of their own, since the clears of the next subpass may write what they read. */
static void record_resolves(VkCommandBuffer cmd, const struct call_names *names)
{
    struct call call = command_begin(cmd, names);
    lower_attachment_resolves(&call);
    command_end(&call);
}

static void record_next(VkCommandBuffer cmd, const struct call_names *names, const char *last_rule)
{
    record_resolves(cmd, names);
    struct call call = command_begin(cmd, names);
    const struct rendering *rendering = &call.cmd->rendering;
    if (rendering->pass && REQUIRE(&call, rendering->subpass + 1 < rendering->pass->subpass_count, last_rule,
                                   "subpass %u is the last", rendering->subpass))
        begin_subpass(&call, rendering->subpass + 1);
    command_end(&call);
}

static void record_end(VkCommandBuffer cmd, const struct call_names *names)
{
    record_resolves(cmd, names);
    rendering_reset(&command_buffer_from_handle(cmd)->rendering);
}

static void cmd_begin_render_pass(VkCommandBuffer cmd, const VkRenderPassBeginInfo *info, VkSubpassContents contents)
{
    static const struct call_names names = {"vkCmdBeginRenderPass", "VkRenderPassBeginInfo",
                                            .queues = VK_QUEUE_GRAPHICS_BIT, .outside_pass = true};
    record_begin(cmd, &names, info);
}

static void cmd_begin_render_pass2(VkCommandBuffer cmd, const VkRenderPassBeginInfo *info,
                                   const VkSubpassBeginInfo *begin)
{
    static const struct call_names names = {"vkCmdBeginRenderPass2", "VkRenderPassBeginInfo",
                                            .queues = VK_QUEUE_GRAPHICS_BIT, .outside_pass = true};
    record_begin(cmd, &names, info);
}

static void cmd_next_subpass(VkCommandBuffer cmd, VkSubpassContents contents)
{
    static const struct call_names names = {"vkCmdNextSubpass"};
    record_next(cmd, &names, "None-00909");
}

static void cmd_next_subpass2(VkCommandBuffer cmd, const VkSubpassBeginInfo *begin, const VkSubpassEndInfo *end)
{
    static const struct call_names names = {"vkCmdNextSubpass2"};
    record_next(cmd, &names, "None-03102");
}

static void cmd_end_render_pass(VkCommandBuffer cmd)
{
    static const struct call_names names = {"vkCmdEndRenderPass"};
    record_end(cmd, &names);
}

static void cmd_end_render_pass2(VkCommandBuffer cmd, const VkSubpassEndInfo *end)
{
    static const struct call_names names = {"vkCmdEndRenderPass2"};
    record_end(cmd, &names);
}

const struct entry_point subpass_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdBeginRenderPass, cmd_begin_render_pass),
    ENTRY(DEVICE, CORE_1_0, vkCmdNextSubpass, cmd_next_subpass),
    ENTRY(DEVICE, CORE_1_0, vkCmdEndRenderPass, cmd_end_render_pass),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_create_renderpass2, KHR, vkCmdBeginRenderPass2, cmd_begin_render_pass2),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_create_renderpass2, KHR, vkCmdNextSubpass2, cmd_next_subpass2),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_create_renderpass2, KHR, vkCmdEndRenderPass2, cmd_end_render_pass2),
    {0},
};
