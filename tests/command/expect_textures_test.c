/* `ferry run --expect-textures` and its companions, from a shell. */
#include "tests/command/command.h"

#include <stdlib.h>

#define ACTOR "\"$ACTOR\" device "
#define NAME "'../Gr\xc3\xb6\xc3\x9f\x65  #1 \"\xf0\x9f\xa7\xb1\"\n\xff'"
#define SCENE ACTOR "texture paint 123 texture paint 456 texture paint 456 texture name " NAME " paint 789 "

static int set_up(void **state)
{
    return enter_scratch_folder(state) || setenv("TMPDIR", getenv("SCRATCH") ?: ".", true) ||
           system("\"$FERRY\" run --expect-textures good.txt --update " SCENE "exit");
}

static void the_file_depends_on_no_setting_and_no_order(void **state)
{
    expect(0,
           "ferry-textures 1\n\"../Gr\xc3\xb6\xc3\x9f\x65\\x20 \\x231 \\x22\xf0\x9f\xa7\xb1\\x22\\x0a\\xff\" 8x4 "
           "R8G8B8A8_UNORM ",
           "cat good.txt");
    expect(0, "4 of 4 runs passed", "ferry run --matrix --expect-textures good.txt " SCENE "exit");
    expect(0, "4 textures matched",
           "before=$(ls -A); ferry run --expect-textures good.txt sh -c '" ACTOR
           "texture paint 456 texture paint 123 exit &" ACTOR
           "texture name \"$0\" paint 789 texture paint 456 texture exit; wait' " NAME
           " && [ \"$(ls -A)\" = \"$before\" ]");
}

static void the_folder_has_the_same_list_and_only_this_runs_pictures(void **state)
{
    expect(0, "texture-gr-e-1-8x4-",
           "ferry run --textures out " ACTOR "texture paint 9 exit; echo mine > out/mine.png;"
           "ferry run --textures out " SCENE
           "exit; cmp out/textures.txt good.txt && [ $(ls out | wc -l) = 5 ] && ls out");
    expect(1, "copy that out", "ferry run --textures out --expect-textures out/textures.txt true");
    expect(1, "move that file away", "echo mine > out/textures.txt; ferry run --textures out true");
    expect(1, "textures cannot be captured in", "ferry run --textures /dev/null/x " SCENE "exit");
}

static void a_change_in_a_small_level_is_named_and_can_be_looked_at(void **state)
{
    expect(1, "texture 8x4 R8G8B8A8_UNORM differs: other texels in level 2; see ",
           "ferry run --expect-textures good.txt " SCENE "texture exit && ferry run --textures old " SCENE "exit &&"
           "ferry run --expect-textures good.txt " ACTOR
           "texture paint 124 texture paint 456 texture paint 456 texture "
           "name " NAME " paint 789 exit");
    expect(1, "2 texels, largest difference 28 of 255, first at (0, 6)\n1 changed, 0 added, 0 removed, 3 the same",
           "ferry diff old ferry-*; status=$?; rm -r ferry-*; exit $status");
    expect(1, "is extra", "ferry run --png off --expect-textures good.txt " SCENE "texture paint 456 exit");
    expect(1, "is missing\nferry: 4 textures did not match", "ferry run --expect-textures good.txt true");
}

static void patterns_leave_textures_out_of_both_sides(void **state)
{
    static const char *const patterns[] = {"'*x4'", "r8g8b8a8_unorm", "'VK_FORMAT_R8*'", "'*8x4 R8*'"};
    for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
        expect(0, "1 ignored texture", "ferry run --expect-textures good.txt --ignore %s " ACTOR "texture paint 0 exit",
               patterns[i]);
    expect(0, "3 textures matched",
           "ferry run --expect-textures good.txt --ignore '../gr*' --ignore 'atlas[0]' " SCENE
           "texture name 'atlas[0]' paint 0 exit");
    expect(2, "need --expect-textures", "ferry run --ignore x true");
}

static void every_upload_counts_each_distinct_contents_once(void **state)
{
    expect(0, "wrote 3 textures",
           "ferry run --every-upload --expect-textures video.txt --update " ACTOR
           "texture paint 1 paint 2 paint 1 paint 3 exit");
    expect(0, "3 textures matched",
           "ferry run --every-upload --stress all --expect-textures video.txt " ACTOR
           "texture paint 2 texture paint 1 paint 3 exit");
    expect(1, "level 0",
           "ferry run --every-upload --png off --expect-textures video.txt " ACTOR
           "texture paint 1 paint 5 paint 3 exit");
}

static void the_last_frame_takes_the_textures_as_they_are_then(void **state)
{
    expect(0, "4 textures matched",
           "ferry run --frames 2 --timeout 60 --expect-textures good.txt " SCENE
           "paint 111 frame paint 789 frame paint 0 hang");
}

static void a_process_that_takes_its_textures_with_it_fails_the_run(void **state)
{
    expect(1, "1 sampled image was never looked at", "ferry run --textures lost " ACTOR "texture paint 1");
    expect(1, "filled no texture", "ferry run --expect-textures none.txt --update " ACTOR "texture exit");
}

static void the_file_is_read_as_editors_and_git_leave_it(void **state)
{
    static const char *const edits[] = {
        "sed 's/$/\\r/'",
        "sed '1s/^/\\xef\\xbb\\xbf/'",
        "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-32BE",
        "sed 's/.*/\\n\\t& # note/'",
        "tr a-z A-Z",
        "sed 's/ /\\t/g'",
        "sort -r",
        "head -c -1",
    };
    for (size_t i = 0; i < ARRAY_SIZE(edits); i++)
        expect(0, "4 textures matched",
               "cat good.txt | LC_ALL=C %s > edited.txt; ferry run --expect-textures edited.txt " SCENE "exit",
               edits[i]);
    static const char *const faults[][2] = {
        {"2s/\" 8x4/ 8x4/", "line 2: the name has no closing quote"},
        {"2s/x20/y/", "line 2: a backslash"},
        {"3s/8x4/8x/", "line 3: '8x' is not a size"},
        {"3s/UNORM .*/UNORM/", "line 3: it ends before a level's hash"},
        {"3s/UNORM/UNORM layers=0/", "line 3: 'layers=0' is not a count"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
        expect(1, faults[i][1], "sed '%s' good.txt > edited.txt; ferry run --expect-textures edited.txt true",
               faults[i][0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_file_depends_on_no_setting_and_no_order),
        cmocka_unit_test(the_folder_has_the_same_list_and_only_this_runs_pictures),
        cmocka_unit_test(a_change_in_a_small_level_is_named_and_can_be_looked_at),
        cmocka_unit_test(patterns_leave_textures_out_of_both_sides),
        cmocka_unit_test(every_upload_counts_each_distinct_contents_once),
        cmocka_unit_test(the_last_frame_takes_the_textures_as_they_are_then),
        cmocka_unit_test(a_process_that_takes_its_textures_with_it_fails_the_run),
        cmocka_unit_test(the_file_is_read_as_editors_and_git_leave_it),
    };
    return cmocka_run_group_tests(tests, set_up, remove_scratch_folder);
}
