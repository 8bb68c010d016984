/* Resolves multisampled images outside render passes. */
#include "icd/transfer/resolve.h"

#include "icd/check/image_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"

VkResolveModeFlagBits default_resolve_mode(const struct format *format)
{
    bool averages = !format_is_integer(format) && !format_is_depth_or_stencil(format);
    return averages ? VK_RESOLVE_MODE_AVERAGE_BIT : VK_RESOLVE_MODE_SAMPLE_ZERO_BIT;
}

/* Whether the samples are joined. Where that has no meaning the first one is taken, as a GPU would. */
static bool joins_samples(const struct resolve_request *request, enum resolve_mode *mode)
{
    const struct format *format = request->format;
    if (request->src.range.image->sample_count == 1 || !format_has_kernels(format) || format_is_compressed(format))
        return false;
    *mode = request->mode == VK_RESOLVE_MODE_MIN_BIT   ? RESOLVE_MIN
            : request->mode == VK_RESOLVE_MODE_MAX_BIT ? RESOLVE_MAX
                                                       : RESOLVE_AVERAGE;
    return *mode != RESOLVE_AVERAGE || (request->mode == VK_RESOLVE_MODE_AVERAGE_BIT && !format_is_integer(format));
}

void lower_resolve(struct command *command, const struct resolve_request *request)
{
    const struct image_range *from = &request->src.range, *to = &request->dst.range;
    uint32_t width_el = request->extent_el.width, height_el = request->extent_el.height,
             sample_count = from->image->sample_count;
    if (request->mode == VK_RESOLVE_MODE_NONE || !width_el || !height_el)
        return;

    enum resolve_mode mode;
    bool joins = joins_samples(request, &mode);
    struct target read = request->src, written = request->dst;
    read.range.layer_count = written.range.layer_count = 1;
    for (uint32_t i = 0; i < from->layer_count; i++) {
        struct window src = range_window(&read.range, image_plane(from->image, from->aspects), request->src_offset_el);
        struct window dst = range_window(&written.range, image_plane(to->image, to->aspects), request->dst_offset_el);
        struct operation operation = {OPERATION_COPY, .copy = {src, dst, {width_el, height_el, 1}}};
        if (joins)
            operation = (struct operation){
                OPERATION_RESOLVE, .resolve = {src, dst, width_el, height_el, sample_count, request->format, mode}};
        command_add_operation(command, &operation, &read, &written);
        read.range.first_layer++;
        written.range.first_layer++;
    }
}

static const struct image_rules source_rules = {
    SOURCE_IMAGE,
    ANY_ASPECT_USAGE("srcImage-06762"),
    .handle = "srcImage-parameter",
    .bound = "srcImage-00256",
    .layout_allowed = "srcImageLayout-01400",
    .layout_current = "srcImageLayout-00260",
    .level = "srcSubresource-01709",
    .layers = "srcSubresource-01711",
    .aspects = "srcSubresource-11800",
    .inside_x = "srcOffset-00269",
    .inside_y = "srcOffset-00270",
    .inside_z = ANY_TYPE("srcOffset-00272"),
    .flat_y = "srcImage-00271",
    .flat_z = {"srcImage-00273", "srcImage-00273"},
};

static const struct image_rules destination_rules = {
    DESTINATION_IMAGE,
    ANY_ASPECT_USAGE("dstImage-06764"),
    .handle = "dstImage-parameter",
    .bound = "dstImage-00258",
    .single_sampled = "dstImage-00259",
    .layout_allowed = "dstImageLayout-01401",
    .layout_current = "dstImageLayout-00262",
    .level = "dstSubresource-01710",
    .layers = "dstSubresource-01712",
    .aspects = "dstSubresource-11801",
    .layers_of_3d = "srcImage-04447",
    .inside_x = "dstOffset-00274",
    .inside_y = "dstOffset-00275",
    .inside_z = ANY_TYPE("dstOffset-00277"),
    .flat_y = "dstImage-00276",
    .flat_z = {"dstImage-00278", "dstImage-00278"},
};

/* What all regions of a command share. */
struct resolve_setup {
    struct image_operand src, dst;
    const VkResolveImageModeInfoKHR *modes; /* may be NULL */
    bool extensible;                        /* it is vkCmdResolveImage2 */
};

