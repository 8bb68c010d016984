/* Properties that every image layout has. */
#include "tests/engine/model.h"

#include <stdlib.h>

static struct layout layout_of(uint32_t width_px, uint32_t height_px, uint8_t element_B, bool tiled)
{
    struct layout layout;
    layout_init(&layout, &(struct layout_request){width_px, height_px, 1, 1, 1, element_B, 1, 1, tiled});
    return layout;
}

static void claim_level(const struct layout *layout, uint32_t index, uint8_t *claimed)
{
    const struct level_layout *level = &layout->levels[index];
    struct surface surface = layout_surface(layout, claimed, index);
    for (uint32_t row = 0; row < level->slice_count * level->height_el; row++) {
        for (uint32_t x = 0; x < level->width_el; x++) {
            uint32_t y = row % level->height_el, z = row / level->height_el;
            size_t offset_B = level->offset_B + plain_offset_B(&surface, x, y, z);
            if (offset_B + layout->element_B > layout->size_B ||
                surface_address(&surface, x, y, z) != claimed + offset_B)
                fail_msg("element (%u, %u, %u) of level %u is misplaced", x, y, z, index);
            for (uint32_t i = 0; i < layout->element_B; i++)
                if (claimed[offset_B + i]++)
                    fail_msg("element (%u, %u, %u) of level %u shares a byte", x, y, z, index);
        }
    }
}

static void elements_lie_inside_the_size_and_share_no_byte(void **state)
{
    random_seed(1);
    uint32_t tiled_count = 0;
    for (int i = 0; i < 320; i++) {
        struct layout_request request = {.element_B = 1 + i % 32, .tiled = i % 5 != 0, .padding_B = i % 3 * 100};
        request.block_width_px = request.block_height_px = i % 7 == 0 ? 5 : 1;
        request.width_px = 1 + random_below(3000 / request.element_B);
        request.height_px = 1 + random_below(70);
        request.depth = 1 + random_below(2);
        request.slices_per_depth = 1 + random_below(2);
        request.level_count = 1 + random_below(MAX_LEVELS);

        struct layout layout;
        layout_init(&layout, &request);
        uint8_t *claimed = calloc(1, layout.size_B);
        assert_non_null(claimed);
        for (uint32_t level = 0; level < request.level_count; level++)
            claim_level(&layout, level, claimed);
        free(claimed);
        tiled_count += !tile_is_linear(layout.levels[0].tile);
    }
    assert_true(tiled_count > 40);
}

static struct layout_request random_request(void)
{
    static const uint8_t blocks_px[][2] = {{1, 1}, {1, 1}, {1, 1}, {2, 1}, {4, 4}, {5, 4}, {12, 10}};
    const uint8_t *block_px = RANDOM_ITEM(blocks_px);
    struct layout_request request = {.block_width_px = block_px[0], .block_height_px = block_px[1]};
    request.width_px = 1 + random_below(2 << random_below(15));
    request.height_px = 1 + random_below(2 << random_below(15));
    request.depth = 1 + random_below(3);
    request.slices_per_depth = random_between(1, 6) << random_below(7); /* layers and samples */
    request.level_count = random_between(1, MAX_LEVELS);
    request.element_B = RANDOM_ITEM(element_sizes_B);
    request.tiled = random_below(4);
    request.padding_B = random_below(2) * 100;
    return request;
}

static void a_larger_image_never_needs_less_memory(void **state)
{
    assert_true(layout_of(64, 7, 4, true).size_B <= layout_of(65, 7, 4, true).size_B);
    assert_true(layout_of(128, 57, 4, true).size_B <= layout_of(129, 57, 4, true).size_B);
    random_seed(3);
    for (int i = 0; i < 100000; i++) {
        struct layout_request request = random_request();
        struct layout smaller, larger;
        layout_init(&smaller, &request);
        uint32_t *sizes[] = {&request.width_px, &request.height_px, &request.depth, &request.slices_per_depth};
        *RANDOM_ITEM(sizes) += 1 + random_below(1 << random_below(8));
        request.level_count += request.level_count < MAX_LEVELS && random_below(8) == 0;
        layout_init(&larger, &request);
        assert_in_range(smaller.size_B, smaller.used_B, larger.size_B);
    }
}

