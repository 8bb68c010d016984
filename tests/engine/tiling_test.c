/* Holds the tilings of GPUs against their address formulas. */
#include "memory/tiling.h"
#include "src/cpu.h"
#include "src/executor/engine.h"
#include "tests/engine/model.h"
#include "tests/support/hardware.h"

#include <stdlib.h>
#include <string.h>

static struct layout_request request_for(uint64_t modifier, uint32_t element_B, uint32_t width_px, uint32_t height_px)
{
    return (struct layout_request){width_px, height_px, 1, 1, 1, element_B, 1, 1, .modifier = modifier};
}

static void check_upload_and_download(struct engine *engine, const struct tiling *tiling, uint32_t element_B)
{
    struct extent extent = {random_between(1, 3000 / element_B), random_between(1, 300), 1};
    struct layout_request request = request_for(tiling->modifier, element_B, extent.width_el, extent.height_el);
    uint32_t unit_B = tiling_pitch_alignment_B(tiling, element_B);
    if (random_below(2))
        request.row_pitch_B = align_up(extent.width_el * element_B, unit_B) + random_below(3) * unit_B;
    struct layout layout;
    assert_true(layout_init(&layout, &request));
    size_t pitch_B = request.row_pitch_B ?: layout.levels[0].row_pitch_B;

    size_t row_B = extent.width_el * element_B, rows_B = row_B * extent.height_el;
    uint8_t *tiled = malloc(layout.size_B), *rows = malloc(rows_B), *back = malloc(rows_B);
    assert_true(tiled && rows && back);
    random_fill(rows, rows_B);
    struct window image = {layout_surface(&layout, tiled, 0)};
    const struct operation copies[] = {
        {OPERATION_COPY, .copy = {{surface_linear(rows, element_B, row_B, 0)}, image, extent}},
        {OPERATION_COPY, true, .copy = {image, {surface_linear(back, element_B, row_B, 0)}, extent}},
    };
    assert_true(engine_run(engine, copies, ARRAY_SIZE(copies)));

    for (size_t y = 0; y < extent.height_el; y++)
        for (size_t x = 0; x < extent.width_el; x++)
            if (memcmp(tiled + hardware_offset_B(tiling->modifier, pitch_B, element_B, x, y),
                       rows + y * row_B + x * element_B, element_B) != 0)
                fail_msg("modifier %#jx misplaces (%zu, %zu) of %u bytes", (uintmax_t)tiling->modifier, x, y,
                         element_B);
    assert_int_equal(memcmp(back, rows, rows_B), 0);
    free(tiled);
    free(rows);
    free(back);
}

static void bytes_lie_where_the_hardware_reads_them(void **state)
{
    struct engine *engine = engine_create(cpu_best_isa(), 2);
    assert_non_null(engine);
    random_seed(1);
    for (const struct tiling *tiling = tilings; tiling < tilings + tiling_count; tiling++)
        for (size_t i = 0; i < 2 * ARRAY_SIZE(element_sizes_B); i++)
            if (tiling_takes_element(tiling, element_sizes_B[i / 2]))
                check_upload_and_download(engine, tiling, element_sizes_B[i / 2]);
    engine_destroy(engine);
}

static void an_image_is_padded_to_whole_tiles(void **state)
{
    static const struct {
        uint64_t modifier, pitch_B, row_count;
    } cases[] = {
        {MODIFIER_LINEAR, 5464, 770},          {MODIFIER_INTEL_X, 5632, 776},
        {MODIFIER_INTEL_Y, 5504, 800},         {MODIFIER_INTEL_4, 5504, 800},
        {MODIFIER_NVIDIA_16BX2(4), 5504, 896}, {MODIFIER_ARM_U_INTERLEAVED, 5504, 784},
        {MODIFIER_VIVANTE_TILED, 5472, 772},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct layout_request request = request_for(cases[i].modifier, 4, 1366, 770);
        struct layout layout;
        assert_true(layout_init(&layout, &request));
        assert_int_equal(layout.levels[0].row_pitch_B, cases[i].pitch_B);
        assert_int_equal(layout.size_B, cases[i].pitch_B * cases[i].row_count);
    }
}

