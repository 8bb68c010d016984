/* Part of include/vector/vector.h: floats with five bits of exponent, of which halves and the packed floats are made.
 */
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
    f32v clamped = smaller(values, SPLAT(f32v, 0x1p16f)); /* which is infinity */
    u32v exponent = (u32v)larger(clamped, SPLAT(f32v, 0x1p-14f)) & FLOAT_EXPONENT(255);
    /* Adding a number whose last place is the result's rounds to it. The leading one then adds to the exponent. */
    u32v magic = exponent + (dropped << FLOAT_MANTISSA_BITS), significand = (u32v)(clamped + (f32v)magic) - magic;
    u32v quiet = SPLAT(u32v, FLOAT_EXPONENT(1) / 2) >> dropped & ~(u32v)is_number(values);
    return ((exponent - MINIFLOAT_REBIAS - FLOAT_EXPONENT(1)) >> dropped) + significand + quiet;
}

static ALWAYS_INLINE f32v half_decode(u32v halves)
{
    return (f32v)((u32v)minifloat_decode((halves & 0x7fff) << 13) | (halves << 16 & FLOAT_SIGN));
}

static ALWAYS_INLINE u32v half_encode(f32v values)
{
    return minifloat_encode((f32v)((u32v)values & ~FLOAT_SIGN), SPLAT(u32v, 13)) | ((u32v)values & FLOAT_SIGN) >> 16;
}
