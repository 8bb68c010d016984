/* The row kernels of blits and resolves. Those with a variable shape are compiled once for each. */
#include "src/blit/kernels.h"

#include "include/vector.h"

#define GROUP_VECTORS (GROUP_VALUES / VECTOR_B) /* of bytes */

static ALWAYS_INLINE void copy_run(uint8_t *to, const uint8_t *from, size_t size_B, bool stream)
{
    size_t at_B = 0;
    if (stream && size_B >= CACHE_LINE_B) {
        at_B = -(uintptr_t)to % CACHE_LINE_B;
        if (at_B)
            memcpy(to, from, at_B);
    }
    for (; at_B + CACHE_LINE_B <= size_B; at_B += CACHE_LINE_B) {
        UNROLLED
        for (size_t i = 0; i < CACHE_LINE_B; i += VECTOR_B)
            store_or_stream(to + at_B + i, load(from + at_B + i), stream);
    }
    if (at_B < size_B)
        memcpy(to + at_B, from + at_B, size_B - at_B);
}

/* The pieces of a row that each lie in one tile. */
struct runs {
    uint8_t *at;
    size_t size_B, left_B, whole_B, gap_B;
};

static ALWAYS_INLINE struct runs runs_begin(const struct window *window, uint32_t count_el)
{
    const struct surface *surface = &window->surface;
    size_t element_B = surface->element_B, whole_B = element_B << surface->tile_width_log2;
    return (struct runs){surface_address(surface, window->x_el, window->y_el, window->z),
                         MIN(surface_run_el(surface, window->x_el), count_el) * element_B, count_el * element_B,
                         whole_B, (whole_B << surface->tile_height_log2) - whole_B};
}

static ALWAYS_INLINE bool runs_next(struct runs *runs)
{
    runs->left_B -= runs->size_B;
    if (!runs->left_B)
        return false;
    runs->at += runs->size_B + runs->gap_B;
    runs->size_B = MIN(runs->whole_B, runs->left_B);
    return true;
}

static void read_row(const struct window *from, uint32_t count_el, uint8_t *row)
{
    struct runs runs = runs_begin(from, count_el);
    do {
        copy_run(row, runs.at, runs.size_B, false);
        row += runs.size_B;
    } while (runs_next(&runs));
}

static void write_row(const uint8_t *row, uint32_t count_el, const struct window *to, bool stream)
{
    struct runs runs = runs_begin(to, count_el);
    do {
        if (stream)
            copy_run(runs.at, row, runs.size_B, true);
        else
            copy_run(runs.at, row, runs.size_B, false);
        row += runs.size_B;
    } while (runs_next(&runs));
}

static ALWAYS_INLINE void gather_sized(const uint8_t *base, const uint64_t *offsets_B, size_t count_el,
                                       size_t element_B, uint8_t *row)
{
    _Pragma("GCC unroll 4") for (size_t i = 0; i < count_el; i++)
        memcpy(row + i * element_B, base + offsets_B[i], element_B);
}

static void gather(const uint8_t *base, const uint64_t *offsets_B, uint32_t count_el, uint32_t element_B, uint8_t *row)
{
    static const uint8_t sizes_B[] = {4, 1, 2, 8, 16, 3, 6, 12};
    UNROLLED
    for (size_t i = 0; i < ARRAY_SIZE(sizes_B); i++)
        if (element_B == sizes_B[i])
            gather_sized(base, offsets_B, count_el, sizes_B[i], row);
}

static ALWAYS_INLINE u8v pick_from_windows(const uint8_t *row, const uint32_t *offsets_B, u8v picks)
{
    return lookup(load_lanes(row + offsets_B[0], row + offsets_B[LANES - 1]), picks);
}

static void pick(const struct across *across, const uint8_t *row, uint32_t count, void *out)
{
    const uint32_t *offsets_B = across->offsets_B;
    const uint8_t *picks = across->picks;
    for (size_t i = 0; i < count; i += VECTOR_B, offsets_B += LANES)
        store((uint8_t *)out + i, pick_from_windows(row, offsets_B, load(picks + i)));
}

static ALWAYS_INLINE void across_fixed_shaped(const struct across *across, const uint8_t *row, size_t count,
                                              uint8_t *values, size_t pair_count)
{
    enum { GROUP_B = GROUP_VALUES * sizeof(int16_t) };
    const uint32_t *offsets_B = across->offsets_B;
    const uint8_t *picks = across->picks, *weights = across->weights;
    const uint8_t *rows[2] = {row, row + across->pair_step_B};

    for (size_t group_B = 0; group_B < count * sizeof(int16_t); group_B += GROUP_B) {
        UNROLLED
        for (size_t at_B = 0; at_B < GROUP_B; at_B += VECTOR_B, offsets_B += LANES) {
            i16v coarse = {0}, fine = {0};
            u8v places = load(picks + group_B + at_B);
            UNROLLED
            for (size_t i = 0; i < pair_count; i++) {
                u8v pairs = pick_from_windows(rows[i], offsets_B, places);
                coarse += weigh_pairs(pairs, (i8v)load(weights + 2 * i * GROUP_B + at_B));
                fine += weigh_pairs(pairs, (i8v)load(weights + (2 * i + 1) * GROUP_B + at_B));
            }
            store(values + group_B + at_B, (u8v)(coarse + (fine >> (ACROSS_WEIGHT_BITS - FIXED_FRACTION_BITS))));
        }
        weights += 2 * pair_count * GROUP_B;
    }
}

static void across_fixed(const struct across *across, const uint8_t *row, uint32_t count, void *values)
{
    if (across->tap_count == 2)
        across_fixed_shaped(across, row, count, values, 1);
    else
        across_fixed_shaped(across, row, count, values, 2);
}

