/* The kernels that move, rotate and repeat elements without looking into them. None needs any alignment. */
#pragma once

#include "include/isa.h"
#include "memory/surface.h"

/* Every element size divides this, and so does a cache line. */
#define PATTERN_PERIOD_B 192

/* An element repeated often enough to read a whole period from anywhere in the first cache line. */
struct pattern {
    uint8_t bytes[PATTERN_PERIOD_B + CACHE_LINE_B];
};

/* The rotating kernels work in blocks, so they may read and write this many elements past each edge. */
#define ROTATE_BLOCK_EL 16

/* Rows of elements in scratch memory. A negative pitch turns them upside down. */
struct rows {
    uint8_t *first;
    ptrdiff_t pitch_B;
};

/* How to fill a cell whose destination is a few spans of bytes, each a whole number of cache lines. */
struct permutation {
    uint32_t piece_B; /* 1, 2, 4, 8 or 16 */
    uint32_t span_B, span_count;
    uint64_t span_pitch_B;
    uint32_t *picks_B; /* for each piece of the spans, its offset in the source */
    uint32_t *ahead_B; /* for each of their lines, an offset in the source to prefetch */
};

/* These touch no byte more than they are asked to. With `stream`, stores may bypass the cache and need a fence. */
struct move_kernels {
    /* To stream, the source is in one piece. */
    void (*copy_row)(const struct row *dst, const struct row *src, size_t size_B, bool stream);
    /* Rectangles in one slice. Those that overlap give undefined bytes. */
    void (*copy)(const struct window *dst, const struct window *src, uint32_t width_el, uint32_t height_el,
                 bool stream);
    void (*fill)(const struct window *dst, const struct pattern *pattern, uint32_t width_el, uint32_t height_el,
                 bool stream);
};

struct gather_kernels {
    void (*permute)(const struct permutation *permutation, uint8_t *dst, const uint8_t *src, bool stream);
    /* Element i comes from `base` + `offsets_B[i]`. */
    void (*gather)(const uint8_t *base, const uint64_t *offsets_B, uint32_t count_el, uint32_t element_B, uint8_t *to);
};

/* The extent is the source's. Source and destination do not overlap. */
typedef void rotate_kernel(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el);

struct rotate_kernels {
    struct {
        rotate_kernel *transpose; /* element (i, j) goes to (j, i) */
        rotate_kernel *mirror;    /* element (i, j) goes to (width − 1 − i, j) */
    } by_element_B[32 + 1];
};

ISA_DECLARE(struct move_kernels, move_kernels);
ISA_DECLARE(struct gather_kernels, gather_kernels);
ISA_DECLARE(struct rotate_kernels, rotate_kernels);
