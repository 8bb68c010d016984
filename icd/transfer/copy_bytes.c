/* The commands that copy, fill and update plain bytes, in buffers and at device addresses. */
#include "icd/transfer/copy_bytes.h"

#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

#include <string.h>

#define BUFFER_OVERLAP_RULES .sides_apart = "pRegions-00117", .destinations_apart = "pRegions-12482"

#define WORD_B 4
#define MAX_UPDATE_B 65536

void lower_byte_copy(struct command *command, struct buffer_span src, struct buffer_span dst, uint64_t size_B)
{
    struct box from = byte_box(src.bytes, size_B), to = byte_box(dst.bytes, size_B);
    struct target read = span_target(src), written = span_target(dst);
    if (size_B && call_is_sound(&command->call))
        command_add_operation(command, &(struct operation){OPERATION_COPY, .copy = {from.window, to.window, to.extent}},
                              &read, &written);
}

/* Bytes after the last whole word stay as they are. */
static void lower_word_fill(struct command *command, struct buffer_span dst, uint64_t size_B, uint32_t word)
{
    struct operation operation = {OPERATION_FILL,
                                  .fill = {{surface_linear(dst.bytes, WORD_B, 0, 0)}, {size_B / WORD_B, 1, 1}}};
    struct target written = span_target(dst);
    memcpy(operation.fill.element, &word, WORD_B);
    command->stage = STAGE_CLEAR;
    if (size_B >= WORD_B && call_is_sound(&command->call))
        command_add_operation(command, &operation, NULL, &written);
}

static void lower_update(struct command *command, struct buffer_span dst, uint64_t size_B, const void *data)
{
    REQUIRE_STRICT(&command->call, size_B, "dataSize-arraylength", "the size is 0");
    command->stage = STAGE_CLEAR;
    if (REQUIRE(&command->call, data || !size_B, "pData-parameter", "pData is NULL"))
        lower_byte_copy(command, (struct buffer_span){command_keep(command, data, size_B)}, dst, size_B);
}

static const struct buffer_rules copy_source = {
    SOURCE_BUFFER,
    .bound = "srcBuffer-00119",
    .has_usage = "srcBuffer-00118",
    .offset_inside = "srcOffset-00113",
    .size_inside = "size-00115",
};
static const struct buffer_rules copy_destination = {
    DESTINATION_BUFFER,
    .bound = "dstBuffer-00121",
    .has_usage = "dstBuffer-00120",
    .offset_inside = "dstOffset-00114",
    .size_inside = "size-00116",
};

static void lower_buffer_region(struct command *command, struct buffer_span src, struct buffer_span dst,
                                const VkBufferCopy *region)
{
    struct call *call = &command->call;
    REQUIRE_STRICT(call, region->size, OF_REGION "size-01988", "the size is 0");
    check_buffer_range(call, &copy_source, src, region->srcOffset, region->size);
    check_buffer_range(call, &copy_destination, dst, region->dstOffset, region->size);
    lower_byte_copy(command, span_from(src, region->srcOffset), span_from(dst, region->dstOffset), region->size);
}

static void cmd_copy_buffer(VkCommandBuffer cmd, VkBuffer src_buffer, VkBuffer dst_buffer, uint32_t count,
                            const VkBufferCopy *regions)
{
    static const struct call_names names = {"vkCmdCopyBuffer", .region = "VkBufferCopy", .outside_pass = true,
                                            BUFFER_OVERLAP_RULES};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct buffer_span src, dst;
    check_buffer(call, &copy_source, src_buffer, &src);
    check_buffer(call, &copy_destination, dst_buffer, &dst);
    while (call_next_given_region(call, count, regions))
        lower_buffer_region(&command, src, dst, &regions[call->region]);
    command_end(&command);
}

static void cmd_copy_buffer2(VkCommandBuffer cmd, const VkCopyBufferInfo2 *info)
{
    static const struct call_names names = {"vkCmdCopyBuffer2", "VkCopyBufferInfo2", "VkBufferCopy2",
                                            .outside_pass = true, BUFFER_OVERLAP_RULES};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct buffer_span src, dst;
    check_buffer(call, &copy_source, info->srcBuffer, &src);
    check_buffer(call, &copy_destination, info->dstBuffer, &dst);
    while (call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkBufferCopy2 *region = &info->pRegions[call->region];
        lower_buffer_region(&command, src, dst, &(VkBufferCopy){region->srcOffset, region->dstOffset, region->size});
    }
    command_end(&command);
}

