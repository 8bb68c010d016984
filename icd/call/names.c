/* Turns a rule's short name into its VUID. */
#include "icd/call/names.h"

#include <stdio.h>
#include <string.h>

static bool take_prefix(const char **text, const char *prefix)
{
    bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += found ? strlen(prefix) : 0;
    return found;
}

const char *expand_rule(const struct call_names *names, const char *rules, char vuid[VUID_B])
{
    const char *scope = names->info ?: names->command;
    if (take_prefix(&rules, OF_COMMAND))
        scope = names->command;
    else if (take_prefix(&rules, OF_REGION))
        scope = names->region;
    else if (take_prefix(&rules, "VUID-"))
        scope = "";

    int length = (int)strcspn(rules, " ");
    snprintf(vuid, VUID_B, "VUID-%s%s%.*s", scope, *scope ? "-" : "", length, rules);
    return rules + length + strspn(rules + length, " ");
}
