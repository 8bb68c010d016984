/* Holds the ASTC decoder to libastcenc, bit for bit. */
#include "tests/blocks/astc/reference.h"
#include "tests/blocks/astc/samples.h"

#include <inttypes.h>
#include <stdlib.h>

#define MAX_BLOCKS 4096
#define PICTURE_SIDE_EL 6

static uint8_t blocks[MAX_BLOCKS][BLOCK_B];

/* Opening one takes a while, so the tests share them. They are in the order of `formats`. */
static struct reference **references;

static int open_references(void **state)
{
    references = calloc(format_count, sizeof *references);
    if (!references)
        return -1;
    FOR_EACH_ASTC_FORMAT(format) {
        enum profile profile = format->numeric == NUMERIC_SRGB    ? PROFILE_SRGB
                               : format->numeric == NUMERIC_UNORM ? PROFILE_LDR
                                                                  : PROFILE_HDR;
        references[format - formats] =
            reference_open(profile, format->block_width_px, format->block_height_px, format->block_depth_px);
        if (!references[format - formats])
            return -1;
    }
    return 0;
}

static int close_references(void **state)
{
    for (size_t i = 0; references && i < format_count; i++)
        if (references[i])
            reference_close(references[i]);
    free(references);
    return 0;
}

/* The specification allows magenta or NaNs for an error, and leaves a void extent with NaNs undefined. */
static bool agrees(const struct format *format, const uint8_t *block, uint64_t ours, uint64_t theirs)
{
    if (ours == theirs)
        return true;
    if (format->numeric == NUMERIC_SRGB)
        return false;
    if (ours == magenta(format)) {
        /* For an HDR partition in LDR mode the library has 255/256 where the specification has 1.0. */
        return theirs == UINT64_MAX ||
               (format->numeric == NUMERIC_UNORM && theirs == rgba16(0x3BF8, 0, 0x3BF8, 0x3BF8));
    }

    bool has_nan = false;
    for (int shift = 0; shift < 64; shift += 16)
        has_nan |= (ours >> shift & 0x7FFF) > 0x7C00;
    return has_nan && format->numeric == NUMERIC_SFLOAT && memcmp(block + 8, &ours, sizeof ours) == 0 &&
           theirs != UINT64_MAX;
}

static void compare(const struct format *format, uint32_t count)
{
    static uint8_t ours[MAX_BLOCKS * MAX_BLOCK_TEXELS_B], theirs[sizeof ours];
    size_t width_px = count * format->block_width_px, size_B = texel_B(format);
    decode_row(format, blocks[0], count, ours);
    assert_true(reference_decode(references[format - formats], blocks[0], count, theirs));

    for (size_t i = 0; i < width_px * format->block_height_px * format->block_depth_px; i++) {
        if (memcmp(ours + i * size_B, theirs + i * size_B, size_B) == 0)
            continue;
        uint64_t bits[2], our_texel = texel_at(format, ours, i), their_texel = texel_at(format, theirs, i);
        memcpy(bits, blocks[i % width_px / format->block_width_px], BLOCK_B);
        if (!agrees(format, (const uint8_t *)bits, our_texel, their_texel))
            fail_msg("%s block %016" PRIx64 "%016" PRIx64 " gives %016" PRIx64 ", not %016" PRIx64, format->name,
                     bits[1], bits[0], our_texel, their_texel);
    }
}

static void random_blocks_match(void **state)
{
    FOR_EACH_ASTC_FORMAT(format) {
        random_fill(blocks, 500 * BLOCK_B);
        compare(format, 500);
    }
}

/* The library is asked about a mode with the fewest colour values, so that only the mode itself can be at fault. */
static bool is_legal_mode(const struct format *format, uint32_t mode)
{
    uint8_t block[BLOCK_B] = {mode & 0xFF, mode >> 8};
    return reference_is_legal(references[format - formats], block);
}

static void every_block_mode_matches_legal_or_not(void **state)
{
    FOR_EACH_ASTC_FORMAT(format) {
        random_fill(blocks, 2048 * BLOCK_B);
        for (uint32_t mode = 0; mode < 2048; mode++) {
            set_bits(blocks[mode], 0, 13, mode);
            while (is_legal_mode(format, mode) && !reference_is_legal(references[format - formats], blocks[mode]))
                set_bits(blocks[mode], 13, 4, random_bits());
        }
        compare(format, 2048);
    }
}

