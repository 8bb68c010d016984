/* One blit on Ferry, from host memory to host memory. Errors go to `client->error`. */
#pragma once

#include "tools/client/client.h"
#include "tools/ferry/picture/picture.h"

struct picture_blit {
    VkFormat src_format, dst_format;
    VkExtent2D src_size, dst_size;
    VkFilter filter;
    VkCubicFilterWeightsQCOM weights;
    VkSurfaceTransformFlagBitsKHR rotation; /* or 0 */
    bool flip_x, flip_y;
    uint32_t src_slice; /* of a source that is one block deep */
};

/* Opens the device with the extensions that a blit may need. */
bool open_ferry(struct client *client);

/* The format of the picture's pixels. Vulkan has no 16-bit sRGB, so those are always plain numbers. */
VkFormat picture_format(const struct picture *picture);

/* Replaces a buffer of source texels with one of destination texels. After a failure it is destroyed. */
bool blit_buffer(struct client *client, const struct picture_blit *blit, struct client_buffer *buffer);
