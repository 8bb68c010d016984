/* The layouts of real GPUs and video decoders, by their DRM format modifiers. */
#pragma once

#include "formats/format.h"
#include "include/modifiers.h"
#include "memory/tile.h"

enum tiling_content {
    TILING_TEXELS = 1, /* formats whose element is a texel */
    TILING_BLOCKS = 2, /* compressed formats, and others whose element is several texels */
    TILING_PLANES = 4, /* multi-planar formats, each plane on its own */
};

struct tiling {
    uint64_t modifier;
    struct tile tile;
    bool counts_bytes;           /* x is in bytes, in `tile` and `width`; otherwise it is in elements */
    uint16_t width;              /* of the hardware's tile: a row pitch is a multiple of it */
    uint32_t offset_alignment_B; /* of a plane, a level and a layer */
    uint64_t element_sizes;      /* bit n is set if it takes elements of n bytes */
    uint32_t contents;           /* of enum tiling_content */
};

/* Linear comes first. */
extern const struct tiling tilings[];
extern const size_t tiling_count;

/* NULL for a modifier that Ferry does not know. */
const struct tiling *tiling_get(uint64_t modifier);

/* Only the linear one takes depth and stencil, which GPUs lay out in ways of their own. */
bool tiling_takes_format(const struct tiling *tiling, const struct format *format);

static inline bool tiling_takes_element(const struct tiling *tiling, uint32_t element_B)
{
    return tiling->element_sizes >> element_B & 1;
}

/* These two are for an element size that the tiling takes. */
struct tile tiling_tile(const struct tiling *tiling, uint32_t element_B);
uint32_t tiling_pitch_alignment_B(const struct tiling *tiling, uint32_t element_B);
