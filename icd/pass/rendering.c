/* Clears and resolves the attachments of the current subpass. */
#include "icd/pass/rendering.h"

#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/transfer/clear.h"
#include "icd/transfer/resolve.h"

#include <string.h>

void rendering_reset(struct rendering *rendering)
{
    array_free(&rendering->bound);
    *rendering = (struct rendering){0};
}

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

bool check_attachment(struct call *call, const struct attachment_rules *rules, const struct image_view *view,
                      uint32_t view_mask)
{
    const struct rendering *rendering = &call->cmd->rendering;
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

bool use_attachment(struct call *call, const struct image_view *view)
{
    static const struct attachment_rules no_rules;
    return view && call_is_sound(call) && check_attachment(call, &no_rules, view, call->cmd->rendering.view_mask);
}

void lower_view_clear(struct call *call, const struct image_view *view, VkImageAspectFlags aspects, uint32_t view_mask,
                      const VkRect2D *area, const VkClearValue *value)
{
    if (!use_attachment(call, view))
        return;
    for (struct layer_run run = {0}; next_layer_run(&call->cmd->rendering, view_mask, &run);) {
        struct image_range range = view_layers(view, aspects, run);
        lower_clear(call, &range, view->format, area, value);
    }
}

static void resolve_attachment(struct call *call, const struct attachment *attachment, VkImageAspectFlags aspect)
{
    const struct rendering *rendering = &call->cmd->rendering;
    for (struct layer_run run = {0}; next_layer_run(rendering, rendering->view_mask, &run);) {
        struct resolve_request request = {
            view_layers(attachment->view, aspect, run),
            view_layers(attachment->resolve_view, aspect, run),
            rendering->area.offset,
            rendering->area.offset,
            rendering->area.extent,
            .mode = attachment->resolve_mode,
        };
        if (!request.src.aspects || !request.dst.aspects)
            return;

        const struct format *from = image_plane(request.src.image, request.src.aspects)->format;
        const struct format *to = image_plane(request.dst.image, request.dst.aspects)->format;
        if (!REQUIRE(call, from->element_B == to->element_B, NULL,
                     "an attachment of %s cannot be resolved into one of %s", from->name, to->name))
            return;
        request.format = aspect == VK_IMAGE_ASPECT_COLOR_BIT ? attachment->view->format : from;
        if (attachment->resolve_as_unorm)
            request.format = format_without_srgb(request.format);
        lower_resolve(call, &request);
    }
}

void lower_attachment_resolves(struct call *call)
{
    for (uint32_t i = 0; i < ATTACHMENT_COUNT; i++) {
        const struct attachment *attachment = &call->cmd->rendering.attachments[i];
        if (attachment->resolve_mode && use_attachment(call, attachment->resolve_view) &&
            use_attachment(call, attachment->view))
            resolve_attachment(call, attachment, attachment_aspect(i));
    }
}
