/* `ferry run`, and the command's help. */
#include "tests/command/command.h"

#include <signal.h>
#include <stdlib.h>

#define ACTOR "\"$ACTOR\" "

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

static void a_signal_to_the_group_reaches_the_program_once(void **state)
{
    expect(0, "<1 interrupts>", "env --default-signal setsid -w ferry run " ACTOR "interrupt-group");
    expect(0, "<1 interrupts>",
           "env --default-signal setsid -w sh -c 'trap : INT; ferry run " ACTOR "interrupt-group'");
    expect(0, "<2 interrupts>", "env --default-signal setsid -w ferry run " ACTOR "interrupt-group interrupt-parent");
}

static void a_refusal_counts_whatever_its_process_has_done(void **state)
{
    static const char *const refusal = "Ferry refused a command: vkCmdFillBuffer";
    expect(1, refusal, "ferry run --log off " ACTOR "device close-all refusal");
    expect(1, refusal, "ferry run --log off " ACTOR "close-all exec device refusal");
    expect(1, "1 refused command", "ferry run --log off " ACTOR "device no-files refusal");
    /* As in a process with a /tmp of its own. */
    expect(1, refusal,
           "ferry run --log off sh -c 'rm /tmp/.ferry-$(echo $FERRY_RUN | cut -c-16) && " ACTOR "device refusal'");
    if (system("[ $(id -u) = 0 ]") != 0)
        skip();
    expect(1, refusal, "ferry run --log off " ACTOR "device nobody refusal");
    if (system("unshare --net true") == 0)
        expect(1, refusal, "ferry run --log off unshare --net " ACTOR "device refusal");
    /* The build may lie where only root can read it. */
    if (system("setpriv --reuid 65534 test -r \"$FERRY\"_icd.json") == 0)
        expect(1, refusal, "ferry run --log off " ACTOR "nobody device refusal");
}

static void the_closing_line_says_what_was_tested(void **state)
{
    expect(0, "ferry: passed: 2 devices, 3 submits, 0 frames; left out: 2 skipped draws, 0 refused commands\n",
           "ferry run --draws skip sh -c '" ACTOR "device fill draw && " ACTOR "device draw' 2>&1 | tail -n 1");
    expect(0, "Ferry was listed, but no device was made. Try --conformance", "ferry run " ACTOR "instance");
    expect(0, "no process of the run loaded Ferry", "ferry run true");
    expect(-SIGKILL, "failed: 1 device, 1 submit,", "exec ferry run " ACTOR "device fill die");
    expect(0, "<>", "echo \"<$(ferry run --log off " ACTOR "device fill 2>&1)>\"");
}

static void a_run_may_be_required_to_submit_work(void **state)
{
    expect(1, "submitted no work", "ferry run --require-work " ACTOR "device");
    expect(0, "passed", "ferry run --require-work " ACTOR "device fill");
}

/* The pipe closes only when every process has gone. */
static void a_run_that_is_ended_leaves_no_process(void **state)
{
    expect(0, "1 refused command\n<1>",
           "(ferry run --stop-on-error sh -c '" ACTOR
           "device refusal refusal hang; echo on' 2>&1; echo \"<$?>\") | cat");
    expect(0, "<1>",
           "(ferry run --timeout 0.2 sh -c 'trap \"\" TERM; (setsid sleep 999 &); sleep 999'; echo \"<$?>\") | cat");
    expect(1, "timed out", "ferry run --timeout 0.05s sleep 999");
    expect(0, "passed", "ferry run --timeout 100 true");
    expect(2, "--timeout takes a number", "ferry run --timeout soon true");
}

static void ending_a_run_spares_what_the_caller_started(void **state)
{
    expect(0, "spared",
           "mkfifo gate; sh -c '(read x < gate; echo spared) & exec ferry run --timeout 0.05 sleep 999';"
           "timeout 10 sh -c 'echo > gate'");
}

static void a_misspelt_setting_gets_a_warning(void **state)
{
    expect(0, "FERRY_CHECK is no setting and has no effect; the nearest is FERRY_CHECKS",
           "FERRY_CHECK=strict ferry run true");
    expect(0, "<1>", "echo \"<$(FERRY_CHECK=strict ferry run " ACTOR "device 2>&1 | grep -c FERRY_CHECKS)>\"");
}

static void the_matrix_runs_each_class_and_says_how_to_repeat_a_failure(void **state)
{
    expect(0, "4 of 4 runs passed", "ferry run --matrix " ACTOR "device fill");
    expect(1,
           "discrete  passed\nmobile    FAILED  the program ended with status 3\n"
           "                  to repeat: --device mobile --checks all --stress pitch\nminimal   passed",
           "ferry run --matrix --stress pitch sh -c '[ $FERRY_DEVICE$FERRY_CHECKS != mobileall ] || exit 3'");
    expect(1, "default   FAILED  Ferry refused a command: vkCmdFillBuffer",
           "ferry run --matrix " ACTOR "device refusal");
    expect(127, "cannot run", "ferry run --matrix no-such-program");
    expect(2, "takes no --device", "ferry run --matrix --device mobile true");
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
    expect(
        0, "--size",
        "for flag in $(for c in run diff blit demo; do ferry $c --help; done | grep -o '^  --[a-z-]*'); do echo $flag;"
        "tr -d '\\\\' < \"$SOURCE/tools/ferry/ferry.1.in\" | grep -q -e $flag && "
        "(cd \"$SOURCE/docs\"; grep -qi -e $flag -e FERRY_${flag#--} command.md settings.md) || exit; done");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_gets_its_arguments_and_input_untouched),
        cmocka_unit_test(the_exit_status_is_the_programs),
        cmocka_unit_test(signals_reach_the_program),
        cmocka_unit_test(a_signal_to_the_group_reaches_the_program_once),
        cmocka_unit_test(a_refusal_counts_whatever_its_process_has_done),
        cmocka_unit_test(the_closing_line_says_what_was_tested),
        cmocka_unit_test(a_run_may_be_required_to_submit_work),
        cmocka_unit_test(a_run_that_is_ended_leaves_no_process),
        cmocka_unit_test(ending_a_run_spares_what_the_caller_started),
        cmocka_unit_test(a_misspelt_setting_gets_a_warning),
        cmocka_unit_test(the_matrix_runs_each_class_and_says_how_to_repeat_a_failure),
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
