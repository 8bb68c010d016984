/* Puts the description together from a class of device and the settings that bear on it. */
#include "icd/device/classes.h"
#include "src/cpu.h"

#include <stdio.h>
#include <string.h>

/* The largest that GPUs commonly ask for. */
#define STRESSED_ALIGNMENT_B 65536

static const struct {
    void (*describe)(struct capabilities *device);
    const char *note;
} classes[DEVICE_CLASS_COUNT] = {
    [DEVICE_DEFAULT] = {NULL, ""},
    [DEVICE_DISCRETE] = {describe_discrete_device, ", on a discrete device (FERRY_DEVICE)"},
    [DEVICE_MOBILE] = {describe_mobile_device, ", on a mobile device (FERRY_DEVICE)"},
    [DEVICE_MINIMAL] = {describe_minimal_device, ", on a minimal device (FERRY_DEVICE)"},
};

uint32_t memory_types_with(const struct capabilities *device, VkMemoryPropertyFlags required,
                           VkMemoryPropertyFlags forbidden)
{
    uint32_t types = 0;
    for (uint32_t i = 0; i < device->memory.memoryTypeCount; i++)
        if ((device->memory.memoryTypes[i].propertyFlags & (required | forbidden)) == required)
            types |= 1U << i;
    return types;
}

void capabilities_drop(struct capabilities *device, const enum extension *extensions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        device->extensions.has[extensions[i]] = false;
}

void capabilities_drop_sparse(struct capabilities *device)
{
    for (enum feature i = FEATURE_sparseBinding; i <= FEATURE_sparseResidencyAliased; i++)
        device->features.has[i] = false;
    device->features.shaderResourceResidency = false;
    device->properties.limits.sparseAddressSpaceSize = 0;
    device->properties.sparseProperties = (VkPhysicalDeviceSparseProperties){0};
    device->families[0].queueFlags &= ~VK_QUEUE_SPARSE_BINDING_BIT;
}

/* The copy follows the type. */
static void duplicate_type(struct capabilities *device, uint32_t index)
{
    VkMemoryType *types = device->memory.memoryTypes;
    memmove(&types[index + 1], &types[index], (device->memory.memoryTypeCount++ - index) * sizeof(*types));
    if (device->sparse_types >> index)
        device->sparse_types <<= 1;
}

/* Puts a type that needs flushes before the first that the host can map, so that a careless program picks it. */
static void add_noncoherent_type(struct capabilities *device)
{
    VkMemoryType *types = device->memory.memoryTypes;
    uint32_t first = __builtin_ctz(memory_types_with(device, MEMORY(HOST_VISIBLE), 0));
    if (!(types[first].propertyFlags & MEMORY(HOST_COHERENT)))
        return;
    duplicate_type(device, first);
    types[first].propertyFlags = (types[first].propertyFlags | MEMORY(HOST_CACHED)) & ~MEMORY(HOST_COHERENT);
}

void capabilities_init(struct capabilities *device, const struct settings *settings, uint64_t memory_B)
{
    describe_default_device(device, memory_B);
    if (classes[settings->device_class].describe)
        classes[settings->device_class].describe(device);
    device->class_note = classes[settings->device_class].note;

    /* Pages that can be shared are slower to get, and seldom huge, so they have a type of their own. */
    if (device->features.sparseBinding) {
        duplicate_type(device, 0);
        device->sparse_types = 1U << 1;
    }
    if (settings->stress & STRESS_NONCOHERENT)
        add_noncoherent_type(device);
    if (settings->stress & STRESS_PITCH)
        device->least_alignment_B = MIN(STRESSED_ALIGNMENT_B, device->most_alignment_B);

    struct version version = settings->conformance;
    device->vulkan12.conformanceVersion =
        (VkConformanceVersion){version.major, version.minor, version.subminor, version.patch};
    snprintf(device->vulkan12.driverInfo, VK_MAX_DRIVER_INFO_SIZE,
             "Ferry " FERRY_VERSION ": %s on %u thread%s; transfers only, runs no shader%s", isa_names[settings->isa],
             settings->thread_count, settings->thread_count == 1 ? "" : "s", device->class_note);
}
