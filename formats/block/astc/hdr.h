/* The HDR endpoint modes of ASTC. */
#pragma once

#include "formats/block/astc/tables.h"

/* The slots R0 G0 B0 A0 R1 G1 B1 A1 in 16 bits: logarithmic, but for the alpha of ASTC_LINEAR_ALPHA_MODE. */
u16x8 astc_hdr_endpoints(uint32_t mode, const uint8_t *values);

#define ASTC_LINEAR_ALPHA_MODE 14
