/* The strict rules on the bytes that a command touches: no two regions share any, and depth lies in [0, 1]. */
#pragma once

#include "icd/call/call.h"

/* For a call whose regions are all lowered, and whose operations are ordered. */
void check_overlaps(struct call *call);

/* Floats that a command will read as depth. */
struct depth_claim {
    const char *rule;
    uint32_t region;
    struct surface surface;
    struct extent extent;
};

/* Adds a claim on the source of an upload to the call's work, if its values can break `rule`. That may be NULL. */
void claim_depth_range(struct call *call, const char *rule, const struct format *format, const struct copy *upload);

/* Checks a claim when its command runs. */
bool settle_depth_claim(struct call *call, const struct depth_claim *claim);

/* Strict: a clear's depth is in range. */
void check_clear_depth(struct call *call, float depth);
