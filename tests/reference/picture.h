/* A model of the transfer commands, one texel at a time, on tightly packed pictures. */
#pragma once

#include "tests/reference/texel.h"

/* One level of one part of an image. Its slices are its depth, or its layers with one slice for each sample. */
struct picture {
    const struct format_info *format;
    uint32_t width_px, height_px, slice_count;
    uint8_t *data;
};

/* A position in a picture: x and y count elements, and z counts slices. */
#define FOR_EACH_POSITION(at, extent) \
    for (VkOffset3D at = {0}; (uint32_t)(at).z < (extent).depth; (at) = next_position(at, extent))

static inline VkOffset3D next_position(VkOffset3D at, VkExtent3D extent)
{
    if ((uint32_t)at.x + 1 < extent.width)
        return (VkOffset3D){at.x + 1, at.y, at.z};
    return (uint32_t)at.y + 1 < extent.height ? (VkOffset3D){0, at.y + 1, at.z} : (VkOffset3D){0, 0, at.z + 1};
}

static inline VkOffset3D offset_sum(VkOffset3D a, VkOffset3D b)
{
    return (VkOffset3D){a.x + b.x, a.y + b.y, a.z + b.z};
}

VkExtent3D extent_in_elements(const struct format_info *format, VkExtent3D extent_px);
VkExtent3D picture_extent_el(const struct picture *picture);
size_t picture_size_B(const struct picture *picture);
uint8_t *picture_element(const struct picture *picture, VkOffset3D at);

/* Where a buffer holds the element `at` of a region, whose slices count as its depth. */
uint64_t buffer_offset_B(const struct format_info *format, const VkBufferImageCopy *region, VkOffset3D at);
/* Where that element lies in the image, relative to the region's offset. */
VkOffset3D rotate_position(VkOffset3D at, VkSurfaceTransformFlagBitsKHR rotation);

struct blit_model {
    const struct picture *src;
    VkOffset3D src_box[2], dst_box[2]; /* z counts slices */
    VkFilter filter;
    VkCubicFilterWeightsQCOM weights;
    VkSurfaceTransformFlagBitsKHR rotation;
};

struct expectation blit_texel(const struct blit_model *blit, VkOffset3D dst);

/* `at` is the first sample. With `skip_srgb`, the stored values of an sRGB format are averaged as they are. */
struct expectation resolve_texel(const struct picture *src, VkOffset3D at, uint32_t sample_count,
                                 VkResolveModeFlagBits mode, bool skip_srgb);
