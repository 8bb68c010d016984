/* `ferry run`, and the command's help. */
#include "tests/command/command.h"

#include <signal.h>

static void the_program_gets_its_arguments_and_input_untouched(void **state)
{
    expect(0, "<a b><><--help><--threads>", "ferry run printf '<%%s>' 'a b' '' --help --threads");
    expect(0, "piped", "echo piped | ferry run -- cat");
}

static void the_exit_status_is_the_programs(void **state)
{
    expect(42, "", "ferry run -- sh -c 'exit 42'");
    expect(42, "", "env --ignore-signal=CHLD ferry run -- sh -c 'exit 42'");
    expect(-SIGUSR2, "", "exec ferry run -- sh -c 'kill -USR2 $$'");
    expect(127, "cannot run 'no-such-program': No such file", "ferry run no-such-program");
    expect(126, "Permission denied", "echo > plain; ferry run ./plain");
    expect(2, "too few arguments", "ferry run --");
}

static void signals_reach_the_program(void **state)
{
    static const char *const names[] = {"TERM", "INT", "HUP", "USR1"};
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        expect(7, "",
               "env --default-signal ferry run -- sh -c 'sleep 60 & trap \"kill $!; exit 7\" %s; kill -%s $PPID; wait'",
               names[i], names[i]);
}

static void the_program_does_not_outlive_a_killed_command(void **state)
{
    /* The pipe closes only when the program has gone. */
    expect(0, "<>", "echo \"<$(ferry run -- sh -c 'kill -KILL $PPID; sleep 2 >&- 2>&-; echo survived' 2>&-)>\"");
}

static void each_flag_sets_its_variable_and_others_are_inherited(void **state)
{
    expect(0, "scalar 3 skip strict /a b all map:2 trace",
           "FERRY_THREADS=9 ferry run --simd scalar --threads=3 --draws skip --checks strict --capture '/a b' --stress "
           "all "
           "--fail map:2 --log trace sh -c 'echo $FERRY_SIMD $FERRY_THREADS $FERRY_DRAWS $FERRY_CHECKS $FERRY_CAPTURE "
           "$FERRY_STRESS $FERRY_FAIL $FERRY_LOG'");
    expect(0, "9", "FERRY_THREADS=9 ferry run printenv FERRY_THREADS");
    expect(1, "FERRY_SIMD", "ferry demo --simd mmx");
}

static void a_repeated_flag_adds_to_a_list_and_replaces_anything_else(void **state)
{
    static const char *const cases[][3] = {
        {"--stress all --stress delay", "STRESS", "all,delay"},
        {"--stress pitch --stress ''", "STRESS", ""},
        {"--fail alloc:1,map:2 --fail submit:3 --fail Alloc:4", "FAIL", "map:2,submit:3,Alloc:4"},
        {"--png 1 --png 5-7", "PNG", "1,5-7"},
        {"--png 1 --png off", "PNG", "off"},
        {"--png all --png 2", "PNG", "2"},
        {"--checks strict --checks safe", "CHECKS", "safe"},
        {"--capture /a,b --capture /c", "CAPTURE", "/c"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        expect(0, "", "[ \"$(FERRY_STRESS=poison ferry run %s printenv FERRY_%s)\" = '%s' ]", cases[i][0], cases[i][1],
               cases[i][2]);
}

static void ferry_is_the_only_driver_whatever_the_environment_says(void **state)
{
    expect(0, "",
           "export VK_ICD_FILENAMES=other.json VK_DRIVER_FILES=other.json VK_ADD_DRIVER_FILES=other.json "
           "VK_LOADER_DRIVERS_DISABLE='*'; ferry run env | grep -E '^VK_.*(DRIVER|ICD)' | sort > set;"
           "printf 'VK_%%s=%%s_icd.json\\n' DRIVER_FILES \"$FERRY\" ICD_FILENAMES \"$FERRY\" | diff - set");
}

static void the_manifest_is_found_through_a_link_and_missed_with_a_message(void **state)
{
    expect(0, "ferry_icd.json", "ln -s \"$FERRY\" linked; ./linked run printenv VK_DRIVER_FILES");
    expect(1, "manifest is missing", "mkdir -p a/b; cp \"$FERRY\" a/b; a/b/ferry run true");
    expect(1, "colon", "mkdir c:d; cp \"$FERRY\" \"$FERRY\"_icd.json c:d; c:d/ferry run true");
}

static void help_and_version_go_to_standard_output(void **state)
{
    expect(0, "ferry " FERRY_VERSION "\n", "ferry --version 2> /dev/null");
    expect(0, "ferry blit [OPTION...] IN OUT.png", "ferry --help 2> /dev/null");
    expect(0, "--threads COUNT", "ferry run --help 2> /dev/null");
    expect(2, "ferry run", "ferry > /dev/null");
    expect(2, "unknown command 'sail'", "ferry sail > /dev/null");
}

static void every_flag_is_in_the_manual_page_and_the_docs(void **state)
{
    expect(0, "--size",
           "for flag in $(for c in run blit demo; do ferry $c --help; done | grep -o '^  --[a-z-]*' | "
           "grep -v -e --device -e --conformance); do echo $flag;"
           "tr -d '\\\\' < \"$SOURCE/tools/ferry/ferry.1.in\" | grep -q -e $flag && "
           "grep -q -e $flag \"$SOURCE/docs/command.md\" || exit; done");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_gets_its_arguments_and_input_untouched),
        cmocka_unit_test(the_exit_status_is_the_programs),
        cmocka_unit_test(signals_reach_the_program),
        cmocka_unit_test(the_program_does_not_outlive_a_killed_command),
        cmocka_unit_test(each_flag_sets_its_variable_and_others_are_inherited),
        cmocka_unit_test(a_repeated_flag_adds_to_a_list_and_replaces_anything_else),
        cmocka_unit_test(ferry_is_the_only_driver_whatever_the_environment_says),
        cmocka_unit_test(the_manifest_is_found_through_a_link_and_missed_with_a_message),
        cmocka_unit_test(help_and_version_go_to_standard_output),
        cmocka_unit_test(every_flag_is_in_the_manual_page_and_the_docs),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
