/* The few operations on 16-byte vectors that the compiler's extensions lack. Every version gives the same bytes. */
#pragma once

#include "formats/block/astc/tables.h"

#include <string.h>

#if defined(KERNEL_AVX2) || defined(KERNEL_AVX512)
#define ASTC_X86
#include <immintrin.h>
#elif defined(KERNEL_NEON)
#include <arm_neon.h>
#endif

static ALWAYS_INLINE u8x16 load_bytes(const uint8_t *bytes)
{
    u8x16 vector;
    memcpy(&vector, bytes, sizeof vector);
    return vector;
}

/* table[index % 16] in each lane, or zero where the index has the LOOKUP_ZERO bit. */
static ALWAYS_INLINE u8x16 lookup(u8x16 table, u8x16 index)
{
#if defined(ASTC_X86)
    return (u8x16)_mm_shuffle_epi8((__m128i)table, (__m128i)index);
#elif defined(KERNEL_NEON)
    return vqtbl1q_u8(table, index & (LOOKUP_ZERO | 15));
#else
    u8x16 found;
    for (int i = 0; i < 16; i++)
        found[i] = table[index[i] & 15];
    return found & (u8x16)((i8x16)index >= 0);
#endif
}

/* The sum of two neighbouring bytes, each times its factor. Factors stay below 128 and sums below 32768. */
static ALWAYS_INLINE u16x8 weigh_pairs(u8x16 values, u16x8 factors)
{
#if defined(ASTC_X86)
    return (u16x8)_mm_maddubs_epi16((__m128i)values, (__m128i)factors);
#else
    return ((u16x8)values & 0xFF) * (factors & 0xFF) + ((u16x8)values >> 8) * (factors >> 8);
#endif
}

/* value / 2^shift, rounded half up, for values below 32768. */
static ALWAYS_INLINE u16x8 shift_rounding(u16x8 value, int shift)
{
#if defined(ASTC_X86)
    return (u16x8)_mm_mulhrs_epi16((__m128i)value, _mm_set1_epi16(1 << (15 - shift)));
#else
    return (value + (uint16_t)(1 << (shift - 1))) >> shift;
#endif
}

static ALWAYS_INLINE u16x8 select_words(i16x8 mask, u16x8 if_set, u16x8 if_clear)
{
    return (if_set & (u16x8)mask) | (if_clear & ~(u16x8)mask);
}

static ALWAYS_INLINE u8x16 max_bytes(u8x16 a, u8x16 b)
{
#if defined(ASTC_X86)
    return (u8x16)_mm_max_epu8((__m128i)a, (__m128i)b);
#elif defined(KERNEL_NEON)
    return vmaxq_u8(a, b);
#else
    return (u8x16)select_words((i16x8)(a > b), (u16x8)a, (u16x8)b);
#endif
}

/* The lanes of `low`, then those of `high`, clamped to 0..255. */
static ALWAYS_INLINE u8x16 narrow(i16x8 low, i16x8 high)
{
#if defined(ASTC_X86)
    return (u8x16)_mm_packus_epi16((__m128i)low, (__m128i)high);
#elif defined(KERNEL_NEON)
    return vqmovun_high_s16(vqmovun_s16(low), high);
#else
    low = (low & (low > 0)) | (low > 255);
    high = (high & (high > 0)) | (high > 255);
    return __builtin_shufflevector((u8x16)low, (u8x16)high, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
#endif
}

/*
 * value / 65536 as half floats, rounded towards zero, unless the value is 1, 2 or 3. A whole number's float holds just
 * those bits from bit 13 up, and taking them from there costs less than the conversion of F16C.
 */
static ALWAYS_INLINE u16x8 fraction_to_half(u16x8 value)
{
    typedef int32_t i32x4 __attribute__((vector_size(16)));
    typedef float f32x4 __attribute__((vector_size(16)));
    u32x4 even = (u32x4) __builtin_convertvector((i32x4)((u32x4)value & 0xFFFF), f32x4);
    u32x4 odd = (u32x4) __builtin_convertvector((i32x4)((u32x4)value >> 16), f32x4);
#if defined(ASTC_X86)
    return (u16x8)_mm_blend_epi16((__m128i)(even >> 13), (__m128i)(odd << 3), 0xAA);
#else
    return (u16x8)((even >> 13 & 0xFFFF) | (odd << 3 & 0xFFFF0000));
#endif
}
