/* The device's properties and limits. Those that concern only shaders are usual values of desktop GPUs. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/core/instance.h"
#include "icd/device/physical_device.h"
#include "memory/layout.h"
#include "src/cpu.h"

#include <stdio.h>
#include <string.h>

#define MAX_DESCRIPTORS (1U << 20)
#define MAX_DYNAMIC_BUFFERS 16
#define MAX_INLINE_BLOCKS 8
#define SUBGROUP_SIZE 4
#define TEXEL_BUFFER_ALIGNMENT_B 16

/* Ferry has no registered vendor or driver ID, and leaves both 0. */
const VkPhysicalDeviceProperties physical_device_properties = {
    .apiVersion = API_VERSION,
    .driverVersion = VK_MAKE_API_VERSION(0, FERRY_VERSION_MAJOR, FERRY_VERSION_MINOR, FERRY_VERSION_PATCH),
    .deviceType = VK_PHYSICAL_DEVICE_TYPE_CPU,
    .deviceName = "Ferry",
    .pipelineCacheUUID = "Ferry no shader",
    .limits.maxImageDimension1D = MAX_IMAGE_DIMENSION,
    .limits.maxImageDimension2D = MAX_IMAGE_DIMENSION,
    .limits.maxImageDimension3D = MAX_IMAGE_DIMENSION_3D,
    .limits.maxImageDimensionCube = MAX_IMAGE_DIMENSION,
    .limits.maxImageArrayLayers = MAX_IMAGE_LAYERS,
    .limits.maxTexelBufferElements = 1U << 27,
    .limits.maxUniformBufferRange = 1U << 16,
    .limits.maxStorageBufferRange = 1U << 30,
    .limits.maxPushConstantsSize = 256,
    .limits.maxMemoryAllocationCount = UINT32_MAX,
    .limits.maxSamplerAllocationCount = MAX_DESCRIPTORS,
    .limits.bufferImageGranularity = 1,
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
    .limits.maxFragmentInputComponents = 128,
    .limits.maxFragmentOutputAttachments = MAX_COLOR_ATTACHMENTS,
    .limits.maxFragmentCombinedOutputResources = MAX_DESCRIPTORS,
    .limits.maxComputeSharedMemorySize = 32768,
    .limits.maxComputeWorkGroupCount = {65535, 65535, 65535},
    .limits.maxComputeWorkGroupInvocations = 1024,
    .limits.maxComputeWorkGroupSize = {1024, 1024, 64},
    .limits.subPixelPrecisionBits = 8,
    .limits.subTexelPrecisionBits = 8,
    .limits.mipmapPrecisionBits = 8,
    .limits.maxDrawIndexedIndexValue = (1U << 24) - 1,
    .limits.maxDrawIndirectCount = 1,
    .limits.maxSamplerLodBias = 16,
    .limits.maxSamplerAnisotropy = 1,
    .limits.maxViewports = 1,
    .limits.maxViewportDimensions = {MAX_IMAGE_DIMENSION, MAX_IMAGE_DIMENSION},
    .limits.viewportBoundsRange = {-2 * MAX_IMAGE_DIMENSION, 2 * MAX_IMAGE_DIMENSION - 1},
    .limits.minMemoryMapAlignment = 64,
    .limits.minTexelBufferOffsetAlignment = TEXEL_BUFFER_ALIGNMENT_B,
    .limits.minUniformBufferOffsetAlignment = 16,
    .limits.minStorageBufferOffsetAlignment = 16,
    .limits.minTexelOffset = -8,
    .limits.maxTexelOffset = 7,
    .limits.maxFramebufferWidth = MAX_IMAGE_DIMENSION,
    .limits.maxFramebufferHeight = MAX_IMAGE_DIMENSION,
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
    .limits.storageImageSampleCounts = VK_SAMPLE_COUNT_1_BIT,
    .limits.maxSampleMaskWords = 1,
    .limits.timestampComputeAndGraphics = VK_TRUE,
    .limits.timestampPeriod = 1,
    .limits.discreteQueuePriorities = 2,
    .limits.pointSizeRange = {1, 1},
    .limits.lineWidthRange = {1, 1},
    .limits.standardSampleLocations = VK_TRUE,
    .limits.optimalBufferCopyOffsetAlignment = 64,
    .limits.optimalBufferCopyRowPitchAlignment = 64,
    .limits.nonCoherentAtomSize = NON_COHERENT_ATOM_B,
};

static const VkPhysicalDeviceVulkan11Properties vulkan11 = {
    .deviceUUID = "Ferry on a CPU",
    .driverUUID = "Ferry " FERRY_VERSION,
    .subgroupSize = SUBGROUP_SIZE,
    .subgroupSupportedStages = VK_SHADER_STAGE_COMPUTE_BIT,
    .subgroupSupportedOperations = VK_SUBGROUP_FEATURE_BASIC_BIT,
    .maxMultiviewViewCount = MAX_VIEWS,
    .maxMultiviewInstanceIndex = INT32_MAX,
    .maxPerSetDescriptors = MAX_DESCRIPTORS,
    .maxMemoryAllocationSize = MAX_ALLOCATION_B,
};

