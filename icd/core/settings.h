/* The FERRY_* settings, read once for each instance. */
#pragma once

#include "include/isa.h"
#include "include/util.h"

#include <limits.h>

#define MAX_PNG_RANGES 64

enum log_level { LOG_OFF, LOG_WARN, LOG_TRACE };
enum stress { STRESS_NONCOHERENT = 1, STRESS_POISON = 2, STRESS_PITCH = 4, STRESS_DELAY = 8 };
enum fault { FAULT_ALLOC, FAULT_MAP, FAULT_SUBMIT, FAULT_PRESENT, FAULT_COUNT };

struct frame_range {
    uint64_t first, last;
};

struct settings {
    enum isa isa;
    uint32_t thread_count;
    bool skip_draws;
    bool strict;
    enum log_level log;
    unsigned stress;               /* enum stress bits */
    uint64_t fail_at[FAULT_COUNT]; /* which call fails, counted from 1; 0 for none */

    char capture_path[PATH_MAX], errors_path[PATH_MAX]; /* absolute, or empty */
    uint32_t png_range_count;
    struct frame_range png_ranges[MAX_PNG_RANGES];
};

struct instance;

/* As FERRY_FAIL spells them. */
extern const char *const fault_names[FAULT_COUNT];

/* Fills the instance's settings from the environment. False, with a message for each, if any has a wrong value. */
bool settings_read(struct instance *instance);

static inline bool settings_capture(const struct settings *settings)
{
    return settings->capture_path[0];
}

bool settings_want_png(const struct settings *settings, uint64_t frame);
