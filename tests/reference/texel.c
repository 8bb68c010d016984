/* Converts texels by way of steps: a channel's stored values, counted from zero, with fractions between them. */
#include "tests/reference/texel.h"

#include <math.h>
#include <string.h>

#define SHARED_EXPONENT_SHIFT 27
#define SHARED_MAX (511.0 * 128)

/* One channel's way of storing a number. */
struct scale {
    enum number_kind kind;
    bool is_signed, is_float;
    int mantissa_bits, min_exponent;
    double top; /* the highest step; for floats, that of infinity */
};

static struct scale channel_scale(const struct format_info *format, unsigned channel)
{
    enum number_kind kind = format->kind == SRGB && channel == 3 ? UNORM : format->kind;
    bool is_signed = kind == SNORM || kind == SSCALED || kind == SINT || kind == SFLOAT;
    int magnitude_bits = (int)format->fields[channel].bits - is_signed;
    struct scale scale = {kind, is_signed, kind == SFLOAT || kind == UFLOAT, .top = (1ull << magnitude_bits) - 1};
    if (scale.is_float) {
        int exponent_bits = magnitude_bits == 31 ? 8 : 5;
        scale.mantissa_bits = magnitude_bits - exponent_bits;
        scale.min_exponent = 2 - (1 << (exponent_bits - 1));
        scale.top = ((1ull << exponent_bits) - 1) << scale.mantissa_bits;
    }
    return scale;
}

