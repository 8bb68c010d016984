/* VK_EXT_debug_utils: messengers and object names. Tags and labels are for tools, and are dropped. */
#include "icd/core/debug_utils.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/device.h"

#include <stdlib.h>
#include <string.h>

struct messenger {
    struct object base;
    struct messenger *next;
    VkDebugUtilsMessengerCreateInfoEXT info;
};
DEFINE_HANDLE(messenger, VkDebugUtilsMessengerEXT)

static void call(const VkDebugUtilsMessengerCreateInfoEXT *messenger, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                 VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    if ((messenger->messageSeverity & severity) && (messenger->messageType & types))
        messenger->pfnUserCallback(severity, types, data, messenger->pUserData);
}

void messengers_call(const struct instance *instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    FOR_EACH_IN_CHAIN(item, instance->creation_chain)
        if (item->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT)
            call((const VkDebugUtilsMessengerCreateInfoEXT *)item, severity, types, data);
    for (const struct messenger *messenger = instance->messengers; messenger; messenger = messenger->next)
        call(&messenger->info, severity, types, data);
}

static VkResult create_messenger(VkInstance instance_handle, const VkDebugUtilsMessengerCreateInfoEXT *info,
                                 const VkAllocationCallbacks *allocator, VkDebugUtilsMessengerEXT *handle)
{
    struct instance *instance = instance_from_handle(instance_handle);
    struct messenger *messenger =
        object_create(&instance->allocator, allocator, sizeof(*messenger), VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT);
    if (!messenger)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    messenger->info = *info;

    pthread_mutex_lock(&instance->lock);
    messenger->next = instance->messengers;
    instance->messengers = messenger;
    pthread_mutex_unlock(&instance->lock);
    *handle = messenger_to_handle(messenger);
    return VK_SUCCESS;
}

static void destroy_messenger(VkInstance instance_handle, VkDebugUtilsMessengerEXT handle,
                              const VkAllocationCallbacks *allocator)
{
    struct instance *instance = instance_from_handle(instance_handle);
    struct messenger *messenger = messenger_from_handle(handle);

    pthread_mutex_lock(&instance->lock);
    struct messenger **link = &instance->messengers;
    while (*link && *link != messenger)
        link = &(*link)->next;
    if (*link)
        *link = (*link)->next;
    pthread_mutex_unlock(&instance->lock);
    object_destroy(&instance->allocator, allocator, messenger);
}

static void submit_message(VkInstance handle, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    struct instance *instance = instance_from_handle(handle);
    pthread_mutex_lock(&instance->lock);
    messengers_call(instance, severity, types, data);
    pthread_mutex_unlock(&instance->lock);
}

/* Handles of objects above a device may be the loader's own, and must not be followed. */
static struct object *named_object(struct instance *instance, const VkDebugUtilsObjectNameInfoEXT *info)
{
    switch (info->objectType) {
    case VK_OBJECT_TYPE_INSTANCE:
        return &instance->base;
    case VK_OBJECT_TYPE_PHYSICAL_DEVICE:
        return &instance->physical_device.base;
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

const struct entry_point debug_utils_entry_points[] = {
    ENTRY(INSTANCE, EXT_debug_utils, vkCreateDebugUtilsMessengerEXT, create_messenger),
    ENTRY(INSTANCE, EXT_debug_utils, vkDestroyDebugUtilsMessengerEXT, destroy_messenger),
    ENTRY(INSTANCE, EXT_debug_utils, vkSubmitDebugUtilsMessageEXT, submit_message),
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
