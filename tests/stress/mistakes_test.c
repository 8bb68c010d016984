/* Small programs with one mistake each. It goes unnoticed without its stress, and once mended they pass under all. */
#include "tests/stress/stress.h"

#define SIZE_B 1024
#define SIDE_PX 16

/* Returns whether it got the bytes that it wanted. */
typedef bool program(bool mistaken);

static void assert_shown_only_by(const char *settings, program *run_program)
{
    reopen_with("FERRY_STRESS= FERRY_CHECKS=safe");
    assert_true(run_program(true));
    reopen_with(settings);
    assert_false(run_program(true));
    assert_true(run_program(false));
    reopen_with("FERRY_STRESS=all FERRY_CHECKS=all");
    assert_true(run_program(false));
}

#define MISTAKE(name, stress)                                                           \
    static program name##_program;                                                      \
    static void name(void **state)                                                      \
    {                                                                                   \
        assert_shown_only_by("FERRY_CHECKS=safe FERRY_STRESS=" stress, name##_program); \
    }                                                                                   \
    static bool name##_program(bool mistaken)

MISTAKE(missing_flush, "noncoherent")
{
    struct buffer staging = make_first_type_buffer(SIZE_B);
    const uint8_t *data = random_bytes(SIZE_B);
    memcpy(staging.data, data, SIZE_B);
    if (!mistaken)
        assert_vk(flush(staging.memory, 0, VK_WHOLE_SIZE));
    vkUnmapMemory(gpu.device, staging.memory);
    return memcmp(device_bytes(&staging), data, SIZE_B) == 0;
}

MISTAKE(flush_of_too_little, "noncoherent")
{
    struct buffer staging = make_first_type_buffer(SIZE_B);
    const uint8_t *data = random_bytes(SIZE_B);
    memcpy(staging.data, data, SIZE_B);
    assert_vk(flush(staging.memory, 0, SIZE_B - mistaken * gpu.properties.limits.nonCoherentAtomSize));
    return memcmp(device_bytes(&staging), data, SIZE_B) == 0;
}

MISTAKE(missing_invalidate, "noncoherent")
{
    struct buffer readback = make_first_type_buffer(SIZE_B);
    const uint8_t *data = random_bytes(SIZE_B);
    vkUnmapMemory(gpu.device, readback.memory);
    RUN(vkCmdUpdateBuffer, readback.handle, 0, SIZE_B, data);
    assert_vk(vkMapMemory(gpu.device, readback.memory, 0, VK_WHOLE_SIZE, 0, (void **)&readback.data));
    if (!mistaken)
        assert_vk(invalidate(readback.memory, 0, VK_WHOLE_SIZE));
    return memcmp(readback.data, data, SIZE_B) == 0;
}

MISTAKE(new_memory_taken_for_zeros, "poison")
{
    struct buffer buffer = make_buffer(SIZE_B, NULL);
    if (!mistaken)
        RUN(vkCmdFillBuffer, buffer.handle, 0, SIZE_B, 0);
    return memcmp(buffer.data, scratch(SIZE_B), SIZE_B) == 0;
}

MISTAKE(contents_kept_from_the_undefined_layout, "poison")
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    const uint8_t *data = random_bytes(SIZE_B);
    upload(&image, whole_level(&image, 0), data);
    RUN(change_layout, &image, mistaken ? VK_IMAGE_LAYOUT_UNDEFINED : GENERAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, GENERAL);
    return memcmp(download(&image, whole_level(&image, 0)), data, SIZE_B) == 0;
}

static bool rows_are_found(bool assumes_pitch, bool assumes_offset)
{
    const size_t row_B = SIZE_B / SIDE_PX;
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .tiling = VK_IMAGE_TILING_LINEAR);
    const uint8_t *data = random_bytes(SIZE_B);
    upload(&image, whole_level(&image, 0), data);

    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(gpu.device, image.handle, &(VkImageSubresource){VK_IMAGE_ASPECT_COLOR_BIT}, &layout);
    const uint8_t *row = image.data + (assumes_offset ? 0 : layout.offset);
    for (size_t y = 0; y < SIDE_PX; y++, row += assumes_pitch ? row_B : layout.rowPitch)
        if (memcmp(row, data + y * row_B, row_B) != 0)
            return false;
    return true;
}

