/* The table of FERRY_* settings: the driver reads its variables by it, and the `ferry` command makes its flags of it.
 */
#pragma once

#include "include/isa.h"
#include "include/util.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

/* clang-format off */

/* The words that a setting takes, each as X(constant, word). */
#define LOG_WORDS(X)    X(LOG_OFF, "off") X(LOG_WARN, "warn") X(LOG_TRACE, "trace")
#define ISA_WORDS(X)    X(ISA_SCALAR, "scalar") X(ISA_AVX2, "avx2") X(ISA_AVX512, "avx512") X(ISA_NEON, "neon")
#define DRAWS_WORDS(X)  X(DRAWS_FAIL, "fail") X(DRAWS_SKIP, "skip")
#define CHECKS_WORDS(X) X(CHECKS_SAFE, "safe") X(CHECKS_STRICT, "strict") X(CHECKS_ALL, "all")
#define DEVICE_WORDS(X) X(DEVICE_DEFAULT, "default") X(DEVICE_DISCRETE, "discrete") X(DEVICE_MOBILE, "mobile") \
                        X(DEVICE_MINIMAL, "minimal")
#define STRESS_WORDS(X) X(STRESS_NONCOHERENT, "noncoherent") X(STRESS_POISON, "poison") X(STRESS_PITCH, "pitch") \
                        X(STRESS_DELAY, "delay") X(STRESS_DISCARD, "discard") X(STRESS_SHUFFLE, "shuffle")
#define FAULT_WORDS(X)  X(FAULT_ALLOC, "alloc") X(FAULT_MAP, "map") X(FAULT_SUBMIT, "submit") \
                        X(FAULT_PRESENT, "present") X(FAULT_ACQUIRE, "acquire")
#define NO_WORDS(X)

/*
 * X(flag, variable, member of struct settings, its type, syntax, words, what the help calls the value, help).
 * FERRY_LOG and FERRY_ERRORS are first, since they govern the messages about the others.
 */
#define SETTINGS(X) \
    X("log", "FERRY_LOG", log, enum log_level, CHOICE, LOG_WORDS, "LEVEL", \
      "what goes to standard error; default: warn") \
    X("errors", "FERRY_ERRORS", errors_path, setting_path, PATH, NO_WORDS, "FILE", \
      "where to append the driver's errors as well") \
    X("simd", "FERRY_SIMD", isa, enum isa, CHOICE, ISA_WORDS, "SET", \
      "the instruction set; default: the CPU's best") \
    X("threads", "FERRY_THREADS", thread_count, uint32_t, THREADS, NO_WORDS, "COUNT", \
      "default: the CPUs that the process may use") \
    X("draws", "FERRY_DRAWS", draws, enum draws, CHOICE, DRAWS_WORDS, "MODE", \
      "the fate of draws and dispatches; default: fail") \
    X("checks", "FERRY_CHECKS", checks, enum checks, CHOICE, CHECKS_WORDS, "LEVEL", \
      "which mistakes are refused; default: safe") \
    X("device", "FERRY_DEVICE", device_class, enum device_class, CHOICE, DEVICE_WORDS, "CLASS", \
      "the class of GPU to behave as") \
    X("conformance", "FERRY_CONFORMANCE", conformance, struct version, VERSION, NO_WORDS, "VERSION", \
      "a conformance version to pretend to") \
    X("capture", "FERRY_CAPTURE", capture_path, setting_path, PATH, NO_WORDS, "FOLDER", \
      "where to write presented frames and their hashes") \
    X("textures", "FERRY_TEXTURES", textures_path, setting_path, PATH, NO_WORDS, "FOLDER", \
      "where to write a list of the textures, and their pictures") \
    X("png", "FERRY_PNG", png, struct frame_ranges, FRAMES, NO_WORDS, "FRAMES", \
      "which frames to keep as PNG; default: all") \
    X("stress", "FERRY_STRESS", stress, unsigned, SET, STRESS_WORDS, "LIST", \
      "what to make as hard as a GPU may") \
    X("fail", "FERRY_FAIL", faults, fault_plans, FAULTS, FAULT_WORDS, "LIST", \
      "which calls are made to fail")

#define WORD_CONSTANT(constant, word) constant,
#define WORD_INDEX(constant, word) constant##_INDEX,
#define WORD_MASK(constant, word) constant = 1 << constant##_INDEX,
#define WORD_TEXT(constant, word) word,

enum log_level { LOG_WORDS(WORD_CONSTANT) };
enum draws { DRAWS_WORDS(WORD_CONSTANT) };
enum checks { CHECKS_WORDS(WORD_CONSTANT) }; /* each level includes those before it */
enum device_class { DEVICE_WORDS(WORD_CONSTANT) DEVICE_CLASS_COUNT };
enum fault { FAULT_WORDS(WORD_CONSTANT) FAULT_COUNT };
enum { STRESS_WORDS(WORD_INDEX) };
enum stress { STRESS_WORDS(WORD_MASK) };

