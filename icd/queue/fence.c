/* Fences. */
#include "icd/core/chain.h"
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
        signalled += timeline->counter->value >= timeline->counter->target;
    }
    return signalled >= (wait->all ? wait->count : 1);
}

static VkResult create_fence(VkDevice device, const VkFenceCreateInfo *info, const VkAllocationCallbacks *allocator,
                             VkFence *handle)
{
    const VkExportFenceCreateInfo *exported = FIND_IN_CHAIN(info->pNext, EXPORT_FENCE_CREATE_INFO);
    struct sync_description description = {VK_OBJECT_TYPE_FENCE, .binary = true,
                                           .exportable = exported && exported->handleTypes,
                                           .target = !(info->flags & VK_FENCE_CREATE_SIGNALED_BIT)};
    struct sync_object *fence = sync_object_create(device_from_handle(device), allocator, description);
    *handle = sync_object_to_handle(fence);
    return fence ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void destroy_fence(VkDevice device, VkFence fence, const VkAllocationCallbacks *allocator)
{
    static const struct call_names names = {"vkDestroyFence"};
    sync_object_destroy(call_begin(device_from_handle(device), &names), "fence-01120", allocator,
                        sync_object_from_handle(fence));
}

static VkResult reset_fences(VkDevice device, uint32_t count, const VkFence *fences)
{
    static const struct call_names names = {"vkResetFences"};
    struct call call = call_begin(device_from_handle(device), &names);
    for (uint32_t i = 0; i < count; i++) {
        check_sync_idle(&call, "pFences-01123", sync_object_from_handle(fences[i]));
        sync_object_restore(sync_object_from_handle(fences[i]));
        struct timeline *timeline = fence_timeline(fences[i]);
        timeline->record.signalled = false;
        scheduler_lock(&call.device->scheduler);
        timeline->counter->target = timeline->counter->value + 1;
        scheduler_unlock(&call.device->scheduler);
    }
    return call_end(&call);
}

static VkResult wait_for_fences(VkDevice handle, uint32_t count, const VkFence *fences, VkBool32 all,
                                uint64_t timeout_ns)
{
    struct device *device = device_from_handle(handle);
    struct wait wait = {fences_are_signalled, &(struct fence_wait){count, fences, all},
                        count == 1 ? fence_timeline(fences[0]) : NULL};
    VkResult result = scheduler_wait(&device->scheduler, wait, timeout_ns);
    for (uint32_t i = 0; device->tracker && result == VK_SUCCESS && i < count; i++)
        if (scheduler_peek(&device->scheduler,
                           (struct wait){fences_are_signalled, &(struct fence_wait){1, &fences[i]}}))
            tracker_host_observe(device->tracker, &fence_timeline(fences[i])->record, 0);
    return result;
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
