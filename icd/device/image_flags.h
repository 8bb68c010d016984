/* An image's flags and usage, which structures in a pNext chain may replace. */
#pragma once

#include "icd/core/chain.h"
#include "include/util.h"

struct image_flags {
    VkFlags64 create, usage, stencil_usage;
    bool separate_stencil_usage;
};

static inline struct image_flags image_flags_of(const void *chain, VkImageCreateFlags create, VkImageUsageFlags usage)
{
    const VkImageCreateFlags2CreateInfoKHR *create2 = FIND_IN_CHAIN(chain, IMAGE_CREATE_FLAGS_2_CREATE_INFO_KHR);
    const VkImageUsageFlags2CreateInfoKHR *usage2 = FIND_IN_CHAIN(chain, IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR);
    const VkImageStencilUsageCreateInfo *stencil = FIND_IN_CHAIN(chain, IMAGE_STENCIL_USAGE_CREATE_INFO);
    const VkImageStencilUsage2CreateInfoKHR *stencil2 = FIND_IN_CHAIN(chain, IMAGE_STENCIL_USAGE_2_CREATE_INFO_KHR);

    struct image_flags flags = {create2 ? create2->flags : create, usage2 ? usage2->usage : usage};
    flags.stencil_usage = stencil2 ? stencil2->stencilUsage : stencil ? stencil->stencilUsage : flags.usage;
    flags.separate_stencil_usage = stencil || stencil2;
    return flags;
}
