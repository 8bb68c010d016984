/* Holds the kernels of blits and resolves against their twins. */
#include "tests/kernels/harness.h"
#include "tests/support/tiles.h"

#define ROUNDS 300
#define SOURCE_B 1024

static size_t random_lines_B(void)
{
    return random_between(1, 20) * CACHE_LINE_B;
}

/* A row of exactly that size, in runs of a multiple of `unit_B`, or in one piece. */
static struct row random_row(size_t size_B, size_t unit_B, size_t alignment_B)
{
    if (random_below(2))
        return row_at(guarded_noise(size_B, alignment_B));
    struct surface surface = {.element_B = 1, .tile = tile_of_rows(floor_log2(unit_B) + random_below(3), 1)};
    surface.base = guarded_noise(plain_offset_B(&surface, size_B - 1, 0, 0) + 1, alignment_B);
    return surface_row(&surface, 0, 0, 0);
}

/* It prefetches from nowhere, which must do no harm. */
static struct row_sink random_sink(size_t size_B, bool is_plain)
{
    struct row_sink sink = {is_plain ? row_at(guarded_noise(size_B, CACHE_LINE_B))
                                     : random_row(size_B, CACHE_LINE_B, CACHE_LINE_B)};
    sink.stream = random_streaming();
    sink.ahead = lookahead_along(row_at(NULL), random_below(2 * CACHE_LINE_B + 1));
    return sink;
}

static float *noise_floats(size_t size_B)
{
    float *values = guarded_noise(size_B, sizeof(float));
    random_floats(values, size_B / sizeof(float));
    return values;
}

static void forget_nan_signs(const struct row_sink *sink, size_t size_B)
{
    make_nans_alike((float *)sink->row.at, size_B / sizeof(float));
}

static uint32_t *random_offsets(size_t count, uint32_t most_B, uint32_t unit_B)
{
    uint32_t *offsets_B = guarded_noise(count * sizeof(uint32_t), sizeof(uint32_t));
    for (size_t i = 0; i < count; i++)
        offsets_B[i] = offsets_B[i] % (most_B / unit_B + 1) * unit_B;
    return offsets_B;
}

/* Instruction sets have windows of different sizes, so this chooses bytes that all of them can reach. */
static void choose_windows(struct horizontal *horizontal, uint32_t served_B, size_t size_B)
{
    enum { MOST_OFFSET_B = SOURCE_B - 100 - 2 * CACHE_LINE_B, SMALLEST_B = 16 };
    static uint32_t offsets_B[20 * CACHE_LINE_B / 8];
    uint8_t *picks = guarded_noise(size_B, 1);
    uint32_t largest_B = CACHE_LINE_B << horizontal->split_windows, line_offset_B = 0, offset_B = 0;
    for (size_t i = 0; i < size_B; i++) {
        if (i % CACHE_LINE_B == 0)
            line_offset_B = random_below(MOST_OFFSET_B + 1);
        if (i % (SMALLEST_B >> horizontal->split_windows) == 0)
            offset_B = line_offset_B + random_below(largest_B - SMALLEST_B + 1);
        offsets_B[i / served_B] = served_B == CACHE_LINE_B ? line_offset_B : offset_B;
        picks[i] = offset_B + random_below(SMALLEST_B) - offsets_B[i / served_B];
    }
    horizontal->offsets_B = offsets_B;
    horizontal->picks = picks;
}

static void window_trial(enum isa isa, uint32_t round)
{
    size_t size_B = random_lines_B();
    bool picks_only = round % 5 == 4;
    struct horizontal horizontal = {.tap_count = 2 << round % 2, .split_windows = round / 2 % 2};
    horizontal.pair_step_B = horizontal.tap_count == 4 ? random_below(100) : 0;
    const struct fixed_kernels *kernels = KERNELS(fixed_kernels, isa);
    choose_windows(&horizontal, kernels->served_B[horizontal.split_windows], size_B);
    int8_t *weights = horizontal.weights = guarded_noise(size_B * horizontal.tap_count, 1);
    for (size_t i = 0; i < size_B * horizontal.tap_count; i++)
        weights[i] /= 4;

    struct row_sink out = random_sink(size_B, !picks_only);
    const uint8_t *row = guarded_noise(SOURCE_B, 1);
    if (picks_only)
        TIMED("pick", kernels->pick(&horizontal, row, size_B, &out));
    else
        TIMED(horizontal.tap_count == 2 ? "horizontal linear, fixed" : "horizontal cubic, fixed",
              kernels->filter.horizontal(&horizontal, row, size_B, &out));
    memset(horizontal.picks, 0, size_B); /* or the harness would compare them */
}

static const struct filter_kernels *filter_of(enum isa isa, bool is_fixed)
{
    return is_fixed ? &KERNELS(fixed_kernels, isa)->filter : &KERNELS(float_kernels, isa)->filter;
}

