/*
 * Reads a blit's source as lines of plain elements: its rows, or its columns when the blit is transposed. Every line
 * gives the same positions, which are chosen once for a strip and clamped to the image.
 */
#pragma once

#include "formats/block/block.h"
#include "formats/convert/convert.h"
#include "src/arena.h"
#include "src/axis.h"
#include "src/blit/kernels.h"

/* The most that one decoded band may take. */
#define SOURCE_BAND_B (128u << 10)

/* The decoded blocks that a line, and its neighbours in the same blocks, run through. */
struct band {
    uint32_t index, z;
    uint8_t *texels;
};

struct source {
    const struct blit_kernels *kernels;
    const struct blit_side *side;
    bool transposed;
    uint32_t element_B; /* once decoded */
    uint32_t count_el;
    uint8_t *row;

    /* A range of a row is copied, and its ends are repeated; any other choice is gathered by these offsets. */
    uint64_t *offsets_B;
    uint32_t first_px, before_el, inside_el;

    block_decoder *decode; /* NULL for a plain format */
    uint32_t *blocks;      /* their places along the line */
    uint32_t block_count;
    size_t band_pitch_B;
    struct band bands[2]; /* for even and odd slices */
};

/* The row of elements that starts at a place. */
static inline struct row surface_row(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    uintptr_t at = (uintptr_t)surface_address(surface, x_el, y_el, z), run_end = UINTPTR_MAX;
    size_t run_B = 0;
    if (surface->tile_width_log2 != UNTILED_WIDTH_LOG2) {
        run_end = at + surface_run_el(surface, x_el) * surface->element_B;
        run_B = (size_t)surface->element_B << surface->tile_width_log2;
    }
    return (struct row){at, run_end, run_B, (run_B << surface->tile_height_log2) - run_B};
}

static inline const struct format *source_plain_format(const struct format *format)
{
    return format_is_compressed(format) ? format_get(format->decoded) : format;
}

/* With `positions_px` as NULL, lines give the range from `first_px` on. */
void source_init(struct source *source, const struct blit *blit, enum isa isa, const int32_t *positions_px,
                 int32_t first_px, uint32_t count_el, struct arena *arena);

/* The result lasts until the next call, and has a row's slack. */
uint8_t *source_read(struct source *source, uint32_t line, uint32_t z);

/* The same, but where it lies if `reader` can cope with that. */
struct row source_row(struct source *source, uint32_t line, uint32_t z, const struct chain *reader);

/* Has a kernel that writes `size_B` to the outlet prefetch a line. */
void source_look_ahead(const struct source *source, uint32_t line, uint32_t z, size_t size_B, struct outlet *outlet);
