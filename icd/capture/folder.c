/*
 * Keeps the writers of a capture folder apart by locks on single bytes of hashes.txt: byte 0 while the file is read or
 * changed, and byte N for as long as stream N is open. The kernel drops them when a process ends, however it ends.
 */
#include "icd/capture/folder.h"

#include "icd/core/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FILE_LOCK_BYTE 0
#define MAX_STREAM 999999999

static int set_lock(int fd, int command, short type, uint32_t byte)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
    while (fcntl(fd, command, &lock) != 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

/* As mkdir -p. */
static int make_folders(const char *path)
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
    return failure;
}

/* The stream of the frame whose name starts `text`, or 0 if there is none. */
static uint32_t stream_of(const char *text)
{
    size_t digit_count = strspn(text, "0123456789");
    if (!digit_count || text[digit_count] != '-')
        return digit_count != 0;
    unsigned long stream = strtoul(text, NULL, 10);
    return stream <= MAX_STREAM ? stream : 0;
}

static int find_last_listed(int folder_fd, uint32_t *last)
{
    int fd = openat(folder_fd, HASHES_FILE, O_RDONLY | O_CLOEXEC);
    FILE *file = fd < 0 ? NULL : fdopen(fd, "r");
    if (!file) {
        int failure = errno;
        if (fd >= 0)
            close(fd);
        return failure;
    }
    struct frame_text line;
    bool own = true;
    for (bool first = true; own && fgets(line.text, sizeof(line.text), file); first = false) {
        own = first ? strcmp(line.text, HASHES_HEADER) == 0 : strchr(line.text, '\n') != NULL;
        *last = MAX(*last, stream_of(line.text));
    }
    int failure = ferror(file) ? EIO : own ? 0 : FOREIGN_HASHES;
    fclose(file);
    return failure;
}

/* Pictures count too, since hashes.txt may have been moved away from them. */
static int find_last_pictured(const char *path, uint32_t *last)
{
    DIR *listing = opendir(path);
    if (!listing)
        return errno;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strncmp(entry->d_name, FRAME_FILE_PREFIX, strlen(FRAME_FILE_PREFIX)) == 0)
            *last = MAX(*last, stream_of(entry->d_name + strlen(FRAME_FILE_PREFIX)));
    closedir(listing);
    return 0;
}

static int take_stream(struct folder *folder, const char *path)
{
    uint32_t stream = 0;
    struct stat status;
    int failure = set_lock(folder->hashes_fd, F_OFD_SETLKW, F_WRLCK, FILE_LOCK_BYTE);
    if (!failure && fstat(folder->hashes_fd, &status) == 0 && status.st_size)
        failure = find_last_listed(folder->fd, &stream);
    failure = failure ?: find_last_pictured(path, &stream);
    if (!failure) {
        do
            failure = set_lock(folder->hashes_fd, F_OFD_SETLK, F_WRLCK, ++stream);
        while (failure == EAGAIN);
    }
    set_lock(folder->hashes_fd, F_OFD_SETLK, F_UNLCK, FILE_LOCK_BYTE);
    folder->stream = failure ? 0 : stream;
    return failure;
}

int folder_open(struct folder *folder, const char *path)
{
    int failure = make_folders(path);
    folder->fd = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder->fd < 0)
        return failure ?: errno;
    folder->hashes_fd = openat(folder->fd, HASHES_FILE, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    failure = folder->hashes_fd < 0 ? errno : take_stream(folder, path);
    if (failure && folder->hashes_fd >= 0)
        close(folder->hashes_fd);
    if (failure)
        close(folder->fd);
    return failure;
}

void folder_close(struct folder *folder)
{
    if (folder->stream) {
        close(folder->hashes_fd);
        close(folder->fd);
    }
    *folder = (struct folder){0};
}

static int append_locked(int fd, const char *line)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return errno;
    if (!status.st_nlink)
        return ENOENT;
    int failure = status.st_size ? 0 : file_append(fd, HASHES_HEADER, strlen(HASHES_HEADER));
    failure = failure ?: file_append(fd, line, strlen(line));
    /* A full disk may have taken a part of the line. */
    while (failure && ftruncate(fd, status.st_size) != 0 && errno == EINTR)
        continue;
    return failure;
}

static int add_line(const struct folder *folder, const char *line)
{
    int failure = set_lock(folder->hashes_fd, F_OFD_SETLKW, F_WRLCK, FILE_LOCK_BYTE);
    failure = failure ?: append_locked(folder->hashes_fd, line);
    set_lock(folder->hashes_fd, F_OFD_SETLK, F_UNLCK, FILE_LOCK_BYTE);
    return failure;
}

static int add_file(const struct folder *folder, const char *name, file_writer *write_file, const void *context)
{
    char temporary[sizeof(struct frame_text) + sizeof("..part")];
    snprintf(temporary, sizeof(temporary), ".%s.part", name);
    /* The name is this stream's alone, so such a file can only be left from a process that was killed. */
    unlinkat(folder->fd, temporary, 0);
    int fd = openat(folder->fd, temporary, O_WRONLY | O_APPEND | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;

    int failure = write_file(context, fd);
    if (close(fd) != 0 && !failure)
        failure = errno;
    if (!failure && renameat(folder->fd, temporary, folder->fd, name) != 0)
        failure = errno;
    if (failure)
        unlinkat(folder->fd, temporary, 0);
    return failure;
}

int folder_add_frame(const struct folder *folder, const struct frame_record *record, file_writer *write_png,
                     const void *context)
{
    struct frame_text file = frame_file(record->id);
    int failure = write_png ? add_file(folder, file.text, write_png, context) : 0;
    if (failure)
        return failure;
    failure = add_line(folder, frame_line(record).text);
    if (failure && write_png)
        unlinkat(folder->fd, file.text, 0);
    return failure;
}
