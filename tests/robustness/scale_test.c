/* What the driver takes grows with the work and with nothing else, and it keeps to the limits that it states. */
#include "memory/quota.h"
#include "src/footprint.h"
#include "tests/robustness/objects.h"
#include "tests/robustness/process.h"
#include "tests/robustness/shortage.h"
#include "tests/support/random.h"

#include <sys/resource.h>
#include <unistd.h>

#define MANY_REGIONS 100000
#define SIDE_PX 317 /* its square has a texel for each region */
#define MANY_SUBMITS 1000000

static uint64_t comparison_count, container_B = UINT64_MAX, container_free_B = UINT64_MAX;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names. */
__typeof__(footprints_may_meet) __wrap_footprints_may_meet, __real_footprints_may_meet;
__typeof__(quota_memory_B) __wrap_quota_memory_B, __wrap_quota_available_B;

bool __wrap_footprints_may_meet(const struct footprint *a, const struct footprint *b)
{
    comparison_count++;
    return __real_footprints_may_meet(a, b);
}

uint64_t __wrap_quota_memory_B(const char *root)
{
    return container_B;
}

uint64_t __wrap_quota_available_B(const char *root)
{
    return container_free_B;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void run_with(const char *checks, void (*scenario)(void))
{
    setenv("FERRY_CHECKS", checks, true);
    setenv("FERRY_THREADS", "3", true);
    struct failure failure = run_scenario(scenario, NULL);
    if (failure.step)
        fail_msg("%s gave %d", failure.step, failure.result);
}

struct cost {
    int64_t size_B;
    uint64_t comparison_count;
};

/* Takes words to texels and back in a shuffled order, in two commands of `count` regions each. */
static struct cost cost_of_regions(uint32_t count)
{
    static VkBufferImageCopy regions[MANY_REGIONS];
    struct buffer src = make_buffer(count * UINT64_C(4)), dst = make_buffer(count * UINT64_C(4));
    VkImage image = make_image(SIDE_PX, 1);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = random_below(i + 1);
        regions[i] = regions[other];
        regions[other] = (VkBufferImageCopy){
            i * UINT64_C(4), 0, 0, COLOUR_LAYERS, {(int32_t)(i % SIDE_PX), (int32_t)(i / SIDE_PX)}, {1, 1, 1}};
        src.words[i] = i + 1;
    }

    int64_t before_B = holdings().size_B;
    comparison_count = 0;
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VK(CmdCopyBufferToImage, cmd, src.handle, image, GENERAL, count, regions);
    VK(CmdCopyImageToBuffer, cmd, image, GENERAL, dst.handle, count, regions);
    TRY(EndCommandBuffer, cmd);
    submit(cmd);
    assert_memory_equal(dst.words, src.words, count * UINT64_C(4));
    return (struct cost){holdings().most_size_B - before_B, comparison_count};
}

static void compare_few_regions_with_many(void)
{
    /* An eighth, so that arrays which grow by doubling are equally full. */
    struct cost few = cost_of_regions(MANY_REGIONS / 8), many = cost_of_regions(MANY_REGIONS);
    assert_in_range(many.size_B, few.size_B, 9 * few.size_B);
    assert_in_range(many.size_B / (2 * MANY_REGIONS), 1, 1024);
    assert_in_range(many.comparison_count, 0, 16 * few.comparison_count);
}

static void regions_cost_in_proportion(void **state)
{
    run_with("safe", compare_few_regions_with_many);
    run_with("strict", compare_few_regions_with_many);
}

