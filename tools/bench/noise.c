/* Makes random bytes, then mends the elements that would be illegal, or would let a driver take an early way out. */
#include "tools/bench/noise.h"

#include <stdlib.h>

static void set_bits(uint8_t *element, unsigned shift, unsigned count, uint32_t value)
{
    for (unsigned i = 0; i < count; i++, shift++)
        element[shift / 8] = (element[shift / 8] & ~(1u << shift % 8)) | (value >> i & 1) << shift % 8;
}

/* Positive, with one of the four exponents below that of 1.0. */
static void mend_floats(uint8_t *element, const struct format *format, uint64_t random)
{
    for (int i = 0; i < 4 && format->channels[i].bits; i++) {
        struct channel channel = format->channels[i];
        unsigned low_bits = mantissa_bits(channel.bits), bias = channel.bits == 32 ? 127 : 15;
        set_bits(element, channel.shift + low_bits, channel.bits - low_bits, bias - 1 - (random >> 2 * i & 3));
    }
}

/* The weight grid of an ASTC block mode whose two lowest bits are not both zero. */
static VkExtent2D astc_grid(uint32_t mode)
{
    uint32_t a = mode >> 5 & 3, b = mode >> 7 & 3;
    const VkExtent2D last = b & 2 ? (VkExtent2D){(b & 1) + 2, a + 2} : (VkExtent2D){a + 2, (b & 1) + 6};
    const VkExtent2D grids[] = {{b + 4, a + 2}, {b + 8, a + 2}, {a + 2, b + 8}, last};
    return grids[mode >> 2 & 3];
}

/* Tries a random block mode, with one to three partitions that share one LDR endpoint mode. */
static bool try_astc_header(uint8_t *block, const struct format *format, uint64_t random)
{
    /* By precision and range. A trit takes 8/5 of a bit and a quint 7/3, so these are in fifteenths. */
    static const uint8_t weight_costs[2][6] = {{15, 24, 30, 35, 39, 45}, {50, 54, 60, 65, 69, 75}};
    static const uint8_t endpoint_modes[] = {0, 4, 6, 8, 9, 10, 12, 13};

    uint32_t mode = random & 0x7ff, plane_count = 1 + (mode >> 10);
    uint32_t partition_count = 1 + (random >> 16) % 3, endpoint_mode = endpoint_modes[random >> 11 & 7];
    VkExtent2D grid = astc_grid(mode);
    if ((mode & 3) == 0 || grid.width > format->block_width_px || grid.height > format->block_height_px)
        return false;

    uint32_t range = (mode & 3) << 1 | (mode >> 4 & 1), weight_count = grid.width * grid.height * plane_count;
    uint32_t weight_bits = divide_up(weight_count * weight_costs[mode >> 9 & 1][range - 2], 15);
    uint32_t value_count = partition_count * 2 * (endpoint_mode / 4 + 1);
    uint32_t header_bits = (partition_count == 1 ? 17 : 29) + 2 * (plane_count - 1);
    if (weight_count > 64 || weight_bits < 24 || weight_bits > 96 || value_count > 18 ||
        header_bits + weight_bits + divide_up(13 * value_count, 5) > 128)
        return false;

    set_bits(block, 0, 13, mode | (partition_count - 1) << 11);
    if (partition_count == 1)
        set_bits(block, 13, 4, endpoint_mode);
    else
        set_bits(block, 23, 6, endpoint_mode << 2);
    return true;
}

static void mend(uint8_t *element, const struct format *format, uint64_t *state)
{
    switch (format->encoding) {
    case ENCODING_PLAIN:
        mend_floats(element, format, noise_next(state));
        break;
    case ENCODING_SHARED_EXPONENT:
        set_bits(element, 27, 5, 15);
        break;
    case ENCODING_BC6H:
        if ((element[0] & 0x13) == 0x13) /* the four reserved modes */
            element[0] ^= 0x10;
        break;
    case ENCODING_BC7: {
        unsigned mode = noise_next(state) % 8;
        set_bits(element, 0, mode + 1, 1u << mode);
        break;
    }
    case ENCODING_ASTC:
        while (!try_astc_header(element, format, noise_next(state)))
            continue;
        break;
    default:
        break;
    }
}

uint8_t *noise_create(const struct bench_picture *picture)
{
    const struct format *format = picture_format(picture);
    uint64_t size_B = picture_size_B(picture), state = 0x9e3779b97f4a7c15;
    size_t word_count = divide_up(size_B, sizeof(uint64_t));
    uint64_t *words = malloc(word_count * sizeof(*words));
    if (!words)
        return NULL;
    for (size_t i = 0; i < word_count; i++)
        words[i] = noise_next(&state);

    uint8_t *bytes = (uint8_t *)words;
    if (format->encoding != ENCODING_PLAIN || format->numeric == NUMERIC_SFLOAT || format->numeric == NUMERIC_UFLOAT)
        for (uint64_t i = 0; i < size_B; i += format->element_B)
            mend(bytes + i, format, &state);
    return bytes;
}