static void check_modes(struct call *call, const struct format *format, const VkResolveImageModeInfoKHR *modes)
{
    if (!modes) {
        REQUIRE_STRICT(call, !format_is_depth_or_stencil(format), "srcImage-10986",
                       "resolving %s needs a VkResolveImageModeInfoKHR", format->name);
        return;
    }
    bool skips = modes->flags & VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR;
    bool enables = modes->flags & VK_RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR;
    REQUIRE_STRICT(call, !skips || !enables, "VUID-VkResolveImageModeInfoKHR-flags-10995",
                   "the transfer function is both skipped and enabled");
    if (skips || enables) {
        REQUIRE_STRICT(call, format->numeric == NUMERIC_SRGB, "pNext-10982",
                       "%s has no transfer function to skip or enable", format->name);
        REQUIRE_STRICT(call, modes->resolveMode == VK_RESOLVE_MODE_AVERAGE_BIT,
                       "VUID-VkResolveImageModeInfoKHR-flags-10997",
                       "only an average has a transfer function, not mode %#x", modes->resolveMode);
    }
    if (!format_is_depth_or_stencil(format)) {
        REQUIRE_STRICT(call, modes->resolveMode != VK_RESOLVE_MODE_NONE, "srcImage-10983",
                       "colour has no resolve mode");
        REQUIRE_STRICT(call, modes->resolveMode == default_resolve_mode(format),
                       format_is_integer(format) ? "srcImage-10985" : "srcImage-10984",
                       "%s resolves with mode %#x, not %#x", format->name, default_resolve_mode(format),
                       modes->resolveMode);
    }
}

static struct resolve_setup check_resolve(struct call *call, const VkResolveImageInfo2 *info)
{
    struct resolve_setup setup = {.modes = FIND_IN_CHAIN(info->pNext, RESOLVE_IMAGE_MODE_INFO_KHR),
                                  .extensible = call->names->info};
    if (!check_image(call, &source_rules, info->srcImage, info->srcImageLayout, &setup.src) ||
        !check_image(call, &destination_rules, info->dstImage, info->dstImageLayout, &setup.dst))
        return setup;

    const struct image *src = setup.src.range.image, *dst = setup.dst.range.image;
    bool maintenance10 = call->device->features.maintenance10;
    VkFormatFeatureFlags2 attachment =
        VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT | (maintenance10 ? VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT : 0);
    bool plain = src->format->encoding == ENCODING_PLAIN && dst->format->encoding == ENCODING_PLAIN;
    REQUIRE_UNLESS(call, plain && src->format->element_B == dst->format->element_B, src->format == dst->format,
                   "srcImage-01386", "a resolve does not convert %s to %s", src->format->name, dst->format->name);
    REQUIRE_UNLESS(call,
                   !call_is_held_to_class(call) && dst->format->block_width_px == 1 &&
                       dst->format->encoding != ENCODING_YCBCR,
                   dst->features & attachment, maintenance10 ? "maintenance10-11799" : "dstImage-02003",
                   "%s cannot be an attachment, so it cannot be resolved", dst->format->name);
    REQUIRE_STRICT(call, src->sample_count > 1, "srcImage-00257", "the source image has only one sample");
    if (setup.extensible)
        check_modes(call, src->format, setup.modes);
    return setup;
}

static void check_mode(struct call *call, const char *none_rule, const char *offered_rule, const char *aspect,
                       VkResolveModeFlagBits mode, VkResolveModeFlags offered)
{
    REQUIRE(call, is_one_bit(mode) && mode & offered, mode ? offered_rule : none_rule,
            "%s resolves with one of the modes %#x, not with %#x", aspect, offered, mode);
}

static void check_aspects_strictly(struct call *call, const struct resolve_setup *setup, VkImageAspectFlags aspects)
{
    if (!setup->extensible) {
        REQUIRE(call, aspects == VK_IMAGE_ASPECT_COLOR_BIT, OF_REGION "aspectMask-10981",
                "aspects %#x are not colour alone", aspects);
        return;
    }
    REQUIRE(call, !(aspects & ~(VK_IMAGE_ASPECT_COLOR_BIT | DEPTH_STENCIL_ASPECTS)), OF_REGION "aspectMask-10993",
            "aspects %#x are not all colour, depth or stencil", aspects);
    REQUIRE(call, !(aspects & DEPTH_STENCIL_ASPECTS) || call->device->features.maintenance10,
            OF_REGION "maintenance10-10994", "resolving depth or stencil needs the maintenance10 feature");
    const VkPhysicalDeviceVulkan12Properties *offered = &call->device->capabilities->vulkan12;
    if (setup->modes && aspects & VK_IMAGE_ASPECT_DEPTH_BIT)
        check_mode(call, "srcImage-10987", "srcImage-10989", "depth", setup->modes->resolveMode,
                   offered->supportedDepthResolveModes);
    if (setup->modes && aspects & VK_IMAGE_ASPECT_STENCIL_BIT)
        check_mode(call, "srcImage-10988", "srcImage-10990", "stencil", setup->modes->stencilResolveMode,
                   offered->supportedStencilResolveModes);
}

