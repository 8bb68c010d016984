/* The subcommands of `ferry`, and the reading of their arguments. */
#pragma once

#include "include/array.h"
#include "include/settings.h"
#include "tools/client/error.h"

#define MAX_FLAGS 16

/* Beside EXIT_SUCCESS and EXIT_FAILURE. The last two are the shell's. */
enum { EXIT_USAGE = 2, EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

struct flag {
    const char *name;  /* without the dashes */
    const char *value; /* what the help calls it; NULL for a flag that takes none */
    const char *help;
    bool repeats;
};

struct arguments {
    bool wants_help;
    const char *values[MAX_FLAGS];   /* by index in the command's flags: NULL if absent, "" if it takes no value */
    struct array repeated;           /* const char *: every value of the command's one flag that repeats */
    bool has_setting[SETTING_COUNT]; /* by index in the table of settings: whether its flag was given */
    char **operands;                 /* ends with NULL */
    int operand_count;
};

struct subcommand {
    const char *name, *operands, *summary;
    const struct flag *flags;
    size_t flag_count;
    int min_operands, max_operands;
    bool runs_program; /* its flags end at the first operand, as the rest are the program's */

    /* Runs with Ferry as the only driver. Returns the exit status; an error that it sets is printed. */
    int (*main)(const struct arguments *arguments, struct error *error);
};

/* `argv[0]` is the command's name. The flags of the driver's settings go straight to the environment. The caller frees
 * `repeated`. */
bool parse_arguments(const struct subcommand *command, int argc, char **argv, struct arguments *arguments,
                     struct error *error);
void print_flags(const struct subcommand *command);

/* Whether the flag of a driver's setting was given. */
bool has_setting(const struct arguments *arguments, const char *flag);

/* Writes "ferry: TEXT" to standard error as one line. */
#define say(...)                       \
    do {                               \
        struct error said;             \
        error_set(&said, __VA_ARGS__); \
        error_print(&said, "ferry");   \
    } while (0)

struct choice {
    const char *name;
    int value;
};

/* These two read a flag's text, whatever its case and the spaces around it. Given NULL they leave `*value` alone. */
bool parse_choice(const char *flag, const char *text, const struct choice *choices, size_t count, int *value,
                  struct error *error);
bool parse_whole(const char *flag, const char *text, uint32_t least, uint32_t *value, struct error *error);

/* Reads decimal digits and the spaces around them. Returns what follows; `*value` is -1 if there is no digit. */
const char *scan_number(const char *text, int64_t *value);
