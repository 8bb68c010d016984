/* Jobs that are timed as a whole: with their allocations, their recording and their waits. */
#pragma once

#include "tools/bench/commands.h"

/* Does the job once. With `reads_back` it also brings job_output() to the output buffer. */
typedef bool whole_job(struct bench_scene *scene, bool reads_back);

/* NULL for the kinds that are timed from submit to fence. */
extern whole_job *const whole_jobs[JOB_KIND_COUNT];
