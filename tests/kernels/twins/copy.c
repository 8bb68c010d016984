/* The twins of the kernels that copy, fill and rotate. */
#include "tests/kernels/twins/twins.h"
#include "tests/support/tiles.h"

#include <string.h>

void get_bytes(struct row *row, void *bytes, size_t size_B)
{
    for (size_t i = 0; i < size_B; i++)
        ((uint8_t *)bytes)[i] = *row_take(row, 1);
}

void put_bytes(struct row *row, const void *bytes, size_t size_B)
{
    for (size_t i = 0; i < size_B; i++)
        *row_take(row, 1) = ((const uint8_t *)bytes)[i];
}

static uint8_t *element_at(const struct window *window, uint32_t x, uint32_t y)
{
    return window->surface.base + plain_offset_B(&window->surface, window->x_el + x, window->y_el + y, window->z);
}

static void copy_row(const struct row *dst, const struct row *src, size_t size_B, bool stream)
{
    struct row to = *dst, from = *src;
    for (size_t i = 0; i < size_B; i++)
        *row_take(&to, 1) = *row_take(&from, 1);
}

static void copy(const struct window *dst, const struct window *src, uint32_t width_el, uint32_t height_el, bool stream)
{
    for (uint32_t y = 0; y < height_el; y++)
        for (uint32_t x = 0; x < width_el; x++)
            memcpy(element_at(dst, x, y), element_at(src, x, y), dst->surface.element_B);
}

static void fill(const struct window *dst, const struct pattern *pattern, uint32_t width_el, uint32_t height_el,
                 bool stream)
{
    for (uint32_t y = 0; y < height_el; y++)
        for (uint32_t x = 0; x < width_el; x++)
            memcpy(element_at(dst, x, y), pattern->bytes, dst->surface.element_B);
}

static void permute(const struct permutation *table, uint8_t *dst, const uint8_t *src, bool stream)
{
    const uint32_t *pick_B = table->picks_B;
    for (size_t span = 0; span < table->span_count; span++)
        for (size_t at_B = 0; at_B < table->span_B; at_B += table->piece_B)
            memcpy(dst + span * table->span_pitch_B + at_B, src + *pick_B++, table->piece_B);
}

static void gather(const uint8_t *base, const uint64_t *offsets_B, uint32_t count_el, uint32_t element_B, uint8_t *to)
{
    for (size_t i = 0; i < count_el; i++)
        memcpy(to + i * element_B, base + offsets_B[i], element_B);
}

void transpose_twin(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el, size_t element_B)
{
    for (ptrdiff_t y = 0; y < height_el; y++)
        for (ptrdiff_t x = 0; x < width_el; x++)
            memcpy(dst.first + x * dst.pitch_B + y * element_B, src.first + y * src.pitch_B + x * element_B, element_B);
}

void mirror_twin(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el, size_t element_B)
{
    for (ptrdiff_t y = 0; y < height_el; y++)
        for (size_t x = 0; x < width_el; x++)
            memcpy(dst.first + y * dst.pitch_B + (width_el - 1 - x) * element_B,
                   src.first + y * src.pitch_B + x * element_B, element_B);
}

const struct move_kernels move_kernels_twin = {copy_row, copy, fill};
const struct gather_kernels gather_kernels_twin = {permute, gather};
