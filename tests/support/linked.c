/* Opens a device on the driver that is linked into the program. */
#include "tests/support/linked.h"

#include <stdlib.h>

#define MAX_EXTENSIONS 256

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name);
VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version);

struct linked linked;

PFN_vkVoidFunction linked_function(const char *name)
{
    PFN_vkVoidFunction function = vk_icdGetInstanceProcAddr(linked.instance, name);
    if (!function)
        abort();
    return function;
}

static const void *all_features(uint32_t left_out)
{
    static const VkStructureType types[] = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_FEATURES,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_HOST_IMAGE_COPY_FEATURES_EXT,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_ADDRESS_COMMANDS_FEATURES_KHR,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUBIC_WEIGHTS_FEATURES_QCOM,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR,
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR,
    };
    static struct {
        VkBaseOutStructure header;
        VkBool32 flags[64];
    } chain[ARRAY_SIZE(types)];
    size_t count = ARRAY_SIZE(types) - left_out;
    for (size_t i = 0; i < count; i++)
        chain[i].header = (VkBaseOutStructure){types[i], i + 1 < count ? &chain[i + 1].header : NULL};
    VK(GetPhysicalDeviceFeatures2, linked.physical, (VkPhysicalDeviceFeatures2 *)chain);
    return chain;
}

static VkResult open_device(struct linked_options options)
{
    static VkExtensionProperties extensions[MAX_EXTENSIONS];
    static const char *names[MAX_EXTENSIONS];
    static uint32_t count;
    if (!count) {
        count = MAX_EXTENSIONS;
        VK(EnumerateDeviceExtensionProperties, linked.physical, NULL, &count, extensions);
        for (uint32_t i = 0; i < count; i++)
            names[i] = extensions[i].extensionName;
    }
    const VkDeviceQueueCreateInfo *queue =
        INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueFamilyIndex = options.family, .queueCount = 1,
             .pQueuePriorities = &(float){0});
    const VkDeviceCreateInfo *info =
        INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .pNext = all_features(options.features_left_out),
             .queueCreateInfoCount = 1, .pQueueCreateInfos = queue, .enabledExtensionCount = count,
             .ppEnabledExtensionNames = names);
    VkResult result = VK(CreateDevice, linked.physical, info, options.allocator, &linked.device);
    if (result == VK_SUCCESS)
        VK(GetDeviceQueue, linked.device, options.family, 0, &linked.queue);
    return result;
}

VkResult linked_open(struct linked_options options)
{
    static const char *const extensions[] = {"VK_EXT_debug_utils", "VK_KHR_surface", "VK_EXT_headless_surface"};
    linked = (struct linked){.allocator = options.allocator};
    vk_icdNegotiateLoaderICDInterfaceVersion(&(uint32_t){7});
    const VkInstanceCreateInfo *info =
        INFO(InstanceCreateInfo, INSTANCE_CREATE_INFO,
             .pApplicationInfo = INFO(ApplicationInfo, APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3),
             .enabledExtensionCount = ARRAY_SIZE(extensions), .ppEnabledExtensionNames = extensions);
    VkResult result = VK(CreateInstance, info, options.allocator, &linked.instance);
    if (result != VK_SUCCESS)
        return result;
    VK(EnumeratePhysicalDevices, linked.instance, &(uint32_t){1}, &linked.physical);
    return open_device(options);
}

void linked_close(void)
{
    if (linked.device)
        VK(DestroyDevice, linked.device, linked.allocator);
    if (linked.instance)
        VK(DestroyInstance, linked.instance, linked.allocator);
    linked = (struct linked){0};
}
