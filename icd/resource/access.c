/* The geometry of accesses. */
#include "icd/resource/access.h"

static const struct level_layout *level_of(const struct image_range *range)
{
    return &image_plane(range->image, range->aspects)->layout.levels[range->level];
}

struct box range_box(const struct image_range *range, const VkRect2D *area_el)
{
    const struct level_layout *level = level_of(range);
    VkRect2D area = area_el ? *area_el : (VkRect2D){.extent = {level->width_el, level->height_el}};
    return (struct box){range_window(range, image_plane(range->image, range->aspects), area.offset),
                        {area.extent.width, area.extent.height, range_slice_count(range)}};
}

static bool is_whole_slices(const struct target *target, const struct box *box)
{
    const struct level_layout *level = target->range.image ? level_of(&target->range) : NULL;
    return level && box->extent.width_el == level->width_el && box->extent.height_el == level->height_el;
}

bool target_is_covered(const struct target *target, const struct box *box)
{
    const struct image *image = target->range.image;
    bool shares_state = image->type == VK_IMAGE_TYPE_3D && image->followed_layer_count == 1;
    return is_whole_slices(target, box) &&
           (!shares_state || box->extent.depth == level_of(&target->range)->slice_count);
}

/* A program may put other things between the rows of a linear image, and deep tiles mix their slices. */
struct box coarse_box(const struct target *target, const struct box *box)
{
    const struct surface *surface = &box->window.surface;
    if (!is_whole_slices(target, box) || target->range.image->tiling != VK_IMAGE_TILING_OPTIMAL || surface->tile.z_mask)
        return *box;
    return byte_box(surface->base + box->window.z * surface->slice_pitch_B, box->extent.depth * surface->slice_pitch_B);
}
