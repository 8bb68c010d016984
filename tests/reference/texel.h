/* The values of uncompressed texels, by the specification's formulas in double precision. */
#pragma once

#include "tests/reference/format_info.h"

/* Linear red, green, blue and alpha. Depth or stencil is the first. Integers of 32 bits fit exactly. */
struct color {
    double channels[4];
};

/* What a texel should hold. */
struct expectation {
    struct color exact;
    struct color slack; /* how far float arithmetic may stray from that before it is stored */
    bool filtered;      /* a channel of up to 8 bits may then be one step off, rather than half a step */
};

/* The channels may have up to 32 bits. */
struct color decode_texel(const struct format_info *format, const uint8_t *texel);
/* Clamps, and rounds to nearest. Unused bits become 0. */
void encode_texel(const struct format_info *format, struct color color, uint8_t *texel);
bool texel_meets(const struct format_info *format, const uint8_t *texel, struct expectation expectation);

double srgb_to_linear(double value);
double linear_to_srgb(double value);
