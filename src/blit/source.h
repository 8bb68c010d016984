/*
 * Reads a blit's source as lines of plain elements: its rows, or its columns when the blit is transposed. Every line
 * gives the same positions, which are chosen once for a strip and clamped to the image.
 */
#pragma once

#include "formats/block/block.h"
#include "formats/convert/convert.h"
#include "src/arena.h"
#include "src/axis.h"
#include "src/copy/kernels.h"

/* The most that one decoded row of blocks may take. */
#define SOURCE_BLOCK_ROW_B (128u << 10)

/* The decoded blocks that a line, and its neighbours in the same blocks, run through. */
struct block_row {
    uint32_t index, z;
    uint8_t *texels;
};

struct source {
    enum isa isa;
    const struct blit *blit;
    const struct blit_side *side;
    bool transposed;
    uint32_t element_B; /* once decoded */
    uint32_t count_el;
    uint8_t *row;

    /* A range of a row is copied, and its ends are repeated; any other choice is gathered by these offsets. */
    uint64_t *offsets_B;
    uint32_t *positions_px; /* kept only if the offsets differ from line to line */
    uint32_t first_px, before_el, inside_el;
    bool reads_in_order; /* all of a stretch of tiles, from the top down: it is faster to prefetch that as it lies */

    block_decoder *decode; /* NULL for a plain format */
    uint32_t *blocks;      /* their places along the line */
    uint32_t block_count;
    size_t decoded_pitch_B;
    struct block_row block_rows[2]; /* for even and odd slices */
};

static inline const struct format *source_plain_format(const struct format *format)
{
    return format_is_compressed(format) ? format_get(format->decoded) : format;
}

static inline uint64_t blit_source_offset_B(const struct blit *blit, uint32_t position_px, uint32_t line, uint32_t z)
{
    return blit_is_transposed(blit) ? surface_offset_B(&blit->src.surface, line, position_px, z)
                                    : surface_offset_B(&blit->src.surface, position_px, line, z);
}

/* With `positions_px` as NULL, lines give the range from `first_px` on. */
void source_init(struct source *source, const struct blit *blit, enum isa isa, const int32_t *positions_px,
                 int32_t first_px, uint32_t count_el, struct arena *arena);

/* The result lasts until the next call, and has a row's slack. */
uint8_t *source_read(struct source *source, uint32_t line, uint32_t z);

/* The same, but where it lies if `reader` can cope with that. */
struct row source_row(struct source *source, uint32_t line, uint32_t z, const struct chain *reader);

/* Has a kernel that writes `size_B` to the sink prefetch a line. */
void source_look_ahead(const struct source *source, uint32_t line, uint32_t z, size_t size_B, struct row_sink *sink);
