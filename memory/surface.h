/* Pixels as the engine sees them: one plane and level of an image, or a region of a buffer. */
#pragma once

#include "include/row.h"
#include "memory/tile.h"

/* A stack of slices, in rows of tiles. Slices are the depth of a 3D image, or else its layers, one for each sample. */
struct surface {
    uint8_t *base;
    uint64_t slice_pitch_B;    /* from a tile to the one behind it */
    uint64_t tile_row_pitch_B; /* from a tile to the one below it */
    uint16_t element_B;
    struct tile tile;
};

/* A corner in a surface. */
struct window {
    struct surface surface;
    uint32_t x_el, y_el, z;
};

struct extent {
    uint64_t width_el; /* a copy between buffers is a single row of bytes */
    uint32_t height_el, depth;
};

static inline struct surface surface_linear(uint8_t *base, uint32_t element_B, uint64_t row_pitch_B,
                                            uint64_t slice_pitch_B)
{
    return (struct surface){base, slice_pitch_B, row_pitch_B, (uint16_t)element_B};
}

/* How many elements of a row lie side by side in memory from column x on, if the row is long enough. */
static inline uint64_t surface_run_el(const struct surface *surface, uint64_t x_el)
{
    uint64_t run_el = tile_run_el(surface->tile);
    return run_el - (x_el & (run_el - 1));
}

/* Whether its runs are shorter than a cache line or out of order, so that working run by run is slow. */
static inline bool surface_is_scattered(const struct surface *surface)
{
    uint64_t run_el = tile_run_el(surface->tile);
    return surface->tile.xor_mask || MIN(run_el, CACHE_LINE_B) * surface->element_B < CACHE_LINE_B;
}

/* Where an element is: the offset of its row of tiles, and its index in that. */
struct element_place {
    uint64_t tile_row_B, index;
};

static ALWAYS_INLINE struct element_place surface_place(const struct surface *surface, uint64_t x_el, uint64_t y_el,
                                                        uint64_t z)
{
    struct tile tile = surface->tile;
    uint64_t index = x_el;
    if (tile_has_whole_rows(tile)) { /* the same as below, and much quicker */
        unsigned run_log2 = __builtin_ctz(tile.y_mask), height_log2 = floor_log2(tile.y_mask) + 1 - run_log2;
        uint64_t in_run_el = x_el & (tile_run_el(tile) - 1);
        index = (x_el - in_run_el) << height_log2 | (y_el << run_log2 & tile.y_mask) | in_run_el;
        y_el >>= height_log2;
    } else if (!tile_is_linear(tile)) {
        index = deposit_bits(&y_el, tile.y_mask) | deposit_bits(&z, tile.z_mask);
        index |= deposit_bits(&x_el, tile_x_mask(tile)) ^ tile_flips(tile, index);
    }
    return (struct element_place){z * surface->slice_pitch_B + y_el * surface->tile_row_pitch_B, index};
}

static inline uint64_t surface_offset_B(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    struct element_place place = surface_place(surface, x_el, y_el, z);
    return place.tile_row_B + place.index * surface->element_B;
}

static inline uint8_t *surface_address(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    return surface->base + surface_offset_B(surface, x_el, y_el, z);
}

/* The row of elements that starts at a place, to be walked run by run. */
static ALWAYS_INLINE struct row surface_row(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    struct tile tile = surface->tile;
    struct element_place place = surface_place(surface, x_el, y_el, z);
    uintptr_t at = (uintptr_t)surface->base + place.tile_row_B + place.index * surface->element_B;
    if (tile_is_linear(tile))
        return (struct row){at, UINTPTR_MAX, 0, 0, 0, 0, 0};
    debug_assert(place.index <= INT32_MAX);
    uint32_t run_el = tile_run_el(tile), element_B = surface->element_B;
    uint32_t x_mask = tile_x_mask(tile) & -run_el, flips = tile_flips(tile, place.index);
    return (struct row){at,
                        at + surface_run_el(surface, x_el) * element_B,
                        run_el * element_B,
                        element_B,
                        x_mask,
                        (place.index ^ flips) & x_mask,
                        flips};
}
