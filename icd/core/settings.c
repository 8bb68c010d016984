/* Reads the FERRY_* variables. Letter case and surrounding spaces do not matter, and empty means unset. */
#include "icd/core/settings.h"

#include "icd/core/report.h"
#include "icd/device/instance.h"
#include "src/cpu.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_THREAD_COUNT 1024

/* A part of a variable's value. */
struct span {
    const char *start;
    size_t length;
};

const char *const fault_names[FAULT_COUNT] = {"alloc", "map", "submit", "present"};

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static struct span trim(struct span text)
{
    while (text.length && is_space(text.start[0]))
        text = (struct span){text.start + 1, text.length - 1};
    while (text.length && is_space(text.start[text.length - 1]))
        text.length--;
    return text;
}

/* Takes what comes before the first separator, or everything, out of *rest. */
static struct span take_until(struct span *rest, char separator)
{
    const char *end = memchr(rest->start, separator, rest->length);
    struct span head = {rest->start, end ? (size_t)(end - rest->start) : rest->length};
    size_t taken = head.length + (end != NULL);
    *rest = (struct span){rest->start + taken, rest->length - taken};
    return trim(head);
}

/* Not strncasecmp, which follows the program's locale: in a Turkish one, I is not the capital of i. */
static bool spells(struct span text, const char *word)
{
    if (strlen(word) != text.length)
        return false;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.start[i];
        if ((c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != word[i])
            return false;
    }
    return true;
}

/* The index of the word that `text` spells, or -1. */
#define FIND_WORD(text, words) find_word(text, words, ARRAY_SIZE(words))
static int find_word(struct span text, const char *const *words, int count)
{
    for (int i = 0; i < count; i++)
        if (spells(text, words[i]))
            return i;
    return -1;
}

/* A decimal number from 1 to `limit`, or else 0. */
static uint64_t parse_count(struct span text, uint64_t limit)
{
    uint64_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] < '0' || text.start[i] > '9')
            return 0;
        count = add_saturating(multiply_saturating(count, 10), text.start[i] - '0');
    }
    return count <= limit ? count : 0;
}

static bool parse_log(struct span text, struct settings *settings)
{
    static const char *const names[] = {[LOG_OFF] = "off", [LOG_WARN] = "warn", [LOG_TRACE] = "trace"};
    int level = FIND_WORD(text, names);
    if (level >= 0)
        settings->log = level;
    return level >= 0;
}

static bool parse_simd(struct span text, struct settings *settings)
{
    int isa = FIND_WORD(text, isa_names);
    if (isa >= 0)
        settings->isa = isa;
    return isa >= 0;
}

static bool parse_threads(struct span text, struct settings *settings)
{
    settings->thread_count = parse_count(text, MAX_THREAD_COUNT);
    return settings->thread_count != 0;
}

static bool parse_draws(struct span text, struct settings *settings)
{
    settings->skip_draws = spells(text, "skip");
    return settings->skip_draws || spells(text, "fail");
}

static bool parse_checks(struct span text, struct settings *settings)
{
    settings->strict = spells(text, "strict");
    return settings->strict || spells(text, "safe");
}

static bool parse_stress(struct span text, struct settings *settings)
{
    static const char *const names[] = {"noncoherent", "poison", "pitch", "delay"}; /* in the order of their bits */
    while (text.length) {
        struct span item = take_until(&text, ',');
        int bit = FIND_WORD(item, names);
        if (bit < 0 && !spells(item, "all"))
            return false;
        settings->stress |= bit < 0 ? (1U << ARRAY_SIZE(names)) - 1 : 1U << bit;
    }
    return true;
}

static bool parse_fail(struct span text, struct settings *settings)
{
    while (text.length) {
        struct span item = take_until(&text, ',');
        int fault = FIND_WORD(take_until(&item, ':'), fault_names);
        uint64_t call = parse_count(trim(item), UINT64_MAX - 1);
        if (fault < 0 || call == 0 || settings->fail_at[fault])
            return false;
        settings->fail_at[fault] = call;
    }
    return true;
}

