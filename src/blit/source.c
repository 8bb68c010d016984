/* Copies, gathers or decodes the lines that a blit reads. */
#include "src/blit/source.h"

#include <string.h>

/* Room before a decoded row for the texels that repeat its first. */
#define MARGIN_B CACHE_LINE_B

static uint32_t block_length_px(const struct source *source)
{
    return source->transposed ? source->side->format->block_height_px : source->side->format->block_width_px;
}

static uint32_t block_breadth_px(const struct source *source)
{
    return source->transposed ? source->side->format->block_width_px : source->side->format->block_height_px;
}

/* Has the block row hold the block of a position, and returns where the position is in the block row. */
static uint32_t place_in_block_row(struct source *source, uint32_t position_px)
{
    uint32_t length_px = block_length_px(source), block = position_px / length_px;
    if (!source->block_count || source->blocks[source->block_count - 1] != block)
        source->blocks[source->block_count++] = block;
    return (source->block_count - 1) * length_px + position_px % length_px;
}

static uint64_t offset_of(struct source *source, uint32_t position_px)
{
    if (source->decode) {
        uint32_t step_el = source->transposed ? block_breadth_px(source) : 1;
        return (uint64_t)place_in_block_row(source, position_px) * step_el * source->element_B;
    }
    return blit_source_offset_B(source->blit, position_px, 0, 0);
}

/* Blocks lie side by side for rows, and one under the other for columns. */
static void take_block_rows(struct source *source, struct arena *arena)
{
    const struct format *format = source->side->format;
    size_t block_width_B = format->block_width_px * source->element_B;
    size_t row_count = format->block_height_px * (source->transposed ? source->block_count : 1);
    source->decoded_pitch_B = source->transposed ? block_width_B : block_width_B * source->block_count + 2 * MARGIN_B;
    for (size_t i = 0; i < ARRAY_SIZE(source->block_rows); i++) {
        uint8_t *texels = arena_take(arena, MARGIN_B + source->decoded_pitch_B * row_count);
        source->block_rows[i] = (struct block_row){UINT32_MAX, 0, texels + MARGIN_B};
    }
}

static void choose_range(struct source *source, int32_t first_px, int32_t last_inside_px)
{
    source->first_px = CLAMP(first_px, 0, last_inside_px);
    source->before_el = MIN((uint32_t)MAX(-first_px, 0), source->count_el - 1);
    source->inside_el = MIN(source->count_el - source->before_el, last_inside_px + 1 - source->first_px);
    if (!source->decode)
        return;
    uint32_t length_px = block_length_px(source);
    for (uint32_t block = source->first_px / length_px; block * length_px < source->first_px + source->inside_el;
         block++)
        source->blocks[source->block_count++] = block;
}

static bool reads_in_order(const struct source *source, const struct blit *blit)
{
    const struct surface *surface = &source->side->surface;
    bool is_one_stretch = tile_is_linear(surface->tile)
                              ? surface->tile_row_pitch_B == (uint64_t)source->inside_el * source->element_B
                              : (source->first_px | source->inside_el) % (1u << tile_width_log2(surface->tile)) == 0;
    struct axis axes[3];
    axes_init(axes, blit);
    return is_one_stretch && !source->decode && axes[1].src_size_px > 0 &&
           !axis_shrinks_beyond(&axes[1], filter_tap_count(blit->filter));
}

void source_init(struct source *source, const struct blit *blit, enum isa isa, const int32_t *positions_px,
                 int32_t first_px, uint32_t count_el, struct arena *arena)
{
    const struct blit_side *side = &blit->src;
    *source = (struct source){
        isa, blit, side, blit_is_transposed(blit), source_plain_format(side->format)->element_B, count_el};
    source->row = arena_take(arena, count_el * source->element_B);
    if (format_is_compressed(side->format)) {
        source->decode = block_decoder_get(side->format, isa);
        source->blocks = arena_take(arena, count_el * sizeof(uint32_t));
    }

    int32_t last_px = (int32_t)(source->transposed ? side->extent_px.height : side->extent_px.width) - 1;
    if (positions_px || source->transposed) {
        source->offsets_B = arena_take(arena, count_el * sizeof(uint64_t));
        if (side->surface.tile.xor_mask && !source->decode)
            source->positions_px = arena_take(arena, count_el * sizeof(uint32_t));
        for (uint32_t i = 0; i < count_el; i++) {
            int32_t position_px = positions_px ? positions_px[i] : first_px + (int32_t)i;
            source->offsets_B[i] = offset_of(source, CLAMP(position_px, 0, last_px));
            if (source->positions_px)
                source->positions_px[i] = CLAMP(position_px, 0, last_px);
        }
    } else {
        choose_range(source, first_px, last_px);
        source->reads_in_order = reads_in_order(source, blit);
    }
    if (source->decode)
        take_block_rows(source, arena);
}

