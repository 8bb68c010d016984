/* Fences, semaphores and events, on the host and across queues. No test depends on how long anything takes. */
#include "tests/queue/queue.h"

#include <pthread.h>

#define BRIEFLY_NS 1000000
#define MAX_QUEUES 32

static void fence_is_signalled_by_its_submission_until_reset(void **state)
{
    VkFence fence = CREATE(Fence, FENCE, .flags = VK_FENCE_CREATE_SIGNALED_BIT);
    struct buffer tally = make_tally();
    for (unsigned turn = 0; turn < 3; turn++) {
        assert_vk(vkGetFenceStatus(gpu.device, fence));
        assert_vk(wait_for_fence(fence, 0));
        assert_vk(vkResetFences(gpu.device, 1, &fence));
        assert_result(vkGetFenceStatus(gpu.device, fence), VK_NOT_READY);
        SUBMIT(.cmd = make_counter(gpu.pool, &tally), .fence = fence);
        /* Time-outs near the largest must not wrap around. */
        assert_vk(wait_for_fence(fence, FOREVER - turn * (FOREVER / 4)));
        assert_int_equal(tally.data[0], turn + 1);
    }
}

static void polling_a_fence_makes_progress(void **state)
{
    struct buffer tally = make_tally();
    VkFence fence = make_fence();
    SUBMIT(.cmd = make_counter(gpu.pool, &tally), .fence = fence);
    while (vkGetFenceStatus(gpu.device, fence) == VK_NOT_READY)
        sched_yield();
    assert_int_equal(tally.data[0], 1);
}

static void empty_submission_signals_after_earlier_work(void **state)
{
    struct buffer tally = make_tally();
    VkSemaphore gate = make_timeline(0);
    VkFence fence = make_fence();
    SUBMIT(.cmd = make_counter(gpu.pool, &tally), .wait = gate, 1);
    assert_vk(vkQueueSubmit(gpu.queue, 0, NULL, fence));
    assert_result(wait_for_fence(fence, 0), VK_TIMEOUT);
    assert_result(wait_for_fence(fence, BRIEFLY_NS), VK_TIMEOUT);
    assert_int_equal(tally.data[0], 0);
    signal_timeline(gate, 1);
    assert_vk(wait_for_fence(fence, FOREVER));
    assert_int_equal(tally.data[0], 1);
}

static void waits_are_for_all_or_for_any(void **state)
{
    VkSemaphore timelines[] = {make_timeline(0), make_timeline(0)};
    VkFence fences[] = {make_fence(), make_fence()};
    VkSemaphoreWaitInfo *both = INFO(SemaphoreWaitInfo, SEMAPHORE_WAIT_INFO, NULL, 0, 2, timelines, (uint64_t[]){1, 1});
    VkSemaphoreWaitInfo either = *both;
    either.flags = VK_SEMAPHORE_WAIT_ANY_BIT;
    assert_result(vkWaitSemaphores(gpu.device, &either, 0), VK_TIMEOUT);
    SUBMIT(.signal = timelines[1], 1, fences[1]);
    assert_vk(vkWaitSemaphores(gpu.device, &either, FOREVER));
    assert_vk(vkWaitForFences(gpu.device, 2, fences, VK_FALSE, FOREVER));
    assert_result(vkWaitSemaphores(gpu.device, both, BRIEFLY_NS), VK_TIMEOUT);
    assert_result(vkWaitForFences(gpu.device, 2, fences, VK_TRUE, BRIEFLY_NS), VK_TIMEOUT);
    SUBMIT(.signal = timelines[0], 1, fences[0]);
    assert_vk(vkWaitSemaphores(gpu.device, both, FOREVER));
    assert_vk(vkWaitForFences(gpu.device, 2, fences, VK_TRUE, FOREVER));
}

