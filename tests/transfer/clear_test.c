/* Clears of colour, depth and stencil images. */
#include "tests/transfer/forms.h"

#include <math.h>

static bool can_clear(const struct format_info *format)
{
    return !format->compressed && !format->ycbcr && format->fields[0].bits < 64;
}

static void record_clear(VkCommandBuffer cmd, const struct image *image, VkClearValue value, uint32_t count,
                         const VkImageSubresourceRange *ranges)
{
    if (is_depth_or_stencil(image->format))
        vkCmdClearDepthStencilImage(cmd, image->handle, GENERAL, &value.depthStencil, count, ranges);
    else
        vkCmdClearColorImage(cmd, image->handle, GENERAL, &value.color, count, ranges);
}

static void check_random_clear(struct twin *twin)
{
    const struct image *image = &twin->image;
    VkClearValue value = random_clear_value(image->format);
    VkImageSubresourceRange ranges[2];
    for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
        VkImageSubresourceLayers layers = random_layers(twin);
        layers.aspectMask = random_below(2) ? layers.aspectMask : all_aspects(image->format);
        layers.layerCount = random_below(4) ? layers.layerCount : VK_REMAINING_ARRAY_LAYERS;
        uint32_t end = random_between(layers.mipLevel + 1, image->info.mipLevels);
        uint32_t count =
            end == image->info.mipLevels && random_below(2) ? VK_REMAINING_MIP_LEVELS : end - layers.mipLevel;
        ranges[i] = (VkImageSubresourceRange){layers.aspectMask, layers.mipLevel, count, layers.baseArrayLayer,
                                              layers.layerCount};
        for (; layers.mipLevel < end; layers.mipLevel++) {
            VkExtent3D size = level_extent(image, layers);
            if (image->info.imageType == VK_IMAGE_TYPE_3D)
                layers.layerCount = size.depth;
            model_clear(twin, layers, (VkRect2D){{0}, {size.width, size.height}}, value);
        }
    }
    set_twin_case("clear", twin, NULL);
    RUN(record_clear, image, value, ARRAY_SIZE(ranges), ranges);
    check_twin(twin);
}

static void every_format_is_cleared_over_its_ranges(void **state)
{
    FOR_EACH_FORMAT(format) {
        for (unsigned turn = 0; can_clear(format) && turn < 2; turn++)
            check_random_clear(make_twin(turn ? random_image(format, SHAPE_TILED) : random_supported_image(format)));
        release_since(0);
    }
}

static void clear_values_are_clamped_and_rounded(void **state)
{
    static const float specials[] = {-0.0F, -1e9F, 1e9F, INFINITY, -INFINITY, NAN, 1e-40F, 3e-6F, 65519, 0.5F};
    FOR_EACH_FORMAT(format) {
        if (!can_clear(format) || is_integer(format))
            continue;
        struct twin *twin = make_twin((struct image_options){format->id, 1, 1, .layers = 16});
        bool depth = is_depth_or_stencil(format);
        VkImageAspectFlags aspect = format->parts[0].aspect;
        VkClearValue values[16];
        VkCommandBuffer cmd = begin();
        for (uint32_t layer = 0; layer < 16; layer++) {
            for (unsigned i = 0; i < 4; i++)
                values[layer].color.float32[i] = depth       ? random_unit()
                                                 : layer % 2 ? RANDOM_ITEM(specials)
                                                             : random_unit() * 3 - 1.5;
            record_clear(cmd, &twin->image, values[layer], 1, &(VkImageSubresourceRange){aspect, 0, 1, layer, 1});
        }
        submit(cmd);
        set_twin_case("clear", twin, NULL);
        fetch_twin(twin);
        for (int32_t layer = 0; layer < 16; layer++) {
            /* A blit from a float texel of this value would have to give the same. */
            struct picture value = {format_info(VK_FORMAT_R32G32B32A32_SFLOAT), 1, 1, 1, (uint8_t *)&values[layer]};
            struct blit_model blit = {&value, {{0}, {1, 1, 1}}, {{0}, {1, 1, 1}}};
            accept_texel(twin, whole_level(&twin->image, 0), (VkOffset3D){0, 0, layer},
                         blit_texel(&blit, (VkOffset3D){0}));
        }
        compare_twin(twin);
        release_since(0);
    }
}

static void channels_of_64_bits_take_two_words_each(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (format->fields[0].bits < 64 || format->fields[2].bits)
            continue;
        struct image image = make_image((struct image_options){format->id, 3, 2});
        VkClearValue value;
        memcpy(&value, (double[]){0.1, -3e200}, sizeof(value));
        VkImageSubresourceRange range = whole_image(&image);
        RUN(record_clear, &image, value, 1, &range);
        const uint8_t *texels = download(&image, whole_level(&image, 0));
        for (unsigned i = 0; i < 6; i++)
            assert_bytes(texels + i * format->element_B, &value, format->element_B);
    }
}

static void unsigned_values_lose_their_high_bits(void **state)
{
    struct image image = IMAGE(R8G8_UINT, 1, 1);
    VkImageSubresourceRange range = whole_image(&image);
    RUN(record_clear, &image, (VkClearValue){.color.uint32 = {0x1234, 0xffffff01}}, 1, &range);
    assert_bytes(download(&image, whole_level(&image, 0)), "\x34\x01", 2);
}

static void scaled_formats_take_floats_or_the_conformance_suites_integers(void **state)
{
    const VkClearColorValue values[] = {{.float32 = {25, -100}}, {.int32 = {25, -100}}};
    for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
        struct image image = IMAGE(R8G8_SSCALED, 1, 1);
        VkImageSubresourceRange range = whole_image(&image);
        RUN(record_clear, &image, (VkClearValue){values[i]}, 1, &range);
        assert_bytes(download(&image, whole_level(&image, 0)), ((int8_t[]){25, -100}), 2);
    }
}

static void float_depth_is_unrestricted(void **state)
{
    struct image image = IMAGE(D32_SFLOAT, 1, 1);
    VkImageSubresourceRange range = whole_image(&image);
    RUN(record_clear, &image, (VkClearValue){.depthStencil.depth = -7.5F}, 1, &range);
    assert_bytes(download(&image, whole_level(&image, 0)), &(float){-7.5F}, 4);
}

static void every_sample_is_cleared(void **state)
{
    for (uint32_t samples = 2; samples <= 64; samples *= 2) {
        check_random_clear(TWIN(R16G16B16A16_SFLOAT, 64, 8, .layers = 3, .samples = samples));
        check_random_clear(TWIN(D24_UNORM_S8_UINT, 13, 5, .layers = 3, .samples = samples));
    }
}

static void large_clears_are_split_without_seams(void **state)
{
    check_random_clear(TWIN(R8G8B8_UNORM, 1021, 700));
    check_random_clear(TWIN(R32G32B32_SFLOAT, 333, 600, .tiling = VK_IMAGE_TILING_LINEAR));
}

TEST_MAIN(TEST(every_format_is_cleared_over_its_ranges), TEST(clear_values_are_clamped_and_rounded),
          TEST(channels_of_64_bits_take_two_words_each), TEST(unsigned_values_lose_their_high_bits),
          TEST(scaled_formats_take_floats_or_the_conformance_suites_integers), TEST(float_depth_is_unrestricted),
          TEST(every_sample_is_cleared), TEST(large_clears_are_split_without_seams))
