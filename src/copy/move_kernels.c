/* Copies and fills rectangles: tile by tile through the cache, or row by row in whole cache lines past it. */
#include "src/copy/kernels.h"

#include <string.h>

#if defined(KERNEL_AVX512)
#include <immintrin.h>
#define VECTOR_B 64
#define STREAM(address, value) _mm512_stream_si512((void *)(address), (__m512i)(value))
#elif defined(KERNEL_AVX2)
#include <immintrin.h>
#define VECTOR_B 32
#define STREAM(address, value) _mm256_stream_si256((__m256i *)(address), (__m256i)(value))
#else
/* Arm's cores notice runs of whole lines themselves, and stop allocating for them. */
#define VECTOR_B 16
#define STREAM(address, value) (*(vector *)(address) = (value))
#endif

typedef uint8_t vector __attribute__((vector_size(VECTOR_B), aligned(1)));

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

static ALWAYS_INLINE void copy_bytes(uint8_t *dst, const uint8_t *src, size_t size_B)
{
    if (size_B >= LEAST_MEMMOVE_B) {
        memmove(dst, src, size_B);
    } else if (size_B >= VECTOR_B) {
        size_t last_B = size_B - VECTOR_B;
        for (size_t i = 0; i < last_B; i += VECTOR_B)
            *(vector *)(dst + i) = *(const vector *)(src + i);
        *(vector *)(dst + last_B) = *(const vector *)(src + last_B);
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

/* `dst` is the start of a cache line. */
static ALWAYS_INLINE void store_line(uint8_t *dst, const uint8_t *src, bool stream)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < CACHE_LINE_B; i += VECTOR_B) {
        vector value = *(const vector *)(src + i);
        if (stream)
            STREAM(dst + i, value);
        else
            *(vector *)(dst + i) = value;
    }
}

/* The address may lie outside the surface, which a prefetch allows and pointer arithmetic does not. */
static ALWAYS_INLINE void prefetch(const uint8_t *address, size_t ahead_B)
{
    __builtin_prefetch((const void *)((uintptr_t)address + ahead_B));
}

static ALWAYS_INLINE bool is_tiled(const struct surface *surface)
{
    return surface->tile_width_log2 != UNTILED_WIDTH_LOG2;
}

/* From one row to the next within a tile. */
static ALWAYS_INLINE size_t row_pitch_B(const struct surface *surface)
{
    return is_tiled(surface) ? (size_t)surface->element_B << surface->tile_width_log2 : surface->band_pitch_B;
}

/* How many of the rows from y on, up to `most`, lie in one tile. */
static ALWAYS_INLINE uint32_t rows_in_tile(const struct window *window, uint32_t y, uint32_t most)
{
    uint32_t tile_height_el = 1u << window->surface.tile_height_log2;
    return is_tiled(&window->surface) ? MIN(tile_height_el - (window->y_el + y) % tile_height_el, most) : most;
}

/* A place in a row, which runs on from tile to tile. */
struct cursor {
    uint8_t *at;
    size_t left_B; /* in this tile */
    size_t run_B, gap_B;
};

static ALWAYS_INLINE struct cursor cursor_at(const struct window *window, uint32_t y)
{
    const struct surface *surface = &window->surface;
    uint8_t *at = surface_address(surface, window->x_el, window->y_el + y, window->z);
    if (!is_tiled(surface))
        return (struct cursor){at, SIZE_MAX};
    size_t run_B = row_pitch_B(surface);
    return (struct cursor){at, surface_run_el(surface, window->x_el) * surface->element_B, run_B,
                           (run_B << surface->tile_height_log2) - run_B};
}

static ALWAYS_INLINE void advance(struct cursor *cursor, size_t size_B)
{
    cursor->at += size_B;
    cursor->left_B -= size_B;
    if (cursor->left_B == 0) {
        cursor->at += cursor->gap_B;
        cursor->left_B = cursor->run_B;
    }
}

static ALWAYS_INLINE void gather(uint8_t *dst, struct cursor *src, size_t size_B)
{
    for (size_t part_B; size_B > 0; dst += part_B, size_B -= part_B) {
        part_B = MIN(size_B, src->left_B);
        copy_bytes(dst, src->at, part_B);
        advance(src, part_B);
    }
}

/*
 * A line that is streamed in parts costs many whole ones, so one that comes from two tiles is blended first. The bytes
 * that are read and dropped lie in those two tiles, and another thread may be writing them.
 */
__attribute__((no_sanitize("thread"))) static inline void stream_seam(uint8_t *dst, struct cursor src)
{
    static const uint8_t ones_then_zeros[2 * CACHE_LINE_B] = {[0 ... CACHE_LINE_B - 1] = 0xff};
#pragma GCC unroll 4
    for (size_t i = 0; i < CACHE_LINE_B; i += VECTOR_B) {
        vector in_first = *(const vector *)(ones_then_zeros + CACHE_LINE_B - src.left_B + i);
        vector first = *(const vector *)(src.at + i), second = *(const vector *)(src.at + src.gap_B + i);
        STREAM(dst + i, (first & in_first) | (second & ~in_first));
    }
}

/* What is left to copy of a row. */
struct row {
    struct cursor dst, src;
    size_t left_B;
};

