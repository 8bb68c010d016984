/* The one description of the device: the queries report it, and the checks judge by it. */
#pragma once

#include "formats/format.h"
#include "icd/device/features.h"

#define API_VERSION VK_MAKE_API_VERSION(0, 1, 4, 341)

#define FEATURE(NAME) VK_FORMAT_FEATURE_2_##NAME##_BIT
#define ORIGINAL_FEATURES 0x7fffffffU /* VkFormatFeatureFlags has 31 bits */

/* What arrays are sized for. A device may have less. */
#define MAX_QUEUE_FAMILIES 3
#define MAX_QUEUES_PER_FAMILY 4
#define MAX_COLOR_ATTACHMENTS 8

struct capabilities {
    const char *class_note; /* ends the message for something that is not offered; empty for the default class */
    struct extension_set extensions;
    union features features;

    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceVulkan11Properties vulkan11;
    VkPhysicalDeviceVulkan12Properties vulkan12;
    VkPhysicalDeviceVulkan13Properties vulkan13;
    VkPhysicalDeviceVulkan14Properties vulkan14; /* without its lists of layouts */

    uint32_t family_count;
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];

    VkPhysicalDeviceMemoryProperties memory;
    uint32_t sparse_types;                        /* as a mask: those whose pages a sparse resource can take in */
    uint32_t least_alignment_B, most_alignment_B; /* of a resource in its memory */

    /* Those of the features that Ferry has for a format which the device keeps. */
    VkFormatFeatureFlags2 (*image_features)(const struct format *format, VkImageTiling tiling);
    VkFormatFeatureFlags2 (*buffer_features)(const struct format *format);

    struct swapchain_limits {
        uint32_t least_images, most_images; /* no limit if the second is 0 */
        uint32_t extra_images;              /* beyond those that are asked for */
        bool red_first;                     /* no format has blue first */
    } swapchain;
};

/* `memory_B` is what the process may use. */
void capabilities_init(struct capabilities *device, const struct settings *settings, uint64_t memory_B);

/* The memory types that have all the `required` flags and none of the `forbidden`, as a mask. */
uint32_t memory_types_with(const struct capabilities *device, VkMemoryPropertyFlags required,
                           VkMemoryPropertyFlags forbidden);

/* Whether the layout is among those that the properties of VK_EXT_host_image_copy list. */
bool layout_allows_host_copy(VkImageLayout layout);
