/* Works out where a strip's columns have their taps, and lays their weights out as the kernels read them. */
#include "src/blit/strip.h"

#include <string.h>

#define FINE_BITS (CUBIC_WEIGHT_BITS - FIXED_FRACTION_BITS)

#define IN_EACH_WORD UINT64_C(0x0001000100010001)

/* Up to this ratio, the taps of fixed values take no more bytes than the values do. */
#define WHOLE_WINDOW_RATIO 2

/* A range is widened to multiples of this, since whole cache lines can be unpacked where they lie. */
static int32_t unpacked_line_px(const struct strip *strip)
{
    const struct blit *blit = strip->plan.blit;
    bool reads_rows = !format_is_compressed(blit->src.format) && !blit_is_transposed(blit);
    return reads_rows && strip->unpack.count && is_one_bit(strip->unpack.in_B)
               ? CACHE_LINE_B / (int32_t)strip->unpack.in_B
               : 1;
}

/*
 * Sets up the source, and returns each column's taps with `first_px` as an index into its lines. A strong reduction
 * reads lines that hold only the taps: all first pairs, and then a cubic's second pairs.
 */
static struct taps *choose_taps(struct strip *strip, uint32_t value_B, struct arena *arena)
{
    const struct blit_plan *plan = &strip->plan;
    uint32_t width_px = strip->width_px, tap_count = filter_tap_count(plan->filter), pair_step_el = 2;
    struct taps *columns = arena_take(arena, width_px * sizeof(*columns));
    for (uint32_t x = 0; x < width_px; x++)
        axis_weigh(&plan->axes[0], plan->filter, strip->first_px + x, &columns[x]);

    if (axis_shrinks_beyond(&plan->axes[0], DENSE_RATIO)) {
        int32_t *positions_px = arena_take(arena, tap_count * width_px * sizeof(int32_t));
        pair_step_el = 2 * width_px;
        for (uint32_t x = 0; x < width_px; x++) {
            for (uint32_t i = 0; i < tap_count; i++)
                positions_px[i / 2 * pair_step_el + 2 * x + i % 2] = columns[x].first_px + (int32_t)i;
            columns[x].first_px = (int32_t)(2 * x);
        }
        source_init(&strip->source, plan->blit, plan->conversion.isa, positions_px, 0, tap_count * width_px, arena);
    } else {
        int32_t from_px = columns[0].first_px, to_px = columns[width_px - 1].first_px;
        int32_t first_px = MIN(from_px, to_px), end_px = MAX(from_px, to_px) + (int32_t)tap_count;
        int32_t line_px = unpacked_line_px(strip);
        first_px -= MAX(first_px, 0) % line_px;
        end_px = MAX(end_px, MIN((end_px + line_px - 1) & -line_px, (int32_t)plan->axes[0].src_limit_px));
        for (uint32_t x = 0; x < width_px; x++)
            columns[x].first_px -= first_px;
        source_init(&strip->source, plan->blit, plan->conversion.isa, NULL, first_px, end_px - first_px, arena);
    }
    uint32_t channel_count = plan->channel_count;
    strip->horizontal = (struct horizontal){tap_count, channel_count, pair_step_el * channel_count * value_B};
    return columns;
}

/* Where the first weight of a value is, by the value's offset in the output. */
static uint8_t *weights_at(const struct horizontal *horizontal, uint32_t line_count, uint32_t at_B)
{
    return (uint8_t *)horizontal->weights + (at_B & -CACHE_LINE_B) * line_count + at_B % CACHE_LINE_B;
}

/* Gives a value's word for each line of weights. Rounding running sums makes a cubic's add up to exactly one. */
static void round_weights(const struct taps *taps, uint32_t tap_count, uint16_t words[MAX_TAPS])
{
    if (tap_count == 2) {
        words[0] = (uint16_t)MIN(taps->weights[0] * (1 << WEIGHT_BITS) + 0.5, INT16_MAX);
        return;
    }
    double sum = 0;
    for (int32_t i = 0, before = 0; i < MAX_TAPS; i++) {
        sum += taps->weights[i];
        int32_t upto = (int32_t)((sum + 1) * (1 << CUBIC_WEIGHT_BITS) + 0.5) - (1 << CUBIC_WEIGHT_BITS);
        int32_t weight = upto - before, coarse = (weight + (1 << (FINE_BITS - 1))) >> FINE_BITS;
        words[i & ~1] |= (uint8_t)coarse << i % 2 * 8;
        words[i | 1] |= (uint8_t)(weight - coarse * (1 << FINE_BITS)) << i % 2 * 8;
        before = upto;
    }
}

