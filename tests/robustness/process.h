/* What the kernel says that this process holds. */
#pragma once

#include "include/util.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline size_t count_paths(const char *pattern)
{
    glob_t paths;
    size_t count = glob(pattern, GLOB_NOSORT, NULL, &paths) == 0 ? paths.gl_pathc : 0;
    globfree(&paths);
    return count;
}

/* What follows `field` in a status file; valid until the next call. */
static inline const char *status_field(const char *path, const char *field)
{
    static char text[16384];
    FILE *file = fopen(path, "r");
    text[file ? fread(text, 1, sizeof(text) - 1, file) : 0] = '\0';
    if (file)
        fclose(file);
    const char *found = strstr(text, field);
    return found ? found + strlen(field) : "";
}

static inline uint64_t address_space_B(void)
{
    return strtoull(status_field("/proc/self/status", "VmSize:"), NULL, 10) * 1024;
}
