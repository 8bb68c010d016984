/* Blits: one operation for each aspect and layer of a region. */
#include "icd/check/image_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

static const struct image_rules source_rules = {
    SOURCE_IMAGE,
    ANY_ASPECT_USAGE("srcImage-00219"),
    .handle = "srcImage-parameter",
    .bound = "srcImage-00220",
    .single_sampled = "srcImage-00233",
    .layout_allowed = "srcImageLayout-01398",
    .layout_current = "srcImageLayout-00221",
    .level = "srcSubresource-01705",
    .layers = "srcSubresource-01707",
    .aspects = "aspectMask-00241",
    .inside_x = "srcOffset-00243",
    .inside_y = "srcOffset-00244",
    .inside_z = ANY_TYPE("srcOffset-00246"),
    .flat_y = "srcImage-00245",
    .flat_z = {"srcImage-00247", "srcImage-00247"},
};

static const struct image_rules destination_rules = {
    DESTINATION_IMAGE,
    ANY_ASPECT_USAGE("dstImage-00224"),
    .handle = "dstImage-parameter",
    .bound = "dstImage-00225",
    .single_sampled = "dstImage-00234",
    .layout_allowed = "dstImageLayout-01399",
    .layout_current = "dstImageLayout-00226",
    .level = "dstSubresource-01706",
    .layers = "dstSubresource-01708",
    .aspects = "aspectMask-00242",
    .inside_x = "dstOffset-00248",
    .inside_y = "dstOffset-00249",
    .inside_z = ANY_TYPE("dstOffset-00251"),
    .flat_y = "dstImage-00250",
    .flat_z = {"dstImage-00252", "dstImage-00252"},
};

/* What all regions of a command share. */
struct blit_setup {
    struct image_operand src, dst;
    enum filter filter;
};

static bool is_colour_of(const struct format *format, enum numeric numeric)
{
    return format->numeric == numeric && !format_is_depth_or_stencil(format);
}

static void check_formats(struct call *call, const struct image *src, const struct image *dst)
{
    const struct format *from = src->format, *to = dst->format;
    check_no_conversion(call, "srcImage-06421", from);
    check_no_conversion(call, "dstImage-06422", to);
    REQUIRE(call, src->features & FEATURE(BLIT_SRC), "srcImage-01999", "a blit cannot read %s", from->name);
    REQUIRE(call, dst->features & FEATURE(BLIT_DST), "dstImage-02000", "a blit cannot write %s", to->name);
    REQUIRE(call, is_colour_of(from, NUMERIC_SINT) == is_colour_of(to, NUMERIC_SINT), "srcImage-00229",
            "only one of %s and %s holds signed integers", from->name, to->name);
    REQUIRE(call, is_colour_of(from, NUMERIC_UINT) == is_colour_of(to, NUMERIC_UINT), "srcImage-00230",
            "only one of %s and %s holds unsigned integers", from->name, to->name);
    REQUIRE(call, from == to || (!format_is_depth_or_stencil(from) && !format_is_depth_or_stencil(to)),
            "srcImage-00231", "depth and stencil are not converted, so %s cannot become %s", from->name, to->name);
}

static enum filter check_cubic(struct call *call, const struct image *image, const void *chain)
{
    const VkBlitImageCubicWeightsInfoQCOM *info = FIND_IN_CHAIN(chain, BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM);
    uint32_t weights = info ? info->cubicWeights : VK_CUBIC_FILTER_WEIGHTS_CATMULL_ROM_QCOM;
    REQUIRE_OFFERED(call, image->features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_CUBIC_BIT_EXT, "filter-02002",
                    "%s has no cubic filter", image->format->name);
    REQUIRE_UNLESS(call, image->type == VK_IMAGE_TYPE_1D, image->type == VK_IMAGE_TYPE_2D, "filter-00237",
                   "the cubic filter reads 2D images, not %dD ones", image->type + 1);
    REQUIRE(call, weights <= VK_CUBIC_FILTER_WEIGHTS_MITCHELL_NETRAVALI_QCOM,
            "VUID-VkBlitImageCubicWeightsInfoQCOM-cubicWeights-parameter", "there are no cubic weights %u", weights);
    REQUIRE_STRICT(call,
                   weights == VK_CUBIC_FILTER_WEIGHTS_CATMULL_ROM_QCOM || call->device->features.selectableCubicWeights,
                   "filter-09204", "cubic weights %u need the selectableCubicWeights feature", weights);
    return FILTER_CATMULL_ROM + weights;
}

static enum filter check_filter(struct call *call, const struct image *image, const VkBlitImageInfo2 *info)
{
    const struct format *format = image->format;
    enum filter filter = FILTER_NEAREST;
    if (info->filter == VK_FILTER_CUBIC_EXT) {
        filter = check_cubic(call, image, info->pNext);
    } else if (info->filter == VK_FILTER_LINEAR) {
        REQUIRE_OFFERED(call, image->features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT, "filter-02001",
                        "%s has no linear filter", format->name);
        filter = FILTER_LINEAR;
    } else {
        REQUIRE(call, info->filter == VK_FILTER_NEAREST, "filter-parameter", "there is no filter %d", info->filter);
    }
    REQUIRE_STRICT(call, filter == FILTER_NEAREST || !format_is_depth_or_stencil(format), "srcImage-00232",
                   "%s takes only the nearest filter", format->name);

