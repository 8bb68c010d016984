/* What `ferry blit` makes of KTX 1 and .astc files. The numbers of formats are those of OpenGL's registry. */
#include "tests/command/texture_files.h"

enum { ORDER = 3, TYPE, TYPE_SIZE, FORMAT, INTERNAL, WIDTH = 9, HEIGHT, DEPTH, LAYERS, FACES, LEVELS, METADATA, DATA };
enum { UNSIGNED_BYTE = 0x1401, RED = 0x1903, RGB = 0x1907, RGBA = 0x1908 };

struct gl_format {
    uint32_t type, type_B, format, internal;
};

static struct file ktx1(struct gl_format gl, uint32_t width_px, uint32_t height_px)
{
    struct file file = {{0x58544bab, 0xbb313120, 0x0a1a0a0d, 0x04030201, gl.type, gl.type_B, gl.format, gl.internal,
                         gl.format, width_px, height_px, [FACES] = 1, 1},
                        4 * DATA};
    return file;
}

static void append_word(struct file *file, uint32_t word)
{
    append(file, &word, sizeof(word));
}

/* Of a file with one level and no metadata. */
static void make_big_endian(struct file *file)
{
    uint32_t type_B = file->words[TYPE_SIZE];
    for (size_t i = ORDER; i < file->size_B / 4; i++) {
        uint32_t swapped = __builtin_bswap32(file->words[i]);
        if (i <= DATA || type_B > 1)
            file->words[i] = i > DATA && type_B == 2 ? swapped << 16 | swapped >> 16 : swapped;
    }
}

static void each_kind_of_format_is_read_in_either_byte_order(void **state)
{
    static const struct {
        struct gl_format gl;
        uint32_t size_B, words[4];
        float pixel[4];
    } cases[] = {
        {{UNSIGNED_BYTE, 1, RGBA, 0x8058}, 4, {0x04030201}, {1, 2, 3, 4}},
        {{UNSIGNED_BYTE, 1, 0x80e0, 0x8051}, 4, {0x030201}, {3, 2, 1, 255}},             /* BGR */
        {{UNSIGNED_BYTE, 1, 0x190a, 0x8045}, 4, {0x0201}, {1, 1, 1, 2}},                 /* luminance and alpha */
        {{UNSIGNED_BYTE, 1, 0x1906, 0x803c}, 4, {7}, {0, 0, 0, 7}},                      /* alpha */
        {{0x1400, 1, 0x8d94, 0x8231}, 4, {0x80}, {0, 0, 0, 255}},                        /* R8I */
        {{0x1403, 2, 0x8227, 0x822c}, 4, {0x12345678}, {0x5678, 0x1234, 0, 65535}},      /* RG16 */
        {{0x1405, 4, 0x1902, 0x81a7}, 4, {0x12345678}, {0x1234, 0x1234, 0x1234, 65535}}, /* depth */
        {{0x140b, 2, RED, 0x822d}, 4, {0x3800}, {48192, 48192, 48192, 65535}},           /* a half of 0.5 */
        {{0x1406, 4, RED, 0x822e}, 4, {0x3f000000}, {48192, 48192, 48192, 65535}},
        {{0x8363, 2, RGB, 0x8d62}, 4, {0xf800}, {255, 0, 0, 255}},          /* 5_6_5 */
        {{0x8033, 2, RGBA, 0x8056}, 4, {0x1234}, {0x11, 0x22, 0x33, 0x44}}, /* 4_4_4_4 */
        {{0x8366, 2, 0x80e1, 0x8057}, 4, {0x801f}, {0, 0, 255, 255}},       /* 1_5_5_5_REV of BGRA */
        {{0x8368, 4, RGBA, 0x8059}, 4, {0xc00003ff}, {65535, 0, 0, 65535}}, /* 2_10_10_10_REV */
        {{0x8c3b, 4, RGB, 0x8c3a}, 4, {0x3c0}, {65535, 0, 0, 65535}},       /* 10F_11F_11F_REV */
        {{0, 1, 0, 0x83f0}, 8, {0x001ff800, 0}, {255, 0, 0, 255}},          /* DXT1 */
        {{0, 1, 0, 0x8d64}, 8, {0x00332211}, {0x13, 0x24, 0x35, 255}},      /* ETC1 */
        {{0, 1, 0, 0x93d7}, 16, {VOID_EXTENT_BLOCK}, {32, 64, 128, 255}},   /* ASTC 8x8 sRGB */
    };
    for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
        struct file file = ktx1(cases[i / 2].gl, 1, 1);
        append_word(&file, cases[i / 2].size_B);
        append(&file, cases[i / 2].words, cases[i / 2].size_B);
        if (i % 2)
            make_big_endian(&file);
        struct result out = blit("%s", save(&file));
        const float *pixel = cases[i / 2].pixel;
        assert_pixel(out.pixels[0], 0, pixel[0], pixel[1], pixel[2], pixel[3]);
    }
}

