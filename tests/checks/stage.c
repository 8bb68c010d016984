/* Makes the resources and the command buffer of a request. */
#include "tests/checks/request.h"

static bool can_multisample(const struct image_side *side)
{
    const struct format_info *format = format_info(side->format);
    return side->dimensions == 2 && !side->linear && !format->compressed && !format->ycbcr;
}

static struct image_side complete_image(struct image_side side, const struct image_side *like, bool resolved)
{
    side.format = side.format ?: like->format;
    side.dimensions = side.dimensions ?: resolved ? 2 : like->dimensions;
    side.side_px = side.side_px ?: like->side_px;
    side.layer_count = side.dimensions == 3 ? 1 : side.layer_count ?: 2;
    side.samples = side.samples ?: resolved && can_multisample(&side) ? 4 : 1;
    side.level_count = side.level_count ?: 1;
    side.usage = side.usage ?: like->usage;

    const struct format_info *format = format_info(side.format);
    VkImageAspectFlags aspects = like->layers.aspectMask;
    if (!side.layers.aspectMask)
        side.layers.aspectMask = aspects && !(aspects & ~all_aspects(format)) ? aspects : format->parts[0].aspect;
    return side;
}

static void create_image(struct stage *stage, struct end *end, uint64_t at_B)
{
    const struct image_side *side = &end->image;
    VkImageUsageFlags attachment = is_depth_or_stencil(format_info(side->format))
                                       ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                       : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    const void *stencil = INFO(ImageStencilUsageCreateInfo, IMAGE_STENCIL_USAGE_CREATE_INFO, NULL, side->stencil_usage);
    if (side->null)
        return;
    end->image_handle =
        CREATE(Image, IMAGE, .pNext = side->stencil_usage ? stencil : NULL, .imageType = side->dimensions - 1,
               .format = stage->request->deep_blocks ? VK_FORMAT_ASTC_4x4x3_UNORM_BLOCK_EXT : side->format,
               .extent = {side->side_px, side->dimensions > 1 ? side->side_px : 1, side->dimensions > 2 ? 4 : 1},
               .mipLevels = side->level_count, .arrayLayers = side->layer_count, .samples = side->samples,
               .tiling = side->linear ? VK_IMAGE_TILING_LINEAR : VK_IMAGE_TILING_OPTIMAL,
               .usage = side->usage | (stage->form->traits & IN_PASS ? attachment : 0));
    if (!side->unbound)
        assert_vk(vkBindImageMemory(gpu.device, end->image_handle, stage->memory, at_B));
}

static void create_buffer(struct stage *stage, struct end *end, uint64_t at_B)
{
    const struct memory_side *side = &end->memory;
    if (side->null)
        return;
    end->buffer = CREATE(Buffer, BUFFER, .size = side->size_B, .usage = side->usage);
    if (side->unbound)
        return;
    assert_vk(vkBindBufferMemory(gpu.device, end->buffer, stage->memory, at_B));
    const void *info = INFO(BufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = end->buffer);
    end->address = vkGetBufferDeviceAddress(gpu.device, info) + side->offset_B;
    end->pointer = stage->bytes + at_B + MIN(side->offset_B, side->size_B);
}

static void create_end(struct stage *stage, struct end *end, enum resource_kind kind, uint64_t at_B)
{
    if (kind == TEXELS)
        create_image(stage, end, at_B);
    else if (kind == BYTES)
        create_buffer(stage, end, at_B);
}

static void fill_with_noise(const struct stage *stage)
{
    static uint8_t noise[STAGE_B];
    static bool has_noise;
    if (!has_noise)
        random_fill(noise, sizeof(noise));
    has_noise = true;
    memcpy(stage->bytes, noise, STAGE_B);
}

static void create_memory(struct stage *stage)
{
    stage->memory = make_memory(
        (VkMemoryRequirements){STAGE_B, .memoryTypeBits = ~0u},
        INFO(MemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT),
        &stage->bytes);
    fill_with_noise(stage);
}

static void describe_ends(struct stage *stage, enum side subject)
{
    const struct command_form *form = stage->form;
    const struct request *request = stage->request;
    const struct image_side usual = {
        form->traits & CLEARS_DEPTH ? VK_FORMAT_D32_SFLOAT_S8_UINT : VK_FORMAT_R8G8B8A8_UNORM, 2, 16,
        .usage =
            VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT};
    bool resolves = form->traits & RESOLVES;
    struct end first = {complete_image(request->image, &usual, resolves && subject == SOURCE), request->memory};
    struct image_side like = first.image;
    like.usage = usual.usage;
    struct end second = {complete_image(request->other, &like, resolves && subject != SOURCE), request->other_memory};

    stage->src = form->src != form->dst || subject == SOURCE ? first : second;
    stage->dst = form->src != form->dst || subject == DESTINATION ? first : second;
    stage->parameters.memory = request->parameters;
}

struct stage stage_create(const struct command_form *form, const struct request *request, enum side subject)
{
    struct stage stage = {form, request};
    describe_ends(&stage, subject);
    create_memory(&stage);
    create_end(&stage, &stage.src, form->src, 0);
    create_end(&stage, &stage.dst, form->dst, request->aliased || request->same ? 0 : SLOT_B);
    create_end(&stage, &stage.parameters, form->traits & INDIRECT ? BYTES : NOTHING, 2 * SLOT_B);
    if (request->same && form->src == form->dst) {
        stage.dst.image_handle = stage.src.image_handle;
        stage.dst.buffer = stage.src.buffer;
    }

    VkCommandPool pool = CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = request->family);
    stage.cmd = make_command_buffer(pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    assert_vk(vkBeginCommandBuffer(stage.cmd, INFO(CommandBufferBeginInfo, COMMAND_BUFFER_BEGIN_INFO)));
    vkGetDeviceQueue(gpu.device, request->family, 0, &stage.queue);
    return stage;
}

void stage_prepare(const struct stage *stage)
{
    VkCommandBuffer cmd = begin();
    for (const struct end *end = &stage->src; end; end = end == &stage->src ? &stage->dst : NULL)
        if (end->image_handle && !end->image.unbound)
            change_layout(cmd, &(struct image){end->image_handle, .format = format_info(end->image.format)},
                          VK_IMAGE_LAYOUT_UNDEFINED, end->image.real_layout);
    submit(cmd);
    /* The `poison` stress has made all texels alike. */
    fill_with_noise(stage);
}

VkResult stage_record(struct stage *stage)
{
    stage->form->record(stage, stage->request, &stage->src, &stage->dst);
    VkResult result = vkEndCommandBuffer(stage->cmd);
    return stage->form->traits & ON_HOST ? stage->host_result : result;
}

VkResult stage_run(const struct stage *stage)
{
    const void *info = INFO(SubmitInfo, SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &stage->cmd);
    return vkQueueSubmit(stage->queue, 1, info, VK_NULL_HANDLE) ?: vkQueueWaitIdle(stage->queue);
}
