/* Copies and fills rectangles: tile by tile through the cache, or row by row in whole cache lines past it. */
#include "src/copy/kernels.h"

#include "include/vector/vector.h"

/* A shorter row has too few whole lines to gain from streaming. */
#define LEAST_STREAMED_B 256
/* From here on the C library's copy repays its call. */
#define LEAST_MEMMOVE_B 1024
/* How far ahead to fetch in a linear source: along a long row, or down short ones. */
#define PREFETCH_B 1024
#define PREFETCH_ROWS 6
/* A tiled source is streamed in nearly its own order: this much of each of these rows, by turns. */
#define STRIP_B 1024
#define STRIP_ROWS 8

/* For sizes from part_B to twice that. */
static ALWAYS_INLINE void copy_both_ends(uint8_t *dst, const uint8_t *src, size_t size_B, size_t part_B)
{
    uint8_t head[32], tail[32];
    memcpy(head, src, part_B);
    memcpy(tail, src + size_B - part_B, part_B);
    memcpy(dst, head, part_B);
    memcpy(dst + size_B - part_B, tail, part_B);
}

/* To stream, `dst` is the start of a cache line. */
static ALWAYS_INLINE void copy_line(uint8_t *dst, const uint8_t *src, bool stream)
{
    UNROLLED
    for (size_t i = 0; i < CACHE_LINE_B; i += VECTOR_B)
        if (stream)
            store_streaming(dst + i, load(src + i));
        else
            store(dst + i, load(src + i));
}

static ALWAYS_INLINE void copy_bytes(uint8_t *dst, const uint8_t *src, size_t size_B)
{
    if (size_B >= LEAST_MEMMOVE_B) {
        memmove(dst, src, size_B);
    } else if (size_B >= CACHE_LINE_B) {
        size_t last_B = size_B - CACHE_LINE_B;
        for (size_t i = 0; i < last_B; i += CACHE_LINE_B) {
            copy_line(dst + i, src + i, false);
            __asm__(""); /* or the compiler calls memmove, which is slower for so few bytes */
        }
        copy_line(dst + last_B, src + last_B, false);
    } else if (size_B >= 32) {
        copy_both_ends(dst, src, size_B, 32);
    } else if (size_B >= 16) {
        copy_both_ends(dst, src, size_B, 16);
    } else if (size_B >= 8) {
        copy_both_ends(dst, src, size_B, 8);
    } else if (size_B >= 4) {
        copy_both_ends(dst, src, size_B, 4);
    } else {
        for (size_t i = 0; i < size_B; i++)
            dst[i] = src[i];
    }
}

/* The address may lie outside the surface, which a prefetch allows and pointer arithmetic does not. */
static ALWAYS_INLINE void prefetch(const uint8_t *address, size_t ahead_B)
{
    __builtin_prefetch((const void *)((uintptr_t)address + ahead_B));
}

static ALWAYS_INLINE struct row window_row(const struct window *window, uint32_t y)
{
    return surface_row(&window->surface, window->x_el, window->y_el + y, window->z);
}

/* Rows whose runs lie evenly apart: those that differ only in the lowest group of places that y has in a tile. */
struct even_rows {
    uint32_t count;
    size_t pitch_B;
};

/* As many as there are from row y of the window on, up to `most`. */
static ALWAYS_INLINE struct even_rows even_rows(const struct window *window, uint32_t y, uint32_t most)
{
    const struct surface *surface = &window->surface;
    uint32_t y_mask = surface->tile.y_mask;
    if (!y_mask || surface->tile.xor_mask)
        return (struct even_rows){y_mask ? 1 : most, surface->tile_row_pitch_B};
    int first = __builtin_ctz(y_mask);
    uint32_t period = 1u << __builtin_ctz(~(y_mask >> first));
    return (struct even_rows){MIN(period - ((window->y_el + y) & (period - 1)), most),
                              (size_t)surface->element_B << first};
}

static ALWAYS_INLINE void copy_runs(struct row *dst, struct row *src, size_t size_B)
{
    for (size_t part_B; size_B > 0; size_B -= part_B) {
        part_B = MIN(size_B, MIN(row_left_in_run_B(dst), row_left_in_run_B(src)));
        copy_bytes(row_take(dst, part_B), row_take(src, part_B), part_B);
    }
}

/*
 * A line that is streamed in parts costs many whole ones, so one that comes from two runs is blended first. The bytes
 * that are read and dropped lie between those runs, and another thread may be writing them.
 *
 * first:  a a a . . . . .   (the end of this run)
 * second: . . . b b b b b   (the start of the next)
 */
