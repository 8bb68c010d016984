/* Looks for depth values that Vulkan does not allow. */
#pragma once

#include "src/executor/engine.h"

/* The first float outside [0, 1] in a box at the base of a linear surface, or NULL. NaN is outside and −0 inside. */
const uint8_t *depth_range_find_outside(struct engine *engine, const struct surface *surface, struct extent extent);
