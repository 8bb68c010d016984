/* Creates and binds buffers and images, and chooses parts of them. */
#include "tests/fuzz/commands/world.h"

#define TRANSFER_USAGE (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

void replace_buffer(struct buffer *buffer)
{
    static const VkBufferUsageFlags usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                            VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                                            VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    VK(DestroyBuffer, linked.device, buffer->handle, NULL);
    *buffer = (struct buffer){.size_B = spoil(one_in(4) ? 1 + up_to(UINT8_MAX) : 32768 - up_to(UINT8_MAX))};
    const VkBufferCreateInfo *info = INFO(BufferCreateInfo, BUFFER_CREATE_INFO, .size = buffer->size_B, spoil(usage));
    if (VK(CreateBuffer, linked.device, info, NULL, &buffer->handle) != VK_SUCCESS)
        return;

    VkMemoryRequirements requirements;
    VK(GetBufferMemoryRequirements, linked.device, buffer->handle, &requirements);
    requirements.size = buffer->size_B;
    struct placement placement = place(requirements);
    VkResult result = one_in(2)
                          ? VK(BindBufferMemory, linked.device, buffer->handle, placement.memory, placement.offset_B)
                          : VK(BindBufferMemory2, linked.device, 1,
                               INFO(BindBufferMemoryInfo, BIND_BUFFER_MEMORY_INFO, .buffer = buffer->handle,
                                    placement.memory, placement.offset_B));
    if (result == VK_SUCCESS)
        buffer->bytes = placement_open(placement);
    buffer->address = VK(GetBufferDeviceAddress, linked.device,
                         INFO(BufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer->handle));
}

static VkFormat choose_format(void)
{
    if (one_in(3))
        return ONE_OF(VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R16G16B16A16_SFLOAT,
                      VK_FORMAT_D24_UNORM_S8_UINT, VK_FORMAT_D32_SFLOAT, VK_FORMAT_R32G32B32A32_UINT);
    return formats[up_to(format_count - 1)].id;
}

/* Mostly tiny, and at times long enough to cross tiles, strips and vector loops. */
static uint32_t choose_side(uint32_t long_px)
{
    return 1 + up_to(one_in(4) ? long_px : 24);
}

static VkImageCreateInfo choose_shape(void)
{
    VkImageCreateInfo info = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .format = choose_format()};
    info.imageType = ONE_OF(VK_IMAGE_TYPE_2D, VK_IMAGE_TYPE_2D, VK_IMAGE_TYPE_3D, VK_IMAGE_TYPE_1D);
    bool is_3d = info.imageType == VK_IMAGE_TYPE_3D;
    info.extent.width = choose_side(1100);
    info.extent.height = info.imageType == VK_IMAGE_TYPE_1D ? 1 : choose_side(140);
    info.extent.depth = is_3d ? 1 + up_to(4) : 1;
    info.mipLevels = 1 + up_to(31 - __builtin_clz(info.extent.width));
    info.arrayLayers = is_3d ? 1 : 1 + up_to(3);
    info.tiling = one_in(4) ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL;
    info.flags = ONE_OF(0, VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT, VK_IMAGE_CREATE_ALIAS_BIT, VK_IMAGE_CREATE_DISJOINT_BIT);
    info.flags |= is_3d && one_in(2) ? VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT : 0;
    return info;
}

static VkImageCreateInfo choose_image_info(void)
{
    /* Copies, resolves and passes need images that are alike. */
    const struct image *model = &ANY_OF(world.images);
    VkImageCreateInfo info = model->handle && !one_in(3) ? model->info : choose_shape();
    info.format = one_in(3) ? choose_format() : info.format;
    info.samples = info.imageType == VK_IMAGE_TYPE_2D && one_in(4) ? 2 << up_to(one_in(4) ? 5 : 2) : 1;
    const struct format *format = format_get(info.format);
    info.usage = TRANSFER_USAGE | VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT |
                 (format_is_depth_or_stencil(format) ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                                     : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    uint32_t *numbers[] = {&info.flags,         &info.imageType,    &info.format,    &info.extent.width,
                           &info.extent.height, &info.extent.depth, &info.mipLevels, &info.arrayLayers,
                           &info.samples,       &info.tiling,       &info.usage};
    for (size_t i = 0; one_in(2) && i < ARRAY_SIZE(numbers); i++) {
        uint32_t *number = ANY_OF(numbers);
        *number = (uint32_t)spoil(*number);
    }
    return info;
}

/* `plane` is 0 for the whole image. */
static void bind_image(VkImage image, VkImageAspectFlagBits plane)
{
    VkMemoryRequirements2 requirements = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    const void *asked =
        INFO(ImagePlaneMemoryRequirementsInfo, IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, .planeAspect = plane);
    const void *bound = INFO(BindImagePlaneMemoryInfo, BIND_IMAGE_PLANE_MEMORY_INFO, .planeAspect = plane);
    VK(GetImageMemoryRequirements2, linked.device,
       INFO(ImageMemoryRequirementsInfo2, IMAGE_MEMORY_REQUIREMENTS_INFO_2, .pNext = plane ? asked : NULL, image),
       &requirements);
    struct placement placement = place(requirements.memoryRequirements);
    VkResult result = !plane && one_in(2)
                          ? VK(BindImageMemory, linked.device, image, placement.memory, placement.offset_B)
                          : VK(BindImageMemory2, linked.device, 1,
                               INFO(BindImageMemoryInfo, BIND_IMAGE_MEMORY_INFO, .pNext = plane ? bound : NULL, image,
                                    placement.memory, placement.offset_B));
    if (result == VK_SUCCESS)
        placement_open(placement);
}

void replace_image(struct image *image)
{
    VkImageCreateInfo info = choose_image_info();
    VK(DestroyImage, linked.device, image->handle, NULL);
    *image = (struct image){.info = info, format_get(info.format)};
    if (VK(CreateImage, linked.device, &info, NULL, &image->handle) != VK_SUCCESS) {
        *image = (struct image){0};
        return;
    }

    bool disjoint = info.flags & VK_IMAGE_CREATE_DISJOINT_BIT && format_is_multi_planar(image->format);
    for (uint32_t i = 0; i < (disjoint ? image->format->plane_count : 1); i++)
        bind_image(image->handle, spoil(disjoint ? image->format->planes[i].aspect : 0));
    VK(TransitionImageLayoutEXT, linked.device, 1,
       INFO(HostImageLayoutTransitionInfoEXT, HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT, .image = image->handle,
            .newLayout = VK_IMAGE_LAYOUT_GENERAL,
            {format_aspects(image->format), 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS}));
}

void destroy_resources(void)
{
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        VK(DestroyBuffer, linked.device, world.buffers[i].handle, NULL);
        VK(DestroyImage, linked.device, world.images[i].handle, NULL);
    }
}

