/* The names that VK_EXT_debug_utils gives to objects. Tags and labels are for tools, and are dropped. */
#include "icd/core/entry_point.h"
#include "icd/device/device.h"

#include <stdlib.h>
#include <string.h>

/* Handles of objects above a device may be the loader's own, and must not be followed. */
static struct object *named_object(struct instance *instance, const VkDebugUtilsObjectNameInfoEXT *info)
{
    switch (info->objectType) {
    case VK_OBJECT_TYPE_INSTANCE:
        return &instance->base;
    case VK_OBJECT_TYPE_PHYSICAL_DEVICE:
        return &instance->physical_device->base;
    case VK_OBJECT_TYPE_UNKNOWN:
    case VK_OBJECT_TYPE_SURFACE_KHR:
    case VK_OBJECT_TYPE_DISPLAY_KHR:
    case VK_OBJECT_TYPE_DISPLAY_MODE_KHR:
    case VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT:
    case VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT:
        return NULL;
    default:
        return (struct object *)(uintptr_t)info->objectHandle;
    }
}

static VkResult set_object_name(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *info)
{
    struct instance *instance = device_from_handle(device)->instance;
    struct object *object = named_object(instance, info);
    if (!object)
        return VK_SUCCESS;

    char *name = NULL;
    if (info->pObjectName && info->pObjectName[0]) {
        name = strdup(info->pObjectName);
        if (!name)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    pthread_mutex_lock(&instance->lock);
    free(object->label.name);
    object->label.name = name;
    pthread_mutex_unlock(&instance->lock);
    return VK_SUCCESS;
}

static VkResult set_object_tag(VkDevice device, const VkDebugUtilsObjectTagInfoEXT *info)
{
    return VK_SUCCESS;
}

const struct entry_point object_name_entry_points[] = {
    ENTRY(DEVICE, EXT_debug_utils, vkSetDebugUtilsObjectNameEXT, set_object_name),
    ENTRY(DEVICE, EXT_debug_utils, vkSetDebugUtilsObjectTagEXT, set_object_tag),
    IGNORED_ENTRY(EXT_debug_utils, vkCmdBeginDebugUtilsLabelEXT),
    IGNORED_ENTRY(EXT_debug_utils, vkCmdEndDebugUtilsLabelEXT),
    IGNORED_ENTRY(EXT_debug_utils, vkCmdInsertDebugUtilsLabelEXT),
    IGNORED_ENTRY(EXT_debug_utils, vkQueueBeginDebugUtilsLabelEXT),
    IGNORED_ENTRY(EXT_debug_utils, vkQueueEndDebugUtilsLabelEXT),
    IGNORED_ENTRY(EXT_debug_utils, vkQueueInsertDebugUtilsLabelEXT),
    {0},
};
