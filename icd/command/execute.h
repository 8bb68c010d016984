/* Runs the work of commands. */
#pragma once

#include "icd/command/recording.h"

/* Who runs a command. */
struct runner {
    struct device *device;
    const VkQueueFamilyProperties *family; /* NULL for the host */
    struct tracked_queue *tracked;         /* NULL for the host, and when hazards are not checked */
};

/* One run of a command's work. */
struct execution {
    struct call call;
    const struct runner *runner;
    const struct work *work;
    bool transitions_done; /* its action has found that those of its barriers took place before */
};

/* Runs recorded commands from `first` up to `end`. One that fails loses the device, which ends the run. */
void execute_commands(const struct runner *runner, const struct recorded *first, const struct recorded *end);

/* Runs a command at once if its call is sound, then finishes it and returns its result. */
VkResult command_run(struct command *command, const struct runner *runner);

static inline VkResult command_run_on_host(struct command *command)
{
    return command_run(command, &(struct runner){command->call.device});
}
