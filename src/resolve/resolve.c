/* Resolves: averages 8-bit channels where they lie, and joins all others in the working form of conversions. */
#include "src/blit/arena.h"
#include "src/blit/kernels.h"
#include "src/cpu.h"
#include "src/resolve/kernels.h"
#include "src/work.h"

#include <stdio.h>

#define BAND_ROWS 8
#define PIECE_EL 128 /* so that the rows of four samples stay in the first-level cache */

struct resolver {
    const struct resolve *resolve;
    const struct blit_kernels *rows;
    enum joining joining;
    join_kernel *join;
    struct conversion conversion;
    size_t pitch_B;
    uint8_t *samples, *elements, *joined, *spare;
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
    *resolver = (struct resolver){resolve, ISA_SELECT(blit_kernels, isa), choose_joining(resolve)};
    resolver->join = ISA_SELECT(resolve_kernels, isa)->join[resolver->joining];
    conversion_init(&resolver->conversion, resolve->format, resolve->format, isa);

    struct arena arena = {(uint8_t *)resolver};
    arena_take(&arena, sizeof(*resolver));
    resolver->pitch_B = PIECE_EL * resolver->conversion.channel_count * sizeof(float) + ROW_SLACK_B;
    resolver->samples = arena_take(&arena, resolver->pitch_B * resolve->sample_count);
    resolver->elements = arena_take(&arena, resolver->pitch_B);
    resolver->joined = arena_take(&arena, resolver->pitch_B);
    resolver->spare = arena_take(&arena, resolver->pitch_B);
}

/* A piece of a row, which lies in one tile of each image. */
static void resolve_piece(const struct resolver *resolver, struct window from, const struct window *to,
                          uint32_t count_el, bool stream)
{
    const struct conversion *conversion = &resolver->conversion;
    struct samples samples = {resolver->samples, resolver->pitch_B, resolver->resolve->sample_count};
    bool is_bytes = resolver->joining == JOIN_AVERAGE_BYTES;
    size_t size_B = count_el * (is_bytes ? from.surface.element_B : conversion->channel_count * sizeof(float));

    uint8_t *out = surface_address(&to->surface, to->x_el, to->y_el, to->z);
    if (is_bytes && size_B % CACHE_LINE_B == 0) {
        samples.first = surface_address(&from.surface, from.x_el, from.y_el, from.z);
        samples.pitch_B = from.surface.slice_pitch_B;
        resolver->join(&samples, size_B, out, stream && (uintptr_t)out % CACHE_LINE_B == 0);
        return;
    }

    for (uint32_t i = 0; i < samples.count; i++, from.z++) {
        uint8_t *row = resolver->samples + i * samples.pitch_B;
        resolver->rows->read(&from, count_el, is_bytes ? row : resolver->elements);
        if (!is_bytes)
            conversion_unpack(conversion, resolver->elements, count_el, row, resolver->spare);
    }
    resolver->join(&samples, size_B, is_bytes ? resolver->elements : resolver->joined, false);
    if (!is_bytes)
        conversion_pack(conversion, resolver->joined, count_el, resolver->elements, resolver->spare);
    resolver->rows->write(resolver->elements, count_el, to, stream);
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
            from.y_el = resolve->src.y_el + y;
            to.y_el = resolve->dst.y_el + y;
            resolve_piece(resolver, from, &to, count_el, stream);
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
