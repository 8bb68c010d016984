/* The address formulas of GPUs' tilings, written plainly, as their makers' documents and drivers give them. */
#pragma once

#include "include/modifiers.h"

#include <stddef.h>

static inline size_t u_order(size_t x, size_t y)
{
    static const uint8_t square[2][2] = {{0, 1}, {3, 2}};
    return x || y ? 4 * u_order(x / 2, y / 2) + square[y % 2][x % 2] : 0;
}

static inline size_t hardware_offset_B(uint64_t modifier, size_t pitch_B, size_t element_B, size_t x_el, size_t y)
{
    size_t x = x_el * element_B;
    switch (modifier) {
    case MODIFIER_LINEAR:
        return y * pitch_B + x;
    case MODIFIER_INTEL_X:
        return y / 8 * 8 * pitch_B + x / 512 * 4096 + y % 8 * 512 + x % 512;
    case MODIFIER_INTEL_Y:
        return y / 32 * 32 * pitch_B + x / 128 * 4096 + x % 128 / 16 * 512 + y % 32 * 16 + x % 16;
    case MODIFIER_INTEL_4: /* 2 × 4 blocks of 4 × 2 cache lines, each 16 bytes by 4 rows */
        return y / 32 * 32 * pitch_B + x / 128 * 4096 + (y % 32 / 8 * 2 + x % 128 / 64) * 512 +
               (y % 8 / 4 * 4 + x % 64 / 16) * 64 + y % 4 * 16 + x % 16;
    case MODIFIER_VIVANTE_TILED:
        return y / 4 * 4 * pitch_B + (x_el / 4 * 16 + y % 4 * 4 + x_el % 4) * element_B;
    case MODIFIER_ARM_U_INTERLEAVED:
        return y / 16 * 16 * pitch_B + (x_el / 16 * 256 + u_order(x_el % 16, y % 16)) * element_B;
    case MODIFIER_ALLWINNER_TILED:
        return y / 32 * 32 * pitch_B + x / 32 * 1024 + y % 32 * 32 + x % 32;
    default: {
        size_t rows = 8 << (modifier - MODIFIER_NVIDIA_16BX2(0));
        return y / rows * rows * pitch_B + x / 64 * 64 * rows + y % rows / 8 * 512 + x % 64 / 32 * 256 +
               y % 8 / 2 * 64 + x % 32 / 16 * 32 + y % 2 * 16 + x % 16;
    }
    }
}
