/* Lists the extensions, and turns the names that a program enables into a set. */
#include "icd/core/extensions.h"

#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/core/instance.h"
#include "icd/core/loader.h"
#include "icd/core/report.h"

#include <stdio.h>
#include <string.h>

#define EXTENSION_ROW(name, scope, revision) {"VK_" #name, SCOPE_##scope, revision},
static const struct {
    const char *name;
    enum extension_scope scope;
    uint32_t revision;
} extensions[EXTENSION_COUNT] = {EXTENSIONS(EXTENSION_ROW)};

enum extension_scope extension_scope(enum extension extension)
{
    return extensions[extension].scope;
}

static bool is_offered(enum extension extension, enum extension_scope scope)
{
    return extensions[extension].scope == scope &&
           (loader_takes_surfaces() || !strstr(extensions[extension].name, "_surface"));
}

/* EXTENSION_COUNT if there is none. */
static enum extension find(enum extension_scope scope, const char *name)
{
    enum extension i = 0;
    while (i < EXTENSION_COUNT && (!is_offered(i, scope) || strcmp(extensions[i].name, name) != 0))
        i++;
    return i;
}

static VkResult enable(struct instance *instance, const char *command, enum extension_scope scope, uint32_t count,
                       const char *const *names, struct extension_set *enabled)
{
    for (uint32_t i = 0; i < count; i++) {
        enum extension extension = find(scope, names[i]);
        if (extension == EXTENSION_COUNT) {
            report(instance, &(struct report){SEVERITY_WARNING, .command = command}, "Ferry does not offer %s",
                   names[i]);
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        enabled->has[extension] = true;
    }
    return VK_SUCCESS;
}

VkResult extensions_enable_for_instance(struct instance *instance, const VkInstanceCreateInfo *info)
{
    uint32_t version = MAX(info->pApplicationInfo ? info->pApplicationInfo->apiVersion : 0, VK_API_VERSION_1_0);
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        instance->extensions.has[i] =
            extensions[i].scope == SCOPE_CORE && version >= VK_MAKE_API_VERSION(0, 1, extensions[i].revision, 0);
    return enable(instance, "vkCreateInstance", SCOPE_INSTANCE, info->enabledExtensionCount,
                  info->ppEnabledExtensionNames, &instance->extensions);
}

VkResult extensions_enable_for_device(struct instance *instance, const VkDeviceCreateInfo *info,
                                      struct extension_set *enabled)
{
    *enabled = instance->extensions;
    return enable(instance, "vkCreateDevice", SCOPE_DEVICE, info->enabledExtensionCount, info->ppEnabledExtensionNames,
                  enabled);
}

static VkResult enumerate_scope(enum extension_scope scope, const char *layer, uint32_t *count,
                                VkExtensionProperties *properties)
{
    if (layer && layer[0])
        return VK_ERROR_LAYER_NOT_PRESENT;

    enum extension members[EXTENSION_COUNT];
    uint32_t total = 0;
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        if (is_offered(i, scope))
            members[total++] = i;

    struct enumeration list = enumerate(count, properties, total);
    for (uint32_t i = 0; i < list.fill_count; i++) {
        properties[i] = (VkExtensionProperties){.specVersion = extensions[members[i]].revision};
        snprintf(properties[i].extensionName, VK_MAX_EXTENSION_NAME_SIZE, "%s", extensions[members[i]].name);
    }
    return list.result;
}

static VkResult enumerate_instance_extensions(const char *layer, uint32_t *count, VkExtensionProperties *properties)
{
    return enumerate_scope(SCOPE_INSTANCE, layer, count, properties);
}

static VkResult enumerate_device_extensions(VkPhysicalDevice device, const char *layer, uint32_t *count,
                                            VkExtensionProperties *properties)
{
    return enumerate_scope(SCOPE_DEVICE, layer, count, properties);
}

static VkResult enumerate_instance_layers(uint32_t *count, VkLayerProperties *layers)
{
    return enumerate(count, layers, 0).result;
}

static VkResult enumerate_device_layers(VkPhysicalDevice device, uint32_t *count, VkLayerProperties *layers)
{
    return enumerate_instance_layers(count, layers);
}

const struct entry_point extensions_entry_points[] = {
    ENTRY(GLOBAL, CORE_1_0, vkEnumerateInstanceExtensionProperties, enumerate_instance_extensions),
    ENTRY(GLOBAL, CORE_1_0, vkEnumerateInstanceLayerProperties, enumerate_instance_layers),
    ENTRY(PHYSICAL_DEVICE, CORE_1_0, vkEnumerateDeviceExtensionProperties, enumerate_device_extensions),
    ENTRY(PHYSICAL_DEVICE, CORE_1_0, vkEnumerateDeviceLayerProperties, enumerate_device_layers),
    {0},
};
