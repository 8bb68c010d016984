/* The default device: all that Ferry can do. What concerns only shaders has the usual values of desktop GPUs. */
#include "icd/device/classes.h"
#include "src/operation.h"

#define MAX_IMAGE_DIMENSION 32768
#define MAX_FRAMEBUFFER_DIMENSION 16384
#define MAX_IMAGE_LAYERS 2048
#define MAX_ALLOCATION_B (UINT64_C(1) << 40) /* also of a buffer and of an image */
#define SAMPLE_COUNTS (2 * MAX_SAMPLES - 1)  /* all that Vulkan has */
#define STENCIL_RESOLVE_MODES (VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT)
#define MAX_DESCRIPTORS (1U << 20)
#define MAX_DYNAMIC_BUFFERS 16
#define MAX_INLINE_BLOCKS 8
#define SHADER_STAGES                                                                            \
    (VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_TASK_BIT_EXT | \
     VK_SHADER_STAGE_MESH_BIT_EXT)
#define SUBGROUP_SIZE 32
#define TEXEL_BUFFER_ALIGNMENT_B 16

/* Ferry has no registered vendor or driver ID, and leaves both 0. */
static const VkPhysicalDeviceProperties properties = {
    .apiVersion = API_VERSION,
    .driverVersion = VK_MAKE_API_VERSION(0, FERRY_VERSION_MAJOR, FERRY_VERSION_MINOR, FERRY_VERSION_PATCH),
    .deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU,
    .deviceName = "Ferry",
    .pipelineCacheUUID = "Ferry no shader",
    .limits.maxImageDimension1D = MAX_IMAGE_DIMENSION,
    .limits.maxImageDimension2D = MAX_IMAGE_DIMENSION,
    .limits.maxImageDimension3D = 2048,
    .limits.maxImageDimensionCube = MAX_IMAGE_DIMENSION,
    .limits.maxImageArrayLayers = MAX_IMAGE_LAYERS,
    .limits.maxTexelBufferElements = 1U << 27,
    .limits.maxUniformBufferRange = 1U << 16,
    .limits.maxStorageBufferRange = 1U << 30,
    .limits.maxPushConstantsSize = 256,
    .limits.maxMemoryAllocationCount = 1U << 22,
    .limits.maxSamplerAllocationCount = MAX_DESCRIPTORS,
    .limits.bufferImageGranularity = 1,
    .limits.sparseAddressSpaceSize = UINT64_C(1) << 44,
    .limits.maxBoundDescriptorSets = 8,
    .limits.maxPerStageDescriptorSamplers = MAX_DESCRIPTORS,
    .limits.maxPerStageDescriptorUniformBuffers = MAX_DESCRIPTORS,
    .limits.maxPerStageDescriptorStorageBuffers = MAX_DESCRIPTORS,
    .limits.maxPerStageDescriptorSampledImages = MAX_DESCRIPTORS,
    .limits.maxPerStageDescriptorStorageImages = MAX_DESCRIPTORS,
    .limits.maxPerStageDescriptorInputAttachments = MAX_DESCRIPTORS,
    .limits.maxPerStageResources = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetSamplers = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetUniformBuffers = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetUniformBuffersDynamic = MAX_DYNAMIC_BUFFERS,
    .limits.maxDescriptorSetStorageBuffers = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetStorageBuffersDynamic = MAX_DYNAMIC_BUFFERS,
    .limits.maxDescriptorSetSampledImages = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetStorageImages = MAX_DESCRIPTORS,
    .limits.maxDescriptorSetInputAttachments = MAX_DESCRIPTORS,
    .limits.maxVertexInputAttributes = 32,
    .limits.maxVertexInputBindings = 32,
    .limits.maxVertexInputAttributeOffset = 2047,
    .limits.maxVertexInputBindingStride = 2048,
    .limits.maxVertexOutputComponents = 128,
    .limits.maxTessellationGenerationLevel = 64,
    .limits.maxTessellationPatchSize = 32,
    .limits.maxTessellationControlPerVertexInputComponents = 128,
    .limits.maxTessellationControlPerVertexOutputComponents = 128,
    .limits.maxTessellationControlPerPatchOutputComponents = 120,
    .limits.maxTessellationControlTotalOutputComponents = 4096,
    .limits.maxTessellationEvaluationInputComponents = 128,
    .limits.maxTessellationEvaluationOutputComponents = 128,
    .limits.maxGeometryShaderInvocations = 32,
    .limits.maxGeometryInputComponents = 128,
    .limits.maxGeometryOutputComponents = 128,
    .limits.maxGeometryOutputVertices = 256,
    .limits.maxGeometryTotalOutputComponents = 1024,
    .limits.maxFragmentInputComponents = 128,
    .limits.maxFragmentOutputAttachments = MAX_COLOR_ATTACHMENTS,
    .limits.maxFragmentDualSrcAttachments = 1,
    .limits.maxFragmentCombinedOutputResources = MAX_DESCRIPTORS,
    .limits.maxComputeSharedMemorySize = 65536,
    .limits.maxComputeWorkGroupCount = {65535, 65535, 65535},
    .limits.maxComputeWorkGroupInvocations = 1024,
    .limits.maxComputeWorkGroupSize = {1024, 1024, 64},
    .limits.subPixelPrecisionBits = 8,
    .limits.subTexelPrecisionBits = 8,
    .limits.mipmapPrecisionBits = 8,
    .limits.maxDrawIndexedIndexValue = UINT32_MAX,
    .limits.maxDrawIndirectCount = UINT32_MAX,
    .limits.maxSamplerLodBias = 16,
    .limits.maxSamplerAnisotropy = 16,
    .limits.maxViewports = 16,
    .limits.maxViewportDimensions = {MAX_FRAMEBUFFER_DIMENSION, MAX_FRAMEBUFFER_DIMENSION},
    .limits.viewportBoundsRange = {-2 * MAX_FRAMEBUFFER_DIMENSION, 2 * MAX_FRAMEBUFFER_DIMENSION - 1},
    .limits.viewportSubPixelBits = 8,
    .limits.minMemoryMapAlignment = 64,
    .limits.minTexelBufferOffsetAlignment = TEXEL_BUFFER_ALIGNMENT_B,
    .limits.minUniformBufferOffsetAlignment = 16,
    .limits.minStorageBufferOffsetAlignment = 16,
    .limits.minTexelOffset = -8,
    .limits.maxTexelOffset = 7,
    .limits.minTexelGatherOffset = -32,
    .limits.maxTexelGatherOffset = 31,
    .limits.minInterpolationOffset = -0.5F,
    .limits.maxInterpolationOffset = 0.4375F,
    .limits.subPixelInterpolationOffsetBits = 4,
    .limits.maxFramebufferWidth = MAX_FRAMEBUFFER_DIMENSION,
    .limits.maxFramebufferHeight = MAX_FRAMEBUFFER_DIMENSION,
    .limits.maxFramebufferLayers = MAX_IMAGE_LAYERS,
    .limits.framebufferColorSampleCounts = SAMPLE_COUNTS,
    .limits.framebufferDepthSampleCounts = SAMPLE_COUNTS,
    .limits.framebufferStencilSampleCounts = SAMPLE_COUNTS,
    .limits.framebufferNoAttachmentsSampleCounts = SAMPLE_COUNTS,
    .limits.maxColorAttachments = MAX_COLOR_ATTACHMENTS,
    .limits.sampledImageColorSampleCounts = SAMPLE_COUNTS,
    .limits.sampledImageIntegerSampleCounts = SAMPLE_COUNTS,
    .limits.sampledImageDepthSampleCounts = SAMPLE_COUNTS,
    .limits.sampledImageStencilSampleCounts = SAMPLE_COUNTS,
    .limits.storageImageSampleCounts = SAMPLE_COUNTS,
    .limits.maxSampleMaskWords = 2,
    .limits.timestampComputeAndGraphics = VK_TRUE,
    .limits.timestampPeriod = 1,
    .limits.maxClipDistances = 8,
    .limits.maxCullDistances = 8,
    .limits.maxCombinedClipAndCullDistances = 8,
    .limits.discreteQueuePriorities = 2,
    .limits.pointSizeRange = {1, 256},
    .limits.lineWidthRange = {1, 64},
    .limits.pointSizeGranularity = 0.125F,
    .limits.lineWidthGranularity = 0.125F,
    .limits.strictLines = VK_TRUE,
    .limits.standardSampleLocations = VK_TRUE,
    .limits.optimalBufferCopyOffsetAlignment = 64,
    .limits.optimalBufferCopyRowPitchAlignment = 64,
    .limits.nonCoherentAtomSize = 64,
    .sparseProperties.residencyStandard2DBlockShape = VK_TRUE,
    .sparseProperties.residencyStandard3DBlockShape = VK_TRUE,
};

