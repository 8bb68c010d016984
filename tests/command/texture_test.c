/* What `ferry blit` makes of KTX2 and DDS files. A file here is an array of 32-bit words, named "in". */
#include "tests/command/command.h"
#include "tests/reference/format_info.h"

/* The words of the headers. */
enum {
    KTX_FORMAT = 3,
    KTX_WIDTH = 5,
    KTX_HEIGHT,
    KTX_DEPTH,
    KTX_LAYERS,
    KTX_FACES,
    KTX_LEVELS,
    KTX_SCHEME,
    KTX_DESCRIPTOR,
    KTX_METADATA = 14,
    KTX_INDEX = 20,
    KTX_EXTRA = 40,
    KTX_DATA = 64
};
enum {
    DDS_SIZE = 1,
    DDS_HEIGHT = 3,
    DDS_WIDTH,
    DDS_DEPTH = 6,
    DDS_LEVELS,
    DDS_FLAGS = 20,
    DDS_FOURCC,
    DDS_BITS,
    DDS_CAPS2 = 28,
    DDS_DATA = 32,
    DX10_FORMAT = 32,
    DX10_DIMENSION,
    DX10_FLAGS,
    DX10_LAYERS,
    DX10_ALPHA,
    DX10_DATA
};

struct file {
    uint32_t words[128];
    size_t size_B;
};

static const char *save(const struct file *file)
{
    write_file("in", file->words, file->size_B);
    return "in";
}

static void append(struct file *file, const void *data, size_t size_B)
{
    memcpy((char *)file->words + file->size_B, data, size_B);
    file->size_B += size_B;
}

static void append_counting(struct file *file, size_t size_B)
{
    for (size_t i = 0; i < size_B; i++)
        append(file, &(uint8_t){i}, 1);
}

static struct file ktx2(VkFormat format, uint32_t width_px, uint32_t height_px, const void *data, uint32_t size_B)
{
    struct file file = {{[KTX_FORMAT] = format,
                         1,
                         width_px,
                         height_px,
                         [KTX_FACES] = 1,
                         1,
                         [KTX_INDEX] = 4 * KTX_DATA,
                         0,
                         size_B,
                         0,
                         size_B},
                        4 * KTX_DATA};
    memcpy(file.words, (uint8_t[]){0xab, 'K', 'T', 'X', ' ', '2', '0', 0xbb, '\r', '\n', 0x1a, '\n'}, 12);
    append(&file, data, size_B);
    return file;
}

static void set_metadata(struct file *file, const char *entry, uint32_t size_B)
{
    file->words[KTX_METADATA] = 4 * KTX_EXTRA;
    file->words[KTX_METADATA + 1] = 4 + size_B;
    file->words[KTX_EXTRA] = size_B;
    memcpy(&file->words[KTX_EXTRA + 1], entry, size_B);
}

static struct file dds(const char fourcc[4], uint32_t dxgi_format, uint32_t side_px)
{
    struct file file = {{0x20534444, 124, 0x1007, side_px, side_px, [DDS_FLAGS - 1] = 32, 4},
                        4 * (dxgi_format ? DX10_DATA : DDS_DATA)};
    memcpy(&file.words[DDS_FOURCC], fourcc, sizeof(uint32_t));
    memcpy(&file.words[DX10_FORMAT], (uint32_t[]){dxgi_format, 3, 0, 1}, 16);
    return file;
}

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
        if (format->ycbcr || format->fields[0].bits == 64)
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
        {VK_FORMAT_BC1_RGB_UNORM_BLOCK, 8, {0x001ff800, 0}, {255, 0, 0, 255}},
        /* A void-extent block of one colour. */
        {VK_FORMAT_ASTC_12x12_SRGB_BLOCK, 16, {0xfffffdfc, 0xffffffff, 0x40402020, 0xffff8080}, {32, 64, 128, 255}},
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
        {0x2, {8, 0, 0, 0, 0xff}, {0, 0, 0, 0x1f}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct file file = dds("\0\0\0", 0, 1);
        file.words[DDS_FLAGS] = cases[i].flags;
        memcpy(&file.words[DDS_BITS], cases[i].bits_and_masks, sizeof(cases[i].bits_and_masks));
        append(&file, &(uint32_t){0x44337c1f}, cases[i].bits_and_masks[0] / 8);
        struct result out = blit("%s", save(&file));
        const float *pixel = cases[i].pixel;
        assert_pixel(out.pixels[0], 0, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

struct damage {
    uint32_t word, value;
    const char *message;
};

static void expect_refusals(struct file sound, const struct damage *cases, size_t count)
{
    blit("%s", save(&sound));
    for (size_t i = 0; i < count; i++) {
        struct file file = sound;
        file.words[cases[i].word] = cases[i].value;
        expect_refusal(1, cases[i].message, save(&file));
    }
    const size_t lengths_B[] = {3, 60, 90, 130, sound.size_B - 1};
    for (size_t i = 0; i < ARRAY_SIZE(lengths_B); i++) {
        sound.size_B = lengths_B[i];
        expect_refusal(1, "truncated", save(&sound));
    }
}

static void a_bad_ktx2_file_is_refused_by_its_cause(void **state)
{
    static const struct damage cases[] = {
        {KTX_SCHEME, 2, "supercompressed (Zstandard)"},
        {KTX_FORMAT, 0, "Basis Universal"},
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
        {DDS_FLAGS, 0x20, "no Vulkan format"},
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
        cmocka_unit_test(a_compressed_texture_can_be_rotated),
        cmocka_unit_test(ktx2_keeps_layers_and_faces_within_levels),
        cmocka_unit_test(dds_keeps_levels_within_layers_and_slices_within_levels),
        cmocka_unit_test(dds_masks_choose_the_channels),
        cmocka_unit_test(a_bad_ktx2_file_is_refused_by_its_cause),
        cmocka_unit_test(a_bad_dds_file_is_refused_by_its_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