MISTAKE(assumed_row_pitch, "pitch")
{
    return rows_are_found(mistaken, false);
}

MISTAKE(assumed_subresource_offset, "pitch")
{
    return rows_are_found(false, mistaken);
}

MISTAKE(assumed_alignment, "pitch")
{
    VkBuffer buffer = CREATE(Buffer, BUFFER, .size = SIZE_B, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu.device, buffer, &needs);
    uint64_t offset_B = mistaken ? 256 : needs.alignment;
    needs.size += offset_B;
    bool bound = vkBindBufferMemory(gpu.device, buffer, make_memory(needs, NULL, NULL), offset_B) == VK_SUCCESS;
    assert_int_equal(take_messages("is not a multiple of the alignment") > 0, !bound);
    return bound;
}

MISTAKE(staging_buffer_reused_too_early, "delay")
{
    const uint8_t *data = random_bytes(SIZE_B);
    struct buffer staging = make_buffer(SIZE_B, data), target = make_buffer(SIZE_B, NULL);
    VkCommandBuffer cmd = begin();
    vkCmdCopyBuffer(cmd, staging.handle, target.handle, 1, &(VkBufferCopy){.size = SIZE_B});
    end(cmd);
    VkFence fence = make_fence();
    SUBMIT(.cmd = cmd, .fence = fence);
    if (!mistaken)
        assert_vk(wait_for_fence(fence, FOREVER));
    memset(staging.data, 0, SIZE_B);
    assert_vk(wait_for_fence(fence, FOREVER));
    return memcmp(target.data, data, SIZE_B) == 0;
}

static void poison_is_the_documented_byte(void **state)
{
    reopen_with("FERRY_STRESS=all");
    const uint8_t *poison = memset(scratch(SIZE_B), 0xdb, SIZE_B);
    assert_bytes(make_buffer(SIZE_B, NULL).data, poison, SIZE_B);
    assert_bytes(make_first_type_buffer(SIZE_B).data, poison, SIZE_B);
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX);
    assert_bytes(download(&image, whole_level(&image, 0)), poison, SIZE_B);
}

static bool is_white_after_a_pass(VkAttachmentLoadOp load, VkAttachmentStoreOp store)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, SIDE_PX, SIDE_PX, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    RUN(clear_to, &image, 1);
    VkCommandBuffer cmd = begin();
    begin_rendering(cmd, &image, load, store);
    vkCmdEndRendering(cmd);
    submit(cmd);
    return *(const uint32_t *)download(&image, whole_level(&image, 0)) == UINT32_MAX;
}

MISTAKE(store_that_does_not_care, "discard")
{
    return is_white_after_a_pass(VK_ATTACHMENT_LOAD_OP_CLEAR,
                                 mistaken ? VK_ATTACHMENT_STORE_OP_DONT_CARE : VK_ATTACHMENT_STORE_OP_STORE);
}

MISTAKE(store_that_does_not_care_with_draws_skipped, "discard FERRY_DRAWS=skip")
{
    return store_that_does_not_care_program(mistaken);
}

MISTAKE(load_that_does_not_care, "discard")
{
    return is_white_after_a_pass(mistaken ? VK_ATTACHMENT_LOAD_OP_DONT_CARE : VK_ATTACHMENT_LOAD_OP_LOAD,
                                 VK_ATTACHMENT_STORE_OP_STORE);
}

TEST_MAIN(TEST_INVALID(store_that_does_not_care), TEST_INVALID(store_that_does_not_care_with_draws_skipped),
          TEST_INVALID(load_that_does_not_care), TEST_INVALID(missing_flush), TEST_INVALID(flush_of_too_little),
          TEST_INVALID(missing_invalidate), TEST_INVALID(new_memory_taken_for_zeros),
          TEST_INVALID(contents_kept_from_the_undefined_layout), TEST_INVALID(assumed_row_pitch),
          TEST_INVALID(assumed_subresource_offset), TEST_INVALID(assumed_alignment),
          TEST_INVALID(staging_buffer_reused_too_early), TEST_INVALID(poison_is_the_documented_byte))
