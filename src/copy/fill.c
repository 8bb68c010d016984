/* The fill operation. */
#include "src/copy/copy.h"
#include "src/copy/grid.h"
#include "src/copy/kernels.h"
#include "src/cpu.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The same bytes in the longest rows possible. */
static struct box simplify(const struct window *dst, struct extent extent)
{
    if (!fills_tiles(dst, extent))
        return (struct box){*dst, extent};
    struct box box = box_untiled(dst, extent);
    if (rows_abut(&box))
        box.extent = extent_as_one_row(box.extent);
    return box;
}

static void repeat(struct pattern *pattern, const uint8_t *element, size_t element_B)
{
    memcpy(pattern->bytes, element, element_B);
    for (size_t done_B = element_B; done_B < sizeof(pattern->bytes); done_B *= 2)
        memcpy(pattern->bytes + done_B, pattern->bytes, MIN(done_B, sizeof(pattern->bytes) - done_B));
}

/* A fill reads nothing, so it takes about half as long as a copy. */
static uint64_t fill_cost_B(const struct operation *operation)
{
    return rows_cost_B(operation->fill.extent, operation->fill.dst.surface.element_B) / 2;
}

static uint64_t fill_job_count(const struct operation *operation)
{
    struct box box = simplify(&operation->fill.dst, operation->fill.extent);
    return grid_of_rows(&box.window, box.extent).count;
}

static void fill_run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct box box = simplify(&operation->fill.dst, operation->fill.extent);
    struct grid grid = grid_of_rows(&box.window, box.extent);
    struct pattern pattern;
    repeat(&pattern, operation->fill.element, box.window.surface.element_B);

    for (uint64_t i = first; i < end; i++) {
        struct cell cell = grid_cell(&grid, i);
        struct window dst = window_at(box.window, cell);
        struct box part = simplify(&dst, (struct extent){cell.width_el, cell.height_el, 1});
        ISA_SELECT(move_kernels, worker->isa)
            ->fill(&part.window, &pattern, part.extent.width_el, part.extent.height_el, worker->stream);
    }
}

static void fill_describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    const struct fill *fill = &operation->fill;
    snprintf(text, size, "fill %" PRIu64 "x%ux%u of %u-byte elements, %s", fill->extent.width_el,
             fill->extent.height_el, fill->extent.depth, fill->dst.surface.element_B, isa_names[isa]);
}

const struct operation_class fill_class = {fill_cost_B, fill_job_count, fill_run, fill_describe};
