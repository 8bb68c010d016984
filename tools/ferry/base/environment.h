/* The environment variables that choose Ferry and set it up, for this process and those that it starts. */
#pragma once

#include "tools/ferry/base/command.h"

#include <limits.h>

bool set_variable(const char *name, const char *value, struct error *error);

/* Makes the path in a variable absolute, so that it holds in any folder, and gives it. Unset gives an empty one. */
bool pin_path_variable(const char *name, char path[PATH_MAX], struct error *error);

/* A variable's value without the spaces around it, which the driver ignores too. Unset gives "". */
const char *variable_value(const char *name, int *length);

/* Makes the Ferry that was built or installed with this command the only driver that a loader sees. */
bool select_driver(struct error *error);
