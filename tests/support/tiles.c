/* Makes up tiles, and finds elements in them without the engine's arithmetic. */
#include "tests/support/tiles.h"

#include "memory/tiling.h"
#include "tests/support/random.h"

static struct tile any_order_of_bits(void)
{
    struct tile tile = {0};
    bool has_depth = random_below(4) == 0, has_flips = random_below(3) == 0;
    uint32_t first = random_below(8), end = first + random_between(1, 5);
    for (uint32_t place = 1u << first; place < 1u << end; place *= 2) {
        uint32_t axis = random_below(2 + has_depth);
        tile.y_mask |= axis == 1 ? place : 0;
        tile.z_mask |= axis == 2 ? place : 0;
        if (axis == 1 && has_flips && random_below(2))
            tile.xor_mask |= place / 2 & ~(tile.y_mask | tile.z_mask);
    }
    return tile;
}

struct tile random_tile(uint32_t element_B)
{
    const struct tiling *tiling = &tilings[random_below(tiling_count)];
    switch (random_below(4)) {
    case 0:
        return (struct tile){0};
    case 1:
        return tile_of_rows(floor_log2(512 / element_B) - random_below(2), 3);
    case 2:
        return tiling_takes_element(tiling, element_B) ? tiling_tile(tiling, element_B) : any_order_of_bits();
    default:
        return any_order_of_bits();
    }
}

struct surface surface_around(struct tile tile, uint32_t element_B, struct extent extent, size_t *size_B)
{
    uint64_t tile_row_B = divide_up(extent.width_el, 1u << tile_width_log2(tile)) * element_B << tile_size_log2(tile);
    uint64_t slice_B = tile_row_B * divide_up(extent.height_el, 1u << tile_height_log2(tile));
    *size_B = slice_B * divide_up(extent.depth, 1u << tile_depth_log2(tile));
    return (struct surface){NULL, slice_B, tile_row_B, element_B, tile};
}

size_t plain_offset_B(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    struct tile tile = surface->tile;
    uint64_t index = 0, place = 1;
    for (; place <= (tile.y_mask | tile.z_mask); place *= 2) {
        uint64_t *coordinate = tile.y_mask & place ? &y_el : tile.z_mask & place ? &z : &x_el;
        uint64_t bit = *coordinate % 2 ^ (tile.xor_mask & place ? y_el % 2 : 0);
        index += bit * place;
        *coordinate /= 2;
    }
    return z * surface->slice_pitch_B + y_el * surface->tile_row_pitch_B + (x_el * place + index) * surface->element_B;
}
