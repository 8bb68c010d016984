/* Transfers that have gone wrong in other drivers, layers or the specification, each with its neighbours. */
#include "tests/transfer/forms.h"

#include <math.h>

static VkBufferImageCopy level_region(const struct twin *twin, uint32_t level)
{
    VkImageSubresourceLayers layers = whole_level(&twin->image, level);
    return (VkBufferImageCopy){.imageSubresource = layers, .imageExtent = level_extent(&twin->image, layers)};
}

static struct twin *twin_holding(struct image_options options, const void *texels)
{
    struct twin *twin = make_twin(options);
    memcpy(twin->model[0][0].data, texels, picture_size_B(&twin->model[0][0]));
    store_twin(twin);
    return twin;
}

/* Blits a row of texels to a row of `dst_width`, in both forms, which must give `expected`. */
static void check_row_blit(VkFormat from, uint32_t width, const void *texels, VkFormat to, uint32_t dst_width,
                           VkFilter filter, const void *expected)
{
    FOR_EACH_FORM(form, FORM_2) {
        struct twin *src = twin_holding((struct image_options){from, width, 1}, texels);
        struct twin *dst = make_twin((struct image_options){to, dst_width, 1});
        check_blit((struct blit){form, src, dst, whole_blit(src, dst), filter});
        assert_bytes(dst->actual[0][0].data, expected, picture_size_B(&dst->actual[0][0]));
    }
}

static const VkFormat block_formats[] = {VK_FORMAT_BC3_UNORM_BLOCK, VK_FORMAT_BC1_RGB_UNORM_BLOCK,
                                         VK_FORMAT_BC7_SRGB_BLOCK, VK_FORMAT_EAC_R11_SNORM_BLOCK,
                                         VK_FORMAT_ASTC_10x6_UNORM_BLOCK};

static void level_smaller_than_a_block_copies_one_block(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(block_formats); i++) {
        struct twin *twin = make_twin((struct image_options){block_formats[i], 8, 8, .levels = 4});
        for (uint32_t level = 2; level < 4; level++) {
            struct transfer transfer = {.twin = twin, level_region(twin, level)};
            assert_int_equal(transfer_size_B(&transfer), twin->image.format->element_B);
            check_transfer_forms(twin, transfer.region);
        }
    }
}

static void texel_becomes_the_block_of_a_small_level(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(block_formats); i++) {
        struct twin *blocks = make_twin((struct image_options){block_formats[i], 8, 8, .levels = 4});
        VkFormat plain =
            blocks->image.format->element_B == 8 ? VK_FORMAT_R16G16B16A16_UINT : VK_FORMAT_R32G32B32A32_UINT;
        struct twin *texel = make_twin((struct image_options){plain, 1, 1});
        FOR_EACH_FORM(form, FORM_2) {
            check_copy(form, texel, blocks, (VkImageCopy){LEVEL(0), {0}, LEVEL(2), {0}, {1, 1, 1}});
            check_copy(form, blocks, texel, (VkImageCopy){LEVEL(3), {0}, LEVEL(0), {0}, {1, 1, 1}});
        }
    }
}

static void extent_rounded_up_to_whole_blocks_is_carried_out(void **state)
{
    for (size_t i = 0; i < ARRAY_SIZE(block_formats); i++) {
        struct twin *twin = make_twin((struct image_options){block_formats[i], 8, 8, .levels = 4});
        VkExtent3D block = {twin->image.format->block_width_px, twin->image.format->block_height_px, 1};
        check_transfer_forms(twin, (VkBufferImageCopy){0, 0, 0, LEVEL(2), {0}, block});
        FOR_EACH_FORM(form, FORM_HOST)
            check_copy(form, twin, twin, (VkImageCopy){LEVEL(2), {0}, LEVEL(3), {0}, block});
    }
}

static void extent_counts_the_texels_of_the_source(void **state)
{
    FOR_EACH_FORM(form, FORM_2) {
        struct twin *blocks = TWIN(BC1_RGBA_UNORM_BLOCK, 14, 10), *texels = TWIN(R32G32_UINT, 4, 3);
        check_copy(form, blocks, texels, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {1, 1}, {12, 8, 1}});
        assert_bytes(picture_element(&texels->actual[0][0], (VkOffset3D){1, 2}), blocks->model[0][0].data + 32, 24);
        check_copy(form, blocks, texels, (VkImageCopy){LEVEL(0), {8, 4}, LEVEL(0), {0}, {6, 6, 1}});
        check_copy(form, texels, blocks, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {3, 2, 1}});
    }
}

