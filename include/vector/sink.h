/* Part of include/vector/vector.h: the loops of all kernels that write to a sink. */
#pragma once

#include "include/row.h"

#define LINE_VECTORS (CACHE_LINE_B / VECTOR_B)

static ALWAYS_INLINE void sink_prefetch(struct row_sink *sink, size_t line_count)
{
    size_t step_B = sink->ahead_step_B * line_count;
    if (!step_B)
        return;
    uintptr_t at = (uintptr_t)row_take(&sink->ahead, step_B);
    __builtin_prefetch((const void *)at);
    __builtin_prefetch((const void *)(at + step_B / 2));
}

static ALWAYS_INLINE void sink_put(struct row_sink *sink, const u8v line[LINE_VECTORS])
{
    uint8_t *to = row_take(&sink->row, CACHE_LINE_B);
    if (sink->stream) {
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store_streaming(to + i * VECTOR_B, line[i]);
    } else {
        __builtin_prefetch((const void *)((uintptr_t)to + sink->row.run_B)); /* the tile's next row */
        UNROLLED
        for (size_t i = 0; i < LINE_VECTORS; i++)
            store(to + i * VECTOR_B, line[i]);
    }
    sink_prefetch(sink, 1);
}

/*
 * Writes `size_B` bytes, rounded up to a line. `prologue` runs before each line, which starts at `line_B`; `vector`
 * gives the bytes from `at_B` within it.
 */
#define PRODUCE(out, size_B, prologue, vector)                                            \
    do {                                                                                  \
        struct row_sink sink_ = *(out);                                                   \
        for (size_t line_B = 0, end_ = (size_B); line_B < end_; line_B += CACHE_LINE_B) { \
            u8v line_[LINE_VECTORS];                                                      \
            prologue;                                                                     \
            UNROLLED                                                                      \
            for (size_t at_B = 0; at_B < CACHE_LINE_B; at_B += VECTOR_B)                  \
                line_[at_B / VECTOR_B] = (u8v)(vector);                                   \
            sink_put(&sink_, line_);                                                      \
        }                                                                                 \
    } while (0)

/* The same with less ado, for a kernel that only ever writes a plain row of scratch memory, several lines at a time. */
#define PRODUCE_SCRATCH(out, size_B, line_count, prologue, vector)                 \
    do {                                                                           \
        struct row_sink sink_ = *(out);                                            \
        size_t step_ = (line_count)*CACHE_LINE_B;                                  \
        for (size_t line_B = 0, end_ = (size_B); line_B < end_; line_B += step_) { \
            prologue;                                                              \
            UNROLLED                                                               \
            for (size_t at_B = 0; at_B < step_; at_B += VECTOR_B)                  \
                store((uint8_t *)sink_.row.at + line_B + at_B, (u8v)(vector));     \
            sink_prefetch(&sink_, line_count);                                     \
        }                                                                          \
    } while (0)
