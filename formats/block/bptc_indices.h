/* Where the indices of a BC6H or BC7 block lie, and what they weigh. */
#pragma once

#include "include/util.h"

/* One set of indices of a mode, spelt out for each texel so that lanes in different modes run the same code. */
struct index_layout {
    _Alignas(16) uint8_t positions[16]; /* if no index were short */
    uint8_t masks[16];
    uint8_t weights[16]; /* by index, in 64ths */
};
