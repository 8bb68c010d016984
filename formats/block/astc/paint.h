/* Makes the texels of an unpacked ASTC block: weight infill, choice of partition and blending, four at a time. */
#pragma once

#include "formats/block/astc/endpoints.h"

#define HALF_LARGEST 0x7BFF

struct unpacked_block {
    /* Both arrays have room for a whole vector at any value, also in the row below the grid. */
    _Alignas(16) uint8_t weights[ASTC_MAX_WEIGHTS + 48]; /* two planes alternate */
    uint8_t colors[ASTC_MAX_COLOR_VALUES + 14];
    struct astc_header header;
};

/* What texels are written as. An HDR format uses OUTPUT_LDR for the blocks that have no HDR partition. */
enum output { OUTPUT_SRGB, OUTPUT_LDR, OUTPUT_HDR };

/* Where a block's texels go. */
struct paint_target {
    uint8_t *texels;
    size_t row_pitch_B;
    uint32_t width_px, height_px;
};

/* The channels of four texels. */
struct quad {
    u16x8 halves[2];
};

static ALWAYS_INLINE size_t texel_B(enum output output)
{
    return output == OUTPUT_SRGB ? 4 : 8;
}

static ALWAYS_INLINE void store_quad(uint8_t *texels, struct quad quad, enum output output)
{
    if (output == OUTPUT_SRGB) {
        u8x16 bytes = narrow((i16x8)quad.halves[0], (i16x8)quad.halves[1]);
        memcpy(texels, &bytes, sizeof bytes);
    } else {
        memcpy(texels, &quad.halves[0], sizeof(u16x8));
        memcpy(texels + sizeof(u16x8), &quad.halves[1], sizeof(u16x8));
    }
}

/* The sum of two neighbouring bytes, each times its factor. Factors stay below 128 and sums below 32768. */
static ALWAYS_INLINE u16x8 weigh(u8x16 values, u16x8 factors)
{
    return (u16x8)weigh_pairs(values, (i8x16)factors);
}

/* value / 2^shift, rounded half up, for values below 32768. */
static ALWAYS_INLINE u16x8 shift_rounding(u16x8 value, int shift)
{
    return (u16x8)multiply_round((i16x8)value, SPLAT(i16v, 1 << (15 - shift)));
}

/*
 * value / 65536 as half floats, rounded towards zero, unless the value is 1, 2 or 3. A whole number's float holds just
 * those bits from bit 13 up, and taking them from there costs less than the conversion of F16C.
 */
static ALWAYS_INLINE u16x8 fraction_to_half(u16x8 value)
{
    u32v even = (u32v)to_floats((i32v)((u32v)value & 0xFFFF)), odd = (u32v)to_floats((i32v)((u32v)value >> 16));
    /* out: e0 o1 e2 o3 e4 o5 e6 o7 */
    return __builtin_shufflevector((u16x8)(even >> 13), (u16x8)(odd << 3), 0, 9, 2, 11, 4, 13, 6, 15);
}

/* 65535 stands for 1.0, which is the next half float. No blend of LDR endpoints gives 1, 2 or 3. */
static ALWAYS_INLINE u16x8 unorm_to_half(u16x8 color)
{
    return fraction_to_half(color) - (u16x8)(color == 0xFFFF);
}

static ALWAYS_INLINE u16x8 logarithm_to_half(u16x8 color)
{
    /* The mantissa's slope is 3, then 4 from 512, then 5 from 1536. */
    i16x8 m = (i16x8)(color & 0x7FF);
    i16x8 mantissa = 3 * m + ((m - 512) & (m > 512)) + ((m - 1536) & (m > 1536));
    i16x8 half = (i16x8)(color >> 11 << 10) + (mantissa >> 3);
    return SELECT(half > HALF_LARGEST, (u16x8){0} + HALF_LARGEST, (u16x8)half);
}

/*
 * Both ends of each channel, side by side, for the first or the second two of the texels at `indices`.
 * out: r0 r1 g0 g1 b0 b1 a0 a1 of one texel, then of the next
 */