static ALWAYS_INLINE void stream_row(struct row *row, size_t size_B, size_t ahead_B)
{
    struct cursor dst = row->dst, src = row->src;
    row->left_B -= size_B;
    for (size_t part_B; size_B > 0; advance(&dst, part_B), size_B -= part_B) {
        size_t room_B = MIN(size_B, dst.left_B), line_left_B = CACHE_LINE_B - (uintptr_t)dst.at % CACHE_LINE_B;
        part_B = MIN(room_B, line_left_B);
        if (part_B < CACHE_LINE_B) {
            gather(dst.at, &src, part_B);
        } else if (src.left_B < CACHE_LINE_B) {
            size_t rest_B = CACHE_LINE_B - src.left_B;
            prefetch(src.at, ahead_B);
            stream_seam(dst.at, src);
            advance(&src, src.left_B);
            advance(&src, rest_B);
        } else {
            part_B = MIN(room_B, src.left_B) / CACHE_LINE_B * CACHE_LINE_B;
            for (size_t i = 0; i < part_B; i += CACHE_LINE_B) {
                prefetch(src.at + i, ahead_B);
                store_line(dst.at + i, src.at + i, true);
            }
            advance(&src, part_B);
        }
    }
    row->dst = dst;
    row->src = src;
}

/* Strips end on the destination's cache lines, so the rows need not all end in the same turn. */
static void stream_by_strips(struct row *rows, uint32_t row_count)
{
    size_t ahead_B = 2 * (rows->src.run_B + rows->src.gap_B);
    for (size_t left_B = 1; left_B > 0;) {
        left_B = 0;
        for (struct row *row = rows; row < rows + row_count; row++) {
            stream_row(row, MIN(row->left_B, STRIP_B - (uintptr_t)row->dst.at % CACHE_LINE_B), ahead_B);
            left_B += row->left_B;
        }
    }
}

static void copy_streaming(const struct window *dst, const struct window *src, size_t row_B, uint32_t height_el)
{
    for (uint32_t y = 0, row_count; y < height_el; y += row_count) {
        struct row rows[STRIP_ROWS];
        row_count = rows_in_tile(src, y, MIN(height_el - y, STRIP_ROWS));
        for (uint32_t i = 0; i < row_count; i++)
            rows[i] = (struct row){cursor_at(dst, y + i), cursor_at(src, y + i), row_B};
        if (is_tiled(&src->surface))
            stream_by_strips(rows, row_count);
        else
            for (uint32_t i = 0; i < row_count; i++)
                stream_row(&rows[i], row_B, PREFETCH_B);
    }
}

static ALWAYS_INLINE void prefetch_bytes(const uint8_t *first, size_t size_B, size_t ahead_B)
{
    for (size_t i = 0; i < size_B; i += CACHE_LINE_B)
        prefetch(first + i, ahead_B);
    prefetch(first + size_B - 1, ahead_B);
}

/* The way to the rows that come next, if the CPU cannot guess it because rows are short and far apart; or 0. */
static size_t rows_ahead_B(const struct surface *surface, size_t row_B)
{
    if (row_B >= PREFETCH_B || surface->band_pitch_B < PREFETCH_B)
        return 0;
    return surface->band_pitch_B * (is_tiled(surface) ? 1 : PREFETCH_ROWS);
}

static void copy_by_tiles(const struct window *dst, const struct window *src, size_t row_B, uint32_t height_el)
{
    size_t dst_pitch_B = row_pitch_B(&dst->surface), src_pitch_B = row_pitch_B(&src->surface);
    size_t ahead_B = rows_ahead_B(&src->surface, row_B);
    for (uint32_t y = 0, row_count; y < height_el; y += row_count) {
        row_count = rows_in_tile(dst, y, rows_in_tile(src, y, height_el - y));
        struct cursor to = cursor_at(dst, y), from = cursor_at(src, y);
        for (size_t left_B = row_B, part_B; left_B > 0; left_B -= part_B) {
            part_B = MIN(left_B, MIN(to.left_B, from.left_B));
            for (uint32_t row = 0; row < row_count; row++) {
                if (ahead_B)
                    prefetch_bytes(from.at + row * src_pitch_B, part_B, ahead_B);
                copy_bytes(to.at + row * dst_pitch_B, from.at + row * src_pitch_B, part_B);
            }
            advance(&to, part_B);
            advance(&from, part_B);
        }
    }
}

static void copy(const struct window *dst, const struct window *src, uint32_t width_el, uint32_t height_el, bool stream)
{
    size_t row_B = (size_t)width_el * dst->surface.element_B;
    if (stream && row_B >= LEAST_STREAMED_B)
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
            store_line(dst + i, period + i, stream);
    }
    for (; size_B >= CACHE_LINE_B; dst += CACHE_LINE_B, period += CACHE_LINE_B, size_B -= CACHE_LINE_B)
        store_line(dst, period, stream);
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
    size_t pitch_B = row_pitch_B(&dst->surface);
    for (uint32_t y = 0, row_count; y < height_el; y += row_count) {
        row_count = rows_in_tile(dst, y, height_el - y);
        struct cursor to = cursor_at(dst, y);
        for (size_t left_B = (size_t)width_el * dst->surface.element_B, part_B; left_B > 0; left_B -= part_B) {
            part_B = MIN(left_B, to.left_B);
            if (part_B == pitch_B)
                fill_run(to.at, pattern, part_B * row_count, stream);
            else
                for (uint32_t row = 0; row < row_count; row++)
                    fill_run(to.at + row * pitch_B, pattern, part_B, stream);
            advance(&to, part_B);
        }
    }
}

const struct move_kernels ISA_SYMBOL(move_kernels) = {copy, fill};
