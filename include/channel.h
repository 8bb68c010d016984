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

enum wish { WISH_FRAMES = 1, WISH_STOP_ON_ERROR = 2, WISH_TEXTURES = 4, WISH_EVERY_UPLOAD = 8 };

/* Memory that all processes of a run share. What is counted here costs no system call, and outlives a crash. */
struct ledger {
    uint32_t wishes;
    _Atomic uint64_t counts[COUNT_KINDS];
};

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
