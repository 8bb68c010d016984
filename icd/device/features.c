/* Reports features and enables them, through whichever structures a program chains. */
#include "icd/device/features.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/physical_device.h"

#define FEATURE_ROW(name, status) {#name, STATUS_##status},
const struct feature_row feature_table[FEATURE_COUNT] = {FEATURES(FEATURE_ROW)};

#define STRUCTURE_ROW(name, TYPE, first, last) \
    {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, FEATURE_##first, FEATURE_##last},
static const struct feature_structure {
    VkStructureType type;
    enum feature first, last;
} structures[] = {STRUCTURE_ROW(Features2, FEATURES_2, robustBufferAccess, inheritedQueries)
                      FEATURE_STRUCTURES(STRUCTURE_ROW)};

/* NULL for any other type. */
static const struct feature_structure *find_structure(VkStructureType type)
{
    for (size_t i = 0; i < ARRAY_SIZE(structures); i++)
        if (structures[i].type == type)
            return &structures[i];
    return NULL;
}

static bool enable(struct instance *instance, const struct feature_structure *structure, const VkBool32 *wanted,
                   union features *enabled)
{
    const struct capabilities *device = &instance->physical_device->capabilities;
    for (enum feature i = structure->first; i <= structure->last; i++, wanted++) {
        if (*wanted && !device->features.has[i]) {
            report(instance, &(struct report){SEVERITY_WARNING, .command = "vkCreateDevice"},
                   "Ferry does not offer the feature %s%s", feature_table[i].name, device->class_note);
            return false;
        }
        enabled->has[i] |= *wanted != VK_FALSE;
    }
    return true;
}

VkResult features_enable(struct instance *instance, const VkDeviceCreateInfo *info, union features *enabled)
{
    if (info->pEnabledFeatures && !enable(instance, &structures[0], (const VkBool32 *)info->pEnabledFeatures, enabled))
        return VK_ERROR_FEATURE_NOT_PRESENT;
    FOR_EACH_IN_CHAIN(item, info->pNext) {
        const struct feature_structure *structure = find_structure(item->sType);
        if (structure && !enable(instance, structure, (const VkBool32 *)(item + 1), enabled))
            return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    return VK_SUCCESS;
}

static void fill(VkPhysicalDevice device, const struct feature_structure *structure, VkBool32 *values)
{
    for (enum feature i = structure->first; i <= structure->last; i++, values++) {
        *values = capabilities_of(device)->features.has[i];
        if (!*values)
            trace_unsupported(device, "vkGetPhysicalDeviceFeatures", "%s", feature_table[i].name);
    }
}

static void get_features(VkPhysicalDevice device, VkPhysicalDeviceFeatures *features)
{
    fill(device, &structures[0], (VkBool32 *)features);
}

static void get_features2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *features)
{
    get_features(device, &features->features);
    FOR_EACH_IN_CHAIN(item, features->pNext) {
        const struct feature_structure *structure = find_structure(item->sType);
        if (structure)
            fill(device, structure, (VkBool32 *)(item + 1));
        else
            trace_unsupported(device, "vkGetPhysicalDeviceFeatures2", "the structure of type %d", item->sType);
    }
}

const struct entry_point features_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceFeatures, get_features),
    {0},
};
