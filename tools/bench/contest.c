/* Measures in child processes, which write their figures to shared memory. This process never opens a driver. */
#include "tools/bench/contest.h"

#include "tools/bench/noise.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_MEASUREMENT_S 120

static void measure(struct measurement *measurement, const struct contender *contender)
{
    alarm(MOST_MEASUREMENT_S);
    if (!contender) {
        measure_baseline(measurement);
        return;
    }
    setenv("VK_ICD_FILENAMES", contender->manifest, true);
    setenv("VK_DRIVER_FILES", contender->manifest, true);
    setenv("VK_LOADER_LAYERS_DISABLE", "~implicit~", true);
    if (contender->variable)
        setenv(contender->variable, contender->value, true);
    if (measurement->job->on_one_thread)
        setenv("FERRY_THREADS", "1", true);
    measure_driver(measurement);
}

/* No contender stands for the baseline. */
static void take_measurement(const struct contest *contest, struct measurement *measurement,
                             const struct contender *contender, struct score *score)
{
    measurement->status = MEASURED_FAILED;
    error_set(&measurement->error, "no process could be started");
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        measure(measurement, contender);
        _exit(EXIT_SUCCESS);
    }
    int ending = 0;
    if (child > 0 && waitpid(child, &ending, 0) == child && WIFSIGNALED(ending)) {
        measurement->status = MEASURED_FAILED;
        error_set(&measurement->error, "%s", strsignal(WTERMSIG(ending)));
    }

    double value = contest->by_least ? measurement->figure.least : measurement->figure.median;
    score->value = score->status == MEASURED_DONE ? MIN(score->value, value) : value;
    score->status = measurement->status;
    if (measurement->status == MEASURED_FAILED) {
        error_set(&measurement->error, "%s, %s: %s", measurement->job->name, contender ? contender->name : "baseline",
                  measurement->error.text);
        error_print(&measurement->error, "ferry-bench");
    }
}

static bool has_samples(const struct measurement *measurement)
{
    return measurement->status == MEASURED_DONE && measurement->has_samples;
}

/* A decoder is right when one on the other side agrees: a peer's for Ferry's, and Ferry's for a peer's. */
static enum check check_output(const struct contest *contest, const struct measurement *measurements, size_t index)
{
    const struct measurement *measurement = &measurements[index];
    if (!has_samples(measurement))
        return CHECK_NONE;
    if (!format_is_compressed(picture_format(&measurement->job->src)))
        return samples_are_right(&measurement->samples, measurement->job, measurement->input) ? CHECK_RIGHT
                                                                                              : CHECK_WRONG;

    enum check check = CHECK_NONE;
    bool is_peer = contest->contenders[index].role == ROLE_PEER;
    for (size_t i = 0; i < contest->contender_count && check != CHECK_RIGHT; i++)
        if (has_samples(&measurements[i]) && is_peer != (contest->contenders[i].role == ROLE_PEER))
            check = samples_agree(&measurement->samples, &measurements[i].samples) ? CHECK_RIGHT : CHECK_WRONG;
    return check;
}

/* A peer's threads cannot be set, so the rows for one thread have only their baseline. */
static bool takes_part(const struct contender *contender, const struct job *job)
{
    return contender->role != ROLE_PEER || !job->on_one_thread;
}

static void play_rounds(struct contest *contest, struct measurement *measurements, struct outcome *outcome)
{
    enum baseline baseline = outcome->job->baseline;
    size_t count = contest->contender_count;
    for (unsigned round = 0; round < contest->round_count; round++) {
        for (size_t i = 0; i < count; i++)
            if (round == 0 ? takes_part(&contest->contenders[i], outcome->job)
                           : outcome->scores[i].status == MEASURED_DONE)
                take_measurement(contest, &measurements[i], &contest->contenders[i], &outcome->scores[i]);
        if (baseline == BASELINE_MEMCPY || baseline == BASELINE_MEMSET || baseline == BASELINE_LIBYUV)
            take_measurement(contest, &measurements[count], NULL, &outcome->baseline);
    }
    for (size_t i = 0; i < count; i++) {
        outcome->scores[i].check = check_output(contest, measurements, i);
        if (measurements[i].version[0])
            memcpy(contest->contenders[i].version, measurements[i].version, sizeof(measurements[i].version));
    }
}

static double ratio(struct score a, struct score b)
{
    return a.status == MEASURED_DONE && b.status == MEASURED_DONE ? a.value / b.value : 0;
}

static struct score best_of(const struct contest *contest, const struct outcome *outcome, enum role role)
{
    struct score best = {MEASURED_ABSENT};
    for (size_t i = 0; i < contest->contender_count; i++) {
        struct score score = outcome->scores[i];
        if (contest->contenders[i].role == role && score.status == MEASURED_DONE && ratio(score, best) < 1)
            best = score;
    }
    return best;
}

static void work_out_ratios(const struct contest *contest, const struct outcome *reference, struct outcome *outcome)
{
    const struct job *job = outcome->job;
    if (job->baseline == BASELINE_TEXELS)
        outcome->baseline = (struct score){MEASURED_DONE, .value = picture_size_B(&job->dst) / (1024.0 * 1024.0)};
    struct score subject = outcome->scores[0], variant = best_of(contest, outcome, ROLE_VARIANT);
    bool variant_is_slower = ratio(variant, subject) > 1;
    struct score slower = variant_is_slower ? variant : subject;
    if (reference) {
        /* Another row is a baseline only with the same instruction set. */
        outcome->baseline = variant_is_slower ? best_of(contest, reference, ROLE_VARIANT) : reference->scores[0];
        outcome->baseline.value *= (double)picture_texel_count(&job->dst) / picture_texel_count(&reference->job->dst);
    }
    outcome->speedup = ratio(best_of(contest, outcome, ROLE_PEER), slower);
    outcome->over_baseline = ratio(slower, outcome->baseline);
}

bool contest_run(struct contest *contest, const struct job *job, const struct outcome *reference,
                 struct outcome *outcome)
{
    *outcome = (struct outcome){job};
    size_t measurement_count = contest->contender_count + 1, size_B = measurement_count * sizeof(struct measurement);
    struct measurement *measurements = mmap(NULL, size_B, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (measurements == MAP_FAILED)
        return false;
    uint8_t *input = noise_create(&job->src);
    bool has_input = input != NULL;
    if (has_input) {
        for (size_t i = 0; i < measurement_count; i++)
            measurements[i] = (struct measurement){job, input, contest->budget_ms};
        play_rounds(contest, measurements, outcome);
        work_out_ratios(contest, reference, outcome);
    }
    free(input);
    munmap(measurements, size_B);
    return has_input;
}

bool outcome_is_faulty(const struct outcome *outcome, const struct contest *contest)
{
    for (size_t i = 0; i < contest->contender_count; i++) {
        struct score score = outcome->scores[i];
        if (contest->contenders[i].role != ROLE_PEER && (score.status != MEASURED_DONE || score.check == CHECK_WRONG))
            return true;
    }
    return false;
}

enum bench_verdict outcome_verdict(const struct outcome *outcome, const struct contest *contest)
{
    const struct job *job = outcome->job;
    bool has_peer = job->least_speedup > 0 && outcome->speedup > 0;
    bool has_baseline = job->most_over_baseline > 0 && outcome->over_baseline > 0;
    if (outcome_is_faulty(outcome, contest) || (has_peer && outcome->speedup < job->least_speedup) ||
        (has_baseline && outcome->over_baseline > job->most_over_baseline))
        return VERDICT_MISSED;
    return has_peer || has_baseline ? VERDICT_MET : VERDICT_NONE;
}