__attribute__((no_sanitize("thread"))) static inline void stream_seam(uint8_t *dst, const uint8_t *first,
                                                                      const uint8_t *second, size_t first_B)
{
    static const uint8_t ones_then_zeros[2 * CACHE_LINE_B] = {[0 ... CACHE_LINE_B - 1] = 0xff};
    UNROLLED
    for (size_t i = 0; i < CACHE_LINE_B; i += VECTOR_B) {
        u8v in_first = load(ones_then_zeros + CACHE_LINE_B - first_B + i);
        store_streaming(dst + i, SELECT(in_first, load(first + i), load(second + i)));
    }
}

/* What is left to copy of a row. */
struct row_copy {
    struct row dst, src;
    size_t left_B;
};

/* The source is not scattered. */
static ALWAYS_INLINE void stream_row(struct row_copy *row, size_t size_B, size_t ahead_B)
{
    struct row dst = row->dst, src = row->src;
    debug_assert(!src.flips && (!src.run_B || src.run_B >= CACHE_LINE_B));
    row->left_B -= size_B;
    for (size_t part_B; size_B > 0; size_B -= part_B) {
        size_t room_B = MIN(size_B, row_left_in_run_B(&dst)), first_B = row_left_in_run_B(&src);
        part_B = MIN(room_B, CACHE_LINE_B - dst.at % CACHE_LINE_B);
        if (part_B < CACHE_LINE_B) {
            copy_runs(&dst, &src, part_B);
        } else if (first_B < CACHE_LINE_B) {
            const uint8_t *first = row_take(&src, first_B), *second = row_take(&src, CACHE_LINE_B - first_B);
            prefetch(first, ahead_B);
            stream_seam(row_take(&dst, part_B), first, second - first_B, first_B);
        } else {
            part_B = MIN(room_B, first_B) / CACHE_LINE_B * CACHE_LINE_B;
            uint8_t *to = row_take(&dst, part_B), *from = row_take(&src, part_B);
            for (size_t i = 0; i < part_B; i += CACHE_LINE_B) {
                prefetch(from + i, ahead_B);
                copy_line(to + i, from + i, true);
            }
        }
    }
    row->dst = dst;
    row->src = src;
}

static void copy_row(const struct row *dst, const struct row *src, size_t size_B, bool stream)
{
    struct row_copy row = {*dst, *src, size_B};
    if (stream)
        stream_row(&row, size_B, PREFETCH_B);
    else
        copy_runs(&row.dst, &row.src, size_B);
}

/* Strips end on the destination's cache lines, so the rows need not all end in the same round. */
static void stream_by_strips(struct row_copy *rows, uint32_t row_count)
{
    size_t ahead_B = 2 * row_run_step_B(&rows->src);
    for (size_t left_B = 1; left_B > 0;) {
        left_B = 0;
        for (struct row_copy *row = rows; row < rows + row_count; row++) {
            stream_row(row, MIN(row->left_B, STRIP_B - row->dst.at % CACHE_LINE_B), ahead_B);
            left_B += row->left_B;
        }
    }
}

static OUT_OF_LINE void copy_streaming(const struct window *dst, const struct window *src, size_t row_B,
                                       uint32_t height_el)
{
    for (uint32_t y = 0, row_count; y < height_el; y += row_count) {
        struct row_copy rows[STRIP_ROWS];
        row_count = even_rows(src, y, MIN(height_el - y, STRIP_ROWS)).count;
        for (uint32_t i = 0; i < row_count; i++)
            rows[i] = (struct row_copy){window_row(dst, y + i), window_row(src, y + i), row_B};
        if (tile_is_linear(src->surface.tile))
            for (uint32_t i = 0; i < row_count; i++)
                copy_row(&rows[i].dst, &rows[i].src, row_B, true);
        else
            stream_by_strips(rows, row_count);
    }
}

static ALWAYS_INLINE void prefetch_bytes(const uint8_t *first, size_t size_B, size_t ahead_B)
{
    for (size_t i = 0; i < size_B; i += CACHE_LINE_B)
        prefetch(first + i, ahead_B);
    prefetch(first + size_B - 1, ahead_B);
}

/* The same few bytes of some rows. */
struct column {
    uint8_t *to;
    const uint8_t *from;
    size_t to_pitch_B, from_pitch_B, size_B, ahead_B;
    uint32_t count;
};

/* False unless its size is from part_B to twice that. */
static ALWAYS_INLINE bool copy_narrow_column(struct column column, size_t part_B)
{
    if (column.size_B < part_B || column.size_B > 2 * part_B)
        return false;
    for (; column.count; column.count--, column.to += column.to_pitch_B, column.from += column.from_pitch_B) {
        prefetch(column.from + column.size_B - 1, column.ahead_B);
        copy_both_ends(column.to, column.from, column.size_B, part_B);
    }
    return true;
}

