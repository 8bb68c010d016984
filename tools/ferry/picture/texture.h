/* Finds one 2D image in a texture file that lies in memory. Nothing here calls Vulkan. */
#pragma once

#include "formats/format.h"
#include "tools/client/error.h"

#define KTX1_MAGIC "\xabKTX 11\xbb\r\n\x1a\n"
#define KTX2_MAGIC "\xabKTX 20\xbb\r\n\x1a\n"
#define DDS_MAGIC "DDS "
#define ASTC_MAGIC "\x13\xab\xa1\x5c"

struct selection {
    uint32_t level;
    uint32_t layer; /* counts array layers, within each its cube faces, and within each its 3D slices */
    bool raw;       /* leave floating-point colour as numbers, and premultiplied colour as it is */
};

struct texture {
    const struct format *format; /* a colour format that a blit can read */
    uint32_t width_px, height_px;
    uint32_t slice;      /* within the depth of one block */
    const uint8_t *data; /* tightly packed elements, within the file or within `unpacked` */
    uint64_t size_B;
    uint32_t skip_B; /* the elements are to be read from this far in, which leaves the last one short */
    char swizzle[4]; /* for red, green, blue and alpha, one of "rgba01" */
    bool is_depth, srgb, premultiplied, alpha_is_data, flip_x, flip_y;
    uint8_t *unpacked; /* from malloc, or NULL */
};

/*
 * A file must be whole and consistent, also outside the selected image. The texture starts as zeros, and the caller
 * frees its `unpacked`, after a failure too.
 */
typedef bool texture_parser(const uint8_t *file, size_t size_B, const struct selection *selection,
                            struct texture *texture, struct error *error);
texture_parser ktx1_parse, ktx2_parse, dds_parse, astc_parse;

/* The rest is what the parsers share. */

#define TRUNCATED_HEADER "the file is truncated: it ends within its header"
#define CONVERT_WITH_PVRTEXTOOL "convert the file to PNG with PVRTexTool or Compressonator"

struct shape {
    uint32_t width_px, height_px, depth_px, level_count;
    uint64_t layer_count; /* with cube faces */
};

/* Sets the format, or the colour format that shows a depth format, and the swizzle that suits it. */
bool texture_set_format(struct texture *texture, VkFormat id, struct error *error);

/* Sets a plain format that has these bit fields, and the swizzle that makes them red, green, blue and alpha. */
bool texture_match_channels(struct texture *texture, const struct channel channels[4], enum numeric numeric,
                            uint32_t element_B);

/* NULL if ASTC has no such block. */
const struct format *astc_format(uint32_t width_px, uint32_t height_px, uint32_t depth_px, enum numeric numeric);

/* Checks the shape and the selection, and sets the texture's extent and size. */
bool texture_select(struct texture *texture, const struct shape *shape, const struct selection *selection,
                    struct error *error);

/* The size of one layer of a level, with all its slices. It saturates. */
uint64_t texture_level_B(const struct texture *texture, const struct shape *shape, uint32_t level);

/* Where the selected image starts in its level, when one layer starts `layer_pitch_B` after the one before. */
uint64_t texture_offset_B(const struct texture *texture, const struct shape *shape, const struct selection *selection,
                          uint64_t layer_pitch_B);

/* Gives the texture new `unpacked` bytes, not yet set. */
bool texture_allocate(struct texture *texture, uint64_t size_B, struct error *error);

/* Applies the metadata of either version of KTX. */
bool ktx_read_metadata(const uint8_t *metadata, size_t size_B, bool is_swapped, struct texture *texture,
                       struct error *error);

static inline uint32_t level_side(uint32_t side_px, uint32_t level)
{
    return MAX(side_px >> level, 1);
}
