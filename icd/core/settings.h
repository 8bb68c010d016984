/* The FERRY_* settings, read once for each instance. */
#pragma once

#include "include/isa.h"
#include "include/util.h"

enum log_level { LOG_OFF, LOG_WARN, LOG_TRACE };
enum stress { STRESS_NONCOHERENT = 1, STRESS_POISON = 2, STRESS_PITCH = 4, STRESS_DELAY = 8 };
enum fault { FAULT_ALLOC, FAULT_MAP, FAULT_SUBMIT, FAULT_PRESENT, FAULT_COUNT };

struct settings {
    enum isa isa;
    uint32_t thread_count;
    bool skip_draws;
    bool strict;
    enum log_level log;
    unsigned stress;               /* enum stress bits */
    uint64_t fail_at[FAULT_COUNT]; /* which call fails, counted from 1; 0 for none */
};

struct instance;

/* As FERRY_FAIL spells them. */
extern const char *const fault_names[FAULT_COUNT];

/* Fills the instance's settings from the environment. False, with a message for each, if any has a wrong value. */
bool settings_read(struct instance *instance);
