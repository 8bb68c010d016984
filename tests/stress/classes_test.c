/* FERRY_DEVICE. What a class does not offer is refused at the lowest level of checks, in a message that names it. */
#include "tests/stress/stress.h"

#define COPIES (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)
#define REFUSED VK_ERROR_VALIDATION_FAILED_EXT
#define DISCRETE "on a discrete device"
#define MOBILE "on a mobile device"
#define MINIMAL "on a minimal device"

static void assert_image_is_refused(struct image_options options, const char *note)
{
    VkImage image;
    const VkImageCreateInfo *info =
        INFO(ImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, options.format, {options.width, 4, 1},
             1, options.layers ?: 1, options.samples ?: 1, options.tiling, COPIES);
    assert_result(vkCreateImage(gpu.device, info, NULL, &image), REFUSED);
    expect_message(note);
}

static VkResult try_allocate(uint32_t type, uint64_t size_B, VkDeviceMemory *memory)
{
    VkResult result =
        vkAllocateMemory(gpu.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, size_B, type), NULL, memory);
    if (result == VK_SUCCESS)
        DEFER(vkFreeMemory, *memory);
    return result;
}

static uint32_t type_with(VkMemoryPropertyFlags flags)
{
    uint32_t type = 0;
    while ((gpu.memory.memoryTypes[type].propertyFlags & flags) != flags)
        assert_true(++type < gpu.memory.memoryTypeCount);
    return type;
}

static void discrete_lacks_some_formats(void **state)
{
    const VkFormat lacking[] = {VK_FORMAT_D24_UNORM_S8_UINT, VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK,
                                VK_FORMAT_ASTC_4x4_SRGB_BLOCK, VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_B8G8R8_SRGB};
    for (size_t i = 0; i < ARRAY_SIZE(lacking); i++) {
        assert_int_equal(format_features(lacking[i], VK_IMAGE_TILING_OPTIMAL), 0);
        assert_image_is_refused((struct image_options){lacking[i], 4}, DISCRETE);
    }
    IMAGE(D32_SFLOAT_S8_UINT, 4, 4);
    IMAGE(BC7_UNORM_BLOCK, 4, 4);
}

static void discrete_maps_only_a_little_of_its_own_memory(void **state)
{
    VkDeviceMemory memory;
    void *pointer;
    assert_int_equal(gpu.memory.memoryTypes[0].propertyFlags, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    assert_vk(try_allocate(0, 300 << 20, &memory));
    assert_result(vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, &pointer), REFUSED);
    expect_message(DISCRETE);

    uint32_t mappable = type_with(VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT | VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    assert_vk(try_allocate(mappable, 200 << 20, &memory));
    assert_vk(vkMapMemory(gpu.device, memory, 0, VK_WHOLE_SIZE, 0, &pointer));
    assert_result(try_allocate(mappable, 100 << 20, &memory), VK_ERROR_OUT_OF_DEVICE_MEMORY);
    expect_message(DISCRETE);
}

static void discrete_keeps_buffers_and_images_a_page_apart(void **state)
{
    uint64_t page_B = gpu.properties.limits.bufferImageGranularity;
    for (int image_first = 0; image_first < 2; image_first++) {
        VkDeviceMemory memory;
        assert_vk(try_allocate(0, 1 << 20, &memory));
        VkBuffer buffer = CREATE(Buffer, BUFFER, .size = 100, VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
        struct image near = IMAGE(R8G8B8A8_UNORM, 64, 64, .unbound = true),
                     far = IMAGE(R8G8B8A8_UNORM, 64, 64, .unbound = true);
        VkMemoryRequirements needs;
        vkGetImageMemoryRequirements(gpu.device, near.handle, &needs);
        assert_true(needs.alignment < page_B);
        VkResult first = image_first ? vkBindImageMemory(gpu.device, near.handle, memory, page_B - needs.alignment)
                                     : vkBindBufferMemory(gpu.device, buffer, memory, 0);
        VkResult second = image_first ? vkBindBufferMemory(gpu.device, buffer, memory, 0)
                                      : vkBindImageMemory(gpu.device, near.handle, memory, page_B - needs.alignment);
        assert_true(first == VK_SUCCESS && second == REFUSED);
        assert_non_null(strstr(expect_message("bufferImageGranularity"), DISCRETE));
        assert_vk(vkBindImageMemory(gpu.device, far.handle, memory, page_B));
    }
}

static void discrete_copies_coarsely_on_its_transfer_queue(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, 35, 35);
    struct buffer buffer = make_buffer(1 << 16, NULL);
    const struct {
        int32_t start;
        uint32_t side;
        bool fits;
    } regions[] = {{0, 3}, {3, 16}, {16, 16, true}, {32, 3, true}, {0, 35, true}};
    for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
        VkCommandBuffer cmd = begin_on(2);
        VkBufferImageCopy region = {.imageSubresource = whole_level(&image, 0),
                                    {regions[i].start, regions[i].start},
                                    {regions[i].side, regions[i].side, 1}};
        vkCmdCopyBufferToImage(cmd, buffer.handle, image.handle, GENERAL, 1, &region);
        if (regions[i].fits)
            assert_vk(vkEndCommandBuffer(cmd));
        else
            expect_refusal(cmd, "VUID-vkCmdCopyBufferToImage-imageOffset-07738");
    }
}

