/* Device pages, and the limits that control groups set, read from a made-up tree of files. */
#include "memory/pages.h"
#include "memory/quota.h"
#include "tests/engine/model.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static int make_root(void **root)
{
    *root = strdup(P_tmpdir "/ferry-quota-XXXXXX");
    return *root && mkdtemp(*root) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    return remove(path);
}

static int remove_root(void **root)
{
    int result = nftw(*root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*root);
    return result;
}

static void put(const char *root, const char *name, const char *text)
{
    char path[PATH_MAX];
    snprintf(path, sizeof(path), "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void version_2_gives_the_least_limit_of_all_ancestors(void **root)
{
    put(*root, "proc/self/cgroup", "0::/pod/app\n");
    put(*root, "proc/meminfo", "MemTotal:  9000 kB\nMemAvailable:    8000 kB\n");
    put(*root, "sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
    put(*root, "sys/fs/cgroup/pod/app/cpu.max", "max 100000\n");
    put(*root, "sys/fs/cgroup/pod/memory.max", "max\n");
    put(*root, "sys/fs/cgroup/pod/app/memory.max", "5000\n");
    put(*root, "sys/fs/cgroup/pod/app/memory.current", "3000\n");
    put(*root, "sys/fs/cgroup/pod/app/memory.stat", "anon 1\ninactive_file 500\nactive_file 7\n");
    assert_int_equal(quota_cpu_count(*root), 3);
    assert_int_equal(quota_memory_B(*root), 5000);
    assert_int_equal(quota_available_B(*root), 2500);
}

static void version_1_is_found_at_the_mount_point_inside_a_container(void **root)
{
    put(*root, "proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/1f\n3:cpuacct,cpu:/docker/1f\n0::/\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put(*root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "8589934592\n");
    put(*root, "sys/fs/cgroup/memory/memory.usage_in_bytes", "9000000000\n");
    assert_int_equal(quota_cpu_count(*root), 1);
    assert_int_equal(quota_memory_B(*root), UINT64_C(8) << 30);
    assert_int_equal(quota_available_B(*root), 0);
}

static void missing_and_garbled_files_set_no_limit(void **root)
{
    assert_int_equal(quota_available_B(*root), UINT64_MAX);
    put(*root, "proc/self/cgroup", "nonsense\n1:\n2:cpu:/\n0::");
    put(*root, "proc/meminfo", "MemAvailable:    8000 kB\n");
    put(*root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    put(*root, "sys/fs/cgroup/cpu.max", "100 0\n");
    put(*root, "sys/fs/cgroup/memory.max", "");
    assert_int_equal(quota_cpu_count(*root), UINT64_MAX);
    assert_int_equal(quota_memory_B(*root), UINT64_MAX);
    assert_int_equal(quota_available_B(*root), 8000 * 1024);
}

static void pages_are_zeroed_and_aligned(void **state)
{
    for (uint64_t size_B = 1; size_B < 100000000; size_B *= 7) {
        uint8_t *pages = pages_allocate(size_B);
        assert_non_null(pages);
        assert_int_equal((uintptr_t)pages % (size_B >= 2 << 20 ? 2 << 20 : 4096), 0);
        assert_int_equal(pages[0] | pages[size_B - 1], 0);
        pages[0] = pages[size_B - 1] = 1;
        pages_free(pages, size_B);
    }
}

static void impossible_sizes_are_refused(void **state)
{
    assert_null(pages_allocate(UINT64_MAX));
    assert_null(pages_allocate(UINT64_MAX - (1 << 20)));
    assert_null(pages_allocate(UINT64_C(1) << 62));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(version_2_gives_the_least_limit_of_all_ancestors, make_root, remove_root),
        cmocka_unit_test_setup_teardown(version_1_is_found_at_the_mount_point_inside_a_container, make_root,
                                        remove_root),
        cmocka_unit_test_setup_teardown(missing_and_garbled_files_set_no_limit, make_root, remove_root),
        cmocka_unit_test(pages_are_zeroed_and_aligned),
        cmocka_unit_test(impossible_sizes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
