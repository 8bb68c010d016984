/* FERRY_CHECKS=all. Each program has one mistake, which must be named, and a twin without it, which must pass. */
#include "tests/stress/stress.h"

#define SIZE_B 1024
#define SIDE_PX 16
#define COLOR_OUTPUT VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT
#define COLOR_WRITES VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT

static void run_under(const char *settings, void (*program)(bool mistaken), bool mistaken)
{
    set_case("%s, %s", settings, mistaken ? "mistaken" : "right");
    /* That extension frees most resources of their owners. */
    reopen_device((struct device_options){.no_layer = true, settings, .without = "VK_KHR_maintenance9"});
    discard_device_after_test();
    program(mistaken);
    vkDeviceWaitIdle(gpu.device);
    release_since(0);
}

static void assert_named(void (*program)(bool mistaken), const char *words)
{
    static const char *const settings[] = {"FERRY_CHECKS=all FERRY_STRESS=", "FERRY_CHECKS=all FERRY_STRESS=all"};
    run_under("FERRY_CHECKS=strict FERRY_STRESS=", program, true);
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        run_under(settings[i], program, false);
        assert_null(next_message());
        run_under(settings[i], program, true);
        expect_message(words);
    }
}

#define MISTAKE(name, words)                   \
    static void name##_program(bool mistaken); \
    static void name(void **state)             \
    {                                          \
        assert_named(name##_program, words);   \
    }                                          \
    static void name##_program(bool mistaken)

/* Without the barrier that end() adds, and whatever comes of it. */
static void launch(struct submission work)
{
    assert_vk(vkEndCommandBuffer(work.cmd));
    try_submit(work);
}

#define LAUNCH(...) launch((struct submission){__VA_ARGS__})

static void fill(VkCommandBuffer cmd, const struct buffer *buffer, uint64_t offset_B, uint64_t size_B)
{
    vkCmdFillBuffer(cmd, buffer->handle, offset_B, size_B, 7);
}

static void read_buffer(VkCommandBuffer cmd, VkBuffer buffer, uint64_t offset_B, uint64_t size_B)
{
    vkCmdCopyBuffer(cmd, buffer, make_buffer(size_B, NULL).handle, 1, &(VkBufferCopy){offset_B, 0, size_B});
}

static VkBufferImageCopy region_of(const struct image *image, int32_t x, uint32_t width)
{
    return (VkBufferImageCopy){.imageSubresource = whole_level(image, 0), {x}, {width, image->info.extent.height, 1}};
}

static void write_image(VkCommandBuffer cmd, const struct image *image, int32_t x, uint32_t width)
{
    VkBufferImageCopy region = region_of(image, x, width);
    vkCmdCopyBufferToImage(cmd, make_buffer(1 << 16, NULL).handle, image->handle, GENERAL, 1, &region);
}

static void read_image(VkCommandBuffer cmd, const struct image *image, int32_t x, uint32_t width)
{
    VkBufferImageCopy region = region_of(image, x, width);
    vkCmdCopyImageToBuffer(cmd, image->handle, GENERAL, make_buffer(1 << 16, NULL).handle, 1, &region);
}

static void image_barrier(VkCommandBuffer cmd, const struct image *image, uint32_t level, uint32_t src_family,
                          uint32_t dst_family)
{
    vkCmdPipelineBarrier(cmd, TRANSFER, TRANSFER, 0, 0, NULL, 0, NULL, 1,
                         INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, NULL, WRITES, READS, GENERAL, GENERAL,
                              src_family, dst_family, image->handle, {VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1}));
}

static void upload_and_blit(bool has_barrier, uint32_t barrier_level)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .levels = 2);
    VkCommandBuffer cmd = begin();
    write_image(cmd, &image, 0, SIDE_PX);
    if (has_barrier)
        image_barrier(cmd, &image, barrier_level, 0, 0);
    VkImageBlit blit = {whole_level(&image, 0),
                        {{0}, {SIDE_PX, SIDE_PX, 1}},
                        whole_level(&image, 1),
                        {{0}, {SIDE_PX / 2, SIDE_PX / 2, 1}}};
    vkCmdBlitImage(cmd, image.handle, GENERAL, image.handle, GENERAL, 1, &blit, VK_FILTER_LINEAR);
    LAUNCH(.cmd = cmd);
}

