/*
 * The vectors of the 4×4 decoders, and the few operations on them that C lacks. A vector is one or two lanes of 16
 * bytes. Each lane decodes a block of its own and nothing here crosses lanes, so a decoder reads as if there were one.
 */
#pragma once

#include "include/util.h"

#include <string.h>

/* LANE(...) is the initialiser that gives each lane the same elements. */
#if defined(KERNEL_AVX2) || defined(KERNEL_AVX512)
#include <immintrin.h>
#define LANES 2
#define LANE(...)                \
    {                            \
        __VA_ARGS__, __VA_ARGS__ \
    }
#else
#define LANES 1
#define LANE(...)   \
    {               \
        __VA_ARGS__ \
    }
#endif
#ifdef KERNEL_NEON
#include <arm_neon.h>
#endif

#define LANE_B 16
#define UNROLLED _Pragma("GCC unroll 32")

typedef uint8_t u8v __attribute__((vector_size(LANES * LANE_B)));
typedef int8_t i8v __attribute__((vector_size(LANES * LANE_B)));
typedef uint16_t u16v __attribute__((vector_size(LANES * LANE_B)));
typedef int16_t i16v __attribute__((vector_size(LANES * LANE_B)));
typedef uint32_t u32v __attribute__((vector_size(LANES * LANE_B)));
typedef uint64_t u64v __attribute__((vector_size(LANES * LANE_B)));

#define U8V(...) ((u8v)LANE(__VA_ARGS__))
#define U16V(...) ((u16v)LANE(__VA_ARGS__))
#define I16V(...) ((i16v)LANE(__VA_ARGS__))
#define U32V(...) ((u32v)LANE(__VA_ARGS__))
#define TWICE(...) __VA_ARGS__, __VA_ARGS__
#define FOUR_TIMES(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
#define COUNTING U8V(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* The bits of `yes` where `mask` is set, and of `no` elsewhere. */
#define SELECT(mask, yes, no) ((no) ^ (((no) ^ (yes)) & (__typeof__(no))(mask)))

/* An index from here up makes `lookup` give zero. Those between 16 and here give an unspecified byte. */
#define NOTHING 0x80

/*
 * lookup(table, indices)   table[index] for each byte
 * zip_low, zip_high        the bytes of the low or high halves of a and b, in turns; the _16 forms take words
 * narrow(a, b)             the words of a, then those of b, clamped to bytes
 * multiply_high(a, b)      a × b >> 16
 * multiply_round(a, b)     (a × b + 2¹⁴) >> 15, where b is not negative
 * weigh_pairs(a, weights)  the sum of each two bytes times their weights, which add up to no more than 127
 * clamp_16(a, low, high)
 */
#if LANES == 2

