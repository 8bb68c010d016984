/* Vulkan's two-call idiom, in which a program first asks for a count and then for the items. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

struct enumeration {
    uint32_t fill_count; /* how many items the caller of enumerate() is to write */
    VkResult result;
};

/* Sets *count as the idiom demands, when there are `total` items. */
static inline struct enumeration enumerate(uint32_t *count, const void *items, uint32_t total)
{
    *count = items ? MIN(*count, total) : total;
    return (struct enumeration){items ? *count : 0, *count < total ? VK_INCOMPLETE : VK_SUCCESS};
}
