/* The callbacks of VK_EXT_debug_utils and of the older VK_EXT_debug_report, in one list. */
#include "icd/core/messenger.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/instance.h"

#include <string.h>

struct messenger {
    struct object base;
    struct messenger *next;
    union {
        VkDebugUtilsMessengerCreateInfoEXT utils;
        VkDebugReportCallbackCreateInfoEXT report;
    } info;
};
DEFINE_HANDLE(messenger, VkDebugUtilsMessengerEXT)

/* A message in the terms of both extensions. */
struct message {
    VkDebugUtilsMessageSeverityFlagBitsEXT severity; /* 0 if it is only for VK_EXT_debug_report */
    VkDebugUtilsMessageTypeFlagsEXT types;
    const VkDebugUtilsMessengerCallbackDataEXT *data;
    VkDebugReportFlagsEXT flags;
    VkDebugReportObjectTypeEXT object_type;
    uint64_t object;
    size_t location;
};

static void deliver(const void *info, const struct message *message)
{
    const VkDebugUtilsMessengerCreateInfoEXT *utils = info;
    const VkDebugReportCallbackCreateInfoEXT *report = info;
    const VkDebugUtilsMessengerCallbackDataEXT *data = message->data;
    if (utils->sType == VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT &&
        utils->messageSeverity & message->severity && utils->messageType & message->types)
        utils->pfnUserCallback(message->severity, message->types, data, utils->pUserData);
    else if (utils->sType == VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT && report->flags & message->flags)
        report->pfnCallback(message->flags, message->object_type, message->object, message->location,
                            data->messageIdNumber, data->pMessageIdName, data->pMessage, report->pUserData);
}

static void deliver_to_all(const struct instance *instance, const struct message *message)
{
    FOR_EACH_IN_CHAIN(item, instance->creation_chain)
        deliver(item, message);
    for (const struct messenger *messenger = instance->messengers; messenger; messenger = messenger->next)
        deliver(&messenger->info, message);
}

void messengers_call(const struct instance *instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                     VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    struct message message = {severity, types, data};
    message.flags = severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT     ? VK_DEBUG_REPORT_ERROR_BIT_EXT
                    : severity == VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT ? VK_DEBUG_REPORT_WARNING_BIT_EXT
                                                                                  : VK_DEBUG_REPORT_DEBUG_BIT_EXT;
    /* The two extensions number the types of Vulkan 1.0 alike. */
    if (data->objectCount && data->pObjects->objectType <= VK_OBJECT_TYPE_COMMAND_POOL) {
        message.object_type = (VkDebugReportObjectTypeEXT)data->pObjects->objectType;
        message.object = data->pObjects->objectHandle;
    }
    deliver_to_all(instance, &message);
}

/* NULL when out of memory. */
static struct messenger *add_messenger(VkInstance handle, const VkAllocationCallbacks *allocator, VkObjectType type,
                                       const void *info, size_t info_B)
{
    struct instance *instance = instance_from_handle(handle);
    struct messenger *messenger = object_create(&instance->allocator, allocator, sizeof(*messenger), type);
    if (!messenger)
        return NULL;
    memcpy(&messenger->info, info, info_B);

    pthread_mutex_lock(&instance->lock);
    messenger->next = instance->messengers;
    instance->messengers = messenger;
    pthread_mutex_unlock(&instance->lock);
    return messenger;
}

static VkResult create_messenger(VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *info,
                                 const VkAllocationCallbacks *allocator, VkDebugUtilsMessengerEXT *handle)
{
    *handle = messenger_to_handle(
        add_messenger(instance, allocator, VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT, info, sizeof(*info)));
    return *handle ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static VkResult create_report_callback(VkInstance instance, const VkDebugReportCallbackCreateInfoEXT *info,
                                       const VkAllocationCallbacks *allocator, VkDebugReportCallbackEXT *handle)
{
    *handle = (VkDebugReportCallbackEXT)messenger_to_handle(
        add_messenger(instance, allocator, VK_OBJECT_TYPE_DEBUG_REPORT_CALLBACK_EXT, info, sizeof(*info)));
    return *handle ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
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

static void destroy_report_callback(VkInstance instance, VkDebugReportCallbackEXT handle,
                                    const VkAllocationCallbacks *allocator)
{
    destroy_messenger(instance, (VkDebugUtilsMessengerEXT)handle, allocator);
}

static void submit(VkInstance handle, const struct message *message)
{
    struct instance *instance = instance_from_handle(handle);
    pthread_mutex_lock(&instance->lock);
    deliver_to_all(instance, message);
    pthread_mutex_unlock(&instance->lock);
}

static void submit_message(VkInstance instance, VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT types, const VkDebugUtilsMessengerCallbackDataEXT *data)
{
    submit(instance, &(struct message){severity, types, data});
}

static void submit_report(VkInstance instance, VkDebugReportFlagsEXT flags, VkDebugReportObjectTypeEXT object_type,
                          uint64_t object, size_t location, int32_t code, const char *prefix, const char *text)
{
    VkDebugUtilsMessengerCallbackDataEXT data = {.pMessageIdName = prefix, code, text};
    submit(instance, &(struct message){.data = &data, flags, object_type, object, location});
}

const struct entry_point messenger_entry_points[] = {
    ENTRY(INSTANCE, EXT_debug_utils, vkCreateDebugUtilsMessengerEXT, create_messenger),
    ENTRY(INSTANCE, EXT_debug_utils, vkDestroyDebugUtilsMessengerEXT, destroy_messenger),
    ENTRY(INSTANCE, EXT_debug_utils, vkSubmitDebugUtilsMessageEXT, submit_message),
    ENTRY(INSTANCE, EXT_debug_report, vkCreateDebugReportCallbackEXT, create_report_callback),
    ENTRY(INSTANCE, EXT_debug_report, vkDestroyDebugReportCallbackEXT, destroy_report_callback),
    ENTRY(INSTANCE, EXT_debug_report, vkDebugReportMessageEXT, submit_report),
    {0},
};
