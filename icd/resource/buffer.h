/* Buffers. */
#pragma once

#include "icd/resource/memory.h"

struct buffer {
    struct resource resource;
    uint64_t size_B;
    VkFlags64 usage;
    struct binding binding;
    struct address_range addresses; /* in the device's map once bound, if an address or a strict rule needs that */
};
DEFINE_HANDLE(buffer, VkBuffer)

static inline const struct buffer *buffer_of_addresses(const struct address_range *range)
{
    return (const struct buffer *)((const char *)range - offsetof(struct buffer, addresses));
}
