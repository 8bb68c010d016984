/* Reports features and enables them, through whichever structures a program chains. */
#include "icd/device/features.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/report.h"

/*
 * Every feature structure of the core and of the offered extensions: X(name, suffix, structure type, last member).
 * Each is a run of VkBool32, whose length sizeof cannot tell from the padding after it.
 */
#define STRUCTURES(X)                                                                                                \
    X(Vulkan11, , VULKAN_1_1_FEATURES, shaderDrawParameters)                                                         \
    X(Vulkan12, , VULKAN_1_2_FEATURES, subgroupBroadcastDynamicId)                                                   \
    X(Vulkan13, , VULKAN_1_3_FEATURES, maintenance4)                                                                 \
    X(16BitStorage, , 16BIT_STORAGE_FEATURES, storageInputOutput16)                                                  \
    X(4444Formats, EXT, 4444_FORMATS_FEATURES_EXT, formatA4B4G4R4)                                                   \
    X(8BitStorage, , 8BIT_STORAGE_FEATURES, storagePushConstant8)                                                    \
    X(BufferDeviceAddress, , BUFFER_DEVICE_ADDRESS_FEATURES, bufferDeviceAddressMultiDevice)                         \
    X(CopyMemoryIndirect, KHR, COPY_MEMORY_INDIRECT_FEATURES_KHR, indirectMemoryToImageCopy)                         \
    X(CubicWeights, QCOM, CUBIC_WEIGHTS_FEATURES_QCOM, selectableCubicWeights)                                       \
    X(DescriptorIndexing, , DESCRIPTOR_INDEXING_FEATURES, runtimeDescriptorArray)                                    \
    X(DeviceAddressCommands, KHR, DEVICE_ADDRESS_COMMANDS_FEATURES_KHR, deviceAddressCommands)                       \
    X(DynamicRendering, , DYNAMIC_RENDERING_FEATURES, dynamicRendering)                                              \
    X(ExtendedDynamicState, EXT, EXTENDED_DYNAMIC_STATE_FEATURES_EXT, extendedDynamicState)                          \
    X(ExtendedDynamicState2, EXT, EXTENDED_DYNAMIC_STATE_2_FEATURES_EXT, extendedDynamicState2PatchControlPoints)    \
    X(ExtendedFlags, KHR, EXTENDED_FLAGS_FEATURES_KHR, extendedFlags)                                                \
    X(FrameBoundary, EXT, FRAME_BOUNDARY_FEATURES_EXT, frameBoundary)                                                \
    X(HostImageCopy, EXT, HOST_IMAGE_COPY_FEATURES_EXT, hostImageCopy)                                               \
    X(HostQueryReset, , HOST_QUERY_RESET_FEATURES, hostQueryReset)                                                   \
    X(ImagelessFramebuffer, , IMAGELESS_FRAMEBUFFER_FEATURES, imagelessFramebuffer)                                  \
    X(ImageRobustness, , IMAGE_ROBUSTNESS_FEATURES, robustImageAccess)                                               \
    X(InlineUniformBlock, , INLINE_UNIFORM_BLOCK_FEATURES, descriptorBindingInlineUniformBlockUpdateAfterBind)       \
    X(Maintenance4, , MAINTENANCE_4_FEATURES, maintenance4)                                                          \
    X(Maintenance5, KHR, MAINTENANCE_5_FEATURES_KHR, maintenance5)                                                   \
    X(Maintenance6, KHR, MAINTENANCE_6_FEATURES_KHR, maintenance6)                                                   \
    X(Maintenance7, KHR, MAINTENANCE_7_FEATURES_KHR, maintenance7)                                                   \
    X(Maintenance8, KHR, MAINTENANCE_8_FEATURES_KHR, maintenance8)                                                   \
    X(Maintenance9, KHR, MAINTENANCE_9_FEATURES_KHR, maintenance9)                                                   \
    X(Maintenance10, KHR, MAINTENANCE_10_FEATURES_KHR, maintenance10)                                                \
    X(Maintenance11, KHR, MAINTENANCE_11_FEATURES_KHR, maintenance11)                                                \
    X(MemoryPriority, EXT, MEMORY_PRIORITY_FEATURES_EXT, memoryPriority)                                             \
    X(Multiview, , MULTIVIEW_FEATURES, multiviewTessellationShader)                                                  \
    X(PipelineCreationCacheControl, , PIPELINE_CREATION_CACHE_CONTROL_FEATURES, pipelineCreationCacheControl)        \
    X(PresentId, KHR, PRESENT_ID_FEATURES_KHR, presentId)                                                            \
    X(PresentWait, KHR, PRESENT_WAIT_FEATURES_KHR, presentWait)                                                      \
    X(PrivateData, , PRIVATE_DATA_FEATURES, privateData)                                                             \
    X(ProtectedMemory, , PROTECTED_MEMORY_FEATURES, protectedMemory)                                                 \
    X(SamplerYcbcrConversion, , SAMPLER_YCBCR_CONVERSION_FEATURES, samplerYcbcrConversion)                           \
    X(ScalarBlockLayout, , SCALAR_BLOCK_LAYOUT_FEATURES, scalarBlockLayout)                                          \
    X(SeparateDepthStencilLayouts, , SEPARATE_DEPTH_STENCIL_LAYOUTS_FEATURES, separateDepthStencilLayouts)           \
    X(ShaderAtomicInt64, , SHADER_ATOMIC_INT64_FEATURES, shaderSharedInt64Atomics)                                   \
    X(ShaderDemoteToHelperInvocation, , SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES, shaderDemoteToHelperInvocation) \
    X(ShaderDrawParameters, , SHADER_DRAW_PARAMETERS_FEATURES, shaderDrawParameters)                                 \
    X(ShaderFloat16Int8, , SHADER_FLOAT16_INT8_FEATURES, shaderInt8)                                                 \
    X(ShaderIntegerDotProduct, , SHADER_INTEGER_DOT_PRODUCT_FEATURES, shaderIntegerDotProduct)                       \
    X(ShaderSubgroupExtendedTypes, , SHADER_SUBGROUP_EXTENDED_TYPES_FEATURES, shaderSubgroupExtendedTypes)           \
    X(ShaderTerminateInvocation, , SHADER_TERMINATE_INVOCATION_FEATURES, shaderTerminateInvocation)                  \
    X(SubgroupSizeControl, , SUBGROUP_SIZE_CONTROL_FEATURES, computeFullSubgroups)                                   \
    X(SwapchainMaintenance1, EXT, SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, swapchainMaintenance1)                       \
    X(Synchronization2, , SYNCHRONIZATION_2_FEATURES, synchronization2)                                              \
    X(TexelBufferAlignment, EXT, TEXEL_BUFFER_ALIGNMENT_FEATURES_EXT, texelBufferAlignment)                          \
    X(TextureCompressionASTCHDR, , TEXTURE_COMPRESSION_ASTC_HDR_FEATURES, textureCompressionASTC_HDR)                \
    X(TimelineSemaphore, , TIMELINE_SEMAPHORE_FEATURES, timelineSemaphore)                                           \
    X(UnifiedImageLayouts, KHR, UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR, unifiedImageLayoutsVideo)                        \
    X(UniformBufferStandardLayout, , UNIFORM_BUFFER_STANDARD_LAYOUT_FEATURES, uniformBufferStandardLayout)           \
    X(VariablePointers, , VARIABLE_POINTERS_FEATURES, variablePointers)                                              \
    X(VulkanMemoryModel, , VULKAN_MEMORY_MODEL_FEATURES, vulkanMemoryModelAvailabilityVisibilityChains)              \
    X(Ycbcr2Plane444Formats, EXT, YCBCR_2_PLANE_444_FORMATS_FEATURES_EXT, ycbcr2plane444Formats)                     \
    X(ZeroInitializeWorkgroupMemory, , ZERO_INITIALIZE_WORKGROUP_MEMORY_FEATURES, shaderZeroInitializeWorkgroupMemory)

