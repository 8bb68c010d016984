/* The formats and shapes of textures, whichever file they come from. */
#include "tools/ferry/picture/texture.h"
#include "tools/ferry/picture/picture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Older headers have another name for it. */
#define FORMAT_R16G16_SFIXED5_NV 1000464000

#define CONVERT_WITH_KTX_EXTRACT "'ktx extract' of KTX-Software gets its picture or its raw texels out"

/*
 * A blit cannot turn depth into colour, so the elements are read as a colour format whose red is the depth, or its top
 * 16 bits. The combined formats are interleaved as KTX2 defines them.
 */
static const struct {
    VkFormat stored, shown;
    uint32_t skip_B;
} depth_views[] = {
    {VK_FORMAT_D16_UNORM, VK_FORMAT_R16_UNORM},
    {VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_R16G16_UNORM, 1},
    {VK_FORMAT_D32_SFLOAT, VK_FORMAT_R32_SFLOAT},
    {VK_FORMAT_S8_UINT, VK_FORMAT_R8_UNORM},
    {VK_FORMAT_D16_UNORM_S8_UINT, VK_FORMAT_R16G16_UNORM},
    {VK_FORMAT_D24_UNORM_S8_UINT, VK_FORMAT_R16G16_UNORM, 2},
    {VK_FORMAT_D32_SFLOAT_S8_UINT, VK_FORMAT_R32G32_SFLOAT},
};

static bool refuse_unknown_format(VkFormat id, struct error *error)
{
    static const char *const pvrtc_kinds[] = {"1_2BPP", "1_4BPP", "2_2BPP", "2_4BPP"};
    uint32_t index = id - VK_FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG;
    if (index < 2 * ARRAY_SIZE(pvrtc_kinds))
        return FAIL(error, "Ferry cannot decode PVRTC%s_%s_BLOCK_IMG; " CONVERT_WITH_PVRTEXTOOL,
                    pvrtc_kinds[index % ARRAY_SIZE(pvrtc_kinds)], index < ARRAY_SIZE(pvrtc_kinds) ? "UNORM" : "SRGB");
    if (id == FORMAT_R16G16_SFIXED5_NV)
        return FAIL(error, "Vulkan cannot blit the format R16G16_SFIXED5_NV; " CONVERT_WITH_KTX_EXTRACT);
    return FAIL(error, "Vulkan format %u is not one that Ferry knows; " CONVERT_WITH_KTX_EXTRACT, id);
}

bool texture_set_format(struct texture *texture, VkFormat id, struct error *error)
{
    const struct format *format = format_get(id);
    if (!format)
        return refuse_unknown_format(id, error);
    if (format_needs_conversion(format))
        return FAIL(error, "Vulkan cannot blit the format %s; " CONVERT_WITH_KTX_EXTRACT, format->name);
    for (size_t i = 0; i < ARRAY_SIZE(depth_views); i++) {
        if (depth_views[i].stored == id) {
            format = format_get(depth_views[i].shown);
            texture->skip_B = depth_views[i].skip_B;
            texture->is_depth = true;
        }
    }
    const struct channel *channels = (format_is_compressed(format) ? format_get(format->decoded) : format)->channels;
    bool grey = texture->is_depth || (channels[0].bits && !channels[1].bits);
    memcpy(texture->swizzle, grey ? "rrr1" : "rgba", sizeof(texture->swizzle));
    texture->format = format;
    texture->srgb = format->numeric == NUMERIC_SRGB;
    return true;
}

static bool has_channels(const struct format *format, const struct channel channels[4], char swizzle[4])
{
    for (int i = 0; i < 4; i++) {
        swizzle[i] = channels[i].bits ? 0 : "0001"[i];
        for (int c = 0; c < 4 && !swizzle[i]; c++)
            if (channels[i].bits == format->channels[c].bits && channels[i].shift == format->channels[c].shift)
                swizzle[i] = "rgba"[c];
        if (!swizzle[i])
            return false;
    }
    return true;
}

bool texture_match_channels(struct texture *texture, const struct channel channels[4], enum numeric numeric,
                            uint32_t element_B)
{
    for (const struct format *format = formats; format < formats + format_count; format++) {
        texture->format = format;
        if (format->encoding == ENCODING_PLAIN && !format_is_depth_or_stencil(format) && format->numeric == numeric &&
            format->element_B == element_B && has_channels(format, channels, texture->swizzle))
            return true;
    }
    return false;
}

const struct format *astc_format(uint32_t width_px, uint32_t height_px, uint32_t depth_px, enum numeric numeric)
{
    for (const struct format *format = formats; format < formats + format_count; format++)
        if (format->encoding == ENCODING_ASTC && format->numeric == numeric && format->block_width_px == width_px &&
            format->block_height_px == height_px && format->block_depth_px == depth_px)
            return format;
    return NULL;
}

bool texture_allocate(struct texture *texture, uint64_t size_B, struct error *error)
{
    texture->unpacked = malloc(size_B);
    return texture->unpacked || FAIL(error, "not enough memory to unpack %" PRIu64 " MiB", divide_up(size_B, 1 << 20));
}

uint64_t texture_offset_B(const struct texture *texture, const struct shape *shape, const struct selection *selection,
                          uint64_t layer_pitch_B)
{
    uint32_t slice_count = level_side(shape->depth_px, selection->level);
    return selection->layer / slice_count * layer_pitch_B +
           selection->layer % slice_count / texture->format->block_depth_px * texture->size_B;
}

uint64_t texture_level_B(const struct texture *texture, const struct shape *shape, uint32_t level)
{
    const struct format *format = texture->format;
    uint64_t slice_el = divide_up(level_side(shape->width_px, level), format->block_width_px) *
                        divide_up(level_side(shape->height_px, level), format->block_height_px);
    return multiply_saturating(slice_el, divide_up(level_side(shape->depth_px, level), format->block_depth_px) *
                                             format->element_B);
}

bool texture_select(struct texture *texture, const struct shape *shape, const struct selection *selection,
                    struct error *error)
{
    if (!shape->width_px || !shape->height_px || !shape->layer_count)
        return FAIL(error, "inconsistent header: %ux%u pixels in %" PRIu64 " layers", shape->width_px, shape->height_px,
                    shape->layer_count);
    uint32_t possible_levels = 32 - __builtin_clz(shape->width_px | shape->height_px | shape->depth_px);
    if (shape->level_count > possible_levels)
        return FAIL(error, "inconsistent header: %u levels, where %ux%ux%u pixels allow %u", shape->level_count,
                    shape->width_px, shape->height_px, shape->depth_px, possible_levels);
    if (selection->level >= shape->level_count)
        return FAIL(error, "there is no level %u: the last is %u", selection->level, shape->level_count - 1);

    uint32_t slice_count = level_side(shape->depth_px, selection->level);
    uint64_t image_count = multiply_saturating(shape->layer_count, slice_count);
    if (selection->layer >= image_count)
        return FAIL(error, "there is no layer %u: the last is %" PRIu64, selection->layer, image_count - 1);

    uint32_t block_depth_px = texture->format->block_depth_px;
    texture->width_px = level_side(shape->width_px, selection->level);
    texture->height_px = level_side(shape->height_px, selection->level);
    texture->size_B = texture_level_B(texture, shape, selection->level) / divide_up(slice_count, block_depth_px);
    texture->slice = selection->layer % slice_count % block_depth_px;
    return picture_check_size(texture->width_px, texture->height_px, error);
}
