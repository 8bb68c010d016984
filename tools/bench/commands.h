/* The Vulkan commands of each kind of job. */
#pragma once

#include "tools/bench/job.h"
#include "tools/client/client.h"

struct bench_scene {
    const struct job *job;
    struct client client;
    struct client_buffer input, output, staging;
    struct client_image src, dst, depth;
};

struct job_commands {
    bool has_src, has_dst; /* as images; without them the job reads the input or writes the output buffer */
    void (*record)(struct bench_scene *scene);
};

/* Only the kinds that are timed from submit to fence have a function here. */
extern const struct job_commands job_commands[JOB_KIND_COUNT];

VkImageCreateInfo scene_image_info(const struct bench_picture *picture, bool has_mips);

void record_clear(struct bench_scene *scene, const struct client_image *image);
void record_mip_chain(struct bench_scene *scene);

/* Records what gives the images their contents and layouts, before the timed commands. */
void record_preparation(struct bench_scene *scene);

/* Records what brings job_output() to the output buffer, after them. */
void record_readback(struct bench_scene *scene);