static void cmd_copy_memory(VkCommandBuffer cmd, const VkCopyDeviceMemoryInfoKHR *info)
{
    static const struct call_names names = {
        "vkCmdCopyMemoryKHR", "VkCopyDeviceMemoryInfoKHR",     "VkDeviceMemoryCopyKHR",
        .outside_pass = true, .sides_apart = "srcRange-13015", .sources_apart = "srcRange-13015"};
    static const struct address_rules source = {
        SOURCE_RANGE,
        OF_REGION "srcRange-13017",
        RANGE_RULES,
        ADDRESS_FLAG_RULES(OF_REGION, "srcRange", "srcFlags", "commandBuffer-13012"),
    };
    static const struct address_rules destination = {
        DESTINATION_RANGE,
        OF_REGION "dstRange-13018",
        RANGE_RULES,
        ADDRESS_FLAG_RULES(OF_REGION, "dstRange", "dstFlags", "commandBuffer-13013"),
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    while (info && call_next_given_region(call, info->regionCount, info->pRegions)) {
        const VkDeviceMemoryCopyKHR *region = &info->pRegions[call->region];
        struct buffer_span src, dst;
        check_addresses(call, &source, region->srcRange, region->srcFlags, &src);
        check_addresses(call, &destination, region->dstRange, region->dstFlags, &dst);
        REQUIRE(call, region->srcRange.size <= region->dstRange.size, OF_REGION "size-13016",
                "%" PRIu64 " bytes do not fit in a destination range of %" PRIu64, region->srcRange.size,
                region->dstRange.size);
        lower_byte_copy(&command, src, dst, src.size_B);
        /* This command's overlap rule also covers the part of a destination range that is not written. */
        if (call_is_sound(call) && dst.size_B > src.size_B)
            command_add_access(&command, (struct resource_access){span_target(dst), byte_box(dst.bytes, dst.size_B),
                                                                  EFFECT_RESERVE, STAGE_NONE});
    }
    command_end(&command);
}

static void cmd_fill_buffer(VkCommandBuffer cmd, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size, uint32_t word)
{
    static const struct call_names names = {"vkCmdFillBuffer", .outside_pass = true};
    static const struct buffer_rules rules = {
        DESTINATION_BUFFER,
        .bound = "dstBuffer-00031",
        .has_usage = "dstBuffer-00029",
        .offset_inside = "dstOffset-00024",
        .size_inside = "size-00027",
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    bool whole = size == VK_WHOLE_SIZE;
    check_multiple(call, "dstOffset-00025", "the offset", offset, WORD_B);
    check_multiple(call, "size-00028", "the size", whole ? 0 : size, WORD_B);
    REQUIRE_STRICT(call, size, "size-00026", "the size is 0");

    struct buffer_span dst;
    if (check_buffer(call, &rules, buffer, &dst) && check_buffer_range(call, &rules, dst, offset, whole ? 0 : size))
        lower_word_fill(&command, span_from(dst, offset), whole ? dst.size_B - offset : size, word);
    command_end(&command);
}

static void cmd_fill_memory(VkCommandBuffer cmd, const VkDeviceAddressRangeKHR *range, VkAddressCommandFlagsKHR flags,
                            uint32_t word)
{
    static const struct call_names names = {"vkCmdFillMemoryKHR", .outside_pass = true};
    static const struct address_rules rules = {DESTINATION_RANGE, "dstRange-13000", RANGE_RULES,
                                               ADDRESS_FLAG_RULES("", "pDstRange", "dstFlags", "commandBuffer-13003")};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    check_multiple(call, "pDstRange-13001", "the address", range->address, WORD_B);
    check_multiple(call, "pDstRange-13002", "the size", range->size, WORD_B);

    struct buffer_span dst;
    check_addresses(call, &rules, *range, flags, &dst);
    lower_word_fill(&command, dst, dst.size_B, word);
    command_end(&command);
}

static void cmd_update_buffer(VkCommandBuffer cmd, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size,
                              const void *data)
{
    static const struct call_names names = {"vkCmdUpdateBuffer", .outside_pass = true};
    static const struct buffer_rules rules = {
        DESTINATION_BUFFER,
        .bound = "dstBuffer-00035",
        .has_usage = "dstBuffer-00034",
        .offset_inside = "dstOffset-00032",
        .size_inside = "dataSize-00033",
    };
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    check_multiple(call, "dstOffset-00036", "the offset", offset, WORD_B);
    check_multiple(call, "dataSize-00038", "the size", size, WORD_B);
    REQUIRE_STRICT(call, size <= MAX_UPDATE_B, "dataSize-00037", "%" PRIu64 " bytes are more than %d", size,
                   MAX_UPDATE_B);

    struct buffer_span dst;
    if (check_buffer(call, &rules, buffer, &dst) && check_buffer_range(call, &rules, dst, offset, size))
        lower_update(&command, span_from(dst, offset), size, data);
    command_end(&command);
}

static void cmd_update_memory(VkCommandBuffer cmd, const VkDeviceAddressRangeKHR *range, VkAddressCommandFlagsKHR flags,
                              VkDeviceSize size, const void *data)
{
    static const struct call_names names = {"vkCmdUpdateMemoryKHR", .outside_pass = true};
    static const struct address_rules rules = {DESTINATION_RANGE, "dstRange-13005", RANGE_RULES,
                                               ADDRESS_FLAG_RULES("", "pDstRange", "dstFlags", "commandBuffer-13010")};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    check_multiple(call, "pDstRange-13006", "the address", range->address, WORD_B);
    check_multiple(call, "dataSize-13009", "the size", size, WORD_B);
    REQUIRE_STRICT(call, range->size <= MAX_UPDATE_B, "pDstRange-13007", "%" PRIu64 " bytes are more than %d",
                   range->size, MAX_UPDATE_B);
    REQUIRE(call, size <= range->size, "dataSize-13008", "%" PRIu64 " bytes do not fit in a range of %" PRIu64, size,
            range->size);

    struct buffer_span dst;
    check_addresses(call, &rules, *range, flags, &dst);
    lower_update(&command, dst, size, data);
    command_end(&command);
}

const struct entry_point copy_bytes_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdCopyBuffer, cmd_copy_buffer),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdCopyBuffer2, cmd_copy_buffer2),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdCopyMemoryKHR, cmd_copy_memory),
    ENTRY(DEVICE, CORE_1_0, vkCmdFillBuffer, cmd_fill_buffer),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdFillMemoryKHR, cmd_fill_memory),
    ENTRY(DEVICE, CORE_1_0, vkCmdUpdateBuffer, cmd_update_buffer),
    ENTRY(DEVICE, KHR_device_address_commands, vkCmdUpdateMemoryKHR, cmd_update_memory),
    {0},
};
