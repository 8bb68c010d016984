/* Turns the submit commands into a submission's steps. */
#include "icd/queue/submit.h"

#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/queue/boundary.h"

struct submit submit_begin(VkQueue handle, const struct submit_form *form)
{
    struct queue *queue = queue_from_handle(handle);
    return (struct submit){call_begin(queue->device, &form->names), form, queue, submission_begin(queue, false)};
}

static void add_command_buffer(struct submit *submit, VkCommandBuffer handle)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    submit->call.subject = &cmd->base.label;
    if (!REQUIRE(&submit->call, cmd->state == COMMAND_BUFFER_EXECUTABLE, submit->form->executable,
                 "the command buffer %s; the device is lost", command_buffer_state_text(cmd)))
        return;
    REQUIRE(&submit->call,
            cmd->recording->simultaneous || !tracker_is_pending(cmd->device->tracker, cmd->recording->last_use),
            submit->form->not_pending,
            "the command buffer is pending: the host has not waited for its last submit, and it is not for "
            "simultaneous use");
    submission_add_recording(&submit->submission, cmd->recording);
    channel_count(&cmd->device->instance->channel, COUNT_SUBMITS, 1);
    channel_count(&cmd->device->instance->channel, COUNT_SKIPPED_DRAWS, cmd->recording->skipped_draw_count);
    if (cmd->recording->skipped_draw_count)
        cmd->device->skipped_draw_count += cmd->recording->skipped_draw_count;
}

static void add_semaphore(struct submit *submit, enum step_kind kind, const VkSemaphoreSubmitInfo *info)
{
    if (kind == STEP_SIGNAL)
        check_sync_signal(&submit->call, submit->form->semaphore_unsignalled, NULL, semaphore_object(info->semaphore));
    submission_add_sync(&submit->submission, kind, info);
}

void submit_add_old_semaphores(struct submit *submit, enum step_kind kind, uint32_t count,
                               const VkSemaphore *semaphores, const VkPipelineStageFlags *stages, uint32_t value_count,
                               const uint64_t *values)
{
    for (uint32_t i = 0; i < count; i++)
        add_semaphore(submit, kind,
                      &(VkSemaphoreSubmitInfo){
                          .semaphore = semaphores[i],
                          .value = !semaphore_timeline(semaphores[i])->binary && i < value_count ? values[i] : 0,
                          .stageMask = stages ? stages[i] : VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT});
}

VkResult submit_end(struct submit *submit, VkFence fence)
{
    struct device *device = submit->queue->device;
    if (fence) {
        check_sync_signal(&submit->call, submit->form->fence_unsignalled, submit->form->fence_idle,
                          sync_object_from_handle(fence));
        submission_add_fence(&submit->submission, fence);
    }
    if (call_end(&submit->call) != VK_SUCCESS || instance_fault(device->instance, FAULT_SUBMIT))
        scheduler_lose_device(&device->scheduler);
    return queue_submit(submit->queue, &submit->submission);
}

static VkResult queue_submit1(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    static const struct submit_form form = {{"vkQueueSubmit"},         "pCommandBuffers-00070", "pCommandBuffers-00071",
                                            "pSignalSemaphores-00067", "fence-00063",           "fence-00064"};
    static const VkTimelineSemaphoreSubmitInfo no_values;
    struct submit submit = submit_begin(queue, &form);

    for (const VkSubmitInfo *info = infos; count--; info++) {
        const VkTimelineSemaphoreSubmitInfo *values =
            FIND_IN_CHAIN(info->pNext, TIMELINE_SEMAPHORE_SUBMIT_INFO) ?: &no_values;
        submit_add_old_semaphores(&submit, STEP_WAIT, info->waitSemaphoreCount, info->pWaitSemaphores,
                                  info->pWaitDstStageMask, values->waitSemaphoreValueCount,
                                  values->pWaitSemaphoreValues);
        for (uint32_t i = 0; i < info->commandBufferCount; i++)
            add_command_buffer(&submit, info->pCommandBuffers[i]);
        boundary_add_steps(&submit.call, &submit.submission, info->pNext);
        submit_add_old_semaphores(&submit, STEP_SIGNAL, info->signalSemaphoreCount, info->pSignalSemaphores, NULL,
                                  values->signalSemaphoreValueCount, values->pSignalSemaphoreValues);
    }
    return submit_end(&submit, fence);
}

static VkResult queue_submit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos, VkFence fence)
{
    static const struct submit_form form = {{"vkQueueSubmit2"}, "commandBuffer-03874", "commandBuffer-03875",
                                            "semaphore-03868",  "fence-04894",         "fence-04895"};
    struct submit submit = submit_begin(queue, &form);

    for (const VkSubmitInfo2 *info = infos; count--; info++) {
        for (uint32_t i = 0; i < info->waitSemaphoreInfoCount; i++)
            add_semaphore(&submit, STEP_WAIT, &info->pWaitSemaphoreInfos[i]);
        for (uint32_t i = 0; i < info->commandBufferInfoCount; i++)
            add_command_buffer(&submit, info->pCommandBufferInfos[i].commandBuffer);
        boundary_add_steps(&submit.call, &submit.submission, info->pNext);
        for (uint32_t i = 0; i < info->signalSemaphoreInfoCount; i++)
            add_semaphore(&submit, STEP_SIGNAL, &info->pSignalSemaphoreInfos[i]);
    }
    return submit_end(&submit, fence);
}

const struct entry_point submit_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkQueueSubmit, queue_submit1),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkQueueSubmit2, queue_submit2),

    {0},
};
