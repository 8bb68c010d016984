/* Parses KTX 2.0 files that are not supercompressed. */
#include "tools/ferry/picture/texture.h"

#include <inttypes.h>
#include <string.h>

struct header {
    uint8_t magic[12];
    uint32_t format, type_B, width_px, height_px, depth_px, layer_count, face_count, level_count, supercompression;
    uint32_t descriptor_offset_B, descriptor_B, metadata_offset_B, metadata_B;
    uint64_t global_offset_B, global_B;
};
_Static_assert(sizeof(struct header) == 80, "as in the file");

struct level {
    uint64_t offset_B, size_B, inflated_B;
};

/* The start of a data format descriptor. */
struct descriptor {
    uint32_t total_B, vendor_and_type, version_and_size;
    uint8_t model, primaries, transfer, flags;
};

enum { TRANSFER_SRGB = 2, FLAG_PREMULTIPLIED = 1 };

static bool check_header(const struct header *header, size_t file_B, struct error *error)
{
    static const char *const schemes[] = {"", "BasisLZ", "Zstandard", "zlib"};
    if (header->supercompression)
        return FAIL(error, "the file is supercompressed (%s); Ferry reads only KTX2 without supercompression",
                    header->supercompression < ARRAY_SIZE(schemes) ? schemes[header->supercompression]
                                                                   : "unknown scheme");
    if (header->format == VK_FORMAT_UNDEFINED)
        return FAIL(error, "the file has no Vulkan format; a Basis Universal texture must be transcoded first");
    if (header->face_count != 1 && header->face_count != 6)
        return FAIL(error, "inconsistent header: %u faces, not 1 or 6", header->face_count);
    if (header->face_count == 6 && (header->width_px != header->height_px || header->depth_px))
        return FAIL(error, "inconsistent header: a cube's faces must be square and flat");
    if (!range_fits(header->descriptor_offset_B, header->descriptor_B, file_B) ||
        !range_fits(header->metadata_offset_B, header->metadata_B, file_B))
        return FAIL(error, "the file is truncated: it ends within its format descriptor or metadata");
    return true;
}

static bool find_image(const uint8_t *file, size_t file_B, const struct shape *shape, const struct selection *selection,
                       struct texture *texture, struct error *error)
{
    size_t index_end_B = sizeof(struct header) + shape->level_count * sizeof(struct level);
    if (index_end_B > file_B)
        return FAIL(error, "the file is truncated: it ends within its index of levels");
    for (uint32_t i = 0; i < shape->level_count; i++) {
        struct level level;
        memcpy(&level, file + sizeof(struct header) + i * sizeof(level), sizeof(level));
        uint64_t needed_B = multiply_saturating(texture_level_B(texture, shape, i), shape->layer_count);
        if (level.size_B != needed_B)
            return FAIL(error,
                        "inconsistent header: level %u has %" PRIu64 " bytes, but its size and format need %" PRIu64, i,
                        level.size_B, needed_B);
        if (level.offset_B < index_end_B)
            return FAIL(error, "inconsistent header: level %u starts inside it", i);
        if (!range_fits(level.offset_B, level.size_B, file_B))
            return FAIL(error, "the file is truncated: it has %zu bytes, and level %u ends at %" PRIu64, file_B, i,
                        add_saturating(level.offset_B, level.size_B));
        if (i == selection->level)
            texture->data = file + level.offset_B + selection->layer * texture->size_B;
    }
    return true;
}

/* The value of a key-and-value entry if it has this key and at least `value_B` bytes, otherwise NULL. */
static const char *value_of(const uint8_t *entry, size_t entry_B, const char *key, size_t value_B)
{
    size_t key_B = strlen(key) + 1;
    return entry_B >= key_B + value_B && memcmp(entry, key, key_B) == 0 ? (const char *)entry + key_B : NULL;
}

static bool read_metadata(const uint8_t *metadata, size_t size_B, struct texture *texture, struct error *error)
{
    uint32_t entry_B;
    for (uint64_t at_B = 0; at_B + sizeof(entry_B) <= size_B; at_B += align_up(entry_B, 4)) {
        memcpy(&entry_B, metadata + at_B, sizeof(entry_B));
        at_B += sizeof(entry_B);
        if (!range_fits(at_B, entry_B, size_B))
            return FAIL(error, "inconsistent metadata: an entry runs past the end");

        const char *orientation = value_of(metadata + at_B, entry_B, "KTXorientation", 2);
        if (orientation) {
            texture->flip_x = orientation[0] == 'l';
            texture->flip_y = orientation[1] == 'u';
        }
        const char *swizzle = value_of(metadata + at_B, entry_B, "KTXswizzle", sizeof(texture->swizzle));
        for (size_t i = 0; swizzle && !texture->is_depth && i < sizeof(texture->swizzle); i++) {
            if (!swizzle[i] || !strchr("rgba01", swizzle[i]))
                return FAIL(error, "inconsistent metadata: KTXswizzle must be four of r, g, b, a, 0 and 1");
            texture->swizzle[i] = swizzle[i];
        }
    }
    return true;
}

bool ktx2_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
                struct error *error)
{
    struct header header;
    if (size_B < sizeof(header))
        return FAIL(error, "the file is truncated: it ends within its header");
    memcpy(&header, file, sizeof(header));
    struct shape shape = {header.width_px, MAX(header.height_px, 1), MAX(header.depth_px, 1),
                          MAX(header.level_count, 1), (uint64_t)MAX(header.layer_count, 1) * header.face_count};
    *texture = (struct texture){0};
    if (!check_header(&header, size_B, error) || !texture_set_format(texture, header.format, error) ||
        !texture_select(texture, &shape, selection, error) ||
        !find_image(file, size_B, &shape, selection, texture, error))
        return false;

    struct descriptor descriptor = {0};
    memcpy(&descriptor, file + header.descriptor_offset_B, MIN(header.descriptor_B, sizeof(descriptor)));
    texture->srgb |= descriptor.transfer == TRANSFER_SRGB;
    texture->premultiplied = descriptor.flags & FLAG_PREMULTIPLIED;
    return read_metadata(file + header.metadata_offset_B, header.metadata_B, texture, error);
}
