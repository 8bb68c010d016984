/* Device memory: zeroed pages straight from the kernel. */
#pragma once

#include "include/util.h"

/* Aligned to at least a page, and to a huge page when large enough to use one. NULL when there is no room. */
uint8_t *pages_allocate(uint64_t size_B);
void pages_free(uint8_t *pages, uint64_t size_B);

/* The memory that this process may use: the machine's, or its container's limit if that is less. */
uint64_t pages_limit_B(void);
/* How much of that limit is free now. */
uint64_t pages_available_B(void);
