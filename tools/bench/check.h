/* Shows that a driver did the work that was timed. How exactly it does so is for the tests to say. */
#pragma once

#include "tools/bench/job.h"

#define SAMPLE_COUNT 4096

/* Red, green, blue and alpha, in linear light. */
struct colour {
    double channels[4];
};

/* Texels from all over a job's output; the same places for every driver. */
struct samples {
    struct colour colours[SAMPLE_COUNT];
};

void samples_take(struct samples *samples, const struct job *job, const uint8_t *output);

/* Whether the specification's formulas give about these samples. The job's source is not compressed. */
bool samples_are_right(const struct samples *samples, const struct job *job, const uint8_t *input);

/* For compressed sources, where another driver is the only judge at hand. */
bool samples_agree(const struct samples *a, const struct samples *b);
