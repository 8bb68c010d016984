/* A client's buffers and images, each with memory of its own. */
#include "formats/format.h"
#include "tools/client/client.h"

#include <inttypes.h>

static bool allocate(struct client *client, const VkMemoryRequirements *needs, VkMemoryPropertyFlags flags,
                     VkDeviceMemory *memory)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(client->physical_device, &properties);
    for (uint32_t type = 0; type < properties.memoryTypeCount; type++) {
        if (!(needs->memoryTypeBits >> type & 1) || (properties.memoryTypes[type].propertyFlags & flags) != flags)
            continue;
        VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs->size, type};
        return CLIENT_CALL(client, vkAllocateMemory, client->device, &info, NULL, memory) ||
               FAIL(&client->error, "no memory for %" PRIu64 " MiB: %s", divide_up(needs->size, 1 << 20),
                    client->error.text);
    }
    return FAIL(&client->error, "%s has no memory type with flags %#x", client->properties.deviceName, flags);
}

bool client_buffer_create(struct client *client, uint64_t size_B, struct client_buffer *buffer)
{
    *buffer = (struct client_buffer){.size_B = size_B};
    VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size_B,
                               .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    if (!CLIENT_CALL(client, vkCreateBuffer, client->device, &info, NULL, &buffer->handle))
        return false;

    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(client->device, buffer->handle, &needs);
    VkMemoryPropertyFlags flags = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    if (allocate(client, &needs, flags, &buffer->memory) &&
        CLIENT_CALL(client, vkBindBufferMemory, client->device, buffer->handle, buffer->memory, 0) &&
        CLIENT_CALL(client, vkMapMemory, client->device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->data))
        return true;
    client_buffer_destroy(client, buffer);
    return false;
}

void client_buffer_destroy(struct client *client, struct client_buffer *buffer)
{
    if (buffer->handle) {
        vkDestroyBuffer(client->device, buffer->handle, NULL);
        vkFreeMemory(client->device, buffer->memory, NULL);
    }
    *buffer = (struct client_buffer){0};
}

VkImageCreateInfo client_image_info(VkFormat format, uint32_t width_px, uint32_t height_px)
{
    return (VkImageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {width_px, height_px, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
}

static bool check_supported(struct client *client, const VkImageCreateInfo *info)
{
    const char *device = client->properties.deviceName;
    const struct format *format = format_get(info->format);
    if (!format)
        return FAIL(&client->error, "format %d is unknown", info->format);

    /* The query below cannot name a modifier, so the caller answers for those. */
    if (info->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT)
        return true;
    VkImageFormatProperties limits;
    if (vkGetPhysicalDeviceImageFormatProperties(client->physical_device, info->format, info->imageType, info->tiling,
                                                 info->usage, info->flags, &limits) != VK_SUCCESS)
        return FAIL(&client->error, "%s does not support such an image in %s", device, format->name);
    VkExtent3D size = info->extent, most = limits.maxExtent;
    if (size.width > most.width || size.height > most.height || size.depth > most.depth)
        return FAIL(&client->error, "an image of %ux%ux%u is past the %ux%ux%u that %s allows", size.width, size.height,
                    size.depth, most.width, most.height, most.depth, device);
    if (info->mipLevels > limits.maxMipLevels || info->arrayLayers > limits.maxArrayLayers ||
        !(info->samples & limits.sampleCounts))
        return FAIL(&client->error, "%s does not support %u levels, %u layers and %u samples in %s", device,
                    info->mipLevels, info->arrayLayers, info->samples, format->name);
    return true;
}

bool client_image_create(struct client *client, const VkImageCreateInfo *info, struct client_image *image)
{
    *image = (struct client_image){.format = info->format, .extent = info->extent, .layout = info->initialLayout};
    if (!check_supported(client, info) ||
        !CLIENT_CALL(client, vkCreateImage, client->device, info, NULL, &image->handle))
        return false;

    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(client->device, image->handle, &needs);
    image->size_B = needs.size;
    if (allocate(client, &needs, 0, &image->memory) &&
        CLIENT_CALL(client, vkBindImageMemory, client->device, image->handle, image->memory, 0))
        return true;
    client_image_destroy(client, image);
    return false;
}

void client_image_destroy(struct client *client, struct client_image *image)
{
    if (image->handle) {
        vkDestroyImage(client->device, image->handle, NULL);
        vkFreeMemory(client->device, image->memory, NULL);
    }
    *image = (struct client_image){0};
}

void client_transition(struct client *client, struct client_image *image, VkImageLayout layout)
{
    const struct format *format = format_get(image->format);
    VkImageAspectFlags aspects = format_is_multi_planar(format) ? VK_IMAGE_ASPECT_COLOR_BIT : format_aspects(format);
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT,
        .oldLayout = image->layout,
        .newLayout = layout,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = {aspects, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS},
    };
    vkCmdPipelineBarrier(client->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL,
                         0, NULL, 1, &barrier);
    image->layout = layout;
}

static VkBufferImageCopy first_subresource(const struct client_image *image)
{
    return (VkBufferImageCopy){.imageSubresource = {format_get(image->format)->planes[0].aspect, .layerCount = 1},
                               .imageExtent = image->extent};
}

void client_upload(struct client *client, const struct client_buffer *buffer, struct client_image *image)
{
    VkBufferImageCopy region = first_subresource(image);
    client_transition(client, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(client->commands, buffer->handle, image->handle, image->layout, 1, &region);
}

void client_download(struct client *client, struct client_image *image, const struct client_buffer *buffer)
{
    VkBufferImageCopy region = first_subresource(image);
    client_transition(client, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(client->commands, image->handle, image->layout, buffer->handle, 1, &region);
}
