/* Chooses how a blit is worked out, cuts it into strips and jobs, and writes its rows. */
#include "src/blit/blit.h"
#include "src/blit/strip.h"
#include "src/cpu.h"

#include <stdio.h>

/* A multiple of the height of tiles, and enough rows to pay for the lines that a new job must filter again. */
#define JOB_ROWS 32

/* The most values in a row of a strip, so that its rows and weights fit the first-level cache. */
#define STRIP_BYTE_VALUES 2048
#define STRIP_WIDE_VALUES 1024
/* So that a few rows of the largest elements fit in scratch memory. */
#define MOST_STRIP_PX 4096

/* Up to this width, the rows of a volume are worked out in stacks of about so many texels. */
#define NARROW_PX 8
#define NARROW_STRIP_PX 256

/* Starting a row takes about as long as copying this much, which is most of a narrow blit's work. */
#define ROW_COST_B 512

/* Bytes are precise enough when the source has them already, or when the destination is much coarser. */
static enum form choose_form(const struct format *src, const struct format *dst)
{
    bool is_enough = format_word_B(src) || !format_word_B(dst);
    return format_unpacks_to_bytes(src) && format_packs_from_bytes(dst) && is_enough ? FORM_BYTES : FORM_WIDE;
}

static const struct blit_method *choose_method(const struct blit_plan *plan, bool use_shortcuts)
{
    const struct blit *blit = plan->blit;
    const struct axis *axes = plan->axes;
    if (blit->filter == FILTER_NEAREST)
        return &nearest_method;
    if (!use_shortcuts)
        return &filter_method;

    /* From bit fields to bit fields, the fixed form rounds twice and a nearest blit only once. */
    bool is_fixed = plan->conversion.form == FORM_BYTES,
         rounds_twice = is_fixed && !format_word_B(plan->conversion.src);
    bool is_flat = axis_is_point_sampled(&axes[2], blit->filter);
    if (is_flat && axis_is_point_sampled(&axes[0], blit->filter) && axis_is_point_sampled(&axes[1], blit->filter) &&
        !rounds_twice)
        return &nearest_method;
    bool halves = blit->filter == FILTER_LINEAR && axis_halves(&axes[0]) && axis_halves(&axes[1]) &&
                  (is_flat || (is_fixed && axis_halves(&axes[2])));
    return halves && !format_is_compressed(blit->src.format) ? &halve_method : &filter_method;
}

/* The tables of a stack repay their making only over several slices. */
static bool is_narrow(const struct blit_plan *plan)
{
    const struct axis *axes = plan->axes;
    return axes[0].dst_size_px <= NARROW_PX && MIN(axes[1].dst_size_px, axes[2].dst_size_px) > 4 &&
           plan->filter <= FILTER_LINEAR && !format_is_compressed(plan->blit->src.format);
}

/* The axis that is cut into strips. */
static const struct axis *strip_axis(const struct blit_plan *plan)
{
    return &plan->axes[plan->method == &narrow_method];
}

/* The most that a strip's decoded row of blocks can take. */
static uint64_t block_row_B(const struct blit_plan *plan, uint32_t width_px)
{
    const struct format *format = plan->blit->src.format;
    uint32_t shorter_px = MIN(format->block_width_px, format->block_height_px);
    uint64_t block_count = axis_shrinks_beyond(&plan->axes[0], DENSE_RATIO)
                               ? width_px * filter_tap_count(plan->filter)
                               : (width_px * DENSE_RATIO + MAX_TAPS) / shorter_px + 2;
    return block_count * format->block_width_px * format->block_height_px * source_plain_format(format)->element_B;
}

