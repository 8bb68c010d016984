/* The row kernels of blits and resolves. Those with a variable shape are compiled once for each. */
#include "src/blit/kernels.h"

#include "formats/convert/srgb_vector.h"

#ifdef KERNEL_AVX512
#define SERVED_B(split) CACHE_LINE_B

/* A line of output, from a window of one vector or of two. */
static ALWAYS_INLINE u8v pick_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line_B,
                                     size_t at_B, bool split)
{
    const uint8_t *window = row + horizontal->offsets_B[line_B / CACHE_LINE_B];
    __m512i picks = (__m512i)load(horizontal->picks + line_B), first = (__m512i)load(window);
    return (u8v)(split ? _mm512_permutex2var_epi8(first, picks, (__m512i)load(window + VECTOR_B))
                       : _mm512_permutexvar_epi8(picks, first));
}
#else
#define SERVED_B(split) (LANE_B >> (split))

/* A vector of output, from one window for each lane, or from two. */
static ALWAYS_INLINE u8v pick_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line_B,
                                     size_t at_B, bool split)
{
    size_t per_lane = split ? 2 : 1;
    const uint32_t *line = (const uint32_t *)((const uint8_t *)horizontal->offsets_B + line_B * per_lane / 4);
    const uint32_t *first = line + at_B / LANE_B * per_lane;
    u8v picks = split ? load_once(horizontal->picks + line_B + at_B) : load(horizontal->picks + line_B + at_B);
    u8v low = lookup(LOAD_LANES(row + first[lane * per_lane]), picks);
    if (!split)
        return low;
    return (u8v)SHUFFLE_32((u32v)low, (u32v)lookup(LOAD_LANES(row + first[lane * per_lane + 1]), picks), 0, 1, 2, 3);
}
#endif

static void pick(const struct horizontal *horizontal, const uint8_t *row, size_t size_B, const struct row_sink *out)
{
    struct horizontal tables = *horizontal;
    if (tables.split_windows)
        PRODUCE(out, size_B, , pick_vector(&tables, row, line_B, at_B, true));
    else
        PRODUCE(out, size_B, , pick_vector(&tables, row, line_B, at_B, false));
}

static ALWAYS_INLINE i16v linear_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line_B,
                                        size_t at_B, bool split)
{
    enum { ONE = 1 << FIXED_FRACTION_BITS };
    u8v pairs = pick_vector(horizontal, row, line_B, at_B, split);
    i16v second = (i16v)(((u16v)pairs & 0xff00) >> (8 - FIXED_FRACTION_BITS));
    i16v difference = weigh_pairs(pairs, (i8v)SPLAT(i16v, ONE - ONE * 256));
    return second + multiply_round(difference, (i16v)load((const uint8_t *)horizontal->weights + line_B + at_B));
}

static ALWAYS_INLINE i16v cubic_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line_B,
                                       size_t at_B, bool split)
{
    const uint8_t *weights = (const uint8_t *)horizontal->weights + 4 * line_B + at_B;
    i16v coarse = {0}, fine = {0};
    UNROLLED
    for (size_t i = 0; i < 2; i++) {
        u8v pairs = pick_vector(horizontal, row + i * horizontal->pair_step_B, line_B, at_B, split);
        coarse += weigh_pairs(pairs, (i8v)load(weights + 2 * i * CACHE_LINE_B));
        fine += weigh_pairs(pairs, (i8v)load(weights + (2 * i + 1) * CACHE_LINE_B));
    }
    return coarse + (fine >> (CUBIC_WEIGHT_BITS - FIXED_FRACTION_BITS));
}

static void horizontal_fixed(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                             const struct row_sink *out)
{
    struct horizontal tables = *horizontal;
    UNROLLED
    for (unsigned split = 0; split < 2; split++) {
        if (tables.split_windows == split && tables.tap_count == 2)
            PRODUCE_SCRATCH(out, size_B, 1, , linear_vector(&tables, row, line_B, at_B, split));
        else if (tables.split_windows == split)
            PRODUCE_SCRATCH(out, size_B, 1, , cubic_vector(&tables, row, line_B, at_B, split));
    }
}

/* Weighs the differences from the first row, which saves a product and makes the weights add up to exactly one. */
static ALWAYS_INLINE i16v sum_fixed(const int16_t *const *rows, const i16v *weights, size_t index, size_t tap_count)
{
    /* Unsigned, since the lanes past the end of a row hold anything and may wrap. */
    u16v first = (u16v)load_once(rows[0] + index), sum = first + (1 << (FIXED_FRACTION_BITS - 1));
    UNROLLED
    for (size_t i = 1; i < tap_count; i++)
        sum += (u16v)multiply_round((i16v)((u16v)load(rows[i] + index) - first), weights[i]);
    return (i16v)sum >> FIXED_FRACTION_BITS;
}

