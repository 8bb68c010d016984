/* Starts the program, answers its drivers, and ends it when a flag asks for that. */
#include "tools/ferry/run/run.h"

#include "tools/ferry/base/environment.h"
#include "tools/ferry/run/listener.h"
#include "tools/ferry/run/process.h"
#include "tools/ferry/run/ticks.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

/* Between SIGTERM and SIGKILL, and again until the command gives up. */
#define GRACE_MS 1000
#define RECOUNT_MS 5

struct supervisor {
    struct run *run;
    struct listener listener;
    struct process process;
};

/* Nothing counts from here on. */
static void end_run(struct supervisor *supervisor, enum ending ending)
{
    supervisor->run->ending = ending;
    for (enum count kind = 0; kind < COUNT_KINDS; kind++)
        supervisor->run->counts[kind] = supervisor->listener.ledger->counts[kind];
    ticks_collect(supervisor->run, supervisor->listener.ledger);
    if (ending != ENDED_BY_PROGRAM)
        family_signal(&supervisor->process.family, SIGTERM);
}

static void take_error(struct supervisor *supervisor, const struct request *request)
{
    struct run *run = supervisor->run;
    if (!run->first_error.text[0])
        error_set(&run->first_error, "%.*s", (int)sizeof(request->error), request->error);
    if (run->stops_on_error)
        end_run(supervisor, ENDED_BY_ERROR);
}

static int handle_request(void *context, const struct request *request, struct answer *answer)
{
    struct supervisor *supervisor = context;
    struct run *run = supervisor->run;
    if (run->ending != ENDED_BY_PROGRAM)
        answer->is_left_out = true;
    else if (request->kind == REQUEST_FRAME)
        return frames_take(&run->frames, request, answer);
    else if (request->kind == REQUEST_TEXTURE)
        return textures_take(&run->textures, request, answer);
    else if (request->kind == REQUEST_ERROR)
        take_error(supervisor, request);
    else if (run->frames.limit && run->frames.count == run->frames.limit)
        end_run(supervisor, ENDED_BY_LAST_FRAME);
    return -1;
}

static void serve(struct supervisor *supervisor, uint64_t deadline_ms)
{
    process_wait(&supervisor->process, supervisor->listener.fds, deadline_ms);
    listener_serve(&supervisor->listener, handle_request, supervisor);
}

static void await_family(struct supervisor *supervisor)
{
    uint64_t start_ms = now_ms();
    for (uint64_t waited_ms = 0; waited_ms < 2 * GRACE_MS; waited_ms = now_ms() - start_ms) {
        if (!family_signal(&supervisor->process.family, waited_ms < GRACE_MS ? 0 : SIGKILL))
            return;
        serve(supervisor, now_ms() + RECOUNT_MS);
    }
}

static void supervise(struct supervisor *supervisor)
{
    struct run *run = supervisor->run;
    uint64_t deadline_ms = run->timeout_s ? now_ms() + (uint64_t)(run->timeout_s * 1000) : NO_DEADLINE;
    while (run->ending == ENDED_BY_PROGRAM && !supervisor->process.has_ended) {
        if (now_ms() >= deadline_ms)
            end_run(supervisor, ENDED_BY_TIMEOUT);
        else
            serve(supervisor, deadline_ms);
    }
    if (run->ending == ENDED_BY_PROGRAM) {
        end_run(supervisor, ENDED_BY_PROGRAM);
        run->wait_status = supervisor->process.wait_status;
    } else {
        await_family(supervisor);
    }
    run->was_interrupted = supervisor->process.was_interrupted;
}

/* The driver has nowhere to say that it cannot write its errors. */
static bool check_errors_file(struct error *error)
{
    char path[PATH_MAX];
    struct stat status;
    if (!pin_path_variable("FERRY_ERRORS", path, error))
        return false;
    if (!path[0] || stat(path, &status) == 0)
        return !path[0] || access(path, W_OK) == 0 || FAIL(error, "%s: %s", path, strerror(errno));
    *strrchr(path, '/') = '\0';
    return access(path[0] ? path : "/", W_OK) == 0 || FAIL(error, "%s: %s", getenv("FERRY_ERRORS"), strerror(errno));
}

static uint32_t wishes_of(const struct run *run)
{
    uint32_t wishes = run->stops_on_error ? WISH_STOP_ON_ERROR : 0;
    wishes |= run->frames.expectation.path ? WISH_FRAMES : 0;
    wishes |= run->frames.limit ? WISH_FRAMES | WISH_NO_TICKS : 0;
    wishes |= run->frames.ignores_draw_counts ? WISH_NO_DRAW_COUNTS : 0;
    wishes |= textures_are_wanted(&run->textures) ? WISH_TEXTURES : 0;
    return wishes | (run->textures.takes_every_upload ? WISH_EVERY_UPLOAD | WISH_NO_TICKS : 0);
}

/* Returns the exit status of a run that never started, and otherwise 0. */
static int start_and_supervise(struct run *run)
{
    struct supervisor supervisor = {run};
    int status = EXIT_FAILURE;
    if (listener_open(&supervisor.listener, wishes_of(run), ticks_count(run), &run->reason)) {
        ticks_offer(run, supervisor.listener.ledger);
        bool may_end_it = run->stops_on_error || run->timeout_s || run->frames.limit;
        int failure = process_start(&supervisor.process, run->argv, may_end_it, &run->reason);
        if (!failure)
            supervise(&supervisor);
        status = !failure ? 0 : failure == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
        /* A signal that is still to come may end the command, which must not leave its socket behind. */
        listener_close(&supervisor.listener);
        process_finish(&supervisor.process);
    } else {
        listener_close(&supervisor.listener);
    }
    return status;
}

int run_program(struct run *run)
{
    run->frames.expectation.evidence = run->textures.expectation.evidence = &run->evidence;
    bool is_ready = check_errors_file(&run->reason) && frames_prepare(&run->frames, &run->reason) &&
                    textures_prepare(&run->textures, &run->reason);
    int status = is_ready ? start_and_supervise(run) : EXIT_FAILURE;
    if (status)
        say("%s", run->reason.text);
    else
        status = run_judge(run) ? EXIT_SUCCESS : EXIT_FAILURE;
    evidence_finish(&run->evidence, run->frames.expectation.has_pictures || run->textures.expectation.has_pictures);
    textures_destroy(&run->textures);
    expectation_destroy(&run->frames.expectation);
    return status;
}
