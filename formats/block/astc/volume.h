/* Paints one slice of a three-dimensional ASTC block. Only the infill of weights differs from a flat one's. */
#pragma once

#include "formats/block/astc/paint.h"

#define VOLUME_MAX_SIDE_PX 6
#define VOLUME_ROW_PX (2 * ASTC_STRIP_PX) /* whole strips that cover the widest block */

/* Where a texel lies on one axis of the weight grid. */
struct grid_place {
    uint8_t offset, step; /* to the weight before it, and from there to the next */
    uint8_t fraction;     /* in sixteenths */
};

static ALWAYS_INLINE struct grid_place grid_place(uint32_t side_px, uint32_t grid_side, uint32_t at_px, uint32_t step)
{
    uint32_t position = astc_grid_position(side_px, grid_side, at_px);
    /* A texel on the grid's far edge has no next weight. */
    return (struct grid_place){position / 16 * step, position % 16 ? step : 0, position % 16};
}

static ALWAYS_INLINE void put_larger_first(struct grid_place *a, struct grid_place *b)
{
    struct grid_place first = *a, second = *b;
    *a = first.fraction < second.fraction ? second : first;
    *b = first.fraction < second.fraction ? first : second;
}

/* Blends the four corners of a simplex: the way across a cell that takes the axes by falling fractions. */
static ALWAYS_INLINE uint16_t infill_simplex(const uint8_t *weights, struct grid_place a, struct grid_place b,
                                             struct grid_place c)
{
    weights += a.offset + b.offset + c.offset;
    put_larger_first(&a, &b);
    put_larger_first(&b, &c);
    put_larger_first(&a, &b);
    return (weights[0] * (16 - a.fraction) + weights[a.step] * (a.fraction - b.fraction) +
            weights[a.step + b.step] * (b.fraction - c.fraction) + weights[a.step + b.step + c.step] * c.fraction +
            8) >>
           4;
}

/* The target's rows have room for VOLUME_ROW_PX texels. */
static ALWAYS_INLINE void paint_slice(const struct astc_tables *tables, const struct format *format,
                                      const struct unpacked_block *block, uint32_t z_px,
                                      const struct paint_target *target, enum output output)
{
    const struct astc_header *header = &block->header;
    const struct astc_mode mode = header->mode;
    const struct astc_partitioning partitioning =
        find_partitioning(tables, header, format->block_width_px * format->block_height_px * format->block_depth_px);
    const struct endpoints endpoints =
        decode_endpoints(tables, header->endpoint_modes, block->colors, header->partition_count, output == OUTPUT_HDR);
    uint32_t x_step = 1 << mode.is_dual_plane, y_step = x_step * mode.grid_width;
    struct grid_place slice = grid_place(format->block_depth_px, mode.grid_depth, z_px, y_step * mode.grid_height);

    for (uint32_t x_px = 0; x_px < format->block_width_px; x_px += ASTC_STRIP_PX) {
        u8x16 scores = top_scores(partitioning.origin, partitioning.x_step, x_px) +
                       four_times(partitioning.z_step) * (uint8_t)z_px;
        struct grid_place columns[ASTC_STRIP_PX];
        for (uint32_t i = 0; i < ASTC_STRIP_PX; i++)
            columns[i] =
                grid_place(format->block_width_px, mode.grid_width, MIN(x_px + i, format->block_width_px - 1u), x_step);

        for (uint32_t y = 0; y < format->block_height_px; y++, scores += four_times(partitioning.y_step)) {
            struct grid_place row = grid_place(format->block_height_px, mode.grid_height, y, y_step);
            u16x8 weights = {0};
            UNROLLED_FOR(i, ASTC_STRIP_PX) {
                weights[i] = infill_simplex(block->weights, columns[i], row, slice);
                weights[ASTC_STRIP_PX + i] =
                    infill_simplex(block->weights + mode.is_dual_plane, columns[i], row, slice);
            }
            store_quad(
                target->texels + y * target->row_pitch_B + x_px * texel_B(output),
                blend_quad(&endpoints, true, scores, weights, weight_slots[header->second_plane_channel], output),
                output);
        }
    }
}
