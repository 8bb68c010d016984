/* Command pools. A pool keeps no spare memory: it is the list of its command buffers. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "icd/device/physical_device.h"

struct command_pool {
    struct object base;
    VkAllocationCallbacks allocator;
    VkQueueFlags queue_flags;
    struct command_buffer *first;
};
DEFINE_HANDLE(command_pool, VkCommandPool)

static VkResult create_command_pool(VkDevice device_handle, const VkCommandPoolCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkCommandPool *handle)
{
    static const struct call_names names = {"vkCreateCommandPool"};
    struct device *device = device_from_handle(device_handle);
    struct call call = call_begin(device, &names);
    *handle = VK_NULL_HANDLE;
    if (!REQUIRE(&call, info->queueFamilyIndex < QUEUE_FAMILY_COUNT, "queueFamilyIndex-01937",
                 "there is no queue family %u", info->queueFamilyIndex))
        return call_end(&call);

    struct command_pool *pool =
        object_create(&device->allocator, allocator, sizeof(*pool), VK_OBJECT_TYPE_COMMAND_POOL);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pool->allocator = allocator ? *allocator : device->allocator;
    pool->queue_flags = queue_families[info->queueFamilyIndex].queueFlags;
    *handle = command_pool_to_handle(pool);
    return VK_SUCCESS;
}

static void free_command_buffer(struct command_pool *pool, struct command_buffer *cmd)
{
    *cmd->link = cmd->next;
    if (cmd->next)
        cmd->next->link = cmd->link;
    command_buffer_reset(cmd);
    object_destroy(&pool->allocator, NULL, cmd);
}

static void destroy_command_pool(VkDevice device, VkCommandPool handle, const VkAllocationCallbacks *allocator)
{
    struct command_pool *pool = command_pool_from_handle(handle);
    while (pool && pool->first)
        free_command_buffer(pool, pool->first);
    object_destroy(&device_from_handle(device)->allocator, allocator, pool);
}

static VkResult reset_command_pool(VkDevice device, VkCommandPool handle, VkCommandPoolResetFlags flags)
{
    for (struct command_buffer *cmd = command_pool_from_handle(handle)->first; cmd; cmd = cmd->next)
        command_buffer_reset(cmd);
    return VK_SUCCESS;
}

static void trim_command_pool(VkDevice device, VkCommandPool handle, VkCommandPoolTrimFlags flags)
{
}

static void free_command_buffers(VkDevice device, VkCommandPool pool, uint32_t count, const VkCommandBuffer *handles)
{
    for (uint32_t i = 0; i < count; i++)
        if (handles[i])
            free_command_buffer(command_pool_from_handle(pool), command_buffer_from_handle(handles[i]));
}

static VkResult allocate_command_buffers(VkDevice device, const VkCommandBufferAllocateInfo *info,
                                         VkCommandBuffer *handles)
{
    struct command_pool *pool = command_pool_from_handle(info->commandPool);
    for (uint32_t i = 0; i < info->commandBufferCount; i++) {
        struct command_buffer *cmd = object_create(&pool->allocator, NULL, sizeof(*cmd), VK_OBJECT_TYPE_COMMAND_BUFFER);
        if (!cmd) {
            free_command_buffers(device, info->commandPool, i, handles);
            for (uint32_t j = 0; j < info->commandBufferCount; j++)
                handles[j] = VK_NULL_HANDLE;
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        }
        cmd->device = device_from_handle(device);
        cmd->queue_flags = pool->queue_flags;
        cmd->secondary = info->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;

        cmd->next = pool->first;
        cmd->link = &pool->first;
        if (cmd->next)
            cmd->next->link = &cmd->next;
        pool->first = cmd;
        handles[i] = command_buffer_to_handle(cmd);
    }
    return VK_SUCCESS;
}

const struct entry_point command_pool_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateCommandPool, create_command_pool),
    ENTRY(DEVICE, CORE_1_0, vkDestroyCommandPool, destroy_command_pool),
    ENTRY(DEVICE, CORE_1_0, vkResetCommandPool, reset_command_pool),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_maintenance1, KHR, vkTrimCommandPool, trim_command_pool),
    ENTRY(DEVICE, CORE_1_0, vkAllocateCommandBuffers, allocate_command_buffers),
    ENTRY(DEVICE, CORE_1_0, vkFreeCommandBuffers, free_command_buffers),
    {0},
};
