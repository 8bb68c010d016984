/* Which images can be made, and how large: one answer for the program's queries and for vkCreateImage. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/format_features.h"
#include "icd/device/image_flags.h"
#include "icd/device/physical_device.h"

#define ATTACHMENT_FEATURES \
    (VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT)

static const VkFlags64 supported_flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT |
                                         VK_IMAGE_CREATE_ALIAS_BIT | VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT |
                                         VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT |
                                         VK_IMAGE_CREATE_EXTENDED_USAGE_BIT | VK_IMAGE_CREATE_DISJOINT_BIT |
                                         VK_IMAGE_CREATE_ALIAS_SINGLE_LAYER_DESCRIPTOR_BIT_KHR;

static const struct {
    VkFlags64 usage;
    VkFormatFeatureFlags2 needs_any;
} usages[] = {
    {VK_IMAGE_USAGE_TRANSFER_SRC_BIT, VK_FORMAT_FEATURE_2_TRANSFER_SRC_BIT},
    {VK_IMAGE_USAGE_TRANSFER_DST_BIT, VK_FORMAT_FEATURE_2_TRANSFER_DST_BIT},
    {VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT, VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT},
    {VK_IMAGE_USAGE_SAMPLED_BIT, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_BIT},
    {VK_IMAGE_USAGE_STORAGE_BIT, VK_FORMAT_FEATURE_2_STORAGE_IMAGE_BIT},
    {VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT},
    {VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT},
    {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT, ATTACHMENT_FEATURES},
};

static struct image_flags flags_of(const VkPhysicalDeviceImageFormatInfo2 *info)
{
    return image_flags_of(info->pNext, info->flags, info->usage);
}

/* The features of the uncompressed colour formats through which an image might be viewed. */
static VkFormatFeatureFlags2 view_features(const struct format *format, const VkPhysicalDeviceImageFormatInfo2 *info)
{
    if (format_is_depth_or_stencil(format) ||
        (format_is_compressed(format) && !(flags_of(info).create & VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT)))
        return 0;
    uint8_t element_B = format_get(format->planes[0].format)->element_B;
    VkFormatFeatureFlags2 features = 0;
    for (const struct format *view = formats; view < formats + format_count; view++)
        if (view->element_B == element_B && view->encoding == ENCODING_PLAIN && !format_is_depth_or_stencil(view))
            features |= format_features(view, info->tiling);
    return features;
}

static bool usage_is_supported(const struct format *format, const VkPhysicalDeviceImageFormatInfo2 *info)
{
    VkFormatFeatureFlags2 features = format_features(format, info->tiling);
    if (flags_of(info).create & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT)
        features |= view_features(format, info);

    VkFlags64 unmet = flags_of(info).usage;
    if (format_aspects(format) & VK_IMAGE_ASPECT_STENCIL_BIT)
        unmet |= flags_of(info).stencil_usage;
    for (size_t i = 0; i < ARRAY_SIZE(usages); i++)
        if (features & usages[i].needs_any)
            unmet &= ~usages[i].usage;
    return features && !unmet;
}

static bool type_is_supported(const struct format *format, const VkPhysicalDeviceImageFormatInfo2 *info)
{
    if (info->type != VK_IMAGE_TYPE_2D &&
        (format->encoding == ENCODING_YCBCR || (flags_of(info).create & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT)))
        return false;
    return (uint32_t)info->type <= VK_IMAGE_TYPE_3D;
}

static uint32_t full_level_count(VkExtent3D extent)
{
    return 32 - __builtin_clz(extent.width | extent.height | extent.depth | 1);
}

static VkSampleCountFlags sample_counts(const struct format *format, const VkPhysicalDeviceImageFormatInfo2 *info)
{
    bool multisampled = info->tiling == VK_IMAGE_TILING_OPTIMAL && info->type == VK_IMAGE_TYPE_2D &&
                        !(flags_of(info).create & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT) &&
                        (format_features(format, info->tiling) & ATTACHMENT_FEATURES);
    return multisampled ? SAMPLE_COUNTS : VK_SAMPLE_COUNT_1_BIT;
}

/* All zeros if there is no such image. */
static VkImageFormatProperties image_limits(const VkPhysicalDeviceImageFormatInfo2 *info)
{
    static const VkExtent3D extents[] = {
        [VK_IMAGE_TYPE_1D] = {MAX_IMAGE_DIMENSION, 1, 1},
        [VK_IMAGE_TYPE_2D] = {MAX_IMAGE_DIMENSION, MAX_IMAGE_DIMENSION, 1},
        [VK_IMAGE_TYPE_3D] = {MAX_IMAGE_DIMENSION_3D, MAX_IMAGE_DIMENSION_3D, MAX_IMAGE_DIMENSION_3D},
    };
    const struct format *format = format_get(info->format);
    const VkPhysicalDeviceExternalImageFormatInfo *external =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    if (!format || (flags_of(info).create & ~supported_flags) || !type_is_supported(format, info) ||
        !usage_is_supported(format, info) ||
        (external && external->handleType && !external_memory_properties(external->handleType).externalMemoryFeatures))
        return (VkImageFormatProperties){0};

    return (VkImageFormatProperties){
        .maxExtent = extents[info->type],
        .maxMipLevels = format->encoding == ENCODING_YCBCR ? 1 : full_level_count(extents[info->type]),
        .maxArrayLayers = info->type == VK_IMAGE_TYPE_3D ? 1 : MAX_IMAGE_LAYERS,
        .sampleCounts = sample_counts(format, info),
        .maxResourceSize = MAX_ALLOCATION_B,
    };
}

