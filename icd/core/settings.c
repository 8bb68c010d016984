/* Reads the FERRY_* variables. Letter case and surrounding spaces do not matter, and empty means unset. */
#include "icd/core/settings.h"

#include "icd/core/instance.h"
#include "icd/core/report.h"
#include "src/cpu.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* A part of a variable's value. */
struct text_span {
    const char *start;
    size_t length;
};

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static struct text_span trim(struct text_span text)
{
    while (text.length && is_space(text.start[0]))
        text = (struct text_span){text.start + 1, text.length - 1};
    while (text.length && is_space(text.start[text.length - 1]))
        text.length--;
    return text;
}

/* Takes what comes before the first separator, or everything, out of *rest. */
static struct text_span take_until(struct text_span *rest, char separator)
{
    const char *end = memchr(rest->start, separator, rest->length);
    struct text_span head = {rest->start, end ? (size_t)(end - rest->start) : rest->length};
    size_t taken = head.length + (end != NULL);
    *rest = (struct text_span){rest->start + taken, rest->length - taken};
    return trim(head);
}

/* Not strncasecmp, which follows the program's locale: in a Turkish one, I is not the capital of i. */
static bool spells(struct text_span text, const char *word)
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
static int find_word(struct text_span text, const struct setting *setting)
{
    for (int i = 0; setting->words[i]; i++)
        if (spells(text, setting->words[i]))
            return i;
    return -1;
}

static bool parse_number(struct text_span text, uint64_t least, uint64_t most, uint64_t *number)
{
    *number = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.start[i] < '0' || text.start[i] > '9')
            return false;
        *number = add_saturating(multiply_saturating(*number, 10), text.start[i] - '0');
    }
    return text.length && *number >= least && *number <= most;
}

static bool parse_ordinal(struct text_span text, uint64_t *number)
{
    return parse_number(trim(text), 1, UINT64_MAX - 1, number);
}

/* A parser for each syntax. `value` is the setting's member, which holds its default. */

static bool parse_choice(struct text_span text, const struct setting *setting, void *value)
{
    int index = find_word(text, setting);
    if (index >= 0)
        *(unsigned *)value = index;
    return index >= 0;
}

static bool parse_set(struct text_span text, const struct setting *setting, void *value)
{
    while (text.length) {
        struct text_span item = take_until(&text, ',');
        unsigned bits = 0;
        for (int i = 0; setting->words[i]; i++)
            if (spells(item, setting->words[i]) || spells(item, "all"))
                bits |= 1U << i;
        if (!bits)
            return false;
        *(unsigned *)value |= bits;
    }
    return true;
}

static bool parse_faults(struct text_span text, const struct setting *setting, void *value)
{
    struct fault_plan *plans = value;
    while (text.length) {
        struct text_span item = take_until(&text, ',');
        int fault = find_word(take_until(&item, ':'), setting);
        if (fault < 0 || plans[fault].first || !item.length)
            return false;
        char last = item.start[item.length - 1];
        item.length -= last == '+' || last == '*';
        if (!parse_ordinal(item, &plans[fault].first))
            return false;
        plans[fault].period = last == '*' ? plans[fault].first : last == '+';
    }
    return true;
}

static bool parse_threads(struct text_span text, const struct setting *setting, void *value)
{
    uint64_t count;
    bool valid = parse_number(text, 1, MAX_THREAD_COUNT, &count);
    *(uint32_t *)value = count;
    return valid;
}

static bool parse_version(struct text_span text, const struct setting *setting, void *value)
{
    uint64_t parts[4];
    for (int i = 0; i < 4; i++)
        if (!parse_number(i < 3 ? take_until(&text, '.') : trim(text), 0, UINT8_MAX, &parts[i]))
            return false;
    *(struct version *)value = (struct version){parts[0], parts[1], parts[2], parts[3]};
    return true;
}

/* Made absolute now, since the program may change its folder later. */
static bool parse_path(struct text_span text, const struct setting *setting, void *value)
{
    char folder[PATH_MAX] = "", *path = value;
    bool relative = text.start[0] != '/';
    bool valid =
        (!relative || getcwd(folder, sizeof(folder))) &&
        snprintf(path, PATH_MAX, "%s%s%.*s", folder, relative ? "/" : "", (int)text.length, text.start) < PATH_MAX;
    if (!valid)
        path[0] = '\0';
    return valid;
}

