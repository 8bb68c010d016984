/* The stages that unpack to the wide form and pack from it. Each coding is compiled for each storage. */
#include "formats/convert/codes.h"
#include "formats/convert/convert.h"
#include "formats/convert/srgb_vector.h"

/* A codec's constants, in registers. */
struct constants {
    u32v shift, bits, mask;
    f32v unit, step, step_rest, low, high;
    const struct srgb_tables *srgb;
};

static ALWAYS_INLINE struct constants load_constants(const struct codec *codec)
{
    return (struct constants){
        (u32v)load_lane(codec->shift), (u32v)load_lane(codec->bits), (u32v)load_lane(codec->mask),
        (f32v)load_lane(codec->unit),  (f32v)load_lane(codec->step), (f32v)load_lane(codec->step_rest),
        (f32v)load_lane(codec->low),   (f32v)load_lane(codec->high), codec->srgb,
    };
}

static ALWAYS_INLINE size_t value_B(enum storage storage)
{
    return storage == STORAGE_32 ? 4 : storage == STORAGE_16 ? 2 : 1;
}

/* w0 w1 becomes w0 w0 w0 w0 | w1 w1 w1 w1. */
static ALWAYS_INLINE u32v load_words(const uint8_t *from)
{
#if LANES == 4
    u8v words = load_lane(from);
#else
    uint64_t pair = 0;
    memcpy(&pair, from, LANES * sizeof(uint32_t));
    u8v words = (u8v)SPLAT(u64v, pair);
#endif
    /* Every lane has all the words by now, and takes the one with its own number. */
#define OWN_WORD(lane, unused) 5 * (lane), 5 * (lane), 5 * (lane), 5 * (lane)
    return __builtin_shufflevector((u32v)words, (u32v)words, EACH_LANE(OWN_WORD, 0));
}

static ALWAYS_INLINE i32v load_codes(const struct constants *k, const uint8_t *from, enum storage storage,
                                     bool is_signed)
{
    if (storage == STORAGE_8)
        return is_signed ? widen_i8(from) : widen_u8(from);
    if (storage == STORAGE_16)
        return is_signed ? widen_i16(from) : widen_u16(from);
    u32v fields = load_words(from) >> k->shift & k->mask, sign = k->mask ^ k->mask >> 1;
    return (i32v)(is_signed ? (fields ^ sign) - sign : fields);
}

static ALWAYS_INLINE f32v decode_linear(const struct constants *k, i32v codes)
{
    f32v numbers = to_floats(codes);
    return numbers * k->step + numbers * k->step_rest;
}

static ALWAYS_INLINE f32v decode_shared_exponent(const struct constants *k, const uint8_t *from)
{
    u32v exponent = (load_words(from) >> SHARED_EXPONENT_SHIFT) + 127 - SHARED_EXPONENT_BIAS - SHARED_MANTISSA_BITS;
    return to_floats(load_codes(k, from, STORAGE_FIELDS, false)) * (f32v)(exponent << FLOAT_MANTISSA_BITS);
}

static ALWAYS_INLINE u8v decode(const struct constants *k, const uint8_t *from, enum coding coding,
                                enum storage storage)
{
    switch (coding) {
    case CODING_UNSIGNED:
        return (u8v)decode_linear(k, load_codes(k, from, storage, false));
    case CODING_SIGNED:
        return (u8v)larger(decode_linear(k, load_codes(k, from, storage, true)), k->low);
    case CODING_SHARED_EXPONENT:
        return (u8v)decode_shared_exponent(k, from);
    case CODING_FLOAT:
        if (storage == STORAGE_FIELDS)
            return (u8v)minifloat_decode((u32v)load_codes(k, from, storage, false) << (28 - k->bits));
        return (u8v)load_halves(from);
    default:
        return (u8v)load_codes(k, from, storage, coding == CODING_SINT);
    }
}

