/* Steps through the subpasses of a render pass object. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/pass/pass_barriers.h"
#include "icd/transfer/resolve.h"

/* Each view of an attachment is loaded by the first subpass that uses it. */
static void load(struct command *command, uint32_t number)
{
    struct rendering *rendering = &command->cmd->rendering;
    const struct pass_attachment *attachment = &rendering->pass->attachments[number];
    struct bound_attachment *bound = bound_attachment(rendering, number);
    uint32_t fresh = (rendering->view_mask ?: 1) & ~bound->loaded_views;
    bound->loaded_views |= fresh;
    FOR_EACH_BIT(aspect, fresh ? bound->view->range.aspects : 0) {
        VkAttachmentLoadOp op = pass_aspect(attachment, aspect)->load;
        /* Who reads an input attachment is a shader. */
        if (op != VK_ATTACHMENT_LOAD_OP_LOAD || attachment->is_drawn_to)
            lower_load(command, (struct attachment_part){bound->view, aspect, rendering->view_mask & fresh}, op,
                       &bound->clear);
    }
}

static const struct image_view *bound_view(const struct rendering *rendering, uint32_t number)
{
    return number == VK_ATTACHMENT_UNUSED ? NULL : bound_attachment(rendering, number)->view;
}

static void enter_subpass(struct rendering *rendering, uint32_t index)
{
    const struct subpass *subpass = &rendering->pass->subpasses[index];
    rendering->subpass = index;
    rendering->view_mask = subpass->view_mask;
    rendering->colour_count = subpass->colour_count;
    rendering->draw_is_noted = false;

    for (uint32_t slot = 0; slot < ATTACHMENT_COUNT; slot++) {
        struct attachment *attachment = &rendering->attachments[slot];
        uint32_t resolve = subpass->resolve_attachments[slot];
        *attachment =
            (struct attachment){bound_view(rendering, subpass->attachments[slot]), bound_view(rendering, resolve)};
        if (!attachment->view || !attachment->resolve_view)
            continue;
        attachment->resolve_as_unorm = rendering->pass->attachments[resolve].resolve_as_unorm;
        attachment->resolve_mode = slot == DEPTH_ATTACHMENT     ? subpass->depth_resolve_mode
                                   : slot == STENCIL_ATTACHMENT ? subpass->stencil_resolve_mode
                                                                : default_resolve_mode(attachment->view->format);
    }
}

/* Ends `barriers`, with those of the subpass in it. The loads follow them, as a command of their own. */
static void record_subpass_start(struct command *barriers, uint32_t index)
{
    struct rendering *rendering = &barriers->cmd->rendering;
    if (call_is_sound(&barriers->call) && rendering->pass) {
        enter_subpass(rendering, index);
        lower_pass_barriers(barriers, index);
    }
    command_end(barriers);
    if (!call_is_sound(&barriers->call))
        rendering_abandon(rendering);
    if (!rendering->pass)
        return;

    struct command loads;
    pass_command_begin(&loads, command_buffer_to_handle(barriers->cmd), barriers->work.names);
    const struct subpass *subpass = &rendering->pass->subpasses[index];
    for (uint32_t i = 0; i < subpass->use_count; i++)
        load(&loads, subpass->uses[i]);
    command_end(&loads);
}

/* The resolves, and then the stores of the attachments that no later subpass uses. */
static void record_subpass_end(VkCommandBuffer cmd, const struct call_names *names)
{
    const struct rendering *rendering = &command_buffer_from_handle(cmd)->rendering;
    record_resolves(cmd, names);
    if (!rendering->pass)
        return;
    struct command stores;
    pass_command_begin(&stores, cmd, names);
    const struct subpass *subpass = &rendering->pass->subpasses[rendering->subpass];
    for (const uint32_t *number = subpass->uses; number < subpass->uses + subpass->use_count; number++) {
        const struct pass_attachment *attachment = &rendering->pass->attachments[*number];
        const struct image_view *view = bound_view(rendering, *number);
        FOR_EACH_BIT(aspect, attachment->last_subpass == rendering->subpass ? view->range.aspects : 0)
            if (pass_aspect(attachment, aspect)->store == VK_ATTACHMENT_STORE_OP_DONT_CARE)
                lower_discarding_store(&stores, (struct attachment_part){view, aspect, attachment->view_mask});
    }
    command_end(&stores);
}

static void bind_attachment(struct command *command, const VkRenderPassBeginInfo *info, uint32_t number,
                            const struct image_view *view)
{
    struct call *call = &command->call;
    static const struct attachment_rules rules = {
        "pNext-02852",
        "pNext-02853",
        "VUID-VkFramebufferCreateInfo-flags-04535",
        "VUID-VkFramebufferCreateInfo-renderPass-04536",
    };
    struct rendering *rendering = &command->cmd->rendering;
    const struct pass_attachment *attachment = &rendering->pass->attachments[number];
    if (!REQUIRE(call, view, "framebuffer-parameter", "attachment %u has no image view", number))
        return;

    bool clears = false;
    FOR_EACH_BIT(aspect, view->range.aspects)
        clears |= pass_aspect(attachment, aspect)->load == VK_ATTACHMENT_LOAD_OP_CLEAR;
    struct bound_attachment *bound = call_push(call, &rendering->bound, sizeof(*bound));
    if (!bound ||
        !REQUIRE(call, !clears || number < info->clearValueCount, "clearValueCount-00902",
                 "attachment %u is cleared, but there are only %u clear values", number, info->clearValueCount))
        return;
    *bound = (struct bound_attachment){view};
    if (clears)
        bound->clear = info->pClearValues[number];

    if (attachment->used)
        check_attachment(command, &rules, view, attachment->view_mask);
    else
        check_view_is_bound(call, view);
}

static void begin_pass(struct command *command, const VkRenderPassBeginInfo *info)
{
    struct call *call = &command->call;
    const struct render_pass *pass = render_pass_from_handle(info->renderPass);
    const struct framebuffer *framebuffer = framebuffer_from_handle(info->framebuffer);
    struct rendering *rendering = &command->cmd->rendering;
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
        bind_attachment(command, info, i, image_view_from_handle(views[i]));
}

static void record_begin(VkCommandBuffer cmd, const struct call_names *names, const VkRenderPassBeginInfo *info)
{
    struct command command;
    command_begin(&command, cmd, names);
    command.work.pass_part = STARTS_PASS;
    begin_pass(&command, info);
    record_subpass_start(&command, 0);
}

static void record_next(VkCommandBuffer cmd, const struct call_names *names, const char *last_rule)
{
    record_subpass_end(cmd, names);
    struct command command;
    pass_command_begin(&command, cmd, names);
    const struct rendering *rendering = &command.cmd->rendering;
    REQUIRE(&command.call, !rendering->pass || rendering->subpass + 1 < rendering->pass->subpass_count, last_rule,
            "subpass %u is the last", rendering->subpass);
    record_subpass_start(&command, rendering->subpass + 1);
}

static void record_end(VkCommandBuffer cmd, const struct call_names *names)
{
    struct rendering *rendering = &command_buffer_from_handle(cmd)->rendering;
    record_subpass_end(cmd, names);
    if (rendering->pass) {
        struct command command;
        command_begin(&command, cmd, names);
        lower_pass_barriers(&command, VK_SUBPASS_EXTERNAL);
        command_end(&command);
    }
    rendering_reset(rendering);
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
