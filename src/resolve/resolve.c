/* Resolves: averages 8-bit channels where they lie, and joins all others in the working form of conversions. */
#include "src/resolve/resolve.h"
#include "formats/convert/convert.h"
#include "src/arena.h"
#include "src/copy/kernels.h"
#include "src/cpu.h"
#include "src/resolve/kernels.h"

#include <stdio.h>

#define JOB_ROWS 8
#define PIECE_EL 128 /* so that the rows of four samples stay in the first-level cache */

struct resolver {
    const struct resolve *resolve;
    enum joining joining;
    join_kernel *join;
    const struct move_kernels *move;
    struct chain unpack, pack;
    uint32_t texel_B; /* of values */
    size_t pitch_B;
    uint8_t *samples, *elements, *joined, *spares[2];
};

static enum joining choose_joining(const struct resolve *resolve)
{
    const struct format *format = resolve->format;
    if (resolve->mode == RESOLVE_AVERAGE)
        return format->numeric == NUMERIC_UNORM && format_word_B(format) == 1 ? JOIN_AVERAGE_BYTES
                                                                              : JOIN_AVERAGE_FLOATS;
    enum joining least = format->numeric == NUMERIC_UINT   ? JOIN_LEAST_UINTS
                         : format->numeric == NUMERIC_SINT ? JOIN_LEAST_SINTS
                                                           : JOIN_LEAST_FLOATS;
    return least + (resolve->mode == RESOLVE_MAX);
}

static void resolver_init(struct resolver *resolver, const struct resolve *resolve, enum isa isa)
{
    debug_assert(!resolve->format->stand_in);
    *resolver = (struct resolver){resolve, choose_joining(resolve)};
    resolver->join = ISA_SELECT(resolve_kernels, isa)->join[resolver->joining];
    resolver->move = ISA_SELECT(move_kernels, isa);
    struct conversion conversion = {resolve->format, resolve->format, FORM_WIDE, isa};
    if (resolver->joining == JOIN_AVERAGE_BYTES) {
        resolver->texel_B = resolve->format->element_B;
        chain_init_copy(&resolver->unpack, resolver->texel_B, isa);
        chain_init_copy(&resolver->pack, resolver->texel_B, isa);
    } else {
        resolver->texel_B = conversion_channel_count(&conversion) * sizeof(float);
        chain_init_unpack(&resolver->unpack, &conversion);
        chain_init_pack(&resolver->pack, &conversion);
    }

    struct arena arena = arena_of((uint8_t *)resolver);
    arena_take(&arena, sizeof(*resolver));
    resolver->pitch_B = PIECE_EL * resolver->texel_B + ROW_SLACK_B;
    resolver->samples = arena_take(&arena, resolver->pitch_B * resolve->sample_count);
    resolver->elements = arena_take(&arena, resolver->pitch_B);
    resolver->joined = arena_take(&arena, resolver->pitch_B);
    for (size_t i = 0; i < ARRAY_SIZE(resolver->spares); i++)
        resolver->spares[i] = arena_take(&arena, resolver->pitch_B);
}

/* The values of a piece's samples: where they lie if they are values already, and otherwise in scratch memory. */
static struct sample_rows read_samples(const struct resolver *resolver, uint32_t x, uint32_t y, uint32_t count_el)
{
    const struct resolve *resolve = resolver->resolve;
    const struct window *src = &resolve->src;
    size_t size_B = count_el * resolver->unpack.in_B;
    struct row staged = row_at(resolver->elements);

    for (uint32_t i = 0; i < resolve->sample_count; i++) {
        struct row in = surface_row(&src->surface, src->x_el + x, src->y_el + y, src->z + i);
        bool in_place = chain_reads_in_place(&resolver->unpack, &in, count_el);
        if (in_place && !resolver->unpack.count && row_left_in_run_B(&in) >= size_B && !src->surface.tile.z_mask)
            return (struct sample_rows){(const uint8_t *)in.at, src->surface.slice_pitch_B, resolve->sample_count};
        if (!in_place)
            resolver->move->copy_row(&staged, &in, size_B, false);
        struct row_sink out = sink_at(resolver->samples + i * resolver->pitch_B);
        out.ahead = lookahead_along(row_at((const void *)(in.at + size_B)),
                                    CACHE_LINE_B * resolver->unpack.in_B / resolver->texel_B);
        chain_run(&resolver->unpack, in_place ? &in : &staged, count_el, &out, resolver->spares);
    }
    return (struct sample_rows){resolver->samples, resolver->pitch_B, resolve->sample_count};
}

