/* Blocks of the BC, ETC2 and EAC formats for tests to decode, and a plain view of what comes out. */
#pragma once

#include "formats/block/block.h"

/* Those formats have consecutive numbers. */
#define FOR_EACH_BC_OR_ETC(format)                                                  \
    for (const struct format *(format) = format_get(VK_FORMAT_BC1_RGB_UNORM_BLOCK); \
         (format)->encoding != ENCODING_ASTC; (format)++)

/* Random blocks in which all modes are common, reserved ones included, and so are extreme and equal values. */
void random_blocks(const struct format *format, uint8_t *blocks, size_t count);

/* Decodes tightly packed rows of blocks into tightly packed texels, with the best instruction set. */
void decode_blocks(const struct format *format, const uint8_t *blocks, uint32_t width_el, uint32_t height_el,
                   void *texels);

/* How many channels the format decodes to. */
int channel_count(const struct format *format);

/* The channel with this index in a run of decoded texels, as a whole number; for half floats, their bits. */
int32_t channel_at(const struct format *format, const void *texels, size_t index);
