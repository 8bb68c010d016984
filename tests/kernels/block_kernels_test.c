/* The vector decoders of BC, ETC2 and EAC against the scalar ones. */
#include "tests/blocks/samples.h"
#include "tests/kernels/harness.h"

#define FORMAT_COUNT (VK_FORMAT_EAC_R11G11_SNORM_BLOCK - VK_FORMAT_BC1_RGB_UNORM_BLOCK + 1)

static void decode_trial(enum isa isa, uint32_t round)
{
    const struct format *format = format_get(VK_FORMAT_BC1_RGB_UNORM_BLOCK + round % FORMAT_COUNT);
    uint32_t count = random_between(1, random_below(2) ? 9 : 400);
    size_t row_B = (size_t)count * 4 * format_get(format->decoded)->element_B, row_pitch_B = row_B + random_below(40);
    uint8_t *blocks = guarded_noise((size_t)count * format->element_B, 1);
    uint8_t *texels = guarded_noise(3 * row_pitch_B + row_B, 1);
    trial_describe("%u blocks of %s", count, format->name);

    random_blocks(format, blocks, count);
    TIMED(format->name, block_decoder_get(format, isa)(format, blocks, count, 0, texels, row_pitch_B));
}

static void block_decoders_match_the_scalar_ones(void **state)
{
    hold_against_scalar(decode_trial, 60 * FORMAT_COUNT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(block_decoders_match_the_scalar_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
