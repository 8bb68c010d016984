/* Turns the colour values of an HDR endpoint mode into two endpoints. Names follow the specification's. */
#include "formats/block/astc/hdr.h"

#define ONE 0x780
#define LARGEST 0xFFF

static int sign_extend(int value, int bits)
{
    int sign = 1 << (bits - 1);
    return ((value & (2 * sign - 1)) ^ sign) - sign;
}

static i16x8 opaque(int r0, int g0, int b0, int r1, int g1, int b1)
{
    return (i16x8){r0, g0, b0, ONE, r1, g1, b1, ONE};
}

/* The major channel is stored in red's place. */
static i16x8 swap_major(i16x8 ends, int major)
{
    i16x8 is_green = (i16x8){0} + (int16_t)major == 1, is_blue = (i16x8){0} + (int16_t)major == 2;
    return (__builtin_shufflevector(ends, ends, 1, 0, 2, 3, 5, 4, 6, 7) & is_green) |
           (__builtin_shufflevector(ends, ends, 2, 1, 0, 3, 6, 5, 4, 7) & is_blue) | (ends & ~(is_green | is_blue));
}

static i16x8 luminance_large_range(const uint8_t *v)
{
    int y0 = v[1] >= v[0] ? v[0] << 4 : (v[1] << 4) + 8;
    int y1 = v[1] >= v[0] ? v[1] << 4 : (v[0] << 4) - 8;
    return opaque(y0, y0, y0, y1, y1, y1);
}

static i16x8 luminance_small_range(const uint8_t *v)
{
    int shift = 1 + (v[0] >> 7), offset_mask = (8 << shift) - 1;
    int y0 = (v[1] & ~offset_mask) << 4 | (v[0] & 0x7F) << shift;
    int y1 = y0 + ((v[1] & offset_mask) << shift);
    return opaque(y0, y0, y0, y1, y1, y1);
}

/* Up to four fields are gathered in one word, so that a table can say where each extra bit goes. */
#define FIELD_BIT(field, bit) (1ULL << (16 * (field) + (bit)))

static uint64_t join_fields(uint64_t field0, uint64_t field1, uint64_t field2, uint64_t field3)
{
    return field0 | field1 << 16 | field2 << 32 | field3 << 48;
}

static ALWAYS_INLINE uint64_t place_extra_bits(const uint64_t *places, int count, uint32_t extra_bits)
{
    uint64_t fields = 0;
#pragma GCC unroll 7
    for (int i = 0; i < count; i++)
        fields |= places[i] * (extra_bits >> (count - 1 - i) & 1);
    return fields;
}

#define R(bit) FIELD_BIT(0, bit)
#define G(bit) FIELD_BIT(1, bit)
#define B(bit) FIELD_BIT(2, bit)
#define S(bit) FIELD_BIT(3, bit)

static i16x8 rgb_and_scale(const uint8_t *v)
{
    static const uint8_t shifts[6] = {1, 1, 2, 3, 4, 5};
    static const uint64_t places[6][7] = {
        {R(9), R(8), R(7), R(10), R(6), S(6), S(5)}, {R(8), G(5), R(7), B(5), R(6), R(10), R(9)},
        {R(9), R(8), R(7), R(6), S(7), S(6), S(5)},  {R(8), G(5), R(7), B(5), R(6), S(6), S(5)},
        {G(6), G(5), B(6), B(5), R(6), R(7), S(5)},  {G(6), G(5), B(6), B(5), R(6), S(6), S(5)},
    };
    static const uint8_t modes[16] = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 4, 4, 4, 5};
    static const uint8_t majors[16] = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0, 1, 2, 0};
    int selector = v[0] >> 6 | v[1] >> 7 << 2 | v[2] >> 7 << 3, mode = modes[selector];

    uint32_t extra_bits = (v[1] & 0x60) | (v[2] & 0x60) >> 2 | v[3] >> 5;
    uint64_t fields = join_fields(v[0] & 0x3F, v[1] & 0x1F, v[2] & 0x1F, v[3] & 0x1F);
    fields = (fields | place_extra_bits(places[mode], 7, extra_bits)) << shifts[mode];

    int red = (uint16_t)fields, green = (uint16_t)(fields >> 16), blue = (uint16_t)(fields >> 32);
    int scale = (uint16_t)(fields >> 48);
    if (mode != 5) {
        green = red - green;
        blue = red - blue;
    }
    return swap_major(opaque(red - scale, green - scale, blue - scale, red, green, blue), majors[selector]);
}