static void horizontal_floats_trial(enum isa isa, uint32_t round)
{
    size_t size_B = random_lines_B();
    struct horizontal horizontal = {
        .tap_count = 2 << round % 2, .channel_count = 1 << round % 3, .skips_zeros = round / 6 % 2};
    uint32_t texel_B = horizontal.channel_count * sizeof(float);
    horizontal.pair_step_B = horizontal.tap_count == 4 ? random_below(20) * texel_B : 0;
    horizontal.offsets_B = random_offsets(size_B / texel_B, SOURCE_B - 2 * texel_B - horizontal.pair_step_B, texel_B);
    horizontal.weights = noise_floats(size_B * horizontal.tap_count);

    struct row_sink out = random_sink(size_B, true);
    const uint8_t *row = (uint8_t *)noise_floats(SOURCE_B);
    TIMED("horizontal, floats", filter_of(isa, false)->horizontal(&horizontal, row, size_B, &out));
    forget_nan_signs(&out, size_B);
}

static void vertical_trial(enum isa isa, uint32_t round)
{
    bool is_fixed = round % 2;
    size_t size_B = align_up(random_lines_B(), is_fixed ? 1 : FLOAT_STEP_B);
    struct vertical vertical = {1 << round % 3};
    for (uint32_t i = 0; i < vertical.tap_count; i++) {
        void *row = is_fixed ? guarded_noise(2 * size_B, sizeof(int16_t)) : noise_floats(size_B);
        /* From a little under 0 to a little over 1, as after a cubic. */
        for (size_t j = 0; is_fixed && j < size_B; j++)
            ((int16_t *)row)[j] = (int16_t)(random_below(20000) - 2000);
        vertical.rows[i] = row;
        vertical.weights[i] = (float)(random_unit() * 0.4 - 0.125);
    }
    struct row_sink out = random_sink(size_B, !is_fixed);
    TIMED(is_fixed ? "vertical, fixed" : "vertical, floats",
          filter_of(isa, is_fixed)->vertical(&vertical, size_B, &out));
    if (!is_fixed)
        forget_nan_signs(&out, size_B);
}

static void halve_fixed_trial(enum isa isa, uint32_t round)
{
    size_t size_B = random_lines_B();
    struct surface surface = {.element_B = 1, .tile = tile_of_rows(random_between(7, 12), 2)};
    surface.base = guarded_noise(plain_offset_B(&surface, 2 * size_B - 1, 3, 0) + 1, 1);
    struct row rows[4];
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        rows[i] = surface_row(&surface, 0, 3 - i, 0);
    struct row_sink flat = random_sink(size_B, false), deep = random_sink(size_B, false);
    TIMED("halve, fixed", filter_of(isa, true)->halve(rows, 1 << round % 3, size_B, &flat));
    TIMED("halve a volume", KERNELS(fixed_kernels, isa)->halve_volume(rows, 1 << round % 3, size_B, &deep));
}

static void halve_floats_trial(enum isa isa, uint32_t round)
{
    size_t size_B = random_lines_B();
    struct row rows[2];
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        rows[i] = row_at(noise_floats(2 * size_B));
    struct row_sink out = random_sink(size_B, true);
    TIMED("halve, floats", filter_of(isa, false)->halve(rows, 1 << round % 3, size_B, &out));
    forget_nan_signs(&out, size_B);
}

static void halve_srgb_trial(enum isa isa, uint32_t round)
{
    size_t size_B = align_up(2 * random_lines_B(), FLOAT_STEP_B);
    struct row rows[2];
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
        rows[i] = random_row(size_B / 2, 2 * CACHE_LINE_B, 1);
    struct row_sink out = random_sink(size_B, true);
    TIMED("halve, sRGB", KERNELS(float_kernels, isa)->halve_srgb(rows, 4, size_B, &out));
}

static void join_trial(enum isa isa, uint32_t round)
{
    size_t size_B = random_lines_B();
    enum joining joining = round % JOIN_COUNT;
    struct sample_rows samples = {.pitch_B = size_B + random_below(9) * sizeof(float),
                                  .count = 2 << round / JOIN_COUNT % 6};
    size_t all_B = samples.pitch_B * (samples.count - 1) + size_B;
    samples.first = joining == JOIN_AVERAGE_BYTES ? guarded_noise(all_B, 1) : noise_floats(all_B);

    struct row_sink out = random_sink(size_B, joining == JOIN_AVERAGE_FLOATS);
    TIMED(joining <= JOIN_AVERAGE_FLOATS ? "average samples" : "least or greatest sample",
          KERNELS(resolve_kernels, isa)->join[joining](&samples, size_B, &out));
    if (joining == JOIN_AVERAGE_FLOATS)
        forget_nan_signs(&out, size_B);
}

static void picking_from_windows_matches_the_twin(void **state)
{
    hold_against_twin(window_trial, ROUNDS);
}

static void filtering_floats_horizontally_matches_the_twin(void **state)
{
    hold_against_twin(horizontal_floats_trial, ROUNDS);
}

static void filtering_vertically_matches_the_twin(void **state)
{
    hold_against_twin(vertical_trial, ROUNDS);
}

static void halving_matches_the_twin(void **state)
{
    hold_against_twin(halve_fixed_trial, ROUNDS);
    hold_against_twin(halve_floats_trial, ROUNDS);
    hold_against_twin(halve_srgb_trial, ROUNDS);
}

static void joining_samples_matches_the_twin(void **state)
{
    hold_against_twin(join_trial, ROUNDS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(picking_from_windows_matches_the_twin),
        cmocka_unit_test(filtering_floats_horizontally_matches_the_twin),
        cmocka_unit_test(filtering_vertically_matches_the_twin),
        cmocka_unit_test(halving_matches_the_twin),
        cmocka_unit_test(joining_samples_matches_the_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
