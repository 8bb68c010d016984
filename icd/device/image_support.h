/* Which images the device can make, and how large: one answer for the program's queries and for vkCreateImage. */
#pragma once

#include "icd/device/capabilities.h"
#include "icd/device/image_flags.h"

struct image_kind {
    const struct format *format; /* not NULL */
    VkImageType type;            /* one of the three */
    VkImageTiling tiling;
    struct image_flags flags;
};

struct image_support {
    const char *obstacle;           /* what the device has against the kind, or NULL */
    VkImageFormatProperties limits; /* as they are without the obstacle */
};

struct image_support image_support(const struct capabilities *device, const struct image_kind *kind);

/* For a kind with an obstacle that the default device overlooks: what Ferry can store at all. */
VkImageFormatProperties image_storage_limits(const struct capabilities *device, const struct image_kind *kind);

#define SPARSE_FLAGS \
    (VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT | VK_IMAGE_CREATE_SPARSE_ALIASED_BIT)

/* For a kind with such flags. */
bool sparse_is_supported(const struct capabilities *device, const struct image_kind *kind);
/* For a format that can be partly resident. */
VkSparseImageFormatProperties sparse_format_properties(const struct format *format, VkImageType type);

/* Vulkan asks for 2 GiB at least. */
static inline uint64_t image_most_size_B(const struct capabilities *device)
{
    return MAX(device->vulkan11.maxMemoryAllocationSize, UINT64_C(1) << 31);
}

static inline uint32_t full_level_count(VkExtent3D extent)
{
    return 32 - __builtin_clz(extent.width | extent.height | extent.depth | 1);
}
