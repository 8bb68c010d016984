/* What programs wrongly assume of swapchains, and the settings that show it. */
#include "tests/frames/frames.h"
#include "tests/stress/stress.h"

#define FRAME_COUNT 24

static void note_order(const char *settings, uint32_t order[FRAME_COUNT])
{
    reopen_with(settings);
    const struct chain *chain = make_small_chain();
    for (int i = 0; i < FRAME_COUNT; i++)
        assert_vk(present(chain, order[i] = draw(chain, NULL), NULL));
}

static void shuffled_images_come_in_a_changing_but_repeatable_order(void **state)
{
    uint32_t plain[FRAME_COUNT], shuffled[FRAME_COUNT], again[FRAME_COUNT], steps_seen = 0;
    note_order("FERRY_STRESS=", plain);
    note_order("FERRY_STRESS=shuffle", shuffled);
    note_order("FERRY_STRESS=all FERRY_CHECKS=all FERRY_THREADS=1", again);
    assert_memory_equal(shuffled, again, sizeof(again));
    assert_int_not_equal(shuffled[0], 0);
    for (int i = 1; i < FRAME_COUNT; i++) {
        assert_int_equal(plain[i], i % 3);
        steps_seen |= 1u << (shuffled[i] + 3 - shuffled[i - 1]) % 3;
    }
    assert_int_equal(steps_seen, 7);
}

static VkResult present_after(const struct chain *chain, uint32_t index, VkSemaphore wait)
{
    return vkQueuePresentKHR(gpu.queue,
                             INFO(PresentInfoKHR, PRESENT_INFO_KHR, NULL, 1, &wait, 1, &chain->handle, &index));
}

/* Each frame signals one of `count` semaphores for its present, and waits for its own fence. */
static VkResult present_with_semaphores(uint32_t count)
{
    reopen_with("FERRY_CHECKS=all FERRY_STRESS=");
    const struct chain *chain = make_small_chain();
    VkSemaphore semaphores[3];
    for (uint32_t i = 0; i < count; i++)
        semaphores[i] = CREATE(Semaphore, SEMAPHORE, .flags = 0);
    for (int frame = 0; frame < 7; frame++) {
        uint32_t index;
        VkSemaphore acquired = CREATE(Semaphore, SEMAPHORE, .flags = 0);
        assert_vk(vkAcquireNextImageKHR(gpu.device, chain->handle, FOREVER, acquired, VK_NULL_HANDLE, &index));
        VkCommandBuffer cmd = begin();
        change_layout(cmd, &chain->images[index], VK_IMAGE_LAYOUT_UNDEFINED, PRESENT_SRC);
        end(cmd);
        VkFence fence = make_fence();
        VkResult result = try_submit(
            (struct submission){.cmd = cmd, .wait = acquired, .signal = semaphores[index % count], .fence = fence});
        if (result != VK_SUCCESS)
            return result;
        assert_vk(present_after(chain, index, semaphores[index % count]));
        assert_vk(wait_for_fence(fence, FOREVER));
    }
    return vkDeviceWaitIdle(gpu.device);
}

static void the_semaphore_of_a_present_is_busy_until_its_image_comes_back(void **state)
{
    assert_vk(present_with_semaphores(3));
    assert_int_not_equal(present_with_semaphores(1), VK_SUCCESS);
    expect_message("00067");
}

static void a_captured_present_returns_before_what_it_waits_for(void **state)
{
    start_afresh(CAPTURE);
    const struct chain *chain = make_small_chain();
    const void *texels = random_frame(chain);
    uint32_t index = draw(chain, texels);
    VkSemaphore gate = make_timeline(0);
    SUBMIT(.wait = gate, .wait_value = 1);
    assert_vk(present(chain, index, NULL));
    signal_timeline(gate, 1);
    assert_vk(vkQueueWaitIdle(gpu.queue));
    assert_hashes(line_for("000001", &chain->images[index], texels, 0));
}

static void acquires_fail_once_from_then_on_or_every_so_often(void **state)
{
    const char *const plans[][2] = {
        {"FERRY_FAIL=acquire:2", "-x----"}, {"FERRY_FAIL=acquire:4+", "---xxx"}, {"FERRY_FAIL=acquire:3*", "--x--x"}};
    for (size_t i = 0; i < ARRAY_SIZE(plans); i++) {
        reopen_with(plans[i][0]);
        for (const char *fate = plans[i][1]; *fate; fate++) {
            assert_result(try_acquire(make_small_chain(), 0, &(uint32_t){0}),
                          *fate == 'x' ? VK_ERROR_OUT_OF_DATE_KHR : VK_SUCCESS);
            assert_int_equal(take_messages(plans[i][0] + strlen("FERRY_FAIL=")), *fate == 'x');
        }
    }
}

static void assert_chain_is_refused(VkSwapchainCreateInfoKHR info, const char *note)
{
    assert_result(vkCreateSwapchainKHR(gpu.device, &info, NULL, &(VkSwapchainKHR){0}), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_message(note);
}

static void discrete_has_no_most_images(void **state)
{
    reopen_with("FERRY_DEVICE=discrete");
    VkSwapchainCreateInfoKHR info = chain_info(make_surface(), VK_FORMAT_B8G8R8A8_UNORM, 8, 8);
    VkSurfaceCapabilitiesKHR capabilities;
    assert_vk(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physical, info.surface, &capabilities));
    info.minImageCount = MIN(3, capabilities.maxImageCount);
    assert_chain_is_refused(info, "discrete");
    info.minImageCount = 16;
    assert_int_equal(make_chain(info)->image_count, 16);
}

static void mobile_presents_only_rgba_and_gives_more_images(void **state)
{
    reopen_with("FERRY_DEVICE=mobile");
    assert_chain_is_refused(chain_info(make_surface(), VK_FORMAT_B8G8R8A8_UNORM, 8, 8), "mobile");
    const struct chain *chain = make_small_chain();
    assert_true(chain->image_count > chain->info.minImageCount);
}

FRAMES_MAIN(TEST_INVALID(shuffled_images_come_in_a_changing_but_repeatable_order),
            TEST_INVALID(the_semaphore_of_a_present_is_busy_until_its_image_comes_back),
            TEST(a_captured_present_returns_before_what_it_waits_for),
            TEST_INVALID(acquires_fail_once_from_then_on_or_every_so_often), TEST_INVALID(discrete_has_no_most_images),
            TEST_INVALID(mobile_presents_only_rgba_and_gives_more_images))
