/* `ferry run --matrix`: one run on each class of device, with all checks and stresses. */
#include "tools/ferry/run/run.h"

#include "tools/ferry/base/environment.h"
#include "tools/ferry/run/process.h"

static const char *const classes[DEVICE_CLASS_COUNT] = {DEVICE_WORDS(WORD_TEXT)};

/* A flag may ask for less, for a program that is known to break one rule. */
static bool ask_for_all(const struct arguments *arguments, struct error *error)
{
    return (has_setting(arguments, "checks") || set_variable("FERRY_CHECKS", "all", error)) &&
           (has_setting(arguments, "stress") || set_variable("FERRY_STRESS", "all", error));
}

static const char *spell(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value ? value : "''";
}

static void print_row(const char *class, const struct error *reason)
{
    fprintf(stderr, "%-9s %s", class, reason->text[0] ? "FAILED  " : "passed");
    print_escaped(stderr, reason->text);
    if (reason->text[0])
        fprintf(stderr, "\n%17s to repeat: --device %s --checks %s --stress %s", "", class, spell("FERRY_CHECKS"),
                spell("FERRY_STRESS"));
    fputc('\n', stderr);
}

int run_matrix(const struct run *plan, const struct arguments *arguments, struct error *error)
{
    struct error reasons[DEVICE_CLASS_COUNT];
    size_t failure_count = 0;
    if (!ask_for_all(arguments, error))
        return EXIT_FAILURE;
    for (size_t i = 0; i < DEVICE_CLASS_COUNT; i++) {
        struct run run = *plan;
        if (!set_variable("FERRY_DEVICE", classes[i], error))
            return EXIT_FAILURE;
        say("run %zu of %d, with --device %s", i + 1, DEVICE_CLASS_COUNT, classes[i]);
        int status = run_program(&run);
        if (status > EXIT_FAILURE)
            return status;
        if (run.was_interrupted)
            return run.wait_status ? process_pass_on(run.wait_status) : EXIT_FAILURE;
        reasons[i] = run.reason;
        failure_count += status != EXIT_SUCCESS;
    }

    fputs("\ndevice    verdict\n", stderr);
    for (size_t i = 0; i < DEVICE_CLASS_COUNT; i++)
        print_row(classes[i], &reasons[i]);
    say("%zu of %d runs passed", DEVICE_CLASS_COUNT - failure_count, DEVICE_CLASS_COUNT);
    return failure_count ? EXIT_FAILURE : EXIT_SUCCESS;
}
