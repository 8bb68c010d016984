/* What `ferry blit` makes of KTX2 and DDS files. */
#include "tests/command/texture_files.h"
#include "tests/reference/format_info.h"

#include <zlib.h>
#include <zstd.h>

/* The command tells formats apart by no more than this, and the driver's tests cover every one. */
static bool is_first_of_its_kind(const struct format_info *format)
{
    for (const struct format_info *other = format_infos; other < format && !is_depth_or_stencil(format); other++)
        if (other->kind == format->kind && other->compressed == format->compressed && other->ycbcr == format->ycbcr &&
            other->fields[0].bits == format->fields[0].bits)
            return false;
    return true;
}

static void each_kind_of_format_is_shown_unless_no_blit_reads_it(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (!is_first_of_its_kind(format))
            continue;
        /* KTX2 interleaves depth and stencil. */
        uint32_t size_B = format->id == VK_FORMAT_D32_SFLOAT_S8_UINT ? 8
                          : format->part_count > 1                   ? 4
                                                                     : format->element_B;
        struct file file = ktx2(format->id, 1, 1, (uint8_t[32]){0}, size_B);
        if (format->ycbcr && !format->fields[3].bits)
            expect(1, "Vulkan cannot blit the format", "ferry blit %s out.png", save(&file));
        else
            assert_int_equal(blit("%s --checks strict", save(&file)).width_px, 1);
    }
}