static void the_internal_format_says_whether_colours_are_srgb(void **state)
{
    struct file file = ktx1((struct gl_format){UNSIGNED_BYTE, 1, RGBA, 0x8058}, 2, 1);
    append(&file, (uint32_t[]){8, 0xff000000, 0xffffffff}, 12);
    assert_int_equal(blit("%s --size 1x1", save(&file)).pixels[0][0], 128);
    file.words[INTERNAL] = 0x8c43;
    assert_int_equal(blit("%s --size 1x1", save(&file)).pixels[0][0], 188);
}

static void rows_are_padded_unless_the_levels_size_says_otherwise(void **state)
{
    for (uint32_t pitch_B = 3; pitch_B <= 4; pitch_B++) {
        struct file file = ktx1((struct gl_format){UNSIGNED_BYTE, 1, RED}, 3, 4);
        file.words[LAYERS] = 2;
        append_word(&file, 8 * pitch_B);
        append_counting(&file, 8 * pitch_B);
        assert_int_equal(blit("%s --layer 1", save(&file)).pixels[4][0], 5 * pitch_B + 1);
    }
}

static struct file cube_with_orientation(void)
{
    struct file file = ktx1((struct gl_format){UNSIGNED_BYTE, 1, RED}, 2, 2);
    memcpy(&file.words[FACES], (uint32_t[]){6, 2, 28, 23}, 16);
    file.size_B += 4;
    append(&file, "KTXorientation\0S=r,T=u\0", 24);
    for (uint32_t face_B = 8; face_B >= 4; face_B /= 2) {
        append_word(&file, face_B);
        append_counting(&file, 6 * face_B);
    }
    return file;
}

static void a_cubes_level_gives_the_size_of_one_face(void **state)
{
    struct file file = cube_with_orientation();
    assert_int_equal(blit("%s --layer 5", save(&file)).pixels[0][0], 5 * 8 + 4);
    assert_int_equal(blit("in --level 1 --layer 2").pixels[0][0], 2 * 4);
}

static void a_bad_ktx1_file_is_refused_by_its_cause(void **state)
{
    static const struct damage cases[] = {
        {ORDER, 7, "byte order"},
        {TYPE, 7, "type 0x7"},
        {INTERNAL, 0x8c00, "PVRTC; convert"},
        {WIDTH, 0, "inconsistent"},
        {WIDTH, 9, "level 0 do not fit"},
        {HEIGHT, UINT32_MAX, "too large"},
        {LAYERS, UINT32_MAX, "level 0"},
        {FACES, 5, "5 faces"},
        {LEVELS, 3, "3 levels"},
        {METADATA, 9999, "truncated"},
        {DATA, 99, "inconsistent metadata"},
    };
    expect_refusals(cube_with_orientation(), cases, ARRAY_SIZE(cases));
}

/* 5 x 4 texels in each of four slices, in blocks of 4 x 4. */
static struct file astc(void)
{
    struct file file = {{0x5ca1ab13, 0x05010404, 0x00040000, 0x00000400}, 16};
    for (uint32_t block = 0; block < 8; block++)
        append(&file, (uint32_t[]){0xfffffdfc, 0xffffffff, block * 0x1010, 0xffff0000}, 16);
    return file;
}

static void an_astc_file_is_srgb_unless_it_has_hdr_blocks(void **state)
{
    struct file file = astc();
    struct result out = blit("%s --layer 2", save(&file));
    assert_pixel(out.pixels[4], 0, 0x50, 0, 0, 255);

    memcpy(&file.words[4], (uint32_t[]){0xfffffffc, 0xffffffff, 0x38004000, 0x3c000000}, 16);
    out = blit("%s", save(&file));
    assert_pixel(out.pixels[0], 0, 65535, 48192, 0, 65535);
}

static void a_layer_of_3d_blocks_is_one_texel_deep(void **state)
{
    struct file file = astc();
    file.words[1] = 0x05030304; /* 2×2×2 blocks of 4×3×3 */
    for (uint32_t layer = 0; layer < 4; layer++) {
        struct result out = blit("%s --checks all --layer %u", save(&file), layer);
        assert_pixel(out.pixels[4], 0, layer < 3 ? 0x10 : 0x50, 0, 0, 255);
        assert_pixel(out.pixels[3 * 5], 0, layer < 3 ? 0x20 : 0x60, 0, 0, 255);
    }
}

static void a_bad_astc_file_is_refused_by_its_cause(void **state)
{
    static const struct damage cases[] = {{1, 0x05010704, "4x7x1"},
                                          {1, 0x00010404, "inconsistent"},
                                          {2, 0x0004ffff, "too large"},
                                          {3, 0x500, "truncated"}};
    expect_refusals(astc(), cases, ARRAY_SIZE(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_format_is_read_in_either_byte_order),
        cmocka_unit_test(the_internal_format_says_whether_colours_are_srgb),
        cmocka_unit_test(rows_are_padded_unless_the_levels_size_says_otherwise),
        cmocka_unit_test(a_cubes_level_gives_the_size_of_one_face),
        cmocka_unit_test(a_bad_ktx1_file_is_refused_by_its_cause),
        cmocka_unit_test(an_astc_file_is_srgb_unless_it_has_hdr_blocks),
        cmocka_unit_test(a_layer_of_3d_blocks_is_one_texel_deep),
        cmocka_unit_test(a_bad_astc_file_is_refused_by_its_cause),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
