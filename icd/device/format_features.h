/* What the device can do with each format, and which images it can make. */
#pragma once

#include "formats/format.h"

/* No features for a NULL format or an unknown tiling. */
VkFormatFeatureFlags2 format_features(const struct format *format, VkImageTiling tiling);

/* Whether the image is within what vkGetPhysicalDeviceImageFormatProperties2 reports, its size in bytes aside. */
bool image_is_supported(const VkImageCreateInfo *info);
