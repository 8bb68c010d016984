/* Compares boxes by their addresses first, then by their coordinates if they lie in the same frame. */
#include "src/footprint.h"

#include "src/axis.h"

static struct range range_between(int32_t a, int32_t b)
{
    return (struct range){MIN(a, b), MAX(a, b)};
}

static struct range join(struct range a, struct range b)
{
    return (struct range){MIN(a.first, b.first), MAX(a.end, b.end)};
}

static struct box box_over(const struct surface *surface, struct range x, struct range y, struct range z)
{
    return (struct box){{*surface, x.first, y.first, z.first}, {x.end - x.first, y.end - y.first, z.end - z.first}};
}

static struct box blit_destination(const struct blit_side *side)
{
    const VkOffset3D *corners = side->corners_px;
    return box_over(&side->surface, range_between(corners[0].x, corners[1].x),
                    range_between(corners[0].y, corners[1].y), range_between(corners[0].z, corners[1].z));
}

static struct range sampled_range(const struct axis *axis, enum filter filter, uint32_t block_px)
{
    struct range range = range_between(axis->src_origin_px, axis->src_origin_px + axis->src_size_px);
    for (int last = 0; last < 2; last++) {
        struct taps taps;
        axis_weigh(axis, filter, last ? axis->dst_size_px - 1 : 0, &taps);
        for (int32_t i = 0; i < MAX_TAPS; i++) {
            uint64_t texel = axis_clamp(axis, taps.first_px + i);
            if (taps.weights[i] != 0)
                range = join(range, (struct range){texel, texel + 1});
        }
    }
    return (struct range){range.first / block_px, divide_up(range.end, block_px)};
}

static struct box blit_source(const struct blit *blit)
{
    struct axis axes[3];
    axes_init(axes, blit);
    bool transposed = blit_is_transposed(blit);
    return box_over(&blit->src.surface,
                    sampled_range(&axes[transposed], blit->filter, blit->src.format->block_width_px),
                    sampled_range(&axes[!transposed], blit->filter, blit->src.format->block_height_px),
                    sampled_range(&axes[2], blit->filter, blit->src.format->block_depth_px));
}

struct box operation_source(const struct operation *operation)
{
    if (operation->kind == OPERATION_COPY)
        return (struct box){operation->copy.src, operation->copy.extent};
    if (operation->kind == OPERATION_BLIT)
        return blit_source(&operation->blit);
    const struct resolve *resolve = &operation->resolve;
    return (struct box){resolve->src, {resolve->width_el, resolve->height_el, resolve->sample_count}};
}

struct box operation_destination(const struct operation *operation)
{
    switch (operation->kind) {
    case OPERATION_COPY:
        return (struct box){operation->copy.dst, extent_rotated(operation->copy.extent, operation->copy.rotation)};
    case OPERATION_FILL:
        return (struct box){operation->fill.dst, operation->fill.extent};
    case OPERATION_BLIT:
        return blit_destination(&operation->blit.dst);
    default:
        return (struct box){operation->resolve.dst, {operation->resolve.width_el, operation->resolve.height_el, 1}};
    }
}

/*
 * Each region of a buffer is a surface of its own, but those with one row pitch have a frame in common: all of memory,
 * cut into such rows. It has no base, x is in bytes and wraps round, and the addresses stand in for y and z.
 */
static void use_frame_of_rows(struct footprint *footprint, uint64_t row_B)
{
    uint64_t pitch_B = footprint->frame.tile_row_pitch_B, x_B = footprint->addresses.first % pitch_B;
    footprint->frame = surface_linear(NULL, 1, pitch_B, 0);
    footprint->x = (struct range){x_B, x_B + row_B};
    footprint->y = footprint->z = (struct range){0, 1};
}

/* An index grows with each coordinate, except in its places up to the highest flipped one. */
static struct range addresses_between(const struct surface *surface, struct element_place first,
                                      struct element_place last)
{
    uint64_t unordered = (UINT64_C(1) << floor_log2(2u * surface->tile.xor_mask + 1)) - 1;
    uintptr_t base = (uintptr_t)surface->base;
    return (struct range){base + first.tile_row_B + (first.index & ~unordered) * surface->element_B,
                          base + last.tile_row_B + ((last.index | unordered) + 1) * surface->element_B};
}

struct footprint footprint_of(struct box box)
{
    const struct window *window = &box.window;
    const struct surface *surface = &window->surface;
    struct range x = {window->x_el, window->x_el + box.extent.width_el};
    struct range y = {window->y_el, (uint64_t)window->y_el + box.extent.height_el};
    struct range z = {window->z, (uint64_t)window->z + box.extent.depth};
    struct footprint footprint = {addresses_between(surface, surface_place(surface, x.first, y.first, z.first),
                                                    surface_place(surface, x.end - 1, y.end - 1, z.end - 1)),
                                  *surface, x, y, z};

    if (tile_is_linear(surface->tile) && surface->tile_row_pitch_B > 0 && box.extent.depth == 1)
        use_frame_of_rows(&footprint, box.extent.width_el * surface->element_B);
    return footprint;
}

static bool same_frame(const struct surface *a, const struct surface *b)
{
    return a->element_B != 0 && a->element_B == b->element_B && a->base == b->base &&
           a->slice_pitch_B == b->slice_pitch_B && a->tile_row_pitch_B == b->tile_row_pitch_B &&
           tiles_are_equal(a->tile, b->tile);
}

struct footprint footprint_join(const struct footprint *a, const struct footprint *b)
{
    struct footprint both = {join(a->addresses, b->addresses), a->frame, join(a->x, b->x), join(a->y, b->y),
                             join(a->z, b->z)};
    if (!same_frame(&a->frame, &b->frame))
        both.frame.element_B = 0;
    return both;
}

static bool meet(struct range a, struct range b)
{
    return a.first < b.end && b.first < a.end;
}

bool footprints_may_meet(const struct footprint *a, const struct footprint *b)
{
    if (!meet(a->addresses, b->addresses))
        return false;
    if (!same_frame(&a->frame, &b->frame))
        return true;
    if (a->frame.base)
        return meet(a->x, b->x) && meet(a->y, b->y) && meet(a->z, b->z);
    uint64_t pitch_B = a->frame.tile_row_pitch_B;
    return meet(a->x, b->x) || a->x.end > b->x.first + pitch_B || b->x.end > a->x.first + pitch_B;
}
