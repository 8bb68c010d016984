/* The copy operation. A rotated copy takes each cell through scratch memory, so both surfaces see only long runs. */
#include "src/copy/copy.h"
#include "src/copy/grid.h"
#include "src/copy/permutation.h"
#include "src/cpu.h"

#include <inttypes.h>
#include <stdio.h>

/* A rotated cell is a square with at most this many bytes in a row, and this many rows. */
#define ROTATED_ROW_B 512
#define ROTATED_SIDE_LOG2 8

/* The odd cache line spreads a column over all the cache's sets. The margins take the kernels' rounding up. */
#define STAGE_PITCH_B (ROTATED_ROW_B + CACHE_LINE_B)
#define STAGE_MARGIN_B (ROTATE_BLOCK_EL * STAGE_PITCH_B)
#define STAGE_B (STAGE_MARGIN_B + (STAGE_PITCH_B << ROTATED_SIDE_LOG2) + STAGE_MARGIN_B)
_Static_assert(2 * STAGE_B <= SCRATCH_B, "both stages of a rotation fit in scratch memory");

/* A copy in the form that is run: its destination box, cut into cells. */
struct copy_plan {
    struct window src, dst;
    struct grid grid;
    bool permutes; /* its whole cells */
};

static struct copy_plan plan_rotated(const struct operation *operation)
{
    struct box dst = operation_destination(operation);
    unsigned side_log2 = ROTATED_SIDE_LOG2;
    while (dst.window.surface.element_B << side_log2 > ROTATED_ROW_B)
        side_log2--;
    struct grid grid = grid_of(&dst.window, dst.extent, side_log2, side_log2);
    /* Reads are what waits for memory, so follow the rows of the source. */
    grid.by_columns = operation->copy.rotation != ROTATE_180;
    return (struct copy_plan){operation->copy.src, dst.window, grid};
}

/* Where both sides order their bytes alike, whole tiles and rows that abut become longer rows. */
static struct copy_plan plan_straight(const struct copy *copy)
{
    struct box src = {copy->src, copy->extent}, dst = {copy->dst, copy->extent};
    if (tiles_are_equal(copy->src.surface.tile, copy->dst.surface.tile) && copy->extent.height_el > 1 &&
        fills_tiles(&copy->src, copy->extent) && fills_tiles(&copy->dst, copy->extent)) {
        src = box_untiled(&copy->src, copy->extent);
        dst = box_untiled(&copy->dst, copy->extent);
        if (rows_abut(&src) && rows_abut(&dst))
            dst.extent = extent_as_one_row(dst.extent);
    }
    unsigned width_log2, height_log2;
    if (permutation_choose_cell(&dst.window.surface, &src.window.surface, &width_log2, &height_log2)) {
        const struct window *tiled = tile_is_linear(dst.window.surface.tile) ? &src.window : &dst.window;
        return (struct copy_plan){src.window, dst.window, grid_of(tiled, dst.extent, width_log2, height_log2), true};
    }
    return (struct copy_plan){src.window, dst.window, grid_of_rows(&dst.window, dst.extent)};
}

static struct copy_plan plan_copy(const struct operation *operation)
{
    return operation->copy.rotation == ROTATE_0 ? plan_straight(&operation->copy) : plan_rotated(operation);
}

/* The part of the source that lands in a cell of the destination. */
static struct cell source_cell(const struct copy *copy, struct cell cell)
{
    uint64_t width_el = copy->extent.width_el, height_el = copy->extent.height_el;
    uint64_t right_el = cell.x_el + cell.width_el, bottom_el = cell.y_el + cell.height_el;
    if (copy->rotation == ROTATE_90)
        return (struct cell){cell.y_el, height_el - right_el, cell.z, cell.height_el, cell.width_el};
    if (copy->rotation == ROTATE_180)
        return (struct cell){width_el - right_el, height_el - bottom_el, cell.z, cell.width_el, cell.height_el};
    return (struct cell){width_el - bottom_el, cell.x_el, cell.z, cell.height_el, cell.width_el};
}

static struct rows stage_rows(const struct window *stage, uint32_t count, bool upside_down)
{
    if (upside_down)
        return (struct rows){stage->surface.base + (count - 1) * STAGE_PITCH_B, -STAGE_PITCH_B};
    return (struct rows){stage->surface.base, STAGE_PITCH_B};
}

