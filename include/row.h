/*
 * Rows of bytes as kernels read and write them: in one piece, or in runs from tile to tile.
 *
 * What changes with each row is built where it is used, and never copied whole. The wide loads of such a copy wait
 * until all earlier stores have reached memory, those of the last row's pixels among them.
 */
#pragma once

#include "include/util.h"

/* Kernels work in whole cache lines of output, so they may read and write this far past the end of a row. */
#define ROW_SLACK_B 256

/* A place in a row. Addresses are integers because prefetching may run past the end of an image. */
struct row {
    uintptr_t at, run_end;
    size_t run_B, gap_B;
};

static inline struct row row_at(const void *bytes)
{
    return (struct row){(uintptr_t)bytes, UINTPTR_MAX};
}

/* Returns the place and moves on. Bytes that are used may not straddle two runs. */
static ALWAYS_INLINE uint8_t *row_take(struct row *row, size_t size_B)
{
    uintptr_t taken = row->at;
    row->at += size_B;
    if (__builtin_expect(row->at >= row->run_end, 0)) {
        row->at += row->gap_B;
        row->run_end += row->run_B + row->gap_B;
    }
    return (uint8_t *)taken;
}

/* Whether a kernel that works in whole lines of `line_B` keeps within the first `size_B` and within runs. */
static inline bool row_has_whole_lines(const struct row *row, size_t size_B, size_t line_B)
{
    size_t first_B = MIN(row->run_end - row->at, size_B);
    return ((size_B | first_B | row->run_B) & (line_B - 1)) == 0;
}

/*
 * Where a kernel puts its results, a cache line at a time. With each line it also prefetches a little of a row that
 * will be read later. Memory then works while the kernel computes, which it does not when either comes in bursts.
 */
struct outlet {
    struct row row;
    bool stream; /* then the row is aligned to a cache line */
    struct row ahead;
    size_t ahead_step_B; /* for each line; no more than two lines are fetched */
};

static inline struct outlet outlet_at(void *bytes)
{
    return (struct outlet){{(uintptr_t)bytes, UINTPTR_MAX}};
}
