/* A queue takes the steps of its submissions in order, on a thread of its own or on the one that submits. */
#pragma once

#include "icd/command/execute.h"
#include "icd/queue/timeline.h"

enum step_kind { STEP_WAIT, STEP_RUN, STEP_SIGNAL };

struct step {
    enum step_kind kind;
    struct recording *recording;
    struct timeline *timeline;
    uint64_t value; /* for a binary timeline the queue chooses it */
    VkPipelineStageFlags2 stages;
    mark place;
};

/* All that one call gives to a queue. */
struct submission {
    struct runner runner;
    struct array steps;
    struct clock *host_clock; /* if hazards are checked: what the host had waited for by then */
    mark first_place, place;
    bool presents, out_of_memory;
    bool signals_outside; /* perhaps to another process, which may be all that waits */
};

struct pending_submission;

struct queue {
    struct object base;
    struct device *device;
    uint32_t family, index;
    struct tracked_queue *tracked;

    /* These belong to the scheduler's lock. */
    struct pending_submission *first, *last;
    bool busy, has_thread, closing;
    pthread_cond_t has_work;
    pthread_t thread;
};
DEFINE_HANDLE(queue, VkQueue)

/* `queue` is one of the device's array. */
void queue_init(struct queue *queue, struct device *device, uint32_t family, uint32_t index);
/* Joins the thread. The device must be idle or lost. */
void queue_finish(struct queue *queue);

/* In the child of a fork, with the scheduler's lock: forgets the thread. Returns whether it had work. */
bool queue_after_fork(struct queue *queue);

struct submission submission_begin(struct queue *queue, bool presents);

/* Each takes a reference of its own. A failure is kept for queue_submit() to return. */
void submission_add_sync(struct submission *submission, enum step_kind kind, const VkSemaphoreSubmitInfo *info);
void submission_add_fence(struct submission *submission, VkFence fence);
void submission_add_recording(struct submission *submission, struct recording *recording);

/* For a command of the driver's own: the second adds it as a step if its call is sound, and returns its result. */
struct command submission_begin_command(struct submission *submission, const struct call_names *names);
VkResult submission_end_command(struct submission *submission, struct command *command);

void submission_finish(struct submission *submission);

/* Consumes the submission. When it fails, no step has been taken and no timeline has changed. */
VkResult queue_submit(struct queue *queue, struct submission *submission);
