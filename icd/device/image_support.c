/* Judges kinds of image, and answers the queries about them. */
#include "icd/device/image_support.h"

#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/format_features.h"
#include "icd/device/modifier_support.h"
#include "icd/device/physical_device.h"
#include "memory/sparse_layout.h"
#include "src/operation.h"

#define ATTACHMENT_FEATURES \
    (VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT | VK_FORMAT_FEATURE_2_DEPTH_STENCIL_ATTACHMENT_BIT)

static const VkFlags64 supported_flags =
    VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT | VK_IMAGE_CREATE_ALIAS_BIT |
    VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT | VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT |
    VK_IMAGE_CREATE_EXTENDED_USAGE_BIT | VK_IMAGE_CREATE_DISJOINT_BIT | VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT |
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
    {VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT |
         VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT,
     ATTACHMENT_FEATURES},
};

/* The features of the uncompressed colour formats through which an image might be viewed. */
static VkFormatFeatureFlags2 view_features(const struct capabilities *device, const struct image_kind *kind)
{
    const struct format *format = kind->format;
    if (format_is_depth_or_stencil(format) ||
        (format_is_compressed(format) && !(kind->flags.create & VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT)))
        return 0;
    uint8_t element_B = format_get(format->planes[0].format)->element_B;
    VkFormatFeatureFlags2 features = 0;
    for (const struct format *view = formats; view < formats + format_count; view++)
        if (view->element_B == element_B && view->encoding == ENCODING_PLAIN && !format_is_depth_or_stencil(view))
            features |= format_features(device, view, kind->tiling);
    return features;
}

bool sparse_is_supported(const struct capabilities *device, const struct image_kind *kind)
{
    const struct format *format = kind->format;
    VkFlags64 flags = kind->flags.create;
    if (!device->features.sparseBinding || !(flags & VK_IMAGE_CREATE_SPARSE_BINDING_BIT) ||
        flags & VK_IMAGE_CREATE_DISJOINT_BIT ||
        (kind->tiling != VK_IMAGE_TILING_OPTIMAL && kind->tiling != VK_IMAGE_TILING_LINEAR))
        return false;
    return !(flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT) ||
           (kind->tiling == VK_IMAGE_TILING_OPTIMAL && kind->type != VK_IMAGE_TYPE_1D && format->plane_count == 1 &&
            format->encoding != ENCODING_YCBCR && format->block_depth_px == 1 &&
            sparse_takes_element(format->element_B));
}

VkSparseImageFormatProperties sparse_format_properties(const struct format *format, VkImageType type)
{
    struct block_shape block = sparse_block_shape(format->element_B, type == VK_IMAGE_TYPE_3D);
    return (VkSparseImageFormatProperties){
        format_aspects(format),
        {block.width_el * format->block_width_px, block.height_el * format->block_height_px, block.depth},
        VK_SPARSE_IMAGE_FORMAT_SINGLE_MIPTAIL_BIT};
}

static const char *find_obstacle(const struct capabilities *device, const struct image_kind *kind,
                                 VkFormatFeatureFlags2 features)
{
    if (!features)
        return "format and tiling";
    if (kind->flags.create & ~(supported_flags | SPARSE_FLAGS))
        return "flags";
    if (kind->flags.create & SPARSE_FLAGS && !sparse_is_supported(device, kind))
        return "sparse flags";
    if (kind->type != VK_IMAGE_TYPE_2D &&
        (format_needs_conversion(kind->format) || kind->flags.create & VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT))
        return "type";
    /* A view of one slice would cut through the blocks. */
    if (kind->type == VK_IMAGE_TYPE_3D && kind->format->block_depth_px > 1 &&
        kind->flags.create & (VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT | VK_IMAGE_CREATE_2D_VIEW_COMPATIBLE_BIT_EXT))
        return "flags";

    if (kind->flags.create & VK_IMAGE_CREATE_EXTENDED_USAGE_BIT)
        features |= view_features(device, kind);
    VkFlags64 unmet = kind->flags.usage;
    if (format_aspects(kind->format) & VK_IMAGE_ASPECT_STENCIL_BIT)
        unmet |= kind->flags.stencil_usage;
    for (size_t i = 0; i < ARRAY_SIZE(usages); i++)
        if (features & usages[i].needs_any)
            unmet &= ~usages[i].usage;
    return unmet ? "usage" : NULL;
}

VkImageFormatProperties image_storage_limits(const struct capabilities *device, const struct image_kind *kind)
{
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const VkExtent3D extents[] = {
        [VK_IMAGE_TYPE_1D] = {limits->maxImageDimension1D, 1, 1},
        [VK_IMAGE_TYPE_2D] = {limits->maxImageDimension2D, limits->maxImageDimension2D, 1},
        [VK_IMAGE_TYPE_3D] = {limits->maxImageDimension3D, limits->maxImageDimension3D, limits->maxImageDimension3D},
    };
    bool is_3d = kind->type == VK_IMAGE_TYPE_3D;
    return (VkImageFormatProperties){
        .maxExtent = extents[kind->type],
        .maxMipLevels = full_level_count(extents[kind->type]),
        .maxArrayLayers = is_3d ? 1 : limits->maxImageArrayLayers,
        .sampleCounts = is_3d || format_is_compressed(kind->format) ? 1 : 2 * MAX_SAMPLES - 1,
        .maxResourceSize = image_most_size_B(device),
    };
}

