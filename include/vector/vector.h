/*
 * The vectors that kernels are written in, and the few operations on them that C lacks. A vector is one, two or four
 * lanes of 16 bytes. Every instruction set gives the same bits for each operation, so a kernel is written once.
 * A source that defines ONE_LANE first gets vectors of one lane with every set.
 *
 * load_lane(from)                 the same 16 bytes in every lane
 * load_lanes(from)                each lane from its own address
 * load_lane_pairs(from, pair)     the same in pair[0], and in pair[1] the 16 bytes that follow each
 * store_streaming(to, v)          a store that bypasses the cache; `to` is aligned to the vector
 * widen_u8, _i8, _u16, _i16       loads a 32-bit element from each of that many bytes or words
 * load_halves(from)               the same for half floats
 * to_halves(a, b)                 all of a and then all of b, rounded to even; the only NaN is the canonical one
 * lookup(table, indices)          table[index] for each byte, within its lane; zero for an index with the bit NOTHING
 * narrow(a, b)                    in each lane, the words of a and then those of b, clamped to unsigned bytes
 * narrow_32(a, b)                 likewise from 32 bits to unsigned words
 * multiply_round(a, b)            (a × b + 2¹⁴) >> 15, where b is not −2¹⁵
 * multiply_high(a, b)             a × b >> 16, of unsigned words
 * clamp_16(a, low, high)          of signed words
 * larger_bytes(a, b)              of unsigned bytes
 * weigh_pairs(bytes, weights)     the sum of each two unsigned bytes times their signed weights; it must fit 16 bits
 * select_floats(mask, yes, no)    SELECT for floats
 * larger(a, b), smaller(a, b)     of floats; b when they are equal or either is NaN
 * round_to_int(v)                 to the nearest, ties to even; the magnitude is less than 2³¹
 */
#pragma once

#include "include/util.h"

#include <string.h>

/* EACH_LANE(F, ...) is the list F(0, ...), F(1, ...) and so on. */
#if defined(KERNEL_AVX512) && !defined(ONE_LANE)
#define LANES 4
#define EACH_LANE(F, ...) F(0, __VA_ARGS__), F(1, __VA_ARGS__), F(2, __VA_ARGS__), F(3, __VA_ARGS__)
#elif defined(KERNEL_AVX2) && !defined(ONE_LANE)
#define LANES 2
#define EACH_LANE(F, ...) F(0, __VA_ARGS__), F(1, __VA_ARGS__)
#else
#define LANES 1
#define EACH_LANE(F, ...) F(0, __VA_ARGS__)
#endif

/* clang-format off */
/* The initialiser that gives each lane the same elements. */
#define LANE(...) {EACH_LANE(IN_ANY_LANE, __VA_ARGS__)}
#define IN_ANY_LANE(number, ...) __VA_ARGS__

/* The initialiser with what an expression comes to for each lane. The first argument names the lane's number in it. */
#define BY_LANE(lane, expression) {EACH_LANE(IN_LANE, lane, expression)}
#define IN_LANE(number, lane, expression) ({ const size_t lane = number; (expression); })
/* clang-format on */

/* The same as an array, for an argument. */
#define OF_LANES(lane, expression) ((const __typeof__(IN_LANE(0, lane, expression))[LANES])BY_LANE(lane, expression))
#define LOAD_LANES(lane, address) load_lanes(OF_LANES(lane, (const void *)(address)))

/* A vector from an expression that gives one lane. Setting elements one by one is cheaper in those. */
#define JOIN_LANES(lane, expression) join_lanes(OF_LANES(lane, (u8x16)(expression)))

#define LANE_B 16
#define VECTOR_B (LANES * LANE_B)
#define VECTOR_FLOATS (VECTOR_B / 4)
#define NOTHING 0x80

typedef uint8_t u8v __attribute__((vector_size(VECTOR_B)));
typedef int8_t i8v __attribute__((vector_size(VECTOR_B)));
typedef uint16_t u16v __attribute__((vector_size(VECTOR_B)));
typedef int16_t i16v __attribute__((vector_size(VECTOR_B)));
typedef uint32_t u32v __attribute__((vector_size(VECTOR_B)));
typedef int32_t i32v __attribute__((vector_size(VECTOR_B)));
typedef uint64_t u64v __attribute__((vector_size(VECTOR_B)));
typedef float f32v __attribute__((vector_size(VECTOR_B)));

/* One lane, whatever the vector. */
typedef uint8_t u8x16 __attribute__((vector_size(LANE_B)));
typedef int8_t i8x16 __attribute__((vector_size(LANE_B)));
typedef int16_t i16x8 __attribute__((vector_size(LANE_B)));
typedef uint16_t u16x8 __attribute__((vector_size(LANE_B)));
typedef uint32_t u32x4 __attribute__((vector_size(LANE_B)));
typedef uint64_t u64x2 __attribute__((vector_size(LANE_B)));
typedef float f32x4 __attribute__((vector_size(LANE_B)));

/* A vector of `type` with one value in every element. */
#define SPLAT(type, value) ((__typeof__((type){0}[0]))(value) - (type){0})

