/* Appends to a file without raising a signal. */
#include "icd/core/file.h"

#include <errno.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Writing past the limit on file size would kill the program with SIGXFSZ. */
static bool passes_size_limit(int fd, size_t size_B)
{
    struct rlimit limit;
    struct stat status;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && fstat(fd, &status) == 0 &&
           S_ISREG(status.st_mode) && !range_fits(status.st_size, size_B, limit.rlim_cur);
}

int file_append(int fd, const void *bytes, size_t size_B)
{
    if (passes_size_limit(fd, size_B))
        return EFBIG;
    for (size_t done_B = 0; done_B < size_B;) {
        ssize_t written_B = write(fd, (const char *)bytes + done_B, size_B - done_B);
        if (written_B < 0 && errno != EINTR)
            return errno;
        done_B += MAX(written_B, 0);
    }
    return 0;
}
