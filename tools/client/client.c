/* Opens a device, and records and submits commands. */
#include "tools/client/client.h"

#include <stdlib.h>
#include <string.h>

#define MAX_DEVICES 16
#define MAX_QUEUE_FAMILIES 16
#define MAX_EXTENSIONS 32

/* clang-format off */
#define RESULT(name) {name, #name}
/* clang-format on */

static const struct {
    VkResult result;
    const char *name;
} result_names[] = {
    RESULT(VK_TIMEOUT),
    RESULT(VK_ERROR_OUT_OF_HOST_MEMORY),
    RESULT(VK_ERROR_OUT_OF_DEVICE_MEMORY),
    RESULT(VK_ERROR_INITIALIZATION_FAILED),
    RESULT(VK_ERROR_DEVICE_LOST),
    RESULT(VK_ERROR_MEMORY_MAP_FAILED),
    RESULT(VK_ERROR_LAYER_NOT_PRESENT),
    RESULT(VK_ERROR_EXTENSION_NOT_PRESENT),
    RESULT(VK_ERROR_FEATURE_NOT_PRESENT),
    RESULT(VK_ERROR_INCOMPATIBLE_DRIVER),
    RESULT(VK_ERROR_FORMAT_NOT_SUPPORTED),
    RESULT(VK_ERROR_UNKNOWN),
    RESULT(VK_ERROR_VALIDATION_FAILED_EXT),
};

bool client_check(struct client *client, VkResult result, const char *call)
{
    if (result == VK_SUCCESS)
        return true;
    for (size_t i = 0; i < ARRAY_SIZE(result_names); i++)
        if (result_names[i].result == result)
            return FAIL(&client->error, "%s failed with %s", call, result_names[i].name);
    return FAIL(&client->error, "%s failed with result %d", call, result);
}

static bool create_instance(struct client *client, const char *extension)
{
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application,
                                 .enabledExtensionCount = extension != NULL, .ppEnabledExtensionNames = &extension};
    return CLIENT_CALL(client, vkCreateInstance, &info, NULL, &client->instance);
}

static bool choose_device(struct client *client, const char *name)
{
    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t count = ARRAY_SIZE(devices);
    VkResult result = vkEnumeratePhysicalDevices(client->instance, &count, devices);
    if (result < 0)
        return client_check(client, result, "vkEnumeratePhysicalDevices");

    for (uint32_t i = 0; i < count; i++) {
        vkGetPhysicalDeviceProperties(devices[i], &client->properties);
        if (client->properties.apiVersion < VK_API_VERSION_1_3 || !strstr(client->properties.deviceName, name))
            continue;
        client->physical_device = devices[i];
        client->driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES;
        VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &client->driver};
        vkGetPhysicalDeviceProperties2(devices[i], &properties);
        return true;
    }
    return FAIL(&client->error, "the loader found no Vulkan 1.3 device%s%s", *name ? " named " : "", name);
}

static bool find_graphics_family(struct client *client, uint32_t *family)
{
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = ARRAY_SIZE(families);
    vkGetPhysicalDeviceQueueFamilyProperties(client->physical_device, &count, families);
    for (*family = 0; *family < count; ++*family)
        if (families[*family].queueFlags & VK_QUEUE_GRAPHICS_BIT)
            return true;
    return FAIL(&client->error, "%s has no graphics queue", client->properties.deviceName);
}

bool client_has_extension(const struct client *client, const char *name)
{
    uint32_t count = 0;
    vkEnumerateDeviceExtensionProperties(client->physical_device, NULL, &count, NULL);
    VkExtensionProperties *offered = calloc(count, sizeof(*offered));
    bool found = false;
    if (offered && vkEnumerateDeviceExtensionProperties(client->physical_device, NULL, &count, offered) >= 0)
        for (uint32_t i = 0; i < count; i++)
            found |= strcmp(offered[i].extensionName, name) == 0;
    free(offered);
    return found;
}

