/*
 * Converts between a vector of sRGB codes and four vectors of floats. A word of codes makes a lane of floats, and with
 * `has_alpha` the last of each four is an alpha.
 *
 * decode_srgb(tables, from, order, has_alpha, values)
 * encode_srgb(tables, values, has_alpha)
 */
#pragma once

#include "formats/convert/codes.h"
#include "formats/convert/srgb.h"

enum word_order {
    WORDS_IN_TURN,
    WORDS_IN_PAIRS, /* the even words and then the odd ones, for each half of the codes */
};

/* The word of codes that a lane of one of the four vectors comes from. */
#define WORD_OF(order, vector, lane) \
    ((order) == WORDS_IN_TURN ? (vector)*LANES + (lane) : (vector) / 2 * 2 * LANES + 2 * (lane) + (vector) % 2)

#ifdef KERNEL_AVX512
#include "formats/convert/srgb_avx512.h"
#else
/* Loading the whole word spares the load units. */
static ALWAYS_INLINE f32x4 decode_srgb_word(const struct srgb_tables *tables, const uint8_t *from, bool has_alpha)
{
    uint32_t word;
    memcpy(&word, from, sizeof(word));
    const float *colors = tables->decode, *fourths = has_alpha ? tables->decode_alpha : colors;
    return (f32x4){colors[word & 0xff], colors[word >> 8 & 0xff], colors[word >> 16 & 0xff], fourths[word >> 24]};
}

static ALWAYS_INLINE void decode_srgb(const struct srgb_tables *tables, const uint8_t *from, enum word_order order,
                                      bool has_alpha, f32v values[4])
{
    UNROLLED_FOR(i, 4)
        values[i] = (f32v)JOIN_LANES(lane, decode_srgb_word(tables, from + 4 * WORD_OF(order, i, lane), has_alpha));
}

/* The entries for a lane of floats, as floats themselves: those are cheaper to insert. An alpha's is zero. */
static ALWAYS_INLINE f32x4 find_srgb_entries(const struct srgb_tables *tables, const uint16_t *halves, bool has_alpha)
{
    f32x4 entries = {0};
    UNROLLED_FOR(i, 4 - (size_t)has_alpha)
        entries[i] = ((const float *)tables->encode)[(size_t)halves[2 * i + 1] - SRGB_FIRST_BUCKET];
    return entries;
}

static ALWAYS_INLINE u8v encode_srgb(const struct srgb_tables *tables, const f32v values[4], bool has_alpha)
{
    u32v words[4], codes[4];
    UNROLLED_FOR(i, 4) {
        f32v clamped = clamp_floats(values[i], SPLAT(f32v, SRGB_LEAST), SPLAT(f32v, 1));
        /* Adding 2²³ rounds to a whole number, and leaves it in the low bits. */
        f32v alphas = (f32v)((u32v)(clamped * UINT8_MAX + 0x1p23f) << 16);
        /* out: c0 c1 c2 a3 */
#define WITH_ALPHA(lane, unused) 4 * (lane), 4 * (lane) + 1, 4 * (lane) + 2, VECTOR_FLOATS + 4 * (lane) + 3
        words[i] = (u32v)(has_alpha ? __builtin_shufflevector(clamped, alphas, EACH_LANE(WITH_ALPHA, 0)) : clamped);
    }
    /* Indices go through memory, which is cheaper than taking them out of registers one by one. */
    __asm__("" : "+m"(words));
    UNROLLED_FOR(i, 4) {
        const uint16_t *halves = (const uint16_t *)&words[i];
        codes[i] = (words[i] + (u32v)JOIN_LANES(lane, find_srgb_entries(tables, halves + 8 * lane, has_alpha))) >> 16;
    }
    return in_order(narrow_to_bytes(codes), 4);
}
#endif
