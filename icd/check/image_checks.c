/* Checks images, subresources and boxes. */
#include "icd/check/image_checks.h"

#include "icd/core/chain.h"

#define MEMORY_PLANE_ASPECTS                                                           \
    (VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT | VK_IMAGE_ASPECT_MEMORY_PLANE_1_BIT_EXT | \
     VK_IMAGE_ASPECT_MEMORY_PLANE_2_BIT_EXT | VK_IMAGE_ASPECT_MEMORY_PLANE_3_BIT_EXT)
#define PLANE_ASPECTS (VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT | VK_IMAGE_ASPECT_PLANE_2_BIT)
#define RANGE_RULE(rule) "VUID-VkImageSubresourceRange-" rule
#define LAYERS_RULE(rule) "VUID-VkImageSubresourceLayers-" rule

static bool layout_is_allowed(const struct image_rules *rules, VkImageLayout layout)
{
    if (rules->usage == VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT)
        return layout_allows_host_copy(layout);
    return layout == VK_IMAGE_LAYOUT_GENERAL || layout == rules->optimal_layout;
}

bool check_image(struct call *call, const struct image_rules *rules, VkImage handle, VkImageLayout layout,
                 struct image_operand *out)
{
    struct image *image = image_from_handle(handle);
    *out = (struct image_operand){.rules = rules, .layout = layout, .range.image = image};
    if (!REQUIRE(call, image, rules->handle, "the %s is VK_NULL_HANDLE", rules->role))
        return false;

    call_use(call, image->resource.ref);
    REQUIRE(call, !rules->single_sampled || image->sample_count == 1, rules->single_sampled,
            "the %s has %u samples, not 1", rules->role, image->sample_count);
    REQUIRE_STRICT(call, layout_is_allowed(rules, layout), rules->layout_allowed,
                   "the %s cannot be used in layout %s (%d)", rules->role, layout_name(layout), layout);
    return true;
}

bool check_aspects(struct call *call, struct image_operand *operand, VkImageAspectFlags aspects)
{
    const struct image_rules *rules = operand->rules;
    const struct image *image = operand->range.image;
    bool present = aspects && !(aspects & ~format_aspects(image->format));
    bool one_plane = !format_is_multi_planar(image->format) || (present && is_one_bit(aspects));
    if (rules->single_plane)
        REQUIRE(call, one_plane, rules->single_plane, "aspects %#x are not one plane of the %s, which is %s", aspects,
                rules->role, image->format->name);
    REQUIRE(call, present, rules->aspects, "the %s is %s, with aspects %#x, not %#x", rules->role, image->format->name,
            format_aspects(image->format), aspects);
    if (!present || (rules->single_plane && !one_plane))
        return false;

    operand->range.aspects = aspects;
    operand->plane = image_plane(image, aspects);
    FOR_EACH_BIT(aspect, aspects) {
        const struct image_plane *plane = image_plane(image, aspect);
        const char *stencil_rule =
            image->separate_stencil_usage ? rules->has_separate_stencil_usage : rules->has_stencil_usage;
        REQUIRE_STRICT(
            call, plane->usage & rules->usage, aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? stencil_rule : rules->has_usage,
            "aspect %#x of the %s has usage %#x, without %#x", aspect, rules->role, plane->usage, rules->usage);
        if (!check_bound(call, &plane->binding, rules->bound, rules->role))
            return false;
    }
    return true;
}

void check_no_conversion(struct call *call, const char *rule, const struct format *format)
{
    if (REQUIRE(call, !format_needs_conversion(format), rule, "%s needs a Y'CbCr conversion", format->name))
        REQUIRE_OFFERED(
            call, format->encoding != ENCODING_YCBCR || call->device->features.formatRgba10x6WithoutYCbCrSampler, rule,
            "%s needs a Y'CbCr conversion, or the formatRgba10x6WithoutYCbCrSampler feature", format->name);
}

void check_aspect_mask(struct call *call, const struct aspect_mask_rules *rules, VkImageAspectFlags aspects)
{
    REQUIRE_STRICT(call, !(aspects & VK_IMAGE_ASPECT_COLOR_BIT) || !(aspects & DEPTH_STENCIL_ASPECTS), rules->unmixed,
                   "aspects %#x mix colour with depth or stencil", aspects);
    REQUIRE_STRICT(call, !(aspects & VK_IMAGE_ASPECT_METADATA_BIT), rules->no_metadata, "aspects %#x include metadata",
                   aspects);
    REQUIRE_STRICT(call, !(aspects & MEMORY_PLANE_ASPECTS), rules->no_memory_plane,
                   "aspects %#x include a memory plane", aspects);
}

/* The rules of the structure itself, which are all strict. */
static void check_subresource_layers(struct call *call, const VkImageSubresourceLayers *subresource)
{
    static const struct aspect_mask_rules rules = {LAYERS_RULE("aspectMask-00167"), LAYERS_RULE("aspectMask-00168"),
                                                   LAYERS_RULE("aspectMask-02247")};
    check_aspect_mask(call, &rules, subresource->aspectMask);
    REQUIRE_STRICT(call, subresource->layerCount, LAYERS_RULE("layerCount-01700"), "layerCount is 0");
    REQUIRE_STRICT(call, subresource->layerCount != VK_REMAINING_ARRAY_LAYERS || call->device->features.maintenance5,
                   LAYERS_RULE("layerCount-09243"), "VK_REMAINING_ARRAY_LAYERS needs the maintenance5 feature");
}

