/* Part of include/vector/vector.h: its operations in plain C. */
#pragma once

#include "include/vector/minifloat.h"

#define WIDEN(name, type)                                      \
    static ALWAYS_INLINE i32v name(const void *from)           \
    {                                                          \
        type items[4];                                         \
        memcpy(items, from, sizeof(items));                    \
        return (i32v){items[0], items[1], items[2], items[3]}; \
    }
WIDEN(widen_u8, uint8_t)
WIDEN(widen_i8, int8_t)
WIDEN(widen_u16, uint16_t)
WIDEN(widen_i16, int16_t)

static ALWAYS_INLINE f32v load_halves(const void *from)
{
    return half_decode((u32v)widen_u16(from));
}

static ALWAYS_INLINE u8v to_halves(f32v a, f32v b)
{
    return (u8v)__builtin_shufflevector((u16v)half_encode(a), (u16v)half_encode(b), 0, 2, 4, 6, 8, 10, 12, 14);
}

/*
 * Builds whole words: where a CPU cannot insert a byte, setting one takes the vector through memory and back. It is
 * long, so the compiler chooses where to inline it.
 */
static inline u8v lookup(u8v table, u8v indices)
{
    uint8_t bytes[LANE_B];
    store(bytes, table);
    u64v wrapped = (u64v)(indices % LANE_B);
    uint64_t found[2] = {0};
    UNROLLED
    for (int i = 0; i < LANE_B; i++)
        found[i / 8] |= (uint64_t)bytes[wrapped[i / 8] >> i % 8 * 8 & 0xff] << i % 8 * 8;
    return (u8v)(u64v){found[0], found[1]} & (u8v)((i8v)indices >= 0);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    u8v low = (u8v)((a & (a > 0)) | (a > 0xff)), high = (u8v)((b & (b > 0)) | (b > 0xff));
    return __builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
}

static ALWAYS_INLINE u16v narrow_32(i32v a, i32v b)
{
    u16v low = (u16v)((a & (a > 0)) | (a > 0xffff)), high = (u16v)((b & (b > 0)) | (b > 0xffff));
    return __builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
}

static inline i16v multiply_round(i16v a, i16v b)
{
    int16_t products[LANE_B / 2];
    for (int i = 0; i < LANE_B / 2; i++)
        products[i] = (a[i] * b[i] + (1 << 14)) >> 15;
    return (i16v)load(products);
}

/* From 2²³ up, floats are whole numbers: so adding that much rounds. */
static ALWAYS_INLINE i32v round_to_int(f32v values)
{
    f32v magic = (f32v)(((u32v)values & FLOAT_SIGN) | (u32v)SPLAT(f32v, 0x1p23f));
    i32v is_small = (values > -0x1p23f) & (values < 0x1p23f);
    return __builtin_convertvector(select_floats(is_small, values + magic - magic, values), i32v);
}

static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
    uint16_t products[LANE_B / 2];
    for (int i = 0; i < LANE_B / 2; i++)
        products[i] = (uint32_t)a[i] * b[i] >> 16;
    return (u16v)load(products);
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return SELECT(a < low, SPLAT(i16v, low), SELECT(a > high, SPLAT(i16v, high), a));
}

static ALWAYS_INLINE u8v larger_bytes(u8v a, u8v b)
{
    return SELECT(a > b, a, b);
}
