/* Random layouts, and the plain formula for where their elements lie. Needs neither a device nor a test framework. */
#pragma once

#include "memory/surface.h"

/* Plain rows, Ferry's own tiles, those of a GPU, or bits in any order that struct tile can describe. */
struct tile random_tile(uint32_t element_B);

/* A surface without a base yet that holds the extent in whole tiles, and the bytes that it spans. */
struct surface surface_around(struct tile tile, uint32_t element_B, struct extent extent, size_t *size_B);

/* Worked out bit by bit, as docs/internals/layout.md describes it. */
size_t plain_offset_B(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z);
