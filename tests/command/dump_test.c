/* `ferry blit` on dumps of an image's memory, laid out here by each modifier's formula in drm_fourcc.h. */
#include "tests/command/command.h"

static uint8_t dump[1 << 16];

static size_t linear_offset_B(size_t x_B, size_t y, size_t pitch_B)
{
    return y * pitch_B + x_B;
}

static size_t intel_y_offset_B(size_t x_B, size_t y, size_t pitch_B)
{
    return y / 32 * 32 * pitch_B + x_B / 16 * 512 + y % 32 * 16 + x_B % 16;
}

static size_t allwinner_offset_B(size_t x_B, size_t y, size_t pitch_B)
{
    return y / 32 * 32 * pitch_B + x_B / 32 * 1024 + y % 32 * 32 + x_B % 32;
}

static void every_texel_comes_from_its_place(void **state)
{
    static const struct {
        const char *flags;
        size_t (*offset_B)(size_t x_B, size_t y, size_t pitch_B);
        size_t pitch_B, size_B;
    } cases[] = {
        {"--input-format XR24", linear_offset_B, 28, 28 * 35},
        {"--input-format DRM_FORMAT_XRGB8888 --pitch 40", linear_offset_B, 40, 40 * 34 + 28},
        {"--input-format xr24 --modifier Intel-Y", intel_y_offset_B, 128, 128 * 64},
        {"--input-format XR24 --modifier 0x0100000000000002 --pitch 384", intel_y_offset_B, 384, 384 * 64},
        {"--input-format XR24 --modifier 72057594037927938 --checks all --stress all", intel_y_offset_B, 128, 128 * 64},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        for (size_t y = 0; y < 35; y++)
            for (size_t x = 0; x < 7; x++)
                memcpy(dump + cases[i].offset_B(4 * x, y, cases[i].pitch_B), (uint8_t[]){9, y, x, 0}, 4);
        write_file("in", dump, cases[i].size_B);
        struct result out = blit("in --input-size 7x35 %s", cases[i].flags);
        for (size_t pixel = 0; pixel < 7 * 35; pixel++)
            assert_pixel(out.pixels[pixel], 0, pixel % 7, (size_t)(pixel / 7), 9, 255);

        write_file("in", dump, cases[i].size_B - 1);
        expect(1, "the dump is too short", "ferry blit in out.png --input-size 7x35 %s", cases[i].flags);
    }
}

static void a_format_is_a_drm_code_or_a_vulkan_name(void **state)
{
    static const struct {
        const char *name;
        uint32_t word;
        float pixel[4];
    } cases[] = {
        {"AR24", 0x01020304, {2, 3, 4, 1}},     {"AB24", 0x01020304, {4, 3, 2, 1}},
        {"RA24", 0x01020304, {1, 2, 3, 4}},     {"BX24", 0x01020304, {3, 2, 1, 255}},
        {"RG16", 0xf800, {255, 0, 0, 255}},     {"XR30", 0x3ff00000, {65535, 0, 0, 65535}},
        {"'R8  '", 7, {7, 7, 7, 255}},          {"VK_FORMAT_B8G8R8A8_SRGB", 0x01020304, {2, 3, 4, 1}},
        {"YUYV", 0xf0515a51, {255, 0, 0, 255}}, {"UYVY", 0x51f0515a, {255, 0, 0, 255}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        write_file("in", (uint32_t[]){cases[i].word, 0}, 8);
        struct result out = blit("in --filter nearest --input-size 2x1 --input-format %s", cases[i].name);
        const float *pixel = cases[i].pixel;
        assert_pixel(out.pixels[0], i >= 8, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

/* BT.601's red is (81, 90, 240), and its blue (41, 240, 110). */
static void chroma_follows_the_last_row_of_lumas_tiles(void **state)
{
    for (int is_tiled = 0; is_tiled < 2; is_tiled++) {
        size_t pitch_B = is_tiled ? 32 : 6, chroma_B = pitch_B * (is_tiled ? 64 : 36);
        __typeof__(linear_offset_B) *offset_B = is_tiled ? allwinner_offset_B : linear_offset_B;
        for (size_t y = 0; y < 36; y++) {
            for (size_t x = 0; x < 6; x++) {
                bool is_red = x >= 4 && y >= 34;
                dump[offset_B(x, y, pitch_B)] = is_red ? 81 : 41;
                dump[chroma_B + offset_B(x, y / 2, pitch_B)] = (uint8_t[2][2]){{240, 110}, {90, 240}}[is_red][x % 2];
            }
        }
        write_file("in", dump, chroma_B * 3 / 2);
        struct result out =
            blit("in --input-size 6x36 --input-format NV12 --modifier %s", is_tiled ? "allwinner-tiled" : "0");
        assert_pixel(out.pixels[34 * 6 + 3], 1, 0, 0, 255, 255);
        assert_pixel(out.pixels[34 * 6 + 4], 1, 255, 0, 0, 255);
    }
}

static void what_cannot_be_read_is_refused_by_its_cause(void **state)
{
    write_file("in", dump, sizeof(dump));
    expect_refusal(2, "has compression", "in --input-size 8x8 --input-format XR24 --modifier 0x0100000000000004");
    expect_refusal(2, "intel-y, intel-4", "in --input-size 8x8 --input-format XR24 --modifier intel");
    expect_refusal(2, "knows no 'XR99'", "in --input-size 8x8 --input-format XR99");
    expect_refusal(2, "a dump needs", "in --input-size 8x --input-format XR24");
    expect_refusal(2, "a dump needs", "in --modifier intel-y");
    expect_refusal(1, "at least 32 bytes", "in --input-size 8x8 --input-format XR24 --pitch 28");
    expect_refusal(1, "pitch of 200 bytes",
                   "in --input-size 8x8 --input-format XR24 --modifier intel-y --pitch 200 --log off");
    expect_refusal(1, "not used for the format", "in --input-size 8x8 --input-format RG24 --modifier intel-y");
    expect_refusal(1, "share chroma in pairs", "in --input-size 7x8 --input-format NV12");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_texel_comes_from_its_place),
        cmocka_unit_test(a_format_is_a_drm_code_or_a_vulkan_name),
        cmocka_unit_test(chroma_follows_the_last_row_of_lumas_tiles),
        cmocka_unit_test(what_cannot_be_read_is_refused_by_its_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