    /* What cannot be filtered is picked, as a GPU would. */
    return format_is_integer(format) || format_is_depth_or_stencil(format) ? FILTER_NEAREST : filter;
}

static void check_rotated_strictly(struct call *call, const VkBlitImageInfo2 *info, const struct image *src,
                                   const struct image *dst)
{
    bool rotates = false;
    for (uint32_t i = 0; info->pRegions && i < info->regionCount; i++)
        rotates |= FIND_IN_CHAIN(info->pRegions[i].pNext, COPY_COMMAND_TRANSFORM_INFO_QCOM) != NULL;
    if (!rotates)
        return;
    REQUIRE_STRICT(call, !format_is_compressed(src->format) && !format_is_compressed(dst->format), "pRegions-04561",
                   "compressed images cannot be rotated, as from %s to %s", src->format->name, dst->format->name);
    REQUIRE_STRICT(call, src->type == VK_IMAGE_TYPE_2D, "VUID-VkBlitImageInfo2KHR-pRegions-06207",
                   "only a 2D image can be rotated, not a %dD one", src->type + 1);
    REQUIRE_STRICT(call, !format_is_multi_planar(src->format), "VUID-VkBlitImageInfo2KHR-pRegions-06208",
                   "%s has several planes, so it cannot be rotated", src->format->name);
}

static struct blit_setup check_blit(struct call *call, const VkBlitImageInfo2 *info)
{
    struct blit_setup setup = {0};
    if (check_image(call, &source_rules, info->srcImage, info->srcImageLayout, &setup.src) &&
        check_image(call, &destination_rules, info->dstImage, info->dstImageLayout, &setup.dst)) {
        check_formats(call, setup.src.range.image, setup.dst.range.image);
        setup.filter = check_filter(call, setup.src.range.image, info);
        if (call->strict)
            check_rotated_strictly(call, info, setup.src.range.image, setup.dst.range.image);
    }
    return setup;
}

static uint32_t layer_count_of(const struct image_operand *operand, const VkImageSubresourceLayers *layers)
{
    return remaining_count(layers->baseArrayLayer, layers->layerCount, operand->range.image->layer_count);
}

