/* The block_decoder of ASTC, for the instruction set that is being compiled. */
#pragma once

#include "formats/format.h"
#include "include/isa.h"

void ISA_SYMBOL(decode_astc)(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px,
                             uint8_t *texels, size_t row_pitch_B);
