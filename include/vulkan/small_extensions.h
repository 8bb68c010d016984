/* Extensions that add no command, for headers that lack them. Part of api.h. */
#pragma once

#ifndef VK_QCOM_filter_cubic_weights
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_CUBIC_WEIGHTS_FEATURES_QCOM ((VkStructureType)1000519001)
#define VK_STRUCTURE_TYPE_BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM ((VkStructureType)1000519002)

typedef enum VkCubicFilterWeightsQCOM {
    VK_CUBIC_FILTER_WEIGHTS_CATMULL_ROM_QCOM,
    VK_CUBIC_FILTER_WEIGHTS_ZERO_TANGENT_CARDINAL_QCOM,
    VK_CUBIC_FILTER_WEIGHTS_B_SPLINE_QCOM,
    VK_CUBIC_FILTER_WEIGHTS_MITCHELL_NETRAVALI_QCOM,
} VkCubicFilterWeightsQCOM;

typedef struct VkPhysicalDeviceCubicWeightsFeaturesQCOM {
    VULKAN_OUTPUT;
    VkBool32 selectableCubicWeights;
} VkPhysicalDeviceCubicWeightsFeaturesQCOM;

typedef struct VkBlitImageCubicWeightsInfoQCOM {
    VULKAN_INPUT;
    VkCubicFilterWeightsQCOM cubicWeights;
} VkBlitImageCubicWeightsInfoQCOM;
#endif

#ifndef VK_EXT_frame_boundary
#define VK_EXT_FRAME_BOUNDARY_EXTENSION_NAME "VK_EXT_frame_boundary"
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FRAME_BOUNDARY_FEATURES_EXT ((VkStructureType)1000375000)
#define VK_STRUCTURE_TYPE_FRAME_BOUNDARY_EXT ((VkStructureType)1000375001)

typedef VkFlags VkFrameBoundaryFlagsEXT;
#define VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT 0x1

typedef struct VkPhysicalDeviceFrameBoundaryFeaturesEXT {
    VULKAN_OUTPUT;
    VkBool32 frameBoundary;
} VkPhysicalDeviceFrameBoundaryFeaturesEXT;

typedef struct VkFrameBoundaryEXT {
    VULKAN_INPUT;
    VkFrameBoundaryFlagsEXT flags;
    uint64_t frameID;
    uint32_t imageCount;
    const VkImage *pImages;
    uint32_t bufferCount;
    const VkBuffer *pBuffers;
    uint64_t tagName;
    size_t tagSize;
    const void *pTag;
} VkFrameBoundaryEXT;
#endif

#ifndef VK_KHR_unified_image_layouts
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_UNIFIED_IMAGE_LAYOUTS_FEATURES_KHR ((VkStructureType)1000527000)

typedef struct VkPhysicalDeviceUnifiedImageLayoutsFeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 unifiedImageLayouts, unifiedImageLayoutsVideo;
} VkPhysicalDeviceUnifiedImageLayoutsFeaturesKHR;
#endif

#ifndef VK_KHR_load_store_op_none
#define VK_ATTACHMENT_LOAD_OP_NONE_KHR ((VkAttachmentLoadOp)1000400000)
#endif

#ifndef VK_KHR_extended_flags
#define VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_4_KHR ((VkStructureType)1000668000)
#define VK_STRUCTURE_TYPE_IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000668001)
#define VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR ((VkStructureType)1000668002)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTENDED_FLAGS_FEATURES_KHR ((VkStructureType)1000668004)
#define VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_2_CREATE_INFO_KHR ((VkStructureType)1000668005)

typedef struct VkPhysicalDeviceExtendedFlagsFeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 extendedFlags;
} VkPhysicalDeviceExtendedFlagsFeaturesKHR;

typedef struct VkFormatProperties4KHR {
    VULKAN_OUTPUT;
    VkFlags64 linearTilingFeatures, optimalTilingFeatures, bufferFeatures;
} VkFormatProperties4KHR;

typedef struct VkImageCreateFlags2CreateInfoKHR {
    VULKAN_OUTPUT;
    VkFlags64 flags;
} VkImageCreateFlags2CreateInfoKHR;

typedef struct VkImageUsageFlags2CreateInfoKHR {
    VULKAN_OUTPUT;
    VkFlags64 usage;
} VkImageUsageFlags2CreateInfoKHR;

typedef struct VkImageStencilUsage2CreateInfoKHR {
    VULKAN_OUTPUT;
    VkFlags64 stencilUsage;
} VkImageStencilUsage2CreateInfoKHR;
#endif

#ifndef VK_EXT_attachment_feedback_loop_dynamic_state
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ATTACHMENT_FEEDBACK_LOOP_DYNAMIC_STATE_FEATURES_EXT \
    ((VkStructureType)1000524000)
#endif

#ifndef VK_EXT_dynamic_rendering_unused_attachments
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_UNUSED_ATTACHMENTS_FEATURES_EXT \
    ((VkStructureType)1000499000)
#endif

#ifndef VK_KHR_shader_maximal_reconvergence
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_MAXIMAL_RECONVERGENCE_FEATURES_KHR ((VkStructureType)1000434000)
#endif

#ifndef VK_KHR_shader_quad_control
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_QUAD_CONTROL_FEATURES_KHR ((VkStructureType)1000235000)
#endif

#ifndef VK_EXT_zero_initialize_device_memory
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT ((VkStructureType)1000620000)
#define VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT ((VkImageLayout)1000620000)
#define VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT 0x8
#endif
