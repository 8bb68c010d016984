/* The general path of linear and cubic blits: filter each source line across, keep a ring of them, and filter down. */
#include "src/blit/strip.h"

#include <string.h>

#define WINDOW_VALUES (WINDOW_B / 2)
#define FINE_BITS (ACROSS_WEIGHT_BITS - FIXED_FRACTION_BITS)

/*
 * Sets up the source, and returns each column's taps with `first_px` as an index into its lines. A strong reduction
 * reads lines that hold only the taps: all first pairs, and then a cubic's second pairs.
 */
static struct taps *choose_taps(struct strip *strip, uint32_t value_B, struct arena *arena)
{
    const struct plan *plan = &strip->plan;
    uint32_t width_px = strip->width_px, tap_count = filter_tap_count(plan->filter), pair_step_el = 2;
    struct taps *columns = arena_take(arena, width_px * sizeof(*columns));
    for (uint32_t x = 0; x < width_px; x++)
        columns[x] = axis_taps(&plan->axes[0], plan->filter, strip->first_px + x);

    if (axis_shrinks_beyond(&plan->axes[0], DENSE_RATIO)) {
        int32_t *positions_px = arena_take(arena, tap_count * width_px * sizeof(int32_t));
        pair_step_el = 2 * width_px;
        for (uint32_t x = 0; x < width_px; x++) {
            for (uint32_t i = 0; i < tap_count; i++)
                positions_px[i / 2 * pair_step_el + 2 * x + i % 2] = columns[x].first_px + (int32_t)i;
            columns[x].first_px = (int32_t)(2 * x);
        }
        source_init(&strip->source, plan->blit, strip->isa, positions_px, 0, tap_count * width_px, arena);
    } else {
        int32_t from_px = columns[0].first_px, to_px = columns[width_px - 1].first_px, first_px = MIN(from_px, to_px);
        for (uint32_t x = 0; x < width_px; x++)
            columns[x].first_px -= first_px;
        source_init(&strip->source, plan->blit, strip->isa, NULL, first_px, MAX(from_px, to_px) - first_px + tap_count,
                    arena);
    }
    uint32_t channel_count = strip->conversion.channel_count;
    strip->across = (struct across){tap_count, channel_count, pair_step_el * channel_count * value_B};
    return columns;
}

static uint32_t value_count(const struct strip *strip)
{
    return strip->width_px * strip->conversion.channel_count;
}

static void take_rows(struct strip *strip, uint32_t value_B, struct arena *arena)
{
    for (uint32_t i = 0; i < MAX_TAPS; i++)
        strip->ring_rows[i] = arena_take(arena, value_count(strip) * value_B);
    uint32_t widest_el = MAX(strip->source.count_el, strip->width_px);
    strip->out = take_row(arena, strip, strip->width_px);
    strip->values = take_row(arena, strip, widest_el);
    strip->spare = take_row(arena, strip, widest_el);
}

/* Rounds running sums and not the weights themselves, so that they add up to exactly one. */
static void split_weights(const struct taps *taps, uint32_t tap_count, int8_t *coarse, int8_t *fine)
{
    double sum = 0;
    int32_t before = 0;
    for (uint32_t i = 0; i < tap_count; i++) {
        sum += taps->weights[i];
        int32_t upto = (int32_t)((sum + 1) * (1 << ACROSS_WEIGHT_BITS) + 0.5) - (1 << ACROSS_WEIGHT_BITS);
        int32_t weight = upto - before;
        coarse[i] = (int8_t)((weight + (1 << (FINE_BITS - 1))) >> FINE_BITS);
        fine[i] = (int8_t)(weight - coarse[i] * (1 << FINE_BITS));
        before = upto;
    }
}

static void prepare_fixed(struct strip *strip, struct arena *arena)
{
    const struct taps *columns = choose_taps(strip, sizeof(uint8_t), arena);
    struct across *across = &strip->across;
    uint32_t count = align_up(value_count(strip), GROUP_VALUES), last = strip->width_px - 1;
    uint32_t channel_count = across->channel_count, window_px = WINDOW_VALUES / channel_count;
    across->offsets_B = arena_take(arena, count / WINDOW_VALUES * sizeof(uint32_t));
    across->picks = arena_take(arena, count * 2);
    across->weights = arena_take(arena, count * 2 * across->tap_count);

    for (uint32_t x = 0; x * channel_count < count; x++) {
        uint32_t start = x & -window_px, place = fixed_place(x * channel_count);
        int32_t least_px = MIN(columns[MIN(start, last)].first_px, columns[MIN(start + window_px - 1, last)].first_px);
        across->offsets_B[place / WINDOW_VALUES] = least_px * channel_count;

        const struct taps *taps = &columns[MIN(x, last)];
        int8_t coarse[MAX_TAPS], fine[MAX_TAPS];
        split_weights(taps, across->tap_count, coarse, fine);
        for (uint32_t channel = 0; channel < channel_count; channel++, place++) {
            across->picks[2 * place] = (taps->first_px - least_px) * channel_count + channel;
            across->picks[2 * place + 1] = across->picks[2 * place] + channel_count;
            int16_t *pairs =
                (int16_t *)across->weights + (place & -GROUP_VALUES) * across->tap_count + place % GROUP_VALUES;
            for (uint32_t i = 0; i < across->tap_count; i += 2) {
                memcpy(&pairs[i * GROUP_VALUES], &coarse[i], sizeof(*pairs));
                memcpy(&pairs[(i + 1) * GROUP_VALUES], &fine[i], sizeof(*pairs));
            }
        }
    }
    take_rows(strip, sizeof(int16_t), arena);
}