MISTAKE(no_barrier, "vkCmdBlitImage: hazard, read after write: vkCmdCopyBufferToImage wrote bytes that this command "
                    "reads; what is missing is a barrier for these bytes from stage COPY with access TRANSFER_WRITE to "
                    "stage BLIT with access TRANSFER_READ (image")
{
    upload_and_blit(!mistaken, 0);
}

MISTAKE(barrier_for_another_level, "read after write")
{
    upload_and_blit(true, mistaken);
}

static void fill_and_read(VkPipelineStageFlags2 src_stages, VkAccessFlags2 src_access, VkPipelineStageFlags2 dst_stages,
                          VkAccessFlags2 dst_access, uint64_t size_B)
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = begin();
    fill(cmd, &buffer, 0, SIZE_B);
    vkCmdPipelineBarrier2(cmd, INFO(DependencyInfo, DEPENDENCY_INFO, .bufferMemoryBarrierCount = 1,
                                    INFO(BufferMemoryBarrier2, BUFFER_MEMORY_BARRIER_2, NULL, src_stages, src_access,
                                         dst_stages, dst_access, .buffer = buffer.handle, 0, size_B)));
    read_buffer(cmd, buffer.handle, 0, SIZE_B);
    LAUNCH(.cmd = cmd);
}

MISTAKE(barrier_from_another_stage, "from stage CLEAR")
{
    fill_and_read(mistaken ? VK_PIPELINE_STAGE_2_BLIT_BIT : VK_PIPELINE_STAGE_2_CLEAR_BIT, WRITES, TRANSFER, READS,
                  VK_WHOLE_SIZE);
}

MISTAKE(barrier_to_another_stage, "to stage COPY")
{
    fill_and_read(TRANSFER, WRITES, mistaken ? VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT : VK_PIPELINE_STAGE_2_COPY_BIT,
                  VK_ACCESS_2_MEMORY_READ_BIT, VK_WHOLE_SIZE);
}

MISTAKE(barrier_without_the_write, "read after write")
{
    fill_and_read(TRANSFER, mistaken ? READS : WRITES, TRANSFER, READS, VK_WHOLE_SIZE);
}

MISTAKE(barrier_without_the_read, "read after write")
{
    fill_and_read(TRANSFER, WRITES, TRANSFER, mistaken ? WRITES : READS, VK_WHOLE_SIZE);
}

MISTAKE(barrier_one_byte_short, "read after write")
{
    fill_and_read(TRANSFER, WRITES, TRANSFER, READS, SIZE_B - mistaken);
}

MISTAKE(broken_chain, "read after write")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = begin();
    fill(cmd, &buffer, 0, SIZE_B);
    memory_barrier(cmd, TRANSFER, WRITES, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, 0);
    memory_barrier(cmd, mistaken ? COLOR_OUTPUT : VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, 0, TRANSFER, READS);
    read_buffer(cmd, buffer.handle, 0, SIZE_B);
    LAUNCH(.cmd = cmd);
}

MISTAKE(write_after_read_in_the_next_command_buffer, "vkCmdFillBuffer: hazard, write after read: vkCmdCopyBuffer")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer first = begin(), second = begin();
    read_buffer(first, buffer.handle, 0, SIZE_B);
    if (!mistaken)
        memory_barrier(second, TRANSFER, 0, TRANSFER, 0);
    fill(second, &buffer, 0, 4);
    LAUNCH(.cmd = first);
    LAUNCH(.cmd = second);
}

MISTAKE(write_after_write_in_a_secondary, "write after write")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = begin(), secondary = begin_in(gpu.pool, VK_COMMAND_BUFFER_LEVEL_SECONDARY, 0);
    fill(secondary, &buffer, 0, SIZE_B);
    assert_vk(vkEndCommandBuffer(secondary));
    fill(cmd, &buffer, 0, SIZE_B);
    memory_barrier(cmd, TRANSFER, mistaken ? 0 : WRITES, TRANSFER, WRITES);
    vkCmdExecuteCommands(cmd, 1, &secondary);
    LAUNCH(.cmd = cmd);
}

