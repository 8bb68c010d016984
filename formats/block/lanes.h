/*
 * What the 4×4 decoders need besides include/vector/vector.h. Each lane decodes a block of its own and nothing here
 * crosses lanes, so a decoder reads as if there were one.
 */
#pragma once

#include "include/vector/vector.h"

#define U8V(...) ((u8v)LANE(__VA_ARGS__))
#define U16V(...) ((u16v)LANE(__VA_ARGS__))
#define I16V(...) ((i16v)LANE(__VA_ARGS__))
#define U32V(...) ((u32v)LANE(__VA_ARGS__))
#define TWICE(...) __VA_ARGS__, __VA_ARGS__
#define FOUR_TIMES(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
#define COUNTING U8V(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* a × b >> 16 */
static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
#if LANES > 1
    return (u16v)X86(mulhi_epu16)((x86_vector)a, (x86_vector)b);
#elif defined(KERNEL_NEON)
    uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    uint32x4_t high = vmull_high_u16((uint16x8_t)a, (uint16x8_t)b);
    return (u16v)vuzp2q_u16((uint16x8_t)low, (uint16x8_t)high);
#else
    uint16_t products[LANE_B / 2];
    for (int i = 0; i < LANE_B / 2; i++)
        products[i] = (uint32_t)a[i] * b[i] >> 16;
    return (u16v)load(products);
#endif
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
#if LANES > 1
    return (i16v)X86(min_epi16)(X86(max_epi16)((x86_vector)a, X86(set1_epi16)(low)), X86(set1_epi16)(high));
#elif defined(KERNEL_NEON)
    return (i16v)vminq_s16(vmaxq_s16((int16x8_t)a, vdupq_n_s16(low)), vdupq_n_s16(high));
#else
    return SELECT(a < low, SPLAT(i16v, low), SELECT(a > high, SPLAT(i16v, high), a));
#endif
}

/* The indices that take two or four elements from `at` in turns from two vectors of `n` elements a lane. */
#define ZIP_2(at, n) (at), (at) + LANES *(n), (at) + 1, (at) + 1 + LANES *(n)
#define ZIP_4(at, n) ZIP_2(at, n), ZIP_2((at) + 2, n)
#define ZIP_BYTES(at) ZIP_4(at, 16), ZIP_4((at) + 4, 16)
#define ZIP_WORDS(at) ZIP_4((at) / 2, 8)
#define ZIP_LANE(lane, INDICES, offset_B) INDICES((offset_B) + (lane)*LANE_B)
#define ZIP(a, b, INDICES, offset_B) __builtin_shufflevector(a, b, EACH_LANE(ZIP_LANE, INDICES, offset_B))

static ALWAYS_INLINE u8v zip_low(u8v a, u8v b)
{
    return ZIP(a, b, ZIP_BYTES, 0);
}

static ALWAYS_INLINE u8v zip_high(u8v a, u8v b)
{
    return ZIP(a, b, ZIP_BYTES, 8);
}

static ALWAYS_INLINE u16v zip_low_16(u16v a, u16v b)
{
    return ZIP(a, b, ZIP_WORDS, 0);
}

static ALWAYS_INLINE u16v zip_high_16(u16v a, u16v b)
{
    return ZIP(a, b, ZIP_WORDS, 8);
}

/* Each lane from its two halves, which are expressions of `lane`. */
#define MAKE_LANES(low, high) ((u8v)(u64v){EACH_LANE(BOTH_HALVES, low, high)})
#define BOTH_HALVES(number, low, high) IN_LANE(number, low), IN_LANE(number, high)

/* In every word, the byte at `offset_B`; or the word that starts there. */
static ALWAYS_INLINE u16v spread_byte(u8v bytes, uint8_t offset_B)
{
    return (u16v)lookup(bytes, (u8v)((u16v){0} + (uint16_t)(NOTHING << 8 | offset_B)));
}

static ALWAYS_INLINE u16v spread_word(u8v bytes, uint8_t offset_B)
{
    return (u16v)lookup(bytes, (u8v)((u16v){0} + (uint16_t)((offset_B + 1) << 8 | offset_B)));
}

/* For each byte of `positions`, the eight bits of the lane from that bit up. Bits past its end are unspecified. */
static ALWAYS_INLINE u8v bits_at(u8v bytes, u8v positions)
{
#ifdef KERNEL_NEON
    u8v first = positions >> 3;
    i8v shift = (i8v)(positions & 7);
    return (u8v)(vshlq_u8((uint8x16_t)lookup(bytes, first), (int8x16_t)-shift) |
                 vshlq_u8((uint8x16_t)lookup(bytes, first + 1), (int8x16_t)(8 - shift)));
#else
    /* x86 has no shift by element: a product moves the bits to the top of the word in which they end. */
    u8v last = (positions + 7) >> 3, zero = {0};
    u8v factors = lookup(U8V(TWICE(1, 128, 64, 32, 16, 8, 4, 2)), positions);
    u16v low = (u16v)lookup(bytes, zip_low(last - 1, last)) * (u16v)zip_low(factors, zero);
    u16v high = (u16v)lookup(bytes, zip_high(last - 1, last)) * (u16v)zip_high(factors, zero);
    return narrow((i16v)(low >> 8), (i16v)(high >> 8));
#endif
}
