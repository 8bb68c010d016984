/* Records each kind of job as an ordinary program would. */
#include "tools/bench/commands.h"

#define SRC_LAYOUT VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL
#define DST_LAYOUT VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL
#define MOST_REGIONS 2048

static VkImageSubresourceLayers level_of(const struct client_image *image, uint32_t level)
{
    return (VkImageSubresourceLayers){format_get(image->format)->planes[0].aspect, level, 0, 1};
}

VkImageCreateInfo scene_image_info(const struct bench_picture *picture, bool has_mips)
{
    VkImageCreateInfo info = client_image_info(picture->format, picture->width_px, picture->height_px);
    info.imageType = picture->depth_px ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
    info.extent.depth = picture_depth_px(picture);
    info.mipLevels = has_mips ? picture_level_count(picture) : 1;
    return info;
}

static void copy_buffer(struct bench_scene *scene)
{
    vkCmdCopyBuffer(scene->client.commands, scene->input.handle, scene->output.handle, 1,
                    &(VkBufferCopy){.size = scene->input.size_B});
}

static void upload(struct bench_scene *scene)
{
    client_upload(&scene->client, &scene->input, &scene->dst);
}

static void upload_rotated(struct bench_scene *scene)
{
    VkCopyCommandTransformInfoQCOM rotation = {VK_STRUCTURE_TYPE_COPY_COMMAND_TRANSFORM_INFO_QCOM,
                                               .transform = VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR};
    VkBufferImageCopy2 region = {VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2, &rotation,
                                 .imageSubresource = level_of(&scene->dst, 0),
                                 .imageOffset = {scene->dst.extent.width, 0, 0}, .imageExtent = scene->dst.extent};
    VkCopyBufferToImageInfo2 info = {VK_STRUCTURE_TYPE_COPY_BUFFER_TO_IMAGE_INFO_2,
                                     NULL,
                                     scene->input.handle,
                                     scene->dst.handle,
                                     DST_LAYOUT,
                                     1,
                                     &region};
    vkCmdCopyBufferToImage2(scene->client.commands, &info);
}

static void upload_regions(struct bench_scene *scene)
{
    static VkBufferImageCopy regions[MOST_REGIONS];
    uint32_t column_count = scene->dst.extent.width / REGION_CELL_PX;
    uint32_t count = MIN(scene->dst.extent.height / REGION_CELL_PX * column_count, MOST_REGIONS);
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = (VkBufferImageCopy){
            .bufferOffset = i * REGION_PX * REGION_PX * picture_format(&scene->job->src)->element_B,
            .imageSubresource = level_of(&scene->dst, 0),
            .imageOffset = {i % column_count * REGION_CELL_PX + 1, i / column_count * REGION_CELL_PX + 1, 0},
            .imageExtent = {REGION_PX, REGION_PX, 1},
        };
    }
    vkCmdCopyBufferToImage(scene->client.commands, scene->input.handle, scene->dst.handle, DST_LAYOUT, count, regions);
}

static void download(struct bench_scene *scene)
{
    client_download(&scene->client, &scene->src, &scene->output);
}

static void copy_image(struct bench_scene *scene)
{
    VkImageCopy region = {level_of(&scene->src, 0), {0}, level_of(&scene->dst, 0), {0}, scene->src.extent};
    if (scene->job->kind == JOB_COPY_UNALIGNED) {
        region.srcOffset = unaligned_src_px;
        region.dstOffset = unaligned_dst_px;
        region.extent.width -= UNALIGNED_MARGIN_PX;
        region.extent.height -= UNALIGNED_MARGIN_PX;
    }
    vkCmdCopyImage(scene->client.commands, scene->src.handle, SRC_LAYOUT, scene->dst.handle, DST_LAYOUT, 1, &region);
}

void record_clear(struct bench_scene *scene, const struct client_image *image)
{
    vkCmdClearColorImage(scene->client.commands, image->handle, DST_LAYOUT, &clear_colour, 1,
                         &(VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1});
}

static void clear(struct bench_scene *scene)
{
    record_clear(scene, &scene->dst);
}

static VkOffset3D far_corner(struct bench_picture picture, uint32_t level)
{
    picture = picture_level(picture, level);
    return (VkOffset3D){picture.width_px, picture.height_px, picture_depth_px(&picture)};
}

