/* `ferry run --expect` and its verdict on refusals, from a shell, on the example program. */
#include "tests/command/command.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <xxhash.h>

#define EXAMPLE "\"$EXAMPLE\""

static int set_up(void **state)
{
    return enter_scratch_folder(state) || setenv("TMPDIR", getenv("SCRATCH") ?: ".", true) ||
           system("\"$FERRY\" run --expect good.txt --update " EXAMPLE);
}

static void the_first_frame_of_the_example_is_its_picture(void **state)
{
    static uint8_t texels[256][256][4];
    for (int y = 0; y < 256; y++)
        for (int x = 0; x < 256; x++)
            memcpy(texels[y][x], (uint8_t[]){x, y, x / 16 % 2 != y / 16 % 2 ? 0xf0 : 0, 255}, 4);
    char start[128];
    snprintf(start, sizeof(start), "ferry-hashes 1\n000001 256x256 B8G8R8A8_UNORM %016" PRIx64 " 0\n000002 ",
             XXH3_64bits(texels, sizeof(texels)));
    expect(0, start, "cat good.txt");
}

static void a_matching_run_passes_under_any_setting_and_leaves_nothing_behind(void **state)
{
    expect(0, "9 frames matched good.txt",
           "before=$(ls -A); ferry run --expect good.txt --checks strict --stress all --simd scalar " EXAMPLE
           " && [ \"$(ls -A)\" = \"$before\" ]");
    expect(0, "9 frames matched", "ferry run --expect \"$SOURCE/examples/mip_chain.hashes.txt\" --png off " EXAMPLE);
}

static void the_job_in_the_readme_passes(void **state)
{
#ifdef __SANITIZE_ADDRESS__
    skip(); /* A plain program cannot load a sanitized driver. */
#endif
    expect(0, "4 of 4 runs passed",
           "ln -s \"$SOURCE/examples\" examples && "
           "eval \"set -e; $(sed -n '/^cc examples/,/^```/p' \"$SOURCE/README.md\" | sed '$d')\"");
}

static void each_wrong_frame_is_named_and_keeps_its_picture(void **state)
{
    expect(0, "",
           "sed -e '3s/ [0-9a-f]* 0$/ 0123456789abcdef 0/' -e '4s/256x256/256x9/' -e '5s/UNORM/SRGB/' -e '6s/0$/2/' "
           "-e 's/^000009/000010/' good.txt > bad.txt; ferry run --expect bad.txt " EXAMPLE " 2> said; [ $? = 1 ]");
    expect(0, "not 0123456789abcdef; see ", "grep 'frame 000002 differs' said");
    expect(0, "frame 000003 differs: its size is 256x256, not 256x9", "cat said");
    expect(0, "frame 000004 differs: its format is B8G8R8A8_UNORM, not B8G8R8A8_SRGB", "cat said");
    expect(0, "frame 000005 differs: its count of skipped draws is 0, not 2", "cat said");
    expect(0, "frame 000009 is extra; see ", "cat said");
    expect(0, "frame 000010 is missing\nferry: 6 frames did not match", "cat said");
    expect(0, "--capture OLD, then: ferry diff OLD /", "cat said");
    expect(0, "<frame-000002.png frame-000003.png frame-000004.png frame-000005.png frame-000009.png>",
           "cd ferry-* && echo \"<$(echo *.png)>\" && rm -r \"$PWD\"");
    expect(1, "frame 000001 is missing", "ferry run --expect good.txt true");
}

static void a_capture_folder_may_hold_earlier_runs(void **state)
{
    expect(0, "9 frames matched",
           "ferry run --capture 'a b/c' --png 1 sh -c 'cd / && " EXAMPLE "' && "
           "ferry run --capture 'a b/c' --png 1 --expect good.txt " EXAMPLE " && ls 'a b/c/frame-2-000001.png'");
    expect(1, "is missing", "ferry run --capture 'a b/c' --expect good.txt true");
    expect(1, "copy that out", "ferry run --capture 'a b/c' --expect 'a b/c/hashes.txt' " EXAMPLE);
}

static void processes_side_by_side_lose_no_frame(void **state)
{
    expect(0, "<36 4 9>",
           "ferry run --capture many --png 9 sh -c 'for i in 1 2 3 4; do " EXAMPLE " & done; wait'; cd many; "
           "echo \"<$(sed 1d hashes.txt | cut -d' ' -f1 | sort -u | wc -l) $(ls *.png | wc -l) "
           "$(sed 1d hashes.txt | cut -d' ' -f4 | sort -u | wc -l)>\"");
}

