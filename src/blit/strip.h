/* A blit runs in strips: columns of the destination narrow enough for their rows and weights to stay in the cache. */
#pragma once

#include "src/blit/source.h"
#include "src/work.h"

/* A row that has been filtered across, or a finished row of a nearest blit. */
struct kept_row {
    uint32_t line, z;
    const void *data;
};

struct strip;

/* A way to work out a strip's rows. All that can run a blit give the same bytes. */
struct method {
    const char *name;
    uint32_t strip_values; /* the most in a strip's row */
    void (*prepare)(struct strip *strip, struct arena *arena);
    /* Returns the row's elements. `y` and `z` count from the destination's origin. */
    const uint8_t *(*make_row)(struct strip *strip, uint32_t y, uint32_t z);
};

extern const struct method nearest_method, fixed_method, float_method;

/* What is settled for a blit as a whole. */
struct plan {
    const struct blit *blit;
    struct axis axes[3];
    const struct method *method;
    enum filter filter;
    uint32_t strip_width_px, strip_count, band_count; /* bands in each slice of each strip */
};

/* Lies at the start of a worker's scratch memory. */
struct strip {
    struct plan plan;
    enum isa isa;
    const struct blit_kernels *kernels;
    struct conversion conversion;

    uint32_t index;
    uint32_t first_px, width_px; /* from the destination's origin */
    struct source source;
    struct across across;
    struct kept_row ring[MAX_TAPS];
    uint8_t *ring_rows[MAX_TAPS];
    uint8_t *values, *spare, *converted, *out;
};

/* A row with room for `count_el` elements of any format, or for their values. */
static inline void *take_row(struct arena *arena, const struct strip *strip, uint32_t count_el)
{
    size_t values_B = strip->conversion.channel_count * sizeof(float);
    return arena_take(arena, count_el * MAX(values_B, strip->plan.blit->dst.format->element_B));
}

/* Beyond this ratio, filters read only the texels under their taps and not the whole span of a row. */
#define DENSE_RATIO 2

/* `use_shortcuts` is false only for the tests that hold shortcuts against the general path. */
void blit_run(const struct blit *blit, bool use_shortcuts, uint64_t first, uint64_t end, const struct worker *worker);
uint64_t blit_band_count(const struct blit *blit, bool use_shortcuts);
