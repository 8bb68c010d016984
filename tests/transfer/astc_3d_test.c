/* Images of ASTC's 3D blocks: copies count whole blocks in depth too, and blits count texels. */
#include "tests/support/support.h"

#define BLOCK_B 16

/* 9×6×7 texels are 3×2×3 blocks. */
static const VkExtent3D volume_px = {9, 6, 7};
static const VkImageSubresourceLayers first_level = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1};

struct blocks {
    uint8_t at[3][2][3][BLOCK_B];
};

static VkImage make_volume(VkImageType type, uint32_t layer_count)
{
    VkImage image =
        CREATE(Image, IMAGE, .imageType = type, .format = VK_FORMAT_ASTC_4x3x3_UNORM_BLOCK_EXT,
               .extent = {volume_px.width, volume_px.height, type == VK_IMAGE_TYPE_3D ? volume_px.depth : 1},
               .mipLevels = 3, .arrayLayers = layer_count, .samples = VK_SAMPLE_COUNT_1_BIT,
               .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT);
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu.device, image, &requirements);
    assert_vk(vkBindImageMemory(gpu.device, image, make_memory(requirements, NULL, NULL), 0));
    struct image colour = {image, .format = format_info(VK_FORMAT_R8_UNORM)};
    RUN(change_layout, &colour, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    return image;
}

static VkImage volume_of(const struct blocks *blocks)
{
    VkImage image = make_volume(VK_IMAGE_TYPE_3D, 1);
    RUN(vkCmdCopyBufferToImage, make_buffer(sizeof(*blocks), blocks).handle, image, GENERAL, 1,
        &(VkBufferImageCopy){.imageSubresource = first_level, .imageExtent = volume_px});
    return image;
}

static const void *read_box(VkImage image, VkOffset3D offset, VkExtent3D extent, size_t size_B)
{
    struct buffer buffer = make_buffer(size_B, NULL);
    RUN(vkCmdCopyImageToBuffer, image, GENERAL, buffer.handle, 1,
        &(VkBufferImageCopy){.imageSubresource = first_level, offset, extent});
    return buffer.data;
}

static void a_box_in_memory_has_a_slice_for_each_block_in_depth(void **state)
{
    const struct blocks *blocks = random_bytes(sizeof(*blocks));
    const uint8_t *read = read_box(volume_of(blocks), (VkOffset3D){4, 3, 3}, (VkExtent3D){5, 3, 4}, 4 * BLOCK_B);
    assert_bytes(read, blocks->at[1][1][1], 2 * BLOCK_B);
    assert_bytes(read + 2 * BLOCK_B, blocks->at[2][1][1], 2 * BLOCK_B);
}

static void by_default_a_box_may_reach_the_end_of_the_last_block(void **state)
{
    const struct blocks *blocks = random_bytes(sizeof(*blocks));
    assert_bytes(read_box(volume_of(blocks), (VkOffset3D){0}, (VkExtent3D){12, 6, 9}, sizeof(*blocks)), blocks,
                 sizeof(*blocks));
}

static void a_block_is_copied_to_and_from_one_texel(void **state)
{
    const struct blocks *blocks = random_bytes(sizeof(*blocks));
    struct image texels = IMAGE(R32G32B32A32_UINT, 3, 2, 3);
    RUN(vkCmdCopyImage, volume_of(blocks), GENERAL, texels.handle, GENERAL, 1,
        &(VkImageCopy){first_level, {0}, first_level, {0}, volume_px});
    assert_bytes(download(&texels, first_level), blocks, sizeof(*blocks));

    VkImage back = make_volume(VK_IMAGE_TYPE_3D, 1);
    RUN(vkCmdCopyImage, texels.handle, GENERAL, back, GENERAL, 1,
        &(VkImageCopy){first_level, {0}, first_level, {0, 0, 3}, {3, 2, 2}});
    assert_bytes(read_box(back, (VkOffset3D){0, 0, 3}, (VkExtent3D){9, 6, 4}, sizeof(blocks->at[0]) * 2), blocks,
                 sizeof(blocks->at[0]) * 2);
}

