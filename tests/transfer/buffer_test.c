/* Copies, fills and updates of buffers, by handle, by address and indirectly. */
#include "tests/transfer/forms.h"

#define SIZE_B (3u << 20)
#define GIB (1ull << 30)

static const enum form copy_forms[] = {FORM_ORIGINAL, FORM_2, FORM_ADDRESS, FORM_INDIRECT};

static void record_copies(VkCommandBuffer cmd, enum form form, const struct buffer *src, const struct buffer *dst,
                          uint32_t count, const VkBufferCopy *regions)
{
    VkBufferCopy2 *regions_2 = scratch(count * sizeof(*regions_2));
    VkDeviceMemoryCopyKHR *ranges = scratch(count * sizeof(*ranges));
    /* Indirect commands lie further apart than their size, to show that the stride counts. */
    struct {
        VkCopyMemoryIndirectCommandKHR command;
        uint64_t gap;
    } *commands = scratch(count * sizeof(*commands));
    for (uint32_t i = 0; i < count; i++) {
        VkBufferCopy region = regions[i];
        VkDeviceAddress from = src->address + region.srcOffset, to = dst->address + region.dstOffset;
        regions_2[i] = *INFO(BufferCopy2, BUFFER_COPY_2, NULL, region.srcOffset, region.dstOffset, region.size);
        /* The destination range may be the longer one. */
        ranges[i] = *INFO(DeviceMemoryCopyKHR, DEVICE_MEMORY_COPY_KHR, NULL, {from, region.size}, 0,
                          {to, count == 1 && src != dst ? dst->size_B - region.dstOffset : region.size});
        commands[i].command = (VkCopyMemoryIndirectCommandKHR){from, to, region.size};
    }
    if (form == FORM_ORIGINAL) {
        vkCmdCopyBuffer(cmd, src->handle, dst->handle, count, regions);
    } else if (form == FORM_2) {
        vkCmdCopyBuffer2(cmd,
                         INFO(CopyBufferInfo2, COPY_BUFFER_INFO_2, NULL, src->handle, dst->handle, count, regions_2));
    } else if (form == FORM_ADDRESS) {
        CALL(vkCmdCopyMemoryKHR, cmd, INFO(CopyDeviceMemoryInfoKHR, COPY_DEVICE_MEMORY_INFO_KHR, NULL, count, ranges));
    } else {
        struct buffer list = make_buffer(count * sizeof(*commands), commands);
        CALL(vkCmdCopyMemoryIndirectKHR, cmd,
             INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, NULL, 0, 0, count,
                  {list.address, list.size_B, sizeof(*commands)}));
    }
}

/* As often tiny as large. */
static uint32_t random_size_B(uint32_t largest_B, uint32_t unit_B)
{
    uint32_t limit = largest_B / unit_B >> random_below(20);
    return random_between(1, MAX(limit, 1)) * unit_B;
}

/* Each region stays inside its own window of `window_B` bytes, and the windows start `step_B` apart. */
static void check_random_copies(enum form form, uint32_t count, uint32_t window_B, uint32_t step_B)
{
    uint8_t *expected = random_bytes(SIZE_B);
    struct buffer src = make_buffer(SIZE_B, random_bytes(SIZE_B)), dst = make_buffer(SIZE_B, expected);
    uint32_t unit_B = form == FORM_INDIRECT ? 4 : 1;
    VkBufferCopy *regions = scratch(count * sizeof(*regions));
    for (unsigned turn = 0; turn < 8; turn++) {
        for (uint32_t i = 0; i < count; i++) {
            uint32_t size_B = random_size_B(window_B, unit_B), room = (window_B - size_B) / unit_B;
            regions[i] = (VkBufferCopy){(count - 1 - i) * step_B + random_between(0, room) * unit_B,
                                        i * step_B + random_between(0, room) * unit_B, size_B};
            memcpy(expected + regions[i].dstOffset, src.data + regions[i].srcOffset, size_B);
        }
        set_case("%s, %u regions", form_names[form], count);
        RUN(record_copies, form, &src, &dst, count, regions);
        assert_bytes(dst.data, expected, SIZE_B);
    }
    release_since(0);
}

static void copies_move_exactly_their_bytes(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(copy_forms); i++) {
        check_random_copies(copy_forms[i], 1, SIZE_B, 0);
        check_random_copies(copy_forms[i], 48, SIZE_B / 48, SIZE_B / 48);
    }
}

static void overlapping_copies_take_effect_in_order(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(copy_forms); i++)
        check_random_copies(copy_forms[i], 24, SIZE_B, 0);
}

static void fill_words(uint8_t *data, size_t size_B, uint32_t word)
{
    for (size_t at_B = 0; at_B + 4 <= size_B; at_B += 4)
        memcpy(data + at_B, &word, 4);
}

static void fills_repeat_their_word(void **state)
{
    uint8_t *expected = random_bytes(SIZE_B);
    struct buffer buffer = make_buffer(SIZE_B, expected);
    for (unsigned turn = 0; turn < 40; turn++) {
        uint32_t size_B = random_size_B(SIZE_B, 4), offset_B = random_between(0, (SIZE_B - size_B) / 4) * 4;
        uint32_t word = random_bits();
        if (turn % 2)
            RUN(EXT(vkCmdFillMemoryKHR), &(VkDeviceAddressRangeKHR){buffer.address + offset_B, size_B}, 0, word);
        else
            RUN(vkCmdFillBuffer, buffer.handle, offset_B, size_B, word);
        fill_words(expected + offset_B, size_B, word);
        assert_bytes(buffer.data, expected, SIZE_B);
    }
}

