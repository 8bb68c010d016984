/* Creates and destroys logical devices. */
#include "icd/device/device.h"

#include "icd/capture/stream.h"
#include "icd/capture/textures.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/extensions.h"
#include "icd/entry/fork.h"
#include "icd/queue/boundary.h"
#include "icd/queue/queue.h"
#include "icd/wsi/swapchain.h"
#include "src/executor/engine.h"

static VkResult count_queues(struct instance *instance, const VkDeviceCreateInfo *info, uint32_t *count)
{
    const struct capabilities *offered = &instance->physical_device->capabilities;
    *count = 0;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        const VkDeviceQueueCreateInfo *wanted = &info->pQueueCreateInfos[i];
        bool known = wanted->queueFamilyIndex < offered->family_count;
        uint32_t most = known ? offered->families[wanted->queueFamilyIndex].queueCount : 0;
        if (wanted->queueCount > most) {
            const char *id = known ? "VUID-VkDeviceQueueCreateInfo-queueCount-00382"
                                   : "VUID-VkDeviceQueueCreateInfo-queueFamilyIndex-00381";
            report(instance, &(struct report){SEVERITY_ERROR, id, "vkCreateDevice"},
                   "family %u has %u queues, not %u%s", wanted->queueFamilyIndex, most, wanted->queueCount,
                   offered->class_note);
            return VK_ERROR_INITIALIZATION_FAILED;
        }
        *count += wanted->queueCount;
    }
    return VK_SUCCESS;
}

/* A program that can ask must keep to the answer. One that cannot may go below it. */
static VkResult check_priorities(const struct device *device, const VkDeviceCreateInfo *info)
{
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        const VkDeviceQueueGlobalPriorityCreateInfoKHR *wanted =
            FIND_IN_CHAIN(info->pQueueCreateInfos[i].pNext, DEVICE_QUEUE_GLOBAL_PRIORITY_CREATE_INFO_KHR);
        if (wanted && wanted->globalPriority != ONLY_QUEUE_PRIORITY && device->features.globalPriorityQuery)
            return VK_ERROR_INITIALIZATION_FAILED;
        if (wanted && wanted->globalPriority > ONLY_QUEUE_PRIORITY)
            return VK_ERROR_NOT_PERMITTED_KHR;
    }
    return VK_SUCCESS;
}

static void before_unbind(struct device *device, const struct binding *binding)
{
    tracker_before_unbind(device->tracker, binding);
    if (binding->resource->base.label.type == VK_OBJECT_TYPE_IMAGE)
        textures_release((struct image *)binding->resource);
}

static void describe_device(struct device *device, struct instance *instance)
{
    static const struct device_hooks hooks = {textures_follow, textures_note_write, textures_settle, before_unbind,
                                              swapchain_share_memory};
    const struct settings *settings = &instance->settings;
    device->instance = instance;
    device->settings = settings;
    device->capabilities = &instance->physical_device->capabilities;
    device->hooks = &hooks;
    device->follows_images = settings->strict || settings->skip_draws || settings->captures_textures;
    device->keeps_accesses = device->follows_images || settings->stress & STRESS_DISCARD ||
                             settings->log == LOG_TRACE ||
                             memory_types_with(device->capabilities, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
                                               VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    device->addresses = ADDRESS_MAP_EMPTY;
}

static VkResult create_parts(struct device *device, uint32_t queue_count)
{
    bool tracks = device->settings->checks >= CHECKS_ALL;
    device->engine = engine_create(device->settings->isa, device->settings->thread_count);
    device->pages = page_pool_create();
    device->tracker = tracks ? tracker_create(device, queue_count) : NULL;
    return device->engine && device->pages && (device->tracker || !tracks) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void free_device(struct device *device, const VkAllocationCallbacks *allocator)
{
    tracker_destroy(device->tracker);
    page_pool_destroy(device->pages);
    engine_destroy(device->engine);
    object_destroy(&device->instance->allocator, allocator, device);
}

static VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *handle)
{
    struct instance *instance = physical_device_from_handle(physical)->instance;
    uint32_t queue_count;
    VkResult result = count_queues(instance, info, &queue_count);
    if (result != VK_SUCCESS)
        return result;

    size_t size_B = sizeof(struct device) + sizeof(struct stream) + queue_count * sizeof(struct queue);
    struct device *device = object_create(&instance->allocator, allocator, size_B, VK_OBJECT_TYPE_DEVICE);
    if (!device)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    describe_device(device, instance);
    result = extensions_enable_for_device(instance, info, &device->extensions) ?: features_enable(instance, info, &device->features) ?: check_priorities(device, info) ?: create_parts(device, queue_count);
    if (result != VK_SUCCESS) {
        free_device(device, allocator);
        return result;
    }

    device->allocator = allocator ? *allocator : instance->allocator;
    scheduler_init(&device->scheduler, device->settings->stress & STRESS_DELAY);
    device->marked_frames = (struct stream *)(device + 1);
    device->queues = (struct queue *)(device->marked_frames + 1);
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
        for (uint32_t index = 0; index < info->pQueueCreateInfos[i].queueCount; index++)
            queue_init(&device->queues[device->queue_count++], device, info->pQueueCreateInfos[i].queueFamilyIndex,
                       index);
    boundary_init(device);
    textures_begin(device);
    fork_watch(device);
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
    fork_unwatch(device);
    textures_end(device);
    stream_finish(device->marked_frames);
    scheduler_finish(&device->scheduler);
    free_device(device, allocator);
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
