/* Holds the BC, ETC2 and EAC decoders to the formulae and worked examples of the Khronos Data Format Specification. */
#include "tests/blocks/samples.h"
#include "tests/support/support.h"

#include <math.h>

/* Decodes one block for channel_at. The result lasts until the next call. */
static const void *decode(const struct format *format, const void *block)
{
    static uint16_t texels[16 * 4];
    decode_blocks(format, block, 1, 1, texels);
    return texels;
}

static void expect_texel(VkFormat id, const void *block, int x, int y, const int32_t expected[])
{
    const struct format *format = format_get(id);
    const void *texels = decode(format, block);
    for (int i = 0, count = channel_count(format); i < count; i++)
        assert_int_equal(channel_at(format, texels, (4 * y + x) * count + i), expected[i]);
}

#define EXPECT_TEXEL(FORMAT, block, x, y, ...) \
    expect_texel(VK_FORMAT_##FORMAT##_BLOCK, block, x, y, (int32_t[4]){__VA_ARGS__})

/* The numerator and denominator are exact, so a tie is seen as one. */
static int32_t nearest(double numerator, double denominator)
{
    return floor(numerator / denominator + 0.5);
}

static void expect_colours(VkFormat id, uint16_t first, uint16_t second)
{
    static const int shifts[3] = {11, 5, 0}, largest[3] = {31, 63, 31};
    static const int sixths[2][4][2] = {{{6, 0}, {0, 6}, {3, 3}, {0, 0}}, {{6, 0}, {0, 6}, {4, 2}, {2, 4}}};
    /* Opaque alpha for BC2 and BC3, then the colours, with the codes 0 to 3 in each row. */
    const uint16_t words[8] = {0xffff, 0xffff, 0xffff, 0xffff, first, second, 0xe4e4, 0xe4e4};
    bool is_bc1 = format_get(id)->element_B == 8, has_four = first > second || !is_bc1;
    for (int code = 0; code < 4; code++) {
        const int *weights = sixths[has_four][code];
        int32_t expected[4] = {[3] = id == VK_FORMAT_BC1_RGBA_UNORM_BLOCK && !has_four && code == 3 ? 0 : 255};
        for (int i = 0; i < 3; i++) {
            int sum = weights[0] * (first >> shifts[i] & largest[i]) + weights[1] * (second >> shifts[i] & largest[i]);
            expected[i] = nearest(255 * sum, 6 * largest[i]);
        }
        expect_texel(id, is_bc1 ? words + 4 : words, code, code, expected);
    }
}

static void every_pair_of_colour_endpoints_gives_the_nearest_bytes(void **state)
{
    static const VkFormat ids[] = {VK_FORMAT_BC1_RGB_UNORM_BLOCK, VK_FORMAT_BC1_RGBA_UNORM_BLOCK,
                                   VK_FORMAT_BC2_UNORM_BLOCK, VK_FORMAT_BC3_UNORM_BLOCK};
    for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
        for (int a = 0; a < 64; a++) {
            for (int b = 0; b < 64; b++) {
                /* Red sets the order of the endpoints, so that green and blue meet every pair in both modes. */
                uint16_t first = a << 5 | a / 2, second = b << 5 | b / 2;
                expect_colours(ids[i], first | 0x8000, second);
                expect_colours(ids[i], first, second | 0x8000);
                expect_colours(ids[i], first | a / 2 << 11, second | b / 2 << 11);
            }
        }
    }
}

static void bc2_alpha_is_in_fifteenths(void **state)
{
    const uint64_t block[2] = {0xfedcba9876543210};
    for (int i = 0; i < 16; i++)
        EXPECT_TEXEL(BC2_UNORM, block, i % 4, i / 4, 0, 0, 0, nearest(255 * i, 15));
}

/* The entry `code` of a BC4 palette whose endpoints have the range [low, high], on a scale where `high` is `full`. */
static int32_t ramp_entry(int first, int second, int code, int low, int high, double full)
{
    int steps = first > second ? 7 : 5, step = code == 0 ? 0 : code == 1 ? steps : code - 1;
    if (steps == 5 && code >= 6)
        return nearest(full * (code == 6 ? low : high), high);
    return nearest(full * ((steps - step) * MAX(first, low) + step * MAX(second, low)), steps * high);
}

static void expect_ramps(VkFormat id, int channel, int low, int high, double full)
{
    const struct format *format = format_get(id);
    int count = channel_count(format), lowest = low ? -128 : 0;
    for (int first = lowest; first <= high; first++) {
        for (int second = lowest; second <= high; second++) {
            uint64_t block[2] = {0};
            block[channel == 1] = (uint8_t)first | (uint8_t)second << 8 | UINT64_C(07654321076543210) << 16;
            const void *texels = decode(format, block);
            for (int i = 0; i < 16; i++)
                assert_int_equal(channel_at(format, texels, i * count + channel),
                                 ramp_entry(first, second, i % 8, low, high, full));
        }
    }
}

static void every_pair_of_single_channel_endpoints_gives_the_nearest_values(void **state)
{
    expect_ramps(VK_FORMAT_BC3_UNORM_BLOCK, 3, 0, 255, 255);
    expect_ramps(VK_FORMAT_BC4_UNORM_BLOCK, 0, 0, 255, 65535);
    expect_ramps(VK_FORMAT_BC4_SNORM_BLOCK, 0, -127, 127, 32767);
    expect_ramps(VK_FORMAT_BC5_UNORM_BLOCK, 1, 0, 255, 65535);
    expect_ramps(VK_FORMAT_BC5_SNORM_BLOCK, 1, -127, 127, 32767);
}