static void decode_block_row(const struct source *source, const struct block_row *block_row)
{
    const struct surface *surface = &source->side->surface;
    const struct format *format = source->side->format;
    size_t step_B = format->block_width_px * source->element_B * (source->transposed ? format->block_height_px : 1);

    for (uint32_t i = 0, count; i < source->block_count; i += count) {
        uint32_t x_el = source->transposed ? block_row->index : source->blocks[i];
        uint32_t y_el = source->transposed ? source->blocks[i] : block_row->index;
        uint64_t most = source->transposed ? 1 : MIN(surface_run_el(surface, x_el), source->block_count - i);
        for (count = 1; count < most && source->blocks[i + count] == x_el + count;)
            count++;
        source->decode(format, surface_address(surface, x_el, y_el, block_row->z / format->block_depth_px), count,
                       block_row->z % format->block_depth_px, block_row->texels + i * step_B, source->decoded_pitch_B);
    }
}

static uint8_t *decoded_line(struct source *source, uint32_t line, uint32_t z)
{
    uint32_t breadth_px = block_breadth_px(source);
    struct block_row *block_row = &source->block_rows[z % ARRAY_SIZE(source->block_rows)];
    if (block_row->index != line / breadth_px || block_row->z != z) {
        block_row->index = line / breadth_px;
        block_row->z = z;
        decode_block_row(source, block_row);
    }
    return block_row->texels + line % breadth_px * (source->transposed ? source->element_B : source->decoded_pitch_B);
}

static uint8_t *repeat_ends(const struct source *source, uint8_t *row)
{
    size_t element_B = source->element_B;
    for (size_t i = 0; i < source->before_el; i++)
        memcpy(row + i * element_B, row + source->before_el * element_B, element_B);
    for (size_t i = source->before_el + source->inside_el; i < source->count_el; i++)
        memcpy(row + i * element_B, row + (i - 1) * element_B, element_B);
    return row;
}

/* What the offsets count from. An address is the sum of a line's part and a position's, unless y flips bits of x. */
static const uint8_t *gather_base(struct source *source, uint32_t line, uint32_t z)
{
    if (source->decode)
        return decoded_line(source, line, z);
    if (!source->positions_px)
        return source->side->surface.base + blit_source_offset_B(source->blit, 0, line, z);
    for (uint32_t i = 0; i < source->count_el; i++)
        source->offsets_B[i] = blit_source_offset_B(source->blit, source->positions_px[i], line, z);
    return source->side->surface.base;
}

uint8_t *source_read(struct source *source, uint32_t line, uint32_t z)
{
    const struct surface *surface = &source->side->surface;
    size_t before_B = source->before_el * source->element_B;
    if (source->offsets_B) {
        ISA_SELECT(gather_kernels, source->isa)
            ->gather(gather_base(source, line, z), source->offsets_B, source->count_el, source->element_B, source->row);
        return source->row;
    }
    if (source->decode) {
        size_t skipped_B = source->first_px % block_length_px(source) * source->element_B;
        return repeat_ends(source, decoded_line(source, line, z) + skipped_B - before_B);
    }
    struct row from = surface_row(surface, source->first_px, line, z), to = row_at(source->row + before_B);
    ISA_SELECT(move_kernels, source->isa)->copy_row(&to, &from, (size_t)source->inside_el * source->element_B, false);
    return repeat_ends(source, source->row);
}

static bool is_plain_range(const struct source *source)
{
    return !source->offsets_B && !source->decode;
}

struct row source_row(struct source *source, uint32_t line, uint32_t z, const struct chain *reader)
{
    if (is_plain_range(source) && source->inside_el == source->count_el) {
        struct row row = surface_row(&source->side->surface, source->first_px, line, z);
        if (chain_reads_in_place(reader, &row, source->count_el))
            return row;
    }
    return row_at(source_read(source, line, z));
}

/* As many bytes as a line has, from the next row of tiles: the nth line takes the nth share. */
static struct row share_of_next_tiles(const struct source *source, uint32_t line, uint32_t z)
{
    const struct surface *surface = &source->side->surface;
    uint32_t in_tile = line & ((1u << tile_height_log2(surface->tile)) - 1);
    uintptr_t tiles = (uintptr_t)surface_address(surface, source->first_px, line - in_tile, z);
    return row_at(
        (void *)(tiles + surface->tile_row_pitch_B + (size_t)in_tile * source->inside_el * source->element_B));
}

void source_look_ahead(const struct source *source, uint32_t line, uint32_t z, size_t size_B, struct row_sink *sink)
{
    if (!is_plain_range(source))
        return;
    /* A line may start and end within cache lines, so this goes a little further. */
    uint32_t line_B = source->inside_el * source->element_B + (source->reads_in_order ? 0 : 2 * CACHE_LINE_B);
    size_t step_B = MIN(line_B * CACHE_LINE_B / (uint32_t)size_B, 2 * CACHE_LINE_B);
    if (source->reads_in_order)
        sink->ahead = lookahead_along(share_of_next_tiles(source, line, z), step_B);
    else
        sink->ahead = lookahead_along(surface_row(&source->side->surface, source->first_px, line, z), step_B);
}
