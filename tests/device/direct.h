/* Reaches the driver as a loader does, for the answers that a real loader would filter or give itself. */
#pragma once

#include "tests/support/support.h"

enum level { LEVEL_GLOBAL, LEVEL_INSTANCE, LEVEL_PHYSICAL_DEVICE, LEVEL_DEVICE };

/* From the registry, ending with a null name. A command has a row for each version or extension that brings it. */
extern const struct command {
    const char *name;
    enum level level;
    const char *extension; /* NULL for the core */
    uint32_t minor_version;
    bool conditional; /* on a further extension or version */
} commands[];

void *driver_symbol(const char *name);
VkResult driver_negotiate(uint32_t *version);
PFN_vkVoidFunction driver_function(VkInstance instance, const char *name);
#define DRIVER(instance, name) ((PFN_##name)driver_function(instance, #name))

struct direct_options {
    uint32_t api_version;
    const char *instance_extension, *device_extension;
    const void *instance_next, *device_next;
};

struct direct {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
};

/* On failure nothing is left open. */
VkResult direct_open(struct direct *direct, struct direct_options options);
void direct_close(const struct direct *direct);

/* Gives what went to standard error between the two calls, valid until the next. */
void capture_start(void);
const char *capture_stop(void);
