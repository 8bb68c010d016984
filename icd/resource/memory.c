/* Allocates and imports device memory. */
#include "icd/resource/memory.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/resource/binding.h"
#include "memory/pages.h"
#include "memory/quota.h"
#include "memory/sparse_layout.h"

#include <string.h>
#include <unistd.h>

static bool is_importable(VkExternalMemoryHandleTypeFlagBits type, const void *pointer)
{
    return (type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT ||
            type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT) &&
           pointer && (uintptr_t)pointer % HOST_POINTER_ALIGNMENT_B == 0;
}

/* NULL when out of memory. */
static struct memory *memory_create(struct device *device, const VkAllocationCallbacks *allocator, uint64_t size_B,
                                    uint32_t type)
{
    struct memory *memory = resource_create(device, allocator, sizeof(*memory), VK_OBJECT_TYPE_DEVICE_MEMORY);
    if (memory) {
        memory->size_B = size_B;
        memory->type = type;
        memory->bindings = ADDRESS_MAP_EMPTY;
        device->allocation_count++;
    }
    return memory;
}

static void count_usage(const struct device *device, const struct memory *memory, int sign)
{
    if (memory->backing != BACKING_NONE && memory->backing != BACKING_RESERVED)
        heap_count_usage(memory_type(device, memory)->heapIndex, sign * (int64_t)memory->size_B);
}

/* Returns whether there are any. */
static bool adopt_bytes(const struct device *device, struct memory *memory, enum backing backing, uint8_t *bytes)
{
    memory->backing = bytes ? backing : BACKING_NONE;
    memory->bytes = bytes;
    memory->addresses = (struct address_range){(uintptr_t)bytes, (uintptr_t)bytes + memory->size_B, TAG_ADDRESSED};
    count_usage(device, memory, 1);
    return bytes;
}

static uint8_t *take_bytes(struct device *device, struct memory *memory, enum backing backing,
                           enum piece_contents contents)
{
    if (backing == BACKING_SHARED)
        return pages_allocate_shared(memory->size_B);
    if (backing == BACKING_RESERVED)
        return pages_reserve(memory->size_B);
    if (backing == BACKING_FILE)
        return (memory->file = shared_file_create(SHARED_MEMORY, memory->size_B)).bytes;
    /* Only a device address shows how the bytes themselves are aligned. */
    uint32_t alignment_B = device->features.bufferDeviceAddress ? device->capabilities->least_alignment_B : 1;
    return (memory->piece = page_pool_take(device->pages, memory->size_B, alignment_B, contents)).bytes;
}

static void give_bytes(const struct device *device, const struct memory *memory)
{
    count_usage(device, memory, -1);
    if (memory->backing == BACKING_POOL)
        page_pool_give(memory->piece);
    else if (memory->backing == BACKING_SHARED)
        pages_free_shared(memory->bytes, memory->size_B);
    else if (memory->backing == BACKING_FILE)
        shared_file_close(memory->file);
    else if (memory->backing == BACKING_RESERVED)
        pages_free(memory->bytes, memory->size_B);
}

static bool add_view(struct device *device, struct memory *memory)
{
    VkMemoryPropertyFlags flags = memory_type(device, memory)->propertyFlags;
    return flags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT || !(flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) ||
           (memory->view = host_view_create(device, memory->bytes, memory->size_B));
}