static const VkPhysicalDeviceVulkan11Properties vulkan11 = {
    .deviceUUID = "Ferry on a CPU",
    .driverUUID = "Ferry " FERRY_VERSION,
    .subgroupSize = SUBGROUP_SIZE,
    .subgroupSupportedStages = SHADER_STAGES,
    .subgroupSupportedOperations = (2 * VK_SUBGROUP_FEATURE_QUAD_BIT - 1) | VK_SUBGROUP_FEATURE_ROTATE_BIT |
                                   VK_SUBGROUP_FEATURE_ROTATE_CLUSTERED_BIT,
    .subgroupQuadOperationsInAllStages = VK_TRUE,
    .maxMultiviewViewCount = 32,
    .maxMultiviewInstanceIndex = INT32_MAX,
    .maxPerSetDescriptors = MAX_DESCRIPTORS,
    .maxMemoryAllocationSize = MAX_ALLOCATION_B,
};

static const VkPhysicalDeviceVulkan12Properties vulkan12 = {
    .driverName = "Ferry",
    .denormBehaviorIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    .roundingModeIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    .shaderSignedZeroInfNanPreserveFloat16 = VK_TRUE,
    .shaderSignedZeroInfNanPreserveFloat32 = VK_TRUE,
    .shaderSignedZeroInfNanPreserveFloat64 = VK_TRUE,
    .shaderRoundingModeRTEFloat16 = VK_TRUE,
    .shaderRoundingModeRTEFloat32 = VK_TRUE,
    .shaderRoundingModeRTEFloat64 = VK_TRUE,
    .maxUpdateAfterBindDescriptorsInAllPools = UINT32_MAX,
    .robustBufferAccessUpdateAfterBind = VK_TRUE,
    .maxPerStageDescriptorUpdateAfterBindSamplers = MAX_DESCRIPTORS,
    .maxPerStageDescriptorUpdateAfterBindUniformBuffers = MAX_DESCRIPTORS,
    .maxPerStageDescriptorUpdateAfterBindStorageBuffers = MAX_DESCRIPTORS,
    .maxPerStageDescriptorUpdateAfterBindSampledImages = MAX_DESCRIPTORS,
    .maxPerStageDescriptorUpdateAfterBindStorageImages = MAX_DESCRIPTORS,
    .maxPerStageDescriptorUpdateAfterBindInputAttachments = MAX_DESCRIPTORS,
    .maxPerStageUpdateAfterBindResources = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindSamplers = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindUniformBuffers = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindUniformBuffersDynamic = MAX_DYNAMIC_BUFFERS,
    .maxDescriptorSetUpdateAfterBindStorageBuffers = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindStorageBuffersDynamic = MAX_DYNAMIC_BUFFERS,
    .maxDescriptorSetUpdateAfterBindSampledImages = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindStorageImages = MAX_DESCRIPTORS,
    .maxDescriptorSetUpdateAfterBindInputAttachments = MAX_DESCRIPTORS,
    .supportedDepthResolveModes = STENCIL_RESOLVE_MODES | VK_RESOLVE_MODE_AVERAGE_BIT,
    .supportedStencilResolveModes = STENCIL_RESOLVE_MODES,
    .independentResolveNone = VK_TRUE,
    .independentResolve = VK_TRUE,
    .filterMinmaxSingleComponentFormats = VK_TRUE,
    .filterMinmaxImageComponentMapping = VK_TRUE,
    .maxTimelineSemaphoreValueDifference = UINT64_MAX,
    .framebufferIntegerColorSampleCounts = SAMPLE_COUNTS,
};

