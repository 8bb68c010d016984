/* The life of command buffers and their pools, and what becomes of draws, dispatches and failed recordings. */
#include "tests/queue/queue.h"

#include <stdatomic.h>

#define PRIMARY VK_COMMAND_BUFFER_LEVEL_PRIMARY
#define SECONDARY VK_COMMAND_BUFFER_LEVEL_SECONDARY

static void restart(VkCommandBuffer cmd)
{
    assert_vk(vkBeginCommandBuffer(cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
}

static void command_buffer_runs_again_on_new_contents(void **state)
{
    struct buffer tally = make_tally();
    VkCommandBuffer cmd = begin();
    record_count(cmd, &tally);
    end(cmd);
    for (unsigned turn = 1; turn <= 5; turn++) {
        run(cmd);
        assert_int_equal(tally.data[0], turn);
    }
}

static void command_buffer_is_pending_many_times_at_once(void **state)
{
    struct buffer tally = make_tally();
    VkCommandBuffer cmd = make_counter(gpu.pool, &tally);
    VkSemaphore gate = make_timeline(0);
    for (unsigned turn = 0; turn < 20; turn++)
        SUBMIT(.cmd = cmd, gate, 1);
    VkSubmitInfo twice = *INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 2, (VkCommandBuffer[]){cmd, cmd});
    assert_vk(vkQueueSubmit(gpu.queue, 2, (VkSubmitInfo[]){twice, twice}, VK_NULL_HANDLE));
    signal_timeline(gate, 1);
    assert_vk(vkQueueWaitIdle(gpu.queue));
    assert_int_equal(tally.data[0], 24);
}

static void secondaries_run_in_their_place(void **state)
{
    struct buffer tally = make_tally(), seen = make_buffer(1, NULL);
    VkCommandBuffer secondary = begin_in(gpu.pool, SECONDARY, VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT);
    record_count(secondary, &tally);
    end(secondary);
    for (unsigned turn = 0; turn < 2; turn++) {
        VkCommandBuffer cmd = begin();
        vkCmdExecuteCommands(cmd, 2, (VkCommandBuffer[]){secondary, secondary});
        vkCmdCopyBuffer(cmd, tally.handle, seen.handle, 1, &(VkBufferCopy){0, 0, 1});
        vkCmdExecuteCommands(cmd, 1, &secondary);
        submit(cmd);
        assert_int_equal(seen.data[0], 3 * turn + 2);
        assert_int_equal(tally.data[0], 3 * turn + 3);
    }
}

static void every_kind_of_reset_forgets_the_commands(void **state)
{
    struct buffer tally = make_tally();
    VkCommandPool pool = CREATE(CommandPool, COMMAND_POOL, .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT);
    VkCommandBuffer cmd = make_command_buffer(pool, PRIMARY);
    for (unsigned turn = 0; turn < 6; turn++) {
        restart(cmd);
        for (unsigned i = 0; i < 30; i++)
            record_count(cmd, &tally);
        submit(cmd);
        assert_int_equal(tally.data[0], 30 * (turn + 1));
        /* The flag of either call releases resources. In the other turns, beginning resets the buffer. */
        if (turn / 2 == 0)
            assert_vk(vkResetCommandBuffer(cmd, turn % 2));
        if (turn / 2 == 1)
            assert_vk(vkResetCommandPool(gpu.device, pool, turn % 2));
        vkTrimCommandPool(gpu.device, pool, 0);
    }
}

static void image_is_passed_on_from_family_to_family(void **state)
{
    struct image image = IMAGE(D16_UNORM, 3, 1);
    upload(&image, whole_level(&image, 0), "ferry");
    VkBufferImageCopy region = {.imageSubresource = whole_level(&image, 0), .imageExtent = image.info.extent};
    for (uint32_t turn = 0; turn < 2 * gpu.family_count; turn++) {
        /* Even turns release the image, and odd ones acquire and read it. */
        uint32_t from = turn / 2, to = (from + 1) % gpu.family_count, family = turn % 2 ? to : from;
        struct buffer seen = make_buffer(6, "......");
        VkCommandBuffer cmd = begin_in(CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = family), PRIMARY, 0);
        vkCmdPipelineBarrier2(cmd, INFO(DependencyInfo, DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
                                        INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, NULL, ALL_COMMANDS,
                                             VK_ACCESS_2_MEMORY_WRITE_BIT, ALL_COMMANDS, VK_ACCESS_2_MEMORY_READ_BIT,
                                             GENERAL, GENERAL, from, to, image.handle, whole_image(&image))));
        if (turn % 2)
            vkCmdCopyImageToBuffer(cmd, image.handle, GENERAL, seen.handle, 1, &region);
        end(cmd);
        SUBMIT(get_queue(family, 0), cmd);
        assert_vk(vkDeviceWaitIdle(gpu.device));
        assert_bytes(seen.data, turn % 2 ? "ferry" : "......", 6);
    }
}

