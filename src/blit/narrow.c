/*
 * Nearest and linear blits whose rows are too short to repay starting them. Here a strip is a stack of whole rows, and
 * a line is one vertical tap of them all, laid end to end. The arithmetic is that of the other methods.
 */
#include "src/blit/strip.h"

#include <string.h>

struct narrow_strip {
    uint32_t row_count, tap_count;
    size_t row_B;           /* of its values, once they are filtered */
    uint64_t *offsets_B[2]; /* of a line's elements in a slice, for either vertical tap in the order of travel */
    double (*weights)[2];   /* of those taps, for each row */
    uint8_t *elements;
};

static void begin(struct strip *strip)
{
    if (strip->plan.filter == FILTER_NEAREST)
        nearest_method.begin(strip);
    else
        begin_filtering(strip);
}

static void place_row(struct strip *strip, uint32_t row, const struct taps *columns)
{
    const struct blit_plan *plan = &strip->plan;
    struct narrow_strip *narrow = strip->narrow;
    struct taps lines;
    axis_weigh(&plan->axes[1], plan->filter, strip->first_px + row, &lines);
    uint32_t tap_count = narrow->tap_count, row_el = plan->axes[0].dst_size_px * tap_count;
    for (uint32_t n = 0; n < tap_count; n++) {
        uint32_t tap = plan->axes[1].src_size_px < 0 ? tap_count - 1 - n : n;
        uint32_t line = axis_clamp(&plan->axes[1], lines.first_px + (int32_t)tap);
        narrow->weights[row][n] = lines.weights[tap];
        for (uint32_t i = 0; i < row_el; i++) {
            uint32_t position_px =
                axis_clamp(&plan->axes[0], columns[i / tap_count].first_px + (int32_t)(i % tap_count));
            narrow->offsets_B[n][row * row_el + i] = blit_source_offset_B(plan->blit, position_px, line, 0);
        }
    }
}

static void prepare(struct strip *strip, struct arena *arena)
{
    const struct blit_plan *plan = &strip->plan;
    uint32_t width_px = plan->axes[0].dst_size_px, tap_count = filter_tap_count(plan->filter);
    struct narrow_strip *narrow = strip->narrow = arena_take(arena, sizeof(*narrow));
    *narrow = (struct narrow_strip){strip->width_px, tap_count};
    strip->width_px = narrow->row_count * width_px;
    narrow->row_B = values_B(strip, sizeof(uint8_t)) / narrow->row_count;
    strip->source.count_el = strip->width_px * tap_count;
    strip->out = take_row(arena, strip, strip->width_px);
    take_work_rows(arena, strip);
    narrow->elements = arena_take(arena, strip->source.count_el * plan->conversion.src->element_B);
    narrow->weights = arena_take(arena, narrow->row_count * sizeof(*narrow->weights));
    for (uint32_t i = 0; i < tap_count; i++)
        narrow->offsets_B[i] = arena_take(arena, strip->source.count_el * sizeof(uint64_t));

    struct taps *columns = arena_take(arena, strip->width_px * sizeof(*columns));
    for (uint32_t x = 0; x < width_px; x++)
        axis_weigh(&plan->axes[0], plan->filter, x, &columns[x]);
    for (uint32_t row = 0; row < narrow->row_count; row++)
        place_row(strip, row, columns);
    if (plan->filter == FILTER_NEAREST)
        return;

    for (uint32_t i = 0; i < strip->width_px; i++) {
        columns[i] = columns[i % width_px];
        columns[i].first_px = (int32_t)(2 * i);
    }
    horizontal_init_for_pairs(strip, columns, arena);
    for (size_t i = 0; i < ARRAY_SIZE(strip->ring); i++)
        strip->ring[i].data = arena_take(arena, values_B(strip, sizeof(int16_t)));
}

