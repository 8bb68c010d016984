/* Buffers. */
#pragma once

#include "icd/resource/binding.h"

struct buffer {
    struct resource resource;
    uint64_t size_B;
    VkFlags64 usage;
    bool has_owner;                        /* its contents belong to one queue family at a time */
    bool has_download, is_listed_download; /* the tracker's */
    struct binding binding;
    struct memory *reserved; /* NULL unless it is sparse */
};
DEFINE_HANDLE(buffer, VkBuffer)
