/* The benchmark's command line: chooses the rows and the contenders, and runs them. */
#include "tools/bench/report.h"

#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage: scripts/bench [OPTION...] [ROW...]\n"
    "Times Ferry beside lavapipe, SwiftShader and the bare CPU. A ROW is a name, or a pattern such as 'copy-*'.\n\n"
    "  --suite NAME    table    the main table (default)\n"
    "                  sweep    every format as a blit's source and destination, and odd sizes\n"
    "                  jobs     loads and buffers of other sizes and formats\n"
    "                  tilings  tiling and detiling against memcpy\n"
    "                  threads  two threads against one\n"
    "                  scale    time per texel at ten times the size\n"
    "                  strict   strict checks against the default ones\n"
    "  --list          name the suite's rows\n"
    "  --rounds N      measurements of each contender at a row\n"
    "  --measure-ms N  how long a measurement repeats the work\n"
    "  --least         judge by the fastest run, not the median: for a busy machine\n"
    "  --json FILE     write the results there too\n"
    "  --ferry FILE, --lavapipe FILE, --new-lavapipe FILE, --swiftshader FILE\n"
    "                  a driver's manifest; '' leaves a peer out\n"
    "  --publish       as the first argument: put the results into docs/performance.md and README.md\n";

enum rivals { RIVALS_PEERS, RIVALS_ONE_THREAD, RIVALS_DEFAULT_CHECKS, RIVALS_NONE };

static const struct suite {
    const char *name;
    void (*list_jobs)(struct job_list *list);
    enum rivals rivals;
    unsigned round_count, measure_ms;
} suites[] = {
    {"table", jobs_of_table, RIVALS_PEERS, 3, 150},
    {"sweep", jobs_of_sweep, RIVALS_PEERS, 1, 25},
    {"jobs", jobs_of_other_sizes, RIVALS_PEERS, 1, 25},
    {"tilings", jobs_of_tilings, RIVALS_NONE, 3, 100},
    {"threads", jobs_of_threads, RIVALS_ONE_THREAD, 3, 200},
    {"scale", jobs_of_scale, RIVALS_NONE, 2, 400},
    {"strict", jobs_of_strict, RIVALS_DEFAULT_CHECKS, 3, 150},
};

struct options {
    const struct suite *suite;
    unsigned round_count, measure_ms; /* 0 for the suite's */
    bool help, list, by_least;
    const char *json, *ferry, *lavapipe, *new_lavapipe, *swiftshader;
    char **patterns; /* ends with NULL */
};

static bool parse_suite(const char *name, const struct suite **suite, struct error *error)
{
    for (*suite = suites; *suite < suites + ARRAY_SIZE(suites); ++*suite)
        if (strcmp((*suite)->name, name) == 0)
            return true;
    return FAIL(error, "there is no suite '%s'; try table, sweep, jobs, tilings, threads, scale or strict", name);
}

static bool parse_count(const char *text, unsigned *count, struct error *error)
{
    char *end;
    long number = strtol(text, &end, 10);
    *count = number;
    return (*end == '\0' && number >= 1 && number <= 60000) || FAIL(error, "'%s' is no number from 1 to 60000", text);
}

static bool parse_options(int argc, char **argv, struct options *options, struct error *error)
{
    static const struct option names[] = {
        {"suite", 1, NULL, 's'},        {"list", 0, NULL, 'l'},        {"rounds", 1, NULL, 'r'},
        {"measure-ms", 1, NULL, 't'},   {"least", 0, NULL, 'm'},       {"json", 1, NULL, 'j'},
        {"help", 0, NULL, 'h'},         {"ferry", 1, NULL, 'F'},       {"lavapipe", 1, NULL, 'L'},
        {"new-lavapipe", 1, NULL, 'N'}, {"swiftshader", 1, NULL, 'S'}, {0},
    };
    *options = (struct options){suites, .ferry = "icd.json", .lavapipe = "", .new_lavapipe = "", .swiftshader = ""};
    bool valid = true;
    for (int letter; valid && (letter = getopt_long(argc, argv, ":h", names, NULL)) != -1;) {
        /* clang-format off */
        switch (letter) {
        case 's': valid = parse_suite(optarg, &options->suite, error); break;
        case 'r': valid = parse_count(optarg, &options->round_count, error); break;
        case 't': valid = parse_count(optarg, &options->measure_ms, error); break;
        case 'l': options->list = true; break;
        case 'm': options->by_least = true; break;
        case 'h': options->help = true; break;
        case 'j': options->json = optarg; break;
        case 'F': options->ferry = optarg; break;
        case 'L': options->lavapipe = optarg; break;
        case 'N': options->new_lavapipe = optarg; break;
        case 'S': options->swiftshader = optarg; break;
        case ':': return FAIL(error, "%s needs a value", argv[optind - 1]);
        default: return FAIL(error, "there is no option %s; try --help", argv[optind - 1]);
        }
        /* clang-format on */
    }
    options->patterns = argv + optind;
    return valid;
}

static bool defaults_to_avx512(void)
{
#ifdef __x86_64__
    return !getenv("FERRY_SIMD") && __builtin_cpu_supports("avx512vbmi");
#else
    return false;
#endif
}

static bool enlist(struct contest *contest, struct contender contender, struct error *error)
{
    if (contender.role == ROLE_PEER && contender.manifest[0] == '\0')
        return true;
    if (access(contender.manifest, R_OK) != 0)
        return FAIL(error, "cannot read %s's manifest '%s': %s", contender.name, contender.manifest, strerror(errno));
    contest->contenders[contest->contender_count++] = contender;
    return true;
}

