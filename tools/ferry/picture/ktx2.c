/* Parses KTX 2.0 files, and unpacks those that are supercompressed with Zstandard or zlib. */
#include "tools/ferry/base/file.h"
#include "tools/ferry/picture/texture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

struct ktx2_header {
    uint8_t magic[12];
    uint32_t format, type_B, width_px, height_px, depth_px, layer_count, face_count, level_count, supercompression;
    uint32_t descriptor_offset_B, descriptor_B, metadata_offset_B, metadata_B;
    uint64_t global_offset_B, global_B;
};
_Static_assert(sizeof(struct ktx2_header) == 80, "as in the file");

struct ktx2_level {
    uint64_t offset_B, size_B, inflated_B;
};

/* The start of a data format descriptor. */
struct descriptor {
    uint32_t total_B, vendor_and_type, version_and_size;
    uint8_t model, primaries, transfer, flags;
};

enum { TRANSFER_SRGB = 2, FLAG_PREMULTIPLIED = 1, MODEL_ETC1S = 163, MODEL_UASTC = 166, MODEL_LAST_UASTC = 168 };
enum { SCHEME_NONE, SCHEME_BASIS_LZ, SCHEME_ZSTANDARD, SCHEME_ZLIB };

static bool inflate_zstandard(uint8_t *out, size_t out_B, const uint8_t *in, size_t in_B)
{
    return ZSTD_decompress(out, out_B, in, in_B) == out_B;
}

static bool inflate_zlib(uint8_t *out, size_t out_B, const uint8_t *in, size_t in_B)
{
    uLongf made_B = out_B;
    return uncompress(out, &made_B, in, in_B) == Z_OK && made_B == out_B;
}

static const struct scheme {
    const char *name;
    bool (*inflate)(uint8_t *out, size_t out_B, const uint8_t *in, size_t in_B);
    uint32_t most_ratio; /* no valid stream expands more */
} schemes[] = {
    [SCHEME_ZSTANDARD] = {"Zstandard", inflate_zstandard, 32768},
    [SCHEME_ZLIB] = {"zlib", inflate_zlib, 1032},
};

static bool check_encoding(const struct ktx2_header *header, const struct descriptor *descriptor, struct error *error)
{
    bool is_etc1s = header->supercompression == SCHEME_BASIS_LZ || descriptor->model == MODEL_ETC1S;
    bool is_uastc = descriptor->model >= MODEL_UASTC && descriptor->model <= MODEL_LAST_UASTC;
    if (is_etc1s || (is_uastc && !header->format))
        return FAIL(
            error,
            "Ferry cannot decode Basis Universal (%s); convert it with 'ktx transcode IN OUT.ktx2' of KTX-Software",
            is_etc1s ? "ETC1S, BasisLZ" : "UASTC");
    if (header->supercompression >= ARRAY_SIZE(schemes))
        return FAIL(error, "the file is supercompressed by scheme %u; Ferry unpacks only Zstandard and zlib",
                    header->supercompression);
    return header->format || FAIL(error, "the file's format is UNDEFINED and not Basis Universal; save it again in a "
                                         "Vulkan format, as with 'ktx create --format'");
}

static bool check_header(const struct ktx2_header *header, size_t file_B, struct error *error)
{
    if (header->face_count != 1 && header->face_count != 6)
        return FAIL(error, "inconsistent header: %u faces, not 1 or 6", header->face_count);
    if (header->face_count == 6 && (header->width_px != header->height_px || header->depth_px))
        return FAIL(error, "inconsistent header: a cube's faces must be square and flat");
    if (!range_fits(header->descriptor_offset_B, header->descriptor_B, file_B) ||
        !range_fits(header->metadata_offset_B, header->metadata_B, file_B))
        return FAIL(error, "the file is truncated: it ends within its format descriptor or metadata");
    return true;
}

static bool inflate_level(const struct scheme *scheme, const uint8_t *packed, const struct ktx2_level *level,
                          struct texture *texture, struct error *error)
{
    if (level->inflated_B > MAX_FILE_B)
        return FAIL(error, "the level is too large: the limit is %" PRIu64 " GiB unpacked", MAX_FILE_B >> 30);
    bool can_hold_it = level->inflated_B / scheme->most_ratio <= level->size_B;
    if (can_hold_it && !texture_allocate(texture, level->inflated_B, error))
        return false;
    return (can_hold_it && scheme->inflate(texture->unpacked, level->inflated_B, packed, level->size_B)) ||
           FAIL(error, "the file is damaged: its %s data does not unpack to %" PRIu64 " bytes", scheme->name,
                level->inflated_B);
}

