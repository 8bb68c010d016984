/* Works out the table of a permutation from the addresses of one cell. */
#include "src/copy/permutation.h"

#include "src/arena.h"

/* A cell is at least this large, so that a linear side sees long runs, and starting a cell counts for little. */
#define LEAST_ROW_B 512
#define LEAST_HEIGHT_LOG2 4

#define LARGEST_PIECE_B 16
#define MOST_PIECES (SCRATCH_B / 16)

static uint32_t piece_B(const struct surface *dst, const struct surface *src)
{
    uint64_t run_el = MIN(tile_run_el(dst->tile), tile_run_el(src->tile));
    return MIN(run_el * dst->element_B, LARGEST_PIECE_B);
}

bool permutation_choose_cell(const struct surface *dst, const struct surface *src, unsigned *width_log2,
                             unsigned *height_log2)
{
    uint32_t element_B = dst->element_B;
    if (!(surface_is_scattered(dst) || surface_is_scattered(src)) || LARGEST_PIECE_B % element_B != 0)
        return false;
    *width_log2 = MAX(MAX(tile_width_log2(dst->tile), tile_width_log2(src->tile)), floor_log2(LEAST_ROW_B / element_B));
    *height_log2 = MAX(MAX(tile_height_log2(dst->tile), tile_height_log2(src->tile)), LEAST_HEIGHT_LOG2);
    bool offsets_fit = src->tile_row_pitch_B <= (uint32_t)INT32_MAX >> (*height_log2 - tile_height_log2(src->tile));
    return offsets_fit && ((uint64_t)element_B << (*width_log2 + *height_log2)) / piece_B(dst, src) <= MOST_PIECES;
}

void permutation_init(uint8_t *scratch, const struct surface *dst, const struct surface *src, unsigned width_log2,
                      unsigned height_log2)
{
    uint32_t row_B = dst->element_B << width_log2, size_B = row_B << height_log2;
    struct arena arena = arena_of(scratch);
    struct permutation *table = arena_take(&arena, sizeof(*table));
    *table = (struct permutation){
        .piece_B = piece_B(dst, src),
        .span_B = row_B << tile_height_log2(dst->tile),
        .span_count = 1u << (height_log2 - tile_height_log2(dst->tile)),
        .span_pitch_B = dst->tile_row_pitch_B,
    };

    /* In a destination as narrow as the cell, the spans follow each other as the table's entries do. */
    struct surface narrow = *dst;
    narrow.tile_row_pitch_B = table->span_B;
    table->picks_B = arena_take(&arena, size_B / table->piece_B * sizeof(uint32_t));
    for (uint32_t y = 0; y < 1u << height_log2; y++) {
        struct row to = surface_row(&narrow, 0, y, 0), from = surface_row(src, 0, y, 0);
        for (uint32_t at_B = 0; at_B < row_B; at_B += table->piece_B) {
            size_t index = (size_t)(row_take(&to, table->piece_B) - dst->base) >> floor_log2(table->piece_B);
            table->picks_B[index] = row_take(&from, table->piece_B) - src->base;
        }
    }

    uint32_t src_span_B = row_B << tile_height_log2(src->tile);
    table->ahead_B = arena_take(&arena, size_B / CACHE_LINE_B * sizeof(uint32_t));
    for (uint32_t at_B = 0; at_B < size_B; at_B += CACHE_LINE_B)
        table->ahead_B[at_B / CACHE_LINE_B] =
            at_B / src_span_B * src->tile_row_pitch_B + at_B % src_span_B + src_span_B;
}