static void subsampled_format_has_blocks_of_two_texels(void **state)
{
    FOR_EACH_FORM(form, FORM_2) {
        struct twin *words = TWIN(R32_UINT, 4, 1), *pairs = TWIN(G8B8G8R8_422_UNORM, 10, 1);
        check_copy(form, words, pairs, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {2}, {4, 1, 1}});
        assert_bytes(pairs->actual[0][0].data + 4, words->model[0][0].data, 16);
        check_copy(form, pairs, words, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {8, 1, 1}});
    }
}

static void copy_keeps_the_bytes_that_a_blit_swaps(void **state)
{
    FOR_EACH_FORM(form, FORM_2) {
        struct twin *src = twin_holding((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 1, 1}, "rgba");
        struct twin *dst = TWIN(B8G8R8A8_UNORM, 1, 1);
        check_copy(form, src, dst, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {1, 1, 1}});
        assert_bytes(dst->actual[0][0].data, "rgba", 4);
    }
    check_row_blit(VK_FORMAT_R8G8B8A8_UNORM, 1, "rgba", VK_FORMAT_B8G8R8A8_UNORM, 1, VK_FILTER_NEAREST, "bgra");
    check_row_blit(VK_FORMAT_B8G8R8_SRGB, 1, "bgr", VK_FORMAT_R8G8B8A8_SRGB, 1, VK_FILTER_LINEAR, "rgb\xff");
}

static void depth_layers_are_copied_to_color_layers(void **state)
{
    FOR_EACH_FORM(form, FORM_2) {
        struct twin *depth = TWIN(D32_SFLOAT, 5, 3, .layers = 3), *color = TWIN(R32_SFLOAT, 5, 3, .layers = 3);
        check_copy(form, depth, color, (VkImageCopy){{DEPTH, 0, 1, 2}, {0}, {COLOR, 0, 0, 2}, {0}, {5, 3, 1}});
        assert_bytes(color->actual[0][0].data, depth->model[0][0].data + 60, 120);
        check_copy(form, color, depth, (VkImageCopy){{COLOR, 0, 1, 2}, {0}, {DEPTH, 0, 0, 2}, {0}, {5, 3, 1}});
    }
}

static void rows_of_three_byte_texels_need_no_alignment(void **state)
{
    struct twin *twin = TWIN(R8G8B8_UNORM, 5, 3);
    VkBufferImageCopy region = {3, 7, 0, LEVEL(0), {0}, {5, 3, 1}};
    const uint8_t *buffer = check_transfer((struct transfer){FORM_ORIGINAL, twin, region});
    for (unsigned y = 0; y < 3; y++)
        assert_bytes(twin->actual[0][0].data + 15 * y, buffer + 3 + 21 * y, 15);
    check_transfer_forms(twin, region);
    check_transfer_forms(TWIN(R16G16B16_SFLOAT, 5, 3), (VkBufferImageCopy){6, 7, 0, LEVEL(0), {0}, {5, 3, 1}});
}

static void srgb_is_filtered_in_linear_light(void **state)
{
    const uint8_t texels[] = {0, 255, 0, 10, 255, 0, 0, 200};
    check_row_blit(VK_FORMAT_R8G8B8A8_SRGB, 2, texels, VK_FORMAT_R8G8B8A8_SRGB, 1, VK_FILTER_LINEAR,
                   (uint8_t[]){188, 188, 0, 105});
    check_row_blit(VK_FORMAT_R8_SRGB, 2, texels, VK_FORMAT_R8_SRGB, 1, VK_FILTER_LINEAR, (uint8_t[]){188});
    check_row_blit(VK_FORMAT_R8_UNORM, 2, texels, VK_FORMAT_R8_SRGB, 1, VK_FILTER_LINEAR, (uint8_t[]){188});
}

