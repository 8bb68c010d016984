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