static void rotate_cell(const struct copy *copy, struct cell cell, const struct worker *worker)
{
    uint32_t element_B = copy->src.surface.element_B;
    struct cell from = source_cell(copy, cell);
    struct window src = window_at(copy->src, from), dst = window_at(copy->dst, cell);
    struct window upright = {surface_linear(worker->scratch + STAGE_MARGIN_B, element_B, STAGE_PITCH_B, 0)};
    struct window rotated = {surface_linear(upright.surface.base + STAGE_B, element_B, STAGE_PITCH_B, 0)};

    const struct move_kernels *move = ISA_SELECT(move_kernels, worker->isa);
    const struct rotate_kernels *rotations = ISA_SELECT(rotate_kernels, worker->isa);
    rotate_kernel *rotate = copy->rotation == ROTATE_180 ? rotations->by_element_B[element_B].mirror
                                                         : rotations->by_element_B[element_B].transpose;

    move->copy(&upright, &src, from.width_el, from.height_el, false);
    rotate(stage_rows(&rotated, cell.height_el, copy->rotation != ROTATE_90),
           stage_rows(&upright, from.height_el, copy->rotation == ROTATE_90), from.width_el, from.height_el);
    move->copy(&dst, &rotated, cell.width_el, cell.height_el, worker->stream);
}

static void copy_cell(const struct copy_plan *plan, struct cell cell, const struct worker *worker)
{
    struct window src = window_at(plan->src, cell), dst = window_at(plan->dst, cell);
    struct extent whole = {UINT64_C(1) << plan->grid.x.step_log2, 1u << plan->grid.y.step_log2, 1};
    if (plan->permutes && cell.width_el == whole.width_el && cell.height_el == whole.height_el &&
        fills_tiles(&src, whole) && fills_tiles(&dst, whole))
        ISA_SELECT(gather_kernels, worker->isa)
            ->permute((struct permutation *)worker->scratch, window_address(&dst), window_address(&src),
                      worker->stream);
    else
        ISA_SELECT(move_kernels, worker->isa)->copy(&dst, &src, cell.width_el, cell.height_el, worker->stream);
}

static bool may_overlap(const struct operation *operation)
{
    struct footprint src = footprint_of((struct box){operation->copy.src, operation->copy.extent});
    struct footprint dst = footprint_of(operation_destination(operation));
    return footprints_may_meet(&src, &dst);
}

/* Planning would take about as long as the copy, and find a single cell. */
static bool is_small(const struct copy *copy)
{
    return copy->rotation == ROTATE_0 && copy->extent.depth == 1 &&
           rows_cost_B(copy->extent, copy->src.surface.element_B) <= 1u << (CELL_LOG2 - 2);
}

static uint64_t copy_cost_B(const struct operation *operation)
{
    const struct copy *copy = &operation->copy;
    return rows_cost_B(copy->extent, copy->src.surface.element_B) * (copy->rotation == ROTATE_0 ? 1 : 2);
}

static uint64_t copy_job_count(const struct operation *operation)
{
    return is_small(&operation->copy) ? 1 : plan_copy(operation).grid.count;
}

static void copy_cells(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    struct copy_plan plan = plan_copy(operation);
    /* Threads would race over shared bytes, so the one with the first job does it all. */
    if (end - first < plan.grid.count && may_overlap(operation))
        end = first == 0 ? plan.grid.count : first;

    if (plan.permutes && !worker->resumed)
        permutation_init(worker->scratch, &plan.dst.surface, &plan.src.surface, plan.grid.x.step_log2,
                         plan.grid.y.step_log2);

    for (uint64_t i = first; i < end; i++) {
        if (operation->copy.rotation == ROTATE_0)
            copy_cell(&plan, grid_cell(&plan.grid, i), worker);
        else
            rotate_cell(&operation->copy, grid_cell(&plan.grid, i), worker);
    }
}

static void copy_run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    const struct copy *copy = &operation->copy;
    const struct move_kernels *move = ISA_SELECT(move_kernels, worker->isa);
    if (is_small(copy))
        move->copy(&copy->dst, &copy->src, copy->extent.width_el, copy->extent.height_el, worker->stream);
    else
        copy_cells(operation, first, end, worker);
}

static void copy_describe(const struct operation *operation, enum isa isa, char *text, size_t size)
{
    static const char *const rotations[] = {"", ", rotated by 90", ", rotated by 180", ", rotated by 270"};
    const struct copy *copy = &operation->copy;
    snprintf(text, size, "copy %" PRIu64 "x%ux%u of %u-byte elements%s, %s", copy->extent.width_el,
             copy->extent.height_el, copy->extent.depth, copy->src.surface.element_B, rotations[copy->rotation],
             isa_names[isa]);
}

const struct operation_class copy_class = {copy_cost_B, copy_job_count, copy_run, copy_describe};
