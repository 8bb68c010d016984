/* Calls each form of each command as a request describes it. */
#include "tests/checks/request.h"

/* The count and the array of a command's regions. */
#define REGIONS(Type, ...) 1 + stage->request->twice, ((Type[]){{__VA_ARGS__}, {__VA_ARGS__}})
#define TYPED(TYPE) VK_STRUCTURE_TYPE_##TYPE

#define ROTATION(request)                                                                                  \
    ((request)->rotation                                                                                   \
         ? INFO(CopyCommandTransformInfoQCOM, COPY_COMMAND_TRANSFORM_INFO_QCOM, NULL, (request)->rotation) \
         : NULL)
#define IMAGE_OF(end) (end)->image_handle, (end)->image.layout
#define CORNER_OF(end) (end)->image.layers, (end)->image.offset
#define RANGE_OF(end, size_B) {(end)->address, (end)->memory.range_B ?: (size_B)}, (end)->memory.flags
#define ROWS_OF(request, end) (request)->row_length, (request)->image_height, CORNER_OF(end), (request)->extent

static VkStridedDeviceAddressRangeKHR put_parameters(const struct stage *stage, const void *region, size_t region_B)
{
    const struct end *end = &stage->parameters;
    uint64_t stride_B = stage->request->stride_B;
    for (unsigned i = 0; end->pointer && i <= stage->request->twice; i++)
        memcpy(end->pointer + i * stride_B, region, region_B);
    return (VkStridedDeviceAddressRangeKHR){end->address, end->memory.range_B ?: 2 * stride_B, stride_B};
}

static VkAddressCopyFlagsKHR copy_flags(const struct end *end)
{
    return end->memory.flags & VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR ? VK_ADDRESS_COPY_PROTECTED_BIT_KHR : 0;
}

static void copy_bytes(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    uint64_t from_B = src->memory.offset_B, to_B = dst->memory.offset_B, size_B = request->size_B;
    VkCopyMemoryIndirectCommandKHR region = {src->address, dst->address, size_B};
    if (stage->form->traits & INDIRECT)
        CALL(vkCmdCopyMemoryIndirectKHR, stage->cmd,
             INFO(CopyMemoryIndirectInfoKHR, COPY_MEMORY_INDIRECT_INFO_KHR, NULL, copy_flags(src), copy_flags(dst),
                  1 + request->twice, put_parameters(stage, &region, sizeof(region))));
    else if (stage->form->traits & BY_ADDRESS)
        CALL(vkCmdCopyMemoryKHR, stage->cmd,
             INFO(CopyDeviceMemoryInfoKHR, COPY_DEVICE_MEMORY_INFO_KHR, NULL,
                  REGIONS(VkDeviceMemoryCopyKHR, TYPED(DEVICE_MEMORY_COPY_KHR), NULL, RANGE_OF(src, size_B),
                          RANGE_OF(dst, size_B))));
    else if (stage->form->traits & EXTENSIBLE)
        vkCmdCopyBuffer2(stage->cmd, INFO(CopyBufferInfo2, COPY_BUFFER_INFO_2, NULL, src->buffer, dst->buffer,
                                          REGIONS(VkBufferCopy2, TYPED(BUFFER_COPY_2), NULL, from_B, to_B, size_B)));
    else
        vkCmdCopyBuffer(stage->cmd, src->buffer, dst->buffer, REGIONS(VkBufferCopy, from_B, to_B, size_B));
}

static void fill(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    VkDeviceAddressRangeKHR range = {dst->address, dst->memory.range_B ?: request->size_B};
    if (stage->form->traits & BY_ADDRESS)
        CALL(vkCmdFillMemoryKHR, stage->cmd, &range, dst->memory.flags, 7);
    else
        vkCmdFillBuffer(stage->cmd, dst->buffer, dst->memory.offset_B, request->size_B, 7);
}

