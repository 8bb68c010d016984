/* Correct programs that an imitation of non-coherent memory could easily get wrong. */
#include "tests/stress/stress.h"

#define SIZE_B 4096
#define ATOM_B gpu.properties.limits.nonCoherentAtomSize
#define NONCOHERENT(function) TEST_WITH(function, .settings = "FERRY_STRESS=noncoherent")

static void first_type_is_not_coherent_and_the_second_is(void **state)
{
    assert_int_equal(gpu.memory.memoryTypeCount, 3);
    assert_false(gpu.memory.memoryTypes[0].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    assert_true(gpu.memory.memoryTypes[0].propertyFlags & VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    assert_true(gpu.memory.memoryTypes[1].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
}

static void whole_flush_spares_what_the_device_wrote(void **state)
{
    struct buffer buffer = make_first_type_buffer(SIZE_B);
    const uint8_t *data = random_bytes(SIZE_B);
    /* The two halves meet inside an atom. */
    const size_t device_B = SIZE_B / 2 + 8;
    RUN(vkCmdUpdateBuffer, buffer.handle, 0, device_B, data);
    memcpy(buffer.data + device_B, data + device_B, SIZE_B - device_B);
    assert_vk(flush(buffer.memory, 0, VK_WHOLE_SIZE));
    assert_bytes(device_bytes(&buffer), data, SIZE_B);
}

static void host_writes_again_what_it_wrote_before_the_device_did(void **state)
{
    struct buffer buffer = make_first_type_buffer(SIZE_B);
    const uint8_t *contents[] = {scratch(SIZE_B), random_bytes(SIZE_B), memset(scratch(SIZE_B), 0xdb, SIZE_B)};
    for (size_t i = 0; i < 2 * ARRAY_SIZE(contents); i++) {
        memcpy(buffer.data, contents[i / 2], SIZE_B);
        assert_vk(flush(buffer.memory, 0, VK_WHOLE_SIZE));
        assert_bytes(device_bytes(&buffer), contents[i / 2], SIZE_B);
        RUN(vkCmdFillBuffer, buffer.handle, 0, SIZE_B, 0x01020304);
    }
}

static void host_reads_on_between_the_rows_that_the_device_wrote(void **state)
{
    enum { WIDTH = 5, HEIGHT = 9, PITCH = 13 };
    struct buffer buffer = make_first_type_buffer(SIZE_B);
    uint8_t *expected = random_bytes(SIZE_B);
    memcpy(buffer.data, expected, SIZE_B);
    assert_vk(flush(buffer.memory, 0, VK_WHOLE_SIZE));

    struct image image = IMAGE(R8_UNORM, WIDTH, HEIGHT);
    const uint8_t *texels = random_bytes((size_t)WIDTH * HEIGHT);
    upload(&image, whole_level(&image, 0), texels);
    RUN(vkCmdCopyImageToBuffer, image.handle, GENERAL, buffer.handle, 1,
        &(VkBufferImageCopy){0, PITCH, 0, whole_level(&image, 0), .imageExtent = {WIDTH, HEIGHT, 1}});
    for (size_t i = 0; i < SIZE_B; i++) {
        bool written = i / PITCH < HEIGHT && i % PITCH < WIDTH;
        assert_int_equal(buffer.data[i], written ? 0x90 + i % ATOM_B : expected[i]);
        expected[i] = written ? texels[i / PITCH * WIDTH + i % PITCH] : expected[i];
    }
    assert_vk(invalidate(buffer.memory, 0, VK_WHOLE_SIZE));
    assert_bytes(buffer.data, expected, SIZE_B);
}

static void whole_size_ends_with_the_mapping_and_unmapping_loses_nothing(void **state)
{
    struct buffer buffer = make_first_type_buffer(SIZE_B - 3);
    const uint8_t *data = random_bytes(SIZE_B);
    for (uint64_t at_B = 0; at_B < buffer.size_B; at_B += SIZE_B / 4) {
        uint64_t part_B = MIN(SIZE_B / 4, buffer.size_B - at_B);
        vkUnmapMemory(gpu.device, buffer.memory);
        assert_vk(vkMapMemory(gpu.device, buffer.memory, at_B, part_B, 0, (void **)&buffer.data));
        memcpy(buffer.data, data + at_B, part_B);
        assert_vk(flush(buffer.memory, at_B, VK_WHOLE_SIZE));
    }
    assert_bytes(device_bytes(&buffer), data, buffer.size_B);
    vkUnmapMemory(gpu.device, buffer.memory);
    assert_vk(vkMapMemory(gpu.device, buffer.memory, 0, VK_WHOLE_SIZE, 0, (void **)&buffer.data));
    assert_bytes(buffer.data, data, buffer.size_B);
}

static void query_results_and_indirect_copies_are_writes_of_the_device(void **state)
{
    struct buffer buffer = make_first_type_buffer(SIZE_B), source = make_buffer(8, "12345678");
    struct buffer region = make_buffer(sizeof(VkCopyMemoryIndirectCommandKHR),
                                       &(VkCopyMemoryIndirectCommandKHR){source.address, buffer.address + 8, 8});
    VkQueryPool pool = CREATE(QueryPool, QUERY_POOL, .queryType = VK_QUERY_TYPE_TIMESTAMP, .queryCount = 1);
    memset(buffer.data, 0, SIZE_B);
    assert_vk(flush(buffer.memory, 0, VK_WHOLE_SIZE));

    VkCommandBuffer cmd = begin();
    vkCmdResetQueryPool(cmd, pool, 0, 1);
    vkCmdWriteTimestamp(cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, pool, 0);
    vkCmdCopyQueryPoolResults(cmd, pool, 0, 1, buffer.handle, 0, 8, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    CALL(vkCmdCopyMemoryIndirectKHR, cmd,
         INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, .copyCount = 1,
              {region.address, region.size_B, region.size_B}));
    submit(cmd);
    for (size_t i = 0; i < 16; i++)
        assert_int_equal(buffer.data[i], 0x90 + i);

    memset(buffer.data, 0, SIZE_B);
    assert_vk(flush(buffer.memory, 0, VK_WHOLE_SIZE));
    assert_bytes(device_bytes(&buffer), scratch(SIZE_B), SIZE_B);
}

static void host_image_copies_are_coherent(void **state)
{
    enum { WIDTH = 100 };
    struct image image = IMAGE(R8_UNORM, WIDTH, 1, .tiling = VK_IMAGE_TILING_LINEAR,
                               .usage = VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT, .unbound = true);
    struct buffer memory = make_first_type_buffer(SIZE_B);
    assert_vk(vkBindImageMemory(gpu.device, image.handle, memory.memory, 0));
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    VkImageSubresourceLayers level = whole_level(&image, 0);

    const uint8_t *first = random_bytes(WIDTH), *second = random_bytes(WIDTH);
    assert_vk(
        CALL(vkCopyMemoryToImageEXT, gpu.device,
             INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, .dstImage = image.handle, GENERAL, 1,
                  INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, NULL, first, 0, 0, level, {0}, {WIDTH, 1, 1}))));
    assert_bytes(memory.data, first, WIDTH);
    assert_bytes(download(&image, level), first, WIDTH);

    uint8_t *read = scratch(WIDTH);
    memcpy(memory.data, second, WIDTH);
    assert_vk(
        CALL(vkCopyImageToMemoryEXT, gpu.device,
             INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, .srcImage = image.handle, GENERAL, 1,
                  INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, NULL, read, 0, 0, level, {0}, {WIDTH, 1, 1}))));
    assert_bytes(read, second, WIDTH);
}

