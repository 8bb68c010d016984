/* Right programs at the corners of the specification, each under no stress and under all. */
#include "tests/stress/stress.h"

#define SIDE_PX 16
#define ATTACHMENT VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
#define EVERY_ACCESS (VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)
#define HARDEST "FERRY_CHECKS=all FERRY_STRESS=all"

static void assert_all_bytes(const struct image *image, VkImageAspectFlags aspect, uint8_t value)
{
    VkImageSubresourceLayers layers = {aspect, .layerCount = 1};
    size_t size_B = packed_size_B(image, layers);
    assert_bytes(download(image, layers), memset(scratch(size_B), value, size_B), size_B);
}

static void the_transition_of_an_event_happens_once_each_time_it_is_set(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    VkEvent event = CREATE(Event, EVENT, .flags = 0);
    const VkImageLayout old_layouts[] = {VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL};
    for (size_t i = 0; i < ARRAY_SIZE(old_layouts); i++) {
        const VkDependencyInfo *dependency =
            INFO(DependencyInfo, DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
                 INFO(ImageMemoryBarrier2, IMAGE_MEMORY_BARRIER_2, NULL, TRANSFER, WRITES, TRANSFER, WRITES,
                      old_layouts[i], GENERAL, .image = image.handle, whole_image(&image)));
        assert_vk(vkResetEvent(gpu.device, event));
        RUN(change_layout, &image, GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        VkCommandBuffer cmd = begin();
        vkCmdSetEvent2(cmd, event, dependency);
        vkCmdWaitEvents2(cmd, 1, &event, dependency);
        clear_to(cmd, &image, (float)i);
        vkCmdWaitEvents2(cmd, 1, &event, dependency);
        submit(cmd);
        assert_all_bytes(&image, VK_IMAGE_ASPECT_COLOR_BIT, i * UINT8_MAX);
    }
}

static void run_pass(const VkRenderPassCreateInfo *info, const struct image *images)
{
    VkImageView views[3];
    for (uint32_t i = 0; i < info->attachmentCount; i++)
        views[i] = make_view(&images[i]);
    VkRenderPass pass;
    assert_vk(vkCreateRenderPass(gpu.device, info, NULL, &pass));
    DEFER(vkDestroyRenderPass, pass);
    VkFramebuffer framebuffer =
        CREATE(Framebuffer, FRAMEBUFFER, .renderPass = pass, info->attachmentCount, views, SIDE_PX, SIDE_PX, 1);
    const VkClearValue clears[3] = {{.depthStencil = {0, 7}}};
    VkCommandBuffer cmd = begin();
    vkCmdBeginRenderPass(
        cmd, INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, whole_area(images), 3, clears),
        VK_SUBPASS_CONTENTS_INLINE);
    for (uint32_t i = 1; i < info->subpassCount; i++)
        vkCmdNextSubpass(cmd, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(cmd);
    submit(cmd);
}

static void an_aliased_attachment_changes_its_layout_at_its_first_use(void **state)
{
    enum { FIRST, RESOLVED, SECOND };
    struct image images[] = {
        IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .samples = 4, .usage = ATTACHMENT),
        IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = ATTACHMENT),
        IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .samples = 4, .usage = ATTACHMENT, .unbound = true)};
    assert_vk(vkBindImageMemory(gpu.device, images[SECOND].handle, images[FIRST].memory, 0));
    RUN(clear_to, &images[FIRST], 1);

    const VkAttachmentDescription attachments[] = {
        {VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT, VK_FORMAT_R8G8B8A8_UNORM, 4, VK_ATTACHMENT_LOAD_OP_LOAD,
         VK_ATTACHMENT_STORE_OP_DONT_CARE, .initialLayout = GENERAL, GENERAL},
        {0, VK_FORMAT_R8G8B8A8_UNORM, 1, VK_ATTACHMENT_LOAD_OP_DONT_CARE, .finalLayout = GENERAL},
        {VK_ATTACHMENT_DESCRIPTION_MAY_ALIAS_BIT, VK_FORMAT_R8G8B8A8_UNORM, 4, VK_ATTACHMENT_LOAD_OP_CLEAR,
         .finalLayout = GENERAL},
    };
    const VkSubpassDescription subpasses[] = {
        {.colorAttachmentCount = 1,
         &(VkAttachmentReference){FIRST, GENERAL},
         &(VkAttachmentReference){RESOLVED, GENERAL}},
        {.colorAttachmentCount = 1, &(VkAttachmentReference){SECOND, GENERAL}},
    };
    VkSubpassDependency between = {
        0, 1, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, EVERY_ACCESS, EVERY_ACCESS};
    run_pass(INFO(RenderPassCreateInfo, RENDER_PASS_CREATE_INFO, .attachmentCount = 3, attachments, 2, subpasses, 1,
                  &between),
             images);
    assert_all_bytes(&images[RESOLVED], VK_IMAGE_ASPECT_COLOR_BIT, UINT8_MAX);
}

