/* The order of the elements in a row of tiles, as data, and the arithmetic on it. */
#pragma once

#include "include/util.h"

/*
 * An element's index in its row of tiles is made of the bits of its coordinates, lowest first. The masks say which
 * places y and z fill, and x fills all others: so tiles follow each other, and a tile without masks gives plain rows.
 *
 *     Intel Y, 4-byte elements    … x4 x3 x2 y4 y3 y2 y1 y0 x1 x0        y_mask 0x7c
 *     Arm                         … x4 y3 x3^y3 … y1 x1^y1 y0 x0^y0      y_mask 0xaa, xor_mask 0x55
 */
struct tile {
    uint16_t y_mask, z_mask;
    uint16_t xor_mask; /* places of x that are flipped by the next higher place, which is one of y */
};

/* Moves the low bits of `*value` to the places in `mask`, which is below 2⁶³. The bits that are left over stay. */
static ALWAYS_INLINE uint64_t deposit_bits(uint64_t *value, uint64_t mask)
{
    uint64_t placed = 0;
    while (mask) {
        uint64_t carried = mask + (mask & -mask); /* clears the lowest group of places, and sets the one above */
        int first = __builtin_ctzll(mask);
        placed |= *value << first & mask & ~carried;
        *value >>= __builtin_ctzll(carried) - first;
        mask &= carried;
    }
    return placed;
}

/* The bits of `value` at the places in `mask`, side by side. */
static inline uint64_t extract_bits(uint64_t value, uint64_t mask)
{
    uint64_t extracted = 0;
    for (int count = 0; mask;) {
        uint64_t carried = mask + (mask & -mask);
        int first = __builtin_ctzll(mask);
        extracted |= (value & mask & ~carried) >> (first - count);
        count += __builtin_ctzll(carried) - first;
        mask &= carried;
    }
    return extracted;
}

/* Without the call that the builtin makes on CPUs that may lack the instruction. */
static inline unsigned count_places(uint32_t mask)
{
    mask -= mask >> 1 & 0x5555;
    mask = (mask & 0x3333) + (mask >> 2 & 0x3333);
    return ((mask + (mask >> 4)) & 0x0f0f) * 0x101 >> 8 & 0xff;
}

static inline bool tile_is_linear(struct tile tile)
{
    return !(tile.y_mask | tile.z_mask);
}

/* Whether it is tiled as by tile_of_rows(). */
static inline bool tile_has_whole_rows(struct tile tile)
{
    return tile.y_mask && !((tile.y_mask + (tile.y_mask & -tile.y_mask)) & tile.y_mask) &&
           !(tile.z_mask | tile.xor_mask);
}

static inline bool tiles_are_equal(struct tile a, struct tile b)
{
    return a.y_mask == b.y_mask && a.z_mask == b.z_mask && a.xor_mask == b.xor_mask;
}

static inline uint64_t tile_x_mask(struct tile tile)
{
    return INT64_MAX ^ (tile.y_mask | tile.z_mask);
}

/* The places of x that the y in an index flips. */
static inline uint64_t tile_flips(struct tile tile, uint64_t index)
{
    return index >> 1 & tile.xor_mask;
}

/* A run is as many elements of a row as lie side by side in memory. Plain rows have one that never ends. */
static inline uint64_t tile_run_el(struct tile tile)
{
    uint64_t breaks = tile.y_mask | tile.z_mask | tile.xor_mask | UINT64_C(1) << 63;
    return breaks & -breaks;
}

/* These four describe the smallest box that repeats: Intel Y's is 16 bytes wide, and that of plain rows one element. */
static inline unsigned tile_size_log2(struct tile tile)
{
    return floor_log2(2u * (tile.y_mask | tile.z_mask) + 1);
}

static inline unsigned tile_height_log2(struct tile tile)
{
    return count_places(tile.y_mask);
}

static inline unsigned tile_depth_log2(struct tile tile)
{
    return count_places(tile.z_mask);
}

static inline unsigned tile_width_log2(struct tile tile)
{
    return tile_size_log2(tile) - count_places(tile.y_mask | tile.z_mask);
}

/* The tile whose rows lie one after the other. */
static inline struct tile tile_of_rows(unsigned width_log2, unsigned height_log2)
{
    return (struct tile){((1u << height_log2) - 1) << width_log2};
}
