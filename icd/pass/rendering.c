/* Loads, clears, resolves and stores the attachments of the current subpass. */
#include "icd/pass/rendering.h"

#include "icd/core/chain.h"
#include "icd/transfer/clear.h"
#include "icd/transfer/resolve.h"

#include <string.h>

void rendering_abandon(struct rendering *rendering)
{
    memset(rendering->attachments, 0, sizeof(rendering->attachments));
    rendering->pass = NULL;
    rendering->colour_count = MAX_COLOR_ATTACHMENTS;
}

VkRect2D device_render_area(const void *chain, VkRect2D area)
{
    const VkDeviceGroupRenderPassBeginInfo *group = FIND_IN_CHAIN(chain, DEVICE_GROUP_RENDER_PASS_BEGIN_INFO);
    return group && group->deviceRenderAreaCount ? group->pDeviceRenderAreas[0] : area;
}

bool next_layer_run(const struct rendering *rendering, uint32_t view_mask, struct layer_run *run)
{
    uint32_t next = run->first + run->count;
    if (!view_mask) {
        *run = (struct layer_run){next, rendering->layer_count - next};
        return run->count;
    }
    uint64_t rest = (uint64_t)view_mask >> next << next;
    if (!rest)
        return false;
    run->first = __builtin_ctzll(rest);
    run->count = __builtin_ctzll(~(rest >> run->first));
    return true;
}

struct image_range view_layers(const struct image_view *view, VkImageAspectFlags aspects, struct layer_run run)
{
    struct image_range range = view->range;
    /* A view of one plane is a colour attachment. */
    range.aspects &= aspects & VK_IMAGE_ASPECT_COLOR_BIT ? aspects | ~DEPTH_STENCIL_ASPECTS : aspects;
    range.first_layer += run.first;
    range.layer_count = run.count;
    return range;
}

bool check_view_is_bound(struct call *call, const struct image_view *view)
{
    const struct image_range *range = &view->range;
    call_use(call, view->image_ref);
    if (!REQUIRE(call, !view->image_ref->expired, NULL, "the image of an attachment has been destroyed"))
        return false;
    FOR_EACH_BIT(aspect, range->aspects)
        if (!check_bound(call, &image_plane(range->image, aspect)->binding, "VUID-VkImageViewCreateInfo-image-01020",
                         "attachment"))
            return false;
    return true;
}

bool check_attachment(struct command *command, const struct attachment_rules *rules, const struct image_view *view,
                      uint32_t view_mask)
{
    struct call *call = &command->call;
    const struct rendering *rendering = &command->cmd->rendering;
    const struct image_range *range = &view->range;
    if (!check_view_is_bound(call, view))
        return false;

    const struct image_plane *plane = image_plane(range->image, range->aspects);
    const struct level_layout *level = &plane->layout.levels[range->level];
    const struct format *format = view->format;
    bool writable = format->encoding == ENCODING_PLAIN || format->encoding == ENCODING_SHARED_EXPONENT;
    bool sound = REQUIRE(
        call, range->aspects & DEPTH_STENCIL_ASPECTS || (writable && format->element_B == plane->format->element_B),
        NULL, "a view of %s as %s cannot be an attachment", plane->format->name, format->name);

    VkRect2D area = rendering->area;
    bool inside_x = range_fits(area.offset.x, area.extent.width, level->width_el);
    sound &= REQUIRE(call, inside_x && range_fits(area.offset.y, area.extent.height, level->height_el),
                     inside_x ? rules->inside_y : rules->inside_x,
                     "the render area, %ux%u at (%d, %d), leaves an attachment of %ux%u", area.extent.width,
                     area.extent.height, area.offset.x, area.offset.y, level->width_el, level->height_el);
    uint32_t layer_count = view_mask ? 32 - (uint32_t)__builtin_clz(view_mask) : rendering->layer_count;
    return REQUIRE(call, layer_count <= range->layer_count, view_mask ? rules->views : rules->layers,
                   "%u layers are rendered, but an attachment has %u", layer_count, range->layer_count) &&
           sound;
}

bool use_attachment(struct command *command, const struct image_view *view)
{
    static const struct attachment_rules no_rules;
    return view && call_is_sound(&command->call) &&
           check_attachment(command, &no_rules, view, command->cmd->rendering.view_mask);
}

void pass_command_begin(struct command *command, VkCommandBuffer cmd, const struct call_names *names)
{
    command_continue(command, cmd, names);
    command->work.pass_part = INSIDE_PASS;
}

static enum stage attachment_stage(VkImageAspectFlags aspect)
{
    return aspect & DEPTH_STENCIL_ASPECTS ? STAGE_FRAGMENT : STAGE_COLOR;
}

