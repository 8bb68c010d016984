/* Render pass objects and framebuffers, reduced to what clears, resolves and layouts need. */
#pragma once

#include "icd/pass/rendering.h"

struct pass_attachment {
    VkImageAspectFlags clear_aspects;
    VkImageLayout initial_layout, final_layout;
    VkImageLayout stencil_initial_layout, stencil_final_layout;
    bool resolve_as_unorm;
    bool used;
    uint32_t view_mask; /* of all subpasses that use it */
};

/* Attachments are given by their numbers, or as VK_ATTACHMENT_UNUSED, in the order of a rendering's. */
struct subpass {
    uint32_t view_mask, colour_count;
    uint32_t attachments[ATTACHMENT_COUNT], resolve_attachments[ATTACHMENT_COUNT];
    VkResolveModeFlagBits depth_resolve_mode, stencil_resolve_mode;
};

struct render_pass {
    struct object base;
    uint32_t attachment_count, subpass_count;
    uint32_t view_mask; /* of all subpasses */
    struct subpass *subpasses;
    struct pass_attachment attachments[];
};
DEFINE_HANDLE(render_pass, VkRenderPass)

struct framebuffer {
    struct object base;
    uint32_t layer_count, view_count; /* no views when it is imageless */
    VkImageView views[];
};
DEFINE_HANDLE(framebuffer, VkFramebuffer)
