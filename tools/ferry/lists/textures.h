/* The list of textures in a textures.txt, whose format docs/textures.md gives. */
#pragma once

#include "include/texture_name.h"
#include "tools/ferry/lists/lines.h"

/* Its items are texture records. Arranging them sorts them as their lines sort. */
extern const struct list_form textures_form;

/* 0 for equal records. The letter case of names and formats does not count. */
int texture_compare(const void *left, const void *right);

/*
 * Visits the textures of two lists in pairs: equal ones first, and then those left that are most alike. One of the two
 * is NULL for a texture that finds none of its name, nor of its size and format. False when out of memory.
 */
typedef void texture_visitor(void *context, const struct texture_record *old, const struct texture_record *new);
bool textures_pair(const struct array *old, const struct array *new, texture_visitor *visit, void *context);

/* Such as "level 3 has other texels". Empty if the two agree. */
struct error texture_difference(const struct texture_record *old, const struct texture_record *new);
