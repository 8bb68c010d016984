/* Holds each instruction set's ASTC decoder to the portable one, in memory that ends at guard pages. */
#include "memory/layout.h"
#include "src/executor/engine.h"
#include "tests/blocks/astc/samples.h"

#include <sys/mman.h>

#define MAX_BLOCKS 128
#define ROOM_B ((size_t)256 * 1024) /* a whole number of pages everywhere */
#define UNTOUCHED 0xa5

/* Most random blocks are illegal, so most of those get further tries. */
static void random_block(const struct format *format, uint8_t *block)
{
    uint8_t texels[MAX_BLOCK_TEXELS_B];
    do {
        random_fill(block, BLOCK_B);
        if (random_below(200) == 0)
            set_bits(block, 0, 64, UINT64_MAX << 10 | random_below(2) << 9 | 0x1FC); /* a void extent */
        block_decoder_get(format, cpu_best_isa())(format, block, 1, 0, texels,
                                                  format->block_width_px * texel_B(format));
    } while (texel_at(format, texels, 0) == magenta(format) && random_below(100) != 0);
}

static void compare_run(const struct format *format, uint32_t count, bool is_at_end, uint8_t *input, uint8_t *output)
{
    static uint8_t expected[ROOM_B];
    size_t block_row_B = format->block_width_px * texel_B(format), row_pitch_B = count * block_row_B + random_below(40);
    size_t texels_B = (format->block_height_px - 1) * row_pitch_B + count * block_row_B;
    uint32_t z_px = random_below(format->block_depth_px);
    size_t offset_B = is_at_end ? ROOM_B - texels_B : 0;
    uint8_t *blocks = input + (is_at_end ? ROOM_B - count * BLOCK_B : 0);

    /* One block at a time, which shows that its neighbours in a batch do not matter. */
    memset(expected, UNTOUCHED, ROOM_B);
    for (size_t i = 0; i < count; i++) {
        random_block(format, blocks + i * BLOCK_B);
        block_decoder_get(format, ISA_SCALAR)(format, blocks + i * BLOCK_B, 1, z_px,
                                              expected + offset_B + i * block_row_B, row_pitch_B);
    }
    if (!is_at_end && count % 2)
        blocks = memmove(blocks + 1, blocks, count * BLOCK_B);

    for (enum isa isa = ISA_SCALAR; isa < ISA_COUNT; isa++) {
        if (!cpu_has(isa))
            continue;
        memset(output, UNTOUCHED, ROOM_B);
        block_decoder_get(format, isa)(format, blocks, count, z_px, output + offset_B, row_pitch_B);
        if (memcmp(output, expected, ROOM_B) != 0)
            fail_msg("%s differs for %u blocks of %s", isa_names[isa], count, format->name);
    }
}

static void every_instruction_set_writes_the_same_bytes_and_no_others(void **state)
{
    /* A guard, the input, a guard, the output and a guard. */
    uint8_t *pages = mmap(NULL, 5 * ROOM_B, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(pages, MAP_FAILED);
    uint8_t *input = pages + ROOM_B, *output = pages + 3 * ROOM_B;
    assert_int_equal(mprotect(input, ROOM_B, PROT_READ | PROT_WRITE), 0);
    assert_int_equal(mprotect(output, ROOM_B, PROT_READ | PROT_WRITE), 0);

    static const uint32_t counts[] = {0, 1, 2, 65, MAX_BLOCKS};
    FOR_EACH_ASTC_FORMAT(format) {
        for (size_t i = 0; i < 2 * ARRAY_SIZE(counts); i++)
            compare_run(format, counts[i / 2], i % 2, input, output);
    }
    munmap(pages, 5 * ROOM_B);
}

/* The image is a column of blocks, and the last of them reaches past it. */
static void a_blit_takes_each_slice_from_its_block(void **state)
{
    enum { COUNT = 3 };
    static uint8_t blocks[COUNT][BLOCK_B], expected[COUNT * MAX_BLOCK_TEXELS_B], texels[sizeof(expected)];
    struct engine *engine = engine_create(cpu_best_isa(), 1);
    assert_non_null(engine);
    FOR_EACH_ASTC_FORMAT(format) {
        if (format->numeric != NUMERIC_SRGB)
            continue;
        VkExtent3D size = {format->block_width_px, format->block_height_px,
                           COUNT * format->block_depth_px - (format->block_depth_px > 1)};
        size_t row_B = size.width * texel_B(format), slice_B = row_B * size.height;
        for (size_t i = 0; i < COUNT; i++) {
            random_block(format, blocks[i]);
            decode_row(format, blocks[i], 1, expected + i * format->block_depth_px * slice_B);
        }
        struct layout layout;
        layout_init(&layout, &(struct layout_request){size.width, size.height, size.depth, 1, 1, BLOCK_B, size.width,
                                                      size.height, .block_depth_px = format->block_depth_px});
        assert_int_equal(layout.size_B, sizeof(blocks));

        VkOffset3D corner = {size.width, size.height, size.depth};
        struct blit blit = {
            {layout_surface(&layout, blocks[0], 0), format, size, {{0}, corner}},
            {surface_linear(texels, 4, row_B, slice_B), format_get(format->decoded), size, {{0}, corner}}};
        assert_true(engine_run(engine, &(struct operation){OPERATION_BLIT, .blit = blit}, 1));
        assert_memory_equal(texels, expected, size.depth * slice_B);
    }
    engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_instruction_set_writes_the_same_bytes_and_no_others),
        cmocka_unit_test(a_blit_takes_each_slice_from_its_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