static void reserved_bc7_mode_is_transparent_black(void **state)
{
    uint8_t block[16];
    for (int i = 0; i < 16; i++) {
        random_fill(block, sizeof(block));
        block[0] = 0;
        EXPECT_TEXEL(BC7_UNORM, block, i % 4, i / 4, 0, 0, 0, 0);
    }
}

static void reserved_bc6h_modes_are_opaque_black(void **state)
{
    uint8_t block[16];
    for (int i = 0; i < 64; i++) {
        random_fill(block, sizeof(block));
        block[0] = (block[0] & 0xe0) | (19 + i / 16 * 4);
        EXPECT_TEXEL(BC6H_UFLOAT, block, i % 4, i / 4 % 4, 0, 0, 0, 0x3c00);
        EXPECT_TEXEL(BC6H_SFLOAT, block, i % 4, i / 4 % 4, 0, 0, 0, 0x3c00);
    }
}

/* Mode 15 keeps the low ten bits of red from bit 5, and the high six in reverse from bit 39. */
static void signed_bc6h_reaches_negative_zero_and_infinity(void **state)
{
    const uint64_t minus_one[2] = {15 | 0x3ff << 5 | UINT64_C(0x3f) << 39}, lowest[2] = {15 | UINT64_C(1) << 39};
    EXPECT_TEXEL(BC6H_SFLOAT, minus_one, 0, 0, 0x8000, 0, 0, 0x3c00);
    EXPECT_TEXEL(BC6H_SFLOAT, lowest, 0, 0, 0xfc00, 0, 0, 0x3c00);
    EXPECT_TEXEL(BC6H_UFLOAT, minus_one, 0, 0, 0x7bff, 0, 0, 0x3c00);
}

/* An ETC2 block from its top 32 bits, with the codes 0 to 3 down the first column. */
static uint64_t etc2_block(uint32_t top)
{
    return __builtin_bswap64((uint64_t)top << 32 | 0x000c000a);
}

/* The example has the base colours (13, 1, 8) and (4, 12, 13) and the distance 32. */
static void etc2_t_mode_matches_the_worked_example(void **state)
{
    uint64_t block = etc2_block(0xf9184cdb), punched = etc2_block(0xf9184cd9);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 0, 0, 221, 17, 136, 255);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 0, 1, 100, 236, 253, 255);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 0, 2, 68, 204, 221, 255);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 0, 3, 36, 172, 189, 255);
    EXPECT_TEXEL(ETC2_R8G8B8A1_UNORM, &punched, 0, 2, 0, 0, 0, 0);
    EXPECT_TEXEL(ETC2_R8G8B8A1_UNORM, &punched, 0, 3, 36, 172, 189, 255);
}

/* The example has the colours (12, 64, 62), (50, 5, 37) and (40, 112, 45). */
static void etc2_planar_mode_matches_the_worked_example_and_is_always_opaque(void **state)
{
    uint64_t block = __builtin_bswap64(UINT64_C(0x1901fb66) << 32 | 5 << 25 | 37 << 19 | 40 << 13 | 112 << 6 | 45);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 0, 0, 48, 129, 251, 255);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 3, 0, 164, 40, 175, 255);
    EXPECT_TEXEL(ETC2_R8G8B8_UNORM, &block, 1, 2, 144, 147, 191, 255);
    block &= ~__builtin_bswap64(UINT64_C(1) << 33);
    EXPECT_TEXEL(ETC2_R8G8B8A1_UNORM, &block, 3, 3, 250, 112, 124, 255);
}

/* Modifier table 13 is the one in the specification's examples. */
static void eac_widens_every_base_and_multiplier_to_the_nearest_value(void **state)
{
    static const int modifiers[8] = {-1, -2, -3, -10, 0, 1, 2, 9};
    for (uint64_t base = 0; base < 256; base++) {
        for (uint64_t multiplier = 0; multiplier < 16; multiplier++) {
            uint64_t block = __builtin_bswap64(base << 56 | multiplier << 52 | UINT64_C(13) << 48 | 00123456701234567);
            for (int i = 0; i < 16; i++) {
                int offset = modifiers[i % 8] * (multiplier ? 8 * (int)multiplier : 1);
                int as_unsigned = 8 * (int)base + 4 + offset, as_signed = 8 * MAX((int8_t)base, -127) + offset;
                EXPECT_TEXEL(EAC_R11_UNORM, &block, i / 4, i % 4, nearest(65535.0 * CLAMP(as_unsigned, 0, 2047), 2047));
                EXPECT_TEXEL(EAC_R11_SNORM, &block, i / 4, i % 4,
                             nearest(32767.0 * CLAMP(as_signed, -1023, 1023), 1023));
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_of_colour_endpoints_gives_the_nearest_bytes),
        cmocka_unit_test(bc2_alpha_is_in_fifteenths),
        cmocka_unit_test(every_pair_of_single_channel_endpoints_gives_the_nearest_values),
        cmocka_unit_test(reserved_bc7_mode_is_transparent_black),
        cmocka_unit_test(reserved_bc6h_modes_are_opaque_black),
        cmocka_unit_test(signed_bc6h_reaches_negative_zero_and_infinity),
        cmocka_unit_test(etc2_t_mode_matches_the_worked_example),
        cmocka_unit_test(etc2_planar_mode_matches_the_worked_example_and_is_always_opaque),
        cmocka_unit_test(eac_widens_every_base_and_multiplier_to_the_nearest_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