#define A(bit) FIELD_BIT(0, bit)
#define B0(bit) FIELD_BIT(1, bit)
#define B1(bit) FIELD_BIT(2, bit)
#define C(bit) FIELD_BIT(3, bit)

static i16x8 rgb(const uint8_t *v)
{
    /* The extra bits that belong to d0 and d1 are in their places already. */
    static const uint8_t d_bits[8] = {7, 6, 7, 6, 5, 6, 5, 6};
    static const uint64_t places[8][6] = {
        {B0(6), B1(6)},
        {B0(6), B1(6), B0(7), B1(7)},
        {A(9), C(6)},
        {B0(6), B1(6), A(9), C(6)},
        {B0(6), B1(6), B0(7), B1(7), A(9), A(10)},
        {A(9), A(10), C(7), C(6)},
        {B0(6), B1(6), A(11), C(6), A(9), A(10)},
        {A(9), A(10), A(11), C(6)},
    };
    int major = v[4] >> 7 | v[5] >> 7 << 1;
    if (major == 3)
        return opaque(v[0] << 4, v[2] << 4, (v[4] & 0x7F) << 5, v[1] << 4, v[3] << 4, (v[5] & 0x7F) << 5);

    int mode = v[1] >> 7 | v[2] >> 7 << 1 | v[3] >> 7 << 2, shift = 3 - mode / 2;
    uint32_t extra_bits = (v[2] & 0x40) >> 1 | (v[3] & 0x40) >> 2 | (v[4] & 0x40) >> 3 | (v[5] & 0x40) >> 4 |
                          (v[4] & 0x20) >> 4 | (v[5] & 0x20) >> 5;
    uint64_t fields = join_fields(v[0] | (v[1] & 0x40) << 2, v[2] & 0x3F, v[3] & 0x3F, v[1] & 0x3F);
    fields = (fields | place_extra_bits(places[mode], 6, extra_bits)) << shift;

    int a = (uint16_t)fields, b0 = (uint16_t)(fields >> 16), b1 = (uint16_t)(fields >> 32);
    int c = (uint16_t)(fields >> 48);
    int d0 = sign_extend(v[4], d_bits[mode]) * (1 << shift), d1 = sign_extend(v[5], d_bits[mode]) * (1 << shift);
    return swap_major(opaque(a - c, a - b0 - c - d0, a - b1 - c - d1, a, a - b0, a - b1), major);
}

static i16x8 with_hdr_alpha(i16x8 ends, int v6, int v7)
{
    int mode = v6 >> 7 | v7 >> 7 << 1;
    v6 &= 0x7F;
    v7 &= 0x7F;
    if (mode == 3) {
        ends[3] = v6 << 5;
        ends[7] = v7 << 5;
    } else {
        int base = v6 | (v7 << (mode + 1) & 0x780);
        ends[3] = base << (4 - mode);
        ends[7] = (base + sign_extend(v7, 6 - mode)) * (16 >> mode);
    }
    return ends;
}

u16x8 astc_hdr_endpoints(uint32_t mode, const uint8_t *values)
{
    i16x8 ends = mode == 2   ? luminance_large_range(values)
                 : mode == 3 ? luminance_small_range(values)
                 : mode == 7 ? rgb_and_scale(values)
                             : rgb(values);
    if (mode == 15)
        ends = with_hdr_alpha(ends, values[6], values[7]);

    /* The shift drops what the clamp leaves above 12 bits. */
    u16x8 wide = (u16x8)((ends & (ends > 0)) | (ends > LARGEST)) << 4;
    if (mode == ASTC_LINEAR_ALPHA_MODE) {
        wide[3] = values[6] * 0x101;
        wide[7] = values[7] * 0x101;
    }
    return wide;
}
