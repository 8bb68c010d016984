/* Part of include/vector.h: the loop of every kernel that writes to an outlet. */
#pragma once

#include "include/row.h"

#define LINE_VECTORS (CACHE_LINE_B / VECTOR_B)

static ALWAYS_INLINE void outlet_put(struct outlet *outlet, const u8v line[LINE_VECTORS])
{
    uint8_t *to = row_take(&outlet->row, CACHE_LINE_B);
    if (outlet->stream) {
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store_streaming(to + i * VECTOR_B, line[i]);
    } else {
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store(to + i * VECTOR_B, line[i]);
    }
    if (outlet->ahead_step_B > CACHE_LINE_B) {
        __builtin_prefetch(row_take(&outlet->ahead, outlet->ahead_step_B / 2));
        __builtin_prefetch(row_take(&outlet->ahead, outlet->ahead_step_B / 2));
    } else if (outlet->ahead_step_B) {
        __builtin_prefetch(row_take(&outlet->ahead, outlet->ahead_step_B));
    }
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
