/* The sRGB transfer function, in both directions, as tables. */
#pragma once

#include "include/util.h"

/* Linear values below this encode as 0. */
#define SRGB_LEAST 0x1p-13f
#define SRGB_FIRST_BUCKET 0x3900 /* the high half of its bits */
#define SRGB_LAST_BUCKET 0x3f80  /* and of those of 1 */

struct srgb_tables {
    float decode[256];
    /*
     * Floats that share the high half of their bits have at most two codes. Their entry, added to their bits, carries
     * into the high half from the first float that has the greater code: so that half is the correctly rounded code.
     */
    uint32_t encode[SRGB_LAST_BUCKET - SRGB_FIRST_BUCKET + 1];
};

/* The first call works them out, so floating-point modes must be the defaults. */
const struct srgb_tables *srgb_tables(void);