static void prepare_float(struct strip *strip, struct arena *arena)
{
    const struct taps *columns = choose_taps(strip, sizeof(float), arena);
    struct across *across = &strip->across;
    uint32_t count = align_up(value_count(strip), GROUP_VALUES), channel_count = across->channel_count;
    across->offsets_B = arena_take(arena, count / channel_count * sizeof(uint32_t));
    across->weights = arena_take(arena, count * across->tap_count * sizeof(float));

    for (uint32_t x = 0, place = 0; place < count; x++, place += channel_count) {
        const struct taps *taps = &columns[MIN(x, strip->width_px - 1)];
        across->offsets_B[x] = taps->first_px * channel_count * sizeof(float);
        float *weights = (float *)across->weights + (place & -GROUP_VALUES) * across->tap_count + place % GROUP_VALUES;
        for (uint32_t i = 0; i < across->tap_count; i++) {
            bool is_zero = taps->weights[i] == 0;
            across->skips_zeros |= is_zero && strip->conversion.src.coding == CODING_FLOAT;
            for (uint32_t channel = 0; channel < channel_count; channel++)
                weights[i * GROUP_VALUES + channel] = is_zero ? -0.0f : (float)taps->weights[i];
        }
    }
    take_rows(strip, sizeof(float), arena);
}

static const void *filtered_line(struct strip *strip, uint32_t line, uint32_t z)
{
    /* A linear filter spans two lines of two slices, and a cubic four lines of one. */
    uint32_t slot = strip->plan.filter == FILTER_LINEAR ? line % 2 + z % 2 * 2 : line % MAX_TAPS;
    struct kept_row *kept = &strip->ring[slot];
    if (kept->line == line && kept->z == z)
        return kept->data;

    const struct conversion *conversion = &strip->conversion;
    const uint8_t *row = source_read(&strip->source, line, z);
    if (strip->plan.method == &fixed_method) {
        row = conversion_swizzle(conversion, &conversion->src.swizzle, row, strip->source.count_el, strip->spare);
        strip->kernels->across_fixed(&strip->across, row, value_count(strip), strip->ring_rows[slot]);
    } else {
        conversion_unpack(conversion, row, strip->source.count_el, strip->values, strip->spare);
        strip->kernels->across_float(&strip->across, strip->values, value_count(strip), strip->ring_rows[slot]);
    }
    *kept = (struct kept_row){line, z, strip->ring_rows[slot]};
    return kept->data;
}

/* Lines with no weight are left out, so that they are not read and their infinities do no harm. */
static struct down choose_lines(struct strip *strip, uint32_t y, uint32_t z)
{
    const struct axis *axes = strip->plan.axes;
    struct taps lines = axis_taps(&axes[1], strip->plan.filter, y), slices = axis_taps(&axes[2], FILTER_LINEAR, z);
    int32_t tap_count = (int32_t)filter_tap_count(strip->plan.filter);
    struct down down = {0};
    for (int32_t k = 0; k < 2; k++) {
        for (int32_t n = 0; n < tap_count; n++) {
            /* In the order of travel, so that no band is decoded twice. */
            int32_t j = axes[1].src_size_px < 0 ? tap_count - 1 - n : n;
            double weight = lines.weights[j] * slices.weights[k];
            if (weight == 0)
                continue;
            down.weights[down.tap_count] = (float)weight;
            down.rows[down.tap_count++] = filtered_line(strip, axis_clamp(&axes[1], lines.first_px + j),
                                                        axis_clamp(&axes[2], slices.first_px + k));
        }
    }
    /* A smoothing cubic at a texel's centre has three lines. Halving the middle one is exact. */
    if (down.tap_count == 3) {
        down.weights[3] = down.weights[1] /= 2;
        down.rows[down.tap_count++] = down.rows[1];
    }
    return down;
}

static const uint8_t *make_fixed_row(struct strip *strip, uint32_t y, uint32_t z)
{
    struct down down = choose_lines(strip, y, z);
    for (uint32_t i = 1; i < down.tap_count; i++) {
        if (down.weights[i] > down.weights[0]) {
            struct down before = down;
            down.rows[0] = before.rows[i], down.weights[0] = before.weights[i];
            down.rows[i] = before.rows[0], down.weights[i] = before.weights[0];
        }
    }
    strip->kernels->down_fixed(&down, value_count(strip), strip->values);
    return conversion_swizzle(&strip->conversion, &strip->conversion.dst.swizzle, strip->values, strip->width_px,
                              strip->out);
}

static const uint8_t *make_float_row(struct strip *strip, uint32_t y, uint32_t z)
{
    struct down down = choose_lines(strip, y, z);
    strip->kernels->down_float(&down, value_count(strip), strip->values);
    conversion_pack(&strip->conversion, strip->values, strip->width_px, strip->out, strip->spare);
    return strip->out;
}

const struct method fixed_method = {"fixed16", 2048, prepare_fixed, make_fixed_row};
const struct method float_method = {"float", 1024, prepare_float, make_float_row};