static bool parse_frames(struct text_span text, const struct setting *setting, void *value)
{
    struct frame_ranges *frames = value;
    if (spells(text, "all"))
        return true;
    frames->count = 0;
    if (spells(text, "off"))
        return true;
    while (text.length) {
        struct text_span item = take_until(&text, ',');
        bool is_range = memchr(item.start, '-', item.length);
        struct frame_range range = {.last = UINT64_MAX};
        if (!parse_ordinal(take_until(&item, '-'), &range.first) || (item.length && !parse_ordinal(item, &range.last)))
            return false;
        if (!is_range)
            range.last = range.first;
        if (range.last < range.first || frames->count == MAX_FRAME_RANGES)
            return false;
        frames->ranges[frames->count++] = range;
    }
    return true;
}

static bool read_variable(struct instance *instance, const struct setting *setting, void *value)
{
    static bool (*const parsers[])(struct text_span text, const struct setting *setting, void *value) = {
        [SYNTAX_CHOICE] = parse_choice,   [SYNTAX_SET] = parse_set,         [SYNTAX_FAULTS] = parse_faults,
        [SYNTAX_THREADS] = parse_threads, [SYNTAX_VERSION] = parse_version, [SYNTAX_PATH] = parse_path,
        [SYNTAX_FRAMES] = parse_frames,
    };
    const char *typed = secure_getenv(setting->variable) ?: "";
    struct text_span text = trim((struct text_span){typed, strlen(typed)});
    if (!text.length || parsers[setting->syntax](text, setting, value))
        return true;
    report(instance, &(struct report){SEVERITY_ERROR, .command = "vkCreateInstance"}, "%s is \"%.200s\"; it takes %s",
           setting->variable, typed, setting_values(setting).text);
    return false;
}

static void warn_of_misspellings(struct instance *instance)
{
    for (char **entry = environ; entry && *entry; entry++) {
        struct setting_text warning = setting_misspelling(*entry);
        if (warning.text[0])
            report(instance, &(struct report){SEVERITY_WARNING, .command = "vkCreateInstance"}, "%s", warning.text);
    }
}

#define SETTING_OFFSET(flag, variable, member, ...) offsetof(struct settings, member),

bool settings_read(struct instance *instance)
{
    static const size_t offsets_B[] = {SETTINGS(SETTING_OFFSET)};
    struct settings *settings = &instance->settings;
    *settings = (struct settings){
        .log = LOG_WARN, .isa = cpu_best_isa(), .thread_count = cpu_count(), .png = {1, {{1, UINT64_MAX}}}};

    int failure = channel_open(&instance->channel);
    channel_count(&instance->channel, COUNT_INSTANCES, 1);

    bool valid = true;
    for (size_t i = 0; i < SETTING_COUNT; i++)
        valid &= read_variable(instance, &setting_table[i], (char *)settings + offsets_B[i]);
    settings->strict = settings->checks >= CHECKS_STRICT;
    settings->skip_draws = settings->draws == DRAWS_SKIP;
    settings->captures = settings->capture_path[0] || (instance->channel.wishes & WISH_FRAMES);
    settings->captures_textures = settings->textures_path[0] || (instance->channel.wishes & WISH_TEXTURES);

    char cause[128];
    warn_of_misspellings(instance);
    if (failure)
        report(instance, &(struct report){SEVERITY_WARNING, .command = "vkCreateInstance"},
               "`ferry run` is out of reach (%s), so this process is left out of its verdict",
               strerror_r(failure, cause, sizeof(cause)));
    if (!cpu_has(settings->isa)) {
        report(instance, &(struct report){SEVERITY_ERROR, .command = "vkCreateInstance"},
               "FERRY_SIMD is \"%s\", which this CPU lacks; it takes scalar, and %s at best", isa_names[settings->isa],
               isa_names[cpu_best_isa()]);
        valid = false;
    }
    return valid;
}

bool settings_want_png(const struct settings *settings, uint64_t frame)
{
    for (uint32_t i = 0; i < settings->png.count; i++)
        if (frame >= settings->png.ranges[i].first && frame <= settings->png.ranges[i].last)
            return true;
    return false;
}

struct setting_text settings_spell_fault(const struct settings *settings, enum fault fault)
{
    static const char *const words[] = {FAULT_WORDS(WORD_TEXT)};
    struct fault_plan plan = settings->faults[fault];
    struct setting_text item;
    snprintf(item.text, sizeof(item.text), "%s:%" PRIu64 "%s", words[fault], plan.first,
             plan.period > 1 ? "*"
             : plan.period   ? "+"
                             : "");
    return item;
}