static const VkPhysicalDeviceVulkan12Properties vulkan12 = {
    .driverName = "Ferry",
    .denormBehaviorIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    .roundingModeIndependence = VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE,
    .supportedDepthResolveModes = DEPTH_RESOLVE_MODES,
    .supportedStencilResolveModes = STENCIL_RESOLVE_MODES,
    .independentResolveNone = VK_TRUE,
    .independentResolve = VK_TRUE,
    .maxTimelineSemaphoreValueDifference = UINT64_MAX,
    .framebufferIntegerColorSampleCounts = SAMPLE_COUNTS,
};

static const VkPhysicalDeviceVulkan13Properties vulkan13 = {
    .minSubgroupSize = SUBGROUP_SIZE,
    .maxSubgroupSize = SUBGROUP_SIZE,
    .maxComputeWorkgroupSubgroups = 1024 / SUBGROUP_SIZE,
    .maxInlineUniformBlockSize = 256,
    .maxPerStageDescriptorInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxPerStageDescriptorUpdateAfterBindInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxDescriptorSetInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxDescriptorSetUpdateAfterBindInlineUniformBlocks = MAX_INLINE_BLOCKS,
    .maxInlineUniformTotalSize = 256 * MAX_INLINE_BLOCKS,
    .storageTexelBufferOffsetAlignmentBytes = TEXEL_BUFFER_ALIGNMENT_B,
    .uniformTexelBufferOffsetAlignmentBytes = TEXEL_BUFFER_ALIGNMENT_B,
    .maxBufferSize = MAX_ALLOCATION_B,
};

#define BODY_B(Name) (sizeof(VkPhysicalDevice##Name) - sizeof(VkBaseOutStructure))

/* A structure of the core, or one that became a run of members in such a structure, starting at `first`. */
#define CORE(TYPE, Name, first)                                          \
    {                                                                    \
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, BODY_B(Name), &(first) \
    }
/* A structure with values of its own. */
#define OWN(TYPE, Name, ...)                                                                                       \
    {                                                                                                              \
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, BODY_B(Name),                                                    \
            (const char *)&(const VkPhysicalDevice##Name){.pNext = NULL, __VA_ARGS__} + sizeof(VkBaseOutStructure) \
    }

static const struct {
    VkStructureType type;
    uint32_t size_B;
    const void *body; /* what follows sType and pNext */
} structures[] = {
    CORE(VULKAN_1_1_PROPERTIES, Vulkan11Properties, vulkan11.deviceUUID),
    CORE(ID_PROPERTIES, IDProperties, vulkan11.deviceUUID),
    CORE(SUBGROUP_PROPERTIES, SubgroupProperties, vulkan11.subgroupSize),
    CORE(POINT_CLIPPING_PROPERTIES, PointClippingProperties, vulkan11.pointClippingBehavior),
    CORE(MULTIVIEW_PROPERTIES, MultiviewProperties, vulkan11.maxMultiviewViewCount),
    CORE(PROTECTED_MEMORY_PROPERTIES, ProtectedMemoryProperties, vulkan11.protectedNoFault),
    CORE(MAINTENANCE_3_PROPERTIES, Maintenance3Properties, vulkan11.maxPerSetDescriptors),

    CORE(VULKAN_1_2_PROPERTIES, Vulkan12Properties, vulkan12.driverID),
    CORE(DRIVER_PROPERTIES, DriverProperties, vulkan12.driverID),
    CORE(FLOAT_CONTROLS_PROPERTIES, FloatControlsProperties, vulkan12.denormBehaviorIndependence),
    CORE(DESCRIPTOR_INDEXING_PROPERTIES, DescriptorIndexingProperties,
         vulkan12.maxUpdateAfterBindDescriptorsInAllPools),
    CORE(DEPTH_STENCIL_RESOLVE_PROPERTIES, DepthStencilResolveProperties, vulkan12.supportedDepthResolveModes),
    CORE(SAMPLER_FILTER_MINMAX_PROPERTIES, SamplerFilterMinmaxProperties, vulkan12.filterMinmaxSingleComponentFormats),
    CORE(TIMELINE_SEMAPHORE_PROPERTIES, TimelineSemaphoreProperties, vulkan12.maxTimelineSemaphoreValueDifference),

    CORE(VULKAN_1_3_PROPERTIES, Vulkan13Properties, vulkan13.minSubgroupSize),
    CORE(SUBGROUP_SIZE_CONTROL_PROPERTIES, SubgroupSizeControlProperties, vulkan13.minSubgroupSize),
    CORE(INLINE_UNIFORM_BLOCK_PROPERTIES, InlineUniformBlockProperties, vulkan13.maxInlineUniformBlockSize),
    CORE(SHADER_INTEGER_DOT_PRODUCT_PROPERTIES, ShaderIntegerDotProductProperties,
         vulkan13.integerDotProduct8BitUnsignedAccelerated),
    CORE(TEXEL_BUFFER_ALIGNMENT_PROPERTIES, TexelBufferAlignmentProperties,
         vulkan13.storageTexelBufferOffsetAlignmentBytes),
    CORE(MAINTENANCE_4_PROPERTIES, Maintenance4Properties, vulkan13.maxBufferSize),

    OWN(COPY_MEMORY_INDIRECT_PROPERTIES_KHR, CopyMemoryIndirectPropertiesKHR,
        .supportedQueues = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT),
    OWN(EXTERNAL_MEMORY_HOST_PROPERTIES_EXT, ExternalMemoryHostPropertiesEXT,
        .minImportedHostPointerAlignment = HOST_POINTER_ALIGNMENT_B),
    OWN(MAINTENANCE_5_PROPERTIES_KHR, Maintenance5PropertiesKHR, .depthStencilSwizzleOneSupport = VK_TRUE),
    OWN(MAINTENANCE_6_PROPERTIES_KHR, Maintenance6PropertiesKHR, .blockTexelViewCompatibleMultipleLayers = VK_TRUE,
        .maxCombinedImageSamplerDescriptorCount = 1),
    OWN(MAINTENANCE_7_PROPERTIES_KHR, Maintenance7PropertiesKHR, .separateDepthStencilAttachmentAccess = VK_TRUE,
        .maxDescriptorSetTotalUniformBuffersDynamic = MAX_DYNAMIC_BUFFERS,
        .maxDescriptorSetTotalStorageBuffersDynamic = MAX_DYNAMIC_BUFFERS,
        .maxDescriptorSetTotalBuffersDynamic = 2 * MAX_DYNAMIC_BUFFERS),
    OWN(MAINTENANCE_9_PROPERTIES_KHR, Maintenance9PropertiesKHR,
        .defaultVertexAttributeValue = VK_DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ONE_KHR),
    OWN(MAINTENANCE_10_PROPERTIES_KHR, Maintenance10PropertiesKHR, .resolveSrgbFormatAppliesTransferFunction = VK_TRUE,
        .resolveSrgbFormatSupportsTransferFunctionControl = VK_TRUE),
};

/* A layout never changes how Ferry stores an image, so the host can copy in any of them. */
static const VkImageLayout host_copy_layouts[] = {
    VK_IMAGE_LAYOUT_GENERAL,
    VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
    VK_IMAGE_LAYOUT_PREINITIALIZED,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
    VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
    VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
};

bool layout_allows_host_copy(VkImageLayout layout)
{
    for (size_t i = 0; i < ARRAY_SIZE(host_copy_layouts); i++)
        if (host_copy_layouts[i] == layout)
            return true;
    return false;
}

static void list_host_copy_layouts(uint32_t *count, VkImageLayout *layouts)
{
    struct enumeration list = enumerate(count, layouts, ARRAY_SIZE(host_copy_layouts));
    for (uint32_t i = 0; i < list.fill_count; i++)
        layouts[i] = host_copy_layouts[i];
}

static void get_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties *properties)
{
    memcpy(properties, &physical_device_properties, sizeof(*properties));
}

