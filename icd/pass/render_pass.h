/* Render pass objects and framebuffers, reduced to what loads, resolves, stores and barriers need. */
#pragma once

#include "icd/pass/rendering.h"

/* The stencil aspect of an attachment, or its other one. */
struct pass_aspect {
    VkAttachmentLoadOp load;
    VkAttachmentStoreOp store;
    VkImageLayout initial_layout, first_layout, last_layout, final_layout;
};

struct pass_attachment {
    struct pass_aspect main, stencil;
    bool resolve_as_unorm;
    bool used;
    bool is_drawn_to;                     /* by the first subpass that uses it */
    uint32_t first_subpass, last_subpass; /* that use it */
    uint32_t view_mask;                   /* of all subpasses that use it */
};

static inline const struct pass_aspect *pass_aspect(const struct pass_attachment *attachment, VkImageAspectFlags aspect)
{
    return aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? &attachment->stencil : &attachment->main;
}

struct pass_dependency {
    uint32_t src_subpass, dst_subpass;
    struct dependency dependency;
};

/* Attachments are given by their numbers, or as VK_ATTACHMENT_UNUSED, in the order of a rendering's. */
struct subpass {
    uint32_t view_mask, colour_count;
    uint32_t attachments[ATTACHMENT_COUNT], resolve_attachments[ATTACHMENT_COUNT];
    VkResolveModeFlagBits depth_resolve_mode, stencil_resolve_mode;
    uint32_t use_count;
    uint32_t *uses; /* all the attachments that it uses, input attachments too */
};

struct render_pass {
    struct object base;
    uint32_t attachment_count, subpass_count, dependency_count;
    uint32_t view_mask; /* of all subpasses */
    struct pass_dependency *dependencies;
    struct subpass *subpasses;
    struct pass_attachment *attachments;
};
DEFINE_HANDLE(render_pass, VkRenderPass)

struct framebuffer {
    struct object base;
    uint32_t layer_count, view_count; /* no views when it is imageless */
    VkImageView views[];
};
DEFINE_HANDLE(framebuffer, VkFramebuffer)
