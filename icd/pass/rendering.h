/* What a render pass does without a rasterizer. Render pass objects and dynamic rendering share it. */
#pragma once

#include "icd/command/command_buffer.h"

struct bound_attachment {
    const struct image_view *view;
    VkClearValue clear;
    uint32_t loaded_views; /* without multiview, all layers count as view 0 */
};

static inline struct bound_attachment *bound_attachment(const struct rendering *rendering, uint32_t number)
{
    return &((struct bound_attachment *)rendering->bound.items)[number];
}

static inline VkImageAspectFlagBits attachment_aspect(uint32_t index)
{
    return index == DEPTH_ATTACHMENT     ? VK_IMAGE_ASPECT_DEPTH_BIT
           : index == STENCIL_ATTACHMENT ? VK_IMAGE_ASPECT_STENCIL_BIT
                                         : VK_IMAGE_ASPECT_COLOR_BIT;
}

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

/* The commands below are being recorded, and work on their command buffer's rendering. */

/* The view's image is there and bound. Makes the call depend on it. */
bool check_view_is_bound(struct call *call, const struct image_view *view);
/* Besides, it holds the render area and the layers. */
bool check_attachment(struct command *command, const struct attachment_rules *rules, const struct image_view *view,
                      uint32_t view_mask);

/* The same for the later commands of a pass, whose images may have gone since it began. False when `view` is NULL. */
bool use_attachment(struct command *command, const struct image_view *view);

/* The render area, in those of `aspects` that the view has. The view may be NULL. */
struct attachment_part {
    const struct image_view *view;
    VkImageAspectFlags aspects;
    uint32_t view_mask; /* as next_layer_run() takes it */
};

/* The clear of a run of layers, in an area of a view that has passed use_attachment(). */
void lower_view_clear(struct command *command, const struct image_view *view, VkImageAspectFlags aspects,
                      struct layer_run run, const VkRect2D *area, const VkClearValue *value);

/* `clear` is read only by a load that clears. */
void lower_load(struct command *command, struct attachment_part part, VkAttachmentLoadOp load,
                const VkClearValue *clear);
/* A store that does not care. */
void lower_discarding_store(struct command *command, struct attachment_part part);

/* The resolves at the end of a subpass. They are a command of their own, since what follows may write what they read.
 */
void record_resolves(VkCommandBuffer cmd, const struct call_names *names);

/* Marks the attachments of the current subpass, if there is one, as lacking a draw. */
void record_skipped_draw(struct command_buffer *cmd, const void *unused);

/* As command_continue(), for a command that is part of the current render pass. */
void pass_command_begin(struct command *command, VkCommandBuffer cmd, const struct call_names *names);
