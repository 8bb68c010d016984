/*
 * One stream's hold on the capture folder, which any number of streams and processes share. Its functions return 0 or
 * an errno, and one thread at a time may call them.
 */
#pragma once

#include "include/frame_name.h"
#include "include/util.h"

#include <errno.h>

/* Stands for an errno when the folder has a hashes.txt that this version of Ferry did not write. */
#define FOREIGN_HASHES EBADMSG

/* All zeros is closed. */
struct folder {
    uint32_t stream;
    int fd, hashes_fd;
};

/* Makes the folder if need be, and takes a stream number above all that it holds or that others have taken. */
int folder_open(struct folder *folder, const char *path);
void folder_close(struct folder *folder);

typedef int file_writer(const void *context, int fd);

/* Adds a frame's line, and its PNG unless `write_png` is NULL. On failure neither is left. */
int folder_add_frame(const struct folder *folder, const struct frame_record *record, file_writer *write_png,
                     const void *context);
