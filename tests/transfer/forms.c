/* Words one transfer in each of its forms, and repeats it on the models. */
#include "tests/transfer/forms.h"

const char *const form_names[FORM_COUNT] = {"original form", "2 form", "host form", "address form", "indirect form"};
const VkSurfaceTransformFlagBitsKHR rotations[4] = {
    VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR, VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR,
    VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR, VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR};

#define ROTATION(rotation) \
    ((rotation) ? INFO(CopyCommandTransformInfoQCOM, COPY_COMMAND_TRANSFORM_INFO_QCOM, .transform = (rotation)) : NULL)

static VkExtent3D transfer_extent_el(const struct transfer *transfer)
{
    VkExtent3D extent = extent_in_elements(transfer->twin->image.format, transfer->region.imageExtent);
    extent.depth *= twin_layer_count(transfer->twin, transfer->region.imageSubresource);
    return extent;
}

uint64_t transfer_size_B(const struct transfer *transfer)
{
    VkExtent3D extent = transfer_extent_el(transfer);
    return buffer_offset_B(twin_model(transfer->twin, transfer->region.imageSubresource)->format, &transfer->region,
                           (VkOffset3D){extent.width, extent.height - 1, extent.depth - 1});
}

/* The members that the regions of all forms end with. */
#define IMAGE_SIDE(region)                                                              \
    .imageSubresource = (region).imageSubresource, .imageOffset = (region).imageOffset, \
    .imageExtent = (region).imageExtent

static void record_transfer_2(VkCommandBuffer cmd, const struct transfer *transfer, VkBuffer buffer)
{
    VkBufferImageCopy region = transfer->region;
    VkImage image = transfer->twin->image.handle;
    const VkBufferImageCopy2 *copy =
        INFO(BufferImageCopy2, BUFFER_IMAGE_COPY_2, ROTATION(transfer->rotation), region.bufferOffset,
             region.bufferRowLength, region.bufferImageHeight, IMAGE_SIDE(region));
    if (transfer->download)
        vkCmdCopyImageToBuffer2(
            cmd, INFO(CopyImageToBufferInfo2, COPY_IMAGE_TO_BUFFER_INFO_2, NULL, image, GENERAL, buffer, 1, copy));
    else
        vkCmdCopyBufferToImage2(
            cmd, INFO(CopyBufferToImageInfo2, COPY_BUFFER_TO_IMAGE_INFO_2, NULL, buffer, image, GENERAL, 1, copy));
}

static VkResult transfer_on_host(const struct transfer *transfer, uint8_t *data)
{
    VkBufferImageCopy region = transfer->region;
    VkImage image = transfer->twin->image.handle;
    if (transfer->download)
        return CALL(vkCopyImageToMemoryEXT, gpu.device,
                    INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, NULL, 0, image, GENERAL, 1,
                         INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, NULL, data + region.bufferOffset,
                              region.bufferRowLength, region.bufferImageHeight, IMAGE_SIDE(region))));
    return CALL(vkCopyMemoryToImageEXT, gpu.device,
                INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, NULL, 0, image, GENERAL, 1,
                     INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, NULL, data + region.bufferOffset,
                          region.bufferRowLength, region.bufferImageHeight, IMAGE_SIDE(region))));
}

static void record_address_transfer(VkCommandBuffer cmd, const struct transfer *transfer, const struct buffer *buffer)
{
    VkBufferImageCopy region = transfer->region;
    const VkCopyDeviceMemoryImageInfoKHR *info =
        INFO(CopyDeviceMemoryImageInfoKHR, COPY_DEVICE_MEMORY_IMAGE_INFO_KHR, NULL, transfer->twin->image.handle, 1,
             INFO(DeviceMemoryImageCopyKHR, DEVICE_MEMORY_IMAGE_COPY_KHR, ROTATION(transfer->rotation),
                  {buffer->address + region.bufferOffset, buffer->size_B - region.bufferOffset}, 0,
                  region.bufferRowLength, region.bufferImageHeight, .imageLayout = GENERAL, IMAGE_SIDE(region)));
    (transfer->download ? EXT(vkCmdCopyImageToMemoryKHR) : EXT(vkCmdCopyMemoryToImageKHR))(cmd, info);
}

