/* Scales and rotates a picture on the device. */
#pragma once

#include "tools/ferry/picture/device.h"

struct transform {
    VkExtent2D size; /* of the result; a side of 0 follows from the picture's proportions */
    VkFilter filter;
    VkCubicFilterWeightsQCOM weights;
    VkSurfaceTransformFlagBitsKHR rotation;
    bool raw; /* filter each channel's stored numbers on their own, instead of light weighted by alpha */
};

bool picture_transform(struct client *client, struct picture *picture, const struct transform *transform);