/* clang-format on */

#define MAX_THREAD_COUNT 1024
#define MAX_FRAME_RANGES 64
#define MAX_SETTING_WORDS 8

enum syntax { SYNTAX_CHOICE, SYNTAX_SET, SYNTAX_FAULTS, SYNTAX_THREADS, SYNTAX_VERSION, SYNTAX_PATH, SYNTAX_FRAMES };

struct setting {
    const char *flag, *variable, *placeholder, *help;
    enum syntax syntax;
    const char *words[MAX_SETTING_WORDS + 1]; /* in the order of their constants, up to a NULL */
};

#define SETTING_ROW(flag, variable, member, type, syntax, words, placeholder, help) \
    {flag, variable, placeholder, help, SYNTAX_##syntax, {words(WORD_TEXT) NULL}},
static const struct setting setting_table[] = {SETTINGS(SETTING_ROW)};

#define SETTING_COUNT ARRAY_SIZE(setting_table)

struct setting_text {
    char text[256];
};

/* What a setting takes, in words for the user. */
static inline struct setting_text setting_values(const struct setting *setting)
{
    static const struct {
        const char *start, *after_word, *before_last, *end;
    } phrases[] = {
        [SYNTAX_CHOICE] = {"", "", " or ", ""},
        [SYNTAX_SET] = {"any of ", "", " and ", ", with commas; or all"},
        [SYNTAX_FAULTS] = {"any of ", ":N", " and ",
                           ", each once, with commas; N counts from 1, N+ is from the Nth on and N* every Nth"},
        [SYNTAX_THREADS] = {"a count from 1 to 1024", .end = ""},
        [SYNTAX_VERSION] = {"four numbers up to 255, as in 1.3.0.0", .end = ""},
        [SYNTAX_PATH] = {"a path", .end = ""},
        [SYNTAX_FRAMES] = {"all, off, or up to 64 frame numbers and ranges with commas, as in 1,10-20,100-", .end = ""},
    };
    struct setting_text values;
    char *end = stpcpy(values.text, phrases[setting->syntax].start);
    for (const char *const *word = setting->words; *word; word++) {
        if (word != setting->words)
            end = stpcpy(end, word[1] ? ", " : phrases[setting->syntax].before_last);
        end = stpcpy(stpcpy(end, *word), phrases[setting->syntax].after_word);
    }
    stpcpy(end, phrases[setting->syntax].end);
    return values;
}

#define MAX_MISSPELT_B 32

static inline bool same_letter(char typed, char capital)
{
    return typed == capital || (capital >= 'A' && capital <= 'Z' && typed == capital - 'A' + 'a');
}

/* How many letters must be added, dropped, changed or swapped to get from the typed name to a variable's. */
static inline size_t edit_distance(const char *typed, size_t typed_B, const char *variable)
{
    size_t variable_B = strlen(variable);
    uint8_t edits[MAX_MISSPELT_B + 1][MAX_MISSPELT_B + 1];
    for (size_t i = 0; i <= typed_B; i++) {
        for (size_t j = 0; j <= variable_B; j++) {
            if (!i || !j) {
                edits[i][j] = i + j;
                continue;
            }
            int changed = edits[i - 1][j - 1] + !same_letter(typed[i - 1], variable[j - 1]);
            edits[i][j] = MIN(MIN(edits[i - 1][j], edits[i][j - 1]) + 1, changed);
            if (i > 1 && j > 1 && typed[i - 1] == variable[j - 2] && typed[i - 2] == variable[j - 1])
                edits[i][j] = MIN(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[typed_B][variable_B];
}

/*
 * The warning for an entry of the environment whose name is nearly a setting's, or starts like one. It is empty for all
 * others, since scripts have variables such as FERRY_BIN of their own.
 */
static inline struct setting_text setting_misspelling(const char *entry)
{
    struct setting_text warning = {""};
    size_t typed_B = strcspn(entry, "="), least = SIZE_MAX;
    if (typed_B > MAX_MISSPELT_B || !same_letter(entry[0], 'F') || !entry[typed_B] || !entry[typed_B + 1])
        return warning;
    for (const struct setting *setting = setting_table; setting < setting_table + SETTING_COUNT; setting++) {
        size_t variable_B = strlen(setting->variable), distance = edit_distance(entry, typed_B, setting->variable);
        bool starts_like = strncmp(entry, setting->variable, variable_B) == 0;
        if (starts_like && typed_B == variable_B)
            return (struct setting_text){""};
        if (distance < least && (starts_like || distance <= 1 + (strlen(setting->flag) > 4))) {
            least = distance;
            snprintf(warning.text, sizeof(warning.text), "%.*s is no setting and has no effect; the nearest is %s",
                     (int)typed_B, entry, setting->variable);
        }
    }
    return warning;
}
