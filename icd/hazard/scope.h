/* Turns the masks of a dependency into sets of stages. */
#pragma once

#include "icd/resource/access.h"

typedef uint32_t stage_set;

#define STAGE_BIT(stage) (1U << (stage))
/* NOLINTBEGIN(bugprone-macro-parentheses): `stage` is being declared */
#define FOR_EACH_STAGE(stage, set)                                                                             \
    for (stage_set stage##_rest = (set), stage; stage##_rest && ((stage) = __builtin_ctz(stage##_rest), true); \
         stage##_rest &= stage##_rest - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

struct scopes {
    stage_set before, after; /* what the execution dependency orders */
    stage_set writers;       /* whose writes become available */
    stage_set readers;       /* to whose reads they become visible */
};

struct scopes scopes_of(const struct dependency *dependency);

/* For messages, as in the names of Vulkan's flags. */
struct stage_words {
    const char *stage, *read, *write;
};
struct stage_words stage_words(enum stage stage);