bool check_subresource(struct call *call, struct image_operand *operand, const VkImageSubresourceLayers *subresource)
{
    const struct image_rules *rules = operand->rules;
    struct image_range *range = &operand->range;
    const struct image *image = range->image;
    range->level = subresource->mipLevel;
    range->first_layer = subresource->baseArrayLayer;
    range->layer_count = remaining_count(subresource->baseArrayLayer, subresource->layerCount, image->layer_count);

    if (call->strict)
        check_subresource_layers(call, subresource);
    REQUIRE_STRICT(call, image->type != VK_IMAGE_TYPE_3D || (range->first_layer == 0 && range->layer_count == 1),
                   rules->layers_of_3d, "the %s is 3D, so it has the one layer 0, not %u from %u on", rules->role,
                   range->layer_count, range->first_layer);
    bool sound = check_aspects(call, operand, subresource->aspectMask);
    sound &= REQUIRE(call, range->level < image->level_count, rules->level, "the %s has %u levels, so no level %u",
                     rules->role, image->level_count, range->level);
    sound &= REQUIRE(call, range_fits(range->first_layer, MAX(range->layer_count, 1), image->layer_count),
                     rules->layers, "%u layers from %u on pass the %u of the %s", range->layer_count,
                     range->first_layer, image->layer_count, rules->role);
    if (sound)
        operand->extent_px = plane_extent_px(operand->plane, range->level);
    return sound;
}

static bool axis_is_within(const struct texel_box *box, enum dimension axis, uint64_t size_px)
{
    return (uint64_t)box->start[axis] <= size_px && (uint64_t)box->end[axis] <= size_px;
}

static bool has_granularity(const struct call *call, const struct image_rules *rules)
{
    return rules->granularity && call->family && call->family->minImageTransferGranularity.width > 1;
}

static bool check_axis(struct call *call, const struct image_operand *operand, const struct texel_box *box,
                       enum dimension axis)
{
    const struct image_rules *rules = operand->rules;
    const struct format *format = operand->plane->format;
    VkImageType type = operand->range.image->type;
    char name = "xyz"[axis];
    int64_t start = box->start[axis], end = box->end[axis];
    int64_t size_px = (uint32_t[]){operand->extent_px.width, operand->extent_px.height, operand->extent_px.depth}[axis];
    int64_t block_px =
        (uint8_t[]){format->block_width_px, format->block_height_px, operand->range.image->slice_depth_px}[axis];

    /* An image type's number is that of its last axis. */
    if ((unsigned)axis > (unsigned)type)
        REQUIRE_STRICT(call, start == 0 && end == 1, axis == DIMENSION_Y ? rules->flat_y : rules->flat_z[type],
                       "the %s is %dD, so %c must go from 0 to 1, not from %" PRId64 " to %" PRId64, rules->role,
                       type + 1, name, start, end);
    if (block_px > 1) {
        REQUIRE_STRICT(call, start % block_px == 0, rules->offset_aligned[axis],
                       "%c = %" PRId64 " is inside a block of %" PRId64 " texels of the %s", name, start, block_px,
                       rules->role);
        REQUIRE_STRICT(call, (rules->end_aligned[axis] ? end : end - start) % block_px == 0 || end == size_px,
                       rules->extent_aligned[axis],
                       "%c from %" PRId64 " to %" PRId64 " is not whole blocks of %" PRId64
                       " texels, nor does it end with the %s, at %" PRId64,
                       name, start, end, block_px, rules->role, size_px);
    }

    if (has_granularity(call, rules)) {
        VkExtent3D all = call->family->minImageTransferGranularity;
        int64_t grain_px = block_px * (uint32_t[]){all.width, all.height, all.depth}[axis];
        REQUIRE(call, start % grain_px == 0 && (end % grain_px == 0 || end >= size_px), rules->granularity,
                "%c from %" PRId64 " to %" PRId64
                " in the %s does not keep to the queue's minImageTransferGranularity of %" PRId64 " texels",
                name, start, end, rules->role, grain_px);
    }

    int64_t limit_px = rules->in_whole_blocks && !call->strict ? (int64_t)align_up(size_px, block_px) : size_px;
    if (axis_is_within(box, axis, limit_px))
        return true;
    const char *broken[] = {(const char *[]){rules->inside_x, rules->inside_y, rules->inside_z[type]}[axis],
                            rules->inside};
    for (size_t i = 0; i < ARRAY_SIZE(broken); i++)
        if (broken[i])
            refuse(call, broken[i], "%c from %" PRId64 " to %" PRId64 " leaves level %u of the %s, which is %ux%ux%u",
                   name, start, end, operand->range.level, rules->role, operand->extent_px.width,
                   operand->extent_px.height, operand->extent_px.depth);
    return false;
}

