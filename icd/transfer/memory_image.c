/* Checks a region between memory and an image, and lowers it to one copy. */
#include "icd/transfer/memory_image.h"

#include "icd/check/data_checks.h"
#include "icd/command/command_buffer.h"
#include "icd/core/chain.h"

/* How the elements of a region lie in memory. */
struct memory_rows {
    struct extent extent;
    uint64_t row_pitch_B, slice_pitch_B, footprint_B;
};

static ALWAYS_INLINE struct memory_rows rows_of(const struct format *format, const VkBufferImageCopy2 *region,
                                                uint32_t slice_count)
{
    uint64_t width_el = region->imageExtent.width, length_el = MAX(region->bufferRowLength, width_el);
    uint64_t height_el = region->imageExtent.height, row_count = MAX(region->bufferImageHeight, height_el);
    if (format->block_width_px > 1) {
        width_el = divide_up(width_el, format->block_width_px);
        length_el = divide_up(length_el, format->block_width_px);
        height_el = divide_up(height_el, format->block_height_px);
        row_count = divide_up(row_count, format->block_height_px);
    }
    uint64_t row_pitch_B = length_el * format->element_B, slice_pitch_B = multiply_saturating(row_count, row_pitch_B);
    uint64_t to_last_row_B = add_saturating(multiply_saturating(slice_count - 1, slice_pitch_B),
                                            multiply_saturating(height_el - 1, row_pitch_B));
    uint64_t footprint_B = add_saturating(to_last_row_B, width_el * format->element_B);
    return (struct memory_rows){{width_el, (uint32_t)height_el, slice_count},
                                row_pitch_B,
                                slice_pitch_B,
                                width_el && height_el && slice_count ? footprint_B : 0};
}

uint64_t memory_footprint_B(const struct format *format, const VkBufferImageCopy2 *region, uint32_t slice_count)
{
    return rows_of(format, region, slice_count).footprint_B;
}

void check_depth_stencil_queue(struct call *call, const char *rule, bool relaxed, VkImageAspectFlags aspects)
{
    REQUIRE_STRICT(call,
                   !(aspects & DEPTH_STENCIL_ASPECTS) || call->family->queueFlags & VK_QUEUE_GRAPHICS_BIT ||
                       (relaxed && call->device->features.maintenance10),
                   rule, "copying aspects %#x needs a graphics queue%s", aspects,
                   relaxed ? ", or the maintenance10 feature" : "");
}

/* The rules of this and the next are strict. */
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
    if (rotation_transposes(rotation))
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

static OUT_OF_LINE bool check_rotated_box(struct call *call, const struct memory_image_rules *rules,
                                          struct image_operand *operand, const VkBufferImageCopy2 *region,
                                          enum rotation *rotation, struct texel_box *box)
{
    if (!check_rotation(call, region->pNext, rotation))
        return false;
    check_rotated_image(call, rules, operand->range.image, *rotation);
    struct image_rules rotated_rules = rotated_image_rules(rules, *rotation);
    struct image_operand rotated = *operand;
    rotated.rules = &rotated_rules;
    *box = rotated_box(region->imageOffset, region->imageExtent, *rotation);
    bool inside = check_box(call, &rotated, box);
    operand->range = rotated.range;
    return inside;
}

/* Returns whether there is anything to copy. */
static bool check_region(struct call *call, const struct memory_image_rules *rules, struct image_operand *operand,
                         const VkBufferImageCopy2 *region, enum rotation *rotation, struct texel_box *box)
{
    const struct format *format = operand->plane->format;
    if (call->strict) {
        check_start(call, rules, operand, region->bufferOffset);
        check_rows(call, rules, format, region);
    }
    uint32_t length = region->bufferRowLength;
    uint64_t length_el = format->block_width_px > 1 ? length / format->block_width_px : length;
    REQUIRE(call, length_el * format->element_B <= INT32_MAX || !rules->row_pitch, rules->row_pitch,
            "a row length of %u texels of %s is 2 GiB or more", length, format->name);
    bool has_texels = check_extent(call, rules->nonzero, region->imageExtent);

    *rotation = ROTATE_0;
    *box = box_at(region->imageOffset, region->imageExtent);
    bool inside = rules->rotated_inside && FIND_IN_CHAIN(region->pNext, COPY_COMMAND_TRANSFORM_INFO_QCOM)
                      ? check_rotated_box(call, rules, operand, region, rotation, box)
                      : check_box(call, operand, box);
    return inside && has_texels && operand->range.layer_count;
}

void lower_memory_image_box(struct command *command, const struct memory_image_rules *rules,
                            struct image_operand *operand, const struct buffer_span *memory,
                            const VkBufferImageCopy2 *region)
{
    struct call *call = &command->call;
    enum rotation rotation;
    struct texel_box box;
    if (!check_region(call, rules, operand, region, &rotation, &box))
        return;
    const struct format *format = operand->plane->format;
    struct memory_rows rows = rows_of(format, region, range_slice_count(&operand->range));
    REQUIRE(call, rows.footprint_B <= memory->size_B, rules->fits,
            "the rows take %" PRIu64 " bytes from %" PRIu64 " on, but only %" PRIu64 " are there", rows.footprint_B,
            region->bufferOffset, memory->size_B);
    struct operation *operation = call_is_sound(call) ? command_push_operation(command) : NULL;
    if (!operation)
        return;

    bool uploads = rules->direction == TO_IMAGE;
    struct copy *copy = &operation->copy;
    operation->kind = OPERATION_COPY;
    *(uploads ? &copy->src : &copy->dst) = /* without surface_linear(), whose result the compiler would copy */
        (struct window){{memory->bytes, rows.slice_pitch_B, rows.row_pitch_B, format->element_B}};
    *(uploads ? &copy->dst : &copy->src) = operand_window(operand, operand->plane, &box);
    copy->extent = uploads ? rows.extent : extent_rotated(rows.extent, rotation);
    copy->rotation = uploads ? rotation : (4 - rotation) % 4;

    if (rules->depth_range && depth_can_be_out_of_range(call, format)) {
        struct depth_claim *claim = call_push(call, &command->work.depth_claims, sizeof(*claim));
        if (claim)
            *claim = (struct depth_claim){rules->depth_range, call->region, copy->src.surface, copy->extent};
    }
    if (call->device->keeps_accesses) {
        struct target bytes = span_target(*memory), image = operand_target(operand, operand->plane->aspect);
        command_add_targets(command, operation, uploads ? &bytes : &image, uploads ? &image : &bytes);
    }
}

void lower_memory_image_copy(struct command *command, const struct memory_image_rules *rules,
                             struct image_operand *operand, const struct buffer_span *memory,
                             const VkBufferImageCopy2 *region)
{
    struct call *call = &command->call;
    VkImageAspectFlags aspects = region->imageSubresource.aspectMask;
    check_depth_stencil_queue(call, rules->depth_stencil_queue, rules->relaxed_queues, aspects);
    REQUIRE(call, is_one_bit(aspects), rules->single_aspect, "aspects %#x are not a single one", aspects);
    if (check_subresource(call, operand, &region->imageSubresource))
        lower_memory_image_box(command, rules, operand, memory, region);
}