void lower_view_clear(struct command *command, const struct image_view *view, VkImageAspectFlags aspects,
                      struct layer_run run, const VkRect2D *area, const VkClearValue *value)
{
    struct image_range range = view_layers(view, aspects, run);
    FOR_EACH_BIT(aspect, range.aspects) {
        struct target target = image_target(range, aspect);
        command->stage = attachment_stage(aspect);
        lower_clear(command, &target, view->format, area, value);
    }
}

static void add_accesses(struct command *command, struct attachment_part part, enum effect effect, bool is_judged)
{
    const struct rendering *rendering = &command->cmd->rendering;
    if (!command->call.device->keeps_accesses || !use_attachment(command, part.view))
        return;
    for (struct layer_run run = {0}; next_layer_run(rendering, part.view_mask, &run);) {
        struct image_range range = view_layers(part.view, part.aspects, run);
        FOR_EACH_BIT(aspect, range.aspects) {
            struct target target = image_target(range, aspect);
            command_add_access(command,
                               (struct resource_access){target, range_box(&target.range, &rendering->area), effect,
                                                        is_judged ? attachment_stage(aspect) : STAGE_NONE});
        }
    }
}

void lower_load(struct command *command, struct attachment_part part, VkAttachmentLoadOp load,
                const VkClearValue *clear)
{
    const struct rendering *rendering = &command->cmd->rendering;
    if (load == VK_ATTACHMENT_LOAD_OP_DONT_CARE)
        add_accesses(command, part, EFFECT_DISCARD, true);
    else if (load == VK_ATTACHMENT_LOAD_OP_LOAD && command->call.device->tracker)
        add_accesses(command, part, EFFECT_READ, true);
    else if (load == VK_ATTACHMENT_LOAD_OP_CLEAR && use_attachment(command, part.view))
        for (struct layer_run run = {0}; next_layer_run(rendering, part.view_mask, &run);)
            lower_view_clear(command, part.view, part.aspects, run, &rendering->area, clear);
}

void lower_discarding_store(struct command *command, struct attachment_part part)
{
    add_accesses(command, part, EFFECT_DISCARD, false);
}

void record_skipped_draw(struct command_buffer *cmd, const void *unused)
{
    static const struct call_names names = {"vkCmdDraw"};
    struct rendering *rendering = &cmd->rendering;
    if (!rendering->active || rendering->draw_is_noted)
        return;
    rendering->draw_is_noted = true;
    struct command command;
    pass_command_begin(&command, command_buffer_to_handle(cmd), &names);
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++)
        add_accesses(
            &command,
            (struct attachment_part){rendering->attachments[i].view, attachment_aspect(i), rendering->view_mask},
            EFFECT_DRAW, false);
    command_end_deferred(&command, rendering->inherited ? record_skipped_draw : NULL);
}

static void resolve_attachment(struct command *command, const struct attachment *attachment, VkImageAspectFlags aspect)
{
    struct call *call = &command->call;
    const struct rendering *rendering = &command->cmd->rendering;
    for (struct layer_run run = {0}; next_layer_run(rendering, rendering->view_mask, &run);) {
        struct image_range src = view_layers(attachment->view, aspect, run),
                           dst = view_layers(attachment->resolve_view, aspect, run);
        if (!src.aspects || !dst.aspects)
            return;
        struct resolve_request request = {
            image_target(src, src.aspects), image_target(dst, dst.aspects), rendering->area.offset,
            rendering->area.offset,         rendering->area.extent,         .mode = attachment->resolve_mode,
        };

        const struct format *from = image_plane(src.image, src.aspects)->format;
        const struct format *to = image_plane(dst.image, dst.aspects)->format;
        const VkPhysicalDeviceVulkan12Properties *offered = &call->device->capabilities->vulkan12;
        VkResolveModeFlags modes = aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? offered->supportedDepthResolveModes
                                                                       : offered->supportedStencilResolveModes;
        REQUIRE(call, !call_is_held_to_class(call) || aspect == VK_IMAGE_ASPECT_COLOR_BIT || request.mode & modes, NULL,
                "%s resolves with one of the modes %#x, not with %#x", from->name, modes, request.mode);
        if (!REQUIRE(call, from->element_B == to->element_B, NULL,
                     "an attachment of %s cannot be resolved into one of %s", from->name, to->name))
            return;
        request.format = aspect == VK_IMAGE_ASPECT_COLOR_BIT ? attachment->view->format : from;
        if (attachment->resolve_as_unorm)
            request.format = format_without_srgb(request.format);
        lower_resolve(command, &request);
    }
}

void record_resolves(VkCommandBuffer cmd, const struct call_names *names)
{
    struct command command;
    pass_command_begin(&command, cmd, names);
    command.stage = STAGE_COLOR;
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct attachment *attachment = &command.cmd->rendering.attachments[i];
        if (attachment->resolve_mode && use_attachment(&command, attachment->resolve_view) &&
            use_attachment(&command, attachment->view))
            resolve_attachment(&command, attachment, attachment_aspect(i));
    }
    command_end(&command);
}
