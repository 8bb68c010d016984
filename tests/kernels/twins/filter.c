/* The twins of the kernels that filter rows and join samples. */
#include "tests/kernels/twins/twins.h"

#include <string.h>

#define SERVED_B 16
#define LINE_WORDS (CACHE_LINE_B / sizeof(int16_t))
#define LINE_FLOATS (CACHE_LINE_B / sizeof(float))

static int weighed(int value, int weight)
{
    return (value * weight + (1 << (WEIGHT_BITS - 1))) >> WEIGHT_BITS;
}

static uint8_t picked(const struct horizontal *horizontal, const uint8_t *row, size_t i)
{
    return row[horizontal->offsets_B[i / (SERVED_B >> horizontal->split_windows)] + horizontal->picks[i]];
}

static void pick(const struct horizontal *horizontal, const uint8_t *row, size_t size_B, const struct row_sink *out)
{
    struct row to = out->row;
    for (size_t i = 0; i < size_B; i++)
        *row_take(&to, 1) = picked(horizontal, row, i);
}

static int linear_value(const struct horizontal *horizontal, const uint8_t *row, size_t i)
{
    int a = picked(horizontal, row, 2 * i) << FIXED_FRACTION_BITS;
    int b = picked(horizontal, row, 2 * i + 1) << FIXED_FRACTION_BITS;
    return b + weighed(a - b, ((const int16_t *)horizontal->weights)[i]);
}

static int cubic_value(const struct horizontal *horizontal, const uint8_t *row, size_t i)
{
    const int8_t(*weights)[2][LINE_WORDS][2] = horizontal->weights; /* by pair, coarse or fine, value and tap */
    int sum = 0;
    for (size_t tap = 0; tap < 4; tap++) {
        size_t pair = i / LINE_WORDS * 2 + tap / 2;
        int weight = weights[pair][0][i % LINE_WORDS][tap % 2] * 64 + weights[pair][1][i % LINE_WORDS][tap % 2];
        sum += weight * picked(horizontal, row + tap / 2 * horizontal->pair_step_B, 2 * i + tap % 2);
    }
    return sum >> (CUBIC_WEIGHT_BITS - FIXED_FRACTION_BITS);
}

static void horizontal_fixed(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                             const struct row_sink *out)
{
    for (size_t i = 0; i < size_B / sizeof(int16_t); i++)
        ((int16_t *)out->row.at)[i] =
            (int16_t)(horizontal->tap_count == 2 ? linear_value : cubic_value)(horizontal, row, i);
}

static void vertical_fixed(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    struct row to = out->row;
    for (size_t i = 0; i < size_B; i++) {
        int first = ((const int16_t *)vertical->rows[0])[fixed_place(i)], sum = first;
        for (size_t tap = 1; tap < vertical->tap_count; tap++)
            sum += weighed(((const int16_t *)vertical->rows[tap])[fixed_place(i)] - first,
                           (int)(vertical->weights[tap] * (1 << WEIGHT_BITS)));
        *row_take(&to, 1) = CLAMP((sum + (1 << (FIXED_FRACTION_BITS - 1))) >> FIXED_FRACTION_BITS, 0, 255);
    }
}

static void halve_bytes(const struct row *in, uint32_t row_count, uint32_t channel_count, size_t size_B, struct row to)
{
    struct row rows[4];
    memcpy(rows, in, row_count * sizeof(*in));
    for (size_t done_B = 0; done_B < size_B; done_B += channel_count) {
        uint32_t sums[4] = {0}, texel_count = 2 * row_count;
        for (size_t i = 0; i < texel_count * channel_count; i++)
            sums[i % channel_count] += *row_take(&rows[i / channel_count / 2], 1);
        for (size_t c = 0; c < channel_count; c++)
            *row_take(&to, 1) = (sums[c] + texel_count / 2) / texel_count;
    }
}

static void halve_fixed(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    halve_bytes(in, 2, channel_count, size_B, out->row);
}

static void halve_volume(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    halve_bytes(in, 4, channel_count, size_B, out->row);
}

/* Terms that a filter lacks are −0, which changes no sum. */
static void put_sum(struct row *to, const float terms[4])
{
    put_bytes(to, &(float){(terms[0] + terms[1]) + (terms[2] + terms[3])}, sizeof(float));
}

static void horizontal_float(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                             const struct row_sink *out)
{
    const float(*weights)[LINE_FLOATS] = horizontal->weights;
    size_t channel_count = horizontal->channel_count;
    struct row to = out->row;
    for (size_t i = 0; i < size_B / sizeof(float); i++) {
        float terms[4] = {-0.0f, -0.0f, -0.0f, -0.0f};
        for (size_t tap = 0; tap < horizontal->tap_count; tap++) {
            const uint8_t *pair = row + horizontal->offsets_B[i / channel_count] + tap / 2 * horizontal->pair_step_B;
            float value = ((const float *)pair)[tap % 2 * channel_count + i % channel_count];
            float weight = weights[i / LINE_FLOATS * horizontal->tap_count + tap][i % LINE_FLOATS];
            terms[tap] = horizontal->skips_zeros && weight == 0 ? weight : weight * value;
        }
        put_sum(&to, terms);
    }
}