static ALWAYS_INLINE void copy_column(struct column column)
{
    /* The size is looked at once, and not in each row, where that would be most of the work. */
    if (copy_narrow_column(column, 16) || copy_narrow_column(column, 32) || copy_narrow_column(column, 8) ||
        copy_narrow_column(column, 4))
        return;
    for (; column.count; column.count--, column.to += column.to_pitch_B, column.from += column.from_pitch_B) {
        if (column.ahead_B)
            prefetch_bytes(column.from, column.size_B, column.ahead_B);
        copy_bytes(column.to, column.from, column.size_B);
    }
}

/* The way to the rows that come next, if the CPU cannot guess it because rows are short and far apart; or 0. */
static size_t rows_ahead_B(const struct surface *surface, size_t row_B)
{
    if (row_B >= PREFETCH_B || surface->tile_row_pitch_B < PREFETCH_B)
        return 0;
    return surface->tile_row_pitch_B * (tile_is_linear(surface->tile) ? PREFETCH_ROWS : 1);
}

static void copy_by_tiles(const struct window *dst, const struct window *src, size_t row_B, uint32_t height_el)
{
    size_t ahead_B = rows_ahead_B(&src->surface, row_B);
    for (uint32_t y = 0; y < height_el;) {
        struct even_rows src_rows = even_rows(src, y, height_el - y), dst_rows = even_rows(dst, y, src_rows.count);
        struct row dst_row = window_row(dst, y), src_row = window_row(src, y);
        for (size_t left_B = row_B, part_B; left_B > 0; left_B -= part_B) {
            part_B = MIN(left_B, MIN(row_left_in_run_B(&dst_row), row_left_in_run_B(&src_row)));
            copy_column((struct column){row_take(&dst_row, part_B), row_take(&src_row, part_B), dst_rows.pitch_B,
                                        src_rows.pitch_B, part_B, ahead_B, dst_rows.count});
        }
        y += dst_rows.count;
    }
}

static void copy(const struct window *dst, const struct window *src, uint32_t width_el, uint32_t height_el, bool stream)
{
    size_t row_B = (size_t)width_el * dst->surface.element_B;
    if (stream && row_B >= LEAST_STREAMED_B && !surface_is_scattered(&dst->surface) &&
        !surface_is_scattered(&src->surface))
        copy_streaming(dst, src, row_B, height_el);
    else
        copy_by_tiles(dst, src, row_B, height_el);
}

static ALWAYS_INLINE void fill_bytes(uint8_t *dst, const struct pattern *pattern, size_t size_B, bool stream)
{
    if (size_B <= sizeof(pattern->bytes)) {
        copy_bytes(dst, pattern->bytes, size_B);
        return;
    }
    size_t head_B = -(uintptr_t)dst % CACHE_LINE_B;
    copy_bytes(dst, pattern->bytes, head_B);
    dst += head_B;
    size_B -= head_B;

    const uint8_t *period = pattern->bytes + head_B;
    for (; size_B >= PATTERN_PERIOD_B; dst += PATTERN_PERIOD_B, size_B -= PATTERN_PERIOD_B) {
#pragma GCC unroll 3
        for (size_t i = 0; i < PATTERN_PERIOD_B; i += CACHE_LINE_B)
            copy_line(dst + i, period + i, stream);
    }
    for (; size_B >= CACHE_LINE_B; dst += CACHE_LINE_B, period += CACHE_LINE_B, size_B -= CACHE_LINE_B)
        copy_line(dst, period, stream);
    copy_bytes(dst, period, size_B);
}

static void fill_run(uint8_t *dst, const struct pattern *pattern, size_t size_B, bool stream)
{
    /* Two copies, so that neither loop tests `stream`. */
    if (stream)
        fill_bytes(dst, pattern, size_B, true);
    else
        fill_bytes(dst, pattern, size_B, false);
}

static void fill(const struct window *dst, const struct pattern *pattern, uint32_t width_el, uint32_t height_el,
                 bool stream)
{
    for (uint32_t y = 0; y < height_el;) {
        struct even_rows rows = even_rows(dst, y, height_el - y);
        struct row first_row = window_row(dst, y);
        for (size_t left_B = (size_t)width_el * dst->surface.element_B, part_B; left_B > 0; left_B -= part_B) {
            part_B = MIN(left_B, row_left_in_run_B(&first_row));
            uint8_t *to = row_take(&first_row, part_B);
            if (part_B == rows.pitch_B)
                fill_run(to, pattern, part_B * rows.count, stream);
            else
                for (uint32_t row = 0; row < rows.count; row++)
                    fill_run(to + row * rows.pitch_B, pattern, part_B, stream);
        }
        y += rows.count;
    }
}

const struct move_kernels ISA_SYMBOL(move_kernels) = {copy_row, copy, fill};
