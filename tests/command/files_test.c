/* How `ferry blit` treats bad input files, its limits, and the place that it writes to. */
#include "tests/command/command.h"

#include <stdlib.h>
#include <zlib.h>

static int make_input(void **state)
{
    if (enter_scratch_folder(state))
        return -1;
    uint16_t samples[16 * 16 * 3];
    for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
        samples[i] = (uint32_t)(i * i * 2654435761u) >> 16;
    write_png("in.png", (struct png_form){PNG_COLOR_TYPE_RGB, 16}, 16, 16, samples);
    return 0;
}

static void write_blank_png(const char *path, uint32_t width_px, uint32_t height_px)
{
    uint16_t *samples = calloc((size_t)width_px * height_px, sizeof(*samples));
    write_png(path, (struct png_form){PNG_COLOR_TYPE_GRAY, 1}, width_px, height_px, samples);
    free(samples);
}

static void a_bad_input_is_named_with_its_cause(void **state)
{
    static const char *const cases[][2] = {
        {":", "cannot read 'bad': No such file"},
        {"mkdir bad", "Is a directory"},
        {": > bad", "the file is empty"},
        {"echo hello > bad", "not a PNG, KTX, DDS or ASTC file"},
        {"ln -s /dev/zero bad", "not a PNG, KTX, DDS or ASTC file"},
        {"printf '\\377\\330\\377\\340' > bad", "it is JPEG"},
        {"tr -d '\\r' < in.png > bad", "transfer as text"},
        {"head -c 5 in.png > bad", "truncated"},
        {"head -c 20 in.png > bad", "truncated"},
        {"head -c 700 in.png > bad", "truncated"},
        {"head -c -4 in.png > bad", "truncated"},
        {"{ head -c 700 in.png; printf oops; tail -c +705 in.png; } > bad", "bad PNG: IDAT"},
        {"cp in.png bad; truncate -s 5G bad", "the limit is 4 GiB"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        expect(0, "", "rm -rf bad; %s", cases[i][0]);
        expect_refusal(1, cases[i][1], "bad");
    }
    expect_refusal(1, "only level 0", "in.png --level 1");
}

/* Gives grey.png a chunk after its header. */
static void add_chunk(const char *name, const uint8_t data[4], uint32_t crc_damage)
{
    uint8_t chunk[16] = {0, 0, 0, 4};
    memcpy(mempcpy(chunk + 4, name, 4), data, 4);
    png_save_uint_32(chunk + 12, crc32(0, chunk + 4, 8) ^ crc_damage);
    write_file("chunk", chunk, sizeof(chunk));
    expect(0, "", "{ head -c 33 grey.png; cat chunk; tail -c +34 grey.png; } > more.png; mv more.png grey.png");
}

static void cicp_overrides_gamma_and_a_damaged_chunk_counts_for_nothing(void **state)
{
    static const uint8_t gamma_of_1[] = {0, 1, 0x86, 0xa0};
    static const struct {
        uint8_t transfer; /* of cICP, or 0 for none */
        uint32_t gamma_damage, grey;
    } cases[] = {{0, 0, 128}, {13, 0, 188}, {0, 1, 188}, {8, 1, 128}};
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        write_png("grey.png", (struct png_form){PNG_COLOR_TYPE_GRAY, 8}, 2, 1, (uint16_t[]){0, 255});
        add_chunk("gAMA", gamma_of_1, cases[i].gamma_damage);
        if (cases[i].transfer)
            add_chunk("cICP", (uint8_t[]){1, cases[i].transfer, 0, 1}, 0);
        assert_int_equal(blit("grey.png --size 1x1").pixels[0][0], cases[i].grey);
    }
}

static void control_characters_in_a_name_are_escaped(void **state)
{
    expect_refusal(1, "'a\\x1b[2J\\x0ab'", "\"$(printf 'a\\033[2J\\nb')\"");
}

static void the_limit_on_a_side_is_exact(void **state)
{
    write_blank_png("wide.png", 16384, 1);
    assert_int_equal(blit("wide.png --size 16x").height_px, 1);
    expect_refusal(1, "32768x2 pixels is too large", "wide.png --size x2");
    write_blank_png("wide.png", 16385, 1);
    expect_refusal(1, "16385x1 pixels is too large: the limit is 16384", "wide.png");
}

static void too_little_memory_is_an_error(void **state)
{
#ifdef __SANITIZE_ADDRESS__
    skip(); /* The sanitizer reserves more than any limit would allow. */
#endif
    expect(1, "no memory for", "ulimit -v 500000; ferry blit in.png huge.png --size 16384x16384");
    expect(0, "ulimit -v",
           "ulimit -v 500000; ferry blit in.png huge.png --size 16384x16384 2>&1 | grep -E ' [0-9]{1,9} are free'");
    expect(1, "not enough memory to read",
           "cp in.png long; truncate -s 3G long; ulimit -v 500000; ferry blit long huge.png");
    expect(1, "", "test -e huge.png");
}

static void a_failed_write_leaves_the_old_file_and_no_other(void **state)
{
    expect(1, "cannot write 'full/out.png': File too large",
           "mkdir full; echo old > full/out.png; ulimit -f 1; ferry blit in.png full/out.png --size 64x64");
    expect(0, "", "[ \"$(ls -A full)\" = out.png ] && [ \"$(cat full/out.png)\" = old ]");
    expect(1, "cannot write 'nowhere/out.png': No such file", "ferry blit in.png nowhere/out.png");
    expect(1, "cannot write 'full': Is a directory", "ferry blit in.png full");
}

static void a_replaced_file_keeps_its_mode_and_its_links(void **state)
{
    expect(0, "640", "umask 027; ferry blit in.png kept.png && stat -c %%a kept.png");
    expect(0, "604",
           "echo old > kept.png; chmod 604 kept.png; ln -s kept.png link.png; ferry blit in.png link.png &&"
           "test -L link.png && grep -q PNG kept.png && stat -c %%a kept.png");
}

static void pipes_odd_names_and_writing_in_place_give_the_same_file(void **state)
{
    expect(0, "", "ferry blit in.png plain.png --size 99x99");
    expect(0, "", "cat plain.png | ferry blit /dev/stdin /dev/stdout | cmp - plain.png");
    expect(0, "",
           "cp in.png './-é b.dat'; ferry blit --size 99x99 -- '-é b.dat' '-é b.dat' && cmp './-é b.dat' plain.png");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_input_is_named_with_its_cause),
        cmocka_unit_test(cicp_overrides_gamma_and_a_damaged_chunk_counts_for_nothing),
        cmocka_unit_test(control_characters_in_a_name_are_escaped),
        cmocka_unit_test(the_limit_on_a_side_is_exact),
        cmocka_unit_test(too_little_memory_is_an_error),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_and_no_other),
        cmocka_unit_test(a_replaced_file_keeps_its_mode_and_its_links),
        cmocka_unit_test(pipes_odd_names_and_writing_in_place_give_the_same_file),
    };
    return cmocka_run_group_tests(tests, make_input, remove_scratch_folder);
}
