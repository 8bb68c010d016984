/* The kernels that swizzle, unpack and pack rows. Each coding is written once and compiled for each storage. */
#include "formats/convert/convert.h"
#include "formats/convert/encode.h"

static void swizzle_row(const struct swizzle *swizzle, const uint8_t *in, uint32_t count_el, uint8_t *out)
{
    size_t lane_el = LANE_B / MAX(swizzle->in_B, swizzle->out_B);
    size_t in_step_B = lane_el * swizzle->in_B, out_step_B = lane_el * swizzle->out_B;
    u8v picks = load_lane(swizzle->picks), ones = load_lane(swizzle->ones);
    for (size_t i = 0; i < count_el; i += LANES * lane_el, in += LANES * in_step_B, out += LANES * out_step_B)
        store_lanes(out, out + out_step_B, lookup(load_lanes(in, in + in_step_B), picks) | ones);
}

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

/* Each lane gets one word, four times. */
static ALWAYS_INLINE u32v load_words(const uint8_t *from)
{
    uint32_t words[LANES];
    memcpy(words, from, sizeof(words));
#if LANES == 2
    return (u32v)lookup(
        (u8v)SPLAT(u64v, words[0] | (uint64_t)words[1] << 32),
        (u8v)(u32v){0x03020100, 0x03020100, 0x03020100, 0x03020100, 0x07060504, 0x07060504, 0x07060504, 0x07060504});
#else
    return SPLAT(u32v, words[0]);
#endif
}

