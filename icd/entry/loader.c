/* The three functions that the library exports: versions 1 to 7 of the interface between loader and driver. */
#include "icd/core/loader.h"
#include "icd/entry/lookup.h"
#include "include/util.h"

#include <string.h>

#define NEWEST_INTERFACE 7
#define EXPORTED __attribute__((visibility("default")))

EXPORTED VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version);
EXPORTED PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name);
EXPORTED PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name);

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version)
{
    /* Version 0 would need Vulkan's own names exported. */
    if (*version == 0)
        return VK_ERROR_INCOMPATIBLE_DRIVER;
    *version = MIN(*version, NEWEST_INTERFACE);
    loader_set_interface(*version);
    return VK_SUCCESS;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name)
{
    if (name && strcmp(name, "vk_icdNegotiateLoaderICDInterfaceVersion") == 0)
        return (PFN_vkVoidFunction)vk_icdNegotiateLoaderICDInterfaceVersion;
    if (name && strcmp(name, "vk_icdGetPhysicalDeviceProcAddr") == 0)
        return (PFN_vkVoidFunction)vk_icdGetPhysicalDeviceProcAddr;
    return entry_point_of_instance(instance, name);
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance instance, const char *name)
{
    return entry_point_of_physical_device(instance, name);
}
