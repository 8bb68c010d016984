/* The folder of FERRY_TEXTURES. Any thread and process may call these functions, which return 0 or an errno. */
#pragma once

#include "icd/capture/list_file.h"
#include "include/texture_name.h"

/* Adds a texture's line, and its PNG unless `write_png` is NULL. */
int texture_folder_add(const char *path, const struct texture_record *record, file_writer *write_png,
                       const void *context);

/* Sorts the list, so that it does not depend on the order in which textures came. Makes an empty one if need be. */
int texture_folder_sort(const char *path);
