/* Allocates and imports device memory. */
#include "icd/resource/memory.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/physical_device.h"
#include "memory/pages.h"

#include <string.h>

/* Imported memory is the program's own, so only a coherent type can stand for it. */
static uint32_t importable_types(const struct device *device)
{
    uint32_t types = 0;
    for (uint32_t i = 0; i < memory_type_count(device->settings); i++)
        types |= (uint32_t)memory_type_is_coherent(device->settings, i) << i;
    return types;
}

static bool is_importable(VkExternalMemoryHandleTypeFlagBits type, const void *pointer)
{
    return (type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT ||
            type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT) &&
           pointer && (uintptr_t)pointer % HOST_POINTER_ALIGNMENT_B == 0;
}

static VkResult allocate_pages(struct device *device, struct memory *memory, bool coherent)
{
    if (memory->size_B <= MAX_ALLOCATION_B)
        memory->bytes = pages_allocate(memory->size_B);
    if (!memory->bytes || (!coherent && !host_view_create(device, &memory->view, memory->bytes, memory->size_B))) {
        pages_free(memory->bytes, memory->size_B);
        report(device->instance, &(struct report){SEVERITY_WARNING, .command = "vkAllocateMemory"},
               "no room for %" PRIu64 " bytes; one allocation is at most %" PRIu64 ", and %" PRIu64 " are free",
               memory->size_B, (uint64_t)MAX_ALLOCATION_B, pages_available_B());
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    if (device->settings->stress & STRESS_POISON) {
        memset(memory->bytes, POISON_BYTE, memory->size_B);
        host_view_update(device, VIEW_INVALIDATE, memory->bytes, memory->size_B);
    }
    heap_count_usage((int64_t)memory->size_B);
    return VK_SUCCESS;
}

static VkResult check_allocation(struct device *device, const VkMemoryAllocateInfo *info)
{
    static const struct call_names names = {"vkAllocateMemory"};
    struct call call = call_begin(device, &names);
    REQUIRE(&call, info->memoryTypeIndex < memory_type_count(device->settings), "pAllocateInfo-01714",
            "there is no memory type %u", info->memoryTypeIndex);
    REQUIRE(&call, info->allocationSize, "VUID-VkMemoryAllocateInfo-allocationSize-07897", "the size is 0");
    return call_end(&call);
}

static VkResult allocate_memory(VkDevice device_handle, const VkMemoryAllocateInfo *info,
                                const VkAllocationCallbacks *allocator, VkDeviceMemory *handle)
{
    struct device *device = device_from_handle(device_handle);
    *handle = VK_NULL_HANDLE;
    if (instance_fault(device->instance, FAULT_ALLOC))
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    VkResult result = check_allocation(device, info);
    if (result != VK_SUCCESS)
        return result;

    struct memory *memory = resource_create(device, allocator, sizeof(*memory), VK_OBJECT_TYPE_DEVICE_MEMORY);
    if (!memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    memory->size_B = info->allocationSize;

    const VkImportMemoryHostPointerInfoEXT *import = FIND_IN_CHAIN(info->pNext, IMPORT_MEMORY_HOST_POINTER_INFO_EXT);
    memory->imported = import && import->handleType;
    if (!memory->imported)
        result = allocate_pages(device, memory, memory_type_is_coherent(device->settings, info->memoryTypeIndex));
    else if (is_importable(import->handleType, import->pHostPointer))
        memory->bytes = import->pHostPointer;
    else
        result = VK_ERROR_INVALID_EXTERNAL_HANDLE;

    if (result == VK_SUCCESS)
        *handle = memory_to_handle(memory);
    else
        resource_destroy(device, allocator, memory);
    return result;
}

VkResult memory_create_zeroed(struct device *device, uint64_t size_B, const VkAllocationCallbacks *allocator,
                              struct memory **out)
{
    uint8_t *bytes = pages_allocate(size_B);
    if (!bytes)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    *out = resource_create(device, allocator, sizeof(**out), VK_OBJECT_TYPE_DEVICE_MEMORY);
    if (!*out) {
        pages_free(bytes, size_B);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    (*out)->bytes = bytes;
    (*out)->size_B = size_B;
    heap_count_usage((int64_t)size_B);
    return VK_SUCCESS;
}

void memory_free(VkDevice device_handle, VkDeviceMemory handle, const VkAllocationCallbacks *allocator)
{
    struct device *device = device_from_handle(device_handle);
    struct memory *memory = memory_from_handle(handle);
    if (memory && !memory->imported) {
        resource_retire(device, &memory->resource);
        host_view_destroy(device, &memory->view);
        pages_free(memory->bytes, memory->size_B);
        heap_count_usage(-(int64_t)memory->size_B);
    }
    resource_destroy(device, allocator, memory);
}

static void get_memory_commitment(VkDevice device, VkDeviceMemory memory, VkDeviceSize *committed_B)
{
    *committed_B = memory_from_handle(memory)->size_B;
}

static VkResult get_host_pointer_properties(VkDevice device, VkExternalMemoryHandleTypeFlagBits type,
                                            const void *pointer, VkMemoryHostPointerPropertiesEXT *properties)
{
    if (!is_importable(type, pointer))
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    properties->memoryTypeBits = importable_types(device_from_handle(device));
    return VK_SUCCESS;
}

/* Addresses cannot be captured and replayed, which 0 says. */
static uint64_t get_memory_capture_address(VkDevice device, const VkDeviceMemoryOpaqueCaptureAddressInfo *info)
{
    return 0;
}

const struct entry_point memory_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkAllocateMemory, allocate_memory),
    ENTRY(DEVICE, CORE_1_0, vkFreeMemory, memory_free),
    ENTRY(DEVICE, CORE_1_0, vkGetDeviceMemoryCommitment, get_memory_commitment),
    ENTRY(DEVICE, EXT_external_memory_host, vkGetMemoryHostPointerPropertiesEXT, get_host_pointer_properties),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_buffer_device_address, KHR, vkGetDeviceMemoryOpaqueCaptureAddress,
                   get_memory_capture_address),
    {0},
};
