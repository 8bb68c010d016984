/* The seals matter: a file that another process could shrink would end this one at its next access. */
#include "memory/shared_file.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define SEALS (F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL)

/* Ends the file. */
struct trailer {
    char mark[16];
    uint64_t kind;
};

static struct trailer trailer_of(enum shared_kind kind)
{
    return (struct trailer){"ferry-shared 1", kind};
}

static struct shared_file map(int fd, uint64_t size_B)
{
    void *bytes = mmap(NULL, size_B, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    return bytes == MAP_FAILED ? (struct shared_file){0} : (struct shared_file){bytes, size_B, fd};
}

/* Past this limit the kernel sends a signal that ends the process. */
static bool may_be_a_file(uint64_t size_B)
{
    struct rlimit limit;
    return size_B <= INT64_MAX && getrlimit(RLIMIT_FSIZE, &limit) == 0 && size_B <= limit.rlim_cur;
}

struct shared_file shared_file_create(enum shared_kind kind, uint64_t size_B)
{
    struct trailer trailer = trailer_of(kind);
    struct shared_file file = {0};
    int fd = may_be_a_file(add_saturating(size_B, sizeof(trailer)))
                 ? memfd_create("ferry", MFD_CLOEXEC | MFD_ALLOW_SEALING)
                 : -1;
    if (fd >= 0 && pwrite(fd, &trailer, sizeof(trailer), (off_t)size_B) == sizeof(trailer) &&
        fcntl(fd, F_ADD_SEALS, SEALS) == 0)
        file = map(fd, size_B);
    if (fd >= 0 && !file.bytes)
        close(fd);
    return file;
}

struct shared_file shared_file_open(int fd, enum shared_kind kind, uint64_t size_B)
{
    struct trailer expected = trailer_of(kind), found;
    struct stat status;
    int seals = fcntl(fd, F_GET_SEALS);
    if (seals < 0 || (seals & SEALS) != SEALS || fstat(fd, &status) != 0 ||
        (uint64_t)status.st_size < add_saturating(size_B, sizeof(found)) ||
        pread(fd, &found, sizeof(found), status.st_size - (off_t)sizeof(found)) != sizeof(found) ||
        memcmp(&found, &expected, sizeof(found)) != 0)
        return (struct shared_file){0};
    int own = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    struct shared_file file = map(own, size_B);
    if (own >= 0 && !file.bytes)
        close(own);
    return file;
}

void shared_file_close(struct shared_file file)
{
    if (!file.bytes)
        return;
    munmap(file.bytes, file.size_B);
    close(file.fd);
}

int shared_file_export(const struct shared_file *file)
{
    return file->bytes ? fcntl(file->fd, F_DUPFD_CLOEXEC, 0) : -1;
}
