/* What a command is lowered to: pixel operations, an action and barriers, which take effect in that order. */
#pragma once

#include "icd/hazard/tracker.h"

struct execution;

/* What a command does besides moving pixels, such as setting an event. It fails by refusing the execution's call. */
typedef void work_action(struct execution *execution, const void *data);

/* For VK_EXT_conditional_rendering: the work is left out if a word is 0 when it runs, or if it is not. */
struct condition {
    const uint8_t *word; /* NULL for none */
    bool inverted;
};

struct work {
    const struct call_names *names;
    struct array operations;   /* struct operation */
    struct array accesses;     /* struct resource_access, if the device keeps them */
    struct array barriers;     /* struct barrier, those that a check or a stress needs */
    struct array depth_claims; /* struct depth_claim */
    work_action *action;
    const void *data; /* for the action */
    struct condition condition;
    enum pass_part pass_part;
    bool may_block;                               /* the action waits, or its cost is not known yet */
    const struct format *src_format, *dst_format; /* for traces */
};

/* A call that is being checked and lowered. */
struct command {
    struct call call;
    struct work work;
    enum stage stage;            /* of the accesses that are added next */
    struct recording *recording; /* where it will be stored; NULL if it runs at once */
    struct command_buffer *cmd;  /* NULL unless the program is recording it */
};

/* In place, as all of a command is built: the CPU stalls on a copy of what was just written in smaller pieces. */
static inline void command_begin_direct(struct command *command, struct device *device, const struct call_names *names)
{
    *command = (struct command){.stage = STAGE_COPY};
    call_init(&command->call, device, names);
    command->work.names = names;
}

/* Both fail the call when memory runs out. `src` is NULL for a fill. */
void command_add_operation(struct command *command, const struct operation *operation, const struct target *src,
                           const struct target *dst);
void command_add_access(struct command *command, struct resource_access access);

/* command_add_operation() in halves, to build one in place. The second is only for a device that keeps accesses. */
static inline struct operation *command_push_operation(struct command *command)
{
    return call_push(&command->call, &command->work.operations, sizeof(struct operation));
}
void command_add_targets(struct command *command, const struct operation *operation, const struct target *src,
                         const struct target *dst);

/* Orders the operations and checks them against each other. Returns whether the call is sound. */
bool command_complete(struct command *command);

/* Frees the work, ends the call and returns its result. */
VkResult command_finish(struct command *command);