static void private_data_belongs_to_its_slot_and_object(void **state)
{
    VkPrivateDataSlot slots[] = {CREATE(PrivateDataSlot, PRIVATE_DATA_SLOT, NULL),
                                 CREATE(PrivateDataSlot, PRIVATE_DATA_SLOT, NULL)};
    uint64_t fences[] = {(uint64_t)make_fence(), (uint64_t)make_fence()}, value;
    for (unsigned i = 1; i < 4; i++)
        assert_vk(vkSetPrivateData(gpu.device, VK_OBJECT_TYPE_FENCE, fences[i / 2], slots[i % 2], i));
    for (unsigned i = 0; i < 4; i++) {
        vkGetPrivateData(gpu.device, VK_OBJECT_TYPE_FENCE, fences[i / 2], slots[i % 2], &value);
        assert_int_equal(value, i);
    }
}

/* The user data of these callbacks counts the live allocations. Each is preceded by its size and its true start. */
struct header {
    size_t size_B;
    void *start;
};

static VKAPI_ATTR void *VKAPI_CALL allocate(void *live, size_t size_B, size_t alignment_B,
                                            VkSystemAllocationScope scope)
{
    uint8_t *start = malloc(size_B + sizeof(struct header) + alignment_B);
    if (!start)
        return NULL;
    struct header *data = (struct header *)align_up((uintptr_t)start + sizeof(struct header), alignment_B);
    data[-1] = (struct header){size_B, start};
    ++*(atomic_int *)live;
    return memset(data, 0xa5, size_B);
}

static VKAPI_ATTR void VKAPI_CALL release(void *live, void *data)
{
    if (!data)
        return;
    free(((struct header *)data)[-1].start);
    --*(atomic_int *)live;
}

static VKAPI_ATTR void *VKAPI_CALL reallocate(void *live, void *old, size_t size_B, size_t alignment_B,
                                              VkSystemAllocationScope scope)
{
    void *data = size_B ? allocate(live, size_B, alignment_B, scope) : NULL;
    if (data && old)
        memcpy(data, old, MIN(size_B, ((struct header *)old)[-1].size_B));
    if (data || !size_B)
        release(live, old);
    return data;
}

static void allocation_callbacks_get_back_all_that_they_gave(void **state)
{
    static atomic_int in_device, in_pool;
    static const VkAllocationCallbacks for_device = {&in_device, allocate, reallocate, release};
    static const VkAllocationCallbacks for_pool = {&in_pool, allocate, reallocate, release};
    reopen_device((struct device_options){.allocator = &for_device});
    int before = in_device;
    struct buffer tally = make_tally();
    assert_true(in_device > before);

    VkCommandPool pool;
    assert_vk(vkCreateCommandPool(gpu.device, INFO(CommandPoolCreateInfo, COMMAND_POOL_CREATE_INFO), &for_pool, &pool));
    before = in_pool;
    run(make_counter(pool, &tally));
    assert_int_equal(tally.data[0], 1);
    assert_true(before > 0 && in_pool > before);
    vkDestroyCommandPool(gpu.device, pool, &for_pool);
    assert_int_equal(in_pool, 0);

    reopen_device((struct device_options){0});
    assert_int_equal(in_device, 0);
}

#define SHADER_COMMANDS 9

