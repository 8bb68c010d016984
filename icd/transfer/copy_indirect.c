/* Copies whose regions are read from device memory, and so are checked and lowered, when the command runs. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "icd/transfer/copy_bytes.h"
#include "icd/transfer/memory_image.h"

#include <string.h>

#define WORD_B 4

/* Where the regions will be. */
struct parameters {
    const uint8_t *bytes;
    uint64_t stride_B;
    uint32_t count;
};

struct parameter_rules {
    size_t region_B;
    const char *feature, *aligned, *stride, *count, *has_usage;
};

static struct parameters check_parameters(struct command *command, const struct parameter_rules *rules, bool enabled,
                                          const VkStridedDeviceAddressRangeKHR *range, uint32_t count)
{
    struct call *call = &command->call;
    struct address_rules address_rules = {"parameter range", VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT, rules->has_usage};
    REQUIRE_STRICT(call, enabled, rules->feature, "the command's feature was not enabled");
    check_multiple(call, rules->aligned, "the parameters' address", range->address, WORD_B);
    check_multiple(call, rules->stride, "the stride", range->stride, WORD_B);
    REQUIRE_UNLESS(call, !count, range->stride >= rules->region_B, rules->stride,
                   "a stride of %" PRIu64 " is less than a region's %zu bytes", range->stride, rules->region_B);
    REQUIRE(call, multiply_saturating(count, range->stride) <= range->size, rules->count,
            "%u regions at a stride of %" PRIu64 " do not fit in %" PRIu64 " bytes", count, range->stride, range->size);

    struct buffer_span span;
    check_strided_addresses(call, address_rules, range, 0, &span);
    struct box box = {{surface_linear(span.bytes, 1, range->stride, 0)}, {rules->region_B, count, 1}};
    if (call_is_sound(call))
        command_add_access(command, (struct resource_access){span_target(span), box, EFFECT_READ, STAGE_COPY_INDIRECT});
    command->work.may_block = true;
    return (struct parameters){span.bytes, range->stride, count};
}

/* Reads the next region once, so that what is checked is what is used. */
static bool next_region(struct call *call, const struct parameters *parameters, void *region, size_t region_B)
{
    if (!call_next_region(call, parameters->count))
        return false;
    memcpy(region, parameters->bytes + call->region * parameters->stride_B, region_B);
    return true;
}

static const struct call_names memory_names = {"vkCmdCopyMemoryIndirectKHR",
                                               "VkCopyMemoryIndirectInfoKHR",
                                               "VkCopyMemoryIndirectCommandKHR",
                                               .outside_pass = true,
                                               .sides_apart = "copyAddressRange-10945",
                                               .destinations_apart = "copyAddressRange-10945"};

static void run_memory_copies(struct execution *execution, const void *parameters)
{
    static const struct address_rules source = {SOURCE_RANGE, OF_REGION "srcAddress-12211",
                                                OF_REGION "srcAddress-10961"};
    static const struct address_rules destination = {DESTINATION_RANGE, OF_REGION "dstAddress-12212",
                                                     OF_REGION "dstAddress-10962"};
    struct command command;
    command_begin_direct(&command, execution->call.device, &memory_names);
    struct call *call = &command.call;
    call->family = execution->runner->family;
    VkCopyMemoryIndirectCommandKHR region;
    while (next_region(call, parameters, &region, sizeof(region))) {
        check_multiple(call, OF_REGION "srcAddress-10958", "the source address", region.srcAddress, WORD_B);
        check_multiple(call, OF_REGION "dstAddress-10959", "the destination address", region.dstAddress, WORD_B);
        check_multiple(call, OF_REGION "size-10960", "the size", region.size, WORD_B);

        struct buffer_span src, dst;
        check_addresses(call, &source, (VkDeviceAddressRangeKHR){region.srcAddress, region.size}, 0, &src);
        check_addresses(call, &destination, (VkDeviceAddressRangeKHR){region.dstAddress, region.size}, 0, &dst);
        lower_byte_copy(&command, src, dst, region.size);
    }
    execution->call.result = command_run(&command, execution->runner);
}

