/*
 * Copies between surfaces with short runs. All cells that fill whole tiles on both sides order their bytes alike, so
 * one table says where each piece of the destination comes from, and the destination is written in whole cache lines.
 */
#pragma once

#include "src/copy/kernels.h"

/* Chooses the size of a cell, which is a power of two each way. False if no table can serve the two surfaces. */
bool permutation_choose_cell(const struct surface *dst, const struct surface *src, unsigned *width_log2,
                             unsigned *height_log2);

/* Makes the table at the start of a worker's scratch memory. */
void permutation_init(uint8_t *scratch, const struct surface *dst, const struct surface *src, unsigned width_log2,
                      unsigned height_log2);
