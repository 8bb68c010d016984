/* Sparse resources. */
#include "tests/queue/queue.h"
#include "tests/robustness/process.h"

#define BLOCK_B UINT64_C(65536)
#define RESIDENT \
    (VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT | VK_IMAGE_CREATE_SPARSE_ALIASED_BIT)
#define BINDS(...) INFO(BindSparseInfo, BIND_SPARSE_INFO, __VA_ARGS__)

static void bind(const VkBindSparseInfo *info)
{
    assert_vk(vkQueueBindSparse(gpu.queue, 1, info, VK_NULL_HANDLE));
    assert_vk(vkQueueWaitIdle(gpu.queue));
}

static VkBuffer make_sparse_buffer(uint64_t block_count, VkMemoryRequirements *needs)
{
    VkBuffer buffer = CREATE(Buffer, BUFFER, .flags = RESIDENT, block_count * BLOCK_B,
                             VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    vkGetBufferMemoryRequirements(gpu.device, buffer, needs);
    assert_int_equal(needs->alignment, BLOCK_B);
    return buffer;
}

static void bind_block(VkBuffer buffer, uint64_t block, VkDeviceMemory memory, uint64_t memory_block)
{
    bind(BINDS(.bufferBindCount = 1,
               &(VkSparseBufferMemoryBindInfo){
                   buffer, 1, &(VkSparseMemoryBind){block * BLOCK_B, BLOCK_B, memory, memory_block * BLOCK_B}}));
}

static void a_buffers_blocks_are_the_bytes_of_their_memory(void **state)
{
    VkMemoryRequirements needs;
    VkBuffer buffer = make_sparse_buffer(4, &needs), alias = make_sparse_buffer(4, &needs);
    uint8_t *one, *other;
    VkDeviceMemory first = make_memory(needs, NULL, &one), second = make_memory(needs, NULL, &other);
    bind_block(buffer, 0, first, 3);
    bind_block(buffer, 1, second, 0);
    bind_block(buffer, 3, first, 1);
    bind_block(alias, 2, second, 0);

    struct buffer data = make_buffer(needs.size, random_bytes(needs.size)), copy = make_buffer(BLOCK_B, NULL);
    RUN(vkCmdCopyBuffer, data.handle, buffer, 1, &(VkBufferCopy){.size = needs.size});
    RUN(vkCmdCopyBuffer, alias, copy.handle, 1, &(VkBufferCopy){2 * BLOCK_B, 0, BLOCK_B});
    assert_bytes(one + 3 * BLOCK_B, data.data, BLOCK_B);
    assert_bytes(one + BLOCK_B, data.data + 3 * BLOCK_B, BLOCK_B);
    assert_bytes(copy.data, data.data + BLOCK_B, BLOCK_B);

    bind_block(buffer, 1, VK_NULL_HANDLE, 0);
    release_now(first);
    RUN(vkCmdFillBuffer, buffer, 0, VK_WHOLE_SIZE, 0);
    assert_bytes(other, data.data + BLOCK_B, BLOCK_B);
}

static void a_bind_waits_for_its_semaphore(void **state)
{
    VkMemoryRequirements needs;
    VkBuffer buffer = make_sparse_buffer(1, &needs);
    uint8_t *before, *after;
    bind_block(buffer, 0, make_memory(needs, NULL, &before), 0);
    VkSparseMemoryBind rebind = {0, BLOCK_B, make_memory(needs, NULL, &after)};
    VkSemaphore timeline = make_timeline(0);
    const void *values =
        INFO(TimelineSemaphoreSubmitInfo, TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, 1, &(uint64_t){1}, 1, &(uint64_t){2});
    assert_vk(vkQueueBindSparse(gpu.queue, 1,
                                BINDS(values, 1, &timeline, 1, &(VkSparseBufferMemoryBindInfo){buffer, 1, &rebind},
                                      .signalSemaphoreCount = 1, &timeline),
                                VK_NULL_HANDLE));
    for (uint32_t i = 0; i < 2; i++) {
        VkCommandBuffer cmd = begin();
        vkCmdFillBuffer(cmd, buffer, 0, BLOCK_B, 0x11111111 << i);
        end(cmd);
        SUBMIT(get_queue(0, 1), cmd, timeline, 2 * i, timeline, 2 * i + 1);
    }
    assert_vk(vkDeviceWaitIdle(gpu.device));
    assert_true(before[0] == 0x11 && after[0] == 0x22);
}

/* Binds every block to an allocation of its own, and the tail. */
static void bind_all(const struct image *image, VkExtent3D expected_block)
{
    VkSparseImageMemoryRequirements sparse;
    VkMemoryRequirements needs;
    vkGetImageSparseMemoryRequirements(gpu.device, image->handle, &(uint32_t){1}, &sparse);
    vkGetImageMemoryRequirements(gpu.device, image->handle, &needs);
    VkExtent3D block = sparse.formatProperties.imageGranularity;
    assert_bytes(&block, &expected_block, sizeof(block));
    needs.size = BLOCK_B;
    for (uint32_t i = 0; i < sparse.imageMipTailFirstLod * image->info.arrayLayers; i++) {
        VkImageSubresource subresource = {VK_IMAGE_ASPECT_COLOR_BIT, i / image->info.arrayLayers,
                                          i % image->info.arrayLayers};
        VkExtent3D level = level_extent(image, whole_level(image, subresource.mipLevel));
        for (uint32_t z = 0; z < level.depth; z += block.depth)
            for (uint32_t y = 0; y < level.height; y += block.height)
                for (uint32_t x = 0; x < level.width; x += block.width)
                    bind(BINDS(.imageBindCount = 1, &(VkSparseImageMemoryBindInfo){
                                                        image->handle, 1,
                                                        &(VkSparseImageMemoryBind){subresource,
                                                                                   {(int32_t)x, (int32_t)y, (int32_t)z},
                                                                                   {MIN(block.width, level.width - x),
                                                                                    MIN(block.height, level.height - y),
                                                                                    MIN(block.depth, level.depth - z)},
                                                                                   make_memory(needs, NULL, NULL)}}));
    }
    needs.size = sparse.imageMipTailSize;
    bind(BINDS(.imageOpaqueBindCount = 1,
               &(VkSparseImageOpaqueMemoryBindInfo){
                   image->handle, 1,
                   &(VkSparseMemoryBind){sparse.imageMipTailOffset, needs.size, make_memory(needs, NULL, NULL)}}));
    RUN(change_layout, image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
}

static void transfers_cross_the_blocks_of_an_image_as_if_it_were_plain(void **state)
{
    static const struct {
        struct image_options options;
        VkExtent3D block;
    } cases[] = {
        {{VK_FORMAT_R8_UNORM, 600, 300, .layers = 2}, {256, 256, 1}},
        {{VK_FORMAT_R8G8B8A8_UNORM, 300, 270}, {128, 128, 1}},
        {{VK_FORMAT_R16G16B16A16_UNORM, 257, 130}, {128, 64, 1}},
        {{VK_FORMAT_R64G64B64A64_SFLOAT, 130, 70}, {64, 32, 1}},
        {{VK_FORMAT_R8_UNORM, 70, 65, 40}, {64, 32, 32}},
        {{VK_FORMAT_R8G8B8A8_UNORM, 70, 65, 35}, {32, 32, 16}},
        {{VK_FORMAT_R16G16B16A16_UNORM, 40, 35, 33}, {32, 16, 16}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_case("case %zu", i);
        struct image_options options = cases[i].options;
        options.levels = 4;
        struct image images[2] = {make_image(options)};
        options.flags = RESIDENT;
        options.unbound = true;
        images[1] = make_image(options);
        bind_all(&images[1], cases[i].block);

        const void *texels = random_bytes(packed_size_B(images, whole_level(images, 0)));
        for (uint32_t level = 0; level < options.levels; level++) {
            for (const struct image *image = images; image < images + 2; image++) {
                VkImageBlit blit = {whole_level(image, level - !!level), .dstSubresource = whole_level(image, level)};
                VkExtent3D from = level_extent(image, blit.srcSubresource),
                           to = level_extent(image, blit.dstSubresource);
                memcpy(&blit.srcOffsets[1], &from, sizeof(from));
                memcpy(&blit.dstOffsets[1], &to, sizeof(to));
                if (level)
                    RUN(vkCmdBlitImage, image->handle, GENERAL, image->handle, GENERAL, 1, &blit, VK_FILTER_LINEAR);
                else
                    upload(image, blit.dstSubresource, texels);
            }
            VkImageSubresourceLayers layers = whole_level(images, level);
            assert_bytes(download(&images[1], layers), download(&images[0], layers), packed_size_B(images, layers));
        }
        release_since(0);
    }
}

static void the_query_heeds_usage_in_its_chain(void **state)
{
    const void *usage =
        INFO(ImageUsageFlags2CreateInfoKHR, IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR, NULL, VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    uint32_t count = 0;
    vkGetPhysicalDeviceSparseImageFormatProperties2(
        gpu.physical,
        INFO(PhysicalDeviceSparseImageFormatInfo2, PHYSICAL_DEVICE_SPARSE_IMAGE_FORMAT_INFO_2, usage,
             VK_FORMAT_R8_UNORM, VK_IMAGE_TYPE_2D, VK_SAMPLE_COUNT_1_BIT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT),
        &count, NULL);
    assert_int_equal(count, 1);
}

static void a_huge_image_costs_its_bound_blocks(void **state)
{
    uint64_t before_kB = strtoull(status_field("/proc/self/status", "VmRSS:"), NULL, 10);
    struct image image = IMAGE(R8G8B8A8_UNORM, 16384, 16384, .flags = RESIDENT, .unbound = true);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image.handle, &needs);
    needs.size = BLOCK_B;
    uint8_t *bytes;
    VkSparseImageMemoryBind block = {
        {VK_IMAGE_ASPECT_COLOR_BIT}, {16256, 8192}, {128, 128, 1}, make_memory(needs, NULL, &bytes)};
    bind(BINDS(.imageBindCount = 1, &(VkSparseImageMemoryBindInfo){image.handle, 1, &block}));
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);

    struct buffer data = make_buffer(BLOCK_B, memset(scratch(BLOCK_B), 9, BLOCK_B));
    RUN(vkCmdCopyBufferToImage, data.handle, image.handle, GENERAL, 1,
        &(VkBufferImageCopy){.imageSubresource = whole_level(&image, 0), block.offset, block.extent});
    assert_bytes(bytes, data.data, BLOCK_B);
    assert_true(strtoull(status_field("/proc/self/status", "VmRSS:"), NULL, 10) < before_kB + 32768);
}

static void a_bind_that_breaks_a_rule_is_refused_and_the_device_goes_on(void **state)
{
    VkMemoryRequirements needs;
    VkBuffer buffer = make_sparse_buffer(2, &needs);
    VkDeviceMemory memory = make_memory(needs, NULL, NULL);
    const struct {
        VkSparseMemoryBind bind;
        const char *rule;
    } cases[] = {
        {{0, 0, memory}, "size-01098"},
        {{1, BLOCK_B, memory}, "resourceOffset-09491"},
        {{2 * BLOCK_B, BLOCK_B, memory}, "resourceOffset-01099"},
        {{BLOCK_B, UINT64_MAX, memory}, "size-01100"},
        {{0, BLOCK_B, memory, 2 * BLOCK_B}, "memoryOffset-01101"},
        {{0, 2 * BLOCK_B, memory, BLOCK_B}, "size-01102"},
        {{0, BLOCK_B, make_buffer(BLOCK_B, NULL).memory}, "memory-01096"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_result(
            vkQueueBindSparse(gpu.queue, 1,
                              BINDS(.bufferBindCount = 1, &(VkSparseBufferMemoryBindInfo){buffer, 1, &cases[i].bind}),
                              VK_NULL_HANDLE),
            VK_ERROR_VALIDATION_FAILED_EXT);
        expect_message(cases[i].rule);
    }
    bind_block(buffer, 0, memory, 0);
}

TEST_MAIN(TEST_WITH(a_buffers_blocks_are_the_bytes_of_their_memory, .no_layer = true),
          TEST(a_bind_waits_for_its_semaphore), TEST(transfers_cross_the_blocks_of_an_image_as_if_it_were_plain),
          TEST_WITH(the_query_heeds_usage_in_its_chain, .no_layer = true), TEST(a_huge_image_costs_its_bound_blocks),
          TEST_INVALID(a_bind_that_breaks_a_rule_is_refused_and_the_device_goes_on))
