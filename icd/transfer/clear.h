/* The lowering of every clear: a fill of all samples. */
#pragma once

#include "icd/command/work.h"

/* `area_el` lies inside the level; NULL is all of it. `colour_format` has elements of the plane's size. */
void lower_clear(struct command *command, const struct target *target, const struct format *colour_format,
                 const VkRect2D *area_el, const VkClearValue *value);
