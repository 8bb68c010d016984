/* What the kernel says that this process holds. */
#pragma once

#include "include/util.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

static inline size_t count_awake_threads(void)
{
    glob_t paths;
    size_t count = 0;
    if (glob("/proc/self/task/*/status", GLOB_NOSORT, NULL, &paths) == 0)
        for (size_t i = 0; i < paths.gl_pathc; i++)
            count += *status_field(paths.gl_pathv[i], "State:\t") != 'S';
    globfree(&paths);
    return count;
}

/* AddressSanitizer's heap stays locked in the child if another thread was inside it. */
static inline pid_t fork_when_quiet(void)
{
    while (count_awake_threads() > 1)
        usleep(1000);
    return fork();
}
