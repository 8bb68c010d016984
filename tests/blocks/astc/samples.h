/* What the ASTC tests share: the formats, and ways to make and decode blocks. */
#pragma once

#include "formats/block/block.h"
#include "src/cpu.h"
#include "tests/support/support.h"

#include <string.h>

#define BLOCK_B 16
#define MAX_BLOCK_TEXELS_B (6 * 6 * 6 * 8)

#define FOR_EACH_ASTC_FORMAT(format)                                                             \
    for (const struct format *(format) = formats; (format) < formats + format_count; (format)++) \
        if ((format)->encoding == ENCODING_ASTC)

/* A texel is handled as the number that its bytes make. */
static inline uint64_t rgba16(uint64_t r, uint64_t g, uint64_t b, uint64_t a)
{
    return r | g << 16 | b << 32 | a << 48;
}

static inline size_t texel_B(const struct format *format)
{
    return format_get(format->decoded)->element_B;
}

static inline uint64_t texel_at(const struct format *format, const uint8_t *texels, size_t index)
{
    uint64_t texel = 0;
    memcpy(&texel, texels + index * texel_B(format), texel_B(format));
    return texel;
}

static inline uint64_t magenta(const struct format *format)
{
    return format->numeric == NUMERIC_SRGB ? 0xFFFF00FF : rgba16(0x3C00, 0, 0x3C00, 0x3C00);
}

static inline void set_bits(uint8_t *block, uint32_t first, uint32_t count, uint64_t value)
{
    for (uint32_t bit = first; bit < first + count; bit++, value >>= 1)
        block[bit / 8] = (block[bit / 8] & ~(1U << bit % 8)) | (value & 1) << bit % 8;
}

/* Decodes a row of blocks into tightly packed texels, slice after slice. */
static inline void decode_row(const struct format *format, const uint8_t *blocks, uint32_t count, uint8_t *texels)
{
    size_t row_B = count * format->block_width_px * texel_B(format);
    for (uint32_t z_px = 0; z_px < format->block_depth_px; z_px++)
        block_decoder_get(format, cpu_best_isa())(format, blocks, count, z_px,
                                                  texels + z_px * format->block_height_px * row_B, row_B);
}
