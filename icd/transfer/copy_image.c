/* Copies between images. */
#include "icd/transfer/copy_image.h"

#include "icd/command/command_buffer.h"
#include "icd/core/entry_point.h"
#include "icd/transfer/memory_image.h"

#define OVERLAP_RULES .sides_apart = "pRegions-00124", .destinations_apart = "pRegions-12484"

static bool is_3d(const struct image_operand *operand)
{
    return operand->range.image->type == VK_IMAGE_TYPE_3D;
}

static bool check_meaning(struct call *call, const struct image_pair_rules *rules, const struct image_operand *src,
                          const struct image_operand *dst)
{
    const struct image *src_image = src->range.image, *dst_image = dst->range.image;
    VkImageAspectFlags from = src->range.aspects, to = dst->range.aspects;
    bool sound =
        REQUIRE(call, src_image->sample_count == dst_image->sample_count, rules->samples_match,
                "the source has %u samples, but the destination %u", src_image->sample_count, dst_image->sample_count);
    if (!REQUIRE(call, from == to || (from != DEPTH_STENCIL_ASPECTS && to != DEPTH_STENCIL_ASPECTS),
                 rules->aspects_match, "aspects %#x cannot be copied to aspects %#x", from, to))
        return false;

    const char *rule = rules->elements_match;
    if (format_is_multi_planar(src_image->format) || format_is_multi_planar(dst_image->format))
        rule = rules->plane_elements_match;
    else if (from == VK_IMAGE_ASPECT_COLOR_BIT && to != from)
        rule = rules->to_depth_stencil_match;
    else if (to == VK_IMAGE_ASPECT_COLOR_BIT && to != from)
        rule = rules->from_depth_stencil_match;
    const struct format *a = src->plane->format, *b = dst->plane->format;
    return REQUIRE(call, a->element_B == b->element_B, rule, "an element of %s has %u bytes, but one of %s has %u",
                   a->name, a->element_B, b->name, b->element_B) &&
           sound;
}

/* As many elements as the source has. The last of them may be a partial block at the destination's edge. */
static int64_t end_in_destination(int64_t start_px, uint64_t count_el, uint32_t block_px, uint32_t size_px)
{
    int64_t end_px = start_px + (int64_t)count_el * block_px;
    return end_px > size_px && end_px - block_px < size_px ? size_px : end_px;
}

/*
 * The depth of the extent may count the layers of an image that is not 3D, unless the command has a
 * rule against that.
 */
static struct texel_box copied_box(const struct call *call, const struct image_operand *operand, VkOffset3D offset,
                                   VkExtent3D extent)
{
    bool deep = is_3d(operand) || (call->strict && operand->rules->flat_z[0]);
    return box_at(offset, (VkExtent3D){extent.width, extent.height, deep ? extent.depth : 1});
}

static bool check_slices_match(struct call *call, const struct image_pair_rules *rules, const struct image_operand *src,
                               const struct image_operand *dst, const VkImageCopy2 *region)
{
    uint32_t src_count = image_slice_count(src->range.image, src->range.layer_count),
             dst_count = image_slice_count(dst->range.image, dst->range.layer_count);
    if (is_3d(src) == is_3d(dst))
        return check_layers_match(call, rules->layers_match, &region->srcSubresource, &region->dstSubresource,
                                  src_count, dst_count);
    uint32_t layer_count = is_3d(src) ? dst_count : src_count;
    return REQUIRE(call, src_count == dst_count,
                   is_3d(src) ? rules->dst_layers_match_depth : rules->src_layers_match_depth,
                   "a depth of %u does not match %u layers", region->extent.depth, layer_count);
}

void lower_image_copy(struct command *command, const struct image_pair_rules *rules, struct image_operand src,
                      struct image_operand dst, const VkImageCopy2 *region)
{
    struct call *call = &command->call;
    static const char *const nonzero[] = {OF_REGION "extent-06668", OF_REGION "extent-06669", OF_REGION "extent-06670"};
    bool has_texels = check_extent(call, nonzero, region->extent);
    if (!check_meaning(call, rules, &src, &dst))
        return;

