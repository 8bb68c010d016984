/* ASTC blocks whose texels follow from the specification's text: each illegal kind beside a legal neighbour. */
#include "tests/blocks/astc/samples.h"

#define VOID_EXTENT_LDR 0xDFC
#define VOID_EXTENT_HDR 0xFFC
#define NO_EXTENT (UINT64_MAX << 12)
#define HALF_ONE 0x3C00

/* Block modes, named for their grid and the bits of a weight. */
enum {
    GRID_4x4_2 = 0x042,
    GRID_4x4_2_DUAL = 0x442,
    GRID_4x3_2 = 0x022,
    GRID_5x4_2 = 0x0C2,
    GRID_4x5_2 = 0x062,
    GRID_8x8_1 = 0x544,
    GRID_9x8_1 = 0x564,
    GRID_8x4_1_DUAL = 0x445,
    GRID_11x3_1_DUAL = 0x5A5,
    GRID_6x4_1 = 0x141,
    GRID_11x2_1 = 0x185,
    GRID_6x4_4 = 0x342,
    GRID_5x5_4 = 0x2E2,
    GRID_5x4_4 = 0x2C2,
};

/* The start of a block whose partitions all have the same endpoint mode. */
static uint64_t head(uint64_t block_mode, uint64_t partition_count, uint64_t endpoint_mode)
{
    return block_mode | (partition_count - 1) << 11 | endpoint_mode << (partition_count > 1 ? 25 : 13);
}

static uint64_t extent(uint64_t min_s, uint64_t max_s, uint64_t min_t, uint64_t max_t)
{
    return min_s << 12 | max_s << 25 | min_t << 38 | max_t << 51;
}

static size_t count_texels(const struct format *format, uint64_t low, uint64_t high, uint64_t texel)
{
    uint8_t texels[MAX_BLOCK_TEXELS_B];
    decode_row(format, (const uint8_t *)(uint64_t[]){low, high}, 1, texels);
    size_t count = 0;
    for (size_t i = 0; i < (size_t)format->block_width_px * format->block_height_px; i++)
        count += texel_at(format, texels, i) == texel;
    return count;
}

static void assert_solid(VkFormat id, uint64_t low, uint64_t high, uint64_t texel)
{
    const struct format *format = format_get(id);
    assert_int_equal(count_texels(format, low, high, texel), format->block_width_px * format->block_height_px);
}

/* In every format at least this large. The rest of each block is zeros, which make a legal one black. */
static void assert_rule(uint32_t width_px, uint32_t height_px, uint64_t legal, uint64_t illegal)
{
    FOR_EACH_ASTC_FORMAT(format) {
        if (format->block_depth_px > 1)
            continue;
        assert_solid(format->id, illegal, 0, magenta(format));
        if (format->block_width_px >= width_px && format->block_height_px >= height_px)
            assert_int_equal(count_texels(format, legal, 0, magenta(format)), 0);
    }
}

static void reserved_block_modes_are_errors(void **state)
{
    for (uint32_t mode = 0; mode < 2048; mode++)
        if ((mode & 0xF) == 0 || ((mode & 0x1C3) == 0x1C0 && (mode & 0x3C) != 0x3C))
            assert_rule(4, 4, GRID_4x4_2, mode);
}

static void more_than_64_weights_are_an_error(void **state)
{
    assert_rule(8, 8, GRID_8x8_1, GRID_9x8_1);
    assert_rule(8, 4, GRID_8x4_1_DUAL, GRID_11x3_1_DUAL);
}

static void weights_take_24_to_96_bits(void **state)
{
    assert_rule(6, 4, GRID_6x4_1, GRID_11x2_1);
    assert_rule(6, 4, GRID_6x4_4, GRID_5x5_4);
}

static void a_grid_larger_than_the_block_is_an_error(void **state)
{
    uint64_t black = rgba16(0, 0, 0, HALF_ONE), error = rgba16(HALF_ONE, 0, HALF_ONE, HALF_ONE);
    assert_solid(VK_FORMAT_ASTC_4x4_UNORM_BLOCK, GRID_5x4_2, 0, error);
    assert_solid(VK_FORMAT_ASTC_5x4_UNORM_BLOCK, GRID_5x4_2, 0, black);
    assert_solid(VK_FORMAT_ASTC_5x4_UNORM_BLOCK, GRID_4x5_2, 0, error);
    assert_solid(VK_FORMAT_ASTC_5x5_UNORM_BLOCK, GRID_4x5_2, 0, black);
}

static void more_than_18_colour_values_are_an_error(void **state)
{
    /* Four partitions of class 1 or 2, with two of class 2: 20 values, which would fit in the 67 bits left. */
    assert_rule(4, 4, head(GRID_4x3_2, 3, 8), head(GRID_4x3_2, 4, 0) | 2 << 23 | 3 << 25);
}

static void too_few_bits_for_the_colours_are_an_error(void **state)
{
    /* 96 bits of weights leave 15: four values need 11, and six 16. */
    assert_rule(6, 4, head(GRID_6x4_4, 1, 4), head(GRID_6x4_4, 1, 8));
    /* With modes of their own, four partitions need more bits than the block has. */
    assert_rule(5, 4, head(GRID_5x4_4, 3, 0), head(GRID_6x4_4, 4, 0) | 1 << 23);
}

static void two_planes_with_four_partitions_are_an_error(void **state)
{
    assert_rule(4, 4, head(GRID_4x4_2_DUAL, 3, 0), head(GRID_4x4_2_DUAL, 4, 0));
}

