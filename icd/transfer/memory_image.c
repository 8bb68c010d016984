/* Checks a region between memory and an image, and lowers it to one copy. */
#include "icd/transfer/memory_image.h"

#include "icd/check/data_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"

static uint64_t row_pitch_B(const struct format *format, const VkBufferImageCopy2 *region)
{
    return divide_up(MAX(region->bufferRowLength, region->imageExtent.width), format->block_width_px) *
           format->element_B;
}

static uint64_t slice_pitch_B(const struct format *format, const VkBufferImageCopy2 *region)
{
    uint64_t height_el = divide_up(MAX(region->bufferImageHeight, region->imageExtent.height), format->block_height_px);
    return multiply_saturating(height_el, row_pitch_B(format, region));
}

static struct extent extent_in_elements(const struct format *format, VkExtent3D extent_px, uint32_t slice_count)
{
    return (struct extent){divide_up(extent_px.width, format->block_width_px),
                           (uint32_t)divide_up(extent_px.height, format->block_height_px), slice_count};
}

uint64_t memory_footprint_B(const struct format *format, const VkBufferImageCopy2 *region, uint32_t slice_count)
{
    struct extent extent = extent_in_elements(format, region->imageExtent, slice_count);
    if (!extent.width_el || !extent.height_el || !extent.depth)
        return 0;
    uint64_t slices_B = multiply_saturating(extent.depth - 1, slice_pitch_B(format, region));
    uint64_t rows_B = multiply_saturating(extent.height_el - 1, row_pitch_B(format, region));
    return add_saturating(add_saturating(slices_B, rows_B), extent.width_el * format->element_B);
}

void check_depth_stencil_queue(struct call *call, const char *rule, bool relaxed, VkImageAspectFlags aspects)
{
    REQUIRE_STRICT(call,
                   !(aspects & DEPTH_STENCIL_ASPECTS) || call->family->queueFlags & VK_QUEUE_GRAPHICS_BIT ||
                       (relaxed && call->device->features.maintenance10),
                   rule, "copying aspects %#x needs a graphics queue%s", aspects,
                   relaxed ? ", or the maintenance10 feature" : "");
}

static void check_start(struct call *call, const struct memory_image_rules *rules, const struct image_operand *operand,
                        uint64_t start_B)
{
    static const char name[] = "the start in memory";
    const struct format *format = operand->range.image->format;
    if (format_is_depth_or_stencil(format))
        check_multiple(call, rules->depth_stencil_start_aligned, name, start_B, 4);
    else
        check_multiple(call, format_is_multi_planar(format) ? rules->plane_start_aligned : rules->start_aligned, name,
                       start_B, operand->plane->format->element_B);

    if (call->family && !(call->family->queueFlags & (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)) &&
        !(rules->relaxed_queues && call->device->features.maintenance11))
        check_multiple(call, rules->transfer_queue_start_aligned, "the start in memory, on a transfer queue", start_B,
                       4);
}

static void check_rows(struct call *call, const struct memory_image_rules *rules, const struct format *format,
                       const VkBufferImageCopy2 *region)
{
    uint32_t length = region->bufferRowLength, height = region->bufferImageHeight;
    REQUIRE_STRICT(call, !length || length >= region->imageExtent.width, rules->row_length,
                   "the row length, %u, is less than the width, %u", length, region->imageExtent.width);
    REQUIRE_STRICT(call, !height || height >= region->imageExtent.height, rules->image_height,
                   "the image height, %u, is less than the region's, %u", height, region->imageExtent.height);
    check_multiple(call, rules->row_length_aligned, "the row length", length, format->block_width_px);
    check_multiple(call, rules->image_height_aligned, "the image height", height, format->block_height_px);
    REQUIRE(call, !rules->row_pitch || (uint64_t)(length / format->block_width_px) * format->element_B <= INT32_MAX,
            rules->row_pitch, "a row length of %u texels of %s is 2 GiB or more", length, format->name);
}

static void check_rotated_image(struct call *call, const struct memory_image_rules *rules, const struct image *image,
                                enum rotation rotation)
{
    const struct format *format = image->format;
    REQUIRE_STRICT(call, image->type == VK_IMAGE_TYPE_2D, rules->rotated_2d,
                   "only a 2D image can be rotated, not a %dD one", image->type + 1);
    REQUIRE_STRICT(call, !format_is_multi_planar(format), rules->rotated_planar,
                   "%s has several planes, so it cannot be rotated", format->name);
    REQUIRE_UNLESS(call, rotation == ROTATE_0, format->block_width_px == 1, rules->rotated_block,
                   "%s has blocks of several texels, so it cannot be rotated", format->name);
}

/*
 * The rules for the box of a region that has a rotation. Its offset is the box's end on each axis
 * that is `reversed`.
 */
