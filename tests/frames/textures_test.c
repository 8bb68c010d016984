/* What FERRY_TEXTURES writes: which images count, their hashes and their sheets. */
#include "tests/frames/frames.h"

#include <glob.h>
#include <xxhash.h>

#define TEXTURES "FERRY_TEXTURES=out "
#define SAMPLED .usage = VK_IMAGE_USAGE_SAMPLED_BIT

/* The list must be this one line, or none. */
static void assert_list(const char *title, const uint64_t *hashes, size_t level_count)
{
    char wanted[512], got[512] = "", *end = wanted + sprintf(wanted, "ferry-textures 1\n%s", title);
    for (size_t i = 0; i < level_count; i++)
        end += sprintf(end, " %016llx%s", (unsigned long long)hashes[i], i + 1 < level_count ? "" : "\n");
    FILE *file = fopen("out/textures.txt", "r");
    assert_non_null(file);
    assert_true(fread(got, 1, sizeof(got) - 1, file));
    fclose(file);
    assert_string_equal(got, wanted);
}

static struct png read_sheet(void)
{
    glob_t found;
    assert_int_equal(glob("out/texture-*.png", 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 1);
    struct png png = read_png(found.gl_pathv[0]);
    globfree(&found);
    return png;
}

static void each_level_is_hashed_with_its_layers_and_all_are_on_the_sheet(void **state)
{
    static uint8_t texels[2][3 * 6 * 8];
    for (int is_volume = 0; is_volume < 2; is_volume++) {
        start_afresh(is_volume ? TEXTURES : TEXTURES "FERRY_STRESS=all FERRY_CHECKS=all");
        struct image image =
            IMAGE(R8_UNORM, 8, 6, .depth = 3 * is_volume, .layers = is_volume ? 1 : 3, .levels = 2, SAMPLED);
        random_fill(texels, sizeof(texels));
        upload(&image, whole_level(&image, 0), texels[0]);
        upload(&image, whole_level(&image, 1), texels[1]);
        release_since(0);
        uint64_t hashes[] = {XXH3_64bits(texels[0], 3 * 48), XXH3_64bits(texels[1], is_volume ? 12 : 3 * 12)};
        assert_list(is_volume ? "8x6x3 R8_UNORM" : "8x6 R8_UNORM layers=3", hashes, 2);

        /* Two slices and then one of level 0, and below them all of level 1. */
        struct png sheet = read_sheet();
        assert_int_equal(sheet.width, 16);
        assert_int_equal(sheet.height, 15);
        for (size_t i = 0; i < 3 * 48; i++)
            assert_int_equal(sheet.samples[3 * ((i / 96 * 6 + i / 8 % 6) * 16 + i / 48 % 2 * 8 + i % 8)], texels[0][i]);
        for (size_t i = 0; i < (is_volume ? 12 : 36); i++)
            assert_int_equal(sheet.samples[3 * ((12 + i / 4 % 3) * 16 + i / 12 * 4 + i % 4)], texels[1][i]);
    }
}

static void texels_that_were_never_written_are_zeros_whatever_their_memory_held(void **state)
{
    static const char *const settings[] = {TEXTURES, TEXTURES "FERRY_STRESS=all"};
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        start_afresh(settings[i]);
        struct image image = IMAGE(R8_UNORM, 4, 4, .levels = 2, .layers = 2, SAMPLED);
        upload(&image, whole_level(&image, 0), random_bytes(32));
        upload(&image, whole_level(&image, 1), random_bytes(8));
        RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
        for (int32_t x = 1; x < 3; x++)
            RUN(vkCmdCopyBufferToImage, make_buffer(1, "\7").handle, image.handle, GENERAL, 1,
                &(VkBufferImageCopy){.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 1}, {x, 1}, {1, 1, 1}});
        release_since(0);
        uint8_t texels[32] = {[21] = 7, 7};
        assert_list("4x4 R8_UNORM layers=2", (uint64_t[]){XXH3_64bits(texels, 32), XXH3_64bits(texels, 8)}, 2);
    }
}

static void a_mapping_and_a_host_copy_fill_a_texture_too(void **state)
{
    static const uint8_t texels[] = {1, 2, 3, 0, 0, 0};
    for (int way = 0; way < 4; way++) {
        start_afresh(way % 2 ? TEXTURES "FERRY_STRESS=all" : TEXTURES);
        bool maps = way < 2;
        struct image image = IMAGE(R8_UNORM, 3, 2, .tiling = maps ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL,
                                   .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT);
        VkSubresourceLayout layout;
        const VkMemoryToImageCopyEXT *row = INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, .pHostPointer = texels,
                                                 .imageSubresource = whole_level(&image, 0), .imageExtent = {3, 1, 1});
        if (maps) {
            vkGetImageSubresourceLayout(gpu.device, image.handle, &(VkImageSubresource){VK_IMAGE_ASPECT_COLOR_BIT},
                                        &layout);
            assert_int_equal(layout.offset, 0);
            memcpy(image.data, texels, 3);
        } else {
            assert_vk(CALL(vkCopyMemoryToImageEXT, gpu.device,
                           INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, .dstImage = image.handle,
                                .dstImageLayout = GENERAL, .regionCount = 1, .pRegions = row)));
        }
        release_now(way % 2 ? (void *)image.memory : (void *)image.handle);
        assert_list("3x2 R8_UNORM", &(uint64_t){XXH3_64bits(texels, 6)}, 1);
    }
}

