/* Operations wait when their destinations overlap, and do not when they are plainly apart. */
#include "tests/engine/model.h"

#include <stdlib.h>

#define MOST_OPERATIONS 100000

/* Only addresses are compared, so nothing has to lie here. */
#define SOMEWHERE ((uint8_t *)0x10000040)

static struct operation operations[MOST_OPERATIONS];

static struct operation fill_at(struct surface surface, uint32_t x_el, uint32_t y_el, struct extent extent)
{
    return (struct operation){OPERATION_FILL, .fill = {{surface, x_el, y_el}, extent}};
}

static size_t order_and_count_batches(size_t count)
{
    operations_order(operations, count);
    size_t batch_count = 0;
    for (size_t i = 0; i < count; i++)
        batch_count += operations[i].waits;
    return batch_count;
}

static void shuffle(size_t count)
{
    for (size_t i = 1; i < count; i++) {
        size_t j = random_below(i + 1);
        struct operation kept = operations[i];
        operations[i] = operations[j];
        operations[j] = kept;
    }
}

static struct surface image_4096(bool tiled)
{
    struct layout layout;
    layout_init(&layout, &(struct layout_request){4096, 4096, 1, 4, 1, 4, 1, 1, tiled});
    return layout_surface(&layout, SOMEWHERE, 0);
}

static void disjoint_regions_of_an_image_are_one_batch(void **state)
{
    for (int tiled = 0; tiled < 2; tiled++) {
        for (uint32_t count = 2048; count < 18000; count += 15001) {
            for (uint32_t i = 0; i < count; i++)
                operations[i] =
                    fill_at(image_4096(tiled), i % 136 * 30, i / 136 * 30 + i % 136 % 29, (struct extent){30, 30, 1});
            shuffle(count);
            assert_int_equal(order_and_count_batches(count), 1);
        }
    }
}

static void interleaved_regions_of_a_buffer_are_one_batch(void **state)
{
    for (size_t i = 0; i < 2048; i++) {
        uint8_t *corner = SOMEWHERE + i / 64 * 30 * 7680 + i % 64 * 120;
        operations[i] = fill_at(surface_linear(corner, 4, 7680, 0), 0, 0, (struct extent){30, 30, 1});
    }
    shuffle(2048);
    assert_int_equal(order_and_count_batches(2048), 1);
}

static void disjoint_ranges_of_a_buffer_are_one_batch(void **state)
{
    for (size_t i = 0; i < MOST_OPERATIONS; i++)
        operations[i] = fill_at(surface_linear(SOMEWHERE + 10 * i, 1, 0, 0), 0, 0, (struct extent){10, 1, 1});
    shuffle(MOST_OPERATIONS);
    assert_int_equal(order_and_count_batches(MOST_OPERATIONS), 1);
}

static void equal_destinations_all_wait(void **state)
{
    for (size_t i = 0; i < MOST_OPERATIONS; i++)
        operations[i] = fill_at(image_4096(true), 5, 5, (struct extent){9, 9, 1});
    assert_int_equal(order_and_count_batches(MOST_OPERATIONS), MOST_OPERATIONS);
}

static void a_blit_waits_only_for_its_own_layer(void **state)
{
    const uint32_t layers[] = {0, 1, 2, 1, 0, 3};
    for (size_t i = 0; i < ARRAY_SIZE(layers); i++) {
        struct blit_side dst = {image_4096(true), .corners_px = {{90, 10, 1}, {20 + i, 70, 0}}};
        dst.surface.base += layers[i] * dst.surface.slice_pitch_B;
        operations[i] = (struct operation){OPERATION_BLIT, .blit.dst = dst};
    }
    assert_int_equal(order_and_count_batches(ARRAY_SIZE(layers)), 2);
    assert_true(operations[3].waits);
}

static void a_rotation_by_90_covers_the_rotated_box(void **state)
{
    operations[0] = (struct operation){OPERATION_COPY, .copy = {.dst = {image_4096(true)}, {100, 2, 1}, ROTATE_90}};
    operations[1] = fill_at(image_4096(true), 50, 0, (struct extent){1, 1, 1});
    operations[2] = fill_at(image_4096(true), 1, 99, (struct extent){1, 1, 1});
    assert_int_equal(order_and_count_batches(3), 2);
    assert_true(operations[2].waits);
}

/* Over the same memory: images with two tilings, a linear one, and regions of a buffer with either of two pitches. */
static struct operation random_aliased_fill(uint32_t kinds)
{
    static const struct tile tiles[] = {{0x1c0}, {0xaa, 0, 0x55}};
    struct tile tile = RANDOM_ITEM(tiles);
    struct canvas canvas = {{SOMEWHERE, 16384, 256 << tile_height_log2(tile), 1, tile}, {256, 64, 2}};
    uint32_t kind = random_below(4) & kinds;
    if (kind > 0)
        canvas.surface =
            surface_linear(SOMEWHERE + (kind > 1 ? random_below(999) : 0), 1, kind == 3 ? 270 : 256, 17280);
    return make_fill(&canvas, 20);
}

static void no_two_operations_of_a_batch_share_a_byte(void **state)
{
    random_seed(1);
    for (int round = 0; round < 400; round++) {
        size_t count = 1 + random_below(100);
        for (size_t i = 0; i < count; i++)
            operations[i] = random_aliased_fill(round % 4);
        operations_order(operations, count);

        uint8_t written_in[36000] = {0}, batch = 0;
        for (size_t i = 0; i < count; i++) {
            const struct window *dst = &operations[i].fill.dst;
            struct extent size = operations[i].fill.extent;
            batch += operations[i].waits;
            for (uint32_t n = 0; n < size.width_el * size.height_el * size.depth; n++) {
                uint32_t x = n % size.width_el, y = n / size.width_el % size.height_el,
                         z = n / size.width_el / size.height_el;
                size_t offset_B = dst->surface.base - SOMEWHERE +
                                  plain_offset_B(&dst->surface, dst->x_el + x, dst->y_el + y, dst->z + z);
                if (written_in[offset_B] == batch)
                    fail_msg("operation %zu of round %d has to wait", i, round);
                written_in[offset_B] = batch;
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(disjoint_regions_of_an_image_are_one_batch),
        cmocka_unit_test(interleaved_regions_of_a_buffer_are_one_batch),
        cmocka_unit_test(disjoint_ranges_of_a_buffer_are_one_batch),
        cmocka_unit_test(equal_destinations_all_wait),
        cmocka_unit_test(a_blit_waits_only_for_its_own_layer),
        cmocka_unit_test(a_rotation_by_90_covers_the_rotated_box),
        cmocka_unit_test(no_two_operations_of_a_batch_share_a_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
