/* A queue takes the steps of its submissions in order, on a thread of its own or on the one that submits. */
#pragma once

#include "icd/command/recording.h"
#include "icd/queue/timeline.h"

enum step_kind { STEP_WAIT, STEP_RUN, STEP_SIGNAL };

struct step {
    enum step_kind kind;
    struct recording *recording;
    struct timeline *timeline;
    uint64_t value; /* for a binary timeline the queue chooses it */
};

/* All that one call gives to a queue. */
struct submission {
    struct array steps;
    bool out_of_memory;
};

struct pending_submission;

struct queue {
    struct object base;
    struct device *device;
    uint32_t family, index;

    /* These belong to the scheduler's lock. */
    struct pending_submission *first, *last;
    bool busy, has_thread, closing;
    pthread_cond_t has_work;
    pthread_t thread;
};
DEFINE_HANDLE(queue, VkQueue)

void queue_init(struct queue *queue, struct device *device, uint32_t family, uint32_t index);
/* Joins the thread. The device must be idle or lost. */
void queue_finish(struct queue *queue);

/* Each takes a reference of its own. A failure is kept for queue_submit() to return. */
void submission_add_sync(struct submission *submission, enum step_kind kind, struct timeline *timeline, uint64_t value);
void submission_add_recording(struct submission *submission, struct recording *recording);
/* Adds the call's work as a step if the call is sound, then ends the call and returns its result. */
VkResult submission_add_call(struct submission *submission, struct call *call);

/* Consumes the submission. When it fails, no step has been taken and no timeline has changed. */
VkResult queue_submit(struct queue *queue, struct submission *submission);
