/* What the tests of queues share: short ways to make semaphores and to submit. */
#pragma once

#include "tests/support/support.h"

#define FOREVER UINT64_MAX
#define ALL_COMMANDS VK_PIPELINE_STAGE_ALL_COMMANDS_BIT

/* Any member may be left out. */
struct submission {
    VkQueue queue;
    VkCommandBuffer cmd;
    VkSemaphore wait;
    uint64_t wait_value;
    VkSemaphore signal;
    uint64_t signal_value;
    VkFence fence;
    VkPipelineStageFlags wait_stages;
};

/* By vkQueueSubmit, or by vkQueueSubmit2 if SUBMIT_FORM is 2 in the environment. The tests of queues run with both. */
static inline VkResult try_submit(struct submission work)
{
    VkPipelineStageFlags stages = work.wait_stages ?: ALL_COMMANDS;
    const char *form = getenv("SUBMIT_FORM");
    VkQueue queue = work.queue ?: gpu.queue;
    if (form && strcmp(form, "2") == 0)
        return vkQueueSubmit2(
            queue, 1,
            INFO(SubmitInfo2, SUBMIT_INFO_2, NULL, 0, !!work.wait,
                 INFO(SemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, NULL, work.wait, work.wait_value, stages), !!work.cmd,
                 INFO(CommandBufferSubmitInfo, COMMAND_BUFFER_SUBMIT_INFO, NULL, work.cmd), !!work.signal,
                 INFO(SemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, NULL, work.signal, work.signal_value, ALL_COMMANDS)),
            work.fence);
    const void *values = INFO(TimelineSemaphoreSubmitInfo, TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, !!work.wait,
                              &work.wait_value, !!work.signal, &work.signal_value);
    return vkQueueSubmit(queue, 1,
                         INFO(SubmitInfo, SUBMIT_INFO, values, !!work.wait, &work.wait, &stages, !!work.cmd, &work.cmd,
                              !!work.signal, &work.signal),
                         work.fence);
}

#define SUBMIT(...) assert_vk(try_submit((struct submission){__VA_ARGS__}))

static inline VkFence make_fence(void)
{
    return CREATE(Fence, FENCE, .flags = 0);
}

static inline VkResult wait_for_fence(VkFence fence, uint64_t timeout_ns)
{
    return vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, timeout_ns);
}

static inline VkSemaphore make_timeline(uint64_t value)
{
    return CREATE(Semaphore, SEMAPHORE,
                  INFO(SemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO, NULL, VK_SEMAPHORE_TYPE_TIMELINE, value));
}

static inline void signal_timeline(VkSemaphore timeline, uint64_t value)
{
    assert_vk(vkSignalSemaphore(gpu.device, INFO(SemaphoreSignalInfo, SEMAPHORE_SIGNAL_INFO, NULL, timeline, value)));
}

static inline VkResult wait_for_timeline(VkSemaphore timeline, uint64_t value, uint64_t timeout_ns)
{
    return vkWaitSemaphores(gpu.device, INFO(SemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, NULL, 0, 1, &timeline, &value),
                            timeout_ns);
}

static inline VkQueue get_queue(uint32_t family, uint32_t index)
{
    VkQueue queue;
    vkGetDeviceQueue(gpu.device, family, index, &queue);
    return queue;
}

static inline VkCommandBuffer begin_in(VkCommandPool pool, VkCommandBufferLevel level, VkCommandBufferUsageFlags usage)
{
    VkCommandBuffer cmd = make_command_buffer(pool, level);
    assert_vk(vkBeginCommandBuffer(cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO, NULL, usage,
                                             INFO(CommandBufferInheritanceInfo, COMMAND_BUFFER_INHERITANCE_INFO))));
    return cmd;
}

/*
 * A tally counts how often commands ran, with copies alone: each count moves a row of the numbers 0, 1, 2 ... one
 * place down. A count that is lost, repeated or run at the same time as another shows in the first number.
 */
#define TALLY_B 250

static inline struct buffer make_tally(void)
{
    struct buffer tally = make_buffer(2 * TALLY_B, NULL);
    for (unsigned i = 0; i < TALLY_B; i++)
        tally.data[i] = i;
    return tally;
}

static inline void record_count(VkCommandBuffer cmd, const struct buffer *tally)
{
    barrier(cmd);
    vkCmdCopyBuffer(cmd, tally->handle, tally->handle, 1, &(VkBufferCopy){1, TALLY_B, TALLY_B - 1});
    barrier(cmd);
    vkCmdCopyBuffer(cmd, tally->handle, tally->handle, 1, &(VkBufferCopy){TALLY_B, 0, TALLY_B - 1});
}

/* An ended command buffer that counts once, and may be pending several times. */
static inline VkCommandBuffer make_counter(VkCommandPool pool, const struct buffer *tally)
{
    VkCommandBuffer cmd = begin_in(pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    record_count(cmd, tally);
    end(cmd);
    return cmd;
}
