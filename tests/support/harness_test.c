/* Shows that the harness can be trusted: the right loader, a layer that is awake, and messages that are heard. */
#include "tests/support/support.h"

static void loader_is_newer_than_the_device(void **state)
{
    uint32_t version;
    assert_vk(vkEnumerateInstanceVersion(&version));
    assert_true(version >= VK_MAKE_API_VERSION(0, 1, 4, 0));
}

static void create_fence_with_unknown_flags(void)
{
    (void)CREATE(Fence, FENCE, .flags = 1 << 20);
}

static void layer_reports_a_broken_rule(void **state)
{
    create_fence_with_unknown_flags();
    expect_message("VUID-VkFenceCreateInfo-flags-parameter");
}

static void layer_can_be_left_out(void **state)
{
    create_fence_with_unknown_flags();
    assert_int_equal(take_messages(""), 0);
}

static void unexpected_message_fails_the_test(void **state)
{
    create_fence_with_unknown_flags();
    assert_int_not_equal(test_teardown(state), 0);
}

static void upload_comes_back(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, 5, 3);
    const void *texels = random_bytes(60);
    upload(&image, whole_level(&image, 0), texels);
    assert_bytes(download(&image, whole_level(&image, 0)), texels, 60);
}

TEST_MAIN(TEST(loader_is_newer_than_the_device), TEST(layer_reports_a_broken_rule),
          TEST(unexpected_message_fails_the_test), TEST(upload_comes_back), TEST_INVALID(layer_can_be_left_out))
