/* The lowering of every resolve. */
#pragma once

#include "icd/resource/image.h"

/* One aspect of some layers. Both ranges have that aspect alone, elements of the format's size and as many layers. */
struct resolve_request {
    struct image_range src, dst;
    VkOffset2D src_offset_el, dst_offset_el;
    VkExtent2D extent_el;
    const struct format *format;
    VkResolveModeFlagBits mode;
};

void lower_resolve(struct call *call, const struct resolve_request *request);

/* The mode that a format gets when the program names none. */
VkResolveModeFlagBits default_resolve_mode(const struct format *format);
