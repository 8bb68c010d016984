/* Command pools. The memory of their recordings is the device's page pool's. */
#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"

DEFINE_HANDLE(command_pool, VkCommandPool)

static VkResult create_command_pool(VkDevice device_handle, const VkCommandPoolCreateInfo *info,
                                    const VkAllocationCallbacks *allocator, VkCommandPool *handle)
{
    static const struct call_names names = {"vkCreateCommandPool"};
    struct device *device = device_from_handle(device_handle);
    struct call call = call_begin(device, &names);
    *handle = VK_NULL_HANDLE;
    if (!REQUIRE(&call, info->queueFamilyIndex < device->capabilities->family_count, "queueFamilyIndex-01937",
                 "there is no queue family %u", info->queueFamilyIndex))
        return call_end(&call);

    struct command_pool *pool =
        object_create(&device->allocator, allocator, sizeof(*pool), VK_OBJECT_TYPE_COMMAND_POOL);
    if (!pool)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pool->allocator = allocator ? *allocator : device->allocator;
    pool->family = &device->capabilities->families[info->queueFamilyIndex];
    *handle = command_pool_to_handle(pool);
    return VK_SUCCESS;
}

static void free_command_buffer(struct command_buffer *cmd, struct call *call, const char *pending_rule)
{
    *cmd->link = cmd->next;
    if (cmd->next)
        cmd->next->link = cmd->link;
    command_buffer_reset(cmd, call, pending_rule);
    object_destroy(&cmd->pool->allocator, NULL, cmd);
}

static void trim_command_pool(VkDevice device, VkCommandPool handle, VkCommandPoolTrimFlags flags)
{
    struct command_pool *pool = command_pool_from_handle(handle);
    array_free(&pool->spare_uses);
    array_free(&pool->spare_operations);
    array_free(&pool->spare_accesses);
    array_free(&pool->spare_barriers);
}

static void destroy_command_pool(VkDevice device, VkCommandPool handle, const VkAllocationCallbacks *allocator)
{
    static const struct call_names names = {"vkDestroyCommandPool"};
    struct command_pool *pool = command_pool_from_handle(handle);
    if (!pool)
        return;
    struct call call = call_begin(device_from_handle(device), &names);
    while (pool->first)
        free_command_buffer(pool->first, &call, "commandPool-00041");
    call_end(&call);
    trim_command_pool(device, handle, 0);
    object_destroy(&call.device->allocator, allocator, pool);
}

static VkResult reset_command_pool(VkDevice device, VkCommandPool handle, VkCommandPoolResetFlags flags)
{
    static const struct call_names names = {"vkResetCommandPool"};
    struct call call = call_begin(device_from_handle(device), &names);
    for (struct command_buffer *cmd = command_pool_from_handle(handle)->first; cmd; cmd = cmd->next)
        command_buffer_reset(cmd, &call, "commandPool-00040");
    return call_end(&call);
}

static void free_command_buffers(VkDevice device, VkCommandPool pool, uint32_t count, const VkCommandBuffer *handles)
{
    static const struct call_names names = {"vkFreeCommandBuffers"};
    struct call call = call_begin(device_from_handle(device), &names);
    for (uint32_t i = 0; i < count; i++)
        if (handles[i])
            free_command_buffer(command_buffer_from_handle(handles[i]), &call, "pCommandBuffers-00047");
    call_end(&call);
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
        cmd->pool = pool;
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
