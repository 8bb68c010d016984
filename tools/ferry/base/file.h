/* Whole files in and out of memory. Errors name the cause but not the file. */
#pragma once

#include "tools/client/error.h"

#include <limits.h>

#define MAX_FILE_B (UINT64_C(4) << 30)

struct bytes {
    uint8_t *data; /* from malloc */
    size_t size_B;
};

/* Sees the first bytes of a file, so that the wrong kind is refused without being read. */
typedef bool file_filter(const void *context, const uint8_t *start, size_t size_B, struct error *error);

/* Reads a file or a pipe of at most MAX_FILE_B. `accept` may be NULL. */
bool file_read(const char *path, file_filter *accept, const void *context, struct bytes *bytes, struct error *error);

/* Afterwards the file holds either all of the bytes or what it held before. A device or a pipe is simply written to. */
bool file_replace(const char *path, const struct bytes *bytes, struct error *error);

struct path {
    char text[PATH_MAX + NAME_MAX + 2];
};

static inline struct path path_in(const char *folder, const char *name)
{
    struct path path;
    snprintf(path.text, sizeof(path.text), "%.*s/%.*s", PATH_MAX, folder, NAME_MAX, name);
    return path;
}
