/* A measurement of a Vulkan driver: set the scene, time the job, and read the output back. */
#include "include/host_clock.h"
#include "tools/bench/capture.h"
#include "tools/bench/measurement.h"
#include "tools/bench/whole_jobs.h"

#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define FIRST_BLIT_PROGRAM "ferry-first-blit"
#define MIB (1024.0 * 1024.0)

static const char *needed_extension(const struct job *job)
{
    if (job->kind == JOB_UPLOAD_ROTATED)
        return VK_QCOM_ROTATED_COPY_COMMANDS_EXTENSION_NAME;
    if (job->modifier)
        return VK_EXT_IMAGE_DRM_FORMAT_MODIFIER_EXTENSION_NAME;
    if (job->kind == JOB_HASH_FRAME)
        return VK_EXT_FRAME_BOUNDARY_EXTENSION_NAME;
    return job->filter == VK_FILTER_CUBIC_EXT ? VK_EXT_FILTER_CUBIC_EXTENSION_NAME : NULL;
}

static bool is_offered(const struct client *client, const struct job *job)
{
    if (needed_extension(job) && !client_has_extension(client, needed_extension(job)))
        return false;
    VkFormatFeatureFlags reads = VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
    if (job->filter == VK_FILTER_LINEAR)
        reads |= VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT;
    return client_format_has(client, job->src.format, reads) &&
           client_format_has(client, job->dst.format,
                             VK_FORMAT_FEATURE_BLIT_DST_BIT | VK_FORMAT_FEATURE_TRANSFER_SRC_BIT);
}

static bool create_resources(struct bench_scene *scene)
{
    const struct job *job = scene->job;
    VkImageCreateInfo src = scene_image_info(&job->src, false), dst = scene_image_info(&job->dst, job->has_mips);
    VkImageDrmFormatModifierListCreateInfoEXT modifiers = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT, NULL, 1, &job->modifier};
    if (job->modifier) {
        src.tiling = dst.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
        src.pNext = dst.pNext = &modifiers;
    }
    if (job->kind == JOB_RESOLVE) {
        src.samples = VK_SAMPLE_COUNT_4_BIT;
        src.usage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    }

    struct client *client = &scene->client;
    struct bench_picture output = job_output(job);
    return (!job_commands[job->kind].has_src || client_image_create(client, &src, &scene->src)) &&
           (!job_commands[job->kind].has_dst || client_image_create(client, &dst, &scene->dst)) &&
           client_buffer_create(client, picture_size_B(&job->src), &scene->input) &&
           client_buffer_create(client, picture_size_B(&output), &scene->output);
}

static bool record(struct bench_scene *scene, void (*record_commands)(struct bench_scene *scene))
{
    if (!client_begin(&scene->client))
        return false;
    record_commands(scene);
    return client_end(&scene->client);
}

static double time_submit(void *context)
{
    struct bench_scene *scene = context;
    struct client *client = &scene->client;
    VkFrameBoundaryEXT frame = {VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT, .flags = VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT,
                                .imageCount = 1, .pImages = &scene->src.handle};
    VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, scene->job->kind == JOB_HASH_FRAME ? &frame : NULL,
                         .commandBufferCount = 1, .pCommandBuffers = &client->commands};
    double start_ms = clock_now_ms();
    bool ran = CLIENT_CALL(client, vkQueueSubmit, client->queue, 1, &info, client->fence) &&
               CLIENT_CALL(client, vkWaitForFences, client->device, 1, &client->fence, VK_TRUE, UINT64_MAX);
    double time_ms = clock_now_ms() - start_ms;
    return ran && CLIENT_CALL(client, vkResetFences, client->device, 1, &client->fence) ? time_ms : -1;
}

static double time_whole_job(void *context)
{
    struct bench_scene *scene = context;
    double start_ms = clock_now_ms();
    return whole_jobs[scene->job->kind](scene, false) ? clock_now_ms() - start_ms : -1;
}

static bool measure_whole_job(struct bench_scene *scene, struct measurement *measurement)
{
    measurement_repeat(measurement, time_whole_job, scene);
    return measurement->status == MEASURED_DONE && whole_jobs[scene->job->kind](scene, true);
}

