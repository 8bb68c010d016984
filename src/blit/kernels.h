/*
 * The kernels that move and filter rows. Filters have two working forms: floats, and "fixed", which takes bytes to
 * 16-bit words with six bits of fraction. Counts are rounded up to a group, as for conversions, unless they are of
 * elements in a surface.
 */
#pragma once

#include "formats/convert/convert.h"
#include "memory/surface.h"

#define FIXED_FRACTION_BITS 6
#define ACROSS_WEIGHT_BITS 12 /* 8 bits would cost more than a step on noise */
#define DOWN_WEIGHT_BITS 15

/* Kernels pick bytes out of windows of this size. */
#define WINDOW_B 16

/* The taps of each texel in a row: the first pair at its offset, and a cubic's second pair `pair_step_B` after it. */
struct across {
    uint32_t tap_count;
    uint32_t channel_count;
    uint32_t pair_step_B;
    bool skips_zeros; /* some weight is zero and may meet an infinity */
    /* For floats, one for each texel. Otherwise one for each window, which serves 8 values, or 16 picked bytes. */
    uint32_t *offsets_B;
    uint8_t *picks; /* for each value, the places in its window of a pair of taps */
    /*
     * For each group of values, an array for each tap. Fixed weights are split into a coarse and a fine signed byte,
     * and have two arrays for each pair of taps: one of coarse pairs and one of fine pairs.
     */
    void *weights;
};

/* Where a fixed value lies in its row: the second and third quarter of a group trade places, which narrowing undoes. */
static inline uint32_t fixed_place(uint32_t index)
{
    return (index & ~24u) | (index & 8) << 1 | (index & 16) >> 1;
}

/* A weighted sum of 1, 2 or 4 rows. For the fixed form, no weight but the first reaches 1. */
struct down {
    uint32_t tap_count;
    const void *rows[4];
    float weights[4];
};

typedef void across_kernel(const struct across *across, const uint8_t *row, uint32_t count, void *values);
typedef void down_kernel(const struct down *down, uint32_t count, void *out);

struct blit_kernels {
    void (*read)(const struct window *from, uint32_t count_el, uint8_t *row);
    void (*write)(const uint8_t *row, uint32_t count_el, const struct window *to, bool stream);
    void (*gather)(const uint8_t *base, const uint64_t *offsets_B, uint32_t count_el, uint32_t element_B, uint8_t *row);
    across_kernel *pick; /* nearest, on bytes */
    across_kernel *across_fixed, *across_float;
    down_kernel *down_fixed, *down_float; /* the first gives bytes */
};
ISA_DECLARE(struct blit_kernels, blit_kernels);