static void update(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    VkDeviceAddressRangeKHR range = {dst->address, dst->memory.range_B ?: request->size_B};
    const void *data = request->no_value ? NULL : stage->bytes;
    if (stage->form->traits & BY_ADDRESS)
        CALL(vkCmdUpdateMemoryKHR, stage->cmd, &range, dst->memory.flags, request->size_B, data);
    else
        vkCmdUpdateBuffer(stage->cmd, dst->buffer, dst->memory.offset_B, request->size_B, data);
}

static void copy_by_address(struct stage *stage, PFN_vkCmdCopyMemoryToImageKHR command, const struct end *memory,
                            const struct end *image)
{
    const struct request *request = stage->request;
    uint64_t rest_B = memory->memory.size_B - MIN(memory->memory.offset_B, memory->memory.size_B - 1);
    command(stage->cmd, INFO(CopyDeviceMemoryImageInfoKHR, COPY_DEVICE_MEMORY_IMAGE_INFO_KHR, NULL, image->image_handle,
                             REGIONS(VkDeviceMemoryImageCopyKHR, TYPED(DEVICE_MEMORY_IMAGE_COPY_KHR), ROTATION(request),
                                     RANGE_OF(memory, rest_B), request->row_length, request->image_height,
                                     image->image.layers, image->image.layout, image->image.offset, request->extent)));
}

static void upload_indirectly(struct stage *stage, const struct request *request, const struct end *src,
                              const struct end *dst)
{
    VkCopyMemoryToImageIndirectCommandKHR region = {src->address, ROWS_OF(request, dst)};
    region.imageSubresource.baseArrayLayer += request->parameters_differ;
    CALL(vkCmdCopyMemoryToImageIndirectKHR, stage->cmd,
         INFO(CopyMemoryToImageIndirectInfoKHR, COPY_MEMORY_TO_IMAGE_INDIRECT_INFO_KHR, NULL, 0, 1 + request->twice,
              put_parameters(stage, &region, sizeof(region)), IMAGE_OF(dst),
              (VkImageSubresourceLayers[]){dst->image.layers, dst->image.layers}));
}

static void copy_to_image(struct stage *stage, const struct request *request, const struct end *src,
                          const struct end *dst)
{
    if (stage->form->traits & BY_ADDRESS)
        copy_by_address(stage, EXT(vkCmdCopyMemoryToImageKHR), src, dst);
    else if (stage->form->traits & ON_HOST)
        stage->host_result =
            CALL(vkCopyMemoryToImageEXT, gpu.device,
                 INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, NULL, request->host_flags, IMAGE_OF(dst),
                      REGIONS(VkMemoryToImageCopyEXT, TYPED(MEMORY_TO_IMAGE_COPY_EXT), NULL, src->pointer,
                              ROWS_OF(request, dst))));
    else if (stage->form->traits & EXTENSIBLE)
        vkCmdCopyBufferToImage2(
            stage->cmd, INFO(CopyBufferToImageInfo2, COPY_BUFFER_TO_IMAGE_INFO_2, NULL, src->buffer, IMAGE_OF(dst),
                             REGIONS(VkBufferImageCopy2, TYPED(BUFFER_IMAGE_COPY_2), ROTATION(request),
                                     src->memory.offset_B, ROWS_OF(request, dst))));
    else
        vkCmdCopyBufferToImage(stage->cmd, src->buffer, IMAGE_OF(dst),
                               REGIONS(VkBufferImageCopy, src->memory.offset_B, ROWS_OF(request, dst)));
}