static VkResult allocate_pages(struct device *device, struct memory *memory, const void *chain)
{
    const VkMemoryAllocateFlagsInfo *flags = FIND_IN_CHAIN(chain, MEMORY_ALLOCATE_FLAGS_INFO);
    const VkExportMemoryAllocateInfo *exported = FIND_IN_CHAIN(chain, EXPORT_MEMORY_ALLOCATE_INFO);
    bool zeroed = flags && flags->flags & VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT;
    const struct capabilities *offered = device->capabilities;
    const VkMemoryType *type = memory_type(device, memory);
    bool poisons = !zeroed && device->settings->stress & STRESS_POISON;
    enum backing backing =
        exported && exported->handleTypes & VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT ? BACKING_FILE
        : offered->sparse_types >> memory->type & 1 && memory->size_B >= SPARSE_BLOCK_B  ? BACKING_SHARED
                                                                                         : BACKING_POOL;

    /* The default device's heap is the machine's memory, of which untouched pages take nothing. */
    uint64_t most_B = offered->vulkan11.maxMemoryAllocationSize, room_B = UINT64_MAX;
    if (device->settings->device_class != DEVICE_DEFAULT) {
        uint64_t heap_B = offered->memory.memoryHeaps[type->heapIndex].size,
                 used_B = heap_count_usage(type->heapIndex, 0);
        room_B = heap_B - MIN(used_B, heap_B);
    }
    if (memory->size_B <= MIN(most_B, room_B) &&
        adopt_bytes(device, memory, backing,
                    take_bytes(device, memory, backing, poisons ? PIECE_ANYTHING : PIECE_ZEROS)) &&
        add_view(device, memory)) {
        if (poisons) {
            memset(memory->bytes, POISON_BYTE, memory->size_B);
            host_view_update(memory->view, VIEW_INVALIDATE, memory->bytes, memory->size_B);
        }
        return VK_SUCCESS;
    }

    uint64_t available_B = pages_available_B();
    report(device->instance, &(struct report){SEVERITY_WARNING, .command = "vkAllocateMemory"},
           "no room for %" PRIu64 " bytes; one allocation is at most %" PRIu64 ", and %" PRIu64 " are free%s%s",
           memory->size_B, most_B, MIN(room_B, available_B),
           quota_mappable_B() != UINT64_MAX ? " under the process's limit (ulimit -v or -d)" : "", offered->class_note);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

/* The descriptor stays the program's unless this succeeds. */
static VkResult import_file(struct device *device, struct memory *memory, const VkImportMemoryFdInfoKHR *info)
{
    int fd = info->handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT ? info->fd : -1;
    memory->file = shared_file_open(fd, SHARED_MEMORY, memory->size_B);
    if (!adopt_bytes(device, memory, BACKING_FILE, memory->file.bytes)) {
        report(device->instance, &(struct report){SEVERITY_WARNING, .command = "vkAllocateMemory"},
               "descriptor %d is not one of %" PRIu64 " bytes of memory that Ferry has exported", info->fd,
               memory->size_B);
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    if (!add_view(device, memory))
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    host_view_update(memory->view, VIEW_INVALIDATE, memory->bytes, memory->size_B);
    close(info->fd);
    return VK_SUCCESS;
}

static VkResult check_allocation(struct device *device, const VkMemoryAllocateInfo *info)
{
    static const struct call_names names = {"vkAllocateMemory"};
    struct call call = call_begin(device, &names);
    uint32_t most = device->capabilities->properties.limits.maxMemoryAllocationCount;
    REQUIRE(&call, info->memoryTypeIndex < device->capabilities->memory.memoryTypeCount, "pAllocateInfo-01714",
            "there is no memory type %u", info->memoryTypeIndex);
    REQUIRE(&call, info->allocationSize, "VUID-VkMemoryAllocateInfo-allocationSize-07897", "the size is 0");
    if (!REQUIRE(&call, device->allocation_count < most, "maxMemoryAllocationCount-04101",
                 "there are %u allocations already, which is maxMemoryAllocationCount", most))
        call.result = VK_ERROR_TOO_MANY_OBJECTS;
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
    struct memory *memory = memory_create(device, allocator, info->allocationSize, info->memoryTypeIndex);
    if (!memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    const VkImportMemoryHostPointerInfoEXT *import = FIND_IN_CHAIN(info->pNext, IMPORT_MEMORY_HOST_POINTER_INFO_EXT);
    const VkImportMemoryFdInfoKHR *file = FIND_IN_CHAIN(info->pNext, IMPORT_MEMORY_FD_INFO_KHR);
    if (file && file->handleType)
        result = import_file(device, memory, file);
    else if (!import || !import->handleType)
        result = allocate_pages(device, memory, info->pNext);
    else if (is_importable(import->handleType, import->pHostPointer))
        adopt_bytes(device, memory, BACKING_NONE, import->pHostPointer);
    else
        result = VK_ERROR_INVALID_EXTERNAL_HANDLE;

    if (result == VK_SUCCESS)
        *handle = memory_to_handle(memory);
    else
        memory_free(device_handle, memory_to_handle(memory), allocator);
    return result;
}

VkResult memory_create_zeroed(struct device *device, uint64_t size_B, enum backing backing,
                              const VkAllocationCallbacks *allocator, struct memory **out)
{
    *out = memory_create(device, allocator, size_B, 0);
    if (!*out)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    return adopt_bytes(device, *out, backing, take_bytes(device, *out, backing, PIECE_ZEROS))
               ? VK_SUCCESS
               : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

static bool announce_unbind(struct address_range *binding, void *context)
{
    struct device *device = context;
    device->hooks->before_unbind(device, (const struct binding *)binding);
    return true;
}

void memory_free(VkDevice device_handle, VkDeviceMemory handle, const VkAllocationCallbacks *allocator)
{
    struct device *device = device_from_handle(device_handle);
    struct memory *memory = memory_from_handle(handle);
    if (!memory)
        return;

    /* Once the memory is retired, resources no longer take themselves off its list. */
    if (memory->addressed)
        address_map_remove(&device->addresses, &memory->addresses);
    address_map_visit(&memory->bindings, ranges_meeting(0, UINT64_MAX, UINT32_MAX), announce_unbind, device);
    resource_retire(device, &memory->resource);

    shadow_clear(&memory->shadow);
    host_view_destroy(memory->view);
    give_bytes(device, memory);
    device->allocation_count--;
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
    /* Imported memory is the program's own, so only a coherent type can stand for it. */
    const struct capabilities *offered = device_from_handle(device)->capabilities;
    properties->memoryTypeBits =
        memory_types_with(offered, VK_MEMORY_PROPERTY_HOST_COHERENT_BIT, 0) & ~offered->sparse_types;
    return VK_SUCCESS;
}

static VkResult get_memory_fd(VkDevice device, const VkMemoryGetFdInfoKHR *info, int *fd)
{
    static const struct call_names names = {"vkGetMemoryFdKHR", "VkMemoryGetFdInfoKHR"};
    const struct memory *memory = memory_from_handle(info->memory);
    struct call call = call_begin(device_from_handle(device), &names);
    call.subject = &memory->resource.base.label;
    *fd = -1;
    if (REQUIRE(&call,
                memory->backing == BACKING_FILE && info->handleType == VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT,
                "handleType-00671", "the memory was not allocated for export as handle type %#x", info->handleType))
        *fd = shared_file_export(&memory->file);
    return call_end(&call) ?: *fd < 0 ? VK_ERROR_TOO_MANY_OBJECTS : VK_SUCCESS;
}

/* This is for descriptors that are not opaque, which Ferry does not take. */
static VkResult get_memory_fd_properties(VkDevice device, VkExternalMemoryHandleTypeFlagBits type, int fd,
                                         VkMemoryFdPropertiesKHR *properties)
{
    return VK_ERROR_INVALID_EXTERNAL_HANDLE;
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
    ENTRY(DEVICE, KHR_external_memory_fd, vkGetMemoryFdKHR, get_memory_fd),
    ENTRY(DEVICE, KHR_external_memory_fd, vkGetMemoryFdPropertiesKHR, get_memory_fd_properties),
    ENTRY(DEVICE, EXT_external_memory_host, vkGetMemoryHostPointerPropertiesEXT, get_host_pointer_properties),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_buffer_device_address, KHR, vkGetDeviceMemoryOpaqueCaptureAddress,
                   get_memory_capture_address),
    {0},
};