static ALWAYS_INLINE u8x16 end_pairs(const struct palette *palette, bool is_partitioned, u8x16 indices, int half)
{
    u8x16 a = (u8x16)palette->ends[0], b = (u8x16)palette->ends[1];
    if (!is_partitioned)
        return __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 0, 16, 1, 17, 2, 18, 3, 19);
    return half ? zip_high(lookup(a, indices), lookup(b, indices)) : zip_low(lookup(a, indices), lookup(b, indices));
}

/*
 * The specification blends 16-bit ends: (C0 × (64 - i) + C1 × i + 32) / 64. Here their high and low bytes are blended
 * apart, which is exact and fits 16 bits. The low byte repeats the high one in LDR; in sRGB it is 0x80.
 */
static ALWAYS_INLINE u16x8 blend(const struct endpoints *endpoints, bool is_partitioned, u8x16 indices, int half,
                                 u16x8 factors, enum output output)
{
    u16x8 high = weigh(end_pairs(&endpoints->high, is_partitioned, indices, half), factors);
    if (output == OUTPUT_SRGB)
        return shift_rounding(high, 6);
    if (output == OUTPUT_LDR)
        return unorm_to_half(4 * high + shift_rounding(high, 6));

    u16x8 low = weigh(end_pairs(&endpoints->low, is_partitioned, indices, half), factors);
    u16x8 color = 4 * high + shift_rounding(low, 6);
    i16x8 is_logarithmic = (i16x8)end_pairs(&endpoints->is_logarithmic, is_partitioned, indices, half);
    return SELECT(is_logarithmic, logarithm_to_half(color), unorm_to_half(color));
}

static ALWAYS_INLINE u8x16 four_times(uint32_t bytes)
{
    return (u8x16)(u32x4){bytes, bytes, bytes, bytes};
}

/* The bytes (whole - part, part). */
static ALWAYS_INLINE u16x8 split_factors(u16x8 whole, u16x8 part)
{
    return whole + part * 255;
}

/* The weights, 0..64, where a row crosses a strip. Taps past the grid's edge have a factor of zero. */
static ALWAYS_INLINE u16x8 infill(const uint8_t *weights, size_t pitch, const struct astc_strip *strip,
                                  const struct astc_row *row)
{
    const uint8_t *above = weights + strip->first_weight + row->grid_row * pitch;
    u16x8 down = (u16x8)four_times(row->fraction_twice);
    u16x8 below_factors = split_factors(down, shift_rounding(strip->fraction * down, 4));
    return shift_rounding(weigh(lookup(load(above), strip->taps), strip->factors - below_factors) +
                              weigh(lookup(load(above + pitch), strip->taps), below_factors),
                          4);
}

/* The scores of the top row's four texels from `x_px` on, by four partitions. */
static ALWAYS_INLINE u8x16 top_scores(uint32_t origin, uint32_t x_step, uint32_t x_px)
{
    u16x8 x = (u16x8){0, 0, 1, 1, 2, 2, 3, 3} + (uint16_t)x_px, steps = (u16x8)four_times(x_step);
    return four_times(origin) + (u8x16)((steps * x & 0xFF) | (steps & 0xFF00) * x);
}

/* Where each channel of the four texels is in a palette. Scores a b c d meet as b a d c, and then as c d a b. */
static ALWAYS_INLINE u8x16 palette_indices(u8x16 scores)
{
    scores = larger_bytes(scores, (u8x16)((u16x8)scores << 8 | (u16x8)scores >> 8));
    scores = larger_bytes(scores, (u8x16)__builtin_shufflevector((u16x8)scores, (u16x8)scores, 1, 0, 3, 2, 5, 4, 7, 6));
    return (u8x16)((u16x8)(scores & 3) << 2) | four_times(0x03020100);
}

/* With one partition, all scores are zero. A small block takes double steps, which still fit their bytes. */
static ALWAYS_INLINE struct astc_partitioning find_partitioning(const struct astc_tables *tables,
                                                                const struct astc_header *header, uint32_t texel_count)
{
    if (header->partition_count == 1)
        return (struct astc_partitioning){0};
    struct astc_partitioning found = tables->partitionings[header->partition_count - 2][header->partition_seed];
    bool is_small = texel_count < 31;
    return (struct astc_partitioning){found.origin, found.x_step << is_small, found.y_step << is_small,
                                      found.z_step << is_small};
}