static void the_file_is_read_as_editors_and_git_leave_it(void **state)
{
    static const char *const edits[] = {
        "sed 's/$/\\r/'",
        "tr '\\n' '\\r'",
        "sed '1s/^/\\xef\\xbb\\xbf/'",
        "sed 's/$/\\r/' | iconv -t UTF-16",
        "iconv -t UTF-16BE",
        "iconv -t UTF-16LE",
        "iconv -t UTF-32",
        "sed 's/.*/\\n\\t& \\t/'",
        "tr a-z A-Z",
        "sed -e '1i# caf\\xc3\\xa9' -e '3s/$/ # the first level/' -e 's/^0*//'",
        "sort -r",
        "head -c -1",
    };
    for (size_t i = 0; i < ARRAY_SIZE(edits); i++)
        expect(0, "9 frames matched", "cat good.txt | %s > edited.txt; ferry run --expect edited.txt " EXAMPLE,
               edits[i]);
}

static void a_faulty_line_is_named_before_the_program_runs(void **state)
{
    static const char *const faults[][2] = {
        {"1d", "line 1: the file must start with 'ferry-hashes 1'"},
        {"1s/1/2/", "line 1: this Ferry reads version 1, not '2'"},
        {"3s/^0*2/x/", "line 3: 'x' is not a frame's number"},
        {"4s/x256/x99999999999/", "line 4: '256x99999999999' is not a size"},
        {"5s/. 0$/ 0/", "is not a hash of 16 hexadecimal digits"},
        {"6s/ 0$//", "line 6: it ends before the count"},
        {"7s/$/ more/", "line 7: 'more' follows the last field"},
        {"8p", "line 9: frame 000007 is already on line 8"},
        {"2i<<<<<<< HEAD", "line 2: a merge left a conflict"},
        {"d", "the file is empty"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
        expect(1, faults[i][1], "sed '%s' good.txt > edited.txt; ferry run --expect edited.txt sh -c 'exit 9'",
               faults[i][0]);
    expect(1, "line 1: it is too long", "ferry run --expect /dev/zero true");
    expect(1, "add --update", "ferry run --expect absent.txt true");
    expect(2, "--update needs --expect", "ferry run --update true");
}

static void only_a_good_run_updates_the_file(void **state)
{
    expect(3, "left as it was", "echo old > list; ferry run --expect list --update sh -c '" EXAMPLE "; exit 3'");
    expect(1, "presented no frame", "ferry run --expect list --update true");
    expect(0, "old", "cat list");
    expect(0, "wrote 9 frames", "ferry run --expect list --update " EXAMPLE " && cmp list good.txt");
}

static void a_refusal_in_any_process_fails_the_run(void **state)
{
    expect(1, "Ferry refused a command: vkQueuePresentKHR: frame 1 cannot be captured",
           "ferry run --log off --capture /dev/null/x sh -c '(cd /; " EXAMPLE " 2> /dev/null); true'");
    expect(1, "FERRY_PNG is \"3-2\"", "ferry run --png 3-2 --errors errors.txt sh -c '" EXAMPLE " 2> /dev/null; true'");
    expect(0, "FERRY_PNG", "ferry run --errors errors.txt true && cat errors.txt");
    expect(0, "", "ferry run --fail present:1 sh -c '" EXAMPLE "; true'");
}

static void a_run_is_judged_by_its_own_processes_alone(void **state)
{
    /* The other job starts and ends while the run waits for it. */
    static const char script[] = "mkfifo go; (read x < go; ferry run %s " EXAMPLE "; echo > go) > /dev/null 2>&1 &"
                                 "ferry run %s sh -c 'echo > go; read x < go; %s'; status=$?; rm go; exit $status";
    expect(1, "frame 000001 is missing", script, "--capture shared", "--capture shared --expect good.txt", "");
    expect(0, "9 frames matched", script, "--capture shared", "--capture shared --expect good.txt", EXAMPLE);
    expect(0, "passed", script, "--errors shared.txt --png 3-2", "--errors shared.txt", "");
    expect(0, "FERRY_PNG", "cat shared.txt");
}

static void a_process_with_the_wrong_key_does_not_count(void **state)
{
    expect(0, "out of reach",
           "ferry run sh -c 'FERRY_RUN=$(echo $FERRY_RUN | sed s/.$/x/) FERRY_PNG=3-2 " EXAMPLE "; true'");
}

static void a_run_within_a_run_counts_for_both(void **state)
{
    expect(0, "9 frames matched", "ferry run --expect good.txt ferry run --threads 1 " EXAMPLE);
    expect(1, "", "ferry run sh -c 'ferry run --png 3-2 " EXAMPLE "; true'");
}

static void a_failed_program_is_not_offered_an_update(void **state)
{
    expect(0, "killed by signal 11",
           "ferry run --expect good.txt sh -c 'kill -SEGV $$' 2> said; cat said; ! grep -e --update -e missing said");
}

static void only_the_first_frames_count_when_a_number_is_given(void **state)
{
    expect(0, "4 frames matched", "ferry run --frames 4 --expect good.txt sh -c '" EXAMPLE "; exit 9'");
    expect(0, "<5 4>",
           "ferry run --frames 4 --capture four --expect four.txt --update " EXAMPLE
           " && cmp four.txt four/hashes.txt &&"
           "echo \"<$(wc -l < four.txt) $(ls four/*.png | wc -l)>\"");
    expect(1, "frame 000005 is extra", "ferry run --frames 5 --png off --expect four.txt " EXAMPLE);
    expect(1, "frame 000002 is missing\nferry: 2 frames did not", "ferry run --frames 2 --expect good.txt true");
    expect(2, "--frames takes a whole number from 1", "ferry run --frames 0 true");
}

static void a_stream_too_many_or_too_few_fails_though_its_frames_are_expected(void **state)
{
    expect(1, "frame 2-000009 is extra", "ferry run --expect good.txt sh -c '" EXAMPLE "; " EXAMPLE "'");
    expect(0, "18 frames matched",
           "{ cat good.txt; sed '1d; s/^/4-/' good.txt; } > two.txt; ferry run --expect two.txt sh -c '" EXAMPLE
           " & " EXAMPLE "; wait'");
    expect(1, "frame 2-000009 is missing", "ferry run --expect two.txt " EXAMPLE);
}

static void counts_of_draws_may_be_ignored(void **state)
{
    expect(0, "9 frames matched",
           "sed '2,$s/0$/7/' good.txt > drawn.txt; ferry run --expect drawn.txt --ignore-draw-counts " EXAMPLE);
}

static void hashes_need_no_libpng(void **state)
{
    expect(0, "libpng16.so.16 cannot be loaded",
           "mkdir broken; : > broken/libpng16.so.16; "
           "ferry run --capture bare --expect good.txt sh -c 'LD_LIBRARY_PATH=\"$PWD/broken\" " EXAMPLE "'");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_frame_of_the_example_is_its_picture),
        cmocka_unit_test(a_matching_run_passes_under_any_setting_and_leaves_nothing_behind),
        cmocka_unit_test(the_job_in_the_readme_passes),
        cmocka_unit_test(each_wrong_frame_is_named_and_keeps_its_picture),
        cmocka_unit_test(a_capture_folder_may_hold_earlier_runs),
        cmocka_unit_test(processes_side_by_side_lose_no_frame),
        cmocka_unit_test(the_file_is_read_as_editors_and_git_leave_it),
        cmocka_unit_test(a_faulty_line_is_named_before_the_program_runs),
        cmocka_unit_test(only_a_good_run_updates_the_file),
        cmocka_unit_test(a_refusal_in_any_process_fails_the_run),
        cmocka_unit_test(a_run_is_judged_by_its_own_processes_alone),
        cmocka_unit_test(a_process_with_the_wrong_key_does_not_count),
        cmocka_unit_test(a_run_within_a_run_counts_for_both),
        cmocka_unit_test(a_failed_program_is_not_offered_an_update),
        cmocka_unit_test(only_the_first_frames_count_when_a_number_is_given),
        cmocka_unit_test(a_stream_too_many_or_too_few_fails_though_its_frames_are_expected),
        cmocka_unit_test(counts_of_draws_may_be_ignored),
        cmocka_unit_test(hashes_need_no_libpng),
    };
    return cmocka_run_group_tests(tests, set_up, remove_scratch_folder);
}
