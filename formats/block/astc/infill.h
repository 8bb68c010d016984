/* Spreads an ASTC block's weight grid over its texels, four texels of a row and both planes at a time. */
#pragma once

#include "formats/block/astc/unpack.h"

/* What the rows of a strip, four texels wide, have in common. Lanes are plane 0 of each texel, then plane 1. */
struct infill_strip {
    const uint8_t *weights; /* the grid, from the strip's first column */
    size_t row_pitch;
    u8x16 taps;     /* the grid's columns to the left and right of each texel */
    u16x8 fraction; /* of the way between them, in sixteenths */
    u16x8 factors;  /* the same as a pair of factors */
};

/* The bytes (whole - part, part). */
static ALWAYS_INLINE u16x8 split_factors(u16x8 whole, u16x8 part)
{
    return whole + part * 255;
}

/* `positions` are those of the strip's four columns. A block with one plane gets it in both halves. */
static ALWAYS_INLINE struct infill_strip infill_strip(const struct unpacked_block *block, const uint8_t *positions)
{
    static const u16x8 tap_offsets[2] = {{0x100, 0x100, 0x100, 0x100, 0x100, 0x100, 0x100, 0x100},
                                         {0x200, 0x200, 0x200, 0x200, 0x301, 0x301, 0x301, 0x301}};
    uint32_t four, is_dual_plane = block->mode.is_dual_plane;
    memcpy(&four, positions, sizeof four);
    uint32_t first_column = four >> 4 & 15;
    four -= first_column * 0x10101010;

    u8x16 bytes = (u8x16)(u32x4){four};
    u16x8 twice = (u16x8)__builtin_shufflevector(bytes, bytes, 0, 0, 1, 1, 2, 2, 3, 3, 0, 0, 1, 1, 2, 2, 3, 3);
    return (struct infill_strip){
        .weights = block->weights + (first_column << is_dual_plane),
        .row_pitch = (size_t)block->mode.grid_width << is_dual_plane,
        .taps = (u8x16)(((twice & 0xF0F0) >> (4 - is_dual_plane)) + tap_offsets[is_dual_plane]),
        .fraction = twice & 15,
        .factors = split_factors((u16x8){0} + 16, twice & 15),
    };
}

/* The weights, 0..64, of the row at `position`. Taps past the grid's edge have no weight. */
static ALWAYS_INLINE u16x8 infill_row(const struct infill_strip *strip, uint8_t position)
{
    const uint8_t *above = strip->weights + (position >> 4) * strip->row_pitch;
    u16x8 down = (u16x8){0} + (uint16_t)(position & 15);
    u16x8 below_factors = split_factors(down, shift_rounding(strip->fraction * down, 4));
    return shift_rounding(weigh_pairs(lookup(load_bytes(above), strip->taps), strip->factors - below_factors) +
                              weigh_pairs(lookup(load_bytes(above + strip->row_pitch), strip->taps), below_factors),
                          4);
}
