/* Steps from floats to codes, a vector at a time, which conversions and clear values share. */
#pragma once

#include "include/vector/vector.h"

#define SHARED_MANTISSA_BITS 9
#define SHARED_EXPONENT_SHIFT 27
#define SHARED_EXPONENT_BIAS 15

/* NaN becomes `low`. */
static ALWAYS_INLINE f32v clamp_floats(f32v values, f32v low, f32v high)
{
    return smaller(larger(values, low), high);
}

/* Machines disagree on the sign and the payload of a computed NaN. */
static ALWAYS_INLINE f32v canonical(f32v values)
{
    return select_floats(is_number(values), values, (f32v)SPLAT(u32v, FLOAT_NAN));
}

/* `bits` counts the exponent too. Negative values become zero. */
static ALWAYS_INLINE u32v encode_unsigned_float(f32v values, u32v bits)
{
    f32v magnitudes = (f32v)((u32v)larger(SPLAT(f32v, 0), values) & ~FLOAT_SIGN);
    return minifloat_encode(magnitudes, FLOAT_MANTISSA_BITS + 5 - bits);
}

/* Each lane is a texel. Gives its three mantissas and then the exponent, by the specification's formulas. */
static ALWAYS_INLINE u32v encode_shared_exponent(f32v values)
{
    f32v clamped = clamp_floats(values, SPLAT(f32v, 0), (f32v)LANE(65408, 65408, 65408, 0));
    /* r g b 0 meet as g r 0 b, and then as b 0 r g. */
    f32v most = larger(clamped, SHUFFLE_32(clamped, clamped, 1, 0, 3, 2));
    most = larger(most, SHUFFLE_32(most, most, 2, 3, 0, 1));

    /* Rounding the largest to a mantissa may carry into its exponent. */
    u32v rounded = (u32v)larger(most, SPLAT(f32v, 0x1p-16f)) + (1u << (FLOAT_MANTISSA_BITS - SHARED_MANTISSA_BITS));
    u32v exponent = (rounded >> FLOAT_MANTISSA_BITS) - (127 - SHARED_EXPONENT_BIAS - 1);
    f32v twice_scale = (f32v)((128 + SHARED_EXPONENT_BIAS + SHARED_MANTISSA_BITS - exponent) << FLOAT_MANTISSA_BITS);
    u32v mantissas = (u32v)(__builtin_convertvector(clamped * twice_scale, i32v) + 1) >> 1;
    return mantissas | (exponent & (u32v)LANE(0, 0, 0, ~0u));
}

/* Codes of up to 8 bits. Each lane is narrowed on its own: see in_order(). */
static ALWAYS_INLINE u8v narrow_to_bytes(const u32v codes[4])
{
    return narrow((i16v)narrow_32((i32v)codes[0], (i32v)codes[1]), (i16v)narrow_32((i32v)codes[2], (i32v)codes[3]));
}
