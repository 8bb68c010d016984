/* Makes random blocks and reads decoded texels. */
#include "tests/blocks/samples.h"

#include "src/cpu.h"
#include "tests/support/random.h"

static void add_extremes(uint8_t *block, size_t size_B)
{
    static const uint8_t extremes[] = {0x00, 0x00, 0xff, 0xff, 0x7f, 0x80, 0x81, 0x01};
    for (size_t i = 0; i < size_B; i++) {
        if (random_below(4))
            block[i] = i >= 2 && random_below(4) == 0 ? block[i - 2] : RANDOM_ITEM(extremes);
    }
}

void random_blocks(const struct format *format, uint8_t *blocks, size_t count)
{
    random_fill(blocks, count * format->element_B);
    for (size_t i = 0; i < count; i++) {
        uint8_t *block = blocks + i * format->element_B;
        if (random_below(4) == 0)
            add_extremes(block, format->element_B);
        /* Chance alone would give every other BC7 block mode 0. The modes of the others are all common enough. */
        if (format->encoding == ENCODING_BC7)
            block[0] = (block[0] | 1) << random_below(9);
    }
}

void decode_blocks(const struct format *format, const uint8_t *blocks, uint32_t width_el, uint32_t height_el,
                   void *texels)
{
    /* Asking the CPU what it has takes microseconds in a virtual machine. */
    static enum isa isa = ISA_COUNT;
    if (isa == ISA_COUNT)
        isa = cpu_best_isa();

    size_t row_pitch_B = (size_t)width_el * 4 * format_get(format->decoded)->element_B;
    for (size_t y = 0; y < height_el; y++)
        block_decoder_get(format, isa)(format, blocks + y * width_el * format->element_B, width_el, 0,
                                       (uint8_t *)texels + 4 * y * row_pitch_B, row_pitch_B);
}

int channel_count(const struct format *format)
{
    const struct format *decoded = format_get(format->decoded);
    return decoded->element_B * 8 / decoded->channels[0].bits;
}

int32_t channel_at(const struct format *format, const void *texels, size_t index)
{
    switch (format->decoded) {
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_SRGB:
        return ((const uint8_t *)texels)[index];
    case VK_FORMAT_R16_SNORM:
    case VK_FORMAT_R16G16_SNORM:
        return ((const int16_t *)texels)[index];
    default:
        return ((const uint16_t *)texels)[index];
    }
}
