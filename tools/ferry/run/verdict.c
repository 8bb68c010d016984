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
    if (run->counts[COUNT_ERRORS]) {
        error_set(&reason, "Ferry refused a command%s%s", run->first_error.text[0] ? ": " : "", run->first_error.text);
        fail(run, &reason);
    }
    if (run->ending == ENDED_BY_TIMEOUT)
        error_set(&reason, "the program timed out: it was still running after %g s", run->timeout_s);
    else if (WIFSIGNALED(status))
        error_set(&reason, "the program was killed by signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    else if (status)
        error_set(&reason, "the program ended with status %d", WEXITSTATUS(status));
    else if (run->requires_work && !run->counts[COUNT_SUBMITS])
        error_set(&reason, "the run submitted no work, which --require-work asks for");
    else
        return;
    fail(run, &reason);
}

/* Whatever would make the lists wrong, or not worth writing. */
static bool check_lists(struct run *run, struct error *reason)
{
    struct expectation *frames = &run->frames.expectation, *textures = &run->textures.expectation;
    uint64_t due =
        run->ending == ENDED_BY_PROGRAM && textures_are_wanted(&run->textures) ? run->counts[COUNT_TEXTURES_DUE] : 0;
    if (!expectation_arrange(frames, reason) || !expectation_arrange(textures, reason))
        return false;
    if (run->reason.text[0])
        return true;
    if (due)
        return FAIL(reason,
                    "%" PRIu64 " sampled image%s never looked at, since a process ended by _exit() or a signal, or "
                    "still runs; use --frames or --every-upload",
                    due, due == 1 ? " was" : "s were");
    if (frames->update && frames->path && !frames->got.count)
        return FAIL(reason, "the program presented no frame");
    return !(textures->update && textures->path && !textures->got.count && !run->textures.ignored_count) ||
           FAIL(reason, "the program filled no texture");
}

static void update_lists(struct run *run)
{
    const struct expectation *expectations[] = {&run->frames.expectation, &run->textures.expectation};
    struct error reason;
    frames_name_by_place(&run->frames);
    for (size_t i = 0; i < ARRAY_SIZE(expectations); i++) {
        if (expectations[i]->path && run->reason.text[0])
            say("%s is left as it was, since the run failed", expectations[i]->path);
        else if (expectations[i]->path && !expectation_update(expectations[i], &reason))
            fail(run, &reason);
    }
}

static void compare_lists(struct run *run)
{
    bool is_whole = !run->reason.text[0];
    struct error reason;
    if (run->frames.expectation.path && !frames_compare(&run->frames, is_whole, &reason))
        note_reason(run, &reason);
    if (run->textures.expectation.path && !textures_compare(&run->textures, is_whole, &reason))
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

static void append_count(struct error *line, const char *separator, uint64_t count, const char *noun)
{
    error_set(line, "%s%s%" PRIu64 " %s%s", line->text, separator, count, noun, plural(count));
}

static void say_closing_line(const struct run *run)
{
    const uint64_t *counts = run->counts;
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
        struct error line;
        error_set(&line, "%s", verdict);
        append_count(&line, ": ", counts[COUNT_DEVICES], "device");
        append_count(&line, ", ", counts[COUNT_SUBMITS], "submit");
        append_count(&line, ", ", run->frames.count ?: counts[COUNT_PRESENTS], "frame");
        if (textures_are_wanted(&run->textures))
            append_count(&line, ", ", run->textures.count, "texture");
        append_count(&line, "; left out: ", counts[COUNT_SKIPPED_DRAWS], "skipped draw");
        append_count(&line, ", ", counts[COUNT_ERRORS], "refused command");
        if (run->textures.patterns.count)
            append_count(&line, ", ", run->textures.ignored_count, "ignored texture");
        say("%s", line.text);
    }
}

bool run_judge(struct run *run)
{
    judge_ending(run);
    struct error reason;
    if (!check_lists(run, &reason))
        fail(run, &reason);
    (run->frames.expectation.update ? update_lists : compare_lists)(run);

    int length;
    const char *log = variable_value("FERRY_LOG", &length);
    bool passed = !run->reason.text[0];
    if (!passed || length != 3 || strncasecmp(log, "off", 3) != 0)
        say_closing_line(run);
    return passed;
}
