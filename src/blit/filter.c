/*
 * Linear and cubic blits. The general path filters each source line horizontally, keeps a ring of them, and filters
 * vertically. Exactly halving both axes, as mip chains do, takes one step.
 */
#include "src/blit/strip.h"

static bool is_fixed(const struct strip *strip)
{
    return strip->plan.conversion.form == FORM_BYTES;
}

static const struct filter_kernels *kernels_of(const struct strip *strip)
{
    return is_fixed(strip) ? &strip->fixed->filter : &strip->floats->filter;
}

/* Of a row's values, when the fixed ones take `fixed_B` each. */
static size_t values_B(const struct strip *strip, size_t fixed_B)
{
    return (size_t)strip->width_px * strip->plan.channel_count * (is_fixed(strip) ? fixed_B : sizeof(float));
}

static void begin(struct strip *strip)
{
    chain_init_unpack(&strip->unpack, &strip->plan.conversion);
    chain_init_pack(&strip->pack, &strip->plan.conversion);
    strip->writes_in_place = chain_writes_in_place(&strip->pack);
}

/* Where the last filter writes: to `out` itself when the values need no packing. */
static struct row_sink *before_packing(struct strip *strip, struct row_sink *out, struct row_sink *values)
{
    if (!strip->pack.count)
        return out;
    *values = sink_at(strip->values);
    return values;
}

static void pack(struct strip *strip, const struct row_sink *out)
{
    struct row values = row_at(strip->values);
    if (strip->pack.count)
        chain_run(&strip->pack, &values, strip->width_px, out, strip->spares);
}

static void prepare_filter(struct strip *strip, struct arena *arena)
{
    horizontal_init(strip, arena);
    for (size_t i = 0; i < ARRAY_SIZE(strip->ring); i++)
        strip->ring[i].data = arena_take(arena, values_B(strip, sizeof(int16_t)));
    take_work_rows(arena, strip);
}

static const void *filtered_line(struct strip *strip, uint32_t line, uint32_t z, uint32_t next_line)
{
    /* A linear filter spans two lines of two slices, and a cubic four lines of one. */
    struct kept_line *kept = &strip->ring[strip->plan.filter == FILTER_LINEAR ? line % 2 + z % 2 * 2 : line % MAX_TAPS];
    if (kept->line == line && kept->z == z)
        return kept->data;
    kept->line = line;
    kept->z = z;

    const uint8_t *values = source_read(&strip->source, line, z);
    if (strip->unpack.count) {
        struct row in = row_at(values);
        struct row_sink unpacked = sink_at(strip->values);
        chain_run(&strip->unpack, &in, strip->source.count_el, &unpacked, strip->spares);
        values = strip->values;
    }
    struct row_sink out = sink_at(kept->data);
    size_t size_B = values_B(strip, sizeof(int16_t));
    source_look_ahead(&strip->source, next_line, z, size_B, &out);
    kernels_of(strip)->horizontal(&strip->horizontal, values, size_B, &out);
    return kept->data;
}

/*
 * Lines come in the order of travel, so that no block is decoded twice. Those with no weight are left out, so that they
 * are not read and their infinities do no harm. The next row's taps start `advance` lines further on.
 */
static void add_lines(struct strip *strip, const struct taps *lines, int32_t advance, uint32_t z, double z_weight,
                      struct vertical *vertical)
{
    const struct axis *axis = &strip->plan.axes[1];
    int32_t last = (int32_t)filter_tap_count(strip->plan.filter) - 1, step = axis->src_size_px < 0 ? -1 : 1;
    for (int32_t n = 0; n <= last; n++) {
        int32_t tap = step < 0 ? last - n : n, line = lines->first_px + tap;
        if (lines->weights[tap] == 0)
            continue;
        int32_t stride = n < last ? 1 : MAX(advance * step - last, 1);
        vertical->weights[vertical->tap_count] = (float)(lines->weights[tap] * z_weight);
        vertical->rows[vertical->tap_count++] =
            filtered_line(strip, axis_clamp(axis, line), z, axis_clamp(axis, line + stride * step));
    }
}

static void put_heaviest_first(struct vertical *vertical)
{
    uint32_t heaviest = 0;
    for (uint32_t i = 1; i < vertical->tap_count; i++)
        heaviest = vertical->weights[i] > vertical->weights[heaviest] ? i : heaviest;
    const void *row = vertical->rows[heaviest];
    float weight = vertical->weights[heaviest];
    vertical->rows[heaviest] = vertical->rows[0];
    vertical->weights[heaviest] = vertical->weights[0];
    vertical->rows[0] = row;
    vertical->weights[0] = weight;
}