static void submit_many_times(void)
{
    struct buffer buffer = make_buffer(4);
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VK(CmdFillBuffer, cmd, buffer.handle, 0, 4, 7);
    TRY(EndCommandBuffer, cmd);
    VkSemaphore timeline =
        MAKE(Semaphore, SEMAPHORE,
             INFO(SemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO, NULL, VK_SEMAPHORE_TYPE_TIMELINE));

    struct holdings first = {0};
    size_t descriptor_count = count_paths("/proc/self/fd/*");
    /* The first of each round waits for the host, which puts some hundred behind it on the queue's thread. */
    for (uint64_t round = 1; round <= MANY_SUBMITS / 10000; round++) {
        const void *wait = INFO(TimelineSemaphoreSubmitInfo, TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, 1, &round);
        for (int i = 0; i < 10000; i++) {
            TRY(QueueSubmit, linked.queue, 1,
                INFO(SubmitInfo, SUBMIT_INFO, i ? NULL : wait, !i, &timeline,
                     &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT}, 1, &cmd),
                VK_NULL_HANDLE);
            if (i == 500) {
                TRY(SignalSemaphore, linked.device,
                    INFO(SemaphoreSignalInfo, SEMAPHORE_SIGNAL_INFO, NULL, timeline, round));
                TRY(QueueWaitIdle, linked.queue);
            }
        }
        struct holdings now = holdings();
        first = round == 1 ? now : first;
        assert_int_equal(now.count, first.count);
        assert_int_equal(now.size_B, first.size_B);
    }
    assert_int_equal(buffer.words[0], 7);
    assert_int_equal(count_paths("/proc/self/fd/*"), descriptor_count);
}

static void a_million_submits_leave_nothing_behind(void **state)
{
    run_with("safe", submit_many_times);
}

/* Each frame's write and read stay in the history of hazards until later ones take their place. */
static void submit_many_frames(void)
{
    struct buffer first = make_buffer(4096), second = make_buffer(4096);
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VK(CmdFillBuffer, cmd, first.handle, 0, 64, 7);
    VK(CmdPipelineBarrier, cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1,
       INFO(MemoryBarrier, MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_TRANSFER_READ_BIT), 0, NULL, 0,
       NULL);
    VK(CmdCopyBuffer, cmd, first.handle, second.handle, 1, &(VkBufferCopy){32, 0, 64});
    VK(CmdPipelineBarrier, cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
       INFO(MemoryBarrier, MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT), 0, NULL, 0,
       NULL);
    TRY(EndCommandBuffer, cmd);
    int64_t early_B = 0;
    for (int frame = 0; frame < MANY_SUBMITS; frame++) {
        TRY(QueueSubmit, linked.queue, 1, INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, &cmd), VK_NULL_HANDLE);
        TRY(QueueWaitIdle, linked.queue);
        early_B = frame == 1000 ? holdings().size_B : early_B;
    }
    assert_in_range(holdings().size_B, 1, early_B);
    assert_int_equal(second.words[0], 7);
}

static void all_checks_keep_no_more_after_a_million_frames(void **state)
{
    run_with("all", submit_many_frames);
}

/* How often the driver's threads have stopped running, or 0 if one is running now. */
static uint64_t switches_of_sleepers(void)
{
    glob_t paths;
    assert_int_equal(glob("/proc/self/task/*/status", 0, NULL, &paths), 0);
    uint64_t count = 0;
    bool asleep = true;
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        const char *path = paths.gl_pathv[i];
        if (strncmp(status_field(path, "Name:\t"), "ferry-", 6) != 0)
            continue;
        asleep &= *status_field(path, "State:\t") == 'S';
        count += strtoull(status_field(path, "\nvoluntary_ctxt_switches:"), NULL, 10);
    }
    globfree(&paths);
    return asleep ? count : 0;
}

static void work_and_rest(void)
{
    struct buffer buffer = make_buffer(8 << 20);
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VK(CmdFillBuffer, cmd, buffer.handle, 0, VK_WHOLE_SIZE, 7);
    TRY(EndCommandBuffer, cmd);
    submit(cmd);

    /* A busy machine may take a while to let the threads reach their sleep; one that spins or polls never does. */
    for (int attempt = 0; attempt < 50; attempt++) {
        uint64_t before = switches_of_sleepers();
        usleep(200000);
        if (before && switches_of_sleepers() == before)
            return;
    }
    fail_msg("the driver's threads keep running");
}

static void idle_device_uses_no_cpu(void **state)
{
    run_with("safe", work_and_rest);
}

static VkResult create_square_image(uint32_t side_px, uint32_t layer_count)
{
    VkImage image;
    VkResult result =
        VK(CreateImage, linked.device,
           INFO(ImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, VK_FORMAT_R32G32B32A32_UINT,
                {side_px, side_px, 1}, 1, layer_count, 1, .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT),
           NULL, &image);
    destroy_later("vkDestroyImage", image);
    return result;
}

