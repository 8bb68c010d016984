/* Copies between buffers and images: every format, shape and form, with random regions. */
#include "tests/transfer/forms.h"

static struct transfer random_transfer(struct twin *twin, enum form form, bool download)
{
    VkBufferImageCopy region = {.imageSubresource = random_layers(twin)};
    random_box(twin, region.imageSubresource, &region.imageOffset, &region.imageExtent);
    const struct format_info *format = twin_model(twin, region.imageSubresource)->format;
    VkExtent3D extent_el = extent_in_elements(format, region.imageExtent);
    if (random_below(2))
        region.bufferRowLength = (extent_el.width + random_below(9)) * format->block_width_px;
    if (random_below(2))
        region.bufferImageHeight = (extent_el.height + random_below(3)) * format->block_height_px;
    region.bufferOffset = random_below(20) * format->element_B;
    if (form == FORM_INDIRECT || is_depth_or_stencil(format))
        region.bufferOffset *= 4;
    return (struct transfer){form, twin, region, download};
}

static void check_random_transfers(struct image_options options, enum form form)
{
    struct twin *twin = make_twin(options);
    check_transfer(random_transfer(twin, form, false));
    check_transfer(random_transfer(twin, form == FORM_INDIRECT ? FORM_ORIGINAL : form, true));
    release_since(0);
}

static void every_format_is_copied_in_every_shape(void **state)
{
    FOR_EACH_FORMAT(format) {
        enum form form = random_below(FORM_COUNT);
        for (enum shape shape = 0; shape < SHAPE_COUNT; shape++) {
            struct image_options options = random_image(format, shape);
            if (image_is_supported(options))
                check_random_transfers(options, (form + shape) % FORM_COUNT);
            else if (shape == SHAPE_2D || shape == SHAPE_TILED ||
                     !(format->ycbcr || format->compressed || is_depth_or_stencil(format)))
                fail_case("%s lacks shape %u", format->name, shape);
        }
    }
}

static void disjoint_planes_are_copied_one_by_one(void **state)
{
    FOR_EACH_FORMAT(format) {
        if (!format->ycbcr || format->part_count == 1)
            continue;
        FOR_EACH_FORM(form, FORM_INDIRECT) {
            struct image_options options = random_image(format, form % 2 ? SHAPE_TILED : SHAPE_2D);
            options.flags = VK_IMAGE_CREATE_DISJOINT_BIT;
            check_random_transfers(options, form);
        }
    }
}

static void stencil_has_its_own_usage(void **state)
{
    VkImageUsageFlags usage =
        VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT;
    struct twin *twin = TWIN(D24_UNORM_S8_UINT, 9, 7, .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
                             .next = INFO(ImageStencilUsageCreateInfo, IMAGE_STENCIL_USAGE_CREATE_INFO, NULL, usage));
    check_transfer_forms(twin, (VkBufferImageCopy){0, 0, 0, {STENCIL, 0, 0, 1}, {1, 2}, {7, 3, 1}});
}

/* Takes the same box of the image from the corner at which a rotated copy starts. */
static void rotate_region(struct transfer *transfer, unsigned quarter_turns)
{
    VkBufferImageCopy *region = &transfer->region;
    VkExtent3D box = region->imageExtent;
    transfer->rotation = rotations[quarter_turns];
    region->imageOffset.x += quarter_turns == 1 || quarter_turns == 2 ? box.width : 0;
    region->imageOffset.y += quarter_turns >= 2 ? box.height : 0;
    if (quarter_turns % 2)
        region->imageExtent = (VkExtent3D){box.height, box.width, 1};
    region->bufferRowLength = random_below(2) * (region->imageExtent.width + random_below(9));
    region->bufferImageHeight = random_below(2) * (region->imageExtent.height + random_below(3));
}

static void rotated_copies_turn_about_the_offset(void **state)
{
    static const enum shape shapes[] = {SHAPE_2D, SHAPE_TILED, SHAPE_LINEAR};
    FOR_EACH_FORMAT(format) {
        if (format->block_width_px > 1 || (format->ycbcr && format->part_count > 1))
            continue;
        struct image_options options = random_image(format, RANDOM_ITEM(shapes));
        struct twin *twin = make_twin(image_is_supported(options) ? options : random_image(format, SHAPE_2D));
        for (unsigned turns = 0; turns < 4; turns++) {
            enum form form = random_below(2) ? FORM_2 : FORM_ADDRESS;
            struct transfer transfer = random_transfer(twin, form, random_below(2));
            rotate_region(&transfer, turns);
            check_transfer(transfer);
        }
        release_since(0);
    }
}

/* Large enough for several threads, and ragged at every edge. */
static void large_copies_are_split_without_seams(void **state)
{
    static const VkFormat formats[] = {VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R32G32B32A32_UINT};
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        struct twin *twin =
            make_twin((struct image_options){formats[i], 760, 1900 / format_info(formats[i])->element_B});
        VkExtent3D extent = {751, twin->image.info.extent.height - 7, 1};
        for (unsigned turn = 0; turn < 8; turn++) {
            size_t mark = release_mark();
            struct transfer transfer = {FORM_2, twin, {0, 0, 0, LEVEL(0), {5, 3}, extent}, .download = turn % 2};
            rotate_region(&transfer, turn / 2);
            check_transfer(transfer);
            release_since(mark);
        }
    }
}

