/* Keeps a value for each byte of an allocation, in little room where neighbours have the same. One thread at a time. */
#pragma once

#include "include/util.h"

/* How every value begins. It comes from malloc, and is freed with its last reference. */
struct shadow_value {
    uint64_t references;
};

/* All zeros gives every byte the value NULL. */
struct shadow {
    uintptr_t root;
};

struct shadow_visit {
    /* Returns the value that some bytes, which have `old`, are to get. Sets *settled if a like visit may skip them. */
    struct shadow_value *(*change)(struct shadow_visit *visit, struct shadow_value *old, bool *settled);
    uint32_t likeness; /* visits are alike if they agree in this, unless it is 0 */
};

/* Visits [first_B, end_B) of an allocation of `size_B`. False when out of memory, with some bytes left out. */
bool shadow_visit(struct shadow *shadow, uint64_t size_B, uint64_t first_B, uint64_t end_B, struct shadow_visit *visit);

void shadow_clear(struct shadow *shadow);

/* Takes NULL. */
void shadow_value_release(struct shadow_value *value);
