/* What a render pass does without a rasterizer. Render pass objects and dynamic rendering both fill in this state. */
#pragma once

#include "icd/device/physical_device.h"
#include "icd/resource/image_view.h"

/* One aspect of an attachment. */
struct attachment {
    const struct image_view *view, *resolve_view; /* either may be NULL */
    VkResolveModeFlagBits resolve_mode;
    bool resolve_as_unorm; /* average sRGB values as they are stored */
};

enum { DEPTH_ATTACHMENT = MAX_COLOR_ATTACHMENTS, STENCIL_ATTACHMENT, ATTACHMENT_COUNT };

struct rendering {
    bool active;
    bool inherited; /* by a secondary command buffer, which knows nothing else of it */
    bool suspending;
    VkRect2D area;
    uint32_t layer_count, view_mask, colour_count;
    struct attachment attachments[ATTACHMENT_COUNT];

    /* Of a render pass object only. */
    const struct render_pass *pass;
    uint32_t subpass;
    struct array bound; /* struct bound_attachment, one for each attachment of the pass */
};

struct bound_attachment {
    const struct image_view *view;
    VkClearValue clear;
    uint32_t loaded_views; /* without multiview, all layers count as view 0 */
};

static inline VkImageAspectFlagBits attachment_aspect(uint32_t index)
{
    return index == DEPTH_ATTACHMENT     ? VK_IMAGE_ASPECT_DEPTH_BIT
           : index == STENCIL_ATTACHMENT ? VK_IMAGE_ASPECT_STENCIL_BIT
                                         : VK_IMAGE_ASPECT_COLOR_BIT;
}

void rendering_reset(struct rendering *rendering);

/* Forgets the attachments of a pass whose beginning was refused, so that its other commands add no more messages. */
void rendering_abandon(struct rendering *rendering);

/* The render area, which a device group's structure in `chain` overrides. */
VkRect2D device_render_area(const void *chain, VkRect2D area);

/* Layers of an attachment that follow one another. */
struct layer_run {
    uint32_t first, count;
};

/* Steps a run, which starts as zeros, through the views of `view_mask` or, if that is 0, all rendered layers. */
bool next_layer_run(const struct rendering *rendering, uint32_t view_mask, struct layer_run *run);

/* Those of `aspects` that the view has, in a run of its layers. */
struct image_range view_layers(const struct image_view *view, VkImageAspectFlags aspects, struct layer_run run);

struct attachment_rules {
    const char *inside_x, *inside_y, *layers, *views;
};

/* The calls below are being recorded, and work on their command buffer's rendering. */

/* The view's image is there and bound. Makes the call depend on it. */
bool check_view_is_bound(struct call *call, const struct image_view *view);
/* Besides, it holds the render area and the layers. */
bool check_attachment(struct call *call, const struct attachment_rules *rules, const struct image_view *view,
                      uint32_t view_mask);

/* The same for the later commands of a pass, whose images may have gone since it began. False when `view` is NULL. */
bool use_attachment(struct call *call, const struct image_view *view);

/* Clears a part of the render area, in the layers that next_layer_run() gives. `view` may be NULL. */
void lower_view_clear(struct call *call, const struct image_view *view, VkImageAspectFlags aspects, uint32_t view_mask,
                      const VkRect2D *area, const VkClearValue *value);

/* The resolves at the end of a subpass. */
void lower_attachment_resolves(struct call *call);
