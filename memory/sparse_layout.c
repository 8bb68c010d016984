/* A block's bits are shared out among its sides in turn, and inside it rows and slices follow one another. */
#include "memory/sparse_layout.h"

struct block_shape sparse_block_shape(uint32_t element_B, bool is_3d)
{
    unsigned bits = floor_log2(SPARSE_BLOCK_B / element_B);
    if (is_3d)
        return (struct block_shape){1U << (bits + 2) / 3, 1U << (bits + 1) / 3, 1U << bits / 3};
    return (struct block_shape){1U << (bits + 1) / 2, 1U << bits / 2, 1};
}

uint32_t layout_init_sparse(struct layout *layout, const struct layout_request *request, bool is_3d)
{
    debug_assert(sparse_takes_element(request->element_B) && request->level_count <= MAX_LEVELS);
    struct block_shape block = sparse_block_shape(request->element_B, is_3d);
    struct tile tile = {(block.height_el - 1) * block.width_el, (block.depth - 1) * block.height_el * block.width_el};
    *layout = (struct layout){.alignment_B = SPARSE_BLOCK_B, .element_B = request->element_B};

    uint32_t first_tail_level = 0;
    for (uint32_t i = 0; i < request->level_count; i++) {
        uint32_t width_px = MAX(request->width_px >> i, 1), height_px = MAX(request->height_px >> i, 1),
                 depth = MAX(request->depth >> i, 1);
        struct level_layout *level = &layout->levels[i];
        *level = (struct level_layout){.offset_B = layout->used_B,
                                       .width_el = divide_up(width_px, request->block_width_px),
                                       .height_el = divide_up(height_px, request->block_height_px),
                                       .slice_count = depth * request->slices_per_depth};

        uint64_t slice_count = level->slice_count;
        if (width_px >= block.width_el * request->block_width_px &&
            height_px >= block.height_el * request->block_height_px && depth >= block.depth) {
            uint64_t block_row_B = divide_up(level->width_el, block.width_el) * SPARSE_BLOCK_B;
            level->tile = tile;
            level->row_pitch_B = block_row_B / block.height_el;
            level->slice_pitch_B = block_row_B * divide_up(level->height_el, block.height_el);
            slice_count = divide_up(slice_count, block.depth);
            first_tail_level++;
        } else {
            level->row_pitch_B = (uint64_t)level->width_el * request->element_B;
            level->slice_pitch_B = level->row_pitch_B * level->height_el;
        }
        layout->used_B = align_up(
            add_saturating(layout->used_B, multiply_saturating(slice_count, level->slice_pitch_B)), CACHE_LINE_B);
    }
    layout->size_B = layout->used_B = align_up(layout->used_B, SPARSE_BLOCK_B);
    return first_tail_level;
}
