/* The strict rules on overlaps, depth values and layouts, at the edge between what passes and what does not. */
#include "tests/support/support.h"

#include <math.h>

#define STRICT_OPTIONS .no_layer = true, .settings = "FERRY_CHECKS=strict FERRY_LOG=off FERRY_THREADS=2"
#define TEST_STRICT(function, ...) TEST_WITH(function, STRICT_OPTIONS, __VA_ARGS__)
#define MANY 100000

/* A command buffer that must run if `vuid` is NULL, and be refused otherwise. */
static void expect_verdict(VkCommandBuffer cmd, const char *vuid)
{
    if (vuid)
        expect_refusal(cmd, vuid);
    else
        submit(cmd);
}

static void boxes_of_one_image_may_touch_but_share_no_texel(void **state)
{
    for (VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL; tiling <= VK_IMAGE_TILING_LINEAR; tiling++) {
        struct image image = IMAGE(R8G8B8A8_UNORM, 512, 64, .tiling = tiling);
        for (int32_t i = 0; i < 25; i++) {
            int32_t x = (int32_t[]){-150, -149, 0, 149, 150}[i % 5], y = (int32_t[]){-19, -18, 0, 18, 19}[i / 5];
            set_case("tiling %d, moved by (%d, %d)", tiling, x, y);
            VkImageCopy region = {
                whole_level(&image, 0), {170, 21}, whole_level(&image, 0), {170 + x, 21 + y}, {150, 19, 1}};
            VkCommandBuffer cmd = begin();
            vkCmdCopyImage(cmd, image.handle, GENERAL, image.handle, GENERAL, 1, &region);
            expect_verdict(cmd, abs(x) < 150 && abs(y) < 19 ? "vkCmdCopyImage-pRegions-00124" : NULL);
        }
    }
}

static void a_buffer_may_lie_in_the_gaps_of_the_tiled_image_that_it_aliases(void **state)
{
    struct image image = IMAGE(R8_UNORM, 1024, 16);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image.handle, &needs);
    VkBuffer alias = CREATE(Buffer, BUFFER, .size = needs.size,
                            .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    assert_vk(vkBindBufferMemory(gpu.device, alias, image.memory, 0));

    /* A fill and an upload show which bytes the box has, whatever the tiles are like. */
    VkBufferImageCopy box = {0, 0, 0, whole_level(&image, 0), {500, 6}, {20, 4, 1}};
    struct buffer ones = make_buffer(80, NULL), map = make_buffer(needs.size, NULL);
    memset(ones.data, 1, ones.size_B);
    RUN(vkCmdFillBuffer, alias, 0, VK_WHOLE_SIZE, 0);
    RUN(vkCmdCopyBufferToImage, ones.handle, image.handle, GENERAL, 1, &box);
    RUN(vkCmdCopyBuffer, alias, map.handle, 1, &(VkBufferCopy){.size = needs.size});

    for (; box.bufferOffset + 80 <= needs.size; box.bufferOffset += 37) {
        size_t mark = release_mark();
        set_case("offset %zu", (size_t)box.bufferOffset);
        VkCommandBuffer cmd = begin();
        vkCmdCopyImageToBuffer(cmd, image.handle, GENERAL, alias, 1, &box);
        expect_verdict(cmd, memchr(map.data + box.bufferOffset, 1, 80) ? "pRegions-00184" : NULL);
        release_since(mark);
    }
}

static void a_filter_that_reaches_into_the_destination_is_an_overlap(void **state)
{
    struct image image = IMAGE(R8_UNORM, 32, 8);
    for (int32_t i = 0; i < 8; i++) {
        bool linear = i & 1, enlarges = i & 2, gap = i & 4;
        set_case("linear %d, enlarges %d, gap %d", linear, enlarges, gap);
        VkImageBlit region = {
            whole_level(&image, 0), {{0}, {8, 8, 1}}, whole_level(&image, 0), {{8 + gap}, {16 + gap + enlarges, 8, 1}}};
        VkCommandBuffer cmd = begin();
        vkCmdBlitImage(cmd, image.handle, GENERAL, image.handle, GENERAL, 1, &region, linear);
        expect_verdict(cmd, linear && enlarges && !gap ? "vkCmdBlitImage-pRegions-00217" : NULL);
    }
}

static void one_overlap_is_found_among_100000_interleaved_regions(void **state)
{
    struct image image = IMAGE(R8_UNORM, 8, 8);
    struct buffer buffer = make_buffer((uint64_t)3 * 2 * MANY, NULL);
    VkBufferImageCopy *regions = scratch(MANY * sizeof(*regions));
    /* Each region is a column of the buffer. Two pitches keep them from being boxes of one surface. */
    for (uint32_t i = 0; i < MANY; i++)
        regions[i] = (VkBufferImageCopy){
            (uint64_t)i * 7 % MANY * 2, 2 * MANY * (1 + i % 2), 0, whole_level(&image, 0), {0}, {2, 2, 1}};
    RUN(vkCmdCopyImageToBuffer, image.handle, GENERAL, buffer.handle, MANY, regions);

    regions[77777].bufferOffset = regions[12].bufferOffset + 1;
    regions[77777].imageExtent = (VkExtent3D){1, 1, 1};
    VkCommandBuffer cmd = begin();
    vkCmdCopyImageToBuffer(cmd, image.handle, GENERAL, buffer.handle, MANY, regions);
    assert_result(vkEndCommandBuffer(cmd), VK_ERROR_VALIDATION_FAILED_EXT);
    assert_non_null(strstr(expect_message("pRegions-12485"), "region 77777 and the destination of region 12 "));
}

