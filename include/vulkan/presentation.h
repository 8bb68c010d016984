/* Extensions for presenting, for headers that lack them. Part of api.h. */
#pragma once

#ifndef VK_KHR_swapchain_maintenance1
typedef PFN_vkReleaseSwapchainImagesEXT PFN_vkReleaseSwapchainImagesKHR;
#endif