/* Whole blocks along one side, or up to the edge. `most_px` is 0 for any length. */
static void choose_span(uint32_t side_px, uint32_t block_px, uint32_t most_px, int32_t *offset, uint32_t *length)
{
    uint32_t side_el = (uint32_t)divide_up(side_px, block_px);
    uint32_t length_el = most_px ? MIN((uint32_t)divide_up(most_px, block_px), side_el) : side_el;
    length_el -= !most_px && one_in(2) ? up_to(side_el - 1) : 0;
    *offset = (int32_t)(up_to(side_el - length_el) * block_px);
    *length = MIN(length_el * block_px, side_px - *offset);
}

struct part choose_part(const struct image *image, struct part *like)
{
    if (!image->handle)
        return (struct part){.format = &formats[0]};
    const VkImageCreateInfo *info = &image->info;
    const struct plane *plane = &image->format->planes[up_to(image->format->plane_count - 1)];
    for (uint32_t i = 0; like && i < image->format->plane_count; i++)
        if (image->format->planes[i].aspect == like->layers.aspectMask && !one_in(8))
            plane = &image->format->planes[i];

    uint32_t level = one_in(2) ? up_to(info->mipLevels - 1) : 0;
    struct part part = {{plane->aspect, level}, format_get(plane->format)};
    part.level_px = (VkExtent3D){MAX(divide_up(info->extent.width, 1 << plane->x_shift) >> level, 1),
                                 MAX(divide_up(info->extent.height, 1 << plane->y_shift) >> level, 1),
                                 MAX(info->extent.depth >> level, 1)};
    VkExtent3D most = like ? like->extent : (VkExtent3D){0};
    choose_span(part.level_px.width, part.format->block_width_px, most.width, &part.offset.x, &part.extent.width);
    choose_span(part.level_px.height, part.format->block_height_px, most.height, &part.offset.y, &part.extent.height);
    choose_span(part.level_px.depth, 1, most.depth, &part.offset.z, &part.extent.depth);
    choose_span(info->arrayLayers, 1, like ? like->layers.layerCount : 0, (int32_t *)&part.layers.baseArrayLayer,
                &part.layers.layerCount);
    if (like && !one_in(8)) {
        like->layers.layerCount = part.layers.layerCount;
        like->extent =
            (VkExtent3D){MIN(most.width, part.extent.width), MIN(most.height, part.extent.height), part.extent.depth};
    }
    return part;
}

void spoil_part(struct part *part)
{
    uint32_t *numbers[] = {&part->layers.aspectMask,    &part->layers.mipLevel,      &part->layers.baseArrayLayer,
                           &part->layers.layerCount,    (uint32_t *)&part->offset.x, (uint32_t *)&part->offset.y,
                           (uint32_t *)&part->offset.z, &part->extent.width,         &part->extent.height,
                           &part->extent.depth};
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        *numbers[i] = (uint32_t)spoil(*numbers[i]);
}

VkImageSubresourceRange choose_range(const struct image *image)
{
    struct part part = choose_part(image, NULL);
    spoil_part(&part);
    return (VkImageSubresourceRange){
        image->handle && one_in(2) ? format_aspects(image->format) : part.layers.aspectMask, part.layers.mipLevel,
        spoil(ONE_OF(1, VK_REMAINING_MIP_LEVELS)), part.layers.baseArrayLayer, part.layers.layerCount};
}

VkImageLayout choose_layout(void)
{
    return (VkImageLayout)spoil(VK_IMAGE_LAYOUT_GENERAL);
}
