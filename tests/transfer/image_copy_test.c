/* Copies between images: like and size-compatible formats, planes, aspects, samples, and unlike image types. */
#include "tests/transfer/forms.h"

static bool is_3d(const struct twin *twin)
{
    return twin->image.info.imageType == VK_IMAGE_TYPE_3D;
}

/* The elements that a copy can reach. Partial blocks at the edge are left to random_box(). */
static VkExtent3D room_el(const struct twin *twin, VkImageSubresourceLayers layers)
{
    VkExtent3D extent = level_extent(&twin->image, layers);
    return (VkExtent3D){extent.width / twin->image.format->block_width_px,
                        extent.height / twin->image.format->block_height_px,
                        extent.depth * twin->image.info.arrayLayers};
}

static VkOffset3D place_randomly(const struct twin *twin, VkImageSubresourceLayers *layers, VkExtent3D extent_el)
{
    VkExtent3D room = room_el(twin, *layers);
    uint32_t x_el = random_between(0, room.width - extent_el.width);
    uint32_t y_el = random_between(0, room.height - extent_el.height);
    uint32_t slice = random_between(0, room.depth - extent_el.depth);
    layers->baseArrayLayer = is_3d(twin) ? 0 : slice;
    layers->layerCount = is_3d(twin) ? 1 : extent_el.depth;
    return (VkOffset3D){x_el * twin->image.format->block_width_px, y_el * twin->image.format->block_height_px,
                        is_3d(twin) ? slice : 0};
}

static VkImageSubresourceLayers level_with_a_block(const struct twin *twin, VkImageAspectFlags aspect)
{
    VkImageSubresourceLayers layers = {aspect, random_layers(twin).mipLevel};
    VkExtent3D room = room_el(twin, layers);
    return room.width && room.height ? layers : (VkImageSubresourceLayers){aspect};
}

static void check_random_copy(enum form form, struct twin *src, VkImageAspectFlags src_aspect, struct twin *dst,
                              VkImageAspectFlags dst_aspect)
{
    VkImageCopy region = {level_with_a_block(src, src_aspect), .dstSubresource = level_with_a_block(dst, dst_aspect)};
    VkExtent3D from = room_el(src, region.srcSubresource), to = room_el(dst, region.dstSubresource), extent_el;
    extent_el.width = random_between(1, MIN(from.width, to.width));
    extent_el.height = random_between(1, MIN(from.height, to.height));
    extent_el.depth = random_between(1, MIN(from.depth, to.depth));
    /* Slices pair with the layers of a 2D array, but not with those of a 1D array. */
    if (abs((int)src->image.info.imageType - (int)dst->image.info.imageType) == 2 ||
        (src->image.info.imageType != dst->image.info.imageType && !is_3d(src) && !is_3d(dst)))
        extent_el.depth = 1;
    region.srcOffset = place_randomly(src, &region.srcSubresource, extent_el);
    region.dstOffset = place_randomly(dst, &region.dstSubresource, extent_el);
    region.extent = (VkExtent3D){extent_el.width * src->image.format->block_width_px,
                                 extent_el.height * src->image.format->block_height_px,
                                 is_3d(src) || is_3d(dst) ? extent_el.depth : 1};
    check_copy(form, src, dst, region);
}

static struct twin *random_twin(const struct format_info *format)
{
    struct image_options options;
    do
        options = random_supported_image(format);
    while (options.width < format->block_width_px || MAX(options.height, 1) < format->block_height_px);
    return make_twin(options);
}

static void every_format_is_copied_to_itself(void **state)
{
    FOR_EACH_FORMAT(format) {
        struct image_options options = random_supported_image(format);
        struct twin *src = make_twin(options), *dst = make_twin(options);
        FOR_EACH_FORM(form, FORM_HOST) {
            VkImageCopy region = {random_layers(src)};
            random_box(src, region.srcSubresource, &region.srcOffset, &region.extent);
            region.dstSubresource = region.srcSubresource;
            region.dstOffset = region.srcOffset;
            check_copy(form, src, dst, region);
        }
        release_since(0);
    }
}

static bool are_size_compatible(const struct format_info *a, const struct format_info *b)
{
    if (b->part_count > 1 || is_depth_or_stencil(b) || a->element_B != b->element_B)
        return false;
    /* Formats with only alpha, and the blocks of two compressed formats, must match. */
    if ((a->id == VK_FORMAT_A8_UNORM_KHR) != (b->id == VK_FORMAT_A8_UNORM_KHR))
        return false;
    return !a->compressed || !b->compressed ||
           (a->block_width_px == b->block_width_px && a->block_height_px == b->block_height_px);
}

static void check_copies_both_ways(const struct format_info *a, const struct format_info *b)
{
    struct twin *first = random_twin(a), *second = random_twin(b);
    FOR_EACH_FORM(form, FORM_2) {
        check_random_copy(form, first, COLOR, second, COLOR);
        check_random_copy(form, second, COLOR, first, COLOR);
    }
    release_since(0);
}

/* The layer does not scale an extent between these two kinds of block, so they get a test without it. */
static bool are_compressed_and_subsampled(const struct format_info *a, const struct format_info *b)
{
    return a->compressed != b->compressed && a->block_width_px > 1 && b->block_width_px > 1;
}

static void compressed_blocks_are_copied_to_and_from_subsampled_ones(void **state)
{
    const struct format_info *subsampled = format_info(VK_FORMAT_G16B16G16R16_422_UNORM);
    FOR_EACH_FORMAT(format)
        if (format->compressed && are_size_compatible(format, subsampled))
            check_copies_both_ways(format, subsampled);
}

