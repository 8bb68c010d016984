/* Runs submissions, and lets the program wait until there are none. */
#include "icd/queue/queue.h"

#include "icd/capture/textures.h"
#include "icd/core/entry_point.h"
#include "src/cpu.h"

/* This takes about a millisecond. For less, waking the queue's thread and then the waiter would be a large part. */
#define SMALL_WORK_B (16 << 20)

struct pending_submission {
    struct pending_submission *next;
    const struct scheduler *scheduler;
    uint64_t number;
    struct submission submission;
};

static bool value_is_reached(const void *context)
{
    const struct step *step = context;
    return step->timeline->counter->value >= step->value;
}

static void take_steps(struct submission *submission)
{
    const struct runner *runner = &submission->runner;
    tracker_reach(runner->tracked, submission->first_place, submission->host_clock);
    FOR_EACH_ITEM(struct step, step, &submission->steps) {
        if (step->kind == STEP_WAIT) {
            scheduler_block(&runner->device->scheduler, (struct wait){value_is_reached, step, step->timeline});
            tracker_wait(runner->tracked, step->stages, &step->timeline->record, step->value);
        } else if (step->kind == STEP_SIGNAL) {
            textures_settle(runner->device, runner);
            tracker_signal(runner->tracked, step->stages, &step->timeline->record, step->value);
            timeline_signal(runner->device, step->timeline, step->value);
        } else {
            tracker_reach(runner->tracked, step->place, NULL);
            execute_commands(runner, step->recording->first, NULL);
            /* Before any signal: a program's race detector sees the lock, but not the counting of references. */
            recording_release(step->recording);
            step->recording = NULL;
        }
    }
    textures_settle(runner->device, runner);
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

        scheduler_block(scheduler, (struct wait){is_released, pending, scheduler});
        take_steps(&pending->submission);

        scheduler_lock(scheduler);
        queue->first = pending->next;
        scheduler->running_count -= !queue->first;
        submission_finish(&pending->submission);
        free(pending);
        scheduler_publish(scheduler, queue);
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
        else if (signalled || step->timeline->counter->value <
                                  (step->timeline->binary ? step->timeline->counter->promised : step->value))
            return false;
    }
    return cost_B <= SMALL_WORK_B && queue_is_idle(queue) && !queue->device->scheduler.delays;
}

/* Each binary signal gets the next value, and a wait is for the latest, so no wait takes another's signal. */
static void choose_binary_values(struct array *steps)
{
    FOR_EACH_ITEM(struct step, step, steps)
        if (step->kind != STEP_RUN && step->timeline->binary)
            step->value =
                step->kind == STEP_SIGNAL ? ++step->timeline->counter->promised : step->timeline->counter->promised;
}

static VkResult hand_to_thread(struct queue *queue, struct submission *submission)
{
    if (!queue->has_thread)
        queue->has_thread = thread_start(&queue->thread, "ferry-queue", serve_queue, queue);
    struct pending_submission *pending = queue->has_thread ? malloc(sizeof(*pending)) : NULL;
    if (!pending)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    struct scheduler *scheduler = &queue->device->scheduler;
    choose_binary_values(&submission->steps);
    *pending = (struct pending_submission){NULL, scheduler, scheduler_admit(scheduler, submission->signals_outside),
                                           *submission};
    *submission = (struct submission){0};
    scheduler->running_count += !queue->first;
    *(queue->first ? &queue->last->next : &queue->first) = pending;
    queue->last = pending;
    pthread_cond_signal(&queue->has_work);
    return VK_SUCCESS;
}

static void explain_fork(struct device *device)
{
    if (atomic_exchange(&device->lost_to_fork, false))
        report(device->instance, &(struct report){SEVERITY_ERROR, .objects = {&device->base.label}},
               "the device is lost in this process, which is a fork of one whose queues had work; wait for them before "
               "a fork, or make a new device");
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
        scheduler->running_count++;
        scheduler_unlock(scheduler);
        take_steps(submission);
        scheduler_lock(scheduler);
        scheduler->running_count--;
        queue->busy = false;
    } else {
        result = hand_to_thread(queue, submission);
    }
    scheduler_publish(scheduler, queue);

    submission_finish(submission);
    if (result == VK_ERROR_DEVICE_LOST)
        explain_fork(queue->device);
    return result;
}

void queue_init(struct queue *queue, struct device *device, uint32_t family, uint32_t index)
{
    *queue = (struct queue){.device = device, .family = family, .index = index, .has_work = PTHREAD_COND_INITIALIZER};
    object_init(&queue->base, VK_OBJECT_TYPE_QUEUE);
    queue->tracked = tracker_add_queue(device->tracker, (uint32_t)(queue - device->queues), family);
}

/* A fence is signalled a moment before its submission is put away, so only steps that are left count. */
static bool has_steps_left(const struct submission *submission)
{
    FOR_EACH_ITEM(const struct step, step, &submission->steps)
        if (step->kind == STEP_RUN ? step->recording != NULL : step->timeline->counter->value < step->value)
            return true;
    return false;
}

bool queue_after_fork(struct queue *queue)
{
    bool had_work = queue->busy || (queue->first && (queue->first->next || has_steps_left(&queue->first->submission)));
    queue->first = NULL;
    queue->busy = queue->has_thread = false;
    queue->has_work = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return had_work;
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

/* Programs count on this to end their presents too, and it does. */
static VkResult wait_idle(struct device *device, struct wait wait, struct queue *first, uint32_t count)
{
    VkResult result = scheduler_wait(&device->scheduler, wait, UINT64_MAX);
    for (uint32_t i = 0; i < count; i++)
        tracker_host_observe_idle(first[i].tracked);
    tracker_host_observe_idle(tracker_presenter(device->tracker));
    explain_fork(device);
    return result;
}

static VkResult queue_wait_idle(VkQueue handle)
{
    struct queue *queue = queue_from_handle(handle);
    return wait_idle(queue->device, (struct wait){queue_is_idle, queue, queue}, queue, 1);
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
    return wait_idle(device, (struct wait){device_is_idle, device}, device->queues, device->queue_count);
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
