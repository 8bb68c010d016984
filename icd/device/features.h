/*
 * The features that Ferry offers: those that Vulkan 1.3 or an offered extension demands, and those
 * that unlock formats.
 */
#pragma once

#include "include/vulkan/api.h"

/* X(name, the two structures that hold it), each named as in features.c. Many features have only one. */
#define FEATURES(X)                                                                 \
    X(robustBufferAccess, Vulkan10, Vulkan10)                                       \
    X(textureCompressionETC2, Vulkan10, Vulkan10)                                   \
    X(textureCompressionASTC_LDR, Vulkan10, Vulkan10)                               \
    X(textureCompressionBC, Vulkan10, Vulkan10)                                     \
    X(multiview, Vulkan11, Multiview)                                               \
    X(samplerYcbcrConversion, Vulkan11, SamplerYcbcrConversion)                     \
    X(bufferDeviceAddress, Vulkan12, BufferDeviceAddress)                           \
    X(hostQueryReset, Vulkan12, HostQueryReset)                                     \
    X(imagelessFramebuffer, Vulkan12, ImagelessFramebuffer)                         \
    X(separateDepthStencilLayouts, Vulkan12, SeparateDepthStencilLayouts)           \
    X(shaderSubgroupExtendedTypes, Vulkan12, ShaderSubgroupExtendedTypes)           \
    X(subgroupBroadcastDynamicId, Vulkan12, Vulkan12)                               \
    X(timelineSemaphore, Vulkan12, TimelineSemaphore)                               \
    X(uniformBufferStandardLayout, Vulkan12, UniformBufferStandardLayout)           \
    X(vulkanMemoryModel, Vulkan12, VulkanMemoryModel)                               \
    X(vulkanMemoryModelDeviceScope, Vulkan12, VulkanMemoryModel)                    \
    X(computeFullSubgroups, Vulkan13, SubgroupSizeControl)                          \
    X(dynamicRendering, Vulkan13, DynamicRendering)                                 \
    X(inlineUniformBlock, Vulkan13, InlineUniformBlock)                             \
    X(maintenance4, Vulkan13, Maintenance4)                                         \
    X(pipelineCreationCacheControl, Vulkan13, PipelineCreationCacheControl)         \
    X(privateData, Vulkan13, PrivateData)                                           \
    X(robustImageAccess, Vulkan13, ImageRobustness)                                 \
    X(shaderDemoteToHelperInvocation, Vulkan13, ShaderDemoteToHelperInvocation)     \
    X(shaderIntegerDotProduct, Vulkan13, ShaderIntegerDotProduct)                   \
    X(shaderTerminateInvocation, Vulkan13, ShaderTerminateInvocation)               \
    X(shaderZeroInitializeWorkgroupMemory, Vulkan13, ZeroInitializeWorkgroupMemory) \
    X(subgroupSizeControl, Vulkan13, SubgroupSizeControl)                           \
    X(synchronization2, Vulkan13, Synchronization2)                                 \
    X(textureCompressionASTC_HDR, Vulkan13, TextureCompressionASTCHDR)              \
    X(deviceAddressCommands, DeviceAddressCommands, DeviceAddressCommands)          \
    X(extendedDynamicState, ExtendedDynamicState, ExtendedDynamicState)             \
    X(extendedDynamicState2, ExtendedDynamicState2, ExtendedDynamicState2)          \
    X(extendedFlags, ExtendedFlags, ExtendedFlags)                                  \
    X(formatA4B4G4R4, 4444Formats, 4444Formats)                                     \
    X(formatA4R4G4B4, 4444Formats, 4444Formats)                                     \
    X(frameBoundary, FrameBoundary, FrameBoundary)                                  \
    X(hostImageCopy, HostImageCopy, HostImageCopy)                                  \
    X(indirectMemoryCopy, CopyMemoryIndirect, CopyMemoryIndirect)                   \
    X(indirectMemoryToImageCopy, CopyMemoryIndirect, CopyMemoryIndirect)            \
    X(maintenance5, Maintenance5, Maintenance5)                                     \
    X(maintenance6, Maintenance6, Maintenance6)                                     \
    X(maintenance7, Maintenance7, Maintenance7)                                     \
    X(maintenance8, Maintenance8, Maintenance8)                                     \
    X(maintenance9, Maintenance9, Maintenance9)                                     \
    X(maintenance10, Maintenance10, Maintenance10)                                  \
    X(maintenance11, Maintenance11, Maintenance11)                                  \
    X(memoryPriority, MemoryPriority, MemoryPriority)                               \
    X(presentId, PresentId, PresentId)                                              \
    X(presentWait, PresentWait, PresentWait)                                        \
    X(selectableCubicWeights, CubicWeights, CubicWeights)                           \
    X(swapchainMaintenance1, SwapchainMaintenance1, SwapchainMaintenance1)          \
    X(texelBufferAlignment, TexelBufferAlignment, TexelBufferAlignment)             \
    X(unifiedImageLayouts, UnifiedImageLayouts, UnifiedImageLayouts)                \
    X(ycbcr2plane444Formats, Ycbcr2Plane444Formats, Ycbcr2Plane444Formats)

#define FEATURE_MEMBER(name, first, second) VkBool32 name;
struct features {
    FEATURES(FEATURE_MEMBER)
};

struct instance;

/* Fails, with a message, when a feature that Ferry does not offer is asked for. */
VkResult features_enable(struct instance *instance, const VkDeviceCreateInfo *info, struct features *enabled);
