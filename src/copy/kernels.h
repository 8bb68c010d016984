/* The kernels that move, turn and repeat elements without looking into them. None needs any alignment. */
#pragma once

#include "include/isa.h"
#include "memory/surface.h"

/* Every element size divides this, and so does a cache line. */
#define PATTERN_PERIOD_B 192

/* An element repeated often enough to read a whole period from anywhere in the first cache line. */
struct pattern {
    uint8_t bytes[PATTERN_PERIOD_B + CACHE_LINE_B];
};

/* The turning kernels work in blocks, so they may read and write this many elements past each edge. */
#define TURN_BLOCK_EL 16

/* Rows of elements in scratch memory. A negative pitch turns them upside down. */
struct rows {
    uint8_t *first;
    ptrdiff_t pitch_B;
};

/* A rectangle in one slice. With `stream`, stores may bypass the cache and need a fence. */
struct move_kernels {
    /* Rectangles that overlap give undefined bytes. */
    void (*copy)(const struct window *dst, const struct window *src, uint32_t width_el, uint32_t height_el,
                 bool stream);
    void (*fill)(const struct window *dst, const struct pattern *pattern, uint32_t width_el, uint32_t height_el,
                 bool stream);
};

/* The extent is the source's. Source and destination do not overlap. */
typedef void turn_kernel(struct rows dst, struct rows src, uint32_t width_el, uint32_t height_el);

struct turn_kernels {
    struct {
        turn_kernel *transpose; /* element (i, j) goes to (j, i) */
        turn_kernel *mirror;    /* element (i, j) goes to (width − 1 − i, j) */
    } by_element_B[32 + 1];
};

ISA_DECLARE(struct move_kernels, move_kernels);
ISA_DECLARE(struct turn_kernels, turn_kernels);
