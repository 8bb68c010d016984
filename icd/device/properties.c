/* Reports the device's properties, through whichever structures a program chains. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/physical_device.h"
#include "memory/layout.h"

#include <string.h>

#define BODY_B(Name) (sizeof(VkPhysicalDevice##Name) - sizeof(VkBaseOutStructure))

/* A structure of the core, or one that became a run of members in such a structure, starting at `first`. */
#define CORE(TYPE, Name, first)                                                                      \
    {                                                                                                \
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, BODY_B(Name), offsetof(struct capabilities, first) \
    }
/* A structure with values of its own, which no check reads and no class of device changes. */
#define OWN(TYPE, Name, ...)                                                                \
    {                                                                                       \
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, BODY_B(Name), sizeof(VkBaseOutStructure), \
            &(const VkPhysicalDevice##Name)                                                 \
        {                                                                                   \
            .pNext = NULL, __VA_ARGS__                                                      \
        }                                                                                   \
    }

static const struct {
    VkStructureType type;
    uint32_t size_B, offset_B; /* of what follows sType and pNext */
    const void *source;        /* NULL for the capabilities */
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

    CORE(LINE_RASTERIZATION_PROPERTIES_EXT, LineRasterizationPropertiesEXT, vulkan14.lineSubPixelPrecisionBits),
    CORE(VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES, VertexAttributeDivisorProperties, vulkan14.maxVertexAttribDivisor),
    CORE(VERTEX_ATTRIBUTE_DIVISOR_PROPERTIES_EXT, VertexAttributeDivisorPropertiesEXT, vulkan14.maxVertexAttribDivisor),
    CORE(PUSH_DESCRIPTOR_PROPERTIES_KHR, PushDescriptorPropertiesKHR, vulkan14.maxPushDescriptors),
    CORE(MAINTENANCE_5_PROPERTIES_KHR, Maintenance5PropertiesKHR,
         vulkan14.earlyFragmentMultisampleCoverageAfterSampleCounting),
    CORE(MAINTENANCE_6_PROPERTIES_KHR, Maintenance6PropertiesKHR, vulkan14.blockTexelViewCompatibleMultipleLayers),
    CORE(PIPELINE_ROBUSTNESS_PROPERTIES_EXT, PipelineRobustnessPropertiesEXT, vulkan14.defaultRobustnessStorageBuffers),

    OWN(COPY_MEMORY_INDIRECT_PROPERTIES_KHR, CopyMemoryIndirectPropertiesKHR,
        .supportedQueues = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT),
    OWN(CONSERVATIVE_RASTERIZATION_PROPERTIES_EXT, ConservativeRasterizationPropertiesEXT,
        .degenerateTrianglesRasterized = VK_TRUE),
    OWN(CUSTOM_BORDER_COLOR_PROPERTIES_EXT, CustomBorderColorPropertiesEXT, .maxCustomBorderColorSamplers = 4096),
    OWN(EXTENDED_DYNAMIC_STATE_3_PROPERTIES_EXT, ExtendedDynamicState3PropertiesEXT,
        .dynamicPrimitiveTopologyUnrestricted = VK_TRUE),
    OWN(FRAGMENT_SHADER_BARYCENTRIC_PROPERTIES_KHR, FragmentShaderBarycentricPropertiesKHR,
        .triStripVertexOrderIndependentOfProvokingVertex = VK_TRUE),
    OWN(GRAPHICS_PIPELINE_LIBRARY_PROPERTIES_EXT, GraphicsPipelineLibraryPropertiesEXT,
        .graphicsPipelineLibraryFastLinking = VK_TRUE,
        .graphicsPipelineLibraryIndependentInterpolationDecoration = VK_TRUE),
    OWN(MESH_SHADER_PROPERTIES_EXT, MeshShaderPropertiesEXT, .maxTaskWorkGroupTotalCount = 1U << 22,
        .maxTaskWorkGroupCount = {65535, 65535, 65535}, .maxTaskWorkGroupInvocations = 128,
        .maxTaskWorkGroupSize = {128, 128, 128}, .maxTaskPayloadSize = 16384, .maxTaskSharedMemorySize = 32768,
        .maxTaskPayloadAndSharedMemorySize = 32768, .maxMeshWorkGroupTotalCount = 1U << 22,
        .maxMeshWorkGroupCount = {65535, 65535, 65535}, .maxMeshWorkGroupInvocations = 128,
        .maxMeshWorkGroupSize = {128, 128, 128}, .maxMeshSharedMemorySize = 28672,
        .maxMeshPayloadAndSharedMemorySize = 28672, .maxMeshOutputMemorySize = 32768,
        .maxMeshPayloadAndOutputMemorySize = 49152, .maxMeshOutputComponents = 128, .maxMeshOutputVertices = 256,
        .maxMeshOutputPrimitives = 256, .maxMeshOutputLayers = 2048, .maxMeshMultiviewViewCount = 4,
        .meshOutputPerVertexGranularity = 32, .meshOutputPerPrimitiveGranularity = 32,
        .maxPreferredTaskWorkGroupInvocations = 32, .maxPreferredMeshWorkGroupInvocations = 32),
    OWN(MULTI_DRAW_PROPERTIES_EXT, MultiDrawPropertiesEXT, .maxMultiDrawCount = 2048),
    OWN(PROVOKING_VERTEX_PROPERTIES_EXT, ProvokingVertexPropertiesEXT, .provokingVertexModePerPipeline = VK_TRUE,
        .transformFeedbackPreservesTriangleFanProvokingVertex = VK_TRUE),
    OWN(ROBUSTNESS_2_PROPERTIES_EXT, Robustness2PropertiesEXT, .robustStorageBufferAccessSizeAlignment = 4,
        .robustUniformBufferAccessSizeAlignment = 16),
    OWN(TRANSFORM_FEEDBACK_PROPERTIES_EXT, TransformFeedbackPropertiesEXT, .maxTransformFeedbackStreams = 4,
        .maxTransformFeedbackBuffers = 4, .maxTransformFeedbackBufferSize = UINT32_MAX,
        .maxTransformFeedbackStreamDataSize = 512, .maxTransformFeedbackBufferDataSize = 512,
        .maxTransformFeedbackBufferDataStride = 2048, .transformFeedbackQueries = VK_TRUE,
        .transformFeedbackStreamsLinesTriangles = VK_TRUE, .transformFeedbackRasterizationStreamSelect = VK_TRUE,
        .transformFeedbackDraw = VK_TRUE),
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
    VK_IMAGE_LAYOUT_ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
    VK_IMAGE_LAYOUT_RENDERING_LOCAL_READ,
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

/* Two structures end in these members, some of which point to the program's own arrays. */
#define DESCRIBE_HOST_COPIES(out, device)                                                            \
    do {                                                                                             \
        list_host_copy_layouts(&(out)->copySrcLayoutCount, (out)->pCopySrcLayouts);                  \
        list_host_copy_layouts(&(out)->copyDstLayoutCount, (out)->pCopyDstLayouts);                  \
        memcpy((out)->optimalTilingLayoutUUID, layout_uuid, VK_UUID_SIZE);                           \
        (out)->identicalMemoryTypeRequirements = (device)->vulkan14.identicalMemoryTypeRequirements; \
    } while (0)

static void fill_derived(const struct capabilities *device, void *chain)
{
    VkPhysicalDeviceVulkan14Properties *core = FIND_IN_CHAIN(chain, PHYSICAL_DEVICE_VULKAN_1_4_PROPERTIES);
    if (core) {
        memcpy(&core->lineSubPixelPrecisionBits, &device->vulkan14.lineSubPixelPrecisionBits,
               offsetof(VkPhysicalDeviceVulkan14Properties, copySrcLayoutCount) - sizeof(VkBaseOutStructure));
        DESCRIBE_HOST_COPIES(core, device);
    }
    VkPhysicalDeviceHostImageCopyPropertiesEXT *host_copy =
        FIND_IN_CHAIN(chain, PHYSICAL_DEVICE_HOST_IMAGE_COPY_PROPERTIES_EXT);
    if (host_copy)
        DESCRIBE_HOST_COPIES(host_copy, device);

    /* A device address is a host address, and is as well aligned as its buffer has to be. */
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT *import =
        FIND_IN_CHAIN(chain, PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT);
    if (import)
        import->minImportedHostPointerAlignment = MAX(HOST_POINTER_ALIGNMENT_B, device->least_alignment_B);

    VkPhysicalDeviceMaintenance7PropertiesKHR *totals =
        FIND_IN_CHAIN(chain, PHYSICAL_DEVICE_MAINTENANCE_7_PROPERTIES_KHR);
    uint32_t uniform = device->properties.limits.maxDescriptorSetUniformBuffersDynamic;
    uint32_t storage = device->properties.limits.maxDescriptorSetStorageBuffersDynamic;
    if (totals)
        *totals = (VkPhysicalDeviceMaintenance7PropertiesKHR){
            totals->sType, totals->pNext, .separateDepthStencilAttachmentAccess = VK_TRUE,
            uniform,       storage,       uniform + storage,
            uniform,       storage,       uniform + storage};

    VkPhysicalDeviceLayeredApiPropertiesListKHR *layered =
        FIND_IN_CHAIN(chain, PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR);
    if (layered)
        layered->layeredApiCount = 0;
}

static void get_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties *properties)
{
    memcpy(properties, &capabilities_of(device)->properties, sizeof(*properties));
}

static void get_properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *properties)
{
    get_properties(device, &properties->properties);
    FOR_EACH_IN_CHAIN(item, properties->pNext) {
        for (size_t i = 0; i < ARRAY_SIZE(structures); i++) {
            const char *source = structures[i].source ?: (const void *)capabilities_of(device);
            if (structures[i].type == item->sType)
                memcpy(item + 1, source + structures[i].offset_B, structures[i].size_B);
        }
    }
    fill_derived(capabilities_of(device), properties->pNext);
}

const struct entry_point properties_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceProperties, get_properties),
    {0},
};
