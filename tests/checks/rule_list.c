/* Reads the list of rules, and finds the ones that a violation names. */
#include "tests/checks/violations.h"

#include <ctype.h>

#define FOR_EACH_WORD(word, text) \
    for (char *rest_##word = (text), *(word); ((word) = strtok_r(NULL, " \n", &rest_##word));)

bool has_word(const char *text, const char *word)
{
    for (const char *at = text; (at = strstr(at, word)); at++)
        if ((at == text || !isalnum((uint8_t)at[-1])) && !isalnum((uint8_t)at[strlen(word)]))
            return true;
    return false;
}

static void add_rule(struct rule_list *list, const char *scope, const char *name)
{
    static struct rule rules[MAX_RULES];
    assert_true(list->count < MAX_RULES);
    struct rule *rule = &rules[list->count];
    snprintf(rule->scope, sizeof(rule->scope), "%s", scope);
    snprintf(rule->vuid, sizeof(rule->vuid), "VUID-%s-%s", scope, name);
    rule->name = rule->vuid + strlen(rule->vuid) - strlen(name);
    rule->number = strrchr(rule->vuid, '-') + 1;
    list->rules[list->count++] = rule;
}

const struct rule_list *all_rules(void)
{
    static struct rule_list list;
    if (list.count)
        return &list;
    FILE *file = fopen(SOURCE_ROOT "/tests/checks/rules.txt", "r");
    assert_non_null(file);
    for (char line[512], scopes[512] = "", copy[512]; fgets(line, sizeof(line), file);) {
        if (line[0] != ' ') {
            memcpy(scopes, line, sizeof(scopes));
            continue;
        }
        FOR_EACH_WORD(name, line)
        {
            FOR_EACH_WORD(scope, memcpy(copy, scopes, sizeof(copy)))
            add_rule(&list, scope, name);
        }
    }
    fclose(file);
    return &list;
}

bool command_has_rule(const struct command_form *form, const struct rule *rule)
{
    return strcmp(rule->scope, form->command) == 0 || has_word(form->structures, rule->scope);
}

static void add_matches(const char *ending, const struct command_form *form, enum side subject, struct rule_list *out)
{
    const struct rule_list *all = all_rules();
    size_t first = out->count, length = strlen(ending);
    for (size_t i = 0; i < all->count && length; i++) {
        const struct rule *rule = all->rules[i];
        const char *end = rule->number + 5;
        if (end - rule->vuid >= (ptrdiff_t)length && memcmp(end - length, ending, length) == 0 &&
            command_has_rule(form, rule))
            out->rules[out->count++] = rule;
    }
    /* One number may name a rule on each side. */
    if (out->count == first + 2) {
        bool second = strncmp(out->rules[first + 1]->name, subject == SOURCE ? "src" : "dst", 3) == 0;
        out->rules[first] = out->rules[first + second];
        out->count--;
    }
}

void find_broken_rules(const struct violation *violation, const struct command_form *form, enum side subject,
                       struct rule_list *out)
{
    out->count = 0;
    if (form->src != form->dst && subject == DESTINATION)
        return;
    char text[512];
    snprintf(text, sizeof(text), "%s", violation->rules);
    FOR_EACH_WORD(word, text)
    {
        char *slash = strchr(word, '/');
        if (slash)
            *slash = '\0';
        add_matches(slash && subject == DESTINATION ? slash + 1 : word, form, subject, out);
    }
}
