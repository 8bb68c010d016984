/* The row kernels of blits that take bytes and give bytes. Those with a variable shape are compiled once for each. */
#include "src/blit/kernels.h"

#include "include/vector/vector.h"

/*
 * Each byte of a vector of output is picked from a window of the source:
 *
 * window: a b c d e f g h …
 * picks:  0 1 1 2 1 2 2 3 …
 * out:    a b b c b c c d …
 */
#ifdef KERNEL_AVX512
#define SERVED_B(split) CACHE_LINE_B

/* The window is one vector, or two. */
static ALWAYS_INLINE u8v pick_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line, size_t i,
                                     bool split)
{
    const uint8_t *window = row + horizontal->offsets_B[line];
    __m512i picks = (__m512i)load(horizontal->picks + line * CACHE_LINE_B), first = (__m512i)load(window);
    return (u8v)(split ? _mm512_permutex2var_epi8(first, picks, (__m512i)load(window + VECTOR_B))
                       : _mm512_permutexvar_epi8(picks, first));
}
#else
#define SERVED_B(split) (LANE_B >> (split))

/* Each lane has its own window, or one for each of its halves. */
static ALWAYS_INLINE u8v pick_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line, size_t i,
                                     bool split)
{
    size_t per_lane = split ? 2 : 1;
    const uint32_t *offsets_B = horizontal->offsets_B + (line * LINE_VECTORS + i) * LANES * per_lane;
    const uint8_t *all_picks = horizontal->picks + line * CACHE_LINE_B + i * VECTOR_B;
    u8v picks = split ? load_once(all_picks) : load(all_picks);
    u8v low = lookup(LOAD_LANES(lane, row + offsets_B[lane * per_lane]), picks);
    if (!split)
        return low;
    u8v high = lookup(LOAD_LANES(lane, row + offsets_B[lane * per_lane + 1]), picks);
    return (u8v)SHUFFLE_32((u32v)low, (u32v)high, 0, 1, 2, 3); /* l0 l1 h2 h3 */
}
#endif

static ALWAYS_INLINE void pick_row(struct horizontal horizontal, const uint8_t *row, size_t size_B,
                                   struct row_sink sink, bool split)
{
    for (size_t line = 0; line < divide_up(size_B, CACHE_LINE_B); line++) {
        u8v picked[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            picked[i] = pick_vector(&horizontal, row, line, i, split);
        sink_put(&sink, picked);
    }
}

static void pick(const struct horizontal *horizontal, const uint8_t *row, size_t size_B, const struct row_sink *out)
{
    if (horizontal->split_windows)
        pick_row(*horizontal, row, size_B, *out, true);
    else
        pick_row(*horizontal, row, size_B, *out, false);
}

/*
 * out = b × 64 + ((a − b) × 64 × weight + 2¹⁴ >> 15)
 * pairs: a0 b0 a1 b1 …   (bytes)
 * out:   o0    o1    …   (words)
 */
static ALWAYS_INLINE i16v linear_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line, size_t i,
                                        bool split)
{
    enum { ONE = 1 << FIXED_FRACTION_BITS };
    const uint8_t *weights = (const uint8_t *)horizontal->weights + line * CACHE_LINE_B + i * VECTOR_B;
    u8v pairs = pick_vector(horizontal, row, line, i, split);
    i16v second = (i16v)(((u16v)pairs & 0xff00) >> (8 - FIXED_FRACTION_BITS));
    i16v difference = weigh_pairs(pairs, (i8v)SPLAT(i16v, ONE - ONE * 256));
    return second + multiply_round(difference, (i16v)load(weights));
}

/* out = Σ tap × coarse + (Σ tap × fine >> 6), over two pairs of taps. */
static ALWAYS_INLINE i16v cubic_vector(const struct horizontal *horizontal, const uint8_t *row, size_t line, size_t i,
                                       bool split)
{
    const uint8_t *weights = (const uint8_t *)horizontal->weights + 4 * line * CACHE_LINE_B + i * VECTOR_B;
    i16v coarse = {0}, fine = {0};
    UNROLLED_FOR(pair, 2) {
        u8v taps = pick_vector(horizontal, row + pair * horizontal->pair_step_B, line, i, split);
        coarse += weigh_pairs(taps, (i8v)load(weights + 2 * pair * CACHE_LINE_B));
        fine += weigh_pairs(taps, (i8v)load(weights + (2 * pair + 1) * CACHE_LINE_B));
    }
    return coarse + (fine >> (CUBIC_WEIGHT_BITS - FIXED_FRACTION_BITS));
}

