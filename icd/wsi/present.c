/*
 * A present is a submission: wait for the semaphores, run a command for each image, signal the fences. The call waits
 * for an image that is captured or goes to a window, so that a failure is that very present's result; but only
 * while the queues can get there without the program. A later failure is that of the swapchain's next call.
 */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/queue/queue.h"
#include "icd/wsi/swapchain.h"

#define IMAGE_RULE "pImageIndices-01430"

static const struct call_names names = {"vkQueuePresentKHR", "VkPresentInfoKHR"};

/* The present of one image. */
struct presentation {
    struct swapchain *swapchain;
    struct swapchain_image *image;
    uint64_t id;
    VkResult status;               /* an error if the surface rejects the image */
    const struct x_window *window; /* NULL unless it is shown */
    struct frame frame;            /* has no stream unless it is captured */
};

static VkResult show(const struct device *device, const struct presentation *presentation)
{
    const struct swapchain *swapchain = presentation->swapchain;
    const struct image_plane *frame = &presentation->image->image->planes[0];
    VkExtent2D window_px = swapchain->extent_px;
    if (swapchain->scaling.behaviour && window_extent(presentation->window, &window_px) != VK_SUCCESS)
        return VK_ERROR_SURFACE_LOST_KHR;
    if (window_px.width == frame->extent_px.width && window_px.height == frame->extent_px.height)
        return window_show(presentation->window, device->engine, frame, swapchain->ignores_alpha);

    struct image_plane scaled;
    VkResult result = scale_frame(device->engine, frame, swapchain->scaling, window_px, &scaled)
                          ? window_show(presentation->window, device->engine, &scaled, swapchain->ignores_alpha)
                          : VK_ERROR_SURFACE_LOST_KHR;
    free(scaled.binding.bytes);
    return result;
}

static VkResult deliver(const struct call *running, const struct presentation *presentation)
{
    /* A call of its own, since a failure is to lose the surface and not the device. */
    struct call call = call_begin(running->device, &names);
    call.subject = &presentation->swapchain->resource.base.label;
    if (presentation->frame.stream)
        frame_capture(&call, &presentation->frame);
    if (call_end(&call) != VK_SUCCESS)
        return VK_ERROR_SURFACE_LOST_KHR;
    if (presentation->window)
        return show(call.device, presentation);
    return VK_SUCCESS;
}

static void present_image(struct execution *execution, const void *data)
{
    const struct call *call = &execution->call;
    const struct presentation *presentation = data;
    struct swapchain *swapchain = presentation->swapchain;
    VkResult result = presentation->status < 0 ? presentation->status : deliver(call, presentation);
    tracker_signal(execution->runner->tracked, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, &presentation->image->presents, 0);

    scheduler_lock(&call->device->scheduler);
    if (result == VK_SUCCESS)
        swapchain->presented_id = MAX(swapchain->presented_id, presentation->id);
    swapchain->error = swapchain->error ?: result;
    presentation->image->presenting = false;
    scheduler_publish(&call->device->scheduler, swapchain);
}

static void plan(struct device *device, struct presentation *presentation, bool fails)
{
    struct swapchain *swapchain = presentation->swapchain;
    if (fails)
        swapchain_fail(device, swapchain, VK_ERROR_OUT_OF_DATE_KHR);
    presentation->status = swapchain_status(device, swapchain);
    if (presentation->status < 0)
        return;
    presentation->window = swapchain->surface->window;
    channel_count(&device->instance->channel, COUNT_PRESENTS, 1);
    if (settings_capture(device->settings)) {
        presentation->frame =
            (struct frame){&swapchain->surface->stream, presentation->image->image, swapchain->opaque};
        frame_number(&presentation->frame, device);
    }
}

static void add_presentation(struct submission *submission, const struct presentation *presentation)
{
    struct command command = submission_begin_command(submission, &names);
    struct target target =
        image_target((struct image_range){presentation->image->image, .layer_count = 1}, VK_IMAGE_ASPECT_COLOR_BIT);
    target.layout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;
    target.layout_rule = presentation->image->aliased ? NULL : IMAGE_RULE;
    call_use(&command.call, presentation->swapchain->resource.ref);
    call_use(&command.call, target.resource);
    command_add_access(&command,
                       (struct resource_access){target, range_box(&target.range, NULL), EFFECT_READ, STAGE_COPY});
    command_keep(&command, presentation, sizeof(*presentation));
    command.work.action = present_image;
    submission_end_command(submission, &command);
    presentation->image->presents.last_use = submission->place;
}

static void set_presenting(struct device *device, const struct presentation *all, uint32_t count, bool presenting)
{
    scheduler_lock(&device->scheduler);
    for (uint32_t i = 0; i < count; i++)
        all[i].image->presenting = presenting;
    scheduler_unlock(&device->scheduler);
}

