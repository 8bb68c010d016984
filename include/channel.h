/*
 * What the driver and `ferry run` say to each other. The command listens on a datagram socket, under a path and under
 * the same abstract name, so that a process reaches it as any user, and from another network or mount namespace. Only
 * the run's environment holds the key that makes a request count. Each request brings a socket for its answer.
 */
#pragma once

#include "include/frame_name.h"
#include "include/texture_name.h"

#include <stdatomic.h>

/* Holds the keys of the runs that a process is in, innermost first, with nothing between them. */
#define RUN_VARIABLE "FERRY_RUN"

/* Hexadecimal digits. Anyone can list the names of sockets. */
struct run_key {
    char name[16], secret[32];
};

enum count {
    COUNT_INSTANCES,
    COUNT_DEVICES,
    COUNT_SUBMITS, /* of command buffers */
    COUNT_PRESENTS,
    COUNT_SKIPPED_DRAWS,
    COUNT_ERRORS,
    COUNT_STREAMS,
    COUNT_TEXTURES_DUE, /* images that may be textures, and have yet to be looked at */
    COUNT_KINDS,
};

enum wish {
    WISH_FRAMES = 1 << 0,
    WISH_TEXTURES = 1 << 1,
    WISH_EVERY_UPLOAD = 1 << 2,
    WISH_STOP_ON_ERROR = 1 << 3,
    WISH_NO_DRAW_COUNTS = 1 << 4, /* in the digests of frames */
    WISH_NO_TICKS = 1 << 5,       /* it must see each record as it comes, to leave it out or to stop */
};

/* What of a frame its digest does not say. */
struct frame_extras {
    uint32_t stream_order; /* by COUNT_STREAMS */
    uint32_t stream;       /* in the capture folder, if there is one */
    uint64_t skipped_draw_count;
};

/* A frame or a texture that the run expects. A driver that has it ticks it off, and needs no request. */
struct expected {
    uint64_t digest;
    uint32_t index;         /* for the command: in its list of frames, or after those, of textures */
    atomic_uint used_count; /* in the first with this digest: how many of them are taken */
    atomic_bool is_ticked;
    struct frame_extras extras;
};

/* Memory that all processes of a run share. What is noted here costs no system call, and outlives a crash. */
struct ledger {
    uint32_t wishes;
    _Atomic uint64_t counts[COUNT_KINDS];
    struct expected expected[]; /* by digest, to the end of the file */
};

/* A stream's place is known only when the run is over, so a frame is expected in any stream. */
static inline uint64_t frame_digest(struct frame_record record, uint32_t wishes)
{
    record.id.stream = 1;
    record.skipped_draw_count *= !(wishes & WISH_NO_DRAW_COUNTS);
    return text_digest(frame_line(&record).text);
}

/* A run that is to end the program does so before it answers. */
enum request_kind {
    REQUEST_LEDGER,  /* the answer brings its descriptor */
    REQUEST_FRAME,   /* the answer may bring an empty file for its picture */
    REQUEST_TEXTURE, /* so may this one */
    REQUEST_ERROR,   /* the first, or each under WISH_STOP_ON_ERROR */
    REQUEST_STOP,    /* follows the last frame and its picture */
};

struct request {
    struct run_key key;
    enum request_kind kind;
    bool has_picture;
    uint32_t stream_order; /* a frame's stream, by COUNT_STREAMS; the record has its number in the capture folder */
    union {
        char error[768];
        struct frame_record frame;
        struct texture_record texture;
    };
};

struct answer {
    bool is_left_out; /* of the run, and so of the folder */
    bool is_last;
};
