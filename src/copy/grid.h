/* Cuts the destination of a copy or a fill into cells, which are its jobs. */
#pragma once

#include "src/footprint.h"

#define CELL_LOG2 16

/* A cut falls on each multiple of 2^step_log2 in the surface, and so between tiles, unless one cell holds it all. */
struct grid_axis {
    uint64_t size, skew, count;
    unsigned step_log2;
};

/* Cells are numbered by rows, and then through the slices. */
struct grid {
    struct grid_axis x, y;
    uint64_t count;
    bool by_columns; /* and not by rows */
};

/* Counted from the corner of the box. */
struct cell {
    uint64_t x_el;
    uint32_t y_el, z;
    uint32_t width_el, height_el;
};

static inline struct grid_axis grid_axis(uint64_t start, uint64_t size, unsigned step_log2)
{
    uint64_t step = UINT64_C(1) << step_log2, skew = size > step ? start % step : 0;
    return (struct grid_axis){size, skew, (skew + size + step - 1) >> step_log2, step_log2};
}

static inline struct grid grid_of(const struct window *dst, struct extent extent, unsigned width_log2,
                                  unsigned height_log2)
{
    struct grid_axis x = grid_axis(dst->x_el, extent.width_el, width_log2);
    struct grid_axis y = grid_axis(dst->y_el, extent.height_el, height_log2);
    return (struct grid){x, y, x.count * y.count * extent.depth};
}

/* Cells of some 64 KiB, as wide as can be, but at least as high as a tile. */
static inline struct grid grid_of_rows(const struct window *dst, struct extent extent)
{
    const struct surface *surface = &dst->surface;
    int height_log2 = CELL_LOG2 - (int)floor_log2(extent.width_el * surface->element_B);
    return grid_of(dst, extent, CELL_LOG2 - floor_log2(surface->element_B),
                   MAX(height_log2, (int)tile_height_log2(surface->tile)));
}

static inline struct range grid_axis_range(const struct grid_axis *axis, uint64_t index)
{
    uint64_t first = index ? (index << axis->step_log2) - axis->skew : 0;
    uint64_t end = ((index + 1) << axis->step_log2) - axis->skew;
    return (struct range){first, MIN(end, axis->size)};
}

static inline struct cell grid_cell(const struct grid *grid, uint64_t index)
{
    uint64_t column = 0, row = 0, slice = 0;
    if (index > 0) { /* spares a small operation the divisions */
        slice = index / (grid->x.count * grid->y.count);
        index %= grid->x.count * grid->y.count;
        column = grid->by_columns ? index / grid->y.count : index % grid->x.count;
        row = grid->by_columns ? index % grid->y.count : index / grid->x.count;
    }
    struct range x = grid_axis_range(&grid->x, column), y = grid_axis_range(&grid->y, row);
    return (struct cell){x.first, y.first, slice, x.end - x.first, y.end - y.first};
}

/* The window at a cell's corner. A row of a buffer can be longer than x_el counts, so the base moves instead. */
static inline struct window window_at(struct window window, struct cell cell)
{
    if (tile_is_linear(window.surface.tile))
        window.surface.base += cell.x_el * window.surface.element_B;
    else
        window.x_el += cell.x_el;
    window.y_el += cell.y_el;
    window.z += cell.z;
    return window;
}

static inline uint8_t *window_address(const struct window *window)
{
    return surface_address(&window->surface, window->x_el, window->y_el, window->z);
}

/* Whether a box fills whole tiles of one slice each. Any linear box does. */
static inline bool fills_tiles(const struct window *window, struct extent extent)
{
    struct tile tile = window->surface.tile;
    return !tile.z_mask && (window->x_el | extent.width_el) % (1u << tile_width_log2(tile)) == 0 &&
           (window->y_el | extent.height_el) % (1u << tile_height_log2(tile)) == 0;
}

/* The bytes of a box that fills its tiles, as a linear box whose rows are the rows of tiles. */
static inline struct box box_untiled(const struct window *window, struct extent extent)
{
    const struct surface *tiled = &window->surface;
    unsigned height_log2 = tile_height_log2(tiled->tile);
    return (struct box){
        {surface_linear(window_address(window), tiled->element_B, tiled->tile_row_pitch_B, tiled->slice_pitch_B)},
        {extent.width_el << height_log2, extent.height_el >> height_log2, extent.depth},
    };
}

/* Whether each row of a linear box starts where the one above ends. */
static inline bool rows_abut(const struct box *box)
{
    return box->window.surface.tile_row_pitch_B == box->extent.width_el * box->window.surface.element_B;
}

static inline struct extent extent_as_one_row(struct extent extent)
{
    return (struct extent){extent.width_el * extent.height_el, 1, extent.depth};
}

/* Starting an operation and starting a row each take about as long as copying some bytes. */
static inline uint64_t rows_cost_B(struct extent extent, uint32_t element_B)
{
    return 512 + (extent.width_el * element_B + CACHE_LINE_B) * extent.height_el * extent.depth;
}
