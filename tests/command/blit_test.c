/* What `ferry blit` makes of PNG files, and how it reads its options. */
#include "tests/command/command.h"

#include <math.h>

enum {
    GREY = PNG_COLOR_TYPE_GRAY,
    GREY_ALPHA = PNG_COLOR_TYPE_GA,
    RGB = PNG_COLOR_TYPE_RGB,
    RGBA = PNG_COLOR_TYPE_RGBA,
    PALETTE = PNG_COLOR_TYPE_PALETTE
};

static int channel_count(int type)
{
    return (type == RGB || type == RGBA ? 3 : 1) + !!(type & PNG_COLOR_MASK_ALPHA);
}

/* The PNG specification's meaning of one pixel's samples. */
static void assert_same_pixel(struct png_form form, const uint16_t *in, const uint16_t *out)
{
    int count = channel_count(form.type), max = form.depth == 16 ? 65535 : 255, step = max / ((1 << form.depth) - 1);
    if (form.type == PALETTE) {
        assert_pixel(out, 0, in[0], 255 - in[0], 7, form.transparent ? in[0] : 255);
        return;
    }
    int red = in[0], green = in[count > 2 ? 1 : 0], blue = in[count > 2 ? 2 : 0];
    bool keyed = form.transparent && red == 1 && green == 1 && blue == 1;
    int alpha = form.type & PNG_COLOR_MASK_ALPHA ? in[count - 1] : keyed ? 0 : max;
    assert_pixel(out, 0, red * step, green * step, blue * step, alpha);
}

static void every_form_of_png_keeps_its_pixels_at_its_own_size(void **state)
{
    static const struct png_form forms[] = {
        {GREY, 1},
        {GREY, 2, true},
        {GREY, 4, false, true},
        {GREY, 8},
        {GREY, 16, true, true},
        {GREY_ALPHA, 8},
        {GREY_ALPHA, 16},
        {RGB, 8, true},
        {RGB, 8, false, true},
        {RGB, 16},
        {RGBA, 8},
        {RGBA, 16, true},
        {PALETTE, 1},
        {PALETTE, 4, true, true},
        {PALETTE, 8},
        {PALETTE, 8, false, true},
    };
    for (const struct png_form *form = forms; form < forms + ARRAY_SIZE(forms); form++) {
        uint16_t samples[9 * 7 * 4];
        for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
            samples[i] = i < 3 ? 1 : i < 8 ? 0 : (uint32_t)(i * 2654435761u) >> (32 - form->depth);
        write_png("in.png", *form, 9, 7, samples);
        struct result out = blit("in.png");
        assert_int_equal(out.form.depth, MAX(form->depth, 8));
        assert_int_equal(out.form.type,
                         (form->type & ~PNG_COLOR_MASK_PALETTE) | (form->transparent ? PNG_COLOR_MASK_ALPHA : 0));
        for (size_t i = 0; i < 9 * 7; i++)
            assert_same_pixel(*form, samples + i * channel_count(form->type), out.pixels[i]);
    }
}

static void black_and_white_mix_in_linear_light(void **state)
{
    for (int depth = 8; depth <= 16; depth += 8) {
        float max = (1 << depth) - 1, half_light = max * (1.055 * pow(0.5, 1 / 2.4) - 0.055);
        write_png("in.png", (struct png_form){GREY, depth}, 2, 1, (uint16_t[]){0, max});
        assert_float_equal(blit("in.png --size 1x1").pixels[0][0], half_light, 1);
        assert_float_equal(blit("in.png --size 1x1 --raw").pixels[0][0], max / 2, 1);
    }
}

static void a_linear_png_is_filtered_as_such_and_stays_one(void **state)
{
    write_png("in.png", (struct png_form){GREY, 8, .linear = true}, 2, 1, (uint16_t[]){0, 200});
    struct result out = blit("in.png --size 1x1");
    assert_int_equal(out.pixels[0][0], 100);
    assert_true(out.form.linear);
}

static void transparent_colour_does_not_bleed(void **state)
{
    write_png("in.png", (struct png_form){RGBA, 8}, 2, 1, (uint16_t[]){200, 0, 0, 254, 0, 200, 0, 0});
    struct result weighted = blit("in.png --size 1x1"), raw = blit("in.png --size 1x1 --raw");
    assert_pixel(weighted.pixels[0], 0, 200, 0, 0, 127);
    assert_pixel(raw.pixels[0], 0, 100, 100, 0, 127);
}

