/* The commands that work on bytes, by buffer or by device address, and those of queries and events. */
#include "tests/fuzz/commands/world.h"

#include <stdlib.h>
#include <string.h>

#define WORD_B 4
#define MAX_UPDATE_B 65536

uint64_t choose_offset(const struct buffer *buffer, uint64_t size_B, uint32_t alignment_B)
{
    /* The last place that fits comes first, since the guards are behind it. */
    uint32_t last = size_B <= buffer->size_B ? (uint32_t)((buffer->size_B - size_B) / alignment_B) : 0;
    return spoil((uint64_t)(one_in(2) ? up_to(last) : last) * alignment_B);
}

static uint64_t choose_size(const struct buffer *buffer, uint32_t alignment_B)
{
    return spoil((uint64_t)(1 + up_to(one_in(4) ? (uint32_t)(buffer->size_B / alignment_B) : 40)) * alignment_B);
}

static VkBufferCopy choose_byte_copy(const struct buffer *src, const struct buffer *dst, uint32_t alignment_B)
{
    VkBufferCopy copy = {.size = choose_size(src, alignment_B)};
    copy.srcOffset = choose_offset(src, copy.size, alignment_B);
    copy.dstOffset = choose_offset(dst, copy.size, alignment_B);
    return copy;
}

void copy_buffer(void)
{
    const struct buffer *src = &ANY_OF(world.buffers), *dst = &ANY_OF(world.buffers);
    VkBufferCopy regions[MAX_REGIONS];
    VkBufferCopy2 regions2[MAX_REGIONS];
    uint32_t count = 1 + up_to(MAX_REGIONS - 1);
    for (uint32_t i = 0; i < count; i++) {
        regions[i] = choose_byte_copy(src, dst, 1);
        regions2[i] =
            *INFO(BufferCopy2, BUFFER_COPY_2, .srcOffset = regions[i].srcOffset, regions[i].dstOffset, regions[i].size);
    }
    if (one_in(2))
        VK(CmdCopyBuffer, world.cmd, src->handle, dst->handle, count, regions);
    else
        VK(CmdCopyBuffer2, world.cmd,
           INFO(CopyBufferInfo2, COPY_BUFFER_INFO_2, .srcBuffer = src->handle, dst->handle, count, regions2));
}

static VkCopyMemoryIndirectCommandKHR choose_address_copy(uint32_t alignment_B)
{
    const struct buffer *src = &ANY_OF(world.buffers), *dst = &ANY_OF(world.buffers);
    VkBufferCopy copy = choose_byte_copy(src, dst, alignment_B);
    return (VkCopyMemoryIndirectCommandKHR){src->address + copy.srcOffset, dst->address + copy.dstOffset, copy.size};
}

void copy_memory(void)
{
    VkDeviceMemoryCopyKHR regions[MAX_REGIONS];
    uint32_t count = 1 + up_to(MAX_REGIONS - 1);
    for (uint32_t i = 0; i < count; i++) {
        VkCopyMemoryIndirectCommandKHR copy = choose_address_copy(1);
        regions[i] = *INFO(DeviceMemoryCopyKHR, DEVICE_MEMORY_COPY_KHR, .srcRange = {copy.srcAddress, copy.size},
                           spoil(0), {copy.dstAddress, spoil(copy.size)});
    }
    VK(CmdCopyMemoryKHR, world.cmd,
       INFO(CopyDeviceMemoryInfoKHR, COPY_DEVICE_MEMORY_INFO_KHR, .regionCount = count, regions));
}

VkStridedDeviceAddressRangeKHR store_regions(const void *regions, uint32_t count, size_t region_B)
{
    const struct buffer *buffer = &ANY_OF(world.buffers);
    uint64_t size_B = count * region_B, offset_B = choose_offset(buffer, size_B, WORD_B);
    if (buffer->bytes && range_fits(offset_B, size_B, buffer->size_B))
        memcpy(buffer->bytes + offset_B, regions, size_B);
    return (VkStridedDeviceAddressRangeKHR){buffer->address + offset_B, spoil(size_B), spoil(region_B)};
}

void copy_memory_indirect(void)
{
    VkCopyMemoryIndirectCommandKHR regions[MAX_REGIONS];
    uint32_t count = 1 + up_to(MAX_REGIONS - 1);
    for (uint32_t i = 0; i < count; i++)
        regions[i] = choose_address_copy(WORD_B);
    VK(CmdCopyMemoryIndirectKHR, world.cmd,
       INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, .copyCount = spoil(count),
            store_regions(regions, count, sizeof(regions[0]))));
}

