/* The memory that an operation touches, and whether two operations may touch the same bytes. */
#pragma once

#include "src/operation.h"

struct box {
    struct window window;
    struct extent extent;
};

/* From `first` up to, but without, `end`. */
struct range {
    uint64_t first, end;
};

/* Bounds on the bytes of one or more boxes: by address, and by coordinates that hold within one frame. */
struct footprint {
    struct range addresses;
    struct surface frame; /* element_B is 0 when the boxes have no frame in common */
    struct range x, y, z;
};

static inline uint64_t extent_size_B(struct extent extent, uint32_t element_B)
{
    return extent.width_el * extent.height_el * extent.depth * element_B;
}

/* A fill has none. A blit's is its source box, with the texels around it that have weight in its filter. */
struct box operation_source(const struct operation *operation);
struct box operation_destination(const struct operation *operation);

struct footprint footprint_of(struct box box);
struct footprint footprint_join(const struct footprint *a, const struct footprint *b);

/* Never false for boxes that share a byte. Exact for two boxes of one surface. */
bool footprints_may_meet(const struct footprint *a, const struct footprint *b);
