/* The commands that work on images, each in all of its forms. */
#include "tests/fuzz/commands/world.h"

#include <stdlib.h>
#include <string.h>

/* A "2" region is its original form behind a header. */
#define WIDEN(Type, TYPE, region)                                                       \
    ({                                                                                  \
        Vk##Type##2 wide = {VK_STRUCTURE_TYPE_##TYPE##_2};                              \
        memcpy((char *)&wide + sizeof(VkBaseInStructure), &(region), sizeof(Vk##Type)); \
        wide;                                                                           \
    })

static uint32_t choose_count(void)
{
    return one_in(3) ? 1 + up_to(MAX_REGIONS - 1) : 1;
}

typedef bool image_test(const struct image *image, const struct image *other);

/* Nearly always one that passes the test, if there is one. */
static const struct image *choose_image(image_test *suits, const struct image *other)
{
    uint32_t slot = up_to(SLOT_COUNT - 1), tries = one_in(8) || (other && !other->handle) ? 0 : SLOT_COUNT;
    for (; tries && !(world.images[slot].handle && suits(&world.images[slot], other)); tries--)
        slot = (slot + 1) % SLOT_COUNT;
    return &world.images[slot];
}

static const void *choose_transform(VkCopyCommandTransformInfoQCOM *info)
{
    *info = *INFO(CopyCommandTransformInfoQCOM, COPY_COMMAND_TRANSFORM_INFO_QCOM);
    if (!one_in(4))
        return NULL;
    info->transform = spoil(1 << up_to(3));
    return info;
}

/* The specification's formula for the bytes that a region addresses, in a format that is at least as large. */
static uint64_t addressed_B(const struct format *format, const VkBufferImageCopy *region, uint32_t layer_count)
{
    VkExtent3D extent = region->imageExtent;
    uint64_t row_el = divide_up(MAX(region->bufferRowLength, extent.width), format->block_width_px);
    uint64_t slice_rows = divide_up(MAX(region->bufferImageHeight, extent.height), format->block_height_px);
    uint64_t slice_count = (uint64_t)MAX(extent.depth, 1) * MAX(layer_count, 1);
    uint64_t rows = add_saturating(multiply_saturating(slice_count - 1, slice_rows),
                                   divide_up(MAX(extent.height, 1), format->block_height_px) - 1);
    uint64_t count_el =
        add_saturating(multiply_saturating(rows, row_el), divide_up(extent.width, format->block_width_px));
    return multiply_saturating(count_el, format->element_B);
}

static VkBufferImageCopy choose_memory_region(const struct image *image, const struct buffer *buffer, uint64_t *size_B)
{
    struct part part = choose_part(image, NULL);
    const struct format *format = part.format;
    VkBufferImageCopy region = {0};
    if (one_in(3)) {
        region.bufferRowLength = spoil(align_up(part.extent.width + up_to(9), format->block_width_px));
        region.bufferImageHeight = spoil(align_up(part.extent.height + up_to(3), format->block_height_px));
    }
    spoil_part(&part);
    region.imageSubresource = part.layers;
    region.imageOffset = part.offset;
    region.imageExtent = part.extent;
    *size_B = addressed_B(format, &region, part.layers.layerCount);
    region.bufferOffset = choose_offset(buffer, *size_B, format->element_B * ONE_OF(4, 1));
    return region;
}

/* Moves a region's offset to the corner that a rotated copy starts from. */
static void turn_region(VkBufferImageCopy2 *region, VkSurfaceTransformFlagBitsKHR transform)
{
    VkExtent3D extent = region->imageExtent;
    if (transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR))
        region->imageOffset.x = (int32_t)(region->imageOffset.x + extent.width);
    if (transform & (VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR))
        region->imageOffset.y = (int32_t)(region->imageOffset.y + extent.height);
    if (transform & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR))
        region->imageExtent = (VkExtent3D){extent.height, extent.width, extent.depth};
}

