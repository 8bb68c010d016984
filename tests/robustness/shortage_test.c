/* Refuses each request for memory or a thread in turn, through a scenario with every kind of object and command. */
#include "tests/robustness/objects.h"
#include "tests/robustness/shortage.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>

#define SMALL_PX 8
/* Enough for a worker to be called. */
#define LARGE_PX 320
#define RED 0xff0000ffu

static void make_inert_objects(void)
{
    MAKE(Sampler, SAMPLER, .flags = 0);
    MAKE(PipelineCache, PIPELINE_CACHE, .flags = 0);
    VkDescriptorSetLayout layout = MAKE(DescriptorSetLayout, DESCRIPTOR_SET_LAYOUT, .flags = 0);
    VkDescriptorPool pool = MAKE(DescriptorPool, DESCRIPTOR_POOL, .maxSets = 2);
    VkDescriptorSet sets[2];
    TRY(AllocateDescriptorSets, linked.device,
        INFO(DescriptorSetAllocateInfo, DESCRIPTOR_SET_ALLOCATE_INFO, NULL, pool, 2,
             (VkDescriptorSetLayout[]){layout, layout}),
        sets);

    static const uint32_t spirv_header[5] = {0x07230203, 0x10000};
    VkShaderModule shader = MAKE(ShaderModule, SHADER_MODULE, .codeSize = sizeof(spirv_header), spirv_header);
    VkPipelineLayout pipeline_layout = MAKE(PipelineLayout, PIPELINE_LAYOUT, .setLayoutCount = 1, &layout);
    VkPipeline pipeline;
    TRY(CreateComputePipelines, linked.device, VK_NULL_HANDLE, 1,
        INFO(ComputePipelineCreateInfo, COMPUTE_PIPELINE_CREATE_INFO,
             .stage = *INFO(PipelineShaderStageCreateInfo, PIPELINE_SHADER_STAGE_CREATE_INFO,
                            .stage = VK_SHADER_STAGE_COMPUTE_BIT, shader, "main"),
             pipeline_layout),
        linked.allocator, &pipeline);
    destroy_later("vkDestroyPipeline", pipeline);
}

static void label(VkImage image)
{
    TRY(SetDebugUtilsObjectNameEXT, linked.device,
        INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, VK_OBJECT_TYPE_IMAGE,
             (uintptr_t)image, "a name"));
    VkPrivateDataSlot slot = MAKE(PrivateDataSlot, PRIVATE_DATA_SLOT, .flags = 0);
    TRY(SetPrivateData, linked.device, VK_OBJECT_TYPE_IMAGE, (uintptr_t)image, slot, 7);
}

/* Clears a multisampled attachment to red, and resolves it into `target`. */
static void record_pass(VkCommandBuffer cmd, VkImage target)
{
    VkImage images[] = {make_image(SMALL_PX, VK_SAMPLE_COUNT_4_BIT), target};
    VkImageView views[2];
    VkAttachmentDescription attachments[2];
    for (size_t i = 0; i < 2; i++) {
        views[i] = MAKE(ImageView, IMAGE_VIEW, .image = images[i], VK_IMAGE_VIEW_TYPE_2D, VK_FORMAT_R8G8B8A8_UNORM,
                        .subresourceRange = COLOUR_RANGE);
        attachments[i] = (VkAttachmentDescription){0, VK_FORMAT_R8G8B8A8_UNORM, i ? 1 : 4, VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                   .finalLayout = GENERAL};
    }
    VkSubpassDescription subpass = {
        .colorAttachmentCount = 1, &(VkAttachmentReference){0, GENERAL}, &(VkAttachmentReference){1, GENERAL}};
    VkRenderPass pass = MAKE(RenderPass, RENDER_PASS, .attachmentCount = 2, attachments, 1, &subpass);
    VkFramebuffer framebuffer = MAKE(Framebuffer, FRAMEBUFFER, .renderPass = pass, 2, views, SMALL_PX, SMALL_PX, 1);

    VkRect2D area = {.extent = {SMALL_PX, SMALL_PX}};
    VK(CmdBeginRenderPass, cmd,
       INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, area, 2, (VkClearValue[2]){}),
       VK_SUBPASS_CONTENTS_INLINE);
    VK(CmdClearAttachments, cmd, 1, &(VkClearAttachment){VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color.float32 = {1, 0, 0, 1}}},
       1, &(VkClearRect){area, 0, 1});
    VK(CmdEndRenderPass, cmd);
}

