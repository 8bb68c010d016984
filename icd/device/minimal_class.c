/* The least that a device of Vulkan 1.3 may have, in limits, format features, tilings and queues. */
#include "icd/device/classes.h"
#include "icd/device/extensions.h"

#define ONE_OR_FOUR (VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT)

static const VkPhysicalDeviceLimits least_limits = {
    .maxImageDimension1D = 4096,
    .maxImageDimension2D = 4096,
    .maxImageDimension3D = 256,
    .maxImageDimensionCube = 4096,
    .maxImageArrayLayers = 256,
    .maxTexelBufferElements = 65536,
    .maxUniformBufferRange = 16384,
    .maxStorageBufferRange = 1U << 27,
    .maxPushConstantsSize = 128,
    .maxMemoryAllocationCount = 4096,
    .maxSamplerAllocationCount = 4000,
    .bufferImageGranularity = 131072,
    .maxBoundDescriptorSets = 4,
    .maxPerStageDescriptorSamplers = 16,
    .maxPerStageDescriptorUniformBuffers = 12,
    .maxPerStageDescriptorStorageBuffers = 4,
    .maxPerStageDescriptorSampledImages = 16,
    .maxPerStageDescriptorStorageImages = 4,
    .maxPerStageDescriptorInputAttachments = 4,
    .maxPerStageResources = 128,
    .maxDescriptorSetSamplers = 96,
    .maxDescriptorSetUniformBuffers = 72,
    .maxDescriptorSetUniformBuffersDynamic = 8,
    .maxDescriptorSetStorageBuffers = 24,
    .maxDescriptorSetStorageBuffersDynamic = 4,
    .maxDescriptorSetSampledImages = 96,
    .maxDescriptorSetStorageImages = 24,
    .maxDescriptorSetInputAttachments = 4,
    .maxVertexInputAttributes = 16,
    .maxVertexInputBindings = 16,
    .maxVertexInputAttributeOffset = 2047,
    .maxVertexInputBindingStride = 2048,
    .maxVertexOutputComponents = 64,
    .maxFragmentInputComponents = 64,
    .maxFragmentOutputAttachments = 4,
    .maxFragmentCombinedOutputResources = 4,
    .maxComputeSharedMemorySize = 16384,
    .maxComputeWorkGroupCount = {65535, 65535, 65535},
    .maxComputeWorkGroupInvocations = 128,
    .maxComputeWorkGroupSize = {128, 128, 64},
    .subPixelPrecisionBits = 4,
    .subTexelPrecisionBits = 4,
    .mipmapPrecisionBits = 4,
    .maxDrawIndexedIndexValue = (1U << 24) - 1,
    .maxDrawIndirectCount = 1,
    .maxSamplerLodBias = 2,
    .maxSamplerAnisotropy = 1,
    .maxViewports = 1,
    .maxViewportDimensions = {4096, 4096},
    .viewportBoundsRange = {-8192, 8191},
    .minMemoryMapAlignment = 64,
    .minTexelBufferOffsetAlignment = 256,
    .minUniformBufferOffsetAlignment = 256,
    .minStorageBufferOffsetAlignment = 256,
    .minTexelOffset = -8,
    .maxTexelOffset = 7,
    .maxFramebufferWidth = 4096,
    .maxFramebufferHeight = 4096,
    .maxFramebufferLayers = 256,
    .framebufferColorSampleCounts = ONE_OR_FOUR,
    .framebufferDepthSampleCounts = ONE_OR_FOUR,
    .framebufferStencilSampleCounts = ONE_OR_FOUR,
    .framebufferNoAttachmentsSampleCounts = ONE_OR_FOUR,
    .maxColorAttachments = 4,
    .sampledImageColorSampleCounts = ONE_OR_FOUR,
    .sampledImageIntegerSampleCounts = VK_SAMPLE_COUNT_1_BIT,
    .sampledImageDepthSampleCounts = ONE_OR_FOUR,
    .sampledImageStencilSampleCounts = ONE_OR_FOUR,
    .storageImageSampleCounts = VK_SAMPLE_COUNT_1_BIT,
    .maxSampleMaskWords = 1,
    .timestampPeriod = 1,
    .discreteQueuePriorities = 2,
    .pointSizeRange = {1, 1},
    .lineWidthRange = {1, 1},
    .optimalBufferCopyOffsetAlignment = 64,
    .optimalBufferCopyRowPitchAlignment = 64,
    .nonCoherentAtomSize = 256,
};

