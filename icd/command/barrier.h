/*
 * Layout transitions. A queue finishes each command before the next, and all layouts store texels alike, so a barrier
 * has nothing to do unless layouts are checked or undefined contents are poisoned.
 */
#pragma once

#include "icd/check/image_checks.h"

struct transition_rules {
    struct range_rules range;
    const char *handle, *bound, *current;
};

/* `scope` is OF_REGION or "". */
#define TRANSITION_RULES(scope)                                                                               \
    .range = {scope "subresourceRange-01486", scope "subresourceRange-01724", scope "subresourceRange-01488", \
              scope "subresourceRange-01725"},                                                                \
    .handle = scope "image-parameter", .bound = scope "image-01932"

void lower_transition(struct call *call, const struct transition_rules *rules, const VkImageMemoryBarrier2 *barrier);

/* For a range that is known to be inside a bound image. `rule` is for the old layout, and may be NULL. */
void lower_layout_change(struct call *call, struct image_range range, const char *rule, VkImageLayout from,
                         VkImageLayout to);

/* The image barriers of each generation. The call's region structure is theirs. */
void lower_barriers(struct call *call, uint32_t count, const VkImageMemoryBarrier *barriers);
void lower_dependency(struct call *call, const VkDependencyInfo *info);
