/* Part of include/vector/vector.h: its operations in NEON. */
#pragma once

#include <arm_neon.h>

static ALWAYS_INLINE uint8x8_t load_4_bytes(const void *from)
{
    uint32_t word;
    memcpy(&word, from, sizeof(word));
    return (uint8x8_t)vdup_n_u32(word);
}

static ALWAYS_INLINE i32v widen_u8(const void *from)
{
    return (i32v)vmovl_u16(vget_low_u16(vmovl_u8(load_4_bytes(from))));
}

static ALWAYS_INLINE i32v widen_i8(const void *from)
{
    return (i32v)vmovl_s16(vget_low_s16(vmovl_s8((int8x8_t)load_4_bytes(from))));
}

static ALWAYS_INLINE i32v widen_u16(const void *from)
{
    return (i32v)vmovl_u16((uint16x4_t)vld1_u8(from));
}

static ALWAYS_INLINE i32v widen_i16(const void *from)
{
    return (i32v)vmovl_s16((int16x4_t)vld1_u8(from));
}

static ALWAYS_INLINE f32v load_halves(const void *from)
{
    return (f32v)vcvt_f32_f16((float16x4_t)vld1_u8(from));
}

static ALWAYS_INLINE u8v to_halves(f32v a, f32v b)
{
    return (u8v)vcvt_high_f16_f32(vcvt_f16_f32((float32x4_t)a), (float32x4_t)b);
}

static ALWAYS_INLINE u8v lookup(u8v table, u8v indices)
{
    return (u8v)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    return (u8v)vqmovun_high_s16(vqmovun_s16((int16x8_t)a), (int16x8_t)b);
}

static ALWAYS_INLINE u16v narrow_32(i32v a, i32v b)
{
    return (u16v)vqmovun_high_s32(vqmovun_s32((int32x4_t)a), (int32x4_t)b);
}

static ALWAYS_INLINE i16v multiply_round(i16v a, i16v b)
{
    return (i16v)vqrdmulhq_s16((int16x8_t)a, (int16x8_t)b);
}

static ALWAYS_INLINE i32v round_to_int(f32v values)
{
    return (i32v)vcvtnq_s32_f32((float32x4_t)values);
}

static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
    uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    uint32x4_t high = vmull_high_u16((uint16x8_t)a, (uint16x8_t)b);
    return (u16v)vuzp2q_u16((uint16x8_t)low, (uint16x8_t)high);
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return (i16v)vminq_s16(vmaxq_s16((int16x8_t)a, vdupq_n_s16(low)), vdupq_n_s16(high));
}

static ALWAYS_INLINE u8v larger_bytes(u8v a, u8v b)
{
    return (u8v)vmaxq_u8((uint8x16_t)a, (uint8x16_t)b);
}