static void a_void_extent_needs_its_reserved_bits(void **state)
{
    assert_rule(4, 4, VOID_EXTENT_LDR | NO_EXTENT, (VOID_EXTENT_LDR ^ 1 << 10) | NO_EXTENT);
    assert_rule(4, 4, VOID_EXTENT_LDR | NO_EXTENT, (VOID_EXTENT_LDR ^ 1 << 11) | NO_EXTENT);
}

static void a_void_extent_must_not_be_empty(void **state)
{
    uint64_t legal = VOID_EXTENT_LDR | extent(5, 6, 7, 8);
    assert_rule(4, 4, legal, VOID_EXTENT_LDR | extent(6, 6, 7, 8));
    assert_rule(4, 4, legal, VOID_EXTENT_LDR | extent(5, 6, 9, 8));
    assert_rule(4, 4, legal, VOID_EXTENT_LDR | extent(0x1FFF, 0x1FFF, 7, 8));
}

static void hdr_blocks_are_errors_in_ldr_formats(void **state)
{
    static const uint8_t hdr_modes[] = {2, 3, 7, 11, 14, 15};
    FOR_EACH_ASTC_FORMAT(format) {
        if (format->block_depth_px > 1)
            continue;
        size_t errors = format->numeric == NUMERIC_SFLOAT ? 0 : format->block_width_px * format->block_height_px;
        assert_int_equal(count_texels(format, VOID_EXTENT_HDR | NO_EXTENT, 0, magenta(format)), errors);
        for (size_t i = 0; i < ARRAY_SIZE(hdr_modes); i++)
            assert_int_equal(count_texels(format, head(GRID_4x4_2, 1, hdr_modes[i]), 0, magenta(format)), errors);
    }
}

static void an_hdr_partition_spoils_only_its_own_texels(void **state)
{
    const struct format *format = format_get(VK_FORMAT_ASTC_8x8_UNORM_BLOCK);
    size_t mixed_blocks = 0;
    for (uint64_t seed = 0; seed < 32; seed++) {
        /* The first partition has mode 0 with white ends, or else mode 2; the second has mode 0 with black ends. */
        uint64_t block = head(GRID_4x4_2, 2, 0) | seed << 13 | 1 << 23, white_ends = 0xFFFFULL << 29;
        size_t first = count_texels(format, block | white_ends, 0, rgba16(HALF_ONE, HALF_ONE, HALF_ONE, HALF_ONE));
        assert_int_equal(count_texels(format, block | 2 << 27, 0, magenta(format)), first);
        assert_int_equal(count_texels(format, block | 2 << 27, 0, rgba16(0, 0, 0, HALF_ONE)), 64 - first);
        mixed_blocks += first > 0 && first < 64;
    }
    assert_true(mixed_blocks > 0);
}

static uint16_t half_towards_zero(uint32_t unorm)
{
    if (unorm == 0xFFFF)
        return HALF_ONE;
    uint32_t steps = unorm << 8, exponent = 0; /* of 2^-24, the spacing of the smallest half floats */
    for (; steps >= 2048; steps /= 2)
        exponent++;
    return (exponent << 10) + steps;
}

static void every_16_bit_colour_is_rounded_towards_zero(void **state)
{
    for (uint32_t c = 0; c <= 0xFFFF; c++) {
        uint64_t color = rgba16(c, 0xFFFF - c, 0x8000, 0);
        assert_solid(VK_FORMAT_ASTC_4x4_UNORM_BLOCK, VOID_EXTENT_LDR | NO_EXTENT, color,
                     rgba16(half_towards_zero(c), half_towards_zero(0xFFFF - c), 0x3800, 0));
        assert_solid(VK_FORMAT_ASTC_4x4_SRGB_BLOCK, VOID_EXTENT_LDR | NO_EXTENT, color,
                     c >> 8 | ((0xFFFF - c) & 0xFF00) | 0x800000);
    }
}

static void hdr_colours_keep_their_sign_and_stay_finite(void **state)
{
    uint64_t color = rgba16(0xC000, 0x7BFF, 0x0001, 0x8000);
    assert_solid(VK_FORMAT_ASTC_6x5_SFLOAT_BLOCK, VOID_EXTENT_HDR | NO_EXTENT, color, color);
    /* Luminance 0xFF0 has the exponent of infinity. */
    assert_solid(VK_FORMAT_ASTC_6x5_SFLOAT_BLOCK, head(GRID_4x4_2, 1, 2) | 0xFFFFULL << 17, 0,
                 rgba16(0x7BFF, 0x7BFF, 0x7BFF, HALF_ONE));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reserved_block_modes_are_errors),
        cmocka_unit_test(more_than_64_weights_are_an_error),
        cmocka_unit_test(weights_take_24_to_96_bits),
        cmocka_unit_test(a_grid_larger_than_the_block_is_an_error),
        cmocka_unit_test(more_than_18_colour_values_are_an_error),
        cmocka_unit_test(too_few_bits_for_the_colours_are_an_error),
        cmocka_unit_test(two_planes_with_four_partitions_are_an_error),
        cmocka_unit_test(a_void_extent_needs_its_reserved_bits),
        cmocka_unit_test(a_void_extent_must_not_be_empty),
        cmocka_unit_test(hdr_blocks_are_errors_in_ldr_formats),
        cmocka_unit_test(an_hdr_partition_spoils_only_its_own_texels),
        cmocka_unit_test(every_16_bit_colour_is_rounded_towards_zero),
        cmocka_unit_test(hdr_colours_keep_their_sign_and_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
