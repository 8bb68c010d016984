/* VK_EXT_host_image_copy: the lowerings of the queue's copies, run at once on the calling thread. */
#include "icd/command/barrier.h"
#include "icd/command/execute.h"
#include "icd/core/entry_point.h"
#include "icd/transfer/copy_image.h"
#include "icd/transfer/memory_image.h"

/* clang-format off */
#define HOST_IMAGE_RULES(name, image, subresource, offset, allowed, current) \
    .role = name " image", .usage = VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT, MEMORY_COPY_RULES(image, subresource, offset), \
    UNROTATED_RULES(subresource), .has_usage = image "-09113", .has_stencil_usage = image "-09111", \
    .has_separate_stencil_usage = image "-09112", .layout_allowed = image "Layout-" allowed, \
    .layout_current = image "Layout-" current
/* clang-format on */

struct memcpy_rules {
    const char *offset, *extent, *tight;
};

/* Under the memcpy flag a region is whole levels. */
static void check_memcpy_region(struct call *call, const struct memcpy_rules *rules, const struct image *image,
                                const VkImageSubresourceLayers *subresource, VkOffset3D offset, VkExtent3D extent)
{
    VkExtent3D whole =
        plane_extent_px(image_plane(image, subresource->aspectMask), MIN(subresource->mipLevel, MAX_LEVELS));
    REQUIRE_STRICT(call, !offset.x && !offset.y && !offset.z, rules->offset,
                   "a memcpy starts at (0, 0, 0), not at (%d, %d, %d)", offset.x, offset.y, offset.z);
    REQUIRE_STRICT(call, extent.width == whole.width && extent.height == whole.height && extent.depth == whole.depth,
                   rules->extent, "a memcpy takes the whole %ux%ux%u, not %ux%ux%u", whole.width, whole.height,
                   whole.depth, extent.width, extent.height, extent.depth);
}

struct host_rules {
    struct memory_image_rules copy;
    struct memcpy_rules memcpy;
};

static void lower_host_region(struct command *command, const struct host_rules *rules, struct image_operand image,
                              VkHostImageCopyFlagsEXT flags, const void *pointer, const VkBufferImageCopy2 *region)
{
    struct call *call = &command->call;
    if (flags & VK_HOST_IMAGE_COPY_MEMCPY_EXT) {
        check_memcpy_region(call, &rules->memcpy, image.range.image, &region->imageSubresource, region->imageOffset,
                            region->imageExtent);
        REQUIRE_STRICT(call, !region->bufferRowLength && !region->bufferImageHeight, rules->memcpy.tight,
                       "a memcpy has no row length and image height, but they are %u and %u", region->bufferRowLength,
                       region->bufferImageHeight);
    }
    /* Only the program knows how large its memory is, but none reaches past the end of the address space. */
    struct buffer_span memory = {(uint8_t *)pointer, PTRDIFF_MAX};
    if (REQUIRE(call, pointer, OF_REGION "pHostPointer-parameter", "the host pointer is NULL"))
        lower_memory_image_copy(command, &rules->copy, &image, &memory, region);
}

#define AS_BUFFER_REGION(region)                                                                               \
    &(VkBufferImageCopy2)                                                                                      \
    {                                                                                                          \
        .bufferRowLength = (region)->memoryRowLength, (region)->memoryImageHeight, (region)->imageSubresource, \
        (region)->imageOffset, (region)->imageExtent                                                           \
    }

static VkResult copy_memory_to_image(VkDevice device, const VkCopyMemoryToImageInfoEXT *info)
{
    static const struct call_names names = {"vkCopyMemoryToImage", "VkCopyMemoryToImageInfo", "VkMemoryToImageCopy",
                                            .sides_apart = "pRegions-09062", .destinations_apart = "pRegions-12474"};
    static const struct host_rules rules = {
        {TO_IMAGE,
         {HOST_IMAGE_RULES("destination", "dstImage", "imageSubresource", "imageOffset", "09060", "09059"),
          .single_sampled = "dstImage-07973"},
         MEMORY_REGION_RULES("memoryRowLength", "memoryImageHeight"),
         .fits = OF_REGION "pHostPointer-09061"},
        {"imageOffset-09114", "dstImage-09115", "flags-09393"},
    };
    struct command command;
    command_begin_direct(&command, device_from_handle(device), &names);
    struct call *call = &command.call;
    struct image_operand image;
    check_image(call, &rules.copy.image, info->dstImage, info->dstImageLayout, &image);
    while (call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkMemoryToImageCopyEXT *region = &info->pRegions[call->region];
        lower_host_region(&command, &rules, image, info->flags, region->pHostPointer, AS_BUFFER_REGION(region));
    }
    return command_run_on_host(&command);
}

