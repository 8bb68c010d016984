/* What the kernel lets this process use, by /proc and by its control groups of version 1 or 2. */
#pragma once

#include "include/util.h"

/* `root` comes before every path, and is "" but in tests. Whatever is not limited, or not known, is UINT64_MAX. */

/* The least CPU quota of the process's group and those above it, rounded up to whole CPUs. */
uint64_t quota_cpu_count(const char *root);

/* The least memory limit of those groups. */
uint64_t quota_memory_B(const char *root);

/* The least that is left, in the machine or in any of those groups. File caches that can be dropped count as free. */
uint64_t quota_available_B(const char *root);

/* What `ulimit -v` and `ulimit -d` still let the process map. */
uint64_t quota_mappable_B(void);
