/* Sets variables, and finds the driver's manifest. */
#include "tools/ferry/base/environment.h"

#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* From the command's folder: in a build tree, and in an installed tree wherever that has been moved. */
static const char *const manifest_places[] = {BUILT_MANIFEST, INSTALLED_MANIFEST};

/* Old loaders know only the first. New ones prefer the second. */
static const char *const driver_lists[] = {"VK_ICD_FILENAMES", "VK_DRIVER_FILES"};

/* These would add another driver or hide Ferry. */
static const char *const driver_filters[] = {
    "VK_ADD_DRIVER_FILES",        "VK_LOADER_DRIVERS_SELECT",   "VK_LOADER_DRIVERS_DISABLE",
    "VK_LOADER_DEVICE_ID_FILTER", "VK_LOADER_VENDOR_ID_FILTER", "VK_LOADER_DRIVER_ID_FILTER",
};

bool set_variable(const char *name, const char *value, struct error *error)
{
    return setenv(name, value, true) == 0 || FAIL(error, "cannot set %s: %s", name, strerror(errno));
}

const char *variable_value(const char *name, int *length)
{
    const char *value = getenv(name) ?: "";
    while (isspace((unsigned char)*value))
        value++;
    *length = (int)strlen(value);
    while (*length && isspace((unsigned char)value[*length - 1]))
        --*length;
    return value;
}

bool pin_path_variable(const char *name, char path[PATH_MAX], struct error *error)
{
    int length;
    const char *value = variable_value(name, &length);
    path[0] = '\0';
    if (!length)
        return true;

    char folder[PATH_MAX] = "";
    if (value[0] != '/' && !getcwd(folder, sizeof(folder)))
        return FAIL(error, "cannot tell the current folder, where %s starts: %s", name, strerror(errno));
    if (snprintf(path, PATH_MAX, "%s%s%.*s", folder, folder[0] ? "/" : "", length, value) >= PATH_MAX)
        return FAIL(error, "the path in %s is too long", name);
    return set_variable(name, path, error);
}

static bool find_manifest(char manifest[PATH_MAX], struct error *error)
{
    char self[PATH_MAX], place[2 * PATH_MAX];
    if (!realpath("/proc/self/exe", self))
        return FAIL(error, "cannot tell where this command is: /proc/self/exe: %s", strerror(errno));
    const char *folder = dirname(self);
    for (size_t i = 0; i < ARRAY_SIZE(manifest_places); i++) {
        snprintf(place, sizeof(place), "%s/%s", folder, manifest_places[i]);
        if (realpath(place, manifest))
            return true;
    }
    return FAIL(error, "the driver's manifest is missing: %s has neither " BUILT_MANIFEST " nor " INSTALLED_MANIFEST,
                folder);
}

bool select_driver(struct error *error)
{
    char manifest[PATH_MAX];
    if (!find_manifest(manifest, error))
        return false;
    if (strchr(manifest, ':'))
        return FAIL(error, "the Vulkan loader cannot take a path with a colon; move Ferry out of %s", manifest);
    for (size_t i = 0; i < ARRAY_SIZE(driver_filters); i++)
        unsetenv(driver_filters[i]);
    for (size_t i = 0; i < ARRAY_SIZE(driver_lists); i++)
        if (!set_variable(driver_lists[i], manifest, error))
            return false;
    return true;
}
