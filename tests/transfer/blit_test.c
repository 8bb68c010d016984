/* Blits against the double-precision model: every format, filter, shape, weight set and rotation. */
#include "tests/transfer/forms.h"

static bool has_feature(const struct format_info *format, VkFormatFeatureFlags2 feature)
{
    return format_features(format->id, VK_IMAGE_TILING_OPTIMAL) & feature;
}

/* The model's channels end at 32 bits. Wider ones have a test of their own. */
static bool can_be_source(const struct format_info *format)
{
    return (!format->ycbcr || format->id == VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16) &&
           format->fields[0].bits < 64;
}

static bool can_blit(const struct format_info *src, const struct format_info *dst)
{
    if (!can_be_source(src) || !can_be_source(dst) || dst->compressed)
        return false;
    if (is_depth_or_stencil(src) || is_depth_or_stencil(dst))
        return src == dst;
    return is_integer(src) || is_integer(dst) ? src->kind == dst->kind : true;
}

static bool can_filter(const struct format_info *format)
{
    return can_be_source(format) && !is_integer(format) && !is_depth_or_stencil(format);
}

static void features_are_offered_wherever_a_blit_is_allowed(void **state)
{
    FOR_EACH_FORMAT(format) {
        bool is_wide = format->fields[0].bits == 64;
        assert_int_equal(has_feature(format, VK_FORMAT_FEATURE_2_BLIT_SRC_BIT), can_be_source(format) || is_wide);
        assert_int_equal(has_feature(format, VK_FORMAT_FEATURE_2_BLIT_DST_BIT), can_blit(format, format) || is_wide);
        assert_true(has_feature(format, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT) >= can_filter(format));
        assert_true(has_feature(format, VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_CUBIC_BIT_EXT) >= can_filter(format));
    }
}

static const struct format_info *random_destination(const struct format_info *src)
{
    for (;;) {
        const struct format_info *dst = &format_infos[random_below(format_info_count)];
        if (can_blit(src, dst))
            return dst;
    }
}

static struct twin *tame_twin(struct image_options options)
{
    struct twin *twin = make_twin(options);
    tame_floats(twin);
    return twin;
}

/* Blits need not respect blocks. The length is limited, since the model is slow. */
static void random_ends(uint32_t size, uint32_t longest, bool may_mirror, int32_t *first, int32_t *second)
{
    uint32_t length = random_below(3) ? random_between(1, MIN(size, longest)) : MIN(size, longest);
    uint32_t start = random_between(0, size - length);
    bool mirrored = may_mirror && random_below(4) == 0;
    *first = mirrored ? start + length : start;
    *second = mirrored ? start : start + length;
}

static void random_corners(const struct twin *twin, VkImageSubresourceLayers layers, uint32_t widest, uint32_t deepest,
                           VkOffset3D corners[2])
{
    VkExtent3D size = level_extent(&twin->image, layers);
    VkImageType type = twin->image.info.imageType;
    random_ends(size.width, widest, true, &corners[0].x, &corners[1].x);
    random_ends(size.height, 12, type != VK_IMAGE_TYPE_1D, &corners[0].y, &corners[1].y);
    random_ends(size.depth, deepest, type == VK_IMAGE_TYPE_3D, &corners[0].z, &corners[1].z);
}

static struct blit random_blit(struct twin *src, struct twin *dst, VkFilter filter)
{
    struct blit blit = {random_below(2), src, dst, .filter = filter};
    VkImageSubresourceLayers *from = &blit.region.srcSubresource, *to = &blit.region.dstSubresource;
    *from = random_layers(src);
    *to = random_layers(dst);
    from->aspectMask = to->aspectMask = random_below(2) ? from->aspectMask : all_aspects(src->image.format);
    from->layerCount = to->layerCount = MIN(from->layerCount, to->layerCount);
    VkImageType src_type = src->image.info.imageType, dst_type = dst->image.info.imageType;
    uint32_t deepest = src_type == dst_type ? UINT32_MAX : 1;
    random_corners(src, *from, UINT32_MAX, deepest, blit.region.srcOffsets);
    random_corners(dst, *to, 70, deepest, blit.region.dstOffsets);
    if (blit.form == FORM_2 && filter == VK_FILTER_CUBIC_EXT)
        blit.weights = random_below(4);
    if (blit.form == FORM_2 && src_type == VK_IMAGE_TYPE_2D && dst_type == VK_IMAGE_TYPE_2D &&
        !src->image.format->compressed)
        blit.rotation = RANDOM_ITEM(rotations);
    return blit;
}