static void record_indirect_upload(VkCommandBuffer cmd, const struct transfer *transfer, const struct buffer *buffer)
{
    VkBufferImageCopy region = transfer->region;
    const struct image *image = &transfer->twin->image;
    /* This form alone names the slices of a 3D image as layers. */
    if (image->info.imageType == VK_IMAGE_TYPE_3D) {
        region.imageSubresource.baseArrayLayer = region.imageOffset.z;
        region.imageSubresource.layerCount = region.imageExtent.depth;
    }
    VkCopyMemoryToImageIndirectCommandKHR command = {buffer->address + region.bufferOffset, region.bufferRowLength,
                                                     region.bufferImageHeight, IMAGE_SIDE(region)};
    VkStridedDeviceAddressRangeKHR range = {make_buffer(sizeof(command), &command).address, sizeof(command),
                                            sizeof(command)};
    CALL(vkCmdCopyMemoryToImageIndirectKHR, cmd,
         INFO(CopyMemoryToImageIndirectInfoKHR, COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR, NULL, 0, 1, range,
              image->handle, GENERAL, &region.imageSubresource));
}

VkResult record_transfer(VkCommandBuffer cmd, const struct transfer *transfer, const struct buffer *buffer)
{
    VkImage image = transfer->twin->image.handle;
    if (transfer->form == FORM_HOST)
        return transfer_on_host(transfer, buffer->data);
    if (transfer->form == FORM_2)
        record_transfer_2(cmd, transfer, buffer->handle);
    else if (transfer->form == FORM_ADDRESS)
        record_address_transfer(cmd, transfer, buffer);
    else if (transfer->form == FORM_INDIRECT)
        record_indirect_upload(cmd, transfer, buffer);
    else if (transfer->download)
        vkCmdCopyImageToBuffer(cmd, image, GENERAL, buffer->handle, 1, &transfer->region);
    else
        vkCmdCopyBufferToImage(cmd, buffer->handle, image, GENERAL, 1, &transfer->region);
    return VK_SUCCESS;
}

void model_transfer(const struct transfer *transfer, uint8_t *buffer)
{
    const VkBufferImageCopy *region = &transfer->region;
    const struct picture *model = twin_model(transfer->twin, region->imageSubresource);
    VkOffset3D origin = twin_position(transfer->twin, region->imageSubresource, region->imageOffset);
    VkExtent3D extent = transfer_extent_el(transfer);
    FOR_EACH_POSITION(at, extent) {
        uint8_t *in_image = picture_element(model, offset_sum(origin, rotate_position(at, transfer->rotation)));
        uint8_t *in_buffer = buffer + buffer_offset_B(model->format, region, at);
        memcpy(transfer->download ? in_buffer : in_image, transfer->download ? in_image : in_buffer,
               model->format->element_B);
    }
}

/*
 * An address has to be a multiple of the element size, even of 3, so for those forms the bytes
 * start a little way in.
 */
static struct buffer make_transfer_buffer(enum form form, uint64_t size_B, const void *data)
{
    if (form < FORM_ADDRESS)
        return make_buffer(size_B, data);
    struct buffer whole = make_buffer(size_B + ANY_ELEMENT_ALIGNMENT_B, NULL);
    VkDeviceAddress address = align_up(whole.address, ANY_ELEMENT_ALIGNMENT_B);
    return (struct buffer){.address = address, memcpy(whole.data + (address - whole.address), data, size_B), size_B};
}

const uint8_t *check_transfer(struct transfer transfer)
{
    char what[64];
    snprintf(what, sizeof(what), "%s, %s, transform %u", transfer.download ? "download" : "upload",
             form_names[transfer.form], transfer.rotation);
    set_twin_case(what, transfer.twin, NULL);
    uint64_t size_B = transfer_size_B(&transfer);
    uint8_t *expected = random_bytes(size_B);
    if (twin_model(transfer.twin, transfer.region.imageSubresource)->format->id == VK_FORMAT_X8_D24_UNORM_PACK32)
        for (uint64_t at_B = 3; at_B < size_B; at_B += 4)
            expected[at_B] = 0;
    struct buffer buffer = make_transfer_buffer(transfer.form, size_B, expected);

    VkCommandBuffer cmd = begin();
    assert_vk(record_transfer(cmd, &transfer, &buffer));
    submit(cmd);
    model_transfer(&transfer, expected);
    assert_bytes(buffer.data, expected, size_B);
    check_twin(transfer.twin);
    return buffer.data;
}

void check_transfer_forms(struct twin *twin, VkBufferImageCopy region)
{
    FOR_EACH_FORM(form, region.bufferOffset % 4 ? FORM_ADDRESS : FORM_INDIRECT) {
        check_transfer((struct transfer){form, twin, region});
        if (form != FORM_INDIRECT)
            check_transfer((struct transfer){form, twin, region, .download = true});
    }
}

