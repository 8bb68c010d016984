/* Captures each image of a marked frame as a step of the submission. A submit must not wait, so a failure loses the
 * device. */
#include "icd/queue/boundary.h"

#include "icd/capture/stream.h"
#include "icd/core/chain.h"
#include "icd/resource/image.h"

void boundary_init(struct device *device)
{
    stream_init(device->marked_frames);
    /* A device that may present leaves the first number to its surface. */
    if (device->features.frameBoundary && !device->extensions.has[EXTENSION_KHR_swapchain])
        stream_reserve(device->marked_frames, device->instance);
}

static void capture(struct execution *execution, const void *frame)
{
    frame_capture(&execution->call, frame);
}

static void lower_image(struct command *command, const struct image *image)
{
    struct call *call = &command->call;
    if (!REQUIRE(call, image, "VUID-VkFrameBoundaryEXT-pImages-parameter", "the frame's image is VK_NULL_HANDLE"))
        return;
    call_use(call, image->resource.ref);
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        check_bound(call, &image->planes[i].binding, NULL, "frame's image");

    struct frame *frame = command_keep(command, &(struct frame){call->device->marked_frames, image}, sizeof(*frame));
    if (call_is_sound(call))
        frame_number(frame, call->device);
    command->work.action = capture;
    command->work.may_block = true;
}

void boundary_add_steps(struct call *submit, struct submission *submission, const void *chain)
{
    struct device *device = submit->device;
    const VkFrameBoundaryEXT *boundary = FIND_IN_CHAIN(chain, FRAME_BOUNDARY_EXT);
    if (!boundary || !(boundary->flags & VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT) || !settings_capture(device->settings))
        return;
    if (!boundary->imageCount && !atomic_exchange(&device->warned_of_empty_frames, true))
        report(device->instance, &(struct report){SEVERITY_WARNING, .command = submit->names->command},
               "frame %" PRIu64 " ends without naming an image, so there is nothing to capture", boundary->frameID);

    for (uint32_t i = 0; i < boundary->imageCount; i++) {
        struct command command = submission_begin_command(submission, submit->names);
        stream_reserve(device->marked_frames, device->instance);
        lower_image(&command, image_from_handle(boundary->pImages[i]));
        if (submission_end_command(submission, &command) == VK_ERROR_VALIDATION_FAILED_EXT)
            submit->result = VK_ERROR_VALIDATION_FAILED_EXT;
    }
}
