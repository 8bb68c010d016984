/* Parses KTX 1 files, of either byte order. */
#include "tools/ferry/picture/gl_format.h"

#include <inttypes.h>
#include <string.h>

#define SAME_ORDER 0x04030201
#define ALIGNMENT_B 4 /* of rows, faces and levels */

struct ktx1_header {
    uint8_t magic[12];
    uint32_t order;
    struct gl_format gl;
    uint32_t base_format, width_px, height_px, depth_px, layer_count, face_count, level_count, metadata_B;
};
_Static_assert(sizeof(struct ktx1_header) == 64, "as in the file");

struct ktx1_reader {
    const uint8_t *file;
    size_t size_B;
    bool is_swapped;
    bool is_cube; /* and no array: a level gives the size of one face, and each face is padded */
    uint32_t word_B;
    struct shape shape;
};

/* Where a level's rows lie. */
struct ktx1_level {
    uint64_t offset_B, row_pitch_B, row_count, layer_pitch_B, end_B;
};

static void swap_words(uint8_t *bytes, size_t size_B, uint32_t word_B)
{
    for (uint8_t *word = bytes; word + word_B <= bytes + size_B; word += word_B) {
        for (uint32_t i = 0; i < word_B / 2; i++) {
            uint8_t low = word[i];
            word[i] = word[word_B - 1 - i];
            word[word_B - 1 - i] = low;
        }
    }
}

/*
 * Writers disagree on whether rows are padded, and on a cube's size. The size that they give tells which they chose.
 * If it fits no choice, the level gets no pitch.
 */
static bool find_level(const struct ktx1_reader *reader, const struct texture *texture, uint32_t index, uint64_t at_B,
                       struct ktx1_level *level, struct error *error)
{
    uint32_t given_B;
    if (!range_fits(at_B, sizeof(given_B), reader->size_B))
        return FAIL(error, "the file is truncated: it ends before level %u", index);
    memcpy(&given_B, reader->file + at_B, sizeof(given_B));
    given_B = reader->is_swapped ? __builtin_bswap32(given_B) : given_B;

    const struct format *format = texture->format;
    const struct shape *shape = &reader->shape;
    uint64_t row_B = divide_up(level_side(shape->width_px, index), format->block_width_px) * format->element_B;
    const uint64_t pitches_B[] = {align_up(row_B, ALIGNMENT_B), row_B};
    *level = (struct ktx1_level){at_B + sizeof(given_B), .row_count = texture_level_B(texture, shape, index) / row_B};
    for (size_t i = 0; i < ARRAY_SIZE(pitches_B); i++) {
        uint64_t layer_B = multiply_saturating(pitches_B[i], level->row_count);
        uint64_t all_B = multiply_saturating(layer_B, shape->layer_count);
        bool is_face = reader->is_cube && given_B == layer_B;
        if (!is_face && given_B != all_B && given_B != align_up(all_B, ALIGNMENT_B))
            continue;
        level->row_pitch_B = pitches_B[i];
        level->layer_pitch_B = is_face ? align_up(layer_B, ALIGNMENT_B) : layer_B;
        level->end_B = level->offset_B + (shape->layer_count - 1) * level->layer_pitch_B + layer_B;
        return level->end_B <= reader->size_B ||
               FAIL(error, "the file is truncated: it has %zu bytes, and level %u ends at %" PRIu64, reader->size_B,
                    index, level->end_B);
    }
    return true;
}

/* Copies the selected image without its padding, and in the host's byte order. */
static bool unpack(const struct ktx1_reader *reader, const struct ktx1_level *level, const struct selection *selection,
                   struct texture *texture, struct error *error)
{
    uint64_t row_B = divide_up(texture->width_px, texture->format->block_width_px) * texture->format->element_B;
    uint64_t first_row = texture_offset_B(texture, &reader->shape, selection, level->row_count * row_B) / row_B;
    const uint8_t *rows = reader->file + level->offset_B + first_row / level->row_count * level->layer_pitch_B +
                          first_row % level->row_count * level->row_pitch_B;
    if (!texture_allocate(texture, texture->size_B, error))
        return false;
    for (uint64_t row = 0; row < texture->size_B / row_B; row++)
        memcpy(texture->unpacked + row * row_B, rows + row * level->row_pitch_B, row_B);
    if (reader->is_swapped)
        swap_words(texture->unpacked, texture->size_B, reader->word_B);
    texture->data = texture->unpacked;
    return true;
}

bool ktx1_parse(const uint8_t *file, size_t size_B, const struct selection *selection, struct texture *texture,
                struct error *error)
{
    struct ktx1_header header;
    if (size_B < sizeof(header))
        return FAIL(error, TRUNCATED_HEADER);
    memcpy(&header, file, sizeof(header));
    struct ktx1_reader reader = {file, size_B, header.order != SAME_ORDER};
    if (reader.is_swapped)
        swap_words((uint8_t *)&header, sizeof(header), sizeof(uint32_t));
    if (header.order != SAME_ORDER)
        return FAIL(error, "inconsistent header: it gives no byte order");
    header.face_count = MAX(header.face_count, 1);
    if (header.face_count != 1 && header.face_count != 6)
        return FAIL(error, "inconsistent header: %u faces, not 1 or 6", header.face_count);
    if (!range_fits(sizeof(header), header.metadata_B, size_B))
        return FAIL(error, "the file is truncated: it ends within its metadata");

    reader.is_cube = header.face_count == 6 && !header.layer_count;
    reader.shape = (struct shape){header.width_px, MAX(header.height_px, 1), MAX(header.depth_px, 1),
                                  MAX(header.level_count, 1), (uint64_t)MAX(header.layer_count, 1) * header.face_count};
    if (!texture_set_gl_format(texture, &header.gl, &reader.word_B, error) ||
        !texture_select(texture, &reader.shape, selection, error) ||
        !ktx_read_metadata(file + sizeof(header), header.metadata_B, reader.is_swapped, texture, error))
        return false;

    /* Some writers get the smallest levels wrong, so the search ends without a fault once it is past the selected one.
     */
    struct ktx1_level level = {.end_B = sizeof(header) + header.metadata_B};
    for (uint32_t i = 0; i < reader.shape.level_count; i++) {
        if (!find_level(&reader, texture, i, i ? align_up(level.end_B, ALIGNMENT_B) : level.end_B, &level, error))
            return false;
        if (!level.row_pitch_B)
            return i > selection->level ||
                   FAIL(error, "inconsistent header: the bytes of level %u do not fit its size and format", i);
        if (i == selection->level && !unpack(&reader, &level, selection, texture, error))
            return false;
    }
    return true;
}
