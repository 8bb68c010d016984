/* The Vulkan commands of each kind of job. */
#pragma once

#include "tools/bench/job.h"
#include "tools/client/client.h"

struct scene {
    const struct job *job;
    struct client client;
    struct client_buffer input, output;
    struct client_image src, dst;
};

struct job_commands {
    bool has_src, has_dst; /* as images; without them the job reads the input or writes the output buffer */
    void (*record)(struct scene *scene);
};

/* Those of the kinds that are timed from submit to fence. */
extern const struct job_commands job_commands[JOB_KIND_COUNT];

/* Records what gives the images their contents and layouts, before the timed commands. */
void record_preparation(struct scene *scene);

/* Records what brings job_output() to the output buffer, after them. */
void record_readback(struct scene *scene);
