/* Finds entry points by name. */
#pragma once

#include "include/vulkan/api.h"

/* As vkGetInstanceProcAddr; and the same for physical-device commands alone. */
PFN_vkVoidFunction entry_point_of_instance(VkInstance handle, const char *name);
PFN_vkVoidFunction entry_point_of_physical_device(VkInstance handle, const char *name);