static ALWAYS_INLINE u8v vertical_fixed_vector(const int16_t *const *rows, const i16v *weights, size_t at_B,
                                               size_t tap_count)
{
    enum { LINE_VALUES = CACHE_LINE_B / sizeof(int16_t) };
    size_t index = at_B / LINE_VALUES * LINE_VALUES + at_B % LINE_VALUES / 2;
    u64v quarters = (u64v)narrow(sum_fixed(rows, weights, index, tap_count),
                                 sum_fixed(rows, weights, index + MAX(LINE_VALUES, VECTOR_B) / 2, tap_count));
#if LANES == 4
    /* These are the quarters of two lines, by turns. */
    quarters = __builtin_shufflevector(quarters, quarters, 0, 4, 2, 6, 1, 5, 3, 7);
#endif
    return (u8v)quarters;
}

static void vertical_fixed(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    UNROLLED
    for (size_t tap_count = 1; tap_count <= 4; tap_count *= 2) {
        if (vertical->tap_count != tap_count)
            continue;
        const int16_t *rows[4];
        i16v weights[4];
        UNROLLED
        for (size_t i = 0; i < tap_count; i++) {
            rows[i] = vertical->rows[i];
            weights[i] = SPLAT(i16v, (int32_t)(vertical->weights[i] * (1 << WEIGHT_BITS)));
        }
        PRODUCE(out, size_B, , vertical_fixed_vector(rows, weights, line_B + at_B, tap_count));
    }
}

/* The averages of squares of four texels, in a vector of each row. */
static ALWAYS_INLINE i16v average_squares(const uint8_t *upper, const uint8_t *lower, size_t at_B, u8v pairing)
{
    i16v sums = SPLAT(i16v, 2);
    sums += weigh_pairs(lookup(load(upper + at_B), pairing), SPLAT(i8v, 1));
    sums += weigh_pairs(lookup(load(lower + at_B), pairing), SPLAT(i8v, 1));
    return sums >> 2;
}

static ALWAYS_INLINE void take_both(struct row rows[2], size_t size_B, const uint8_t *from[2])
{
    from[0] = row_take(&rows[0], size_B);
    from[1] = row_take(&rows[1], size_B);
}

static void halve_fixed(const struct row in[2], uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    /* Puts each channel of a texel beside the same channel of the next. */
    static const uint8_t pairings[][LANE_B] = {
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
        {0, 2, 1, 3, 4, 6, 5, 7, 8, 10, 9, 11, 12, 14, 13, 15},
        {0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15},
    };
    u8v pairing = load_lane(pairings[channel_count / 2]);
    struct row rows[2] = {in[0], in[1]};
    const uint8_t *from[2];
    PRODUCE(out, size_B, take_both(rows, 2 * CACHE_LINE_B, from),
            in_order(narrow(average_squares(from[0], from[1], 2 * at_B, pairing),
                            average_squares(from[0], from[1], 2 * at_B + VECTOR_B, pairing)),
                     2));
}

/* The order of the additions is part of the result. */
static ALWAYS_INLINE f32v sum_floats(const f32v *terms, size_t count)
{
    return count == 1 ? terms[0] : count == 2 ? terms[0] + terms[1] : (terms[0] + terms[1]) + (terms[2] + terms[3]);
}

/* A lane of the texels at the given offsets. */
static ALWAYS_INLINE f32x4 load_texels(const uint8_t *row, const uint32_t *offsets_B, size_t channel_count)
{
    u64x2 pairs = {0};
    f32x4 values = {0};
    UNROLLED
    for (size_t i = 0; i < 4 / channel_count; i++) {
        if (channel_count == 1)
            values[i] = *(const float *)(row + offsets_B[i]);
        else if (channel_count == 2)
            pairs[i] = load_64(row + offsets_B[i]);
        else
            memcpy(&values, row + offsets_B[i], sizeof(values));
    }
    return channel_count == 2 ? (f32x4)pairs : values;
}

static ALWAYS_INLINE f32v horizontal_float_vector(const struct horizontal *horizontal, const uint8_t *row,
                                                  size_t line_B, size_t at_B, size_t tap_count, size_t channel_count,
                                                  bool skips_zeros)
{
    size_t texel_B = channel_count * sizeof(float);
    const uint32_t *offsets_B = horizontal->offsets_B + line_B / texel_B + at_B / texel_B;
    const uint8_t *weights = (const uint8_t *)horizontal->weights + line_B * tap_count + at_B;
    f32v terms[4];
    UNROLLED
    for (size_t i = 0; i < tap_count; i++) {
        f32v weight = (f32v)load(weights + i * CACHE_LINE_B);
        const uint8_t *taps = row + i / 2 * horizontal->pair_step_B + i % 2 * texel_B;
        f32v texels = (f32v)JOIN_LANES(load_texels(taps, offsets_B + lane * 4 / channel_count, channel_count));
        /* A weight of zero is stored as −0, so the product is the one term that changes no sum. */
        terms[i] = weight * (skips_zeros ? (f32v)((i32v)texels & (weight != 0)) : texels);
    }
    return sum_floats(terms, tap_count);
}

