/* A blit runs in strips: columns of the destination narrow enough for their rows and weights to stay in the cache. */
#pragma once

#include "src/blit/kernels.h"
#include "src/blit/source.h"

struct strip;

/* A way to work out a strip's rows. All that can run a blit give the same bytes. */
struct blit_method {
    const char *name;
    void (*begin)(struct strip *strip);                        /* once for the blit */
    void (*prepare)(struct strip *strip, struct arena *arena); /* for each strip */
    /* `y` and `z` count from the destination's origin. */
    void (*make_row)(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out);
};

extern const struct blit_method nearest_method, filter_method, halve_method, narrow_method;

/* What is settled for a blit as a whole. */
struct blit_plan {
    const struct blit *blit;
    struct axis axes[3];
    const struct blit_method *method;
    enum filter filter;
    struct conversion conversion;
    uint32_t channel_count;
    uint32_t strip_width_px, strip_count, job_count; /* jobs in each slice of each strip */
};

/* A line of the source that has been filtered horizontally, or converted for a nearest blit. */
struct kept_line {
    uint32_t line, z;
    uint8_t *data;
};

/* Lies at the start of a worker's scratch memory. */
struct strip {
    struct blit_plan plan;
    const struct fixed_kernels *fixed;
    const struct float_kernels *floats;
    struct chain unpack, pack; /* a nearest blit has only the second, from one format to the other */

    uint32_t index;
    uint32_t first_px, width_px; /* from the destination's origin */
    bool writes_in_place;        /* the method's last kernel can write to a surface */
    struct source source;
    struct narrow_strip *narrow;
    struct horizontal horizontal;
    struct kept_line ring[MAX_TAPS];
    uint8_t *values, *spares[2], *out;
};

/* A row with room for `count_el` elements at any stage from the source to the destination. */
static inline void *take_row(struct arena *arena, const struct strip *strip, uint32_t count_el)
{
    const struct conversion *conversion = &strip->plan.conversion;
    size_t element_B = MAX(strip->plan.channel_count * sizeof(float), conversion->dst->element_B);
    if (conversion->src->stand_in || conversion->dst->stand_in)
        element_B = MAX(element_B, sizeof(float[4]));
    return arena_take(arena, count_el * element_B);
}

static inline void take_work_rows(struct arena *arena, struct strip *strip)
{
    uint32_t widest_el = MAX(strip->source.count_el, strip->width_px);
    strip->values = take_row(arena, strip, widest_el);
    for (size_t i = 0; i < ARRAY_SIZE(strip->spares); i++)
        strip->spares[i] = take_row(arena, strip, widest_el);
}

static inline bool is_fixed(const struct strip *strip)
{
    return strip->plan.conversion.form == FORM_BYTES;
}

static inline const struct filter_kernels *filter_kernels_of(const struct strip *strip)
{
    return is_fixed(strip) ? &strip->fixed->filter : &strip->floats->filter;
}

/* Of a row's values, when the fixed ones take `fixed_B` each. */
static inline size_t values_B(const struct strip *strip, size_t fixed_B)
{
    return (size_t)strip->width_px * strip->plan.channel_count * (is_fixed(strip) ? fixed_B : sizeof(float));
}

/* Where the last filter writes: to `out` itself when the values need no packing. */
static inline struct row_sink *before_packing(struct strip *strip, struct row_sink *out, struct row_sink *values)
{
    if (!strip->pack.count)
        return out;
    *values = sink_at(strip->values);
    return values;
}

static inline void pack_row(struct strip *strip, const struct row_sink *out)
{
    struct row values = row_at(strip->values);
    if (strip->pack.count)
        chain_run(&strip->pack, &values, strip->width_px, out, strip->spares);
}

void begin_filtering(struct strip *strip);

/* Unpacks a line of the source and filters it horizontally. A line that needs no unpacking is in one piece. */
void filter_line(struct strip *strip, const struct row *elements, const struct row_sink *out);

void filter_lines_vertically(const struct strip *strip, struct vertical *vertical, size_t size_B,
                             const struct row_sink *out);

/* Beyond this ratio, filters read only the texels under their taps and not the whole span of a line. */
#define DENSE_RATIO 4

/* Sets up the source and the weights of a linear or cubic filter for the strip's columns. */
void horizontal_init(struct strip *strip, struct arena *arena);

/* Only the weights, for lines that hold nothing but a linear filter's pairs of taps. */
void horizontal_init_for_pairs(struct strip *strip, const struct taps *columns, struct arena *arena);

/* `use_shortcuts` is false only for the tests that hold shortcuts against the general path. */
void blit_run(const struct blit *blit, bool use_shortcuts, uint64_t first, uint64_t end, const struct worker *worker);
uint64_t blit_job_count(const struct blit *blit, bool use_shortcuts);
