/*
 * Converts between a vector of sRGB codes and four vectors of floats. A word of codes makes a lane of floats, and with
 * `has_alpha` the last of each four is an alpha.
 *
 * decode_srgb(tables, codes, has_alpha, values)
 * encode_srgb(tables, floats, has_alpha)       reads the floats from memory
 * sum_srgb_squares(tables, upper, lower, sums) (a + b) + (c + d) for each 2 × 2 texels, of two vectors from each row
 */
#pragma once

#include "formats/convert/codes.h"
#include "formats/convert/srgb.h"

#ifdef KERNEL_AVX512
#include "formats/convert/srgb_avx512.h"
#else
/* Kernels run out of loads, so this takes the whole word. An alpha is left at 0. */
static ALWAYS_INLINE f32x4 decode_srgb_word(const struct srgb_tables *tables, const uint8_t *from, bool has_alpha)
{
    uint32_t word;
    memcpy(&word, from, sizeof(word));
    f32x4 values = {0};
    UNROLLED_FOR(i, 4 - (size_t)has_alpha)
        values[i] = tables->decode[(uint64_t)word >> 8 * i & 0xff];
    return values;
}

/* Those of a vector of codes. Dividing spares the loads of a table. */
static ALWAYS_INLINE f32v decode_alphas(const uint8_t *from)
{
    return to_floats((i32v)((u32v)load(from) >> 24)) / UINT8_MAX;
}

/*
 * values: r0 g0 b0 0  | r1 g1 b1 0     r2 g2 b2 0  | …
 * alphas: a0 a1 a2 …
 * out:    r0 g0 b0 a0 | r1 g1 b1 a1    r2 g2 b2 a2 | …
 */
static ALWAYS_INLINE void put_alphas(f32v values[4], f32v alphas)
{
#define WITH_ALPHA(lane, i) 4 * (lane), 4 * (lane) + 1, 4 * (lane) + 2, VECTOR_FLOATS + (i)*LANES + (lane)
    values[0] = __builtin_shufflevector(values[0], alphas, EACH_LANE(WITH_ALPHA, 0));
    values[1] = __builtin_shufflevector(values[1], alphas, EACH_LANE(WITH_ALPHA, 1));
    values[2] = __builtin_shufflevector(values[2], alphas, EACH_LANE(WITH_ALPHA, 2));
    values[3] = __builtin_shufflevector(values[3], alphas, EACH_LANE(WITH_ALPHA, 3));
}

static ALWAYS_INLINE void decode_srgb(const struct srgb_tables *tables, const uint8_t *from, bool has_alpha,
                                      f32v values[4])
{
    UNROLLED_FOR(i, 4)
        values[i] = (f32v)JOIN_LANES(lane, decode_srgb_word(tables, from + 4 * (i * LANES + lane), has_alpha));
    if (has_alpha)
        put_alphas(values, decode_alphas(from));
}

/* The sums of the pairs of texels that start a row of codes: a pair in each lane, without alpha. */
static ALWAYS_INLINE f32v sum_color_pairs(const struct srgb_tables *tables, const uint8_t *from)
{
    return (f32v)JOIN_LANES(lane, decode_srgb_word(tables, from + 8 * lane, true)) +
           (f32v)JOIN_LANES(lane, decode_srgb_word(tables, from + 8 * lane + 4, true));
}

/* The same for the alphas of two vectors, narrowed as for in_order(). */
static ALWAYS_INLINE f32v sum_alpha_pairs(const uint8_t *from)
{
    f32v a = decode_alphas(from), b = decode_alphas(from + VECTOR_B);
    return SHUFFLE_32(a, b, 0, 2, 0, 2) + SHUFFLE_32(a, b, 1, 3, 1, 3);
}

static ALWAYS_INLINE void sum_srgb_squares(const struct srgb_tables *tables, const uint8_t *upper, const uint8_t *lower,
                                           f32v sums[4])
{
    f32v alphas = (f32v)in_order((u8v)(sum_alpha_pairs(upper) + sum_alpha_pairs(lower)), 2);
    UNROLLED_FOR(i, 4)
        sums[i] = sum_color_pairs(tables, upper + i * VECTOR_B / 2) + sum_color_pairs(tables, lower + i * VECTOR_B / 2);
    put_alphas(sums, alphas);
}

/* The entries for a lane of floats, as floats themselves: those are cheaper to insert. An alpha's is zero. */
static ALWAYS_INLINE f32x4 find_srgb_entries(const struct srgb_tables *tables, const uint8_t *floats, bool has_alpha)
{
    f32x4 entries = {0};
    UNROLLED_FOR(i, 4 - (size_t)has_alpha) {
        uint16_t high_half;
        memcpy(&high_half, floats + 4 * i + 2, sizeof(high_half));
        entries[i] = ((const float *)tables->encode)[high_half];
    }
    return entries;
}

/* No colour's code is less than its UNORM code, so the larger of the two also serves alphas and values from 1 on. */
static ALWAYS_INLINE u8v encode_srgb(const struct srgb_tables *tables, const uint8_t *floats, bool has_alpha)
{
    u32v codes[4];
    UNROLLED_FOR(i, 4) {
        const uint8_t *from = floats + i * VECTOR_B;
        u32v bits = (u32v)load_once(from);
        u32v entries = (u32v)JOIN_LANES(lane, find_srgb_entries(tables, from + lane * LANE_B, has_alpha));
        i32v unorm = round_to_int(clamp_floats((f32v)bits, SPLAT(f32v, 0), SPLAT(f32v, 1)) * UINT8_MAX);
        codes[i] = (u32v)larger_bytes((u8v)((entries + (bits & 0xffff)) >> 16), (u8v)unorm);
    }
    return in_order(narrow_to_bytes(codes), 4);
}
#endif