static void an_attachment_that_is_only_an_input_is_loaded(void **state)
{
    struct image image = IMAGE(D32_SFLOAT_S8_UINT, SIDE_PX, SIDE_PX, .usage = VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT);
    VkAttachmentDescription attachment = {.format = image.info.format,
                                          1,
                                          .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .initialLayout = GENERAL,
                                          GENERAL};
    VkSubpassDescription subpass = {.inputAttachmentCount = 1, &(VkAttachmentReference){0, GENERAL}};
    run_pass(INFO(RenderPassCreateInfo, RENDER_PASS_CREATE_INFO, .attachmentCount = 1, &attachment, 1, &subpass),
             &image);
    assert_all_bytes(&image, VK_IMAGE_ASPECT_STENCIL_BIT, 7);
}

static void a_device_address_is_as_aligned_as_its_buffer(void **state)
{
    for (uint64_t size_B = 4; size_B < 1 << 24; size_B *= 4) {
        struct buffer buffer = make_buffer(size_B, NULL);
        VkMemoryRequirements requirements;
        vkGetBufferMemoryRequirements(gpu.device, buffer.handle, &requirements);
        assert_int_equal(buffer.address % requirements.alignment, 0);
    }
}

static void a_smaller_image_fits_the_memory_of_a_larger(void **state)
{
    struct image larger = IMAGE(R8G8B8A8_UNORM, 129, 57), smaller = IMAGE(R8G8B8A8_UNORM, 128, 57, .unbound = true);
    assert_vk(vkBindImageMemory(gpu.device, smaller.handle, larger.memory, 0));
}

static void memory_that_is_asked_for_as_zeros_is_not_poisoned(void **state)
{
    static const uint8_t zeros[5000];
    uint8_t *bytes;
    make_memory(
        (VkMemoryRequirements){sizeof(zeros), 1, ~0U},
        INFO(MemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT),
        &bytes);
    assert_bytes(bytes, zeros, sizeof(zeros));
}

static void a_clear_of_attachments_follows_the_condition(void **state)
{
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t word = i & 1, inverted = i >> 1;
        struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = ATTACHMENT);
        VkBuffer buffer = CREATE(Buffer, BUFFER, .size = sizeof(word), VK_BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT);
        uint8_t *bytes;
        assert_vk(
            vkBindBufferMemory(gpu.device, buffer, make_memory((VkMemoryRequirements){64, 1, ~0U}, NULL, &bytes), 0));

        VkCommandBuffer cmd = begin();
        begin_rendering(cmd, &image, VK_ATTACHMENT_LOAD_OP_CLEAR, VK_ATTACHMENT_STORE_OP_STORE);
        CALL(vkCmdBeginConditionalRenderingEXT, cmd,
             INFO(ConditionalRenderingBeginInfoEXT, CONDITIONAL_RENDERING_BEGIN_INFO_EXT, .buffer = buffer,
                  .flags = inverted));
        vkCmdClearAttachments(cmd, 1, &(VkClearAttachment){VK_IMAGE_ASPECT_COLOR_BIT}, 1,
                              &(VkClearRect){whole_area(&image), 0, 1});
        CALL(vkCmdEndConditionalRenderingEXT, cmd);
        vkCmdEndRendering(cmd);
        memcpy(bytes, &word, sizeof(word));
        submit(cmd);
        assert_all_bytes(&image, VK_IMAGE_ASPECT_COLOR_BIT, word != inverted ? 0 : UINT8_MAX);
    }
}

