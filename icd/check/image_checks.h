/*
 * The rules that commands share on an image, its subresources and a box in them. Each is written once here, and each
 * command brings a table of its names for them. The functions return whether their results can be relied on.
 */
#pragma once

#include "icd/resource/access.h"
#include "icd/resource/image_layouts.h"

enum dimension { DIMENSION_X, DIMENSION_Y, DIMENSION_Z, DIMENSION_COUNT };

/* Rules that are marked strict are skipped when they have no name. The others always hold. */
struct image_rules {
    const char *role; /* for messages */
    VkImageUsageFlags usage;
    VkImageLayout optimal_layout; /* allowed besides the general one */

    const char *handle, *bound;
    const char *single_sampled; /* NULL when the image may have several samples */
    /* Strict: usage for most aspects, for stencil, and for stencil with a usage of its own. */
    const char *has_usage, *has_stencil_usage, *has_separate_stencil_usage;
    const char *layout_allowed, *layout_current; /* strict */

    const char *level, *layers, *aspects;
    const char *single_plane; /* NULL when `aspects` covers it */
    const char *layers_of_3d; /* strict */

    bool in_whole_blocks; /* a box may reach to the end of the last block, unless strict */
    const char *inside;   /* on the box as a whole; it may stand beside the rules for an axis, or for them */
    const char *inside_x, *inside_y;
    const char *inside_z[3];                           /* by VkImageType */
    const char *flat_y, *flat_z[2];                    /* strict: 1D, or 1D and 2D, images use exactly [0, 1) */
    const char *offset_aligned[3], *extent_aligned[3]; /* strict: by axis */
    bool end_aligned[3];     /* `extent_aligned` is on where the box ends, since a rotation has put the offset there */
    const char *granularity; /* of the queue; NULL when the command needs a queue that has none */
};

#define SOURCE_IMAGE                                                  \
    .role = "source image", .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT, \
    .optimal_layout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define DESTINATION_IMAGE                                                  \
    .role = "destination image", .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT, \
    .optimal_layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL
#define ANY_ASPECT_USAGE(rule) .has_usage = (rule), .has_stencil_usage = (rule), .has_separate_stencil_usage = (rule)
#define ANY_TYPE(rule)   \
    {                    \
        rule, rule, rule \
    }

/* The rules that all copies of images have under the same numbers. The arguments name the command's parameters. */
#define COPIED_IMAGE_RULES(image, subresource)                                            \
    .handle = image "-parameter", .bound = image "-07966", .level = subresource "-07967", \
    .layers = subresource "-07968", .in_whole_blocks = true
/* Those that copies to and from memory, and host copies, have besides. */
#define MEMORY_COPY_RULES(image, subresource, offset)                                                              \
    COPIED_IMAGE_RULES(image, subresource), .aspects = subresource "-09105", .single_plane = image "-07981",       \
                                            .layers_of_3d = image "-07983", .inside_z = ANY_TYPE(offset "-09104"), \
                                            .flat_y = image "-07979", .flat_z = {image "-07980", image "-07980"},  \
                                            .offset_aligned = {image "-07274", image "-07275", image "-07276"},    \
                                            .extent_aligned = {image "-00207", image "-00208", image "-00209"}
#define UNROTATED_RULES(subresource) .inside_x = subresource "-07971", .inside_y = subresource "-07972"

/* Texels from `start` up to `end`. Sums of Vulkan's 32-bit offsets and extents cannot overflow here. */
struct texel_box {
    int64_t start[DIMENSION_COUNT], end[DIMENSION_COUNT];
};

static inline struct texel_box box_at(VkOffset3D offset, VkExtent3D extent)
{
    return (struct texel_box){
        {offset.x, offset.y, offset.z},
        {(int64_t)offset.x + extent.width, (int64_t)offset.y + extent.height, (int64_t)offset.z + extent.depth}};
}

/* An image as one command uses it. check_image() fills in the first part, and check_subresource() the rest. */
struct image_operand {
    const struct image_rules *rules;
    VkImageLayout layout;
    struct image_range range;        /* check_box() narrows its layers to the slices of a 3D image */
    const struct image_plane *plane; /* of the lowest aspect */
    VkExtent3D extent_px;            /* of that plane's level */
};

bool check_image(struct call *call, const struct image_rules *rules, VkImage handle, VkImageLayout layout,
                 struct image_operand *out);

/* The format's texels can be read and written as they are. */
void check_no_conversion(struct call *call, const char *rule, const struct format *format);

struct aspect_mask_rules {
    const char *unmixed, *no_metadata, *no_memory_plane;
};

/* Strict: the aspects could be those of some image's texels. */
void check_aspect_mask(struct call *call, const struct aspect_mask_rules *rules, VkImageAspectFlags aspects);

/* The aspects are present and bound, and have the usage. */
bool check_aspects(struct call *call, struct image_operand *operand, VkImageAspectFlags aspects);
bool check_subresource(struct call *call, struct image_operand *operand, const VkImageSubresourceLayers *subresource);

/* The box is inside the level. It may be mirrored. */
bool check_box(struct call *call, struct image_operand *operand, const struct texel_box *box);

/* For commands that go layer by layer. `rules` are for two plain counts, and for one that is "all that remain". */
bool check_layers_match(struct call *call, const char *const rules[2], const VkImageSubresourceLayers *src,
                        const VkImageSubresourceLayers *dst, uint32_t src_count, uint32_t dst_count);

/* Strict: layers that are both read and written are in the general layout. */
void check_shared_layout(struct call *call, const char *rule, const struct image_operand *src,
                         const struct image_operand *dst);

/* Strict: no side of the extent is 0. Returns whether there is anything to do. */
static inline bool check_extent(struct call *call, const char *const rules[DIMENSION_COUNT], VkExtent3D extent)
{
    REQUIRE_STRICT(call, extent.width, rules[DIMENSION_X], "the width is 0");
    REQUIRE_STRICT(call, extent.height, rules[DIMENSION_Y], "the height is 0");
    REQUIRE_STRICT(call, extent.depth, rules[DIMENSION_Z], "the depth is 0");
    return extent.width && extent.height && extent.depth;
}

struct range_rules {
    const char *first_level, *levels, *first_layer, *layers;
};

/* Gives the range with true counts. `layer_count` is what its layers are held against. */
bool check_range(struct call *call, const struct range_rules *rules, const struct image *image, uint32_t layer_count,
                 const VkImageSubresourceRange *range, VkImageSubresourceRange *out);

/* The rotation that a pNext chain asks for, if any. */
bool check_rotation(struct call *call, const void *chain, enum rotation *out);

/* The window at a box's start, in the first layer of a checked operand. */
static inline struct window operand_window(const struct image_operand *operand, const struct image_plane *plane,
                                           const struct texel_box *box)
{
    VkOffset2D offset_el = {(int32_t)box->start[DIMENSION_X], (int32_t)box->start[DIMENSION_Y]};
    if (plane->format->block_width_px > 1)
        offset_el =
            (VkOffset2D){offset_el.x / plane->format->block_width_px, offset_el.y / plane->format->block_height_px};
    return range_window(&operand->range, plane, offset_el);
}

/* One aspect of a checked operand, which must be in the operand's layout when the command runs. */
static inline struct target operand_target(const struct image_operand *operand, VkImageAspectFlagBits aspect)
{
    struct target target = image_target(operand->range, aspect);
    target.layout = operand->layout;
    target.layout_rule = operand->rules->layout_current;
    return target;
}
