/* Blits that take each texel from one source texel: they pick elements, convert them, and repeat rows. */
#include "src/blit/strip.h"

static int32_t nearest_px(const struct axis *axis, uint32_t index)
{
    return (int32_t)axis_clamp(axis, axis_taps(axis, FILTER_NEAREST, index).first_px);
}

/* An enlargement finds the elements of 16 bytes of its row within 16 bytes of the source's. */
static void prepare_picks(struct strip *strip, int32_t first_px, struct arena *arena)
{
    const struct axis *axis = &strip->plan.axes[0];
    uint32_t element_B = strip->plan.blit->dst.format->element_B, window_el = WINDOW_B / element_B;
    uint32_t count_el = align_up(strip->width_px * element_B, GROUP_VALUES) / element_B;
    struct across *across = &strip->across;
    across->offsets_B = arena_take(arena, count_el / window_el * sizeof(uint32_t));
    across->picks = arena_take(arena, count_el * element_B);

    for (uint32_t start = 0; start < count_el; start += window_el) {
        int32_t positions[WINDOW_B] = {0};
        for (uint32_t i = 0; i < window_el; i++)
            positions[i] = nearest_px(axis, strip->first_px + MIN(start + i, strip->width_px - 1)) - first_px;
        int32_t least = MIN(positions[0], positions[window_el - 1]);
        across->offsets_B[start / window_el] = least * element_B;
        for (uint32_t i = 0; i < window_el; i++)
            for (uint32_t byte = 0; byte < element_B; byte++)
                across->picks[(start + i) * element_B + byte] = (positions[i] - least) * element_B + byte;
    }
}

static void prepare(struct strip *strip, struct arena *arena)
{
    const struct blit *blit = strip->plan.blit;
    const struct axis *axis = &strip->plan.axes[0];
    bool is_unscaled = axis->src_size_px == (int32_t)axis->dst_size_px;
    bool picks = !is_unscaled && !axis_shrinks_beyond(axis, 1) && WINDOW_B % blit->dst.format->element_B == 0;

    strip->across = (struct across){0};
    if (is_unscaled || picks) {
        int32_t from_px = nearest_px(axis, strip->first_px);
        int32_t to_px = nearest_px(axis, strip->first_px + strip->width_px - 1), first_px = MIN(from_px, to_px);
        source_init(&strip->source, blit, strip->isa, NULL, first_px, MAX(from_px, to_px) - first_px + 1, arena);
        if (picks)
            prepare_picks(strip, first_px, arena);
    } else {
        int32_t *positions_px = arena_take(arena, strip->width_px * sizeof(int32_t));
        for (uint32_t i = 0; i < strip->width_px; i++)
            positions_px[i] = nearest_px(axis, strip->first_px + i);
        source_init(&strip->source, blit, strip->isa, positions_px, 0, strip->width_px, arena);
    }
    strip->values = take_row(arena, strip, strip->width_px);
    strip->spare = take_row(arena, strip, strip->width_px);
    strip->converted = take_row(arena, strip, strip->width_px);
    strip->out = take_row(arena, strip, strip->width_px);
}

static const uint8_t *convert(struct strip *strip, const uint8_t *elements, uint32_t count_el)
{
    const struct blit *blit = strip->plan.blit;
    const struct conversion *conversion = &strip->conversion;
    if (blit->filter == FILTER_NEAREST && blit->src.format == blit->dst.format)
        return elements;
    if (conversion->only_moves_bytes)
        return conversion_swizzle(conversion, &conversion->direct, elements, count_el, strip->converted);
    conversion_unpack(conversion, elements, count_el, strip->values, strip->spare);
    conversion_pack(conversion, strip->values, count_el, strip->converted, strip->spare);
    return strip->converted;
}

static const uint8_t *make_row(struct strip *strip, uint32_t y, uint32_t z)
{
    uint32_t line = nearest_px(&strip->plan.axes[1], y), slice = nearest_px(&strip->plan.axes[2], z);
    struct kept_row *kept = &strip->ring[0];
    if (kept->line == line && kept->z == slice)
        return kept->data;

    const uint8_t *row = convert(strip, source_read(&strip->source, line, slice), strip->source.count_el);
    if (strip->across.picks) {
        strip->kernels->pick(&strip->across, row, strip->width_px * strip->plan.blit->dst.format->element_B,
                             strip->out);
        row = strip->out;
    }
    *kept = (struct kept_row){line, slice, row};
    return row;
}

const struct method nearest_method = {"nearest", 2048, prepare, make_row};
