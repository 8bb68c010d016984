/* Turns a clear value into one element. */
#pragma once

#include "formats/format.h"

/*
 * `format` is uncompressed and has one plane. Depth comes in float32[0] and stencil in uint32[0]. Channels of 64 bits
 * are filled as the specification's "Clear Values" says. The caller's floating-point modes do not matter.
 */
void texel_encode(const struct format *format, const VkClearColorValue *value, uint8_t element[MAX_ELEMENT_B]);
