/* The render pass that a command buffer is in. Render pass objects and dynamic rendering both fill this in. */
#pragma once

#include "icd/resource/image_view.h"

/* One aspect of an attachment. */
struct attachment {
    const struct image_view *view, *resolve_view; /* either may be NULL */
    VkResolveModeFlagBits resolve_mode;
    bool discards;         /* dynamic rendering only: its store is DONT_CARE */
    bool resolve_as_unorm; /* average sRGB values as they are stored */
};

enum { DEPTH_ATTACHMENT = MAX_COLOR_ATTACHMENTS, STENCIL_ATTACHMENT, ATTACHMENT_COUNT };

struct rendering {
    bool active;
    bool inherited; /* by a secondary command buffer, which knows nothing else of it */
    bool suspending;
    bool draw_is_noted; /* the attachments are marked as lacking one, and nothing has been cleared since */
    VkRect2D area;
    uint32_t layer_count, view_mask, colour_count;
    struct attachment attachments[ATTACHMENT_COUNT];

    /* Of a render pass object only. */
    const struct render_pass *pass;
    uint32_t subpass;
    struct array bound; /* struct bound_attachment, one for each attachment of the pass */
};

static inline void rendering_reset(struct rendering *rendering)
{
    array_free(&rendering->bound);
    *rendering = (struct rendering){0};
}
