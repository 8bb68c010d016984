/*
 * The kernels that move and filter rows. Filters have two working forms: floats, and "fixed", which takes bytes to
 * 16-bit words with six bits of fraction. As for conversions, `size_B` is that of the output, and is rounded up to a
 * cache line when there is a sink.
 */
#pragma once

#include "include/isa.h"
#include "include/row.h"

#define FIXED_FRACTION_BITS 6
#define WEIGHT_BITS 15
#define CUBIC_WEIGHT_BITS 12 /* horizontal; 8 bits would cost more than a step on noise */

/* The taps of each texel in a row: the first pair at its offset, and a cubic's second pair `pair_step_B` after it. */
struct horizontal {
    uint32_t tap_count;
    uint32_t channel_count;
    uint32_t pair_step_B;
    bool skips_zeros;    /* floats: some weight is zero and may meet an infinity */
    bool split_windows;  /* taps lie so far apart that output is picked from twice as many bytes */
    uint32_t *offsets_B; /* for floats, of each texel; otherwise of each window */
    uint8_t *picks;      /* for each byte of output, a place in its window: so a fixed value has a pair of taps */
    /*
     * For each line of output, a line for each tap. In the fixed form a linear filter has only the first tap's. A
     * cubic's are split into a coarse and a fine signed byte: each pair of taps has a line of either.
     */
    void *weights;
};

/* Where a fixed value lies in its row: the second and third quarter of a line trade places, which narrowing undoes. */
static inline uint32_t fixed_place(uint32_t index)
{
    return (index & ~24u) | (index & 8) << 1 | (index & 16) >> 1;
}

/* A weighted sum of 1, 2 or 4 rows. For the fixed form, no weight but the first reaches 1. */
struct vertical {
    uint32_t tap_count;
    const void *rows[4];
    float weights[4];
};

/* Filters write horizontally to scratch memory only. */
typedef void horizontal_kernel(const struct horizontal *horizontal, const uint8_t *row, size_t size_B,
                               const struct row_sink *out);
typedef void vertical_kernel(const struct vertical *vertical, size_t size_B, const struct row_sink *out);

/*
 * What a linear filter gives at exactly 2:1. The rows have the same runs, and are read two cache lines at a time. These
 * prefetch twice as much as the sink says, since they use up two rows.
 */
typedef void halve_kernel(const struct row *rows, uint32_t channel_count, size_t size_B, const struct row_sink *out);

struct filter_kernels {
    horizontal_kernel *horizontal;
    vertical_kernel *vertical;
    halve_kernel *halve;
};

/* These take bytes and end in bytes. */
struct fixed_kernels {
    /* The output that one window of the source serves, without `split_windows` and with. */
    uint32_t served_B[2];
    horizontal_kernel *pick; /* nearest */
    struct filter_kernels filter;
    halve_kernel *halve_volume; /* from four rows, and not two */
};
ISA_DECLARE(struct fixed_kernels, fixed_kernels);

/* Floats are filtered vertically, and halved from sRGB, to scratch memory only, and so much at a time. */
#define FLOAT_STEP_B (4 * CACHE_LINE_B)

struct float_kernels {
    struct filter_kernels filter;
    halve_kernel *halve_srgb; /* from four channels of codes to floats */
};
ISA_DECLARE(struct float_kernels, float_kernels);
