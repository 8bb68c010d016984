/* Runs submissions, and lets the program wait until there are none. */
#include "icd/queue/queue.h"

#include "icd/core/entry_point.h"
#include "src/cpu.h"

/* This takes about a millisecond. For less, waking the queue's thread and then the waiter would be a large part. */
#define SMALL_WORK_B (16 << 20)

struct pending_submission {
    struct pending_submission *next;
    const struct scheduler *scheduler;
    uint64_t number;
    struct array steps;
};

static void add_step(struct submission *submission, struct step step)
{
    struct step *slot = array_push(&submission->steps, sizeof(*slot));
    if (!slot) {
        submission->out_of_memory = true;
        return;
    }
    *slot = step;
    if (step.kind == STEP_RUN)
        recording_retain(step.recording);
    else
        timeline_retain(step.timeline);
}

void submission_add_sync(struct submission *submission, enum step_kind kind, struct timeline *timeline, uint64_t value)
{
    add_step(submission, (struct step){.kind = kind, .timeline = timeline, .value = value});
}

void submission_add_recording(struct submission *submission, struct recording *recording)
{
    add_step(submission, (struct step){.kind = STEP_RUN, .recording = recording});
}

VkResult submission_add_call(struct submission *submission, struct call *call)
{
    struct recording *recording = call_is_sound(call) ? recording_create() : NULL;
    if (recording && recording_add_call(recording, call))
        submission_add_recording(submission, recording);
    else if (call->result != VK_ERROR_VALIDATION_FAILED_EXT)
        submission->out_of_memory = true;
    recording_release(recording);
    return call_end(call);
}

static void free_steps(struct array *steps)
{
    FOR_EACH_ITEM(struct step, step, steps) {
        if (step->kind == STEP_RUN)
            recording_release(step->recording);
        else
            timeline_release(step->timeline);
    }
    array_free(steps);
}

static bool value_is_reached(const void *context)
{
    const struct step *step = context;
    return step->timeline->value >= step->value;
}

static void take_steps(struct device *device, struct array *steps)
{
    FOR_EACH_ITEM(struct step, step, steps) {
        if (step->kind == STEP_WAIT) {
            scheduler_block(&device->scheduler, value_is_reached, step);
        } else if (step->kind == STEP_SIGNAL) {
            timeline_signal(device, step->timeline, step->value);
        } else {
            recording_run(step->recording, device);
            /* Before any signal: a program's race detector sees the lock, but not the counting of references. */
            recording_release(step->recording);
            step->recording = NULL;
        }
    }
}

static bool is_released(const void *context)
{
    const struct pending_submission *pending = context;
    return pending->number <= pending->scheduler->released;
}

static void *serve_queue(void *context)
{
    struct queue *queue = context;
    struct scheduler *scheduler = &queue->device->scheduler;
    for (;;) {
        scheduler_lock(scheduler);
        while (!queue->first && !queue->closing)
            pthread_cond_wait(&queue->has_work, &scheduler->lock);
        struct pending_submission *pending = queue->first;
        scheduler_unlock(scheduler);
        if (!pending)
            return NULL;

        scheduler_block(scheduler, is_released, pending);
        take_steps(queue->device, &pending->steps);
        free_steps(&pending->steps);

        scheduler_lock(scheduler);
        queue->first = pending->next;
        free(pending);
        scheduler_publish(scheduler);
    }
}

static bool queue_is_idle(const void *context)
{
    const struct queue *queue = context;
    return !queue->first && !queue->busy;
}

static bool can_run_at_once(const struct queue *queue, const struct array *steps)
{
    uint64_t cost_B = 0;
    bool signalled = false; /* a binary wait after a signal of the same submission has no known value yet */
    FOR_EACH_ITEM(const struct step, step, steps) {
        if (step->kind == STEP_RUN)
            cost_B = add_saturating(cost_B, step->recording->cost_B);
        else if (step->kind == STEP_SIGNAL)
            signalled = true;
        else if (signalled || step->timeline->value < (step->timeline->binary ? step->timeline->promised : step->value))
            return false;
    }
    return cost_B <= SMALL_WORK_B && queue_is_idle(queue) && !queue->device->scheduler.delays;
}