/* The bits of `yes` where `mask` is set, and of `no` elsewhere. */
#define SELECT(mask, yes, no) ((no) ^ (((no) ^ (yes)) & (__typeof__(no))(mask)))

/* In each lane of 32-bit elements, the elements i and j of a, then k and l of b. */
#define SHUFFLE_32(a, b, i, j, k, l) __builtin_shufflevector(a, b, EACH_LANE(SHUFFLED_32, i, j, k, l))
#define SHUFFLED_32(lane, i, j, k, l) \
    4 * (lane) + (i), 4 * (lane) + (j), VECTOR_FLOATS + 4 * (lane) + (k), VECTOR_FLOATS + 4 * (lane) + (l)

static ALWAYS_INLINE u8v load(const void *from)
{
    u8v bytes;
    memcpy(&bytes, from, sizeof(bytes));
    return bytes;
}

static ALWAYS_INLINE u8x16 load_16(const void *from)
{
    u8x16 bytes;
    memcpy(&bytes, from, sizeof(bytes));
    return bytes;
}

static ALWAYS_INLINE uint64_t load_64(const uint8_t *bytes)
{
    uint64_t value;
    memcpy(&value, bytes, sizeof(value));
    return value;
}

/* For a vector that is used twice, which gcc would load twice although loads are what kernels run out of. */
static ALWAYS_INLINE u8v load_once(const void *from)
{
    u8v bytes = load(from);
#if LANES > 1
    __asm__("" : "+v"(bytes));
#endif
    return bytes;
}

static ALWAYS_INLINE void store(void *to, u8v bytes)
{
    memcpy(to, &bytes, sizeof(bytes));
}

static ALWAYS_INLINE void store_lane(void *to, u8v bytes, size_t lane)
{
    memcpy(to, (const uint8_t *)&bytes + lane * LANE_B, LANE_B);
}

/*
 * Narrowing two or four vectors leaves a part of each in every lane. This puts those back in order.
 * in:  a0 b0 | a1 b1
 * out: a0 a1 | b0 b1
 */
static ALWAYS_INLINE u8v in_order(u8v narrowed, size_t vector_count)
{
#define PART(index, count) ((index) % LANES * (count) + (index) / LANES)
#define HALVES(lane, count) PART(2 * (lane), count), PART(2 * (lane) + 1, count)
#define QUARTERS(lane, count) HALVES(2 * (lane), count), HALVES(2 * (lane) + 1, count)
    if (vector_count == 2)
        return (u8v)__builtin_shufflevector((u64v)narrowed, (u64v)narrowed, EACH_LANE(HALVES, 2));
    return (u8v)__builtin_shufflevector((u32v)narrowed, (u32v)narrowed, EACH_LANE(QUARTERS, 4));
#undef PART
#undef HALVES
#undef QUARTERS
}

/* Halves each term first, so that the sum cannot overflow. */
static ALWAYS_INLINE f32v midpoint(f32v a, f32v b)
{
    return a * 0.5f + b * 0.5f;
}

static ALWAYS_INLINE f32v to_floats(i32v integers)
{
    return __builtin_convertvector(integers, f32v);
}

static ALWAYS_INLINE i32v is_number(f32v values)
{
    return values == values; /* NOLINT(misc-redundant-expression) */
}

#if LANES == 1
static ALWAYS_INLINE u8v load_lane(const void *from)
{
    return load(from);
}

static ALWAYS_INLINE u8v load_lanes(const void *const from[LANES])
{
    return load(from[0]);
}

static ALWAYS_INLINE void load_lane_pairs(const void *const from[LANES], f32v pair[2])
{
    UNROLLED_FOR(i, 2)
        pair[i] = (f32v)load((const uint8_t *)from[0] + i * LANE_B);
}

static ALWAYS_INLINE f32v select_floats(i32v mask, f32v yes, f32v no)
{
    return (f32v)SELECT(mask, (i32v)yes, (i32v)no);
}

static ALWAYS_INLINE void store_streaming(void *to, u8v bytes)
{
    store(to, bytes);
}
#endif

#if defined(KERNEL_AVX2) || defined(KERNEL_AVX512)
#include "include/vector/x86.h"
#else
static ALWAYS_INLINE i16v weigh_pairs(u8v bytes, i8v weights)
{
    u16v low_weights = (u16v)((i16v)((u16v)weights << 8) >> 8), high_weights = (u16v)((i16v)weights >> 8);
    return (i16v)(((u16v)bytes & 0xff) * low_weights + ((u16v)bytes >> 8) * high_weights);
}

static ALWAYS_INLINE f32v larger(f32v a, f32v b)
{
    return select_floats(a > b, a, b);
}

static ALWAYS_INLINE f32v smaller(f32v a, f32v b)
{
    return select_floats(a < b, a, b);
}

#ifdef KERNEL_NEON
#include "include/vector/neon.h"
#else
#include "include/vector/portable.h"
#endif
#endif

static ALWAYS_INLINE u8v join_lanes(const u8x16 lanes[LANES])
{
    return LOAD_LANES(lane, &lanes[lane]);
}

#include "include/vector/minifloat.h"
#include "include/vector/shuffles.h"
#include "include/vector/sink.h"
