/* What the tests of stress and faults share. */
#pragma once

#include "tests/queue/queue.h"

/* Opens a new device without the layer, which would object to the wrong programs. */
static inline void reopen_with(const char *settings)
{
    reopen_device((struct device_options){.no_layer = true, .settings = settings});
    discard_device_after_test();
}

/* A buffer in the first memory type, as a program that looks only for HOST_VISIBLE makes it. */
static inline struct buffer make_first_type_buffer(uint64_t size_B)
{
    struct buffer buffer = {.size_B = size_B};
    buffer.handle = CREATE(Buffer, BUFFER, .size = size_B,
                           .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                    VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
    assert_true(gpu.memory.memoryTypes[0].propertyFlags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    const void *flags =
        INFO(MemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);
    assert_vk(vkAllocateMemory(gpu.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, flags, size_B), NULL,
                               &buffer.memory));
    DEFER(vkFreeMemory, buffer.memory);
    assert_vk(vkBindBufferMemory(gpu.device, buffer.handle, buffer.memory, 0));
    assert_vk(vkMapMemory(gpu.device, buffer.memory, 0, VK_WHOLE_SIZE, 0, (void **)&buffer.data));
    buffer.address = vkGetBufferDeviceAddress(
        gpu.device, INFO(BufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer.handle));
    return buffer;
}

static inline VkResult flush(VkDeviceMemory memory, uint64_t offset_B, uint64_t size_B)
{
    return vkFlushMappedMemoryRanges(gpu.device, 1,
                                     INFO(MappedMemoryRange, MAPPED_MEMORY_RANGE, NULL, memory, offset_B, size_B));
}

static inline VkResult invalidate(VkDeviceMemory memory, uint64_t offset_B, uint64_t size_B)
{
    return vkInvalidateMappedMemoryRanges(gpu.device, 1,
                                          INFO(MappedMemoryRange, MAPPED_MEMORY_RANGE, NULL, memory, offset_B, size_B));
}

/* The buffer's bytes as the device has them. */
static inline const uint8_t *device_bytes(const struct buffer *buffer)
{
    struct buffer copy = make_buffer(buffer->size_B, NULL);
    RUN(vkCmdCopyBuffer, buffer->handle, copy.handle, 1, &(VkBufferCopy){.size = buffer->size_B});
    return copy.data;
}

#define TRANSFER VK_PIPELINE_STAGE_TRANSFER_BIT
#define READS VK_ACCESS_TRANSFER_READ_BIT
#define WRITES VK_ACCESS_TRANSFER_WRITE_BIT

static inline void memory_barrier(VkCommandBuffer cmd, VkPipelineStageFlags2 src_stages, VkAccessFlags2 src_access,
                                  VkPipelineStageFlags2 dst_stages, VkAccessFlags2 dst_access)
{
    vkCmdPipelineBarrier2(
        cmd, INFO(DependencyInfo, DEPENDENCY_INFO, .memoryBarrierCount = 1,
                  INFO(MemoryBarrier2, MEMORY_BARRIER_2, NULL, src_stages, src_access, dst_stages, dst_access)));
}

static inline VkImageView make_view(const struct image *image)
{
    return CREATE(ImageView, IMAGE_VIEW, .image = image->handle, VK_IMAGE_VIEW_TYPE_2D, image->info.format,
                  .subresourceRange = whole_image(image));
}

static inline VkRect2D whole_area(const struct image *image)
{
    return (VkRect2D){.extent = {image->info.extent.width, image->info.extent.height}};
}

static inline void clear_to(VkCommandBuffer cmd, const struct image *image, float value)
{
    VkImageSubresourceRange range = whole_image(image);
    vkCmdClearColorImage(cmd, image->handle, GENERAL, &(VkClearColorValue){{value, value, value, value}}, 1, &range);
}

/* Begins dynamic rendering to an image in the general layout. A clear is to white. */
static inline void begin_rendering(VkCommandBuffer cmd, const struct image *image, VkAttachmentLoadOp load,
                                   VkAttachmentStoreOp store)
{
    vkCmdBeginRendering(cmd,
                        INFO(RenderingInfo, RENDERING_INFO, .renderArea = whole_area(image), .layerCount = 1,
                             .colorAttachmentCount = 1,
                             INFO(RenderingAttachmentInfo, RENDERING_ATTACHMENT_INFO, .imageView = make_view(image),
                                  GENERAL, .loadOp = load, store, {{{1, 1, 1, 1}}})));
}

/* A pass with one subpass and one colour attachment, which it clears to white. */
static inline void record_clearing_pass(VkCommandBuffer cmd, const struct image *image, VkImageLayout initial,
                                        uint32_t dependency_count, const VkSubpassDependency *dependencies)
{
    VkAttachmentDescription attachment = {
        .format = image->info.format, 1, VK_ATTACHMENT_LOAD_OP_CLEAR, .initialLayout = initial, GENERAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, &(VkAttachmentReference){0, GENERAL}};
    VkRenderPass pass =
        CREATE(RenderPass, RENDER_PASS, .attachmentCount = 1, &attachment, 1, &subpass, dependency_count, dependencies);
    VkImageView view = make_view(image);
    VkFramebuffer framebuffer = CREATE(Framebuffer, FRAMEBUFFER, .renderPass = pass, 1, &view, image->info.extent.width,
                                       image->info.extent.height, 1);
    vkCmdBeginRenderPass(cmd,
                         INFO(RenderPassBeginInfo, RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, whole_area(image),
                              1, &(VkClearValue){{{1, 1, 1, 1}}}),
                         VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(cmd);
}

static inline VkCommandBuffer begin_on(uint32_t family)
{
    return begin_in(CREATE(CommandPool, COMMAND_POOL, .queueFamilyIndex = family), VK_COMMAND_BUFFER_LEVEL_PRIMARY, 0);
}
