/* PNG files in memory, through libpng. */
#pragma once

#include "tools/ferry/picture/picture.h"

#define PNG_MAGIC "\x89PNG\r\n\x1a\n"

/* Takes every colour type, depth and interlace. The caller destroys the picture, after a failure too. */
bool png_decode(const struct bytes *file, struct picture *picture, struct error *error);

/* The caller frees the file's data, after a failure too. */
bool png_encode(const struct picture *picture, struct bytes *file, struct error *error);
