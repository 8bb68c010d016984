/* Fences. */
#include "icd/core/entry_point.h"
#include "icd/queue/timeline.h"

struct fence_wait {
    uint32_t count;
    const VkFence *fences;
    bool all;
};

static bool fences_are_signalled(const void *context)
{
    const struct fence_wait *wait = context;
    uint32_t signalled = 0;
    for (uint32_t i = 0; i < wait->count; i++) {
        const struct timeline *timeline = fence_timeline(wait->fences[i]);
        signalled += timeline->value >= timeline->target;
    }
    return signalled >= (wait->all ? wait->count : 1);
}

static VkResult create_fence(VkDevice device, const VkFenceCreateInfo *info, const VkAllocationCallbacks *allocator,
                             VkFence *handle)
{
    struct timeline initial = {.binary = true, .target = info->flags & VK_FENCE_CREATE_SIGNALED_BIT ? 0 : 1};
    struct sync_object *fence =
        sync_object_create(device_from_handle(device), allocator, VK_OBJECT_TYPE_FENCE, &initial);
    *handle = sync_object_to_handle(fence);
    return fence ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void destroy_fence(VkDevice device, VkFence fence, const VkAllocationCallbacks *allocator)
{
    sync_object_destroy(device_from_handle(device), allocator, sync_object_from_handle(fence));
}

static VkResult reset_fences(VkDevice device, uint32_t count, const VkFence *fences)
{
    struct scheduler *scheduler = &device_from_handle(device)->scheduler;
    scheduler_lock(scheduler);
    for (uint32_t i = 0; i < count; i++) {
        struct timeline *timeline = fence_timeline(fences[i]);
        timeline->target = timeline->value + 1;
    }
    scheduler_unlock(scheduler);
    return VK_SUCCESS;
}

static VkResult wait_for_fences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                uint64_t timeout_ns)
{
    struct fence_wait wait = {count, fences, all};
    return scheduler_wait(&device_from_handle(device)->scheduler, fences_are_signalled, &wait, timeout_ns);
}

static VkResult get_fence_status(VkDevice device, VkFence fence)
{
    VkResult result = wait_for_fences(device, 1, &fence, VK_TRUE, 0);
    return result == VK_TIMEOUT ? VK_NOT_READY : result;
}

const struct entry_point fence_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateFence, create_fence),
    ENTRY(DEVICE, CORE_1_0, vkDestroyFence, destroy_fence),
    ENTRY(DEVICE, CORE_1_0, vkResetFences, reset_fences),
    ENTRY(DEVICE, CORE_1_0, vkWaitForFences, wait_for_fences),
    ENTRY(DEVICE, CORE_1_0, vkGetFenceStatus, get_fence_status),
    {0},
};
