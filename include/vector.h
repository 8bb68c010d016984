/*
 * The vectors that kernels are written in, and the few operations on them that C lacks. A vector is one or two lanes
 * of 16 bytes. Every instruction set gives the same bits for each operation, so a kernel is written once.
 *
 * load_lanes(first, last)         the first lane from one address, and the last from another
 * store_lanes(first, last, v)     the reverse, first lane first
 * store_streaming(to, v)          a store that bypasses the cache; `to` is aligned to the vector
 * widen_u8, _i8, _u16, _i16       loads a 32-bit element from each of that many bytes or words
 * load_halves(from)               the same for half floats
 * to_halves(a, b)                 all of a and then all of b, rounded to even; the only NaN is the canonical one
 * lookup(table, indices)          table[index] for each byte, within its lane; zero for the index NOTHING
 * narrow(a, b)                    in each lane, the words of a and then those of b, clamped to unsigned bytes
 * narrow_32(a, b)                 likewise from 32 bits to unsigned words
 * multiply_round(a, b)            (a × b + 2¹⁴) >> 15, where b is not −2¹⁵
 * weigh_pairs(bytes, weights)     the sum of each two unsigned bytes times their signed weights; it must fit 16 bits
 * larger(a, b), smaller(a, b)     of floats; b when they are equal or either is NaN
 * round_to_int(v)                 to the nearest, ties to even; the magnitude is less than 2³¹
 */
#pragma once

#include "include/util.h"

#include <string.h>

/* LANE(...) is the initialiser that gives each lane the same elements. AVX-512 builds use the vectors of AVX2. */
/* clang-format off */
#if defined(KERNEL_AVX2) || defined(KERNEL_AVX512)
#define LANES 2
#define LANE(...) {__VA_ARGS__, __VA_ARGS__}
#else
#define LANES 1
#define LANE(...) {__VA_ARGS__}
#endif
/* clang-format on */

#define LANE_B 16
#define VECTOR_B (LANES * LANE_B)
#define VECTOR_FLOATS (VECTOR_B / 4)
#define NOTHING 0x80

/* Unrolling is only for speed, and with a sanitizer's checks in every copy it takes minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif

typedef uint8_t u8v __attribute__((vector_size(VECTOR_B)));
typedef int8_t i8v __attribute__((vector_size(VECTOR_B)));
typedef uint16_t u16v __attribute__((vector_size(VECTOR_B)));
typedef int16_t i16v __attribute__((vector_size(VECTOR_B)));
typedef uint32_t u32v __attribute__((vector_size(VECTOR_B)));
typedef int32_t i32v __attribute__((vector_size(VECTOR_B)));
typedef uint64_t u64v __attribute__((vector_size(VECTOR_B)));
typedef float f32v __attribute__((vector_size(VECTOR_B)));

/* A vector of `type` with one value in every element. */
#define SPLAT(type, value) ((__typeof__((type){0}[0]))(value) - (type){0})

/* The bits of `yes` where `mask` is set, and of `no` elsewhere. */
#define SELECT(mask, yes, no) ((no) ^ (((no) ^ (yes)) & (__typeof__(no))(mask)))

/* In each lane of 32-bit elements, the elements i and j of a, then k and l of b. */
#if LANES == 2
#define SHUFFLE_32(a, b, i, j, k, l) \
    __builtin_shufflevector(a, b, i, j, 8 + (k), 8 + (l), 4 + (i), 4 + (j), 12 + (k), 12 + (l))
#else
#define SHUFFLE_32(a, b, i, j, k, l) __builtin_shufflevector(a, b, i, j, 4 + (k), 4 + (l))
#endif

static ALWAYS_INLINE u8v load(const void *from)
{
    u8v bytes;
    memcpy(&bytes, from, sizeof(bytes));
    return bytes;
}

/* For a vector that is used twice, which gcc would load twice although loads are what kernels run out of. */
static ALWAYS_INLINE u8v load_once(const void *from)
{
    u8v bytes = load(from);
#if LANES == 2
    __asm__("" : "+x"(bytes));
#endif
    return bytes;
}

static ALWAYS_INLINE void store(void *to, u8v bytes)
{
    memcpy(to, &bytes, sizeof(bytes));
}

static ALWAYS_INLINE f32v select_floats(i32v mask, f32v yes, f32v no)
{
#if LANES == 2
    return __builtin_ia32_blendvps256(no, yes, (f32v)mask);
#else
    return (f32v)SELECT(mask, (i32v)yes, (i32v)no);
#endif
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

#if LANES == 2
#include "include/vector/avx2.h"
#else
static ALWAYS_INLINE u8v load_lanes(const void *first, const void *last)
{
    return load(first);
}

static ALWAYS_INLINE void store_lanes(void *first, void *last, u8v bytes)
{
    store(first, bytes);
}

static ALWAYS_INLINE void store_streaming(void *to, u8v bytes)
{
    store(to, bytes);
}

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

/* The same 16 bytes in every lane. */
static ALWAYS_INLINE u8v load_lane(const void *from)
{
    return load_lanes(from, from);
}

#include "include/vector/minifloat.h"
#include "include/vector/outlet.h"
