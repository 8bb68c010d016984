/* The first half of decoding an ASTC block: from its bits to its settings, colour values and weight grid. */
#pragma once

#include "formats/block/astc/vector.h"
#include "formats/format.h"

struct unpacked_block {
    /* Both arrays have room for a whole vector to be read or written at any value, or a row below the grid. */
    _Alignas(16) uint8_t weights[ASTC_MAX_WEIGHTS + 48]; /* 0..64; two planes alternate */
    uint8_t colors[ASTC_MAX_COLOR_VALUES + 14];
    struct astc_mode mode;
    uint32_t endpoint_modes; /* a byte for each partition */
    uint16_t partition_seed;
    uint8_t partition_count;      /* 0 when the block is a void extent or illegal, and nothing else is set */
    uint8_t second_plane_channel; /* arbitrary with one plane */
};

/* Values of an integer sequence: their trits or quints, and the bits below those. */
struct run {
    u8x16 digits, bits;
};

static ALWAYS_INLINE u8x16 high_bytes(u16x8 even, u16x8 odd)
{
    return (u8x16)(even >> 8 | (odd & 0xFF00));
}

static ALWAYS_INLINE u8x16 pick(const struct astc_picker *picker, u8x16 bytes)
{
    return high_bytes((u16x8)lookup(bytes, picker->bytes[0]) * picker->factors[0],
                      (u16x8)lookup(bytes, picker->bytes[1]) * picker->factors[1]);
}

/* Unpacks one run of a sequence that has `left` values to go. The sixteenth lane is right when it is the last. */
static ALWAYS_INLINE struct run unpack_run(const struct astc_range *range, const struct astc_picker *picker,
                                           u8x16 stream, int8_t left)
{
    const i8x16 lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const struct astc_packing *packing = range->packing;

    /* The missing values of a last group count as zeros. */
    u8x16 fields = pick(picker, stream) & (u8x16)(lanes < left);
    u8x16 shares = (u8x16)((u64x2)fields >> range->bits) & packing->share_mask;
    shares = lookup(packing->placed_shares, shares + packing->share_base);

    u8x16 codes = {0};
#pragma GCC unroll 5
    for (size_t i = 0; i < ARRAY_SIZE(packing->members); i++)
        codes |= lookup(shares, packing->members[i]);

    u16x8 digits = {0};
#pragma GCC unroll 6
    for (int i = 0; i < ASTC_RUN_GROUPS; i++)
        digits[i] = packing->digits[((u64x2)codes)[0] >> 8 * i & 0xFF];
    return (struct run){pick(&packing->lane, (u8x16)digits) & 7, fields & range->bits_mask};
}

static ALWAYS_INLINE u8x16 reverse_bits(u8x16 bytes)
{
    const u8x16 nibbles = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    bytes = lookup(bytes, (u8x16){15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0});
    return lookup(nibbles << 4, bytes & 15) | lookup(nibbles, bytes >> 4);
}

static ALWAYS_INLINE void unpack_weights(const struct astc_range *range, u8x16 block, int count, uint8_t *weights)
{
    u8x16 stream = reverse_bits(block);
    const struct astc_picker *picker = range->weight_runs;
    for (; count > 1; count -= ASTC_RUN, weights += ASTC_RUN) {
        struct run run = unpack_run(range, picker++, stream, count);
        u8x16 values = (u8x16)((u64x2)run.digits << range->bits) | run.bits;
        /* Each half of the table sees the other half's values with the LOOKUP_ZERO bit. */
        values = lookup(range->weights[0], values + (LOOKUP_ZERO - 16)) | lookup(range->weights[1], values - 16);
        memcpy(weights, &values, sizeof values);
    }
}

