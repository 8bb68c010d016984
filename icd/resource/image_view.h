/* Image views. Only render passes look through them. */
#pragma once

#include "icd/resource/image.h"

struct image_view {
    struct object base;
    struct image_range range; /* the first level alone */
    const struct format *format;
    struct lifeline *image_lifeline; /* a view may outlive its image */
};
DEFINE_HANDLE(image_view, VkImageView)
