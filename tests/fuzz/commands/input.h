/* Turns the fuzzer's bytes into choices. Past their end every choice is the first, which is the plain, valid one. */
#pragma once

#include "include/util.h"

void input_start(const uint8_t *data, size_t size_B);
bool input_remains(void);
void input_fill(void *data, size_t size_B);

/* From 0 to `most`, both included. */
uint32_t up_to(uint32_t most);
bool one_in(uint32_t count);
#define ANY_OF(array) (array)[up_to(ARRAY_SIZE(array) - 1)]
#define ONE_OF(...) ANY_OF(((const uint32_t[]){__VA_ARGS__}))

/* Nearly always `value`; else a neighbour of it, or a number at which arithmetic overflows. */
uint64_t spoil(uint64_t value);
