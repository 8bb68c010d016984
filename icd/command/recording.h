/*
 * Recorded commands, and their execution. A recording never changes once it is complete, and whoever runs it holds a
 * reference, so any number of queues may run it at once, and its command buffer may be reset or freed meanwhile.
 */
#pragma once

#include "icd/call/call.h"

/* For a command of a secondary command buffer that depends on the render pass: records it anew in the primary. */
typedef void command_replay(struct command_buffer *primary, const void *data);

struct command {
    atomic_uint references;
    const struct call_names *names;
    command_replay *replay;
    uint64_t cost_B;
    struct work work;
};

struct recording {
    atomic_uint references;
    struct array commands; /* struct command *, each with a reference */
    uint64_t cost_B;       /* UINT64_MAX when it may block */
    uint32_t skipped_draw_count;
};

/* NULL when out of memory. */
struct recording *recording_create(void);
void recording_retain(struct recording *recording);
/* Takes NULL. */
void recording_release(struct recording *recording);

/* Orders a call's operations and checks them against each other. Returns whether the call is sound. */
bool call_complete(struct call *call);

/* Moves a complete call's work into a new command at the end. Returns it, or NULL when out of memory. */
struct command *recording_add_call(struct recording *recording, struct call *call);
bool recording_add_command(struct recording *recording, struct command *command);

/* Runs the commands in order. One that fails loses the device, which ends the run. */
void recording_run(const struct recording *recording, struct device *device);

/* Runs a call's work at once if the call is sound, then ends the call and returns its result. */
VkResult call_run(struct call *call);
/* The same for a command of the host, such as a host image copy. */
VkResult call_run_on_host(struct call *call);