static ALWAYS_INLINE void unpack(const struct codec *codec, struct row in, size_t size_B, const struct row_sink *out,
                                 enum coding coding, enum storage storage, bool has_alpha)
{
    struct constants k = load_constants(codec);
    struct row_sink sink = *out;
    /* Only integers can be finished once they are unpacked. */
    bool is_final = coding == CODING_UINT || coding == CODING_SINT;
    size_t line_count = is_final ? 1 : coding == CODING_SRGB ? 4 : 2, growth = sizeof(float) / value_B(storage);
    for (size_t done_B = 0; done_B < size_B; done_B += line_count * CACHE_LINE_B) {
        const uint8_t *from = row_take(&in, line_count * CACHE_LINE_B / growth);
        f32v values[4 * LINE_VECTORS];
        if (coding == CODING_SRGB)
            UNROLLED_FOR(i, LINE_VECTORS)
                decode_srgb(k.srgb, from + i * VECTOR_B, has_alpha, values + 4 * i);
        else
            UNROLLED_FOR(i, line_count * LINE_VECTORS)
                values[i] = (f32v)decode(&k, from + i * VECTOR_B / growth, coding, storage);
        if (is_final)
            sink_put(&sink, (u8v *)values);
        else
            sink_put_scratch(&sink, values, line_count);
    }
}

static ALWAYS_INLINE u32v encode_linear(const struct constants *k, f32v values)
{
    return (u32v)round_to_int(clamp_floats(values, k->low, k->high) * k->unit);
}

static ALWAYS_INLINE u32v clamp_signed(i32v values, i32v most)
{
    return (u32v)SELECT(values > most, most, SELECT(values < ~most, ~most, values));
}

/* Gives codes with no bits set above their own. */
static ALWAYS_INLINE u32v encode(const struct constants *k, f32v values, enum coding coding, enum storage storage)
{
    switch (coding) {
    case CODING_UNSIGNED:
        return encode_linear(k, values);
    case CODING_SIGNED:
        return encode_linear(k, (f32v)((i32v)values & is_number(values))) & k->mask;
    case CODING_UINT:
        return SELECT((u32v)values > k->mask, k->mask, (u32v)values);
    case CODING_SINT:
        return clamp_signed((i32v)values, (i32v)(k->mask >> 1)) & k->mask;
    case CODING_SHARED_EXPONENT:
        return encode_shared_exponent(values);
    default:
        return storage == STORAGE_FIELDS ? encode_unsigned_float(values, k->bits) & k->mask : (u32v)canonical(values);
    }
}

/* In each lane: a0|a1 a2|a3 b0|b1 b2|b3. */
static ALWAYS_INLINE u32v join_pairs(u32v a, u32v b)
{
    return (u32v)SHUFFLE_32((f32v)a, (f32v)b, 0, 2, 0, 2) | (u32v)SHUFFLE_32((f32v)a, (f32v)b, 1, 3, 1, 3);
}

/* One vector of words. */
static ALWAYS_INLINE u8v pack_vector(const struct constants *k, const uint8_t *values, enum coding coding,
                                     enum storage storage, bool has_alpha)
{
    if (coding == CODING_SRGB)
        return encode_srgb(k->srgb, values, has_alpha);
    f32v floats[4];
    size_t part_count = sizeof(float) / value_B(storage);
    UNROLLED_FOR(i, part_count)
        floats[i] = (f32v)load(values + i * VECTOR_B);
    if (coding == CODING_FLOAT && storage == STORAGE_16)
        return to_halves(canonical(floats[0]), canonical(floats[1]));

    u32v codes[4];
    UNROLLED_FOR(i, part_count)
        codes[i] = encode(k, floats[i], coding, storage);

    if (storage == STORAGE_32)
        return (u8v)codes[0];
    if (storage == STORAGE_16)
        return in_order((u8v)narrow_32((i32v)codes[0], (i32v)codes[1]), 2);
    if (storage == STORAGE_8)
        return in_order(narrow_to_bytes(codes), 4);
    u32v shift = k->shift | (u32v)LANE(0, 0, 0, coding == CODING_SHARED_EXPONENT ? SHARED_EXPONENT_SHIFT : 0);
    u32v first = join_pairs(codes[0] << shift, codes[1] << shift),
         second = join_pairs(codes[2] << shift, codes[3] << shift);
    return in_order((u8v)join_pairs(first, second), 4);
}

static ALWAYS_INLINE void pack(const struct codec *codec, struct row in, size_t size_B, const struct row_sink *out,
                               enum coding coding, enum storage storage, bool has_alpha)
{
    struct constants k = load_constants(codec);
    size_t growth = sizeof(float) / value_B(storage);
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&in, CACHE_LINE_B * growth);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = pack_vector(&k, from + i * VECTOR_B * growth, coding, storage, has_alpha);
        sink_put(&sink, line);
    }
}