static void each_kind_of_number_maps_to_black_and_white_as_documented(void **state)
{
    static const struct {
        VkFormat format;
        uint32_t size_B, words[4];
        float pixel[4];
    } cases[] = {
        {VK_FORMAT_B8G8R8_SRGB, 3, {0x030201}, {3, 2, 1, 255}},
        {VK_FORMAT_R8_UNORM, 1, {77}, {77, 77, 77, 255}},
        {VK_FORMAT_A8_UNORM_KHR, 1, {77}, {0, 0, 0, 77}},
        {VK_FORMAT_R16G16_UNORM, 4, {0x12345678}, {0x5678, 0x1234, 0, 65535}},
        {VK_FORMAT_R8G8B8_SNORM, 3, {0x7f0081}, {0, 128, 255, 255}},
        {VK_FORMAT_R8G8_UINT, 2, {0xc805}, {5, 200, 0, 255}},
        {VK_FORMAT_R8G8B8_SINT, 3, {0x7f0080}, {0, 128, 255, 255}},
        {VK_FORMAT_R32G32_UINT, 8, {1234, 70000}, {1234, 65535, 0, 65535}},
        /* 0.5 is 0.735357 in sRGB; then 2, NaN and 0.25. */
        {VK_FORMAT_R32G32B32A32_SFLOAT, 16, {0x3f000000, 0x40000000, 0x7fc00000, 0x3e800000}, {48192, 65535, 0, 16384}},
        {VK_FORMAT_D32_SFLOAT_S8_UINT, 8, {0x3e800000, 9}, {16384, 16384, 16384, 65535}},
        {VK_FORMAT_X8_D24_UNORM_PACK32, 4, {0xff123412}, {0x1234, 0x1234, 0x1234, 65535}},
        {VK_FORMAT_D24_UNORM_S8_UINT, 4, {0x123412ff}, {0x1234, 0x1234, 0x1234, 65535}},
        /* 512 of 1023, and 2048 of 4095. */
        {VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16, 8, {0x003fffc0, 0xffc08000}, {65535, 0, 32800, 65535}},
        {VK_FORMAT_R12X4G12X4B12X4A12X4_UNORM_4PACK16, 8, {0x000ffff0, 0xfff08000}, {65535, 0, 32776, 65535}},
        {VK_FORMAT_BC1_RGB_UNORM_BLOCK, 8, {0x001ff800, 0}, {255, 0, 0, 255}},
        {VK_FORMAT_ASTC_12x12_SRGB_BLOCK, 16, {VOID_EXTENT_BLOCK}, {32, 64, 128, 255}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct file file = ktx2(cases[i].format, 1, 1, cases[i].words, cases[i].size_B);
        struct result out = blit("%s", save(&file));
        const float *pixel = cases[i].pixel;
        assert_pixel(out.pixels[0], 0, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

static void ktx2_orientation_swizzle_and_premultiplication_apply(void **state)
{
    struct file file = ktx2(VK_FORMAT_R8G8_UNORM, 1, 2, (uint8_t[]){10, 51, 30, 40}, 4);
    set_metadata(&file, "KTXorientation\0ru", 18);
    assert_int_equal(blit("%s", save(&file)).pixels[0][0], 30);

    set_metadata(&file, "KTXswizzle\0rrrg", 16);
    struct result out = blit("%s", save(&file));
    assert_int_equal(out.form.type, PNG_COLOR_TYPE_GA);
    assert_pixel(out.pixels[0], 0, 10, 10, 10, 51);

    memcpy(&file.words[KTX_DESCRIPTOR], (uint32_t[]){4 * (KTX_DATA - 4), 16}, 8);
    file.words[KTX_DATA - 1] = 0x01010101;
    assert_int_equal(blit("%s", save(&file)).pixels[0][0], 50);
}

static void a_float_that_becomes_alpha_stays_linear(void **state)
{
    struct file file = ktx2(VK_FORMAT_R16G16_SFLOAT, 1, 1, (uint16_t[]){0x3c00, 0x3800}, 4);
    set_metadata(&file, "KTXswizzle\0rrrg", 16);
    struct result out = blit("%s", save(&file));
    assert_pixel(out.pixels[0], 0, 65535, 65535, 65535, 32768);
    set_metadata(&file, "KTXswizzle\0g01g", 16);
    out = blit("%s", save(&file));
    assert_pixel(out.pixels[0], 0, 48192, 0, 65535, 32768);
}

static void supercompressed_levels_are_unpacked_to_their_size_and_no_further(void **state)
{
    uint8_t texels[64], packed[128];
    for (size_t i = 0; i < sizeof(texels); i++)
        texels[i] = i / 4;
    for (uint32_t scheme = 2; scheme <= 3; scheme++) {
        uLongf packed_B = sizeof(packed);
        if (scheme == 2)
            packed_B = ZSTD_compress(packed, sizeof(packed), texels, sizeof(texels), 1);
        else
            assert_int_equal(compress(packed, &packed_B, texels, sizeof(texels)), Z_OK);
        struct file file = ktx2(VK_FORMAT_R8_UNORM, 4, 4, packed, packed_B);
        file.words[KTX_SCHEME] = scheme;
        file.words[KTX_LAYERS] = 4;
        file.words[KTX_INDEX + 4] = sizeof(texels);
        assert_int_equal(blit("%s --layer 2", save(&file)).pixels[15][0], 11);

        static const uint32_t wrong_layer_counts[] = {3, 5, 1 << 27};
        for (size_t i = 0; i < ARRAY_SIZE(wrong_layer_counts); i++) {
            file.words[KTX_LAYERS] = wrong_layer_counts[i];
            file.words[KTX_INDEX + 4] = 16 * wrong_layer_counts[i];
            expect_refusal(1, "does not unpack to", save(&file));
        }
    }
}

static void dds_codes_choose_the_format(void **state)
{
    static const struct {
        char fourcc[5];
        uint32_t dxgi_format, size_B, words[4];
        float pixel[4];
    } cases[] = {
        {{23}, 0, 2, {0xf81f}, {255, 0, 255, 255}},
        {{25}, 0, 2, {0x7c00}, {255, 0, 0, 0}},
        {{26}, 0, 2, {0x1234}, {0x22, 0x33, 0x44, 0x11}},
        {{51}, 0, 2, {0x8040}, {0x40, 0x40, 0x40, 0x80}},
        {"DX10", 191, 2, {0x1234}, {0x11, 0x22, 0x33, 0x44}},
        {"DX10", 21, 8, {0x3e800000, 9}, {16384, 16384, 16384, 65535}},
        /* Individual colours of 0x11, 0x22 and 0x33, and the first modifier of the first table, 2. */
        {"ETC ", 0, 8, {0x00332211}, {0x13, 0x24, 0x35, 255}},
        {"ETC1", 0, 8, {0x00332211}, {0x13, 0x24, 0x35, 255}},
        {"DX10", 187, 16, {VOID_EXTENT_BLOCK}, {32, 64, 128, 255}},
        {"AS:5", 0, 16, {0xfffffdfc, 0xffffffff, 0x0000ffff, 0xffff0000}, {65535, 0, 0, 65535}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct file file = dds(cases[i].fourcc, cases[i].dxgi_format, 1);
        append(&file, cases[i].words, cases[i].size_B);
        struct result out = blit("%s --raw", save(&file));
        const float *pixel = cases[i].pixel;
        assert_pixel(out.pixels[0], 0, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

static void a_dds_palette_gives_the_colours(void **state)
{
    for (uint32_t bits = 8; bits <= 16; bits += 8) {
        struct file file = dds("\0\0\0", 0, 1);
        file.words[DDS_FLAGS] = bits == 8 ? 0x20 : 0x21;
        file.words[DDS_BITS] = bits;
        append_counting(&file, 1024);
        append(&file, (uint8_t[]){3, 99}, bits / 8);
        struct result out = blit("%s", save(&file));
        assert_pixel(out.pixels[0], 0, 12, 13, 14, bits == 8 ? 15 : 99);
    }
}

static void a_custom_fourth_channel_does_not_weight_the_colours(void **state)
{
    struct file file = dds("DX10", 28, 2);
    append(&file, (uint32_t[]){0xff0000c8, 0, 0xff0000c8, 0}, 16);
    assert_int_equal(blit("%s --size 1x1", save(&file)).pixels[0][0], 200);
    file.words[DX10_ALPHA] = 4;
    assert_int_equal(blit("%s --size 1x1", save(&file)).pixels[0][0], 100);
}

static void a_compressed_texture_can_be_rotated(void **state)
{
    struct file file = dds("DXT1", 0, 4);
    append(&file, (uint32_t[]){0x001ff800, 1}, 8);
    struct result out = blit("%s --rotate 90 --checks strict", save(&file));
    assert_pixel(out.pixels[0], 0, 255, 0, 0, 255);
    assert_pixel(out.pixels[3], 0, 0, 0, 255, 255);
}

static void ktx2_keeps_layers_and_faces_within_levels(void **state)
{
    struct file file = ktx2(VK_FORMAT_R8_UNORM, 2, 2, "", 0);
    append_counting(&file, 12 + 48);
    memcpy(&file.words[KTX_LAYERS], (uint32_t[]){2, 6, 2}, 12);
    memcpy(&file.words[KTX_INDEX], (uint64_t[]){4 * KTX_DATA + 12, 48, 48, 4 * KTX_DATA, 12, 12}, 48);
    assert_int_equal(blit("%s --layer 7", save(&file)).pixels[3][0], 12 + 7 * 4 + 3);
    assert_int_equal(blit("in --level 1 --layer 11").pixels[0][0], 11);
    expect_refusal(1, "no layer 12: the last is 11", "in --layer 12");
    expect_refusal(1, "no level 2: the last is 1", "in --level 2");
}

static void dds_keeps_levels_within_layers_and_slices_within_levels(void **state)
{
    struct file cubes = dds("DX10", 61, 2), volume = dds("DX10", 61, 4);
    cubes.words[DDS_LEVELS] = cubes.words[DX10_LAYERS] = 2;
    cubes.words[DX10_FLAGS] = 4;
    append_counting(&cubes, 12 * 5);
    assert_int_equal(blit("%s --level 1 --layer 7", save(&cubes)).pixels[0][0], 7 * 5 + 4);

    volume.words[DDS_LEVELS] = 3;
    volume.words[DDS_DEPTH] = volume.words[DX10_DIMENSION] = 4;
    append_counting(&volume, 64 + 8 + 1);
    assert_int_equal(blit("%s --level 1 --layer 1", save(&volume)).pixels[0][0], 64 + 4);
    expect_refusal(1, "no layer 2", "in --level 1 --layer 2");
}

static void dds_masks_choose_the_channels(void **state)
{
    static const struct {
        uint32_t flags, bits_and_masks[5];
        float pixel[4];
    } cases[] = {
        {0x41, {32, 0xff0000, 0xff00, 0xff, 0xff000000}, {0x33, 0x7c, 0x1f, 0x44}},
        {0x40, {32, 0xff0000, 0xff00, 0xff, 0xff000000}, {0x33, 0x7c, 0x1f, 255}},
        {0x40, {24, 0xff, 0xff00, 0xff0000}, {0x1f, 0x7c, 0x33, 255}},
        {0x40, {16, 0x7c00, 0x3e0, 0x1f}, {255, 0, 255, 255}},
        {0x20001, {16, 0xff, 0, 0, 0xff00}, {0x1f, 0x1f, 0x1f, 0x7c}},
        {0x20000, {8, 0xff000000, 0xff000000, 0xff000000}, {0x1f, 0x1f, 0x1f, 255}},
        {0x20001, {8, 0xff, 0, 0, 0xff00}, {0x1f, 0x1f, 0x1f, 0x7c}},
        /* As a float, 717.9. */
        {0x40, {32, 0xffffffff}, {65535, 65535, 65535, 65535}},
        {0x2, {8, 0, 0, 0, 0xff}, {0, 0, 0, 0x1f}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct file file = dds("\0\0\0", 0, 1);
        file.words[DDS_FLAGS] = cases[i].flags;
        memcpy(&file.words[DDS_BITS], cases[i].bits_and_masks, sizeof(cases[i].bits_and_masks));
        append(&file, &(uint32_t){0x44337c1f}, 4);
        struct result out = blit("%s", save(&file));
        const float *pixel = cases[i].pixel;
        assert_pixel(out.pixels[0], 0, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

static void a_bad_ktx2_file_is_refused_by_its_cause(void **state)
{
    static const struct damage cases[] = {
        {KTX_SCHEME, 1, "Basis Universal (ETC1S, BasisLZ); convert it with 'ktx transcode"},
        {KTX_SCHEME, 2, "its Zstandard data does not unpack to 4 bytes"},
        {KTX_SCHEME, 3, "its zlib data does not unpack to 4 bytes"},
        {KTX_SCHEME, 4, "scheme 4"},
        {KTX_FORMAT, 0, "UNDEFINED"},
        {KTX_FORMAT, VK_FORMAT_PVRTC2_2BPP_SRGB_BLOCK_IMG, "PVRTC2_2BPP_SRGB_BLOCK_IMG; convert"},
        {KTX_FORMAT, 999, "format 999"},
        {KTX_WIDTH, 0, "inconsistent"},
        {KTX_WIDTH, 3, "level 0 has 4 bytes, but its size and format need 6"},
        {KTX_HEIGHT, UINT32_MAX, "too large"},
        {KTX_LAYERS, UINT32_MAX, "inconsistent"},
        {KTX_FACES, 5, "5 faces"},
        {KTX_LEVELS, 33, "33 levels"},
        {KTX_INDEX, 8, "starts inside"},
        {KTX_INDEX + 1, UINT32_MAX, "truncated"},
        {KTX_DESCRIPTOR, UINT32_MAX, "truncated"},
        {KTX_EXTRA, UINT32_MAX, "inconsistent metadata"},
        {KTX_EXTRA + 4, 0, "KTXswizzle"},
    };
    struct file file = ktx2(VK_FORMAT_R8_UNORM, 2, 2, "abcd", 4);
    set_metadata(&file, "KTXswizzle\0rrr1", 16);
    expect_refusals(file, cases, ARRAY_SIZE(cases));
}

static void a_bad_dds_file_is_refused_by_its_cause(void **state)
{
    static const struct damage cases[] = {
        {DDS_SIZE, 100, "not 124"},
        {DDS_HEIGHT, 0, "inconsistent"},
        {DDS_WIDTH, 16385, "too large"},
        {DDS_LEVELS, 4, "4 levels"},
        {DDS_LEVELS, 2, "truncated"},
        {DDS_FLAGS, 0x200, "no Vulkan format"},
        {DDS_FOURCC, 0x1b595655, "'UVY\\x1b'"},
        {DX10_FORMAT, 103, "DXGI format 103"},
        {DX10_LAYERS, UINT32_MAX, "truncated"},
    };
    struct file file = dds("DX10", 98, 4);
    append_counting(&file, 16);
    expect_refusals(file, cases, ARRAY_SIZE(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_format_is_shown_unless_no_blit_reads_it),
        cmocka_unit_test(each_kind_of_number_maps_to_black_and_white_as_documented),
        cmocka_unit_test(ktx2_orientation_swizzle_and_premultiplication_apply),
        cmocka_unit_test(a_float_that_becomes_alpha_stays_linear),
        cmocka_unit_test(supercompressed_levels_are_unpacked_to_their_size_and_no_further),
        cmocka_unit_test(dds_codes_choose_the_format),
        cmocka_unit_test(a_dds_palette_gives_the_colours),
        cmocka_unit_test(a_custom_fourth_channel_does_not_weight_the_colours),
        cmocka_unit_test(a_compressed_texture_can_be_rotated),
        cmocka_unit_test(ktx2_keeps_layers_and_faces_within_levels),
        cmocka_unit_test(dds_keeps_levels_within_layers_and_slices_within_levels),
        cmocka_unit_test(dds_masks_choose_the_channels),
        cmocka_unit_test(a_bad_ktx2_file_is_refused_by_its_cause),
        cmocka_unit_test(a_bad_dds_file_is_refused_by_its_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
