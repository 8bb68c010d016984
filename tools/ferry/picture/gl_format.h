/* OpenGL's names for formats, as KTX 1 has them. */
#pragma once

#include "tools/ferry/picture/texture.h"

struct gl_format {
    uint32_t type, type_B, format, internal_format;
};

/* As texture_set_format. `*word_B` is the size of the words that a file's byte order applies to. */
bool texture_set_gl_format(struct texture *texture, const struct gl_format *gl, uint32_t *word_B, struct error *error);