static void horizontal_float(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                             const struct row_sink *out)
{
    struct horizontal tables = *horizontal;
    UNROLLED
    for (unsigned shape = 0; shape < 12; shape++) {
        unsigned tap_count = 2u << shape % 2, channel_count = 4u >> shape / 4;
        bool skips = shape / 2 % 2;
        if (tables.tap_count == tap_count && tables.channel_count == channel_count && tables.skips_zeros == skips)
            PRODUCE_SCRATCH(out, size_B, 1, ,
                            horizontal_float_vector(&tables, row, line_B, at_B, tap_count, channel_count, skips));
    }
}

static ALWAYS_INLINE f32v vertical_float_vector(const uint8_t *const *rows, const f32v *weights, size_t at_B,
                                                size_t tap_count)
{
    f32v terms[4];
    UNROLLED
    for (size_t i = 0; i < tap_count; i++)
        terms[i] = (f32v)load(rows[i] + at_B) * weights[i];
    return sum_floats(terms, tap_count);
}

static void vertical_float(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    UNROLLED
    for (size_t tap_count = 1; tap_count <= 4; tap_count *= 2) {
        if (vertical->tap_count != tap_count)
            continue;
        const uint8_t *rows[4];
        f32v weights[4];
        UNROLLED
        for (size_t i = 0; i < tap_count; i++) {
            rows[i] = vertical->rows[i];
            weights[i] = SPLAT(f32v, vertical->weights[i]);
        }
        PRODUCE(out, size_B, , vertical_float_vector(rows, weights, line_B + at_B, tap_count));
    }
}

static ALWAYS_INLINE f32v halve_horizontal(const uint8_t *from, size_t channel_count)
{
    f32v a = (f32v)LOAD_LANES(from + 2 * lane * LANE_B), b = (f32v)LOAD_LANES(from + (2 * lane + 1) * LANE_B);
    if (channel_count == 1)
        return midpoint(SHUFFLE_32(a, b, 0, 2, 0, 2), SHUFFLE_32(a, b, 1, 3, 1, 3));
    if (channel_count == 2)
        return midpoint(SHUFFLE_32(a, b, 0, 1, 0, 1), SHUFFLE_32(a, b, 2, 3, 2, 3));
    return midpoint(a, b);
}

static void halve_float(const struct row in[2], uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    struct row rows[2] = {in[0], in[1]};
    const uint8_t *from[2];
    UNROLLED
    for (size_t count = 1; count <= 4; count *= 2)
        if (channel_count == count)
            PRODUCE(out, size_B, take_both(rows, 2 * CACHE_LINE_B, from),
                    midpoint(halve_horizontal(from[0] + 2 * at_B, count), halve_horizontal(from[1] + 2 * at_B, count)));
}

/* These values are far from denormals and from overflow, so one product at the end gives what midpoints would. */
static ALWAYS_INLINE void average_srgb_lines(const struct srgb_tables *tables, struct row rows[2], f32v *averages)
{
    const uint8_t *from[2];
    take_both(rows, CACHE_LINE_B, from);
    UNROLLED
    for (size_t i = 0; i < LINE_VECTORS; i++) {
        f32v upper[4], lower[4];
        decode_srgb(tables, from[0] + i * VECTOR_B, WORDS_IN_PAIRS, true, upper);
        decode_srgb(tables, from[1] + i * VECTOR_B, WORDS_IN_PAIRS, true, lower);
        averages[2 * i] = ((upper[0] + upper[1]) + (lower[0] + lower[1])) * 0.25f;
        averages[2 * i + 1] = ((upper[2] + upper[3]) + (lower[2] + lower[3])) * 0.25f;
    }
}

static void halve_srgb(const struct row in[2], uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    const struct srgb_tables *tables = srgb_tables();
    struct row rows[2] = {in[0], in[1]};
    f32v averages[2 * LINE_VECTORS];
    PRODUCE_SCRATCH(out, size_B, 2, average_srgb_lines(tables, rows, averages), averages[at_B / VECTOR_B]);
}

const struct blit_kernels ISA_SYMBOL(blit_kernels) = {
    .served_B = {SERVED_B(false), SERVED_B(true)},
    .pick = pick,
    .fixed = {horizontal_fixed, vertical_fixed, halve_fixed},
    .floats = {horizontal_float, vertical_float, halve_float},
    .halve_srgb = halve_srgb,
};