/* The word of the infill that each channel of two texels takes, by the channel of the second plane. */
static const u8x16 weight_slots[4] = {
    {8, 9, 0, 1, 0, 1, 0, 1, 10, 11, 2, 3, 2, 3, 2, 3},
    {0, 1, 8, 9, 0, 1, 0, 1, 2, 3, 10, 11, 2, 3, 2, 3},
    {0, 1, 0, 1, 8, 9, 0, 1, 2, 3, 2, 3, 10, 11, 2, 3},
    {0, 1, 0, 1, 0, 1, 8, 9, 2, 3, 2, 3, 2, 3, 10, 11},
};

/* `weights` has those of the four texels in the first plane, and then in the second or the first again. */
static ALWAYS_INLINE struct quad blend_quad(const struct endpoints *endpoints, bool is_partitioned, u8x16 scores,
                                            u16x8 weights, u8x16 slots, enum output output)
{
    u8x16 factors = (u8x16)split_factors((u16x8){0} + 64, weights), indices = palette_indices(scores);
    return (struct quad){{
        blend(endpoints, is_partitioned, indices, 0, (u16x8)lookup(factors, slots), output),
        blend(endpoints, is_partitioned, indices, 1, (u16x8)lookup(factors, slots + 4), output),
    }};
}

/* Without `is_partitioned`, the block must have one partition. */
static ALWAYS_INLINE void paint(const struct astc_tables *tables, const struct unpacked_block *block,
                                const struct paint_target *target, bool is_partitioned, enum output output)
{
    const struct astc_header *header = &block->header;
    const struct astc_mode mode = header->mode;
    const struct astc_strip *strips =
        tables->axes[target->width_px - ASTC_MIN_SIDE_PX][mode.grid_width].strips[mode.is_dual_plane];
    const struct astc_row *rows = tables->axes[target->height_px - ASTC_MIN_SIDE_PX][mode.grid_height].rows;
    const struct astc_partitioning partitioning =
        find_partitioning(tables, header, target->width_px * target->height_px);
    const struct endpoints endpoints =
        decode_endpoints(tables, header->endpoint_modes, block->colors, is_partitioned ? header->partition_count : 1,
                         output == OUTPUT_HDR);
    const u8x16 slots = weight_slots[header->second_plane_channel];

    for (uint32_t i = 0; i * ASTC_STRIP_PX < target->width_px; i++) {
        const struct astc_strip strip = strips[i];
        uint32_t x_px = astc_strip_start_px(i, target->width_px);
        u8x16 scores = top_scores(partitioning.origin, partitioning.x_step, x_px);
        uint8_t *texels = target->texels + x_px * texel_B(output);

        for (uint32_t y = 0; y < target->height_px; y++) {
            u16x8 weights = infill(block->weights, (size_t)mode.grid_width << mode.is_dual_plane, &strip, &rows[y]);
            struct quad quad = blend_quad(&endpoints, is_partitioned, scores, weights, slots, output);
            store_quad(texels + y * target->row_pitch_B, quad, output);
            scores += four_times(partitioning.y_step);
        }
    }
}

/* Paints a void extent with its colour, and any other block with the error colour. */
static ALWAYS_INLINE void paint_constant(const uint8_t *block, bool has_depth, const struct paint_target *target,
                                         enum output output)
{
    const u16x8 magenta = {0xFFFF, 0, 0xFFFF, 0xFFFF, 0xFFFF, 0, 0xFFFF, 0xFFFF};
    u64x2 bits = (u64x2)load(block);
    bool is_hdr = astc_field(bits[0], 9, 1);
    bool is_legal = is_legal_void_extent(bits[0], has_depth) && (!is_hdr || output == OUTPUT_HDR);

    u16x8 color = is_legal ? (u16x8)(u64x2){bits[1], bits[1]} : magenta;
    if (output == OUTPUT_SRGB)
        color >>= 8;
    else if (!is_legal || !is_hdr)
        color = SELECT(color < 4, color << 8, unorm_to_half(color)); /* subnormal below 4 */

    for (uint32_t i = 0; i * ASTC_STRIP_PX < target->width_px; i++) {
        uint8_t *texels = target->texels + astc_strip_start_px(i, target->width_px) * texel_B(output);
        for (uint32_t y = 0; y < target->height_px; y++)
            store_quad(texels + y * target->row_pitch_B, (struct quad){{color, color}}, output);
    }
}
