/* Holds each instruction set's BC, ETC2 and EAC decoders to the portable ones, in memory that ends at guard pages. */
#include "src/cpu.h"
#include "tests/blocks/samples.h"
#include "tests/support/support.h"

#include <sys/mman.h>

#define GUARD_B ((size_t)65536) /* a whole number of pages everywhere */
#define ROOM_B GUARD_B
#define UNTOUCHED 0xa5

static uint8_t *map_guarded(void)
{
    uint8_t *pages = mmap(NULL, ROOM_B + 2 * GUARD_B, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(pages, MAP_FAILED);
    assert_int_equal(mprotect(pages + GUARD_B, ROOM_B, PROT_READ | PROT_WRITE), 0);
    return pages + GUARD_B;
}

/* Against one guard, against the other, or at an odd address. */
static uint8_t *place(uint8_t *room, size_t size_B)
{
    size_t offsets_B[] = {0, ROOM_B - size_B, random_between(1, 63)};
    return room + RANDOM_ITEM(offsets_B);
}

static void compare_run(const struct format *format, uint32_t count, uint8_t *input_room, uint8_t *output_room)
{
    static uint8_t expected[ROOM_B];
    size_t block_row_B = 4 * format_get(format->decoded)->element_B;
    size_t row_pitch_B = count * block_row_B + random_below(40), texels_B = 3 * row_pitch_B + count * block_row_B;
    uint8_t *blocks = place(input_room, count * format->element_B), *texels = place(output_room, texels_B);
    random_blocks(format, blocks, count);

    /* One block at a time, so that a block's neighbours and its place in the run are shown not to matter. */
    memset(expected, UNTOUCHED, ROOM_B);
    for (size_t i = 0; i < count; i++)
        block_decoder_get(format, ISA_SCALAR)(format, blocks + i * format->element_B, 1,
                                              expected + (texels - output_room) + i * block_row_B, row_pitch_B);

    for (enum isa isa = ISA_SCALAR; isa < ISA_COUNT; isa++) {
        if (!cpu_has(isa))
            continue;
        memset(output_room, UNTOUCHED, ROOM_B);
        block_decoder_get(format, isa)(format, blocks, count, texels, row_pitch_B);
        if (memcmp(output_room, expected, ROOM_B) != 0)
            fail_msg("%s differs for %u blocks of %s", isa_names[isa], count, format->name);
    }
}

static void every_instruction_set_writes_the_same_bytes_and_no_others(void **state)
{
    uint8_t *input_room = map_guarded(), *output_room = map_guarded();
    FOR_EACH_BC_OR_ETC() {
        for (uint32_t run = 0; run < 100; run++)
            compare_run(format, run < 60 ? run % 10 : random_between(10, 400), input_room, output_room);
    }
    munmap(input_room - GUARD_B, ROOM_B + 2 * GUARD_B);
    munmap(output_room - GUARD_B, ROOM_B + 2 * GUARD_B);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_instruction_set_writes_the_same_bytes_and_no_others)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
