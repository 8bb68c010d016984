/* The checks that are always on: each refuses by its VUID, writes nothing, and leaves the device working. */
#include "tests/transfer/forms.h"

/*
 * The specification may have several rules for one mistake. `numbers` lists those that may be
 * named, as "00171 13037".
 */
static void expect_one_of(const char *numbers)
{
    unsigned count = 0;
    for (size_t at = 0; at < strlen(numbers); at += 6) {
        char ending[8];
        snprintf(ending, sizeof(ending), "-%.5s]", numbers + at);
        count += take_messages(ending);
    }
    if (!count)
        fail_case("no message has a VUID that ends in one of %s", numbers);
}

static void expect_refused(VkCommandBuffer cmd, const char *numbers)
{
    assert_result(vkEndCommandBuffer(cmd), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_one_of(numbers);
}

#define REFUSED(numbers, command, ...)         \
    do {                                       \
        VkCommandBuffer refused_cmd = begin(); \
        set_case("line %d", __LINE__);         \
        command(refused_cmd, __VA_ARGS__);     \
        expect_refused(refused_cmd, numbers);  \
    } while (0)

#define OUTSIDE "04565 04566 04554 04557 13032 13033 "
#define SHORT_BUFFER "00171 00183 13037 11365 "

static void bad_regions_of_buffer_and_image_are_refused(void **state)
{
    static const struct {
        VkBufferImageCopy region;
        const char *numbers;
        bool only_buffer; /* the host form cannot know that */
        VkSurfaceTransformFlagBitsKHR rotation;
    } cases[] = {
        {{0, 0, 0, LEVEL(0), {1, 0}, {16, 1, 1}}, OUTSIDE "07971 06223 00197"},
        {{0, 0, 0, LEVEL(0), {-1, 0}, {4, 1, 1}}, OUTSIDE "07971 06223 00197"},
        {{0, 0, 0, LEVEL(0), {INT32_MAX - 7, 0}, {16, 1, 1}}, OUTSIDE "07971 06223 00197"},
        {{0, 0, 0, LEVEL(0), {0, INT32_MAX}, {1, 2, 1}}, OUTSIDE "07972 06224 00198"},
        {{0, 0, 0, LEVEL(1), {0, 0}, {1, 9, 1}}, OUTSIDE "07972 06224 00198"},
        {{0, 0, 0, LEVEL(0), {0, 0, 1}, {1, 1, 1}}, OUTSIDE "09104 07980"},
        {{0, 0, 0, LEVEL(2), {0}, {1, 1, 1}}, "07967"},
        {{0, 0, 0, {COLOR, 0, 1, 2}, {0}, {1, 1, 1}}, "07968"},
        {{0, 0, 0, {COLOR, 0, UINT32_MAX, 2}, {0}, {1, 1, 1}}, "07968"},
        {{0, 0, 0, {DEPTH, 0, 0, 1}, {0}, {1, 1, 1}}, "09105"},
        {{4, 0, 0, LEVEL(0), {0}, {16, 16, 1}}, SHORT_BUFFER, true},
        {{UINT64_MAX - 3, 0, 0, LEVEL(0), {0}, {2, 1, 1}}, SHORT_BUFFER, true},
        {{0, 1u << 31, 0, LEVEL(0), {0}, {1, 3, 1}}, SHORT_BUFFER "09108", true},
        {{0, 1u << 31, 1u << 31, {COLOR, 0, 0, 2}, {0}, {1, 1, 1}}, SHORT_BUFFER "09108", true},
        {{0, 0, 0, LEVEL(0), {3, 0}, {2, 4, 1}}, OUTSIDE, .rotation = VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR},
        {{0, 0, 0, LEVEL(0), {4, INT32_MIN}, {2, 4, 1}}, OUTSIDE, .rotation = VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR},
    };
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 16, 16, .levels = 2, .layers = 2);
    const void *before = random_bytes(1024);
    struct buffer buffer = make_buffer(1024, before);
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        FOR_EACH_FORM(form, FORM_ADDRESS) {
            struct transfer transfer = {form, twin, cases[i / 2].region, i % 2, cases[i / 2].rotation};
            if (form == FORM_HOST ? cases[i / 2].only_buffer || transfer.rotation
                                  : form == FORM_ORIGINAL && transfer.rotation)
                continue;
            set_case("case %zu, %s, download %zu", i / 2, form_names[form], i % 2);
            VkCommandBuffer cmd = begin();
            assert_result(record_transfer(cmd, &transfer, &buffer) ?: vkEndCommandBuffer(cmd),
                          VK_ERROR_VALIDATION_FAILED_EXT);
            expect_one_of(cases[i / 2].numbers);
        }
    }
    assert_bytes(buffer.data, before, 1024);
    check_twin(twin);
}

