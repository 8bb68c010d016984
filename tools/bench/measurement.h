/* One measurement of a contender at a job. Each has a process of its own, so none can slow or crash another. */
#pragma once

#include "tools/bench/check.h"
#include "tools/client/error.h"

enum measured { MEASURED_ABSENT, MEASURED_FAILED, MEASURED_DONE };

/* Milliseconds, or mebibytes. */
struct figure {
    double median, least;
};

struct measurement {
    const struct job *job;
    const uint8_t *input;
    double budget_ms;

    enum measured status; /* absent when the contender does not offer the work */
    struct error error;   /* when it failed */
    char version[2 * VK_MAX_DESCRIPTION_SIZE + 2];
    struct figure figure;
    bool has_samples;
    struct samples samples;
};

/* Runs the job on the driver that the environment names. */
void measure_driver(struct measurement *measurement);

/* Runs the job's baseline on the bare CPU. */
void measure_baseline(struct measurement *measurement);

/* Repeats `run` within the measurement's budget, and sets the figure and the status. A negative time is a failure. */
void measurement_repeat(struct measurement *measurement, double (*run)(void *context), void *context);
