/* Small arithmetic that every layer uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)

#define CACHE_LINE_B 64

#define ALWAYS_INLINE inline __attribute__((always_inline))
/* For the rare way through a function, whose registers and stack the common way should not pay for. */
#define OUT_OF_LINE __attribute__((noinline, unused))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Unrolling is only for speed, and with a sanitizer's checks in every copy it takes minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the index */
#define UNROLLED_FOR(index, count) UNROLLED for (size_t index = 0; index != (count); index++)

/* A contract that the types cannot state. The tests' builds check it; the shipped library does not. */
#ifdef DEBUG_ASSERTIONS
#include <stdio.h>
#define debug_assert(condition) \
    ((condition) ? (void)0 : (dprintf(2, "%s:%d: false: %s\n", __FILE__, __LINE__, #condition), __builtin_trap()))
#else
#define debug_assert(condition) ((void)sizeof(!(condition)))
#endif

/* Visits each set bit of a 32-bit mask as a mask of its own, lowest first. */
#define FOR_EACH_BIT(bit, mask) \
    for (uint32_t bit##_rest = (mask), bit; ((bit) = bit##_rest & -bit##_rest); bit##_rest ^= (bit))

/* Of a value that is not 0. */
static inline unsigned floor_log2(uint64_t value)
{
    return 63 - __builtin_clzll(value);
}

static inline bool is_one_bit(uint64_t mask)
{
    return mask && !(mask & (mask - 1));
}

static inline uint64_t divide_up(uint64_t value, uint64_t divisor)
{
    /* Most blocks are one texel, and a division takes longer than a branch. */
    return divisor == 1 ? value : value / divisor + (value % divisor != 0);
}

/* Sums and products stick at UINT64_MAX, which is past the end of every resource, so one comparison checks a chain. */
static inline uint64_t add_saturating(uint64_t a, uint64_t b)
{
    uint64_t sum;
    return __builtin_add_overflow(a, b, &sum) ? UINT64_MAX : sum;
}

static inline uint64_t multiply_saturating(uint64_t a, uint64_t b)
{
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

static inline uint64_t align_up(uint64_t value, uint64_t alignment)
{
    return multiply_saturating(divide_up(value, alignment), alignment);
}

/* Spreads a change in any bit, as of an address, over the upper ones. */
static inline uint64_t scramble(uint64_t bits)
{
    bits *= UINT64_C(0x9e3779b97f4a7c15);
    return (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

/* Whether [offset, offset + size) lies within [0, limit), for any arguments. */
static inline bool range_fits(uint64_t offset, uint64_t size, uint64_t limit)
{
    return offset <= limit && size <= limit - offset;
}
