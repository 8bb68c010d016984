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

static VkResult acquire(struct call call, const VkAcquireNextImageInfoKHR *info, const char *retired_rule,
                        const char *progress_rule, uint32_t *index)
{
    struct device *device = call.device;
    struct swapchain *swapchain = swapchain_from_handle(info->swapchain);
    struct swapchain_image *image = next_image(swapchain);
    call.subject = &swapchain->resource.base.label;
    REQUIRE_STRICT(&call, !swapchain->retired, retired_rule, "the swapchain is retired");
    REQUIRE(&call, image || info->timeout != UINT64_MAX, progress_rule,
            "all %u images are acquired, so the wait would never end", swapchain->image_count);
    VkResult status = call_end(&call);
    if (status == VK_SUCCESS)
        status = swapchain->retired ? VK_ERROR_OUT_OF_DATE_KHR : swapchain_status(device, swapchain);
    if (status < 0)
        return status;

    VkResult waited = scheduler_wait(&device->scheduler, is_free, image, info->timeout);
    if (waited != VK_SUCCESS || !image)
        return waited == VK_TIMEOUT && !info->timeout ? VK_NOT_READY : waited;
    image->acquired = true;
    *index = image - swapchain->images;
    if (info->semaphore)
        timeline_signal_binary(device, semaphore_timeline(info->semaphore));
    if (info->fence)
        timeline_signal_binary(device, fence_timeline(info->fence));
    return status;
}

static VkResult acquire_next_image(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout_ns,
                                   VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    static const struct call_names names = {"vkAcquireNextImageKHR"};
    VkAcquireNextImageInfoKHR info = {.swapchain = swapchain, timeout_ns, semaphore, fence};
    return acquire(call_begin(device_from_handle(device), &names), &info, "swapchain-01285", "surface-07783", index);
}

static VkResult acquire_next_image2(VkDevice device, const VkAcquireNextImageInfoKHR *info, uint32_t *index)
{
    static const struct call_names names = {"vkAcquireNextImage2KHR", "VkAcquireNextImageInfoKHR"};
    return acquire(call_begin(device_from_handle(device), &names), info, "swapchain-01675", OF_COMMAND "surface-07784",
                   index);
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