MISTAKE(boxes_that_share_one_column, "read after write")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, 256, 32);
    VkCommandBuffer cmd = begin();
    write_image(cmd, &image, 0, 37);
    read_image(cmd, &image, 37 - mistaken, 100);
    LAUNCH(.cmd = cmd);
}

MISTAKE(aliases_that_share_one_byte, "read after write")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkBuffer alias = CREATE(Buffer, BUFFER, .size = SIZE_B, VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    assert_vk(vkBindBufferMemory(gpu.device, alias, buffer.memory, 0));
    VkCommandBuffer cmd = begin();
    fill(cmd, &buffer, 0, 100);
    read_buffer(cmd, alias, 100 - mistaken, 100);
    LAUNCH(.cmd = cmd);
}

MISTAKE(transition_before_the_write_is_done, "this layout transition")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    VkCommandBuffer cmd = begin();
    clear_to(cmd, &image, 1);
    vkCmdPipelineBarrier(cmd, mistaken ? VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT : TRANSFER, TRANSFER, 0, 0, NULL, 0, NULL, 1,
                         INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, NULL, mistaken ? 0 : WRITES, READS, GENERAL,
                              VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, .image = image.handle, whole_image(&image)));
    LAUNCH(.cmd = cmd);
}

/* Two transitions need nothing between them, unless the image is used there. */
MISTAKE(read_between_two_transitions, "write after read")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    VkCommandBuffer cmd = begin();
    for (int i = 0; i < 2; i++) {
        vkCmdPipelineBarrier(cmd, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, TRANSFER, 0, 0, NULL, 0, NULL, 1,
                             INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, NULL, 0, READS, VK_IMAGE_LAYOUT_UNDEFINED,
                                  GENERAL, .image = image.handle, whole_image(&image)));
        if (mistaken || i == 1)
            read_image(cmd, &image, 0, SIDE_PX);
    }
    LAUNCH(.cmd = cmd);
}

MISTAKE(write_after_the_event_is_set, "read after write")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkEvent event = CREATE(Event, EVENT, .flags = 0);
    VkCommandBuffer cmd = begin();
    if (!mistaken)
        fill(cmd, &buffer, 0, SIZE_B);
    vkCmdSetEvent(cmd, event, TRANSFER);
    if (mistaken)
        fill(cmd, &buffer, 0, SIZE_B);
    vkCmdWaitEvents(cmd, 1, &event, TRANSFER, TRANSFER, 1, INFO(MemoryBarrier, MEMORY_BARRIER, NULL, WRITES, READS), 0,
                    NULL, 0, NULL);
    read_buffer(cmd, buffer.handle, 0, SIZE_B);
    LAUNCH(.cmd = cmd);
}

MISTAKE(pass_without_a_dependency_out, "read after write: vkCmdBeginRenderPass")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkCommandBuffer cmd = begin();
    record_clearing_pass(cmd, &image, VK_IMAGE_LAYOUT_UNDEFINED, !mistaken,
                         &(VkSubpassDependency){0, VK_SUBPASS_EXTERNAL, COLOR_OUTPUT, TRANSFER, COLOR_WRITES, READS});
    read_image(cmd, &image, 0, SIDE_PX);
    LAUNCH(.cmd = cmd);
}

MISTAKE(pass_without_a_dependency_in, "vkCmdBeginRenderPass: hazard, write after read")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    VkCommandBuffer cmd = begin();
    read_image(cmd, &image, 0, SIDE_PX);
    record_clearing_pass(cmd, &image, GENERAL, !mistaken,
                         &(VkSubpassDependency){VK_SUBPASS_EXTERNAL, 0, TRANSFER, COLOR_OUTPUT});
    LAUNCH(.cmd = cmd);
}

