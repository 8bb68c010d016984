/* Parses DDS files, with the Direct3D 9 header or the Direct3D 10 one. */
#include "tools/ferry/picture/dds_format.h"

#include <inttypes.h>
#include <string.h>

#define PALETTE_B (256 * 4)

struct dds_header {
    uint32_t magic, size_B, flags, height_px, width_px, pitch_B, depth_px, level_count, reserved[11];
    struct pixel_format pixels;
    uint32_t caps, caps2, unused[3];
};
_Static_assert(sizeof(struct dds_header) == 128, "as in the file");

enum {
    CAPS2_CUBE = 0x200,
    CAPS2_FACES = 0xfc00,
    CAPS2_VOLUME = 0x200000,
    DX10_DIMENSION_3D = 4,
    DX10_CUBE = 0x4,
};

static struct shape shape_of(const struct dds_header *header, const struct header_dx10 *dx10)
{
    bool volume = dx10 ? dx10->dimension == DX10_DIMENSION_3D : header->caps2 & CAPS2_VOLUME;
    struct shape shape = {header->width_px, header->height_px, volume ? MAX(header->depth_px, 1) : 1,
                          MAX(header->level_count, 1), 1};
    if (dx10)
        shape.layer_count = (uint64_t)MAX(dx10->layer_count, 1) * (dx10->flags & DX10_CUBE ? 6 : 1);
    else if (header->caps2 & CAPS2_CUBE)
        shape.layer_count = __builtin_popcount(header->caps2 & CAPS2_FACES);
    return shape;
}

/* The size of a layer's first `count` levels. Each layer holds its whole chain. */
static uint64_t levels_B(const struct texture *texture, const struct shape *shape, uint32_t count)
{
    uint64_t size_B = 0;
    for (uint32_t level = 0; level < count; level++)
        size_B = add_saturating(size_B, texture_level_B(texture, shape, level));
    return size_B;
}

/* An index may be followed by an alpha, which then replaces the palette's. */
static bool look_up_colours(struct texture *texture, const uint8_t *palette, struct error *error)
{
    uint32_t element_B = texture->format->element_B;
    uint64_t count_px = texture->size_B / element_B;
    if (!texture_allocate(texture, 4 * count_px, error))
        return false;
    for (uint64_t i = 0; i < count_px; i++) {
        const uint8_t *element = texture->data + i * element_B;
        memcpy(texture->unpacked + 4 * i, palette + 4 * element[0], 4);
        if (element_B > 1)
            texture->unpacked[4 * i + 3] = element[1];
    }
    texture->data = texture->unpacked;
    texture->size_B = 4 * count_px;
    return texture_set_format(texture, VK_FORMAT_R8G8B8A8_UNORM, error);
}

bool dds_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
               struct error *error)
{
    struct {
        struct dds_header header;
        struct header_dx10 dx10;
    } start = {0};
    memcpy(&start, file, MIN(size_B, sizeof(start)));
    const struct dds_header *header = &start.header;
    bool extended = (header->pixels.flags & PIXELS_FOURCC) && header->pixels.fourcc == FOURCC('D', 'X', '1', '0');
    const struct header_dx10 *dx10 = extended ? &start.dx10 : NULL;
    size_t header_B = extended ? sizeof(start) : sizeof(*header);
    if (size_B < header_B)
        return FAIL(error, TRUNCATED_HEADER);
    if (header->size_B != sizeof(*header) - sizeof(header->magic))
        return FAIL(error, "inconsistent header: it gives its size as %u bytes, not 124", header->size_B);

    struct shape shape = shape_of(header, dx10);
    if (!texture_set_dds_format(texture, &header->pixels, dx10, error) ||
        !texture_select(texture, &shape, selection, error))
        return false;

    uint64_t layer_B = levels_B(texture, &shape, shape.level_count);
    uint64_t start_B = header_B + (has_palette(&header->pixels) ? PALETTE_B : 0);
    uint64_t needed_B = add_saturating(start_B, multiply_saturating(layer_B, shape.layer_count));
    /* Files with a palette are known to claim levels that they lack. */
    if (start_B != header_B && shape.layer_count == 1)
        needed_B = add_saturating(start_B, levels_B(texture, &shape, selection->level + 1));
    if (needed_B > size_B)
        return FAIL(error, "the file is truncated: it has %zu bytes, and its header calls for %" PRIu64, size_B,
                    needed_B);
    texture->data = file + start_B + levels_B(texture, &shape, selection->level) +
                    texture_offset_B(texture, &shape, selection, layer_B);
    return start_B == header_B || look_up_colours(texture, file + header_B, error);
}
