/* One call of an entry point: the rules that it breaks, and the work that it is lowered to. */
#pragma once

#include "icd/call/weak_ref.h"
#include "icd/core/report.h"
#include "include/array.h"
#include "src/overlap.h"

#include <inttypes.h>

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

struct call;

/* What a command does after its operations, such as setting an event. It fails by refusing the call. */
typedef void work_action(struct call *call, const void *data);

struct work {
    struct array uses;         /* struct weak_ref *, each with a reference */
    struct array claims;       /* struct layout_claim */
    struct array depth_claims; /* struct depth_claim */
    struct array operations;   /* struct operation */
    work_action *action;
    void *data;                                   /* from malloc, for the action or the operations to read */
    bool may_block;                               /* the action waits, or its cost is not known yet */
    const struct format *src_format, *dst_format; /* for traces */
};

#define NO_REGION UINT32_MAX

struct call {
    struct device *device;
    const struct call_names *names;
    struct command_buffer *cmd;  /* NULL unless the call is being recorded */
    const struct label *subject; /* an object for messages to name, besides those in use */
    bool strict;
    bool on_host; /* its work counts as the host's, not the device's */
    uint32_t region;
    VkResult result;
    bool halted;           /* by more than a strict rule, so its checks' results cannot be relied on */
    struct array accesses; /* struct access, if overlaps are checked */
    struct work work;
};

static inline struct call call_begin(struct device *device, const struct call_names *names)
{
    return (struct call){.device = device, .names = names, .strict = device->settings->strict, .region = NO_REGION};
}

/* Drops whatever work is left, and returns the result. */
VkResult call_end(struct call *call);

static inline bool call_is_sound(const struct call *call)
{
    return call->result == VK_SUCCESS;
}

/* Steps call->region through `count` regions, up to the first that fails. The first is checked if that is safe. */
static inline bool call_next_region(struct call *call, uint32_t count)
{
    bool more = (call->region == NO_REGION ? !call->halted : call_is_sound(call)) && call->region + 1 < count;
    call->region = more ? call->region + 1 : NO_REGION;
    return more;
}

/* Reports a broken rule, fails the call and returns false. Without a rule the message has no VUID. */
bool refuse(struct call *call, const char *rule, const char *format, ...) PRINTF_LIKE(3) __attribute__((cold));

/* Each gives false when it refused. The message's arguments are only worked out then. */
#define REQUIRE(call, condition, ...) ({ (condition) ? true : refuse(call, __VA_ARGS__) && false; })
/* For a rule whose breach does no harm here. It is skipped when the command has no such rule. */
#define REQUIRE_STRICT(call, condition, rule, ...)                                              \
    ({                                                                                          \
        const char *strict_rule = (call)->strict ? (rule) : NULL;                               \
        bool was_halted = (call)->halted;                                                       \
        bool rule_holds = REQUIRE(call, !strict_rule || (condition), strict_rule, __VA_ARGS__); \
        (call)->halted = was_halted;                                                            \
        rule_holds;                                                                             \
    })

/* As call_next_region(), for a command's pRegions. */
bool call_next_given_region(struct call *call, uint32_t count, const void *regions);

/* For a rule that always holds, unless its breach is `harmless`. */
#define REQUIRE_UNLESS(call, harmless, ...) \
    ((harmless) ? REQUIRE_STRICT(call, __VA_ARGS__) : REQUIRE(call, __VA_ARGS__))

/* These fail the call when memory runs out; those that return a pointer then return NULL. */
void *call_push(struct call *call, struct array *array, size_t item_B);
void call_use(struct call *call, struct weak_ref *ref);
void call_add_operation(struct call *call, const struct operation *operation);
/* For the overlap rules. An operation adds its own. */
void call_add_access(struct call *call, struct access access);
/* Gives the work `size_B` bytes of data, a copy of `data` unless that is NULL. */
void *call_keep(struct call *call, const void *data, size_t size_B);

void work_free(struct work *work);