void copy_buffer_image(void)
{
    const struct image *image = &ANY_OF(world.images);
    const struct buffer *buffer = &ANY_OF(world.buffers);
    VkBufferImageCopy regions[MAX_REGIONS];
    VkBufferImageCopy2 regions2[MAX_REGIONS];
    VkCopyCommandTransformInfoQCOM transforms[MAX_REGIONS];
    uint32_t count = choose_count(), form = up_to(3);
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = choose_memory_region(image, buffer, &(uint64_t){0});
        regions2[i] = WIDEN(BufferImageCopy, BUFFER_IMAGE_COPY, regions[i]);
        regions2[i].pNext = choose_transform(&transforms[i]);
        turn_region(&regions2[i], transforms[i].transform);
    }
    VkImageLayout layout = choose_layout();
    if (form == 0)
        VK(CmdCopyBufferToImage, world.cmd, buffer->handle, image->handle, layout, count, regions);
    else if (form == 1)
        VK(CmdCopyImageToBuffer, world.cmd, image->handle, layout, buffer->handle, count, regions);
    else if (form == 2)
        VK(CmdCopyBufferToImage2, world.cmd,
           INFO(CopyBufferToImageInfo2, COPY_BUFFER_TO_IMAGE_INFO_2, .srcBuffer = buffer->handle, image->handle, layout,
                count, regions2));
    else
        VK(CmdCopyImageToBuffer2, world.cmd,
           INFO(CopyImageToBufferInfo2, COPY_IMAGE_TO_BUFFER_INFO_2, .srcImage = image->handle, layout, buffer->handle,
                count, regions2));
}

void copy_memory_image(void)
{
    const struct image *image = &ANY_OF(world.images);
    VkDeviceMemoryImageCopyKHR regions[MAX_REGIONS];
    VkCopyCommandTransformInfoQCOM transforms[MAX_REGIONS];
    uint32_t count = choose_count();
    for (uint32_t i = 0; i < count; i++) {
        const struct buffer *buffer = &ANY_OF(world.buffers);
        uint64_t size_B;
        VkBufferImageCopy region = choose_memory_region(image, buffer, &size_B);
        regions[i] = *INFO(DeviceMemoryImageCopyKHR, DEVICE_MEMORY_IMAGE_COPY_KHR, choose_transform(&transforms[i]),
                           {buffer->address + region.bufferOffset, spoil(size_B)}, 0, region.bufferRowLength,
                           region.bufferImageHeight, region.imageSubresource, choose_layout(), region.imageOffset,
                           region.imageExtent);
    }
    const VkCopyDeviceMemoryImageInfoKHR *info =
        INFO(CopyDeviceMemoryImageInfoKHR, COPY_DEVICE_MEMORY_IMAGE_INFO_KHR, .image = image->handle, count, regions);
    if (one_in(2))
        VK(CmdCopyMemoryToImageKHR, world.cmd, info);
    else
        VK(CmdCopyImageToMemoryKHR, world.cmd, info);
}

void copy_image_indirect(void)
{
    const struct image *image = &ANY_OF(world.images);
    VkCopyMemoryToImageIndirectCommandKHR regions[MAX_REGIONS];
    VkImageSubresourceLayers layers[MAX_REGIONS];
    uint32_t count = choose_count();
    for (uint32_t i = 0; i < count; i++) {
        const struct buffer *buffer = &ANY_OF(world.buffers);
        VkBufferImageCopy region = choose_memory_region(image, buffer, &(uint64_t){0});
        layers[i] = region.imageSubresource;
        regions[i] = (VkCopyMemoryToImageIndirectCommandKHR){buffer->address + region.bufferOffset,
                                                             region.bufferRowLength,
                                                             region.bufferImageHeight,
                                                             layers[i],
                                                             region.imageOffset,
                                                             region.imageExtent};
        layers[i].layerCount = spoil(layers[i].layerCount);
    }
    VK(CmdCopyMemoryToImageIndirectKHR, world.cmd,
       INFO(CopyMemoryToImageIndirectInfoKHR, COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR, .copyCount = count,
            store_regions(regions, count, sizeof(regions[0])), image->handle, choose_layout(), layers));
}

void copy_host_image(void)
{
    const struct image *image = &ANY_OF(world.images);
    VkBufferImageCopy region = choose_memory_region(image, &world.buffers[0], &(uint64_t){0});

    /* The driver has to trust the program's memory, so that is as large as the spoiled region says. */
    uint32_t layer_count = MIN(region.imageSubresource.layerCount, image->info.arrayLayers);
    uint64_t size_B = 1;
    for (uint32_t i = 0; image->handle && i < image->format->plane_count; i++)
        if (image->format->planes[i].aspect & region.imageSubresource.aspectMask)
            size_B = MAX(size_B, addressed_B(format_get(image->format->planes[i].format), &region, layer_count));
    if (size_B > MAX_RESOURCE_B)
        return;

    void *memory = calloc(1, size_B);
    VkHostImageCopyFlagsEXT flags = one_in(8) ? VK_HOST_IMAGE_COPY_MEMCPY_EXT : 0;
    if (one_in(2))
        VK(CopyMemoryToImageEXT, linked.device,
           INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, .flags = flags, image->handle, choose_layout(),
                1,
                INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, .pHostPointer = memory, region.bufferRowLength,
                     region.bufferImageHeight, region.imageSubresource, region.imageOffset, region.imageExtent)));
    else
        VK(CopyImageToMemoryEXT, linked.device,
           INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, .flags = flags, image->handle, choose_layout(),
                1,
                INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, .pHostPointer = memory, region.bufferRowLength,
                     region.bufferImageHeight, region.imageSubresource, region.imageOffset, region.imageExtent)));
    free(memory);
}

