/* The commands that copy between an image and a buffer or a range of device addresses. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "icd/transfer/memory_image.h"

#define UPLOAD_OVERLAP_RULES .sides_apart = "pRegions-00173", .destinations_apart = "pRegions-12483"
#define DOWNLOAD_OVERLAP_RULES .sides_apart = "pRegions-00184", .destinations_apart = "pRegions-12485"
#define ADDRESS_OVERLAP_RULES .sides_apart = "addressRange-13027", .destinations_apart = "pRegions-12473"

/* clang-format off */
#define BUFFER_RULES(image) \
    MEMORY_REGION_RULES("bufferRowLength", "bufferImageHeight"), .start_aligned = image "-07975", \
    .plane_start_aligned = image "-07976", .depth_stencil_start_aligned = image "-07978"

/* The arguments are the rules for a region's x and y, which differ between the two forms of a command. */
#define UPLOAD_RULES(...) \
    TO_IMAGE, BUFFER_RULES("dstImage"), .fits = "pRegions-00171", .depth_range = "pRegions-07931", .relaxed_queues = true, \
    .transfer_queue_start_aligned = OF_COMMAND "commandBuffer-07737", .depth_stencil_queue = OF_COMMAND "commandBuffer-07739", \
    .image = {DESTINATION_IMAGE, MEMORY_COPY_RULES("dstImage", "imageSubresource", "imageOffset"), \
              ANY_ASPECT_USAGE("dstImage-00177"), .single_sampled = "dstImage-07973", \
              .layout_allowed = "dstImageLayout-01396", .layout_current = "dstImageLayout-00180", \
              .granularity = OF_COMMAND "imageOffset-07738", __VA_ARGS__}

#define DOWNLOAD_RULES(...) \
    FROM_IMAGE, BUFFER_RULES("srcImage"), .fits = "pRegions-00183", .relaxed_queues = true, \
    .transfer_queue_start_aligned = OF_COMMAND "commandBuffer-07746", .depth_stencil_queue = OF_COMMAND "commandBuffer-10216", \
    .image = {SOURCE_IMAGE, MEMORY_COPY_RULES("srcImage", "imageSubresource", "imageOffset"), \
              ANY_ASPECT_USAGE("srcImage-00186"), .single_sampled = "srcImage-07973", \
              .layout_allowed = "srcImageLayout-01397", .layout_current = "srcImageLayout-00189", \
              .granularity = OF_COMMAND "imageOffset-07747", __VA_ARGS__}

/* The arguments are the image's rules that depend on the direction. */
#define ADDRESS_RULES(...) \
    MEMORY_REGION_RULES("addressRowLength", "addressImageHeight"), .fits = OF_REGION "size-13037", \
    .start_aligned = "image-13029", .plane_start_aligned = "image-13030", .depth_stencil_start_aligned = "image-13031", \
    .transfer_queue_start_aligned = OF_COMMAND "commandBuffer-13104", .depth_stencil_queue = OF_COMMAND "commandBuffer-13106", \
    .rotated_inside = "pRegions-13033", .rotated_block = "pRegions-13034", .rotated_2d = "pRegions-13035", \
    .rotated_planar = "pRegions-13036", \
    .image = {MEMORY_COPY_RULES("image", "imageSubresource", "imageOffset"), .single_sampled = "image-07973", \
              .inside = "pRegions-13032", .layout_current = "imageLayout-13028", \
              .granularity = OF_COMMAND "imageOffset-13105", __VA_ARGS__}
/* clang-format on */

static const struct buffer_rules buffer_rules[] = {
    [TO_IMAGE] = {SOURCE_BUFFER, .bound = "srcBuffer-00176", .has_usage = "srcBuffer-00174"},
    [FROM_IMAGE] = {DESTINATION_BUFFER, .bound = "dstBuffer-00192", .has_usage = "dstBuffer-00191"},
};

/* The arguments of all four buffer commands. The regions are of one form or the other. */
struct buffer_image_copy {
    VkBuffer buffer;
    VkImage image;
    VkImageLayout layout;
    uint32_t region_count;
    const VkBufferImageCopy *regions;
    const VkBufferImageCopy2 *regions2;
};

static VkBufferImageCopy2 region_at(const struct buffer_image_copy *copy, uint32_t index)
{
    if (copy->regions2)
        return copy->regions2[index];
    const VkBufferImageCopy *region = &copy->regions[index];
    return (VkBufferImageCopy2){.bufferOffset = region->bufferOffset,
                                region->bufferRowLength,
                                region->bufferImageHeight,
                                region->imageSubresource,
                                region->imageOffset,
                                region->imageExtent};
}

