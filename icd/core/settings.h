/* The values of the FERRY_* settings, read once for each instance. Their table is in include/settings.h. */
#pragma once

#include "include/settings.h"

/* Absolute, or empty. */
typedef char setting_path[PATH_MAX];

struct version {
    uint8_t major, minor, subminor, patch;
};

struct frame_ranges {
    uint32_t count;
    struct frame_range {
        uint64_t first, last;
    } ranges[MAX_FRAME_RANGES];
};

/* Calls count from 1. Call `first` fails, unless that is 0, and then one in every `period`, unless that is 0. */
struct fault_plan {
    uint64_t first, period;
};
typedef struct fault_plan fault_plans[FAULT_COUNT];

#define SETTING_MEMBER(flag, variable, member, type, ...) type member;

struct settings {
    SETTINGS(SETTING_MEMBER)
    bool strict;            /* checks >= CHECKS_STRICT */
    bool skip_draws;        /* draws == DRAWS_SKIP */
    bool captures;          /* frames go to a folder, or to `ferry run` */
    bool captures_textures; /* so do textures */
};

struct instance;

/* Opens the instance's channel and fills its settings. False, with a message for each, if any has a wrong value. */
bool settings_read(struct instance *instance);

static inline bool settings_capture(const struct settings *settings)
{
    return settings->captures;
}

bool settings_want_png(const struct settings *settings, uint64_t frame);

/* Whether FERRY_FAIL makes this call of its kind fail. */
static inline bool settings_fail_call(const struct settings *settings, enum fault fault, uint64_t call)
{
    struct fault_plan plan = settings->faults[fault];
    return call == plan.first || (plan.period && call > plan.first && (call - plan.first) % plan.period == 0);
}

/* A kind's item of FERRY_FAIL, such as "alloc:3+". */
struct setting_text settings_spell_fault(const struct settings *settings, enum fault fault);