static void copy_from_image(struct stage *stage, const struct request *request, const struct end *src,
                            const struct end *dst)
{
    if (stage->form->traits & BY_ADDRESS)
        copy_by_address(stage, EXT(vkCmdCopyImageToMemoryKHR), dst, src);
    else if (stage->form->traits & ON_HOST)
        stage->host_result =
            CALL(vkCopyImageToMemoryEXT, gpu.device,
                 INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, NULL, request->host_flags, IMAGE_OF(src),
                      REGIONS(VkImageToMemoryCopyEXT, TYPED(IMAGE_TO_MEMORY_COPY_EXT), NULL, dst->pointer,
                              ROWS_OF(request, src))));
    else if (stage->form->traits & EXTENSIBLE)
        vkCmdCopyImageToBuffer2(
            stage->cmd, INFO(CopyImageToBufferInfo2, COPY_IMAGE_TO_BUFFER_INFO_2, NULL, IMAGE_OF(src), dst->buffer,
                             REGIONS(VkBufferImageCopy2, TYPED(BUFFER_IMAGE_COPY_2), ROTATION(request),
                                     dst->memory.offset_B, ROWS_OF(request, src))));
    else
        vkCmdCopyImageToBuffer(stage->cmd, IMAGE_OF(src), dst->buffer,
                               REGIONS(VkBufferImageCopy, dst->memory.offset_B, ROWS_OF(request, src)));
}

#define BOXES CORNER_OF(src), CORNER_OF(dst), request->extent

static void copy_image(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    if (stage->form->traits & ON_HOST)
        stage->host_result =
            CALL(vkCopyImageToImageEXT, gpu.device,
                 INFO(CopyImageToImageInfoEXT, COPY_IMAGE_TO_IMAGE_INFO_EXT, NULL, request->host_flags, IMAGE_OF(src),
                      IMAGE_OF(dst), REGIONS(VkImageCopy2, TYPED(IMAGE_COPY_2), NULL, BOXES)));
    else if (stage->form->traits & EXTENSIBLE)
        vkCmdCopyImage2(stage->cmd, INFO(CopyImageInfo2, COPY_IMAGE_INFO_2, NULL, IMAGE_OF(src), IMAGE_OF(dst),
                                         REGIONS(VkImageCopy2, TYPED(IMAGE_COPY_2), NULL, BOXES)));
    else
        vkCmdCopyImage(stage->cmd, IMAGE_OF(src), IMAGE_OF(dst), REGIONS(VkImageCopy, BOXES));
}

static void resolve(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    if (stage->form->traits & EXTENSIBLE)
        vkCmdResolveImage2(stage->cmd, INFO(ResolveImageInfo2, RESOLVE_IMAGE_INFO_2,
                                            request->modes.sType ? &request->modes : NULL, IMAGE_OF(src), IMAGE_OF(dst),
                                            REGIONS(VkImageResolve2, TYPED(IMAGE_RESOLVE_2), NULL, BOXES)));
    else
        vkCmdResolveImage(stage->cmd, IMAGE_OF(src), IMAGE_OF(dst), REGIONS(VkImageResolve, BOXES));
}

static VkOffset3D far_corner(VkOffset3D offset, VkExtent3D extent)
{
    return (VkOffset3D){offset.x + extent.width, offset.y + extent.height, offset.z + extent.depth};
}

#define CORNERS_OF(end)                                                       \
    (end)->image.layers,                                                      \
    {                                                                         \
        (end)->image.offset, far_corner((end)->image.offset, request->extent) \
    }

static void blit(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    const void *weights =
        INFO(BlitImageCubicWeightsInfoQCOM, BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM, NULL, request->weights);
    if (stage->form->traits & EXTENSIBLE)
        vkCmdBlitImage2(
            stage->cmd,
            INFO(BlitImageInfo2, BLIT_IMAGE_INFO_2, request->weights ? weights : NULL, IMAGE_OF(src), IMAGE_OF(dst),
                 REGIONS(VkImageBlit2, TYPED(IMAGE_BLIT_2), ROTATION(request), CORNERS_OF(src), CORNERS_OF(dst)),
                 request->filter));
    else
        vkCmdBlitImage(stage->cmd, IMAGE_OF(src), IMAGE_OF(dst), REGIONS(VkImageBlit, CORNERS_OF(src), CORNERS_OF(dst)),
                       request->filter);
}

