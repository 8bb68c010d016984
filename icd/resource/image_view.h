/* Image views. Only render passes look through them. */
#pragma once

#include "icd/resource/image.h"

struct image_view {
    struct object base;
    struct image_range range; /* the first level alone */
    const struct format *format;
    struct weak_ref *image_ref; /* a view may outlive its image */
};
DEFINE_HANDLE(image_view, VkImageView)