struct image_support image_support(const struct capabilities *device, const struct image_kind *kind)
{
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    VkFormatFeatureFlags2 features = format_features(device, kind->format, kind->tiling);
    struct image_support support = {find_obstacle(device, kind, features), image_storage_limits(device, kind)};
    if (format_needs_conversion(kind->format))
        support.limits.maxMipLevels = 1;

    if (kind->tiling != VK_IMAGE_TILING_OPTIMAL || kind->type != VK_IMAGE_TYPE_2D ||
        kind->flags.create & (VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT) ||
        !(features & ATTACHMENT_FEATURES))
        support.limits.sampleCounts = VK_SAMPLE_COUNT_1_BIT;
    else if (kind->flags.usage & VK_IMAGE_USAGE_STORAGE_BIT)
        support.limits.sampleCounts = limits->storageImageSampleCounts;
    else if (format_is_integer(kind->format) && !format_is_depth_or_stencil(kind->format))
        support.limits.sampleCounts = limits->sampledImageIntegerSampleCounts;
    else
        support.limits.sampleCounts = limits->framebufferColorSampleCounts;
    return support;
}

static struct image_support answer_query(const struct capabilities *device,
                                         const VkPhysicalDeviceImageFormatInfo2 *info)
{
    struct image_kind kind = {format_get(info->format), info->type, info->tiling,
                              image_flags_of(info->pNext, info->flags, info->usage)};
    const VkPhysicalDeviceExternalImageFormatInfo *external =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    if (!kind.format || (uint32_t)kind.type > VK_IMAGE_TYPE_3D)
        return (struct image_support){kind.format ? "type" : "format"};
    if (external && external->handleType &&
        (kind.flags.create & SPARSE_FLAGS || !external_memory_properties(external->handleType).externalMemoryFeatures))
        return (struct image_support){"external handle type"};
    const VkPhysicalDeviceImageDrmFormatModifierInfoEXT *drm =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT);
    if (kind.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT &&
        !(drm && offered_tiling(device, kind.format, drm->drmFormatModifier)))
        return (struct image_support){"modifier"};
    return image_support(device, &kind);
}

static bool filters_cubic(const struct capabilities *device, const VkPhysicalDeviceImageFormatInfo2 *info)
{
    const VkPhysicalDeviceImageViewImageFormatInfoEXT *view =
        FIND_IN_CHAIN(info->pNext, PHYSICAL_DEVICE_IMAGE_VIEW_IMAGE_FORMAT_INFO_EXT);
    return view &&
           (view->imageViewType == VK_IMAGE_VIEW_TYPE_2D || view->imageViewType == VK_IMAGE_VIEW_TYPE_2D_ARRAY) &&
           format_features(device, format_get(info->format), info->tiling) & FEATURE(SAMPLED_IMAGE_FILTER_CUBIC);
}

static VkResult get_image_properties2(VkPhysicalDevice device, const VkPhysicalDeviceImageFormatInfo2 *info,
                                      VkImageFormatProperties2 *properties)
{
    struct image_support support = answer_query(capabilities_of(device), info);
    bool supported = !support.obstacle;
    properties->imageFormatProperties = supported ? support.limits : (VkImageFormatProperties){0};
    if (!supported)
        trace_unsupported(device, "vkGetPhysicalDeviceImageFormatProperties",
                          "the %s of a %dD image of format %d (%s) with tiling %d, usage %#x and flags %#x",
                          support.obstacle, info->type + 1, info->format,
                          format_get(info->format) ? format_get(info->format)->name : "unknown", info->tiling,
                          info->usage, info->flags);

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
        cubic->filterCubic = supported && filters_cubic(capabilities_of(device), info);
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

static void list_sparse_properties(VkPhysicalDevice device, const VkPhysicalDeviceSparseImageFormatInfo2 *query,
                                   uint32_t *count, VkSparseImageFormatProperties *properties)
{
    VkPhysicalDeviceImageFormatInfo2 info = {.pNext = query->pNext,
                                             query->format,
                                             query->type,
                                             query->tiling,
                                             query->usage,
                                             VK_IMAGE_CREATE_SPARSE_BINDING_BIT | VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT};
    bool supported = query->samples == VK_SAMPLE_COUNT_1_BIT && !answer_query(capabilities_of(device), &info).obstacle;
    if (!supported)
        trace_unsupported(device, "vkGetPhysicalDeviceSparseImageFormatProperties",
                          "a partly resident %dD image of format %d with %u samples", query->type + 1, query->format,
                          query->samples);
    if (enumerate(count, properties, supported).fill_count)
        *properties = sparse_format_properties(format_get(query->format), query->type);
}

static void get_sparse_properties(VkPhysicalDevice device, VkFormat format, VkImageType type,
                                  VkSampleCountFlagBits samples, VkImageUsageFlags usage, VkImageTiling tiling,
                                  uint32_t *count, VkSparseImageFormatProperties *properties)
{
    VkPhysicalDeviceSparseImageFormatInfo2 info = {.format = format, type, samples, usage, tiling};
    list_sparse_properties(device, &info, count, properties);
}

static void get_sparse_properties2(VkPhysicalDevice device, const VkPhysicalDeviceSparseImageFormatInfo2 *info,
                                   uint32_t *count, VkSparseImageFormatProperties2 *properties)
{
    list_sparse_properties(device, info, count, properties ? &properties->properties : NULL);
}

const struct entry_point image_support_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceImageFormatProperties, get_image_properties),
    QUERY_ENTRIES(vkGetPhysicalDeviceSparseImageFormatProperties, get_sparse_properties),
    {0},
};