static void rotation_is_clockwise(void **state)
{
    static const uint16_t turned[4][6] = {
        {1, 2, 3, 4, 5, 6}, {4, 1, 5, 2, 6, 3}, {6, 5, 4, 3, 2, 1}, {3, 6, 2, 5, 1, 4}};
    write_png("in.png", (struct png_form){GREY, 8}, 3, 2, turned[0]);
    for (int turns = 0; turns < 4; turns++) {
        struct result out = blit("in.png --rotate %d", 90 * turns);
        assert_int_equal(out.width_px, turns % 2 ? 2 : 3);
        for (int i = 0; i < 6; i++)
            assert_int_equal(out.pixels[i][0], turned[turns][i]);
    }
}

static double mitchell_netravali(double b, double c, double x)
{
    if (x < 1)
        return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + 6 - 2 * b) / 6;
    return x < 2 ? ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x + (-12 * b - 48 * c) * x + 8 * b + 24 * c) / 6
                 : 0;
}

static void each_set_of_weights_gives_its_own_curve(void **state)
{
    static const struct {
        const char *option;
        double b, c;
    } sets[] = {{"--filter cubic", 0, 0.5},
                {"--weights catmull-rom", 0, 0.5},
                {"--weights cardinal", 0, 1},
                {"--weights b-spline", 1, 0},
                {"--filter cubic --weights mitchell", 1 / 3.0, 1 / 3.0}};
    write_png("in.png", (struct png_form){GREY, 16}, 5, 1, (uint16_t[]){20000, 20000, 50000, 20000, 20000});
    for (size_t i = 0; i < ARRAY_SIZE(sets); i++) {
        struct result out = blit("in.png --raw --size 20x1 %s", sets[i].option);
        for (int x = 0; x < 20; x++) {
            float expected = 20000 + 30000 * mitchell_netravali(sets[i].b, sets[i].c, fabs((x + 0.5) / 4 - 2.5));
            assert_float_equal(out.pixels[x][0], expected, 1);
        }
    }
}

static void sizes_are_read_as_people_type_them(void **state)
{
    static const struct {
        const char *options;
        uint32_t width_px, height_px;
    } sizes[] = {{"--size 6x5", 6, 5}, {"--size=' 6 X 05 '", 6, 5}, {"--size 6×5 --filter ' NEAREST '", 6, 5},
                 {"--size 6x", 6, 3},  {"--size x3", 6, 3},         {"--size 6x --rotate 90", 6, 12}};
    write_png("in.png", (struct png_form){GREY, 8}, 4, 2, (uint16_t[8]){0});
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        struct result out = blit("in.png %s", sizes[i].options);
        assert_int_equal(out.width_px, sizes[i].width_px);
        assert_int_equal(out.height_px, sizes[i].height_px);
    }
}

static void a_wrong_option_is_named_with_its_remedy(void **state)
{
    static const char *const cases[][2] = {
        {"in.png --size 640", "such as 640x480"},
        {"in.png --size x", "such as 640x480"},
        {"in.png --size -4x4", "not '-4x4'"},
        {"in.png --size 1.5x4", "not '1.5x4'"},
        {"in.png --size 4x4x4", "not '4x4x4'"},
        {"in.png --size 0x10", "from 1 to 16384"},
        {"in.png --size 16385x1", "from 1 to 16384"},
        {"in.png --size 18446744073709551617x1", "from 1 to 16384"},
        {"in.png --filter lanczos", "nearest, linear or cubic, not 'lanczos'"},
        {"in.png --filter linear --weights mitchell", "--weights needs --filter cubic"},
        {"in.png --rotate 45", "0, 90, 180 or 270"},
        {"in.png --level 4294967296", "--level takes a whole number"},
        {"in.png --layer ''", "--layer takes a whole number"},
        {"in.png --raw=yes", "--raw takes no value"},
        {"in.png --colour", "unknown option '--colour'"},
        {"in.png -sx", "unknown option '-s'"},
        {"", "too few arguments"},
        {"a b", "too many arguments"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        expect_refusal(2, cases[i][1], cases[i][0]);
    expect(2, "--size needs a value", "ferry blit in.png out.png --size");
    expect(2, "always a PNG", "ferry blit in.png texture.KTX2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_png_keeps_its_pixels_at_its_own_size),
        cmocka_unit_test(black_and_white_mix_in_linear_light),
        cmocka_unit_test(a_linear_png_is_filtered_as_such_and_stays_one),
        cmocka_unit_test(transparent_colour_does_not_bleed),
        cmocka_unit_test(rotation_is_clockwise),
        cmocka_unit_test(each_set_of_weights_gives_its_own_curve),
        cmocka_unit_test(sizes_are_read_as_people_type_them),
        cmocka_unit_test(a_wrong_option_is_named_with_its_remedy),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