static VkResult copy_image_to_memory(VkDevice device, const VkCopyImageToMemoryInfoEXT *info)
{
    static const struct call_names names = {"vkCopyImageToMemory", "VkCopyImageToMemoryInfo", "VkImageToMemoryCopy",
                                            .sides_apart = OF_REGION "pRegions-09067",
                                            .destinations_apart = "pRegions-12475"};
    static const struct host_rules rules = {
        {FROM_IMAGE,
         {HOST_IMAGE_RULES("source", "srcImage", "imageSubresource", "imageOffset", "09065", "09064"),
          .single_sampled = "srcImage-07973"},
         MEMORY_REGION_RULES("memoryRowLength", "memoryImageHeight"),
         .fits = OF_REGION "pHostPointer-09066"},
        {"imageOffset-09114", "srcImage-09115", "flags-09394"},
    };
    struct command command;
    command_begin_direct(&command, device_from_handle(device), &names);
    struct call *call = &command.call;
    struct image_operand image;
    check_image(call, &rules.copy.image, info->srcImage, info->srcImageLayout, &image);
    while (call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkImageToMemoryCopyEXT *region = &info->pRegions[call->region];
        lower_host_region(&command, &rules, image, info->flags, region->pHostPointer, AS_BUFFER_REGION(region));
    }
    return command_run_on_host(&command);
}

#define ALIKE_RULE "srcImage-09069"

static bool images_are_alike(const struct image *a, const struct image *b)
{
    VkExtent3D a_px = a->planes[0].extent_px, b_px = b->planes[0].extent_px;
    return a->format == b->format && a->flags == b->flags && a->type == b->type && a->tiling == b->tiling &&
           a->level_count == b->level_count && a->layer_count == b->layer_count && a->sample_count == b->sample_count &&
           a->planes[0].usage == b->planes[0].usage && a->planes[1].usage == b->planes[1].usage &&
           a_px.width == b_px.width && a_px.height == b_px.height && a_px.depth == b_px.depth;
}

static VkResult copy_image_to_image(VkDevice device, const VkCopyImageToImageInfoEXT *info)
{
    static const struct call_names names = {"vkCopyImageToImage", "VkCopyImageToImageInfo", "VkImageCopy2",
                                            .sides_apart = "pRegions-12476", .destinations_apart = "pRegions-12477"};
    static const struct image_rules source = {
        HOST_IMAGE_RULES("source", "srcImage", "srcSubresource", "srcOffset", "09072", "09070")};
    static const struct image_rules destination = {
        HOST_IMAGE_RULES("destination", "dstImage", "dstSubresource", "dstOffset", "09073", "09071")};
    static const struct memcpy_rules memcpy_rules[] = {{"srcOffset-09114", "srcImage-09115"},
                                                       {"dstOffset-09114", "dstImage-09115"}};
    /* Between images that are alike, no rule makes the aspects or the layers match. */
    static const struct image_pair_rules unlike = {.samples_match = ALIKE_RULE, .elements_match = ALIKE_RULE}, no_rules;

    struct command command;
    command_begin_direct(&command, device_from_handle(device), &names);
    struct call *call = &command.call;
    struct image_operand src, dst;
    if (!check_image(call, &source, info->srcImage, info->srcImageLayout, &src) ||
        !check_image(call, &destination, info->dstImage, info->dstImageLayout, &dst))
        return command_finish(&command);
    bool alike = images_are_alike(src.range.image, dst.range.image);
    REQUIRE_STRICT(call, alike, ALIKE_RULE, "the two images, of %s and %s, were not created alike",
                   src.range.image->format->name, dst.range.image->format->name);

    while (call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkImageCopy2 *region = &info->pRegions[call->region];
        if (info->flags & VK_HOST_IMAGE_COPY_MEMCPY_EXT) {
            check_memcpy_region(call, &memcpy_rules[0], src.range.image, &region->srcSubresource, region->srcOffset,
                                region->extent);
            check_memcpy_region(call, &memcpy_rules[1], dst.range.image, &region->dstSubresource, region->dstOffset,
                                region->extent);
        }
        if (check_subresource(call, &src, &region->srcSubresource) &&
            check_subresource(call, &dst, &region->dstSubresource))
            lower_image_copy(&command, alike ? &no_rules : &unlike, src, dst, region);
    }
    return command_run_on_host(&command);
}

static VkResult transition_image_layout(VkDevice device, uint32_t count,
                                        const VkHostImageLayoutTransitionInfoEXT *infos)
{
    static const struct call_names names = {"vkTransitionImageLayout", "VkHostImageLayoutTransitionInfo"};
    static const struct transition_rules rules = {TRANSITION_RULES(""), .current = "oldLayout-09229"};
    struct command command;
    command_begin_direct(&command, device_from_handle(device), &names);
    while (call_next_region(&command.call, count)) {
        const VkHostImageLayoutTransitionInfoEXT *info = &infos[command.call.region];
        lower_image_barrier(
            &command, &rules,
            &(VkImageMemoryBarrier2){
                .oldLayout = info->oldLayout, info->newLayout, .image = info->image, info->subresourceRange});
    }
    return command_run_on_host(&command);
}

const struct entry_point host_copy_entry_points[] = {
    ENTRY_1_4(EXT_host_image_copy, EXT, vkCopyMemoryToImage, copy_memory_to_image),
    ENTRY_1_4(EXT_host_image_copy, EXT, vkCopyImageToMemory, copy_image_to_memory),
    ENTRY_1_4(EXT_host_image_copy, EXT, vkCopyImageToImage, copy_image_to_image),
    ENTRY_1_4(EXT_host_image_copy, EXT, vkTransitionImageLayout, transition_image_layout),
    {0},
};