static OUT_OF_LINE bool check_axes(struct call *call, const struct image_operand *operand, const struct texel_box *box)
{
    bool inside = true;
    for (enum dimension axis = 0; axis < DIMENSION_COUNT; axis++)
        inside &= check_axis(call, operand, box, axis);
    return inside;
}

bool check_box(struct call *call, struct image_operand *operand, const struct texel_box *box)
{
    /* Of the rules for an axis, most calls have only the one that it is inside. */
    VkExtent3D level = operand->extent_px;
    bool is_plain = !call->strict && !has_granularity(call, operand->rules) &&
                    axis_is_within(box, DIMENSION_X, level.width) && axis_is_within(box, DIMENSION_Y, level.height) &&
                    axis_is_within(box, DIMENSION_Z, level.depth);
    if (!is_plain && !check_axes(call, operand, box))
        return false;

    struct image_range *range = &operand->range;
    if (range->image->type == VK_IMAGE_TYPE_3D && range->layer_count) {
        /* A box in whole blocks may pass the last texel. */
        int64_t start = MIN(box->start[DIMENSION_Z], operand->extent_px.depth),
                end = MIN(box->end[DIMENSION_Z], operand->extent_px.depth);
        range->first_layer = (uint32_t)MIN(start, end);
        range->layer_count = (uint32_t)llabs(end - start);
    }

    return true;
}

bool check_layers_match(struct call *call, const char *const rules[2], const VkImageSubresourceLayers *src,
                        const VkImageSubresourceLayers *dst, uint32_t src_count, uint32_t dst_count)
{
    bool remaining = src->layerCount == VK_REMAINING_ARRAY_LAYERS || dst->layerCount == VK_REMAINING_ARRAY_LAYERS;
    return REQUIRE(call, src_count == dst_count, rules[remaining], "the source has %u layers, but the destination %u",
                   src_count, dst_count);
}

void check_shared_layout(struct call *call, const char *rule, const struct image_operand *src,
                         const struct image_operand *dst)
{
    const struct image_range *a = &src->range, *b = &dst->range;
    bool shared = a->image == b->image && a->level == b->level && a->aspects & b->aspects &&
                  a->first_layer < b->first_layer + b->layer_count && b->first_layer < a->first_layer + a->layer_count;
    REQUIRE_STRICT(call, !shared || (src->layout == VK_IMAGE_LAYOUT_GENERAL && dst->layout == VK_IMAGE_LAYOUT_GENERAL),
                   rule,
                   "a layer of level %u is both source and destination, so both layouts must be GENERAL, not %s and %s",
                   a->level, layout_name(src->layout), layout_name(dst->layout));
}

static bool check_run(struct call *call, const char *first_rule, const char *count_rule, const char *what,
                      uint32_t first, uint32_t count, uint32_t total)
{
    return REQUIRE(call, first < total, first_rule, "the image has %u %ss, so no %s %u", total, what, what, first) &&
           REQUIRE(call, range_fits(first, count, total), count_rule, "%u %ss from %u on pass the image's %u", count,
                   what, first, total);
}

bool check_range(struct call *call, const struct range_rules *rules, const struct image *image, uint32_t layer_count,
                 const VkImageSubresourceRange *range, VkImageSubresourceRange *out)
{
    REQUIRE_STRICT(call, range->levelCount, RANGE_RULE("levelCount-01720"), "levelCount is 0");
    REQUIRE_STRICT(call, range->layerCount, RANGE_RULE("layerCount-01721"), "layerCount is 0");
    VkImageAspectFlags aspects = range->aspectMask;
    REQUIRE_STRICT(call, !(aspects & VK_IMAGE_ASPECT_COLOR_BIT) || !(aspects & PLANE_ASPECTS),
                   RANGE_RULE("aspectMask-01670"), "aspects %#x mix colour with planes", aspects);
    check_aspect_mask(call, &(struct aspect_mask_rules){.no_memory_plane = RANGE_RULE("aspectMask-02278")}, aspects);
    *out = *range;
    out->levelCount = remaining_count(range->baseMipLevel, range->levelCount, image->level_count);
    out->layerCount = remaining_count(range->baseArrayLayer, range->layerCount, layer_count);
    bool levels = check_run(call, rules->first_level, rules->levels, "level", out->baseMipLevel, out->levelCount,
                            image->level_count);
    return check_run(call, rules->first_layer, rules->layers, "layer", out->baseArrayLayer, out->layerCount,
                     layer_count) &&
           levels;
}

bool check_rotation(struct call *call, const void *chain, enum rotation *out)
{
    const VkCopyCommandTransformInfoQCOM *info = FIND_IN_CHAIN(chain, COPY_COMMAND_TRANSFORM_INFO_QCOM);
    VkSurfaceTransformFlagBitsKHR transform = info ? info->transform : VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;

    /* The four transforms are the lowest bits, in the order of their angles. */
    for (*out = ROTATE_270; *out != ROTATE_0 && transform != 1u << *out;)
        --*out;
    return REQUIRE(call, transform == 1u << *out, "VUID-VkCopyCommandTransformInfoQCOM-transform-04560",
                   "transform %#x is not a plain rotation", transform);
}
