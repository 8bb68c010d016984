/* The frame of every call that gives batches of work to a queue. */
#pragma once

#include "icd/queue/queue.h"

struct submit_form {
    struct call_names names;
    const char *executable, *not_pending, *semaphore_unsignalled, *fence_unsignalled, *fence_idle;
};

struct submit {
    struct call call;
    const struct submit_form *form;
    struct queue *queue;
    struct submission submission;
};

struct submit submit_begin(VkQueue handle, const struct submit_form *form);
/* A call that was refused loses the device. */
VkResult submit_end(struct submit *submit, VkFence fence);

/* Upgrades each to its "2" form. `stages` is NULL for all of them. */
void submit_add_old_semaphores(struct submit *submit, enum step_kind kind, uint32_t count,
                               const VkSemaphore *semaphores, const VkPipelineStageFlags *stages, uint32_t value_count,
                               const uint64_t *values);
