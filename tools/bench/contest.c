/* Runs each turn in a child process that writes its figures to shared memory. This process never opens a driver. */
#include "tools/bench/contest.h"

#include "tools/bench/noise.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_TURN_S 120

static void enter_turn(struct turn *turn, const struct contender *contender)
{
    alarm(MOST_TURN_S);
    if (!contender) {
        turn_of_baseline(turn);
        return;
    }
    setenv("VK_ICD_FILENAMES", contender->manifest, true);
    setenv("VK_DRIVER_FILES", contender->manifest, true);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", true);
    if (contender->variable)
        setenv(contender->variable, contender->value, true);
    turn_of_driver(turn);
}

/* No contender stands for the baseline. */
static void take_turn(const struct contest *contest, struct turn *turn, const struct contender *contender,
                      struct score *score)
{
    turn->status = STATUS_FAILED;
    error_set(&turn->error, "no process could be started");
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        enter_turn(turn, contender);
        _exit(EXIT_SUCCESS);
    }
    int ending = 0;
    if (child > 0 && waitpid(child, &ending, 0) == child && WIFSIGNALED(ending)) {
        turn->status = STATUS_FAILED;
        error_set(&turn->error, "%s", strsignal(WTERMSIG(ending)));
    }

    double value = contest->by_least ? turn->figure.least : turn->figure.median;
    score->value = score->status == STATUS_DONE ? MIN(score->value, value) : value;
    score->status = turn->status;
    if (turn->status == STATUS_FAILED) {
        error_set(&turn->error, "%s, %s: %s", turn->job->name, contender ? contender->name : "baseline",
                  turn->error.text);
        error_print(&turn->error, "ferry-bench");
    }
}

static bool has_samples(const struct turn *turn)
{
    return turn->status == STATUS_DONE && turn->has_samples;
}

/* A decoder is right when one on the other side agrees: a peer's for Ferry's, and Ferry's for a peer's. */
static enum check check_output(const struct contest *contest, const struct turn *turns, size_t index)
{
    const struct turn *turn = &turns[index];
    if (!has_samples(turn))
        return CHECK_NONE;
    if (!format_is_compressed(picture_format(&turn->job->src)))
        return samples_are_right(&turn->samples, turn->job, turn->input) ? CHECK_RIGHT : CHECK_WRONG;

    enum check check = CHECK_NONE;
    bool is_peer = contest->contenders[index].role == ROLE_PEER;
    for (size_t i = 0; i < contest->contender_count && check != CHECK_RIGHT; i++)
        if (has_samples(&turns[i]) && is_peer != (contest->contenders[i].role == ROLE_PEER))
            check = samples_agree(&turn->samples, &turns[i].samples) ? CHECK_RIGHT : CHECK_WRONG;
    return check;
}

static void play_rounds(struct contest *contest, struct turn *turns, struct outcome *outcome)
{
    enum baseline baseline = outcome->job->baseline;
    size_t count = contest->contender_count;
    for (unsigned round = 0; round < contest->round_count; round++) {
        for (size_t i = 0; i < count; i++)
            if (round == 0 || outcome->scores[i].status == STATUS_DONE)
                take_turn(contest, &turns[i], &contest->contenders[i], &outcome->scores[i]);
        if (baseline == BASELINE_MEMCPY || baseline == BASELINE_MEMSET || baseline == BASELINE_LIBYUV)
            take_turn(contest, &turns[count], NULL, &outcome->baseline);
    }
    for (size_t i = 0; i < count; i++) {
        outcome->scores[i].check = check_output(contest, turns, i);
        if (turns[i].version[0])
            memcpy(contest->contenders[i].version, turns[i].version, sizeof(turns[i].version));
    }
}

static double ratio(struct score a, struct score b)
{
    return a.status == STATUS_DONE && b.status == STATUS_DONE ? a.value / b.value : 0;
}

static struct score best_of(const struct contest *contest, const struct outcome *outcome, enum role role)
{
    struct score best = {STATUS_ABSENT};
    for (size_t i = 0; i < contest->contender_count; i++) {
        struct score score = outcome->scores[i];
        if (contest->contenders[i].role == role && score.status == STATUS_DONE && ratio(score, best) < 1)
            best = score;
    }
    return best;
}

static void work_out_ratios(const struct contest *contest, const struct outcome *reference, struct outcome *outcome)
{
    const struct job *job = outcome->job;
    if (job->baseline == BASELINE_TEXELS)
        outcome->baseline = (struct score){STATUS_DONE, .value = picture_size_B(&job->dst) / (1024.0 * 1024.0)};
    if (reference) {
        outcome->baseline = reference->scores[0];
        outcome->baseline.value *= (double)picture_texel_count(&job->dst) / picture_texel_count(&reference->job->dst);
    }
    struct score peer = best_of(contest, outcome, ROLE_PEER);
    outcome->speedup = ratio(peer, outcome->scores[0]);
    outcome->variant_speedup = ratio(peer, best_of(contest, outcome, ROLE_VARIANT));
    outcome->over_baseline = ratio(outcome->scores[0], outcome->baseline);
}

bool contest_run(struct contest *contest, const struct job *job, const struct outcome *reference,
                 struct outcome *outcome)
{
    *outcome = (struct outcome){job};
    size_t turn_count = contest->contender_count + 1, size_B = turn_count * sizeof(struct turn);
    struct turn *turns = mmap(NULL, size_B, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (turns == MAP_FAILED)
        return false;
    uint8_t *input = noise_create(&job->src);
    bool has_input = input != NULL;
    if (has_input) {
        for (size_t i = 0; i < turn_count; i++)
            turns[i] = (struct turn){job, input, contest->budget_ms};
        play_rounds(contest, turns, outcome);
        work_out_ratios(contest, reference, outcome);
    }
    free(input);
    munmap(turns, size_B);
    return has_input;
}

bool outcome_is_faulty(const struct outcome *outcome, const struct contest *contest)
{
    for (size_t i = 0; i < contest->contender_count; i++) {
        struct score score = outcome->scores[i];
        if (contest->contenders[i].role != ROLE_PEER && (score.status != STATUS_DONE || score.check == CHECK_WRONG))
            return true;
    }
    return false;
}

enum verdict outcome_verdict(const struct outcome *outcome, const struct contest *contest)
{
    const struct job *job = outcome->job;
    bool has_peer = job->least_speedup > 0 && outcome->speedup > 0;
    bool has_baseline = job->most_over_baseline > 0 && outcome->over_baseline > 0;
    if (outcome_is_faulty(outcome, contest) || (has_peer && outcome->speedup < job->least_speedup) ||
        (has_peer && outcome->variant_speedup > 0 && outcome->variant_speedup < 1) ||
        (has_baseline && outcome->over_baseline > job->most_over_baseline))
        return VERDICT_MISSED;
    return has_peer || has_baseline ? VERDICT_MET : VERDICT_NONE;
}
