/* Chooses each level's tile shape and adds up the levels. docs/internals/layout.md has the picture. */
#include "memory/layout.h"

struct tile_shape {
    uint8_t largest_element_B;
    uint8_t width_log2, height_log2;
};

/* Rows of 512 bytes (384 for elements of 3, 6, 12 and 24) copy at the speed of memory; narrower ones do not. */
static const struct tile_shape tile_shapes[] = {{1, 9, 3}, {2, 8, 3}, {4, 7, 3}, {8, 6, 3}, {16, 5, 3}, {32, 4, 3}};
static const struct tile_shape untiled = {0, UNTILED_WIDTH_LOG2, 0};

/* Padding to whole tiles may add one element to this many, which is 14.3%. */
#define ELEMENTS_PER_PADDING 7

const uint8_t layout_uuid[16] = "Ferry 512x8 v1";

static uint64_t padded_el(const struct level_layout *level, struct tile_shape shape)
{
    return multiply_saturating(align_up(level->width_el, 1u << shape.width_log2),
                               align_up(level->height_el, 1u << shape.height_log2));
}

static uint64_t most_padded_el(const struct level_layout *level)
{
    uint64_t used_el = (uint64_t)level->width_el * level->height_el;
    return add_saturating(used_el, used_el / ELEMENTS_PER_PADDING);
}

static struct tile_shape widest_shape(uint32_t element_B)
{
    const struct tile_shape *row = tile_shapes;
    while (row->largest_element_B < element_B)
        row++;
    return *row;
}

/* The element size's tile, or one half as wide, or plain rows: the first that wastes little. */
static struct tile_shape choose_shape(const struct level_layout *level, uint32_t element_B)
{
    struct tile_shape shape = widest_shape(element_B);
    for (int i = 0; i < 2; i++, shape.width_log2--)
        if (padded_el(level, shape) <= most_padded_el(level))
            return shape;
    return untiled;
}

/* A smaller level may choose a more wasteful shape. These two bounds hold for every choice, and grow with the extent.
 */
static uint64_t reserved_slice_B(const struct level_layout *level, uint32_t element_B)
{
    return multiply_saturating(MIN(padded_el(level, widest_shape(element_B)), most_padded_el(level)), element_B);
}

static uint64_t band_pitch_B(const struct level_layout *level, uint32_t element_B, uint32_t padding_B)
{
    if (level->tile_width_log2 != UNTILED_WIDTH_LOG2)
        return (align_up(level->width_el, 1u << level->tile_width_log2) << level->tile_height_log2) * element_B;
    /* Programs divide a row pitch by the texel size, so padding comes in whole elements. */
    return (level->width_el + divide_up(padding_B, element_B)) * element_B;
}

static uint32_t shrink(uint32_t size, uint32_t level)
{
    return MAX(size >> level, 1);
}

void layout_init(struct layout *layout, const struct layout_request *request)
{
    *layout = (struct layout){.alignment_B = CACHE_LINE_B, .element_B = request->element_B};
    uint32_t padding_B = request->tiled ? 0 : request->padding_B;

    for (uint32_t i = 0; i < request->level_count; i++) {
        struct level_layout *level = &layout->levels[i];
        level->width_el = divide_up(shrink(request->width_px, i), request->block_width_px);
        level->height_el = divide_up(shrink(request->height_px, i), request->block_height_px);
        uint64_t slice_count = (uint64_t)shrink(request->depth, i) * request->slices_per_depth;
        level->slice_count = slice_count;

        struct tile_shape shape = request->tiled ? choose_shape(level, request->element_B) : untiled;
        level->tile_width_log2 = shape.width_log2;
        level->tile_height_log2 = shape.height_log2;
        level->band_pitch_B = band_pitch_B(level, request->element_B, padding_B);
        level->slice_pitch_B =
            multiply_saturating(level->band_pitch_B, divide_up(level->height_el, 1u << shape.height_log2));

        level->row_pitch_B = level->band_pitch_B >> shape.height_log2;

        level->offset_B = align_up(add_saturating(layout->used_B, padding_B), CACHE_LINE_B);
        layout->used_B = add_saturating(level->offset_B, multiply_saturating(level->slice_pitch_B, slice_count));
        uint64_t slice_B = request->tiled ? reserved_slice_B(level, request->element_B) : level->slice_pitch_B;
        layout->size_B = add_saturating(align_up(add_saturating(layout->size_B, padding_B), CACHE_LINE_B),
                                        multiply_saturating(slice_B, slice_count));
    }
}

struct surface layout_surface(const struct layout *layout, uint8_t *base, uint32_t level)
{
    const struct level_layout *placed = &layout->levels[level];
    return (struct surface){
        .base = base + placed->offset_B,
        .slice_pitch_B = placed->slice_pitch_B,
        .band_pitch_B = placed->band_pitch_B,
        .element_B = layout->element_B,
        .tile_width_log2 = placed->tile_width_log2,
        .tile_height_log2 = placed->tile_height_log2,
    };
}
