/* Binary and timeline semaphores. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/queue/timeline.h"

static VkResult create_semaphore(VkDevice device, const VkSemaphoreCreateInfo *info,
                                 const VkAllocationCallbacks *allocator, VkSemaphore *handle)
{
    const VkSemaphoreTypeCreateInfo *type = FIND_IN_CHAIN(info->pNext, SEMAPHORE_TYPE_CREATE_INFO);
    bool binary = !type || type->semaphoreType == VK_SEMAPHORE_TYPE_BINARY;
    const VkExportSemaphoreCreateInfo *exported = FIND_IN_CHAIN(info->pNext, EXPORT_SEMAPHORE_CREATE_INFO);
    struct sync_description description = {VK_OBJECT_TYPE_SEMAPHORE, binary, exported && exported->handleTypes,
                                           binary ? 0 : type->initialValue};
    struct sync_object *semaphore = sync_object_create(device_from_handle(device), allocator, description);
    *handle = (VkSemaphore)sync_object_to_handle(semaphore);
    return semaphore ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void destroy_semaphore(VkDevice device, VkSemaphore semaphore, const VkAllocationCallbacks *allocator)
{
    static const struct call_names names = {"vkDestroySemaphore"};
    sync_object_destroy(call_begin(device_from_handle(device), &names), "semaphore-05149", allocator,
                        semaphore_object(semaphore));
}

static bool values_are_reached(const void *context)
{
    const VkSemaphoreWaitInfo *info = context;
    uint32_t reached = 0;
    for (uint32_t i = 0; i < info->semaphoreCount; i++)
        reached += semaphore_timeline(info->pSemaphores[i])->counter->value >= info->pValues[i];
    return reached >= (info->flags & VK_SEMAPHORE_WAIT_ANY_BIT ? 1 : info->semaphoreCount);
}

static VkResult wait_semaphores(VkDevice handle, const VkSemaphoreWaitInfo *info, uint64_t timeout_ns)
{
    struct device *device = device_from_handle(handle);
    struct wait wait = {values_are_reached, info,
                        info->semaphoreCount == 1 ? semaphore_timeline(info->pSemaphores[0]) : NULL};
    VkResult result = scheduler_wait(&device->scheduler, wait, timeout_ns);
    for (uint32_t i = 0; device->tracker && result == VK_SUCCESS && i < info->semaphoreCount; i++) {
        VkSemaphoreWaitInfo one = {.semaphoreCount = 1, &info->pSemaphores[i], &info->pValues[i]};
        if (scheduler_peek(&device->scheduler, (struct wait){values_are_reached, &one}))
            tracker_host_observe(device->tracker, &semaphore_timeline(info->pSemaphores[i])->record, info->pValues[i]);
    }
    return result;
}

static VkResult get_semaphore_counter_value(VkDevice device, VkSemaphore semaphore, uint64_t *value)
{
    struct scheduler *scheduler = &device_from_handle(device)->scheduler;
    scheduler_lock(scheduler);
    *value = semaphore_timeline(semaphore)->counter->value;
    scheduler_unlock(scheduler);

    tracker_host_observe(device_from_handle(device)->tracker, &semaphore_timeline(semaphore)->record, *value);

    /* Reading the counter is a poll for its next value. */
    VkSemaphoreWaitInfo next = {.semaphoreCount = 1, .pSemaphores = &semaphore, .pValues = &(uint64_t){*value + 1}};
    return scheduler_wait(scheduler, (struct wait){values_are_reached, &next}, 0) == VK_ERROR_DEVICE_LOST
               ? VK_ERROR_DEVICE_LOST
               : VK_SUCCESS;
}

static VkResult signal_semaphore(VkDevice device, const VkSemaphoreSignalInfo *info)
{
    tracker_host_signal(device_from_handle(device)->tracker, &semaphore_timeline(info->semaphore)->record, info->value);
    timeline_signal(device_from_handle(device), semaphore_timeline(info->semaphore), info->value);
    return VK_SUCCESS;
}

const struct entry_point semaphore_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateSemaphore, create_semaphore),
    ENTRY(DEVICE, CORE_1_0, vkDestroySemaphore, destroy_semaphore),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_timeline_semaphore, KHR, vkWaitSemaphores, wait_semaphores),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_timeline_semaphore, KHR, vkGetSemaphoreCounterValue,
                   get_semaphore_counter_value),
    PROMOTED_ENTRY(DEVICE, CORE_1_2, KHR_timeline_semaphore, KHR, vkSignalSemaphore, signal_semaphore),
    {0},
};