VkResult record_copy(VkCommandBuffer cmd, enum form form, const struct twin *src, const struct twin *dst,
                     VkImageCopy region)
{
    VkImage from = src->image.handle, to = dst->image.handle;
    const VkImageCopy2 *copy = INFO(ImageCopy2, IMAGE_COPY_2, NULL, region.srcSubresource, region.srcOffset,
                                    region.dstSubresource, region.dstOffset, region.extent);
    if (form == FORM_HOST)
        return CALL(
            vkCopyImageToImageEXT, gpu.device,
            INFO(CopyImageToImageInfoEXT, COPY_IMAGE_TO_IMAGE_INFO_EXT, NULL, 0, from, GENERAL, to, GENERAL, 1, copy));
    if (form == FORM_2)
        vkCmdCopyImage2(cmd, INFO(CopyImageInfo2, COPY_IMAGE_INFO_2, NULL, from, GENERAL, to, GENERAL, 1, copy));
    else
        vkCmdCopyImage(cmd, from, GENERAL, to, GENERAL, 1, &region);
    return VK_SUCCESS;
}

void model_copy(struct twin *src, struct twin *dst, VkImageCopy region)
{
    VkExtent3D extent = extent_in_elements(src->image.format, region.extent);
    extent.depth = MAX(extent.depth, twin_layer_count(src, region.srcSubresource)) * src->image.info.samples;
    VkOffset3D from = twin_position(src, region.srcSubresource, region.srcOffset);
    VkOffset3D to = twin_position(dst, region.dstSubresource, region.dstOffset);
    bool both = region.srcSubresource.aspectMask == (DEPTH | STENCIL);
    FOR_EACH_BIT(aspect, region.srcSubresource.aspectMask) {
        if (both)
            region.srcSubresource.aspectMask = region.dstSubresource.aspectMask = aspect;
        const struct picture *source = twin_model(src, region.srcSubresource);
        const struct picture *target = twin_model(dst, region.dstSubresource);
        FOR_EACH_POSITION(at, extent)
            memcpy(picture_element(target, offset_sum(to, at)), picture_element(source, offset_sum(from, at)),
                   source->format->element_B);
    }
}

void check_copy(enum form form, struct twin *src, struct twin *dst, VkImageCopy region)
{
    set_twin_case(form_names[form], src, dst);
    VkCommandBuffer cmd = begin();
    assert_vk(record_copy(cmd, form, src, dst, region));
    submit(cmd);
    model_copy(src, dst, region);
    check_twin(dst);
}

VkImageBlit whole_blit(const struct twin *src, const struct twin *dst)
{
    VkExtent3D from = src->image.info.extent, to = dst->image.info.extent;
    return (VkImageBlit){{all_aspects(src->image.format), 0, 0, 1},
                         {{0}, {from.width, from.height, from.depth}},
                         {all_aspects(dst->image.format), 0, 0, 1},
                         {{0}, {to.width, to.height, to.depth}}};
}

void record_blit(VkCommandBuffer cmd, const struct blit *blit)
{
    VkImage from = blit->src->image.handle, to = blit->dst->image.handle;
    VkImageBlit region = blit->region;
    const VkImageBlit2 *region_2 = INFO(ImageBlit2, IMAGE_BLIT_2, ROTATION(blit->rotation), region.srcSubresource,
                                        {region.srcOffsets[0], region.srcOffsets[1]}, region.dstSubresource,
                                        {region.dstOffsets[0], region.dstOffsets[1]});
    const void *weights = INFO(BlitImageCubicWeightsInfoQCOM, BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM, NULL, blit->weights);
    if (blit->form == FORM_2)
        vkCmdBlitImage2(cmd, INFO(BlitImageInfo2, BLIT_IMAGE_INFO_2, blit->weights ? weights : NULL, from, GENERAL, to,
                                  GENERAL, 1, region_2, blit->filter));
    else
        vkCmdBlitImage(cmd, from, GENERAL, to, GENERAL, 1, &region, blit->filter);
}

static void box_in_slices(const struct twin *twin, VkImageSubresourceLayers layers, const VkOffset3D given[2],
                          VkOffset3D box[2])
{
    for (unsigned i = 0; i < 2; i++)
        box[i] =
            (VkOffset3D){given[i].x, given[i].y, layers.baseArrayLayer + given[i].z * twin_layer_count(twin, layers)};
}

