/* The lowering of every resolve. */
#pragma once

#include "icd/command/work.h"

/* One aspect of some layers. Both have elements of the format's size and as many layers. */
struct resolve_request {
    struct target src, dst;
    VkOffset2D src_offset_el, dst_offset_el;
    VkExtent2D extent_el;
    const struct format *format;
    VkResolveModeFlagBits mode;
};

void lower_resolve(struct command *command, const struct resolve_request *request);

/* The mode that a format gets when the program names none. */
VkResolveModeFlagBits default_resolve_mode(const struct format *format);
