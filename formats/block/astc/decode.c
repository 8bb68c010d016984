/* Decodes rows of ASTC blocks: unpacks a batch, then blends each block's endpoints by its weights. */

#include "formats/block/astc/endpoints.h"
#include "formats/block/astc/infill.h"
#include "formats/block/astc/partition.h"
#include "formats/block/decoders.h"

/* Unpacking ahead overlaps the blocks' long chains of steps, and lets stores settle before they are read askew. */
#define BATCH 16
#define STRIP_PX 4

#define HALF_LARGEST 0x7BFF

/* What texels are written as. An HDR format uses OUTPUT_LDR for the blocks that have no HDR partition. */
enum output { OUTPUT_SRGB, OUTPUT_LDR, OUTPUT_HDR };

/* Where a block's texels go. */
struct target {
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

/* The last strip of a block overlaps the one before it, unless the width is a multiple of four. */
static ALWAYS_INLINE uint32_t strip_start_px(const struct target *target, uint32_t x_px)
{
    return MIN(x_px, target->width_px - STRIP_PX);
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

/* 65535 stands for 1.0, which is the next half float. */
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
    return select_words(half > HALF_LARGEST, (u16x8){0} + HALF_LARGEST, (u16x8)half);
}

/* Both ends of each channel, side by side, for the first or the second two of the texels at `indices`. */
static ALWAYS_INLINE u8x16 end_pairs(const struct palette *palette, bool is_partitioned, u8x16 indices, int half)
{
    u8x16 a = (u8x16)palette->ends[0], b = (u8x16)palette->ends[1];
    if (!is_partitioned)
        return __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 0, 16, 1, 17, 2, 18, 3, 19);
    a = lookup(a, indices);
    b = lookup(b, indices);
    return half ? __builtin_shufflevector(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31)
                : __builtin_shufflevector(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/*
 * The specification blends 16-bit ends: (C0 × (64 - i) + C1 × i + 32) / 64. Here their high and low bytes are blended
 * apart, which is exact and fits 16 bits. The low byte repeats the high one in LDR; in sRGB it is 0x80.
 */
static ALWAYS_INLINE u16x8 blend(const struct endpoints *endpoints, bool is_partitioned, u8x16 indices, int half,
                                 u16x8 factors, enum output output)
{
    u16x8 high = weigh_pairs(end_pairs(&endpoints->high, is_partitioned, indices, half), factors);
    if (output == OUTPUT_SRGB)
        return shift_rounding(high, 6);
    if (output == OUTPUT_LDR)
        return unorm_to_half(4 * high + shift_rounding(high, 6));

    u16x8 low = weigh_pairs(end_pairs(&endpoints->low, is_partitioned, indices, half), factors);
    u16x8 color = 4 * high + shift_rounding(low, 6);
    i16x8 is_logarithmic = (i16x8)end_pairs(&endpoints->is_logarithmic, is_partitioned, indices, half);
    return select_words(is_logarithmic, logarithm_to_half(color), unorm_to_half(color));
}

static ALWAYS_INLINE void paint(const struct astc_tables *tables, const struct unpacked_block *block,
                                const struct target *target, bool is_partitioned, enum output output)
{
    /* The lane of the infill that each channel of two texels takes, by the channel of the second plane. */
    static const u8x16 weight_lanes[4] = {
        {8, 9, 0, 1, 0, 1, 0, 1, 10, 11, 2, 3, 2, 3, 2, 3},
        {0, 1, 8, 9, 0, 1, 0, 1, 2, 3, 10, 11, 2, 3, 2, 3},
        {0, 1, 0, 1, 8, 9, 0, 1, 2, 3, 2, 3, 10, 11, 2, 3},
        {0, 1, 0, 1, 0, 1, 8, 9, 2, 3, 2, 3, 2, 3, 10, 11},
    };
    const u8x16 lanes = weight_lanes[block->second_plane_channel];
    const uint8_t *columns = tables->grid_positions[target->width_px][block->mode.grid_width];
    const uint8_t *rows = tables->grid_positions[target->height_px][block->mode.grid_height];

    struct partitioning partitioning = {0};
    if (is_partitioned)
        partitioning =
            find_partitioning(block->partition_seed, block->partition_count, target->width_px * target->height_px < 31);
    const struct endpoints endpoints =
        decode_endpoints(tables, block, is_partitioned ? block->partition_count : 1, output == OUTPUT_HDR);

    for (uint32_t x = 0; x < target->width_px; x += STRIP_PX) {
        uint32_t x_px = strip_start_px(target, x);
        const struct infill_strip strip = infill_strip(block, columns + x_px);
        u8x16 scores = top_scores(&partitioning, x_px);
        uint8_t *texels = target->texels + x_px * texel_B(output);

        for (uint32_t y = 0; y < target->height_px; y++) {
            u8x16 factors = (u8x16)split_factors((u16x8){0} + 64, infill_row(&strip, rows[y]));
            u8x16 indices = palette_indices(scores);
            struct quad quad = {{
                blend(&endpoints, is_partitioned, indices, 0, (u16x8)lookup(factors, lanes), output),
                blend(&endpoints, is_partitioned, indices, 1, (u16x8)lookup(factors, lanes + 4), output),
            }};
            store_quad(texels + y * target->row_pitch_B, quad, output);
            scores += partitioning.y_step;
        }
    }
}

/* Takes the low half of a block. The extent itself is only a hint, but it must be well formed. */
static ALWAYS_INLINE bool is_legal_void_extent(uint64_t head)
{
    bool has_no_extent = head >> 12 == UINT64_MAX >> 12;
    bool is_ordered =
        astc_field(head, 12, 13) < astc_field(head, 25, 13) && astc_field(head, 38, 13) < astc_field(head, 51, 13);
    return (head & 0xDFF) == 0xDFC && (has_no_extent || is_ordered);
}

/* Paints a void extent with its colour, and any other block with the error colour. */
static ALWAYS_INLINE void paint_constant(const uint8_t *block, const struct target *target, enum output output)
{
    u64x2 bits = (u64x2)load_bytes(block);
    bool is_hdr = astc_field(bits[0], 9, 1);
    bool is_legal = is_legal_void_extent(bits[0]) && (!is_hdr || output == OUTPUT_HDR);

    u16x8 color =
        is_legal ? (u16x8)(u64x2){bits[1], bits[1]} : (u16x8){0xFFFF, 0, 0xFFFF, 0xFFFF, 0xFFFF, 0, 0xFFFF, 0xFFFF};
    if (!is_legal || !is_hdr)
        color = output == OUTPUT_SRGB ? color >> 8 : unorm_to_half(color);

    for (uint32_t x = 0; x < target->width_px; x += STRIP_PX)
        for (uint32_t y = 0; y < target->height_px; y++)
            store_quad(target->texels + strip_start_px(target, x) * texel_B(output) + y * target->row_pitch_B,
                       (struct quad){{color, color}}, output);
}

static ALWAYS_INLINE void paint_block(const struct astc_tables *tables, const uint8_t *block,
                                      const struct unpacked_block *unpacked, const struct target *target,
                                      enum output output)
{
    enum output ldr_output = output == OUTPUT_HDR ? OUTPUT_LDR : output;
    if (unpacked->partition_count == 0)
        paint_constant(block, target, output);
    else if (output == OUTPUT_HDR && has_hdr_partition(unpacked))
        paint(tables, unpacked, target, true, OUTPUT_HDR);
    else if (unpacked->partition_count == 1)
        paint(tables, unpacked, target, false, ldr_output);
    else
        paint(tables, unpacked, target, true, ldr_output);
}

static ALWAYS_INLINE void paint_batch(const struct astc_tables *tables, const uint8_t *blocks,
                                      const struct unpacked_block *batch, uint32_t count, struct target *target,
                                      enum output output)
{
    for (uint32_t i = 0; i < count; i++) {
        paint_block(tables, blocks + i * ASTC_BLOCK_B, &batch[i], target, output);
        target->texels += target->width_px * texel_B(output);
    }
}

void ISA_SYMBOL(decode_astc)(const struct format *format, const uint8_t *blocks, uint32_t count, uint8_t *texels,
                             size_t row_pitch_B)
{
    const struct astc_tables *tables = astc_tables_get();
    struct target target = {texels, row_pitch_B, format->block_width_px, format->block_height_px};

    /* Vectors reach past the values that a block has. What they find there has no effect, but is to be defined. */
    struct unpacked_block batch[BATCH];
    memset(batch, 0, MIN(count, BATCH) * sizeof batch[0]);

    while (count > 0) {
        uint32_t size = MIN(count, BATCH);
        for (uint32_t i = 0; i < size; i++)
            unpack_block(tables, format, blocks + i * ASTC_BLOCK_B, &batch[i]);

        if (format->numeric == NUMERIC_SRGB)
            paint_batch(tables, blocks, batch, size, &target, OUTPUT_SRGB);
        else if (format->numeric == NUMERIC_UNORM)
            paint_batch(tables, blocks, batch, size, &target, OUTPUT_LDR);
        else
            paint_batch(tables, blocks, batch, size, &target, OUTPUT_HDR);
        blocks += size * ASTC_BLOCK_B;
        count -= size;
    }
}
