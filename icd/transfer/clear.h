/* The lowering of every clear: a fill of all samples. */
#pragma once

#include "icd/resource/image_layouts.h"

/* `area_el` counts elements and lies inside the level; NULL is all of it. */
void lower_fill(struct call *call, const struct image_range *range, const struct image_plane *plane,
                const VkRect2D *area_el, const uint8_t element[MAX_ELEMENT_B]);

/* Clears each aspect of the range. Colour is encoded in `colour_format`, which has elements of the plane's size. */
void lower_clear(struct call *call, const struct image_range *range, const struct format *colour_format,
                 const VkRect2D *area_el, const VkClearValue *value);
