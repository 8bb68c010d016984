/* What the tests know of formats. It comes from the Vulkan registry by format_table.py, never from the driver. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

enum number_kind { UNORM, SNORM, USCALED, SSCALED, UINT, SINT, SRGB, SFLOAT, UFLOAT };

struct field {
    uint32_t shift, bits;
};

/* A plane, a depth or stencil aspect, or the whole of any other format. */
struct part {
    VkImageAspectFlagBits aspect;
    VkFormat format; /* as it lies in a buffer */
    uint32_t x_divisor, y_divisor;
};

struct format_info {
    VkFormat id;
    const char *name;
    enum number_kind kind;
    uint32_t element_B; /* of a format with one part */
    uint32_t block_width_px, block_height_px;
    bool compressed, ycbcr;
    struct field fields[4]; /* red, green, blue, alpha; depth or stencil is the first */
    uint32_t part_count;
    struct part parts[3];
};

extern const struct format_info format_infos[];
extern const size_t format_info_count;

#define FOR_EACH_FORMAT(format) \
    for (const struct format_info *(format) = format_infos; (format) < format_infos + format_info_count; (format)++)
#define FOR_EACH_PART(each, format) \
    for (const struct part *(each) = (format)->parts; (each) < (format)->parts + (format)->part_count; (each)++)

static inline const struct format_info *format_info(VkFormat id)
{
    const struct format_info *format = format_infos;
    while (format->id != id)
        format++;
    return format;
}

static inline VkImageAspectFlags all_aspects(const struct format_info *format)
{
    return format->parts[0].aspect | format->parts[1].aspect | format->parts[2].aspect;
}

/* The first part that `aspects` names. */
static inline const struct part *format_part(const struct format_info *format, VkImageAspectFlags aspects)
{
    const struct part *part = format->parts;
    while (!(part->aspect & aspects))
        part++;
    return part;
}

static inline bool is_depth_or_stencil(const struct format_info *format)
{
    return all_aspects(format) & (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT);
}

static inline bool is_integer(const struct format_info *format)
{
    return format->kind == UINT || format->kind == SINT;
}
