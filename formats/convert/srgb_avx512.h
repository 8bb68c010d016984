/*
 * Part of formats/convert/srgb_vector.h, for AVX-512. It looks words up a byte at a time, by permutations: those beat
 * single loads on every CPU, which gathers do not.
 */
#pragma once

#define COLOR_BYTES 0x7777777777777777
#define ALPHA_WORDS 0x8888

static ALWAYS_INLINE __m512i look_up_plane(const uint8_t plane[256], __m512i indices, __mmask64 wanted)
{
    __m512i low =
        _mm512_mask2_permutex2var_epi8((__m512i)load(plane), indices, wanted, (__m512i)load(plane + VECTOR_B));
    __m512i high =
        _mm512_permutex2var_epi8((__m512i)load(plane + 2 * VECTOR_B), indices, (__m512i)load(plane + 3 * VECTOR_B));
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices) & wanted, low, high);
}

/*
 * The words come in the order that narrowing would undo. An index that is not wanted gives itself, four times over.
 * planes: a0 a1 … | b0 b1 … | c0 c1 … | d0 d1 …
 * words:  a0 b0 c0 d0 a1 b1 c1 d1 …
 */
static ALWAYS_INLINE void look_up_words(const struct byte_planes *table, u8v indices, __mmask64 wanted, u32v words[4])
{
    __m512i bytes[4];
    UNROLLED
    for (int i = 0; i < 4; i++)
        bytes[i] = look_up_plane(table->planes[i], (__m512i)indices, wanted);
    UNROLLED
    for (int half = 0; half < 2; half++) {
        __m512i low = half ? _mm512_unpackhi_epi8(bytes[0], bytes[1]) : _mm512_unpacklo_epi8(bytes[0], bytes[1]);
        __m512i high = half ? _mm512_unpackhi_epi8(bytes[2], bytes[3]) : _mm512_unpacklo_epi8(bytes[2], bytes[3]);
        words[2 * half] = (u32v)_mm512_unpacklo_epi16(low, high);
        words[2 * half + 1] = (u32v)_mm512_unpackhi_epi16(low, high);
    }
}

/* A code four times over is how code / 255 begins, and the first bit that a float drops of that is always a one. */
static ALWAYS_INLINE f32v finish_alphas(u32v words)
{
    f32v values = _mm512_mask_cvt_roundepu32_ps((f32v)words, ALPHA_WORDS, (__m512i)words,
                                                _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
    return _mm512_mask_mul_ps(values, ALPHA_WORDS, values, SPLAT(f32v, 0x1p-32f));
}

/* In `order`, lane n names the four words of codes that become lane n of the four vectors. */
static ALWAYS_INLINE void decode_words(const struct srgb_tables *tables, const uint8_t *from, u32v order,
                                       bool has_alpha, f32v values[4])
{
    __m512i codes = _mm512_permutexvar_epi32((__m512i)order, (__m512i)load(from));
    u32v words[4];
    look_up_words(&tables->decode_planes, (u8v)codes, has_alpha ? COLOR_BYTES : UINT64_MAX, words);
    UNROLLED
    for (int i = 0; i < 4; i++)
        values[i] = has_alpha ? finish_alphas(words[i]) : (f32v)words[i];
}

static ALWAYS_INLINE void decode_srgb(const struct srgb_tables *tables, const uint8_t *from, bool has_alpha,
                                      f32v values[4])
{
    decode_words(tables, from, (u32v){0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15}, has_alpha, values);
}

static ALWAYS_INLINE void sum_srgb_squares(const struct srgb_tables *tables, const uint8_t *upper, const uint8_t *lower,
                                           f32v sums[4])
{
    const u32v in_pairs = {0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15};
    UNROLLED_FOR(i, 2) {
        f32v above[4], below[4];
        decode_words(tables, upper + i * VECTOR_B, in_pairs, true, above);
        decode_words(tables, lower + i * VECTOR_B, in_pairs, true, below);
        sums[2 * i] = (above[0] + above[1]) + (below[0] + below[1]);
        sums[2 * i + 1] = (above[2] + above[3]) + (below[2] + below[3]);
    }
}

/* The code, or the one before it. A fused product does no harm, since the guess is then put right. */
static ALWAYS_INLINE u32v guess_srgb(const struct srgb_tables *tables, f32v values)
{
    __m512i octaves = (__m512i)((u32v)values >> FLOAT_MANTISSA_BITS);
    f32v sum = _mm512_permutexvar_ps(octaves, (f32v)load(tables->parabolas[2]));
    UNROLLED
    for (int power = 1; power >= 0; power--)
        sum = _mm512_fmadd_ps(sum, values, _mm512_permutexvar_ps(octaves, (f32v)load(tables->parabolas[power])));
    return (u32v) __builtin_convertvector(sum, i32v);
}

static ALWAYS_INLINE u8v encode_srgb(const struct srgb_tables *tables, const uint8_t *floats, bool has_alpha)
{
    f32v clamped[4];
    u32v codes[4], corrections[4];
    UNROLLED
    for (int i = 0; i < 4; i++) {
        clamped[i] = clamp_floats((f32v)load(floats + i * VECTOR_B), SPLAT(f32v, SRGB_LEAST), SPLAT(f32v, 1));
        codes[i] = guess_srgb(tables, clamped[i]);
    }
    look_up_words(&tables->corrections, narrow_to_bytes(codes), UINT64_MAX, corrections);
    UNROLLED
    for (int i = 0; i < 4; i++) {
        codes[i] = ((u32v)clamped[i] + corrections[i]) >> 24;
        if (has_alpha)
            codes[i] = (u32v)_mm512_mask_cvtps_epi32((__m512i)codes[i], ALPHA_WORDS, clamped[i] * UINT8_MAX);
    }
    return in_order(narrow_to_bytes(codes), 4);
}
