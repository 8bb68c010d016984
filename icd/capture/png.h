/* Writes an image as a PNG file, with the system's libpng. */
#pragma once

#include "icd/capture/sheet.h"

#define PNG_LIBRARY "libpng16.so.16"

struct png_library;

/* NULL when libpng is missing, or memory is. */
struct png_library *png_library_open(void);
/* Takes NULL. */
void png_library_close(struct png_library *library);

/* Appends to an empty file. Returns 0 or an errno. */
int png_write_sheet(const struct png_library *library, struct engine *engine, const struct sheet *sheet, int fd);
