/* VK_EXT_frame_boundary: frames of programs that have no swapchain. */
#pragma once

#include "icd/queue/queue.h"

/* Prepares the stream of a new device's marked frames. */
void boundary_init(struct device *device);

/* If `chain` ends a frame and frames are captured, adds steps that capture its images. Faults go to `submit`. */
void boundary_add_steps(struct call *submit, struct submission *submission, const void *chain);
