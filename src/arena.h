/* Hands out a worker's scratch memory. Work is cut small enough for everything to fit. */
#pragma once

#include "src/work.h"

struct arena {
    uint8_t *next, *end;
};

static inline struct arena arena_of(uint8_t *scratch)
{
    return (struct arena){scratch, scratch + SCRATCH_B};
}

/* The memory is aligned to a cache line, and is followed by the slack that kernels need. */
static inline void *arena_take(struct arena *arena, size_t size_B)
{
    void *taken = arena->next;
    size_t taken_B = ((size_B + CACHE_LINE_B - 1) & -CACHE_LINE_B) + ROW_SLACK_B;
    debug_assert(taken_B <= (size_t)(arena->end - arena->next));
    arena->next += taken_B;
    return taken;
}