static void bad_regions_between_images_are_refused(void **state)
{
    struct twin *a = TWIN(R8G8B8A8_UNORM, 16, 16), *b = TWIN(R8G8B8A8_UNORM, 8, 8);
    FOR_EACH_FORM(form, FORM_2) {
        REFUSED("00144", record_copy, form, a, b, (VkImageCopy){LEVEL(0), {INT32_MAX - 3}, LEVEL(0), {0}, {8, 1, 1}});
        REFUSED("00151", record_copy, form, a, b, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {8, 9, 1}});
        REFUSED("07967", record_copy, form, a, b, (VkImageCopy){LEVEL(0), {0}, LEVEL(1), {0}, {1, 1, 1}});
        REFUSED("07968", record_copy, form, a, b, (VkImageCopy){{COLOR, 0, 1, 1}, {0}, LEVEL(0), {0}, {1, 1, 1}});
        REFUSED("00243", record_blit,
                &(struct blit){form, a, b, {LEVEL(0), {{INT32_MIN}, {4, 4, 1}}, LEVEL(0), {{0}, {4, 4, 1}}}});
        REFUSED("00249", record_blit,
                &(struct blit){form, a, b, {LEVEL(0), {{0}, {4, 4, 1}}, LEVEL(0), {{0}, {4, 9, 1}}}});
        REFUSED("01705", record_blit,
                &(struct blit){form, a, b, {LEVEL(1), {{0}, {1, 1, 1}}, LEVEL(0), {{0}, {1, 1, 1}}}});
    }
    assert_result(record_copy(NULL, FORM_HOST, b, b, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {5}, {4, 1, 1}}),
                  VK_ERROR_VALIDATION_FAILED_EXT);
    expect_one_of("07971");
    REFUSED("01470", vkCmdClearColorImage, b->image.handle, GENERAL, &(VkClearColorValue){0}, 1,
            &(VkImageSubresourceRange){COLOR, 1, VK_REMAINING_MIP_LEVELS, 0, 1});
    REFUSED("01693", vkCmdClearColorImage, b->image.handle, GENERAL, &(VkClearColorValue){0}, 1,
            &(VkImageSubresourceRange){COLOR, 0, 1, 0, 2});
    REFUSED("00274", vkCmdResolveImage, IMAGE(R8G8B8A8_UNORM, 9, 8, .samples = 4).handle, GENERAL, b->image.handle,
            GENERAL, 1, &(VkImageResolve){LEVEL(0), {0}, LEVEL(0), {0}, {9, 8, 1}});
    check_twin(b);
}

static void commands_without_a_meaning_are_refused(void **state)
{
    struct twin *bytes = TWIN(R8_UINT, 4, 4), *floats = TWIN(R32_SFLOAT, 4, 4),
                *blocks = TWIN(BC1_RGB_UNORM_BLOCK, 4, 4);
    FOR_EACH_FORM(form, FORM_2) {
        REFUSED("01548", record_copy, form, bytes, floats, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {4, 4, 1}});
        REFUSED("00230", record_blit, &(struct blit){form, bytes, floats, whole_blit(bytes, floats)});
        REFUSED("02000", record_blit, &(struct blit){form, floats, blocks, whole_blit(floats, blocks)});
    }
}

static void bad_buffer_ranges_are_refused(void **state)
{
    struct buffer a = make_buffer(64, NULL), b = make_buffer(32, NULL);
    REFUSED("00116", vkCmdCopyBuffer, a.handle, b.handle, 1, &(VkBufferCopy){0, 0, 33});
    REFUSED("00113 00115", vkCmdCopyBuffer, a.handle, b.handle, 1, &(VkBufferCopy){UINT64_MAX - 3, 0, 8});
    REFUSED("00027", vkCmdFillBuffer, b.handle, 8, UINT64_MAX - 7, 0);
    REFUSED("00033", vkCmdUpdateBuffer, b.handle, 28, 8, "12345678");
}

static void addresses_outside_live_buffers_are_refused(void **state)
{
    struct buffer live = make_buffer(64, NULL);
    size_t mark = release_mark();
    VkDeviceAddress freed = make_buffer(64, NULL).address;
    release_since(mark);
    uint8_t own[16] = "the program's";
    const VkDeviceAddressRangeKHR ranges[] = {
        {live.address + 56, 16}, {freed, 16}, {(uintptr_t)own, 16}, {UINT64_MAX - 7, 16}, {8, 16}};
    for (const VkDeviceAddressRangeKHR *bad = ranges; bad < ranges + ARRAY_SIZE(ranges); bad++) {
        REFUSED("11365", EXT(vkCmdFillMemoryKHR), bad, 0, 0);
        REFUSED("11365", EXT(vkCmdUpdateMemoryKHR), bad, 0, 16, own);
        REFUSED("11365", EXT(vkCmdCopyMemoryKHR),
                INFO(CopyDeviceMemoryInfoKHR, COPY_DEVICE_MEMORY_INFO_KHR, NULL, 1,
                     INFO(DeviceMemoryCopyKHR, DEVICE_MEMORY_COPY_KHR, NULL, *bad, 0, {live.address, 16})));
    }
    assert_string_equal((char *)own, "the program's");
}