/* One queue fills a buffer and signals; `order` may tell the other's submission, or the host, to wait. */
static void hand_over(void (*order)(VkSemaphore timeline, struct submission *reading, bool mistaken), bool mistaken)
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    VkSemaphore timeline = make_timeline(0);
    VkCommandBuffer writer = begin();
    struct submission reading = {get_queue(0, 1), begin()};
    fill(writer, &buffer, 0, SIZE_B);
    read_buffer(reading.cmd, buffer.handle, 0, SIZE_B);
    SUBMIT(.signal = timeline, .signal_value = 1);
    LAUNCH(.cmd = writer, .signal = timeline, .signal_value = 2);
    order(timeline, &reading, mistaken);
    launch(reading);
}

static void wait_for_a_value(VkSemaphore timeline, struct submission *reading, bool mistaken)
{
    reading->wait = timeline;
    reading->wait_value = 2 - mistaken;
}

static void wait_at_a_stage(VkSemaphore timeline, struct submission *reading, bool mistaken)
{
    wait_for_a_value(timeline, reading, false);
    reading->wait_stages = mistaken ? COLOR_OUTPUT : TRANSFER;
}

static void wait_on_the_host(VkSemaphore timeline, struct submission *reading, bool mistaken)
{
    assert_vk(wait_for_timeline(timeline, 2 - mistaken, FOREVER));
}

MISTAKE(queue_waits_for_an_earlier_value, "on another queue")
{
    hand_over(wait_for_a_value, mistaken);
}

MISTAKE(queue_waits_at_another_stage, "on another queue")
{
    hand_over(wait_at_a_stage, mistaken);
}

MISTAKE(host_waits_for_an_earlier_value, "on another queue")
{
    hand_over(wait_on_the_host, mistaken);
}

MISTAKE(download_without_a_barrier_to_the_host, "to stage HOST with access HOST_READ")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    VkBuffer buffer = CREATE(Buffer, BUFFER, .size = SIZE_B, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    assert_vk(
        vkBindBufferMemory(gpu.device, buffer, make_memory((VkMemoryRequirements){SIZE_B, 1, ~0U}, NULL, NULL), 0));
    VkBufferImageCopy region = region_of(&image, 0, SIDE_PX);
    VkCommandBuffer cmd = begin();
    vkCmdCopyImageToBuffer(cmd, image.handle, GENERAL, buffer, 1, &region);
    memory_barrier(cmd, TRANSFER, WRITES, mistaken ? ALL_COMMANDS : VK_PIPELINE_STAGE_HOST_BIT,
                   VK_ACCESS_MEMORY_READ_BIT);
    VkFence fence = make_fence();
    LAUNCH(.cmd = cmd, .fence = fence);
    assert_vk(wait_for_fence(fence, FOREVER));
}

static void change_family(bool releases, bool acquires)
{
    enum { GRAPHICS = 0, COPIES = 2 };
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    VkSemaphore written = CREATE(Semaphore, SEMAPHORE, .flags = 0);
    VkCommandBuffer writer = begin_on(COPIES), reader = begin();
    write_image(writer, &image, 0, SIDE_PX);
    if (releases)
        image_barrier(writer, &image, 0, COPIES, GRAPHICS);
    if (acquires)
        image_barrier(reader, &image, 0, COPIES, GRAPHICS);
    read_image(reader, &image, 0, SIDE_PX);
    LAUNCH(get_queue(COPIES, 0), writer, .signal = written);
    LAUNCH(.cmd = reader, .wait = written);
}

MISTAKE(no_release, "that family 2 owns")
{
    change_family(!mistaken, true);
}

MISTAKE(no_acquire, "released to family 0")
{
    change_family(true, !mistaken);
}

static void read_half_flushed(bool mistaken)
{
    struct buffer staging = make_first_type_buffer(SIZE_B);
    memset(staging.data, 1, SIZE_B);
    assert_vk(flush(staging.memory, 0, SIZE_B / 2));
    VkCommandBuffer cmd = begin();
    read_buffer(cmd, staging.handle, 0, SIZE_B / 2 + mistaken);
    LAUNCH(.cmd = cmd);
}