static void record_buffer_copy(VkCommandBuffer cmd, const struct call_names *names,
                               const struct memory_image_rules *rules, const struct buffer_image_copy *copy)
{
    struct command command;
    command_begin(&command, cmd, names);
    struct call *call = &command.call;
    struct buffer_span buffer;
    struct image_operand image;
    check_buffer(call, &buffer_rules[rules->direction], copy->buffer, &buffer);
    check_image(call, &rules->image, copy->image, copy->layout, &image);
    while (call_next_given_region(call, copy->region_count, (const void *)copy->regions ?: copy->regions2)) {
        VkBufferImageCopy2 region = region_at(copy, call->region);
        struct buffer_span memory = span_from(buffer, region.bufferOffset);
        lower_memory_image_copy(&command, rules, &image, &memory, &region);
    }
    command_end(&command);
}

static void cmd_copy_buffer_to_image(VkCommandBuffer cmd, VkBuffer buffer, VkImage image, VkImageLayout layout,
                                     uint32_t count, const VkBufferImageCopy *regions)
{
    static const struct call_names names = {"vkCmdCopyBufferToImage", .region = "VkBufferImageCopy",
                                            .outside_pass = true, UPLOAD_OVERLAP_RULES};
    static const struct memory_image_rules rules = {UPLOAD_RULES(UNROTATED_RULES("imageSubresource"))};
    record_buffer_copy(cmd, &names, &rules, &(struct buffer_image_copy){buffer, image, layout, count, regions});
}

static void cmd_copy_image_to_buffer(VkCommandBuffer cmd, VkImage image, VkImageLayout layout, VkBuffer buffer,
                                     uint32_t count, const VkBufferImageCopy *regions)
{
    static const struct call_names names = {"vkCmdCopyImageToBuffer", .region = "VkBufferImageCopy",
                                            .outside_pass = true, DOWNLOAD_OVERLAP_RULES};
    static const struct memory_image_rules rules = {DOWNLOAD_RULES(UNROTATED_RULES("imageSubresource"))};
    record_buffer_copy(cmd, &names, &rules, &(struct buffer_image_copy){buffer, image, layout, count, regions});
}

static void cmd_copy_buffer_to_image2(VkCommandBuffer cmd, const VkCopyBufferToImageInfo2 *info)
{
    static const struct call_names names = {"vkCmdCopyBufferToImage2", "VkCopyBufferToImageInfo2", "VkBufferImageCopy2",
                                            .outside_pass = true, UPLOAD_OVERLAP_RULES};
    static const struct memory_image_rules rules = {
        UPLOAD_RULES(.inside_x = "pRegions-06223", .inside_y = "pRegions-06224", .inside = "pRegions-04565"),
        .rotated_inside = "VUID-VkCopyBufferToImageInfo2KHR-pRegions-04554",
        .rotated_block = "VUID-VkCopyBufferToImageInfo2KHR-pRegions-04555",
        .rotated_2d = "VUID-VkCopyBufferToImageInfo2KHR-pRegions-06203",
        .rotated_planar = "VUID-VkCopyBufferToImageInfo2KHR-pRegions-06204",
    };
    record_buffer_copy(cmd, &names, &rules,
                       &(struct buffer_image_copy){info->srcBuffer, info->dstImage, info->dstImageLayout,
                                                   info->regionCount, .regions2 = info->pRegions});
}

static void cmd_copy_image_to_buffer2(VkCommandBuffer cmd, const VkCopyImageToBufferInfo2 *info)
{
    static const struct call_names names = {"vkCmdCopyImageToBuffer2", "VkCopyImageToBufferInfo2", "VkBufferImageCopy2",
                                            .outside_pass = true, DOWNLOAD_OVERLAP_RULES};
    static const struct memory_image_rules rules = {
        DOWNLOAD_RULES(.inside_x = "imageOffset-00197", .inside_y = "imageOffset-00198", .inside = "pRegions-04566"),
        .rotated_inside = "VUID-VkCopyImageToBufferInfo2KHR-pRegions-04557",
        .rotated_block = "VUID-VkCopyImageToBufferInfo2KHR-pRegions-04558",
        .rotated_2d = "VUID-VkCopyImageToBufferInfo2KHR-pRegions-06205",
        .rotated_planar = "VUID-VkCopyImageToBufferInfo2KHR-pRegions-06206",
    };
    record_buffer_copy(cmd, &names, &rules,
                       &(struct buffer_image_copy){info->dstBuffer, info->srcImage, info->srcImageLayout,
                                                   info->regionCount, .regions2 = info->pRegions});
}

