/* `ferry run`: any Vulkan program on Ferry, and the verdict on its refused commands and its frames. */
#include "tools/ferry/environment.h"
#include "tools/ferry/frames/expect.h"
#include "tools/ferry/process.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ERRORS_FILE "/errors.txt"

enum { FLAG_EXPECT, FLAG_UPDATE, FLAG_COUNT };
static const struct flag flags[FLAG_COUNT] = {
    [FLAG_EXPECT] = {"expect", "FILE", "fail unless the frames are those that FILE lists"},
    [FLAG_UPDATE] = {"update", NULL, "with --expect: write FILE from this run instead"},
};

struct run {
    char scratch_folder[PATH_MAX];
    char errors_path[PATH_MAX + sizeof(ERRORS_FILE)];
    off_t earlier_errors_B;
    struct expectation expectation; /* has no path without --expect */
    int wait_status;
};

/* A container may have nothing writable but /dev/shm. */
static bool make_scratch_folder(char folder[PATH_MAX], struct error *error)
{
    const char *const parents[] = {getenv("TMPDIR"), "/tmp", "/dev/shm", "."};
    for (size_t i = 0; i < ARRAY_SIZE(parents); i++) {
        char parent[PATH_MAX];
        if (parents[i] && realpath(parents[i], parent) &&
            snprintf(folder, PATH_MAX, "%s/ferry-XXXXXX", parent) < PATH_MAX && mkdtemp(folder))
            return true;
    }
    return FAIL(error, "cannot make a temporary folder: %s; set TMPDIR to a writable one", strerror(errno));
}

static void remove_scratch_folder(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
    rmdir(folder);
}

/* −1 for no file, since on a full disk an error may make the file and add nothing to it. */
static off_t errors_size_B(const struct run *run)
{
    struct stat status;
    return stat(run->errors_path, &status) == 0 ? status.st_size : -1;
}

/* Where the driver could not write its errors, or they left no trace, a refusal would pass unnoticed. */
static bool check_errors_file(const char *path, struct error *error)
{
    struct stat status;
    bool existed = stat(path, &status) == 0;
    if (existed && !S_ISREG(status.st_mode))
        return FAIL(error, "FERRY_ERRORS must name a regular file, which %s is not", path);
    FILE *file = fopen(path, "ae");
    if (!file)
        return FAIL(error, "%s: %s", path, strerror(errno));
    fclose(file);
    if (!existed)
        unlink(path);
    return true;
}

static bool watch_errors(struct run *run, struct error *error)
{
    if (!pin_path_variable("FERRY_ERRORS", run->errors_path, error))
        return false;
    if (!run->errors_path[0])
        snprintf(run->errors_path, sizeof(run->errors_path), "%s" ERRORS_FILE, run->scratch_folder);
    run->earlier_errors_B = errors_size_B(run);
    return check_errors_file(run->errors_path, error) && set_variable("FERRY_ERRORS", run->errors_path, error);
}

/* Repeats the first error, since FERRY_LOG or the program may have hidden it. */
static bool check_no_refusal(const struct run *run)
{
    if (errors_size_B(run) <= run->earlier_errors_B)
        return true;
    struct error refusal = {"Ferry refused a command"};
    char line[sizeof(refusal.text)];
    FILE *file = fopen(run->errors_path, "re");
    if (file && fseeko(file, MAX(run->earlier_errors_B, 0), SEEK_SET) == 0 && fgets(line, sizeof(line), file)) {
        line[strcspn(line, "\n")] = '\0';
        const char *prefix = "ferry: error: ";
        error_set(&refusal, "%s: %s", refusal.text, line + (strstr(line, prefix) == line ? strlen(prefix) : 0));
    }
    if (file)
        fclose(file);
    error_print(&refusal, "ferry");
    return false;
}

static bool judge(struct run *run, struct error *error)
{
    bool sound = check_no_refusal(run);
    if (!run->expectation.path)
        return sound;
    if (!run->expectation.update)
        return expectation_compare(&run->expectation, error) && sound;
    if (!sound || run->wait_status)
        return FAIL(error, "%s is left as it was, since the run failed", run->expectation.path);
    return expectation_update(&run->expectation, error);
}

/* Returns the exit status for a program that succeeded or never started. */
static int run_and_judge(struct run *run, char *const *argv, struct error *error)
{
    char capture_folder[PATH_MAX];
    if (!watch_errors(run, error) || !pin_path_variable("FERRY_CAPTURE", capture_folder, error) ||
        (run->expectation.path && !expectation_prepare(&run->expectation, run->scratch_folder, error)))
        return EXIT_FAILURE;
    int failure = process_run(argv, &run->wait_status, error);
    if (failure)
        return failure == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN;
    return judge(run, error) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run_main(const struct arguments *arguments, struct error *error)
{
    struct run run = {.expectation = {arguments->values[FLAG_EXPECT], arguments->values[FLAG_UPDATE] != NULL}};
    if (run.expectation.update && !run.expectation.path) {
        error_set(error, "--update needs --expect FILE");
        return EXIT_USAGE;
    }
    if (!make_scratch_folder(run.scratch_folder, error))
        return EXIT_FAILURE;

    int status = run_and_judge(&run, arguments->operands, error);
    free(run.expectation.frames.frames);
    if (!run.expectation.owns_folder || !run.expectation.keeps_pictures)
        remove_scratch_folder(run.scratch_folder);
    if (!run.wait_status)
        return status;
    /* Passing on a signal does not return. */
    if (error->text[0])
        error_print(error, "ferry");
    *error = (struct error){0};
    return process_pass_on(run.wait_status);
}

const struct command run_command = {
    .name = "run",
    .operands = "[--] PROGRAM [ARGUMENT...]",
    .summary = "Runs a Vulkan program with Ferry as its only driver. Fails if Ferry refuses one of its commands.",
    .flags = flags,
    .flag_count = FLAG_COUNT,
    .min_operands = 1,
    .max_operands = INT_MAX,
    .runs_program = true,
    .main = run_main,
};
