/* What the device can do with each format. */
#pragma once

#include "icd/device/capabilities.h"

/* No features for a NULL format or an unknown tiling. */
VkFormatFeatureFlags2 format_features(const struct capabilities *device, const struct format *format,
                                      VkImageTiling tiling);
