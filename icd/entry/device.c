/* Creates and destroys logical devices. */
#include "icd/device/device.h"

#include "icd/core/entry_point.h"
#include "icd/device/physical_device.h"
#include "icd/queue/boundary.h"
#include "icd/queue/queue.h"
#include "src/executor/engine.h"

static bool count_queues(struct instance *instance, const VkDeviceCreateInfo *info, uint32_t *count)
{
    *count = 0;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        const VkDeviceQueueCreateInfo *wanted = &info->pQueueCreateInfos[i];
        bool known = wanted->queueFamilyIndex < QUEUE_FAMILY_COUNT;
        uint32_t most = known ? queue_families[wanted->queueFamilyIndex].queueCount : 0;
        if (wanted->queueCount > most) {
            const char *id = known ? "VUID-VkDeviceQueueCreateInfo-queueCount-00382"
                                   : "VUID-VkDeviceQueueCreateInfo-queueFamilyIndex-00381";
            report(instance, &(struct report){SEVERITY_ERROR, id, "vkCreateDevice"}, "family %u has %u queues, not %u",
                   wanted->queueFamilyIndex, most, wanted->queueCount);
            return false;
        }
        *count += wanted->queueCount;
    }
    return true;
}

static VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *handle)
{
    struct instance *instance = physical_device_from_handle(physical)->instance;
    uint32_t queue_count;
    if (!count_queues(instance, info, &queue_count))
        return VK_ERROR_INITIALIZATION_FAILED;

    size_t size_B = sizeof(struct device) + queue_count * sizeof(struct queue);
    struct device *device = object_create(&instance->allocator, allocator, size_B, VK_OBJECT_TYPE_DEVICE);
    if (!device)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    VkResult result = extensions_enable_for_device(instance, info, &device->extensions);
    if (result == VK_SUCCESS)
        result = features_enable(instance, info, &device->features);
    if (result == VK_SUCCESS) {
        device->engine = engine_create(instance->settings.isa, instance->settings.thread_count);
        result = device->engine ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (result != VK_SUCCESS) {
        object_destroy(&instance->allocator, allocator, device);
        return result;
    }

    device->instance = instance;
    device->settings = &instance->settings;
    device->allocator = allocator ? *allocator : instance->allocator;
    device->addresses = ADDRESS_MAP_EMPTY;
    device->host_views = ADDRESS_MAP_EMPTY;
    scheduler_init(&device->scheduler, device->settings->stress & STRESS_DELAY);
    device->queues = (struct queue *)(device + 1);
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        for (uint32_t index = 0; index < info->pQueueCreateInfos[i].queueCount; index++)
            queue_init(&device->queues[device->queue_count++], device, info->pQueueCreateInfos[i].queueFamilyIndex,
                       index);
    boundary_init(device);
    channel_count(&instance->channel, COUNT_DEVICES, 1);
    *handle = device_to_handle(device);
    return VK_SUCCESS;
}

static void destroy_device(VkDevice handle, const VkAllocationCallbacks *allocator)
{
    struct device *device = device_from_handle(handle);
    if (!device)
        return;

    /* A faulty program may leave work behind that waits for ever. */
    scheduler_lose_device(&device->scheduler);
    for (uint32_t i = 0; i < device->queue_count; i++)
        queue_finish(&device->queues[i]);
    stream_finish(&device->marked_frames);
    scheduler_finish(&device->scheduler);
    engine_destroy(device->engine);
    object_destroy(&device->instance->allocator, allocator, device);
}

/* A group is this one device, which can do anything with its own memory. */
static void get_peer_memory_features(VkDevice device, uint32_t heap, uint32_t local, uint32_t remote,
                                     VkPeerMemoryFeatureFlags *features)
{
    *features = VK_PEER_MEMORY_FEATURE_COPY_SRC_BIT | VK_PEER_MEMORY_FEATURE_COPY_DST_BIT |
                VK_PEER_MEMORY_FEATURE_GENERIC_SRC_BIT | VK_PEER_MEMORY_FEATURE_GENERIC_DST_BIT;
}

const struct entry_point device_entry_points[] = {
    ENTRY(PHYSICAL_DEVICE, CORE_1_0, vkCreateDevice, create_device),
    ENTRY(DEVICE, CORE_1_0, vkDestroyDevice, destroy_device),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_device_group, KHR, vkGetDeviceGroupPeerMemoryFeatures,
                   get_peer_memory_features),
    {0},
};