/* Brings texels of `image` into words 0 to 2, each by another way, and a word of its own into word 3. */
static VkCommandBuffer record_readback(VkImage image, const struct buffer *buffer)
{
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    VK(CmdCopyImageToBuffer, cmd, image, GENERAL, buffer->handle, 1,
       &(VkBufferImageCopy){0, 0, 0, COLOUR_LAYERS, {0}, {1, 1, 1}});
    VK(CmdCopyBuffer, cmd, buffer->handle, buffer->handle, 1, &(VkBufferCopy){0, 4, 4});
    VkCopyMemoryIndirectCommandKHR region = {buffer->address + 4, buffer->address + 8, 4};
    VK(CmdUpdateBuffer, cmd, buffer->handle, 64, sizeof(region), &region);
    VK(CmdCopyMemoryIndirectKHR, cmd,
       INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, .copyCount = 1,
            {buffer->address + 64, sizeof(region), sizeof(region)}));
    VK(CmdFillBuffer, cmd, buffer->handle, 12, 4, RED);
    TRY(EndCommandBuffer, cmd);
    return cmd;
}

static void submit_with_semaphores(VkCommandBuffer cmd)
{
    VkSemaphore binary = MAKE(Semaphore, SEMAPHORE, .flags = 0);
    VkFence fence = MAKE(Fence, FENCE, .flags = 0);
    VkSubmitInfo submits[] = {
        *INFO(SubmitInfo, SUBMIT_INFO, .signalSemaphoreCount = 1, &binary),
        *INFO(SubmitInfo, SUBMIT_INFO, NULL, 1, &binary, &(VkPipelineStageFlags){VK_PIPELINE_STAGE_TRANSFER_BIT}, 1,
              &cmd),
    };
    TRY(QueueSubmit, linked.queue, ARRAY_SIZE(submits), submits, fence);
    TRY(WaitForFences, linked.device, 1, &fence, VK_TRUE, UINT64_MAX);
}

static void present_a_frame(void)
{
    VkSurfaceKHR surface;
    TRY(CreateHeadlessSurfaceEXT, linked.instance, INFO(HeadlessSurfaceCreateInfoEXT, HEADLESS_SURFACE_CREATE_INFO_EXT),
        linked.allocator, &surface);
    destroy_later("vkDestroySurfaceKHR", surface);
    VkSwapchainKHR swapchain;
    TRY(CreateSwapchainKHR, linked.device,
        INFO(SwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR, .surface = surface, 2, VK_FORMAT_B8G8R8A8_UNORM,
             .imageExtent = {SMALL_PX, SMALL_PX}, 1, VK_IMAGE_USAGE_TRANSFER_DST_BIT,
             .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
             VK_PRESENT_MODE_FIFO_KHR),
        linked.allocator, &swapchain);
    destroy_later("vkDestroySwapchainKHR", swapchain);

    VkImage images[2];
    uint32_t index;
    VkSemaphore acquired = MAKE(Semaphore, SEMAPHORE, .flags = 0);
    TRY(GetSwapchainImagesKHR, linked.device, swapchain, &(uint32_t){ARRAY_SIZE(images)}, images);
    TRY(AcquireNextImageKHR, linked.device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &index);
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    VK(CmdPipelineBarrier2, cmd,
       INFO(DependencyInfo, DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
            INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                 .image = images[index], COLOUR_RANGE)));
    TRY(EndCommandBuffer, cmd);
    submit(cmd);
    TRY(QueuePresentKHR, linked.queue,
        INFO(PresentInfoKHR, PRESENT_INFO_KHR, NULL, 1, &acquired, 1, &swapchain, &index));
    TRY(QueueWaitIdle, linked.queue);
}

