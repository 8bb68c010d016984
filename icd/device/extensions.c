/* Lists the extensions, and turns the names that a program enables into a set. */
#include "icd/device/extensions.h"

#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/core/loader.h"
#include "icd/device/physical_device.h"

#include <string.h>

#define EXTENSION_ROW(name, scope, revision, status) {"VK_" #name, SCOPE_##scope, revision, STATUS_##status},
const struct extension_row extension_table[EXTENSION_COUNT] = {EXTENSIONS(EXTENSION_ROW)};

/* By the device, or by an instance if that is NULL. */
static bool is_offered(const struct capabilities *device, enum extension extension)
{
    const struct extension_row *row = &extension_table[extension];
    if (device)
        return row->scope == SCOPE_DEVICE && device->extensions.has[extension];
    return row->scope == SCOPE_INSTANCE && (loader_takes_surfaces() || !strstr(row->name, "_surface"));
}

/* EXTENSION_COUNT if there is none. */
static enum extension find(const struct capabilities *device, const char *name)
{
    enum extension i = 0;
    while (i < EXTENSION_COUNT && (strcmp(extension_table[i].name, name) != 0 || !is_offered(device, i)))
        i++;
    return i;
}

static VkResult enable(struct instance *instance, const struct capabilities *device, uint32_t count,
                       const char *const *names, struct extension_set *enabled)
{
    for (uint32_t i = 0; i < count; i++) {
        enum extension extension = find(device, names[i]);
        if (extension == EXTENSION_COUNT) {
            report(instance,
                   &(struct report){SEVERITY_WARNING, .command = device ? "vkCreateDevice" : "vkCreateInstance"},
                   "Ferry does not offer %s%s", names[i], device ? device->class_note : "");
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
        instance->extensions.has[i] = extension_table[i].scope == SCOPE_CORE &&
                                      version >= VK_MAKE_API_VERSION(0, 1, extension_table[i].revision, 0);
    return enable(instance, NULL, info->enabledExtensionCount, info->ppEnabledExtensionNames, &instance->extensions);
}

VkResult extensions_enable_for_device(struct instance *instance, const VkDeviceCreateInfo *info,
                                      struct extension_set *enabled)
{
    const struct capabilities *device = &instance->physical_device->capabilities;
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        enabled->has[i] = instance->extensions.has[i] && device->extensions.has[i];
    return enable(instance, device, info->enabledExtensionCount, info->ppEnabledExtensionNames, enabled);
}

static VkResult enumerate_offered(const struct capabilities *device, const char *layer, uint32_t *count,
                                  VkExtensionProperties *properties)
{
    if (layer && layer[0])
        return VK_ERROR_LAYER_NOT_PRESENT;

    enum extension members[EXTENSION_COUNT];
    uint32_t total = 0;
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        if (is_offered(device, i))
            members[total++] = i;

    struct enumeration list = enumerate(count, properties, total);
    for (uint32_t i = 0; i < list.fill_count; i++) {
        properties[i] = (VkExtensionProperties){.specVersion = extension_table[members[i]].revision};
        memccpy(properties[i].extensionName, extension_table[members[i]].name, 0, VK_MAX_EXTENSION_NAME_SIZE - 1);
    }
    return list.result;
}

static VkResult enumerate_instance_extensions(const char *layer, uint32_t *count, VkExtensionProperties *properties)
{
    return enumerate_offered(NULL, layer, count, properties);
}

static VkResult enumerate_device_extensions(VkPhysicalDevice device, const char *layer, uint32_t *count,
                                            VkExtensionProperties *properties)
{
    return enumerate_offered(capabilities_of(device), layer, count, properties);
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
