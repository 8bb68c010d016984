/* Linear blits that exactly halve each axis, as mip chains do, take one step from two lines, or from four in a volume.
 */
#include "src/blit/strip.h"

/* Decoding sRGB is most of the work, and is quicker in the halving kernel itself. */
static bool halves_srgb_codes(const struct strip *strip)
{
    return strip->plan.conversion.src->numeric == NUMERIC_SRGB && strip->plan.channel_count == 4;
}

static uint32_t line_count(const struct strip *strip)
{
    return axis_halves(&strip->plan.axes[2]) ? 4 : 2;
}

static void begin(struct strip *strip)
{
    begin_filtering(strip);
    if (halves_srgb_codes(strip)) {
        struct conversion to_codes = strip->plan.conversion;
        to_codes.form = FORM_BYTES;
        chain_init_unpack(&strip->unpack, &to_codes);
    }
}

static void prepare(struct strip *strip, struct arena *arena)
{
    const struct blit_plan *plan = &strip->plan;
    int32_t first_px = plan->axes[0].src_origin_px + 2 * (int32_t)strip->first_px;
    source_init(&strip->source, plan->blit, plan->conversion.isa, NULL, first_px, 2 * strip->width_px, arena);
    for (size_t i = 0; i < line_count(strip); i++)
        strip->ring[i].data = take_row(arena, strip, 2 * strip->width_px);
    take_work_rows(arena, strip);
}

/* The values of a line, in the ring. Meanwhile the line after it is prefetched. */
static struct row unpacked_line(struct strip *strip, uint32_t line, uint32_t z, uint8_t *values)
{
    struct row in = source_row(&strip->source, line, z, &strip->unpack);
    struct row_sink out = sink_at(values);
    uint32_t next_line = axis_clamp(&strip->plan.axes[1], (int32_t)line + 1);
    source_look_ahead(&strip->source, next_line, z, strip->source.count_el * chain_out_B(&strip->unpack), &out);
    chain_run(&strip->unpack, &in, strip->source.count_el, &out, strip->spares);
    return row_at(values);
}

static void make_row(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out)
{
    const struct axis *axes = strip->plan.axes;
    const struct source *source = &strip->source;
    uint32_t count = line_count(strip), line = axes[1].src_origin_px + 2 * y;
    uint32_t slice = count == 4 ? axes[2].src_origin_px + 2 * z : (uint32_t)axis_nearest_px(&axes[2], z);

    /* Reading several lines where they lie is fast only while one stream of prefetches can cover them. */
    struct row rows[4];
    bool in_place = source->reads_in_order && !strip->unpack.count && !source->side->surface.tile.xor_mask;
    for (uint32_t i = 0; i < count; i++) {
        rows[i] = surface_row(&source->side->surface, source->first_px, line + i % 2, slice + i / 2);
        in_place &= row_has_whole_lines(&rows[i], (size_t)source->count_el * source->element_B, 2 * CACHE_LINE_B);
    }
    struct row_sink values, *halved = before_packing(strip, out, &values);
    size_t size_B = values_B(strip, sizeof(uint8_t));
    if (in_place)
        source_look_ahead(source, line, slice, size_B, halved);
    for (uint32_t i = 0; i < count && !in_place; i++)
        rows[i] = unpacked_line(strip, line + i % 2, slice + i / 2, strip->ring[i].data);

    halve_kernel *halve = count == 4                 ? strip->fixed->halve_volume
                          : halves_srgb_codes(strip) ? strip->floats->halve_srgb
                                                     : filter_kernels_of(strip)->halve;
    halve(rows, strip->plan.channel_count, size_B, halved);
    pack_row(strip, out);
}

const struct blit_method halve_method = {"halve", begin, prepare, make_row};
