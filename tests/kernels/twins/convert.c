/* The twin of all conversions: a channel at a time, by the rules of docs/reference/arithmetic.md. */
#include "tests/kernels/twins/twins.h"

#include <math.h>
#include <string.h>

#define ALPHA 3

static uint64_t get_field(const uint8_t *element, struct channel field)
{
    uint64_t code = 0;
    for (unsigned i = 0, bit = field.shift; i < field.bits; i++, bit++)
        code |= (uint64_t)(element[bit / 8] >> bit % 8 & 1) << i;
    return code;
}

static void set_field(uint8_t *element, struct channel field, uint64_t code)
{
    for (unsigned i = 0, bit = field.shift; i < field.bits; i++, bit++)
        element[bit / 8] |= (code >> i & 1) << bit % 8;
}

double srgb_code_to_linear(double code)
{
    double value = code / 255;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static uint64_t encode_srgb(float value)
{
    uint64_t code = 0;
    for (uint64_t step = 128; step; step /= 2)
        code += value >= srgb_code_to_linear((double)(code + step) - 0.5) ? step : 0;
    return code;
}

/* Floats of 10 and 11 bits are halves without a sign and with fewer digits. */
static int mantissa_bits(int bits)
{
    return bits == 64 ? 52 : bits == 32 ? 23 : bits == 16 ? 10 : bits - 5;
}

static int exponent_bias(int bits)
{
    return bits == 64 ? 1023 : bits == 32 ? 127 : 15;
}

static double decode_float(uint64_t code, int bits)
{
    int digits = mantissa_bits(bits), bias = exponent_bias(bits), exponent = (int)(code >> digits) & (2 * bias + 1);
    double fraction = ldexp((double)(code & ((UINT64_C(1) << digits) - 1)), -digits);
    double size = exponent == 2 * bias + 1 ? (fraction > 0 ? NAN : INFINITY)
                                           : ldexp(fraction + (exponent > 0), MAX(exponent, 1) - bias);
    return bits >= 16 && code >> (bits - 1) ? -size : size;
}

static uint64_t encode_float(double value, int bits)
{
    int digits = mantissa_bits(bits), bias = exponent_bias(bits);
    uint64_t infinity = (uint64_t)(2 * bias + 1) << digits, sign = (uint64_t)(bits >= 16 && signbit(value))
                                                                   << (bits - 1);
    if (isnan(value))
        return infinity | UINT64_C(1) << (digits - 1);
    if (value == 0 || (value < 0 && bits < 16))
        return sign;
    if (isinf(value))
        return sign | infinity;
    int exponent = MAX(ilogb(value), 1 - bias);
    uint64_t code = ((uint64_t)(exponent + bias - 1) << digits) + (uint64_t)rint(ldexp(fabs(value), digits - exponent));
    return sign | MIN(code, infinity);
}

static bool is_signed(const struct format *format)
{
    return format->numeric == NUMERIC_SNORM || format->numeric == NUMERIC_SSCALED || format->numeric == NUMERIC_SINT;
}

static enum numeric numeric_of(const struct format *format, int channel)
{
    return format->numeric == NUMERIC_SRGB && channel == ALPHA ? NUMERIC_UNORM : format->numeric;
}

static __int128 most_code(const struct format *format, int channel)
{
    return ((__int128)1 << (format->channels[channel].bits - is_signed(format))) - 1;
}

static __int128 least_code(const struct format *format, int channel)
{
    return is_signed(format) ? -most_code(format, channel) - 1 : 0;
}

static __int128 decode_integer(const struct format *format, const uint8_t *element, int channel)
{
    __int128 code = get_field(element, format->channels[channel]);
    return code > most_code(format, channel) ? code + 2 * least_code(format, channel) : code;
}

static float decode(const struct format *format, const uint8_t *element, int channel)
{
    double code = (double)decode_integer(format, element, channel);
    if (format->encoding == ENCODING_SHARED_EXPONENT)
        return (float)ldexp(code, (element[3] >> 3) - 24);
    switch (numeric_of(format, channel)) {
    case NUMERIC_UNORM:
    case NUMERIC_SNORM:
        return (float)fmax(code / (double)most_code(format, channel), -1);
    case NUMERIC_SRGB:
        return (float)srgb_code_to_linear(code);
    case NUMERIC_SFLOAT:
    case NUMERIC_UFLOAT:
        return (float)decode_float(get_field(element, format->channels[channel]), format->channels[channel].bits);
    default:
        return (float)code;
    }
}

static uint64_t encode(const struct format *format, float value, int channel)
{
    float number = isnan(value) ? 0 : value, most = (float)most_code(format, channel);
    switch (numeric_of(format, channel)) {
    case NUMERIC_UNORM:
    case NUMERIC_SNORM:
        return llrintf(CLAMP(number, -(float)is_signed(format), 1) * most);
    case NUMERIC_SRGB:
        return encode_srgb(number);
    case NUMERIC_SFLOAT:
    case NUMERIC_UFLOAT:
        return encode_float(value, format->channels[channel].bits);
    default:
        return llrintf(CLAMP(number, (float)least_code(format, channel), most));
    }
}

static void encode_shared_exponent(const float values[4], uint8_t *element)
{
    double clamped[3], most = 0;
    for (int i = 0; i < 3; i++) {
        clamped[i] = values[i] > 0 ? fmin(values[i], 511.0 / 512 * 65536) : 0;
        most = fmax(most, clamped[i]);
    }
    int exponent = most > 0x1p-16 ? ilogb(most) + 16 : 0;
    exponent += floor(ldexp(most, 24 - exponent) + 0.5) == 512;
    set_field(element, (struct channel){27, 5}, exponent);
    for (int i = 0; i < 3; i++)
        set_field(element, (struct channel){9 * i, 9}, (uint64_t)floor(ldexp(clamped[i], 24 - exponent) + 0.5));
}

static void convert_integers(const struct format *src, const uint8_t *in, const struct format *dst, uint8_t *out)
{
    for (int i = 0; i < 4; i++) {
        __int128 value = src->channels[i].bits ? decode_integer(src, in, i) : i == ALPHA;
        if (dst->channels[i].bits)
            set_field(out, dst->channels[i], CLAMP(value, least_code(dst, i), most_code(dst, i)));
    }
}

static void convert_floats(const struct conversion *conversion, const uint8_t *in, uint8_t *out)
{
    const struct format *src = conversion->src, *dst = conversion->dst;
    float values[4];
    for (int i = 0; i < 4; i++) {
        values[i] = src->channels[i].bits ? decode(src, in, i) : (float)(i == ALPHA);
        if (conversion->form == FORM_BYTES)
            values[i] = rintf(values[i] * 255) / 255;
    }
    if (dst->encoding == ENCODING_SHARED_EXPONENT) {
        encode_shared_exponent(values, out);
        return;
    }
    for (int i = 0; i < 4; i++)
        if (dst->channels[i].bits)
            set_field(out, dst->channels[i], encode(dst, values[i], i));
}

void convert_twin(const struct conversion *conversion, const uint8_t *in, uint32_t count_el, uint8_t *out)
{
    const struct format *src = conversion->src, *dst = conversion->dst;
    memset(out, 0, (size_t)count_el * dst->element_B);
    for (uint32_t x = 0; x < count_el; x++, in += src->element_B, out += dst->element_B) {
        if (format_is_integer(src))
            convert_integers(src, in, dst, out);
        else
            convert_floats(conversion, in, out);
    }
}
