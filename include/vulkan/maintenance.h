/* The maintenance extensions, for headers that lack them. Part of api.h. */
#pragma once

#ifndef VK_KHR_maintenance5
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_FEATURES_KHR ((VkStructureType)1000470000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_5_PROPERTIES_KHR ((VkStructureType)1000470001)
#define VK_STRUCTURE_TYPE_RENDERING_AREA_INFO_KHR ((VkStructureType)1000470003)
#define VK_STRUCTURE_TYPE_DEVICE_IMAGE_SUBRESOURCE_INFO_KHR ((VkStructureType)1000470004)
#define VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000470006)
#define VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_KHR ((VkStructureType)1000338002)
#define VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_KHR ((VkStructureType)1000338003)
#define VK_FORMAT_A1B5G5R5_UNORM_PACK16_KHR ((VkFormat)1000470000)
#define VK_FORMAT_A8_UNORM_KHR ((VkFormat)1000470001)

/* Its low 32 bits are those of VkBufferUsageFlags. */
typedef VkFlags64 VkBufferUsageFlags2KHR;
typedef VkImageSubresource2EXT VkImageSubresource2KHR;
typedef VkSubresourceLayout2EXT VkSubresourceLayout2KHR;

typedef struct VkPhysicalDeviceMaintenance5FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance5;
} VkPhysicalDeviceMaintenance5FeaturesKHR;

typedef struct VkPhysicalDeviceMaintenance5PropertiesKHR {
    VULKAN_OUTPUT;
    VkBool32 earlyFragmentMultisampleCoverageAfterSampleCounting, earlyFragmentSampleMaskTestBeforeSampleCounting;
    VkBool32 depthStencilSwizzleOneSupport, polygonModePointSize;
    VkBool32 nonStrictSinglePixelWideLinesUseParallelogram, nonStrictWideLinesUseParallelogram;
} VkPhysicalDeviceMaintenance5PropertiesKHR;

typedef struct VkRenderingAreaInfoKHR {
    VULKAN_INPUT;
    uint32_t viewMask, colorAttachmentCount;
    const VkFormat *pColorAttachmentFormats;
    VkFormat depthAttachmentFormat, stencilAttachmentFormat;
} VkRenderingAreaInfoKHR;

typedef struct VkDeviceImageSubresourceInfoKHR {
    VULKAN_INPUT;
    const VkImageCreateInfo *pCreateInfo;
    const VkImageSubresource2KHR *pSubresource;
} VkDeviceImageSubresourceInfoKHR;

typedef struct VkBufferUsageFlags2CreateInfoKHR {
    VULKAN_INPUT;
    VkBufferUsageFlags2KHR usage;
} VkBufferUsageFlags2CreateInfoKHR;

typedef void(VKAPI_PTR *PFN_vkGetRenderingAreaGranularityKHR)(VkDevice, const VkRenderingAreaInfoKHR *, VkExtent2D *);
typedef void(VKAPI_PTR *PFN_vkGetDeviceImageSubresourceLayoutKHR)(VkDevice, const VkDeviceImageSubresourceInfoKHR *,
                                                                  VkSubresourceLayout2KHR *);
typedef void(VKAPI_PTR *PFN_vkGetImageSubresourceLayout2KHR)(VkDevice, VkImage, const VkImageSubresource2KHR *,
                                                             VkSubresourceLayout2KHR *);
#endif

#ifndef VK_KHR_maintenance6
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_6_FEATURES_KHR ((VkStructureType)1000545000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_6_PROPERTIES_KHR ((VkStructureType)1000545001)
#define VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS_KHR ((VkStructureType)1000545002)

typedef struct VkPhysicalDeviceMaintenance6FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance6;
} VkPhysicalDeviceMaintenance6FeaturesKHR;

typedef struct VkPhysicalDeviceMaintenance6PropertiesKHR {
    VULKAN_OUTPUT;
    VkBool32 blockTexelViewCompatibleMultipleLayers;
    uint32_t maxCombinedImageSamplerDescriptorCount;
    VkBool32 fragmentShadingRateClampCombinerInputs;
} VkPhysicalDeviceMaintenance6PropertiesKHR;

typedef struct VkBindMemoryStatusKHR {
    VULKAN_INPUT;
    VkResult *pResult;
} VkBindMemoryStatusKHR;
#endif

#ifndef VK_KHR_maintenance7
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_FEATURES_KHR ((VkStructureType)1000562000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_7_PROPERTIES_KHR ((VkStructureType)1000562001)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_LAYERED_API_PROPERTIES_LIST_KHR ((VkStructureType)1000562002)
#define VK_SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_KHR ((VkSubpassContents)1000451000)
#define VK_RENDERING_CONTENTS_INLINE_BIT_KHR 0x10

typedef struct VkPhysicalDeviceMaintenance7FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance7;
} VkPhysicalDeviceMaintenance7FeaturesKHR;

typedef struct VkPhysicalDeviceMaintenance7PropertiesKHR {
    VULKAN_OUTPUT;
    VkBool32 robustFragmentShadingRateAttachmentAccess, separateDepthStencilAttachmentAccess;
    uint32_t maxDescriptorSetTotalUniformBuffersDynamic, maxDescriptorSetTotalStorageBuffersDynamic;
    uint32_t maxDescriptorSetTotalBuffersDynamic;
    uint32_t maxDescriptorSetUpdateAfterBindTotalUniformBuffersDynamic;
    uint32_t maxDescriptorSetUpdateAfterBindTotalStorageBuffersDynamic;
    uint32_t maxDescriptorSetUpdateAfterBindTotalBuffersDynamic;
} VkPhysicalDeviceMaintenance7PropertiesKHR;

