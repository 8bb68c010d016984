/* `ferry run`: any Vulkan program on Ferry. */
#include "tools/ferry/command.h"
#include "tools/ferry/process.h"

#include <errno.h>
#include <limits.h>

static int run_main(const struct arguments *arguments, struct error *error)
{
    int wait_status;
    int failure = process_run(arguments->operands, &wait_status, error);
    if (failure)
        return failure == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
    return process_pass_on(wait_status);
}

const struct command run_command = {
    .name = "run",
    .operands = "[--] PROGRAM [ARGUMENT...]",
    .summary = "Runs a Vulkan program with Ferry as its only driver.",
    .min_operands = 1,
    .max_operands = INT_MAX,
    .runs_program = true,
    .main = run_main,
};
