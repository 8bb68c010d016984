/* Reads the limits of control groups from their usual place, /sys/fs/cgroup. */
#include "memory/quota.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define UNLIMITED UINT64_MAX
#define TEXT_B 4096

/* A number in a file: the first that follows `key`. */
struct cgroup_field {
    const char *file, *key;
};

struct cgroup_version {
    struct cgroup_field cpu_quota, cpu_period, memory_limit, memory_used, memory_droppable;
};

static const struct cgroup_version version_1 = {
    {"cpu.cfs_quota_us", ""},
    {"cpu.cfs_period_us", ""},
    {"memory.limit_in_bytes", ""},
    {"memory.usage_in_bytes", ""},
    {"memory.stat", "total_inactive_file "},
};
static const struct cgroup_version version_2 = {
    {"cpu.max", ""}, {"cpu.max", " "}, {"memory.max", ""}, {"memory.current", ""}, {"memory.stat", "inactive_file "},
};

typedef uint64_t group_reader(const char *folder, const struct cgroup_version *version);

/* A file that cannot be read is empty. */
static void read_text(const char *folder, const char *file, char text[TEXT_B])
{
    char path[PATH_MAX];
    bool fits = snprintf(path, sizeof(path), "%s/%s", folder, file) < (int)sizeof(path);
    int descriptor = fits ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t length = descriptor < 0 ? 0 : read(descriptor, text, TEXT_B - 1);
    text[MAX(length, 0)] = '\0';
    if (descriptor >= 0)
        close(descriptor);
}

/* Gives `otherwise` for a missing file or key, and for "max" and "-1". */
static uint64_t read_field(const char *folder, struct cgroup_field field, uint64_t otherwise)
{
    char text[TEXT_B];
    read_text(folder, field.file, text);
    const char *start = strstr(text, field.key);
    if (!start)
        return otherwise;
    start += strlen(field.key);
    char *end;
    long long number = strtoll(start, &end, 10);
    return end == start || number < 0 ? otherwise : (uint64_t)number;
}

static bool list_has(char *list, const char *name)
{
    for (const char *item; (item = strsep(&list, ","));)
        if (strcmp(item, name) == 0)
            return true;
    return false;
}

/* A container may see its own group at the mount point, under a path that names the host's: that too is an ancestor. */
static uint64_t least_of_ancestors(const char *root, const char *mount, char *path,
                                   const struct cgroup_version *version, group_reader *read_group)
{
    uint64_t least = UNLIMITED;
    for (;;) {
        char folder[PATH_MAX];
        if (snprintf(folder, sizeof(folder), "%s/sys/fs/cgroup/%s%s", root, mount, path) < (int)sizeof(folder)) {
            uint64_t value = read_group(folder, version);
            least = MIN(least, value);
        }
        char *last_slash = strrchr(path, '/');
        if (!last_slash || strcmp(path, "/") == 0)
            return least;
        *last_slash = '\0';
    }
}

/* Each line of /proc/self/cgroup is "number:controllers:path", and version 2 names no controllers. */
static uint64_t least_of_groups(const char *root, const char *controller, group_reader *read_group)
{
    char text[TEXT_B];
    read_text(root, "proc/self/cgroup", text);

    uint64_t least = UNLIMITED;
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        uint64_t value = UNLIMITED;
        if (line && controllers[0] == '\0')
            value = least_of_ancestors(root, "", line, &version_2, read_group);
        else if (line && list_has(controllers, controller))
            value = least_of_ancestors(root, controller, line, &version_1, read_group);
        least = MIN(least, value);
    }
    return least;
}

static uint64_t group_cpu_count(const char *folder, const struct cgroup_version *version)
{
    uint64_t quota_us = read_field(folder, version->cpu_quota, 0);
    uint64_t period_us = quota_us ? read_field(folder, version->cpu_period, 0) : 0;
    return period_us ? divide_up(quota_us, period_us) : UNLIMITED;
}

static uint64_t group_memory_B(const char *folder, const struct cgroup_version *version)
{
    return read_field(folder, version->memory_limit, UNLIMITED);
}

static uint64_t group_available_B(const char *folder, const struct cgroup_version *version)
{
    uint64_t limit_B = group_memory_B(folder, version);
    if (limit_B == UNLIMITED)
        return UNLIMITED;
    uint64_t used_B = read_field(folder, version->memory_used, 0);
    uint64_t droppable_B = read_field(folder, version->memory_droppable, 0);
    used_B -= MIN(droppable_B, used_B);
    return limit_B - MIN(used_B, limit_B);
}

uint64_t quota_cpu_count(const char *root)
{
    return least_of_groups(root, "cpu", group_cpu_count);
}

uint64_t quota_memory_B(const char *root)
{
    return least_of_groups(root, "memory", group_memory_B);
}

uint64_t quota_available_B(const char *root)
{
    uint64_t machine_KiB = read_field(root, (struct cgroup_field){"proc/meminfo", "MemAvailable:"}, UNLIMITED);
    uint64_t machine_B = multiply_saturating(machine_KiB, 1024);
    uint64_t groups_B = least_of_groups(root, "memory", group_available_B);
    return MIN(machine_B, groups_B);
}

uint64_t quota_mappable_B(void)
{
    static const struct {
        int resource;
        struct cgroup_field used_KiB;
    } limits[] = {{RLIMIT_AS, {"status", "VmSize:"}}, {RLIMIT_DATA, {"status", "VmData:"}}};
    uint64_t least_B = UNLIMITED;
    for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
        struct rlimit limit;
        if (getrlimit(limits[i].resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
            continue;
        uint64_t used_B = multiply_saturating(read_field("/proc/self", limits[i].used_KiB, 0), 1024);
        least_B = MIN(least_B, limit.rlim_cur - MIN(used_B, limit.rlim_cur));
    }
    return least_B;
}
