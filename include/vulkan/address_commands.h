/* Extensions whose commands take device addresses, for headers that lack them. Part of api.h. */
#pragma once

#if !defined(VK_KHR_copy_memory_indirect) && !defined(VK_KHR_device_address_commands)

typedef struct VkStridedDeviceAddressRangeKHR {
    VkDeviceAddress address;
    VkDeviceSize size, stride;
} VkStridedDeviceAddressRangeKHR;
#endif

#ifndef VK_KHR_copy_memory_indirect
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_FEATURES_KHR ((VkStructureType)1000549000)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_COPY_MEMORY_INDIRECT_PROPERTIES_KHR ((VkStructureType)1000426001)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_INDIRECT_INFO_KHR ((VkStructureType)1000549002)
#define VK_STRUCTURE_TYPE_COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR ((VkStructureType)1000549003)
#define VK_PIPELINE_STAGE_2_COPY_INDIRECT_BIT_KHR (1ULL << 46)
#define VK_FORMAT_FEATURE_2_COPY_IMAGE_INDIRECT_DST_BIT_KHR (1ULL << 59)

typedef VkFlags VkAddressCopyFlagsKHR;
#define VK_ADDRESS_COPY_DEVICE_LOCAL_BIT_KHR 0x1
#define VK_ADDRESS_COPY_SPARSE_BIT_KHR 0x2
#define VK_ADDRESS_COPY_PROTECTED_BIT_KHR 0x4

typedef struct VkPhysicalDeviceCopyMemoryIndirectFeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 indirectMemoryCopy, indirectMemoryToImageCopy;
} VkPhysicalDeviceCopyMemoryIndirectFeaturesKHR;

typedef struct VkPhysicalDeviceCopyMemoryIndirectPropertiesKHR {
    VULKAN_OUTPUT;
    VkQueueFlags supportedQueues;
} VkPhysicalDeviceCopyMemoryIndirectPropertiesKHR;

typedef struct VkCopyMemoryIndirectCommandKHR {
    VkDeviceAddress srcAddress, dstAddress;
    VkDeviceSize size;
} VkCopyMemoryIndirectCommandKHR;

typedef struct VkCopyMemoryIndirectInfoKHR {
    VULKAN_INPUT;
    VkAddressCopyFlagsKHR srcCopyFlags, dstCopyFlags;
    uint32_t copyCount;
    VkStridedDeviceAddressRangeKHR copyAddressRange;
} VkCopyMemoryIndirectInfoKHR;

typedef struct VkCopyMemoryToImageIndirectCommandKHR {
    VkDeviceAddress srcAddress;
    uint32_t bufferRowLength, bufferImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkCopyMemoryToImageIndirectCommandKHR;

typedef struct VkCopyMemoryToImageIndirectInfoKHR {
    VULKAN_INPUT;
    VkAddressCopyFlagsKHR srcCopyFlags;
    uint32_t copyCount;
    VkStridedDeviceAddressRangeKHR copyAddressRange;
    VkImage dstImage;
    VkImageLayout dstImageLayout;
    const VkImageSubresourceLayers *pImageSubresources;
} VkCopyMemoryToImageIndirectInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryIndirectKHR)(VkCommandBuffer, const VkCopyMemoryIndirectInfoKHR *);
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageIndirectKHR)(VkCommandBuffer,
                                                               const VkCopyMemoryToImageIndirectInfoKHR *);
#endif

#ifndef VK_KHR_device_address_commands
#define VK_STRUCTURE_TYPE_DEVICE_MEMORY_COPY_KHR ((VkStructureType)1000318000)
#define VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_INFO_KHR ((VkStructureType)1000318001)
#define VK_STRUCTURE_TYPE_DEVICE_MEMORY_IMAGE_COPY_KHR ((VkStructureType)1000318002)
#define VK_STRUCTURE_TYPE_COPY_DEVICE_MEMORY_IMAGE_INFO_KHR ((VkStructureType)1000318003)
#define VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIERS_INFO_KHR ((VkStructureType)1000318004)
#define VK_STRUCTURE_TYPE_MEMORY_RANGE_BARRIER_KHR ((VkStructureType)1000318005)
#define VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEVICE_ADDRESS_COMMANDS_FEATURES_KHR ((VkStructureType)1000318006)

