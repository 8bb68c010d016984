/* Chooses each level's tiles and adds up the levels. docs/internals/layout.md has the picture. */
#include "memory/layout.h"

#include "memory/tiling.h"

/* Rows of 512 bytes (384 for elements of 3, 6, 12 and 24) copy at the speed of memory; narrower ones do not. */
#define OWN_TILE_ROW_B 512
#define OWN_TILE_HEIGHT_LOG2 3

/* Padding to whole tiles may add one element to this many, which is 14.3%. */
#define ELEMENTS_PER_PADDING 7

const uint8_t layout_uuid[16] = "Ferry 512x8 v1";

static uint64_t padded_el(const struct level_layout *level, unsigned width_log2)
{
    return multiply_saturating(align_up(level->width_el, 1u << width_log2),
                               align_up(level->height_el, 1u << OWN_TILE_HEIGHT_LOG2));
}

static uint64_t most_padded_el(const struct level_layout *level)
{
    uint64_t used_el = (uint64_t)level->width_el * level->height_el;
    return add_saturating(used_el, used_el / ELEMENTS_PER_PADDING);
}

static void set_tiles(struct level_layout *level, struct tile tile, uint64_t row_pitch_B)
{
    uint32_t tile_height_el = 1u << tile_height_log2(tile);
    level->tile = tile;
    level->row_pitch_B = row_pitch_B;
    level->slice_pitch_B = multiply_saturating(row_pitch_B, align_up(level->height_el, tile_height_el));
}

/*
 * Takes the widest tile, or one half as wide, or plain rows: the first that wastes little. A smaller level may so waste
 * more, and what this returns for a slice is therefore a bound that holds for every choice and grows with the extent.
 */
static uint64_t choose_own_tiles(struct level_layout *level, uint32_t element_B)
{
    unsigned widest_log2 = floor_log2(OWN_TILE_ROW_B / element_B);
    set_tiles(level, (struct tile){0}, (uint64_t)level->width_el * element_B);
    for (unsigned width_log2 = widest_log2 - 1; width_log2 <= widest_log2; width_log2++)
        if (padded_el(level, width_log2) <= most_padded_el(level))
            set_tiles(level, tile_of_rows(width_log2, OWN_TILE_HEIGHT_LOG2),
                      align_up(level->width_el, 1u << width_log2) * element_B);
    return multiply_saturating(MIN(padded_el(level, widest_log2), most_padded_el(level)), element_B);
}

/* Replaces the least pitch by the one that was asked for, if any. False if that is too small or out of line. */
static bool take_pitch(uint64_t *pitch_B, uint64_t wanted_B, uint32_t alignment_B)
{
    uint64_t least_B = *pitch_B;
    *pitch_B = wanted_B ? wanted_B : align_up(least_B, alignment_B);
    return !wanted_B || (wanted_B >= least_B && wanted_B % alignment_B == 0);
}

static bool use_tiling(struct level_layout *level, const struct tiling *tiling, const struct layout_request *request,
                       uint32_t padding_B)
{
    uint32_t element_B = request->element_B;
    /* Programs divide a row pitch by the texel size, so padding comes in whole elements. */
    uint64_t pitch_B = (level->width_el + divide_up(padding_B, element_B)) * element_B;
    bool fits = take_pitch(&pitch_B, request->row_pitch_B, tiling_pitch_alignment_B(tiling, element_B));
    set_tiles(level, tiling_tile(tiling, element_B), pitch_B);
    return take_pitch(&level->slice_pitch_B, request->slice_pitch_B, tiling->offset_alignment_B) && fits;
}

/* Returns where the bytes start that it adds to `*end_B`. */
static uint64_t append(uint64_t *end_B, uint32_t padding_B, uint32_t alignment_B, uint64_t count, uint64_t each_B)
{
    uint64_t start_B = align_up(add_saturating(*end_B, padding_B), alignment_B);
    *end_B = add_saturating(start_B, multiply_saturating(count, each_B));
    return start_B;
}

static uint32_t shrink(uint32_t size, uint32_t level)
{
    return MAX(size >> level, 1);
}

bool layout_init(struct layout *layout, const struct layout_request *request)
{
    debug_assert(request->level_count <= MAX_LEVELS);
    *layout = (struct layout){.alignment_B = CACHE_LINE_B, .element_B = request->element_B};
    const struct tiling *tiling = tiling_get(request->modifier);
    bool is_explicit = request->row_pitch_B || request->slice_pitch_B;
    if (!tiling || !tiling_takes_element(tiling, request->element_B) || (is_explicit && request->level_count > 1))
        return false;
    layout->alignment_B = MAX(tiling->offset_alignment_B, CACHE_LINE_B);
    uint32_t padding_B = request->tiled || request->modifier != MODIFIER_LINEAR || is_explicit ? 0 : request->padding_B;

    for (uint32_t i = 0; i < request->level_count; i++) {
        struct level_layout *level = &layout->levels[i];
        level->width_el = divide_up(shrink(request->width_px, i), request->block_width_px);
        level->height_el = divide_up(shrink(request->height_px, i), request->block_height_px);
        uint64_t slice_count =
            divide_up(shrink(request->depth, i), MAX(request->block_depth_px, 1)) * request->slices_per_depth;
        level->slice_count = slice_count;

        uint64_t reserved_B = 0;
        if (request->tiled)
            reserved_B = choose_own_tiles(level, request->element_B);
        else if (!use_tiling(level, tiling, request, padding_B))
            return false;
        level->offset_B = append(&layout->used_B, padding_B, layout->alignment_B, slice_count, level->slice_pitch_B);
        append(&layout->size_B, padding_B, layout->alignment_B, slice_count, MAX(reserved_B, level->slice_pitch_B));
    }
    return true;
}