static bool measure_submit(struct bench_scene *scene, struct measurement *measurement)
{
    if (!record(scene, job_commands[scene->job->kind].record))
        return false;
    measurement_repeat(measurement, time_submit, scene);
    return measurement->status == MEASURED_DONE && record(scene, record_readback) && client_submit(&scene->client);
}

static bool time_commands(struct bench_scene *scene, struct measurement *measurement)
{
    memcpy(scene->input.data, measurement->input, scene->input.size_B);
    if (!record(scene, record_preparation) || !client_submit(&scene->client) ||
        !(whole_jobs[scene->job->kind] ? measure_whole_job : measure_submit)(scene, measurement))
        return false;
    if (scene->job->kind == JOB_HASH_FRAME)
        return capture_has_hash_of(&scene->input, &scene->client.error);
    samples_take(&measurement->samples, scene->job, scene->output.data);
    measurement->has_samples = true;
    return true;
}

/* The measurement's process ends right after this, and takes the device with it. */
static bool run_scene(struct bench_scene *scene, struct measurement *measurement)
{
    struct client *client = &scene->client;
    VkPhysicalDeviceFrameBoundaryFeaturesEXT marks = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT,
                                                      NULL, VK_TRUE};
    bool hashes = scene->job->kind == JOB_HASH_FRAME;
    struct client_extension extension = {needed_extension(scene->job), hashes ? &marks : NULL};
    if (hashes && !capture_start(&client->error))
        return false;
    if (!client_open(client, &(struct client_options){NULL, &extension, extension.name != NULL}))
        return false;
    const char *name = client->properties.deviceName, *info = client->driver.driverInfo;
    snprintf(measurement->version, sizeof(measurement->version), "%s%s%s", name, *info ? ", " : "", info);
    if (strstr(info, name))
        snprintf(measurement->version, sizeof(measurement->version), "%s", info);

    if (!is_offered(client, scene->job)) {
        measurement->status = MEASURED_ABSENT;
        return true;
    }
    if (!create_resources(scene))
        return false;
    if (scene->job->kind != JOB_IMAGE_MEMORY)
        return time_commands(scene, measurement);
    measurement->figure = (struct figure){scene->dst.size_B / MIB, scene->dst.size_B / MIB};
    measurement->status = MEASURED_DONE;
    return true;
}

/* The program lies beside this one. Returns the reading end of its output, or −1. */
static int start_first_blit(pid_t *child)
{
    char path[PATH_MAX + sizeof(FIRST_BLIT_PROGRAM)] = "";
    int ends[2];
    if (readlink("/proc/self/exe", path, PATH_MAX) < 0 || pipe(ends) != 0)
        return -1;
    memcpy(strrchr(path, '/') + 1, FIRST_BLIT_PROGRAM, sizeof(FIRST_BLIT_PROGRAM));

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    bool started = posix_spawn(child, path, &actions, NULL, (char *[]){path, NULL}, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (!started)
        close(ends[0]);
    return started ? ends[0] : -1;
}

static double run_first_blit(void *context)
{
    struct measurement *measurement = context;
    error_set(&measurement->error, FIRST_BLIT_PROGRAM " gave no figures");
    pid_t child;
    int output = start_first_blit(&child);
    if (output < 0)
        return -1;

    char text[64] = "", *rest;
    ssize_t length = read(output, text, sizeof(text) - 1);
    close(output);
    waitpid(child, NULL, 0);
    double time_ms = strtod(text, &rest), peak_KiB = strtod(rest, NULL);
    if (length <= 0 || peak_KiB <= 0)
        return -1;
    return measurement->job->kind == JOB_FIRST_BLIT ? time_ms : peak_KiB / 1024;
}

void measure_driver(struct measurement *measurement)
{
    static struct bench_scene scene;
    scene.job = measurement->job;
    if (measurement->job->kind == JOB_FIRST_BLIT || measurement->job->kind == JOB_PEAK_MEMORY) {
        measurement_repeat(measurement, run_first_blit, measurement);
    } else if (!run_scene(&scene, measurement)) {
        measurement->status = MEASURED_FAILED;
        measurement->error = scene.client.error;
    }
    capture_finish();
}
