/* Pixels as the engine sees them: one plane and level of an image, or a region of a buffer. */
#pragma once

#include "include/util.h"

/* The "tile width" of a linear surface, whose rows are never cut. */
#define UNTILED_WIDTH_LOG2 63

/*
 * A stack of slices, each a grid of tiles, each a few rows of elements. Slices are the depth of a 3D image, or else
 * its layers, each with one slice per sample. A linear surface has one endless tile, one row high, in each band.
 */
struct surface {
    uint8_t *base;
    uint64_t slice_pitch_B;
    uint64_t band_pitch_B; /* from one row of tiles to the next */
    uint8_t element_B;
    uint8_t tile_width_log2, tile_height_log2;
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
    return (struct surface){base, slice_pitch_B, row_pitch_B, (uint8_t)element_B, UNTILED_WIDTH_LOG2, 0};
}

/* How many elements of a row lie side by side in memory from column x on, if the row is long enough. */
static inline uint64_t surface_run_el(const struct surface *surface, uint64_t x_el)
{
    uint64_t tile_width_el = UINT64_C(1) << surface->tile_width_log2;
    return tile_width_el - (x_el & (tile_width_el - 1));
}

static inline uint8_t *surface_address(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    unsigned width_log2 = surface->tile_width_log2, height_log2 = surface->tile_height_log2;
    uint64_t x_tl = x_el >> width_log2, y_tl = y_el >> height_log2;
    uint64_t row_in_band = (x_tl << height_log2) + (y_el - (y_tl << height_log2));
    uint64_t index_el = (row_in_band << width_log2) + (x_el - (x_tl << width_log2));
    return surface->base + z * surface->slice_pitch_B + y_tl * surface->band_pitch_B + index_el * surface->element_B;
}