double srgb_to_linear(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

double linear_to_srgb(double value)
{
    return value <= 0.0031308 ? value * 12.92 : 1.055 * pow(value, 1 / 2.4) - 0.055;
}

static double float_steps(struct scale scale, double magnitude)
{
    if (isinf(magnitude))
        return scale.top;
    int exponent = magnitude == 0 ? scale.min_exponent : MAX(ilogb(magnitude), scale.min_exponent);
    return ldexp(exponent - scale.min_exponent + ldexp(magnitude, -exponent), scale.mantissa_bits);
}

static double float_magnitude(struct scale scale, uint32_t steps)
{
    if (steps >= scale.top)
        return steps == scale.top ? INFINITY : NAN;
    int binade = MAX((int)(steps >> scale.mantissa_bits) - 1, 0);
    return ldexp(steps - ((uint32_t)binade << scale.mantissa_bits), binade + scale.min_exponent - scale.mantissa_bits);
}

/* NaN counts as zero, which is Ferry's choice for the formats that cannot hold it. */
static double to_steps(struct scale scale, double value)
{
    double steps = isnan(value)                                 ? 0
                   : scale.is_float                             ? copysign(float_steps(scale, fabs(value)), value)
                   : scale.kind == SRGB                         ? linear_to_srgb(value) * scale.top
                   : scale.kind == UNORM || scale.kind == SNORM ? value * scale.top
                                                                : value;
    double bottom = !scale.is_signed ? 0 : -scale.top - (scale.kind == SINT || scale.kind == SSCALED);
    return CLAMP(steps, bottom, scale.top);
}

static double from_bits(struct scale scale, uint32_t bits, uint32_t bit_count)
{
    uint32_t sign = scale.is_signed ? bits & 1u << (bit_count - 1) : 0;
    if (scale.is_float)
        return copysign(float_magnitude(scale, bits - sign), sign ? -1 : 1);
    double steps = bits - 2.0 * sign;
    return scale.kind == SRGB                           ? srgb_to_linear(steps / scale.top)
           : scale.kind == UNORM || scale.kind == SNORM ? fmax(steps / scale.top, -1)
                                                        : steps;
}

static uint32_t to_bits(struct scale scale, double value, uint32_t bit_count)
{
    double steps = rint(to_steps(scale, value));
    if (!scale.is_float)
        return (uint32_t)(int64_t)steps;
    if (isnan(value))
        return (uint32_t)scale.top | 1u << (scale.mantissa_bits - 1);
    return (uint32_t)fabs(steps) | (uint32_t)(scale.is_signed && signbit(steps)) << (bit_count - 1);
}

static uint32_t field_mask(struct field field)
{
    return (1ull << field.bits) - 1;
}

static bool shares_exponent(const struct format_info *format)
{
    return format->id == VK_FORMAT_E5B9G9R9_UFLOAT_PACK32;
}

static double clamp_shared(double value)
{
    return fmin(fmax(value, 0), SHARED_MAX);
}

static double shared_step(int exponent)
{
    return ldexp(1, exponent - 24);
}

/* The lowest exponent under which the largest channel rounds to a mantissa of 9 bits. */
static int shared_exponent(struct color color)
{
    double largest = clamp_shared(fmax(color.channels[0], fmax(color.channels[1], color.channels[2])));
    int exponent = 0;
    while (floor(largest / shared_step(exponent) + 0.5) >= 512)
        exponent++;
    return exponent;
}

struct color decode_texel(const struct format_info *format, const uint8_t *texel)
{
    unsigned __int128 word = 0;
    memcpy(&word, texel, format->element_B);
    struct color color = {{0, 0, 0, 1}};
    for (unsigned i = 0; i < 4; i++) {
        struct field field = format->fields[i];
        uint32_t bits = (uint32_t)(word >> field.shift) & field_mask(field);
        if (field.bits)
            color.channels[i] = shares_exponent(format) ? bits * shared_step((int)(word >> SHARED_EXPONENT_SHIFT))
                                                        : from_bits(channel_scale(format, i), bits, field.bits);
    }
    return color;
}

void encode_texel(const struct format_info *format, struct color color, uint8_t *texel)
{
    int exponent = shares_exponent(format) ? shared_exponent(color) : 0;
    unsigned __int128 word = (uint32_t)exponent << SHARED_EXPONENT_SHIFT;
    for (unsigned i = 0; i < 4; i++) {
        struct field field = format->fields[i];
        if (!field.bits)
            continue;
        uint32_t bits = shares_exponent(format)
                            ? (uint32_t)(clamp_shared(color.channels[i]) / shared_step(exponent) + 0.5)
                            : to_bits(channel_scale(format, i), color.channels[i], field.bits);
        word |= (unsigned __int128)(bits & field_mask(field)) << field.shift;
    }
    memcpy(texel, &word, format->element_B);
}

/* The specification has scaled values cast, and leaves open how floats round; the rest goes to the nearest step. */
static double tolerance_steps(struct scale scale, uint32_t bit_count, bool filtered)
{
    bool any_neighbour = scale.kind == USCALED || scale.kind == SSCALED || scale.kind == UFLOAT;
    return filtered && bit_count <= 8 ? 1 + 1e-6 : any_neighbour ? 1 - 1e-6 : 0.5 + 1e-6;
}

static bool channel_meets(struct scale scale, double actual, double exact, double slack, double tolerance)
{
    if (scale.is_float && (isnan(exact) || isnan(actual)))
        return isnan(exact) && isnan(actual);
    double low = to_steps(scale, exact - slack), high = to_steps(scale, exact + slack);
    /* A finite value that is too large may become either infinity or the largest finite one. */
    if (scale.is_float && isfinite(exact)) {
        low = fmin(low, scale.top - 1);
        high = fmax(high, 1 - scale.top);
    }
    double steps = to_steps(scale, actual);
    return steps >= low - tolerance && steps <= high + tolerance;
}

static bool shared_texel_meets(struct color actual, struct color exact, struct color slack)
{
    struct color highest;
    for (unsigned i = 0; i < 4; i++)
        highest.channels[i] = exact.channels[i] + slack.channels[i];
    double half_step = shared_step(shared_exponent(highest)) / 2;
    for (unsigned i = 0; i < 3; i++)
        if (fabs(actual.channels[i] - clamp_shared(exact.channels[i])) > half_step + slack.channels[i])
            return false;
    return true;
}

bool texel_meets(const struct format_info *format, const uint8_t *texel, struct expectation expectation)
{
    struct color actual = decode_texel(format, texel);
    if (shares_exponent(format))
        return shared_texel_meets(actual, expectation.exact, expectation.slack);
    for (unsigned i = 0; i < 4; i++) {
        if (!format->fields[i].bits)
            continue;
        struct scale scale = channel_scale(format, i);
        if (!channel_meets(scale, actual.channels[i], expectation.exact.channels[i], expectation.slack.channels[i],
                           tolerance_steps(scale, format->fields[i].bits, expectation.filtered)))
            return false;
    }
    return true;
}