    const struct format *from = src.plane->format, *to = dst.plane->format;
    VkExtent3D extent = region->extent;
    struct extent extent_el = {divide_up(extent.width, from->block_width_px),
                               (uint32_t)divide_up(extent.height, from->block_height_px)};
    struct texel_box src_box = copied_box(call, &src, region->srcOffset, extent);
    struct texel_box dst_box = copied_box(call, &dst, region->dstOffset, extent);
    bool rescaled = from->block_width_px != to->block_width_px || from->block_height_px != to->block_height_px;
    if (rescaled)
        dst_box.end[DIMENSION_X] =
            end_in_destination(region->dstOffset.x, extent_el.width_el, to->block_width_px, dst.extent_px.width);
    /* A compressed 1D image takes a whole row of blocks, though it is one texel high. */
    if (rescaled || dst.range.image->type == VK_IMAGE_TYPE_1D)
        dst_box.end[DIMENSION_Y] =
            end_in_destination(region->dstOffset.y, extent_el.height_el, to->block_height_px, dst.extent_px.height);
    if (src.range.image->slice_depth_px != dst.range.image->slice_depth_px && is_3d(&dst))
        dst_box.end[DIMENSION_Z] =
            end_in_destination(region->dstOffset.z, image_slice_count(src.range.image, extent.depth),
                               dst.range.image->slice_depth_px, dst.extent_px.depth);

    bool inside = check_box(call, &src, &src_box);
    if (!check_box(call, &dst, &dst_box) || !inside || !check_slices_match(call, rules, &src, &dst, region))
        return;
    extent_el.depth = range_slice_count(&src.range);
    if (!has_texels || !extent_el.depth)
        return;

    FOR_EACH_BIT(aspect, src.range.aspects) {
        const struct image_plane *dst_plane =
            src.range.aspects == dst.range.aspects ? image_plane(dst.range.image, aspect) : dst.plane;
        struct copy copy = {operand_window(&src, image_plane(src.range.image, aspect), &src_box),
                            operand_window(&dst, dst_plane, &dst_box), extent_el};
        struct target read = operand_target(&src, aspect), written = operand_target(&dst, dst_plane->aspect);
        command_add_operation(command, &(struct operation){OPERATION_COPY, .copy = copy}, &read, &written);
    }
}

static const struct image_rules source_rules = {
    SOURCE_IMAGE,
    COPIED_IMAGE_RULES("srcImage", "srcSubresource"),
    .has_usage = "aspect-06662",
    .has_stencil_usage = "aspect-06662",
    .has_separate_stencil_usage = "aspect-06664",
    .layout_allowed = "srcImageLayout-01917",
    .layout_current = "srcImageLayout-00128",
    .aspects = "aspectMask-00142",
    .single_plane = "srcImage-08713",
    .layers_of_3d = "srcImage-04443",
    .inside_x = "srcOffset-00144",
    .inside_y = "srcOffset-00145",
    .inside_z = {"srcImage-01785", "srcImage-01787", "srcOffset-00147"},
    .flat_y = "srcImage-00146",
    .offset_aligned = {"pRegions-07278", "pRegions-07279", "pRegions-07280"},
    .extent_aligned = {"srcImage-01728", "srcImage-01729", "srcImage-01730"},
    .granularity = "srcOffset-01783",
};

static const struct image_rules destination_rules = {
    DESTINATION_IMAGE,
    COPIED_IMAGE_RULES("dstImage", "dstSubresource"),
    .has_usage = "aspect-06663",
    .has_stencil_usage = "aspect-06663",
    .has_separate_stencil_usage = "aspect-06665",
    .layout_allowed = "dstImageLayout-01395",
    .layout_current = "dstImageLayout-00133",
    .aspects = "aspectMask-00143",
    .single_plane = "dstImage-08714",
    .layers_of_3d = "dstImage-04444",
    .inside_x = "dstOffset-00150",
    .inside_y = "dstOffset-00151",
    .inside_z = {"dstImage-01786", "dstImage-01788", "dstOffset-00153"},
    .offset_aligned = {"pRegions-07281", "pRegions-07282", "pRegions-07283"},
    .granularity = "dstOffset-01784",
};

