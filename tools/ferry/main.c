/* The `ferry` command: chooses a subcommand and reports how it ended. */
#include "tools/ferry/base/command.h"
#include "tools/ferry/base/environment.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const struct subcommand run_command, diff_command, blit_command, demo_command;

static const struct subcommand *const commands[] = {&run_command, &diff_command, &blit_command, &demo_command};

static void print_overview(FILE *stream)
{
    fputs("Ferry is a Vulkan driver that copies, converts and scales pictures on the CPU.\n\n", stream);
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
        fprintf(stream, "  ferry %s [OPTION...] %s\n      %s\n", commands[i]->name, commands[i]->operands,
                commands[i]->summary);
    fputs("  ferry --version\n\n'ferry COMMAND --help' lists a command's options.\n", stream);
}

static int obey(const struct subcommand *command, const struct arguments *arguments, struct error *error)
{
    if (arguments->wants_help) {
        printf("usage: ferry %s [OPTION...] %s\n%s\n", command->name, command->operands, command->summary);
        print_flags(command);
        return EXIT_SUCCESS;
    }
    return select_driver(error) ? command->main(arguments, error) : EXIT_FAILURE;
}

static int run_subcommand(const struct subcommand *command, int argc, char **argv, struct error *error)
{
    struct arguments arguments;
    int status =
        parse_arguments(command, argc, argv, &arguments, error) ? obey(command, &arguments, error) : EXIT_USAGE;
    array_free(&arguments.repeated);
    return status;
}

static int dispatch(int argc, char **argv, struct error *error)
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 || strcmp(argv[1], "help") == 0) {
        print_overview(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("ferry " FERRY_VERSION);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
        if (strcmp(argv[1], commands[i]->name) == 0)
            return run_subcommand(commands[i], argc - 1, argv + 1, error);
    error_set(error, "unknown command '%s'; see 'ferry --help'", argv[1]);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    /* Each message is then one write, and other processes' output does not break into it. */
    setvbuf(stderr, NULL, _IOLBF, 0);
    struct error error = {0};
    int status = dispatch(argc, argv, &error);
    if (status == EXIT_SUCCESS && fflush(stdout) != 0) {
        error_set(&error, "cannot write to standard output: %s", strerror(errno));
        status = EXIT_FAILURE;
    }
    if (error.text[0])
        error_print(&error, "ferry");
    return status;
}
