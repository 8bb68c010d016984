/* The queues, memory types and limits of the physical device that the rest of the driver has to honour. */
#pragma once

#include "icd/core/settings.h"
#include "src/operation.h"

#define API_VERSION VK_MAKE_API_VERSION(0, 1, 3, 239)

#define QUEUE_FAMILY_COUNT 3
#define QUEUES_PER_FAMILY 4

#define NON_COHERENT_ATOM_B 64
#define HOST_POINTER_ALIGNMENT_B 4096
#define MAX_ALLOCATION_B (UINT64_C(1) << 40) /* also of a buffer and of an image */
#define MAX_COLOR_ATTACHMENTS 8
#define STENCIL_RESOLVE_MODES (VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT)
#define DEPTH_RESOLVE_MODES (STENCIL_RESOLVE_MODES | VK_RESOLVE_MODE_AVERAGE_BIT)
#define MAX_IMAGE_DIMENSION 16384
#define MAX_IMAGE_DIMENSION_3D 2048
#define MAX_IMAGE_LAYERS 2048
#define MAX_VIEWS 32
#define SAMPLE_COUNTS (2 * MAX_SAMPLES - 1) /* all that Vulkan has */

extern const VkPhysicalDeviceProperties physical_device_properties;
extern const VkQueueFamilyProperties queue_families[QUEUE_FAMILY_COUNT];

/* Under noncoherent stress a type that needs flushes comes before the usual one. */
static inline uint32_t memory_type_count(const struct settings *settings)
{
    return settings->stress & STRESS_NONCOHERENT ? 2 : 1;
}

static inline bool memory_type_is_coherent(const struct settings *settings, uint32_t type)
{
    return type == memory_type_count(settings) - 1;
}

/* Adds to the process's heap usage, which VK_EXT_memory_budget reports. Any thread may call it. */
void heap_count_usage(int64_t change_B);

/* What can be done with memory of one external handle type: host pointers can be imported, and that is all. */
VkExternalMemoryProperties external_memory_properties(VkExternalMemoryHandleTypeFlagBits type);

/* Whether the layout is among those that the properties of VK_EXT_host_image_copy list. */
bool layout_allows_host_copy(VkImageLayout layout);
