/* The kernels of copies and fills, against their portable twins. */
#include "src/copy/kernels.h"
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
    bool stream = random_below(2);
    trial_describe("%ux%u of %u bytes, stream %d", width_el, height_el, element_B, stream);

    const struct move_kernels *kernels = ISA_SELECT(move_kernels, isa);
    struct window src = guarded_window(element_B, width_el, height_el);
    struct window copied = guarded_window(element_B, width_el, height_el);
    kernels->copy(&copied, &src, width_el, height_el, stream);

    struct pattern *pattern = guarded_noise(sizeof(*pattern), 1);
    for (size_t i = element_B; i < sizeof(pattern->bytes); i++)
        pattern->bytes[i] = pattern->bytes[i - element_B];
    struct window filled = guarded_window(element_B, width_el, height_el);
    kernels->fill(&filled, pattern, width_el, height_el, stream);
}

/* With the margins that the rotating kernels may touch, and either way up. */
static struct rows guarded_rows(ptrdiff_t element_B, uint32_t width_el, uint32_t height_el)
{
    ptrdiff_t pitch_B = (width_el + 2 * ROTATE_BLOCK_EL) * element_B;
    uint8_t *bytes = guarded_noise((height_el + 2 * ROTATE_BLOCK_EL) * pitch_B, 1);
    uint8_t *first = bytes + ROTATE_BLOCK_EL * (pitch_B + element_B);
    return random_below(2) ? (struct rows){first, pitch_B} : (struct rows){first + (height_el - 1) * pitch_B, -pitch_B};
}

static void try_rotations(enum isa isa, uint32_t round)
{
    uint32_t element_B = RANDOM_ITEM(element_sizes_B);
    uint32_t width_el = random_between(1, 40), height_el = random_between(1, 40);
    trial_describe("%ux%u of %u bytes", width_el, height_el, element_B);

    const struct rotate_kernels *kernels = ISA_SELECT(rotate_kernels, isa);
    struct rows src = guarded_rows(element_B, width_el, height_el);
    kernels->by_element_B[element_B].transpose(guarded_rows(element_B, height_el, width_el), src, width_el, height_el);
    kernels->by_element_B[element_B].mirror(guarded_rows(element_B, width_el, height_el), src, width_el, height_el);
}

static void copy_and_fill_match_their_portable_twins(void **state)
{
    hold_against_portable(try_moves, 1500);
}

static void transpose_and_mirror_match_their_portable_twins(void **state)
{
    hold_against_portable(try_rotations, 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copy_and_fill_match_their_portable_twins),
        cmocka_unit_test(transpose_and_mirror_match_their_portable_twins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
