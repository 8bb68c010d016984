/* FERRY_FAIL makes exactly the call that it names fail, and a lost device lets go of everything. */
#include "tests/stress/stress.h"

#include <pthread.h>

static VkResult allocate(VkDeviceMemory *memory)
{
    VkResult result =
        vkAllocateMemory(gpu.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, 4096), NULL, memory);
    DEFER(vkFreeMemory, *memory);
    return result;
}

static void nth_allocation_alone_fails(void **state)
{
    reopen_with("FERRY_FAIL=alloc:3");
    for (int call = 1; call <= 5; call++) {
        VkDeviceMemory memory;
        assert_result(allocate(&memory), call == 3 ? VK_ERROR_OUT_OF_DEVICE_MEMORY : VK_SUCCESS);
        assert_int_equal(take_messages("alloc:3"), call == 3);
    }
}

static void nth_map_of_either_form_alone_fails(void **state)
{
    reopen_with("FERRY_FAIL=alloc:1,map:2");
    VkDeviceMemory memory;
    assert_result(allocate(&memory), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    expect_message("alloc:1");
    assert_vk(allocate(&memory));
    for (int call = 1; call <= 4; call++) {
        void *pointer;
        const VkMemoryMapInfoKHR *info =
            INFO(MemoryMapInfoKHR, MEMORY_MAP_INFO_KHR, .memory = memory, 0, VK_WHOLE_SIZE);
        assert_result(call % 2 ? vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, &pointer)
                               : CALL(vkMapMemory2KHR, gpu.device, info, &pointer),
                      call == 2 ? VK_ERROR_MEMORY_MAP_FAILED : VK_SUCCESS);
        assert_int_equal(take_messages("map:2"), call == 2);
        if (call != 2)
            vkUnmapMemory(gpu.device, memory);
    }
}

static void nth_submit_loses_the_device_and_runs_nothing(void **state)
{
    reopen_with("FERRY_FAIL=submit:3");
    struct buffer tally = make_tally();
    VkCommandBuffer counter = make_counter(gpu.pool, &tally);
    for (int call = 1; call <= 4; call++) {
        VkResult expected = call < 3 ? VK_SUCCESS : VK_ERROR_DEVICE_LOST;
        assert_result(try_submit((struct submission){.cmd = counter}), expected);
        assert_result(vkQueueWaitIdle(gpu.queue), expected);
        assert_int_equal(take_messages("submit:3"), call == 3);
        assert_int_equal(tally.data[0], MIN(call, 2));
    }
}

enum { WAIT_FENCE, WAIT_SEMAPHORE, WAIT_QUERY, WAIT_QUEUE, WAIT_DEVICE, WAIT_COUNT };

struct waiter {
    int kind;
    VkFence fence;
    VkSemaphore timeline;
    VkQueryPool queries;
    VkResult result;
    pthread_t thread;
};

static void *wait_for_ever(void *context)
{
    struct waiter *waiter = context;
    uint32_t value;
    if (waiter->kind == WAIT_FENCE)
        waiter->result = wait_for_fence(waiter->fence, FOREVER);
    else if (waiter->kind == WAIT_SEMAPHORE)
        waiter->result = wait_for_timeline(waiter->timeline, 1, FOREVER);
    else if (waiter->kind == WAIT_QUERY)
        waiter->result = vkGetQueryPoolResults(gpu.device, waiter->queries, 0, 1, sizeof(value), &value, sizeof(value),
                                               VK_QUERY_RESULT_WAIT_BIT);
    else
        waiter->result = waiter->kind == WAIT_QUEUE ? vkQueueWaitIdle(get_queue(0, 1)) : vkDeviceWaitIdle(gpu.device);
    return NULL;
}

/* Three queues are stuck, each in another way, when the fourth submission loses the device. */
static void lose_the_device_under_waiters(const char *settings)
{
    reopen_with(settings);
    struct waiter model = {0, make_fence(), make_timeline(0),
                           CREATE(QueryPool, QUERY_POOL, .queryType = VK_QUERY_TYPE_TIMESTAMP, .queryCount = 1)};
    VkEvent event = CREATE(Event, EVENT, .flags = 0);
    vkResetQueryPool(gpu.device, model.queries, 0, 1);
    VkCommandBuffer for_event = begin(), for_query = begin();
    vkCmdWaitEvents(for_event, 1, &event, VK_PIPELINE_STAGE_HOST_BIT, ALL_COMMANDS, 0, NULL, 0, NULL, 0, NULL);
    vkCmdCopyQueryPoolResults(for_query, model.queries, 0, 1, make_buffer(4, NULL).handle, 0, 4,
                              VK_QUERY_RESULT_WAIT_BIT);
    end(for_event);
    end(for_query);
    SUBMIT(get_queue(0, 1), .wait = model.timeline, .wait_value = 1, .fence = model.fence);
    SUBMIT(get_queue(0, 2), for_event);
    SUBMIT(get_queue(0, 3), for_query);

    struct waiter waiters[WAIT_COUNT];
    for (int i = 0; i < WAIT_DEVICE; i++) {
        waiters[i] = model;
        waiters[i].kind = i;
        assert_int_equal(pthread_create(&waiters[i].thread, NULL, wait_for_ever, &waiters[i]), 0);
    }
    assert_result(wait_for_fence(model.fence, 20000000), VK_TIMEOUT);
    assert_result(try_submit((struct submission){0}), VK_ERROR_DEVICE_LOST);
    expect_message("submit:4");
    for (int i = 0; i < WAIT_DEVICE; i++) {
        pthread_join(waiters[i].thread, NULL);
        assert_result(waiters[i].result, VK_ERROR_DEVICE_LOST);
    }

    for (model.kind = 0; model.kind < WAIT_COUNT; model.kind++) {
        wait_for_ever(&model);
        assert_result(model.result, VK_ERROR_DEVICE_LOST);
    }
    assert_result(vkGetFenceStatus(gpu.device, model.fence), VK_ERROR_DEVICE_LOST);
    assert_result(vkGetEventStatus(gpu.device, event), VK_ERROR_DEVICE_LOST);
    assert_result(vkGetSemaphoreCounterValue(gpu.device, model.timeline, &(uint64_t){0}), VK_ERROR_DEVICE_LOST);
    release_since(0);
}

static void after_a_loss_every_wait_returns_and_everything_can_be_destroyed(void **state)
{
    lose_the_device_under_waiters("FERRY_FAIL=submit:4 FERRY_STRESS= FERRY_CHECKS=safe");
    lose_the_device_under_waiters("FERRY_FAIL=submit:4 FERRY_STRESS=all FERRY_CHECKS=safe");
}

TEST_MAIN(TEST_INVALID(nth_allocation_alone_fails), TEST_INVALID(nth_map_of_either_form_alone_fails),
          TEST_INVALID(nth_submit_loses_the_device_and_runs_nothing),
          TEST_INVALID(after_a_loss_every_wait_returns_and_everything_can_be_destroyed))