static void timeline_counts_in_64_bits(void **state)
{
    const uint64_t start = 5ull << 32;
    VkSemaphore timeline = make_timeline(start);
    assert_vk(wait_for_timeline(timeline, 7, 0));
    SUBMIT(.wait = timeline, start + 2, timeline, start + 9);
    signal_timeline(timeline, start + 1);
    assert_result(wait_for_timeline(timeline, start + 2, BRIEFLY_NS), VK_TIMEOUT);
    signal_timeline(timeline, start + 3);
    assert_vk(wait_for_timeline(timeline, start + 4, FOREVER));
    uint64_t value;
    assert_vk(vkGetSemaphoreCounterValue(gpu.device, timeline, &value));
    assert_int_equal(value, start + 9);
}

struct lane {
    VkQueue queue;
    VkCommandBuffer counter;
    VkSemaphore timeline;
    uint32_t index, count;
};

/* One lane for each queue of each family. */
static uint32_t make_lanes(struct lane *lanes, const struct buffer *tally)
{
    uint32_t count = 0;
    for (uint32_t family = 0; family < gpu.family_count; family++) {
        VkCommandPool pool = CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = family);
        for (uint32_t i = 0; i < gpu.families[family].queueCount && count < MAX_QUEUES; i++)
            lanes[count++] = (struct lane){get_queue(family, i), make_counter(pool, tally)};
    }
    assert_true(count >= 4);
    return count;
}

static void binary_semaphore_is_handed_from_queue_to_queue(void **state)
{
    struct buffer tally = make_tally();
    struct lane lanes[MAX_QUEUES];
    uint32_t count = make_lanes(lanes, &tally);
    VkSemaphore batons[] = {CREATE(Semaphore, SEMAPHORE, NULL), CREATE(Semaphore, SEMAPHORE, NULL)};
    VkSemaphore gate = make_timeline(0);
    SUBMIT(.signal = batons[0]);
    for (unsigned turn = 0; turn < 100; turn++)
        SUBMIT(lanes[turn % count].queue, lanes[turn % count].counter, batons[turn % 2], 0, batons[!(turn % 2)]);
    SUBMIT(.wait = batons[0], 0, gate, 1);
    assert_vk(wait_for_timeline(gate, 1, FOREVER));
    assert_int_equal(tally.data[0], 100);
}

/* Were any two queues served by one thread in order of submission, the first wait would block them all. */
static void queues_wait_before_the_signal_is_submitted(void **state)
{
    struct buffer tally = make_tally();
    struct lane lanes[MAX_QUEUES];
    uint32_t count = make_lanes(lanes, &tally);
    VkSemaphore timeline = make_timeline(0);
    for (uint32_t i = 0; i < count; i++)
        SUBMIT(lanes[i].queue, lanes[i].counter, timeline, count - i, timeline, count - i + 1);
    assert_result(wait_for_timeline(timeline, 2, BRIEFLY_NS), VK_TIMEOUT);
    assert_int_equal(tally.data[0], 0);
    signal_timeline(timeline, 1);
    assert_vk(vkDeviceWaitIdle(gpu.device));
    assert_int_equal(tally.data[0], count);
}

#define ROUNDS 7

static void *run_lane(void *argument)
{
    const struct lane *lane = argument;
    VkResult result = VK_SUCCESS;
    for (uint64_t value = lane->index; value < ROUNDS * lane->count && !result; value += lane->count)
        result = try_submit(
                     (struct submission){lane->queue, lane->counter, lane->timeline, value, lane->timeline, value + 1})
                     ?: wait_for_timeline(lane->timeline, value + 1, FOREVER);
    return (void *)(intptr_t)result;
}

static void threads_take_turns_on_their_own_queues(void **state)
{
    struct buffer tally = make_tally();
    struct lane lanes[MAX_QUEUES];
    pthread_t threads[MAX_QUEUES];
    uint32_t count = make_lanes(lanes, &tally);
    VkSemaphore timeline = make_timeline(0);
    for (uint32_t i = 0; i < count; i++) {
        lanes[i] = (struct lane){lanes[i].queue, lanes[i].counter, timeline, i, count};
        assert_int_equal(pthread_create(&threads[i], NULL, run_lane, &lanes[i]), 0);
    }
    for (uint32_t i = 0; i < count; i++) {
        void *result;
        pthread_join(threads[i], &result);
        assert_null(result);
    }
    assert_int_equal(tally.data[0], ROUNDS * count);
}

