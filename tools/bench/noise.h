/* The benchmark's input. */
#pragma once

#include "tools/bench/job.h"

/* Tightly packed, and the same in every run. Floats lie in (0, 1), and every block is legal. Free it with free(). */
uint8_t *noise_create(const struct bench_picture *picture);

/* A xorshift generator, whose state is never zero. */
static inline uint64_t noise_next(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

/* A channel's width less its sign and its exponent. */
static inline unsigned mantissa_bits(unsigned bits)
{
    return bits == 32 ? 23 : bits == 16 ? 10 : bits - 5;
}