static void check_3d_strictly(struct call *call, const struct blit_setup *setup, const VkImageBlit2 *region)
{
    bool from_3d = setup->src.range.image->type == VK_IMAGE_TYPE_3D,
         to_3d = setup->dst.range.image->type == VK_IMAGE_TYPE_3D;
    uint32_t src_first = region->srcSubresource.baseArrayLayer,
             src_count = layer_count_of(&setup->src, &region->srcSubresource);
    uint32_t dst_first = region->dstSubresource.baseArrayLayer,
             dst_count = layer_count_of(&setup->dst, &region->dstSubresource);
    bool single = src_count == 1 && dst_count == 1, relaxed = call->device->features.maintenance8;
    const struct {
        bool applies, holds;
        const char *rule;
    } layer_rules[] = {
        {!relaxed && (from_3d || to_3d), single && !src_first && !dst_first, "srcImage-00240"},
        {relaxed && from_3d, single && !src_first, "maintenance8-10207"},
        {relaxed && to_3d, single && !dst_first, "maintenance8-10208"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(layer_rules); i++)
        REQUIRE(call, !layer_rules[i].applies || layer_rules[i].holds, layer_rules[i].rule,
                "with a 3D image, %u layers from %u on cannot go to %u from %u on", src_count, src_first, dst_count,
                dst_first);

    if (relaxed && from_3d != to_3d) {
        const VkOffset3D *corners = from_3d ? region->srcOffsets : region->dstOffsets;
        int64_t depth = llabs((int64_t)corners[1].z - corners[0].z);
        uint32_t count = from_3d ? dst_count : src_count;
        REQUIRE(call, depth == count, from_3d ? "maintenance8-10580" : "maintenance8-10579",
                "a depth of %" PRId64 " does not match %u layers", depth, count);
    }
}

static struct texel_box box_between(const VkOffset3D *corners)
{
    return (struct texel_box){{corners[0].x, corners[0].y, corners[0].z}, {corners[1].x, corners[1].y, corners[1].z}};
}

static struct blit_side side_of(const struct image_operand *operand, VkImageAspectFlags aspect, uint32_t layer,
                                const VkOffset3D *corners)
{
    const struct image_plane *plane = image_plane(operand->range.image, aspect);
    struct surface surface = layout_surface(&plane->layout, plane->binding.bytes, operand->range.level);
    surface.base += layer * surface.slice_pitch_B;
    return (struct blit_side){surface, plane->format, operand->extent_px, {corners[0], corners[1]}};
}

/* The slices of a 3D image are those that check_box() has found. */
static struct target target_of(const struct image_operand *operand, VkImageAspectFlags aspect, uint32_t layer)
{
    struct target target = operand_target(operand, aspect);
    if (target.range.image->type != VK_IMAGE_TYPE_3D) {
        target.range.first_layer = layer;
        target.range.layer_count = 1;
    }
    return target;
}

static struct window window_of(const struct blit_side *side)
{
    return (struct window){side->surface, side->corners_px[0].x, side->corners_px[0].y, side->corners_px[0].z};
}

/* A nearest blit that neither converts, scales, mirrors nor rotates is a copy, which needs no rows in between. */
static struct operation simplest_operation(const struct blit *blit)
{
    const VkOffset3D *src = blit->src.corners_px, *dst = blit->dst.corners_px;
    int32_t width = dst[1].x - dst[0].x, height = dst[1].y - dst[0].y, depth = dst[1].z - dst[0].z;
    if (blit->filter != FILTER_NEAREST || blit->rotation != ROTATE_0 || blit->src.format != blit->dst.format ||
        width < 0 || height < 0 || depth < 0 || src[1].x - src[0].x != width || src[1].y - src[0].y != height ||
        src[1].z - src[0].z != depth)
        return (struct operation){OPERATION_BLIT, .blit = *blit};
    return (struct operation){OPERATION_COPY,
                              .copy = {window_of(&blit->src), window_of(&blit->dst), {width, height, depth}}};
}

static void lower_region(struct command *command, struct blit_setup setup, const VkImageBlit2 *region)
{
    struct call *call = &command->call;
    static const char *const layers_match[] = {OF_REGION "layerCount-08800", OF_REGION "layerCount-08801"};
    const VkImageSubresourceLayers *from = &region->srcSubresource, *to = &region->dstSubresource;
    struct image_operand *src = &setup.src, *dst = &setup.dst;
    uint32_t layer_count = layer_count_of(src, from);

    struct blit blit = {.filter = setup.filter};
    check_rotation(call, region->pNext, &blit.rotation);
    REQUIRE(call, from->aspectMask == to->aspectMask, OF_REGION "aspectMask-00238", "aspects %#x and %#x differ",
            from->aspectMask, to->aspectMask);
    check_layers_match(call, layers_match, from, to, layer_count, layer_count_of(dst, to));
    if (call->strict)
        check_3d_strictly(call, &setup, region);

    bool found = check_subresource(call, src, from);
    if (!check_subresource(call, dst, to) || !found)
        return;
    check_shared_layout(call, "srcImage-09459", src, dst);
    struct texel_box src_box = box_between(region->srcOffsets), dst_box = box_between(region->dstOffsets);
    check_box(call, src, &src_box);
    check_box(call, dst, &dst_box);
    for (enum dimension axis = 0; axis < DIMENSION_COUNT; axis++)
        if (!call_is_sound(call) || dst_box.start[axis] == dst_box.end[axis])
            return;

    command->stage = STAGE_BLIT;
    FOR_EACH_BIT(aspect, from->aspectMask) {
        for (uint32_t i = 0; i < layer_count; i++) {
            blit.src = side_of(src, aspect, from->baseArrayLayer + i, region->srcOffsets);
            blit.dst = side_of(dst, aspect, to->baseArrayLayer + i, region->dstOffsets);
            struct operation operation = simplest_operation(&blit);
            struct target read = target_of(src, aspect, from->baseArrayLayer + i),
                          written = target_of(dst, aspect, to->baseArrayLayer + i);
            command_add_operation(command, &operation, &read, &written);
        }
    }
}

static void cmd_blit_image(VkCommandBuffer cmd, VkImage src, VkImageLayout src_layout, VkImage dst,
                           VkImageLayout dst_layout, uint32_t count, const VkImageBlit *regions, VkFilter filter)
{
    static const struct call_names names = {"vkCmdBlitImage",     NULL,
                                            "VkImageBlit",        VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true, .sides_apart = "pRegions-00217"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct blit_setup setup =
        check_blit(call, &(VkBlitImageInfo2){.srcImage = src, src_layout, dst, dst_layout, .filter = filter});
    while (call_next_given_region(call, count, regions)) {
        const VkImageBlit *region = &regions[call->region];
        lower_region(&command, setup,
                     &(VkImageBlit2){.srcSubresource = region->srcSubresource,
                                     {region->srcOffsets[0], region->srcOffsets[1]},
                                     region->dstSubresource,
                                     {region->dstOffsets[0], region->dstOffsets[1]}});
    }
    command_end(&command);
}

static void cmd_blit_image2(VkCommandBuffer cmd, const VkBlitImageInfo2 *info)
{
    static const struct call_names names = {"vkCmdBlitImage2",    "VkBlitImageInfo2",
                                            "VkImageBlit2",       VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true, .sides_apart = "pRegions-00217"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct blit_setup setup = check_blit(call, info);
    while (call_next_given_region(call, info->regionCount, info->pRegions))
        lower_region(&command, setup, &info->pRegions[call->region]);
    command_end(&command);
}

const struct entry_point blit_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdBlitImage, cmd_blit_image),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdBlitImage2, cmd_blit_image2),
    {0},
};