static VkResult submit(struct queue *queue, const VkPresentInfoKHR *info, struct presentation *all)
{
    struct device *device = queue->device;
    const VkSwapchainPresentFenceInfoEXT *fences = FIND_IN_CHAIN(info->pNext, SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    bool fails = instance_fault(device->instance, FAULT_PRESENT);

    struct submission submission = submission_begin(queue, true);
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++)
        submission_add_sync(&submission, STEP_WAIT,
                            &(VkSemaphoreSubmitInfo){.semaphore = info->pWaitSemaphores[i],
                                                     .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT});
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        plan(device, &all[i], fails);
        add_presentation(&submission, &all[i]);
        if (fences && i < fences->swapchainCount && fences->pFences[i])
            submission_add_fence(&submission, fences->pFences[i]);
    }

    set_presenting(device, all, info->swapchainCount, true);
    VkResult result = queue_submit(queue, &submission);
    if (result != VK_SUCCESS)
        set_presenting(device, all, info->swapchainCount, false);
    return result;
}

static bool is_presented(const void *context)
{
    const struct swapchain_image *image = context;
    return !image->presenting;
}

/* The result for one image of a submitted present. */
static VkResult conclude(struct device *device, const struct presentation *presentation)
{
    swapchain_take_back(presentation->swapchain, presentation->image);
    if (!presentation->window && !presentation->frame.stream)
        return device->scheduler.lost ? VK_ERROR_DEVICE_LOST : presentation->status;
    if (scheduler_wait_while_running(&device->scheduler, (struct wait){is_presented, presentation->image},
                                     UINT64_MAX) == VK_ERROR_DEVICE_LOST)
        return VK_ERROR_DEVICE_LOST;
    scheduler_lock(&device->scheduler);
    VkResult result = presentation->swapchain->error ?: presentation->status;
    scheduler_unlock(&device->scheduler);
    return result;
}

static VkResult worse(VkResult a, VkResult b)
{
    static const VkResult worst_first[] = {VK_ERROR_DEVICE_LOST, VK_ERROR_SURFACE_LOST_KHR, VK_ERROR_OUT_OF_DATE_KHR};
    for (size_t i = 0; i < ARRAY_SIZE(worst_first); i++)
        if (a == worst_first[i] || b == worst_first[i])
            return worst_first[i];
    return a ?: b;
}

static VkResult queue_present(VkQueue handle, const VkPresentInfoKHR *info)
{
    struct queue *queue = queue_from_handle(handle);
    const VkPresentIdKHR *ids = FIND_IN_CHAIN(info->pNext, PRESENT_ID_KHR);
    struct call call = call_begin(queue->device, &names);
    struct presentation *all = call_check_allocation(&call, calloc(MAX(info->swapchainCount, 1), sizeof(*all)));
    for (uint32_t i = 0; all && i < info->swapchainCount; i++) {
        struct swapchain *swapchain = swapchain_from_handle(info->pSwapchains[i]);
        all[i] = (struct presentation){swapchain, check_acquired(&call, swapchain, info->pImageIndices[i], IMAGE_RULE),
                                       ids && ids->pPresentIds && i < ids->swapchainCount ? ids->pPresentIds[i] : 0};
    }

    VkResult submitted = all && call_is_sound(&call) ? submit(queue, info, all) : call.result;
    VkResult result = submitted;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        VkResult own = all && submitted == VK_SUCCESS ? conclude(queue->device, &all[i]) : submitted;
        if (info->pResults)
            info->pResults[i] = own;
        result = worse(result, own);
    }
    free(all);
    call_end(&call);
    return result;
}

struct present_wait {
    const struct swapchain *swapchain;
    uint64_t id;
};

static bool present_is_settled(const void *context)
{
    const struct present_wait *wait = context;
    return wait->swapchain->presented_id >= wait->id || wait->swapchain->error;
}

static VkResult wait_for_present(VkDevice device, VkSwapchainKHR swapchain, uint64_t id, uint64_t timeout_ns)
{
    struct scheduler *scheduler = &device_from_handle(device)->scheduler;
    struct present_wait wait = {swapchain_from_handle(swapchain), id};
    VkResult result = scheduler_wait(scheduler, (struct wait){present_is_settled, &wait, wait.swapchain}, timeout_ns);
    if (result == VK_SUCCESS)
        tracker_host_observe_idle(tracker_presenter(device_from_handle(device)->tracker));
    scheduler_lock(scheduler);
    if (result == VK_SUCCESS && wait.swapchain->presented_id < id)
        result = wait.swapchain->error;
    scheduler_unlock(scheduler);
    return result;
}

const struct entry_point present_entry_points[] = {
    ENTRY(DEVICE, KHR_swapchain, vkQueuePresentKHR, queue_present),
    ENTRY(DEVICE, KHR_present_wait, vkWaitForPresentKHR, wait_for_present),
    {0},
};
