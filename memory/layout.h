/* Where the elements of one plane of an image lie: pure arithmetic. Levels follow one another, each with all its
 * slices. */
#pragma once

#include "memory/surface.h"

#define MAX_LEVELS 16

/* Planes that agree in all of this have the same layout, whatever their formats, so they may alias. */
struct layout_request {
    uint32_t width_px, height_px, depth; /* of level 0; all three shrink from level to level */
    uint32_t slices_per_depth;           /* layers times samples */
    uint32_t level_count;
    uint8_t element_B, block_width_px, block_height_px;
    bool tiled;         /* in Ferry's own way; the fields below are then 0, but for the padding, which is ignored */
    uint32_t padding_B; /* unused bytes, at least, before each linear level and after each of its rows; usually 0 */
    uint64_t modifier;  /* one of memory/tiling.h, where 0 is linear */
    uint64_t row_pitch_B, slice_pitch_B; /* for a single level; 0 chooses the least */
    uint8_t block_depth_px;              /* 0 counts as 1; a slice is then one of blocks */
};

struct level_layout {
    uint64_t offset_B;
    uint64_t slice_pitch_B;
    uint64_t row_pitch_B; /* a row of tiles divided by its height, as Vulkan and DRM count it */
    uint32_t width_el, height_el, slice_count;
    struct tile tile;
};

struct layout {
    uint64_t size_B; /* to ask for: never less for a larger extent, and UINT64_MAX when it overflows */
    uint64_t used_B; /* to the end of the last level, where the next plane may start */
    uint32_t alignment_B;
    uint8_t element_B;
    struct level_layout levels[MAX_LEVELS];
};

/* Changes whenever the tiled layout does. */
extern const uint8_t layout_uuid[16];

/* False for an unknown modifier, one that does not take the element size, or a pitch that it does not allow. */
bool layout_init(struct layout *layout, const struct layout_request *request);

/* One level of a plane that starts at `base`. */
static inline struct surface layout_surface(const struct layout *layout, uint8_t *base, uint32_t level)
{
    const struct level_layout *placed = &layout->levels[level];
    return (struct surface){base + placed->offset_B, placed->slice_pitch_B,
                            placed->row_pitch_B << tile_height_log2(placed->tile), layout->element_B, placed->tile};
}
