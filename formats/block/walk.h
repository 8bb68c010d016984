/* The walk along a row of 4×4 blocks, a block to a lane, and the steps that several decoders end with. */
#pragma once

#include "formats/block/decoders.h"
#include "include/vector/vector.h"

/* The block of each lane. At the end of a row, the lanes that are left over repeat its last block. */
struct blocks {
    const uint8_t *of[LANES];
};

/* A block's texels in row order. They fill as many parts as a texel has bytes. */
struct texels {
    u8v parts[8];
};

/* `variant` is a constant that tells apart the formats which share a decoder. */
typedef void lane_decoder(struct blocks blocks, int variant, struct texels *texels);

static ALWAYS_INLINE u8v load_blocks(struct blocks blocks, size_t block_B)
{
    if (block_B == LANE_B)
        return LOAD_LANES(lane, blocks.of[lane]);
    /* out: b0 b0 | b1 b1 */
    u64v both_halves = SPLAT(u64v, load_64(blocks.of[0]));
#if LANES == 2
    both_halves = __builtin_shufflevector(both_halves, SPLAT(u64v, load_64(blocks.of[1])), 0, 1, 6, 7);
#elif LANES == 4
    UNROLLED
    for (int lane = 1; lane < LANES; lane++)
        both_halves = (u64v)_mm512_mask_set1_epi64((__m512i)both_halves, 3 << 2 * lane, load_64(blocks.of[lane]));
#endif
    return (u8v)both_halves;
}

static ALWAYS_INLINE void store_block(const struct texels *texels, size_t texel_B, size_t lane, uint8_t *to,
                                      size_t row_pitch_B)
{
    size_t row_B = 4 * texel_B, piece_B = MIN(row_B, LANE_B);
    UNROLLED
    for (size_t at_B = 0; at_B < 4 * row_B; at_B += piece_B) {
        u8v part = texels->parts[at_B / LANE_B];
        memcpy(to + at_B / row_B * row_pitch_B + lane * row_B + at_B % row_B,
               (const uint8_t *)&part + lane * LANE_B + at_B % LANE_B, piece_B);
    }
}

static ALWAYS_INLINE void store_blocks(const struct texels *texels, size_t texel_B, uint8_t *to, size_t row_pitch_B)
{
    if (texel_B > 4) {
        UNROLLED_FOR(lane, LANES)
            store_block(texels, texel_B, lane, to, row_pitch_B);
        return;
    }
    /* A row of all the blocks is a whole part, or the same half of each of its lanes. */
    size_t rows_B = 4 * texel_B * LANES;
    UNROLLED_FOR(y, 4) {
        u8v part = texel_B == 2 ? in_order(texels->parts[y / 2], 2) : texels->parts[y];
        memcpy(to + y * row_pitch_B, (const uint8_t *)&part + y * rows_B % sizeof(part), rows_B);
    }
}

static ALWAYS_INLINE void walk_blocks(lane_decoder *decode, int variant, size_t block_B, size_t texel_B,
                                      const uint8_t *blocks, uint32_t count, uint8_t *to, size_t row_pitch_B)
{
    for (int64_t left = count; left > 0; left -= LANES) {
        struct texels texels;
        decode((struct blocks){BY_LANE(lane, blocks + MIN((int64_t)lane, left - 1) * block_B)}, variant, &texels);
        if (left < LANES) {
            UNROLLED
            for (int64_t i = 0; i < LANES - 1; i++)
                if (i < left)
                    store_block(&texels, texel_B, i, to, row_pitch_B);
            return;
        }
        store_blocks(&texels, texel_B, to, row_pitch_B);
        blocks += LANES * block_B;
        to += 4 * texel_B * LANES;
    }
}

/* Defines a block_decoder from a lane_decoder. The second form passes whether the format is signed as the variant. */
#define DEFINE_DECODER(name, decode, variant, block_B, texel_B)                                              \
    void ISA_SYMBOL(name)(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px, \
                          uint8_t *texels, size_t row_pitch_B)                                               \
    {                                                                                                        \
        walk_blocks(decode, variant, block_B, texel_B, blocks, count, texels, row_pitch_B);                  \
    }
#define DEFINE_DECODER_BY_SIGN(name, decode, block_B, texel_B)                                               \
    void ISA_SYMBOL(name)(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px, \
                          uint8_t *texels, size_t row_pitch_B)                                               \
    {                                                                                                        \
        if (format->numeric == NUMERIC_SNORM || format->numeric == NUMERIC_SFLOAT)                           \
            walk_blocks(decode, true, block_B, texel_B, blocks, count, texels, row_pitch_B);                 \
        else                                                                                                 \
            walk_blocks(decode, false, block_B, texel_B, blocks, count, texels, row_pitch_B);                \
    }

/*
 * RGBA8 texels from a byte for each texel of each channel.
 * in:  r0 r1 … | g0 g1 … | b0 b1 … | a0 a1 …
 * out: r0 g0 b0 a0 r1 g1 b1 a1 …
 */
static ALWAYS_INLINE void set_rgba(struct texels *texels, u8v red, u8v green, u8v blue, u8v alpha)
{
    u16v top_red_green = (u16v)zip_low(red, green), top_blue_alpha = (u16v)zip_low(blue, alpha);
    u16v bottom_red_green = (u16v)zip_high(red, green), bottom_blue_alpha = (u16v)zip_high(blue, alpha);
    texels->parts[0] = (u8v)zip_low_16(top_red_green, top_blue_alpha);
    texels->parts[1] = (u8v)zip_high_16(top_red_green, top_blue_alpha);
    texels->parts[2] = (u8v)zip_low_16(bottom_red_green, bottom_blue_alpha);
    texels->parts[3] = (u8v)zip_high_16(bottom_red_green, bottom_blue_alpha);
}

/* Sixteen words: the top and the bottom two rows of one channel. */
struct channel_16 {
    u16v halves[2];
};

/* For each byte of `codes`, that word of the palette. */
static ALWAYS_INLINE struct channel_16 pick_words(u16v palette, u8v codes)
{
    u8v low = codes + codes, high = low + 1;
    return (struct channel_16){
        {(u16v)lookup((u8v)palette, zip_low(low, high)), (u16v)lookup((u8v)palette, zip_high(low, high))}};
}

static ALWAYS_INLINE void set_red(struct texels *texels, struct channel_16 red)
{
    texels->parts[0] = (u8v)red.halves[0];
    texels->parts[1] = (u8v)red.halves[1];
}

static ALWAYS_INLINE void set_red_green(struct texels *texels, struct channel_16 red, struct channel_16 green)
{
    UNROLLED
    for (int half = 0; half < 2; half++) {
        texels->parts[2 * half] = (u8v)zip_low_16(red.halves[half], green.halves[half]);
        texels->parts[2 * half + 1] = (u8v)zip_high_16(red.halves[half], green.halves[half]);
    }
}