static void lower_region(struct command *command, struct resolve_setup setup, const VkImageResolve2 *region)
{
    struct call *call = &command->call;
    static const char *const layers_match[] = {OF_REGION "layerCount-08803", OF_REGION "layerCount-08804"};
    const VkImageSubresourceLayers *from = &region->srcSubresource, *to = &region->dstSubresource;
    struct image_operand *src = &setup.src, *dst = &setup.dst;
    REQUIRE(call, from->aspectMask == to->aspectMask, "srcSubresource-11802", "aspects %#x and %#x differ",
            from->aspectMask, to->aspectMask);
    if (call->strict || call_is_held_to_class(call))
        check_aspects_strictly(call, &setup, from->aspectMask | to->aspectMask);
    bool found = check_subresource(call, src, from);
    if (!check_subresource(call, dst, to) || !found)
        return;

    REQUIRE_STRICT(call, dst->range.image->type != VK_IMAGE_TYPE_3D || src->range.layer_count == 1, "srcImage-04446",
                   "%u layers cannot be resolved into a 3D image", src->range.layer_count);
    check_layers_match(call, layers_match, from, to, src->range.layer_count, dst->range.layer_count);
    struct texel_box src_box = box_at(region->srcOffset, region->extent),
                     dst_box = box_at(region->dstOffset, region->extent);
    check_box(call, src, &src_box);
    check_box(call, dst, &dst_box);
    if (!call_is_sound(call) || !region->extent.depth)
        return;

    command->stage = STAGE_RESOLVE;
    FOR_EACH_BIT(aspect, from->aspectMask) {
        struct resolve_request request = {
            operand_target(src, aspect),
            operand_target(dst, aspect),
            {region->srcOffset.x, region->srcOffset.y},
            {region->dstOffset.x, region->dstOffset.y},
            {region->extent.width, region->extent.height},
            image_plane(src->range.image, aspect)->format,
        };

        request.mode = default_resolve_mode(request.format);
        if (setup.modes) {
            request.mode =
                aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? setup.modes->stencilResolveMode : setup.modes->resolveMode;
            if (setup.modes->flags & VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR)
                request.format = format_without_srgb(request.format);
        }
        lower_resolve(command, &request);
    }
}

static void cmd_resolve_image(VkCommandBuffer cmd, VkImage src, VkImageLayout src_layout, VkImage dst,
                              VkImageLayout dst_layout, uint32_t count, const VkImageResolve *regions)
{
    static const struct call_names names = {"vkCmdResolveImage",  NULL,
                                            "VkImageResolve",     VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true, .sides_apart = "pRegions-00255"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct resolve_setup setup =
        check_resolve(call, &(VkResolveImageInfo2){.srcImage = src, src_layout, dst, dst_layout});
    while (call_next_given_region(call, count, regions)) {
        const VkImageResolve *region = &regions[call->region];
        lower_region(&command, setup,
                     &(VkImageResolve2){.srcSubresource = region->srcSubresource,
                                        region->srcOffset,
                                        region->dstSubresource,
                                        region->dstOffset,
                                        region->extent});
    }
    command_end(&command);
}

static void cmd_resolve_image2(VkCommandBuffer cmd, const VkResolveImageInfo2 *info)
{
    static const struct call_names names = {"vkCmdResolveImage2", "VkResolveImageInfo2",
                                            "VkImageResolve2",    VK_QUEUE_GRAPHICS_BIT,
                                            .outside_pass = true, .sides_apart = "pRegions-00255"};
    struct command command;
    command_begin(&command, cmd, &names);
    struct call *call = &command.call;
    struct resolve_setup setup = check_resolve(call, info);
    while (call_next_given_region(call, info->regionCount, info->pRegions))
        lower_region(&command, setup, &info->pRegions[call->region]);
    command_end(&command);
}

const struct entry_point resolve_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCmdResolveImage, cmd_resolve_image),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_copy_commands2, KHR, vkCmdResolveImage2, cmd_resolve_image2),
    {0},
};
