/* The Vulkan calls of `ferry blit`: upload, blit, download. */
#include "tools/ferry/picture/device.h"
#include "formats/format.h"

bool open_ferry(struct client *client)
{
    VkPhysicalDeviceCubicWeightsFeaturesQCOM weights = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUBIC_WEIGHTS_FEATURES_QCOM,
                                                        .selectableCubicWeights = VK_TRUE};
    VkPhysicalDeviceMaintenance5FeaturesKHR more_formats = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR, .maintenance5 = VK_TRUE};
    VkPhysicalDeviceTextureCompressionASTCHDRFeatures hdr = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TEXTURE_COMPRESSION_ASTC_HDR_FEATURES, .textureCompressionASTC_HDR = VK_TRUE};
    VkPhysicalDeviceTextureCompressionASTC3DFeaturesEXT volumes = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TEXTURE_COMPRESSION_ASTC_3D_FEATURES_EXT,
        .textureCompressionASTC_3D = VK_TRUE};
    const struct client_extension extensions[] = {
        {"VK_EXT_filter_cubic"},
        {"VK_EXT_image_drm_format_modifier"},
        {"VK_QCOM_filter_cubic_weights", &weights},
        {"VK_QCOM_rotated_copy_commands"},
        {"VK_KHR_maintenance5", &more_formats},
        {"VK_EXT_texture_compression_astc_hdr", &hdr},
        {"VK_EXT_texture_compression_astc_3d", &volumes},
    };
    return client_open(client, &(struct client_options){NULL, extensions, ARRAY_SIZE(extensions)}) ||
           FAIL(&client->error, "cannot start the driver: %s", client->error.text);
}

VkFormat picture_format(const struct picture *picture)
{
    if (picture->bits == 16)
        return VK_FORMAT_R16G16B16A16_UNORM;
    return picture->srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM;
}

static void record_blit(struct client *client, const struct picture_blit *blit, struct client_image *src,
                        struct client_image *dst)
{
    client_transition(client, src, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    client_transition(client, dst, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);

    VkCopyCommandTransformInfoQCOM rotation = {VK_STRUCTURE_TYPE_COPY_COMMAND_TRANSFORM_INFO_QCOM, NULL,
                                               blit->rotation};
    VkImageBlit2 region = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_BLIT_2,
        .pNext = blit->rotation > VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR ? &rotation : NULL,
        .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .srcOffsets = {{.z = blit->src_slice}, {.z = blit->src_slice + 1}},
        .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .dstOffsets[1] = {blit->dst_size.width, blit->dst_size.height, 1},
    };
    region.srcOffsets[!blit->flip_x].x = blit->src_size.width;
    region.srcOffsets[!blit->flip_y].y = blit->src_size.height;

    VkBlitImageCubicWeightsInfoQCOM weights = {VK_STRUCTURE_TYPE_BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM, NULL,
                                               blit->weights};
    VkBlitImageInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2,
        .pNext = blit->filter == VK_FILTER_CUBIC_EXT ? &weights : NULL,
        .srcImage = src->handle,
        .srcImageLayout = src->layout,
        .dstImage = dst->handle,
        .dstImageLayout = dst->layout,
        .regionCount = 1,
        .pRegions = &region,
        .filter = blit->filter,
    };
    vkCmdBlitImage2(client->commands, &info);
}

static bool create_image(struct client *client, VkFormat format, VkExtent2D size, struct client_image *image)
{
    VkImageCreateInfo info = client_image_info(format, size.width, size.height);
    info.extent.depth = format_get(format)->block_depth_px;
    info.imageType = info.extent.depth > 1 ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D;
    return client_image_create(client, &info, image) && client_begin(client);
}

/* Each step frees what it has read, so that no more than two copies of the pixels exist at once. */
bool blit_buffer(struct client *client, const struct picture_blit *blit, struct client_buffer *buffer)
{
    struct client_image src = {0}, dst = {0};
    bool ok = create_image(client, blit->src_format, blit->src_size, &src);
    if (ok) {
        client_upload(client, buffer, &src);
        ok = client_finish(client);
    }
    client_buffer_destroy(client, buffer);

    ok = ok && create_image(client, blit->dst_format, blit->dst_size, &dst);
    if (ok) {
        record_blit(client, blit, &src, &dst);
        ok = client_finish(client);
    }
    client_image_destroy(client, &src);

    uint64_t size_B = (uint64_t)blit->dst_size.width * blit->dst_size.height * format_get(blit->dst_format)->element_B;
    ok = ok && client_buffer_create(client, size_B, buffer) && client_begin(client);
    if (ok) {
        client_download(client, &dst, buffer);
        ok = client_finish(client);
    }
    client_image_destroy(client, &dst);
    if (!ok)
        client_buffer_destroy(client, buffer);
    return ok;
}
