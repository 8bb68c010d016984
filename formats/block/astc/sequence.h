/* Unpacks and unquantises the integer sequences of an ASTC block, a run of values at a time. */
#pragma once

#include "formats/block/astc/tables.h"

/* Values of an integer sequence: their trits or quints, and the bits below those. */
struct packed_run {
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

/* Unpacks one run of a sequence that has `left` values to go. The sixteenth slot is right when it is the last. */
static ALWAYS_INLINE struct packed_run unpack_run(const struct astc_range *range, const struct astc_picker *picker,
                                                  u8x16 stream, int8_t left)
{
    const i8x16 slots = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const struct astc_packing *packing = range->packing;

    /* The missing values of a last group count as zeros. */
    u8x16 fields = pick(picker, stream) & (u8x16)(slots < left);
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
    return (struct packed_run){pick(&packing->slot, (u8x16)digits) & 7, fields & range->bits_mask};
}

static ALWAYS_INLINE u8x16 reverse_bits(u8x16 bytes)
{
    const u8x16 nibbles = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    bytes = lookup(bytes, (u8x16){15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0});
    return lookup(nibbles << 4, bytes & 15) | lookup(nibbles, bytes >> 4);
}

/* Weights come out as 0..64. */
static ALWAYS_INLINE u8x16 unpack_weights(const struct astc_range *range, uint32_t run, u8x16 block, int8_t left)
{
    struct packed_run packed = unpack_run(range, &range->weight_runs[run], reverse_bits(block), left);
    u8x16 values = (u8x16)((u64x2)packed.digits << range->bits) | packed.bits;
    /* Each half of the table sees the other half's values with the NOTHING bit. */
    return lookup(range->weights[0], (values + (NOTHING - 16)) & (NOTHING | 15)) |
           lookup(range->weights[1], values - 16);
}

/* Colour values come out as 0..255. */
static ALWAYS_INLINE u8x16 unpack_colors(const struct astc_range *range, bool is_partitioned, uint32_t run, u8x16 block,
                                         int8_t left)
{
    struct packed_run packed = unpack_run(range, &range->color_runs[is_partitioned][run], block, left);
    u16x8 digits = (u16x8)packed.digits, bits = (u16x8)(packed.bits & ~range->flip_bit);
    u8x16 values = high_bytes((digits & 0xFF) * range->digit_factor + (bits & 0xFF) * range->bits_factor,
                              (digits >> 8) * range->digit_factor + (bits >> 8) * range->bits_factor);
    return values ^ -(packed.bits & range->flip_bit);
}
