/* Headless surfaces and their swapchains, with nothing captured. */
#include "tests/frames/frames.h"

static void new_images_are_zeros_under_every_stress(void **state)
{
    const struct chain *chain = make_small_chain();
    const struct image *image = &chain->images[acquire(chain)];
    assert_bytes(download(image, whole_level(image, 0)), scratch(frame_size_B(image)), frame_size_B(image));
}

static void images_come_back_in_the_order_given_and_keep_their_texels(void **state)
{
    const struct chain *chain = make_small_chain();
    const void *texels[] = {random_frame(chain), random_frame(chain), random_frame(chain)};
    uint32_t a = draw(chain, texels[0]), b = draw(chain, texels[1]);
    assert_vk(present(chain, b, NULL));
    uint32_t c = draw(chain, texels[2]);
    assert_vk(present(chain, c, NULL));
    assert_vk(present(chain, a, NULL));

    const uint32_t order[] = {b, c, a};
    for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
        const struct image *image = &chain->images[order[i]];
        assert_int_equal(acquire(chain), order[i]);
        RUN(change_layout, image, PRESENT_SRC, GENERAL);
        assert_bytes(download(image, whole_level(image, 0)), texels[(i + 1) % 3], frame_size_B(image));
    }
}

static void acquiring_more_than_there_are_times_out_and_never_hangs(void **state)
{
    const struct chain *chain = make_small_chain();
    uint32_t index;
    for (uint32_t i = 0; i < chain->image_count; i++)
        acquire(chain);
    assert_result(try_acquire(chain, 0, &index), VK_NOT_READY);
    assert_result(try_acquire(chain, 1000000, &index), VK_TIMEOUT);
    assert_result(try_acquire(chain, UINT64_MAX, &index), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_message("VUID-vkAcquireNextImageKHR-surface-07783");

    assert_vk(CALL(vkReleaseSwapchainImagesEXT, gpu.device,
                   INFO(ReleaseSwapchainImagesInfoEXT, RELEASE_SWAPCHAIN_IMAGES_INFO_EXT, .swapchain = chain->handle,
                        .imageIndexCount = 1, .pImageIndices = &(uint32_t){1})));
    assert_vk(try_acquire(chain, 0, &index));
    assert_int_equal(index, 1);
}

static void a_present_waits_for_its_queue_and_then_signals_its_id_and_fence(void **state)
{
    const struct chain *chain = make_small_chain();
    uint32_t index = draw(chain, NULL);
    VkSemaphore gate = CREATE(Semaphore, SEMAPHORE,
                              .pNext = INFO(SemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO,
                                            .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE));
    assert_vk(vkQueueSubmit2(
        gpu.queue, 1,
        INFO(SubmitInfo2, SUBMIT_INFO_2, .waitSemaphoreInfoCount = 1,
             .pWaitSemaphoreInfos = INFO(SemaphoreSubmitInfo, SEMAPHORE_SUBMIT_INFO, .semaphore = gate, .value = 1)),
        VK_NULL_HANDLE));
    VkFence fence = CREATE(Fence, FENCE, .flags = 0);
    void *id = INFO(PresentIdKHR, PRESENT_ID_KHR, .swapchainCount = 1, .pPresentIds = &(uint64_t){7});
    assert_vk(present(chain, index,
                      INFO(SwapchainPresentFenceInfoEXT, SWAPCHAIN_PRESENT_FENCE_INFO_EXT, .pNext = id,
                           .swapchainCount = 1, .pFences = &fence)));
    assert_result(CALL(vkWaitForPresentKHR, gpu.device, chain->handle, 7, 1000000), VK_TIMEOUT);
    assert_result(vkGetFenceStatus(gpu.device, fence), VK_NOT_READY);

    assert_vk(
        vkSignalSemaphore(gpu.device, INFO(SemaphoreSignalInfo, SEMAPHORE_SIGNAL_INFO, .semaphore = gate, .value = 1)));
    assert_vk(CALL(vkWaitForPresentKHR, gpu.device, chain->handle, 7, UINT64_MAX));
    assert_vk(vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, UINT64_MAX));
    assert_result(CALL(vkWaitForPresentKHR, gpu.device, chain->handle, 8, 0), VK_TIMEOUT);
}

