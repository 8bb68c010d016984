/* The resolve commands, on images whose samples all differ. */
#include "tests/transfer/forms.h"

static VkResolveModeFlagBits usual_mode(const struct format_info *format)
{
    return is_integer(format) ? VK_RESOLVE_MODE_SAMPLE_ZERO_BIT : VK_RESOLVE_MODE_AVERAGE_BIT;
}

static VkImageResolve random_region(const struct twin *src, const struct twin *dst, VkImageAspectFlags aspects)
{
    VkImageResolve region = {random_layers(src)};
    random_box(src, region.srcSubresource, &region.srcOffset, &region.extent);
    region.srcSubresource.aspectMask = aspects;
    region.dstSubresource = region.srcSubresource;
    region.dstSubresource.mipLevel = 1;
    region.dstSubresource.baseArrayLayer = random_between(0, 3 - region.srcSubresource.layerCount);
    VkExtent3D size = level_extent(&dst->image, region.dstSubresource);
    region.dstOffset.x = random_between(0, size.width - region.extent.width);
    region.dstOffset.y = random_between(0, size.height - region.extent.height);
    return region;
}

/* `modes` may be NULL. */
static void check_random_resolve(const struct format_info *format, uint32_t samples, enum form form,
                                 VkImageAspectFlags aspects, const VkResolveImageModeInfoKHR *modes)
{
    struct image_options options = random_image(format, random_below(4) ? SHAPE_2D : SHAPE_TILED);
    options.width = MIN(options.width, 256);
    struct twin *src =
        make_twin((struct image_options){format->id, options.width, options.height, .layers = 2, .samples = samples});
    struct twin *dst = make_twin(
        (struct image_options){format->id, 2 * options.width + 5, 2 * options.height + 2, .levels = 2, .layers = 3});
    tame_floats(src);
    set_twin_case("resolve", src, dst);
    VkImageResolve region = random_region(src, dst, aspects);
    if (form == FORM_ORIGINAL)
        RUN(vkCmdResolveImage, src->image.handle, GENERAL, dst->image.handle, GENERAL, 1, &region);
    else
        RUN(vkCmdResolveImage2, INFO(ResolveImageInfo2, RESOLVE_IMAGE_INFO_2, modes, src->image.handle, GENERAL,
                                     dst->image.handle, GENERAL, 1,
                                     INFO(ImageResolve2, IMAGE_RESOLVE_2, NULL, region.srcSubresource, region.srcOffset,
                                          region.dstSubresource, region.dstOffset, region.extent)));
    fetch_twin(dst);
    FOR_EACH_BIT(aspect, aspects) {
        region.srcSubresource.aspectMask = region.dstSubresource.aspectMask = aspect;
        VkResolveModeFlagBits mode = !modes              ? usual_mode(format)
                                     : aspect == STENCIL ? modes->stencilResolveMode
                                                         : modes->resolveMode;
        accept_resolve(src, dst, region, mode,
                       modes && modes->flags == VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR);
    }
    compare_twin(dst);
    release_since(0);
}

#define MODES(...) INFO(ResolveImageModeInfoKHR, RESOLVE_IMAGE_MODE_INFO_KHR, NULL, __VA_ARGS__)

static void every_color_attachment_format_is_resolved(void **state)
{
    unsigned count = 0;
    FOR_EACH_FORMAT(format) {
        if (!(format_features(format->id, VK_IMAGE_TILING_OPTIMAL) & VK_FORMAT_FEATURE_2_COLOR_ATTACHMENT_BIT))
            continue;
        for (uint32_t turn = 0; turn < 3; turn++)
            check_random_resolve(format, 2 << (count + 2 * turn) % 6, turn ? FORM_2 : FORM_ORIGINAL, COLOR,
                                 turn == 2 ? MODES(0, usual_mode(format)) : NULL);
        count++;
    }
    assert_true(count >= 38); /* Vulkan's mandatory ones */
}

static void srgb_is_averaged_as_light_or_as_stored(void **state)
{
    for (uint32_t samples = 2; samples <= 64; samples *= 2)
        FOR_EACH_BIT(flag, VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR |
                               VK_RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR)
            check_random_resolve(format_info(VK_FORMAT_B8G8R8A8_SRGB), samples, FORM_2, COLOR,
                                 MODES(flag, VK_RESOLVE_MODE_AVERAGE_BIT));
}

static void depth_and_stencil_are_resolved_in_every_mode(void **state)
{
    const VkResolveModeFlags choices =
        VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT;
    FOR_EACH_FORMAT(format) {
        if (!is_depth_or_stencil(format))
            continue;
        FOR_EACH_BIT(depth_mode, choices | VK_RESOLVE_MODE_AVERAGE_BIT) {
            FOR_EACH_BIT(stencil_mode, choices) {
                VkImageAspectFlags aspects =
                    random_below(3) ? all_aspects(format) : format->parts[random_below(format->part_count)].aspect;
                check_random_resolve(format, 2 << random_below(6), FORM_2, aspects, MODES(0, depth_mode, stencil_mode));
            }
        }
    }
}

static void resolve_reaches_a_slice_of_a_3d_image(void **state)
{
    struct twin *src = TWIN(R8G8B8A8_UNORM, 9, 5, .layers = 2, .samples = 4), *dst = TWIN(R8G8B8A8_UNORM, 9, 5, 4);
    VkImageResolve region = {{COLOR, 0, 1, 1}, {0}, LEVEL(0), {0, 0, 2}, {9, 5, 1}};
    RUN(vkCmdResolveImage, src->image.handle, GENERAL, dst->image.handle, GENERAL, 1, &region);
    fetch_twin(dst);
    accept_resolve(src, dst, region, VK_RESOLVE_MODE_AVERAGE_BIT, false);
    compare_twin(dst);
}

TEST_MAIN(TEST(every_color_attachment_format_is_resolved), TEST(srgb_is_averaged_as_light_or_as_stored),
          TEST(depth_and_stencil_are_resolved_in_every_mode), TEST(resolve_reaches_a_slice_of_a_3d_image))
