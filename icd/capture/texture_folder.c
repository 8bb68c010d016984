/* Holds the lock on textures.txt for the whole of each change, since two processes may have the same texture. */
#include "icd/capture/texture_folder.h"

#include "include/array.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

struct hold {
    int folder_fd, list_fd;
};

static int take_hold(struct hold *hold, const char *path)
{
    hold->list_fd = -1;
    int failure = folder_make(path, &hold->folder_fd);
    if (failure)
        return failure;
    hold->list_fd = openat(hold->folder_fd, TEXTURES_FILE, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    failure = hold->list_fd < 0 ? errno : list_lock(hold->list_fd);
    failure = failure ?: list_append(hold->list_fd, TEXTURES_HEADER, "");
    char header[sizeof(TEXTURES_HEADER)] = "";
    if (!failure && pread(hold->list_fd, header, sizeof(header) - 1, 0) < 0)
        return errno;
    return failure ?: strcmp(header, TEXTURES_HEADER) == 0 ? 0 : FOREIGN_LIST;
}

static void let_go(const struct hold *hold)
{
    if (hold->list_fd >= 0) {
        list_unlock(hold->list_fd);
        close(hold->list_fd);
    }
    if (hold->folder_fd >= 0)
        close(hold->folder_fd);
}

int texture_folder_add(const char *path, const struct texture_record *record, file_writer *write_png,
                       const void *context)
{
    struct hold hold;
    struct texture_text file = texture_file(record);
    int failure = take_hold(&hold, path);
    if (!failure && write_png && faccessat(hold.folder_fd, file.text, F_OK, 0) != 0)
        failure = folder_add_file(hold.folder_fd, file.text, write_png, context);
    failure = failure ?: list_append(hold.list_fd, TEXTURES_HEADER, texture_line(record).text);
    let_go(&hold);
    return failure;
}

static int compare_lines(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

/* Text after the last line feed stays where it is. */
static int sort_lines(char *text, size_t size_B, char *sorted)
{
    struct array lines = {0};
    memcpy(sorted, text, size_B);
    for (char *start = text, *end; (end = memchr(start, '\n', text + size_B - start)); start = end + 1) {
        char **line = array_push(&lines, sizeof(*line));
        if (!line) {
            array_free(&lines);
            return ENOMEM;
        }
        *line = start;
        *end = '\0';
    }
    array_sort(&lines, sizeof(char *), compare_lines);
    FOR_EACH_ITEM(char *, line, &lines) {
        sorted = stpcpy(sorted, *line);
        *sorted++ = '\n';
    }
    array_free(&lines);
    return 0;
}

/* In place, which needs no room on the disk. */
static int sort_list(int fd)
{
    struct stat status;
    if (fstat(fd, &status) != 0 || fcntl(fd, F_SETFL, 0) != 0)
        return errno;
    ssize_t start_B = strlen(TEXTURES_HEADER), size_B = status.st_size - start_B;
    char *text = malloc(2 * size_B + 1);
    int failure = !text                                        ? ENOMEM
                  : pread(fd, text, size_B, start_B) != size_B ? EIO
                                                               : sort_lines(text, size_B, text + size_B);
    if (!failure && pwrite(fd, text + size_B, size_B, start_B) != size_B)
        failure = EIO;
    free(text);
    return failure;
}

int texture_folder_sort(const char *path)
{
    struct hold hold;
    int failure = take_hold(&hold, path);
    failure = failure ?: sort_list(hold.list_fd);
    let_go(&hold);
    return failure;
}