static void draw_to(VkCommandBuffer cmd, const struct image *image, VkAttachmentStoreOp store)
{
    begin_rendering(cmd, image, VK_ATTACHMENT_LOAD_OP_DONT_CARE, store);
    vkCmdDraw(cmd, 3, 1, 0, 0);
    vkCmdEndRendering(cmd);
}

static void with_draws_skipped_no_stress_changes_what_they_should_have_written(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = ATTACHMENT);
    RUN(draw_to, &image, VK_ATTACHMENT_STORE_OP_STORE);
    assert_all_bytes(&image, VK_IMAGE_ASPECT_COLOR_BIT, 0);
    RUN(clear_to, &image, 1);
    RUN(draw_to, &image, VK_ATTACHMENT_STORE_OP_DONT_CARE);
    RUN(draw_to, &image, VK_ATTACHMENT_STORE_OP_STORE);
    assert_all_bytes(&image, VK_IMAGE_ASPECT_COLOR_BIT, UINT8_MAX);
    expect_message("FERRY_DRAWS=skip");
}

static void the_lack_of_a_draw_is_handed_on_and_told_once(void **state)
{
    struct image drawn = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = ATTACHMENT),
                 copy = IMAGE(R8G8B8A8_UNORM, 20, 20);
    assert_vk(CALL(vkSetDebugUtilsObjectNameEXT, gpu.device,
                   INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, VK_OBJECT_TYPE_IMAGE,
                        (uintptr_t)copy.handle, "copy")));
    RUN(draw_to, &drawn, VK_ATTACHMENT_STORE_OP_STORE);
    take_messages("are left out");
    RUN(vkCmdCopyImage, drawn.handle, GENERAL, copy.handle, GENERAL, 1,
        &(VkImageCopy){whole_level(&drawn, 0), {0}, whole_level(&copy, 0), {0}, {1, 1, 1}});
    RUN(clear_to, &drawn, 1);
    download(&drawn, whole_level(&drawn, 0));
    assert_null(next_message());

    download(&copy, whole_level(&copy, 0));
    download(&copy, whole_level(&copy, 0));
    assert_non_null(strstr(next_message(), "lacks a draw that was skipped (FERRY_DRAWS=skip), so these are not the "
                                           "bytes that a GPU would give (image \"copy\")"));
    assert_null(next_message());
}

#define BOTH(function, layerless, more) \
    TEST_WITH(function, layerless, more "FERRY_STRESS="), TEST_WITH(function, layerless, more HARDEST)
/* The layer follows no layouts through events, and knows no draw without a pipeline. */
TEST_MAIN(BOTH(the_transition_of_an_event_happens_once_each_time_it_is_set, true, ""),
          BOTH(an_aliased_attachment_changes_its_layout_at_its_first_use, false, ""),
          BOTH(an_attachment_that_is_only_an_input_is_loaded, false, ""),
          BOTH(a_device_address_is_as_aligned_as_its_buffer, false, ""),
          BOTH(a_smaller_image_fits_the_memory_of_a_larger, false, ""),
          BOTH(memory_that_is_asked_for_as_zeros_is_not_poisoned, false, ""),
          BOTH(a_clear_of_attachments_follows_the_condition, false, ""),
          BOTH(with_draws_skipped_no_stress_changes_what_they_should_have_written, true, "FERRY_DRAWS=skip "),
          BOTH(the_lack_of_a_draw_is_handed_on_and_told_once, true, "FERRY_DRAWS=skip "))
