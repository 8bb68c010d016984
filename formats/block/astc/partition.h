/* Finds the partition of each texel of an ASTC block, four texels at a time. */
#pragma once

#include "formats/block/astc/vector.h"

/*
 * Each partition has a score that is linear in x and y, modulo 64, and the highest wins. A byte holds the score above
 * the partition's place in the palette, which is higher for earlier partitions and so also settles ties for them.
 * The lanes are four texels of a row by four partitions.
 */
struct partitioning {
    u8x16 origin, x_step, y_step;
};

static ALWAYS_INLINE uint32_t hash_seed(uint32_t p)
{
    p ^= p >> 15;
    p -= p << 17;
    p += p << 7;
    p += p << 4;
    p ^= p >> 5;
    p += p << 16;
    p ^= p >> 7;
    p ^= p >> 3;
    p ^= p << 6;
    return p ^ p >> 17;
}

static ALWAYS_INLINE u8x16 for_four_texels(uint32_t bytes)
{
    return (u8x16)(u32x4){bytes, bytes, bytes, bytes};
}

static ALWAYS_INLINE u8x16 score_steps(uint32_t nibbles, uint32_t shift, bool is_small_block)
{
    const u8x16 squares = {0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144, 169, 196, 225};
    u8x16 kept = squares & (uint8_t)(0xFF << shift);
    u8x16 steps = (u8x16)((u64x2)kept >> (shift - 2 - is_small_block));
    return lookup(steps, for_four_texels(nibbles & 0x0F0F0F0F));
}

static ALWAYS_INLINE struct partitioning find_partitioning(uint32_t seed, uint32_t count, bool is_small_block)
{
    uint32_t hash = hash_seed(seed + (count - 1) * 1024);
    uint32_t used_mask = UINT32_MAX >> (32 - 8 * count), places = 0x00010203 >> (32 - 8 * count);
    uint32_t scores = (hash >> 12 & 0xFC) | (hash & 0xFC00) | (hash << 12 & 0xFC0000) | (hash << 24 & 0xFC000000);

    uint32_t seed_shift = 5 - (seed >> 1 & 1), count_shift = 5 + (count == 3);
    uint32_t swap = (seed_shift ^ count_shift) & -(seed & 1);
    return (struct partitioning){
        .origin = for_four_texels((scores & used_mask) | places),
        .x_step = score_steps(hash & used_mask, count_shift ^ swap, is_small_block),
        .y_step = score_steps(hash >> 4 & used_mask, seed_shift ^ swap, is_small_block),
    };
}

/* The scores of the top row's four texels from `x_px` on. Adding y_step moves them down a row. */
static ALWAYS_INLINE u8x16 top_scores(const struct partitioning *partitioning, uint32_t x_px)
{
    const u16x8 texels = {0, 0, 1, 1, 2, 2, 3, 3};
    u16x8 x = texels + (uint16_t)x_px, steps = (u16x8)partitioning->x_step;
    return partitioning->origin + (u8x16)((steps * x & 0xFF) | (steps & 0xFF00) * x);
}

/* Where each channel of the four texels is in a palette. */
static ALWAYS_INLINE u8x16 palette_indices(u8x16 scores)
{
    scores = max_bytes(scores, lookup(scores, (u8x16){1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14}));
    scores = max_bytes(scores, (u8x16)__builtin_shufflevector((u16x8)scores, (u16x8)scores, 1, 0, 3, 2, 5, 4, 7, 6));
    return (u8x16)((u16x8)(scores & 3) << 2) | for_four_texels(0x03020100);
}
