/* Holds the search for shared bytes against a count of each byte, and a blit's reads against the specification. */
#include "src/footprint.h"
#include "src/overlap.h"
#include "tests/engine/model.h"

#include <string.h>

#define MEMORY_B (96u << 10)
#define MAX_ACCESSES 6

static uint8_t memory[MEMORY_B];

/* 48 × 24 × 2 elements in any layout that fits the memory. */
static struct surface random_surface(void)
{
    uint8_t element_B = element_sizes_B[random_below(6)];
    struct surface surface;
    size_t size_B, offset_B = random_below(4) * random_below(3000);
    do
        surface =
            surface_around(random_tile(element_B), element_B, (struct extent){48 + random_below(3), 24, 2}, &size_B);
    while (offset_B + size_B > MEMORY_B);
    surface.base = memory + offset_B;
    return surface;
}

/* Often on the edges of tiles. */
static uint32_t random_edge(uint32_t low, uint32_t high, uint32_t tile)
{
    uint32_t edge = random_between(low, high);
    return random_below(2) ? edge : MAX(edge / tile * tile, low);
}

static struct access random_access(struct surface surface, uint32_t owner)
{
    uint32_t x = random_edge(0, 47, 16), y = random_edge(0, 23, 8), z = random_below(2);
    struct extent extent = {random_edge(x + 1, 48, 16) - x, random_edge(y + 1, 24, 8) - y, random_between(1, 2 - z)};
    return (struct access){{surface, x, y, z}, extent, owner, random_below(2)};
}

static void mark(uint8_t *owners, const struct access *access)
{
    const struct window *at = &access->window;
    for (uint32_t z = 0; z < access->extent.depth; z++) {
        for (uint32_t y = 0; y < access->extent.height_el; y++) {
            for (uint32_t x = 0; x < access->extent.width_el; x++) {
                size_t at_B =
                    at->surface.base - memory + plain_offset_B(&at->surface, at->x_el + x, at->y_el + y, at->z + z);
                for (uint32_t i = 0; i < at->surface.element_B; i++)
                    owners[at_B + i] |= 1 << access->owner;
            }
        }
    }
}

/* Returns whether there is a byte with one of the `writers` and another of the `others`. */
static bool check_overlap(const struct overlap *overlap, const uint8_t *owners, unsigned writers, unsigned others)
{
    size_t at_B = 0;
    for (; at_B < MEMORY_B; at_B++) {
        unsigned here = owners[at_B] & (writers | others);
        if (here & (here - 1) && here & writers && here & others)
            break;
    }
    assert_ptr_equal(overlap->address, at_B < MEMORY_B ? memory + at_B : NULL);
    if (overlap->address) {
        assert_true(owners[at_B] & writers & 1 << overlap->one->owner);
        assert_true(owners[at_B] & others & 1 << overlap->other->owner);
        assert_ptr_not_equal(overlap->one, overlap->other);
    }
    return overlap->address;
}

static void the_lowest_shared_byte_is_found_in_any_mix_of_surfaces(void **state)
{
    static uint8_t owners[MEMORY_B];
    unsigned found = 0, rounds = 1500;
    random_seed(1);
    for (unsigned round = 0; round < rounds; round++) {
        struct surface surfaces[] = {random_surface(), random_surface()};
        struct access accesses[MAX_ACCESSES];
        unsigned count = random_between(1, MAX_ACCESSES), writers = 0;
        memset(owners, 0, sizeof(owners));
        for (unsigned i = 0; i < count; i++) {
            accesses[i] = random_access(RANDOM_ITEM(surfaces), i);
            writers |= accesses[i].writes << i;
            mark(owners, &accesses[i]);
        }

        enum exclusive exclusive = random_below(3);
        unsigned alike = exclusive == EXCLUSIVE_WRITES ? writers : exclusive == EXCLUSIVE_READS ? ~writers : 0;
        struct overlaps overlaps;
        assert_true(overlaps_find(accesses, count, exclusive, &overlaps));
        found += check_overlap(&overlaps.mixed, owners, writers, ~writers);
        check_overlap(&overlaps.alike, owners, alike, alike);
    }
    assert_in_range(found, rounds / 10, rounds - rounds / 10);
}

static void a_blit_reads_its_box_and_the_neighbours_that_have_weight(void **state)
{
    static const struct {
        enum filter filter;
        int32_t from, to, dst_width;
        uint32_t first, end;
    } cases[] = {
        {FILTER_NEAREST, 8, 12, 16, 8, 12},    {FILTER_LINEAR, 8, 12, 4, 8, 12},
        {FILTER_LINEAR, 8, 12, 2, 8, 12},      {FILTER_LINEAR, 8, 12, 5, 7, 13},
        {FILTER_LINEAR, 12, 8, 8, 7, 13},      {FILTER_LINEAR, 0, 32, 64, 0, 32},
        {FILTER_CATMULL_ROM, 8, 12, 4, 8, 12}, {FILTER_CATMULL_ROM, 8, 12, 2, 7, 13},
        {FILTER_CATMULL_ROM, 8, 12, 8, 6, 14}, {FILTER_B_SPLINE, 8, 12, 4, 7, 13},
        {FILTER_NEAREST, 8, 8, 4, 8, 9},       {FILTER_NEAREST, 32, 32, 4, 31, 32},
    };
    const struct format *format = format_get(VK_FORMAT_R8_UNORM);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct blit blit = {
            {.format = format, {32, 1, 1}, {{cases[i].from, 0, 0}, {cases[i].to, 1, 1}}},
            {.format = format, {64, 1, 1}, {{0, 0, 0}, {cases[i].dst_width, 1, 1}}},
            cases[i].filter,
        };
        struct box read = operation_source(&(struct operation){OPERATION_BLIT, .blit = blit});
        assert_int_equal(read.window.x_el, cases[i].first);
        assert_int_equal(read.window.x_el + read.extent.width_el, cases[i].end);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lowest_shared_byte_is_found_in_any_mix_of_surfaces),
        cmocka_unit_test(a_blit_reads_its_box_and_the_neighbours_that_have_weight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
