/* Resolves: averages 8-bit channels where they lie, and joins all others in the working form of conversions. */
#include "formats/convert/convert.h"
#include "src/arena.h"
#include "src/cpu.h"
#include "src/resolve/kernels.h"
#include "src/work.h"

#include <stdio.h>
#include <string.h>

#define BAND_ROWS 8
#define PIECE_EL 128 /* so that the rows of four samples stay in the first-level cache */

struct resolver {
    const struct resolve *resolve;
    enum joining joining;
    join_kernel *join;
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
    *resolver = (struct resolver){resolve, choose_joining(resolve)};
    resolver->join = ISA_SELECT(resolve_kernels, isa)->join[resolver->joining];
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

    struct arena arena = {(uint8_t *)resolver};
    arena_take(&arena, sizeof(*resolver));
    resolver->pitch_B = PIECE_EL * resolver->texel_B + ROW_SLACK_B;
    resolver->samples = arena_take(&arena, resolver->pitch_B * resolve->sample_count);
    resolver->elements = arena_take(&arena, resolver->pitch_B);
    resolver->joined = arena_take(&arena, resolver->pitch_B);
    for (size_t i = 0; i < ARRAY_SIZE(resolver->spares); i++)
        resolver->spares[i] = arena_take(&arena, resolver->pitch_B);
}

/* The values of a piece's samples: where they lie if they are values already, and otherwise in scratch memory. */
static struct samples read_samples(const struct resolver *resolver, const uint8_t *first, uint32_t count_el)
{
    const struct resolve *resolve = resolver->resolve;
    size_t slice_pitch_B = resolve->src.surface.slice_pitch_B, size_B = count_el * resolver->unpack.in_B;
    struct row in = row_at(first);
    bool in_place = chain_reads_in_place(&resolver->unpack, &in, count_el);
    if (in_place && !resolver->unpack.count)
        return (struct samples){first, slice_pitch_B, resolve->sample_count};

    for (uint32_t i = 0; i < resolve->sample_count; i++) {
        const uint8_t *elements = first + i * slice_pitch_B;
        in = row_at(in_place ? elements : memcpy(resolver->elements, elements, size_B));
        struct outlet out = outlet_at(resolver->samples + i * resolver->pitch_B);
        out.ahead = row_at(elements + size_B);
        out.ahead_step_B = CACHE_LINE_B * resolver->unpack.in_B / resolver->texel_B;
        chain_run(&resolver->unpack, &in, count_el, &out, resolver->spares);
    }
    return (struct samples){resolver->samples, resolver->pitch_B, resolve->sample_count};
}

/* A piece of a row, which lies in one tile of each image. */
static void resolve_piece(const struct resolver *resolver, const uint8_t *from, uint8_t *to, uint32_t count_el,
                          bool stream)
{
    struct samples samples = read_samples(resolver, from, count_el);
    size_t size_B = count_el * resolver->unpack.in_B;
    bool in_place = chain_writes_in_place(&resolver->pack) && size_B % CACHE_LINE_B == 0;
    struct outlet out = outlet_at(in_place ? to : resolver->elements);
    out.stream = stream && in_place && (uintptr_t)to % CACHE_LINE_B == 0;

    if (resolver->pack.count) {
        struct outlet joined = outlet_at(resolver->joined);
        resolver->join(&samples, count_el * resolver->texel_B, &joined);
        chain_run(&resolver->pack, &joined.row, count_el, &out, resolver->spares);
    } else {
        resolver->join(&samples, size_B, &out);
    }
    if (!in_place)
        memcpy(to, resolver->elements, size_B);
}

static uint32_t band_start(const struct resolve *resolve, uint64_t band)
{
    return band ? MIN(band * BAND_ROWS - resolve->src.y_el % BAND_ROWS, resolve->height_el) : 0;
}

/* Goes through tiles one by one, as they lie in memory. */
static void resolve_band(const struct resolver *resolver, uint64_t band, bool stream)
{
    const struct resolve *resolve = resolver->resolve;
    struct window from = resolve->src, to = resolve->dst;
    for (uint32_t x = 0, count_el; x < resolve->width_el; x += count_el) {
        from.x_el = resolve->src.x_el + x;
        to.x_el = resolve->dst.x_el + x;
        uint64_t run_el = MIN(surface_run_el(&from.surface, from.x_el), surface_run_el(&to.surface, to.x_el));
        count_el = MIN(MIN(run_el, PIECE_EL), resolve->width_el - x);
        for (uint32_t y = band_start(resolve, band); y < band_start(resolve, band + 1); y++) {
            resolve_piece(resolver, surface_address(&from.surface, from.x_el, from.y_el + y, from.z),
                          surface_address(&to.surface, to.x_el, to.y_el + y, to.z), count_el, stream);
        }
    }
}

static void run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct resolver *resolver = (struct resolver *)worker->scratch;
    if (!worker->resumed)
        resolver_init(resolver, &operation->resolve, worker->isa);
    for (uint64_t band = first; band < end; band++)
        resolve_band(resolver, band, worker->stream);
}

static uint64_t cost_B(const struct operation *operation)
{
    const struct resolve *resolve = &operation->resolve;
    return (uint64_t)resolve->width_el * resolve->height_el * resolve->format->element_B * resolve->sample_count;
}

static uint64_t band_count(const struct operation *operation)
{
    return divide_up(operation->resolve.src.y_el % BAND_ROWS + operation->resolve.height_el, BAND_ROWS);
}

static void describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    static const char *const modes[] = {[RESOLVE_AVERAGE] = "average", [RESOLVE_MIN] = "min", [RESOLVE_MAX] = "max"};
    const struct resolve *resolve = &operation->resolve;
    snprintf(text, size, "resolve %ux%u, %u samples, %s %s", resolve->width_el, resolve->height_el,
             resolve->sample_count, isa_names[isa], modes[resolve->mode]);
}

const struct operation_class resolve_class = {cost_B, band_count, run, describe};