static void a_storage_buffer_that_shares_one_byte_with_a_range_needs_the_flag(void **state)
{
    struct buffer buffer = make_buffer(1 << 17, NULL);
    VkBuffer storage = CREATE(Buffer, BUFFER, .size = 1, .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    assert_vk(vkBindBufferMemory(gpu.device, storage, buffer.memory, 1 << 16));
    for (int offset_B = -8; offset_B <= 4; offset_B += 4) {
        VkCommandBuffer cmd = begin();
        CALL(vkCmdFillMemoryKHR, cmd, &(VkDeviceAddressRangeKHR){buffer.address + (1 << 16) + offset_B, 8}, 0, 0);
        expect_verdict(cmd, offset_B == -4 || offset_B == 0 ? "pDstRange-13122" : NULL);
    }
}

#define RESTRICTED .without = "VK_EXT_depth_range_unrestricted"

static void depth_is_judged_by_what_the_rows_hold_when_the_upload_runs(void **state)
{
    enum { WIDTH = 301, HEIGHT = 200, PITCH = 303, COUNT = 2 * HEIGHT * PITCH };
    static const float inside[] = {0, -0.0f, 1, 0x1p-149f, 0.5f};
    static const float outside[] = {0x1.000002p0f, -0x1p-149f, NAN, -NAN, INFINITY, -1};
    static const size_t places[] = {0, WIDTH - 1, PITCH + 31, 77 * PITCH + 32, HEIGHT * PITCH + 5, COUNT - 3};
    for (size_t i = 0; i < ARRAY_SIZE(outside); i++) {
        set_case("%g at %zu", outside[i], places[i]);
        reopen_device((struct device_options){STRICT_OPTIONS, RESTRICTED});
        struct image image = IMAGE(D32_SFLOAT, WIDTH, HEIGHT, .layers = 2);
        struct buffer buffer = make_buffer(COUNT * sizeof(float), NULL);
        VkBufferImageCopy region = {0, PITCH, 0, whole_level(&image, 0), {0}, {WIDTH, HEIGHT, 1}};
        float *depths = (float *)buffer.data;
        for (size_t j = 0; j < COUNT; j++)
            depths[j] = j % PITCH < WIDTH ? RANDOM_ITEM(inside) : 2;
        RUN(vkCmdCopyBufferToImage, buffer.handle, image.handle, GENERAL, 1, &region);

        uint32_t bits;
        memcpy(&bits, &outside[i], sizeof(bits));
        VkCommandBuffer cmd = begin();
        vkCmdFillBuffer(cmd, buffer.handle, places[i] * sizeof(float), sizeof(float), bits);
        barrier(cmd);
        vkCmdCopyBufferToImage(cmd, buffer.handle, image.handle, GENERAL, 1, &region);
        char words[64];
        snprintf(words, sizeof(words), ", %zu bytes from", places[i] * sizeof(float));
        expect_device_lost(cmd, words);
    }
}

static void normalised_depth_and_stencil_take_any_bits(void **state)
{
    struct image packed = IMAGE(X8_D24_UNORM_PACK32, 8, 8), both = IMAGE(D32_SFLOAT_S8_UINT, 8, 8);
    upload(&packed, whole_level(&packed, 0), random_bytes(256));
    upload(&both, (VkImageSubresourceLayers){VK_IMAGE_ASPECT_STENCIL_BIT, 0, 0, 1}, random_bytes(64));
}

static void each_subresource_has_the_layout_of_the_last_barrier_that_ran(void **state)
{
    const VkImageLayout optimal = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    struct image image = IMAGE(R8_UNORM, 8, 8, .levels = 2, .layers = 3);
    VkImageSubresourceRange one = {VK_IMAGE_ASPECT_COLOR_BIT, 1, 1, 2, 1},
                            rest = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 2, 0, 2};
    VkCommandBuffer clear = begin(), again = begin();
    vkCmdClearColorImage(clear, image.handle, optimal, &(VkClearColorValue){0}, 1, &one);
    vkCmdClearColorImage(clear, image.handle, GENERAL, &(VkClearColorValue){0}, 1, &rest);
    const VkImageMemoryBarrier *change =
        INFO(ImageMemoryBarrier, IMAGE_MEMORY_BARRIER, .oldLayout = GENERAL, optimal, .image = image.handle, one);
    vkCmdPipelineBarrier(again, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1,
                         change);
    RUN(vkCmdPipelineBarrier, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1,
        change);
    submit(clear);
    expect_device_lost(again, "level 1, layer 2 of the R8_UNORM image is in layout TRANSFER_DST_OPTIMAL, not GENERAL");
}

TEST_MAIN(TEST_STRICT(boxes_of_one_image_may_touch_but_share_no_texel),
          TEST_STRICT(a_buffer_may_lie_in_the_gaps_of_the_tiled_image_that_it_aliases),
          TEST_STRICT(a_filter_that_reaches_into_the_destination_is_an_overlap),
          TEST_STRICT(one_overlap_is_found_among_100000_interleaved_regions),
          TEST_STRICT(a_storage_buffer_that_shares_one_byte_with_a_range_needs_the_flag),
          TEST_STRICT(each_subresource_has_the_layout_of_the_last_barrier_that_ran),
          TEST_STRICT(normalised_depth_and_stencil_take_any_bits, RESTRICTED),
          TEST_STRICT(depth_is_judged_by_what_the_rows_hold_when_the_upload_runs, RESTRICTED))