static struct image_rules rotated_image_rules(const struct memory_image_rules *rules, enum rotation rotation)
{
    static const struct {
        bool reversed;
        const char *start, *end;
    } axes[][2] = {
        [ROTATE_90] = {{true, "imageOffset-10053", "imageOffset-10051"}, {.end = "imageOffset-10056"}},
        [ROTATE_180] = {{true, "imageOffset-10054", "imageOffset-10051"},
                        {true, "imageOffset-10057", "imageOffset-10052"}},
        [ROTATE_270] = {{.end = "imageOffset-10055"}, {true, "imageOffset-10058", "imageOffset-10052"}},
    };
    struct image_rules image = rules->image;
    image.inside = rules->rotated_inside;
    image.inside_x = image.inside_y = NULL;
    for (enum dimension axis = DIMENSION_X; axis <= DIMENSION_Y; axis++) {
        image.end_aligned[axis] = axes[rotation][axis].reversed;
        image.offset_aligned[axis] = axes[rotation][axis].start ?: image.offset_aligned[axis];
        image.extent_aligned[axis] = axes[rotation][axis].end ?: image.extent_aligned[axis];
    }
    return image;
}

/* A rotation turns the region around its offset. */
static struct texel_box rotated_box(VkOffset3D offset, VkExtent3D extent, enum rotation rotation)
{
    if (rotation == ROTATE_90 || rotation == ROTATE_270)
        extent = (VkExtent3D){extent.height, extent.width, extent.depth};
    struct texel_box box = box_at(offset, extent);
    int64_t shift[] = {rotation == ROTATE_90 || rotation == ROTATE_180 ? extent.width : 0,
                       rotation == ROTATE_180 || rotation == ROTATE_270 ? extent.height : 0};
    for (enum dimension axis = DIMENSION_X; axis <= DIMENSION_Y; axis++) {
        box.start[axis] -= shift[axis];
        box.end[axis] -= shift[axis];
    }
    return box;
}

/* The same copy the other way round. */
static struct copy reversed(struct copy copy)
{
    bool quarter = copy.rotation == ROTATE_90 || copy.rotation == ROTATE_270;
    struct extent rotated = {copy.extent.height_el, (uint32_t)copy.extent.width_el, copy.extent.depth};
    return (struct copy){copy.dst, copy.src, quarter ? rotated : copy.extent, (4 - copy.rotation) % 4};
}

void lower_memory_image_box(struct command *command, const struct memory_image_rules *rules,
                            struct image_operand operand, struct buffer_span memory, const VkBufferImageCopy2 *region)
{
    struct call *call = &command->call;
    const struct format *format = operand.plane->format;
    check_start(call, rules, &operand, region->bufferOffset);
    check_rows(call, rules, format, region);
    bool has_texels = check_extent(call, rules->nonzero, region->imageExtent);

    enum rotation rotation = ROTATE_0;
    struct image_rules rotated_rules;
    if (rules->rotated_inside && FIND_IN_CHAIN(region->pNext, COPY_COMMAND_TRANSFORM_INFO_QCOM)) {
        if (!check_rotation(call, region->pNext, &rotation))
            return;
        check_rotated_image(call, rules, operand.range.image, rotation);
        rotated_rules = rotated_image_rules(rules, rotation);
        operand.rules = &rotated_rules;
    }
    struct texel_box box = rotated_box(region->imageOffset, region->imageExtent, rotation);
    if (!check_box(call, &operand, &box) || !has_texels || !operand.range.layer_count)
        return;

    uint32_t slice_count = range_slice_count(&operand.range);
    uint64_t footprint_B = memory_footprint_B(format, region, slice_count);
    REQUIRE(call, footprint_B <= memory.size_B, rules->fits,
            "the rows take %" PRIu64 " bytes from %" PRIu64 " on, but only %" PRIu64 " are there", footprint_B,
            region->bufferOffset, memory.size_B);
    if (!call_is_sound(call))
        return;

    struct copy upload = {
        .src = {surface_linear(memory.bytes, format->element_B, row_pitch_B(format, region),
                               slice_pitch_B(format, region))},
        .dst = operand_window(&operand, operand.plane, &box),
        .extent = extent_in_elements(format, region->imageExtent, slice_count),
        .rotation = rotation,
    };
    if (rules->depth_range && depth_can_be_out_of_range(call, format)) {
        struct depth_claim *claim = call_push(call, &command->work.depth_claims, sizeof(*claim));
        if (claim)
            *claim = (struct depth_claim){rules->depth_range, call->region, upload.src.surface, upload.extent};
    }

    struct target bytes = span_target(memory), image = operand_target(&operand, operand.plane->aspect);
    if (rules->direction == TO_IMAGE)
        command_add_operation(command, &(struct operation){OPERATION_COPY, .copy = upload}, &bytes, &image);
    else
        command_add_operation(command, &(struct operation){OPERATION_COPY, .copy = reversed(upload)}, &image, &bytes);
}

void lower_memory_image_copy(struct command *command, const struct memory_image_rules *rules,
                             struct image_operand operand, struct buffer_span memory, const VkBufferImageCopy2 *region)
{
    struct call *call = &command->call;
    VkImageAspectFlags aspects = region->imageSubresource.aspectMask;
    check_depth_stencil_queue(call, rules->depth_stencil_queue, rules->relaxed_queues, aspects);
    REQUIRE(call, __builtin_popcount(aspects) == 1, rules->single_aspect, "aspects %#x are not a single one", aspects);
    if (check_subresource(call, &operand, &region->imageSubresource))
        lower_memory_image_box(command, rules, operand, memory, region);
}