static void cmd_copy_memory_indirect(VkCommandBuffer cmd, const VkCopyMemoryIndirectInfoKHR *info)
{
    static const struct parameter_rules rules = {
        sizeof(VkCopyMemoryIndirectCommandKHR),
        OF_COMMAND "indirectMemoryCopy-10935",
        "copyAddressRange-10942",
        "copyAddressRange-10943",
        "copyCount-10944",
        "copyAddressRange-12210",
    };
    struct command command;
    command_begin(&command, cmd, &memory_names);
    struct call *call = &command.call;
    REQUIRE_STRICT(call, !(info->srcCopyFlags & VK_ADDRESS_COPY_PROTECTED_BIT_KHR), "srcCopyFlags-10940",
                   "the source cannot be protected");
    REQUIRE_STRICT(call, !(info->dstCopyFlags & VK_ADDRESS_COPY_PROTECTED_BIT_KHR), "dstCopyFlags-10941",
                   "the destination cannot be protected");
    struct parameters parameters = check_parameters(&command, &rules, call->device->features.indirectMemoryCopy,
                                                    &info->copyAddressRange, info->copyCount);
    command_keep(&command, &parameters, sizeof(parameters));
    command.work.action = run_memory_copies;
    command_end(&command);
}

static const struct call_names image_names = {
    "vkCmdCopyMemoryToImageIndirectKHR",     "VkCopyMemoryToImageIndirectInfoKHR",
    "VkCopyMemoryToImageIndirectCommandKHR", .outside_pass = true,
    .sides_apart = "copyAddressRange-10975", .destinations_apart = "copyAddressRange-10975"};

static const struct memory_image_rules image_rules = {
    TO_IMAGE,
    .image =
        {
            DESTINATION_IMAGE,
            ANY_ASPECT_USAGE("dstImage-07664"),
            .handle = "dstImage-parameter",
            .bound = "dstImage-07665",
            .single_sampled = "dstImage-07973",
            .layout_allowed = "dstImageLayout-07669",
            .layout_current = "dstImageLayout-07667",
            .level = "mipLevel-07670",
            .layers = "dstImage-12288",
            .aspects = "aspectMask-12287",
            .in_whole_blocks = true,
            .inside_x = OF_REGION "imageOffset-10970",
            .inside_y = OF_REGION "imageOffset-10971",
            .inside_z = {OF_REGION "dstImage-12286", OF_REGION "dstImage-12286", "dstImage-12289"},
            .flat_y = OF_REGION "dstImage-12285",
            .granularity = OF_REGION "imageOffset-10969",
            .offset_aligned = {OF_REGION "imageOffset-10966", OF_REGION "imageOffset-10966"},
            .extent_aligned = {OF_REGION "imageExtent-10967", OF_REGION "imageExtent-10967"},
        },
    .row_length = OF_REGION "bufferRowLength-10964",
    .image_height = OF_REGION "bufferImageHeight-10965",
    .start_aligned = OF_REGION "dstImage-12282",
    .plane_start_aligned = OF_REGION "dstImage-12283",
};

/* What is known of a region when it is recorded. */
struct indirect_target {
    VkImageSubresourceLayers subresource;
    struct image_operand operand;
};

struct image_copies {
    struct parameters parameters;
    struct indirect_target targets[];
};

/* Here the layers of a 3D image are its depth slices. */
static void check_target(struct call *call, struct indirect_target *target)
{
    VkImageSubresourceLayers layers = target->subresource;
    bool is_3d = target->operand.range.image->type == VK_IMAGE_TYPE_3D;
    if (is_3d) {
        layers.baseArrayLayer = 0;
        /* Rules of the structure itself are on a count of none, or of all that remain. */
        if (layers.layerCount != VK_REMAINING_ARRAY_LAYERS)
            layers.layerCount = MIN(layers.layerCount, 1);
    }
    check_depth_stencil_queue(call, "commandBuffer-07674", false, layers.aspectMask);
    REQUIRE(call, is_one_bit(layers.aspectMask), "aspectMask-07662", "aspects %#x are not a single one",
            layers.aspectMask);
    if (!check_subresource(call, &target->operand, &layers) || !is_3d)
        return;

    uint32_t depth = target->operand.extent_px.depth, first = target->subresource.baseArrayLayer;
    uint32_t count = remaining_count(first, target->subresource.layerCount, depth);
    REQUIRE(call, range_fits(first, count, depth), first > depth ? "dstImage-12292" : "dstImage-12289",
            "%u slices from %u on pass the level's depth, %u", count, first, depth);
    uint32_t block_px = target->operand.range.image->slice_depth_px;
    check_multiple(call, "dstImage-12291", "the first slice", first, block_px);
    if (first + count != depth)
        check_multiple(call, "dstImage-12290", "the number of slices", count, block_px);
}