static void remaining_layers_work_in_every_command(void **state)
{
    const VkImageSubresourceLayers rest = {COLOR, 0, 2, VK_REMAINING_ARRAY_LAYERS}, three = {COLOR, 0, 1, 3};
    struct twin *a = TWIN(R8G8B8A8_UNORM, 7, .layers = 5), *b = TWIN(R8G8B8A8_UNORM, 7, .layers = 5);
    struct transfer transfer = {.twin = a, {0, 0, 0, rest, {0}, {7, 1, 1}}};
    assert_int_equal(transfer_size_B(&transfer), 3 * 7 * 4);
    check_transfer_forms(a, transfer.region);
    FOR_EACH_FORM(form, FORM_HOST) {
        check_copy(form, a, b, (VkImageCopy){rest, {form}, rest, {0}, {5, 1, 1}});
        check_copy(form, a, b, (VkImageCopy){three, {form}, rest, {0}, {5, 1, 1}});
    }
    FOR_EACH_FORM(form, FORM_2)
        check_blit((struct blit){form, a, b, {rest, {{form}, {7, 1, 1}}, rest, {{0}, {4, 1, 1}}}, VK_FILTER_LINEAR});

    VkClearValue value = random_clear_value(a->image.format);
    RUN(vkCmdClearColorImage, a->image.handle, GENERAL, &value.color, 1,
        &(VkImageSubresourceRange){COLOR, 0, 1, 2, VK_REMAINING_ARRAY_LAYERS});
    model_clear(a, rest, (VkRect2D){{0}, {7, 1}}, value);
    check_twin(a);

    struct twin *samples = TWIN(R8G8B8A8_UNORM, 7, 1, .layers = 5, .samples = 4),
                *flat = TWIN(R8G8B8A8_UNORM, 7, 1, .layers = 5);
    VkImageResolve region = {rest, {0}, rest, {0}, {7, 1, 1}};
    RUN(vkCmdResolveImage, samples->image.handle, GENERAL, flat->image.handle, GENERAL, 1, &region);
    fetch_twin(flat);
    accept_resolve(samples, flat, region, VK_RESOLVE_MODE_AVERAGE_BIT, false);
    compare_twin(flat);
}

static void check_raw_host_copy(struct image_options options, VkImageSubresourceLayers layers)
{
    struct twin *src = make_twin(options), *dst = make_twin(options), *last = make_twin(options);
    set_twin_case("raw host copy", src, NULL);
    VkSubresourceHostMemcpySizeEXT *layer = INFO(SubresourceHostMemcpySizeEXT, SUBRESOURCE_HOST_MEMCPY_SIZE_EXT);
    CALL(vkGetImageSubresourceLayout2KHR, gpu.device, src->image.handle,
         INFO(ImageSubresource2KHR, IMAGE_SUBRESOURCE_2_KHR, NULL, {layers.aspectMask, layers.mipLevel}),
         INFO(SubresourceLayout2KHR, SUBRESOURCE_LAYOUT_2_KHR, layer));
    size_t size_B = layer->size * layers.layerCount;
    uint8_t *data = scratch(size_B + 64);
    VkExtent3D extent = level_extent(&src->image, layers);
    const VkHostImageCopyFlagsEXT raw = VK_HOST_IMAGE_COPY_MEMCPY_EXT;

    assert_vk(
        CALL(vkCopyImageToMemoryEXT, gpu.device,
             INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, NULL, raw, src->image.handle, GENERAL, 1,
                  INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, NULL, data, 0, 0, layers, {0}, extent))));
    assert_bytes(data + size_B, scratch(64), 64);
    assert_vk(
        CALL(vkCopyMemoryToImageEXT, gpu.device,
             INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, NULL, raw, dst->image.handle, GENERAL, 1,
                  INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, NULL, data, 0, 0, layers, {0}, extent))));
    assert_vk(CALL(vkCopyImageToImageEXT, gpu.device,
                   INFO(CopyImageToImageInfoEXT, COPY_IMAGE_TO_IMAGE_INFO_EXT, NULL, raw, dst->image.handle, GENERAL,
                        last->image.handle, GENERAL, 1,
                        INFO(ImageCopy2, IMAGE_COPY_2, NULL, layers, {0}, layers, {0}, extent))));
    model_copy(src, dst, (VkImageCopy){layers, {0}, layers, {0}, extent});
    model_copy(src, last, (VkImageCopy){layers, {0}, layers, {0}, extent});
    check_twin(dst);
    check_twin(last);
}

static void raw_host_copy_carries_every_layer(void **state)
{
    check_raw_host_copy((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 127, 15, .layers = 3},
                        (VkImageSubresourceLayers){COLOR, 0, 0, 3});
    check_raw_host_copy((struct image_options){VK_FORMAT_BC1_RGB_UNORM_BLOCK, 30, 22, .levels = 2, .layers = 4},
                        (VkImageSubresourceLayers){COLOR, 1, 1, 3});

    check_raw_host_copy((struct image_options){VK_FORMAT_R8G8B8_UNORM, 9, 5, 4}, (VkImageSubresourceLayers)LEVEL(0));
    check_raw_host_copy((struct image_options){VK_FORMAT_R16_UNORM, 9, 5, .tiling = VK_IMAGE_TILING_LINEAR},
                        (VkImageSubresourceLayers)LEVEL(0));
}

