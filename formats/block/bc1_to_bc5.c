/* BC1 to BC5 (S3TC and RGTC): palettes between two endpoints, each entry rounded once from its exact value. */
#include "formats/block/walk.h"

/* The factor for which multiply_round divides by `divisor`. */
#define RECIPROCAL(divisor) ((32768 + (divisor) / 2) / (divisor))

/* Rounded up, so that exact halves go up too. The excess is too small to move any other value. */
#define TO_8_BITS(full_scale) ((255 * 32768 + (full_scale)-1) / (full_scale))

/* What a colour block's second endpoint means when it is not below the first. */
enum colour_block {
    BLACK_IS_OPAQUE,      /* three colours and black */
    BLACK_IS_TRANSPARENT, /* the same, with an alpha of zero for black */
    ALPHA_IS_SEPARATE,    /* nothing: there are four colours, and their alpha is left zero */
};

static ALWAYS_INLINE u8v colour_palette(u8v block, uint8_t at_B, enum colour_block kind)
{
    /* Both endpoints as RGBA words, on scales of 31 × 4 and 63 × 2, so that half of any sum is whole. */
    u16v packed = (u16v)lookup(block, U8V(FOUR_TIMES(0, 1), FOUR_TIMES(2, 3)) + at_B);
    i16v ends = (i16v)((packed * U16V(TWICE(1, 1 << 5, 1 << 11, 0)) & U16V(TWICE(0xf800, 0xfc00, 0xf800, 0))) >> 9);
    if (kind != ALPHA_IS_SEPARATE)
        ends |= I16V(TWICE(0, 0, 0, 124));
    i16v sums = ends + (i16v)lookup((u8v)ends, COUNTING ^ 8);

    /* From here on, values are three times as large. */
    i16v between = sums + ends;
    if (kind != ALPHA_IS_SEPARATE) {
        i16v middle_and_black = (sums + (sums >> 1)) & I16V(FOUR_TIMES(-1), 0, 0, 0, -(kind == BLACK_IS_OPAQUE));
        between = SELECT(spread_word(block, at_B) <= spread_word(block, at_B + 2), middle_and_black, between);
    }
    i16v scale = I16V(TWICE(TO_8_BITS(3 * 124), TO_8_BITS(3 * 126), TO_8_BITS(3 * 124), TO_8_BITS(3 * 124)));
    return narrow(multiply_round(ends * 3, scale), multiply_round(between, scale));
}

static ALWAYS_INLINE void decode_colours(u8v block, uint8_t at_B, enum colour_block kind, struct texels *texels)
{
    u8v palette = colour_palette(block, at_B, kind);
    u32v codes = (u32v)lookup(block, U8V(FOUR_TIMES(4, 5, 6, 7)) + at_B);
    /* Where each texel's colour is in the palette, in column order. */
    u8v offsets_B = (u8v)((codes >> U32V(0, 2, 4, 6) & 0x03030303) << 2);
    UNROLLED
    for (int y = 0; y < 4; y++) {
        u8v row = lookup(offsets_B, U8V(FOUR_TIMES(0), FOUR_TIMES(4), FOUR_TIMES(8), FOUR_TIMES(12)) + (uint8_t)y);
        texels->parts[y] = lookup(palette, row | U8V(FOUR_TIMES(0, 1, 2, 3)));
    }
}

/* Gives RGBA8 texels, whose alpha is zero so far, the bytes of `alphas` in row order. */
static ALWAYS_INLINE void add_alphas(struct texels *texels, u8v alphas)
{
    UNROLLED
    for (uint32_t y = 0; y < 4; y++)
        texels->parts[y] |= lookup(alphas, (u8v)((U32V(0, 1, 2, 3) + 4 * y) << 24 | NOTHING * 0x010101));
}

/* The palette of one channel, as BC3's alpha, BC4 and BC5 have it. An entry is its sum over 7, or else over 5. */
struct ramp {
    i16v sums;
    i16v in_sevenths;
};

