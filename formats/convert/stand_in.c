/* Narrows channels of 64 bits and widens them again, and does the like for UNORM channels at the top of 16 bits. */
#include "formats/convert/stand_in.h"

/* Rows of a buffer may lie anywhere. */
typedef union __attribute__((packed)) {
    uint16_t code;
} any_16;
typedef union __attribute__((packed)) {
    float real;
    int32_t integer;
    uint32_t natural;
} any_32;
typedef union __attribute__((packed)) {
    double real;
    int64_t integer;
    uint64_t natural;
} any_64;

void to_stand_in(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    const struct format format = *stage->formats.src;
    const any_16 *padded = (const any_16 *)in->at;
    const any_64 *longs = (const any_64 *)in->at;
    any_32 *values = (any_32 *)out->row.at;
    float unit = (float)(UINT16_MAX >> format.channels[0].shift);
    for (size_t i = 0; i < size_B / sizeof(*values); i++) {
        if (format.numeric == NUMERIC_UNORM)
            values[i].real = (float)(padded[i].code >> format.channels[0].shift) / unit;
        else if (format.numeric == NUMERIC_UINT)
            values[i].natural = MIN(longs[i].natural, UINT32_MAX);
        else if (format.numeric == NUMERIC_SINT)
            values[i].integer = (int32_t)CLAMP(longs[i].integer, INT32_MIN, INT32_MAX);
        else
            values[i].real = (float)longs[i].real;
    }
}

/* Adding 2²³ rounds to a whole number, with ties to even. */
static uint16_t encode_unorm(float value, float unit)
{
    return (uint16_t)((value > 0 ? MIN(value, 1) : 0) * unit + 0x1p23f - 0x1p23f);
}

void from_stand_in(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    const struct format format = *stage->formats.dst;
    const any_32 *values = (const any_32 *)in->at;
    any_16 *padded = (any_16 *)out->row.at;
    any_64 *longs = (any_64 *)out->row.at;
    float unit = (float)(UINT16_MAX >> format.channels[0].shift);
    size_t count = size_B / (format.numeric == NUMERIC_UNORM ? sizeof(*padded) : sizeof(*longs));
    for (size_t i = 0; i < count; i++) {
        if (format.numeric == NUMERIC_UNORM)
            padded[i].code = encode_unorm(values[i].real, unit) << format.channels[0].shift;
        else if (format.numeric == NUMERIC_UINT)
            longs[i].natural = values[i].natural;
        else if (format.numeric == NUMERIC_SINT)
            longs[i].integer = values[i].integer;
        else
            longs[i].real = values[i].real;
    }
}

void move_long_integers(const struct stage *stage, const struct row *in, size_t size_B, const struct row_sink *out)
{
    size_t in_count = stage->formats.src->element_B / sizeof(any_64), out_count = stage->out_B / sizeof(any_64);
    const any_64 *from = (const any_64 *)in->at;
    for (any_64 *to = (any_64 *)out->row.at; (uintptr_t)to < out->row.at + size_B; to += out_count, from += in_count)
        for (size_t channel = 0; channel < out_count; channel++)
            to[channel].natural = channel < in_count ? from[channel].natural : channel == 3;
}
