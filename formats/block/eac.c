/* EAC with one or two channels of eleven bits, widened to the nearest 16-bit value. */
#include "formats/block/eac.h"

/* The nearest whole number to n / (2^bits - 1). */
static ALWAYS_INLINE u16v divide_by_ones(u16v n, int bits)
{
    n += (uint16_t)(1 << (bits - 1));
    return (n + (n >> bits)) >> bits;
}

/* 65535 / 2047 is 32 + 31 / 2047, and 32767 / 1023 is 32 + 31 / 1023. Signed values are widened from -1 up. */
static ALWAYS_INLINE struct channel_16 decode_channel(struct blocks blocks, u8v block, uint8_t at_B, bool is_signed)
{
    struct eac eac = read_eac(blocks, block, at_B);
    i16v offsets = eac.modifiers * clamp_16(8 * eac.multiplier, 1, INT16_MAX);
    if (is_signed) {
        i16v base = clamp_16((eac.base ^ 128) - 128, -127, 127);
        u16v values = (u16v)clamp_16(8 * base + 1023 + offsets, 0, 2 * 1023);
        return pick_words(32 * values + divide_by_ones(31 * values, 10) - 32767, eac.codes);
    }
    u16v values = (u16v)clamp_16(8 * eac.base + 4 + offsets, 0, 2047);
    return pick_words(32 * values + divide_by_ones(31 * values, 11), eac.codes);
}

static ALWAYS_INLINE void eac_r(struct blocks blocks, int is_signed, struct texels *texels)
{
    set_red(texels, decode_channel(blocks, load_blocks(blocks, 8), 0, is_signed));
}

static ALWAYS_INLINE void eac_rg(struct blocks blocks, int is_signed, struct texels *texels)
{
    u8v block = load_blocks(blocks, 16);
    set_red_green(texels, decode_channel(blocks, block, 0, is_signed), decode_channel(blocks, block, 8, is_signed));
}

DEFINE_DECODER_BY_SIGN(decode_eac_r, eac_r, 8, 2)
DEFINE_DECODER_BY_SIGN(decode_eac_rg, eac_rg, 16, 4)