static uint32_t choose_strip_width_px(const struct blit_plan *plan)
{
    const struct format *src = plan->blit->src.format;
    bool is_wide = plan->method != &nearest_method && plan->conversion.form == FORM_WIDE;
    uint32_t width_px = (is_wide ? STRIP_WIDE_VALUES : STRIP_BYTE_VALUES) / plan->channel_count;
    /* These have no tables to keep in the cache, and memory is faster in longer stretches. */
    bool is_unscaled =
        plan->axes[0].src_size_px == (int32_t)plan->axes[0].dst_size_px && !blit_is_transposed(plan->blit);
    if (plan->method == &halve_method || (plan->method == &nearest_method && is_unscaled && !format_is_compressed(src)))
        width_px = MIN(width_px * (is_wide ? 2 : 4), MOST_STRIP_PX);
    while (format_is_compressed(src) && block_row_B(plan, width_px) > SOURCE_BLOCK_ROW_B)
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

static void plan_init(struct blit_plan *plan, const struct blit *blit, enum isa isa, bool use_shortcuts)
{
    const struct format *src = source_plain_format(blit->src.format), *dst = blit->dst.format;
    plan->blit = blit;
    plan->conversion = (struct conversion){src, dst, choose_form(src, dst), isa};
    plan->channel_count = conversion_channel_count(&plan->conversion);
    axes_init(plan->axes, blit);
    plan->method = choose_method(plan, use_shortcuts);
    plan->filter = plan->method == &nearest_method ? FILTER_NEAREST : blit->filter;
    plan->strip_width_px = choose_strip_width_px(plan);
    plan->job_count = piece_count(&plan->axes[1], JOB_ROWS);
    if (use_shortcuts && is_narrow(plan)) {
        plan->method = &narrow_method;
        plan->strip_width_px = NARROW_STRIP_PX / plan->axes[0].dst_size_px;
        plan->job_count = 1;
    }
    plan->strip_count = piece_count(strip_axis(plan), plan->strip_width_px);
}

uint64_t blit_job_count(const struct blit *blit, bool use_shortcuts)
{
    struct blit_plan plan;
    plan_init(&plan, blit, ISA_SCALAR, use_shortcuts);
    return (uint64_t)plan.strip_count * plan.axes[2].dst_size_px * plan.job_count;
}

static void enter_strip(struct strip *strip, uint32_t index)
{
    const struct blit_plan *plan = &strip->plan;
    strip->index = index;
    strip->first_px = piece_start(strip_axis(plan), plan->strip_width_px, index);
    strip->width_px = piece_start(strip_axis(plan), plan->strip_width_px, index + 1) - strip->first_px;
    for (size_t i = 0; i < ARRAY_SIZE(strip->ring); i++)
        strip->ring[i].line = UINT32_MAX;

    struct arena arena = arena_of((uint8_t *)strip);
    arena_take(&arena, sizeof(*strip));
    strip->out = take_row(&arena, strip, strip->width_px);
    plan->method->prepare(strip, &arena);
}

static ALWAYS_INLINE struct row destination_row(const struct strip *strip, uint32_t y, uint32_t z)
{
    const struct axis *axes = strip->plan.axes;
    return surface_row(&strip->plan.blit->dst.surface, axes[0].dst_origin_px + strip->first_px,
                       axes[1].dst_origin_px + y, axes[2].dst_origin_px + z);
}

static void run_job(struct strip *strip, uint32_t job, uint32_t z, bool stream)
{
    const struct blit_plan *plan = &strip->plan;
    const struct axis *axes = plan->axes;
    if (plan->method == &narrow_method) {
        struct row_sink staged = sink_at(strip->out);
        narrow_method.make_row(strip, strip->first_px, z, &staged);
        return;
    }
    uint32_t end = piece_start(&axes[1], JOB_ROWS, job + 1);
    size_t size_B = (size_t)strip->width_px * plan->blit->dst.format->element_B;
    for (uint32_t y = piece_start(&axes[1], JOB_ROWS, job); y < end; y++) {
        struct row_sink out = sink_into(destination_row(strip, y, z), stream);
        bool in_place = strip->writes_in_place && row_has_whole_lines(&out.row, size_B, CACHE_LINE_B) &&
                        (!stream || out.row.at % CACHE_LINE_B == 0);
        if (in_place) {
            plan->method->make_row(strip, y, z, &out);
        } else {
            struct row_sink staged = sink_at(strip->out);
            plan->method->make_row(strip, y, z, &staged);
            ISA_SELECT(move_kernels, plan->conversion.isa)->copy_row(&out.row, &staged.row, size_B, stream);
        }
    }
}

void blit_run(const struct blit *blit, bool use_shortcuts, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct strip *strip = (struct strip *)worker->scratch;
    if (!worker->resumed) {
        plan_init(&strip->plan, blit, worker->isa, use_shortcuts);
        strip->fixed = ISA_SELECT(fixed_kernels, worker->isa);
        strip->floats = ISA_SELECT(float_kernels, worker->isa);
        strip->index = UINT32_MAX;
        strip->plan.method->begin(strip);
    }

    uint32_t job_count = strip->plan.job_count, depth = strip->plan.axes[2].dst_size_px;
    for (uint64_t i = first; i < end; i++) {
        uint32_t index = i / job_count / depth;
        if (index != strip->index)
            enter_strip(strip, index);
        run_job(strip, i % job_count, i / job_count % depth, worker->stream);
    }
}

static uint64_t cost_B(const struct operation *operation)
{
    const struct blit *blit = &operation->blit;
    struct axis axes[3];
    axes_init(axes, blit);
    uint32_t read_B =
        source_plain_format(blit->src.format)->element_B * (format_is_compressed(blit->src.format) ? 4 : 1);
    uint64_t texel_B = read_B * filter_tap_count(blit->filter) + blit->dst.format->element_B;
    return (ROW_COST_B + axes[0].dst_size_px * texel_B) * axes[1].dst_size_px * axes[2].dst_size_px;
}

static uint64_t job_count(const struct operation *operation)
{
    return blit_job_count(&operation->blit, true);
}

static void run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    blit_run(&operation->blit, true, first, end, worker);
}

static void describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    const struct blit *blit = &operation->blit;
    const VkOffset3D *corners = blit->src.corners_px;
    struct blit_plan plan;
    plan_init(&plan, blit, isa, true);
    const char *way = plan.method != &filter_method  ? plan.method->name
                      : plan.filter == FILTER_LINEAR ? "linear"
                                                     : "cubic";
    const char *form = plan.filter == FILTER_NEAREST ? "" : plan.conversion.form == FORM_BYTES ? " fixed16" : " float";
    snprintf(text, size, "blit %dx%d to %ux%u, %s %s%s", __builtin_abs(corners[1].x - corners[0].x),
             __builtin_abs(corners[1].y - corners[0].y), plan.axes[0].dst_size_px, plan.axes[1].dst_size_px,
             isa_names[isa], way, form);
}

const struct operation_class blit_class = {cost_B, job_count, run, describe};