static ALWAYS_INLINE u8v lookup(u8v table, u8v indices)
{
    return (u8v)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    return (u8v)_mm256_packus_epi16((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
    return (u16v)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE i16v multiply_round(i16v a, i16v b)
{
    return (i16v)_mm256_mulhrs_epi16((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE i16v weigh_pairs(u8v a, u8v weights)
{
    return (i16v)_mm256_maddubs_epi16((__m256i)a, (__m256i)weights);
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return (i16v)_mm256_min_epi16(_mm256_max_epi16((__m256i)a, _mm256_set1_epi16(low)), _mm256_set1_epi16(high));
}

/* The first lane from the 16 bytes at `first`, and the last from those at `last`. */
static ALWAYS_INLINE u8v load_lanes(const void *first, const void *last)
{
    return (u8v)_mm256_loadu2_m128i(last, first);
}

#else

static ALWAYS_INLINE u8v load_lanes(const void *first, const void *last)
{
    (void)last;
    u8v bytes;
    memcpy(&bytes, first, sizeof(bytes));
    return bytes;
}

static ALWAYS_INLINE i16v weigh_pairs(u8v a, u8v weights)
{
    return (i16v)(((u16v)a & 0xff) * ((u16v)weights & 0xff) + ((u16v)a >> 8) * ((u16v)weights >> 8));
}

#ifdef KERNEL_NEON

static ALWAYS_INLINE u8v lookup(u8v table, u8v indices)
{
    return (u8v)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    return (u8v)vqmovun_high_s16(vqmovun_s16((int16x8_t)a), (int16x8_t)b);
}

static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
    uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    uint32x4_t high = vmull_high_u16((uint16x8_t)a, (uint16x8_t)b);
    return (u16v)vuzp2q_u16((uint16x8_t)low, (uint16x8_t)high);
}

static ALWAYS_INLINE i16v multiply_round(i16v a, i16v b)
{
    return (i16v)vqrdmulhq_s16((int16x8_t)a, (int16x8_t)b);
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return (i16v)vminq_s16(vmaxq_s16((int16x8_t)a, vdupq_n_s16(low)), vdupq_n_s16(high));
}

#else

/* These are long, so the compiler chooses where to inline them. */
static inline u8v lookup(u8v table, u8v indices)
{
    /* Through an array and whole words: compilers copy an entire vector to reach one of its bytes. */
    uint8_t entries[LANE_B];
    memcpy(entries, &table, LANE_B);
    u64v wrapped = (u64v)(indices % LANE_B);
    uint64_t low = 0, high = 0;
    UNROLLED
    for (int shift = 0; shift < 64; shift += 8) {
        low |= (uint64_t)entries[wrapped[0] >> shift & 0xff] << shift;
        high |= (uint64_t)entries[wrapped[1] >> shift & 0xff] << shift;
    }
    return (u8v)(u64v){low, high} & (u8v)((i8v)indices >= 0);
}

static inline i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return SELECT(a < low, (i16v){0} + low, SELECT(a > high, (i16v){0} + high, a));
}

static inline u8v narrow(i16v a, i16v b)
{
    return __builtin_shufflevector((u8v)clamp_16(a, 0, 255), (u8v)clamp_16(b, 0, 255), 0, 2, 4, 6, 8, 10, 12, 14, 16,
                                   18, 20, 22, 24, 26, 28, 30);
}

static inline u16v multiply_high(u16v a, u16v b)
{
    uint16_t words[LANE_B / 2], factors[LANE_B / 2];
    memcpy(words, &a, LANE_B);
    memcpy(factors, &b, LANE_B);
    for (int i = 0; i < LANE_B / 2; i++)
        words[i] = (uint32_t)words[i] * factors[i] >> 16;
    return (u16v)load_lanes(words, words);
}

static inline i16v multiply_round(i16v a, i16v b)
{
    u16v high = multiply_high((u16v)a, (u16v)b) - (u16v)(b & a >> 15), low = (u16v)a * (u16v)b;
    return (i16v)(2 * high + (((low >> 14) + 1) >> 1));
}

#endif
#endif

/* The indices that take two or four elements from `at` in turns from two vectors of `n` elements a lane. */
#define ZIP_2(at, n) (at), (at) + LANES *(n), (at) + 1, (at) + 1 + LANES *(n)
#define ZIP_4(at, n) ZIP_2(at, n), ZIP_2((at) + 2, n)
#define ZIP_BYTES(at) ZIP_4(at, 16), ZIP_4((at) + 4, 16)
#define ZIP_WORDS(at) ZIP_4((at) / 2, 8)
#if LANES == 2
#define ZIP(a, b, INDICES, offset_B) __builtin_shufflevector(a, b, INDICES(offset_B), INDICES((offset_B) + LANE_B))
#else
#define ZIP(a, b, INDICES, offset_B) __builtin_shufflevector(a, b, INDICES(offset_B))
#endif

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

/* The first lane from its two halves, and the last from its own. */
static ALWAYS_INLINE u8v make_lanes(uint64_t first_low, uint64_t first_high, uint64_t last_low, uint64_t last_high)
{
#if LANES == 2
    return (u8v)(u64v){first_low, first_high, last_low, last_high};
#else
    (void)last_low, (void)last_high;
    return (u8v)(u64v){first_low, first_high};
#endif
}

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
