/* Seeded random numbers. They need neither a device nor a test framework. */
#pragma once

#include "include/util.h"

void random_seed(uint64_t seed);
uint64_t random_bits(void);
uint32_t random_below(uint32_t limit);
uint32_t random_between(uint32_t low, uint32_t high); /* both included */
double random_unit(void);                             /* in [0, 1) */
void random_fill(void *data, size_t size_B);
#define RANDOM_ITEM(array) (array)[random_below(ARRAY_SIZE(array))]
