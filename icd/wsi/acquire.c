/* Lends a swapchain's images to the program, and takes them back. */
#include "icd/core/entry_point.h"
#include "icd/queue/timeline.h"
#include "icd/wsi/swapchain.h"

struct swapchain_image *check_acquired(struct call *call, struct swapchain *swapchain, uint32_t index, const char *rule)
{
    call->subject = &swapchain->resource.base.label;
    bool held = index < swapchain->image_count && swapchain->images[index].acquired;
    return REQUIRE(call, held, rule, "image %u has not been acquired", index) ? &swapchain->images[index] : NULL;
}

void swapchain_take_back(struct swapchain *swapchain, struct swapchain_image *image)
{
    image->acquired = false;
    image->turn = ++swapchain->turn_count;
}

/* Goes by turns, not by which present ends first: an image keeps its texels, so frames would depend on timing. */
static struct swapchain_image *next_image(struct swapchain *swapchain)
{
    struct swapchain_image *next = NULL;
    for (struct swapchain_image *image = swapchain->images; image < swapchain->images + swapchain->image_count; image++)
        if (!image->acquired && (!next || image->turn < next->turn))
            next = image;
    return next;
}

static bool is_free(const void *context)
{
    const struct swapchain_image *image = context;
    return image && !image->presenting;
}

/* Any image that the program does not hold, by a sequence that starts with the last. */
static struct swapchain_image *shuffled_image(struct swapchain *swapchain)
{
    uint32_t index =
        (uint32_t)((scramble(swapchain->acquire_count) >> 32) + swapchain->image_count - 1) % swapchain->image_count;
    while (swapchain->images[index].acquired)
        index = (index + 1) % swapchain->image_count;
    return &swapchain->images[index];
}

static VkResult wait_for_image(struct device *device, struct swapchain *swapchain, uint64_t timeout_ns,
                               struct swapchain_image **image)
{
    /* A later image may come back only after the program has done more, for which it may need an image. */
    if (*image && device->settings->stress & STRESS_SHUFFLE) {
        struct swapchain_image *shuffled = shuffled_image(swapchain);
        if (scheduler_wait_while_running(&device->scheduler, (struct wait){is_free, shuffled}, UINT64_MAX) ==
            VK_SUCCESS)
            *image = shuffled;
    }
    return scheduler_wait(&device->scheduler, (struct wait){is_free, *image, swapchain}, timeout_ns);
}

struct acquire_rules {
    const char *retired, *progress, *semaphore_unsignalled, *semaphore_idle, *fence_unsignalled, *fence_idle;
};

static VkResult signal_acquired(struct call *call, const struct acquire_rules *rules,
                                const VkAcquireNextImageInfoKHR *info, const struct swapchain_image *image)
{
    struct sync_object *semaphore = semaphore_object(info->semaphore), *fence = sync_object_from_handle(info->fence);
    tracker_acquire(call->device->tracker, &image->presents, NULL);
    if (semaphore)
        check_sync_signal(call, rules->semaphore_unsignalled, rules->semaphore_idle, semaphore);
    if (fence)
        check_sync_signal(call, rules->fence_unsignalled, rules->fence_idle, fence);
    struct sync_object *const both[] = {semaphore, fence};
    for (size_t i = 0; i < ARRAY_SIZE(both) && call_is_sound(call); i++) {
        if (both[i]) {
            tracker_acquire(call->device->tracker, &image->presents, &both[i]->timeline->record);
            timeline_signal_binary(call->device, both[i]->timeline);
        }
    }
    return call_end(call);
}

static VkResult acquire(struct call call, const VkAcquireNextImageInfoKHR *info, const struct acquire_rules *rules,
                        uint32_t *index)
{
    struct device *device = call.device;
    struct swapchain *swapchain = swapchain_from_handle(info->swapchain);
    struct swapchain_image *image = next_image(swapchain);
    call.subject = &swapchain->resource.base.label;
    REQUIRE_STRICT(&call, !swapchain->retired, rules->retired, "the swapchain is retired");
    REQUIRE(&call, image || info->timeout != UINT64_MAX, rules->progress,
            "all %u images are acquired, so the wait would never end", swapchain->image_count);
    VkResult status = call_end(&call);
    if (status == VK_SUCCESS && instance_fault(device->instance, FAULT_ACQUIRE))
        swapchain_fail(device, swapchain, VK_ERROR_OUT_OF_DATE_KHR);
    if (status == VK_SUCCESS)
        status = swapchain->retired ? VK_ERROR_OUT_OF_DATE_KHR : swapchain_status(device, swapchain);
    if (status < 0)
        return status;

    VkResult waited = wait_for_image(device, swapchain, info->timeout, &image);
    if (waited != VK_SUCCESS || !image)
        return waited == VK_TIMEOUT && !info->timeout ? VK_NOT_READY : waited;
    if (signal_acquired(&call, rules, info, image) != VK_SUCCESS)
        return call.result;
    image->acquired = true;
    swapchain->acquire_count++;
    *index = image - swapchain->images;
    return status;
}

static VkResult acquire_next_image(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout_ns,
                                   VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    static const struct call_names names = {"vkAcquireNextImageKHR"};
    static const struct acquire_rules rules = {"swapchain-01285", "surface-07783", "semaphore-01286",
                                               "semaphore-01779", "fence-01287",   "fence-10066"};
    VkAcquireNextImageInfoKHR info = {.swapchain = swapchain, timeout_ns, semaphore, fence};
    return acquire(call_begin(device_from_handle(device), &names), &info, &rules, index);
}

static VkResult acquire_next_image2(VkDevice device, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    static const struct call_names names = {"vkAcquireNextImage2KHR", "VkAcquireNextImageInfoKHR"};
    static const struct acquire_rules rules = {"swapchain-01675", OF_COMMAND "surface-07784",
                                               "semaphore-01288", "semaphore-01781",
                                               "fence-01289",     "fence-10067"};
    return acquire(call_begin(device_from_handle(device), &names), info, &rules, index);
}

static VkResult release_images(VkDevice device, const VkReleaseSwapchainImagesInfoEXT *info)
{
    static const struct call_names names = {"vkReleaseSwapchainImagesKHR", "VkReleaseSwapchainImagesInfoKHR"};
    struct swapchain *swapchain = swapchain_from_handle(info->swapchain);
    struct call call = call_begin(device_from_handle(device), &names);
    for (uint32_t i = 0; i < info->imageIndexCount; i++)
        check_acquired(&call, swapchain, info->pImageIndices[i], "pImageIndices-07785");
    for (uint32_t i = 0; i < info->imageIndexCount && call_is_sound(&call); i++)
        swapchain_take_back(swapchain, &swapchain->images[info->pImageIndices[i]]);
    return call_end(&call);
}

const struct entry_point acquire_entry_points[] = {
    ENTRY(DEVICE, KHR_swapchain, vkAcquireNextImageKHR, acquire_next_image),
    ENTRY(DEVICE, KHR_swapchain, vkAcquireNextImage2KHR, acquire_next_image2),
    ENTRY(DEVICE, EXT_swapchain_maintenance1, vkReleaseSwapchainImagesEXT, release_images),
    ENTRY(DEVICE, KHR_swapchain_maintenance1, vkReleaseSwapchainImagesKHR, release_images),
    {0},
};
