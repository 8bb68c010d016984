/* Converts between PNG files and pictures. */
#include "tools/ferry/picture/png.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* No deflate stream expands more than this. */
#define MAX_DEFLATE_RATIO 1032

enum { CHUNK_GAMMA, CHUNK_SRGB, CHUNK_ICC, CHUNK_PRIMARIES, CHUNK_CICP };
enum { CICP_LINEAR = 8 };
static const png_byte profile_chunks[PROFILE_CHUNK_COUNT][5] = {"gAMA", "sRGB", "iCCP", "cHRM", "cICP"};

/* libpng leaves by longjmp, so whatever must be freed belongs to the caller of the function with the setjmp. */
static void on_error(png_structp png, png_const_charp message)
{
    struct error *error = png_get_error_ptr(png);
    error_set(error, "%s: %s", error->text, message);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp message)
{
}

static void read_bytes(png_structp png, png_bytep out, size_t size_B)
{
    struct bytes *rest = png_get_io_ptr(png);
    if (size_B > rest->size_B)
        png_error(png, "the file is truncated");
    memcpy(out, rest->data, size_B);
    rest->data += size_B;
    rest->size_B -= size_B;
}

/* Takes the chunks that libpng has passed, up to `end`. It would hand out those with a wrong CRC too. */
static void keep_profile(png_structp png, const uint8_t *chunk, const uint8_t *end, struct picture *picture)
{
    enum { NAME_AT_B = 4, DATA_AT_B = 8, CRC_B = 4 };
    for (size_t size_B; chunk + DATA_AT_B < end; chunk += DATA_AT_B + size_B + CRC_B) {
        size_B = png_get_uint_32(chunk);
        for (size_t kind = 0; kind < PROFILE_CHUNK_COUNT; kind++) {
            struct bytes *kept = &picture->profile[kind];
            if (memcmp(chunk + NAME_AT_B, profile_chunks[kind], 4) != 0 || kept->data || !size_B ||
                crc32(0, chunk + NAME_AT_B, 4 + size_B) != png_get_uint_32(chunk + DATA_AT_B + size_B))
                continue;
            *kept = (struct bytes){malloc(size_B), size_B};
            if (!kept->data)
                png_error(png, "out of memory");
            memcpy(kept->data, chunk + DATA_AT_B, size_B);
        }
    }
}

/* The chunks in the order in which they override each other. */
static bool is_linear(const struct bytes *profile)
{
    if (profile[CHUNK_CICP].size_B == 4)
        return profile[CHUNK_CICP].data[1] == CICP_LINEAR;
    return !profile[CHUNK_ICC].data && !profile[CHUNK_SRGB].data && profile[CHUNK_GAMMA].size_B == 4 &&
           png_get_uint_32(profile[CHUNK_GAMMA].data) == PNG_GAMMA_LINEAR;
}

static bool read_picture(png_structp png, png_infop info, struct bytes *rest, struct picture *picture,
                         struct error *error)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, rest, read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    const uint8_t *first_chunk = rest->data + strlen(PNG_MAGIC);
    png_read_info(png, info);

    int type = png_get_color_type(png, info);
    picture->width_px = png_get_image_width(png, info);
    picture->height_px = png_get_image_height(png, info);
    picture->bits = MAX(png_get_bit_depth(png, info), 8);
    picture->grey = !(type & PNG_COLOR_MASK_COLOR);
    picture->has_alpha = (type & PNG_COLOR_MASK_ALPHA) || png_get_valid(png, info, PNG_INFO_tRNS);
    keep_profile(png, first_chunk, rest->data, picture);
    picture->srgb = !is_linear(picture->profile);
    if (!picture_check_size(picture->width_px, picture->height_px, error))
        return false;
    if (png_get_rowbytes(png, info) * picture->height_px / MAX_DEFLATE_RATIO > rest->size_B)
        png_error(png, "the file is truncated");
    if (!picture_allocate(picture, error))
        return false;

    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    size_t pitch_B = picture_size_B(picture) / picture->height_px;
    for (int pass = 0; pass < passes; pass++)
        for (uint32_t y = 0; y < picture->height_px; y++)
            png_read_row(png, (png_bytep)picture->pixels + y * pitch_B, NULL);
    png_read_end(png, NULL);
    return true;
}

bool png_decode(const struct bytes *file, struct picture *picture, struct error *error)
{
    struct error cause = {"bad PNG"};
    struct bytes rest = *file;
    *picture = (struct picture){0};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &cause, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info ? read_picture(png, info, &rest, picture, &cause) : FAIL(&cause, "out of memory");
    png_destroy_read_struct(&png, &info, NULL);
    return ok || FAIL(error, "%s", cause.text);
}

/* Keeps the channels that the file has, most significant byte first. */
static void pack_row(const struct picture *picture, uint32_t y, png_bytep out)
{
    size_t first = (size_t)4 * y * picture->width_px;
    unsigned kept = (picture->grey ? 0x1 : 0x7) | (picture->has_alpha ? 0x8 : 0);
    for (size_t sample = first; sample < first + 4 * picture->width_px; sample++) {
        if (!(kept >> sample % 4 & 1))
            continue;
        uint32_t value = picture_get(picture, sample);
        if (picture->bits == 16)
            *out++ = value >> 8;
        *out++ = value;
    }
}

static bool write_picture(png_structp png, png_infop info, const struct picture *picture, png_bytep row, FILE *stream)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_init_io(png, stream);
    /* Level 6, the default, takes several times as long as all the rest of a blit for a few percent of size. */
    png_set_compression_level(png, 3);
    png_set_IHDR(png, info, picture->width_px, picture->height_px, picture->bits,
                 (picture->grey ? 0 : PNG_COLOR_MASK_COLOR) | (picture->has_alpha ? PNG_COLOR_MASK_ALPHA : 0),
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    for (size_t kind = 0; kind < PROFILE_CHUNK_COUNT; kind++)
        if (picture->profile[kind].data)
            png_write_chunk(png, profile_chunks[kind], picture->profile[kind].data, picture->profile[kind].size_B);
    for (uint32_t y = 0; y < picture->height_px; y++) {
        pack_row(picture, y, row);
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
    return true;
}

bool png_encode(const struct picture *picture, struct bytes *file, struct error *error)
{
    struct error cause = {"libpng"};
    *file = (struct bytes){0};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &cause, on_error, ignore_warning);
    png_infop info = png_create_info_struct(png);
    png_bytep row = malloc(picture_size_B(picture) / picture->height_px);
    FILE *stream = open_memstream((char **)&file->data, &file->size_B);
    bool ok = info && row && stream && write_picture(png, info, picture, row, stream);
    if (stream && (fclose(stream) != 0 || !file->data))
        ok = false;
    free(row);
    png_destroy_write_struct(&png, &info);
    /* A valid picture going to memory has no other way to fail. */
    return ok || FAIL(error, "not enough memory to encode the PNG");
}