static bool counts_within(uint32_t count, uint32_t limit)
{
    return count >= 1 && count <= limit;
}

bool image_is_supported(const VkImageCreateInfo *info)
{
    VkImageFormatProperties limits = image_limits(&(VkPhysicalDeviceImageFormatInfo2){
        .pNext = info->pNext, info->format, info->imageType, info->tiling, info->usage, info->flags});
    return counts_within(info->extent.width, limits.maxExtent.width) &&
           counts_within(info->extent.height, limits.maxExtent.height) &&
           counts_within(info->extent.depth, limits.maxExtent.depth) &&
           counts_within(info->mipLevels, MIN(limits.maxMipLevels, full_level_count(info->extent))) &&
           counts_within(info->arrayLayers, limits.maxArrayLayers) && (info->samples & limits.sampleCounts) &&
           __builtin_popcount(info->samples) == 1;
}

static bool filters_cubic(const VkPhysicalDeviceImageFormatInfo2 *info)
{
    const VkPhysicalDeviceImageViewImageFormatInfoEXT *view =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_IMAGE_VIEW_IMAGE_FORMAT_INFO_EXT);
    return view &&
           (view->imageViewType == VK_IMAGE_VIEW_TYPE_2D || view->imageViewType == VK_IMAGE_VIEW_TYPE_2D_ARRAY) &&
           (format_features(format_get(info->format), info->tiling) &
            VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_CUBIC_BIT);
}

static VkResult get_image_properties2(VkPhysicalDevice device, const VkPhysicalDeviceImageFormatInfo2 *info,
                                      VkImageFormatProperties2 *properties)
{
    properties->imageFormatProperties = image_limits(info);
    bool supported = properties->imageFormatProperties.maxMipLevels != 0;

    const VkPhysicalDeviceExternalImageFormatInfo *handle =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    VkExternalImageFormatProperties *external = FIND_IN_CHAIN(properties->pNext, EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    if (external)
        external->externalMemoryProperties = external_memory_properties(handle && supported ? handle->handleType : 0);

    VkSamplerYcbcrConversionImageFormatProperties *ycbcr =
        FIND_IN_CHAIN(properties->pNext, SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES);
    if (ycbcr)
        ycbcr->combinedImageSamplerDescriptorCount = 1;

    VkFilterCubicImageViewImageFormatPropertiesEXT *cubic =
        FIND_IN_CHAIN(properties->pNext, FILTER_CUBIC_IMAGE_VIEW_IMAGE_FORMAT_PROPERTIES_EXT);
    if (cubic) {
        cubic->filterCubic = supported && filters_cubic(info);
        cubic->filterCubicMinmax = VK_FALSE;
    }

    VkHostImageCopyDevicePerformanceQueryEXT *host_copy =
        FIND_IN_CHAIN(properties->pNext, HOST_IMAGE_COPY_DEVICE_PERFORMANCE_QUERY_EXT);
    if (host_copy)
        host_copy->optimalDeviceAccess = host_copy->identicalMemoryLayout = supported;

    return supported ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED;
}

static VkResult get_image_properties(VkPhysicalDevice device, VkFormat format, VkImageType type, VkImageTiling tiling,
                                     VkImageUsageFlags usage, VkImageCreateFlags flags,
                                     VkImageFormatProperties *properties)
{
    VkPhysicalDeviceImageFormatInfo2 info = {.format = format, type, tiling, usage, flags};
    VkImageFormatProperties2 answer = {0};
    VkResult result = get_image_properties2(device, &info, &answer);
    *properties = answer.imageFormatProperties;
    return result;
}

static void get_sparse_properties(VkPhysicalDevice device, VkFormat format, VkImageType type,
                                  VkSampleCountFlagBits samples, VkImageUsageFlags usage, VkImageTiling tiling,
                                  uint32_t *count, VkSparseImageFormatProperties *properties)
{
    *count = 0;
}

static void get_sparse_properties2(VkPhysicalDevice device, const VkPhysicalDeviceSparseImageFormatInfo2 *info,
                                   uint32_t *count, VkSparseImageFormatProperties2 *properties)
{
    *count = 0;
}

const struct entry_point image_support_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceImageFormatProperties, get_image_properties),
    QUERY_ENTRIES(vkGetPhysicalDeviceSparseImageFormatProperties, get_sparse_properties),
    {0},
};