#ifdef KERNEL_AVX512
static ALWAYS_INLINE u8v halves_to_srgb_vector(const struct srgb_tables *tables, const uint8_t *from, bool has_alpha)
{
    f32v values[4];
    UNROLLED_FOR(i, 4)
        values[i] = load_halves(from + i * VECTOR_B / 2);
    return encode_srgb(tables, (const uint8_t *)values, has_alpha);
}

static void halves_to_srgb(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    const struct srgb_tables *tables = stage->codec.srgb;
    struct row row = *in;
    struct row_sink sink = *out;
    UNROLLED_FOR(has_alpha, 2) {
        for (size_t done_B = 0; stage->codec.has_alpha == has_alpha && done_B < size_B; done_B += CACHE_LINE_B) {
            u8v line = halves_to_srgb_vector(tables, row_take(&row, 2 * CACHE_LINE_B), has_alpha);
            sink_put(&sink, &line);
        }
    }
}
#else
/* Halves are few enough for a table of their codes. */
static ALWAYS_INLINE u8x16 halves_to_srgb_lane(const uint8_t *colors, const uint8_t *fourths, const uint8_t *from)
{
#ifdef KERNEL_SCALAR
    uint8_t codes[LANE_B]; /* the CPU may have no way to insert a byte */
#else
    u8x16 codes = {0};
#endif
    UNROLLED
    for (int i = 0; i < LANE_B; i += 2) {
        uint32_t pair;
        memcpy(&pair, from + 2 * i, sizeof(pair));
        codes[i] = colors[pair & 0xffff];
        codes[i + 1] = (i % 4 ? fourths : colors)[pair >> 16];
    }
    u8x16 result;
    memcpy(&result, &codes, sizeof(result));
    return result;
}

static void halves_to_srgb(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    const struct srgb_half_tables *tables = srgb_half_tables();
    const uint8_t *fourths = stage->codec.has_alpha ? tables->encode_alpha : tables->encode;
    struct row row = *in;
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *from = row_take(&row, 2 * CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = JOIN_LANES(
                lane, halves_to_srgb_lane(tables->encode, fourths, from + 2 * (i * VECTOR_B + lane * LANE_B)));
        sink_put(&sink, line);
    }
}
#endif

/* clang-format off */
/* Words of 32 bits are values as they are, but for making NaNs canonical. */
#define EACH_UNPACKING(X) \
    X(UNSIGNED, 8) X(UNSIGNED, 16) X(UNSIGNED, FIELDS) \
    X(SIGNED, 8)   X(SIGNED, 16)   X(SIGNED, FIELDS) \
    X(UINT, 8)     X(UINT, 16)     X(UINT, FIELDS) \
    X(SINT, 8)     X(SINT, 16)     X(SINT, FIELDS) \
                   X(FLOAT, 16)    X(FLOAT, FIELDS) \
    X(SRGB, 8)                     X(SHARED_EXPONENT, FIELDS)
#define EACH_PACKING(X) EACH_UNPACKING(X) X(FLOAT, 32)

/* Only sRGB treats alpha apart. */
#define DEFINE_KERNEL(function, CODING, STORAGE) \
    static void function##_##CODING##_##STORAGE(const struct stage *stage, const struct row *in, size_t size_B, \
                                                const struct row_sink *out) \
    { \
        if (CODING_##CODING == CODING_SRGB && stage->codec.has_alpha) \
            function(&stage->codec, *in, size_B, out, CODING_##CODING, STORAGE_##STORAGE, true); \
        else \
            function(&stage->codec, *in, size_B, out, CODING_##CODING, STORAGE_##STORAGE, false); \
    }
#define DEFINE_UNPACK(CODING, STORAGE) DEFINE_KERNEL(unpack, CODING, STORAGE)
#define DEFINE_PACK(CODING, STORAGE) DEFINE_KERNEL(pack, CODING, STORAGE)
EACH_UNPACKING(DEFINE_UNPACK)
EACH_PACKING(DEFINE_PACK)

#define UNPACK_ENTRY(CODING, STORAGE) [CODING_##CODING][STORAGE_##STORAGE] = unpack_##CODING##_##STORAGE,
#define PACK_ENTRY(CODING, STORAGE) [CODING_##CODING][STORAGE_##STORAGE] = pack_##CODING##_##STORAGE,
/* clang-format on */

const struct wide_kernels ISA_SYMBOL(wide_kernels) = {
    .unpack = {EACH_UNPACKING(UNPACK_ENTRY)},
    .pack = {EACH_PACKING(PACK_ENTRY)},
    .halves_to_srgb = halves_to_srgb,
};
