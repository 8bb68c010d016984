/* Records and submits command buffers, and moves whole levels into and out of images. */
#include "tests/support/support.h"

#define ALL_ACCESS (VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)

static void free_command_buffer(VkDevice device, void *cmd, const VkAllocationCallbacks *allocator)
{
    vkFreeCommandBuffers(device, gpu.pool, 1, &(VkCommandBuffer){cmd});
}

VkCommandBuffer make_command_buffer(VkCommandPool pool, VkCommandBufferLevel level)
{
    VkCommandBuffer cmd;
    assert_vk(vkAllocateCommandBuffers(gpu.device,
                                       INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO,
                                            .commandPool = pool, .level = level, .commandBufferCount = 1),
                                       &cmd));
    /* Any other pool is the test's own, and takes its buffers with it. */
    if (pool == gpu.pool)
        DEFER(free_command_buffer, cmd);
    return cmd;
}

VkCommandBuffer begin(void)
{
    VkCommandBuffer cmd = make_command_buffer(gpu.pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    assert_vk(vkBeginCommandBuffer(cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
    return cmd;
}

void barrier(VkCommandBuffer cmd)
{
    vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         INFO(MemoryBarrier, MEMORY_BARRIER, .srcAccessMask = ALL_ACCESS, .dstAccessMask = ALL_ACCESS),
                         0, NULL, 0, NULL);
}

void change_layout(VkCommandBuffer cmd, const struct image *image, VkImageLayout from, VkImageLayout to)
{
    vkCmdPipelineBarrier(
        cmd, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1,
        INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .srcAccessMask = ALL_ACCESS, .dstAccessMask = ALL_ACCESS,
             .oldLayout = from, .newLayout = to, .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
             .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED, .image = image->handle,
             .subresourceRange = whole_image(image)));
}

void end(VkCommandBuffer cmd)
{
    barrier(cmd);
    assert_vk(vkEndCommandBuffer(cmd));
}

void run(VkCommandBuffer cmd)
{
    assert_vk(vkQueueSubmit(
        gpu.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &cmd), VK_NULL_HANDLE));
    assert_vk(vkQueueWaitIdle(gpu.queue));
}

void submit(VkCommandBuffer cmd)
{
    end(cmd);
    run(cmd);
}

VkImageSubresourceLayers whole_level(const struct image *image, uint32_t level)
{
    return (VkImageSubresourceLayers){image->format->parts[0].aspect, level, 0, image->info.arrayLayers};
}

VkImageSubresourceRange whole_image(const struct image *image)
{
    VkImageAspectFlags aspects =
        is_depth_or_stencil(image->format) ? all_aspects(image->format) : VK_IMAGE_ASPECT_COLOR_BIT;
    return (VkImageSubresourceRange){aspects, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS};
}

VkExtent3D level_extent(const struct image *image, VkImageSubresourceLayers layers)
{
    const struct part *part = format_part(image->format, layers.aspectMask);
    VkExtent3D extent = image->info.extent;
    return (VkExtent3D){MAX(extent.width / part->x_divisor >> layers.mipLevel, 1),
                        MAX(extent.height / part->y_divisor >> layers.mipLevel, 1),
                        MAX(extent.depth >> layers.mipLevel, 1)};
}

size_t packed_size_B(const struct image *image, VkImageSubresourceLayers layers)
{
    const struct format_info *format = format_info(format_part(image->format, layers.aspectMask)->format);
    VkExtent3D extent = level_extent(image, layers);
    return divide_up(extent.width, format->block_width_px) * divide_up(extent.height, format->block_height_px) *
           extent.depth * layers.layerCount * format->element_B;
}

void upload(const struct image *image, VkImageSubresourceLayers layers, const void *data)
{
    size_t mark = release_mark();
    struct buffer staging = make_buffer(packed_size_B(image, layers), data);
    VkBufferImageCopy region = {.imageSubresource = layers, .imageExtent = level_extent(image, layers)};
    RUN(vkCmdCopyBufferToImage, staging.handle, image->handle, GENERAL, 1, &region);
    release_since(mark);
}

void *download(const struct image *image, VkImageSubresourceLayers layers)
{
    struct buffer staging = make_buffer(packed_size_B(image, layers), NULL);
    VkBufferImageCopy region = {.imageSubresource = layers, .imageExtent = level_extent(image, layers)};
    RUN(vkCmdCopyImageToBuffer, image->handle, GENERAL, staging.handle, 1, &region);
    return staging.data;
}