static void random_legal_blocks_match(void **state)
{
    FOR_EACH_ASTC_FORMAT(format) {
        /* Endpoints do not depend on the size, so they get most of their cases where a block is cheap. */
        uint32_t count = format->block_height_px == 4 ? MAX_BLOCKS : 500;
        for (uint32_t i = 0; i < count; i++) {
            do
                random_fill(blocks[i], BLOCK_B);
            while (!reference_is_legal(references[format - formats], blocks[i]));
        }
        compare(format, count);
    }
}

static void every_partition_pattern_matches(void **state)
{
    FOR_EACH_ASTC_FORMAT(format) {
        /* The largest sizes with and without the rule for small blocks. */
        uint32_t texels = format->block_width_px * format->block_height_px * format->block_depth_px;
        if (texels != 30 && texels != 144 && texels != 27 && texels != 216)
            continue;
        random_fill(blocks, 3 * 1024 * BLOCK_B);
        for (uint32_t i = 0; i < 3 * 1024; i++) {
            set_bits(blocks[i], 0, 11, format->block_depth_px > 1 ? 0xA6 : 0x42); /* 3×3×3 or 4×4 weights of two bits */
            set_bits(blocks[i], 11, 2, 1 + i % 3);
            set_bits(blocks[i], 13, 16, i / 3); /* the seed, and luminance endpoints */
        }
        compare(format, 3 * 1024);
    }
}

static void void_extents_match(void **state)
{
    FOR_EACH_ASTC_FORMAT(format) {
        random_fill(blocks, 200 * BLOCK_B);
        for (uint32_t i = 0; i < 200; i++) {
            set_bits(blocks[i], 0, 12, 0xDFC | (i & 1) << 9);
            if (i & 2)
                set_bits(blocks[i], 12, 52, UINT64_MAX);
            else if (format->block_depth_px > 1)
                set_bits(blocks[i], 10, 2, random_bits());
            set_bits(blocks[i], 64, 16, random_bits() >> random_between(48, 63));
        }
        compare(format, 200);
    }
}

/* Stripes of flat colour, grey, ramps, edges and noise, so that the encoder has a use for each of its tools. */
static float picture_value(uint32_t x, uint32_t y, uint32_t channel, uint32_t stripe)
{
    float ramp = (float)((x * (channel + 1) + y * (4 - channel)) % 97) / 96;
    float grey = channel == 3 ? 1 : (float)(x + y) / 150;
    float edge = (float)((x * 2 + y * 3) / 11 * (channel + 2) % 5) / 4;
    const float values[PICTURE_SIDE_EL] = {0.25F, grey, ramp, edge, channel == 3 ? edge : grey, (float)random_unit()};
    return values[stripe];
}

static void encoded_pictures_match(void **state)
{
    static float picture[PICTURE_SIDE_EL * PICTURE_SIDE_EL * 6 * 6 * 6 * 4];
    FOR_EACH_ASTC_FORMAT(format) {
        uint32_t width_px = PICTURE_SIDE_EL * format->block_width_px;
        uint32_t height_px = PICTURE_SIDE_EL * format->block_height_px;
        for (uint32_t i = 0; i < 4 * width_px * height_px * format->block_depth_px; i++) {
            uint32_t x = i / 4 % width_px, y = i / 4 / width_px % height_px, z = i / 4 / width_px / height_px;
            float value = picture_value(x + z, y, i % 4, y / format->block_height_px);
            picture[i] = format->numeric == NUMERIC_SFLOAT ? value * (float)(1U << x / 5) : value;
        }
        assert_true(
            reference_encode(references[format - formats], picture, PICTURE_SIDE_EL, PICTURE_SIDE_EL, blocks[0]));
        compare(format, PICTURE_SIDE_EL * PICTURE_SIDE_EL);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_blocks_match),       cmocka_unit_test(every_block_mode_matches_legal_or_not),
        cmocka_unit_test(random_legal_blocks_match), cmocka_unit_test(every_partition_pattern_matches),
        cmocka_unit_test(void_extents_match),        cmocka_unit_test(encoded_pictures_match),
    };
    return cmocka_run_group_tests(tests, open_references, close_references);
}
