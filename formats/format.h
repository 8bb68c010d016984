/* What Ferry knows of each format. All of it comes from the table in format.c. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

#define MAX_PLANES 3
#define MAX_ELEMENT_B 32
#define DEPTH_STENCIL_ASPECTS (VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT)

/* What a channel's bits mean. The alpha of an sRGB format is UNORM. */
enum numeric {
    NUMERIC_UNORM,
    NUMERIC_SNORM,
    NUMERIC_USCALED,
    NUMERIC_SSCALED,
    NUMERIC_UINT,
    NUMERIC_SINT,
    NUMERIC_SRGB,
    NUMERIC_SFLOAT,
    NUMERIC_UFLOAT,
};

/* How an element holds its texels. */
enum encoding {
    ENCODING_PLAIN,           /* one texel, whose channels are bit fields */
    ENCODING_SHARED_EXPONENT, /* three mantissas, as its channels, under one exponent */
    ENCODING_YCBCR,           /* needs a Y′CbCr conversion to be read, so it is only ever copied */
    ENCODING_DEPTH_STENCIL,   /* a depth plane and a stencil plane */
    ENCODING_BC1_RGB,
    ENCODING_BC1_RGBA,
    ENCODING_BC2,
    ENCODING_BC3,
    ENCODING_BC4,
    ENCODING_BC5,
    ENCODING_BC6H,
    ENCODING_BC7,
    ENCODING_ETC2_RGB,
    ENCODING_ETC2_RGB_A1,
    ENCODING_ETC2_RGBA,
    ENCODING_EAC_R,
    ENCODING_EAC_RG,
    ENCODING_ASTC,
    ENCODING_COUNT,
};

/* A bit field of a little-endian element. An absent channel has no bits. */
struct channel {
    uint8_t shift, bits;
};

/* A part of an image that is stored on its own, as a plain image of `format` with its extent shifted down. */
struct plane {
    VkFormat format;
    VkImageAspectFlagBits aspect;
    uint8_t x_shift, y_shift;
};

struct format {
    VkFormat id;
    const char *name; /* without VK_FORMAT_ */
    enum encoding encoding;
    enum numeric numeric;
    uint8_t element_B; /* 0 when there are several planes: ask their formats */
    uint8_t block_width_px, block_height_px, block_depth_px;
    struct channel channels[4]; /* red, green, blue, alpha; depth or stencil is the first */
    VkFormat decoded;           /* the plain format that a compressed format's decoder writes */
    VkFormat stand_in;          /* for channels that kernels cannot read: the same with 32 bits each */
    uint8_t plane_count;        /* a format with one plane is that plane */
    struct plane planes[MAX_PLANES];
};

/* Every format, in the order of their numbers. */
extern const struct format formats[];
extern const size_t format_count;

/* NULL for a format that Ferry does not know. */
const struct format *format_get(VkFormat id);

/* The format with the same bits that does not take them as sRGB: `format` itself, unless it is a plain sRGB one. */
const struct format *format_without_srgb(const struct format *format);

static inline bool format_is_compressed(const struct format *format)
{
    return format->encoding >= ENCODING_BC1_RGB;
}

static inline bool format_is_integer(const struct format *format)
{
    return format->numeric == NUMERIC_UINT || format->numeric == NUMERIC_SINT;
}

static inline bool format_is_multi_planar(const struct format *format)
{
    return format->encoding == ENCODING_YCBCR && format->plane_count > 1;
}

static inline bool format_is_depth_or_stencil(const struct format *format)
{
    return format->planes[0].aspect & DEPTH_STENCIL_ASPECTS;
}

/* The aspects that each name one plane. */
static inline VkImageAspectFlags format_aspects(const struct format *format)
{
    return format->planes[0].aspect | format->planes[1].aspect | format->planes[2].aspect;
}

/* Whether the engine's blits can read the format. They can write the uncompressed ones among them. */
static inline bool format_is_readable(const struct format *format)
{
    return format->encoding != ENCODING_YCBCR || format->stand_in;
}

/* Those of them whose channels the kernels take as they are. Only these can be resolved. */
static inline bool format_has_kernels(const struct format *format)
{
    return format_is_readable(format) && !format->stand_in;
}

/* Whether Vulkan reads it only through a Y′CbCr conversion, even with VK_EXT_rgba10x6_formats. */
static inline bool format_needs_conversion(const struct format *format)
{
    return format->encoding == ENCODING_YCBCR && format->id != VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16;
}

/* The format that conversions work on. */
static inline const struct format *format_stand_in(const struct format *format)
{
    return format->stand_in ? format_get(format->stand_in) : format;
}

/* The size of a channel if all are words of one size that fill the element, and 0 for a format of bit fields. */
static inline uint32_t format_word_B(const struct format *format)
{
    uint32_t widest = 0, total = 0, count = 0;
    for (uint32_t i = 0; i < 4; i++) {
        widest = MAX(widest, format->channels[i].bits);
        total += format->channels[i].bits;
        count += format->channels[i].bits != 0;
    }
    return widest % 8 == 0 && total == count * widest && total == format->element_B * 8u ? widest / 8 : 0;
}