#define COPIED (FEATURE(TRANSFER_SRC) | FEATURE(TRANSFER_DST))
#define SAMPLED (COPIED | FEATURE(SAMPLED_IMAGE) | FEATURE(BLIT_SRC))
#define FILTERED (SAMPLED | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR))
#define RENDERED (SAMPLED | FEATURE(COLOR_ATTACHMENT) | FEATURE(BLIT_DST))
#define BLENDED (RENDERED | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) | FEATURE(COLOR_ATTACHMENT_BLEND))
#define DEPTH (SAMPLED | FEATURE(DEPTH_STENCIL_ATTACHMENT) | FEATURE(SAMPLED_IMAGE_DEPTH_COMPARISON))
#define STORED FEATURE(STORAGE_IMAGE)
#define VERTEX FEATURE(VERTEX_BUFFER)
#define UNIFORM (VERTEX | FEATURE(UNIFORM_TEXEL_BUFFER))
#define STORAGE (UNIFORM | FEATURE(STORAGE_TEXEL_BUFFER))
#define RUN(FIRST, LAST) VK_FORMAT_##FIRST, VK_FORMAT_##LAST
#define ONE(NAME) RUN(NAME, NAME)

/* The specification's tables of mandatory support. Where they leave a choice: D32, D24S8 and ETC2. */
static const struct mandatory_support {
    VkFormat first, last;
    VkFormatFeatureFlags2 image, buffer;
} mandatory[] = {
    {ONE(B4G4R4A4_UNORM_PACK16), FILTERED},
    {ONE(R5G6B5_UNORM_PACK16), BLENDED},
    {ONE(A1R5G5B5_UNORM_PACK16), BLENDED},
    {ONE(R8_UNORM), BLENDED, UNIFORM},
    {ONE(R8_SNORM), FILTERED, UNIFORM},
    {RUN(R8_UINT, R8_SINT), RENDERED, UNIFORM},
    {ONE(R8G8_UNORM), BLENDED, UNIFORM},
    {ONE(R8G8_SNORM), FILTERED, UNIFORM},
    {RUN(R8G8_UINT, R8G8_SINT), RENDERED, UNIFORM},
    {ONE(R8G8B8A8_UNORM), BLENDED | STORED, STORAGE},
    {ONE(R8G8B8A8_SNORM), FILTERED | STORED, STORAGE},
    {RUN(R8G8B8A8_UINT, R8G8B8A8_SINT), RENDERED | STORED, STORAGE},
    {ONE(R8G8B8A8_SRGB), BLENDED},
    {ONE(B8G8R8A8_UNORM), BLENDED, UNIFORM},
    {ONE(B8G8R8A8_SRGB), BLENDED},
    {ONE(A8B8G8R8_UNORM_PACK32), BLENDED, STORAGE},
    {ONE(A8B8G8R8_SNORM_PACK32), FILTERED, STORAGE},
    {RUN(A8B8G8R8_UINT_PACK32, A8B8G8R8_SINT_PACK32), RENDERED, STORAGE},
    {ONE(A8B8G8R8_SRGB_PACK32), BLENDED},
    {ONE(A2B10G10R10_UNORM_PACK32), BLENDED, UNIFORM},
    {ONE(A2B10G10R10_UINT_PACK32), RENDERED, FEATURE(UNIFORM_TEXEL_BUFFER)},
    {RUN(R16_UNORM, R16_SNORM), 0, VERTEX},
    {RUN(R16_UINT, R16_SINT), RENDERED, UNIFORM},
    {ONE(R16_SFLOAT), BLENDED, UNIFORM},
    {RUN(R16G16_UNORM, R16G16_SNORM), 0, VERTEX},
    {RUN(R16G16_UINT, R16G16_SINT), RENDERED, UNIFORM},
    {ONE(R16G16_SFLOAT), BLENDED, UNIFORM},
    {RUN(R16G16B16A16_UNORM, R16G16B16A16_SNORM), 0, VERTEX},
    {RUN(R16G16B16A16_UINT, R16G16B16A16_SINT), RENDERED | STORED, STORAGE},
    {ONE(R16G16B16A16_SFLOAT), BLENDED | STORED, STORAGE},
    {RUN(R32_UINT, R32_SINT), RENDERED | STORED | FEATURE(STORAGE_IMAGE_ATOMIC),
     STORAGE | FEATURE(STORAGE_TEXEL_BUFFER_ATOMIC)},
    {RUN(R32_SFLOAT, R32G32_SFLOAT), RENDERED | STORED, STORAGE},
    {RUN(R32G32B32_UINT, R32G32B32_SFLOAT), 0, VERTEX},
    {RUN(R32G32B32A32_UINT, R32G32B32A32_SFLOAT), RENDERED | STORED, STORAGE},
    {ONE(B10G11R11_UFLOAT_PACK32), FILTERED, FEATURE(UNIFORM_TEXEL_BUFFER)},
    {ONE(E5B9G9R9_UFLOAT_PACK32), FILTERED},
    {ONE(D16_UNORM), DEPTH},
    {ONE(D32_SFLOAT), DEPTH},
    {ONE(D24_UNORM_S8_UINT), FEATURE(DEPTH_STENCIL_ATTACHMENT)},
    {RUN(ETC2_R8G8B8_UNORM_BLOCK, EAC_R11G11_SNORM_BLOCK), FILTERED},
};

