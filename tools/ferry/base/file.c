/* Reads files within a limit, and replaces them atomically. */
#include "tools/ferry/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_READ_B 4096

static bool read_stream(FILE *stream, file_filter *accept, const void *context, struct bytes *bytes,
                        struct error *error)
{
    struct stat status;
    uint64_t known_B = fstat(fileno(stream), &status) == 0 ? status.st_size : 0;
    for (uint64_t room_B = FIRST_READ_B;;) {
        uint8_t *grown = realloc(bytes->data, room_B);
        if (!grown)
            return FAIL(error, "not enough memory to read %" PRIu64 " MiB", divide_up(room_B, 1 << 20));
        bytes->data = grown;
        bytes->size_B += fread(grown + bytes->size_B, 1, room_B - bytes->size_B, stream);
        if (ferror(stream))
            return FAIL(error, "%s", strerror(errno));
        if (accept && room_B == FIRST_READ_B && !accept(context, grown, bytes->size_B, error))
            return false;
        if (MAX(known_B, bytes->size_B) > MAX_FILE_B)
            return FAIL(error, "the file is too large: the limit is %" PRIu64 " GiB", MAX_FILE_B >> 30);
        if (bytes->size_B < room_B)
            return true;
        /* One byte to spare shows where the file ends. */
        room_B = known_B >= room_B ? known_B + 1 : MIN(2 * room_B, MAX_FILE_B + 1);
    }
}

bool file_read(const char *path, file_filter *accept, const void *context, struct bytes *bytes, struct error *error)
{
    *bytes = (struct bytes){0};
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return FAIL(error, "%s", strerror(errno));
    bool ok = read_stream(stream, accept, context, bytes, error);
    fclose(stream);
    if (!ok) {
        free(bytes->data);
        *bytes = (struct bytes){0};
    }
    return ok;
}

/* This and the next return 0 or an errno. */
static int write_and_close(int fd, const struct bytes *bytes, bool durably)
{
    int failure = 0;
    for (size_t done_B = 0; done_B < bytes->size_B && !failure;) {
        ssize_t written_B = write(fd, bytes->data + done_B, bytes->size_B - done_B);
        if (written_B < 0)
            failure = errno;
        else
            done_B += written_B;
    }
    if (!failure && durably && fdatasync(fd) != 0)
        failure = errno;
    return close(fd) != 0 && !failure ? errno : failure;
}

static int write_beside_and_rename(const char *path, mode_t mode, const struct bytes *bytes)
{
    char folder[PATH_MAX], temporary[PATH_MAX + 16];
    snprintf(folder, sizeof(folder), "%s", path);
    snprintf(temporary, sizeof(temporary), "%s/.ferry-XXXXXX", dirname(folder));

    /* Signals wait until the temporary file is gone, and a limit on file size is an error like a full disk. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    sighandler_t on_limit = signal(SIGXFSZ, SIG_IGN);

    int fd = mkostemp(temporary, O_CLOEXEC), failure = errno;
    if (fd >= 0) {
        fchmod(fd, mode);
        failure = write_and_close(fd, bytes, true);
        if (!failure && rename(temporary, path) != 0)
            failure = errno;
        if (failure)
            unlink(temporary);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    signal(SIGXFSZ, on_limit);
    return failure;
}

bool file_replace(const char *path, const struct bytes *bytes, struct error *error)
{
    struct stat status;
    char target[PATH_MAX];
    int failure;
    if (stat(path, &status) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        failure = errno == ENOENT ? write_beside_and_rename(path, 0666 & ~mask, bytes) : errno;
    } else if (!S_ISREG(status.st_mode)) {
        int fd = open(path, O_WRONLY | O_CLOEXEC);
        failure = fd < 0 ? errno : write_and_close(fd, bytes, false);
    } else if (access(path, W_OK) != 0 || !realpath(path, target)) {
        failure = errno;
    } else {
        failure = write_beside_and_rename(target, status.st_mode & 0777, bytes);
    }
    return !failure || FAIL(error, "%s", strerror(failure));
}