static const struct image_pair_rules pair_rules = {
    .aspects_match = "srcImage-01551",
    .samples_match = "srcImage-00136",
    .elements_match = "srcImage-01548",
    .plane_elements_match = "None-01549",
    .to_depth_stencil_match = "srcSubresource-10211",
    .from_depth_stencil_match = "srcSubresource-10212",
    .layers_match = {"srcImage-08793", "srcImage-08794"},
    .src_layers_match_depth = "srcImage-01791",
    .dst_layers_match_depth = "dstImage-01792",
};

/* Whether `colour` is one of the formats that Vulkan lists as matching a depth or stencil aspect of its size. */
static bool matches_depth_or_stencil(const struct format *colour)
{
    bool one_channel = colour->encoding == ENCODING_PLAIN && colour->channels[0].bits == colour->element_B * 8;
    return one_channel && colour->numeric != NUMERIC_USCALED && colour->numeric != NUMERIC_SSCALED &&
           colour->numeric != NUMERIC_SRGB;
}

static void check_formats_strictly(struct call *call, const struct image_operand *src, const struct image_operand *dst)
{
    const struct format *from = src->range.image->format, *to = dst->range.image->format;
    bool from_colour = !format_is_depth_or_stencil(from), to_colour = !format_is_depth_or_stencil(to);
    if (format_is_multi_planar(from) || format_is_multi_planar(to)) {
        REQUIRE(call, format_is_multi_planar(to) || dst->range.aspects == VK_IMAGE_ASPECT_COLOR_BIT, "srcImage-01556",
                "a plane cannot be copied to %s", to->name);
        REQUIRE(call, format_is_multi_planar(from) || src->range.aspects == VK_IMAGE_ASPECT_COLOR_BIT, "dstImage-01557",
                "%s cannot be copied to a plane", from->name);
    } else if (from_colour != to_colour) {
        REQUIRE(call, matches_depth_or_stencil(from_colour ? from : to),
                from_colour ? pair_rules.to_depth_stencil_match : pair_rules.from_depth_stencil_match,
                "%s and %s are not a matching pair of colour and depth or stencil", from->name, to->name);
    } else {
        bool one_is_alpha = (from->id == VK_FORMAT_A8_UNORM_KHR) != (to->id == VK_FORMAT_A8_UNORM_KHR);
        REQUIRE(call, from_colour ? !one_is_alpha : from == to, pair_rules.elements_match,
                "%s and %s are not size-compatible", from->name, to->name);
        REQUIRE(call,
                !format_is_compressed(from) || !format_is_compressed(to) ||
                    (from->block_width_px == to->block_width_px && from->block_height_px == to->block_height_px &&
                     from->block_depth_px == to->block_depth_px),
                "srcImage-09247", "the blocks of %s and %s differ in extent", from->name, to->name);
    }
}

static void check_aspects_strictly(struct call *call, const struct image_operand *src, const struct image_operand *dst)
{
    VkImageAspectFlags from = src->range.aspects, to = dst->range.aspects;
    bool from_colour = from == VK_IMAGE_ASPECT_COLOR_BIT, to_colour = to == VK_IMAGE_ASPECT_COLOR_BIT;
    bool planar = format_is_multi_planar(src->range.image->format) || format_is_multi_planar(dst->range.image->format);
    REQUIRE(call, from == to || planar || call->device->features.maintenance8, "srcImage-01551",
            "aspects %#x and %#x differ, which needs the maintenance8 feature", from, to);
    REQUIRE(call, from == to || !(from & DEPTH_STENCIL_ASPECTS) || !(to & DEPTH_STENCIL_ASPECTS), "pRegions-12201",
            "depth and stencil aspects %#x and %#x differ", from, to);
    REQUIRE(call, !from_colour || to != DEPTH_STENCIL_ASPECTS, "srcSubresource-10214",
            "colour cannot be copied to depth and stencil at once");
    REQUIRE(call, !to_colour || from != DEPTH_STENCIL_ASPECTS, "dstSubresource-10215",
            "depth and stencil cannot be copied to colour at once");

    if (from_colour)
        check_depth_stencil_queue(call, OF_COMMAND "commandBuffer-10217", true, to);
    if (to_colour)
        check_depth_stencil_queue(call, OF_COMMAND "commandBuffer-10218", true, from);
    REQUIRE(call,
            call->family->queueFlags & VK_QUEUE_GRAPHICS_BIT || !((from | to) & DEPTH_STENCIL_ASPECTS) ||
                src->range.image->sample_count == 1,
            OF_COMMAND "commandBuffer-12449", "depth or stencil with %u samples is only copied on a graphics queue",
            src->range.image->sample_count);
}