static void vertical_float(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    struct row to = out->row;
    for (size_t i = 0; i < size_B / sizeof(float); i++) {
        float terms[4] = {-0.0f, -0.0f, -0.0f, -0.0f};
        for (size_t tap = 0; tap < vertical->tap_count; tap++)
            terms[tap] = vertical->weights[tap] * ((const float *)vertical->rows[tap])[i];
        put_sum(&to, terms);
    }
}

static float mean(float a, float b)
{
    return a / 2 + b / 2;
}

static void put_means(struct row *to, float square[4][4], size_t channel_count)
{
    for (size_t c = 0; c < channel_count; c++)
        put_bytes(to, &(float){mean(mean(square[0][c], square[1][c]), mean(square[2][c], square[3][c]))},
                  sizeof(float));
}

static void halve_float(const struct row in[2], uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    struct row rows[2] = {in[0], in[1]}, to = out->row;
    for (size_t done_B = 0; done_B < size_B; done_B += channel_count * sizeof(float)) {
        float square[4][4];
        for (size_t i = 0; i < 4; i++)
            get_bytes(&rows[i / 2], square[i], channel_count * sizeof(float));
        put_means(&to, square, channel_count);
    }
}

static void halve_srgb(const struct row in[2], uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    struct row rows[2] = {in[0], in[1]}, to = out->row;
    for (size_t done_B = 0; done_B < size_B; done_B += sizeof(float[4])) {
        float square[4][4];
        for (size_t i = 0; i < 16; i++) {
            uint8_t code = *row_take(&rows[i / 8], 1);
            square[i / 4][i % 4] = (float)(i % 4 == 3 ? code / 255.0 : srgb_code_to_linear(code));
        }
        put_means(&to, square, 4);
    }
}

static void average_bytes(const struct sample_rows *samples, size_t size_B, const struct row_sink *out)
{
    struct row to = out->row;
    for (size_t i = 0; i < size_B; i++) {
        uint32_t sum = samples->count / 2;
        for (size_t n = 0; n < samples->count; n++)
            sum += samples->first[n * samples->pitch_B + i];
        *row_take(&to, 1) = sum / samples->count;
    }
}

union word {
    float real;
    uint32_t natural;
    int32_t integer;
};

static union word join_two(union word a, union word b, enum joining joining)
{
    const bool takes_b[JOIN_COUNT] = {
        [JOIN_LEAST_FLOATS] = b.real < a.real,      [JOIN_GREATEST_FLOATS] = a.real < b.real,
        [JOIN_LEAST_UINTS] = b.natural < a.natural, [JOIN_GREATEST_UINTS] = a.natural < b.natural,
        [JOIN_LEAST_SINTS] = b.integer < a.integer, [JOIN_GREATEST_SINTS] = a.integer < b.integer,
    };
    return takes_b[joining] ? b : a;
}

/* Averages go pair by pair, and the others from the first sample to the last. */
static void join_words(const struct sample_rows *samples, size_t size_B, struct row to, enum joining joining)
{
    for (size_t at_B = 0; at_B < size_B; at_B += sizeof(union word)) {
        union word words[MAX_SAMPLES] = {0};
        for (size_t n = 0; n < samples->count; n++)
            memcpy(&words[n], samples->first + n * samples->pitch_B + at_B, sizeof(words[n]));
        for (size_t step = 1; joining == JOIN_AVERAGE_FLOATS && step < samples->count; step *= 2)
            for (size_t n = 0; n < samples->count; n += 2 * step)
                words[n].real = mean(words[n].real, words[n + step].real);
        for (size_t n = 1; joining != JOIN_AVERAGE_FLOATS && n < samples->count; n++)
            words[0] = join_two(words[0], words[n], joining);
        put_bytes(&to, words, sizeof(words[0]));
    }
}

#define DEFINE_JOIN(name, joining)                                                                 \
    static void name(const struct sample_rows *samples, size_t size_B, const struct row_sink *out) \
    {                                                                                              \
        join_words(samples, size_B, out->row, joining);                                            \
    }
DEFINE_JOIN(average_floats, JOIN_AVERAGE_FLOATS)
DEFINE_JOIN(least_floats, JOIN_LEAST_FLOATS)
DEFINE_JOIN(greatest_floats, JOIN_GREATEST_FLOATS)
DEFINE_JOIN(least_uints, JOIN_LEAST_UINTS)
DEFINE_JOIN(greatest_uints, JOIN_GREATEST_UINTS)
DEFINE_JOIN(least_sints, JOIN_LEAST_SINTS)
DEFINE_JOIN(greatest_sints, JOIN_GREATEST_SINTS)

const struct fixed_kernels fixed_kernels_twin = {
    {SERVED_B, SERVED_B / 2}, pick, {horizontal_fixed, vertical_fixed, halve_fixed}, halve_volume};
const struct float_kernels float_kernels_twin = {{horizontal_float, vertical_float, halve_float}, halve_srgb};
const struct resolve_kernels resolve_kernels_twin = {{average_bytes, average_floats, least_floats, greatest_floats,
                                                      least_uints, greatest_uints, least_sints, greatest_sints}};
