/* The sRGB transfer function, in both directions, as tables. */
#pragma once

#include "include/util.h"

#include <string.h>

/* Linear values below this encode as 0. */
#define SRGB_LEAST 0x1p-13f

/* 256 words, with each of their bytes in a table of its own. */
struct byte_planes {
    _Alignas(CACHE_LINE_B) uint8_t planes[4][256];
};

struct srgb_tables {
    float decode[256];

    /* These three serve AVX-512. */
    struct byte_planes decode_planes;
    /* By power and by the low bits of a float's exponent: its code before rounding, to within a third of a step. */
    float parabolas[3][16];
    /* By the whole part of that: what makes the high byte of the float's bits its code, by a carry. */
    struct byte_planes corrections;

    /*
     * By the high half of a float's bits, which leaves at most two codes. The entry plus the low half carries from the
     * first float that has the greater: so the sum's high half is the correctly rounded code. All floats but those from
     * SRGB_LEAST to 1 keep their zeros, and so take no memory.
     */
    uint32_t encode[1 << 16];
};

/* The codes of every half float. */
struct srgb_half_tables {
    uint8_t encode[1 << 16], encode_alpha[1 << 16];
};

/* The first call works them out, so floating-point modes must be the defaults. */
const struct srgb_tables *srgb_tables(void);
const struct srgb_half_tables *srgb_half_tables(void);

/* NaN gives 0. */
static inline uint8_t srgb_encode(const struct srgb_tables *tables, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof(bits));
    return value >= 1 ? UINT8_MAX : (tables->encode[bits >> 16] + (bits & 0xffff)) >> 16;
}