/* Unless strict, a range of the wrong size does no harm while the bytes that the copy touches are in a live buffer. */
static VkDeviceAddressRangeKHR judged_range(const struct call *call, const struct image *image,
                                            VkDeviceAddressRangeKHR given, const VkBufferImageCopy2 *region)
{
    const VkImageSubresourceLayers *layers = &region->imageSubresource;
    uint32_t slice_count = image->type == VK_IMAGE_TYPE_3D
                               ? region->imageExtent.depth
                               : remaining_count(layers->baseArrayLayer, layers->layerCount, image->layer_count);
    VkDeviceAddressRangeKHR touched = {given.address,
                                       memory_footprint_B(image_plane(image, layers->aspectMask)->format, region,
                                                          image_slice_count(image, slice_count))};
    return !call->strict && touched.size != given.size && addresses_are_live(call->device, touched) ? touched : given;
}

static void record_address_copy(VkCommandBuffer cmd, const struct call_names *names,
                                const struct memory_image_rules *rules, const VkCopyDeviceMemoryImageInfoKHR *info)
{
    static const struct address_rules address_rules[] = {
        [TO_IMAGE] = {SOURCE_RANGE, OF_COMMAND "addressRange-13128", RANGE_RULES,
                      ADDRESS_FLAG_RULES(OF_REGION, "addressRange", "addressFlags", "commandBuffer-13102")},
        [FROM_IMAGE] = {DESTINATION_RANGE, OF_COMMAND "addressRange-13129", RANGE_RULES,
                        ADDRESS_FLAG_RULES(OF_REGION, "addressRange", "addressFlags", "commandBuffer-13102")},
    };
    struct command command;
    command_begin(&command, cmd, names);
    struct call *call = &command.call;
    while (info && call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkDeviceMemoryImageCopyKHR *region = &info->pRegions[call->region];
        VkBufferImageCopy2 copy = {.pNext = region->pNext,
                                   region->addressRange.address,
                                   region->addressRowLength,
                                   region->addressImageHeight,
                                   region->imageSubresource,
                                   region->imageOffset,
                                   region->imageExtent};
        struct buffer_span memory;
        struct image_operand image;
        if (check_image(call, &rules->image, info->image, region->imageLayout, &image) &&
            check_addresses(call, &address_rules[rules->direction],
                            judged_range(call, image.range.image, region->addressRange, &copy), region->addressFlags,
                            &memory))
            lower_memory_image_copy(&command, rules, &image, &memory, &copy);
    }
    command_end(&command);
}

static void cmd_copy_memory_to_image(VkCommandBuffer cmd, const VkCopyDeviceMemoryImageInfoKHR *info)
{
    static const struct call_names names = {"vkCmdCopyMemoryToImageKHR", "VkCopyDeviceMemoryImageInfoKHR",
                                            "VkDeviceMemoryImageCopyKHR", .outside_pass = true, ADDRESS_OVERLAP_RULES};
    static const struct memory_image_rules rules = {
        TO_IMAGE,
        ADDRESS_RULES(DESTINATION_IMAGE, ANY_ASPECT_USAGE(OF_COMMAND "pCopyMemoryInfo-13020"),
                      .layout_allowed = OF_COMMAND "imageLayout-13019"),
        .depth_range = OF_COMMAND "None-13022",
    };
    record_address_copy(cmd, &names, &rules, info);
}

static void cmd_copy_image_to_memory(VkCommandBuffer cmd, const VkCopyDeviceMemoryImageInfoKHR *info)
{
    static const struct call_names names = {"vkCmdCopyImageToMemoryKHR", "VkCopyDeviceMemoryImageInfoKHR",
                                            "VkDeviceMemoryImageCopyKHR", .outside_pass = true, ADDRESS_OVERLAP_RULES};
    static const struct memory_image_rules rules = {
        FROM_IMAGE,
        ADDRESS_RULES(SOURCE_IMAGE, ANY_ASPECT_USAGE(OF_COMMAND "pCopyMemoryInfo-13024"),
                      .layout_allowed = OF_COMMAND "imageLayout-13023"),
    };
    record_address_copy(cmd, &names, &rules, info);
}

const struct entry_point copy_buffer_image_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdCopyBufferToImage, cmd_copy_buffer_to_image),
    ENTRY(DEVICE, CORE_1_0, vkCmdCopyImageToBuffer, cmd_copy_image_to_buffer),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdCopyBufferToImage2, cmd_copy_buffer_to_image2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdCopyImageToBuffer2, cmd_copy_image_to_buffer2),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdCopyMemoryToImageKHR, cmd_copy_memory_to_image),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdCopyImageToMemoryKHR, cmd_copy_image_to_memory),
    {0},
};