/* Weighs the differences from the first row, which saves a product and makes the weights add up to exactly one. */
static ALWAYS_INLINE i16v sum_fixed(const int16_t *const *rows, const i16v *weights, size_t index, size_t tap_count)
{
    i16v first = (i16v)load(rows[0] + index), sum = first + (1 << (FIXED_FRACTION_BITS - 1));
    UNROLLED
    for (size_t i = 1; i < tap_count; i++)
        sum += multiply_round((i16v)load(rows[i] + index) - first, weights[i]);
    return sum >> FIXED_FRACTION_BITS;
}

static ALWAYS_INLINE void down_fixed_shaped(const struct down *down, size_t count, uint8_t *out, size_t tap_count)
{
    const int16_t *rows[4];
    i16v weights[4];
    UNROLLED
    for (size_t i = 0; i < tap_count; i++) {
        rows[i] = down->rows[i];
        weights[i] = SPLAT(i16v, (int32_t)(down->weights[i] * (1 << DOWN_WEIGHT_BITS)));
    }
    for (size_t group = 0; group < count; group += GROUP_VALUES) {
        UNROLLED
        for (size_t i = 0; i < GROUP_VECTORS; i++) {
            size_t index = group + i * VECTOR_B / sizeof(int16_t);
            store(out + group + i * VECTOR_B, narrow(sum_fixed(rows, weights, index, tap_count),
                                                     sum_fixed(rows, weights, index + GROUP_VALUES / 2, tap_count)));
        }
    }
}

static void down_fixed(const struct down *down, uint32_t count, void *out)
{
    if (down->tap_count == 1)
        down_fixed_shaped(down, count, out, 1);
    else if (down->tap_count == 2)
        down_fixed_shaped(down, count, out, 2);
    else
        down_fixed_shaped(down, count, out, 4);
}

/* The order of the additions is part of the result. */
static ALWAYS_INLINE f32v sum_floats(const f32v *terms, size_t count)
{
    return count == 1 ? terms[0] : count == 2 ? terms[0] + terms[1] : (terms[0] + terms[1]) + (terms[2] + terms[3]);
}

/* A vector of the texels at the given offsets. */
static ALWAYS_INLINE f32v load_texels(const uint8_t *row, const uint32_t *offsets_B, size_t channel_count)
{
    if (channel_count == 4)
        return (f32v)load_lanes(row + offsets_B[0], row + offsets_B[LANES - 1]);
    u64v pairs = {0};
    u32v singles = {0};
    UNROLLED
    for (size_t i = 0; i < VECTOR_FLOATS / channel_count; i++) {
        uint64_t texel = 0;
        memcpy(&texel, row + offsets_B[i], channel_count * sizeof(float));
        if (channel_count == 2)
            pairs[i] = texel;
        else
            singles[i] = texel;
    }
    return channel_count == 2 ? (f32v)pairs : (f32v)singles;
}

static ALWAYS_INLINE void across_float_shaped(const struct across *across, const uint8_t *row, size_t count,
                                              float *values, size_t tap_count, size_t channel_count, bool skips_zeros)
{
    const uint32_t *offsets_B = across->offsets_B;
    const float *weights = across->weights;
    const uint8_t *rows[2] = {row, row + across->pair_step_B};

    for (size_t group = 0; group < count; group += GROUP_VALUES, weights += tap_count * GROUP_VALUES) {
        for (size_t at = 0; at < GROUP_VALUES; at += VECTOR_FLOATS, offsets_B += VECTOR_FLOATS / channel_count) {
            f32v terms[4];
            UNROLLED
            for (size_t i = 0; i < tap_count; i++) {
                f32v weight = (f32v)load(weights + i * GROUP_VALUES + at);
                f32v texels =
                    load_texels(rows[i / 2] + i % 2 * channel_count * sizeof(float), offsets_B, channel_count);
                /* A weight of zero is stored as −0, so the product is the one term that changes no sum. */
                terms[i] = weight * (skips_zeros ? (f32v)((i32v)texels & (weight != 0)) : texels);
            }
            store(values + group + at, (u8v)sum_floats(terms, tap_count));
        }
    }
}

static void across_float(const struct across *across, const uint8_t *row, uint32_t count, void *values)
{
    UNROLLED
    for (unsigned shape = 0; shape < 12; shape++) {
        unsigned tap_count = 2u << shape % 2, channel_count = 4u >> shape / 4;
        bool skips_zeros = shape / 2 % 2;
        if (across->tap_count == tap_count && across->channel_count == channel_count &&
            across->skips_zeros == skips_zeros)
            across_float_shaped(across, row, count, values, tap_count, channel_count, skips_zeros);
    }
}

static ALWAYS_INLINE void down_float_shaped(const struct down *down, size_t count, float *out, size_t tap_count)
{
    struct down taps = *down;
    for (size_t index = 0; index < count; index += VECTOR_FLOATS) {
        f32v terms[4];
        UNROLLED
        for (size_t i = 0; i < tap_count; i++)
            terms[i] = (f32v)load((const float *)taps.rows[i] + index) * taps.weights[i];
        store(out + index, (u8v)sum_floats(terms, tap_count));
    }
}

static void down_float(const struct down *down, uint32_t count, void *out)
{
    if (down->tap_count == 1)
        down_float_shaped(down, count, out, 1);
    else if (down->tap_count == 2)
        down_float_shaped(down, count, out, 2);
    else
        down_float_shaped(down, count, out, 4);
}

const struct blit_kernels ISA_SYMBOL(blit_kernels) = {
    .read = read_row,
    .write = write_row,
    .gather = gather,
    .pick = pick,
    .across_fixed = across_fixed,
    .across_float = across_float,
    .down_fixed = down_fixed,
    .down_float = down_float,
};
