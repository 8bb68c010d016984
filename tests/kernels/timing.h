/* With TIME_KERNELS set, the harness also times each kernel with each instruction set. No test depends on a time. */
#pragma once

#include "include/isa.h"
#include "include/util.h"

/* Makes the call once, or many times against the clock. The name lasts. */
#define TIMED(name, call)                        \
    do {                                         \
        for (timing_start(name); timing_next();) \
            (call);                              \
    } while (0)

void timing_start(const char *name);
bool timing_next(void);

bool timing_is_on(void);

/* Whose the calls are from now on: an instruction set's, or the twin's. */
void timing_choose(enum isa isa);

/* Prints the times so far, and forgets them. */
void timing_print(void);
