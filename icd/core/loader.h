/* What the loader has told the driver of itself. */
#pragma once

#include <stdbool.h>

void loader_set_interface(unsigned version);

/* False for a loader of interface version 4 or less, which knows only Vulkan 1.0 and leaves the check to the driver. */
bool loader_checks_api_version(void);

/* False for a loader of interface version 2 or less, which would pass the driver surfaces of its own making. */
bool loader_takes_surfaces(void);