static void scenario(void)
{
    make_inert_objects();
    VkImage small = make_image(SMALL_PX, 1), large = make_image(LARGE_PX, 1);
    struct buffer buffer = make_buffer(128);
    VkEvent event = MAKE(Event, EVENT, .flags = 0);
    VkQueryPool queries = MAKE(QueryPool, QUERY_POOL, .queryType = VK_QUERY_TYPE_TIMESTAMP, 1);
    label(large);

    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    VkCommandBuffer cmd = begin(VK_COMMAND_BUFFER_LEVEL_PRIMARY), readback = record_readback(large, &buffer);
    VK(CmdResetQueryPool, cmd, queries, 0, 1);
    record_pass(cmd, small);
    VK(CmdSetEvent, cmd, event, stage);
    VK(CmdWaitEvents, cmd, 1, &event, stage, stage, 0, NULL, 0, NULL, 1,
       INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .newLayout = GENERAL, .image = large, COLOUR_RANGE));
    VK(CmdBlitImage, cmd, small, GENERAL, large, GENERAL, 1,
       &(VkImageBlit){COLOUR_LAYERS, {{0}, {SMALL_PX, SMALL_PX, 1}}, COLOUR_LAYERS, {{0}, {LARGE_PX, LARGE_PX, 1}}},
       VK_FILTER_LINEAR);
    VK(CmdWriteTimestamp, cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, queries, 0);
    VK(CmdExecuteCommands, cmd, 1, &readback);
    TRY(EndCommandBuffer, cmd);
    submit_with_semaphores(cmd);

    TRY(CopyImageToMemoryEXT, linked.device,
        INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, .srcImage = large, GENERAL, 1,
             INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, NULL, &buffer.words[4], 0, 0, COLOUR_LAYERS,
                  {LARGE_PX - 1, LARGE_PX - 1}, {1, 1, 1})));
    for (size_t i = 0; i <= 4; i++)
        assert_int_equal(buffer.words[i], RED);

    /* The reset has no way to report a failure, so it must not have one. */
    uint64_t time_and_availability[2];
    for (int resets = 0; resets < 2; resets++) {
        VkResult result = VK(GetQueryPoolResults, linked.device, queries, 0, 1, sizeof(time_and_availability),
                             time_and_availability, 0, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT);
        end_on_failure("vkGetQueryPoolResults", MIN(result, VK_SUCCESS));
        assert_int_equal(time_and_availability[1], !resets);
        VK(ResetQueryPool, linked.device, queries, 0, 1);
    }
    present_a_frame();
}

/* Work that has been accepted has no way to fail but by losing the device or the surface. */
static bool is_specified(struct failure failure, unsigned sources)
{
    if (strcmp(failure.step, "vkWaitForFences") == 0 || strcmp(failure.step, "vkQueueWaitIdle") == 0)
        return failure.result == VK_ERROR_DEVICE_LOST;
    if (strcmp(failure.step, "vkQueuePresentKHR") == 0 && failure.result == VK_ERROR_SURFACE_LOST_KHR)
        return true;
    /* Small device memory comes from the heap. */
    if (sources & (SOURCE_MAPPING | SOURCE_HEAP) && failure.result != VK_ERROR_OUT_OF_HOST_MEMORY &&
        (strcmp(failure.step, "vkAllocateMemory") == 0 || strcmp(failure.step, "vkCreateSwapchainKHR") == 0))
        return failure.result == VK_ERROR_OUT_OF_DEVICE_MEMORY;
    return failure.result == VK_ERROR_OUT_OF_HOST_MEMORY;
}

static void refuse_each_in_turn(const VkAllocationCallbacks *allocator, const char *checks, const char *stress)
{
    setenv("FERRY_CHECKS", checks, true);
    setenv("FERRY_STRESS", stress, true);
    setenv("FERRY_THREADS", "2", true);
    setenv("FERRY_LOG", "off", false);
    unsigned all_sources = 0;
    for (uint64_t turn = 0, sources = 1; sources; turn++) {
        struct holdings before = holdings();
        shortage_start(turn / 2 + 1, turn % 2);
        struct failure failure = run_scenario(scenario, allocator);
        sources = shortage_sources();
        all_sources |= sources;
        struct holdings after = holdings();

        if (failure.step && !(sources && is_specified(failure, sources)))
            fail_msg("without request %d, %s gave %d", (int)(turn / 2 + 1), failure.step, failure.result);
        if (after.count != before.count || after.size_B != before.size_B)
            fail_msg("without request %d, %d bytes leaked", (int)(turn / 2 + 1), (int)(after.size_B - before.size_B));
    }
    assert_int_equal(all_sources, SOURCE_HEAP | SOURCE_MAPPING | SOURCE_THREAD | (allocator ? SOURCE_CALLBACKS : 0));
}

static void shortage_gives_the_specified_error_and_leaks_nothing(void **state)
{
    refuse_each_in_turn(NULL, "safe", "");
}

static int remove_path(const char *path, const struct stat *status, int type, struct FTW *place)
{
    return remove(path);
}

static void so_it_does_with_callbacks_strict_checks_stress_and_capture(void **state)
{
    char folder[] = P_tmpdir "/ferry-shortage-XXXXXX";
    assert_non_null(mkdtemp(folder));
    setenv("FERRY_CAPTURE", folder, true);
    refuse_each_in_turn(&shortage_callbacks, "strict", "all");
    assert_int_equal(nftw(folder, remove_path, 1, FTW_DEPTH | FTW_PHYS), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(shortage_gives_the_specified_error_and_leaks_nothing),
                                       cmocka_unit_test(so_it_does_with_callbacks_strict_checks_stress_and_capture)};
    return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL);
}
