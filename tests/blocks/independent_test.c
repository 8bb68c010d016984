/* Holds the BC, ETC2 and EAC decoders against independent ones. docs/reference/compressed.md explains each allowance.
 */
#include "tests/blocks/peer.h"
#include "tests/blocks/samples.h"
#include "tests/support/support.h"

#include <android/ETC1/etc1.h>
#include <math.h>

#define SIDE_el 64
#define SIDE_px (4 * SIDE_el)
#define BLOCK_COUNT ((size_t)SIDE_el * SIDE_el)
#define TEXEL_COUNT (16 * BLOCK_COUNT)

/* libsquish has only a C++ interface, so its two plain functions are named by symbol. */
enum { SQUISH_BC1 = 1, SQUISH_BC2 = 2, SQUISH_BC3 = 4, SQUISH_BC4 = 8, SQUISH_BC5 = 16, SQUISH_RANGE_FIT = 64 };
void squish_encode(const uint8_t *rgba, int mask, void *block, int flags,
                   float *metric) __asm__("_ZN6squish14CompressMaskedEPKhiPviPf");
void squish_decode(uint8_t *rgba, const void *block, int flags) __asm__("_ZN6squish10DecompressEPhPKvi");

static const int squish_formats[ENCODING_COUNT] = {
    [ENCODING_BC1_RGBA] = SQUISH_BC1, [ENCODING_BC2] = SQUISH_BC2, [ENCODING_BC3] = SQUISH_BC3,
    [ENCODING_BC4] = SQUISH_BC4,      [ENCODING_BC5] = SQUISH_BC5,
};

static uint8_t blocks[16 * BLOCK_COUNT];
static uint16_t ours[4 * TEXEL_COUNT];
static float theirs[4 * TEXEL_COUNT];

/* How far a peer may be from Ferry, in steps of the decoded format. */
static int allowance(enum peer peer, const struct format *format)
{
    bool is_signed = format->numeric == NUMERIC_SNORM;
    switch (format->encoding) {
    case ENCODING_BC1_RGB ... ENCODING_BC3:
        return peer == PEER_LAVAPIPE ? 2 : 1;
    case ENCODING_BC4 ... ENCODING_BC5:
        return 2 * 257;
    case ENCODING_EAC_R ... ENCODING_EAC_RG:
        return (is_signed ? 5 : 1) * 32;
    default:
        return 0;
    }
}

static void expect_near(const char *decoder, const struct format *format, size_t index, int32_t ferry, int32_t other,
                        int allowed)
{
    if (abs(ferry - other) > allowed)
        fail_msg("%s, value %zu: Ferry gives %d and %s %d", format->name, index, ferry, decoder, other);
}

static void compare_with_peer(enum peer peer, const struct format *format)
{
    /* Not every peer can blit to 16-bit normalised formats. */
    int count = channel_count(format), allowed = allowance(peer, format);
    double full_scale = format->numeric == NUMERIC_SNORM ? 32767 : 65535;
    peer_decode(peer, format, blocks, SIDE_el, SIDE_el, count < 4 ? VK_FORMAT_R32G32B32A32_SFLOAT : format->decoded,
                theirs);
    for (size_t i = 0; i < TEXEL_COUNT * count; i++) {
        int32_t ferry = channel_at(format, ours, i);
        int32_t other =
            count < 4 ? lrint(theirs[i / count * 4 + i % count] * full_scale) : channel_at(format, theirs, i);
        if (peer == PEER_SWIFTSHADER && format->numeric == NUMERIC_SFLOAT && ferry == 0x8000)
            ferry = 0;
        expect_near(peer_names[peer], format, i, ferry, other, allowed);
    }
}

static void compare_with_peers(const struct format *format)
{
    decode_blocks(format, blocks, SIDE_el, SIDE_el, ours);
    compare_with_peer(PEER_SWIFTSHADER, format);
    if (format->encoding <= ENCODING_BC7) /* lavapipe has no ETC2 or EAC */
        compare_with_peer(PEER_LAVAPIPE, format);
}