static ALWAYS_INLINE void horizontal_row(struct horizontal horizontal, const uint8_t *row, size_t size_B,
                                         struct row_sink sink, bool is_cubic, bool split)
{
    for (size_t line = 0; line < divide_up(size_B, CACHE_LINE_B); line++) {
        i16v values[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            values[i] = is_cubic ? cubic_vector(&horizontal, row, line, i, split)
                                 : linear_vector(&horizontal, row, line, i, split);
        sink_put_scratch(&sink, values, 1);
    }
}

static void filter_horizontally(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                                const struct row_sink *out)
{
    UNROLLED_FOR(is_cubic, 2)
        UNROLLED_FOR(split, 2)
            if (horizontal->tap_count == (is_cubic ? 4 : 2) && horizontal->split_windows == split)
                horizontal_row(*horizontal, row, size_B, *out, is_cubic, split);
}

/* Weighs the differences from the first row, which saves a product and makes the weights add up to exactly one. */
static ALWAYS_INLINE i16v sum_rows(const int16_t *const *rows, const i16v *weights, size_t index, size_t tap_count)
{
    /* Unsigned, since the values past the end of a row hold anything and may wrap. */
    u16v first = (u16v)load_once(rows[0] + index), sum = first + (1 << (FIXED_FRACTION_BITS - 1));
    UNROLLED_FOR(i, tap_count - 1)
        sum += (u16v)multiply_round((i16v)((u16v)load(rows[i + 1] + index) - first), weights[i + 1]);
    return (i16v)sum >> FIXED_FRACTION_BITS;
}

/*
 * By groups of eight values, in the order of fixed_place():
 * rows:     0 2 1 3 | 4 6 5 7   (two lines of words)
 * narrowed: 0 1 2 3             (AVX2; narrower vectors take 0 1, then 2 3)
 *           0 4 2 6 1 5 3 7     (AVX-512, which puts them in order)
 */
static ALWAYS_INLINE u8v vertical_vector(const int16_t *const *rows, const i16v *weights, size_t line_B, size_t i,
                                         size_t tap_count)
{
    enum { LINE_VALUES = CACHE_LINE_B / sizeof(int16_t) };
    size_t index = line_B + i * VECTOR_B / LINE_VALUES * LINE_VALUES + i * VECTOR_B % LINE_VALUES / 2;
    u64v groups = (u64v)narrow(sum_rows(rows, weights, index, tap_count),
                               sum_rows(rows, weights, index + MAX(LINE_VALUES, VECTOR_B) / 2, tap_count));
#if LANES == 4
    groups = __builtin_shufflevector(groups, groups, 0, 4, 2, 6, 1, 5, 3, 7);
#endif
    return (u8v)groups;
}

static ALWAYS_INLINE void vertical_row(const struct vertical *vertical, size_t size_B, struct row_sink sink,
                                       size_t tap_count)
{
    const int16_t *rows[4];
    i16v weights[4];
    UNROLLED_FOR(i, tap_count) {
        rows[i] = vertical->rows[i];
        weights[i] = SPLAT(i16v, (int32_t)(vertical->weights[i] * (1 << WEIGHT_BITS)));
    }
    for (size_t line_B = 0; line_B < size_B; line_B += CACHE_LINE_B) {
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = vertical_vector(rows, weights, line_B, i, tap_count);
        sink_put(&sink, line);
    }
}

static void filter_vertically(const struct vertical *vertical, size_t size_B, const struct row_sink *out)
{
    UNROLLED_FOR(taps_log2, 3)
        if (vertical->tap_count == 1u << taps_log2)
            vertical_row(vertical, size_B, *out, 1u << taps_log2);
}

/* The rounded averages of two texels from each row, over a vector of each. */
static ALWAYS_INLINE i16v average_pairs(const uint8_t *const *rows, size_t row_count, size_t i, u8v pairing)
{
    i16v sums = SPLAT(i16v, row_count);
    UNROLLED_FOR(row, row_count)
        sums += weigh_pairs(lookup(load(rows[row] + i * VECTOR_B), pairing), SPLAT(i8v, 1));
    return sums >> (row_count == 2 ? 2 : 3);
}

static ALWAYS_INLINE void halve_rows(const struct row *in, size_t row_count, uint32_t channel_count, size_t size_B,
                                     struct row_sink sink)
{
    /* Puts each channel beside the same of the next texel: r0 g0 b0 a0 r1 g1 b1 a1 becomes r0 r1 g0 g1 b0 b1 a0 a1. */
    static const uint8_t pairings[][LANE_B] = {
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
        {0, 2, 1, 3, 4, 6, 5, 7, 8, 10, 9, 11, 12, 14, 13, 15},
        {0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15},
    };
    u8v pairing = load_lane(pairings[channel_count / 2]);
    /* All the rows have their runs in the same places, so one walk serves them. */
    struct row first = in[0];
    uintptr_t distances_B[4];
    UNROLLED_FOR(row, row_count)
        distances_B[row] = in[row].at - first.at;
    for (size_t done_B = 0; done_B < size_B; done_B += CACHE_LINE_B) {
        uintptr_t at = (uintptr_t)row_take(&first, 2 * CACHE_LINE_B);
        const uint8_t *rows[4];
        UNROLLED_FOR(row, row_count)
            rows[row] = (const uint8_t *)(at + distances_B[row]);
        u8v line[LINE_VECTORS];
        UNROLLED_FOR(i, LINE_VECTORS)
            line[i] = in_order(narrow(average_pairs(rows, row_count, 2 * i, pairing),
                                      average_pairs(rows, row_count, 2 * i + 1, pairing)),
                               2);
        sink_put(&sink, line);
        sink_prefetch(&sink, 1);
    }
}

static void halve(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    halve_rows(in, 2, channel_count, size_B, *out);
}

static void halve_volume(const struct row *in, uint32_t channel_count, size_t size_B, const struct row_sink *out)
{
    halve_rows(in, 4, channel_count, size_B, *out);
}

const struct fixed_kernels ISA_SYMBOL(fixed_kernels) = {
    .served_B = {SERVED_B(false), SERVED_B(true)},
    .pick = pick,
    .filter = {filter_horizontally, filter_vertically, halve},
    .halve_volume = halve_volume,
};
