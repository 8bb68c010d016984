/* Chooses how a blit is worked out, cuts it into strips and bands, and writes its rows. */
#include "src/blit/strip.h"
#include "src/cpu.h"

#include <stdio.h>

/* A multiple of the height of tiles, and enough rows to pay for the lines that a new band must filter again. */
#define BAND_ROWS 32

static bool holds_unorm_bytes(const struct format *format)
{
    return format->numeric == NUMERIC_UNORM && format_word_B(format) == 1;
}

static const struct method *choose_method(const struct plan *plan, bool use_shortcuts)
{
    const struct blit *blit = plan->blit;
    bool is_point_sampled = use_shortcuts;
    for (size_t i = 0; i < ARRAY_SIZE(plan->axes); i++)
        is_point_sampled &= axis_is_point_sampled(&plan->axes[i], blit->filter);

    if (blit->filter == FILTER_NEAREST || is_point_sampled)
        return &nearest_method;
    if (holds_unorm_bytes(source_plain_format(blit->src.format)) && holds_unorm_bytes(blit->dst.format))
        return &fixed_method;
    return &float_method;
}

/* The most that a strip's decoded band can take. */
static uint64_t band_B(const struct plan *plan, uint32_t width_px)
{
    const struct format *format = plan->blit->src.format;
    uint32_t shorter_px = MIN(format->block_width_px, format->block_height_px);
    uint64_t block_count = axis_shrinks_beyond(&plan->axes[0], DENSE_RATIO)
                               ? width_px * filter_tap_count(plan->filter)
                               : (width_px * DENSE_RATIO + MAX_TAPS) / shorter_px + 2;
    return block_count * format->block_width_px * format->block_height_px * source_plain_format(format)->element_B;
}

static uint32_t choose_strip_width_px(const struct plan *plan)
{
    const struct format *src = plan->blit->src.format;
    uint32_t width_px =
        plan->method->strip_values / conversion_channel_count(source_plain_format(src), plan->blit->dst.format);
    while (format_is_compressed(src) && band_B(plan, width_px) > SOURCE_BAND_B)
        width_px /= 2;
    return width_px;
}

/* Pieces end at multiples of their size in the destination image, so that they hold whole tiles. */
static uint32_t piece_count(const struct axis *axis, uint32_t size_px)
{
    return divide_up(axis->dst_origin_px % size_px + axis->dst_size_px, size_px);
}

static uint32_t piece_start(const struct axis *axis, uint32_t size_px, uint32_t index)
{
    return index ? MIN(index * size_px - axis->dst_origin_px % size_px, axis->dst_size_px) : 0;
}

static void plan_init(struct plan *plan, const struct blit *blit, bool use_shortcuts)
{
    plan->blit = blit;
    axes_init(plan->axes, blit);
    plan->method = choose_method(plan, use_shortcuts);
    plan->filter = plan->method == &nearest_method ? FILTER_NEAREST : blit->filter;
    plan->strip_width_px = choose_strip_width_px(plan);
    plan->strip_count = piece_count(&plan->axes[0], plan->strip_width_px);
    plan->band_count = piece_count(&plan->axes[1], BAND_ROWS);
}

uint64_t blit_band_count(const struct blit *blit, bool use_shortcuts)
{
    struct plan plan;
    plan_init(&plan, blit, use_shortcuts);
    return (uint64_t)plan.strip_count * plan.axes[2].dst_size_px * plan.band_count;
}

static void enter_strip(struct strip *strip, uint32_t index)
{
    const struct plan *plan = &strip->plan;
    strip->index = index;
    strip->first_px = piece_start(&plan->axes[0], plan->strip_width_px, index);
    strip->width_px = piece_start(&plan->axes[0], plan->strip_width_px, index + 1) - strip->first_px;
    for (size_t i = 0; i < ARRAY_SIZE(strip->ring); i++)
        strip->ring[i].line = UINT32_MAX;

    struct arena arena = {(uint8_t *)strip};
    arena_take(&arena, sizeof(*strip));
    plan->method->prepare(strip, &arena);
}

static void run_band(struct strip *strip, uint32_t band, uint32_t z, bool stream)
{
    const struct plan *plan = &strip->plan;
    const struct axis *axes = plan->axes;
    struct window to = {plan->blit->dst.surface, axes[0].dst_origin_px + strip->first_px, 0, axes[2].dst_origin_px + z};
    uint32_t end = piece_start(&axes[1], BAND_ROWS, band + 1);
    for (uint32_t y = piece_start(&axes[1], BAND_ROWS, band); y < end; y++) {
        to.y_el = axes[1].dst_origin_px + y;
        strip->kernels->write(plan->method->make_row(strip, y, z), strip->width_px, &to, stream);
    }
}

void blit_run(const struct blit *blit, bool use_shortcuts, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct strip *strip = (struct strip *)worker->scratch;
    if (!worker->resumed) {
        plan_init(&strip->plan, blit, use_shortcuts);
        strip->isa = worker->isa;
        strip->kernels = ISA_SELECT(blit_kernels, worker->isa);
        conversion_init(&strip->conversion, source_plain_format(blit->src.format), blit->dst.format, worker->isa);
        strip->index = UINT32_MAX;
    }

    uint32_t band_count = strip->plan.band_count, depth = strip->plan.axes[2].dst_size_px;
    for (uint64_t i = first; i < end; i++) {
        uint32_t index = i / band_count / depth;
        if (index != strip->index)
            enter_strip(strip, index);
        run_band(strip, i % band_count, i / band_count % depth, worker->stream);
    }
}

static uint64_t cost_B(const struct operation *operation)
{
    const struct blit *blit = &operation->blit;
    struct axis axes[3];
    axes_init(axes, blit);
    uint64_t count_px = (uint64_t)axes[0].dst_size_px * axes[1].dst_size_px * axes[2].dst_size_px;
    uint32_t read_B =
        source_plain_format(blit->src.format)->element_B * (format_is_compressed(blit->src.format) ? 4 : 1);
    return count_px * (read_B * filter_tap_count(blit->filter) + blit->dst.format->element_B);
}

static uint64_t band_count(const struct operation *operation)
{
    return blit_band_count(&operation->blit, true);
}

static void run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    blit_run(&operation->blit, true, first, end, worker);
}

static void describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    const struct blit *blit = &operation->blit;
    const VkOffset3D *corners = blit->src.corners_px;
    struct plan plan;
    plan_init(&plan, blit, true);
    const char *filter = plan.filter == FILTER_NEAREST ? "" : plan.filter == FILTER_LINEAR ? "linear " : "cubic ";
    snprintf(text, size, "blit %dx%d to %ux%u, %s %s%s", __builtin_abs(corners[1].x - corners[0].x),
             __builtin_abs(corners[1].y - corners[0].y), plan.axes[0].dst_size_px, plan.axes[1].dst_size_px,
             isa_names[isa], filter, plan.method->name);
}

const struct operation_class blit_class = {cost_B, band_count, run, describe};
