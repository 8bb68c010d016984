/* Turns the names of the extensions that a program enables into a set. */
#pragma once

#include "icd/core/instance.h"

enum extension_scope { SCOPE_CORE, SCOPE_INSTANCE, SCOPE_DEVICE };

struct extension_row {
    const char *name;
    enum extension_scope scope;
    uint32_t revision;
    enum status status;
};
extern const struct extension_row extension_table[EXTENSION_COUNT];

/* Both fail, with a message, on a name that is not offered. A device's set includes its instance's. */
VkResult extensions_enable_for_instance(struct instance *instance, const VkInstanceCreateInfo *info);
VkResult extensions_enable_for_device(struct instance *instance, const VkDeviceCreateInfo *info,
                                      struct extension_set *enabled);