static ALWAYS_INLINE struct ramp read_ramp(u8v block, uint8_t at_B, bool is_signed)
{
    i16v first = (i16v)spread_byte(block, at_B), second = (i16v)spread_byte(block, at_B + 1);
    if (is_signed) {
        first = (first ^ 128) - 128;
        second = (second ^ 128) - 128;
    }
    i16v in_sevenths = first > second;
    if (is_signed) {
        first = clamp_16(first, -127, 127);
        second = clamp_16(second, -127, 127);
    }
    i16v limits = is_signed ? I16V(0, 0, 0, 0, 0, 0, -127 * 5, 127 * 5) : I16V(0, 0, 0, 0, 0, 0, 0, 255 * 5);
    i16v sums = first * SELECT(in_sevenths, I16V(7, 0, 6, 5, 4, 3, 2, 1), I16V(5, 0, 4, 3, 2, 1, 0, 0)) +
                second * SELECT(in_sevenths, I16V(0, 7, 1, 2, 3, 4, 5, 6), I16V(0, 5, 1, 2, 3, 4, 0, 0));
    return (struct ramp){sums + (limits & ~in_sevenths), in_sevenths};
}

static ALWAYS_INLINE i16v by_divisor(struct ramp ramp, int16_t for_seven, int16_t for_five)
{
    return SELECT(ramp.in_sevenths, (i16v){0} + for_seven, (i16v){0} + for_five);
}

static ALWAYS_INLINE i16v divide(struct ramp ramp, i16v dividends)
{
    return multiply_round(dividends, by_divisor(ramp, RECIPROCAL(7), RECIPROCAL(5)));
}

static ALWAYS_INLINE u8v ramp_codes(u8v block, uint8_t at_B)
{
    return bits_at(block, COUNTING * 3 + (uint8_t)(8 * at_B + 16)) & 7;
}

/*
 * Widening multiplies by 65535 / 255 = 257, or by 32767 / 127 = 258 + 1 / 127. To stay within words, only the factor's
 * remainder goes through the division. Rounding the 127th first changes nothing, since the divisors are odd.
 */
static ALWAYS_INLINE struct channel_16 decode_channel(u8v block, uint8_t at_B, bool is_signed)
{
    struct ramp ramp = read_ramp(block, at_B, is_signed);
    int16_t factor = is_signed ? 258 : 257;
    i16v rest = ramp.sums * by_divisor(ramp, factor % 7, factor % 5);
    if (is_signed)
        rest += multiply_round(ramp.sums, (i16v){0} + RECIPROCAL(127));
    u16v palette = (u16v)ramp.sums * (u16v)by_divisor(ramp, factor / 7, factor / 5) + (u16v)divide(ramp, rest);
    return pick_words(palette, ramp_codes(block, at_B));
}

static ALWAYS_INLINE void bc1(struct blocks blocks, int kind, struct texels *texels)
{
    decode_colours(load_blocks(blocks, 8), 0, kind, texels);
}

static ALWAYS_INLINE void bc2(struct blocks blocks, int kind, struct texels *texels)
{
    u8v block = load_blocks(blocks, 16);
    decode_colours(block, 8, kind, texels);
    add_alphas(texels, (u8v)((u16v)zip_low(block & 15, block >> 4) * 17));
}

static ALWAYS_INLINE void bc3(struct blocks blocks, int kind, struct texels *texels)
{
    u8v block = load_blocks(blocks, 16);
    struct ramp ramp = read_ramp(block, 0, false);
    i16v alphas = divide(ramp, ramp.sums);
    decode_colours(block, 8, kind, texels);
    add_alphas(texels, lookup(narrow(alphas, alphas), ramp_codes(block, 0)));
}

static ALWAYS_INLINE void bc4(struct blocks blocks, int is_signed, struct texels *texels)
{
    set_red(texels, decode_channel(load_blocks(blocks, 8), 0, is_signed));
}

static ALWAYS_INLINE void bc5(struct blocks blocks, int is_signed, struct texels *texels)
{
    u8v block = load_blocks(blocks, 16);
    set_red_green(texels, decode_channel(block, 0, is_signed), decode_channel(block, 8, is_signed));
}

DEFINE_DECODER(decode_bc1_rgb, bc1, BLACK_IS_OPAQUE, 8, 4)
DEFINE_DECODER(decode_bc1_rgba, bc1, BLACK_IS_TRANSPARENT, 8, 4)
DEFINE_DECODER(decode_bc2, bc2, ALPHA_IS_SEPARATE, 16, 4)
DEFINE_DECODER(decode_bc3, bc3, ALPHA_IS_SEPARATE, 16, 4)
DEFINE_DECODER_BY_SIGN(decode_bc4, bc4, 8, 2)
DEFINE_DECODER_BY_SIGN(decode_bc5, bc5, 16, 4)