/* Made absolute now, since the program may change its folder later. */
static bool parse_path(struct span text, char path[PATH_MAX])
{
    char folder[PATH_MAX] = "";
    bool relative = text.start[0] != '/';
    bool valid =
        (!relative || getcwd(folder, sizeof(folder))) &&
        snprintf(path, PATH_MAX, "%s%s%.*s", folder, relative ? "/" : "", (int)text.length, text.start) < PATH_MAX;
    if (!valid)
        path[0] = '\0';
    return valid;
}

static bool parse_errors(struct span text, struct settings *settings)
{
    return parse_path(text, settings->errors_path);
}

static bool parse_capture(struct span text, struct settings *settings)
{
    return parse_path(text, settings->capture_path);
}

static bool parse_png(struct span text, struct settings *settings)
{
    if (spells(text, "all"))
        return true;
    settings->png_range_count = 0;
    if (spells(text, "off"))
        return true;
    while (text.length) {
        struct span item = take_until(&text, ',');
        bool is_range = memchr(item.start, '-', item.length);
        uint64_t first = parse_count(take_until(&item, '-'), UINT64_MAX - 1);
        uint64_t last = !is_range ? first : item.length ? parse_count(trim(item), UINT64_MAX - 1) : UINT64_MAX;
        if (!first || last < first || settings->png_range_count == MAX_PNG_RANGES)
            return false;
        settings->png_ranges[settings->png_range_count++] = (struct frame_range){first, last};
    }
    return true;
}

bool settings_want_png(const struct settings *settings, uint64_t frame)
{
    for (uint32_t i = 0; i < settings->png_range_count; i++)
        if (frame >= settings->png_ranges[i].first && frame <= settings->png_ranges[i].last)
            return true;
    return false;
}

/* FERRY_LOG and FERRY_ERRORS are first, since they govern the messages about the others. */
static const struct variable {
    const char *name;
    bool (*parse)(struct span text, struct settings *settings);
    const char *values;
} variables[] = {
    {"FERRY_LOG", parse_log, "off, warn or trace"},
    {"FERRY_ERRORS", parse_errors, "the path of a file"},
    {"FERRY_SIMD", parse_simd, "scalar, avx2, avx512 or neon"},
    {"FERRY_THREADS", parse_threads, "a count from 1 to 1024"},
    {"FERRY_DRAWS", parse_draws, "fail or skip"},
    {"FERRY_CHECKS", parse_checks, "safe or strict"},
    {"FERRY_CAPTURE", parse_capture, "the path of a folder"},
    {"FERRY_PNG", parse_png, "all, off, or up to 64 frame numbers and ranges with commas, as in 1,10-20,100-"},
    {"FERRY_STRESS", parse_stress, "any of noncoherent, poison, pitch and delay, with commas; or all"},
    {"FERRY_FAIL", parse_fail,
     "any of alloc:N, map:N, submit:N and present:N, each once, with commas; N counts from 1"},
};

bool settings_read(struct instance *instance)
{
    static const struct report error = {SEVERITY_ERROR, .command = "vkCreateInstance"};
    struct settings *settings = &instance->settings;
    *settings = (struct settings){.isa = cpu_best_isa(),
                                  .thread_count = cpu_count(),
                                  .log = LOG_WARN,
                                  .png_range_count = 1,
                                  .png_ranges = {{1, UINT64_MAX}}};

    bool valid = true;
    for (const struct variable *variable = variables; variable < variables + ARRAY_SIZE(variables); variable++) {
        const char *value = secure_getenv(variable->name);
        struct span text = trim((struct span){value, value ? strlen(value) : 0});
        if (text.length && !variable->parse(text, settings)) {
            report(instance, &error, "%s is \"%.200s\"; it takes %s", variable->name, value, variable->values);
            valid = false;
        }
    }
    if (!cpu_has(settings->isa)) {
        report(instance, &error, "FERRY_SIMD is \"%s\", which this CPU lacks; it takes scalar, and %s at best",
               isa_names[settings->isa], isa_names[cpu_best_isa()]);
        valid = false;
    }
    return valid;
}