static void random_blocks_match_lavapipe_and_swiftshader(void **state)
{
    FOR_EACH_BC_OR_ETC(format) {
        random_blocks(format, blocks, BLOCK_COUNT);
        compare_with_peers(format);
    }
}

static void random_blocks_match_libsquish(void **state)
{
    FOR_EACH_BC_OR_ETC(format) {
        if (!squish_formats[format->encoding] || channel_count(format) < 4) /* it only encodes BC4 and BC5 */
            continue;
        random_blocks(format, blocks, BLOCK_COUNT);
        for (size_t i = 0; i < BLOCK_COUNT; i++) {
            uint8_t ferry[64], other[64];
            decode_blocks(format, blocks + i * format->element_B, 1, 1, ferry);
            squish_decode(other, blocks + i * format->element_B, squish_formats[format->encoding]);
            for (size_t j = 0; j < sizeof(ferry); j++)
                expect_near("libsquish", format, i * sizeof(ferry) + j, ferry[j], other[j], 1);
        }
    }
}

/* Ripples and slopes under a grid of discs with hard edges. A transparent texel is black, as BC1 would make it. */
static uint8_t picture_at(const struct format *format, int x, int y, int channel)
{
    bool in_disc = hypot(x % 50 - 25, y % 50 - 25) < 15;
    if (format->encoding == ENCODING_BC1_RGBA && (in_disc || channel == 3))
        return in_disc ? 0 : 255;
    if (format->encoding == ENCODING_ETC2_RGB && channel == 3)
        return 255;
    double wave = sin(x * 0.02 * (channel + 1) + y * 0.03) * cos(y * 0.01 * (4 - channel));
    return 100 + 95 * wave + (in_disc ? 60 : 0);
}

static void encode_picture(const struct format *format)
{
    bool is_etc = format->encoding == ENCODING_ETC2_RGB;
    int count = is_etc ? 3 : 4;
    for (size_t i = 0; i < BLOCK_COUNT; i++) {
        uint8_t texels[64], *block = blocks + i * format->element_B;
        for (int j = 0; j < 16 * count; j++)
            texels[j] = picture_at(format, i % SIDE_el * 4 + j / count % 4, i / SIDE_el * 4 + j / count / 4, j % count);
        if (is_etc)
            etc1_encode_block(texels, 0xffff, block); /* ETC2 includes all of ETC1 */
        else
            squish_encode(texels, 0xffff, block, squish_formats[format->encoding] | SQUISH_RANGE_FIT, NULL);
    }
}

static double distance_from_picture(const struct format *format)
{
    int count = channel_count(format);
    double squares = 0;
    for (size_t i = 0; i < TEXEL_COUNT * count; i++) {
        double value = channel_at(format, ours, i) / (count < 4 ? 257.0 : 1);
        squares += pow(value - picture_at(format, i / count % SIDE_px, i / count / SIDE_px, i % count), 2);
    }
    return sqrt(squares / (double)(TEXEL_COUNT * count));
}

static void encoded_pictures_come_back_and_match_the_peers(void **state)
{
    FOR_EACH_BC_OR_ETC(format) {
        if (format->numeric != NUMERIC_UNORM ||
            !(squish_formats[format->encoding] || format->encoding == ENCODING_ETC2_RGB))
            continue;
        encode_picture(format);
        compare_with_peers(format);
        double distance = distance_from_picture(format);
        if (distance > 4)
            fail_msg("%s is %.1f steps from the picture, as a root mean square", format->name, distance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_blocks_match_lavapipe_and_swiftshader),
        cmocka_unit_test(random_blocks_match_libsquish),
        cmocka_unit_test(encoded_pictures_come_back_and_match_the_peers),
    };
    return cmocka_run_group_tests(tests, NULL, peers_close);
}
