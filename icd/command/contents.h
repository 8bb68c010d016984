/* What running an access means for contents, besides the bytes that it moves: their state, poison, and the host's view.
 */
#pragma once

#include "icd/command/execute.h"

/* False when it has refused the command. */
bool contents_before_access(struct execution *execution, const struct resource_access *access);
void contents_after_access(const struct execution *execution, const struct resource_access *access);

/* Vulkan leaves a box of an image undefined. Under `stress` it gets poison. */
void contents_give_up(const struct execution *execution, const struct target *target, const struct box *box,
                      enum stress stress);
