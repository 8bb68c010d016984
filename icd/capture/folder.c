/* Numbers the streams of a capture folder. Whoever takes stream N locks byte N of hashes.txt. */
#include "icd/capture/folder.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_STREAM 999999999

/* The streams of a process share one, so that thousands of them need neither thousands of descriptors nor of locks. */
struct folder {
    int fd, hashes_fd;
    struct stat hashes;
    pid_t opener;
    uint32_t stream_count, last_taken;
};

/* How far a hashes.txt has been read. It holds for as long as that file has that line there. */
struct bookmark {
    struct stat file;
    off_t end_B;
    struct frame_text line;
    uint32_t last_stream;
};

/* Guards all folders too, since a file's lock does not keep apart the threads that share its descriptor. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct folder *newest;
static struct bookmark bookmark;

/* The stream of the frame whose name starts `text`, or 0 if there is none. */
static uint32_t stream_of(const char *text)
{
    size_t digit_count = strspn(text, "0123456789");
    if (!digit_count || text[digit_count] != '-')
        return digit_count != 0;
    unsigned long stream = strtoul(text, NULL, 10);
    return stream <= MAX_STREAM ? stream : 0;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool bookmark_holds(const struct folder *folder)
{
    struct frame_text line;
    ssize_t size_B = (ssize_t)strlen(bookmark.line.text);
    return size_B && is_same_file(&bookmark.file, &folder->hashes) &&
           pread(folder->hashes_fd, line.text, size_B, bookmark.end_B - size_B) == size_B &&
           memcmp(line.text, bookmark.line.text, size_B) == 0;
}

static int read_new_lines(int fd)
{
    char bytes[8192];
    for (ssize_t size_B; (size_B = pread(fd, bytes, sizeof(bytes), bookmark.end_B));) {
        if (size_B < 0)
            return errno;
        const char *start = bytes, *end;
        for (; (end = memchr(start, '\n', bytes + size_B - start)); start = end + 1) {
            size_t line_B = end + 1 - start;
            if (line_B >= sizeof(bookmark.line) || (!bookmark.end_B && strncmp(start, HASHES_HEADER, line_B) != 0))
                return FOREIGN_LIST;
            *(char *)mempcpy(bookmark.line.text, start, line_B) = '\0';
            bookmark.end_B += (off_t)line_B;
            bookmark.last_stream = MAX(bookmark.last_stream, stream_of(bookmark.line.text));
        }
        if (start == bytes)
            return FOREIGN_LIST;
    }
    return 0;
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

static int take_number(struct folder *folder, const char *path, uint32_t *stream)
{
    int failure = list_lock(folder->hashes_fd);
    if (!failure && !bookmark_holds(folder)) {
        bookmark = (struct bookmark){folder->hashes};
        failure = find_last_pictured(path, &bookmark.last_stream);
    }
    if (!failure && S_ISREG(folder->hashes.st_mode))
        failure = read_new_lines(folder->hashes_fd);
    *stream = MAX(bookmark.last_stream, folder->last_taken);
    if (!failure) {
        do
            failure = list_try_lock(folder->hashes_fd, F_WRLCK, ++*stream);
        while (failure == EAGAIN);
    }
    list_unlock(folder->hashes_fd);
    return failure;
}

static bool is_at(const struct folder *folder, const char *path)
{
    char hashes_path[PATH_MAX + sizeof("/" HASHES_FILE)];
    struct stat status;
    snprintf(hashes_path, sizeof(hashes_path), "%s/" HASHES_FILE, path);
    return folder->opener == getpid() && stat(hashes_path, &status) == 0 && is_same_file(&status, &folder->hashes);
}

static int open_files(struct folder *folder, const char *path)
{
    *folder = (struct folder){.hashes_fd = -1, .opener = getpid()};
    int failure = folder_make(path, &folder->fd);
    if (failure)
        return failure;
    folder->hashes_fd = openat(folder->fd, HASHES_FILE, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    return folder->hashes_fd >= 0 && fstat(folder->hashes_fd, &folder->hashes) == 0 ? 0 : errno;
}

static void close_if_unused(struct folder *folder)
{
    if (!folder || folder->stream_count)
        return;
    if (folder->hashes_fd >= 0)
        close(folder->hashes_fd);
    if (folder->fd >= 0)
        close(folder->fd);
    if (newest == folder)
        newest = NULL;
    free(folder);
}

int folder_take_stream(struct folder_stream *stream, const char *path)
{
    pthread_mutex_lock(&mutex);
    int failure = 0;
    if (!newest || !is_at(newest, path)) {
        newest = malloc(sizeof(*newest));
        failure = newest ? open_files(newest, path) : ENOMEM;
    }
    uint32_t number = 0;
    failure = failure ?: take_number(newest, path, &number);
    if (!failure) {
        *stream = (struct folder_stream){newest, number};
        newest->last_taken = number;
        newest->stream_count++;
    }
    close_if_unused(newest);
    pthread_mutex_unlock(&mutex);
    return failure;
}

void folder_release_stream(struct folder_stream *stream)
{
    struct folder *folder = stream->folder;
    if (!folder)
        return;
    pthread_mutex_lock(&mutex);
    /* The number is free again, unless it has frames. Other locks stay, as the kernel keeps a run of them as one. */
    if (stream->number == folder->last_taken)
        list_try_lock(folder->hashes_fd, F_UNLCK, folder->last_taken--);
    folder->stream_count--;
    close_if_unused(folder);
    pthread_mutex_unlock(&mutex);
    *stream = (struct folder_stream){0};
}

static int add_line(const struct folder *folder, const char *line)
{
    pthread_mutex_lock(&mutex);
    int failure = list_lock(folder->hashes_fd);
    failure = failure ?: list_append(folder->hashes_fd, HASHES_HEADER, line);
    list_unlock(folder->hashes_fd);
    pthread_mutex_unlock(&mutex);
    return failure;
}

int folder_add_frame(const struct folder *folder, const struct frame_record *record, file_writer *write_png,
                     const void *context)
{
    struct frame_text file = frame_file(record->id);
    int failure = write_png ? folder_add_file(folder->fd, file.text, write_png, context) : 0;
    if (failure)
        return failure;
    failure = add_line(folder, frame_line(record).text);
    if (failure && write_png)
        unlinkat(folder->fd, file.text, 0);
    return failure;
}