static ALWAYS_INLINE void unpack_colors(const struct astc_range *range, bool is_partitioned, u8x16 block, int count,
                                        uint8_t *colors)
{
    const struct astc_picker *picker = range->color_runs[is_partitioned];
    for (; count > 1; count -= ASTC_RUN, colors += ASTC_RUN) {
        struct run run = unpack_run(range, picker++, block, count);
        u16x8 digits = (u16x8)run.digits, bits = (u16x8)(run.bits & ~range->flip_bit);
        u8x16 values = high_bytes((digits & 0xFF) * range->digit_factor + (bits & 0xFF) * range->bits_factor,
                                  (digits >> 8) * range->digit_factor + (bits >> 8) * range->bits_factor);
        values ^= -(run.bits & range->flip_bit);
        memcpy(colors, &values, sizeof values);
    }
}

/* The endpoint modes of partitions that each have their own: a base class, a class bit each, then two bits each. */
static ALWAYS_INLINE uint32_t spread_endpoint_modes(uint32_t field, uint32_t partition_count)
{
    uint32_t steps = astc_field(field, 2, 4), low = astc_field(field, 2 + partition_count, 8);
    uint32_t classes = ((field & 3) - 1) * 0x01010101 + (steps * 0x00204081 & 0x01010101);
    return classes << 2 | ((low | low << 6 | low << 12 | low << 18) & 0x03030303);
}

/* The ten bits below the weights, which hold what does not fit at the start of the block. */
static ALWAYS_INLINE uint32_t bits_below_weights(const uint8_t *block, uint32_t weight_bits)
{
    uint32_t first = 128 - weight_bits - 10, word;
    memcpy(&word, block + first / 8, sizeof word);
    return astc_field(word, first % 8, 10);
}

static ALWAYS_INLINE void unpack_block(const struct astc_tables *tables, const struct format *format,
                                       const uint8_t *block, struct unpacked_block *out)
{
    uint32_t head;
    memcpy(&head, block, sizeof head);
    struct astc_mode mode = tables->modes[astc_field(head, 0, 11)];
    uint32_t partition_count = astc_field(head, 11, 2) + 1;
    out->partition_count = 0;
    if (mode.grid_width > format->block_width_px || mode.grid_height > format->block_height_px ||
        partition_count + mode.is_dual_plane > 4)
        return;

    /* Masks instead of branches, because these choices change from block to block. */
    bool is_partitioned = partition_count > 1;
    uint32_t own_modes_mask = -(uint32_t)(is_partitioned & (astc_field(head, 23, 2) != 0));
    uint32_t extra_bits = (3 * partition_count - 4) & own_modes_mask;
    uint32_t below = bits_below_weights(block, mode.weight_bits);
    uint32_t own_modes =
        spread_endpoint_modes(astc_field(head, 23, 6) | below >> (10 - extra_bits) << 6, partition_count);
    uint32_t shared_modes = astc_field(head, ASTC_COLOR_START(is_partitioned) - 4, 4) * 0x01010101;
    uint32_t modes = (own_modes & own_modes_mask) | (shared_modes & ~own_modes_mask);
    uint32_t used_mask = UINT32_MAX >> (32 - 8 * partition_count);

    /* The product's top byte sums the classes. */
    uint32_t pairs = partition_count + ((modes >> 2 & 0x03030303 & used_mask) * 0x01010101 >> 24);
    int color_bits =
        128 - ASTC_COLOR_START(is_partitioned) - mode.weight_bits - (int)extra_bits - 2 * mode.is_dual_plane;
    uint32_t color_range = tables->color_ranges[pairs][MAX(color_bits, 0)];
    if (color_range == ASTC_NO_RANGE)
        return;

    out->mode = mode;
    out->endpoint_modes = modes & used_mask;
    out->partition_seed = astc_field(head, 13, 10);
    out->partition_count = partition_count;
    out->second_plane_channel = astc_field(below, 8 - extra_bits, 2);
    unpack_colors(&tables->ranges[color_range], is_partitioned, load_bytes(block), 2 * (int)pairs, out->colors);
    unpack_weights(&tables->ranges[mode.range], load_bytes(block),
                   mode.grid_width * mode.grid_height << mode.is_dual_plane, out->weights);
}