void fill_buffer(void)
{
    const struct buffer *dst = &ANY_OF(world.buffers);
    uint64_t size_B = choose_size(dst, WORD_B), offset_B = choose_offset(dst, size_B, WORD_B);
    uint32_t word = up_to(UINT32_MAX);
    if (one_in(2))
        VK(CmdFillBuffer, world.cmd, dst->handle, offset_B, one_in(4) ? VK_WHOLE_SIZE : size_B, word);
    else
        VK(CmdFillMemoryKHR, world.cmd, &(VkDeviceAddressRangeKHR){dst->address + offset_B, size_B}, spoil(0), word);
}

void update_buffer(void)
{
    const struct buffer *dst = &ANY_OF(world.buffers);
    uint64_t size_B = choose_size(dst, WORD_B) % (2 * MAX_UPDATE_B), offset_B = choose_offset(dst, size_B, WORD_B);
    void *data = calloc(1, size_B);
    if (one_in(2))
        VK(CmdUpdateBuffer, world.cmd, dst->handle, offset_B, size_B, data);
    else
        VK(CmdUpdateMemoryKHR, world.cmd, &(VkDeviceAddressRangeKHR){dst->address + offset_B, spoil(size_B)}, spoil(0),
           size_B, data);
    free(data);
}

static void count_nothing(VkQueryPool pool, uint32_t query)
{
    VK(CmdBeginQuery, world.cmd, pool, query, 0);
    VK(CmdEndQuery, world.cmd, pool, query);
}

void use_query(void)
{
    VkQueryPool pool = ANY_OF(world.query_pools);
    uint32_t query = spoil(up_to(QUERY_COUNT - 1)), form = up_to(4);
    if (form == 0)
        VK(CmdResetQueryPool, world.cmd, pool, query, spoil(1));
    else if (form == 1)
        VK(ResetQueryPool, linked.device, pool, query, spoil(1));
    else if (form == 2)
        VK(CmdWriteTimestamp, world.cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, pool, query);
    else if (form == 3)
        VK(CmdWriteTimestamp2, world.cmd, VK_PIPELINE_STAGE_2_TRANSFER_BIT, pool, query);
    else
        count_nothing(pool, query);
}

void copy_query_results(void)
{
    VkQueryPool pool = ANY_OF(world.query_pools);
    const struct buffer *dst = &ANY_OF(world.buffers);
    uint32_t first = up_to(QUERY_COUNT - 1), count = spoil(1 + up_to(QUERY_COUNT - 1 - first));
    VkQueryResultFlags flags = up_to(15);
    uint32_t word_B = flags & VK_QUERY_RESULT_64_BIT ? 8 : 4;
    uint64_t result_B = flags & VK_QUERY_RESULT_WITH_AVAILABILITY_BIT ? 2 * word_B : word_B;
    uint64_t stride_B = spoil(result_B + up_to(2) * word_B), size_B = (count - 1) * stride_B + result_B;
    uint64_t offset_B = choose_offset(dst, size_B, word_B);
    first = spoil(first);

    /* A wait for a query that never comes may last for ever. */
    for (uint32_t i = 0; flags & VK_QUERY_RESULT_WAIT_BIT && i < QUERY_COUNT; i++)
        count_nothing(pool, i);
    uint32_t form = up_to(2);
    if (form == 0)
        VK(CmdCopyQueryPoolResults, world.cmd, pool, first, count, dst->handle, offset_B, stride_B, flags);
    else if (form == 1)
        VK(CmdCopyQueryPoolResultsToMemoryKHR, world.cmd, pool, first, count,
           &(VkStridedDeviceAddressRangeKHR){dst->address + offset_B, size_B, stride_B}, 0, flags);
    else if (dst->bytes && offset_B <= dst->size_B)
        VK(GetQueryPoolResults, linked.device, pool, first, count, dst->size_B - offset_B, dst->bytes + offset_B,
           stride_B, flags & ~VK_QUERY_RESULT_WAIT_BIT);
}

void use_event(void)
{
    const VkDependencyInfo *nothing = INFO(DependencyInfo, DEPENDENCY_INFO);
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    if (one_in(2)) {
        VK(CmdSetEvent, world.cmd, world.event, stage);
        VK(CmdWaitEvents, world.cmd, 1, &world.event, stage, stage, 0, NULL, 0, NULL, 0, NULL);
        VK(CmdResetEvent, world.cmd, world.event, stage);
    } else {
        VK(CmdSetEvent2, world.cmd, world.event, nothing);
        VK(CmdWaitEvents2, world.cmd, 1, &world.event, nothing);
        VK(CmdResetEvent2, world.cmd, world.event, stage);
    }
}
