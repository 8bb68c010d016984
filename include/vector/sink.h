/* Part of include/vector/vector.h: how kernels write to a sink. They work on a copy of it, which stays in registers. */
#pragma once

#include "include/row.h"

#define LINE_VECTORS (CACHE_LINE_B / VECTOR_B)

static ALWAYS_INLINE void sink_prefetch(struct row_sink *sink, size_t line_count)
{
    struct lookahead *ahead = &sink->ahead;
    size_t step_B = ahead->step_B * line_count;
    if (!step_B)
        return;
    __builtin_prefetch((const void *)ahead->at);
    __builtin_prefetch((const void *)(ahead->at + step_B / 2));
    ahead->at += step_B;
    if (__builtin_expect(ahead->at >= ahead->run_end, 0)) {
        ahead->at += ahead->gap_B;
        ahead->run_end += ahead->run_step_B;
    }
}

static ALWAYS_INLINE void sink_put(struct row_sink *sink, const u8v line[LINE_VECTORS])
{
    uint8_t *to = row_take(&sink->row, CACHE_LINE_B);
    debug_assert(!sink->stream || (uintptr_t)to % CACHE_LINE_B == 0);
    if (sink->stream) {
        UNROLLED_FOR(i, LINE_VECTORS)
            store_streaming(to + i * VECTOR_B, line[i]);
    } else {
        __builtin_prefetch((const void *)((uintptr_t)to + sink->row.run_B)); /* the tile's next row */
        UNROLLED_FOR(i, LINE_VECTORS)
            store(to + i * VECTOR_B, line[i]);
    }
    sink_prefetch(sink, 1);
}

/* The same with less ado, for a kernel that only ever writes a plain row of scratch memory. */
static ALWAYS_INLINE void sink_put_scratch(struct row_sink *sink, const void *lines, size_t line_count)
{
    debug_assert(!sink->row.run_B);
    UNROLLED_FOR(i, line_count * LINE_VECTORS)
        store((uint8_t *)sink->row.at + i * VECTOR_B, ((const u8v *)lines)[i]);
    sink->row.at += line_count * CACHE_LINE_B;
    sink_prefetch(sink, line_count);
}