typedef struct VkPhysicalDeviceLayeredApiPropertiesListKHR {
    VULKAN_OUTPUT;
    uint32_t layeredApiCount;
    struct VkPhysicalDeviceLayeredApiPropertiesKHR *pLayeredApis;
} VkPhysicalDeviceLayeredApiPropertiesListKHR;
#endif

#ifndef VK_KHR_maintenance8
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_8_FEATURES_KHR ((VkStructureType)1000574000)
#define VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR 0x20

typedef struct VkPhysicalDeviceMaintenance8FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance8;
} VkPhysicalDeviceMaintenance8FeaturesKHR;
#endif

#ifndef VK_KHR_maintenance9
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_FEATURES_KHR ((VkStructureType)1000584000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_9_PROPERTIES_KHR ((VkStructureType)1000584001)
#define VK_STRUCTURE_TYPE_QUEUE_FAMILY_OWNERSHIP_TRANSFER_PROPERTIES_KHR ((VkStructureType)1000584002)
#define VK_DEPENDENCY_ASYMMETRIC_EVENT_BIT_KHR 0x40
#define VK_QUERY_POOL_CREATE_RESET_BIT_KHR 0x1

typedef enum VkDefaultVertexAttributeValueKHR {
    VK_DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ZERO_KHR,
    VK_DEFAULT_VERTEX_ATTRIBUTE_VALUE_ZERO_ZERO_ZERO_ONE_KHR,
} VkDefaultVertexAttributeValueKHR;

typedef struct VkPhysicalDeviceMaintenance9FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance9;
} VkPhysicalDeviceMaintenance9FeaturesKHR;

typedef struct VkPhysicalDeviceMaintenance9PropertiesKHR {
    VULKAN_OUTPUT;
    VkBool32 image2DViewOf3DSparse;
    VkDefaultVertexAttributeValueKHR defaultVertexAttributeValue;
} VkPhysicalDeviceMaintenance9PropertiesKHR;

typedef struct VkQueueFamilyOwnershipTransferPropertiesKHR {
    VULKAN_OUTPUT;
    uint32_t optimalImageTransferToQueueFamilies;
} VkQueueFamilyOwnershipTransferPropertiesKHR;
#endif

#ifndef VK_KHR_maintenance10
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_FEATURES_KHR ((VkStructureType)1000630000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_10_PROPERTIES_KHR ((VkStructureType)1000630001)
#define VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_FLAGS_INFO_KHR ((VkStructureType)1000630002)
#define VK_STRUCTURE_TYPE_RENDERING_END_INFO_KHR ((VkStructureType)1000619003)
#define VK_STRUCTURE_TYPE_RESOLVE_IMAGE_MODE_INFO_KHR ((VkStructureType)1000630004)
#define VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x2
#define VK_ATTACHMENT_DESCRIPTION_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x4
#define VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_COMPUTE_QUEUE_BIT_KHR (1ULL << 52)
#define VK_FORMAT_FEATURE_2_DEPTH_COPY_ON_TRANSFER_QUEUE_BIT_KHR (1ULL << 53)
#define VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_COMPUTE_QUEUE_BIT_KHR (1ULL << 54)
#define VK_FORMAT_FEATURE_2_STENCIL_COPY_ON_TRANSFER_QUEUE_BIT_KHR (1ULL << 55)

typedef VkFlags VkRenderingAttachmentFlagsKHR;
#define VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x2
#define VK_RENDERING_ATTACHMENT_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x4

typedef VkFlags VkResolveImageFlagsKHR;
#define VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR 0x1
#define VK_RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR 0x2

typedef struct VkPhysicalDeviceMaintenance10FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance10;
} VkPhysicalDeviceMaintenance10FeaturesKHR;

typedef struct VkPhysicalDeviceMaintenance10PropertiesKHR {
    VULKAN_OUTPUT;
    VkBool32 rgba4OpaqueBlackSwizzled;
    VkBool32 resolveSrgbFormatAppliesTransferFunction, resolveSrgbFormatSupportsTransferFunctionControl;
} VkPhysicalDeviceMaintenance10PropertiesKHR;

typedef struct VkRenderingEndInfoKHR {
    VULKAN_INPUT;
} VkRenderingEndInfoKHR;

typedef struct VkRenderingAttachmentFlagsInfoKHR {
    VULKAN_INPUT;
    VkRenderingAttachmentFlagsKHR flags;
} VkRenderingAttachmentFlagsInfoKHR;

typedef struct VkResolveImageModeInfoKHR {
    VULKAN_INPUT;
    VkResolveImageFlagsKHR flags;
    VkResolveModeFlagBits resolveMode, stencilResolveMode;
} VkResolveImageModeInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdEndRendering2KHR)(VkCommandBuffer, const VkRenderingEndInfoKHR *);
#endif

#ifndef VK_KHR_maintenance11
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_11_FEATURES_KHR ((VkStructureType)1000657000)
#define VK_STRUCTURE_TYPE_QUEUE_FAMILY_OPTIMAL_IMAGE_TRANSFER_GRANULARITY_PROPERTIES_KHR ((VkStructureType)1000657001)
#define VK_IMAGE_CREATE_ALIAS_SINGLE_LAYER_DESCRIPTOR_BIT_KHR ((VkImageCreateFlagBits)0x400000)

typedef struct VkPhysicalDeviceMaintenance11FeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 maintenance11;
} VkPhysicalDeviceMaintenance11FeaturesKHR;

typedef struct VkQueueFamilyOptimalImageTransferGranularityPropertiesKHR {
    VULKAN_OUTPUT;
    VkExtent3D optimalImageTransferGranularity;
} VkQueueFamilyOptimalImageTransferGranularityPropertiesKHR;
#endif
