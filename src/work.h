/* What the executor needs from each kind of operation: a way to cut it into jobs that threads run in any order. */
#pragma once

#include "include/isa.h"
#include "src/operation.h"

/* The most scratch memory that a thread has. Wider work goes in strips. */
#define SCRATCH_B (1u << 20)

/*
 * One thread's view of the engine while it runs jobs. Floating-point modes are the defaults, except that fills and
 * unrotated copies between surfaces that are not scattered may get the caller's modes and no scratch.
 */
struct worker {
    enum isa isa;
    bool stream;      /* the work outgrows the cache, so stores should bypass it; the executor fences them */
    uint8_t *scratch; /* SCRATCH_B bytes, page-aligned, and only backed where touched */
    bool resumed;     /* the scratch is as this thread's last call left it, and that call was for the same operation */
};

struct operation_class {
    uint64_t (*cost_B)(const struct operation *operation);
    /* Jobs are the smallest pieces worth giving to a thread, such as a row of destination tiles. */
    uint64_t (*job_count)(const struct operation *operation);
    /* Runs the jobs [first, end). The result does not depend on how they were shared out. */
    void (*run)(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker);
    void (*describe)(const struct operation *operation, enum isa isa, char *text, size_t size);
};
