/* Part of include/vector/vector.h: its operations in AVX2 and in AVX-512, most of which differ only in their names. */
#pragma once

#include <immintrin.h>

#if LANES == 4
#define X86(name) _mm512_##name
typedef __m512i x86_vector;

static ALWAYS_INLINE __m256i load_half_vector(const void *from)
{
    return _mm256_loadu_si256(from);
}

static ALWAYS_INLINE __m128i load_quarter_vector(const void *from)
{
    return _mm_loadu_si128(from);
}

static ALWAYS_INLINE u8v join_half_vectors(__m256i low, __m256i high)
{
    return (u8v)_mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
}

static ALWAYS_INLINE u8v load_lane(const void *from)
{
    return (u8v)_mm512_broadcast_i32x4(_mm_loadu_si128(from));
}

static ALWAYS_INLINE u8v load_lanes(const void *const from[LANES])
{
    return join_half_vectors(_mm256_loadu2_m128i(from[1], from[0]), _mm256_loadu2_m128i(from[3], from[2]));
}

static ALWAYS_INLINE void load_lane_pairs(const void *const from[LANES], f32v pair[2])
{
    f32v low = (f32v)join_half_vectors(load_half_vector(from[0]), load_half_vector(from[1]));
    f32v high = (f32v)join_half_vectors(load_half_vector(from[2]), load_half_vector(from[3]));
    pair[0] = _mm512_shuffle_f32x4(low, high, _MM_SHUFFLE(2, 0, 2, 0));
    pair[1] = _mm512_shuffle_f32x4(low, high, _MM_SHUFFLE(3, 1, 3, 1));
}

static ALWAYS_INLINE void store_streaming(void *to, u8v bytes)
{
    _mm512_stream_si512(to, (__m512i)bytes);
}

static ALWAYS_INLINE f32v select_floats(i32v mask, f32v yes, f32v no)
{
    return (f32v)SELECT(mask, (i32v)yes, (i32v)no);
}
#elif LANES == 2
#define X86(name) _mm256_##name
typedef __m256i x86_vector;

static ALWAYS_INLINE __m128i load_half_vector(const void *from)
{
    return _mm_loadu_si128(from);
}

static ALWAYS_INLINE __m128i load_quarter_vector(const void *from)
{
    return _mm_loadu_si64(from);
}

static ALWAYS_INLINE u8v join_half_vectors(__m128i low, __m128i high)
{
    return (u8v)_mm256_set_m128i(high, low);
}

static ALWAYS_INLINE u8v load_lane(const void *from)
{
    return (u8v)_mm256_broadcastsi128_si256(_mm_loadu_si128(from));
}

static ALWAYS_INLINE u8v load_lanes(const void *const from[LANES])
{
    return (u8v)_mm256_loadu2_m128i(from[1], from[0]);
}

static ALWAYS_INLINE void load_lane_pairs(const void *const from[LANES], f32v pair[2])
{
    f32v low = (f32v)load_once(from[0]), high = (f32v)load_once(from[1]);
    pair[0] = _mm256_permute2f128_ps(low, high, 0x20);
    pair[1] = _mm256_permute2f128_ps(low, high, 0x31);
}

static ALWAYS_INLINE void store_streaming(void *to, u8v bytes)
{
    _mm256_stream_si256(to, (__m256i)bytes);
}

static ALWAYS_INLINE f32v select_floats(i32v mask, f32v yes, f32v no)
{
    return _mm256_blendv_ps(no, yes, (f32v)mask);
}
#else
#define X86(name) _mm_##name
typedef __m128i x86_vector;

static ALWAYS_INLINE __m128i load_half_vector(const void *from)
{
    return _mm_loadu_si64(from);
}

static ALWAYS_INLINE __m128i load_quarter_vector(const void *from)
{
    return _mm_loadu_si32(from);
}

static ALWAYS_INLINE u8v join_half_vectors(__m128i low, __m128i high)
{
    return (u8v)_mm_unpacklo_epi64(low, high);
}
#endif

static ALWAYS_INLINE i32v widen_u8(const void *from)
{
    return (i32v)X86(cvtepu8_epi32)(load_quarter_vector(from));
}

static ALWAYS_INLINE i32v widen_i8(const void *from)
{
    return (i32v)X86(cvtepi8_epi32)(load_quarter_vector(from));
}

static ALWAYS_INLINE i32v widen_u16(const void *from)
{
    return (i32v)X86(cvtepu16_epi32)(load_half_vector(from));
}

static ALWAYS_INLINE i32v widen_i16(const void *from)
{
    return (i32v)X86(cvtepi16_epi32)(load_half_vector(from));
}

static ALWAYS_INLINE f32v load_halves(const void *from)
{
    return X86(cvtph_ps)(load_half_vector(from));
}

static ALWAYS_INLINE u8v to_halves(f32v a, f32v b)
{
    return join_half_vectors(X86(cvtps_ph)(a, _MM_FROUND_TO_NEAREST_INT), X86(cvtps_ph)(b, _MM_FROUND_TO_NEAREST_INT));
}

static ALWAYS_INLINE u8v lookup(u8v table, u8v indices)
{
    return (u8v)X86(shuffle_epi8)((x86_vector)table, (x86_vector)indices);
}

static ALWAYS_INLINE u8v narrow(i16v a, i16v b)
{
    return (u8v)X86(packus_epi16)((x86_vector)a, (x86_vector)b);
}

static ALWAYS_INLINE u16v narrow_32(i32v a, i32v b)
{
    return (u16v)X86(packus_epi32)((x86_vector)a, (x86_vector)b);
}

static ALWAYS_INLINE i16v multiply_round(i16v a, i16v b)
{
    return (i16v)X86(mulhrs_epi16)((x86_vector)a, (x86_vector)b);
}

static ALWAYS_INLINE i16v weigh_pairs(u8v bytes, i8v weights)
{
    return (i16v)X86(maddubs_epi16)((x86_vector)bytes, (x86_vector)weights);
}

static ALWAYS_INLINE f32v larger(f32v a, f32v b)
{
    return X86(max_ps)(a, b);
}

static ALWAYS_INLINE f32v smaller(f32v a, f32v b)
{
    return X86(min_ps)(a, b);
}

static ALWAYS_INLINE i32v round_to_int(f32v values)
{
    return (i32v)X86(cvtps_epi32)(values);
}

static ALWAYS_INLINE u16v multiply_high(u16v a, u16v b)
{
    return (u16v)X86(mulhi_epu16)((x86_vector)a, (x86_vector)b);
}

static ALWAYS_INLINE i16v clamp_16(i16v a, int16_t low, int16_t high)
{
    return (i16v)X86(min_epi16)(X86(max_epi16)((x86_vector)a, X86(set1_epi16)(low)), X86(set1_epi16)(high));
}

static ALWAYS_INLINE u8v larger_bytes(u8v a, u8v b)
{
    return (u8v)X86(max_epu8)((x86_vector)a, (x86_vector)b);
}
