/*
 * The capture folder, which any number of streams and processes share. Its functions return 0 or an errno, and any
 * thread may call them.
 */
#pragma once

#include "icd/capture/list_file.h"
#include "include/frame_name.h"

/* All zeros is none. */
struct folder_stream {
    struct folder *folder;
    uint32_t number;
};

/* Makes the folder if need be, and takes a stream number above all that it holds or that others have taken. */
int folder_take_stream(struct folder_stream *stream, const char *path);
void folder_release_stream(struct folder_stream *stream);

/* Adds a frame's line, and its PNG unless `write_png` is NULL. On failure neither is left. */
int folder_add_frame(const struct folder *folder, const struct frame_record *record, file_writer *write_png,
                     const void *context);
