/* Each file lists the entry points that it implements; icd/entry/lookup.c searches those lists. */
#pragma once

#include "icd/core/extensions.h"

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

/* Three rows, for a physical-device query of Vulkan 1.0 and its "2" form, which `function` with a 2 implements. */
#define QUERY_ENTRIES(name, function)                 \
    ENTRY(PHYSICAL_DEVICE, CORE_1_0, name, function), \
        PROMOTED_ENTRY(PHYSICAL_DEVICE, CORE_1_1, KHR_get_physical_device_properties2, KHR, name##2, function##2)

/*
 * A row whose function declares only the first of the command's parameters, or none. In every calling convention that
 * Ferry is built for the caller removes the arguments, so a command that does nothing needs no function of its own.
 */
#define UNTYPED_ENTRY(LEVEL, ORIGIN, name, function)                                                  \
    {                                                                                                 \
        (#name), (PFN_vkVoidFunction)(function), sizeof(#name) - 1, ENTRY_##LEVEL, EXTENSION_##ORIGIN \
    }
#define IGNORED_ENTRY(ORIGIN, name) UNTYPED_ENTRY(DEVICE, ORIGIN, name, entry_point_ignore)

/* As PROMOTED_ENTRY(), for a device's command of Vulkan 1.4, whose core name older headers have no type for. */
#define ENTRY_1_4(EXTENSION, SUFFIX, name, function) \
    UNTYPED_ENTRY(DEVICE, CORE_1_4, name, function), ENTRY(DEVICE, EXTENSION, name##SUFFIX, function)

static inline void entry_point_ignore(void)
{
}
