/* The Vulkan headers, with declarations of whatever Ferry offers that is newer than they are. */
#pragma once

#include <vulkan/vulkan_core.h>

/* The two members that open a structure which the driver reads, and one which it fills. */
#define VULKAN_INPUT       \
    VkStructureType sType; \
    const void *pNext
#define VULKAN_OUTPUT      \
    VkStructureType sType; \
    void *pNext

/* Each extension is declared only if the headers lack it. Use its suffixed names: all headers have those. */
#include "include/vulkan/address_commands.h"
#include "include/vulkan/astc_3d.h"
#include "include/vulkan/core_1_4.h"
#include "include/vulkan/host_access.h"
#include "include/vulkan/maintenance.h"
#include "include/vulkan/presentation.h"
#include "include/vulkan/small_extensions.h"
