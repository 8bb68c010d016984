/* The sRGB transfer function, in both directions, as tables. */
#pragma once

#include "include/util.h"

#include <string.h>

/* Linear values below this encode as 0. */
#define SRGB_LEAST 0x1p-13f
#define SRGB_FIRST_BUCKET 0x3900 /* the high half of its bits */
#define SRGB_LAST_BUCKET 0x3f80  /* and of those of 1 */

/* 256 words, with each of their bytes in a table of its own. */
struct byte_planes {
    _Alignas(CACHE_LINE_B) uint8_t planes[4][256];
};

struct srgb_tables {
    float decode[256], decode_alpha[256];
    /*
     * Floats that share the high half of their bits have at most two codes. Their entry, added to their bits, carries
     * into the high half from the first float that has the greater code: so that half is the correctly rounded code.
     */
    uint32_t encode[SRGB_LAST_BUCKET - SRGB_FIRST_BUCKET + 1];

    /* The rest serves AVX-512. */
    struct byte_planes decode_planes;
    /* By power and by the low bits of a float's exponent: its code before rounding, to within a third of a step. */
    float parabolas[3][16];
    /* By the whole part of that: what makes the high byte of the float's bits its code, in the way of `encode`. */
    struct byte_planes corrections;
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
    float clamped = value > SRGB_LEAST ? MIN(value, 1) : SRGB_LEAST;
    uint32_t bits;
    memcpy(&bits, &clamped, sizeof(bits));
    return (bits + tables->encode[(bits >> 16) - SRGB_FIRST_BUCKET]) >> 16;
}
