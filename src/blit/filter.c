/* Linear and cubic blits: each source line is filtered horizontally and kept in a ring, which is filtered vertically.
 */
#include "src/blit/strip.h"

void begin_filtering(struct strip *strip)
{
    chain_init_unpack(&strip->unpack, &strip->plan.conversion);
    chain_init_pack(&strip->pack, &strip->plan.conversion);
    strip->writes_in_place = chain_writes_in_place(&strip->pack);
}

static void prepare_filter(struct strip *strip, struct arena *arena)
{
    horizontal_init(strip, arena);
    for (size_t i = 0; i < ARRAY_SIZE(strip->ring); i++)
        strip->ring[i].data = arena_take(arena, values_B(strip, sizeof(int16_t)));
    take_work_rows(arena, strip);
}

void filter_line(struct strip *strip, const struct row *elements, const struct row_sink *out)
{
    if (strip->unpack.count) {
        struct row_sink unpacked = sink_at(strip->values);
        chain_run(&strip->unpack, elements, strip->source.count_el, &unpacked, strip->spares);
    }
    filter_kernels_of(strip)->horizontal(&strip->horizontal,
                                         strip->unpack.count ? strip->values : (const uint8_t *)elements->at,
                                         values_B(strip, sizeof(int16_t)), out);
}

static const void *filtered_line(struct strip *strip, uint32_t line, uint32_t z, uint32_t next_line)
{
    /* A linear filter spans two lines of two slices, and a cubic four lines of one. */
    struct kept_line *kept = &strip->ring[strip->plan.filter == FILTER_LINEAR ? line % 2 + z % 2 * 2 : line % MAX_TAPS];
    if (kept->line == line && kept->z == z)
        return kept->data;
    kept->line = line;
    kept->z = z;

    struct row_sink out = sink_at(kept->data);
    source_look_ahead(&strip->source, next_line, z, values_B(strip, sizeof(int16_t)), &out);
    struct row in = strip->unpack.count ? source_row(&strip->source, line, z, &strip->unpack)
                                        : row_at(source_read(&strip->source, line, z));
    filter_line(strip, &in, &out);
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
    float greatest = vertical->weights[0];
    for (uint32_t i = 1; i < vertical->tap_count; i++) {
        heaviest = vertical->weights[i] > greatest ? i : heaviest;
        greatest = MAX(vertical->weights[i], greatest);
    }
    const void *row = vertical->rows[heaviest];
    float weight = vertical->weights[heaviest];
    vertical->rows[heaviest] = vertical->rows[0];
    vertical->weights[heaviest] = vertical->weights[0];
    vertical->rows[0] = row;
    vertical->weights[0] = weight;
}

void filter_lines_vertically(const struct strip *strip, struct vertical *vertical, size_t size_B,
                             const struct row_sink *out)
{
    /* A smoothing cubic at a texel's centre has three lines. Halving the middle one's weight is exact. */
    if (vertical->tap_count == 3) {
        vertical->weights[3] = vertical->weights[1] /= 2;
        vertical->rows[vertical->tap_count++] = vertical->rows[1];
    }
    if (is_fixed(strip))
        put_heaviest_first(vertical);
    filter_kernels_of(strip)->vertical(vertical, size_B, out);
}

static void filter_row(struct strip *strip, uint32_t y, uint32_t z, struct row_sink *out)
{
    const struct axis *height = &strip->plan.axes[1], *depth = &strip->plan.axes[2];
    struct taps lines, next_lines, slices;
    axis_weigh(height, strip->plan.filter, y, &lines);
    next_lines.first_px = lines.first_px;
    if (axis_shrinks_beyond(height, 2)) /* otherwise no line is skipped */
        axis_weigh(height, strip->plan.filter, MIN(y + 1, height->dst_size_px - 1), &next_lines);
    axis_weigh(depth, FILTER_LINEAR, z, &slices);
    struct vertical vertical = {0};
    for (int32_t i = 0; i < 2; i++)
        if (slices.weights[i] != 0)
            add_lines(strip, &lines, next_lines.first_px - lines.first_px, axis_clamp(depth, slices.first_px + i),
                      slices.weights[i], &vertical);

    struct row_sink values;
    filter_lines_vertically(strip, &vertical, values_B(strip, sizeof(uint8_t)), before_packing(strip, out, &values));
    pack_row(strip, out);
}

const struct blit_method filter_method = {"filter", begin_filtering, prepare_filter, filter_row};
