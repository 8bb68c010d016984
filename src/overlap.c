/* Cuts boxes into runs of bytes, and merges the runs of all in the order of their addresses. */
#include "src/overlap.h"

#include "src/footprint.h"

#include <stdlib.h>

struct access operation_read(const struct operation *operation, uint32_t owner)
{
    struct box box = operation_source(operation);
    return (struct access){box.window, box.extent, owner, .writes = false};
}

struct access operation_write(const struct operation *operation, uint32_t owner)
{
    struct box box = operation_destination(operation);
    return (struct access){box.window, box.extent, owner, .writes = true};
}

/* The start of a box's next run. */
struct cursor {
    uintptr_t address;
    const struct access *access;
    uint64_t x_el;
    uint32_t y_el, z;
};

/* Steps over a row of one tile, or over all whole tiles that follow in the band, and returns their size. */
static uint64_t take_run_B(struct cursor *cursor)
{
    const struct window *window = &cursor->access->window;
    const struct extent *extent = &cursor->access->extent;
    const struct surface *surface = &window->surface;
    uint64_t tile_width_el = UINT64_C(1) << surface->tile_width_log2;
    uint32_t tile_height_el = 1u << surface->tile_height_log2, band_y_el = cursor->y_el & -tile_height_el;
    uint64_t end_x_el = window->x_el + extent->width_el, left_el = end_x_el - cursor->x_el;
    uint32_t end_y_el = window->y_el + extent->height_el;
    uint32_t top_el = MAX(band_y_el, window->y_el), bottom_el = MIN(band_y_el + tile_height_el, end_y_el);

    uint64_t width_el = MIN(surface_run_el(surface, cursor->x_el), left_el);
    uint32_t height_el = 1;
    if (width_el == tile_width_el && bottom_el - top_el == tile_height_el) {
        width_el = left_el & -tile_width_el;
        height_el = tile_height_el;
    }

    cursor->y_el += height_el;
    if (cursor->y_el == bottom_el && width_el < left_el) {
        cursor->x_el += width_el;
        cursor->y_el = top_el;
    } else if (cursor->y_el == bottom_el) {
        cursor->x_el = window->x_el;
        cursor->y_el = bottom_el == end_y_el ? window->y_el : bottom_el;
        cursor->z += bottom_el == end_y_el;
    }
    return width_el * height_el * surface->element_B;
}

static void locate(struct cursor *cursor)
{
    cursor->address =
        (uintptr_t)surface_address(&cursor->access->window.surface, cursor->x_el, cursor->y_el, cursor->z);
}

/* A binary heap with the lowest address on top. */
struct heap {
    struct cursor *cursors;
    size_t count;
};

static void sift_down(struct heap *heap, size_t i)
{
    struct cursor *cursors = heap->cursors, sinking = cursors[i];
    for (size_t child; (child = 2 * i + 1) < heap->count; i = child) {
        child += child + 1 < heap->count && cursors[child + 1].address < cursors[child].address;
        if (sinking.address <= cursors[child].address)
            break;
        cursors[i] = cursors[child];
    }
    cursors[i] = sinking;
}

/* The run that ends last, among those of one kind so far. */
struct reach {
    uintptr_t end;
    const struct access *access;
};

static void note(struct overlap *overlap, const struct access *one, const struct access *other, uintptr_t address)
{
    if (!overlap->address)
        *overlap = (struct overlap){one, other, (const uint8_t *)address};
}

static bool is_exclusive(const struct access *access, enum exclusive exclusive)
{
    return exclusive == (access->writes ? EXCLUSIVE_WRITES : EXCLUSIVE_READS);
}

static void sweep(struct heap *heap, enum exclusive exclusive, struct overlaps *out)
{
    for (size_t i = heap->count / 2; i--;)
        sift_down(heap, i);

    struct reach read = {0}, written = {0};
    while (heap->count) {
        struct cursor *top = heap->cursors;
        const struct access *access = top->access;
        uintptr_t first = top->address, end = first + take_run_B(top);
        if (access->writes && first < read.end)
            note(&out->mixed, access, read.access, first);
        if (!access->writes && first < written.end)
            note(&out->mixed, written.access, access, first);

        struct reach *reach = access->writes ? &written : &read;
        if (is_exclusive(access, exclusive) && first < reach->end)
            note(&out->alike, access, reach->access, first);
        if (end > reach->end)
            *reach = (struct reach){end, access};
        if (top->z == access->window.z + access->extent.depth)
            *top = heap->cursors[--heap->count];
        else
            locate(top);
        sift_down(heap, 0);
    }
}

static struct footprint access_footprint(const struct access *access)
{
    return footprint_of((struct box){access->window, access->extent});
}

bool overlaps_find(const struct access *accesses, size_t count, enum exclusive exclusive, struct overlaps *out)
{
    /* Of all reads, and of all writes. Nothing meets one that stays empty. */
    struct footprint bounds[2] = {0};
    for (const struct access *access = accesses; access < accesses + count; access++) {
        struct footprint footprint = access_footprint(access), *joined = &bounds[access->writes];
        *joined = joined->addresses.end ? footprint_join(joined, &footprint) : footprint;
    }
    *out = (struct overlaps){0};
    if (exclusive == EXCLUSIVE_NEITHER && !footprints_may_meet(&bounds[0], &bounds[1]))
        return true;

    struct heap heap = {reallocarray(NULL, count, sizeof(*heap.cursors))};
    if (!heap.cursors)
        return false;
    for (const struct access *access = accesses; access < accesses + count; access++) {
        struct footprint footprint = access_footprint(access);
        if (is_exclusive(access, exclusive) || footprints_may_meet(&footprint, &bounds[!access->writes]))
            heap.cursors[heap.count++] = (struct cursor){footprint.addresses.first, access, access->window.x_el,
                                                         access->window.y_el, access->window.z};
    }
    sweep(&heap, exclusive, out);
    free(heap.cursors);
    return true;
}
