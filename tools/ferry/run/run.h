/* One run of a program: what was asked of it, what happened in it, and the verdict. */
#pragma once

#include "tools/ferry/base/command.h"
#include "tools/ferry/run/frames.h"
#include "tools/ferry/run/textures.h"

/* What ended the run. */
enum ending { ENDED_BY_PROGRAM, ENDED_BY_LAST_FRAME, ENDED_BY_ERROR, ENDED_BY_TIMEOUT };

struct run {
    char *const *argv;
    bool requires_work, stops_on_error;
    double timeout_s; /* or 0 */
    struct run_frames frames;
    struct run_textures textures;

    struct evidence evidence;
    uint64_t counts[COUNT_KINDS]; /* as they were when the run ended */
    struct error first_error;
    enum ending ending;
    int wait_status; /* 0 unless the program ended the run */
    bool was_interrupted;
    struct error reason; /* the first why it failed */
};

/* Takes a run with only its first group of members set. Returns an exit status, and has printed every reason. */
int run_program(struct run *run);

/* Prints the reasons for a failure, and then the closing line. */
bool run_judge(struct run *run);

/* Runs the program on each class of device, and prints a table. */
int run_matrix(const struct run *plan, const struct arguments *arguments, struct error *error);