/* Vulkan 1.0's structure has no header of its own, and is chained inside VkPhysicalDeviceFeatures2. */
typedef VkPhysicalDeviceFeatures FeaturesVulkan10;
#define STRUCTURE_TYPEDEF(name, suffix, TYPE, last) typedef VkPhysicalDevice##name##Features##suffix Features##name;
STRUCTURES(STRUCTURE_TYPEDEF)

#define STRUCTURE_ENUMERATOR(name, suffix, TYPE, last) IN_##name,
enum structure { IN_Vulkan10, STRUCTURES(STRUCTURE_ENUMERATOR) STRUCTURE_COUNT };

#define HEADER_B(name) (IN_##name == IN_Vulkan10 ? 0 : sizeof(VkBaseOutStructure))
#define POSITION(name, member) ((offsetof(Features##name, member) - HEADER_B(name)) / sizeof(VkBool32))

#define STRUCTURE_ROW(name, suffix, TYPE, last) \
    {#name "Features" #suffix, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, POSITION(name, last) + 1},
static const struct {
    const char *name;
    VkStructureType type;
    uint32_t length;
} structures[STRUCTURE_COUNT] = {
    {"Features", VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32)},
    STRUCTURES(STRUCTURE_ROW)};

/* Where each offered feature stands in Vulkan's structures, and in ours. */
#define PLACE_ROWS(name, first, second)                                   \
    {IN_##first, POSITION(first, name), offsetof(struct features, name)}, \
        {IN_##second, POSITION(second, name), offsetof(struct features, name)},
static const struct place {
    uint8_t structure, position;
    uint16_t offset_B;
} places[] = {FEATURES(PLACE_ROWS)};

/* NULL for a feature that is not offered. */
static const struct place *find_place(enum structure structure, uint32_t position)
{
    for (size_t i = 0; i < ARRAY_SIZE(places); i++)
        if (places[i].structure == structure && places[i].position == position)
            return &places[i];
    return NULL;
}

/* STRUCTURE_COUNT for any other type. */
static enum structure find_structure(VkStructureType type)
{
    enum structure i = 0;
    while (i < STRUCTURE_COUNT && structures[i].type != type)
        i++;
    return i;
}

static void fill(enum structure structure, VkBool32 *values)
{
    for (uint32_t i = 0; i < structures[structure].length; i++)
        values[i] = find_place(structure, i) != NULL;
}

/* Programs mostly ask for too much from Vulkan 1.0's features, so those have their names here. */
static void refuse_feature(struct instance *instance, enum structure structure, uint32_t position)
{
    /* clang-format off */
    static const char *const original_names[sizeof(VkPhysicalDeviceFeatures) / sizeof(VkBool32)] = {
        "robustBufferAccess", "fullDrawIndexUint32", "imageCubeArray", "independentBlend", "geometryShader",
        "tessellationShader", "sampleRateShading", "dualSrcBlend", "logicOp", "multiDrawIndirect",
        "drawIndirectFirstInstance", "depthClamp", "depthBiasClamp", "fillModeNonSolid", "depthBounds", "wideLines",
        "largePoints", "alphaToOne", "multiViewport", "samplerAnisotropy", "textureCompressionETC2",
        "textureCompressionASTC_LDR", "textureCompressionBC", "occlusionQueryPrecise", "pipelineStatisticsQuery",
        "vertexPipelineStoresAndAtomics", "fragmentStoresAndAtomics", "shaderTessellationAndGeometryPointSize",
        "shaderImageGatherExtended", "shaderStorageImageExtendedFormats", "shaderStorageImageMultisample",
        "shaderStorageImageReadWithoutFormat", "shaderStorageImageWriteWithoutFormat",
        "shaderUniformBufferArrayDynamicIndexing", "shaderSampledImageArrayDynamicIndexing",
        "shaderStorageBufferArrayDynamicIndexing", "shaderStorageImageArrayDynamicIndexing", "shaderClipDistance",
        "shaderCullDistance", "shaderFloat64", "shaderInt64", "shaderInt16", "shaderResourceResidency",
        "shaderResourceMinLod", "sparseBinding", "sparseResidencyBuffer", "sparseResidencyImage2D",
        "sparseResidencyImage3D", "sparseResidency2Samples", "sparseResidency4Samples", "sparseResidency8Samples",
        "sparseResidency16Samples", "sparseResidencyAliased", "variableMultisampleRate", "inheritedQueries",
    };
    /* clang-format on */
    struct report header = {SEVERITY_WARNING, .command = "vkCreateDevice"};
    if (structure == IN_Vulkan10)
        report(instance, &header, "Ferry does not offer the feature %s", original_names[position]);
    else
        report(instance, &header, "Ferry does not offer feature %u, counted from 1, of VkPhysicalDevice%s",
               position + 1, structures[structure].name);
}

static bool enable(struct instance *instance, enum structure structure, const VkBool32 *wanted,
                   struct features *enabled)
{
    for (uint32_t i = 0; i < structures[structure].length; i++) {
        if (!wanted[i])
            continue;
        const struct place *place = find_place(structure, i);
        if (!place) {
            refuse_feature(instance, structure, i);
            return false;
        }
        *(VkBool32 *)((char *)enabled + place->offset_B) = VK_TRUE;
    }
    return true;
}

VkResult features_enable(struct instance *instance, const VkDeviceCreateInfo *info, struct features *enabled)
{
    *enabled = (struct features){0};
    if (info->pEnabledFeatures && !enable(instance, IN_Vulkan10, (const VkBool32 *)info->pEnabledFeatures, enabled))
        return VK_ERROR_FEATURE_NOT_PRESENT;
    FOR_EACH_IN_CHAIN(item, info->pNext) {
        enum structure structure = find_structure(item->sType);
        if (structure < STRUCTURE_COUNT && !enable(instance, structure, (const VkBool32 *)(item + 1), enabled))
            return VK_ERROR_FEATURE_NOT_PRESENT;
    }
    return VK_SUCCESS;
}

static void get_features(VkPhysicalDevice device, VkPhysicalDeviceFeatures *features)
{
    fill(IN_Vulkan10, (VkBool32 *)features);
}

static void get_features2(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *features)
{
    get_features(device, &features->features);
    FOR_EACH_IN_CHAIN(item, features->pNext) {
        enum structure structure = find_structure(item->sType);
        if (structure < STRUCTURE_COUNT)
            fill(structure, (VkBool32 *)(item + 1));
    }
}

const struct entry_point features_entry_points[] = {
    QUERY_ENTRIES(vkGetPhysicalDeviceFeatures, get_features),
    {0},
};
