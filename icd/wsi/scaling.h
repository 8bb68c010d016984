/* Fits a frame to a window of another size. */
#pragma once

#include "icd/resource/image.h"

#define ALL_SCALINGS                                                                           \
    (VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT | VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT | \
     VK_PRESENT_SCALING_STRETCH_BIT_EXT)
#define ALL_GRAVITIES \
    (VK_PRESENT_GRAVITY_MIN_BIT_EXT | VK_PRESENT_GRAVITY_MAX_BIT_EXT | VK_PRESENT_GRAVITY_CENTERED_BIT_EXT)

struct scaling {
    VkPresentScalingFlagsEXT behaviour; /* 0 for none: the swapchain is then out of date when the sizes differ */
    VkPresentGravityFlagsEXT gravity_x, gravity_y;
};

/* Makes a plane of the window's size with the frame in it, on zeros. Free its bytes. False when out of memory. */
bool scale_frame(struct engine *engine, const struct image_plane *frame, struct scaling scaling, VkExtent2D window_px,
                 struct image_plane *out);
