/* Holds the reference against values that the specifications state, and the driver's format table against it. */
#include "formats/format.h"
#include "tests/reference/picture.h"
#include "tests/support/support.h"

#include <math.h>

static void check_plain_format(const struct format *driver, const struct format_info *format)
{
    static const enum numeric numerics[] = {NUMERIC_UNORM,   NUMERIC_SNORM,  NUMERIC_USCALED,
                                            NUMERIC_SSCALED, NUMERIC_UINT,   NUMERIC_SINT,
                                            NUMERIC_SRGB,    NUMERIC_SFLOAT, NUMERIC_UFLOAT};
    assert_int_equal(driver->numeric, numerics[format->kind]);
    assert_int_equal(driver->element_B, format->element_B);
    for (unsigned i = 0; i < 4; i++) {
        assert_int_equal(driver->channels[i].shift, format->fields[i].shift);
        assert_int_equal(driver->channels[i].bits, format->fields[i].bits);
    }
}

static void format_table_agrees_with_the_registry(void **state)
{
    assert_int_equal(format_info_count, 240);
    assert_int_equal(format_count, format_info_count + 30); /* older registries lack the 3D blocks of ASTC */
    ;
    FOR_EACH_FORMAT(format) {
        set_case("%s", format->name);
        const struct format *driver = format_get(format->id);
        assert_non_null(driver);
        assert_string_equal(driver->name, format->name);
        assert_int_equal(driver->block_width_px, format->block_width_px);
        assert_int_equal(driver->block_height_px, format->block_height_px);
        assert_int_equal(format_is_compressed(driver), format->compressed);
        assert_int_equal(driver->encoding == ENCODING_YCBCR, format->ycbcr);
        assert_int_equal(driver->plane_count, format->part_count);
        for (uint32_t i = 0; i < format->part_count; i++) {
            assert_int_equal(driver->planes[i].aspect, format->parts[i].aspect);
            assert_int_equal(driver->planes[i].format, format->parts[i].format);
            assert_int_equal(1 << driver->planes[i].x_shift, format->parts[i].x_divisor);
            assert_int_equal(1 << driver->planes[i].y_shift, format->parts[i].y_divisor);
        }
        if (format->part_count == 1)
            check_plain_format(driver, format);
    }
}

static void texels_have_the_specified_values(void **state)
{
    static const struct {
        VkFormat format;
        uint64_t bits;
        struct color color;
    } texels[] = {
        {VK_FORMAT_R5G6B5_UNORM_PACK16, 0xf801, {{1, 0, 1.0 / 31, 1}}},
        {VK_FORMAT_B8G8R8A8_SNORM, 0x007f0181, {{1, 1.0 / 127, -1, 0}}},
        {VK_FORMAT_A2B10G10R10_SINT_PACK32, 0x800003ff, {{-1, 0, 0, -2}}},
        {VK_FORMAT_R16G16B16A16_SFLOAT, 0x7c000001c0007bff, {{65504, -2, 0x1p-24, INFINITY}}},
        {VK_FORMAT_R32G32_SFLOAT, 0x00000001bfc00000, {{-1.5, 0x1p-149, 0, 1}}},
        {VK_FORMAT_B10G11R11_UFLOAT_PACK32, 0xf7c00800 | 0x7bf, {{65024, 0x1p-20, 64512, 1}}},
        {VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 16u << 27 | 1 << 18 | 128 << 9 | 256, {{1, 0.5, 0x1p-8, 1}}},
        {VK_FORMAT_R10X6_UNORM_PACK16, 0xffc0, {{1, 0, 0, 1}}},
        {VK_FORMAT_A8_UNORM_KHR, 51, {{0, 0, 0, 0.2}}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(texels); i++) {
        const struct format_info *format = format_info(texels[i].format);
        set_case("%s", format->name);
        struct color color = decode_texel(format, (const uint8_t *)&texels[i].bits);
        assert_bytes(&color, &texels[i].color, sizeof(color));
        uint64_t bits = 0;
        encode_texel(format, color, (uint8_t *)&bits);
        assert_int_equal(bits, texels[i].bits);
    }
}

static void tolerance_is_half_a_step_or_one_when_filtered(void **state)
{
    const struct format_info *format = format_info(VK_FORMAT_R8_SRGB);
    /* Half of the light is step 187.52. */
    for (uint8_t step = 186; step < 190; step++) {
        assert_int_equal(texel_meets(format, &step, (struct expectation){{{0.5}}}), step == 188);
        assert_int_equal(texel_meets(format, &step, (struct expectation){{{0.5}}, .filtered = true}),
                         step == 187 || step == 188);
    }
}

static void cubic_weights_halfway_are_the_specified_ones(void **state)
{
    /* The weight of an outer tap, from the specification's four matrices. */
    static const double outer[] = {-1.0 / 16, -1.0 / 8, 1.0 / 48, -5.0 / 144};
    struct picture row = {format_info(VK_FORMAT_R8_UNORM), 4, 1, 1, (uint8_t[]){255, 0, 0, 0}};
    for (unsigned i = 0; i < ARRAY_SIZE(outer); i++) {
        struct blit_model blit = {&row, {{0}, {4, 1, 1}}, {{0}, {1, 1, 1}}, VK_FILTER_CUBIC_EXT, i};
        assert_true(fabs(blit_texel(&blit, (VkOffset3D){0}).exact.channels[0] - outer[i]) < 1e-12);
    }
}

TEST_MAIN(cmocka_unit_test(format_table_agrees_with_the_registry), cmocka_unit_test(texels_have_the_specified_values),
          cmocka_unit_test(tolerance_is_half_a_step_or_one_when_filtered),
          cmocka_unit_test(cubic_weights_halfway_are_the_specified_ones))
