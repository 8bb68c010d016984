/* The three ways in which a DDS file names its format: by DXGI number, by four characters, or by masks. */
#pragma once

#include "tools/ferry/picture/texture.h"

#define FOURCC(a, b, c, d) ((uint32_t)(a) | (b) << 8 | (c) << 16 | (d) << 24)

struct pixel_format {
    uint32_t size_B, flags, fourcc, bits, masks[4];
};

struct header_dx10 {
    uint32_t format, dimension, flags, layer_count, alpha_mode;
};

enum {
    PIXELS_WITH_ALPHA = 0x1,
    PIXELS_ALPHA_ONLY = 0x2,
    PIXELS_FOURCC = 0x4,
    PIXELS_PALETTE = 0x20,
    PIXELS_RGB = 0x40,
    PIXELS_LUMINANCE = 0x20000,
    PIXELS_SIGNED = 0x80000,
};

/* As texture_set_format. `dx10` is NULL in an old file. Indices into a palette get an integer format of their size. */
bool texture_set_dds_format(struct texture *texture, const struct pixel_format *pixels, const struct header_dx10 *dx10,
                            struct error *error);

static inline bool has_palette(const struct pixel_format *pixels)
{
    return (pixels->flags & (PIXELS_PALETTE | PIXELS_FOURCC | PIXELS_RGB)) == PIXELS_PALETTE;
}