static void imported_memory_is_coherent(void **state)
{
    static _Alignas(SIZE_B) uint8_t pages[SIZE_B];
    VkMemoryHostPointerPropertiesEXT properties = {VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    assert_vk(CALL(vkGetMemoryHostPointerPropertiesEXT, gpu.device,
                   VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, pages, &properties));
    assert_int_equal(properties.memoryTypeBits, 1 << 1);
}

static void random_turns_of_host_and_device_match_plain_memory(void **state)
{
    struct buffer buffer = make_first_type_buffer(SIZE_B);
    uint8_t *model = scratch(SIZE_B);
    RUN(vkCmdFillBuffer, buffer.handle, 0, SIZE_B, 0);
    for (int turn = 0; turn < 600; turn++) {
        uint64_t first_B = random_below(SIZE_B / ATOM_B) * ATOM_B;
        uint64_t size_B = random_between(1, (SIZE_B - first_B) / ATOM_B) * ATOM_B;
        uint8_t value = random_below(3); /* so that old values come back */
        uint32_t actor = random_below(3);
        if (actor == 0) {
            RUN(vkCmdFillBuffer, buffer.handle, first_B + 4, size_B - 8, value * 0x01010101);
            memset(model + first_B + 4, value, size_B - 8);
        } else if (actor == 1) {
            memset(buffer.data + first_B, value, size_B);
            memset(model + first_B, value, size_B);
            assert_vk(random_below(2) ? flush(buffer.memory, first_B, size_B) : flush(buffer.memory, 0, VK_WHOLE_SIZE));
        } else {
            assert_vk(invalidate(buffer.memory, first_B, size_B));
            assert_bytes(buffer.data + first_B, model + first_B, size_B);
        }
    }
    assert_bytes(device_bytes(&buffer), model, SIZE_B);
}

static void wrong_ranges_are_refused(void **state)
{
    static const struct {
        uint64_t offset_B, size_B;
        const char *rule;
    } cases[] = {
        {0, 64, "size-00685"},    {64, UINT64_MAX - 63, "size-00685"}, {1024, VK_WHOLE_SIZE, "size-00686"},
        {68, 64, "offset-00687"}, {64, VK_WHOLE_SIZE, "size-01389"},   {64, 100, "size-01390"},
    };
    struct buffer buffer = make_first_type_buffer(SIZE_B);
    vkUnmapMemory(gpu.device, buffer.memory);
    assert_result(flush(buffer.memory, 0, VK_WHOLE_SIZE), VK_ERROR_VALIDATION_FAILED_EXT);
    expect_message("VUID-VkMappedMemoryRange-memory-00684");
    assert_vk(vkMapMemory(gpu.device, buffer.memory, 64, 500, 0, (void **)&buffer.data));
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_result((i % 2 ? flush : invalidate)(buffer.memory, cases[i].offset_B, cases[i].size_B),
                      VK_ERROR_VALIDATION_FAILED_EXT);
        expect_message(cases[i].rule);
    }
}

TEST_MAIN(NONCOHERENT(first_type_is_not_coherent_and_the_second_is),
          NONCOHERENT(whole_flush_spares_what_the_device_wrote),
          NONCOHERENT(host_writes_again_what_it_wrote_before_the_device_did),
          NONCOHERENT(host_reads_on_between_the_rows_that_the_device_wrote),
          NONCOHERENT(whole_size_ends_with_the_mapping_and_unmapping_loses_nothing),
          NONCOHERENT(query_results_and_indirect_copies_are_writes_of_the_device),
          NONCOHERENT(host_image_copies_are_coherent), NONCOHERENT(imported_memory_is_coherent),
          NONCOHERENT(random_turns_of_host_and_device_match_plain_memory),
          TEST_WITH(wrong_ranges_are_refused, .no_layer = true, .settings = "FERRY_STRESS=noncoherent"))