static void mobile_has_no_bc_and_filters_no_full_floats(void **state)
{
    assert_int_equal(gpu.family_count, 1);
    assert_image_is_refused((struct image_options){VK_FORMAT_BC1_RGB_UNORM_BLOCK, 4}, MOBILE);
    struct image from = IMAGE(R32G32B32A32_SFLOAT, 4, 4), to = IMAGE(R32G32B32A32_SFLOAT, 4, 4);
    VkImageBlit blit = {whole_level(&from, 0), {{0}, {4, 4, 1}}, whole_level(&to, 0), {{0}, {2, 2, 1}}};
    RUN(vkCmdBlitImage, from.handle, GENERAL, to.handle, GENERAL, 1, &blit, VK_FILTER_NEAREST);
    VkCommandBuffer cmd = begin();
    vkCmdBlitImage(cmd, from.handle, GENERAL, to.handle, GENERAL, 1, &blit, VK_FILTER_LINEAR);
    expect_refusal(cmd, MOBILE);
}

static void mobile_has_lazy_memory_for_transient_attachments_alone(void **state)
{
    uint32_t lazy = type_with(VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT);
    VkDeviceMemory memory;
    assert_vk(try_allocate(lazy, 1 << 16, &memory));
    VkImage transient =
        CREATE(Image, IMAGE, .imageType = VK_IMAGE_TYPE_2D, VK_FORMAT_R8G8B8A8_UNORM, {4, 4, 1}, 1, 1, 1,
               .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
    assert_vk(vkBindImageMemory(gpu.device, transient, memory, 0));
    assert_result(vkBindImageMemory(gpu.device, IMAGE(R8G8B8A8_UNORM, 4, 4, .unbound = true).handle, memory, 0),
                  REFUSED);
    expect_message(MOBILE);
}

static void minimal_has_the_least_of_everything(void **state)
{
    assert_int_equal(gpu.family_count, 1);
    const VkDeviceQueueCreateInfo *two =
        INFO(DeviceQueueCreateInfo, DEVICE_QUEUE_CREATE_INFO, .queueCount = 2, (const float[]){1, 1});
    VkDevice device;
    assert_result(vkCreateDevice(gpu.physical,
                                 INFO(DeviceCreateInfo, DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, two), NULL,
                                 &device),
                  VK_ERROR_INITIALIZATION_FAILED);
    expect_message(MINIMAL);
    take_messages("terminator_CreateDevice");
    take_messages("Failed to create device chain");

    IMAGE(R8G8B8A8_UNORM, 4096, 4);
    assert_image_is_refused((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 8192}, MINIMAL);
    assert_image_is_refused((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 4, .layers = 257}, MINIMAL);
    assert_image_is_refused((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 4, .samples = 2}, MINIMAL);
    assert_image_is_refused((struct image_options){VK_FORMAT_R8G8B8A8_UNORM, 4, .tiling = VK_IMAGE_TILING_LINEAR},
                            MINIMAL);
    assert_image_is_refused((struct image_options){VK_FORMAT_R16G16B16A16_UNORM, 4}, MINIMAL);

    release_since(0);
    VkDeviceMemory memory;
    for (uint32_t i = 0; i < 4096; i++)
        assert_vk(try_allocate(0, 1, &memory));
    assert_result(try_allocate(0, 1, &memory), VK_ERROR_TOO_MANY_OBJECTS);
    expect_message(MINIMAL);
}

#define ON(class, function) TEST_WITH(function, .no_layer = true, "FERRY_CHECKS=safe FERRY_STRESS= FERRY_DEVICE=" class)
TEST_MAIN(ON("discrete", discrete_lacks_some_formats), ON("discrete", discrete_maps_only_a_little_of_its_own_memory),
          ON("discrete", discrete_keeps_buffers_and_images_a_page_apart),
          TEST_WITH(discrete_keeps_buffers_and_images_a_page_apart, .no_layer = true,
                    "FERRY_STRESS=all FERRY_DEVICE=discrete"),
          ON("discrete", discrete_copies_coarsely_on_its_transfer_queue),
          ON("mobile", mobile_has_no_bc_and_filters_no_full_floats),
          ON("mobile", mobile_has_lazy_memory_for_transient_attachments_alone),
          ON("minimal", minimal_has_the_least_of_everything))