typedef VkFlags VkAddressCommandFlagsKHR;
#define VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR 0x1
#define VK_ADDRESS_COMMAND_FULLY_BOUND_BIT_KHR 0x2
#define VK_ADDRESS_COMMAND_STORAGE_BUFFER_USAGE_BIT_KHR 0x4
#define VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR 0x8
#define VK_ADDRESS_COMMAND_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR 0x10
#define VK_ADDRESS_COMMAND_UNKNOWN_TRANSFORM_FEEDBACK_BUFFER_USAGE_BIT_KHR 0x20

typedef struct VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR {
    VULKAN_OUTPUT;
    VkBool32 deviceAddressCommands;
} VkPhysicalDeviceDeviceAddressCommandsFeaturesKHR;

typedef struct VkDeviceAddressRangeKHR {
    VkDeviceAddress address;
    VkDeviceSize size;
} VkDeviceAddressRangeKHR;

typedef struct VkDeviceMemoryCopyKHR {
    VULKAN_INPUT;
    VkDeviceAddressRangeKHR srcRange;
    VkAddressCommandFlagsKHR srcFlags;
    VkDeviceAddressRangeKHR dstRange;
    VkAddressCommandFlagsKHR dstFlags;
} VkDeviceMemoryCopyKHR;

typedef struct VkCopyDeviceMemoryInfoKHR {
    VULKAN_INPUT;
    uint32_t regionCount;
    const VkDeviceMemoryCopyKHR *pRegions;
} VkCopyDeviceMemoryInfoKHR;

typedef struct VkDeviceMemoryImageCopyKHR {
    VULKAN_INPUT;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    uint32_t addressRowLength, addressImageHeight;
    VkImageSubresourceLayers imageSubresource;
    VkImageLayout imageLayout;
    VkOffset3D imageOffset;
    VkExtent3D imageExtent;
} VkDeviceMemoryImageCopyKHR;

typedef struct VkCopyDeviceMemoryImageInfoKHR {
    VULKAN_INPUT;
    VkImage image;
    uint32_t regionCount;
    const VkDeviceMemoryImageCopyKHR *pRegions;
} VkCopyDeviceMemoryImageInfoKHR;

typedef struct VkMemoryRangeBarrierKHR {
    VULKAN_INPUT;
    VkPipelineStageFlags2 srcStageMask;
    VkAccessFlags2 srcAccessMask;
    VkPipelineStageFlags2 dstStageMask;
    VkAccessFlags2 dstAccessMask;
    uint32_t srcQueueFamilyIndex, dstQueueFamilyIndex;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
} VkMemoryRangeBarrierKHR;

typedef struct VkMemoryRangeBarriersInfoKHR {
    VULKAN_INPUT;
    uint32_t memoryRangeBarrierCount;
    const VkMemoryRangeBarrierKHR *pMemoryRangeBarriers;
} VkMemoryRangeBarriersInfoKHR;

typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryKHR)(VkCommandBuffer, const VkCopyDeviceMemoryInfoKHR *);
typedef void(VKAPI_PTR *PFN_vkCmdCopyMemoryToImageKHR)(VkCommandBuffer, const VkCopyDeviceMemoryImageInfoKHR *);
typedef void(VKAPI_PTR *PFN_vkCmdCopyImageToMemoryKHR)(VkCommandBuffer, const VkCopyDeviceMemoryImageInfoKHR *);
typedef void(VKAPI_PTR *PFN_vkCmdUpdateMemoryKHR)(VkCommandBuffer, const VkDeviceAddressRangeKHR *,
                                                  VkAddressCommandFlagsKHR, VkDeviceSize, const void *);
typedef void(VKAPI_PTR *PFN_vkCmdFillMemoryKHR)(VkCommandBuffer, const VkDeviceAddressRangeKHR *,
                                                VkAddressCommandFlagsKHR, uint32_t);
typedef void(VKAPI_PTR *PFN_vkCmdCopyQueryPoolResultsToMemoryKHR)(VkCommandBuffer, VkQueryPool, uint32_t, uint32_t,
                                                                  const VkStridedDeviceAddressRangeKHR *,
                                                                  VkAddressCommandFlagsKHR, VkQueryResultFlags);

typedef struct VkConditionalRenderingBeginInfo2EXT {
    VULKAN_INPUT;
    VkDeviceAddressRangeKHR addressRange;
    VkAddressCommandFlagsKHR addressFlags;
    VkConditionalRenderingFlagsEXT flags;
} VkConditionalRenderingBeginInfo2EXT;

typedef void(VKAPI_PTR *PFN_vkCmdBeginConditionalRendering2EXT)(VkCommandBuffer,
                                                                const VkConditionalRenderingBeginInfo2EXT *);
#endif
