/* Maps device memory, and flushes and invalidates what is mapped. */
#include "icd/core/entry_point.h"
#include "icd/resource/memory.h"

struct map_rules {
    struct call_names names;
    const char *visible, *offset, *size;
};

static VkResult map(VkDevice device, const struct map_rules *rules, const VkMemoryMapInfoKHR *info, void **pointer)
{
    struct call call = call_begin(device_from_handle(device), &rules->names);
    struct memory *memory = memory_from_handle(info->memory);
    *pointer = NULL;
    if (instance_fault(call.device->instance, FAULT_MAP))
        return VK_ERROR_MEMORY_MAP_FAILED;

    call.subject = &memory->resource.base.label;
    if (REQUIRE(&call, memory_type(call.device, memory)->propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
                rules->visible, "memory type %u is not host-visible", memory->type) &&
        check_inside(&call, rules->offset, rules->size, info->offset, info->size == VK_WHOLE_SIZE ? 0 : info->size,
                     memory->size_B, "allocation")) {
        memory->mapped_first_B = info->offset;
        memory->mapped_end_B = info->size == VK_WHOLE_SIZE ? memory->size_B : info->offset + info->size;
        atomic_store_explicit(&memory->was_mapped, true, memory_order_relaxed);
        *pointer = (host_view_bytes(memory->view) ?: memory->bytes) + info->offset;
    }
    return call_end(&call);
}

static VkResult map_memory(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                           VkMemoryMapFlags flags, void **pointer)
{
    static const struct map_rules rules = {{"vkMapMemory"}, "memory-00682", "offset-00679", "size-00681"};
    return map(device, &rules, &(VkMemoryMapInfoKHR){.memory = memory, .offset = offset, .size = size}, pointer);
}

static VkResult map_memory2(VkDevice device, const VkMemoryMapInfoKHR *info, void **pointer)
{
    static const struct map_rules rules = {
        {"vkMapMemory2", "VkMemoryMapInfo"}, "memory-07962", "offset-07959", "size-07961"};
    return map(device, &rules, info, pointer);
}

/* This is no flush: in non-coherent memory the host's writes stay where they are. */
static void unmap_memory(VkDevice device, VkDeviceMemory handle)
{
    struct memory *memory = memory_from_handle(handle);
    memory->mapped_first_B = memory->mapped_end_B = 0;
}

static VkResult unmap_memory2(VkDevice device, const VkMemoryUnmapInfoKHR *info)
{
    unmap_memory(device, info->memory);
    return VK_SUCCESS;
}

static bool check_mapped_range(struct call *call, const VkMappedMemoryRange *range, uint64_t *size_B)
{
    const struct memory *memory = memory_from_handle(range->memory);
    uint64_t first_B = memory->mapped_first_B, end_B = memory->mapped_end_B;
    uint32_t atom_B = call->device->capabilities->properties.limits.nonCoherentAtomSize;
    bool whole = range->size == VK_WHOLE_SIZE;
    *size_B = whole ? end_B - MIN(range->offset, end_B) : range->size;
    call->subject = &memory->resource.base.label;
    return REQUIRE(call, end_B, OF_REGION "memory-00684", "the memory is not mapped") &&
           REQUIRE(call, range->offset >= first_B && range_fits(range->offset, whole ? 1 : *size_B, end_B),
                   whole ? OF_REGION "size-00686" : OF_REGION "size-00685",
                   "%" PRIu64 " bytes at offset %" PRIu64 " leave the mapping, from %" PRIu64 " to %" PRIu64, *size_B,
                   range->offset, first_B, end_B) &&
           REQUIRE(call, range->offset % atom_B == 0, OF_REGION "offset-00687",
                   "offset %" PRIu64 " is not a multiple of nonCoherentAtomSize, %u", range->offset, atom_B) &&
           REQUIRE(call, *size_B % atom_B == 0 || range->offset + *size_B == memory->size_B,
                   whole ? OF_REGION "size-01389" : OF_REGION "size-01390",
                   "%" PRIu64 " bytes neither end the memory nor are a multiple of nonCoherentAtomSize, %u", *size_B,
                   atom_B);
}

/* The mapping of coherent memory is that memory itself, so nothing has to move. */
static VkResult update_ranges(struct call call, enum view_event event, uint32_t count,
                              const VkMappedMemoryRange *ranges)
{
    while (call_next_region(&call, count)) {
        const VkMappedMemoryRange *range = &ranges[call.region];
        const struct memory *memory = memory_from_handle(range->memory);
        uint64_t size_B;
        if (REQUIRE(&call, memory, OF_REGION "memory-parameter", "the memory is VK_NULL_HANDLE") &&
            (memory->view || call.strict) && check_mapped_range(&call, range, &size_B))
            host_view_update(memory->view, event, memory->bytes + range->offset, size_B);
    }
    return call_end(&call);
}

static VkResult flush_ranges(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    static const struct call_names names = {"vkFlushMappedMemoryRanges", .region = "VkMappedMemoryRange"};
    return update_ranges(call_begin(device_from_handle(device), &names), VIEW_FLUSH, count, ranges);
}

static VkResult invalidate_ranges(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    static const struct call_names names = {"vkInvalidateMappedMemoryRanges", .region = "VkMappedMemoryRange"};
    return update_ranges(call_begin(device_from_handle(device), &names), VIEW_INVALIDATE, count, ranges);
}

const struct entry_point mapping_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkMapMemory, map_memory),
    ENTRY_1_4(KHR_map_memory2, KHR, vkMapMemory2, map_memory2),
    ENTRY(DEVICE, CORE_1_0, vkUnmapMemory, unmap_memory),
    ENTRY_1_4(KHR_map_memory2, KHR, vkUnmapMemory2, unmap_memory2),
    ENTRY(DEVICE, CORE_1_0, vkFlushMappedMemoryRanges, flush_ranges),
    ENTRY(DEVICE, CORE_1_0, vkInvalidateMappedMemoryRanges, invalidate_ranges),
    {0},
};