static const VkFilter filters[] = {VK_FILTER_NEAREST, VK_FILTER_LINEAR, VK_FILTER_CUBIC_EXT};

static unsigned filter_count(const struct twin *src)
{
    return !can_filter(src->image.format) ? 1 : src->image.info.imageType == VK_IMAGE_TYPE_2D ? 3 : 2;
}

static void check_random_blits(struct twin *src, struct twin *dst)
{
    for (unsigned i = 0; i < filter_count(src); i++)
        check_blit(random_blit(src, dst, filters[i]));
}

static void every_format_is_scaled_to_itself_and_to_and_from_others(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (!can_blit(format, format))
            continue;
        struct twin *twin = tame_twin(random_supported_image(format));
        struct twin *like = tame_twin(random_supported_image(format));
        struct twin *other = tame_twin(random_supported_image(random_destination(format)));
        check_random_blits(twin, like);
        check_random_blits(twin, other);
        tame_floats(other);
        check_random_blits(other, twin);
        release_since(0);
    }
}

/* Here floats keep their random bits, and so include NaNs, infinities, denormals and values far out of range. */
static void every_format_converts_any_bits(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (!can_blit(format, format))
            continue;
        VkFormat widest = is_depth_or_stencil(format) ? format->id
                          : format->kind == UINT      ? VK_FORMAT_R32G32B32A32_UINT
                          : format->kind == SINT      ? VK_FORMAT_R32G32B32A32_SINT
                                                      : VK_FORMAT_R32G32B32A32_SFLOAT;
        VkFormat pairs[][2] = {
            {format->id, widest}, {widest, format->id}, {format->id, random_destination(format)->id}};
        for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
            struct twin *src = make_twin((struct image_options){pairs[i][0], 67, 5});
            struct twin *dst = make_twin((struct image_options){pairs[i][1], 67, 5});
            check_blit((struct blit){FORM_ORIGINAL, src, dst, whole_blit(src, dst)});
        }
        release_since(0);
    }
}

static const void *blit_row(VkFormat from, const void *texels, uint32_t count, VkFormat to, uint32_t width,
                            VkFilter filter)
{
    struct image src = make_image((struct image_options){from, count}),
                 dst = make_image((struct image_options){to, width});
    VkImageBlit region = {whole_level(&src, 0), {{0}, {count, 1, 1}}, whole_level(&dst, 0), {{0}, {width, 1, 1}}};
    upload(&src, region.srcSubresource, texels);
    RUN(vkCmdBlitImage, src.handle, GENERAL, dst.handle, GENERAL, 1, &region, filter);
    return download(&dst, region.dstSubresource);
}

static void channels_of_64_bits_are_scaled_and_converted(void **state)
{
    static const uint64_t words[] = {7, UINT64_MAX - 1}, doubled[] = {7, 7, UINT64_MAX - 1, UINT64_MAX - 1};
    assert_bytes(blit_row(VK_FORMAT_R64_UINT, words, 2, VK_FORMAT_R64_UINT, 4, VK_FILTER_NEAREST), doubled, 32);
    assert_bytes(blit_row(VK_FORMAT_R64_UINT, words, 2, VK_FORMAT_R8_UINT, 2, VK_FILTER_NEAREST), ((uint8_t[]){7, 255}),
                 2);
    assert_bytes(blit_row(VK_FORMAT_R8_SINT, &(int8_t){-5}, 1, VK_FORMAT_R64G64B64A64_SINT, 1, VK_FILTER_NEAREST),
                 ((int64_t[]){-5, 0, 0, 1}), 32);
    static const double reals[] = {0.25, -8, 0.75, 2};
    assert_bytes(blit_row(VK_FORMAT_R64G64_SFLOAT, reals, 2, VK_FORMAT_R64G64B64_SFLOAT, 1, VK_FILTER_LINEAR),
                 ((double[]){0.5, -3, 0}), 24);
    assert_bytes(blit_row(VK_FORMAT_R64_SFLOAT, reals, 4, VK_FORMAT_R8_UNORM, 4, VK_FILTER_NEAREST),
                 ((uint8_t[]){64, 0, 191, 255}), 4);
}

static void every_pair_of_shapes_is_scaled(void **state)
{
    static const VkFormat formats[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R16G16_SFLOAT};
    for (unsigned pair = 0; pair < SHAPE_COUNT * SHAPE_COUNT * ARRAY_SIZE(formats); pair++) {
        const struct format_info *format = format_info(formats[pair / SHAPE_COUNT / SHAPE_COUNT]);
        struct twin *src = tame_twin(random_image(format, pair / SHAPE_COUNT % SHAPE_COUNT));
        check_random_blits(src, make_twin(random_image(format, pair % SHAPE_COUNT)));
        release_since(0);
    }
}

