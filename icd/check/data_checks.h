/* The strict rules on the bytes that a command touches: no two regions share any, and depth lies in [0, 1]. */
#pragma once

#include "icd/resource/access.h"

/* For a strict call whose regions are all lowered, and whose operations are ordered. */
void check_overlaps(struct call *call, const struct array *operations, const struct array *accesses);

/* Floats that a command will read as depth. */
struct depth_claim {
    const char *rule;
    uint32_t region;
    struct surface surface;
    struct extent extent;
};

/* Whether an upload to this format can hold values that the call has to refuse. */
bool depth_can_be_out_of_range(const struct call *call, const struct format *format);

/* Checks a claim when its command runs. */
bool settle_depth_claim(struct call *call, const struct depth_claim *claim);

/* Strict: a clear's depth is in range. */
void check_clear_depth(struct call *call, float depth);
