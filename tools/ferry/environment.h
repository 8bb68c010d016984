/* The environment variables that choose Ferry and set it up, for this process and those that it starts. */
#pragma once

#include "tools/ferry/command.h"

#include <limits.h>

#define MAX_SETTINGS 24

/* The driver alone judges a value, when an instance is created. */
struct setting {
    const char *variable;
    struct flag flag;
};

extern const struct setting driver_settings[];
extern const size_t setting_count;

bool set_variable(const char *name, const char *value, struct error *error);

/* Makes the path in a variable absolute, so that it holds in any folder, and gives it. Unset gives an empty one. */
bool pin_path_variable(const char *name, char path[PATH_MAX], struct error *error);

/* Makes the Ferry that was built or installed with this command the only driver that a loader sees. */
bool select_driver(struct error *error);