/* More than the caches hold, which a driver may store in another way.  */
static void image_larger_than_the_caches_is_copied(void **state)
{
    struct twin *src = TWIN(R32G32B32A32_UINT, 1500, 1400), *dst = TWIN(R32G32B32A32_UINT, 1500, 1400);
    check_copy(FORM_2, src, dst, (VkImageCopy){LEVEL(0), {1, 2}, LEVEL(0), {3, 1}, {1497, 1398, 1}});
}

static void indirect_upload_takes_many_commands_by_their_stride(void **state)
{
    enum { COUNT = 5, STRIDE_B = sizeof(VkCopyMemoryToImageIndirectCommandKHR) + 16 };
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 33, 9, .layers = COUNT);
    struct buffer texels = make_buffer(4096, random_bytes(4096)), list = make_buffer(COUNT * STRIDE_B, NULL);
    VkImageSubresourceLayers layers[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        layers[i] = (VkImageSubresourceLayers){COLOR, 0, COUNT - 1 - i, 1};
        VkBufferImageCopy region = {100 * i, 35, 0, layers[i]};
        random_box(twin, layers[i], &region.imageOffset, &region.imageExtent);
        /* This form alone allows an empty region. */
        if (i == 2)
            region.imageExtent.width = 0;
        else
            model_transfer(&(struct transfer){.twin = twin, region}, texels.data);
        *(VkCopyMemoryToImageIndirectCommandKHR *)(list.data + i * STRIDE_B) =
            (VkCopyMemoryToImageIndirectCommandKHR){texels.address + region.bufferOffset,
                                                    region.bufferRowLength,
                                                    0,
                                                    layers[i],
                                                    region.imageOffset,
                                                    region.imageExtent};
    }
    RUN(EXT(vkCmdCopyMemoryToImageIndirectKHR),
        INFO(CopyMemoryToImageIndirectInfoKHR, COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR, NULL, 0, COUNT,
             {list.address, list.size_B, STRIDE_B}, twin->image.handle, GENERAL, layers));
    check_twin(twin);
}

static void images_reach_the_limits(void **state)
{
    static const struct image_options images[] = {{VK_FORMAT_R8G8B8A8_UNORM, 32768, .levels = 16},
                                                  {VK_FORMAT_R8_UNORM, 32768, 8, .levels = 16},
                                                  {VK_FORMAT_R16_UNORM, 3, 32768, .levels = 16},
                                                  {VK_FORMAT_R8G8B8_UNORM, 3, 2, .layers = 2048},
                                                  {VK_FORMAT_R8G8_UNORM, 2, 3, 2048, .levels = 12}};
    for (size_t i = 0; i < ARRAY_SIZE(images); i++) {
        struct twin *twin = make_twin(images[i]);
        VkExtent3D size = twin->image.info.extent;
        VkImageSubresourceLayers last = {COLOR, 0, twin->image.info.arrayLayers - 1, 1};
        check_transfer_forms(
            twin, (VkBufferImageCopy){0, 0, 0, last, {size.width - 1, size.height - 1, size.depth - 1}, {1, 1, 1}});
        check_transfer(random_transfer(twin, FORM_2, false));
        release_since(0);
    }
}

static void overlapping_uploads_take_effect_in_order(void **state)
{
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 512, 400);
    struct buffer buffer = make_buffer(2 << 20, random_bytes(2 << 20));
    VkBufferImageCopy regions[24];
    for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
        struct transfer transfer = random_transfer(twin, FORM_ORIGINAL, false);
        regions[i] = transfer.region;
        model_transfer(&transfer, buffer.data);
    }
    RUN(vkCmdCopyBufferToImage, buffer.handle, twin->image.handle, GENERAL, ARRAY_SIZE(regions), regions);
    check_twin(twin);
}

static void overlapping_downloads_take_effect_in_order(void **state)
{
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 512, 400);
    uint8_t *expected = random_bytes(2 << 20);
    struct buffer buffer = make_buffer(2 << 20, expected);
    VkBufferImageCopy regions[24];
    for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
        struct transfer transfer = random_transfer(twin, FORM_ORIGINAL, true);
        regions[i] = transfer.region;
        model_transfer(&transfer, expected);
    }
    RUN(vkCmdCopyImageToBuffer, twin->image.handle, GENERAL, buffer.handle, ARRAY_SIZE(regions), regions);
    assert_bytes(buffer.data, expected, buffer.size_B);
}

TEST_MAIN(TEST(every_format_is_copied_in_every_shape), TEST(disjoint_planes_are_copied_one_by_one),
          TEST(stencil_has_its_own_usage), TEST(image_larger_than_the_caches_is_copied),
          TEST(indirect_upload_takes_many_commands_by_their_stride), TEST(images_reach_the_limits),
          /* The layer judges a rotated region as if it were not rotated. */
          TEST_WITH(rotated_copies_turn_about_the_offset, .no_layer = true),
          TEST_WITH(large_copies_are_split_without_seams, .no_layer = true),
          TEST_INVALID(overlapping_uploads_take_effect_in_order),
          TEST_INVALID(overlapping_downloads_take_effect_in_order))
