/* Part of include/vector.h: its operations in AVX2 and F16C. */
#pragma once

#include <immintrin.h>

static ALWAYS_INLINE u8v load_lanes(const void *first, const void *last)
{
    return (u8v)_mm256_loadu2_m128i(last, first);
}

static ALWAYS_INLINE void store_lanes(void *first, void *last, u8v bytes)
{
    _mm256_storeu2_m128i(last, first, (__m256i)bytes);
}

static ALWAYS_INLINE void store_streaming(void *to, u8v bytes)
{
    _mm256_stream_si256(to, (__m256i)bytes);
}

static ALWAYS_INLINE i32v widen_u8(const void *from)
{
    return (i32v)_mm256_cvtepu8_epi32(_mm_loadu_si64(from));
}

static ALWAYS_INLINE i32v widen_i8(const void *from)
{
    return (i32v)_mm256_cvtepi8_epi32(_mm_loadu_si64(from));
}

static ALWAYS_INLINE i32v widen_u16(const void *from)
{
    return (i32v)_mm256_cvtepu16_epi32(_mm_loadu_si128(from));
}

static ALWAYS_INLINE i32v widen_i16(const void *from)
{
    return (i32v)_mm256_cvtepi16_epi32(_mm_loadu_si128(from));
}

static ALWAYS_INLINE f32v load_halves(const void *from)
{
    return _mm256_cvtph_ps(_mm_loadu_si128(from));
}

static ALWAYS_INLINE u8v to_halves(f32v a, f32v b)
{
    return (u8v)_mm256_set_m128i(_mm256_cvtps_ph(b, _MM_FROUND_TO_NEAREST_INT),
                                 _mm256_cvtps_ph(a, _MM_FROUND_TO_NEAREST_INT));
}

static ALWAYS_INLINE u8v lookup(u8v table, u8v indices)
{
    return (u8v)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    return (u8v)_mm256_packus_epi16((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE u16v narrow_32(i32v a, i32v b)
{
    return (u16v)_mm256_packus_epi32((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE i16v multiply_round(i16v a, i16v b)
{
    return (i16v)_mm256_mulhrs_epi16((__m256i)a, (__m256i)b);
}

static ALWAYS_INLINE i16v weigh_pairs(u8v bytes, i8v weights)
{
    return (i16v)_mm256_maddubs_epi16((__m256i)bytes, (__m256i)weights);
}

static ALWAYS_INLINE f32v larger(f32v a, f32v b)
{
    return _mm256_max_ps(a, b);
}

static ALWAYS_INLINE f32v smaller(f32v a, f32v b)
{
    return _mm256_min_ps(a, b);
}

static ALWAYS_INLINE i32v round_to_int(f32v values)
{
    return (i32v)_mm256_cvtps_epi32(values);
}
