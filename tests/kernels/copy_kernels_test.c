/* Holds the kernels of copies and fills against their twins. */
#include "tests/kernels/harness.h"
#include "tests/support/tiles.h"

static const uint8_t element_sizes_B[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

/* A rectangle that reaches the last row and column of its surface, which is linear or tiled. */
static struct window guarded_window(uint32_t element_B, uint32_t width_el, uint32_t height_el)
{
    struct window window = {.x_el = random_below(2) * random_below(100), .y_el = random_below(2) * random_below(9)};
    uint64_t right_el = window.x_el + width_el, bottom_el = window.y_el + height_el;
    size_t size_B;
    window.surface =
        surface_around(random_tile(element_B), element_B, (struct extent){right_el, bottom_el, 1}, &size_B);
    window.surface.base = guarded_noise(size_B, 1);
    return window;
}

static void try_moves(enum isa isa, uint32_t round)
{
    uint32_t element_B = RANDOM_ITEM(element_sizes_B), height_el = random_between(1, 12);
    uint32_t width_el = 1 + random_below(32 << round % 8) / element_B;
    bool stream = random_streaming();
    trial_describe("%ux%u of %u bytes, stream %d", width_el, height_el, element_B, stream);

    const struct move_kernels *kernels = KERNELS(move_kernels, isa);
    struct window src = guarded_window(element_B, width_el, height_el);
    struct window copied = guarded_window(element_B, width_el, height_el);
    TIMED("copy", kernels->copy(&copied, &src, width_el, height_el, stream));

    struct window one_row = guarded_window(element_B, width_el, 1);
    struct row to = surface_row(&one_row.surface, one_row.x_el, one_row.y_el, 0);
    struct row from = surface_row(&src.surface, src.x_el, src.y_el, 0);
    TIMED("copy a row", kernels->copy_row(&to, &from, width_el * element_B, stream && !from.run_B));

    struct pattern *pattern = guarded_noise(sizeof(*pattern), 1);
    for (size_t i = element_B; i < sizeof(pattern->bytes); i++)
        pattern->bytes[i] = pattern->bytes[i - element_B];
    struct window filled = guarded_window(element_B, width_el, height_el);
    TIMED("fill", kernels->fill(&filled, pattern, width_el, height_el, stream));
}

/* With the margins that the rotating kernels may touch, and either way up. */
static struct rows guarded_rows(ptrdiff_t element_B, uint32_t width_el, uint32_t height_el)
{
    ptrdiff_t pitch_B = (width_el + 2 * ROTATE_BLOCK_EL) * element_B;
    uint8_t *bytes = guarded_noise((height_el + 2 * ROTATE_BLOCK_EL) * pitch_B, 1);
    uint8_t *first = bytes + ROTATE_BLOCK_EL * (pitch_B + element_B);
    return random_below(2) ? (struct rows){first, pitch_B} : (struct rows){first + (height_el - 1) * pitch_B, -pitch_B};
}

/* The kernels may leave anything in the margins. */
static void keep_only(struct rows rows, size_t row_B, uint32_t height_el)
{
    uint8_t *kept = guarded_noise(row_B * height_el, 1);
    for (ptrdiff_t y = 0; y < height_el; y++)
        memcpy(kept + y * row_B, rows.first + y * rows.pitch_B, row_B);
}

static void try_rotations(enum isa isa, uint32_t round)
{
    enum { SIDE_EL = 40, PITCH_B = (SIDE_EL + 2 * ROTATE_BLOCK_EL) * MAX_ELEMENT_B };
    static uint8_t room[SIDE_EL + 2 * ROTATE_BLOCK_EL][PITCH_B];
    uint32_t element_B = RANDOM_ITEM(element_sizes_B);
    uint32_t width_el = random_between(1, SIDE_EL), height_el = random_between(1, SIDE_EL);
    trial_describe("%ux%u of %u bytes", width_el, height_el, element_B);
    struct rows src = guarded_rows(element_B, width_el, height_el);
    struct rows dst = {&room[ROTATE_BLOCK_EL][ROTATE_BLOCK_EL * MAX_ELEMENT_B], PITCH_B};

    const struct rotate_kernels *kernels = ISA_SELECT(rotate_kernels, isa);
    TIMED("transpose", isa == ISA_TWIN ? transpose_twin(dst, src, width_el, height_el, element_B)
                                       : kernels->by_element_B[element_B].transpose(dst, src, width_el, height_el));
    keep_only(dst, height_el * element_B, width_el);
    TIMED("mirror", isa == ISA_TWIN ? mirror_twin(dst, src, width_el, height_el, element_B)
                                    : kernels->by_element_B[element_B].mirror(dst, src, width_el, height_el));
    keep_only(dst, width_el * element_B, height_el);
}

static void try_gathers(enum isa isa, uint32_t round)
{
    enum { SOURCE_B = 4096, MOST_COUNT = 1024 };
    static uint64_t offsets_B[MOST_COUNT];
    static uint32_t picks_B[MOST_COUNT];
    const struct gather_kernels *kernels = KERNELS(gather_kernels, isa);
    const uint8_t *src = guarded_noise(SOURCE_B, 1);
    uint32_t element_B = RANDOM_ITEM(element_sizes_B), count_el = random_between(1, 200);
    struct permutation table = {1 << round % 5,
                                random_between(1, 4) * CACHE_LINE_B,
                                random_between(1, 4),
                                5 * CACHE_LINE_B + random_below(2),
                                picks_B,
                                picks_B};
    for (size_t i = 0; i < MOST_COUNT; i++) {
        offsets_B[i] = random_below(SOURCE_B - element_B + 1);
        picks_B[i] = random_below(SOURCE_B - table.piece_B + 1);
    }
    uint8_t *row = guarded_noise(count_el * element_B, 1);
    TIMED("gather", kernels->gather(src, offsets_B, count_el, element_B, row));
    uint8_t *spans = guarded_noise((table.span_count - 1) * table.span_pitch_B + table.span_B, 1);
    bool stream = random_streaming();
    TIMED("permute", kernels->permute(&table, spans, src, stream));
}

static void gather_and_permute_match_their_twins(void **state)
{
    hold_against_twin(try_gathers, 300);
}

static void copy_and_fill_match_their_twins(void **state)
{
    hold_against_twin(try_moves, 1500);
}

static void transpose_and_mirror_match_their_twins(void **state)
{
    hold_against_twin(try_rotations, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copy_and_fill_match_their_twins),
        cmocka_unit_test(gather_and_permute_match_their_twins),
        cmocka_unit_test(transpose_and_mirror_match_their_twins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
