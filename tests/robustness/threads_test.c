/*
 * Eight threads record and submit on all queues at once, and hand a buffer round by a timeline semaphore. This is also
 * the client that the sanitizers and Valgrind watch.
 */
#include "tests/queue/queue.h"

#include <pthread.h>

#define THREAD_COUNT 8
#define ROUND_COUNT 12
#define MAX_QUEUES 32
/* Large enough for the workers to help. */
#define SIDE_PX 320
#define SMALL_PX 8

static struct shared_queue {
    VkQueue handle;
    uint32_t family;
    pthread_mutex_t lock;
} queues[MAX_QUEUES];
static uint32_t queue_count;

static struct buffer tally;
static VkSemaphore turn;

struct player {
    uint32_t number;
    VkCommandPool pools[MAX_FAMILIES];
    struct image small, large;
    struct buffer texel;
    VkSemaphore done;
    uint32_t failure_count; /* cmocka's assertions are for its own thread */
    pthread_t thread;
};

#define EXPECT(player, call) ((player)->failure_count += (call) != VK_SUCCESS)

static VkCommandBuffer begin_on(struct player *player, const struct shared_queue *queue)
{
    VkCommandBuffer cmd = VK_NULL_HANDLE;
    EXPECT(player, vkAllocateCommandBuffers(gpu.device,
                                            INFO(CommandBufferAllocateInfo, COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                                 player->pools[queue->family], 0, 1),
                                            &cmd));
    EXPECT(player, vkBeginCommandBuffer(cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
    return cmd;
}

static void submit_to(struct player *player, struct shared_queue *queue, struct submission work)
{
    barrier(work.cmd);
    EXPECT(player, vkEndCommandBuffer(work.cmd));
    work.queue = queue->handle;
    pthread_mutex_lock(&queue->lock);
    EXPECT(player, try_submit(work));
    pthread_mutex_unlock(&queue->lock);
}

/* Work of the thread's own, on a named buffer that is gone as soon as the work is done. */
static void blit_a_colour(struct player *player, uint32_t round)
{
    struct shared_queue *queue = &queues[(player->number + round) % gpu.families[0].queueCount];
    uint32_t colour = 0x01020304 * (player->number + round);
    VkBuffer buffer = VK_NULL_HANDLE;
    EXPECT(player, vkCreateBuffer(gpu.device,
                                  INFO(BufferCreateInfo, BUFFER_CREATE_INFO, .size = player->texel.size_B,
                                       VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT),
                                  NULL, &buffer));
    EXPECT(player, vkBindBufferMemory(gpu.device, buffer, player->texel.memory, 0));
    EXPECT(player, CALL(vkSetDebugUtilsObjectNameEXT, gpu.device,
                        INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, VK_OBJECT_TYPE_BUFFER,
                             (uintptr_t)buffer, "texels")));
    for (size_t i = 0; i < player->texel.size_B; i += sizeof(colour))
        memcpy(player->texel.data + i, &colour, sizeof(colour));

    VkImageSubresourceLayers level = whole_level(&player->small, 0);
    VkCommandBuffer cmd = begin_on(player, queue);
    vkCmdCopyBufferToImage(cmd, buffer, player->small.handle, GENERAL, 1,
                           &(VkBufferImageCopy){0, 0, 0, level, {0}, {SMALL_PX, SMALL_PX, 1}});
    barrier(cmd);
    vkCmdFillBuffer(cmd, buffer, 0, VK_WHOLE_SIZE, ~colour);
    vkCmdBlitImage(cmd, player->small.handle, GENERAL, player->large.handle, GENERAL, 1,
                   &(VkImageBlit){level, {{0}, {SMALL_PX, SMALL_PX, 1}}, level, {{0}, {SIDE_PX, SIDE_PX, 1}}},
                   VK_FILTER_LINEAR);
    barrier(cmd);
    vkCmdCopyImageToBuffer(cmd, player->large.handle, GENERAL, buffer, 1,
                           &(VkBufferImageCopy){0, 0, 0, level, {0, SIDE_PX - 1}, {1, 1, 1}});
    submit_to(player, queue, (struct submission){.cmd = cmd, .signal = player->done, round + 1});
    EXPECT(player, wait_for_timeline(player->done, round + 1, FOREVER));

    player->failure_count += memcmp(player->texel.data, &colour, sizeof(colour)) != 0;
    vkFreeCommandBuffers(gpu.device, player->pools[0], 1, &cmd);
    vkDestroyBuffer(gpu.device, buffer, NULL);
}

/* Turn N runs on queue N, and may be submitted before turn N - 1, but never ahead of an earlier one on its queue. */
static void count_in_turn(struct player *player, uint32_t round)
{
    uint64_t number = (uint64_t)round * THREAD_COUNT + player->number;
    struct shared_queue *queue = &queues[number % queue_count];
    VkCommandBuffer cmd = begin_on(player, queue);
    record_count(cmd, &tally);
    EXPECT(player, wait_for_timeline(turn, number - MIN(number, queue_count - 1), FOREVER));
    submit_to(player, queue, (struct submission){.cmd = cmd, turn, number, turn, number + 1});
}

static pthread_barrier_t phase_end;

static void *play(void *context)
{
    struct player *player = context;
    for (uint32_t round = 0; round < ROUND_COUNT; round++) {
        blit_a_colour(player, round);
        /* A blit behind a turn that waits for the blit's own thread would never run. */
        pthread_barrier_wait(&phase_end);
        count_in_turn(player, round);
    }
    return NULL;
}

static void eight_threads_share_all_queues(void **state)
{
    queue_count = 0;
    for (uint32_t family = 0; family < gpu.family_count; family++)
        for (uint32_t i = 0; i < gpu.families[family].queueCount; i++)
            queues[queue_count++] = (struct shared_queue){get_queue(family, i), family, PTHREAD_MUTEX_INITIALIZER};
    tally = make_tally();
    turn = make_timeline(0);
    pthread_barrier_init(&phase_end, NULL, THREAD_COUNT);

    struct player players[THREAD_COUNT];
    for (uint32_t i = 0; i < THREAD_COUNT; i++) {
        players[i] = (struct player){i, .small = IMAGE(R8G8B8A8_UNORM, SMALL_PX, SMALL_PX),
                                     IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX),
                                     make_buffer(UINT64_C(4) * SMALL_PX * SMALL_PX, NULL), make_timeline(0)};
        for (uint32_t family = 0; family < gpu.family_count; family++)
            players[i].pools[family] = CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = family);
    }
    for (uint32_t i = 0; i < THREAD_COUNT; i++)
        assert_int_equal(pthread_create(&players[i].thread, NULL, play, &players[i]), 0);
    for (uint32_t i = 0; i < THREAD_COUNT; i++)
        pthread_join(players[i].thread, NULL);
    pthread_barrier_destroy(&phase_end);

    assert_vk(wait_for_timeline(turn, (uint64_t)ROUND_COUNT * THREAD_COUNT, FOREVER));
    assert_int_equal(tally.data[0], ROUND_COUNT * THREAD_COUNT);
    for (uint32_t i = 0; i < THREAD_COUNT; i++)
        assert_int_equal(players[i].failure_count, 0);
}

static void so_they_do_under_strict_checks_and_stress(void **state)
{
    eight_threads_share_all_queues(state);
}

TEST_MAIN(TEST_WITH(eight_threads_share_all_queues, .no_layer = true, .settings = "FERRY_THREADS=3"),
          TEST_WITH(so_they_do_under_strict_checks_and_stress, .no_layer = true,
                    .settings = "FERRY_THREADS=3 FERRY_CHECKS=strict FERRY_STRESS=all"))