static void every_format_is_copied_to_and_from_others_of_its_size(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (!are_size_compatible(format, format))
            continue;
        const struct format_info *partner;
        do
            partner = &format_infos[random_below(format_info_count)];
        while (!are_size_compatible(format, partner) || are_compressed_and_subsampled(format, partner));
        check_copies_both_ways(format, partner);
    }
}

static VkFormat color_format_for(const struct part *part)
{
    static const VkFormat by_size[] = {[1] = VK_FORMAT_R8_UINT, [2] = VK_FORMAT_R16_UNORM, [4] = VK_FORMAT_R32_UINT};
    return part->aspect & (DEPTH | STENCIL) ? by_size[format_info(part->format)->element_B] : part->format;
}

static void planes_and_aspects_are_copied_to_and_from_plain_images(void **state)
{
    FOR_EACH_FORMAT(format) {
        FOR_EACH_PART(part, format) {
            if (part->aspect == COLOR)
                continue;
            struct twin *whole = random_twin(format), *plain = random_twin(format_info(color_format_for(part)));
            FOR_EACH_FORM(form, FORM_2) {
                check_random_copy(form, whole, part->aspect, plain, COLOR);
                check_random_copy(form, plain, COLOR, whole, part->aspect);
            }
            release_since(0);
        }
    }
}

static void planes_are_copied_to_other_planes(void **state)
{
    struct twin *src = TWIN(G8_B8_R8_3PLANE_420_UNORM, 34, 18, .flags = VK_IMAGE_CREATE_DISJOINT_BIT);
    struct twin *dst = TWIN(G8_B8_R8_3PLANE_422_UNORM, 20, 11);
    FOR_EACH_PART(from, src->image.format)
        FOR_EACH_PART(to, dst->image.format)
            check_random_copy(random_below(2), src, from->aspect, dst, to->aspect);
}

static void depth_and_stencil_are_copied_together(void **state)
{
    FOR_EACH_FORMAT(format)
        if (all_aspects(format) == (DEPTH | STENCIL))
            FOR_EACH_FORM(form, FORM_2) {
                struct twin *src = random_twin(format), *dst = random_twin(format);
                check_random_copy(form, src, DEPTH | STENCIL, dst, DEPTH | STENCIL);
            }
}

static void every_pair_of_shapes_is_copied(void **state)
{
    const struct format_info *format = format_info(VK_FORMAT_R16G16B16_UINT);
    for (unsigned pair = 0; pair < SHAPE_COUNT * SHAPE_COUNT; pair++) {
        struct twin *src = make_twin(random_image(format, pair / SHAPE_COUNT));
        struct twin *dst = make_twin(random_image(format, pair % SHAPE_COUNT));
        for (unsigned turn = 0; turn < 4; turn++)
            check_random_copy(turn % 2, src, COLOR, dst, COLOR);
        release_since(0);
    }
}

static void every_sample_is_copied(void **state)
{
    static const VkFormat formats[] = {VK_FORMAT_R8_UINT, VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R32G32B32A32_SFLOAT,
                                       VK_FORMAT_D16_UNORM, VK_FORMAT_D32_SFLOAT_S8_UINT};
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        for (uint32_t samples = 2; samples <= 64; samples *= 2) {
            struct twin *src = make_twin((struct image_options){formats[i], 128, 8, .layers = 3, .samples = samples});
            struct twin *dst = make_twin((struct image_options){formats[i], 21, 9, .layers = 4, .samples = samples});
            VkImageAspectFlags aspects = all_aspects(src->image.format);
            check_random_copy(FORM_ORIGINAL, src, aspects, dst, aspects);
            check_random_copy(FORM_2, dst, aspects, src, aspects);
            release_since(0);
        }
    }
}

static void image_is_copied_within_itself(void **state)
{
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 256, 32, .levels = 2, .layers = 2);
    FOR_EACH_FORM(form, FORM_HOST) {
        check_copy(form, twin, twin, (VkImageCopy){LEVEL(0), {0, form}, LEVEL(0), {101, 3}, {101, 29, 1}});
        check_copy(form, twin, twin, (VkImageCopy){LEVEL(0), {7, form}, {COLOR, 1, 1, 1}, {0}, {128, 16, 1}});
    }
}

static void overlapping_copies_take_effect_in_order(void **state)
{
    struct twin *src = TWIN(R8G8B8A8_UNORM, 512, 400), *dst = TWIN(R8G8B8A8_UNORM, 512, 400);
    VkImageCopy regions[24];
    for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
        regions[i] = (VkImageCopy){LEVEL(0), {0}, LEVEL(0)};
        random_box(dst, regions[i].dstSubresource, &regions[i].dstOffset, &regions[i].extent);
        model_copy(src, dst, regions[i]);
    }
    RUN(vkCmdCopyImage, src->image.handle, GENERAL, dst->image.handle, GENERAL, ARRAY_SIZE(regions), regions);
    check_twin(dst);
}

TEST_MAIN(TEST(every_format_is_copied_to_itself), TEST(every_format_is_copied_to_and_from_others_of_its_size),
          TEST(planes_and_aspects_are_copied_to_and_from_plain_images), TEST(planes_are_copied_to_other_planes),
          TEST(depth_and_stencil_are_copied_together), TEST(every_pair_of_shapes_is_copied),
          TEST(every_sample_is_copied), TEST(image_is_copied_within_itself),
          TEST_WITH(compressed_blocks_are_copied_to_and_from_subsampled_ones, .no_layer = true),
          TEST_INVALID(overlapping_copies_take_effect_in_order))