static VkImageCopy choose_image_copy(const struct image *src, const struct image *dst)
{
    struct part from = choose_part(src, NULL), to = choose_part(dst, &from);
    spoil_part(&from);
    spoil_part(&to);
    return (VkImageCopy){from.layers, from.offset, to.layers, to.offset, from.extent};
}

static bool takes_copy_from(const struct image *dst, const struct image *src)
{
    return dst->format->element_B == src->format->element_B && dst->info.samples == src->info.samples;
}

void copy_image(void)
{
    const struct image *src = &ANY_OF(world.images), *dst = choose_image(takes_copy_from, src);
    VkImageCopy regions[MAX_REGIONS];
    VkImageCopy2 regions2[MAX_REGIONS];
    uint32_t count = choose_count(), form = up_to(2);
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = choose_image_copy(src, dst);
        regions2[i] = WIDEN(ImageCopy, IMAGE_COPY, regions[i]);
    }
    VkImageLayout from = choose_layout(), to = choose_layout();
    if (form == 0)
        VK(CmdCopyImage, world.cmd, src->handle, from, dst->handle, to, count, regions);
    else if (form == 1)
        VK(CmdCopyImage2, world.cmd,
           INFO(CopyImageInfo2, COPY_IMAGE_INFO_2, .srcImage = src->handle, from, dst->handle, to, count, regions2));
    else
        VK(CopyImageToImageEXT, linked.device,
           INFO(CopyImageToImageInfoEXT, COPY_IMAGE_TO_IMAGE_INFO_EXT, .flags = one_in(8), src->handle, from,
                dst->handle, to, count, regions2));
}

static void choose_corners(const struct part *part, VkOffset3D corners[2])
{
    VkOffset3D low = part->offset;
    VkOffset3D high = {(int32_t)(low.x + part->extent.width), (int32_t)(low.y + part->extent.height),
                       (int32_t)(low.z + part->extent.depth)};
    uint32_t flips = one_in(3) ? up_to(part->level_px.depth > 1 ? 7 : 3) : 0;
    corners[0] = (VkOffset3D){flips & 1 ? high.x : low.x, flips & 2 ? high.y : low.y, flips & 4 ? high.z : low.z};
    corners[1] = (VkOffset3D){flips & 1 ? low.x : high.x, flips & 2 ? low.y : high.y, flips & 4 ? low.z : high.z};
}

static VkImageBlit choose_blit(const struct image *src, const struct image *dst)
{
    struct part from = choose_part(src, NULL), like = from, to = choose_part(dst, &like);
    from.layers = like.layers;
    if (one_in(2)) {
        /* Whole-number ratios have shortcuts of their own. */
        uint32_t ratio = 1 + up_to(3);
        struct part *small = one_in(2) ? &from : &to, *large = small == &to ? &from : &to;
        small->extent.width = MIN(small->extent.width, MAX(large->extent.width / ratio, 1));
        small->extent.height = MIN(small->extent.height, MAX(large->extent.height / ratio, 1));
        large->extent.width = MIN(large->extent.width, small->extent.width * ratio);
        large->extent.height = MIN(large->extent.height, small->extent.height * ratio);
    } else {
        to = choose_part(dst, NULL);
        to.layers.layerCount = from.layers.layerCount = MIN(to.layers.layerCount, from.layers.layerCount);
    }
    spoil_part(&from);
    spoil_part(&to);
    VkImageBlit blit = {from.layers, .dstSubresource = to.layers};
    choose_corners(&from, blit.srcOffsets);
    choose_corners(&to, blit.dstOffsets);
    return blit;
}

static bool can_be_blitted(const struct image *src, const struct image *none)
{
    return src->info.samples == 1 && !format_needs_conversion(src->format);
}

static bool takes_blit_from(const struct image *dst, const struct image *src)
{
    if (!can_be_blitted(dst, NULL) || format_is_compressed(dst->format))
        return false;
    if (format_is_depth_or_stencil(src->format) || format_is_depth_or_stencil(dst->format))
        return src->format == dst->format;
    return src->format->numeric == dst->format->numeric ||
           (!format_is_integer(src->format) && !format_is_integer(dst->format));
}

