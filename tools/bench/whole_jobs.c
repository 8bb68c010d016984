/* Does each whole job as an ordinary program would. */
#include "tools/bench/whole_jobs.h"

#include <string.h>

static bool submit(struct bench_scene *scene, void (*record)(struct bench_scene *scene))
{
    if (!client_begin(&scene->client))
        return false;
    record(scene);
    return client_finish(&scene->client);
}

static void record_first_layout(struct bench_scene *scene)
{
    client_transition(&scene->client, &scene->dst, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
}

static void record_upload_and_mips(struct bench_scene *scene)
{
    client_upload(&scene->client, &scene->staging, &scene->dst);
    if (scene->job->has_mips) {
        client_transition(&scene->client, &scene->dst, VK_IMAGE_LAYOUT_GENERAL);
        record_mip_chain(scene);
    }
}

static bool create_staging(struct bench_scene *scene)
{
    if (!client_buffer_create(&scene->client, scene->input.size_B, &scene->staging))
        return false;
    memcpy(scene->staging.data, scene->input.data, scene->input.size_B);
    return true;
}

static bool load_textures(struct bench_scene *scene, bool reads_back)
{
    VkImageCreateInfo info = scene_image_info(&scene->job->dst, scene->job->has_mips);
    bool done = true;
    for (uint32_t i = 0; done && i < scene->job->count; i++) {
        done = create_staging(scene) && client_image_create(&scene->client, &info, &scene->dst) &&
               submit(scene, record_first_layout) && submit(scene, record_upload_and_mips) &&
               (!reads_back || submit(scene, record_readback));
        client_image_destroy(&scene->client, &scene->dst);
        client_buffer_destroy(&scene->client, &scene->staging);
    }
    return done;
}

static bool cycle_buffers(struct bench_scene *scene, bool reads_back)
{
    for (uint32_t i = 0; i < scene->job->count; i++) {
        if (!create_staging(scene))
            return false;
        if (reads_back)
            memcpy(scene->output.data, scene->staging.data, scene->output.size_B);
        client_buffer_destroy(&scene->client, &scene->staging);
    }
    return true;
}

/* Each patch comes from its own place in a buffer that holds the whole picture. */
static void record_patches(struct bench_scene *scene)
{
    const struct bench_picture *picture = &scene->job->dst;
    for (uint32_t y = 0; y < picture->height_px; y += PATCH_PX) {
        for (uint32_t x = 0; x < picture->width_px; x += PATCH_PX) {
            VkBufferImageCopy region = {
                .bufferOffset = (y * picture->width_px + x) * sizeof(uint32_t),
                .bufferRowLength = picture->width_px,
                .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
                .imageOffset = {x, y, 0},
                .imageExtent = {PATCH_PX, PATCH_PX, 1},
            };
            vkCmdCopyBufferToImage(scene->client.commands, scene->input.handle, scene->dst.handle, scene->dst.layout, 1,
                                   &region);
        }
    }
}

static bool upload_patches(struct bench_scene *scene, bool reads_back)
{
    return submit(scene, record_patches) && (!reads_back || submit(scene, record_readback));
}

static void record_frame(struct bench_scene *scene)
{
    struct client *client = &scene->client;
    client_transition(client, &scene->src, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    client_transition(client, &scene->depth, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    client_transition(client, &scene->dst, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    record_clear(scene, &scene->src);
    vkCmdClearDepthStencilImage(client->commands, scene->depth.handle, scene->depth.layout,
                                &(VkClearDepthStencilValue){1}, 1,
                                &(VkImageSubresourceRange){VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, 0, 1});
    client_transition(client, &scene->src, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    job_commands[JOB_BLIT].record(scene);
    record_readback(scene);
}

/* Its images last from frame to frame. */
static bool draw_frame(struct bench_scene *scene, bool reads_back)
{
    VkImageCreateInfo depth =
        client_image_info(VK_FORMAT_D32_SFLOAT, scene->src.extent.width, scene->src.extent.height);
    return (scene->depth.handle || client_image_create(&scene->client, &depth, &scene->depth)) &&
           submit(scene, record_frame);
}

whole_job *const whole_jobs[JOB_KIND_COUNT] = {
    [JOB_LOAD] = load_textures,
    [JOB_BUFFERS] = cycle_buffers,
    [JOB_UPLOAD_PATCHES] = upload_patches,
    [JOB_FRAME] = draw_frame,
};
