/* Blits that take each texel from one source texel: they pick elements, convert them, and repeat rows. */
#include "src/blit/strip.h"

/* An enlargement finds its bytes in a window of as many, and a reduction of up to 2:1 in one of twice as many. */
static bool can_pick(const struct strip *strip, uint32_t element_B)
{
    const struct axis *axis = &strip->plan.axes[0];
    return !axis_shrinks_beyond(axis, 2) && strip->fixed->served_B[axis_shrinks_beyond(axis, 1)] % element_B == 0;
}

static void prepare_picks(struct strip *strip, int32_t first_px, struct arena *arena)
{
    const struct axis *axis = &strip->plan.axes[0];
    struct horizontal *horizontal = &strip->horizontal;
    horizontal->split_windows = axis_shrinks_beyond(axis, 1);
    uint32_t element_B = strip->plan.blit->dst.format->element_B;
    uint32_t window_el = strip->fixed->served_B[horizontal->split_windows] / element_B;
    uint32_t count_el = align_up(strip->width_px * element_B, CACHE_LINE_B) / element_B;
    horizontal->offsets_B = arena_take(arena, count_el / window_el * sizeof(uint32_t));
    horizontal->picks = arena_take(arena, count_el * element_B);

    for (uint32_t start = 0; start < count_el; start += window_el) {
        int32_t positions[CACHE_LINE_B] = {0};
        for (uint32_t i = 0; i < window_el; i++)
            positions[i] = axis_nearest_px(axis, strip->first_px + MIN(start + i, strip->width_px - 1)) - first_px;
        int32_t least = MIN(positions[0], positions[window_el - 1]);
        horizontal->offsets_B[start / window_el] = least * element_B;
        for (uint32_t i = 0; i < window_el; i++)
            for (uint32_t byte = 0; byte < element_B; byte++)
                horizontal->picks[(start + i) * element_B + byte] = (positions[i] - least) * element_B + byte;
    }
}

static void begin(struct strip *strip)
{
    const struct blit *blit = strip->plan.blit;
    const struct conversion *conversion = &strip->plan.conversion;
    if (blit->filter == FILTER_NEAREST && blit->src.format == blit->dst.format)
        chain_init_copy(&strip->pack, blit->dst.format->element_B, conversion->isa);
    else
        chain_init_convert(&strip->pack, conversion->src, conversion->dst, conversion->isa);
}

/* Whether converted lines are kept, to be picked from or repeated. */
static bool keeps_lines(const struct strip *strip)
{
    const struct axis *axis = &strip->plan.axes[1];
    return strip->horizontal.picks || (uint32_t)__builtin_abs(axis->src_size_px) < axis->dst_size_px;
}

static void prepare(struct strip *strip, struct arena *arena)
{
    const struct blit *blit = strip->plan.blit;
    const struct axis *axis = &strip->plan.axes[0];
    bool is_unscaled = axis->src_size_px == (int32_t)axis->dst_size_px;
    bool picks = !is_unscaled && can_pick(strip, blit->dst.format->element_B);

    strip->horizontal = (struct horizontal){0};
    if (is_unscaled || picks) {
        int32_t from_px = axis_nearest_px(axis, strip->first_px);
        int32_t to_px = axis_nearest_px(axis, strip->first_px + strip->width_px - 1), first_px = MIN(from_px, to_px);
        source_init(&strip->source, blit, strip->plan.conversion.isa, NULL, first_px,
                    MAX(from_px, to_px) - first_px + 1, arena);
        if (picks)
            prepare_picks(strip, first_px, arena);
    } else {
        int32_t *positions_px = arena_take(arena, strip->width_px * sizeof(int32_t));
        for (uint32_t i = 0; i < strip->width_px; i++)
            positions_px[i] = axis_nearest_px(axis, strip->first_px + i);
        source_init(&strip->source, blit, strip->plan.conversion.isa, positions_px, 0, strip->width_px, arena);
    }
    take_work_rows(arena, strip);
    strip->writes_in_place = keeps_lines(strip) || chain_writes_in_place(&strip->pack);
}

static void convert_line(struct strip *strip, uint32_t line, uint32_t z, const struct row_sink *out)
{
    struct row in = source_row(&strip->source, line, z, &strip->pack);
    chain_run(&strip->pack, &in, strip->source.count_el, out, strip->spares);
}

static void make_row(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out)
{
    const struct axis *axes = strip->plan.axes;
    uint32_t line = axis_nearest_px(&axes[1], y), slice = axis_nearest_px(&axes[2], z);
    uint32_t next_line = axis_nearest_px(&axes[1], MIN(y + 1, axes[1].dst_size_px - 1));
    size_t size_B = (size_t)strip->width_px * strip->plan.blit->dst.format->element_B;
    if (next_line != line)
        source_look_ahead(&strip->source, next_line, slice, size_B, out);
    if (!keeps_lines(strip)) {
        convert_line(strip, line, slice, out);
        return;
    }

    struct kept_line *kept = &strip->ring[0];
    if (kept->line != line || kept->z != slice) {
        *kept = (struct kept_line){line, slice, strip->values};
        struct row_sink keep = sink_at(kept->data);
        if (strip->pack.count)
            convert_line(strip, line, slice, &keep);
        else
            kept->data = source_read(&strip->source, line, slice);
    }
    if (strip->horizontal.picks) {
        strip->fixed->pick(&strip->horizontal, kept->data, size_B, out);
    } else {
        struct row converted = row_at(kept->data);
        strip->pack.bytes->copy(NULL, &converted, size_B, out);
    }
}

const struct blit_method nearest_method = {"nearest", begin, prepare, make_row};
