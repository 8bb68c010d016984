/* Merges the spans of bytes of all boxes in the order of their addresses. */
#include "src/overlap.h"

#include "src/spans.h"

#include <stdlib.h>

/* A box and its next span. */
struct cursor {
    struct range span;
    const struct access *access;
    struct span_walk walk;
};

/* A binary heap with the lowest address on top. */
struct heap {
    struct cursor *cursors;
    size_t count;
};

static void sift_down(struct heap *heap, size_t i)
{
    struct cursor *cursors = heap->cursors, sinking = cursors[i];
    for (size_t child; (child = 2 * i + 1) < heap->count; i = child) {
        child += child + 1 < heap->count && cursors[child + 1].span.first < cursors[child].span.first;
        if (sinking.span.first <= cursors[child].span.first)
            break;
        cursors[i] = cursors[child];
    }
    cursors[i] = sinking;
}

/* The span that ends last, among those of one kind so far. */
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
        uintptr_t first = top->span.first, end = top->span.end;
        if (access->writes && first < read.end)
            note(&out->mixed, access, read.access, first);
        if (!access->writes && first < written.end)
            note(&out->mixed, written.access, access, first);

        struct reach *reach = access->writes ? &written : &read;
        if (is_exclusive(access, exclusive) && first < reach->end)
            note(&out->alike, access, reach->access, first);
        if (end > reach->end)
            *reach = (struct reach){end, access};
        if (!span_walk_next(&top->walk, &top->span))
            *top = heap->cursors[--heap->count];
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
        if (!is_exclusive(access, exclusive) && !footprints_may_meet(&footprint, &bounds[!access->writes]))
            continue;
        struct cursor *cursor = &heap.cursors[heap.count];
        *cursor = (struct cursor){.access = access, .walk = span_walk_start(&access->window, &access->extent)};
        heap.count += span_walk_next(&cursor->walk, &cursor->span);
    }
    sweep(&heap, exclusive, out);
    free(heap.cursors);
    return true;
}
