/* Writes an image as a PNG file, with the system's libpng. */
#pragma once

#include "icd/resource/image.h"

#define PNG_LIBRARY "libpng16.so.16"

struct png_library;

/* NULL when libpng is missing, or memory is. */
struct png_library *png_library_open(void);
/* Takes NULL. */
void png_library_close(struct png_library *library);

static inline bool png_can_show(const struct image *image)
{
    return format_is_blit_source(image->format);
}

/* Appends the first slice of the image's first plane to an empty file. Returns 0 or an errno. */
int png_write_frame(const struct png_library *library, struct engine *engine, const struct image *image, bool opaque,
                    int fd);
