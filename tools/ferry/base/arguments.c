/* Reads a command's flags and their values, and lists them for the help. */
#include "tools/ferry/base/command.h"
#include "tools/ferry/base/environment.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What getopt returns for the first flag. Lower values are letters. */
#define FIRST_FLAG 256

#define SETTING_FLAG(flag, variable, member, type, syntax, words, placeholder, help) {flag, placeholder, help},
static const struct flag setting_flags[] = {SETTINGS(SETTING_FLAG)};

/* A command's own flags are followed by those of the settings. NULL past the last. */
static const struct flag *flag_at(const struct subcommand *command, size_t index)
{
    if (index < command->flag_count)
        return &command->flags[index];
    index -= command->flag_count;
    return index < SETTING_COUNT ? &setting_flags[index] : NULL;
}

static bool refuse_flag(const struct subcommand *command, const char *typed, struct error *error)
{
    if (optopt >= FIRST_FLAG) {
        const struct flag *flag = flag_at(command, optopt - FIRST_FLAG);
        return flag->value ? FAIL(error, "--%s needs a value: --%s %s", flag->name, flag->name, flag->value)
                           : FAIL(error, "--%s takes no value", flag->name);
    }
    char letter[] = {'-', (char)optopt, 0};
    return FAIL(error, "unknown option '%s'; see 'ferry %s --help'", optopt ? letter : typed, command->name);
}

static const char *skip_spaces(const char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

/* Whether an item of a list still holds after a later flag. `all` and `off` stand alone, and a fault has one count. */
static bool outlasts(const struct setting *setting, const char *item, const char *later)
{
    if (setting->syntax == SYNTAX_FRAMES)
        return isdigit((unsigned char)*item) && isdigit((unsigned char)*later);
    for (const char *const *word = setting->words; setting->syntax == SYNTAX_FAULTS && *word; word++)
        if (strcasestr(item, *word))
            return !strcasestr(later, *word);
    return setting->syntax == SYNTAX_SET || setting->syntax == SYNTAX_FAULTS;
}

/* A flag replaces the inherited variable. Given again, it adds to a list and replaces any other value. */
static bool set_setting(const struct setting *setting, const char *value, bool again, struct error *error)
{
    const char *earlier = again && *skip_spaces(value) ? getenv(setting->variable) ?: "" : "";
    char *items = strdup(earlier), *list = malloc(strlen(earlier) + strlen(value) + 2), *end = list;
    for (char *rest = list ? items : NULL; rest;) {
        const char *item = skip_spaces(strsep(&rest, ","));
        if (*item && outlasts(setting, item, skip_spaces(value)))
            end = stpcpy(stpcpy(end, item), ",");
    }
    bool set = (items && list) || FAIL(error, "out of memory");
    if (set) {
        stpcpy(end, value);
        set = set_variable(setting->variable, list, error);
    }
    free(items);
    free(list);
    return set;
}

static bool keep_value(struct arguments *arguments, const struct flag *flag, size_t index, const char *value)
{
    const char **room = flag->repeats ? array_push(&arguments->repeated, sizeof(*room)) : &arguments->values[index];
    if (room)
        *room = arguments->values[index] = value;
    return room;
}

bool parse_arguments(const struct subcommand *command, int argc, char **argv, struct arguments *arguments,
                     struct error *error)
{
    struct option options[MAX_FLAGS + SETTING_COUNT + 2] = {{"help", no_argument, NULL, 'h'}};
    const struct flag *flag;
    for (size_t i = 0; (flag = flag_at(command, i)); i++)
        options[i + 1] =
            (struct option){flag->name, flag->value ? required_argument : no_argument, NULL, FIRST_FLAG + i};

    *arguments = (struct arguments){0};
    opterr = 0;
    for (int found; (found = getopt_long(argc, argv, command->runs_program ? "+h" : "h", options, NULL)) != -1;) {
        size_t index = found - FIRST_FLAG;
        if (found == 'h')
            return arguments->wants_help = true;
        if (found < FIRST_FLAG)
            return refuse_flag(command, argv[optind - 1], error);
        if (index < command->flag_count) {
            if (!keep_value(arguments, &command->flags[index], index, optarg ?: ""))
                return FAIL(error, "out of memory");
            continue;
        }
        index -= command->flag_count;
        if (!set_setting(&setting_table[index], optarg, arguments->has_setting[index], error))
            return false;
        arguments->has_setting[index] = true;
    }

    arguments->operands = argv + optind;
    arguments->operand_count = argc - optind;
    if (arguments->operand_count < command->min_operands || arguments->operand_count > command->max_operands)
        return FAIL(error, "too %s arguments; usage: ferry %s [OPTION...] %s",
                    arguments->operand_count < command->min_operands ? "few" : "many", command->name,
                    command->operands);
    return true;
}

bool has_setting(const struct arguments *arguments, const char *flag)
{
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (strcmp(setting_table[i].flag, flag) == 0)
            return arguments->has_setting[i];
    return false;
}

void print_flags(const struct subcommand *command)
{
    const struct flag *flag;
    for (size_t i = 0; (flag = flag_at(command, i)); i++) {
        if (i == 0 || i == command->flag_count)
            printf("\n%s:\n", i < command->flag_count ? "Options" : "Settings of the driver (--NAME sets FERRY_NAME)");
        printf("  --%s %-*s %s\n", flag->name, 20 - (int)strlen(flag->name), flag->value ? flag->value : "",
               flag->help);
        if (i >= command->flag_count && setting_table[i - command->flag_count].syntax != SYNTAX_PATH)
            printf("%28s%s\n", "", setting_values(&setting_table[i - command->flag_count]).text);
    }
}

bool parse_choice(const char *flag, const char *text, const struct choice *choices, size_t count, int *value,
                  struct error *error)
{
    if (!text)
        return true;
    const char *word = skip_spaces(text);
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(choices[i].name);
        if (strncasecmp(word, choices[i].name, length) == 0 && !*skip_spaces(word + length)) {
            *value = choices[i].value;
            return true;
        }
    }
    error_set(error, "--%s takes %s", flag, choices[0].name);
    for (size_t i = 1; i < count; i++)
        error_set(error, "%s%s %s", error->text, i + 1 < count ? "," : " or", choices[i].name);
    return FAIL(error, "%s, not '%s'", error->text, text);
}

const char *scan_number(const char *text, int64_t *value)
{
    char *end = (char *)skip_spaces(text);
    *value = isdigit((unsigned char)*end) ? strtoll(end, &end, 10) : -1;
    return skip_spaces(end);
}

bool parse_whole(const char *flag, const char *text, uint32_t least, uint32_t *value, struct error *error)
{
    int64_t number;
    if (!text)
        return true;
    if (*scan_number(text, &number) || number < least || number > UINT32_MAX)
        return FAIL(error, "--%s takes a whole number from %u to %u, not '%s'", flag, least, UINT32_MAX, text);
    *value = number;
    return true;
}