static void fill_of_the_whole_size_stops_at_the_last_whole_word(void **state)
{
    struct buffer buffer = make_buffer(15, "...............");
    RUN(vkCmdFillBuffer, buffer.handle, 4, VK_WHOLE_SIZE, 0x64636261);
    assert_bytes(buffer.data, "....abcdabcd...", 15);
}

static void updates_take_their_data_when_recorded(void **state)
{
    uint8_t *expected = random_bytes(80000), *data = scratch(65536);
    struct buffer buffer = make_buffer(80000, expected);
    for (unsigned turn = 0; turn < 20; turn++) {
        uint32_t size_B = turn < 2 ? 65536 : random_size_B(65536, 4), offset_B = random_below(3000) * 4;
        random_fill(data, size_B);
        memcpy(expected + offset_B, data, size_B);
        VkCommandBuffer cmd = begin();
        if (turn % 2)
            CALL(vkCmdUpdateMemoryKHR, cmd, &(VkDeviceAddressRangeKHR){buffer.address + offset_B, 65536}, 0, size_B,
                 data);
        else
            vkCmdUpdateBuffer(cmd, buffer.handle, offset_B, size_B, data);
        memset(data, 0, size_B);
        submit(cmd);
        assert_bytes(buffer.data, expected, buffer.size_B);
    }
}

static void indirect_copy_reads_its_commands_when_it_runs(void **state)
{
    struct buffer text = make_buffer(12, "abcdefgh...."), list = make_buffer(24, scratch(24));
    VkCommandBuffer cmd = begin();
    vkCmdUpdateBuffer(cmd, list.handle, 0, 24,
                      &(VkCopyMemoryIndirectCommandKHR){text.address + 4, text.address + 8, 4});
    barrier(cmd);
    CALL(vkCmdCopyMemoryIndirectKHR, cmd,
         INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, NULL, 0, 0, 1, {list.address, 24, 24}));
    submit(cmd);
    assert_bytes(text.data, "abcdefghefgh", 12);
}

/* The next two touch only a few pages. They turn stress off, since poison would touch them all. */
static void buffer_reaches_past_4_gib(void **state)
{
    struct buffer huge = make_buffer(5 * GIB, NULL);
    uint8_t *far = huge.data + 4 * GIB;
    for (size_t i = 0; i < ARRAY_SIZE(copy_forms); i++) {
        random_fill(far - 64, 128);
        RUN(record_copies, copy_forms[i], &huge, &huge, 1, &(VkBufferCopy){4 * GIB - 64, 5 * GIB - 128, 128});
        assert_bytes(far + GIB - 128, far - 64, 128);
    }
    RUN(vkCmdFillBuffer, huge.handle, 5 * GIB - 8, VK_WHOLE_SIZE, 0x64636261);
    RUN(vkCmdUpdateBuffer, huge.handle, 5 * GIB - 12, 4, "wxyz");
    assert_bytes(far + GIB - 12, "wxyzabcdabcd", 12);

    /* Rows 1.5 GiB apart, and then layers. */
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 9, 4, .layers = 4);
    const VkBufferImageCopy regions[] = {{0, 3 << 27, 0, LEVEL(0), {0}, {9, 4, 1}},
                                         {64, 3 << 13, 1 << 14, {COLOR, 0, 0, 4}, {0}, {9, 1, 1}}};
    FOR_EACH_FORM(form, FORM_INDIRECT) {
        struct transfer transfer = {form, twin, regions[form % 2]};
        for (unsigned row = 0; row < 4; row++)
            random_fill(huge.data + row * 3 * GIB / 2, 100);
        RUN(record_transfer, &transfer, &huge);
        model_transfer(&transfer, huge.data);
        check_twin(twin);
    }
}

static void image_reaches_past_4_gib(void **state)
{
    struct image huge = IMAGE(R8G8B8A8_UNORM, 16384, 16384, .layers = 5);
    struct twin *small = TWIN(R8G8B8A8_UNORM, 40, 9, .layers = 5);
    /* Layers 0 and 4 are exactly 4 GiB apart. */
    VkImageSubresourceLayers all = {COLOR, 0, 0, 5};
    VkOffset3D corner = {16384 - 40, 16384 - 9};
    RUN(vkCmdCopyImage, small->image.handle, GENERAL, huge.handle, GENERAL, 1,
        &(VkImageCopy){all, {0}, all, corner, {40, 9, 1}});
    RUN(vkCmdClearColorImage, small->image.handle, GENERAL, &(VkClearColorValue){0}, 1,
        &(VkImageSubresourceRange){COLOR, 0, 1, 0, 5});
    RUN(vkCmdBlitImage, huge.handle, GENERAL, small->image.handle, GENERAL, 1,
        &(VkImageBlit){all, {corner, {16384, 16384, 1}}, all, {{0}, {40, 9, 1}}}, VK_FILTER_LINEAR);
    check_twin(small);
}

TEST_MAIN(TEST(copies_move_exactly_their_bytes), TEST(fills_repeat_their_word),
          TEST(fill_of_the_whole_size_stops_at_the_last_whole_word), TEST(updates_take_their_data_when_recorded),
          TEST(indirect_copy_reads_its_commands_when_it_runs), TEST_INVALID(overlapping_copies_take_effect_in_order),
          TEST_WITH(buffer_reaches_past_4_gib, .settings = "FERRY_STRESS="),
          TEST_WITH(image_reaches_past_4_gib, .settings = "FERRY_STRESS="))
