/* Measures the contenders at a job in rounds, and holds the outcome against the job's targets. */
#pragma once

#include "tools/bench/measurement.h"

#define MAX_CONTENDERS 5

enum role {
    ROLE_SUBJECT, /* the first contender, whose targets these are */
    ROLE_VARIANT, /* has the same targets */
    ROLE_PEER,
};

struct contender {
    const char *name;
    enum role role;
    const char *manifest;
    const char *variable, *value; /* a setting, or NULL */
    char version[sizeof(((struct measurement *)0)->version)];
};

struct contest {
    struct contender contenders[MAX_CONTENDERS];
    size_t contender_count;
    unsigned round_count;
    double budget_ms; /* of each measurement */
    bool by_least;    /* rather than by the median */
};

enum check { CHECK_NONE, CHECK_RIGHT, CHECK_WRONG };

struct score {
    enum measured status;
    enum check check;
    double value; /* of the best measurement */
};

/* A ratio is 0 when it lacks one of its figures. */
struct outcome {
    const struct job *job;
    struct score scores[MAX_CONTENDERS], baseline;
    double speedup, over_baseline; /* the worse of the subject's and the variant's */
};

/* `reference` is the outcome of the job's baseline row, if it has one. False when there is no memory. */
bool contest_run(struct contest *contest, const struct job *job, const struct outcome *reference,
                 struct outcome *outcome);

/* Whether Ferry failed at the job or gave a wrong output. */
bool outcome_is_faulty(const struct outcome *outcome, const struct contest *contest);

enum bench_verdict { VERDICT_NONE, VERDICT_MET, VERDICT_MISSED };

/* None when no target of the job could be measured. */
enum bench_verdict outcome_verdict(const struct outcome *outcome, const struct contest *contest);
