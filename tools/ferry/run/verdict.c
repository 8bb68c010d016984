/* Says why a run that is over failed, and what it tested. */
#include "tools/ferry/run/run.h"

#include "tools/ferry/base/environment.h"

#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

static void note_reason(struct run *run, const struct error *reason)
{
    if (!run->reason.text[0])
        run->reason = *reason;
}

static void fail(struct run *run, const struct error *reason)
{
    note_reason(run, reason);
    say("%s", reason->text);
}

/* The first error is repeated, since FERRY_LOG or the program may have hidden it. */
static void judge_ending(struct run *run)
{
    struct error reason;
    int status = run->wait_status;
    if (run->ledger.counts[COUNT_ERRORS]) {
        error_set(&reason, "Ferry refused a command%s%s", run->first_error.text[0] ? ": " : "", run->first_error.text);
        fail(run, &reason);
    }
    if (run->ending == ENDED_BY_TIMEOUT)
        error_set(&reason, "the program timed out: it was still running after %g s", run->timeout_s);
    else if (WIFSIGNALED(status))
        error_set(&reason, "the program was killed by signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    else if (status)
        error_set(&reason, "the program ended with status %d", WEXITSTATUS(status));
    else if (run->requires_work && !run->ledger.counts[COUNT_SUBMITS])
        error_set(&reason, "the run submitted no work, which --require-work asks for");
    else
        return;
    fail(run, &reason);
}

static void judge_frames(struct run *run, bool is_sound)
{
    struct expectation *expectation = &run->frames.expectation;
    struct error reason;
    if (!expectation->path)
        return;
    if (expectation->update && !is_sound)
        say("%s is left as it was, since the run failed", expectation->path);
    else if (!expectation_arrange(expectation, &reason) ||
             (expectation->update && !frames_update(&run->frames, &reason)))
        fail(run, &reason);
    else if (!expectation->update && !frames_compare(&run->frames, is_sound, &reason))
        note_reason(run, &reason);
}

/* A driver that is loaded does this itself. */
static void warn_of_misspellings(void)
{
    for (char **entry = environ; *entry; entry++) {
        struct setting_text warning = setting_misspelling(*entry);
        if (warning.text[0])
            say("warning: %s", warning.text);
    }
}

static void say_closing_line(const struct run *run)
{
    const _Atomic uint64_t *counts = run->ledger.counts;
    const char *verdict = run->reason.text[0] ? "failed" : "passed";
    if (!counts[COUNT_INSTANCES]) {
        warn_of_misspellings();
        say("%s; nothing was tested: no process of the run loaded Ferry, so no device was made", verdict);
    } else if (!counts[COUNT_DEVICES] && counts[COUNT_ERRORS]) {
        say("%s; nothing was tested: no device was made", verdict);
    } else if (!counts[COUNT_DEVICES]) {
        say("%s; nothing was tested: Ferry was listed, but no device was made. Try --conformance 1.3.0.0 (wgpu, SDL), "
            "or tell the program to take a CPU device; --log trace names what it found unsupported",
            verdict);
    } else {
        uint64_t devices = counts[COUNT_DEVICES], submits = counts[COUNT_SUBMITS], draws = counts[COUNT_SKIPPED_DRAWS];
        uint64_t frames = run->frames.count ?: counts[COUNT_PRESENTS], errors = counts[COUNT_ERRORS];
        say("%s: %" PRIu64 " device%s, %" PRIu64 " submit%s, %" PRIu64 " frame%s; left out: %" PRIu64
            " skipped draw%s, %" PRIu64 " refused command%s",
            verdict, devices, plural(devices), submits, plural(submits), frames, plural(frames), draws, plural(draws),
            errors, plural(errors));
    }
}

bool run_judge(struct run *run)
{
    judge_ending(run);
    judge_frames(run, !run->reason.text[0]);

    int length;
    const char *log = variable_value("FERRY_LOG", &length);
    bool passed = !run->reason.text[0];
    if (!passed || length != 3 || strncasecmp(log, "off", 3) != 0)
        say_closing_line(run);
    return passed;
}
