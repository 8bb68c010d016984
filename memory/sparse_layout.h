/* The layout of a partly resident image, whose tiles are Vulkan's standard sparse blocks. */
#pragma once

#include "memory/layout.h"

#define SPARSE_BLOCK_B 65536

struct block_shape {
    uint32_t width_el, height_el, depth;
};

/* Whether such elements fill a block. Vulkan has no standard one for 32 bytes, so those continue its pattern. */
static inline bool sparse_takes_element(uint32_t element_B)
{
    return is_one_bit(element_B);
}

struct block_shape sparse_block_shape(uint32_t element_B, bool is_3d);

/*
 * Levels that are smaller than a block in any direction are plain rows, and make up one tail for all layers. Returns
 * the first of them, or the count of levels.
 */
uint32_t layout_init_sparse(struct layout *layout, const struct layout_request *request, bool is_3d);
