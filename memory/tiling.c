/* The table of tilings. docs/internals/layout.md spells out the bits of each, and names their sources. */
#include "memory/tiling.h"

#define BYTES true
#define ELEMENTS false

#define ANY_SIZE UINT64_MAX
#define SIZES_UP_TO(most_B) (((UINT64_C(2) << (most_B)) - 1) & ~UINT64_C(1))
#define POWERS_UP_TO(most_B) (SIZES_UP_TO(most_B) & (1 << 1 | 1 << 2 | 1 << 4 | 1 << 8 | 1 << 16))
#define ANY_CONTENT (TILING_TEXELS | TILING_BLOCKS | TILING_PLANES)

/* clang-format off */
/* A block is a column of GOBs, each 64 bytes by 8 rows. */
#define NVIDIA(v) \
    {MODIFIER_NVIDIA_16BX2(v), {0xd0 | ((1 << (v)) - 1) << 9}, BYTES, 64, 512 << (v), POWERS_UP_TO(16), ANY_CONTENT}

const struct tiling tilings[] = {
    /* modifier                  y, z, xor        x in      width offset element sizes   contents */
    {MODIFIER_LINEAR,            {0},             BYTES,    1,    1,    ANY_SIZE,         ANY_CONTENT},
    {MODIFIER_INTEL_X,           {0xe00},         BYTES,    512,  4096, POWERS_UP_TO(16), ANY_CONTENT},
    {MODIFIER_INTEL_Y,           {0x1f0},         BYTES,    128,  4096, POWERS_UP_TO(16), ANY_CONTENT},
    {MODIFIER_INTEL_4,           {0xd30},         BYTES,    128,  4096, POWERS_UP_TO(16), ANY_CONTENT},
    NVIDIA(0), NVIDIA(1), NVIDIA(2), NVIDIA(3), NVIDIA(4), NVIDIA(5),
    {MODIFIER_VIVANTE_TILED,     {0xc},           ELEMENTS, 4,    16,   POWERS_UP_TO(8),  TILING_TEXELS},
    {MODIFIER_ARM_U_INTERLEAVED, {0xaa, 0, 0x55}, ELEMENTS, 16,   64,   SIZES_UP_TO(16),  TILING_TEXELS},
    {MODIFIER_ALLWINNER_TILED,   {0x3e0},         BYTES,    32,   1024, POWERS_UP_TO(2),  TILING_PLANES},
};
/* clang-format on */

const size_t tiling_count = ARRAY_SIZE(tilings);

const struct tiling *tiling_get(uint64_t modifier)
{
    for (size_t i = 0; i < tiling_count; i++)
        if (tilings[i].modifier == modifier)
            return &tilings[i];
    return NULL;
}

bool tiling_takes_format(const struct tiling *tiling, const struct format *format)
{
    if (format_is_depth_or_stencil(format))
        return tiling->modifier == MODIFIER_LINEAR;
    bool has_blocks = format->block_width_px * format->block_height_px > 1;
    bool takes = tiling->contents & (format->plane_count > 1 ? TILING_PLANES
                                     : has_blocks            ? TILING_BLOCKS
                                                             : TILING_TEXELS);
    for (uint32_t i = 0; i < format->plane_count; i++)
        takes &= tiling_takes_element(tiling, format_get(format->planes[i].format)->element_B);
    return takes;
}

struct tile tiling_tile(const struct tiling *tiling, uint32_t element_B)
{
    debug_assert(tiling_takes_element(tiling, element_B));
    unsigned shift = tiling->counts_bytes ? floor_log2(element_B) : 0;
    return (struct tile){tiling->tile.y_mask >> shift, tiling->tile.z_mask >> shift, tiling->tile.xor_mask >> shift};
}

uint32_t tiling_pitch_alignment_B(const struct tiling *tiling, uint32_t element_B)
{
    return tiling->width * (tiling->counts_bytes ? 1 : element_B);
}