static void lower_image_region(struct command *command, const struct indirect_target *target,
                               const VkCopyMemoryToImageIndirectCommandKHR *parameters)
{
    struct call *call = &command->call;
    static const struct address_rules source = {SOURCE_RANGE, OF_REGION "srcAddress-12214",
                                                OF_REGION "srcAddress-10968"};
    const struct image_operand *operand = &target->operand;
    const VkImageSubresourceLayers *given = &parameters->imageSubresource;
    REQUIRE_STRICT(call, memcmp(given, &target->subresource, sizeof(*given)) == 0, OF_REGION "imageSubresource-12284",
                   "aspects %#x, level %u and %u layers from %u on are not the subresource that was recorded",
                   given->aspectMask, given->mipLevel, given->layerCount, given->baseArrayLayer);
    check_multiple(call, OF_REGION "srcAddress-10963", "the source address", parameters->srcAddress, WORD_B);

    VkBufferImageCopy2 region = {.bufferOffset = parameters->srcAddress,
                                 parameters->bufferRowLength,
                                 parameters->bufferImageHeight,
                                 target->subresource,
                                 parameters->imageOffset,
                                 parameters->imageExtent};
    uint32_t slice_count = operand->range.layer_count;
    if (operand->range.image->type == VK_IMAGE_TYPE_3D) {
        slice_count = remaining_count(target->subresource.baseArrayLayer, target->subresource.layerCount,
                                      operand->extent_px.depth);
        region.imageOffset.z = (int32_t)target->subresource.baseArrayLayer;
        region.imageExtent.depth = slice_count;
    }

    struct image_operand narrowed = *operand;
    struct buffer_span memory;
    VkDeviceAddressRangeKHR range = {
        parameters->srcAddress,
        memory_footprint_B(operand->plane->format, &region, image_slice_count(operand->range.image, slice_count))};
    if (check_addresses(call, &source, range, 0, &memory))
        lower_memory_image_box(command, &image_rules, &narrowed, &memory, &region);
}

static void run_image_copies(struct execution *execution, const void *data)
{
    const struct image_copies *copies = data;
    struct command command;
    command_begin_direct(&command, execution->call.device, &image_names);
    struct call *call = &command.call;
    call->family = execution->runner->family;
    VkCopyMemoryToImageIndirectCommandKHR region;
    while (next_region(call, &copies->parameters, &region, sizeof(region))) {
        call->subject = &copies->targets[call->region].operand.range.image->resource.base.label;
        lower_image_region(&command, &copies->targets[call->region], &region);
    }
    execution->call.result = command_run(&command, execution->runner);
}

static void cmd_copy_memory_to_image_indirect(VkCommandBuffer cmd, const VkCopyMemoryToImageIndirectInfoKHR *info)
{
    static const struct parameter_rules rules = {
        sizeof(VkCopyMemoryToImageIndirectCommandKHR),
        OF_COMMAND "indirectMemoryToImageCopy-10947",
        "copyAddressRange-10952",
        "copyAddressRange-10953",
        "copyCount-10951",
        "copyAddressRange-12213",
    };
    struct command command;
    command_begin(&command, cmd, &image_names);
    struct call *call = &command.call;
    struct image_operand image;
    check_image(call, &image_rules.image, info->dstImage, info->dstImageLayout, &image);
    struct parameters parameters = check_parameters(&command, &rules, call->device->features.indirectMemoryToImageCopy,
                                                    &info->copyAddressRange, info->copyCount);

    REQUIRE(call, info->pImageSubresources || !info->copyCount, "pImageSubresources-parameter",
            "pImageSubresources is NULL");

    struct image_copies *copies = NULL;
    if (call_is_sound(call))
        copies = command_keep(&command, NULL, sizeof(*copies) + info->copyCount * sizeof(copies->targets[0]));
    if (copies) {
        copies->parameters = parameters;
        while (call_next_region(call, info->copyCount)) {
            copies->targets[call->region] = (struct indirect_target){info->pImageSubresources[call->region], image};
            check_target(call, &copies->targets[call->region]);
        }
        command.work.action = run_image_copies;
    }
    command_end(&command);
}

const struct entry_point copy_indirect_entry_points[] = {
    ENTRY(DEVICE, KHR_copy_memory_indirect, vkCmdCopyMemoryIndirectKHR, cmd_copy_memory_indirect),
    ENTRY(DEVICE, KHR_copy_memory_indirect, vkCmdCopyMemoryToImageIndirectKHR, cmd_copy_memory_to_image_indirect),
    {0},
};
