/* Scans rows of floats by their bits, so that no floating-point mode matters. Threads take a few rows at a time. */
#include "src/executor/depth_range.h"

#include "include/vector/vector.h"

#include <stdatomic.h>

#define STRETCH_B (64u << 10)
#define STEP_B 128
#define ONE_BITS 0x3f800000

/* Of a signed word or a vector of them: above 1, which includes NaN, or below −0. */
#define IS_OUTSIDE(bits) (((bits) > ONE_BITS) | (((bits) ^ INT32_MIN) > 0))

struct scan {
    const struct surface *surface;
    struct extent extent;
    _Atomic uint64_t next_row;
    _Atomic uintptr_t lowest; /* UINTPTR_MAX while none is found */
};

static bool step_has_outside(const uint8_t *floats)
{
    i32v outside = {0};
    UNROLLED
    for (size_t at_B = 0; at_B < STEP_B; at_B += VECTOR_B)
        outside |= IS_OUTSIDE((i32v)load(floats + at_B));
    return ((u64v)outside)[0] | ((u64v)outside)[1];
}

static const uint8_t *find_in_row(const uint8_t *at, const uint8_t *end)
{
    while (end - at >= STEP_B && !step_has_outside(at))
        at += STEP_B;
    for (int32_t bits; at < end; at += sizeof(bits)) {
        memcpy(&bits, at, sizeof(bits));
        if (IS_OUTSIDE(bits))
            return at;
    }
    return NULL;
}

static void keep_lowest(struct scan *scan, uintptr_t address)
{
    uintptr_t lowest = scan->lowest;
    while (address < lowest && !atomic_compare_exchange_weak(&scan->lowest, &lowest, address))
        continue;
}

/* Rows are taken in order, and all that were taken are finished, so the answer does not depend on the threads. */
static void scan_rows(void *context)
{
    struct scan *scan = context;
    uint64_t height_el = scan->extent.height_el, row_count = height_el * scan->extent.depth;
    uint64_t row_B = scan->extent.width_el * sizeof(float), step = divide_up(STRETCH_B, row_B), first;
    while (scan->lowest == UINTPTR_MAX && (first = atomic_fetch_add(&scan->next_row, step)) < row_count) {
        for (uint64_t i = first; i < MIN(first + step, row_count); i++) {
            const uint8_t *row = surface_address(scan->surface, 0, i % height_el, i / height_el);
            const uint8_t *found = find_in_row(row, row + row_B);
            if (found)
                keep_lowest(scan, (uintptr_t)found);
        }
    }
}

const uint8_t *depth_range_find_outside(struct engine *engine, const struct surface *surface, struct extent extent)
{
    struct scan scan = {surface, extent, .lowest = UINTPTR_MAX};
    engine_share(engine, extent.width_el * extent.height_el * extent.depth * sizeof(float), UINT32_MAX, scan_rows,
                 &scan);
    return scan.lowest == UINTPTR_MAX ? NULL : (const uint8_t *)scan.lowest;
}
