/* Turns the submit commands into a submission's steps. */
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/queue/boundary.h"
#include "icd/queue/queue.h"

struct submit {
    struct call call;
    struct queue *queue;
    struct submission submission;
    const char *executable_rule;
};

static struct submit submit_begin(VkQueue handle, const struct call_names *names, const char *executable_rule)
{
    struct queue *queue = queue_from_handle(handle);
    return (struct submit){call_begin(queue->device, names), queue, .executable_rule = executable_rule};
}

static void add_command_buffer(struct submit *submit, VkCommandBuffer handle)
{
    struct command_buffer *cmd = command_buffer_from_handle(handle);
    submit->call.subject = &cmd->base.label;
    if (!REQUIRE(&submit->call, cmd->state == COMMAND_BUFFER_EXECUTABLE, submit->executable_rule,
                 "the command buffer %s; the device is lost", command_buffer_state_text(cmd)))
        return;
    submission_add_recording(&submit->submission, cmd->recording);
    channel_count(&cmd->device->instance->channel, COUNT_SUBMITS, 1);
    channel_count(&cmd->device->instance->channel, COUNT_SKIPPED_DRAWS, cmd->recording->skipped_draw_count);
    if (cmd->recording->skipped_draw_count)
        cmd->device->skipped_draw_count += cmd->recording->skipped_draw_count;
}

static void add_semaphores(struct submit *submit, enum step_kind kind, uint32_t count, const VkSemaphore *semaphores,
                           uint32_t value_count, const uint64_t *values)
{
    for (uint32_t i = 0; i < count; i++) {
        struct timeline *timeline = semaphore_timeline(semaphores[i]);
        submission_add_sync(&submit->submission, kind, timeline, !timeline->binary && i < value_count ? values[i] : 0);
    }
}

static void add_semaphores2(struct submit *submit, enum step_kind kind, uint32_t count,
                            const VkSemaphoreSubmitInfo *infos)
{
    for (uint32_t i = 0; i < count; i++)
        submission_add_sync(&submit->submission, kind, semaphore_timeline(infos[i].semaphore), infos[i].value);
}

static VkResult submit_end(struct submit *submit, VkFence fence)
{
    struct device *device = submit->queue->device;
    if (fence)
        submission_add_sync(&submit->submission, STEP_SIGNAL, fence_timeline(fence), 0);
    if (call_end(&submit->call) != VK_SUCCESS || instance_fault(device->instance, FAULT_SUBMIT))
        scheduler_lose_device(&device->scheduler);
    return queue_submit(submit->queue, &submit->submission);
}

static VkResult queue_submit1(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    static const struct call_names names = {"vkQueueSubmit"};
    static const VkTimelineSemaphoreSubmitInfo no_values;
    struct submit submit = submit_begin(queue, &names, "pCommandBuffers-00070");

    for (uint32_t i = 0; i < count; i++) {
        const VkSubmitInfo *info = &infos[i];
        const VkTimelineSemaphoreSubmitInfo *values =
            FIND_IN_CHAIN(info->pNext, TIMELINE_SEMAPHORE_SUBMIT_INFO) ?: &no_values;
        add_semaphores(&submit, STEP_WAIT, info->waitSemaphoreCount, info->pWaitSemaphores,
                       values->waitSemaphoreValueCount, values->pWaitSemaphoreValues);
        for (uint32_t j = 0; j < info->commandBufferCount; j++)
            add_command_buffer(&submit, info->pCommandBuffers[j]);
        boundary_add_steps(&submit.call, &submit.submission, info->pNext);
        add_semaphores(&submit, STEP_SIGNAL, info->signalSemaphoreCount, info->pSignalSemaphores,
                       values->signalSemaphoreValueCount, values->pSignalSemaphoreValues);
    }
    return submit_end(&submit, fence);
}

static VkResult queue_submit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos, VkFence fence)
{
    static const struct call_names names = {"vkQueueSubmit2"};
    struct submit submit = submit_begin(queue, &names, "commandBuffer-03874");

    for (uint32_t i = 0; i < count; i++) {
        const VkSubmitInfo2 *info = &infos[i];
        add_semaphores2(&submit, STEP_WAIT, info->waitSemaphoreInfoCount, info->pWaitSemaphoreInfos);
        for (uint32_t j = 0; j < info->commandBufferInfoCount; j++)
            add_command_buffer(&submit, info->pCommandBufferInfos[j].commandBuffer);
        boundary_add_steps(&submit.call, &submit.submission, info->pNext);
        add_semaphores2(&submit, STEP_SIGNAL, info->signalSemaphoreInfoCount, info->pSignalSemaphoreInfos);
    }
    return submit_end(&submit, fence);
}

static VkResult queue_bind_sparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *infos, VkFence fence)
{
    static const struct call_names names = {"vkQueueBindSparse"};
    struct call call = call_begin(queue_from_handle(queue)->device, &names);
    refuse(&call, "queuetype", "no queue of Ferry binds sparse resources");
    return call_end(&call);
}

const struct entry_point submit_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkQueueSubmit, queue_submit1),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_synchronization2, KHR, vkQueueSubmit2, queue_submit2),
    ENTRY(DEVICE, CORE_1_0, vkQueueBindSparse, queue_bind_sparse),
    {0},
};
