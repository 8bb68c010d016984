/* Tiles and detiles on Ferry's engine itself, since no peer offers these layouts to a program. */
#include "memory/layout.h"
#include "src/cpu.h"
#include "src/executor/engine.h"
#include "tools/bench/clock.h"
#include "tools/bench/measurement.h"

#include <stdlib.h>
#include <string.h>

struct timed_copy {
    struct engine *engine;
    struct operation operation;
};

static double time_copy(void *context)
{
    const struct timed_copy *copy = context;
    double start_ms = now_ms();
    return engine_run(copy->engine, &copy->operation, 1) ? now_ms() - start_ms : -1;
}

static enum isa chosen_isa(void)
{
    const char *name = getenv("FERRY_SIMD");
    for (enum isa isa = 0; name && isa < ISA_COUNT; isa++)
        if (strcmp(name, isa_names[isa]) == 0 && cpu_has(isa))
            return isa;
    return cpu_best_isa();
}

/* The measurement's process ends right after this, and frees all. */
void measure_tiling(struct measurement *measurement)
{
    static struct timed_copy tile, detile;
    const struct job *job = measurement->job;
    struct extent extent = {job->dst.width_px, job->dst.height_px, 1};
    uint32_t element_B = picture_format(&job->dst)->element_B, size_B = picture_size_B(&job->dst);
    struct layout layout;
    layout_init(&layout, &(struct layout_request){extent.width_el, extent.height_el, 1, 1, 1, element_B, 1, 1,
                                                  .modifier = job->modifier});
    struct engine *engine = engine_create(chosen_isa(), cpu_count());
    uint8_t *tiled = allocate_huge(layout.size_B), *rows = allocate_huge(size_B);
    struct window image = {layout_surface(&layout, tiled, 0)};
    struct window buffer = {surface_linear(rows, element_B, extent.width_el * element_B, 0)};
    tile = (struct timed_copy){engine, {OPERATION_COPY, .copy = {buffer, image, extent}}};
    detile = (struct timed_copy){engine, {OPERATION_COPY, .copy = {image, buffer, extent}}};
    error_set(&measurement->error, "no memory");
    if (!engine || !tiled || !rows)
        return;

    memcpy(rows, measurement->input, size_B);
    time_copy(&tile);
    measurement_repeat(measurement, time_copy, job->kind == JOB_TILE ? &tile : &detile);
    memset(rows, 0, size_B);
    time_copy(&detile);
    samples_take(&measurement->samples, job, rows);
    measurement->has_samples = true;
}
