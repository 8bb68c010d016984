/* The Vulkan headers, with declarations of whatever Ferry offers that is newer than they are. */
#pragma once

#include <vulkan/vulkan_core.h>

#ifndef VK_KHR_maintenance5
#define VK_FORMAT_A1B5G5R5_UNORM_PACK16_KHR ((VkFormat)1000470000)
#define VK_FORMAT_A8_UNORM_KHR ((VkFormat)1000470001)
#endif