static struct row gather_line(const struct strip *strip, uint32_t tap, uint32_t z)
{
    const struct surface *surface = &strip->plan.blit->src.surface;
    ISA_SELECT(gather_kernels, strip->plan.conversion.isa)
        ->gather(surface_address(surface, 0, 0, z), strip->narrow->offsets_B[tap], strip->source.count_el,
                 surface->element_B, strip->narrow->elements);
    return row_at(strip->narrow->elements);
}

static const void *filtered_line(struct strip *strip, uint32_t tap, uint32_t z)
{
    struct kept_line *kept = &strip->ring[tap + z % 2 * 2];
    if (kept->line != tap || kept->z != z) {
        *kept = (struct kept_line){tap, z, kept->data};
        struct row_sink out = sink_at(kept->data);
        struct row in = gather_line(strip, tap, z);
        filter_line(strip, &in, &out);
    }
    return kept->data;
}

/* Takes rows that have the same weights. The kernel works out whole cache lines, of which the rest is dropped. */
static void filter_alike_rows(struct strip *strip, const uint8_t *lines[2][2], const double slice_weights[2],
                              uint32_t row, uint32_t end, uint8_t *values)
{
    size_t row_B = strip->narrow->row_B, first_B = row * row_B & -CACHE_LINE_B;
    struct vertical vertical = {0};
    UNROLLED_FOR(i, 4) {
        double weight = strip->narrow->weights[row][i % 2] * slice_weights[i / 2];
        vertical.weights[vertical.tap_count] = (float)weight;
        vertical.rows[vertical.tap_count] = lines[i / 2][i % 2] + first_B * (is_fixed(strip) ? sizeof(int16_t) : 1);
        vertical.tap_count += weight != 0;
    }
    struct row_sink sums = sink_at(strip->spares[0]);
    filter_lines_vertically(strip, &vertical, end * row_B - first_B, &sums);
    for (size_t at_B = row * row_B; at_B < end * row_B; at_B += sizeof(float[4]))
        memcpy(values + at_B, strip->spares[0] + at_B - first_B, sizeof(float[4]));
}

static void filter_rows(struct strip *strip, uint32_t z, struct row_sink *out)
{
    const struct axis *depth = &strip->plan.axes[2];
    struct taps slices;
    axis_weigh(depth, FILTER_LINEAR, z, &slices);
    const uint8_t *lines[2][2];
    for (int32_t i = 0; i < 4; i++)
        lines[i / 2][i % 2] =
            filtered_line(strip, i % 2, axis_clamp(depth, slices.first_px + (i / 2 && slices.weights[1] != 0)));

    struct row_sink values;
    uint8_t *sums = (uint8_t *)before_packing(strip, out, &values)->row.at;
    const struct narrow_strip *narrow = strip->narrow;
    for (uint32_t row = 0, end = 1; row < narrow->row_count; row = end++) {
        while (end < narrow->row_count && narrow->weights[end][0] == narrow->weights[row][0])
            end++;
        filter_alike_rows(strip, lines, slices.weights, row, end, sums);
    }
    pack_row(strip, out);
}

/* Makes all the rows of the strip, and writes them itself. */
static void make_rows(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *staged)
{
    const struct blit_plan *plan = &strip->plan;
    if (plan->filter == FILTER_NEAREST) {
        struct row in = gather_line(strip, 0, axis_nearest_px(&plan->axes[2], z));
        chain_run(&strip->pack, &in, strip->width_px, staged, strip->spares);
    } else {
        filter_rows(strip, z, staged);
    }
    uint32_t element_B = plan->conversion.dst->element_B, width_px = plan->axes[0].dst_size_px;
    struct window from = {surface_linear(strip->out, element_B, (uint64_t)width_px * element_B, 0)};
    struct window to = {plan->blit->dst.surface, plan->axes[0].dst_origin_px, plan->axes[1].dst_origin_px + y,
                        plan->axes[2].dst_origin_px + z};
    ISA_SELECT(move_kernels, plan->conversion.isa)->copy(&to, &from, width_px, strip->narrow->row_count, false);
}

const struct blit_method narrow_method = {"narrow", begin, prepare, make_rows};
