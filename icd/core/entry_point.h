/* Each file lists the entry points that it implements; entry_point.c searches those lists. */
#pragma once

#include "icd/device/extensions.h"

/* What an entry point's first argument is, or descends from. */
enum entry_level { ENTRY_GLOBAL, ENTRY_INSTANCE, ENTRY_PHYSICAL_DEVICE, ENTRY_DEVICE };

struct entry_point {
    const char *name; /* NULL ends a list */
    PFN_vkVoidFunction function;
    uint8_t name_length;
    uint8_t level;
    uint8_t origin; /* an enum extension */
};

/* A row such as ENTRY(DEVICE, CORE_1_3, vkCmdBlitImage2, cmd_blit_image2). A wrong signature does not compile. */
#define ENTRY(LEVEL, ORIGIN, name, function)                      \
    {                                                             \
#name,                                                    \
            (PFN_vkVoidFunction) _Generic(&(function), PFN_##name \
                                          : (function)),          \
            sizeof(#name) - 1, ENTRY_##LEVEL, EXTENSION_##ORIGIN  \
    }

/* Two rows, for a command that became core from an extension: its name has that extension's SUFFIX there. */
#define PROMOTED_ENTRY(LEVEL, CORE, EXTENSION, SUFFIX, name, function) \
    ENTRY(LEVEL, CORE, name, function), ENTRY(LEVEL, EXTENSION, name##SUFFIX, function)
