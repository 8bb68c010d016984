/* Keeps each subresource's current layout, and compares it with what commands say. */
#include "icd/resource/image_layouts.h"

/* Several layouts mean the same for one aspect. Each row gives the general name for a depth and for a stencil plane. */
#define LAYOUT(NAME, DEPTH, STENCIL)                                                      \
    {                                                                                     \
        VK_IMAGE_LAYOUT_##NAME, #NAME, VK_IMAGE_LAYOUT_##DEPTH, VK_IMAGE_LAYOUT_##STENCIL \
    }
#define PLAIN_LAYOUT(NAME) LAYOUT(NAME, NAME, NAME)
static const struct layout_row {
    VkImageLayout layout;
    const char *name;
    VkImageLayout for_depth, for_stencil;
} layout_rows[] = {
    PLAIN_LAYOUT(UNDEFINED),
    PLAIN_LAYOUT(GENERAL),
    PLAIN_LAYOUT(TRANSFER_SRC_OPTIMAL),
    PLAIN_LAYOUT(TRANSFER_DST_OPTIMAL),
    PLAIN_LAYOUT(PREINITIALIZED),
    PLAIN_LAYOUT(PRESENT_SRC_KHR),
    PLAIN_LAYOUT(ZERO_INITIALIZED_EXT),
    PLAIN_LAYOUT(RENDERING_LOCAL_READ),
    PLAIN_LAYOUT(ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT),
    PLAIN_LAYOUT(ATTACHMENT_OPTIMAL),
    PLAIN_LAYOUT(READ_ONLY_OPTIMAL),
    LAYOUT(COLOR_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(SHADER_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_STENCIL_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_STENCIL_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, READ_ONLY_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, ATTACHMENT_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(DEPTH_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(DEPTH_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
    LAYOUT(STENCIL_ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL, ATTACHMENT_OPTIMAL),
    LAYOUT(STENCIL_READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL, READ_ONLY_OPTIMAL),
};

static struct layout_row find_layout(VkImageLayout layout)
{
    for (size_t i = 0; i < ARRAY_SIZE(layout_rows); i++)
        if (layout_rows[i].layout == layout)
            return layout_rows[i];
    return (struct layout_row){layout, "unknown", layout, layout};
}

const char *layout_name(VkImageLayout layout)
{
    return find_layout(layout).name;
}

static bool layouts_match(VkImageLayout a, VkImageLayout b, VkImageAspectFlagBits aspect)
{
    if (a == b)
        return true;
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
        return find_layout(a).for_stencil == find_layout(b).for_stencil;
    return find_layout(a).for_depth == find_layout(b).for_depth;
}

bool image_has_slice_layouts(const struct device *device, const struct image *image)
{
    return image->type == VK_IMAGE_TYPE_3D && image->flags & VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT &&
           device->features.maintenance9;
}

struct state_run range_states(const struct image_range *range)
{
    struct image *image = range->image;
    size_t plane = image_plane(image, range->aspects) - image->planes, count = image->followed_layer_count;
    struct subresource_state *states = &image->states[(plane * image->level_count + range->level) * count];
    if (count <= 1)
        return (struct state_run){states, states + MIN(count, range->layer_count)};
    debug_assert(range_fits(range->first_layer, range->layer_count, count));
    return (struct state_run){states + range->first_layer, states + range->first_layer + range->layer_count};
}

bool check_layout(struct call *call, const char *rule, const struct image_range *range, VkImageLayout expected)
{
    struct state_run run = range_states(range);
    uint32_t layer = range->image->followed_layer_count > 1 ? range->first_layer : 0;
    for (; range->image->layouts_known && run.first < run.end; run.first++, layer++) {
        VkImageLayout current = run.first->layout;
        if (!REQUIRE(call, layouts_match(current, expected, range->aspects), rule,
                     "level %u, layer %u of the %s image is in layout %s, not %s", range->level, layer,
                     range->image->format->name, layout_name(current), layout_name(expected)))
            return false;
    }
    return true;
}

void set_layout(const struct image_range *range, VkImageLayout layout)
{
    for (struct state_run run = range_states(range); run.first < run.end; run.first++)
        run.first->layout = layout;
}