static void event_is_set_and_reset_by_host_and_device(void **state)
{
    VkEvent event = CREATE(Event, EVENT, NULL);
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_RESET);
    assert_vk(vkSetEvent(gpu.device, event));
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_SET);
    RUN(vkCmdResetEvent, event, ALL_COMMANDS);
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_RESET);
    RUN(vkCmdSetEvent2, event, INFO(DependencyInfo, DEPENDENCY_INFO));
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_SET);
    RUN(vkCmdResetEvent2, event, ALL_COMMANDS);
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_RESET);
    RUN(vkCmdSetEvent, event, ALL_COMMANDS);
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_SET);
    assert_vk(vkResetEvent(gpu.device, event));
    assert_result(vkGetEventStatus(gpu.device, event), VK_EVENT_RESET);
}

static void event_orders_commands_within_a_queue(void **state)
{
    VkEvent event = CREATE(Event, EVENT, .flags = VK_EVENT_CREATE_DEVICE_ONLY_BIT);
    const VkDependencyInfo *dependency =
        INFO(DependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = 1,
             INFO(MemoryBarrier2, MEMORY_BARRIER_2, NULL, ALL_COMMANDS, VK_ACCESS_2_MEMORY_WRITE_BIT, ALL_COMMANDS,
                  VK_ACCESS_2_MEMORY_READ_BIT));
    const uint64_t half_B = 4 << 20;
    struct buffer buffer = make_buffer(2 * half_B, NULL);
    VkCommandBuffer cmd = begin();
    vkCmdFillBuffer(cmd, buffer.handle, 0, half_B, 0x07070707);
    vkCmdSetEvent2(cmd, event, dependency);
    vkCmdWaitEvents2(cmd, 1, &event, dependency);
    vkCmdCopyBuffer(cmd, buffer.handle, buffer.handle, 1, &(VkBufferCopy){0, half_B, half_B});
    submit(cmd);
    assert_bytes(buffer.data + half_B, memset(scratch(half_B), 7, half_B), half_B);
}

/* Older programs do this, though the specification now wants the event set before the submission. */
static void queue_waits_for_an_event_that_the_host_sets_later(void **state)
{
    struct buffer tally = make_tally(), other = make_tally();
    VkEvent started = CREATE(Event, EVENT, NULL), go = CREATE(Event, EVENT, NULL);
    VkFence fence = make_fence();
    VkCommandBuffer cmd = begin();
    vkCmdSetEvent(cmd, started, ALL_COMMANDS);
    vkCmdWaitEvents(cmd, 1, &go, VK_PIPELINE_STAGE_HOST_BIT, ALL_COMMANDS, 0, NULL, 0, NULL, 0, NULL);
    record_count(cmd, &tally);
    end(cmd);
    SUBMIT(.cmd = cmd, .fence = fence);
    while (vkGetEventStatus(gpu.device, started) == VK_EVENT_RESET)
        sched_yield();

    /* Another queue works on meanwhile. */
    VkQueue second = get_queue(1, 0);
    SUBMIT(second, make_counter(CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = 1), &other));
    assert_vk(vkQueueWaitIdle(second));
    assert_int_equal(other.data[0], 1);

    assert_result(wait_for_fence(fence, BRIEFLY_NS), VK_TIMEOUT);
    assert_int_equal(tally.data[0], 0);
    assert_vk(vkSetEvent(gpu.device, go));
    assert_vk(wait_for_fence(fence, FOREVER));
    assert_int_equal(tally.data[0], 1);
}

TEST_MAIN(TEST(fence_is_signalled_by_its_submission_until_reset), TEST(polling_a_fence_makes_progress),
          TEST(empty_submission_signals_after_earlier_work), TEST(waits_are_for_all_or_for_any),
          TEST(timeline_counts_in_64_bits), TEST(binary_semaphore_is_handed_from_queue_to_queue),
          TEST(queues_wait_before_the_signal_is_submitted), TEST(threads_take_turns_on_their_own_queues),
          TEST(event_is_set_and_reset_by_host_and_device), TEST(event_orders_commands_within_a_queue),
          TEST_INVALID(queue_waits_for_an_event_that_the_host_sets_later))