static VkBool32 keep_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *text)
{
    snprintf(text, 512, "%s", data->pMessage);
    return VK_FALSE;
}

#define assert_refused(call, expected, words)    \
    do {                                         \
        assert_int_equal(call, expected);        \
        assert_non_null(strstr(message, words)); \
        message[0] = '\0';                       \
    } while (0)

static void ask_for_too_much(void)
{
    static char message[512];
    VkDebugUtilsMessengerEXT messenger;
    TRY(CreateDebugUtilsMessengerEXT, linked.instance,
        INFO(DebugUtilsMessengerCreateInfoEXT, DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT, .messageSeverity = 0x1111, 0x7,
             keep_message, message),
        NULL, &messenger);
    VkPhysicalDeviceVulkan13Properties limits13 = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &limits13};
    VK(GetPhysicalDeviceProperties2, linked.physical, &properties);
    uint32_t most_px = properties.properties.limits.maxImageDimension2D,
             most_layers = properties.properties.limits.maxImageArrayLayers;

    assert_int_equal(create_square_image(most_px, 1), VK_SUCCESS);
    assert_refused(create_square_image(most_px + 1, 1), VK_ERROR_VALIDATION_FAILED_EXT, "can have 1 to 32768");
    assert_refused(create_square_image(1, most_layers + 1), VK_ERROR_VALIDATION_FAILED_EXT, "can have 1 to 2048");
    assert_refused(create_square_image(most_px, most_layers), VK_ERROR_OUT_OF_DEVICE_MEMORY, "maxResourceSize");
    assert_refused(VK(CreateBuffer, linked.device,
                      INFO(BufferCreateInfo, BUFFER_CREATE_INFO, .size = limits13.maxBufferSize + 1,
                           VK_BUFFER_USAGE_TRANSFER_DST_BIT),
                      NULL, &(VkBuffer){0}),
                   VK_ERROR_OUT_OF_DEVICE_MEMORY, "maxBufferSize");
    const uint64_t sizes_B[] = {UINT64_C(1) << 30, limits13.maxBufferSize + 1, UINT64_MAX};
    for (size_t i = 0; i < ARRAY_SIZE(sizes_B); i++)
        assert_refused(VK(AllocateMemory, linked.device,
                          INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, sizes_B[i]), NULL, &(VkDeviceMemory){0}),
                       VK_ERROR_OUT_OF_DEVICE_MEMORY, "no room for");
    make_buffer(1 << 20);
    VK(DestroyDebugUtilsMessengerEXT, linked.instance, messenger, NULL);
}

static void limits_are_refused_in_a_small_address_space(void **state)
{
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
    assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){address_space_B() + (128 << 20), before.rlim_max}), 0);
    run_with("safe", ask_for_too_much);
    assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);
}

static void assert_budget(uint64_t usage_B, uint64_t budget_B)
{
    VkPhysicalDeviceMemoryBudgetPropertiesEXT budget = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT};
    VkPhysicalDeviceMemoryProperties2 memory = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_PROPERTIES_2, &budget};
    VK(GetPhysicalDeviceMemoryProperties2, linked.physical, &memory);
    assert_int_equal(memory.memoryProperties.memoryHeaps[0].size, container_B);
    assert_int_equal(budget.heapUsage[0], usage_B);
    assert_int_equal(budget.heapBudget[0], budget_B);
}

static void fill_the_container(void)
{
    container_free_B = 40 << 20;
    assert_budget(0, 40 << 20);
    make_memory(10 << 20, 0);
    container_free_B = 30 << 20;
    assert_budget(10 << 20, 40 << 20);
    make_memory(60 << 20, 0);
    assert_budget(70 << 20, container_B);
}

static void heap_and_budget_keep_to_the_container(void **state)
{
    container_B = 64 << 20;
    run_with("safe", fill_the_container);
    container_B = container_free_B = UINT64_MAX;
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(regions_cost_in_proportion),
        cmocka_unit_test(a_million_submits_leave_nothing_behind),
        cmocka_unit_test(all_checks_keep_no_more_after_a_million_frames),
        cmocka_unit_test(idle_device_uses_no_cpu),
        cmocka_unit_test(limits_are_refused_in_a_small_address_space),
        cmocka_unit_test(heap_and_budget_keep_to_the_container),
    };
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);
}
