/* Device memory: zeroed pages straight from the kernel. */
#pragma once

#include "include/util.h"

#define HUGE_PAGE_B (UINT64_C(2) << 20)

/* Aligned to a page, or to a huge one if it is used in parts that are as large. NULL when there is no room. */
uint8_t *pages_allocate_in_parts(uint64_t size_B, uint64_t part_B);
/* For one part. */
uint8_t *pages_allocate(uint64_t size_B);
void pages_free(uint8_t *pages, uint64_t size_B);

/* Pages that may also appear at other addresses, by pages_alias(). NULL when there is no room. */
uint8_t *pages_allocate_shared(uint64_t size_B);
/* Gives them back to the kernel, though their aliases stay and read as zeros. */
void pages_free_shared(uint8_t *pages, uint64_t size_B);

/* Addresses that cost nothing until they are written. NULL when there is no room. */
uint8_t *pages_reserve(uint64_t size_B);
/* Puts shared pages, or new ones if that is NULL, in the place of reserved ones. False when there are too many
 * mappings. */
bool pages_alias(uint8_t *place, uint8_t *shared, uint64_t size_B);

/* Keeps the addresses of some whole pages, which read as zeros again and take no memory. */
void pages_discard(uint8_t *pages, uint64_t size_B);
bool pages_are_mostly_touched(uint8_t *pages, uint64_t size_B);

/* The memory that this process may use: the machine's, or its container's limit if that is less. */
uint64_t pages_limit_B(void);
/* How much of that limit is free now. */
uint64_t pages_available_B(void);