static struct mandatory_support find_support(const struct format *format)
{
    for (size_t i = 0; i < ARRAY_SIZE(mandatory); i++)
        if (format->id >= mandatory[i].first && format->id <= mandatory[i].last)
            return mandatory[i];
    return (struct mandatory_support){0};
}

static VkFormatFeatureFlags2 least_buffer_features(const struct format *format)
{
    return find_support(format).buffer;
}

static VkFormatFeatureFlags2 least_image_features(const struct format *format, VkImageTiling tiling)
{
    return tiling == VK_IMAGE_TILING_OPTIMAL ? find_support(format).image : 0;
}

/* What works stays, unless it would bring formats, format features or tilings with it. */
static void drop_optional(struct capabilities *device)
{
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        device->extensions.has[i] &= extension_table[i].status != STATUS_INERT;
    for (enum feature i = 0; i < FEATURE_COUNT; i++)
        device->features.has[i] &= feature_table[i].status != STATUS_INERT;

    static const enum extension lacking[] = {
        EXTENSION_CORE_1_4,
        EXTENSION_EXT_4444_formats,
        EXTENSION_EXT_filter_cubic,
        EXTENSION_EXT_host_image_copy,
        EXTENSION_EXT_image_drm_format_modifier,
        EXTENSION_EXT_rgba10x6_formats,
        EXTENSION_EXT_texture_compression_astc_3d,
        EXTENSION_EXT_texture_compression_astc_hdr,
        EXTENSION_EXT_ycbcr_2plane_444_formats,
        EXTENSION_IMG_filter_cubic,
        EXTENSION_KHR_copy_memory_indirect,
        EXTENSION_KHR_sampler_ycbcr_conversion,
        EXTENSION_QCOM_filter_cubic_weights,
    };
    capabilities_drop(device, lacking, ARRAY_SIZE(lacking));
    union features *features = &device->features;
    features->formatA4R4G4B4 = features->formatA4B4G4R4 = features->hostImageCopy = false;
    features->textureCompressionBC = features->textureCompressionASTC_LDR = features->textureCompressionASTC_HDR =
        false;
    features->samplerYcbcrConversion = features->ycbcr2plane444Formats = features->selectableCubicWeights = false;
    features->formatRgba10x6WithoutYCbCrSampler = features->textureCompressionASTC_3D = false;
    features->indirectMemoryCopy = features->indirectMemoryToImageCopy = false;
}

void describe_minimal_device(struct capabilities *device)
{
    drop_optional(device);
    capabilities_drop_sparse(device);
    device->properties.apiVersion = VK_MAKE_API_VERSION(0, 1, 3, VK_API_VERSION_PATCH(API_VERSION));
    device->properties.limits = least_limits;

    VkPhysicalDeviceVulkan11Properties *vulkan11 = &device->vulkan11;
    vulkan11->subgroupSupportedStages = VK_SHADER_STAGE_COMPUTE_BIT;
    vulkan11->subgroupSupportedOperations = VK_SUBGROUP_FEATURE_BASIC_BIT;
    vulkan11->subgroupQuadOperationsInAllStages = VK_FALSE;
    vulkan11->maxMultiviewViewCount = 6;
    vulkan11->maxMultiviewInstanceIndex = (1U << 27) - 1;
    vulkan11->maxPerSetDescriptors = 1024;
    vulkan11->maxMemoryAllocationSize = 1U << 30;

    device->vulkan12 = (VkPhysicalDeviceVulkan12Properties){
        .driverName = "Ferry",
        .denormBehaviorIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
        .roundingModeIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
        .supportedDepthResolveModes = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
        .supportedStencilResolveModes = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT,
        .maxTimelineSemaphoreValueDifference = INT32_MAX,
        .framebufferIntegerColorSampleCounts = VK_SAMPLE_COUNT_1_BIT,
    };
    device->vulkan13 = (VkPhysicalDeviceVulkan13Properties){
        .minSubgroupSize = vulkan11->subgroupSize,
        .maxSubgroupSize = vulkan11->subgroupSize,
        .maxComputeWorkgroupSubgroups = least_limits.maxComputeWorkGroupInvocations / vulkan11->subgroupSize,
        .maxInlineUniformBlockSize = 256,
        .maxPerStageDescriptorInlineUniformBlocks = 4,
        .maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks = 4,
        .maxDescriptorSetInlineUniformBlocks = 4,
        .maxDescriptorSetUpdateAfterBindInlineUniformBlocks = 4,
        .maxInlineUniformTotalSize = 256,
        .storageTexelBufferOffsetAlignmentBytes = 256,
        .uniformTexelBufferOffsetAlignmentBytes = 256,
        .maxBufferSize = 1U << 30,
    };

    device->family_count = 1;
    device->families[0].queueCount = 1;
    device->families[0].timestampValidBits = 0;
    device->image_features = least_image_features;
    device->buffer_features = least_buffer_features;
}
