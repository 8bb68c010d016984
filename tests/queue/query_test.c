/* Timestamps and other queries, and the ways to fetch their results. */
#include "tests/queue/queue.h"

#include <time.h>

#define WIDE VK_QUERY_RESULT_64_BIT
#define AVAILABILITY VK_QUERY_RESULT_WITH_AVAILABILITY_BIT

static VkQueryPool make_pool(VkQueryType type, uint32_t count)
{
    VkQueryPool pool = CREATE(QueryPool, QUERY_POOL, .queryType = type, count);
    vkResetQueryPool(gpu.device, pool, 0, count);
    return pool;
}

static void timestamps_rise_on_every_family(void **state)
{
    struct buffer buffer = make_buffer(1 << 20, NULL);
    uint64_t last = 0;
    for (uint32_t family = 0; family < gpu.family_count; family++) {
        assert_int_equal(gpu.families[family].timestampValidBits, 64);
        VkQueryPool pool = make_pool(VK_QUERY_TYPE_TIMESTAMP, 2);
        VkCommandBuffer cmd =
            begin_in(CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = family), VK_COMMAND_BUFFER_LEVEL_PRIMARY, 0);
        vkCmdWriteTimestamp(cmd, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, pool, 0);
        vkCmdFillBuffer(cmd, buffer.handle, 0, VK_WHOLE_SIZE, family);
        vkCmdWriteTimestamp2(cmd, ALL_COMMANDS, pool, 1);
        end(cmd);
        SUBMIT(get_queue(family, 0), cmd);
        uint64_t stamps[2];
        assert_vk(
            vkGetQueryPoolResults(gpu.device, pool, 0, 2, sizeof(stamps), stamps, 8, WIDE | VK_QUERY_RESULT_WAIT_BIT));
        assert_true(last <= stamps[0] && stamps[0] < stamps[1]);
        last = stamps[1];
        assert_vk(vkDeviceWaitIdle(gpu.device));
    }
}

static void unavailable_result_is_left_unwritten(void **state)
{
    VkQueryPool pool = make_pool(VK_QUERY_TYPE_TIMESTAMP, 2);
    RUN(vkCmdWriteTimestamp2, ALL_COMMANDS, pool, 1);
    uint64_t results[4] = {7, 7, 7, 7};
    assert_result(vkGetQueryPoolResults(gpu.device, pool, 0, 2, sizeof(results), results, 16, WIDE | AVAILABILITY),
                  VK_NOT_READY);
    assert_true(results[0] == 7 && results[1] == 0 && results[2] > 7 && results[3] != 0);
    RUN(vkCmdResetQueryPool, pool, 1, 1);
    assert_result(vkGetQueryPoolResults(gpu.device, pool, 1, 1, 8, results, 8, WIDE), VK_NOT_READY);
}

static void copied_results_equal_the_fetched_ones(void **state)
{
    VkQueryPool pool = make_pool(VK_QUERY_TYPE_TIMESTAMP, 4);
    for (uint32_t query = 1; query < 4; query++)
        RUN(vkCmdWriteTimestamp2, ALL_COMMANDS, pool, query);
    for (unsigned turn = 0; turn < 8; turn++) {
        VkQueryResultFlags flags = (turn & 1 ? WIDE : 0) | (turn & 2 ? AVAILABILITY : VK_QUERY_RESULT_WAIT_BIT);
        uint8_t *expected = random_bytes(88);
        struct buffer buffer = make_buffer(88, expected);
        assert_vk(vkGetQueryPoolResults(gpu.device, pool, 1, 3, 72, expected + 16, 24, flags));
        if (turn & 4)
            RUN(EXT(vkCmdCopyQueryPoolResultsToMemoryKHR), pool, 1, 3,
                &(VkStridedDeviceAddressRangeKHR){buffer.address + 16, 72, 24}, 0, flags);
        else
            RUN(vkCmdCopyQueryPoolResults, pool, 1, 3, buffer.handle, 16, 24, flags);
        assert_bytes(buffer.data, expected, 88);
    }
}

static void occlusion_query_counts_no_samples(void **state)
{
    VkQueryPool pool =
        CREATE(QueryPool, QUERY_POOL, NULL, VK_QUERY_POOL_CREATE_RESET_BIT_KHR, VK_QUERY_TYPE_OCCLUSION, 1);
    struct buffer buffer = make_buffer(12, (uint32_t[]){7, 7, 7});
    VkCommandBuffer cmd = begin();
    vkCmdBeginQuery(cmd, pool, 0, 0);
    vkCmdEndQuery(cmd, pool, 0);
    vkCmdCopyQueryPoolResults(cmd, pool, 0, 1, buffer.handle, 0, 8, AVAILABILITY | VK_QUERY_RESULT_WAIT_BIT);
    submit(cmd);
    const uint32_t *words = (const uint32_t *)buffer.data;
    assert_true(words[0] == 0 && words[1] != 0 && words[1] != 7 && words[2] == 7);
}

static uint64_t calibrated(VkTimeDomainEXT domain)
{
    uint64_t timestamp, deviation_ns;
    assert_vk(CALL(vkGetCalibratedTimestampsEXT, gpu.device, 1,
                   INFO(CalibratedTimestampInfoEXT, CALIBRATED_TIMESTAMP_INFO_EXT, NULL, domain), &timestamp,
                   &deviation_ns));
    return timestamp;
}

static void calibrated_timestamps_share_the_clocks_of_queries_and_of_the_host(void **state)
{
    VkQueryPool pool = CREATE(QueryPool, QUERY_POOL, .queryType = VK_QUERY_TYPE_TIMESTAMP, .queryCount = 1);
    vkResetQueryPool(gpu.device, pool, 0, 1);
    uint64_t before = calibrated(VK_TIME_DOMAIN_DEVICE_EXT), written;
    RUN(vkCmdWriteTimestamp, VK_PIPELINE_STAGE_TRANSFER_BIT, pool, 0);
    assert_vk(vkGetQueryPoolResults(gpu.device, pool, 0, 1, 8, &written, 8, VK_QUERY_RESULT_64_BIT));
    assert_in_range(written, before, calibrated(VK_TIME_DOMAIN_DEVICE_EXT));

    struct timespec now;
    before = calibrated(VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT);
    clock_gettime(CLOCK_MONOTONIC, &now);
    assert_in_range(now.tv_sec * 1000000000 + now.tv_nsec, before, calibrated(VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT));
}

TEST_MAIN(TEST(calibrated_timestamps_share_the_clocks_of_queries_and_of_the_host),
          TEST(timestamps_rise_on_every_family), TEST(unavailable_result_is_left_unwritten),
          TEST(copied_results_equal_the_fetched_ones), TEST(occlusion_query_counts_no_samples))
