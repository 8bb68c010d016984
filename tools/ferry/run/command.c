/* `ferry run`: its flags. */
#include "tools/ferry/base/environment.h"
#include "tools/ferry/run/process.h"
#include "tools/ferry/run/run.h"

#include <ctype.h>

#define MOST_SECONDS 1e9

enum {
    FLAG_EXPECT,
    FLAG_EXPECT_TEXTURES,
    FLAG_UPDATE,
    FLAG_EVERY_UPLOAD,
    FLAG_IGNORE,
    FLAG_IGNORE_DRAW_COUNTS,
    FLAG_FRAMES,
    FLAG_TIMEOUT,
    FLAG_STOP_ON_ERROR,
    FLAG_REQUIRE_WORK,
    FLAG_MATRIX,
};

static const struct flag flags[] = {
    [FLAG_EXPECT] = {"expect", "FILE", "fail unless the frames are those that FILE lists"},
    [FLAG_EXPECT_TEXTURES] = {"expect-textures", "FILE", "fail unless the textures are those that FILE lists"},
    [FLAG_UPDATE] = {"update", NULL, "write the expected files from this run instead"},
    [FLAG_EVERY_UPLOAD] = {"every-upload", NULL,
                           "take each contents that a submit leaves in a texture, not only the last"},
    [FLAG_IGNORE] = {"ignore", "PATTERN", "leave out textures by name, size or format; may be repeated", true},
    [FLAG_IGNORE_DRAW_COUNTS] = {"ignore-draw-counts", NULL, "compare frames without their counts of skipped draws"},
    [FLAG_FRAMES] = {"frames", "N", "end the program after N frames, and judge only those"},
    [FLAG_TIMEOUT] = {"timeout", "SECONDS", "end the program after that long, and fail"},
    [FLAG_STOP_ON_ERROR] = {"stop-on-error", NULL, "end the program when Ferry first refuses a command"},
    [FLAG_REQUIRE_WORK] = {"require-work", NULL, "fail if the program submits nothing"},
    [FLAG_MATRIX] = {"matrix", NULL, "run on each class of device, with all checks and stresses"},
};

static bool parse_seconds(const char *text, double *seconds, struct error *error)
{
    if (!text)
        return true;
    char *end;
    *seconds = strtod(text, &end);
    while (isspace((unsigned char)*end) || (*end == 's' && !end[1]))
        end++;
    return (!*end && *seconds > 0 && *seconds <= MOST_SECONDS) ||
           FAIL(error, "--timeout takes a number of seconds above 0, such as 30 or 0.5, not '%s'", text);
}

static bool check_combination(const struct arguments *arguments, struct error *error)
{
    const char *const *values = arguments->values;
    if (values[FLAG_UPDATE] && !values[FLAG_EXPECT] && !values[FLAG_EXPECT_TEXTURES])
        return FAIL(error, "--update needs --expect FILE or --expect-textures FILE");
    if (values[FLAG_EXPECT] && values[FLAG_EXPECT_TEXTURES] &&
        strcmp(values[FLAG_EXPECT], values[FLAG_EXPECT_TEXTURES]) == 0)
        return FAIL(error, "--expect and --expect-textures each need a file of their own");
    int folder_B;
    variable_value("FERRY_TEXTURES", &folder_B);
    if ((values[FLAG_EVERY_UPLOAD] || values[FLAG_IGNORE]) && !values[FLAG_EXPECT_TEXTURES] && !folder_B)
        return FAIL(error, "--every-upload and --ignore need --expect-textures FILE or --textures FOLDER");
    if (values[FLAG_MATRIX] && values[FLAG_UPDATE])
        return FAIL(error, "--matrix makes several runs, so it cannot --update");
    if (values[FLAG_MATRIX] && has_setting(arguments, "device"))
        return FAIL(error, "--matrix runs on every class of device, so it takes no --device");
    return true;
}

static int run_main(const struct arguments *arguments, struct error *error)
{
    const char *const *values = arguments->values;
    struct run run = {
        .argv = arguments->operands,
        .requires_work = values[FLAG_REQUIRE_WORK],
        .stops_on_error = values[FLAG_STOP_ON_ERROR],
        .frames = {{.path = values[FLAG_EXPECT], .update = values[FLAG_UPDATE]},
                   .ignores_draw_counts = values[FLAG_IGNORE_DRAW_COUNTS]},
        .textures = {{.path = values[FLAG_EXPECT_TEXTURES], .update = values[FLAG_UPDATE]},
                     arguments->repeated,
                     values[FLAG_EVERY_UPLOAD]},
    };
    if (!check_combination(arguments, error) || !parse_seconds(values[FLAG_TIMEOUT], &run.timeout_s, error) ||
        !parse_whole("frames", values[FLAG_FRAMES], 1, &run.frames.limit, error))
        return EXIT_USAGE;
    if (values[FLAG_MATRIX])
        return run_matrix(&run, arguments, error);
    int status = run_program(&run);
    return run.wait_status ? process_pass_on(run.wait_status) : status;
}

const struct subcommand run_command = {
    .name = "run",
    .operands = "[--] PROGRAM [ARGUMENT...]",
    .summary = "Runs a Vulkan program with Ferry as its only driver. Fails if Ferry refuses one of its commands.",
    .flags = flags,
    .flag_count = ARRAY_SIZE(flags),
    .min_operands = 1,
    .max_operands = INT_MAX,
    .runs_program = true,
    .main = run_main,
};