static void a_surface_has_one_swapchain_and_a_retired_one_still_presents(void **state)
{
    const struct chain *old = make_small_chain();
    uint32_t index = draw(old, NULL);
    VkSwapchainCreateInfoKHR info = old->info;
    assert_result(vkCreateSwapchainKHR(gpu.device, &info, NULL, &(VkSwapchainKHR){0}),
                  VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
    expect_message("oldSwapchain");

    info.oldSwapchain = old->handle;
    const struct chain *chain = make_chain(info);
    assert_vk(present(old, index, NULL));
    assert_vk(present(chain, draw(chain, NULL), NULL));
    assert_result(try_acquire(old, 0, &index), VK_ERROR_OUT_OF_DATE_KHR);
}

static void a_swapchain_may_be_destroyed_while_its_present_is_pending(void **state)
{
    struct chain chain = {chain_info(make_surface(), VK_FORMAT_R8G8B8A8_UNORM, 8, 8)};
    assert_vk(vkCreateSwapchainKHR(gpu.device, &chain.info, NULL, &chain.handle));
    assert_vk(present(&chain, acquire(&chain), NULL));
    vkDestroySwapchainKHR(gpu.device, chain.handle, NULL);
    assert_vk(vkDeviceWaitIdle(gpu.device));
}

static void a_mutable_swapchain_is_cleared_through_an_srgb_view(void **state)
{
    const VkFormat formats[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB};
    VkSwapchainCreateInfoKHR info = chain_info(make_surface(), formats[0], 1, 1);
    VkImageFormatListCreateInfo list = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, info.pNext, 2, formats};
    info.pNext = &list;
    info.flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    info.imageUsage |= VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    const struct chain *chain = make_chain(info);
    const struct image *image = &chain->images[acquire(chain)];
    VkImageView view = CREATE(ImageView, IMAGE_VIEW, .image = image->handle, .viewType = VK_IMAGE_VIEW_TYPE_2D,
                              .format = formats[1], .subresourceRange = whole_image(image));

    VkCommandBuffer cmd = begin();
    change_layout(cmd, image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    const VkRenderingAttachmentInfo *attachment =
        INFO(RenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, .imageView = view, .imageLayout = GENERAL,
             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .clearValue.color.float32 = {0.2f, 0, 1, 0.2f});
    vkCmdBeginRendering(cmd, INFO(RenderingInfo, RENDERING_INFO, .renderArea.extent = {1, 1}, .layerCount = 1,
                                  .colorAttachmentCount = 1, .pColorAttachments = attachment));
    vkCmdEndRendering(cmd);
    submit(cmd);
    assert_bytes(download(image, whole_level(image, 0)), ((uint8_t[]){124, 0, 255, 51}), 4);
}

static void an_image_bound_to_a_swapchain_shares_its_texels_and_layout(void **state)
{
    const struct chain *chain = make_small_chain();
    uint32_t index = acquire(chain);
    struct image alias =
        IMAGE(R8G8B8A8_UNORM, 37, 21, .unbound = true,
              .next = INFO(ImageSwapchainCreateInfoKHR, IMAGE_SWAPCHAIN_CREATE_INFO_KHR, .swapchain = chain->handle));
    VkBindImageMemorySwapchainInfoKHR shared = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR, NULL,
                                                chain->handle, 3};
    VkBindImageMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &shared, alias.handle};
    assert_result(vkBindImageMemory2(gpu.device, 1, &bind), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_message("imageIndex-01644");
    shared.imageIndex = index;
    assert_vk(vkBindImageMemory2(gpu.device, 1, &bind));

    const void *texels = random_frame(chain);
    RUN(change_layout, &alias, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    upload(&alias, whole_level(&alias, 0), texels);
    RUN(change_layout, &alias, GENERAL, PRESENT_SRC);
    assert_vk(present(chain, index, NULL));
    assert_hashes(line_for("000001", &alias, texels, 0));
}

static void impossible_swapchains_and_presents_are_refused(void **state)
{
    VkSwapchainCreateInfoKHR good = chain_info(make_surface(), VK_FORMAT_B8G8R8A8_SRGB, 8, 8);
    VkSwapchainCreateInfoKHR bad[] = {good, good, good, good, good};
    const char *rules[] = {"minImageCount-01272", "imageFormat-01273", "imageExtent-01689", "pNext-07781",
                           "imageArrayLayers-01275"};
    bad[0].minImageCount = 17;
    bad[1].imageFormat = VK_FORMAT_D16_UNORM;
    bad[2].imageExtent.width = 0;
    bad[3].imageExtent.height = UINT32_MAX;
    bad[4].imageArrayLayers = 2;
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
        assert_result(vkCreateSwapchainKHR(gpu.device, &bad[i], NULL, &(VkSwapchainKHR){0}),
                      VK_ERROR_VALIDATION_FAILED_EXT);
        expect_message(rules[i]);
    }

    const struct chain *chain = make_chain(good);
    for (uint32_t index = 0; index < 200; index += 100) {
        assert_result(present(chain, index, NULL), VK_ERROR_VALIDATION_FAILED_EXT);
        expect_message("VUID-VkPresentInfoKHR-pImageIndices-01430");
    }
    assert_vk(present(chain, acquire(chain), NULL));
}

static void strict_checks_catch_a_present_in_the_wrong_layout(void **state)
{
    discard_device_after_test();
    const struct chain *chain = make_small_chain();
    present(chain, acquire(chain), NULL);
    assert_result(vkQueueWaitIdle(gpu.queue), VK_ERROR_DEVICE_LOST);
    expect_message("VUID-VkPresentInfoKHR-pImageIndices-01430");
    assert_result(try_acquire(chain, UINT64_MAX, &(uint32_t){0}), VK_ERROR_DEVICE_LOST);
}

FRAMES_MAIN(TEST_WITH(new_images_are_zeros_under_every_stress, .no_layer = true,
                      .settings = "FERRY_CHECKS=safe FERRY_STRESS=all"),
            TEST(images_come_back_in_the_order_given_and_keep_their_texels),
            TEST(a_present_waits_for_its_queue_and_then_signals_its_id_and_fence),
            TEST(a_mutable_swapchain_is_cleared_through_an_srgb_view),
            TEST_WITH(images_come_back_in_the_order_given_and_keep_their_texels,
                      .settings = "FERRY_CHECKS=all FERRY_STRESS=noncoherent,poison,pitch,delay,discard"),
            TEST_INVALID(acquiring_more_than_there_are_times_out_and_never_hangs),
            TEST_INVALID(a_surface_has_one_swapchain_and_a_retired_one_still_presents),
            TEST_INVALID(impossible_swapchains_and_presents_are_refused),
            TEST_WITH(a_swapchain_may_be_destroyed_while_its_present_is_pending, .no_layer = true,
                      .settings = "FERRY_CHECKS=safe FERRY_STRESS=delay"),
            TEST_WITH(an_image_bound_to_a_swapchain_shares_its_texels_and_layout, .no_layer = true,
                      .settings = CAPTURE "FERRY_CHECKS=strict FERRY_STRESS=all"),
            TEST_WITH(strict_checks_catch_a_present_in_the_wrong_layout, .no_layer = true,
                      .settings = "FERRY_CHECKS=strict"))