static void only_sampled_images_that_were_filled_and_lack_no_draw_count(void **state)
{
    reopen_device((struct device_options){.no_layer = true, .settings = "FERRY_TEXTURES=none FERRY_DRAWS=skip"});
    struct image plain = IMAGE(R8_UNORM, 4, 4), copy = IMAGE(R8_UNORM, 4, 4, SAMPLED);
    struct image target =
        IMAGE(R8_UNORM, 4, 4, .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    IMAGE(R8_UNORM, 4, 4, SAMPLED);
    upload(&plain, whole_level(&plain, 0), random_bytes(16));
    upload(&target, whole_level(&target, 0), random_bytes(16));
    VkImageView view = CREATE(ImageView, IMAGE_VIEW, .image = target.handle, .viewType = VK_IMAGE_VIEW_TYPE_2D,
                              .format = VK_FORMAT_R8_UNORM, .subresourceRange = whole_image(&target));
    VkCommandBuffer cmd = begin();
    vkCmdBeginRendering(cmd, INFO(RenderingInfo, RENDERING_INFO, .renderArea.extent = {4, 4}, .layerCount = 1,
                                  .colorAttachmentCount = 1,
                                  .pColorAttachments = INFO(RenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO,
                                                            .imageView = view, .imageLayout = GENERAL)));
    vkCmdDraw(cmd, 3, 1, 0, 0);
    vkCmdEndRendering(cmd);
    barrier(cmd);
    vkCmdCopyImage(cmd, target.handle, GENERAL, copy.handle, GENERAL, 1,
                   &(VkImageCopy){whole_level(&target, 0), {0}, whole_level(&copy, 0), {0}, {4, 4, 1}});
    submit(cmd);
    expect_message("left out");

    reopen_device((struct device_options){0});
    shell("rm -rf out; mv none out");
    assert_list("", NULL, 0);
}

/* BT.601's red is (81, 90, 240). */
static void compressed_and_ycbcr_formats_are_decoded_on_the_sheet(void **state)
{
    static const struct {
        VkFormat format;
        uint8_t planes[3][8];
        uint32_t red;
    } cases[] = {
        {VK_FORMAT_BC1_RGB_SRGB_BLOCK, {{0x00, 0xf8}}, 255},
        {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, {{81, 81, 81, 81}, {90, 240}}, 254},
        {VK_FORMAT_G8_B8_R8_3PLANE_422_UNORM, {{81, 81, 81, 81}, {90, 90}, {240, 240}}, 254},
        {VK_FORMAT_B8G8R8G8_422_UNORM, {{90, 81, 240, 81, 90, 81, 240, 81}}, 254},
        {VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, {{0, 81, 0, 81, 0, 81, 0, 81}, {0, 90, 0, 240}}, 65391},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        start_afresh(TEXTURES);
        struct image image = make_image((struct image_options){cases[i].format, 2, 2, SAMPLED});
        set_case("%s", image.format->name);
        for (uint32_t plane = 0; plane < image.format->part_count; plane++)
            upload(&image, (VkImageSubresourceLayers){image.format->parts[plane].aspect, 0, 0, 1},
                   cases[i].planes[plane]);
        release_since(0);
        struct png sheet = read_sheet();
        const uint32_t *last = &sheet.samples[3 * sheet.channel_count];
        assert_in_range(last[0], cases[i].red - 1, cases[i].red + 1);
        assert_int_equal(last[1] + last[2], 0);
    }
}

static void every_sampled_format_gets_a_line_and_a_sheet(void **state)
{
    start_afresh(TEXTURES);
    unsigned count = 0;
    FOR_EACH_FORMAT(format) {
        struct image_options options = {
            format->id, 26, 14, .levels = format->ycbcr ? 1 : 5, .layers = format->ycbcr ? 1 : 3, SAMPLED};
        if (!image_is_supported(options))
            continue;
        set_case("%s", format->name);
        struct image image = make_image(options);
        for (uint32_t level = 0; level < options.levels; level++)
            upload(&image, whole_level(&image, level), scratch(1 << 16));
        release_since(0);
        count++;
    }
    char command[128];
    snprintf(command, sizeof(command), "test $(ls out | wc -l) = %u && test $(wc -l < out/textures.txt) = %u",
             count + 1, count + 1);
    assert_true(count > 100);
    shell(command);
}

/* Each opens the device that it needs. */
#define OWN_DEVICE(function) TEST_WITH(function, .no_layer = true)

FRAMES_MAIN(OWN_DEVICE(each_level_is_hashed_with_its_layers_and_all_are_on_the_sheet),
            OWN_DEVICE(texels_that_were_never_written_are_zeros_whatever_their_memory_held),
            OWN_DEVICE(a_mapping_and_a_host_copy_fill_a_texture_too),
            OWN_DEVICE(only_sampled_images_that_were_filled_and_lack_no_draw_count),
            OWN_DEVICE(compressed_and_ycbcr_formats_are_decoded_on_the_sheet),
            OWN_DEVICE(every_sampled_format_gets_a_line_and_a_sheet))
