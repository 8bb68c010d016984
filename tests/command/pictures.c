/* Writes PNG files in any form, and reads the command's results. */
#include "tests/command/command.h"

#include <stdio.h>
#include <stdlib.h>

static void describe(png_structp png, png_infop info, struct png_form form)
{
    png_color palette[256];
    png_byte alphas[256];
    for (int i = 0; i < 256; i++) {
        palette[i] = (png_color){i, 255 - i, 7};
        alphas[i] = i;
    }
    int entry_count = form.type == PNG_COLOR_TYPE_PALETTE ? 1 << form.depth : 0;
    if (entry_count)
        png_set_PLTE(png, info, palette, entry_count);
    if (form.transparent)
        png_set_tRNS(png, info, alphas, entry_count, &(png_color_16){0, 1, 1, 1, 1});
    if (form.linear)
        png_set_gAMA_fixed(png, info, PNG_GAMMA_LINEAR);
}

void write_png(const char *path, struct png_form form, uint32_t width_px, uint32_t height_px, const uint16_t *samples)
{
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, width_px, height_px, form.depth, form.type, form.interlaced, 0, 0);
    describe(png, info, form);
    png_write_info(png, info);
    png_set_packing(png);
    png_set_swap(png);

    size_t row_samples = (size_t)width_px * png_get_channels(png, info);
    png_bytep narrow = malloc(row_samples);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (const uint16_t *row = samples; row < samples + height_px * row_samples; row += row_samples) {
            for (size_t i = 0; i < row_samples; i++)
                narrow[i] = row[i];
            png_write_row(png, form.depth == 16 ? (png_const_bytep)row : narrow);
        }
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    free(narrow);
    fclose(file);
}

static struct result read_result(FILE *file)
{
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_read_png(png, info, PNG_TRANSFORM_SWAP_ENDIAN, NULL);
    png_fixed_point gamma = 0;
    png_get_gAMA_fixed(png, info, &gamma);
    struct result result = {
        png_get_image_width(png, info),
        png_get_image_height(png, info),
        {png_get_color_type(png, info), png_get_bit_depth(png, info), .linear = gamma == PNG_GAMMA_LINEAR}};
    assert_in_range(result.width_px * result.height_px, 1, MAX_RESULT_PX);

    int count = png_get_channels(png, info);
    for (uint32_t i = 0; i < result.width_px * result.height_px; i++) {
        png_bytep row = png_get_rows(png, info)[i / result.width_px];
        for (int c = 0; c < 4; c++) {
            size_t at = i % result.width_px * count + (c == 3 ? count - 1 : count > 2 ? c : 0);
            result.pixels[i][c] = result.form.depth == 16 ? ((uint16_t *)row)[at] : row[at];
        }
        if (!(result.form.type & PNG_COLOR_MASK_ALPHA))
            result.pixels[i][3] = (1 << result.form.depth) - 1;
    }
    png_destroy_read_struct(&png, &info, NULL);
    return result;
}

struct result blit(const char *format, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof(line), format, arguments);
    va_end(arguments);
    expect(0, "", "rm -f out.png; ferry blit %s out.png", line);

    FILE *file = fopen("out.png", "rb");
    assert_non_null(file);
    struct result result = read_result(file);
    fclose(file);
    return result;
}
