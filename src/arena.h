/* Hands out a worker's scratch memory. Strips are narrow enough for everything to fit. */
#pragma once

#include "include/row.h"

struct arena {
    uint8_t *next;
};

/* The memory is aligned to a cache line, and is followed by the slack that kernels need. */
static inline void *arena_take(struct arena *arena, size_t size_B)
{
    void *taken = arena->next;
    arena->next += align_up(size_B, CACHE_LINE_B) + ROW_SLACK_B;
    return taken;
}
