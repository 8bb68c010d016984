/* The names of valid-usage rules. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

/* The names that the specification files an entry point's rules under, and where the command may be recorded. */
struct call_names {
    const char *command;
    const char *info;    /* the structure that holds the arguments; NULL when there is none */
    const char *region;  /* the structure of one region */
    VkQueueFlags queues; /* its queue needs one of these; 0 for any */
    bool outside_pass;
    /* The rules that no destination overlaps a source, nor a destination or a source its like. Any may be NULL. */
    const char *sides_apart, *destinations_apart, *sources_apart;
};

/*
 * A rule is the end of a VUID, such as "srcOffset-00113", so that one rule serves every form of a command. It belongs
 * to the info structure, or else to the command, unless it starts with one of these or is a whole VUID. Rules that are
 * always broken together stand in one string, with spaces between them.
 */
#define OF_COMMAND "command:"
#define OF_REGION "region:"

#define VUID_B 128

/* Writes the VUID of the first rule in `rules`, and returns the rest of them. */
const char *expand_rule(const struct call_names *names, const char *rules, char vuid[VUID_B]);
