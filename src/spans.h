/* Visits the bytes of a box in the order of their addresses, in spans that are often longer than a run. */
#pragma once

#include "src/footprint.h"

struct span_walk {
    const struct window *window;
    const struct extent *extent;
    uint64_t y_el, z; /* where the row of tiles starts */
    uint64_t index;   /* the next in it to look at */
};

/* Both arguments last as long as the walk. */
struct span_walk span_walk_start(const struct window *window, const struct extent *extent);

/* Gives the next span's addresses, or false after the last. */
bool span_walk_next(struct span_walk *walk, struct range *addresses);