static void describe_driver(const struct settings *settings, char text[VK_MAX_DRIVER_INFO_SIZE])
{
    snprintf(text, VK_MAX_DRIVER_INFO_SIZE,
             "Ferry " FERRY_VERSION ": %s on %u thread%s; transfers only, runs no shader", isa_names[settings->isa],
             settings->thread_count, settings->thread_count == 1 ? "" : "s");
}

static void get_properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *properties)
{
    get_properties(device, &properties->properties);
    FOR_EACH_IN_CHAIN(item, properties->pNext)
        for (size_t i = 0; i < ARRAY_SIZE(structures); i++)
            if (structures[i].type == item->sType)
                memcpy(item + 1, structures[i].body, structures[i].size_B);

    const struct settings *settings = &physical_device_from_handle(device)->instance->settings;
    VkPhysicalDeviceVulkan12Properties *core = FIND_IN_CHAIN(properties->pNext, PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES);
    if (core)
        describe_driver(settings, core->driverInfo);
    VkPhysicalDeviceDriverProperties *driver = FIND_IN_CHAIN(properties->pNext, PHYSICAL_DEVICE_DRIVER_PROPERTIES);
    if (driver)
        describe_driver(settings, driver->driverInfo);

    /* These two point to the program's own arrays. */
    VkPhysicalDeviceHostImageCopyPropertiesEXT *host_copy =
        FIND_IN_CHAIN(properties->pNext, PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT);
    if (host_copy) {
        list_host_copy_layouts(&host_copy->copySrcLayoutCount, host_copy->pCopySrcLayouts);
        list_host_copy_layouts(&host_copy->copyDstLayoutCount, host_copy->pCopyDstLayouts);
        memcpy(host_copy->optimalTilingLayoutUUID, layout_uuid, VK_UUID_SIZE);
        host_copy->identicalMemoryTypeRequirements = VK_TRUE;
    }
    VkPhysicalDeviceLayeredApiPropertiesListKHR *layered =
        FIND_IN_CHAIN(properties->pNext, PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR);
    if (layered)
        layered->layeredApiCount = 0;
}

const struct entry_point properties_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceProperties, get_properties),
    {0},
};
