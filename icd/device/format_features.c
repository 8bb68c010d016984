/* Derives each format's features from its row of the format table. A class of device keeps some of them. */
#include "icd/device/format_features.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/modifier_support.h"
#include "icd/device/physical_device.h"

static const VkFormatFeatureFlags2 every_format =
    FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST) | FEATURE(SAMPLED_IMAGE) |
    VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT | VK_FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR;

/* Most formats have no name in SPIR-V, and may have storage features only together with these. */
static const VkFormatFeatureFlags2 without_format =
    FEATURE(STORAGE_READ_WITHOUT_FORMAT) | FEATURE(STORAGE_WRITE_WITHOUT_FORMAT);

/* A colour format whose texels the engine can both read and write. */
static bool is_writable_color(const struct format *format)
{
    return format_has_kernels(format) && !format_is_compressed(format) && !format_is_depth_or_stencil(format);
}

static bool has_atomics(const struct format *format)
{
    return format->id == VK_FORMAT_R32_UINT || format->id == VK_FORMAT_R32_SINT;
}

static VkFormatFeatureFlags2 blit_features(const struct format *format)
{
    if (format_needs_conversion(format))
        return 0;
    VkFormatFeatureFlags2 features = FEATURE(BLIT_SRC);
    if (!format_is_compressed(format))
        features |= FEATURE(BLIT_DST);
    if (!format_is_integer(format) && !format_is_depth_or_stencil(format))
        features |= FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) | FEATURE(SAMPLED_IMAGE_FILTER_CUBIC);
    return features;
}

static VkFormatFeatureFlags2 color_features(const struct format *format)
{
    if (!is_writable_color(format))
        return 0;
    return FEATURE(COLOR_ATTACHMENT) | FEATURE(STORAGE_IMAGE) | without_format |
           (format_is_integer(format) ? 0 : FEATURE(COLOR_ATTACHMENT_BLEND)) |
           (has_atomics(format) ? FEATURE(STORAGE_IMAGE_ATOMIC) : 0);
}

static VkFormatFeatureFlags2 depth_stencil_features(const struct format *format)
{
    VkFormatFeatureFlags2 features = 0;
    if (format_aspects(format) & VK_IMAGE_ASPECT_DEPTH_BIT)
        features |= FEATURE(DEPTH_STENCIL_ATTACHMENT) | FEATURE(SAMPLED_IMAGE_DEPTH_COMPARISON) |
                    VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_COMPUTE_QUEUE_BIT_KHR |
                    VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_TRANSFER_QUEUE_BIT_KHR;
    if (format_aspects(format) & VK_IMAGE_ASPECT_STENCIL_BIT)
        features |= FEATURE(DEPTH_STENCIL_ATTACHMENT) | VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_COMPUTE_QUEUE_BIT_KHR |
                    VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_TRANSFER_QUEUE_BIT_KHR;
    return features;
}

static VkFormatFeatureFlags2 ycbcr_features(const struct format *format)
{
    if (format->encoding != ENCODING_YCBCR)
        return 0;
    return FEATURE(COSITED_CHROMA_SAMPLES) | FEATURE(MIDPOINT_CHROMA_SAMPLES) |
           (format_is_multi_planar(format) ? FEATURE(DISJOINT) : 0);
}

/* Only a sampler could tell. */
static VkFormatFeatureFlags2 reduction_features(const struct format *format)
{
    bool one_channel =
        is_writable_color(format) && !format_is_integer(format) && format->channels[0].bits == 8 * format->element_B;
    return one_channel || format_aspects(format) & VK_IMAGE_ASPECT_DEPTH_BIT ? FEATURE(SAMPLED_IMAGE_FILTER_MINMAX) : 0;
}

VkFormatFeatureFlags2 format_features(const struct capabilities *device, const struct format *format,
                                      VkImageTiling tiling)
{
    if (!format || (tiling != VK_IMAGE_TILING_OPTIMAL && tiling != VK_IMAGE_TILING_LINEAR &&
                    tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT))
        return 0;
    return device->image_features(format, tiling) &
           (every_format | blit_features(format) | color_features(format) | depth_stencil_features(format) |
            ycbcr_features(format) | reduction_features(format));
}

static VkFormatFeatureFlags2 buffer_features(const struct capabilities *device, const struct format *format)
{
    if (!format || !is_writable_color(format) || format->numeric == NUMERIC_SRGB)
        return 0;
    return device->buffer_features(format) &
           (FEATURE(VERTEX_BUFFER) | FEATURE(UNIFORM_TEXEL_BUFFER) | FEATURE(STORAGE_TEXEL_BUFFER) | without_format |
            (has_atomics(format) ? FEATURE(STORAGE_TEXEL_BUFFER_ATOMIC) : 0));
}

static void get_format_properties(VkPhysicalDevice handle, VkFormat id, VkFormatProperties *properties)
{
    const struct capabilities *device = capabilities_of(handle);
    const struct format *format = format_get(id);
    properties->linearTilingFeatures = format_features(device, format, VK_IMAGE_TILING_LINEAR) & ORIGINAL_FEATURES;
    properties->optimalTilingFeatures = format_features(device, format, VK_IMAGE_TILING_OPTIMAL) & ORIGINAL_FEATURES;
    properties->bufferFeatures = buffer_features(device, format) & ORIGINAL_FEATURES;
    if (!properties->optimalTilingFeatures)
        trace_unsupported(handle, "vkGetPhysicalDeviceFormatProperties", "images of format %d (%s)", id,
                          format ? format->name : "unknown");
}

static void get_format_properties2(VkPhysicalDevice handle, VkFormat id, VkFormatProperties2 *properties)
{
    get_format_properties(handle, id, &properties->formatProperties);

    const struct capabilities *device = capabilities_of(handle);
    const struct format *format = format_get(id);
    list_modifiers(device, format, format_features(device, format, VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT),
                   properties->pNext);

    VkFormatProperties3 *wide = FIND_IN_CHAIN(properties->pNext, FORMAT_PROPERTIES_3);
    if (wide) {
        wide->linearTilingFeatures = format_features(device, format, VK_IMAGE_TILING_LINEAR);
        wide->optimalTilingFeatures = format_features(device, format, VK_IMAGE_TILING_OPTIMAL);
        wide->bufferFeatures = buffer_features(device, format);
    }

    /* No feature has a bit in these yet. */
    VkFormatProperties4KHR *further = FIND_IN_CHAIN(properties->pNext, FORMAT_PROPERTIES_4_KHR);
    if (further)
        further->linearTilingFeatures = further->optimalTilingFeatures = further->bufferFeatures = 0;
}

const struct entry_point format_features_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceFormatProperties, get_format_properties),
    {0},
};
