/* Whether the boxes that one command reads and writes share a byte: exactly, in any mix of surfaces. */
#pragma once

#include "src/operation.h"

struct access {
    struct window window;
    struct extent extent;
    uint32_t owner; /* the caller's name for it */
    bool writes;
};

/* Two accesses and the lowest byte that any such two share. All NULL when there are none. */
struct overlap {
    const struct access *one, *other;
    const uint8_t *address;
};

struct overlaps {
    struct overlap mixed; /* a write and a read, in that order */
    struct overlap alike; /* two of the kind that was asked for */
};

/* The kind of access that is also held against its own kind. */
enum exclusive { EXCLUSIVE_READS, EXCLUSIVE_WRITES, EXCLUSIVE_NEITHER };

/* Takes a step for each access, and a logarithmic one for each row of those among others. False without memory. */
bool overlaps_find(const struct access *accesses, size_t count, enum exclusive exclusive, struct overlaps *out);
