/* The physical device's queue families, memory and external handles. */
#include "icd/device/physical_device.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/core/instance.h"
#include "memory/pages.h"

#define FAMILY(flags)                                                                                  \
    {                                                                                                  \
        flags, QUEUES_PER_FAMILY, .timestampValidBits = 64, .minImageTransferGranularity = { 1, 1, 1 } \
    }
const VkQueueFamilyProperties queue_families[QUEUE_FAMILY_COUNT] = {
    FAMILY(VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT),
    FAMILY(VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT),
    FAMILY(VK_QUEUE_TRANSFER_BIT),
};

static void get_queue_families(VkPhysicalDevice device, uint32_t *count, VkQueueFamilyProperties *families)
{
    struct enumeration list = enumerate(count, families, QUEUE_FAMILY_COUNT);
    for (uint32_t i = 0; i < list.fill_count; i++)
        families[i] = queue_families[i];
}

static void get_queue_families2(VkPhysicalDevice device, uint32_t *count, VkQueueFamilyProperties2 *families)
{
    struct enumeration list = enumerate(count, families, QUEUE_FAMILY_COUNT);
    for (uint32_t i = 0; i < list.fill_count; i++) {
        families[i].queueFamilyProperties = queue_families[i];

        VkQueueFamilyOwnershipTransferPropertiesKHR *ownership =
            FIND_IN_CHAIN(families[i].pNext, QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR);
        if (ownership)
            ownership->optimalImageTransferToQueueFamilies = (1U << QUEUE_FAMILY_COUNT) - 1;

        VkQueueFamilyOptimalImageTransferGranularityPropertiesKHR *granularity =
            FIND_IN_CHAIN(families[i].pNext, QUEUE_FAMILY_OPTIMAL_IMAGE_TRANSFER_GRANULARITY_PROPERTIES_KHR);
        if (granularity)
            granularity->optimalImageTransferGranularity = queue_families[i].minImageTransferGranularity;
    }
}

static void get_memory_properties(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties *memory)
{
    const struct instance *instance = physical_device_from_handle(device)->instance;
    *memory = (VkPhysicalDeviceMemoryProperties){
        .memoryTypeCount = memory_type_count(&instance->settings),
        .memoryHeapCount = 1,
        .memoryHeaps = {{instance->heap_size_B, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}},
    };
    for (uint32_t i = 0; i < memory->memoryTypeCount; i++)
        memory->memoryTypes[i].propertyFlags =
            VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT |
            VK_MEMORY_PROPERTY_HOST_CACHED_BIT |
            (memory_type_is_coherent(&instance->settings, i) ? VK_MEMORY_PROPERTY_HOST_COHERENT_BIT : 0);
}

static atomic_uint_fast64_t heap_usage_B;

void heap_count_usage(int64_t change_B)
{
    atomic_fetch_add(&heap_usage_B, (uint64_t)change_B);
}

static void get_memory_properties2(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties2 *memory)
{
    get_memory_properties(device, &memory->memoryProperties);

    VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget =
        FIND_IN_CHAIN(memory->pNext, PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT);
    if (budget) {
        uint64_t usage_B = heap_usage_B;
        uint64_t within_reach_B = add_saturating(usage_B, pages_available_B());
        *budget = (VkPhysicalDeviceMemoryBudgetPropertiesEXT){
            budget->sType,
            budget->pNext,
            .heapBudget = {CLAMP(within_reach_B, 1, memory->memoryProperties.memoryHeaps[0].size)},
            .heapUsage = {usage_B},
        };
    }
}

VkExternalMemoryProperties external_memory_properties(VkExternalMemoryHandleTypeFlagBits type)
{
    bool is_pointer = type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT ||
                      type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_MAPPED_FOREIGN_MEMORY_BIT_EXT;
    return (VkExternalMemoryProperties){
        .externalMemoryFeatures = is_pointer ? VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT : 0,
        .compatibleHandleTypes = type,
    };
}

static void get_external_buffer(VkPhysicalDevice device, const VkPhysicalDeviceExternalBufferInfo *info,
                                VkExternalBufferProperties *properties)
{
    properties->externalMemoryProperties = external_memory_properties(info->handleType);
    if (info->flags) /* sparse, protected or replayed: no such buffer can be made */
        properties->externalMemoryProperties.externalMemoryFeatures = 0;
}

static void get_external_fence(VkPhysicalDevice device, const VkPhysicalDeviceExternalFenceInfo *info,
                               VkExternalFenceProperties *properties)
{
    *properties = (VkExternalFenceProperties){properties->sType, properties->pNext};
}

static void get_external_semaphore(VkPhysicalDevice device, const VkPhysicalDeviceExternalSemaphoreInfo *info,
                                   VkExternalSemaphoreProperties *properties)
{
    *properties = (VkExternalSemaphoreProperties){properties->sType, properties->pNext};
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