static void clear(struct stage *stage, const struct request *request, const struct end *src, const struct end *dst)
{
    VkImageSubresourceLayers layers = dst->image.layers;
    VkImageSubresourceRange range = {layers.aspectMask, layers.mipLevel, request->level_count, layers.baseArrayLayer,
                                     layers.layerCount};
    VkClearValue value = {.depthStencil = {request->depth}};
    if (stage->form->traits & CLEARS_DEPTH)
        vkCmdClearDepthStencilImage(stage->cmd, IMAGE_OF(dst), &value.depthStencil, 1, &range);
    else
        vkCmdClearColorImage(stage->cmd, IMAGE_OF(dst), request->no_value ? NULL : &value.color, 1, &range);
}

static void begin_pass(const struct stage *stage, const struct image_side *image)
{
    const struct format_info *format = format_info(image->format);
    bool colour = !is_depth_or_stencil(format);
    const uint32_t *view_mask = &stage->request->view_mask;
    VkAttachmentReference reference = {0, GENERAL};
    VkSubpassDescription subpass = {
        .colorAttachmentCount = colour, &reference, .pDepthStencilAttachment = colour ? NULL : &reference};
    VkAttachmentDescription attachment = {0, format->id, image->samples, .initialLayout = GENERAL, GENERAL};
    const void *views = INFO(RenderPassMultiviewCreateInfo, RENDER_PASS_MULTIVIEW_CREATE_INFO, NULL, 1, view_mask);
    VkRenderPass pass = CREATE(RenderPass, RENDER_PASS, *view_mask ? views : NULL, 0, 1, &attachment, 1, &subpass);
    VkImageView view = CREATE(ImageView, IMAGE_VIEW, .image = stage->dst.image_handle, VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                              format->id, .subresourceRange = {all_aspects(format), 0, 1, 0, image->layer_count});
    VkFramebuffer framebuffer = CREATE(Framebuffer, FRAMEBUFFER, .renderPass = pass, 1, &view, image->side_px,
                                       image->side_px, *view_mask ? 1 : image->layer_count);
    vkCmdBeginRenderPass(stage->cmd,
                         INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer,
                              {.extent = {image->side_px, image->side_px}}),
                         VK_SUBPASS_CONTENTS_INLINE);
}

static void clear_attachment(struct stage *stage, const struct request *request, const struct end *src,
                             const struct end *dst)
{
    const struct image_side *image = &dst->image;
    VkClearAttachment attachment = {
        image->layers.aspectMask, request->colour_attachment, {.depthStencil = {request->depth}}};
    VkClearRect rect = {{{image->offset.x, image->offset.y}, {request->extent.width, request->extent.height}},
                        image->layers.baseArrayLayer,
                        image->layers.layerCount};
    begin_pass(stage, image);
    vkCmdClearAttachments(stage->cmd, 1, &attachment, 1, &rect);
    vkCmdEndRenderPass(stage->cmd);
}

/* clang-format off */
#define LAYERS " VkImageSubresourceLayers"
#define TRANSFORM " VkCopyCommandTransformInfoQCOM"
#define RANGE " VkDeviceAddressRangeKHR"
#define STRIDED " VkStridedDeviceAddressRangeKHR"
#define ADDRESS_ROWS "VkCopyDeviceMemoryImageInfoKHR VkDeviceMemoryImageCopyKHR" RANGE LAYERS TRANSFORM

