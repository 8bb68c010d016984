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

/*
 * A place in a row, and the one way to walk through tiles: surface_row() starts it. Addresses are integers because
 * prefetching may run past the end of an image.
 */
struct row {
    uintptr_t at, run_end;
    uint32_t run_B, element_B; /* this and the rest are 0 for a row in one piece */
    uint32_t x_mask, x_bits;   /* the places of an element's index that count runs, and this run's count in them */
    uint32_t flips;            /* those of them that the row's y inverts */
};

static ALWAYS_INLINE struct row row_at(const void *bytes)
{
    return (struct row){(uintptr_t)bytes, UINTPTR_MAX, 0, 0, 0, 0, 0};
}

static ALWAYS_INLINE size_t row_left_in_run_B(const struct row *row)
{
    return row->run_end - row->at;
}

/* Subtracting the mask adds one, and carries across the places between. */
static ALWAYS_INLINE uint32_t row_next_x_bits(const struct row *row)
{
    return (row->x_bits - row->x_mask) & row->x_mask;
}

/* From the start of this run to that of the next. */
static ALWAYS_INLINE ptrdiff_t row_run_step_B(const struct row *row)
{
    return ((ptrdiff_t)(row_next_x_bits(row) ^ row->flips) - (ptrdiff_t)(row->x_bits ^ row->flips)) * row->element_B;
}

/* Returns the place and moves on. Bytes that are used may not straddle two runs. */
static ALWAYS_INLINE uint8_t *row_take(struct row *row, size_t size_B)
{
    uintptr_t taken = row->at;
    row->at += size_B;
    if (__builtin_expect(row->at >= row->run_end, 0)) {
        ptrdiff_t step_B = row_run_step_B(row);
        row->at += step_B - row->run_B;
        row->run_end += step_B;
        row->x_bits = row_next_x_bits(row);
    }
    return (uint8_t *)taken;
}

/* Whether a kernel that works in whole lines of `line_B` keeps within the first `size_B` and within runs. */
static inline bool row_has_whole_lines(const struct row *row, size_t size_B, size_t line_B)
{
    size_t first_B = MIN(row_left_in_run_B(row), size_B);
    return ((size_B | first_B | row->run_B) & (line_B - 1)) == 0;
}

/* A row to prefetch. Its runs are taken to lie evenly apart, which spares registers and at worst wastes a hint. */
struct lookahead {
    uintptr_t at, run_end;
    size_t run_step_B, gap_B;
    size_t step_B; /* for each line of output; no more than two lines are fetched */
};

static ALWAYS_INLINE struct lookahead lookahead_along(struct row row, size_t step_B)
{
    size_t run_step_B = row_run_step_B(&row);
    return (struct lookahead){row.at, row.run_end, run_step_B, run_step_B - row.run_B, step_B};
}

/*
 * Where a kernel puts its results, a cache line at a time. With each line it also prefetches a little of a row that
 * will be read later. Memory then works while the kernel computes, which it does not when either comes in bursts.
 */
struct row_sink {
    struct row row;
    bool stream; /* then the row is aligned to a cache line */
    struct lookahead ahead;
};

/* Member by member: the compiler would clear a whole initialiser with a slow string instruction. */
static ALWAYS_INLINE struct row_sink sink_into(struct row row, bool stream)
{
    struct row_sink sink;
    sink.row = row;
    sink.stream = stream;
    sink.ahead = lookahead_along(row_at(NULL), 0);
    return sink;
}

static ALWAYS_INLINE struct row_sink sink_at(void *bytes)
{
    return sink_into(row_at(bytes), false);
}