void blit_image(void)
{
    const struct image *src = choose_image(can_be_blitted, NULL), *dst = choose_image(takes_blit_from, src);
    VkImageBlit regions[MAX_REGIONS];
    VkImageBlit2 regions2[MAX_REGIONS];
    VkCopyCommandTransformInfoQCOM transforms[MAX_REGIONS];
    uint32_t count = choose_count();
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = choose_blit(src, dst);
        regions2[i] = WIDEN(ImageBlit, IMAGE_BLIT, regions[i]);
        regions2[i].pNext = choose_transform(&transforms[i]);
    }
    VkFilter filter = ONE_OF(VK_FILTER_LINEAR, VK_FILTER_NEAREST, VK_FILTER_CUBIC_EXT);
    if (src->handle && (format_is_integer(src->format) || format_is_depth_or_stencil(src->format)) && !one_in(8))
        filter = VK_FILTER_NEAREST;
    filter = spoil(filter);
    const void *weights = INFO(BlitImageCubicWeightsInfoQCOM, BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM,
                               .cubicWeights = filter == VK_FILTER_CUBIC_EXT ? spoil(up_to(3)) : 0);
    VkImageLayout from = choose_layout(), to = choose_layout();
    if (one_in(3))
        VK(CmdBlitImage, world.cmd, src->handle, from, dst->handle, to, count, regions, filter);
    else
        VK(CmdBlitImage2, world.cmd,
           INFO(BlitImageInfo2, BLIT_IMAGE_INFO_2, weights, src->handle, from, dst->handle, to, count, regions2,
                filter));
}

static bool can_be_resolved(const struct image *src, const struct image *none)
{
    return src->info.samples > 1;
}

static bool takes_resolve_from(const struct image *dst, const struct image *src)
{
    return dst->info.samples == 1 && dst->format == src->format;
}

void resolve_image(void)
{
    const struct image *src = choose_image(can_be_resolved, NULL), *dst = choose_image(takes_resolve_from, src);
    VkImageResolve regions[MAX_REGIONS];
    VkImageResolve2 regions2[MAX_REGIONS];
    uint32_t count = choose_count();
    for (uint32_t i = 0; i < count; i++) {
        VkImageCopy copy = choose_image_copy(src, dst);
        regions[i] =
            (VkImageResolve){copy.srcSubresource, copy.srcOffset, copy.dstSubresource, copy.dstOffset, copy.extent};
        regions2[i] = WIDEN(ImageResolve, IMAGE_RESOLVE, regions[i]);
    }
    const void *modes = INFO(ResolveImageModeInfoKHR, RESOLVE_IMAGE_MODE_INFO_KHR, .flags = up_to(2),
                             spoil(1 << up_to(3)), spoil(1 << up_to(3)));
    VkImageLayout from = choose_layout(), to = choose_layout();
    if (one_in(3))
        VK(CmdResolveImage, world.cmd, src->handle, from, dst->handle, to, count, regions);
    else
        VK(CmdResolveImage2, world.cmd,
           INFO(ResolveImageInfo2, RESOLVE_IMAGE_INFO_2, one_in(2) ? modes : NULL, src->handle, from, dst->handle, to,
                count, regions2));
}

void clear_image(void)
{
    const struct image *image = &ANY_OF(world.images);
    VkImageSubresourceRange ranges[MAX_REGIONS];
    uint32_t count = choose_count();
    for (uint32_t i = 0; i < count; i++)
        ranges[i] = choose_range(image);
    VkClearValue value;
    input_fill(&value, sizeof(value));
    if (!(ranges[0].aspectMask & DEPTH_STENCIL_ASPECTS) != one_in(16))
        VK(CmdClearColorImage, world.cmd, image->handle, choose_layout(), &value.color, count, ranges);
    else
        VK(CmdClearDepthStencilImage, world.cmd, image->handle, choose_layout(), &value.depthStencil, count, ranges);
}

void change_layout(void)
{
    const struct image *image = &ANY_OF(world.images);
    VkImageSubresourceRange range = choose_range(image);
    VkImageLayout from = one_in(2) ? choose_layout() : VK_IMAGE_LAYOUT_UNDEFINED, to = choose_layout();
    uint32_t form = up_to(2), family = spoil(VK_QUEUE_FAMILY_IGNORED);
    if (form == 0)
        VK(CmdPipelineBarrier, world.cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0,
           NULL, 1,
           INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .oldLayout = from, to, family, VK_QUEUE_FAMILY_IGNORED,
                image->handle, range));
    else if (form == 1)
        VK(CmdPipelineBarrier2, world.cmd,
           INFO(DependencyInfo, DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
                INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, .oldLayout = from, to, family,
                     VK_QUEUE_FAMILY_IGNORED, image->handle, range)));
    else
        VK(TransitionImageLayoutEXT, linked.device, 1,
           INFO(HostImageLayoutTransitionInfoEXT, HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT, .image = image->handle, from,
                to, range));
}
