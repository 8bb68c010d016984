/* The formats and shapes of textures, whichever file they come from. */
#include "tools/ferry/picture/texture.h"
#include "tools/ferry/picture/picture.h"

#include <inttypes.h>
#include <string.h>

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

bool texture_set_format(struct texture *texture, VkFormat id, struct error *error)
{
    const struct format *format = format_get(id);
    if (!format)
        return FAIL(error, "Vulkan format %u is not one that Ferry knows", id);
    if (!format_is_blit_source(format))
        return FAIL(error, "Vulkan cannot blit the format %s", format->name);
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

uint64_t texture_level_B(const struct texture *texture, const struct shape *shape, uint32_t level)
{
    const struct format *format = texture->format;
    uint64_t slice_el = divide_up(level_side(shape->width_px, level), format->block_width_px) *
                        divide_up(level_side(shape->height_px, level), format->block_height_px);
    return multiply_saturating(slice_el, (uint64_t)level_side(shape->depth_px, level) * format->element_B);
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

    texture->width_px = level_side(shape->width_px, selection->level);
    texture->height_px = level_side(shape->height_px, selection->level);
    texture->size_B = texture_level_B(texture, shape, selection->level) / slice_count;
    return picture_check_size(texture->width_px, texture->height_px, error);
}
