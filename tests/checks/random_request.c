/* Starts from a plausible request, and spoils a few of its members. */
#include "tests/checks/random_request.h"

/* Formats that can be copied into each other stand together. */
#define F(NAME) VK_FORMAT_##NAME
static const VkFormat formats[] = {
    F(R8_UNORM),
    F(R8_UINT),
    F(A8_UNORM_KHR),
    F(S8_UINT),
    F(G8_B8R8_2PLANE_420_UNORM),
    F(G8_B8_R8_3PLANE_422_UNORM),
    F(R16_SINT),
    F(R16_SFLOAT),
    F(D16_UNORM),
    F(R8G8B8_SRGB),
    F(R8G8B8A8_UNORM),
    F(G8B8G8R8_422_UNORM),
    F(R32_UINT),
    F(R32_SFLOAT),
    F(D32_SFLOAT),
    F(D32_SFLOAT_S8_UINT),
    F(D24_UNORM_S8_UINT),
    F(R32G32_UINT),
    F(BC1_RGB_UNORM_BLOCK),
    F(R64_SFLOAT),
    F(BC7_UNORM_BLOCK),
    F(ASTC_5x4_UNORM_BLOCK),
    F(R32G32B32A32_SFLOAT),
    F(R64G64B64A64_UINT),
};

static bool one_in(uint32_t count)
{
    return random_below(count) == 0;
}

static struct image_side random_image(size_t format_index, bool multisampled)
{
    const struct format_info *format = format_info(formats[MIN(format_index, ARRAY_SIZE(formats) - 1)]);
    struct image_side side = {format->id, 2, 2 * random_between(4, 10), 1,
                              3,          1, .layout = GENERAL,         .real_layout = GENERAL};
    if (multisampled && !format->ycbcr && !format->compressed && format->fields[0].bits < 64) {
        side.samples = 4;
    } else if (!format->ycbcr) {
        side.dimensions = one_in(2) ? 2 : random_between(1, 3);
        side.level_count = 3;
        side.linear = one_in(4);
    }
    bool layered = side.dimensions != 3;
    side.layers = (VkImageSubresourceLayers){format->parts[random_below(format->part_count)].aspect,
                                             random_below(side.level_count), layered ? random_below(2) : 0, 1};
    side.offset.x = one_in(3) ? (int32_t)format->block_width_px : 0;
    side.offset.y = one_in(3) && side.dimensions > 1 ? (int32_t)format->block_height_px : 0;
    return side;
}

static uint32_t spoil(uint32_t value, bool extreme)
{
    static const uint32_t ends[] = {INT32_MAX, INT32_MAX - 3, 1u << 31, UINT32_MAX, UINT32_MAX - 3, 1 << 29, 1 << 16};
    return extreme && one_in(3) ? RANDOM_ITEM(ends)
                                : value + random_between(value ? 0 : 1, 4) * (value && one_in(2) ? -1 : 1);
}

static void spoil_image(struct image_side *side, bool extreme)
{
    uint32_t *numbers[] = {&side->layers.mipLevel,     &side->layers.baseArrayLayer, &side->layers.layerCount,
                           &side->layers.aspectMask,   (uint32_t *)&side->offset.x,  (uint32_t *)&side->offset.y,
                           (uint32_t *)&side->offset.z};
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        if (one_in(40))
            *numbers[i] = spoil(*numbers[i], extreme);
    if (one_in(20))
        side->layers.layerCount = VK_REMAINING_ARRAY_LAYERS;
    if (one_in(60))
        side->usage = VK_IMAGE_USAGE_SAMPLED_BIT;
    if (one_in(40))
        side->layout = side->real_layout =
            random_between(VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
}

static void spoil_memory(struct memory_side *side, bool extreme)
{
    side->offset_B = one_in(8)   ? random_below(64)
                     : one_in(8) ? side->size_B - 16 * random_below(6)
                                 : 480 * random_below(2);
    if (extreme && one_in(20))
        side->offset_B = ((uint64_t)random_between(1, 2) << 63) - random_below(64);
    if (one_in(40))
        side->usage = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
}

/* Whole blocks, or up to the edge of the level. */
static uint32_t random_length(uint32_t size_px, int32_t offset, uint32_t block_px)
{
    return one_in(3) && size_px > (uint32_t)offset ? size_px - offset : block_px * random_between(1, 2);
}

struct request random_request(const struct command_form *form, bool extreme)
{
    struct request request = REQUEST();
    size_t index = random_below(ARRAY_SIZE(formats));
    while (form->traits & CLEARS_DEPTH && !is_depth_or_stencil(format_info(formats[index])) && !one_in(20))
        index = random_below(ARRAY_SIZE(formats));
    bool multisampled = form->traits & RESOLVES ? !one_in(20) : one_in(20);
    struct image_side *image = &request.image;
    *image = random_image(index, multisampled);
    request.other =
        random_image(one_in(3) ? index + random_below(3) : index, multisampled && !(form->traits & RESOLVES));
    if (!(form->traits & RESOLVES) && one_in(2))
        request.other = *image;
    request.same = form->src == form->dst && !(form->traits & RESOLVES) && one_in(10);
    if (request.same) {
        request.other = *image;
        request.other.offset.x = random_below(5);
    }

    const struct format_info *format = format_info(image->format);
    uint32_t level_px = MAX(image->side_px >> image->layers.mipLevel, 1);
    request.extent.width = random_length(level_px, image->offset.x, format->block_width_px);
    request.extent.height =
        image->dimensions == 1 ? 1 : random_length(level_px, image->offset.y, format->block_height_px);
    request.row_length = one_in(2) ? 0 : 20;
    request.image_height = one_in(2) ? 0 : 20;
    uint32_t *numbers[] = {&request.extent.width, &request.extent.height, &request.extent.depth,
                           &request.row_length,   &request.image_height,  &request.level_count};
    for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
        if (one_in(25))
            *numbers[i] = spoil(*numbers[i], extreme);

    request.size_B = one_in(6)               ? random_below(20)
                     : extreme && one_in(10) ? -(uint64_t)random_below(64)
                                             : 4 * random_between(1, 20);
    request.filter = one_in(2) ? VK_FILTER_NEAREST : one_in(3) ? VK_FILTER_CUBIC_EXT : VK_FILTER_LINEAR;
    request.rotation = one_in(8) ? 1 << random_below(4) : 0;
    request.family = one_in(8) ? random_below(3) : 0;
    request.twice = one_in(20);
    spoil_image(image, extreme);
    spoil_image(&request.other, extreme);
    spoil_memory(&request.memory, extreme);
    spoil_memory(&request.other_memory, extreme);
    return request;
}

static int describe_image(const struct image_side *side, char *text, size_t size)
{
    return snprintf(text, size, "%s %uD %u, aspects %#x, level %u, layers %u+%u, at (%d, %d, %d); ",
                    format_info(side->format)->name, side->dimensions, side->side_px, side->layers.aspectMask,
                    side->layers.mipLevel, side->layers.baseArrayLayer, side->layers.layerCount, side->offset.x,
                    side->offset.y, side->offset.z);
}

void describe_request(const struct request *request, char *text, size_t size)
{
    int used = describe_image(&request->image, text, size);
    used += describe_image(&request->other, text + used, size - used);
    snprintf(text + used, size - used, "%ux%ux%u, rows %ux%u, rotation %d, %zu bytes at %zu and %zu",
             request->extent.width, request->extent.height, request->extent.depth, request->row_length,
             request->image_height, request->rotation, (size_t)request->size_B, (size_t)request->memory.offset_B,
             (size_t)request->other_memory.offset_B);
}
