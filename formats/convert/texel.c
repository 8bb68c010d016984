/* Encodes clear values. Fixed-point channels are worked out in doubles, so even 24 bits are correctly rounded. */
#include "formats/convert/texel.h"

#include "formats/convert/codes.h"
#include "formats/convert/srgb.h"
#include "include/float_modes.h"

#define ALPHA 3

static uint32_t encode_fixed(float value, double low, double high, double unit)
{
    double scaled = (value >= low ? MIN(value, high) : value < low ? low : 0) * unit;
    /* Doubles of this size are whole numbers, so the sum is rounded as a blit would round it: ties go to even. */
    return (uint32_t)(int64_t)(scaled + 0x1.8p52 - 0x1.8p52);
}

/*
 * Vulkan clears scaled formats to floats, but its conformance suite passes them integers. Read as floats, those are
 * denormals and NaNs, which no program means, so both readings can hold.
 */
static float scaled_value(const VkClearColorValue *color, uint32_t index)
{
    int32_t integer = color->int32[index];
    return integer >= INT16_MIN && integer <= UINT16_MAX ? (float)integer : color->float32[index];
}

/* Bits above the channel's own are left to the caller. */
static uint32_t encode_channel(const struct format *format, const VkClearColorValue *color, uint32_t index)
{
    uint32_t bits = format->channels[index].bits;
    double most = (double)((UINT64_C(1) << bits) - 1), most_signed = (most - 1) / 2;
    float value = color->float32[index];
    f32v values = SPLAT(f32v, value);

    switch (format->numeric == NUMERIC_SRGB && index == ALPHA ? NUMERIC_UNORM : format->numeric) {
    case NUMERIC_UNORM:
        return encode_fixed(value, 0, 1, most);
    case NUMERIC_SNORM:
        return encode_fixed(value, -1, 1, most_signed);
    case NUMERIC_USCALED:
        return encode_fixed(scaled_value(color, index), 0, most, 1);
    case NUMERIC_SSCALED:
        return encode_fixed(scaled_value(color, index), -most_signed - 1, most_signed, 1);
    case NUMERIC_SRGB:
        return srgb_encode(srgb_tables(), value);
    case NUMERIC_UFLOAT:
        return encode_unsigned_float(values, SPLAT(u32v, bits))[0];
    case NUMERIC_SFLOAT:
        return bits == 16 ? half_encode(canonical(values))[0] : color->uint32[index];
    default:
        return color->uint32[index];
    }
}

/* Not inlined, so that the compiler cannot move its arithmetic past the changes of mode. */
__attribute__((noinline)) static void encode_channels(const struct format *format, const VkClearColorValue *color,
                                                      uint32_t words[4])
{
    bool is_shared = format->encoding == ENCODING_SHARED_EXPONENT;
    u32v shared = encode_shared_exponent((f32v)load(color->float32));
    if (is_shared)
        words[0] = shared[ALPHA] << SHARED_EXPONENT_SHIFT;

    for (uint32_t i = 0; i < 4; i++) {
        struct channel channel = format->channels[i];
        if (!channel.bits)
            continue;
        uint32_t code = is_shared ? shared[i] : encode_channel(format, color, i);
        words[channel.shift / 32] |= (code & UINT32_MAX >> (32 - channel.bits)) << channel.shift % 32;
    }
}

void texel_encode(const struct format *format, const VkClearColorValue *value, uint8_t element[MAX_ELEMENT_B])
{
    uint32_t words[MAX_ELEMENT_B / sizeof(uint32_t)] = {0};
    if (format->channels[0].bits == 64) {
        /* The value holds only red and green. */
        memcpy(words, value, MIN(sizeof(*value), format->element_B));
    } else {
        struct float_modes modes = float_modes_reset();
        encode_channels(format, value, words);
        float_modes_restore(modes);
    }
    memcpy(element, words, MAX_ELEMENT_B);
}
