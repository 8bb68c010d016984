/* The row kernels of blits that filter floats. Those with a variable shape are compiled once for each. */
#include "src/blit/kernels.h"

#include "formats/convert/srgb_vector.h"

/* The order of the additions is part of the result. */
static ALWAYS_INLINE f32v sum_terms(const f32v *terms, size_t count)
{
    return count == 1 ? terms[0] : count == 2 ? terms[0] + terms[1] : (terms[0] + terms[1]) + (terms[2] + terms[3]);
}

/* A lane of the texels at the given offsets: four or two of them. */
static ALWAYS_INLINE f32x4 load_texels(const uint8_t *row, const uint32_t *offsets_B, size_t channel_count)
{
    if (channel_count == 2)
        return (f32x4)(u64x2){load_64(row + offsets_B[0]), load_64(row + offsets_B[1])};
    f32x4 values = {0};
    UNROLLED_FOR(i, 4)
        values[i] = *(const float *)(row + offsets_B[i]);
    return values;
}

/* A vector of the texels at the given offsets, and one of those that follow them. */
static ALWAYS_INLINE void load_pair_of_taps(const uint8_t *row, const uint32_t *offsets_B, size_t channel_count,
                                            f32v pair[2])
{
    size_t texel_B = channel_count * sizeof(float);
    if (texel_B == LANE_B)
        load_lane_pairs(OF_LANES(lane, (const void *)(row + offsets_B[lane])), pair);
    else
        UNROLLED_FOR(tap, 2)
            pair[tap] = (f32v)JOIN_LANES(
                lane, load_texels(row + tap * texel_B, offsets_B + lane * LANE_B / texel_B, channel_count));
}

/* What a horizontal kernel is compiled for. */
struct horizontal_shape {
    size_t tap_count, channel_count;
    bool skips_zeros;
};

static ALWAYS_INLINE f32v horizontal_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line,
                                            size_t i, struct horizontal_shape shape)
{
    size_t texel_B = shape.channel_count * sizeof(float), lane_px = LANE_B / texel_B;
    const uint32_t *offsets_B = horizontal->offsets_B + (line * LINE_VECTORS + i) * LANES * lane_px;
    const f32v *weights = (const f32v *)horizontal->weights + line * shape.tap_count * LINE_VECTORS + i;
    f32v terms[4];
    UNROLLED_FOR(pair, shape.tap_count / 2)
        load_pair_of_taps(row + pair * horizontal->pair_step_B, offsets_B, shape.channel_count, terms + 2 * pair);
    UNROLLED_FOR(tap, shape.tap_count) {
        f32v weight = (f32v)load_once(weights + tap * LINE_VECTORS);
        /* A weight of zero is stored as −0, so the product is the one term that changes no sum. */
        terms[tap] = weight * (shape.skips_zeros ? (f32v)((i32v)terms[tap] & (weight != 0)) : terms[tap]);
    }
    return sum_terms(terms, shape.tap_count);
}