/* No layer: it allows no aspect of such a format in the query for the size. */
static void raw_host_copy_carries_depth_and_stencil_apart(void **state)
{
    FOR_EACH_BIT(aspect, DEPTH | STENCIL)
        check_raw_host_copy((struct image_options){VK_FORMAT_D16_UNORM_S8_UINT, 9, 5, .layers = 3},
                            (VkImageSubresourceLayers){aspect, 0, 0, 3});
}

static void one_layer_of_a_3d_image_is_all_its_slices(void **state)
{
    struct image image = IMAGE(R8_UINT, 8, 8, 5, .levels = 2);
    for (uint32_t level = 0; level < 2; level++) {
        RUN(vkCmdClearColorImage, image.handle, GENERAL, &(VkClearColorValue){.uint32 = {7}}, 1,
            &(VkImageSubresourceRange){COLOR, level, 1, 0, 1});
        assert_bytes(download(&image, whole_level(&image, level)), memset(scratch(320), 7, 320), level ? 32 : 320);
    }
}

/* check_transfer() makes the least buffer, and requires a download to leave the bytes between rows alone. */
static void padding_is_neither_required_nor_touched(void **state)
{
    struct transfer transfer = {.twin = TWIN(R8G8B8A8_UNORM, 5, 3, .layers = 2),
                                {0, 8, 6, {COLOR, 0, 0, 2}, {0}, {5, 3, 1}}};
    assert_int_equal(transfer_size_B(&transfer), ((6 + 2) * 8 + 5) * 4);
    check_transfer_forms(transfer.twin, transfer.region);
    check_transfer_forms(TWIN(R8_UNORM, 512, 8, 2), (VkBufferImageCopy){0, 513, 9, LEVEL(0), {0}, {512, 8, 2}});
    check_transfer_forms(TWIN(BC1_RGB_UNORM_BLOCK, 6, 6), (VkBufferImageCopy){8, 16, 12, LEVEL(0), {0}, {6, 6, 1}});
}

static void mirroring_both_sides_changes_nothing(void **state)
{
    static const VkFilter filters[] = {VK_FILTER_NEAREST, VK_FILTER_LINEAR, VK_FILTER_CUBIC_EXT};
    struct twin *src = TWIN(R8G8B8A8_UNORM, 12, 6), *plain = TWIN(R8G8B8A8_UNORM, 6, 9),
                *mirrored = TWIN(R8G8B8A8_UNORM, 6, 9);
    for (unsigned i = 0; i < 2 * ARRAY_SIZE(filters); i++) {
        check_blit((struct blit){i % 2, src, plain, whole_blit(src, plain), filters[i / 2]});
        check_blit((struct blit){i % 2,
                                 src,
                                 mirrored,
                                 {LEVEL(0), {{12, 6, 0}, {0, 0, 1}}, LEVEL(0), {{6, 9, 0}, {0, 0, 1}}},
                                 filters[i / 2]});
        assert_bytes(mirrored->actual[0][0].data, plain->actual[0][0].data, 6 * 9 * 4);
    }
}

static void empty_destination_box_is_left_alone(void **state)
{
    static const VkOffset3D ends[] = {{2, 4, 4}, {4, 2, 4}, {4, 4, 2}, {2, 2, 2}};
    struct twin *src = TWIN(R8G8B8A8_UNORM, 4, 4, 4), *dst = TWIN(R8G8B8A8_UNORM, 4, 4, 4);
    for (unsigned i = 0; i < 2 * ARRAY_SIZE(ends); i++)
        check_blit(
            (struct blit){i % 2, src, dst, {LEVEL(0), {{0}, {4, 4, 4}}, LEVEL(0), {{2, 2, 2}, ends[i / 2]}}, i % 2});
    /* An empty source box is one point, which fills the destination. */
    check_blit((struct blit){
        FORM_2, src, dst, {LEVEL(0), {{4, 1, 0}, {4, 1, 4}}, LEVEL(0), {{0}, {4, 4, 4}}}, VK_FILTER_LINEAR});
}

static void integers_are_clamped(void **state)
{
    check_row_blit(VK_FORMAT_R32_UINT, 3, (uint32_t[]){70000, UINT32_MAX, 254}, VK_FORMAT_R8_UINT, 3, VK_FILTER_NEAREST,
                   (uint8_t[]){255, 255, 254});
    check_row_blit(VK_FORMAT_R32_SINT, 3, (int32_t[]){-200, 200, -127}, VK_FORMAT_R8_SINT, 3, VK_FILTER_NEAREST,
                   (int8_t[]){-128, 127, -127});
}