/* The ratios for which a driver has shortcuts, and their neighbours. */
static void common_ratios_are_as_exact_as_any(void **state)
{
    static const VkFormat pairs[][2] = {{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM},
                                        {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM},
                                        {VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB},
                                        {VK_FORMAT_R8_UNORM, VK_FORMAT_R8_UNORM},
                                        {VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_B8G8R8A8_UNORM},
                                        {VK_FORMAT_R16G16B16A16_SFLOAT, VK_FORMAT_R16G16B16A16_SFLOAT}};
    static const VkExtent2D sizes[] = {{72, 8}, {36, 4}, {18, 2}, {144, 16}, {216, 8},
                                       {96, 6}, {73, 9}, {72, 4}, {1, 1}};
    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
        struct twin *src = tame_twin((struct image_options){pairs[i][0], 72, 8});
        for (size_t j = 0; j < ARRAY_SIZE(sizes); j++) {
            struct twin *dst = make_twin((struct image_options){pairs[i][1], sizes[j].width, sizes[j].height});
            for (unsigned k = 0; k < filter_count(src); k++)
                check_blit((struct blit){FORM_ORIGINAL, src, dst, whole_blit(src, dst), filters[k]});
        }
        release_since(0);
    }
}

/* Only without a mirror or a turn is this a copy. */
static void boxes_of_one_size_keep_their_places_and_directions(void **state)
{
    for (unsigned i = 0; i < 8 * SHAPE_COUNT; i++) {
        struct image_options options = random_image(format_info(VK_FORMAT_R8G8B8A8_UNORM), i % SHAPE_COUNT);
        struct twin *src = make_twin(options), *dst = make_twin(options);
        struct blit blit = random_blit(src, dst, VK_FILTER_NEAREST);
        VkOffset3D *from = blit.region.srcOffsets, *to = blit.region.dstOffsets;
        blit.region.srcSubresource = blit.region.dstSubresource;
        VkOffset3D shift = {MIN(to[0].x, to[1].x), MIN(to[0].y, to[1].y), MIN(to[0].z, to[1].z)};
        for (int end = 0; end < 2; end++)
            from[end] = (VkOffset3D){to[end].x - shift.x / 2, to[end].y - shift.y / 2, to[end].z - shift.z / 2};
        if (i < SHAPE_COUNT) {
            from[0].x = from[1].x;
            from[1].x = to[0].x - shift.x / 2;
        }
        check_blit(blit);
        release_since(0);
    }
}

static void every_weight_set_meets_every_rotation(void **state)
{
    struct twin *src = TWIN(R8G8B8A8_UNORM, 19, 13), *bytes = TWIN(R8G8B8A8_UNORM, 27, 9);
    struct twin *floats = TWIN(R32G32B32A32_SFLOAT, 13, 19);
    for (unsigned i = 0; i < 32; i++) {
        struct twin *dst = i < 16 ? bytes : floats;
        check_blit(
            (struct blit){FORM_2, src, dst, whole_blit(src, dst), VK_FILTER_CUBIC_EXT, i % 4, rotations[i / 4 % 4]});
    }
}

static void long_and_large_blits_keep_their_precision(void **state)
{
    static const VkExtent2D sizes[][2] = {{{32768, 1}, {32767, 1}},
                                          {{3, 2}, {32768, 1}},
                                          {{32768, 2}, {7, 3}},
                                          {{2, 32768}, {1, 11111}},
                                          {{512, 256}, {640, 200}}};
    for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
        struct twin *src = TWIN(R8G8B8A8_UNORM, sizes[i][0].width, sizes[i][0].height);
        struct twin *dst = TWIN(R8G8B8A8_UNORM, sizes[i][1].width, sizes[i][1].height);
        for (unsigned k = 0; k < filter_count(src); k++)
            check_blit((struct blit){FORM_2, src, dst, whole_blit(src, dst), filters[k]});
        release_since(0);
    }
}

static void mip_chain_is_made_within_one_image(void **state)
{
    struct twin *twin = TWIN(R8G8B8A8_SRGB, 129, 23, .levels = 8, .layers = 2);
    for (uint32_t level = 1; level < 8; level++) {
        VkImageSubresourceLayers from = whole_level(&twin->image, level - 1), to = whole_level(&twin->image, level);
        VkExtent3D a = level_extent(&twin->image, from), b = level_extent(&twin->image, to);
        VkImageBlit region = {from, {{0}, {a.width, a.height, 1}}, to, {{0}, {b.width, b.height, 1}}};
        check_blit((struct blit){FORM_ORIGINAL, twin, twin, region, VK_FILTER_LINEAR});
    }
}