/* A piece of a row. `x` and `y` count from the corners. */
static void resolve_piece(const struct resolver *resolver, uint32_t x, uint32_t y, uint32_t count_el, bool stream)
{
    const struct window *dst = &resolver->resolve->dst;
    struct sample_rows samples = read_samples(resolver, x, y, count_el);
    size_t size_B = count_el * resolver->unpack.in_B;
    struct row to = surface_row(&dst->surface, dst->x_el + x, dst->y_el + y, dst->z);
    bool in_place = chain_writes_in_place(&resolver->pack) && row_has_whole_lines(&to, size_B, CACHE_LINE_B);
    struct row_sink out =
        sink_into(in_place ? to : row_at(resolver->elements), stream && in_place && to.at % CACHE_LINE_B == 0);

    if (resolver->pack.count) {
        struct row_sink joined = sink_at(resolver->joined);
        resolver->join(&samples, count_el * resolver->texel_B, &joined);
        chain_run(&resolver->pack, &joined.row, count_el, &out, resolver->spares);
    } else {
        resolver->join(&samples, size_B, &out);
    }
    if (!in_place)
        resolver->move->copy_row(&to, &out.row, size_B, false);
}

static uint32_t job_start(const struct resolve *resolve, uint64_t job)
{
    return job ? MIN(job * JOB_ROWS - resolve->src.y_el % JOB_ROWS, resolve->height_el) : 0;
}

/* A piece ends with a run, unless runs are short. */
static uint64_t most_piece_el(const struct window *window, uint32_t x)
{
    return surface_is_scattered(&window->surface) ? PIECE_EL
                                                  : MIN(surface_run_el(&window->surface, window->x_el + x), PIECE_EL);
}

/* Goes through tiles one by one, as they lie in memory. */
static void resolve_job(const struct resolver *resolver, uint64_t job, bool stream)
{
    const struct resolve *resolve = resolver->resolve;
    for (uint32_t x = 0, count_el; x < resolve->width_el; x += count_el) {
        count_el = MIN(MIN(most_piece_el(&resolve->src, x), most_piece_el(&resolve->dst, x)), resolve->width_el - x);
        for (uint32_t y = job_start(resolve, job); y < job_start(resolve, job + 1); y++)
            resolve_piece(resolver, x, y, count_el, stream);
    }
}

static void run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct resolver *resolver = (struct resolver *)worker->scratch;
    if (!worker->resumed)
        resolver_init(resolver, &operation->resolve, worker->isa);
    for (uint64_t job = first; job < end; job++)
        resolve_job(resolver, job, worker->stream);
}

static uint64_t cost_B(const struct operation *operation)
{
    const struct resolve *resolve = &operation->resolve;
    return (uint64_t)resolve->width_el * resolve->height_el * resolve->format->element_B * resolve->sample_count;
}

static uint64_t job_count(const struct operation *operation)
{
    return divide_up(operation->resolve.src.y_el % JOB_ROWS + operation->resolve.height_el, JOB_ROWS);
}

static void describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    static const char *const modes[] = {[RESOLVE_AVERAGE] = "average", [RESOLVE_MIN] = "min", [RESOLVE_MAX] = "max"};
    const struct resolve *resolve = &operation->resolve;
    snprintf(text, size, "resolve %ux%u, %u samples, %s %s", resolve->width_el, resolve->height_el,
             resolve->sample_count, isa_names[isa], modes[resolve->mode]);
}

const struct operation_class resolve_class = {cost_B, job_count, run, describe};