static void read_of_bytes_that_are_not_flushed(void **state)
{
    run_under("FERRY_CHECKS=all FERRY_STRESS=noncoherent", read_half_flushed, false);
    assert_null(next_message());
    run_under("FERRY_CHECKS=all FERRY_STRESS=noncoherent", read_half_flushed, true);
    expect_message("byte 512 of non-coherent memory");
}

/* Work that has been submitted, and unless `mistaken` waited for. */
static struct submission in_flight(bool mistaken)
{
    struct submission work = {.cmd = begin(), .signal = make_timeline(0), 1, make_fence()};
    launch(work);
    if (!mistaken)
        assert_vk(wait_for_fence(work.fence, FOREVER));
    return work;
}

MISTAKE(pending_reset, "VUID-vkResetCommandBuffer-commandBuffer-00045")
{
    vkResetCommandBuffer(in_flight(mistaken).cmd, 0);
}

MISTAKE(pending_begin, "VUID-vkBeginCommandBuffer-commandBuffer-00049")
{
    vkBeginCommandBuffer(in_flight(mistaken).cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO));
}

MISTAKE(pending_free, "VUID-vkFreeCommandBuffers-pCommandBuffers-00047")
{
    release_now(in_flight(mistaken).cmd);
}

MISTAKE(pending_submit, "pending: the host has not waited for its last submit, and it is not for simultaneous use")
{
    try_submit((struct submission){.cmd = in_flight(mistaken).cmd});
}

MISTAKE(pending_pool, "VUID-vkResetCommandPool-commandPool-00040")
{
    in_flight(mistaken);
    vkResetCommandPool(gpu.device, gpu.pool, 0);
}

MISTAKE(pending_fence, "VUID-vkResetFences-pFences-01123")
{
    vkResetFences(gpu.device, 1, &(VkFence){in_flight(mistaken).fence});
}

MISTAKE(pending_semaphore, "VUID-vkDestroySemaphore-semaphore-05149")
{
    release_now(in_flight(mistaken).signal);
}

MISTAKE(fence_that_is_not_reset, "the fence has not been reset")
{
    VkFence fence = in_flight(false).fence;
    if (!mistaken)
        assert_vk(vkResetFences(gpu.device, 1, &fence));
    try_submit((struct submission){.fence = fence});
}

TEST_MAIN(TEST_INVALID(no_barrier), TEST_INVALID(barrier_for_another_level), TEST_INVALID(barrier_from_another_stage),
          TEST_INVALID(barrier_to_another_stage), TEST_INVALID(barrier_without_the_write),
          TEST_INVALID(barrier_without_the_read), TEST_INVALID(barrier_one_byte_short), TEST_INVALID(broken_chain),
          TEST_INVALID(write_after_read_in_the_next_command_buffer), TEST_INVALID(write_after_write_in_a_secondary),
          TEST_INVALID(boxes_that_share_one_column), TEST_INVALID(aliases_that_share_one_byte),
          TEST_INVALID(transition_before_the_write_is_done), TEST_INVALID(read_between_two_transitions),
          TEST_INVALID(write_after_the_event_is_set), TEST_INVALID(pass_without_a_dependency_out),
          TEST_INVALID(pass_without_a_dependency_in), TEST_INVALID(queue_waits_for_an_earlier_value),
          TEST_INVALID(queue_waits_at_another_stage), TEST_INVALID(host_waits_for_an_earlier_value),
          TEST_INVALID(download_without_a_barrier_to_the_host), TEST_INVALID(no_release), TEST_INVALID(no_acquire),
          TEST_INVALID(read_of_bytes_that_are_not_flushed), TEST_INVALID(pending_reset), TEST_INVALID(pending_begin),
          TEST_INVALID(pending_free), TEST_INVALID(pending_submit), TEST_INVALID(pending_pool),
          TEST_INVALID(pending_fence), TEST_INVALID(pending_semaphore), TEST_INVALID(fence_that_is_not_reset))
