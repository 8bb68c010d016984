/* Holds copies and fills against the model, for every instruction set, with and without streaming, on any layout. */
#include "memory/pages.h"
#include "src/copy/copy.h"
#include "src/cpu.h"
#include "tests/engine/model.h"

#include <stdlib.h>
#include <string.h>

/* Runs the jobs last to first, in random groups, as threads might. */
static void run_in_pieces(const struct operation *operation, struct worker *worker)
{
    const struct operation_class *class = operation->kind == OPERATION_COPY ? &copy_class : &fill_class;
    for (uint64_t end = class->job_count(operation), first; end > 0; end = first) {
        first = random_below(end);
        class->run(operation, first, end, worker);
        worker->resumed = random_below(2);
    }
}

static void check(const struct canvas *dst, const struct operation *operation, uint8_t *scratch)
{
    uint8_t *before = malloc(dst->size_B);
    assert_non_null(before);
    memcpy(before, dst->expected, dst->size_B);
    model_run(dst, operation);
    for (enum isa isa = 0; isa < ISA_COUNT; isa++) {
        for (int stream = 0; stream < 2 && cpu_has(isa); stream++) {
            memcpy(dst->surface.base, before, dst->size_B);
            run_in_pieces(operation, &(struct worker){isa, stream, scratch});
            canvas_assert_as_expected(dst);
        }
    }
    free(before);
}

/* Often whole tiles, and up to a few cells in size. */
static struct extent random_size(uint32_t element_B)
{
    if (random_below(3) == 0)
        return (struct extent){128 << random_below(element_B > 4 ? 1 : 3), 8 << random_below(5), 1 + random_below(2)};
    return (struct extent){1 + random_below(1400 / element_B), 1 + random_below(160), 1 + random_below(2)};
}

static void check_copies(enum rotation rotation, int count, uint8_t *scratch)
{
    random_seed(rotation);
    for (int i = 0; i < count; i++) {
        uint32_t element_B = element_sizes_B[i % ARRAY_SIZE(element_sizes_B)];
        struct canvas src = canvas_create(element_B, random_size(element_B));
        struct canvas dst = canvas_create_tiled(random_below(4) ? random_tile(element_B) : src.surface.tile, element_B,
                                                random_below(2) ? src.extent : random_size(element_B));
        for (uint32_t most_el = 5; most_el < 2000; most_el *= 18) {
            struct operation operation = make_copy(&dst, &src, rotation, most_el);
            check(&dst, &operation, scratch);
        }
        canvas_destroy(&src);
        canvas_destroy(&dst);
    }
}

static void copies_write_their_box_and_nothing_else(void **scratch)
{
    check_copies(ROTATE_0, 1000, *scratch);
}

static void rotated_copies_put_each_element_in_its_place(void **scratch)
{
    for (enum rotation rotation = ROTATE_90; rotation <= ROTATE_270; rotation++)
        check_copies(rotation, 100, *scratch);
}

static void fills_write_their_box_and_nothing_else(void **scratch)
{
    random_seed(4);
    for (int i = 0; i < 300; i++) {
        uint32_t element_B = element_sizes_B[i % ARRAY_SIZE(element_sizes_B)];
        struct canvas dst = canvas_create(element_B, random_size(element_B));
        for (uint32_t most_el = 5; most_el < 2000; most_el *= 18) {
            struct operation operation = make_fill(&dst, most_el);
            check(&dst, &operation, NULL);
        }
        canvas_destroy(&dst);
    }
}

static void rows_longer_than_a_cell_are_cut_without_seams(void **scratch)
{
    random_seed(5);
    for (int i = 0; i < 20; i++) {
        uint32_t element_B = element_sizes_B[i % ARRAY_SIZE(element_sizes_B)];
        struct extent extent = {150000 / element_B, 1 + i % 3, 1};
        struct canvas src = canvas_create(element_B, extent), dst = canvas_create(element_B, extent);
        struct operation copy = make_copy(&dst, &src, ROTATE_0, UINT32_MAX), fill = make_fill(&dst, UINT32_MAX);
        check(&dst, &copy, *scratch);
        check(&dst, &fill, NULL);
        canvas_destroy(&src);
        canvas_destroy(&dst);
    }
}

static void the_last_job_of_a_row_past_4_gib_ends_the_row(void **scratch)
{
    const uint64_t size_B = (UINT64_C(4) << 30) + 100000;
    uint8_t *pages = pages_allocate(size_B + 1);
    if (!pages)
        skip();
    struct operation operation = {OPERATION_FILL, .fill = {{surface_linear(pages, 1, 0, 0)}, {size_B, 1, 1}, {7}}};
    uint64_t count = fill_class.job_count(&operation);
    fill_class.run(&operation, count - 1, count, &(struct worker){cpu_best_isa()});
    assert_int_equal(pages[size_B - 1], 7);
    assert_int_equal(pages[size_B], 0);
    assert_int_equal(pages[(uint32_t)size_B - 1], 0);
    pages_free(pages, size_B + 1);
}

static int allocate_scratch(void **scratch)
{
    *scratch = malloc(SCRATCH_B);
    return *scratch ? 0 : -1;
}

static int free_scratch(void **scratch)
{
    free(*scratch);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_write_their_box_and_nothing_else),
        cmocka_unit_test(rotated_copies_put_each_element_in_its_place),
        cmocka_unit_test(fills_write_their_box_and_nothing_else),
        cmocka_unit_test(rows_longer_than_a_cell_are_cut_without_seams),
        cmocka_unit_test(the_last_job_of_a_row_past_4_gib_ends_the_row),
    };
    return cmocka_run_group_tests(tests, allocate_scratch, free_scratch);
}
