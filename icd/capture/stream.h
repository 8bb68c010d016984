/* A stream is a run of numbered frames: those of one surface, or those marked on one device. */
#pragma once

#include "icd/capture/folder.h"
#include "icd/capture/record.h"

#include <pthread.h>
#include <stdatomic.h>

struct stream {
    atomic_uint_fast64_t frame_count;

    pthread_mutex_t lock; /* of all below */
    struct folder_stream in_folder;
    uint32_t order; /* among the streams of `ferry run` */
    struct painter painter;
};

struct frame {
    struct stream *stream;
    const struct image *image;
    bool opaque; /* its alpha means nothing */
    uint64_t number, skipped_draw_count;
};

void stream_init(struct stream *stream);
void stream_finish(struct stream *stream);

/* Takes the stream's number now, if frames are captured, and not at its first frame. A failure waits for that frame. */
void stream_reserve(struct stream *stream, const struct instance *instance);

/* Numbers a frame. Belongs in the program's own call, so that no name depends on when a queue gets to it. */
void frame_number(struct frame *frame, struct device *device);

/* Hashes and writes a frame whose image is pinned, or else refuses the call. Any thread may call it. */
void frame_capture(struct call *call, const struct frame *frame);
