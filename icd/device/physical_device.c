/* The physical device's queue families, memory and external handles. */
#include "icd/device/physical_device.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "memory/pages.h"

#include <stdio.h>

void trace_unsupported(VkPhysicalDevice handle, const char *command, const char *format, ...)
{
    struct instance *instance = physical_device_from_handle(handle)->instance;
    if (instance->settings.log != LOG_TRACE)
        return;
    char what[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof(what), format, arguments);
    va_end(arguments);
    report(instance, &(struct report){SEVERITY_TRACE, .command = command}, "unsupported: %s%s", what,
           capabilities_of(handle)->class_note);
}

static void get_queue_families(VkPhysicalDevice handle, uint32_t *count, VkQueueFamilyProperties *families)
{
    const struct capabilities *device = capabilities_of(handle);
    struct enumeration list = enumerate(count, families, device->family_count);
    for (uint32_t i = 0; i < list.fill_count; i++)
        families[i] = device->families[i];
}

static void get_queue_families2(VkPhysicalDevice handle, uint32_t *count, VkQueueFamilyProperties2 *families)
{
    const struct capabilities *device = capabilities_of(handle);
    struct enumeration list = enumerate(count, families, device->family_count);
    for (uint32_t i = 0; i < list.fill_count; i++) {
        families[i].queueFamilyProperties = device->families[i];

        VkQueueFamilyOwnershipTransferPropertiesKHR *ownership =
            FIND_IN_CHAIN(families[i].pNext, QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR);
        if (ownership)
            ownership->optimalImageTransferToQueueFamilies = (1U << device->family_count) - 1;

        VkQueueFamilyOptimalImageTransferGranularityPropertiesKHR *granularity =
            FIND_IN_CHAIN(families[i].pNext, QUEUE_FAMILY_OPTIMAL_IMAGE_TRANSFER_GRANULARITY_PROPERTIES_KHR);
        if (granularity)
            granularity->optimalImageTransferGranularity = device->families[i].minImageTransferGranularity;

        VkQueueFamilyGlobalPriorityPropertiesKHR *priority =
            FIND_IN_CHAIN(families[i].pNext, QUEUE_FAMILY_GLOBAL_PRIORITY_PROPERTIES_KHR);
        if (priority) {
            priority->priorityCount = 1;
            priority->priorities[0] = ONLY_QUEUE_PRIORITY;
        }
    }
}

static void get_memory_properties(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties *memory)
{
    *memory = capabilities_of(device)->memory;
}

uint64_t heap_count_usage(uint32_t heap, int64_t change_B)
{
    static atomic_uint_fast64_t usage_B[VK_MAX_MEMORY_HEAPS];
    return atomic_fetch_add(&usage_B[heap], (uint64_t)change_B) + (uint64_t)change_B;
}

static void get_memory_properties2(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties2 *out)
{
    const VkPhysicalDeviceMemoryProperties *memory = &capabilities_of(device)->memory;
    out->memoryProperties = *memory;

    VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget =
        FIND_IN_CHAIN(out->pNext, PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    if (!budget)
        return;
    *budget = (VkPhysicalDeviceMemoryBudgetPropertiesEXT){budget->sType, budget->pNext};
    uint64_t available_B = pages_available_B();
    for (uint32_t i = 0; i < memory->memoryHeapCount; i++) {
        budget->heapUsage[i] = heap_count_usage(i, 0);
        uint64_t within_reach_B = add_saturating(budget->heapUsage[i], available_B);
        budget->heapBudget[i] = CLAMP(within_reach_B, 1, memory->memoryHeaps[i].size);
    }
}

VkExternalMemoryProperties external_memory_properties(VkExternalMemoryHandleTypeFlagBits type)
{
    bool is_file = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT;
    bool is_pointer = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT ||
                      type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT;
    return (VkExternalMemoryProperties){
        .externalMemoryFeatures = (is_pointer || is_file ? VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT : 0) |
                                  (is_file ? VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT : 0),
        .exportFromImportedHandleTypes = is_file ? type : 0,
        .compatibleHandleTypes = type,
    };
}

static void get_external_buffer(VkPhysicalDevice device, const VkPhysicalDeviceExternalBufferInfo *info,
                                VkExternalBufferProperties *properties)
{
    properties->externalMemoryProperties = external_memory_properties(info->handleType);
    if (info->flags) /* sparse buffers take no external memory, and protected or replayed ones cannot be made */
        properties->externalMemoryProperties.externalMemoryFeatures = 0;
    if (!properties->externalMemoryProperties.externalMemoryFeatures)
        trace_unsupported(device, "vkGetPhysicalDeviceExternalBufferProperties", "handle type %#x", info->handleType);
}

static void get_external_fence(VkPhysicalDevice device, const VkPhysicalDeviceExternalFenceInfo *info,
                               VkExternalFenceProperties *properties)
{
    *properties = (VkExternalFenceProperties){properties->sType, properties->pNext};
    if (info->handleType != VK_EXTERNAL_FENCE_HANDLE_TYPE_OPAQUE_FD_BIT) {
        trace_unsupported(device, "vkGetPhysicalDeviceExternalFenceProperties", "handle type %#x", info->handleType);
        return;
    }
    properties->exportFromImportedHandleTypes = properties->compatibleHandleTypes = info->handleType;
    properties->externalFenceFeatures =
        VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_FENCE_FEATURE_IMPORTABLE_BIT;
}

static void get_external_semaphore(VkPhysicalDevice device, const VkPhysicalDeviceExternalSemaphoreInfo *info,
                                   VkExternalSemaphoreProperties *properties)
{
    *properties = (VkExternalSemaphoreProperties){properties->sType, properties->pNext};
    if (info->handleType != VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT) {
        trace_unsupported(device, "vkGetPhysicalDeviceExternalSemaphoreProperties", "handle type %#x",
                          info->handleType);
        return;
    }
    properties->exportFromImportedHandleTypes = properties->compatibleHandleTypes = info->handleType;
    properties->externalSemaphoreFeatures =
        VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT;
}

static VkResult get_tools(VkPhysicalDevice device, uint32_t *count, VkPhysicalDeviceToolProperties *tools)
{
    return enumerate(count, tools, 0).result;
}

const struct entry_point physical_device_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceQueueFamilyProperties, get_queue_families),
    QUERY_ENTRIES(vkGetPhysicalDeviceMemoryProperties, get_memory_properties),
    PROMOTED_ENTRY(PHYSICAL_DEVICE, CORE_1_1, KHR_external_memory_capabilities, KHR,
                   vkGetPhysicalDeviceExternalBufferProperties, get_external_buffer),
    PROMOTED_ENTRY(PHYSICAL_DEVICE, CORE_1_1, KHR_external_fence_capabilities, KHR,
                   vkGetPhysicalDeviceExternalFenceProperties, get_external_fence),
    PROMOTED_ENTRY(PHYSICAL_DEVICE, CORE_1_1, KHR_external_semaphore_capabilities, KHR,
                   vkGetPhysicalDeviceExternalSemaphoreProperties, get_external_semaphore),
    PROMOTED_ENTRY(PHYSICAL_DEVICE, CORE_1_3, EXT_tooling_info, EXT, vkGetPhysicalDeviceToolProperties, get_tools),
    {0},
};