const struct command_form command_forms[] = {
    {"vkCmdCopyBuffer", copy_bytes, BYTES, BYTES, 0, "VkBufferCopy"},
    {"vkCmdCopyBuffer2", copy_bytes, BYTES, BYTES, EXTENSIBLE, "VkCopyBufferInfo2 VkBufferCopy2"},
    {"vkCmdCopyMemoryKHR", copy_bytes, BYTES, BYTES, BY_ADDRESS, "VkCopyDeviceMemoryInfoKHR VkDeviceMemoryCopyKHR" RANGE},
    {"vkCmdCopyMemoryIndirectKHR", copy_bytes, BYTES, BYTES, INDIRECT,
     "VkCopyMemoryIndirectInfoKHR VkCopyMemoryIndirectCommandKHR" STRIDED},
    {"vkCmdFillBuffer", fill, NOTHING, BYTES, 0, ""},
    {"vkCmdFillMemoryKHR", fill, NOTHING, BYTES, BY_ADDRESS, RANGE},
    {"vkCmdUpdateBuffer", update, NOTHING, BYTES, 0, ""},
    {"vkCmdUpdateMemoryKHR", update, NOTHING, BYTES, BY_ADDRESS, RANGE},
    {"vkCmdCopyBufferToImage", copy_to_image, BYTES, TEXELS, 0, "VkBufferImageCopy" LAYERS},
    {"vkCmdCopyBufferToImage2", copy_to_image, BYTES, TEXELS, EXTENSIBLE,
     "VkCopyBufferToImageInfo2 VkCopyBufferToImageInfo2KHR VkBufferImageCopy2" LAYERS TRANSFORM},
    {"vkCmdCopyMemoryToImageKHR", copy_to_image, BYTES, TEXELS, BY_ADDRESS, ADDRESS_ROWS},
    {"vkCopyMemoryToImage", copy_to_image, BYTES, TEXELS, ON_HOST, "VkCopyMemoryToImageInfo VkMemoryToImageCopy" LAYERS},
    {"vkCmdCopyMemoryToImageIndirectKHR", upload_indirectly, BYTES, TEXELS, INDIRECT,
     "VkCopyMemoryToImageIndirectInfoKHR VkCopyMemoryToImageIndirectCommandKHR" STRIDED LAYERS},
    {"vkCmdCopyImageToBuffer", copy_from_image, TEXELS, BYTES, 0, "VkBufferImageCopy" LAYERS},
    {"vkCmdCopyImageToBuffer2", copy_from_image, TEXELS, BYTES, EXTENSIBLE,
     "VkCopyImageToBufferInfo2 VkCopyImageToBufferInfo2KHR VkBufferImageCopy2" LAYERS TRANSFORM},
    {"vkCmdCopyImageToMemoryKHR", copy_from_image, TEXELS, BYTES, BY_ADDRESS, ADDRESS_ROWS},
    {"vkCopyImageToMemory", copy_from_image, TEXELS, BYTES, ON_HOST, "VkCopyImageToMemoryInfo VkImageToMemoryCopy" LAYERS},
    {"vkCmdCopyImage", copy_image, TEXELS, TEXELS, 0, "VkImageCopy" LAYERS},
    {"vkCmdCopyImage2", copy_image, TEXELS, TEXELS, EXTENSIBLE, "VkCopyImageInfo2 VkImageCopy2" LAYERS},
    {"vkCopyImageToImage", copy_image, TEXELS, TEXELS, ON_HOST, "VkCopyImageToImageInfo VkImageCopy2" LAYERS},
    {"vkCmdBlitImage", blit, TEXELS, TEXELS, BLITS, "VkImageBlit" LAYERS},
    {"vkCmdBlitImage2", blit, TEXELS, TEXELS, BLITS | EXTENSIBLE,
     "VkBlitImageInfo2 VkBlitImageInfo2KHR VkImageBlit2" LAYERS TRANSFORM},
    {"vkCmdResolveImage", resolve, TEXELS, TEXELS, RESOLVES, "VkImageResolve" LAYERS},
    {"vkCmdResolveImage2", resolve, TEXELS, TEXELS, RESOLVES | EXTENSIBLE,
     "VkResolveImageInfo2 VkImageResolve2 VkResolveImageModeInfoKHR" LAYERS},
    {"vkCmdClearColorImage", clear, NOTHING, TEXELS, 0, "VkImageSubresourceRange"},
    {"vkCmdClearDepthStencilImage", clear, NOTHING, TEXELS, CLEARS_DEPTH, "VkImageSubresourceRange VkClearDepthStencilValue"},
    {"vkCmdClearAttachments", clear_attachment, NOTHING, TEXELS, IN_PASS, "VkClearAttachment VkClearDepthStencilValue"},
    {0},
};
/* clang-format on */

const struct command_form *command_form(const char *command)
{
    const struct command_form *form = command_forms;
    while (strcmp(form->command, command) != 0)
        form++;
    return form;
}