static bool find_image(const uint8_t *file, size_t file_B, const struct scheme *scheme, const struct shape *shape,
                       const struct selection *selection, struct texture *texture, struct error *error)
{
    size_t index_end_B = sizeof(struct ktx2_header) + shape->level_count * sizeof(struct ktx2_level);
    if (index_end_B > file_B)
        return FAIL(error, "the file is truncated: it ends within its index of levels");
    for (uint32_t i = 0; i < shape->level_count; i++) {
        struct ktx2_level level;
        memcpy(&level, file + sizeof(struct ktx2_header) + i * sizeof(level), sizeof(level));
        uint64_t layer_B = texture_level_B(texture, shape, i),
                 needed_B = multiply_saturating(layer_B, shape->layer_count);
        uint64_t given_B = scheme->inflate ? level.inflated_B : level.size_B;
        if (given_B != needed_B)
            return FAIL(error,
                        "inconsistent header: level %u has %" PRIu64 " bytes, but its size and format need %" PRIu64, i,
                        given_B, needed_B);
        if (level.offset_B < index_end_B)
            return FAIL(error, "inconsistent header: level %u starts inside it", i);
        if (!range_fits(level.offset_B, level.size_B, file_B))
            return FAIL(error, "the file is truncated: it has %zu bytes, and level %u ends at %" PRIu64, file_B, i,
                        add_saturating(level.offset_B, level.size_B));
        if (i != selection->level)
            continue;
        if (scheme->inflate && !inflate_level(scheme, file + level.offset_B, &level, texture, error))
            return false;
        texture->data =
            (texture->unpacked ?: file + level.offset_B) + texture_offset_B(texture, shape, selection, layer_B);
    }
    return true;
}

/* The bits that count of each 16, in the RGBA formats that Vulkan gives to Y′CbCr conversions alone; otherwise 0. */
static uint32_t padded_channel_bits(VkFormat id)
{
    const struct format *format = format_get(id);
    return format && format->encoding == ENCODING_YCBCR ? format->channels[3].bits : 0;
}

static bool widen_channels(struct texture *texture, uint32_t bits, struct error *error)
{
    uint8_t *inflated = texture->unpacked;
    bool has_room = texture_allocate(texture, texture->size_B, error);
    for (uint64_t at_B = 0; has_room && at_B < texture->size_B; at_B += sizeof(uint16_t)) {
        uint16_t word, max = (1 << bits) - 1;
        memcpy(&word, texture->data + at_B, sizeof(word));
        word = ((word >> (16 - bits)) * UINT16_MAX + max / 2) / max;
        memcpy(texture->unpacked + at_B, &word, sizeof(word));
    }
    free(inflated);
    texture->data = texture->unpacked;
    return has_room;
}

bool ktx2_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
                struct error *error)
{
    struct ktx2_header header;
    if (size_B < sizeof(header))
        return FAIL(error, TRUNCATED_HEADER);
    memcpy(&header, file, sizeof(header));
    if (!check_header(&header, size_B, error))
        return false;
    struct descriptor descriptor = {0};
    memcpy(&descriptor, file + header.descriptor_offset_B, MIN(header.descriptor_B, sizeof(descriptor)));

    struct shape shape = {header.width_px, MAX(header.height_px, 1), MAX(header.depth_px, 1),
                          MAX(header.level_count, 1), (uint64_t)MAX(header.layer_count, 1) * header.face_count};
    uint32_t padded_bits = padded_channel_bits(header.format);
    if (!check_encoding(&header, &descriptor, error) ||
        !texture_set_format(texture, padded_bits ? VK_FORMAT_R16G16B16A16_UNORM : header.format, error) ||
        !texture_select(texture, &shape, selection, error) ||
        !find_image(file, size_B, &schemes[header.supercompression], &shape, selection, texture, error) ||
        (padded_bits && !widen_channels(texture, padded_bits, error)))
        return false;
    texture->srgb |= descriptor.transfer == TRANSFER_SRGB;
    texture->premultiplied = descriptor.flags & FLAG_PREMULTIPLIED;
    return ktx_read_metadata(file + header.metadata_offset_B, header.metadata_B, false, texture, error);
}
