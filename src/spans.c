/*
 * The 2ⁿ elements from a multiple of 2ⁿ in a row of tiles always form a box, here called a piece. The walk takes or
 * skips the largest piece that lies all inside or all outside, and clips the runs on the box's left and right edges.
 */
#include "src/spans.h"

enum { X, Y, Z, AXIS_COUNT };
enum cover { COVER_NONE, COVER_PART, COVER_ALL };

static enum cover cover_of(const struct range box[AXIS_COUNT], const uint64_t inside[AXIS_COUNT],
                           const uint64_t size[AXIS_COUNT])
{
    enum cover cover = COVER_ALL;
    for (int axis = X; axis < AXIS_COUNT; axis++) {
        uint64_t first = inside[axis] & -size[axis], end = first + size[axis];
        if (end <= box[axis].first || box[axis].end <= first)
            return COVER_NONE;
        if (first < box[axis].first || box[axis].end < end)
            cover = COVER_PART;
    }
    return cover;
}

/* The index of the first run in the tile that holds column x. */
static uint64_t tile_start(struct tile tile, uint64_t x_el)
{
    return deposit_bits(&x_el, tile_x_mask(tile)) & -(UINT64_C(1) << tile_size_log2(tile)) & -tile_run_el(tile);
}

struct span_walk span_walk_start(const struct window *window, const struct extent *extent)
{
    struct tile tile = window->surface.tile;
    return (struct span_walk){window, extent, window->y_el & -(1u << tile_height_log2(tile)),
                              window->z & -(1u << tile_depth_log2(tile)), tile_start(tile, window->x_el)};
}

static void go_to_next_tile_row(struct span_walk *walk, const struct range box[AXIS_COUNT])
{
    struct tile tile = walk->window->surface.tile;
    struct span_walk start = span_walk_start(walk->window, walk->extent);
    walk->index = start.index;
    walk->y_el += 1u << tile_height_log2(tile);
    if (walk->y_el >= box[Y].end) {
        walk->y_el = start.y_el;
        walk->z += 1u << tile_depth_log2(tile);
    }
}

/* Steps over one piece, and returns the indices in it that belong to the box. */
static struct range take_piece(struct span_walk *walk, const struct range box[AXIS_COUNT])
{
    struct tile tile = walk->window->surface.tile;
    uint64_t index = walk->index, count = tile_run_el(tile), size[AXIS_COUNT] = {count, 1, 1};
    const uint64_t at[AXIS_COUNT] = {extract_bits(index ^ tile_flips(tile, index), tile_x_mask(tile)),
                                     walk->y_el + extract_bits(index, tile.y_mask),
                                     walk->z + extract_bits(index, tile.z_mask)};
    enum cover cover = cover_of(box, at, size);
    for (; cover != COVER_PART && !(index & count) && count < UINT32_MAX; count *= 2) {
        size[tile.y_mask & count ? Y : tile.z_mask & count ? Z : X] *= 2;
        if (cover_of(box, at, size) != cover)
            break;
    }
    walk->index += count;
    if (cover == COVER_PART)
        return (struct range){index + MAX(box[X].first, at[X]) - at[X], index + MIN(box[X].end - at[X], count)};
    return (struct range){index, cover == COVER_ALL ? index + count : index};
}

bool span_walk_next(struct span_walk *walk, struct range *addresses)
{
    const struct window *window = walk->window;
    const struct surface *surface = &window->surface;
    const struct range box[AXIS_COUNT] = {{window->x_el, window->x_el + walk->extent->width_el},
                                          {window->y_el, (uint64_t)window->y_el + walk->extent->height_el},
                                          {window->z, (uint64_t)window->z + walk->extent->depth}};
    uint64_t end_index = tile_start(surface->tile, box[X].end - 1) + (UINT64_C(1) << tile_size_log2(surface->tile));
    while (walk->z < box[Z].end) {
        uintptr_t tile_row = (uintptr_t)surface_address(surface, 0, walk->y_el, walk->z);
        struct range indices = take_piece(walk, box);
        if (walk->index >= end_index)
            go_to_next_tile_row(walk, box);
        *addresses =
            (struct range){tile_row + indices.first * surface->element_B, tile_row + indices.end * surface->element_B};
        if (indices.first < indices.end)
            return true;
    }
    return false;
}
