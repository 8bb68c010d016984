/* Fills a band of the sheet at a time, with a blit from each slice that reaches into it. */
#include "icd/capture/sheet.h"

#include "formats/ycbcr.h"
#include "icd/resource/image_layouts.h"
#include "src/executor/engine.h"

#include <errno.h>
#include <string.h>

/* A multiple of most blocks' heights, so that few are decoded twice. */
#define BAND_ROWS 24

/* How one level's slices lie on the sheet. */
struct sheet_grid {
    VkExtent3D cell_px; /* its depth counts the slices */
    uint32_t column_count, row_count;
};

bool image_is_mapped(const struct image *image)
{
    const struct memory *memory = memory_of(image->planes[0].binding.memory);
    return image->tiling != VK_IMAGE_TILING_OPTIMAL && (memory->was_mapped || memory->backing != BACKING_POOL);
}

bool slice_is_written(const struct image *image, uint32_t plane, uint32_t level, uint32_t slice)
{
    struct image_range range = {(struct image *)image, image->planes[plane].aspect, level, slice / image->sample_count,
                                1};
    return range_states(&range).first->contents & CONTENTS_WRITTEN || image_is_mapped(image);
}

static VkExtent3D cell_px(const struct sheet *sheet, uint32_t level)
{
    const struct image *image = sheet->image;
    VkExtent3D extent = plane_extent_px(&image->planes[0], level);
    extent.depth = sheet->is_whole ? extent.depth * image->layer_count * image->sample_count : 1;
    return extent;
}

/* The first level is about square. */
static uint32_t sheet_width_px(const struct sheet *sheet)
{
    VkExtent3D cell = cell_px(sheet, 0);
    uint64_t count = 1;
    while (count < cell.depth && count * count * cell.width < (uint64_t)cell.depth * cell.height)
        count++;
    return count * cell.width;
}

static struct sheet_grid grid_of(const struct sheet *sheet, uint32_t level)
{
    VkExtent3D cell = cell_px(sheet, level);
    uint32_t column_count = sheet_width_px(sheet) / cell.width;
    return (struct sheet_grid){cell, column_count, divide_up(cell.depth, column_count)};
}

static uint32_t shown_level_count(const struct sheet *sheet)
{
    return sheet->is_whole ? sheet->image->level_count : 1;
}

VkExtent2D sheet_extent_px(const struct sheet *sheet)
{
    VkExtent2D extent = {sheet_width_px(sheet), 0};
    for (uint32_t level = 0; level < shown_level_count(sheet); level++) {
        struct sheet_grid grid = grid_of(sheet, level);
        extent.height += grid.row_count * grid.cell_px.height;
    }
    return extent;
}

const struct format *sheet_format(const struct sheet *sheet)
{
    static const VkFormat choices[][2][2] = {
        {{VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_R8G8B8A8_UNORM}, {VK_FORMAT_R16G16B16_UNORM, VK_FORMAT_R16G16B16A16_UNORM}},
        {{VK_FORMAT_R8G8B8_UINT, VK_FORMAT_R8G8B8A8_UINT}, {VK_FORMAT_R16G16B16_UINT, VK_FORMAT_R16G16B16A16_UINT}},
        {{VK_FORMAT_R8G8B8_SINT, VK_FORMAT_R8G8B8A8_SINT}, {VK_FORMAT_R16G16B16_SINT, VK_FORMAT_R16G16B16A16_SINT}},
    };
    if (!format_is_readable(sheet->image->format))
        return format_get(choices[0][ycbcr_word_B(sheet->image->format) > 1][0]);
    const struct format *format = sheet->image->planes[0].format;
    bool has_alpha = !sheet->is_opaque && (format->channels[3].bits || format_is_compressed(format));
    /* A compressed format has no twin without sRGB, so its values are decoded and encoded again. */
    if (format_is_compressed(format) && format->numeric == NUMERIC_SRGB)
        return format_get(has_alpha ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8_SRGB);
    size_t kind = format->numeric == NUMERIC_UINT ? 1 : format->numeric == NUMERIC_SINT ? 2 : 0;
    const struct format *plain = format_is_compressed(format) ? format_get(format->decoded) : format;
    return format_get(choices[kind][plain->channels[0].bits > 8][has_alpha]);
}

/* Some rows of one slice, and their place in the band. */
struct sheet_rows {
    uint32_t level, slice, first_row, row_count;
    VkExtent3D cell_px;
    const struct format *format;
    struct surface dst;
};

