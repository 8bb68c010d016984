/* What the ASTC decoder looks up instead of working it out for each block. */
#pragma once

#include "include/util.h"

typedef uint8_t u8x16 __attribute__((vector_size(16)));
typedef int8_t i8x16 __attribute__((vector_size(16)));
typedef uint16_t u16x8 __attribute__((vector_size(16)));
typedef int16_t i16x8 __attribute__((vector_size(16)));
typedef uint32_t u32x4 __attribute__((vector_size(16)));
typedef uint64_t u64x2 __attribute__((vector_size(16)));

#define LOOKUP_ZERO 0x80

#define ASTC_BLOCK_B 16
#define ASTC_MAX_SIDE_PX 12
#define ASTC_MAX_WEIGHTS 64
#define ASTC_MAX_COLOR_VALUES 18
#define ASTC_RANGES 21        /* from 0..1 to 0..255 */
#define ASTC_WEIGHT_RANGES 12 /* the first ones, up to 0..31 */
#define ASTC_NO_RANGE 0xFF
#define ASTC_HDR_MODES 0xC88C /* a bit for each of the endpoint modes 2, 3, 7, 11, 14 and 15 */

/* A sequence is unpacked in runs of 15 values, which hold whole groups of trits and of quints alike. */
#define ASTC_RUN 15
#define ASTC_RUN_GROUPS 6 /* five groups of quints, and the one that the sixteenth lane opens */
#define ASTC_RUNS(values) (((values) + ASTC_RUN - 1) / ASTC_RUN)

/* Where the colour values start, in a block with one partition and in one with several. */
#define ASTC_COLOR_START(is_partitioned) ((is_partitioned) ? 29 : 17)

/* What the 11 bits of a block mode say. An illegal mode has a grid wider than any block. */
struct astc_mode {
    uint8_t grid_width, grid_height;
    uint8_t weight_bits;
    uint8_t range : 7, is_dual_plane : 1;
};

/* Takes 8 bits from each of 16 bit positions: the two bytes around each, and a factor that lifts it to the top one. */
struct astc_picker {
    u8x16 bytes[2]; /* for the even lanes and the odd ones */
    u16x8 factors[2];
};

/* How a group of values shares one code for its digits: five trits in 8 bits, three quints in 7, or no digits. */
struct astc_packing {
    u8x16 share_mask;        /* the code's bits that follow each value's own */
    u8x16 share_base;        /* where a lane's shares begin in... */
    u8x16 placed_shares;     /* ...this list of every share at its place in the code */
    u8x16 members[5];        /* the lanes of each group */
    struct astc_picker lane; /* from a word of digits for each group to a digit for each lane */
    uint16_t digits[256];    /* by code; three bits each */
};

struct astc_range {
    const struct astc_packing *packing;
    uint64_t bits; /* of each value, beside its digit */
    u8x16 bits_mask;

    u8x16 weights[2]; /* unquantised, by value */
    struct astc_picker weight_runs[ASTC_RUNS(ASTC_MAX_WEIGHTS)];

    /* A colour value is (digit × digit_factor + (bits & ~flip_bit) × bits_factor) / 256, inverted if flip_bit is set.
     */
    u16x8 digit_factor, bits_factor;
    u8x16 flip_bit;
    struct astc_picker color_runs[2][ASTC_RUNS(ASTC_MAX_COLOR_VALUES)]; /* by is_partitioned */
};

/*
 * Every LDR endpoint mode is one formula, over the lanes R0 G0 B0 A0 R1 G1 B1 A1 and two chosen values a and b:
 *     a × (scale + (b & scale_mask)) / 256 + (b & add_mask) + signed(b × offset_factor) / 1024 + constant
 * The HDR modes give the error colour here.
 */
struct astc_endpoint_formula {
    u8x16 a, b;
    u16x8 scale, scale_mask, add_mask, offset_factor, constant;
    i16x8 may_contract;
};

struct astc_tables {
    struct astc_range ranges[ASTC_RANGES];
    struct astc_packing packings[3];
    struct astc_endpoint_formula formulas[16];
    struct astc_mode modes[2048];
    /* The widest range that fits, by pairs of colour values and by bits left for them; or ASTC_NO_RANGE. */
    uint8_t color_ranges[16 + 1][128];
    /* Where a texel lies in the weight grid, in sixteenths: by the block's side, the grid's side and the texel. */
    uint8_t grid_positions[ASTC_MAX_SIDE_PX + 1][ASTC_MAX_SIDE_PX + 1][ASTC_MAX_SIDE_PX];
};

/* Built on the first call, which any thread may make. */
const struct astc_tables *astc_tables_get(void);

static inline uint32_t astc_field(uint64_t word, uint32_t first, uint32_t count)
{
    return word >> first & ((1U << count) - 1);
}
