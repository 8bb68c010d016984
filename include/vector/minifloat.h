/* Part of include/vector.h: floats with five bits of exponent, of which halves and the packed floats are made. */
#pragma once

#define FLOAT_MANTISSA_BITS 23
#define FLOAT_SIGN 0x80000000u
#define FLOAT_NAN 0x7fc00000u /* the canonical one */
#define FLOAT_EXPONENT(biased) ((uint32_t)(biased) << FLOAT_MANTISSA_BITS)
#define MINIFLOAT_REBIAS FLOAT_EXPONENT(127 - 15)

/* `bits` has no sign, and its exponent starts where a float's does. */
static ALWAYS_INLINE f32v minifloat_decode(u32v bits)
{
    u32v exponent = bits & FLOAT_EXPONENT(31);
    u32v normal = bits + MINIFLOAT_REBIAS + ((u32v)(exponent == FLOAT_EXPONENT(31)) & MINIFLOAT_REBIAS);
    f32v denormal = (f32v)(normal + FLOAT_EXPONENT(1)) - 0x1p-14f;
    return select_floats(exponent == 0, denormal, (f32v)normal);
}

/* Rounds values that have no sign to even, as IEEE 754 does. The result's mantissa is `dropped` bits short of 23. */
static ALWAYS_INLINE u32v minifloat_encode(f32v values, u32v dropped)
{
    u32v bits = (u32v)values, one = SPLAT(u32v, 1);
    /* Adding a number whose last place is that of the denormals rounds to them. */
    u32v magic = (dropped + 127 - 14) << FLOAT_MANTISSA_BITS;
    u32v denormal = (u32v)(values + (f32v)magic) - magic;
    u32v normal = (bits - MINIFLOAT_REBIAS + (one << (dropped - 1)) - 1 + (bits >> dropped & 1)) >> dropped;
    u32v infinity = SPLAT(u32v, FLOAT_EXPONENT(31)) >> dropped;
    u32v beyond = SELECT(values >= 0x1p16f, infinity, infinity | infinity >> 1);
    return SELECT(values < 0x1p-14f, denormal, SELECT(values < 0x1p16f, normal, beyond));
}

static ALWAYS_INLINE f32v half_decode(u32v halves)
{
    return (f32v)((u32v)minifloat_decode((halves & 0x7fff) << 13) | (halves << 16 & FLOAT_SIGN));
}

static ALWAYS_INLINE u32v half_encode(f32v values)
{
    return minifloat_encode((f32v)((u32v)values & ~FLOAT_SIGN), SPLAT(u32v, 13)) | ((u32v)values & FLOAT_SIGN) >> 16;
}
