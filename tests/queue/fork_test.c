/* A device in the child of a fork. The child reports by its status, and an alarm ends one that hangs. */
#include "tests/queue/queue.h"
#include "tests/robustness/process.h"

#include <sys/wait.h>
#include <unistd.h>

#define SIZE_B (32 << 20) /* enough for the queue's thread and the workers */

static void assert_in_child(bool (*succeeds)(const struct buffer *buffer, VkCommandBuffer cmd),
                            const struct buffer *buffer, VkCommandBuffer cmd)
{
    pid_t child = fork_when_quiet();
    assert_true(child >= 0);
    if (child == 0) {
        alarm(60);
        bool success = succeeds(buffer, cmd);
        release_since(0);
        vkDestroyDevice(gpu.device, NULL);
        _exit(!success);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static VkCommandBuffer make_fill(const struct buffer *buffer)
{
    VkCommandBuffer cmd =
        begin_in(gpu.pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    vkCmdFillBuffer(cmd, buffer->handle, 0, SIZE_B, UINT32_MAX);
    end(cmd);
    return cmd;
}

static bool fills_again(const struct buffer *buffer, VkCommandBuffer cmd)
{
    buffer->data[SIZE_B - 1] = 0;
    return try_submit((struct submission){.cmd = cmd}) == VK_SUCCESS && vkDeviceWaitIdle(gpu.device) == VK_SUCCESS &&
           buffer->data[SIZE_B - 1] == UINT8_MAX;
}

static void an_idle_device_goes_on(void **state)
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = make_fill(&buffer);
    VkFence fence = make_fence();
    SUBMIT(.cmd = cmd, .fence = fence);
    assert_vk(wait_for_fence(fence, FOREVER));
    assert_in_child(fills_again, &buffer, cmd);
    assert_true(fills_again(&buffer, cmd));
}

static bool is_told_of_the_fork(const struct buffer *buffer, VkCommandBuffer cmd)
{
    return try_submit((struct submission){.cmd = cmd}) == VK_ERROR_DEVICE_LOST && take_messages("fork");
}

static void a_busy_device_is_lost_in_the_child_alone(void **state)
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = make_fill(&buffer);
    VkSemaphore timeline = make_timeline(0);
    SUBMIT(.cmd = cmd);
    SUBMIT(.cmd = cmd, timeline, 1);
    assert_in_child(is_told_of_the_fork, &buffer, cmd);
    signal_timeline(timeline, 1);
    assert_vk(vkDeviceWaitIdle(gpu.device));
}

TEST_MAIN(TEST_INVALID(an_idle_device_goes_on), TEST_INVALID(a_busy_device_is_lost_in_the_child_alone))