/* Each binary signal gets the next value, and a wait is for the latest, so no wait takes another's signal. */
static void choose_binary_values(struct array *steps)
{
    FOR_EACH_ITEM(struct step, step, steps)
        if (step->kind != STEP_RUN && step->timeline->binary)
            step->value = step->kind == STEP_SIGNAL ? ++step->timeline->promised : step->timeline->promised;
}

static VkResult hand_to_thread(struct queue *queue, struct array *steps)
{
    if (!queue->has_thread)
        queue->has_thread = thread_start(&queue->thread, "ferry-queue", serve_queue, queue);
    struct pending_submission *pending = queue->has_thread ? malloc(sizeof(*pending)) : NULL;
    if (!pending)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    struct scheduler *scheduler = &queue->device->scheduler;
    choose_binary_values(steps);
    *pending = (struct pending_submission){NULL, scheduler, scheduler_admit(scheduler), *steps};
    *steps = (struct array){0};
    *(queue->first ? &queue->last->next : &queue->first) = pending;
    queue->last = pending;
    pthread_cond_signal(&queue->has_work);
    return VK_SUCCESS;
}

VkResult queue_submit(struct queue *queue, struct submission *submission)
{
    struct scheduler *scheduler = &queue->device->scheduler;
    VkResult result = VK_SUCCESS;

    scheduler_lock(scheduler);
    if (scheduler->lost) {
        result = VK_ERROR_DEVICE_LOST;
    } else if (submission->out_of_memory) {
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    } else if (can_run_at_once(queue, &submission->steps)) {
        choose_binary_values(&submission->steps);
        queue->busy = true;
        scheduler_unlock(scheduler);
        take_steps(queue->device, &submission->steps);
        scheduler_lock(scheduler);
        queue->busy = false;
    } else {
        result = hand_to_thread(queue, &submission->steps);
    }
    scheduler_publish(scheduler);

    free_steps(&submission->steps);
    return result;
}

void queue_init(struct queue *queue, struct device *device, uint32_t family, uint32_t index)
{
    *queue = (struct queue){.device = device, .family = family, .index = index, .has_work = PTHREAD_COND_INITIALIZER};
    object_init(&queue->base, VK_OBJECT_TYPE_QUEUE);
}

void queue_finish(struct queue *queue)
{
    scheduler_lock(&queue->device->scheduler);
    queue->closing = true;
    pthread_cond_signal(&queue->has_work);
    scheduler_unlock(&queue->device->scheduler);

    if (queue->has_thread)
        pthread_join(queue->thread, NULL);
    pthread_cond_destroy(&queue->has_work);
    object_finish(&queue->base);
}

static VkResult queue_wait_idle(VkQueue handle)
{
    struct queue *queue = queue_from_handle(handle);
    return scheduler_wait(&queue->device->scheduler, queue_is_idle, queue, UINT64_MAX);
}

static bool device_is_idle(const void *context)
{
    const struct device *device = context;
    for (uint32_t i = 0; i < device->queue_count; i++)
        if (!queue_is_idle(&device->queues[i]))
            return false;
    return true;
}

static VkResult device_wait_idle(VkDevice handle)
{
    struct device *device = device_from_handle(handle);
    return scheduler_wait(&device->scheduler, device_is_idle, device, UINT64_MAX);
}

static void get_device_queue(VkDevice handle, uint32_t family, uint32_t index, VkQueue *queue)
{
    const struct device *device = device_from_handle(handle);
    *queue = VK_NULL_HANDLE;
    for (uint32_t i = 0; i < device->queue_count; i++)
        if (device->queues[i].family == family && device->queues[i].index == index)
            *queue = queue_to_handle(&device->queues[i]);
}

static void get_device_queue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *queue)
{
    /* No queue is ever created with flags. */
    *queue = VK_NULL_HANDLE;
    if (!info->flags)
        get_device_queue(device, info->queueFamilyIndex, info->queueIndex, queue);
}

const struct entry_point queue_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkGetDeviceQueue, get_device_queue),
    ENTRY(DEVICE, CORE_1_1, vkGetDeviceQueue2, get_device_queue2),
    ENTRY(DEVICE, CORE_1_0, vkQueueWaitIdle, queue_wait_idle),
    ENTRY(DEVICE, CORE_1_0, vkDeviceWaitIdle, device_wait_idle),
    {0},
};
