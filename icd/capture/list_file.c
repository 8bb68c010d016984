/* Makes folders, locks lists, and adds to both so that a full disk leaves nothing partial. */
#include "icd/capture/list_file.h"

#include "icd/core/file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int folder_make(const char *path, int *fd)
{
    char part[PATH_MAX];
    int failure = 0;
    for (size_t length = 1; length < sizeof(part) && path[length - 1]; length++) {
        if (path[length] && path[length] != '/')
            continue;
        snprintf(part, length + 1, "%s", path);
        if (mkdir(part, 0777) == 0 || errno == EEXIST)
            failure = 0;
        else
            failure = failure ?: errno;
    }
    *fd = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    return *fd >= 0 ? 0 : failure ?: errno;
}

static int set_lock(int fd, int command, short type, uint32_t byte)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    while (fcntl(fd, command, &lock) != 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

int list_lock(int fd)
{
    return set_lock(fd, F_OFD_SETLKW, F_WRLCK, 0);
}

void list_unlock(int fd)
{
    set_lock(fd, F_OFD_SETLK, F_UNLCK, 0);
}

int list_try_lock(int fd, short type, uint32_t byte)
{
    return set_lock(fd, F_OFD_SETLK, type, byte);
}

int list_append(int fd, const char *header, const char *line)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return errno;
    if (!status.st_nlink)
        return ENOENT;
    int failure = status.st_size ? 0 : file_append(fd, header, strlen(header));
    failure = failure ?: file_append(fd, line, strlen(line));
    /* A full disk may have taken a part of the line. */
    while (failure && ftruncate(fd, status.st_size) != 0 && errno == EINTR)
        continue;
    return failure;
}

int folder_add_file(int folder_fd, const char *name, file_writer *write_file, const void *context)
{
    char temporary[NAME_MAX];
    snprintf(temporary, sizeof(temporary), ".%s.part", name);
    /* Such a file can only be left from a process that was killed. */
    unlinkat(folder_fd, temporary, 0);
    int fd = openat(folder_fd, temporary, O_WRONLY | O_APPEND | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;

    int failure = write_file(context, fd);
    if (close(fd) != 0 && !failure)
        failure = errno;
    if (!failure && renameat(folder_fd, temporary, folder_fd, name) != 0)
        failure = errno;
    if (failure)
        unlinkat(folder_fd, temporary, 0);
    return failure;
}
