/* Stands between the linked driver and whatever it allocates from, to count what it takes and to refuse some of it. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

/* Of malloc and its kin, the callbacks, mappings and threads together. */
struct holdings {
    int64_t count, size_B;
    int64_t most_size_B; /* since the last call */
};
struct holdings holdings(void);

/* Refuses request number `first`, counted from 1 and from now, and with `lasting` all later ones. 0 refuses none. */
void shortage_start(uint64_t first, bool lasting);

enum source { SOURCE_HEAP = 1, SOURCE_CALLBACKS = 2, SOURCE_MAPPING = 4, SOURCE_THREAD = 8 };
/* The sources that have refused a request since the start. */
unsigned shortage_sources(void);

extern const VkAllocationCallbacks shortage_callbacks;
