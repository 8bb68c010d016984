/* What a command touches, and what a barrier orders: the one record that all checks and stresses read when it runs. */
#pragma once

#include "icd/resource/image.h"
#include "src/spans.h"

/* Vulkan's pipeline stages, as far as a driver without shaders has to tell them apart. */
enum stage {
    STAGE_TOP,
    STAGE_COPY_INDIRECT,
    STAGE_COPY,
    STAGE_BLIT,
    STAGE_RESOLVE,
    STAGE_CLEAR,
    STAGE_COMPUTE,
    STAGE_GEOMETRY,
    STAGE_FRAGMENT,
    STAGE_COLOR,
    STAGE_BOTTOM,
    STAGE_HOST,
    STAGE_COUNT,
    STAGE_NONE = STAGE_COUNT, /* for an access that only a draw could be in conflict with */
};

/* Whose bytes an operation reads or writes. All zeros is the program's own. The references are among the command's
 * uses. */
struct target {
    struct weak_ref *resource; /* NULL for addresses that several buffers hold */
    struct weak_ref *memory;
    struct image_range range; /* one aspect; no image for a buffer */
    VkImageLayout layout;
    const char *layout_rule; /* NULL when any layout will do */
};

enum effect {
    EFFECT_READ,
    EFFECT_WRITE,   /* what is written comes from the read just before it, if that is of the same operation */
    EFFECT_RESERVE, /* counts as written for the rules on overlaps, and for nothing else */
    EFFECT_DISCARD, /* a DONT_CARE load or store */
    EFFECT_DRAW,    /* a skipped draw would have written it */
};

struct resource_access {
    struct target target;
    struct box box;
    enum effect effect;
    enum stage stage;
    uint32_t region;
    bool has_source;
};

/* The synchronization2 form, to which old barriers, events and subpass dependencies are upgraded. */
struct dependency {
    VkPipelineStageFlags2 src_stages;
    VkAccessFlags2 src_access;
    VkPipelineStageFlags2 dst_stages;
    VkAccessFlags2 dst_access;
};

struct barrier {
    struct dependency dependency;
    struct target target; /* no memory when it is for all; the layout is the old one */
    struct box box;
    uint32_t src_family, dst_family; /* equal unless ownership is transferred */
    VkImageLayout new_layout;        /* VK_IMAGE_LAYOUT_UNDEFINED when it leaves the layout alone */
    bool transitions, discards;
    bool is_of_attachment; /* the dependency is that of its transition alone */
};

/* The target of one aspect of some layers, in a bound image. */
static inline struct target image_target(struct image_range range, VkImageAspectFlagBits aspect)
{
    range.aspects = aspect;
    return (struct target){range.image->resource.ref, image_plane(range.image, aspect)->binding.memory, range};
}

static inline struct box byte_box(const uint8_t *bytes, uint64_t size_B)
{
    return (struct box){{surface_linear((uint8_t *)bytes, 1, 0, 0)}, {size_B, 1, 1}};
}

/* An area, in elements, of all samples of a range with one aspect. NULL is the whole level. */
struct box range_box(const struct image_range *range, const VkRect2D *area_el);

/* Whether the box is all of the subresources of an image's target. */
bool target_is_covered(const struct target *target, const struct box *box);

/* The same bytes and the padding between them as one row, if the box is whole slices of an image; else the box. */
struct box coarse_box(const struct target *target, const struct box *box);