/* Gives the command's name. */
static const char *record_shader_command(VkCommandBuffer cmd, unsigned which, VkBuffer buffer)
{
#define CASE(number, command, ...) \
    case number:                   \
        command(cmd, __VA_ARGS__); \
        return #command
    switch (which) {
        CASE(0, vkCmdDraw, 3, 1, 0, 0);
        CASE(1, vkCmdDrawIndexed, 3, 1, 0, 0, 0);
        CASE(2, vkCmdDrawIndirect, buffer, 0, 1, 16);
        CASE(3, vkCmdDrawIndexedIndirect, buffer, 0, 1, 20);
        CASE(4, vkCmdDrawIndirectCount, buffer, 0, buffer, 0, 1, 16);
        CASE(5, vkCmdDrawIndexedIndirectCount, buffer, 0, buffer, 0, 1, 20);
        CASE(6, vkCmdDispatch, 1, 1, 1);
        CASE(7, vkCmdDispatchBase, 0, 0, 0, 1, 1, 1);
    default:
        vkCmdDispatchIndirect(cmd, buffer, 0);
        return "vkCmdDispatchIndirect";
    }
}

static void draws_and_dispatches_fail_the_recording(void **state)
{
    struct buffer tally = make_tally();
    VkCommandBuffer cmd = begin();
    for (unsigned i = 0; i < SHADER_COMMANDS; i++) {
        const char *name = record_shader_command(cmd, i, tally.handle);
        assert_result(vkEndCommandBuffer(cmd), VK_ERROR_UNKNOWN);
        expect_message(name);
        restart(cmd);
    }
    record_count(cmd, &tally);
    submit(cmd);
    assert_int_equal(tally.data[0], 1);
}

static void draws_can_be_skipped_with_one_warning(void **state)
{
    struct buffer tally = make_tally();
    for (unsigned i = 0; i < SHADER_COMMANDS; i++) {
        VkCommandBuffer cmd = begin();
        record_shader_command(cmd, i, tally.handle);
        record_count(cmd, &tally);
        submit(cmd);
    }
    assert_int_equal(tally.data[0], SHADER_COMMANDS);
    assert_int_equal(take_messages("vkCmdD"), 1);
}

static void failed_secondary_fails_its_primary(void **state)
{
    VkCommandBuffer secondary = begin_in(gpu.pool, SECONDARY, 0), cmd = begin();
    vkCmdFillBuffer(secondary, make_buffer(4, NULL).handle, 0, 8, 0);
    expect_refusal(secondary, "VUID-vkCmdFillBuffer-size-00027");
    vkCmdExecuteCommands(cmd, 1, &secondary);
    expect_refusal(cmd, "vkCmdExecuteCommands");
}

static void submitting_a_failed_recording_loses_the_device_and_ends_all_waits(void **state)
{
    discard_device_after_test();
    struct buffer tally = make_tally();
    VkSemaphore never = make_timeline(0);
    VkFence fences[] = {make_fence(), make_fence()};
    SUBMIT(get_queue(1, 0), .wait = never, 1, .fence = fences[0]);

    VkCommandBuffer cmd = begin();
    record_count(cmd, &tally);
    vkCmdFillBuffer(cmd, tally.handle, 0, 4096, 0);
    expect_refusal(cmd, "VUID-vkCmdFillBuffer-size-00027");
    assert_result(try_submit((struct submission){.cmd = cmd, .fence = fences[1]}), VK_ERROR_DEVICE_LOST);
    expect_message("vkQueueSubmit");

    assert_result(vkWaitForFences(gpu.device, 2, fences, VK_TRUE, FOREVER), VK_ERROR_DEVICE_LOST);
    assert_result(wait_for_timeline(never, 1, FOREVER), VK_ERROR_DEVICE_LOST);
    assert_result(vkQueueWaitIdle(get_queue(1, 0)), VK_ERROR_DEVICE_LOST);
    assert_result(vkDeviceWaitIdle(gpu.device), VK_ERROR_DEVICE_LOST);
    assert_int_equal(tally.data[0], 0);
}

TEST_MAIN(TEST(command_buffer_runs_again_on_new_contents), TEST(command_buffer_is_pending_many_times_at_once),
          TEST(secondaries_run_in_their_place), TEST(every_kind_of_reset_forgets_the_commands),
          TEST(image_is_passed_on_from_family_to_family), TEST(private_data_belongs_to_its_slot_and_object),
          TEST(allocation_callbacks_get_back_all_that_they_gave),
          TEST_WITH(draws_and_dispatches_fail_the_recording, .no_layer = true, .settings = "FERRY_DRAWS="),
          TEST_WITH(draws_can_be_skipped_with_one_warning, .no_layer = true, .settings = "FERRY_DRAWS=skip"),
          TEST_INVALID(failed_secondary_fails_its_primary),
          TEST_INVALID(submitting_a_failed_recording_loses_the_device_and_ends_all_waits))
