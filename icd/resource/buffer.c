/* Creates and binds buffers, and gives out their device addresses, which are their host addresses. */
#include "icd/resource/buffer.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

#define WRITTEN_BY_SHADERS                                                           \
    (VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT | \
     VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT | VK_BUFFER_USAGE_TRANSFORM_FEEDBACK_BUFFER_BIT_EXT)

static uint32_t tags_of(VkFlags64 usage)
{
    return TAG_LINEAR | (usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT ? TAG_STORAGE_BUFFER : TAG_OTHER_BUFFER) |
           (usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT ? TAG_ADDRESSED | ADDRESSED_AS(usage) : 0);
}

static void destroy_buffer(VkDevice device_handle, VkBuffer handle, const VkAllocationCallbacks *allocator)
{
    struct device *device = device_from_handle(device_handle);
    struct buffer *buffer = buffer_from_handle(handle);
    if (!buffer)
        return;
    resource_retire(device, &buffer->resource);
    binding_finish(device, &buffer->binding);
    memory_free(device_handle, memory_to_handle(buffer->reserved), allocator);
    resource_destroy(device, allocator, buffer);
}

static bool is_sparse(const struct device *device, const VkBufferCreateInfo *info)
{
    return info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT && device->features.sparseBinding;
}

static VkResult create_buffer(VkDevice device_handle, const VkBufferCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkBuffer *handle)
{
    struct device *device = device_from_handle(device_handle);
    *handle = VK_NULL_HANDLE;
    uint64_t most_B = device->capabilities->vulkan13.maxBufferSize;
    if (info->size > most_B) {
        report(device->instance, &(struct report){SEVERITY_WARNING, .command = "vkCreateBuffer"},
               "%" PRIu64 " bytes are more than maxBufferSize, %" PRIu64 "%s", info->size, most_B,
               device->capabilities->class_note);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }

    static const struct call_names names = {"vkCreateBuffer", "VkBufferCreateInfo"};
    struct call call = call_begin(device, &names);
    if (!REQUIRE(&call,
                 !call_is_held_to_class(&call) || !(info->flags & VK_BUFFER_CREATE_SPARSE_BINDING_BIT) ||
                     is_sparse(device, info),
                 "flags-00915", "a sparse buffer needs the sparseBinding feature"))
        return call_end(&call);

    struct buffer *buffer = resource_create(device, allocator, sizeof(*buffer), VK_OBJECT_TYPE_BUFFER);
    if (!buffer)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkBufferUsageFlags2CreateInfoKHR *usage2 = FIND_IN_CHAIN(info->pNext, BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR);
    buffer->size_B = info->size;
    buffer->usage = usage2 ? usage2->usage : info->usage;
    /* What a skipped draw or dispatch overwrites needs no owner, and maintenance9 frees all buffers of theirs. */
    buffer->has_owner = info->sharingMode == VK_SHARING_MODE_EXCLUSIVE && !device->features.maintenance9 &&
                        !(device->settings->skip_draws && buffer->usage & WRITTEN_BY_SHADERS);
    VkResult result =
        is_sparse(device, info) ? reserve_addresses(device, info->size, allocator, &buffer->reserved) : VK_SUCCESS;
    if (result != VK_SUCCESS) {
        destroy_buffer(device_handle, buffer_to_handle(buffer), allocator);
        return result;
    }
    if (buffer->reserved)
        binding_init(device, &buffer->binding, &buffer->resource,
                     &(struct placement){buffer->reserved, 0, buffer->size_B, tags_of(buffer->usage)}, false);
    *handle = buffer_to_handle(buffer);
    return VK_SUCCESS;
}

static void get_device_requirements(VkDevice device, const VkDeviceBufferMemoryRequirements *info,
                                    VkMemoryRequirements2 *out)
{
    memory_requirements(device_from_handle(device),
                        &(struct memory_needs){info->pCreateInfo->size,
                                               .is_sparse = is_sparse(device_from_handle(device), info->pCreateInfo)},
                        out);
}

static void get_requirements2(VkDevice device, const VkBufferMemoryRequirementsInfo2 *info, VkMemoryRequirements2 *out)
{
    const struct buffer *buffer = buffer_from_handle(info->buffer);
    memory_requirements(device_from_handle(device),
                        &(struct memory_needs){buffer->size_B, .is_sparse = buffer->reserved}, out);
}

static void get_requirements(VkDevice device, VkBuffer buffer, VkMemoryRequirements *out)
{
    VkMemoryRequirements2 requirements = {0};
    get_requirements2(device, &(VkBufferMemoryRequirementsInfo2){.buffer = buffer}, &requirements);
    *out = requirements.memoryRequirements;
}

static VkResult bind(VkDevice device, const struct call_names *names, uint32_t count,
                     const VkBindBufferMemoryInfo *infos)
{
    static const struct binding_rules rules = {"buffer-07459", "memory-parameter", "memoryOffset-01031",
                                               "None-10739",   "None-10741",       "memory-01035"};
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        struct buffer *buffer = buffer_from_handle(infos[i].buffer);
        struct placement place = {memory_from_handle(infos[i].memory), infos[i].memoryOffset, buffer->size_B,
                                  tags_of(buffer->usage)};
        struct call call = call_begin(device_from_handle(device), names);
        call.subject = &buffer->resource.base.label;

        VkMemoryRequirements requirements;
        get_requirements(device, infos[i].buffer, &requirements);
        if (check_bind(&call, &rules, &buffer->binding, &place, &requirements))
            binding_init(call.device, &buffer->binding, &buffer->resource, &place, buffer->usage & WRITTEN_BY_SHADERS);
        bind_end(&call, infos[i].pNext, &result);
    }
    return result;
}

static VkResult bind_memory(VkDevice device, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset)
{
    static const struct call_names names = {"vkBindBufferMemory"};
    return bind(device, &names, 1,
                &(VkBindBufferMemoryInfo){.buffer = buffer, .memory = memory, .memoryOffset = offset});
}

static VkResult bind_memory2(VkDevice device, uint32_t count, const VkBindBufferMemoryInfo *infos)
{
    static const struct call_names names = {"vkBindBufferMemory2", "VkBindBufferMemoryInfo"};
    return bind(device, &names, count, infos);
}

static VkDeviceAddress get_device_address(VkDevice device, const VkBufferDeviceAddressInfo *info)
{
    return (uintptr_t)buffer_from_handle(info->buffer)->binding.bytes;
}

/* Addresses cannot be captured and replayed, which 0 says. */
static uint64_t get_capture_address(VkDevice device, const VkBufferDeviceAddressInfo *info)
{
    return 0;
}

const struct entry_point buffer_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateBuffer, create_buffer),
    ENTRY(DEVICE, CORE_1_0, vkDestroyBuffer, destroy_buffer),
    ENTRY(DEVICE, CORE_1_0, vkGetBufferMemoryRequirements, get_requirements),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_get_memory_requirements2, KHR, vkGetBufferMemoryRequirements2,
                   get_requirements2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_maintenance4, KHR, vkGetDeviceBufferMemoryRequirements,
                   get_device_requirements),
    ENTRY(DEVICE, CORE_1_0, vkBindBufferMemory, bind_memory),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_bind_memory2, KHR, vkBindBufferMemory2, bind_memory2),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_buffer_device_address, KHR, vkGetBufferDeviceAddress, get_device_address),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_buffer_device_address, KHR, vkGetBufferOpaqueCaptureAddress,
                   get_capture_address),
    {0},
};
