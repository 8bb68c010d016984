/* What the ASTC decoder looks up instead of working it out for each block. */
#pragma once

#include "include/vector/vector.h"

#define ASTC_BLOCK_B 16
#define ASTC_MIN_SIDE_PX 4
#define ASTC_MAX_SIDE_PX 12
#define ASTC_STRIP_PX 4 /* blocks are painted in upright strips this wide */
#define ASTC_MAX_PARTITIONS 4
#define ASTC_MAX_WEIGHTS 64
#define ASTC_MAX_COLOR_VALUES 18
#define ASTC_RANGES 21        /* from 0..1 to 0..255 */
#define ASTC_WEIGHT_RANGES 12 /* the first ones, up to 0..31 */
#define ASTC_NO_RANGE 0xFF
#define ASTC_HDR_MODES 0xC88C /* a bit for each of the endpoint modes 2, 3, 7, 11, 14 and 15 */

/* A sequence is unpacked in runs of 15 values, which hold whole groups of trits and of quints alike. */
#define ASTC_RUN 15
#define ASTC_RUN_GROUPS 6 /* five groups of quints, and the one that the sixteenth slot opens */
#define ASTC_RUNS(values) (((values) + ASTC_RUN - 1) / ASTC_RUN)

/* What the 11 bits of a block mode say. An illegal mode has a grid wider than any block. */
struct astc_mode {
    uint8_t grid_width, grid_height, grid_depth;
    uint8_t weight_count, weight_bits, weight_range;
    bool is_dual_plane;
    uint8_t spare_bits; /* all but those of the weights and of the second plane's channel */
} __attribute__((aligned(8)));

/* What the count of partitions and the first six bits of their endpoint modes say. */
struct astc_layout {
    uint16_t endpoint_modes; /* a nibble for each partition, without the extra bits */
    uint8_t extra_bits;      /* the rest of the modes' low two bits, which lies below the weights... */
    uint8_t extra_shift;     /* ...and comes after this many of them */
    uint8_t config_bits;
    uint8_t color_count;
} __attribute__((aligned(8)));

/* Takes 8 bits from each of 16 bit positions: the two bytes around each, and a factor that lifts it to the top one. */
struct astc_picker {
    u8x16 bytes[2]; /* for the even slots and the odd ones */
    u16x8 factors[2];
};

/* How a group of values shares one code for its digits: five trits in 8 bits, three quints in 7, or no digits. */
struct astc_packing {
    u8x16 share_mask;        /* the code's bits that follow each value's own */
    u8x16 share_base;        /* where a slot's shares begin in... */
    u8x16 placed_shares;     /* ...this list of every share at its place in the code */
    u8x16 members[5];        /* the slots of each group */
    struct astc_picker slot; /* from a word of digits for each group to a digit for each slot */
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
 * Every LDR endpoint mode is one formula, over the slots R0 G0 B0 A0 R1 G1 B1 A1 and two chosen values a and b:
 *     a × (scale + (b & scale_mask)) / 256 + (b & add_mask) + signed(b × offset_factor) / 1024 + constant
 * The HDR modes give the error colour here.
 */
struct astc_endpoint_formula {
    u8x16 a, b;
    u16x8 scale, scale_mask, add_mask, offset_factor, constant;
    i16x8 may_contract;
};

/* Where a strip's four columns lie in the weight grid. The slots are plane 0 of each, then plane 1 or 0 again. */
struct astc_strip {
    u8x16 taps;     /* the weights to the left and right, counted from first_weight */
    u16x8 fraction; /* of the way between them, in sixteenths */
    u16x8 factors;  /* the same as a byte for each tap */
    uint32_t first_weight;
};

/* How one side of a block maps to that side of its weight grid. */
struct astc_axis {
    struct astc_strip strips[2][ASTC_MAX_SIDE_PX / ASTC_STRIP_PX]; /* by is_dual_plane */
    struct astc_row {
        uint32_t grid_row;
        uint32_t fraction_twice; /* in both halves, which makes it cheaper to put in every slot */
    } rows[ASTC_MAX_SIDE_PX];
};

/*
 * Each partition has a score that is linear in x, y and z, modulo 64, and the highest wins. Its byte holds the score
 * above two bits that count the partitions after it, and so settle ties for the earlier one.
 */
struct astc_partitioning {
    uint32_t origin, x_step, y_step, z_step;
};

struct astc_tables {
    struct astc_range ranges[ASTC_RANGES];
    struct astc_packing packings[3];
    struct astc_endpoint_formula formulas[16];
    struct astc_mode modes[2][2048]; /* of flat blocks, and of those with depth */
    struct astc_layout layouts[ASTC_MAX_PARTITIONS][64];
    uint16_t pairs_to_nibbles[256];
    /* The widest range that fits, by pairs of colour values and by bits left for them; or ASTC_NO_RANGE. */
    uint8_t color_ranges[4 * ASTC_MAX_PARTITIONS + 1][128];
    struct astc_partitioning partitionings[ASTC_MAX_PARTITIONS - 1][1024];                /* by count - 2 and seed */
    struct astc_axis axes[ASTC_MAX_SIDE_PX - ASTC_MIN_SIDE_PX + 1][ASTC_MAX_SIDE_PX + 1]; /* by block and grid side */
};

/* Built on the first call, which any thread may make. */
const struct astc_tables *astc_tables_get(void);

/* Fills `partitionings` and `axes` for astc_tables_get. */
void astc_build_geometry(struct astc_tables *tables);

/* In sixteenths of the grid's spacing. */
static inline uint32_t astc_grid_position(uint32_t side_px, uint32_t grid_side, uint32_t at_px)
{
    return ((1024 + side_px / 2) / (side_px - 1) * at_px * (grid_side - 1) + 32) >> 6;
}

/* The last strip of a block overlaps the one before it, unless the width is a multiple of four. */
static inline uint32_t astc_strip_start_px(uint32_t strip, uint32_t width_px)
{
    return MIN(strip * ASTC_STRIP_PX, width_px - ASTC_STRIP_PX);
}

static inline uint32_t astc_field(uint64_t word, uint32_t first, uint32_t count)
{
    return word >> first & ((1U << count) - 1);
}