static void a_range_of_the_wrong_size_passes_if_the_rows_are_in_a_buffer(void **state)
{
    const uint8_t *texels = random_bytes(32);
    struct buffer buffer = make_buffer(32, texels);
    for (uint64_t size_B = 16; size_B <= 64; size_B *= 4) {
        struct image image = IMAGE(R8_UNORM, 4, 4, .layers = 2);
        VkImageSubresourceLayers layers = whole_level(&image, 0);
        RUN(EXT(vkCmdCopyMemoryToImageKHR),
            INFO(CopyDeviceMemoryImageInfoKHR, COPY_DEVICE_MEMORY_IMAGE_INFO_KHR, NULL, image.handle, 1,
                 INFO(DeviceMemoryImageCopyKHR, DEVICE_MEMORY_IMAGE_COPY_KHR, .addressRange = {buffer.address, size_B},
                      .imageSubresource = layers, GENERAL, .imageExtent = {4, 4, 1})));
        assert_bytes(download(&image, layers), texels, 32);
    }
}

static void unbound_resources_are_refused(void **state)
{
    struct image image = IMAGE(R8_UNORM, 4, 4, .unbound = true);
    VkBuffer buffer = CREATE(Buffer, BUFFER, .size = 16, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    REFUSED("00031", vkCmdFillBuffer, buffer, 0, 16, 0);
    REFUSED("07966", vkCmdCopyBufferToImage, make_buffer(16, NULL).handle, image.handle, GENERAL, 1,
            &(VkBufferImageCopy){0, 0, 0, LEVEL(0), {0}, {4, 4, 1}});
}

static void bindings_past_the_allocation_are_refused(void **state)
{
    VkDeviceMemory memory = make_buffer(1 << 16, NULL).memory;
    VkBuffer buffer = CREATE(Buffer, BUFFER, .size = 1 << 17, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    assert_result(vkBindBufferMemory(gpu.device, buffer, memory, 0), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_one_of("01037 10741");
    VkImage image = IMAGE(R8_UNORM, 4, 4, .unbound = true).handle;
    assert_result(vkBindImageMemory(gpu.device, image, memory, -(1ull << 16)), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_one_of("01046 01049 10737");
}

static void message_names_the_command_the_object_and_the_value(void **state)
{
    struct buffer buffer = make_buffer(32, NULL);
    assert_vk(CALL(vkSetDebugUtilsObjectNameEXT, gpu.device,
                   INFO(DebugUtilsObjectNameInfoEXT, DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL, VK_OBJECT_TYPE_BUFFER,
                        (uint64_t)buffer.handle, "staging")));
    VkCommandBuffer cmd = begin();
    vkCmdFillBuffer(cmd, buffer.handle, 0, 4444, 0);
    const char *text = expect_message("[VUID-vkCmdFillBuffer-size-00027]");
    assert_true(strstr(strchr(text, ']'), "vkCmdFillBuffer") && strstr(text, "staging") && strstr(text, "4444"));
}

static void indirect_copy_outside_memory_loses_the_device(void **state)
{
    struct buffer buffer = make_buffer(8, "abcdefgh");
    struct buffer list =
        make_buffer(24, &(VkCopyMemoryIndirectCommandKHR){buffer.address, buffer.address + 4, 1ull << 40});
    VkCommandBuffer cmd = begin();
    CALL(vkCmdCopyMemoryIndirectKHR, cmd,
         INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, NULL, 0, 0, 1, {list.address, 24, 24}));
    expect_device_lost(cmd, "VUID-VkCopyMemoryIndirectCommandKHR-");
    assert_bytes(buffer.data, "abcdefgh", 8);
}

static void indirect_upload_outside_the_image_loses_the_device(void **state)
{
    struct transfer transfer = {FORM_INDIRECT, TWIN(R8_UNORM, 4, 4), {0, 0, 0, LEVEL(0), {INT32_MAX - 1}, {4, 1, 1}}};
    struct buffer buffer = make_buffer(16, NULL);
    VkCommandBuffer cmd = begin();
    record_transfer(cmd, &transfer, &buffer);
    expect_device_lost(cmd, "VUID-VkCopyMemoryToImageIndirectCommandKHR-image");
}

TEST_MAIN(TEST_INVALID(bad_regions_of_buffer_and_image_are_refused),
          TEST_INVALID(bad_regions_between_images_are_refused), TEST_INVALID(commands_without_a_meaning_are_refused),
          TEST_INVALID(bad_buffer_ranges_are_refused), TEST_INVALID(addresses_outside_live_buffers_are_refused),
          TEST_INVALID(a_range_of_the_wrong_size_passes_if_the_rows_are_in_a_buffer),
          TEST_INVALID(unbound_resources_are_refused), TEST_INVALID(bindings_past_the_allocation_are_refused),
          TEST_INVALID(message_names_the_command_the_object_and_the_value),
          TEST_INVALID(indirect_copy_outside_memory_loses_the_device),
          TEST_INVALID(indirect_upload_outside_the_image_loses_the_device))