static ALWAYS_INLINE i32v load_codes(const struct constants *k, const uint8_t *from, enum storage storage,
                                     bool is_signed)
{
    if (storage == STORAGE_8)
        return is_signed ? widen_i8(from) : widen_u8(from);
    if (storage == STORAGE_16)
        return is_signed ? widen_i16(from) : widen_u16(from);
    if (storage == STORAGE_32)
        return (i32v)load(from);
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

static ALWAYS_INLINE f32v decode_srgb(const struct constants *k, const uint8_t *from, bool has_alpha)
{
    f32v values = has_alpha ? decode_linear(k, widen_u8(from)) : SPLAT(f32v, 0);
    UNROLLED
    for (int i = 0; i < VECTOR_FLOATS; i++)
        if (i % 4 != 3 || !has_alpha)
            values[i] = k->srgb->decode[from[i]];
    return values;
}

static ALWAYS_INLINE u8v decode(const struct constants *k, const uint8_t *from, enum coding coding,
                                enum storage storage, bool has_alpha)
{
    switch (coding) {
    case CODING_UNSIGNED:
        return (u8v)decode_linear(k, load_codes(k, from, storage, false));
    case CODING_SIGNED:
        return (u8v)larger(decode_linear(k, load_codes(k, from, storage, true)), k->low);
    case CODING_SRGB:
        return (u8v)decode_srgb(k, from, has_alpha);
    case CODING_SHARED_EXPONENT:
        return (u8v)decode_shared_exponent(k, from);
    case CODING_FLOAT:
        if (storage == STORAGE_FIELDS)
            return (u8v)minifloat_decode((u32v)load_codes(k, from, storage, false) << (28 - k->bits));
        return storage == STORAGE_16 ? (u8v)load_halves(from) : load(from);
    default:
        return (u8v)load_codes(k, from, storage, coding == CODING_SINT);
    }
}

static ALWAYS_INLINE void unpack(const struct codec *codec, const uint8_t *words, uint32_t count, float *values,
                                 enum coding coding, enum storage storage, bool has_alpha)
{
    struct constants k = load_constants(codec);
    for (size_t i = 0; i < count; i += 2 * VECTOR_FLOATS) {
        UNROLLED
        for (size_t j = i; j < i + 2 * VECTOR_FLOATS; j += VECTOR_FLOATS)
            store(values + j, decode(&k, words + j * value_B(storage), coding, storage, has_alpha));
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
static ALWAYS_INLINE u32v encode(const struct constants *k, f32v values, enum coding coding, enum storage storage,
                                 bool has_alpha)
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
    case CODING_SRGB:
        return SELECT((u32v)LANE(0, 0, 0, has_alpha ? ~0u : 0), encode_linear(k, values),
                      encode_srgb(k->srgb, values, has_alpha));
    case CODING_SHARED_EXPONENT:
        return encode_shared_exponent(values);
    default:
        return storage == STORAGE_FIELDS ? encode_unsigned_float(values, k->bits) & k->mask : (u32v)canonical(values);
    }
}

/* In each lane, the unions of the pairs of a and then of those of b. */
static ALWAYS_INLINE u32v join_pairs(u32v a, u32v b)
{
    return (u32v)SHUFFLE_32((f32v)a, (f32v)b, 0, 2, 0, 2) | (u32v)SHUFFLE_32((f32v)a, (f32v)b, 1, 3, 1, 3);
}

/* One vector of words. Each lane is narrowed on its own, so it is loaded with values that follow each other. */
static ALWAYS_INLINE u8v pack_vector(const struct constants *k, const float *values, enum coding coding,
                                     enum storage storage, bool has_alpha)
{
    size_t parts = sizeof(float) / value_B(storage);
    u32v codes[4];
    UNROLLED
    for (size_t i = 0; i < parts; i++)
        codes[i] = encode(k, (f32v)load_lanes(values + 4 * i, values + 4 * (parts + i)), coding, storage, has_alpha);

    if (storage == STORAGE_32)
        return (u8v)codes[0];
    if (storage == STORAGE_16)
        return (u8v)narrow_32((i32v)codes[0], (i32v)codes[1]);
    if (storage == STORAGE_8)
        return narrow((i16v)narrow_32((i32v)codes[0], (i32v)codes[1]), (i16v)narrow_32((i32v)codes[2], (i32v)codes[3]));
    u32v shift = k->shift | (u32v)LANE(0, 0, 0, coding == CODING_SHARED_EXPONENT ? SHARED_EXPONENT_SHIFT : 0);
    return (u8v)join_pairs(join_pairs(codes[0] << shift, codes[1] << shift),
                           join_pairs(codes[2] << shift, codes[3] << shift));
}

static ALWAYS_INLINE void pack(const struct codec *codec, const float *values, uint32_t count, uint8_t *words,
                               enum coding coding, enum storage storage, bool has_alpha)
{
    struct constants k = load_constants(codec);
    if (coding == CODING_FLOAT && storage == STORAGE_16) {
        for (size_t i = 0; i < count; i += VECTOR_FLOATS)
            store_halves(words + i * value_B(storage), canonical((f32v)load(values + i)));
        return;
    }
    for (size_t i = 0; i < count; i += VECTOR_B / value_B(storage))
        store(words + i * value_B(storage), pack_vector(&k, values + i, coding, storage, has_alpha));
}

/* clang-format off */
#define EACH_CODEC(X) \
    X(UNSIGNED, 8) X(UNSIGNED, 16)             X(UNSIGNED, FIELDS) \
    X(SIGNED, 8)   X(SIGNED, 16)               X(SIGNED, FIELDS) \
    X(UINT, 8)     X(UINT, 16)    X(UINT, 32)  X(UINT, FIELDS) \
    X(SINT, 8)     X(SINT, 16)    X(SINT, 32)  X(SINT, FIELDS) \
                   X(FLOAT, 16)   X(FLOAT, 32) X(FLOAT, FIELDS) \
    X(SRGB, 8)                                 X(SHARED_EXPONENT, FIELDS)

/* Only sRGB treats alpha apart. */
#define SPECIALISE(function, CODING, STORAGE, from, to) \
    if (CODING_##CODING == CODING_SRGB && codec->has_alpha) \
        function(codec, from, count, to, CODING_##CODING, STORAGE_##STORAGE, true); \
    else \
        function(codec, from, count, to, CODING_##CODING, STORAGE_##STORAGE, false)

#define DEFINE_KERNELS(CODING, STORAGE) \
    static void unpack_##CODING##_##STORAGE(const struct codec *codec, const uint8_t *words, uint32_t count, void *values) \
    { \
        SPECIALISE(unpack, CODING, STORAGE, words, values); \
    } \
    static void pack_##CODING##_##STORAGE(const struct codec *codec, const void *values, uint32_t count, uint8_t *words) \
    { \
        SPECIALISE(pack, CODING, STORAGE, values, words); \
    }
EACH_CODEC(DEFINE_KERNELS)

#define UNPACK_ENTRY(CODING, STORAGE) [CODING_##CODING][STORAGE_##STORAGE] = unpack_##CODING##_##STORAGE,
#define PACK_ENTRY(CODING, STORAGE) [CODING_##CODING][STORAGE_##STORAGE] = pack_##CODING##_##STORAGE,
/* clang-format on */

const struct convert_kernels ISA_SYMBOL(convert_kernels) = {
    .swizzle = swizzle_row,
    .unpack = {EACH_CODEC(UNPACK_ENTRY)},
    .pack = {EACH_CODEC(PACK_ENTRY)},
};
