/* Part of include/vector/vector.h: constants and shuffles that stay within each lane. */
#pragma once

#define U8V(...) ((u8v)LANE(__VA_ARGS__))
#define U16V(...) ((u16v)LANE(__VA_ARGS__))
#define I16V(...) ((i16v)LANE(__VA_ARGS__))
#define U32V(...) ((u32v)LANE(__VA_ARGS__))
#define TWICE(...) __VA_ARGS__, __VA_ARGS__
#define FOUR_TIMES(...) __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__
#define COUNTING U8V(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* The indices that take two or four elements from `at` in turns from two vectors of `n` elements a lane. */
#define ZIP_2(at, n) (at), (at) + LANES *(n), (at) + 1, (at) + 1 + LANES *(n)
#define ZIP_4(at, n) ZIP_2(at, n), ZIP_2((at) + 2, n)
#define ZIP_BYTES(at) ZIP_4(at, 16), ZIP_4((at) + 4, 16)
#define ZIP_WORDS(at) ZIP_4((at) / 2, 8)
#define ZIP_LANE(lane, INDICES, offset_B) INDICES((offset_B) + (lane)*LANE_B)
#define ZIP(a, b, INDICES, offset_B) __builtin_shufflevector(a, b, EACH_LANE(ZIP_LANE, INDICES, offset_B))

/*
 * low:  a0 b0 a1 b1 …   from the first half of each lane
 * high: the same from the second half
 */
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

/* Each lane from its two halves, which are expressions of its number. */
#define MAKE_LANES(lane, low, high) ((u8v)(u64v){EACH_LANE(BOTH_HALVES, lane, low, high)})
#define BOTH_HALVES(number, lane, low, high) IN_LANE(number, lane, low), IN_LANE(number, lane, high)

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
