/* Prints outcomes. publish.py reads the JSON. */
#include "tools/bench/report.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <sys/utsname.h>

static const char *const status_names[] = {"absent", "failed", "done"};
static const char *const check_names[] = {"unchecked", "right", "wrong"};
static const char *const verdict_names[] = {"", "met", "missed"};
static const char *const baseline_names[] = {
    [BASELINE_NONE] = "",         [BASELINE_MEMCPY] = "memcpy", [BASELINE_MEMSET] = "memset",
    [BASELINE_LIBYUV] = "libyuv", [BASELINE_TEXELS] = "texels",
};

static const char *baseline_name(const struct job *job)
{
    return job->baseline == BASELINE_ROW ? job->baseline_row : baseline_names[job->baseline];
}

static const char *unit_name(const struct job *job)
{
    return job->kind == JOB_PEAK_MEMORY || job->kind == JOB_IMAGE_MEMORY ? "MiB" : "ms";
}

void report_heading(const struct contest *contest, int name_width)
{
    printf("%-*s    ", name_width, "");
    for (size_t i = 0; i < contest->contender_count; i++)
        printf(" %12s", contest->contenders[i].name);
    printf(" %11s  %16s  %s\n", "baseline", "speedup (target)", "over baseline (target)");
}

static void print_score(struct score score)
{
    if (score.status != MEASURED_DONE) {
        printf(" %11s ", score.status == MEASURED_FAILED ? "failed" : "-");
        return;
    }
    int decimals = 2 - (int)floor(log10(fmax(score.value, 1e-6)));
    printf(" %11.*f%c", MAX(decimals, 0), score.value, score.check == CHECK_WRONG ? '!' : ' ');
}

static void print_ratio(double ratio, double target)
{
    char text[32] = "";
    if (ratio > 0)
        snprintf(text, sizeof(text), target > 0 ? "%6.2f (%g)" : "%6.2f", ratio, target);
    printf("    %-13s", text);
}

void report_row(const struct contest *contest, const struct outcome *outcome, int name_width)
{
    const struct job *job = outcome->job;
    printf("%-*s %-3s", name_width, job->name, unit_name(job));
    for (size_t i = 0; i < contest->contender_count; i++)
        print_score(outcome->scores[i]);
    print_score(outcome->baseline);
    print_ratio(outcome->speedup, job->least_speedup);
    print_ratio(outcome->over_baseline, job->most_over_baseline);
    printf(" %-11s %s\n", baseline_name(job), verdict_names[outcome_verdict(outcome, contest)]);
    fflush(stdout);
}

void report_summary(const struct contest *contest, const struct outcome *outcomes, size_t count)
{
    size_t counts[ARRAY_SIZE(verdict_names)] = {0};
    bool any_wrong = false;
    for (size_t i = 0; i < count; i++) {
        counts[outcome_verdict(&outcomes[i], contest)]++;
        for (size_t j = 0; j < contest->contender_count; j++)
            any_wrong |= outcomes[i].scores[j].check == CHECK_WRONG;
    }
    if (any_wrong)
        puts("\n! The output is not what was expected.");
    printf("\n%zu met, %zu missed, %zu with nothing to compare\n", counts[VERDICT_MET], counts[VERDICT_MISSED],
           counts[VERDICT_NONE]);
}

static void write_text(FILE *file, const char *key, const char *text, const char *ending)
{
    fprintf(file, "\"%s\": \"", key);
    for (; *text; text++)
        fprintf(file, (unsigned char)*text < ' ' || *text == '"' || *text == '\\' ? "\\u%04x" : "%c", *text);
    fprintf(file, "\"%s", ending);
}

/* Zero stands for none. */
static void write_number(FILE *file, const char *key, double number, const char *ending)
{
    if (number > 0)
        fprintf(file, "\"%s\": %.5g%s", key, number, ending);
    else
        fprintf(file, "\"%s\": null%s", key, ending);
}

static void write_machine(FILE *file)
{
    struct utsname system = {0};
    uname(&system);
    char line[256];
    const char *model = system.machine;
    FILE *info = fopen("/proc/cpuinfo", "r");
    while (info && model == system.machine && fgets(line, sizeof(line), info)) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "model name", 10) == 0 && strstr(line, ": "))
            model = strstr(line, ": ") + 2;
    }
    if (info)
        fclose(info);

    cpu_set_t allowed = {0};
    sched_getaffinity(0, sizeof(allowed), &allowed);
    write_text(file, "cpu", model, ", ");
    write_number(file, "cpu_count", CPU_COUNT(&allowed), ",\n");
}

static void write_row(FILE *file, const struct contest *contest, const struct outcome *outcome)
{
    const struct job *job = outcome->job;
    write_text(file, "name", job->name, ", ");
    write_text(file, "title", job->title, ", ");
    write_text(file, "unit", unit_name(job), ", \"scores\": [");
    for (size_t i = 0; i < contest->contender_count; i++) {
        struct score score = outcome->scores[i];
        fputs(i ? ", {" : "{", file);
        write_text(file, "status", status_names[score.status], ", ");
        write_text(file, "output", check_names[score.check], ", ");
        write_number(file, "value", score.status == MEASURED_DONE ? score.value : 0, "}");
    }
    fputs("], ", file);
    write_number(file, "speedup", outcome->speedup, ", ");
    write_number(file, "least_speedup", job->least_speedup, ", ");
    write_text(file, "baseline", baseline_name(job), ", ");
    write_number(file, "baseline_value", outcome->baseline.status == MEASURED_DONE ? outcome->baseline.value : 0, ", ");
    write_number(file, "over_baseline", outcome->over_baseline, ", ");
    write_number(file, "most_over_baseline", job->most_over_baseline, ", ");
    write_text(file, "verdict", verdict_names[outcome_verdict(outcome, contest)], "}");
}

void report_json(FILE *file, const struct contest *contest, const struct outcome *outcomes, size_t count)
{
    fputs("{", file);
    write_machine(file);
    write_text(file, "statistic", contest->by_least ? "least" : "median", ", ");
    write_number(file, "rounds", contest->round_count, ",\n\"contenders\": [");
    for (size_t i = 0; i < contest->contender_count; i++) {
        fputs(i ? ",\n  {" : "\n  {", file);
        write_text(file, "name", contest->contenders[i].name, ", ");
        write_text(file, "version", contest->contenders[i].version, "}");
    }
    fputs("],\n\"rows\": [", file);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ",\n  {" : "\n  {", file);
        write_row(file, contest, &outcomes[i]);
    }
    fputs("]}\n", file);
}