static const VkPhysicalDeviceVulkan13Properties vulkan13 = {
    .minSubgroupSize = SUBGROUP_SIZE,
    .maxSubgroupSize = SUBGROUP_SIZE,
    .maxComputeWorkgroupSubgroups = 1024 / SUBGROUP_SIZE,
    .requiredSubgroupSizeStages = SHADER_STAGES,
    .maxInlineUniformBlockSize = 256,
    .maxPerStageDescriptorInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxDescriptorSetInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxDescriptorSetUpdateAfterBindInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxInlineUniformTotalSize = 256 * MAX_INLINE_BLOCKS,
    .storageTexelBufferOffsetAlignmentBytes = TEXEL_BUFFER_ALIGNMENT_B,
    .storageTexelBufferOffsetSingleTexelAlignment = VK_TRUE,
    .uniformTexelBufferOffsetAlignmentBytes = TEXEL_BUFFER_ALIGNMENT_B,
    .uniformTexelBufferOffsetSingleTexelAlignment = VK_TRUE,
    .maxBufferSize = MAX_ALLOCATION_B,
};

static const VkPhysicalDeviceVulkan14Properties vulkan14 = {
    .lineSubPixelPrecisionBits = 8,
    .maxVertexAttribDivisor = UINT32_MAX,
    .supportsNonZeroFirstInstance = VK_TRUE,
    .maxPushDescriptors = 32,
    .dynamicRenderingLocalReadDepthStencilAttachments = VK_TRUE,
    .dynamicRenderingLocalReadMultisampledAttachments = VK_TRUE,
    .depthStencilSwizzleOneSupport = VK_TRUE,
    .blockTexelViewCompatibleMultipleLayers = VK_TRUE,
    .maxCombinedImageSamplerDescriptorCount = 1,
    .defaultRobustnessStorageBuffers = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED_EXT,
    .defaultRobustnessUniformBuffers = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED_EXT,
    .defaultRobustnessVertexInputs = VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED_EXT,
    .defaultRobustnessImages = VK_PIPELINE_ROBUSTNESS_IMAGE_BEHAVIOR_DISABLED_EXT,
    .identicalMemoryTypeRequirements = VK_TRUE,
};

