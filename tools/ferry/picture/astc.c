/* Parses the .astc files of Arm's encoder. */
#include "tools/ferry/picture/texture.h"

#include <inttypes.h>
#include <string.h>

#define BLOCK_B 16

struct astc_header {
    uint8_t magic[4], block_px[3], extent_px[3][3];
};

static uint32_t side_px(const uint8_t bytes[3])
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16;
}

/* A block whose partitions differ in their class of endpoints is passed over: HDR pictures have plenty of others. */
static bool is_hdr_block(const uint8_t *block)
{
    enum { VOID_EXTENT = 0x1fc, HDR_MODES = 1 << 2 | 1 << 3 | 1 << 7 | 1 << 11 | 1 << 14 | 1 << 15 };
    uint32_t bits;
    memcpy(&bits, block, sizeof(bits));
    if ((bits & 0x1ff) == VOID_EXTENT)
        return bits >> 9 & 1;
    bool has_partitions = bits >> 11 & 3;
    if (has_partitions && (bits >> 23 & 3))
        return false;
    return HDR_MODES >> (bits >> (has_partitions ? 25 : 13) & 15) & 1;
}

bool astc_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
                struct error *error)
{
    struct astc_header header;
    if (size_B < sizeof(header))
        return FAIL(error, TRUNCATED_HEADER);
    memcpy(&header, file, sizeof(header));

    /* The file does not say what its values mean. Those of a picture are taken to be sRGB, as in a PNG. */
    bool is_hdr = false;
    for (size_t at_B = sizeof(header); !is_hdr && at_B + BLOCK_B <= size_B; at_B += BLOCK_B)
        is_hdr = is_hdr_block(file + at_B);
    const uint8_t *block_px = header.block_px;
    const struct format *format =
        astc_format(block_px[0], block_px[1], block_px[2], is_hdr ? NUMERIC_SFLOAT : NUMERIC_SRGB);
    if (!format)
        return FAIL(error, "Ferry knows no ASTC blocks of %ux%ux%u texels", block_px[0], block_px[1], block_px[2]);

    struct shape shape = {side_px(header.extent_px[0]), side_px(header.extent_px[1]),
                          MAX(side_px(header.extent_px[2]), 1), 1, 1};
    if (!texture_set_format(texture, format->id, error) || !texture_select(texture, &shape, selection, error))
        return false;
    uint64_t needed_B = add_saturating(sizeof(header), texture_level_B(texture, &shape, 0));
    if (needed_B > size_B)
        return FAIL(error, "the file is truncated: it has %zu bytes, and its header calls for %" PRIu64, size_B,
                    needed_B);
    texture->data = file + sizeof(header) + texture_offset_B(texture, &shape, selection, 0);
    return true;
}