static ALWAYS_INLINE void lay_out_fixed(struct horizontal *horizontal, const struct taps *columns, uint32_t width_px,
                                        uint32_t served_B, uint32_t channel_count, struct arena *arena)
{
    uint32_t texel_B = channel_count * sizeof(int16_t), last = width_px - 1;
    uint32_t window_px = served_B / texel_B;
    uint32_t size_B = align_up(width_px * texel_B, CACHE_LINE_B);
    horizontal->offsets_B = arena_take(arena, size_B / served_B * sizeof(uint32_t));
    uint8_t *all_picks = horizontal->picks = arena_take(arena, size_B);
    uint32_t line_count = horizontal->tap_count == 2 ? 1 : MAX_TAPS;
    horizontal->weights = arena_take(arena, size_B * line_count);

    for (uint32_t x = 0; x * texel_B < size_B; x++) {
        uint32_t start = x & -window_px, at_B = fixed_place(x * channel_count) * sizeof(int16_t);
        int32_t least_px = MIN(columns[MIN(start, last)].first_px, columns[MIN(start + window_px - 1, last)].first_px);
        horizontal->offsets_B[at_B >> __builtin_ctz(served_B)] = least_px * channel_count;

        const struct taps *taps = &columns[MIN(x, last)];
        uint16_t words[MAX_TAPS] = {0};
        round_weights(taps, horizontal->tap_count, words);
        /* The pairs of picks count up from channel to channel, and the weights repeat. */
        uint64_t first = (uint32_t)(taps->first_px - least_px) * channel_count;
        uint64_t picks = (first + ((first + channel_count) << 8)) * IN_EACH_WORD + UINT64_C(0x0303020201010000);
        memcpy(all_picks + at_B, &picks, texel_B);
        for (uint32_t i = 0; i < line_count; i++)
            memcpy(weights_at(horizontal, line_count, at_B) + i * CACHE_LINE_B, &(uint64_t){words[i] * IN_EACH_WORD},
                   texel_B);
    }
}

/* Returns whether any weight is zero. */
static bool lay_out_floats(struct horizontal *horizontal, const struct taps *columns, uint32_t width_px,
                           struct arena *arena)
{
    uint32_t texel_B = horizontal->channel_count * sizeof(float), size_B = align_up(width_px * texel_B, CACHE_LINE_B);
    horizontal->offsets_B = arena_take(arena, size_B / texel_B * sizeof(uint32_t));
    horizontal->weights = arena_take(arena, size_B * horizontal->tap_count);

    bool has_zeros = false;
    for (uint32_t x = 0; x * texel_B < size_B; x++) {
        const struct taps *taps = &columns[MIN(x, width_px - 1)];
        horizontal->offsets_B[x] = taps->first_px * texel_B;
        for (uint32_t i = 0; i < horizontal->tap_count; i++) {
            float *weights = (float *)(weights_at(horizontal, horizontal->tap_count, x * texel_B) + i * CACHE_LINE_B);
            has_zeros |= taps->weights[i] == 0;
            for (uint32_t channel = 0; channel < horizontal->channel_count; channel++)
                weights[channel] = taps->weights[i] == 0 ? -0.0f : (float)taps->weights[i];
        }
    }
    return has_zeros;
}

static void lay_out(struct strip *strip, const struct taps *columns, struct arena *arena)
{
    struct horizontal *horizontal = &strip->horizontal;
    enum numeric numeric = strip->plan.conversion.src->numeric;
    uint32_t served_B = strip->fixed->served_B[horizontal->split_windows];
    if (is_fixed(strip) && horizontal->channel_count == 4)
        lay_out_fixed(horizontal, columns, strip->width_px, served_B, 4, arena);
    else if (is_fixed(strip) && horizontal->channel_count == 2)
        lay_out_fixed(horizontal, columns, strip->width_px, served_B, 2, arena);
    else if (is_fixed(strip))
        lay_out_fixed(horizontal, columns, strip->width_px, served_B, 1, arena);
    else if (lay_out_floats(horizontal, columns, strip->width_px, arena))
        horizontal->skips_zeros = numeric == NUMERIC_SFLOAT || numeric == NUMERIC_UFLOAT;
}

void horizontal_init(struct strip *strip, struct arena *arena)
{
    const struct axis *axis = &strip->plan.axes[0];
    const struct taps *columns = choose_taps(strip, is_fixed(strip) ? sizeof(uint8_t) : sizeof(float), arena);
    strip->horizontal.split_windows =
        axis_shrinks_beyond(axis, WHOLE_WINDOW_RATIO) && !axis_shrinks_beyond(axis, DENSE_RATIO);
    lay_out(strip, columns, arena);
}

void horizontal_init_for_pairs(struct strip *strip, const struct taps *columns, struct arena *arena)
{
    strip->horizontal = (struct horizontal){2, strip->plan.channel_count};
    lay_out(strip, columns, arena);
}
