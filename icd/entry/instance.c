/* Makes and destroys instances, and lists the one physical device. */
#include "icd/core/instance.h"

#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/core/loader.h"
#include "icd/core/report.h"
#include "icd/device/extensions.h"
#include "icd/device/physical_device.h"
#include "memory/pages.h"

static void destroy_instance(VkInstance handle, const VkAllocationCallbacks *allocator)
{
    struct instance *instance = instance_from_handle(handle);
    if (!instance)
        return;
    VkAllocationCallbacks own = instance->allocator;
    channel_close(&instance->channel);
    pthread_mutex_destroy(&instance->lock);
    object_finish(&instance->physical_device->base);
    object_destroy(&own, allocator, instance);
}

static VkResult configure(struct instance *instance, const VkInstanceCreateInfo *info)
{
    if (!settings_read(instance))
        return VK_ERROR_INITIALIZATION_FAILED;
    capabilities_init(&instance->physical_device->capabilities, &instance->settings, pages_limit_B());
    VkResult result = extensions_enable_for_instance(instance, info);
    if (result == VK_SUCCESS && instance->extensions.has[EXTENSION_CORE_1_1] && !loader_checks_api_version()) {
        report(instance, &(struct report){SEVERITY_ERROR, .command = "vkCreateInstance"},
               "the program asks for more than Vulkan 1.0, which is all that this loader knows");
        return VK_ERROR_INCOMPATIBLE_DRIVER;
    }
    return result;
}

static VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                VkInstance *handle)
{
    struct instance *instance =
        object_create(NULL, allocator, sizeof(*instance) + sizeof(struct physical_device), VK_OBJECT_TYPE_INSTANCE);
    if (!instance)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (allocator)
        instance->allocator = *allocator;
    pthread_mutex_init(&instance->lock, NULL);
    instance->physical_device = (struct physical_device *)(instance + 1);
    object_init(&instance->physical_device->base, VK_OBJECT_TYPE_PHYSICAL_DEVICE);
    instance->physical_device->instance = instance;

    instance->creation_chain = info->pNext;
    VkResult result = configure(instance, info);
    instance->creation_chain = NULL;
    if (result == VK_SUCCESS)
        *handle = instance_to_handle(instance);
    else
        destroy_instance(instance_to_handle(instance), allocator);
    return result;
}

static VkResult enumerate_version(uint32_t *version)
{
    *version = API_VERSION;
    return VK_SUCCESS;
}

static VkResult enumerate_physical_devices(VkInstance instance, uint32_t *count, VkPhysicalDevice *devices)
{
    struct enumeration list = enumerate(count, devices, 1);
    if (list.fill_count)
        devices[0] = physical_device_to_handle(instance_from_handle(instance)->physical_device);
    return list.result;
}

static VkResult enumerate_groups(VkInstance instance, uint32_t *count, VkPhysicalDeviceGroupProperties *groups)
{
    struct enumeration list = enumerate(count, groups, 1);
    if (list.fill_count)
        groups[0] = (VkPhysicalDeviceGroupProperties){
            groups[0].sType,
            groups[0].pNext,
            .physicalDeviceCount = 1,
            .physicalDevices = {physical_device_to_handle(instance_from_handle(instance)->physical_device)},
        };
    return list.result;
}

const struct entry_point instance_entry_points[] = {
    ENTRY(GLOBAL, CORE_1_0, vkCreateInstance, create_instance),
    ENTRY(GLOBAL, CORE_1_1, vkEnumerateInstanceVersion, enumerate_version),
    ENTRY(INSTANCE, CORE_1_0, vkDestroyInstance, destroy_instance),
    ENTRY(INSTANCE, CORE_1_0, vkEnumeratePhysicalDevices, enumerate_physical_devices),
    PROMOTED_ENTRY(INSTANCE, CORE_1_1, KHR_device_group_creation, KHR, vkEnumeratePhysicalDeviceGroups,
                   enumerate_groups),
    {0},
};