bool client_format_has(const struct client *client, VkFormat format, VkFormatFeatureFlags features)
{
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(client->physical_device, format, &properties);
    return (properties.optimalTilingFeatures & features) == features;
}

static bool create_device(struct client *client, const struct client_options *options, uint32_t family)
{
    const char *names[MAX_EXTENSIONS];
    if (options->extension_count > ARRAY_SIZE(names))
        return FAIL(&client->error, "a client takes at most %d extensions", MAX_EXTENSIONS);

    VkPhysicalDeviceFeatures features;
    vkGetPhysicalDeviceFeatures(client->physical_device, &features);
    features.robustBufferAccess = VK_FALSE;
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueFamilyIndex = family,
                                     .queueCount = 1, .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo info = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue, .ppEnabledExtensionNames = names,
                               .pEnabledFeatures = &features};
    for (uint32_t i = 0; i < options->extension_count; i++) {
        const struct client_extension *extension = &options->extensions[i];
        if (!client_has_extension(client, extension->name))
            continue;
        names[info.enabledExtensionCount++] = extension->name;
        if (extension->features) {
            ((VkBaseInStructure *)extension->features)->pNext = info.pNext;
            info.pNext = extension->features;
        }
    }
    if (!CLIENT_CALL(client, vkCreateDevice, client->physical_device, &info, NULL, &client->device))
        return false;
    vkGetDeviceQueue(client->device, family, 0, &client->queue);
    return true;
}

static bool create_command_buffer(struct client *client, uint32_t family)
{
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .queueFamilyIndex = family,
                                    .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    if (!CLIENT_CALL(client, vkCreateCommandPool, client->device, &pool, NULL, &client->pool))
        return false;
    VkCommandBufferAllocateInfo commands = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = client->pool,
                                            .commandBufferCount = 1};
    VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    return CLIENT_CALL(client, vkAllocateCommandBuffers, client->device, &commands, &client->commands) &&
           CLIENT_CALL(client, vkCreateFence, client->device, &fence, NULL, &client->fence);
}

bool client_open(struct client *client, const struct client_options *options)
{
    *client = (struct client){0};
    uint32_t family;
    if (create_instance(client, options->instance_extension) &&
        choose_device(client, options->device_name ? options->device_name : "") &&
        find_graphics_family(client, &family) && create_device(client, options, family) &&
        create_command_buffer(client, family))
        return true;
    client_close(client);
    return false;
}

void client_close(struct client *client)
{
    if (client->device) {
        vkDestroyFence(client->device, client->fence, NULL);
        vkDestroyCommandPool(client->device, client->pool, NULL);
        vkDestroyDevice(client->device, NULL);
    }
    if (client->instance)
        vkDestroyInstance(client->instance, NULL);
    *client = (struct client){.error = client->error};
}

bool client_begin(struct client *client)
{
    VkCommandBufferBeginInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    return CLIENT_CALL(client, vkBeginCommandBuffer, client->commands, &info);
}

static void barrier_after_transfers(struct client *client, VkPipelineStageFlags stage, VkAccessFlags access)
{
    VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT, access};
    vkCmdPipelineBarrier(client->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, stage, 0, 1, &barrier, 0, NULL, 0, NULL);
}

void client_barrier(struct client *client)
{
    barrier_after_transfers(client, VK_PIPELINE_STAGE_TRANSFER_BIT,
                            VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT);
}

bool client_end(struct client *client)
{
    barrier_after_transfers(client, VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT);
    return CLIENT_CALL(client, vkEndCommandBuffer, client->commands);
}

bool client_submit(struct client *client)
{
    VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &client->commands};
    return CLIENT_CALL(client, vkQueueSubmit, client->queue, 1, &info, client->fence) &&
           CLIENT_CALL(client, vkWaitForFences, client->device, 1, &client->fence, VK_TRUE, UINT64_MAX) &&
           CLIENT_CALL(client, vkResetFences, client->device, 1, &client->fence);
}

bool client_finish(struct client *client)
{
    return client_end(client) && client_submit(client);
}
