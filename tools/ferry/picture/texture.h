/* Finds one 2D image in a KTX2 or DDS file that lies in memory. Nothing here allocates or calls Vulkan. */
#pragma once

#include "formats/format.h"
#include "tools/client/error.h"

#define KTX2_MAGIC "\xabKTX 20\xbb\r\n\x1a\n"
#define DDS_MAGIC "DDS "

struct selection {
    uint32_t level;
    uint32_t layer; /* counts array layers, within each its cube faces, and within each its 3D slices */
    bool raw;       /* leave floating-point colour as numbers, and premultiplied colour as it is */
};

struct texture {
    const struct format *format; /* a colour format that a blit can read */
    uint32_t width_px, height_px;
    const uint8_t *data; /* tightly packed elements, within the file */
    uint64_t size_B;
    uint32_t skip_B; /* the elements are to be read from this far in, which leaves the last one short */
    char swizzle[4]; /* for red, green, blue and alpha, one of "rgba01" */
    bool is_depth, srgb, premultiplied, flip_x, flip_y;
};

/* A file must be whole and consistent, also outside the selected image. */
bool ktx2_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
                struct error *error);
bool dds_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
               struct error *error);

/* The rest is what the two parsers share. */

struct shape {
    uint32_t width_px, height_px, depth_px, level_count;
    uint64_t layer_count; /* with cube faces */
};

/* Sets the format, or the colour format that shows a depth format, and the swizzle that suits it. */
bool texture_set_format(struct texture *texture, VkFormat id, struct error *error);

/* Checks the shape and the selection, and sets the texture's extent and size. */
bool texture_select(struct texture *texture, const struct shape *shape, const struct selection *selection,
                    struct error *error);

/* The size of one layer of a level, with all its slices. It saturates. */
uint64_t texture_level_B(const struct texture *texture, const struct shape *shape, uint32_t level);

static inline uint32_t level_side(uint32_t side_px, uint32_t level)
{
    return MAX(side_px >> level, 1);
}
