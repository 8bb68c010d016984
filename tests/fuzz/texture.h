/* What the fuzz targets of texture files share: whatever a parser accepts must be safe to upload. */
#pragma once

#include "tests/fuzz/target.h"
#include "tools/ferry/picture/texture.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static inline bool texture_is_sound(const struct texture *texture, const uint8_t *file, size_t size_B)
{
    const struct format *format = texture->format;
    uint64_t count_el =
        divide_up(texture->width_px, format->block_width_px) * divide_up(texture->height_px, format->block_height_px);
    for (size_t i = 0; i < sizeof(texture->swizzle); i++)
        if (!texture->swizzle[i] || !strchr("rgba01", texture->swizzle[i]))
            return false;
    const uint8_t *holder = texture->unpacked ?: file;
    return !format_needs_conversion(format) && !format_is_depth_or_stencil(format) && count_el > 0 &&
           texture->size_B == count_el * format->element_B && texture->skip_B < texture->size_B &&
           range_fits((uintptr_t)texture->data - (uintptr_t)holder, texture->size_B,
                      texture->unpacked ? malloc_usable_size(texture->unpacked) : size_B);
}

/* The first image, and one that the input's last two bytes choose. */
static inline int fuzz_parser(texture_parser *parse, const uint8_t *file, size_t size_B)
{
    const struct selection selections[] = {{0},
                                           {size_B ? file[size_B - 1] % 40 : 0, size_B > 1 ? file[size_B - 2] : 0}};
    for (size_t i = 0; i < ARRAY_SIZE(selections); i++) {
        struct texture texture = {0};
        struct error error = {0};
        if (parse(file, size_B, &selections[i], &texture, &error) ? !texture_is_sound(&texture, file, size_B)
                                                                  : !error.text[0])
            abort();
        free(texture.unpacked);
    }
    return 0;
}
