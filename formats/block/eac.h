/* The EAC block, which holds one channel: the alpha of ETC2, or eleven bits of red or green. */
#pragma once

#include "formats/block/walk.h"

#define EAC_MODIFIERS(a, b, c, d)                          \
    {                                                      \
        -(a), -(b), -(c), -(d), (a)-1, (b)-1, (c)-1, (d)-1 \
    }

/* clang-format off */
static const int16_t eac_modifiers[16][8] = {
    EAC_MODIFIERS(3, 6, 9, 15), EAC_MODIFIERS(3, 7, 10, 13), EAC_MODIFIERS(2, 5, 8, 13), EAC_MODIFIERS(2, 4, 6, 13),
    EAC_MODIFIERS(3, 6, 8, 12), EAC_MODIFIERS(3, 7, 9, 11),  EAC_MODIFIERS(4, 7, 8, 11), EAC_MODIFIERS(3, 5, 8, 11),
    EAC_MODIFIERS(2, 6, 8, 10), EAC_MODIFIERS(2, 5, 8, 10),  EAC_MODIFIERS(2, 4, 8, 10), EAC_MODIFIERS(2, 5, 7, 10),
    EAC_MODIFIERS(3, 4, 7, 10), EAC_MODIFIERS(1, 2, 3, 10),  EAC_MODIFIERS(4, 6, 8, 9),  EAC_MODIFIERS(3, 5, 7, 9),
};
/* clang-format on */

/* ETC2 and EAC number their texels down the columns. These are the numbers in row order. */
#define COLUMN_ORDER U8V(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)

struct eac {
    i16v base, multiplier, modifiers;
    u8v codes; /* in row order */
};

static ALWAYS_INLINE struct eac read_eac(struct blocks blocks, u8v block, uint8_t at_B)
{
    u8v little_endian = lookup(block, COUNTING ^ 7);
    return (struct eac){
        .base = (i16v)spread_byte(block, at_B),
        .multiplier = (i16v)(spread_byte(block, at_B + 1) >> 4),
        .modifiers = (i16v)LOAD_LANES(lane, eac_modifiers[blocks.of[lane][at_B + 1] & 15]),
        .codes = bits_at(little_endian, (uint8_t)(8 * at_B + 45) - COLUMN_ORDER * 3) & 7,
    };
}