static VkFormatFeatureFlags2 keep_image_features(const struct format *format, VkImageTiling tiling)
{
    return UINT64_MAX;
}

static VkFormatFeatureFlags2 keep_buffer_features(const struct format *format)
{
    return UINT64_MAX;
}

static VkQueueFamilyProperties family(VkQueueFlags flags)
{
    return (VkQueueFamilyProperties){flags | VK_QUEUE_TRANSFER_BIT, MAX_QUEUES_PER_FAMILY, .timestampValidBits = 64,
                                     .minImageTransferGranularity = {1, 1, 1}};
}

void describe_default_device(struct capabilities *device, uint64_t memory_B)
{
    *device = (struct capabilities){
        .properties = properties,
        .vulkan11 = vulkan11,
        .vulkan12 = vulkan12,
        .vulkan13 = vulkan13,
        .vulkan14 = vulkan14,
        .family_count = 3,
        .families = {family(VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_SPARSE_BINDING_BIT),
                     family(VK_QUEUE_COMPUTE_BIT), family(0)},
        .memory = {1,
                   {{MEMORY(DEVICE_LOCAL) | MEMORY(HOST_VISIBLE) | MEMORY(HOST_COHERENT) | MEMORY(HOST_CACHED)}},
                   1,
                   {{memory_B, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}},
        .least_alignment_B = CACHE_LINE_B,
        .most_alignment_B = UINT32_MAX,
        .image_features = keep_image_features,
        .buffer_features = keep_buffer_features,
        .swapchain = {.least_images = 2, .most_images = 16},
    };
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        device->extensions.has[i] = true;
    for (enum feature i = 0; i < FEATURE_COUNT; i++)
        device->features.has[i] = feature_table[i].status != STATUS_ABSENT;
}
