/* Describes a render pass once, and begins it in any of Vulkan's ways. */
#pragma once

#include "tests/transfer/forms.h"

#define PASS_COLORS 2
#define PASS_SLOTS (PASS_COLORS + 1) /* the last is for depth and stencil */

enum style { STYLE_ORIGINAL, STYLE_2, STYLE_IMAGELESS, STYLE_DYNAMIC, STYLE_COUNT };

/* A view of one level, from one layer or slice on. Without a twin it is unused. */
struct target {
    struct twin *twin;
    uint32_t level, base_layer;
    VkFormat format;
    VkImageView view;
};

struct slot {
    struct target target, resolve;
    VkImageAspectFlags cleared; /* by the load operation; the other aspects are loaded */
    VkClearValue value;
    VkResolveModeFlagBits mode, stencil_mode;
    bool skip_srgb;
};

struct pass {
    enum style style;
    struct slot slots[PASS_SLOTS];
    VkRect2D area;
    uint32_t layer_count; /* of each view */
    uint32_t view_mask;
    bool secondary;         /* whether the contents come from a secondary command buffer */
    VkRenderingFlags flags; /* of dynamic rendering */
};

/* Makes the view. Its format is the image's, unless `target` names another. */
struct target make_target(struct target target, uint32_t layer_count);

/* Gives the command buffer that takes the contents, which is `cmd` or a secondary one. */
VkCommandBuffer begin_pass(VkCommandBuffer cmd, const struct pass *pass);
void end_pass(VkCommandBuffer cmd, const struct pass *pass, VkCommandBuffer contents);