static void blit_level(struct bench_scene *scene, const struct client_image *src, uint32_t src_level,
                       uint32_t dst_level)
{
    const struct job *job = scene->job;
    VkImageBlit region = {level_of(src, src_level),
                          {{0}, far_corner(job->src, src_level)},
                          level_of(&scene->dst, dst_level),
                          {{0}, far_corner(job->dst, dst_level)}};
    vkCmdBlitImage(scene->client.commands, src->handle, src->layout, scene->dst.handle, scene->dst.layout, 1, &region,
                   job->filter);
}

static void blit(struct bench_scene *scene)
{
    blit_level(scene, &scene->src, 0, 0);
}

static void decode(struct bench_scene *scene)
{
    client_upload(&scene->client, &scene->input, &scene->src);
    client_transition(&scene->client, &scene->src, SRC_LAYOUT);
    blit(scene);
}

void record_mip_chain(struct bench_scene *scene)
{
    for (uint32_t level = 1; level < picture_level_count(&scene->job->dst); level++) {
        blit_level(scene, &scene->dst, level - 1, level);
        client_barrier(&scene->client);
    }
}

static void resolve(struct bench_scene *scene)
{
    VkImageResolve region = {level_of(&scene->src, 0), {0}, level_of(&scene->dst, 0), {0}, scene->src.extent};
    vkCmdResolveImage(scene->client.commands, scene->src.handle, SRC_LAYOUT, scene->dst.handle, DST_LAYOUT, 1, &region);
}

/* The work is in the frame boundary of the submit. */
static void record_nothing(struct bench_scene *scene)
{
}

const struct job_commands job_commands[JOB_KIND_COUNT] = {
    [JOB_COPY_BUFFER] = {false, false, copy_buffer},
    [JOB_UPLOAD] = {false, true, upload},
    [JOB_UPLOAD_ROTATED] = {false, true, upload_rotated},
    [JOB_UPLOAD_REGIONS] = {false, true, upload_regions},
    [JOB_DOWNLOAD] = {true, false, download},
    [JOB_HASH_FRAME] = {true, false, record_nothing},
    [JOB_COPY_IMAGE] = {true, true, copy_image},
    [JOB_COPY_UNALIGNED] = {true, true, copy_image},
    [JOB_CLEAR] = {false, true, clear},
    [JOB_BLIT] = {true, true, blit},
    [JOB_DECODE] = {true, true, decode},
    [JOB_MIP_CHAIN] = {false, true, record_mip_chain},
    [JOB_RESOLVE] = {true, true, resolve},
    [JOB_UPLOAD_PATCHES] = {false, true, NULL},
    [JOB_FRAME] = {true, true, NULL},
    [JOB_IMAGE_MEMORY] = {false, true, NULL},
};

void record_preparation(struct bench_scene *scene)
{
    struct client *client = &scene->client;
    if (scene->job->kind == JOB_RESOLVE) {
        /* Only a shader could put noise into separate samples. */
        client_transition(client, &scene->src, DST_LAYOUT);
        record_clear(scene, &scene->src);
    } else if (scene->src.handle) {
        client_upload(client, &scene->input, &scene->src);
    }
    if (scene->src.handle)
        client_transition(client, &scene->src, SRC_LAYOUT);

    if (scene->job->kind == JOB_MIP_CHAIN) {
        client_upload(client, &scene->input, &scene->dst);
        client_transition(client, &scene->dst, VK_IMAGE_LAYOUT_GENERAL);
    } else if (scene->dst.handle) {
        client_transition(client, &scene->dst, DST_LAYOUT);
    }
}

void record_readback(struct bench_scene *scene)
{
    if (!scene->dst.handle)
        return;
    struct bench_picture output = job_output(scene->job);
    VkBufferImageCopy region = {
        .imageSubresource = level_of(&scene->dst, scene->job->has_mips ? CHECKED_MIP_LEVEL : 0),
        .imageExtent = {output.width_px, output.height_px, picture_depth_px(&output)},
    };
    client_transition(&scene->client, &scene->dst, SRC_LAYOUT);
    vkCmdCopyImageToBuffer(scene->client.commands, scene->dst.handle, SRC_LAYOUT, scene->output.handle, 1, &region);
}