/* Worked out by hand from docs/internals/layout.md: tiles of 128, then of 64 texels, then plain rows. */
static void levels_follow_each_other_without_the_reserve(void **state)
{
    struct layout layout;
    layout_init(&layout, &(struct layout_request){380, 30, 1, 2, 4, 4, 1, 1, true});
    const uint64_t slices_B[] = {384 * 32 * 4, 192 * 16 * 4, 95 * 7 * 4};
    assert_int_equal(layout.levels[1].offset_B, 2 * slices_B[0]);
    assert_int_equal(layout.levels[2].offset_B, 2 * (slices_B[0] + slices_B[1]));
    assert_int_equal(layout.levels[3].offset_B, align_up(2 * (slices_B[0] + slices_B[1] + slices_B[2]), 64));
}

static void no_image_takes_15_percent_more_than_its_texels(void **state)
{
    random_seed(2);
    for (int i = 0; i < 100000; i++) {
        uint64_t width_px = 1 + random_below(2 << i % 14), height_px = 1 + random_below(2 << i / 14 % 14);
        uint8_t element_B = 1 + random_below(32);
        assert_true(layout_of(width_px, height_px, element_B, true).size_B * 100 <=
                    width_px * height_px * element_B * 115);
    }
}

static void large_rgba8_images_have_tiles_of_128_by_8(void **state)
{
    for (uint32_t side_px = 1024; side_px <= 16384; side_px++) {
        struct level_layout level = layout_of(side_px, side_px, 4, true).levels[0];
        assert_int_equal(1 << tile_width_log2(level.tile), 128);
        assert_int_equal(1 << tile_height_log2(level.tile), 8);
    }
}

static void linear_rows_are_tight_unless_padding_is_asked_for(void **state)
{
    assert_int_equal(layout_of(1001, 50, 3, false).levels[0].row_pitch_B, 3003);

    struct layout padded;
    layout_init(&padded, &(struct layout_request){1001, 50, 1, 1, 1, 3, 1, 1, false, 100});
    assert_in_range(padded.levels[0].row_pitch_B, 3103, 3200);
    assert_int_equal(padded.levels[0].row_pitch_B % 3, 0);
    assert_true(padded.levels[0].offset_B >= 100);
}

static void a_level_rounds_its_own_texels_up_to_blocks(void **state)
{
    struct layout layout;
    layout_init(&layout, &(struct layout_request){20, 36, 1, 1, 6, 8, 4, 4, true});
    const uint32_t widths_el[] = {5, 3, 2, 1, 1, 1}, heights_el[] = {9, 5, 3, 1, 1, 1};
    for (int i = 0; i < 6; i++) {
        assert_int_equal(layout.levels[i].width_el, widths_el[i]);
        assert_int_equal(layout.levels[i].height_el, heights_el[i]);
    }
}

static void a_size_that_overflows_is_the_largest_number(void **state)
{
    struct layout layout;
    layout_init(&layout, &(struct layout_request){UINT32_MAX, UINT32_MAX, 9, 9, 3, 32, 1, 1, true});
    assert_int_equal(layout.size_B, UINT64_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elements_lie_inside_the_size_and_share_no_byte),
        cmocka_unit_test(a_larger_image_never_needs_less_memory),
        cmocka_unit_test(levels_follow_each_other_without_the_reserve),
        cmocka_unit_test(no_image_takes_15_percent_more_than_its_texels),
        cmocka_unit_test(large_rgba8_images_have_tiles_of_128_by_8),
        cmocka_unit_test(linear_rows_are_tight_unless_padding_is_asked_for),
        cmocka_unit_test(a_level_rounds_its_own_texels_up_to_blocks),
        cmocka_unit_test(a_size_that_overflows_is_the_largest_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
