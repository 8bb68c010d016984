/* Makes memory, buffers and images for a test, and releases everything when it ends. */
#include "tests/support/support.h"

typedef void destroy_function(VkDevice device, void *handle, const VkAllocationCallbacks *allocator);

static struct deferred {
    destroy_function *destroy;
    void *handle;
} * deferred;
static size_t deferred_count, deferred_capacity;

void defer_destroy(void (*destroy)(void), void *handle)
{
    if (deferred_count == deferred_capacity) {
        deferred_capacity = deferred_capacity * 2 + 64;
        struct deferred *grown = realloc(deferred, deferred_capacity * sizeof(*deferred));
        assert_non_null(grown);
        deferred = grown;
    }
    deferred[deferred_count++] = (struct deferred){(destroy_function *)destroy, handle};
}

size_t release_mark(void)
{
    return deferred_count;
}

void release_since(size_t mark)
{
    while (deferred_count > mark) {
        deferred_count--;
        deferred[deferred_count].destroy(gpu.device, deferred[deferred_count].handle, NULL);
    }
}

void release_now(void *handle)
{
    size_t i = 0;
    while (deferred[i].handle != handle)
        assert_true(++i < deferred_count);
    deferred[i].destroy(gpu.device, handle, NULL);
    deferred[i].handle = NULL;
}

static void free_scratch(VkDevice device, void *data, const VkAllocationCallbacks *allocator)
{
    free(data);
}

void *scratch(size_t size_B)
{
    void *data = calloc(1, size_B);
    assert_non_null(data);
    DEFER(free_scratch, data);
    return data;
}

VkDeviceMemory make_memory(VkMemoryRequirements requirements, const void *next, uint8_t **data)
{
    uint32_t type = 0;
    while (!(requirements.memoryTypeBits >> type & 1) ||
           !(gpu.memory.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT))
        assert_true(++type < gpu.memory.memoryTypeCount);
    const VkMemoryAllocateInfo *info = INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .pNext = next,
                                            .allocationSize = requirements.size, .memoryTypeIndex = type);
    VkDeviceMemory memory;
    assert_vk(vkAllocateMemory(gpu.device, info, NULL, &memory));
    DEFER(vkFreeMemory, memory);
    if (data)
        assert_vk(vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, (void **)data));
    return memory;
}

struct buffer make_buffer(uint64_t size_B, const void *data)
{
    struct buffer buffer = {.size_B = size_B};
    buffer.handle = CREATE(Buffer, BUFFER, .size = size_B,
                           .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                    VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gpu.device, buffer.handle, &requirements);
    buffer.memory = make_memory(
        requirements,
        INFO(MemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO, .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT),
        &buffer.data);
    assert_vk(vkBindBufferMemory(gpu.device, buffer.handle, buffer.memory, 0));
    buffer.address = vkGetBufferDeviceAddress(
        gpu.device, INFO(BufferDeviceAddressInfo, BUFFER_DEVICE_ADDRESS_INFO, .buffer = buffer.handle));
    if (data)
        memcpy(buffer.data, data, size_B);
    return buffer;
}

static VkImageCreateInfo image_info(struct image_options options)
{
    return *INFO(ImageCreateInfo, IMAGE_CREATE_INFO, .pNext = options.next, .flags = options.flags,
                 .imageType = options.depth    ? VK_IMAGE_TYPE_3D
                              : options.height ? VK_IMAGE_TYPE_2D
                                               : VK_IMAGE_TYPE_1D,
                 .format = options.format, .extent = {options.width, options.height ?: 1, options.depth ?: 1},
                 .mipLevels = options.levels ?: 1, .arrayLayers = options.layers ?: 1,
                 .samples = options.samples ?: VK_SAMPLE_COUNT_1_BIT, .tiling = options.tiling,
                 .usage = options.usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
}

bool image_is_supported(struct image_options options)
{
    VkImageCreateInfo info = image_info(options);
    VkImageFormatProperties limits;
    return vkGetPhysicalDeviceImageFormatProperties(gpu.physical, info.format, info.imageType, info.tiling, info.usage,
                                                    info.flags, &limits) == VK_SUCCESS &&
           info.mipLevels <= limits.maxMipLevels && info.arrayLayers <= limits.maxArrayLayers &&
           (info.samples & limits.sampleCounts);
}

static void bind_image(struct image *image)
{
    bool disjoint = image->info.flags & VK_IMAGE_CREATE_DISJOINT_BIT;
    uint32_t count = disjoint ? image->format->part_count : 1;
    VkBindImagePlaneMemoryInfo planes[3];
    VkBindImageMemoryInfo bindings[3];
    for (uint32_t i = 0; i < count; i++) {
        VkImageAspectFlagBits aspect = image->info.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT
                                           ? (uint32_t)VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << i
                                           : image->format->parts[i].aspect;
        const void *plane = INFO(ImagePlaneMemoryRequirementsInfo, IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, NULL, aspect);
        VkMemoryRequirements2 *needs = INFO(MemoryRequirements2, MEMORY_REQUIREMENTS_2);
        vkGetImageMemoryRequirements2(gpu.device,
                                      INFO(ImageMemoryRequirementsInfo2, IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                           disjoint ? plane : NULL, image->handle),
                                      needs);
        bool mapped = image->info.tiling != VK_IMAGE_TILING_OPTIMAL;
        image->memory = make_memory(needs->memoryRequirements, NULL, mapped ? &image->data : NULL);
        planes[i] = *INFO(BindImagePlaneMemoryInfo, BIND_IMAGE_PLANE_MEMORY_INFO, NULL, aspect);
        bindings[i] = *INFO(BindImageMemoryInfo, BIND_IMAGE_MEMORY_INFO, disjoint ? &planes[i] : NULL, image->handle,
                            image->memory);
    }
    assert_vk(vkBindImageMemory2(gpu.device, count, bindings));
}

struct image make_image(struct image_options options)
{
    struct image image = {.info = image_info(options), .format = format_info(options.format)};
    assert_vk(vkCreateImage(gpu.device, &image.info, NULL, &image.handle));
    DEFER(vkDestroyImage, image.handle);
    if (options.unbound)
        return image;
    bind_image(&image);
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    return image;
}

VkFormatFeatureFlags2 format_features(VkFormat format, VkImageTiling tiling)
{
    VkFormatProperties3 *features = INFO(FormatProperties3, FORMAT_PROPERTIES_3);
    vkGetPhysicalDeviceFormatProperties2(gpu.physical, format,
                                         INFO(FormatProperties2, FORMAT_PROPERTIES_2, .pNext = features));
    return tiling == VK_IMAGE_TILING_LINEAR ? features->linearTilingFeatures : features->optimalTilingFeatures;
}