static bool blit_part(struct engine *engine, const struct image *image, const struct sheet_rows *part)
{
    const struct image_plane *plane = &image->planes[0];
    /* A blit counts texels in depth, and a layer of 3D blocks is as deep as they are. */
    int32_t z = (int32_t)(part->slice * plane->format->block_depth_px / image->slice_depth_px);
    struct operation blit =
        rows_conversion(plane, part->level, z, part->first_row, part->row_count, part->format, part->dst);
    return engine_run(engine, &blit, 1);
}

/* `scratch` has room for a row of each plane. */
static bool decode_ycbcr_row(struct engine *engine, const struct image *image, const struct sheet_rows *part,
                             uint32_t row, uint8_t *scratch)
{
    const uint8_t *rows[MAX_PLANES];
    for (uint32_t i = 0; i < image->format->plane_count; i++) {
        const struct image_plane *plane = &image->planes[i];
        const struct level_layout *level = &plane->layout.levels[part->level];
        uint32_t y_el = MIN((part->first_row + row) >> image->format->planes[i].y_shift, level->height_el - 1);
        struct copy copy = {{layout_surface(&plane->layout, plane->binding.bytes, part->level), 0, y_el, part->slice},
                            {surface_linear(scratch, plane->format->element_B, 0, 0)},
                            {level->width_el, 1, 1}};
        if (!engine_run(engine, &(struct operation){OPERATION_COPY, .copy = copy}, 1))
            return false;
        rows[i] = scratch;
        scratch += level->width_el * plane->format->element_B;
    }

    uint32_t word_B = ycbcr_word_B(image->format);
    uint8_t *out = surface_address(&part->dst, 0, row, 0);
    for (uint32_t x = 0; x < part->cell_px.width; x++) {
        float rgb[3];
        ycbcr_decode(image->format, word_B, rows, x, image->planes[0].extent_px.height, rgb);
        for (size_t c = 0; c < 3; c++)
            out = mempcpy(out, &(uint16_t){(uint16_t)(rgb[c] * (word_B > 1 ? 65535.0 : 255.0) + 0.5)}, word_B);
    }
    return true;
}

static bool fill_part(struct engine *engine, const struct image *image, const struct sheet_rows *part)
{
    if (format_is_readable(image->format))
        return blit_part(engine, image, part);
    uint8_t *scratch = calloc(part->cell_px.width + 2, MAX_PLANES * sizeof(uint16_t));
    bool ok = scratch;
    for (uint32_t row = 0; row < part->row_count && ok; row++)
        ok = decode_ycbcr_row(engine, image, part, row, scratch);
    free(scratch);
    return ok;
}

int sheet_read(struct engine *engine, const struct sheet *sheet, band_consumer *consume, void *context)
{
    const struct format *format = sheet_format(sheet);
    size_t pitch_B = (size_t)sheet_width_px(sheet) * format->element_B;
    uint8_t *bytes = malloc(BAND_ROWS * pitch_B);
    int failure = bytes ? 0 : ENOMEM;
    for (uint32_t level = 0, sheet_row = 0; level < shown_level_count(sheet); level++) {
        struct sheet_grid grid = grid_of(sheet, level);
        uint32_t height_px = grid.cell_px.height;
        for (uint32_t y = 0; y < grid.row_count * height_px && !failure;) {
            struct sheet_rows part = {level,         y / height_px * grid.column_count,
                                      y % height_px, MIN(BAND_ROWS, height_px - y % height_px),
                                      grid.cell_px,  format};
            memset(bytes, 0, part.row_count * pitch_B);
            for (size_t column = 0; column < grid.column_count && part.slice < grid.cell_px.depth;
                 column++, part.slice++) {
                part.dst = surface_linear(bytes + column * grid.cell_px.width * format->element_B, format->element_B,
                                          pitch_B, BAND_ROWS * pitch_B);
                if ((!sheet->is_whole || slice_is_written(sheet->image, 0, level, part.slice)) &&
                    !fill_part(engine, sheet->image, &part))
                    failure = ENOMEM;
            }
            failure = failure ?: consume(context, &(struct band){bytes, pitch_B, sheet_row, part.row_count});
            y += part.row_count;
            sheet_row += part.row_count;
        }
    }
    free(bytes);
    return failure;
}
