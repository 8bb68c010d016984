/* One contender's turn at one job. Each runs in a process of its own, so none can slow or crash another. */
#pragma once

#include "tools/bench/check.h"
#include "tools/client/error.h"

enum status { STATUS_ABSENT, STATUS_FAILED, STATUS_DONE };

/* Milliseconds, or mebibytes. */
struct figure {
    double median, least;
};

struct turn {
    const struct job *job;
    const uint8_t *input;
    double budget_ms;

    enum status status; /* absent when the contender does not offer the work */
    struct error error; /* when it failed */
    char version[2 * VK_MAX_DESCRIPTION_SIZE + 2];
    struct figure figure;
    bool has_samples;
    struct samples samples;
};

/* Runs the job on the driver that the environment names. */
void turn_of_driver(struct turn *turn);

/* Runs the job's baseline on the bare CPU. */
void turn_of_baseline(struct turn *turn);

/* Repeats `run` within the turn's budget, and sets the figure and the status. A negative time is a failure. */
void turn_repeat(struct turn *turn, double (*run)(void *context), void *context);