/* The decoders have their own tests. Here a blit of the same size says what the texels are. */
static struct picture decode_level(struct twin *src, VkImageSubresourceLayers layers)
{
    layers = whole_level(&src->image, layers.mipLevel);
    VkExtent3D size = level_extent(&src->image, layers);
    uint32_t depth = src->image.info.imageType == VK_IMAGE_TYPE_3D ? size.depth : 0;
    struct image floats = IMAGE(R32G32B32A32_SFLOAT, size.width, size.height, depth, .layers = layers.layerCount);
    VkOffset3D far = {size.width, size.height, size.depth};
    VkImageBlit region = {layers, {{0}, far}, whole_level(&floats, 0), {{0}, far}};
    RUN(vkCmdBlitImage, src->image.handle, GENERAL, floats.handle, GENERAL, 1, &region, VK_FILTER_NEAREST);
    return (struct picture){floats.format, size.width, size.height, size.depth * layers.layerCount,
                            download(&floats, region.dstSubresource)};
}

/* Nearly all random ASTC blocks are illegal. These have a 4×4 grid of 2-bit weights, and one pair of RGBA endpoints. */
static void make_astc_legal(struct twin *twin)
{
    for (uint32_t level = 0; level < twin->image.info.mipLevels; level++) {
        const struct picture *model = &twin->model[0][level];
        FOR_EACH_POSITION(at, picture_extent_el(model)) {
            uint8_t *block = picture_element(model, at);
            block[0] = 0x42;
            block[1] = 0x80;
            block[2] |= 1;
        }
    }
    store_twin(twin);
}

static void compressed_sources_are_scaled_like_their_texels(void **state)
{
    static const VkFormat destinations[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB,
                                            VK_FORMAT_R32G32B32A32_SFLOAT};
    FOR_EACH_FORMAT(format) {
        if (!format->compressed)
            continue;
        struct twin *src = make_twin(random_supported_image(format));
        if (strstr(format->name, "ASTC"))
            make_astc_legal(src);
        for (unsigned i = 0; i < 2 * filter_count(src); i++) {
            struct twin *dst = make_twin(random_supported_image(format_info(RANDOM_ITEM(destinations))));
            struct blit blit = random_blit(src, dst, filters[i / 2]);
            struct picture decoded = decode_level(src, blit.region.srcSubresource);
            blit.decoded = &decoded;
            check_blit(blit);
        }
        release_since(0);
    }
}

static void overlapping_blits_take_effect_in_order(void **state)
{
    struct twin *src = TWIN(R8G8B8A8_UNORM, 90, 70);
    struct image together = IMAGE(R8G8B8A8_UNORM, 640, 400), apart = IMAGE(R8G8B8A8_UNORM, 640, 400);
    VkImageBlit regions[12];
    for (int32_t i = 0; i < (int32_t)ARRAY_SIZE(regions); i++) {
        regions[i] = (VkImageBlit){
            LEVEL(0), {{i, 0, 0}, {90, 70, 1}}, LEVEL(0), {{i * 25, i * 9, 0}, {640 - i, 400 - i * 20, 1}}};
        RUN(vkCmdBlitImage, src->image.handle, GENERAL, apart.handle, GENERAL, 1, &regions[i], VK_FILTER_LINEAR);
    }
    RUN(vkCmdBlitImage, src->image.handle, GENERAL, together.handle, GENERAL, ARRAY_SIZE(regions), regions,
        VK_FILTER_LINEAR);
    VkImageSubresourceLayers level = LEVEL(0);
    assert_bytes(download(&together, level), download(&apart, level), packed_size_B(&apart, level));
}

TEST_MAIN(TEST(features_are_offered_wherever_a_blit_is_allowed),
          TEST(every_format_is_scaled_to_itself_and_to_and_from_others), TEST(every_format_converts_any_bits),
          TEST(channels_of_64_bits_are_scaled_and_converted), TEST(every_pair_of_shapes_is_scaled),
          TEST(common_ratios_are_as_exact_as_any), TEST(boxes_of_one_size_keep_their_places_and_directions),
          TEST(every_weight_set_meets_every_rotation), TEST(long_and_large_blits_keep_their_precision),
          TEST(mip_chain_is_made_within_one_image), TEST(compressed_sources_are_scaled_like_their_texels),
          TEST(overlapping_blits_take_effect_in_order))