static ALWAYS_INLINE void horizontal_row(struct horizontal horizontal, const uint8_t *row, size_t size_B,
                                         struct row_sink sink, struct horizontal_shape shape)
{
    for (size_t line = 0; line < divide_up(size_B, CACHE_LINE_B); line++) {
        f32v values[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            values[i] = horizontal_vector(&horizontal, row, line, i, shape);
        sink_put_scratch(&sink, values, 1);
    }
}

static void filter_horizontally(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                                const struct row_sink *out)
{
    UNROLLED_FOR(i, 2 * 3 * 2) {
        struct horizontal_shape shape = {2u << i % 2, 4u >> i / 4, i / 2 % 2};
        if (horizontal->tap_count == shape.tap_count && horizontal->channel_count == shape.channel_count &&
            horizontal->skips_zeros == shape.skips_zeros)
            horizontal_row(*horizontal, row, size_B, *out, shape);
    }
}

static ALWAYS_INLINE f32v vertical_vector(const uint8_t *const *rows, const f32v *weights, size_t at_B,
                                          size_t tap_count)
{
    f32v terms[4];
    UNROLLED_FOR(i, tap_count)
        terms[i] = (f32v)load(rows[i] + at_B) * weights[i];
    return sum_terms(terms, tap_count);
}

static ALWAYS_INLINE void vertical_row(const struct vertical *vertical, size_t size_B, uint8_t *to, size_t tap_count)
{
    const uint8_t *rows[4];
    f32v weights[4];
    UNROLLED_FOR(i, tap_count) {
        rows[i] = vertical->rows[i];
        weights[i] = SPLAT(f32v, vertical->weights[i]);
    }
    for (size_t done_B = 0; done_B < size_B; done_B += FLOAT_STEP_B)
        UNROLLED_FOR(i, FLOAT_STEP_B / VECTOR_B)
            store(to + done_B + i * VECTOR_B, (u8v)vertical_vector(rows, weights, done_B + i * VECTOR_B, tap_count));
}

static void filter_vertically(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    debug_assert(!out->row.run_B);
    UNROLLED_FOR(taps_log2, 3)
        if (vertical->tap_count == 1u << taps_log2)
            vertical_row(vertical, size_B, (uint8_t *)out->row.at, 1u << taps_log2);
}

/*
 * Each lane halves the two lanes a and b that follow each other in memory:
 * one channel:  a0 a2 b0 b2 with a1 a3 b1 b3
 * two channels: a0 a1 b0 b1 with a2 a3 b2 b3
 */
static ALWAYS_INLINE f32v halve_horizontally(const uint8_t *from, size_t channel_count)
{
    f32v a = (f32v)LOAD_LANES(lane, from + 2 * lane * LANE_B),
         b = (f32v)LOAD_LANES(lane, from + (2 * lane + 1) * LANE_B);
    if (channel_count == 1)
        return midpoint(SHUFFLE_32(a, b, 0, 2, 0, 2), SHUFFLE_32(a, b, 1, 3, 1, 3));
    if (channel_count == 2)
        return midpoint(SHUFFLE_32(a, b, 0, 1, 0, 1), SHUFFLE_32(a, b, 2, 3, 2, 3));
    return midpoint(a, b);
}

static ALWAYS_INLINE void halve_row(struct row upper_row, struct row lower_row, size_t channel_count, size_t size_B,
                                    struct row_sink sink)
{
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        const uint8_t *upper = row_take(&upper_row, 2 * CACHE_LINE_B), *lower = row_take(&lower_row, 2 * CACHE_LINE_B);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = (u8v)midpoint(halve_horizontally(upper + 2 * i * VECTOR_B, channel_count),
                                    halve_horizontally(lower + 2 * i * VECTOR_B, channel_count));
        sink_put(&sink, line);
        sink_prefetch(&sink, 1);
    }
}

static void halve(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    UNROLLED_FOR(channels_log2, 3)
        if (channel_count == 1u << channels_log2)
            halve_row(in[0], in[1], 1u << channels_log2, size_B, *out);
}

/* These values are far from denormals and from overflow, so one product at the end gives what midpoints would. */
static void halve_srgb(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    const struct srgb_tables *tables = srgb_tables();
    struct row rows[2] = {in[0], in[1]};
    struct row_sink sink = *out;
    for (size_t done_B = 0; done_B < size_B; done_B += FLOAT_STEP_B) {
        const uint8_t *upper = row_take(&rows[0], 2 * CACHE_LINE_B), *lower = row_take(&rows[1], 2 * CACHE_LINE_B);
        UNROLLED_FOR(i, LINE_VECTORS) {
            f32v values[4];
            sum_srgb_squares(tables, upper + 2 * i * VECTOR_B, lower + 2 * i * VECTOR_B, values);
            UNROLLED_FOR(j, 4)
                values[j] *= 0.25f;
            sink_put_scratch(&sink, values, sizeof(values) / CACHE_LINE_B);
        }
        sink_prefetch(&sink, FLOAT_STEP_B / CACHE_LINE_B);
    }
}

const struct float_kernels ISA_SYMBOL(float_kernels) = {
    .filter = {filter_horizontally, filter_vertically, halve},
    .halve_srgb = halve_srgb,
};
