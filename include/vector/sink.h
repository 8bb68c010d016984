/* Part of include/vector/vector.h: the loops of all kernels that write to an outlet. */
#pragma once

#include "include/row.h"

#define LINE_VECTORS (CACHE_LINE_B / VECTOR_B)

static ALWAYS_INLINE void outlet_prefetch(struct outlet *outlet, size_t line_count)
{
    size_t step_B = outlet->ahead_step_B * line_count;
    if (!step_B)
        return;
    uintptr_t at = (uintptr_t)row_take(&outlet->ahead, step_B);
    __builtin_prefetch((const void *)at);
    __builtin_prefetch((const void *)(at + step_B / 2));
}

static ALWAYS_INLINE void outlet_put(struct outlet *outlet, const u8v line[LINE_VECTORS])
{
    uint8_t *to = row_take(&outlet->row, CACHE_LINE_B);
    if (outlet->stream) {
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store_streaming(to + i * VECTOR_B, line[i]);
    } else {
        __builtin_prefetch((const void *)((uintptr_t)to + outlet->row.run_B)); /* the tile's next row */
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store(to + i * VECTOR_B, line[i]);
    }
    outlet_prefetch(outlet, 1);
}

/*
 * Writes `size_B` bytes, rounded up to a line. `prologue` runs before each line, which starts at `line_B`; `vector`
 * gives the bytes from `at_B` within it.
 */
#define PRODUCE(out, size_B, prologue, vector)                                            \
    do {                                                                                  \
        struct outlet outlet_ = *(out);                                                   \
        for (size_t line_B = 0, end_ = (size_B); line_B < end_; line_B += CACHE_LINE_B) { \
            u8v line_[LINE_VECTORS];                                                      \
            prologue;                                                                     \
            UNROLLED                                                                      \
            for (size_t at_B = 0; at_B < CACHE_LINE_B; at_B += VECTOR_B)                  \
                line_[at_B / VECTOR_B] = (u8v)(vector);                                   \
            outlet_put(&outlet_, line_);                                                  \
        }                                                                                 \
    } while (0)

/* The same with less ado, for a kernel that only ever writes a plain row of scratch memory, several lines at a time. */
#define PRODUCE_SCRATCH(out, size_B, line_count, prologue, vector)                 \
    do {                                                                           \
        struct outlet outlet_ = *(out);                                            \
        size_t step_ = (line_count)*CACHE_LINE_B;                                  \
        for (size_t line_B = 0, end_ = (size_B); line_B < end_; line_B += step_) { \
            prologue;                                                              \
            UNROLLED                                                               \
            for (size_t at_B = 0; at_B < step_; at_B += VECTOR_B)                  \
                store((uint8_t *)outlet_.row.at + line_B + at_B, (u8v)(vector));   \
            outlet_prefetch(&outlet_, line_count);                                 \
        }                                                                          \
    } while (0)