/* Void-extent blocks, each of one colour, whose red is its number. */
static const struct blocks *numbered_blocks(void)
{
    uint16_t(*words)[BLOCK_B / 2] = scratch(sizeof(struct blocks));
    for (size_t i = 0; i < sizeof(struct blocks) / BLOCK_B; i++)
        memcpy(words[i], (uint16_t[]){0xfdfc, 0xffff, 0xffff, 0xffff, i * 257, 0, 0, 0xffff}, BLOCK_B);
    return (const struct blocks *)words;
}

static void a_blit_finds_each_texel_in_its_block(void **state)
{
    struct image red = IMAGE(R8_UNORM, 9, 6, 7);
    RUN(vkCmdBlitImage, volume_of(numbered_blocks()), GENERAL, red.handle, GENERAL, 1,
        &(VkImageBlit){first_level, {{0}, {9, 6, 7}}, first_level, {{0}, {9, 6, 7}}}, VK_FILTER_NEAREST);
    const uint8_t *texels = download(&red, first_level);
    for (unsigned i = 0; i < 9 * 6 * 7; i++)
        assert_int_equal(texels[i], i / 54 / 3 * 6 + i / 9 % 6 / 3 * 3 + i % 9 / 4);
}

static void each_layer_of_a_flat_image_has_blocks_of_its_own(void **state)
{
    VkImage layers = make_volume(VK_IMAGE_TYPE_2D, 3);
    VkImageSubresourceLayers all = {VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 3};
    RUN(vkCmdCopyBufferToImage, make_buffer(sizeof(struct blocks), numbered_blocks()).handle, layers, GENERAL, 1,
        &(VkBufferImageCopy){.imageSubresource = all, .imageExtent = {9, 6, 1}});
    struct image red = IMAGE(R8_UNORM, 1, 1, .layers = 3);
    RUN(vkCmdBlitImage, layers, GENERAL, red.handle, GENERAL, 1,
        &(VkImageBlit){all, {{0}, {1, 1, 1}}, all, {{0}, {1, 1, 1}}}, VK_FILTER_NEAREST);
    assert_bytes(download(&red, all), ((uint8_t[]){0, 6, 12}), 3);
}

static void only_the_default_class_has_them(void **state)
{
    static const char *const classes[] = {"FERRY_DEVICE=discrete", "FERRY_DEVICE=mobile", "FERRY_DEVICE=minimal"};
    assert_true(format_features(VK_FORMAT_ASTC_6x6x6_SFLOAT_BLOCK_EXT, VK_IMAGE_TILING_OPTIMAL) &
                VK_FORMAT_FEATURE_2_BLIT_SRC_BIT);
    for (size_t i = 0; i < ARRAY_SIZE(classes); i++) {
        reopen_device((struct device_options){true, classes[i]});
        assert_false(has_extension("VK_EXT_texture_compression_astc_3d"));
        assert_int_equal(format_features(VK_FORMAT_ASTC_6x6x6_SFLOAT_BLOCK_EXT, VK_IMAGE_TILING_OPTIMAL), 0);
    }
}

/* Older validation layers do not know these formats. */
#define STRICT_TEST(function) TEST_WITH(function, .no_layer = true, .settings = "FERRY_CHECKS=all")

TEST_MAIN(STRICT_TEST(a_box_in_memory_has_a_slice_for_each_block_in_depth),
          TEST_INVALID(by_default_a_box_may_reach_the_end_of_the_last_block),
          STRICT_TEST(only_the_default_class_has_them), STRICT_TEST(a_block_is_copied_to_and_from_one_texel),
          STRICT_TEST(a_blit_finds_each_texel_in_its_block),
          STRICT_TEST(each_layer_of_a_flat_image_has_blocks_of_its_own))