static void special_floats_become_the_ends_of_the_range(void **state)
{
    const float texels[] = {NAN, INFINITY, -1, 2, -INFINITY};
    check_row_blit(VK_FORMAT_R32_SFLOAT, 5, texels, VK_FORMAT_R8_UNORM, 5, VK_FILTER_NEAREST,
                   (uint8_t[]){0, 255, 0, 255, 0});
    check_row_blit(VK_FORMAT_R32_SFLOAT, 5, texels, VK_FORMAT_R8_SRGB, 5, VK_FILTER_NEAREST,
                   (uint8_t[]){0, 255, 0, 255, 0});
    check_row_blit(VK_FORMAT_R32_SFLOAT, 5, texels, VK_FORMAT_R8_SNORM, 5, VK_FILTER_NEAREST,
                   (int8_t[]){0, 127, -127, 127, -127});
}

static void copies_keep_every_bit(void **state)
{
    /* Signalling NaNs, −0 and denormals, as floats and as halves; 0x80 is also the lowest snorm. */
    static const uint32_t patterns[] = {0x7f800001, 0xffa00000, 0x80000000, 0x00000001,
                                        0x807fffff, 0x7c01fd00, 0x80808080};
    static const VkFormat formats[] = {VK_FORMAT_R32_SFLOAT, VK_FORMAT_D32_SFLOAT, VK_FORMAT_R16G16_SFLOAT,
                                       VK_FORMAT_R8G8B8A8_SNORM};
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        struct image_options options = {formats[i], ARRAY_SIZE(patterns), 1};
        FOR_EACH_FORM(form, FORM_HOST) {
            struct twin *src = twin_holding(options, patterns), *dst = make_twin(options);
            VkImageSubresourceLayers level = whole_level(&src->image, 0);
            check_copy(form, src, dst, (VkImageCopy){level, {0}, level, {0}, src->image.info.extent});
            assert_bytes(dst->actual[0][0].data, patterns, sizeof(patterns));
        }
    }
}

static void one_aspect_is_written_without_the_other(void **state)
{
    FOR_EACH_FORMAT(format)
        if (all_aspects(format) == (DEPTH | STENCIL))
            FOR_EACH_PART(part, format)
                check_transfer_forms(make_twin((struct image_options){format->id, 7, 5}),
                                     (VkBufferImageCopy){0, 0, 0, {part->aspect, 0, 0, 1}, {0}, {7, 5, 1}});
}

static void linear_image_is_written_by_its_row_pitch(void **state)
{
    for (uint32_t width = 31; width <= 33; width++) {
        struct twin *src = TWIN(R8G8B8A8_UNORM, width, 5, .tiling = VK_IMAGE_TILING_LINEAR),
                    *dst = TWIN(R8G8B8A8_UNORM, width, 5);
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(gpu.device, src->image.handle, &(VkImageSubresource){COLOR}, &layout);
        random_fill(src->model[0][0].data, width * 5 * 4);
        for (int32_t y = 0; y < 5; y++)
            memcpy(src->image.data + layout.offset + y * layout.rowPitch,
                   picture_element(&src->model[0][0], (VkOffset3D){0, y}), width * 4);
        check_copy(width % 2, src, dst, (VkImageCopy){LEVEL(0), {0}, LEVEL(0), {0}, {width, 5, 1}});
    }
}

TEST_MAIN(TEST(level_smaller_than_a_block_copies_one_block), TEST(texel_becomes_the_block_of_a_small_level),
          TEST(extent_counts_the_texels_of_the_source), TEST(subsampled_format_has_blocks_of_two_texels),
          TEST(copy_keeps_the_bytes_that_a_blit_swaps), TEST(depth_layers_are_copied_to_color_layers),
          TEST(rows_of_three_byte_texels_need_no_alignment), TEST(srgb_is_filtered_in_linear_light),
          TEST(remaining_layers_work_in_every_command), TEST(raw_host_copy_carries_every_layer),
          TEST(one_layer_of_a_3d_image_is_all_its_slices), TEST(padding_is_neither_required_nor_touched),
          TEST(mirroring_both_sides_changes_nothing), TEST(integers_are_clamped),
          TEST(special_floats_become_the_ends_of_the_range), TEST(copies_keep_every_bit),
          TEST(one_aspect_is_written_without_the_other), TEST(linear_image_is_written_by_its_row_pitch),
          TEST_WITH(raw_host_copy_carries_depth_and_stencil_apart, .no_layer = true),
          TEST_INVALID(empty_destination_box_is_left_alone),
          TEST_INVALID(extent_rounded_up_to_whole_blocks_is_carried_out))