static void filter_row(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out)
{
    const struct axis *height = &strip->plan.axes[1], *depth = &strip->plan.axes[2];
    struct taps lines, next_lines, slices;
    axis_weigh(height, strip->plan.filter, y, &lines);
    axis_weigh(height, strip->plan.filter, MIN(y + 1, height->dst_size_px - 1), &next_lines);
    axis_weigh(depth, FILTER_LINEAR, z, &slices);
    struct vertical vertical = {0};
    for (int32_t i = 0; i < 2; i++)
        if (slices.weights[i] != 0)
            add_lines(strip, &lines, next_lines.first_px - lines.first_px, axis_clamp(depth, slices.first_px + i),
                      slices.weights[i], &vertical);

    /* A smoothing cubic at a texel's centre has three lines. Halving the middle one's weight is exact. */
    if (vertical.tap_count == 3) {
        vertical.weights[3] = vertical.weights[1] /= 2;
        vertical.rows[vertical.tap_count++] = vertical.rows[1];
    }
    if (is_fixed(strip))
        put_heaviest_first(&vertical);

    struct row_sink values;
    kernels_of(strip)->vertical(&vertical, values_B(strip, sizeof(uint8_t)), before_packing(strip, out, &values));
    pack(strip, out);
}

/* Decoding sRGB is most of the work, and is quicker in the halving kernel itself. */
static bool halves_srgb_codes(const struct strip *strip)
{
    return strip->plan.conversion.src->numeric == NUMERIC_SRGB && strip->plan.channel_count == 4;
}

static void begin_halving(struct strip *strip)
{
    begin(strip);
    if (halves_srgb_codes(strip)) {
        struct conversion to_codes = strip->plan.conversion;
        to_codes.form = FORM_BYTES;
        chain_init_unpack(&strip->unpack, &to_codes);
    }
}

static void prepare_halving(struct strip *strip, struct arena *arena)
{
    const struct blit_plan *plan = &strip->plan;
    int32_t first_px = plan->axes[0].src_origin_px + 2 * (int32_t)strip->first_px;
    source_init(&strip->source, plan->blit, plan->conversion.isa, NULL, first_px, 2 * strip->width_px, arena);
    for (size_t i = 0; i < 2; i++)
        strip->ring[i].data = take_row(arena, strip, 2 * strip->width_px);
    take_work_rows(arena, strip);
}

/* The values of a line. Meanwhile the line after it is prefetched. */
static struct row unpacked_line(struct strip *strip, const struct row *in, int32_t line, uint32_t z)
{
    struct row_sink out = sink_at(strip->ring[line % 2].data);
    uint32_t next_line = axis_clamp(&strip->plan.axes[1], line + 1);
    source_look_ahead(&strip->source, next_line, z, strip->source.count_el * chain_out_B(&strip->unpack), &out);
    chain_run(&strip->unpack, in, strip->source.count_el, &out, strip->spares);
    return row_at(strip->ring[line % 2].data);
}

static void halve_row(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out)
{
    const struct axis *axes = strip->plan.axes;
    uint32_t slice = axis_nearest_px(&axes[2], z);
    int32_t line = axes[1].src_origin_px + (int32_t)(2 * y);
    size_t size_B = values_B(strip, sizeof(uint8_t)), line_B = strip->source.count_el * strip->source.element_B;

    /* The upper line is copied even if it needs no unpacking: reading two rows of a tile at once is much slower. */
    struct row in = source_row(&strip->source, line, slice, &strip->unpack), rows[2];
    rows[0] = unpacked_line(strip, &in, line, slice);
    rows[1] = source_row(&strip->source, line + 1, slice, &strip->unpack);

    struct row_sink values, *halved = before_packing(strip, out, &values);
    if (strip->unpack.count || !row_has_whole_lines(&rows[1], line_B, 2 * CACHE_LINE_B))
        rows[1] = unpacked_line(strip, &rows[1], line + 1, slice);
    else
        source_look_ahead(&strip->source, axis_clamp(&axes[1], line + 2), slice, size_B, halved);
    halve_kernel *halve = halves_srgb_codes(strip) ? strip->floats->halve_srgb : kernels_of(strip)->halve;
    halve(rows, strip->plan.channel_count, size_B, halved);
    pack(strip, out);
}

const struct blit_method filter_method = {"filter", begin, prepare_filter, filter_row};
const struct blit_method halve_method = {"halve", begin_halving, prepare_halving, halve_row};
