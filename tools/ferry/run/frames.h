/* The frames of a run: --frames counts them, and --expect holds them against a file or writes them to it. */
#pragma once

#include "include/channel.h"
#include "tools/ferry/run/expectation.h"

struct run_frames {
    struct expectation expectation;
    uint32_t limit; /* or 0 */
    bool ignores_draw_counts;

    uint64_t count;
};

bool frames_prepare(struct run_frames *frames, struct error *error);

/* Returns a file for the frame's picture, or -1. */
int frames_take(struct run_frames *frames, const struct request *request, struct answer *answer);

/* Prints each frame that differs or is extra; and each that is missing, if the run `is_whole`. */
bool frames_compare(struct run_frames *frames, bool is_whole, struct error *error);

/* As a new file has them, whatever their numbers in the capture folder. */
void frames_name_by_place(struct run_frames *frames);