void accept_blit(const struct blit *blit)
{
    VkImageSubresourceLayers from = blit->region.srcSubresource, to = blit->region.dstSubresource;
    struct blit_model model = {.filter = blit->filter, .weights = blit->weights, .rotation = blit->rotation};
    box_in_slices(blit->src, from, blit->region.srcOffsets, model.src_box);
    box_in_slices(blit->dst, to, blit->region.dstOffsets, model.dst_box);
    VkOffset3D a = model.dst_box[0], b = model.dst_box[1], origin = {MIN(a.x, b.x), MIN(a.y, b.y), MIN(a.z, b.z)};
    VkExtent3D extent = {abs(a.x - b.x), abs(a.y - b.y), abs(a.z - b.z)};
    FOR_EACH_BIT(aspect, extent.width && extent.height ? from.aspectMask : 0) {
        from.aspectMask = to.aspectMask = aspect;
        model.src = blit->decoded ?: twin_model(blit->src, from);
        FOR_EACH_POSITION(at, extent)
            accept_texel(blit->dst, to, offset_sum(origin, at), blit_texel(&model, offset_sum(origin, at)));
    }
}

void check_blit(struct blit blit)
{
    char what[200];
    const VkOffset3D *a = blit.region.srcOffsets, *b = blit.region.dstOffsets;
    snprintf(what, sizeof(what),
             "blit, %s, filter %u, weights %u, transform %u, %d,%d,%d to %d,%d,%d into %d,%d,%d to %d,%d,%d",
             form_names[blit.form], blit.filter, blit.weights, blit.rotation, a[0].x, a[0].y, a[0].z, a[1].x, a[1].y,
             a[1].z, b[0].x, b[0].y, b[0].z, b[1].x, b[1].y, b[1].z);
    set_twin_case(what, blit.src, blit.dst);
    RUN(record_blit, &blit);
    fetch_twin(blit.dst);
    accept_blit(&blit);
    compare_twin(blit.dst);
}

void accept_resolve(struct twin *src, struct twin *dst, VkImageResolve region, VkResolveModeFlagBits mode,
                    bool skip_srgb)
{
    uint32_t samples = src->image.info.samples;
    VkOffset3D from = twin_position(src, region.srcSubresource, region.srcOffset);
    VkOffset3D to = twin_position(dst, region.dstSubresource, region.dstOffset);
    region.extent.depth = twin_layer_count(src, region.srcSubresource);
    FOR_EACH_POSITION(at, region.extent) {
        VkOffset3D first_sample = offset_sum(from, (VkOffset3D){at.x, at.y, at.z * samples});
        accept_texel(dst, region.dstSubresource, offset_sum(to, at),
                     resolve_texel(twin_model(src, region.srcSubresource), first_sample, samples, mode, skip_srgb));
    }
}

VkClearValue random_clear_value(const struct format_info *format)
{
    const struct format_info *first = format_info(format->parts[0].format);
    uint8_t texel[16];
    random_fill(texel, sizeof(texel));
    if (first->kind == SFLOAT || first->kind == UFLOAT)
        encode_texel(first, (struct color){{random_unit(), random_unit(), random_unit(), random_unit()}}, texel);
    struct color color = decode_texel(first, texel);

    VkClearValue value;
    for (unsigned i = 0; i < 4; i++) {
        if (is_integer(format))
            value.color.uint32[i] = (uint32_t)(int64_t)color.channels[i];
        else
            value.color.float32[i] = color.channels[i];
    }
    /* Only the low bits of a stencil value count. A float holds few 24-bit depths exactly, but it holds the ends. */
    if (is_depth_or_stencil(format))
        value.depthStencil.stencil = random_bits();
    if (first->fields[0].bits == 24)
        value.depthStencil.depth = random_below(2);
    if (format->id == VK_FORMAT_S8_UINT)
        value.depthStencil.depth = 0;
    return value;
}

static struct color clear_color(const struct format_info *part_format, VkClearValue value)
{
    if (part_format->id == VK_FORMAT_S8_UINT)
        return (struct color){{value.depthStencil.stencil & 0xff}};
    struct color color;
    for (unsigned i = 0; i < 4; i++)
        color.channels[i] = part_format->kind == UINT   ? (double)value.color.uint32[i]
                            : part_format->kind == SINT ? (double)value.color.int32[i]
                                                        : (double)value.color.float32[i];
    return color;
}

void model_clear(struct twin *twin, VkImageSubresourceLayers layers, VkRect2D area, VkClearValue value)
{
    VkOffset3D origin = twin_position(twin, layers, (VkOffset3D){area.offset.x, area.offset.y});
    VkExtent3D extent = {area.extent.width, area.extent.height,
                         twin_layer_count(twin, layers) * twin->image.info.samples};
    FOR_EACH_BIT(aspect, layers.aspectMask) {
        layers.aspectMask = aspect;
        const struct picture *model = twin_model(twin, layers);
        uint8_t texel[16];
        encode_texel(model->format, clear_color(model->format, value), texel);
        FOR_EACH_POSITION(at, extent)
            memcpy(picture_element(model, offset_sum(origin, at)), texel, model->format->element_B);
    }
}