static void check_types_strictly(struct call *call, const struct image_operand *src, const struct image_operand *dst,
                                 const VkImageCopy2 *region)
{
    VkImageType from = src->range.image->type, to = dst->range.image->type;
    VkExtent3D extent = region->extent;
    REQUIRE(call,
            from == to || (from != VK_IMAGE_TYPE_1D && to != VK_IMAGE_TYPE_1D) || call->device->features.maintenance5,
            "srcImage-07743", "a copy from %dD to %dD needs the maintenance5 feature", from + 1, to + 1);
    REQUIRE(call, from != VK_IMAGE_TYPE_2D || to != VK_IMAGE_TYPE_2D || extent.depth == 1, "srcImage-01790",
            "the depth between 2D images is %u, not 1", extent.depth);
    REQUIRE(call, from != VK_IMAGE_TYPE_1D || extent.depth == 1, "srcImage-01785",
            "the depth from a 1D image is %u, not 1", extent.depth);
    if (to == VK_IMAGE_TYPE_1D) {
        REQUIRE(call, region->dstOffset.y == 0, "dstImage-00152", "y in a 1D image is %d, not 0", region->dstOffset.y);
        bool compressed = format_is_compressed(src->plane->format) && format_is_compressed(dst->plane->format);
        REQUIRE(call, compressed || divide_up(extent.height, src->plane->format->block_height_px) == 1,
                "srcImage-10908", "a height of %u is not one row of a 1D image", extent.height);
        REQUIRE(call, compressed || extent.depth == 1, "srcImage-10907", "the depth into a 1D image is %u, not 1",
                extent.depth);
    }
}

static void lower_region(struct command *command, struct image_operand src, struct image_operand dst,
                         const VkImageCopy2 *region)
{
    struct call *call = &command->call;
    bool found = check_subresource(call, &src, &region->srcSubresource);
    if (!check_subresource(call, &dst, &region->dstSubresource) || !found)
        return;
    if (call->strict) {
        check_formats_strictly(call, &src, &dst);
        check_aspects_strictly(call, &src, &dst);
        check_types_strictly(call, &src, &dst, region);
        check_shared_layout(call, "srcImage-09460", &src, &dst);
    }
    lower_image_copy(command, &pair_rules, src, dst, region);
}

static void cmd_copy_image(VkCommandBuffer cmd, VkImage src_image, VkImageLayout src_layout, VkImage dst_image,
                           VkImageLayout dst_layout, uint32_t count, const VkImageCopy *regions)
{
    static const struct call_names names = {"vkCmdCopyImage", .region = "VkImageCopy", .outside_pass = true,
                                            OVERLAP_RULES};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct image_operand src, dst;
    check_image(call, &source_rules, src_image, src_layout, &src);
    check_image(call, &destination_rules, dst_image, dst_layout, &dst);
    while (call_next_given_region(call, count, regions)) {
        const VkImageCopy *region = &regions[call->region];
        lower_region(&command, src, dst,
                     &(VkImageCopy2){.srcSubresource = region->srcSubresource,
                                     region->srcOffset,
                                     region->dstSubresource,
                                     region->dstOffset,
                                     region->extent});
    }
    command_end(&command);
}

static void cmd_copy_image2(VkCommandBuffer cmd, const VkCopyImageInfo2 *info)
{
    static const struct call_names names = {"vkCmdCopyImage2", "VkCopyImageInfo2", "VkImageCopy2", .outside_pass = true,
                                            OVERLAP_RULES};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct image_operand src, dst;
    check_image(call, &source_rules, info->srcImage, info->srcImageLayout, &src);
    check_image(call, &destination_rules, info->dstImage, info->dstImageLayout, &dst);
    while (call_next_given_region(call, info->regionCount, info->pRegions))
        lower_region(&command, src, dst, &info->pRegions[call->region]);
    command_end(&command);
}

const struct entry_point copy_image_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdCopyImage, cmd_copy_image),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdCopyImage2, cmd_copy_image2),
    {0},
};
