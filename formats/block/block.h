/* The decoders of compressed blocks. They keep no state, so any thread may call them. */
#pragma once

#include "formats/format.h"
#include "include/isa.h"

/*
 * Decodes `count` blocks that lie side by side into block_height_px rows of texels of the format's `decoded` format.
 * A block with depth gives its slice `z_px`; for any other that is 0.
 * It reads and writes nothing else, needs no alignment, and gives a defined result for every bit pattern.
 */
typedef void block_decoder(const struct format *format, const uint8_t *blocks, uint32_t count, uint32_t z_px,
                           uint8_t *texels, size_t row_pitch_B);

block_decoder *block_decoder_get(const struct format *format, enum isa isa);