static bool is_accepted(uint64_t modifier, uint32_t element_B, uint64_t row_pitch_B, uint64_t slice_pitch_B)
{
    struct layout_request request = request_for(modifier, element_B, 100, 40);
    request.row_pitch_B = row_pitch_B;
    request.slice_pitch_B = slice_pitch_B;
    return layout_init(&(struct layout){0}, &request);
}

static void layouts_that_the_hardware_lacks_are_refused(void **state)
{
    assert_true(is_accepted(MODIFIER_INTEL_Y, 4, 512, 512 * 64));
    assert_false(is_accepted(MODIFIER_INTEL_Y, 4, 384, 0));
    assert_false(is_accepted(MODIFIER_INTEL_Y, 4, 576, 0));
    assert_false(is_accepted(MODIFIER_INTEL_Y, 4, 512, 512 * 40));
    assert_false(is_accepted(MODIFIER_INTEL_Y, 3, 0, 0));
    assert_false(is_accepted(MODIFIER(1, 4), 4, 0, 0));
    assert_true(is_accepted(MODIFIER_LINEAR, 3, 301, 0));

    const struct format *nv12 = format_get(VK_FORMAT_G8_B8R8_2PLANE_420_UNORM);
    assert_true(tiling_takes_format(tiling_get(MODIFIER_ALLWINNER_TILED), nv12));
    assert_false(tiling_takes_format(tiling_get(MODIFIER_ALLWINNER_TILED), format_get(VK_FORMAT_R8G8B8A8_UNORM)));
    assert_false(tiling_takes_format(tiling_get(MODIFIER_INTEL_Y), format_get(VK_FORMAT_D32_SFLOAT)));
}

static void modifiers_have_the_numbers_of_drm_fourcc_h(void **state)
{
    static const uint64_t numbers[] = {0,
                                       0x0100000000000001,
                                       0x0100000000000002,
                                       0x0100000000000009,
                                       0x0300000000000010,
                                       0x0300000000000011,
                                       0x0300000000000012,
                                       0x0300000000000013,
                                       0x0300000000000014,
                                       0x0300000000000015,
                                       0x0600000000000001,
                                       0x0810000000000001,
                                       0x0900000000000001};
    assert_int_equal(tiling_count, ARRAY_SIZE(numbers));
    assert_int_equal(ARRAY_SIZE(modifier_names), ARRAY_SIZE(numbers));
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
        assert_int_equal(modifier_names[i].modifier, numbers[i]);
        assert_non_null(tiling_get(numbers[i]));
        assert_false(modifier_is_compressed(numbers[i]));
    }
}

static void compressed_modifiers_are_known_as_such(void **state)
{
    /* Intel's Y and Tile 4 with CCS, AMD's DCC, NVIDIA's ROP compression, UBWC, AFBC and AFRC. */
    static const uint64_t numbers[] = {0x0100000000000004, 0x010000000000000a, 0x0200000000003901, 0x0300000000ce0014,
                                       0x0500000000000001, 0x0800000000000041, 0x0820000000000001};
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        assert_true(modifier_is_compressed(numbers[i]));
    assert_false(modifier_is_compressed(0x0100000000000003)); /* Yf */
    assert_false(modifier_is_compressed(0x0200000000001901));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_lie_where_the_hardware_reads_them),
        cmocka_unit_test(an_image_is_padded_to_whole_tiles),
        cmocka_unit_test(layouts_that_the_hardware_lacks_are_refused),
        cmocka_unit_test(modifiers_have_the_numbers_of_drm_fourcc_h),
        cmocka_unit_test(compressed_modifiers_are_known_as_such),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