static bool enlist_all(struct contest *contest, const struct options *options, struct error *error)
{
    const char *ferry = options->ferry;
    if (options->suite->rivals == RIVALS_ONE_THREAD)
        return enlist(contest, (struct contender){"2 threads", ROLE_SUBJECT, ferry, "FERRY_THREADS", "2"}, error) &&
               enlist(contest, (struct contender){"1 thread", ROLE_PEER, ferry, "FERRY_THREADS", "1"}, error);
    if (options->suite->rivals == RIVALS_DEFAULT_CHECKS)
        return enlist(contest, (struct contender){"strict", ROLE_SUBJECT, ferry, "FERRY_CHECKS", "strict"}, error) &&
               enlist(contest, (struct contender){"safe", ROLE_PEER, ferry, "FERRY_CHECKS", "safe"}, error);
    if (!enlist(contest, (struct contender){"Ferry", ROLE_SUBJECT, ferry}, error) ||
        (defaults_to_avx512() &&
         !enlist(contest, (struct contender){"Ferry AVX2", ROLE_VARIANT, ferry, "FERRY_SIMD", "avx2"}, error)))
        return false;
    if (options->suite->rivals == RIVALS_NONE)
        return true;
    return enlist(contest, (struct contender){"lavapipe", ROLE_PEER, options->lavapipe}, error) &&
           enlist(contest, (struct contender){"new lavapipe", ROLE_PEER, options->new_lavapipe}, error) &&
           enlist(contest, (struct contender){"SwiftShader", ROLE_PEER, options->swiftshader}, error);
}

/* Keeps the rows that a pattern names, and the rows that are their baselines. */
static bool choose_jobs(struct job_list *list, char **patterns, struct error *error)
{
    if (!*patterns)
        return true;
    bool chosen[MAX_JOBS] = {0};
    for (; *patterns; patterns++) {
        bool found = false;
        for (size_t i = 0; i < list->count; i++) {
            if (fnmatch(*patterns, list->jobs[i].name, FNM_CASEFOLD) != 0)
                continue;
            found = chosen[i] = true;
            for (size_t j = 0; j < i; j++)
                chosen[j] |= strcmp(list->jobs[j].name, list->jobs[i].baseline_row) == 0;
        }
        if (!found)
            return FAIL(error, "no row is named '%s'; try --list", *patterns);
    }
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        if (chosen[i])
            list->jobs[count++] = list->jobs[i];
    list->count = count;
    return true;
}

static const struct outcome *find_reference(const struct job *job, const struct outcome *outcomes, size_t count)
{
    for (size_t i = 0; i < count && job->baseline == BASELINE_ROW; i++)
        if (strcmp(outcomes[i].job->name, job->baseline_row) == 0)
            return &outcomes[i];
    return NULL;
}

static bool write_json(const char *path, const struct contest *contest, const struct outcome *outcomes, size_t count,
                       struct error *error)
{
    FILE *file = fopen(path, "w");
    if (file)
        report_json(file, contest, outcomes, count);
    return (file && fclose(file) == 0) || FAIL(error, "cannot write '%s': %s", path, strerror(errno));
}

static bool run_jobs(const struct options *options, const struct job_list *list, struct error *error)
{
    static struct outcome outcomes[MAX_JOBS];
    struct contest contest = {
        .round_count = options->round_count ? options->round_count : options->suite->round_count,
        .budget_ms = options->measure_ms ? options->measure_ms : options->suite->measure_ms,
        .by_least = options->by_least,
    };
    if (!enlist_all(&contest, options, error))
        return false;

    size_t name_width = 0, faulty_count = 0;
    for (size_t i = 0; i < list->count; i++)
        name_width = MAX(name_width, strlen(list->jobs[i].name));
    report_heading(&contest, name_width);
    for (size_t i = 0; i < list->count; i++) {
        const struct job *job = &list->jobs[i];
        if (!contest_run(&contest, job, find_reference(job, outcomes, i), &outcomes[i]))
            return FAIL(error, "no memory for the row %s", job->name);
        report_row(&contest, &outcomes[i], name_width);
        faulty_count += outcome_is_faulty(&outcomes[i], &contest);
    }
    report_summary(&contest, outcomes, list->count);
    if (options->json && !write_json(options->json, &contest, outcomes, list->count, error))
        return false;
    return faulty_count == 0 || FAIL(error, "Ferry failed or gave a wrong output in %zu rows", faulty_count);
}

static bool run(int argc, char **argv, struct error *error)
{
    static struct job_list list;
    struct options options;
    if (!parse_options(argc, argv, &options, error))
        return false;
    if (options.help)
        return fputs(usage, stdout) >= 0;

    options.suite->list_jobs(&list);
    if (!choose_jobs(&list, options.patterns, error))
        return false;
    if (!options.list)
        return run_jobs(&options, &list, error);
    for (size_t i = 0; i < list.count; i++)
        printf("%-16s %s\n", list.jobs[i].name, list.jobs[i].title);
    return true;
}

int main(int argc, char **argv)
{
    struct error error = {""};
    if (run(argc, argv, &error))
        return EXIT_SUCCESS;
    fflush(stdout);
    error_print(&error, "ferry-bench");
    return EXIT_FAILURE;
}
