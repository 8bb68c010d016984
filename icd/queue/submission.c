/* Gathers the steps of a submission. */
#include "icd/queue/queue.h"

struct submission submission_begin(struct queue *queue, bool presents)
{
    struct device *device = queue->device;
    struct tracked_queue *tracked = presents ? tracker_presenter(device->tracker) : queue->tracked;
    mark place = tracker_next_mark(tracked);
    return (struct submission){{device, &device->capabilities->families[queue->family], tracked},
                               .host_clock = tracker_copy_host_clock(device->tracker),
                               place,
                               place,
                               presents};
}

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

void submission_add_sync(struct submission *submission, enum step_kind kind, const VkSemaphoreSubmitInfo *info)
{
    struct timeline *timeline = semaphore_timeline(info->semaphore);
    add_step(submission, (struct step){kind, .timeline = timeline, info->value, info->stageMask});
    submission->signals_outside |= kind == STEP_SIGNAL && timeline->file.bytes;
    if (submission->place && !timeline->file.bytes) {
        timeline->record.last_use = submission->place;
        timeline->record.last_use_is_present = submission->presents;
        if (kind == STEP_WAIT && timeline->binary)
            timeline->record.signalled = false;
    }
    if (kind == STEP_WAIT && !submission->out_of_memory)
        sync_object_restore(semaphore_object(info->semaphore));
}

void submission_add_fence(struct submission *submission, VkFence fence)
{
    submission_add_sync(
        submission, STEP_SIGNAL,
        &(VkSemaphoreSubmitInfo){.semaphore = (VkSemaphore)fence, .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT});
}

static void mark_recording(struct recording *recording, mark place)
{
    recording->last_use = place;
    FOR_EACH_ITEM(struct recording *, secondary, &recording->secondaries)
        mark_recording(*secondary, place);
}

void submission_add_recording(struct submission *submission, struct recording *recording)
{
    /* All that a present does has one place, which the return of any of its images tells. */
    if (!submission->presents)
        submission->place = tracker_next_mark(submission->runner.tracked);
    if (submission->place)
        mark_recording(recording, submission->place);
    add_step(submission, (struct step){STEP_RUN, recording, .place = submission->place});
}

struct command submission_begin_command(struct submission *submission, const struct call_names *names)
{
    struct command command;
    command_begin_direct(&command, submission->runner.device, names);
    command.recording = call_check_allocation(&command.call, recording_create(command.call.device));
    return command;
}

VkResult submission_end_command(struct submission *submission, struct command *command)
{
    if (command_complete(command))
        command_store(command, NULL);
    if (call_is_sound(&command->call))
        submission_add_recording(submission, command->recording);
    submission->out_of_memory |= command->call.result == VK_ERROR_OUT_OF_HOST_MEMORY;
    recording_release(command->recording);
    return command_finish(command);
}

void submission_finish(struct submission *submission)
{
    FOR_EACH_ITEM(struct step, step, &submission->steps) {
        if (step->kind == STEP_RUN)
            recording_release(step->recording);
        else
            timeline_release(step->timeline);
    }
    array_free(&submission->steps);
    free(submission->host_clock);
}
