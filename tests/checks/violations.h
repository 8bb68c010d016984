/* The ways to break each rule, and the specification's list of the rules. */
#pragma once

#include "tests/checks/request.h"

/* What the default mode does with a violation. Strict mode always names its rules. */
enum by_default {
    REFUSED,
    CARRIED_OUT,
    IDLE,      /* it is accepted, and there is nothing to write */
    OTHERWISE, /* it is refused under another rule, which it cannot help breaking */
};

/*
 * Each of `rules` is the end of a VUID, and the violation is tried in every command that has one of them. Where a
 * command has two images or two buffers it is tried on each, and "a/b" stands for one rule on the source and one on the
 * destination; either may be empty.
 */
struct violation {
    enum by_default by_default;
    const char *rules;
    struct request request;
};

extern const struct violation violations[];
#define FOR_EACH_VIOLATION(violation) \
    for (const struct violation *(violation) = violations; (violation)->rules; (violation)++)

struct rule {
    char vuid[112];
    char scope[48];
    const char *name, *number; /* in `vuid` */
};

#define MAX_RULES 2048

struct rule_list {
    const struct rule *rules[MAX_RULES];
    size_t count;
};

/* From rules.txt. */
const struct rule_list *all_rules(void);

bool command_has_rule(const struct command_form *form, const struct rule *rule);

/* Empties `out` and lists there what a violation breaks in one command. */
void find_broken_rules(const struct violation *violation, const struct command_form *form, enum side subject,
                       struct rule_list *out);

/* Whether `word` stands in `text` with no letter or digit beside it. */
bool has_word(const char *text, const char *word);
