/* Memory as the host and other resources see it: linear layouts, aliases, imports, mappings and raw host copies. */
#include "tests/transfer/forms.h"

static VkMemoryRequirements image_requirements(const struct image *image)
{
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu.device, image->handle, &requirements);
    return requirements;
}

static void check_mapped_level(struct twin *twin, VkImageSubresourceLayers layers)
{
    const struct picture *model = twin_model(twin, layers);
    bool is_3d = twin->image.info.imageType == VK_IMAGE_TYPE_3D;
    VkExtent3D extent = picture_extent_el(model);
    size_t row_B = extent.width * model->format->element_B;
    VkSubresourceLayout first;
    FOR_EACH_POSITION(row, ((VkExtent3D){1, extent.height, extent.depth})) {
        VkImageSubresource subresource = {layers.aspectMask, layers.mipLevel, is_3d ? 0 : row.z};
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(gpu.device, twin->image.handle, &subresource, &layout);
        if (row.z == 0)
            first = layout;
        assert_int_equal(layout.offset, first.offset + subresource.arrayLayer * first.arrayPitch);
        uint64_t offset_B = (is_3d ? row.z * layout.depthPitch : 0) + row.y * layout.rowPitch;
        assert_true(offset_B + row_B <= layout.size);
        assert_bytes(twin->image.data + layout.offset + offset_B, picture_element(model, row), row_B);
    }
}

static void linear_images_lie_where_their_layouts_say(void **state)
{
    FOR_EACH_FORMAT(format) {
        struct image_options options = random_supported_image(format);
        options.tiling = VK_IMAGE_TILING_LINEAR;
        options = image_is_supported(options) ? options : random_image(format, SHAPE_LINEAR);
        /* The specification does not say how depth and stencil share linear memory. */
        if (is_depth_or_stencil(format) || !image_is_supported(options))
            continue;
        struct twin *twin = make_twin(options);
        set_twin_case("mapping", twin, NULL);
        FOR_EACH_PART(part, format)
            for (uint32_t level = 0; level < twin->image.info.mipLevels; level++)
                check_mapped_level(twin, (VkImageSubresourceLayers){part->aspect, level});
        release_since(0);
    }
}

static struct image bind_new_image(struct image_options options, VkDeviceMemory memory, uint64_t offset_B)
{
    options.unbound = true;
    struct image image = make_image(options);
    assert_vk(vkBindImageMemory(gpu.device, image.handle, memory, offset_B));
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    return image;
}

static void check_alias(const struct image *writer, VkImageSubresourceLayers written, const struct image *reader,
                        VkImageSubresourceLayers read)
{
    const void *texels = random_bytes(packed_size_B(writer, written));
    upload(writer, written, texels);
    assert_bytes(download(reader, read), texels, packed_size_B(reader, read));
}

static void like_images_alias(void **state)
{
    for (enum shape shape = 0; shape < SHAPE_COUNT; shape++) {
        struct image_options options = random_image(format_info(VK_FORMAT_R8G8B8A8_UNORM), shape);
        options.flags |= VK_IMAGE_CREATE_ALIAS_BIT | VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
        struct image first = make_image(options), second = bind_new_image(options, first.memory, 0);
        for (uint32_t level = 0; level < options.levels; level++)
            check_alias(&first, whole_level(&first, level), &second, whole_level(&second, level));
    }
}

static void plain_image_aliases_a_disjoint_plane(void **state)
{
    VkImageCreateFlags flags = VK_IMAGE_CREATE_ALIAS_BIT;
    struct image planar = IMAGE(G8_B8R8_2PLANE_420_UNORM, 512, 32, .flags = flags | VK_IMAGE_CREATE_DISJOINT_BIT);
    struct image chroma =
        bind_new_image((struct image_options){VK_FORMAT_R8G8_UNORM, 256, 16, .flags = flags}, planar.memory, 0);
    check_alias(&planar, (VkImageSubresourceLayers){VK_IMAGE_ASPECT_PLANE_1_BIT, 0, 0, 1}, &chroma,
                whole_level(&chroma, 0));
}

static void neighbours_in_one_allocation_stay_apart(void **state)
{
    for (enum shape shape = 0; shape < SHAPE_COUNT; shape++) {
        struct image_options options = random_image(format_info(VK_FORMAT_R8G8B8_UNORM), shape);
        struct image probe = make_image(options);
        VkMemoryRequirements needs = image_requirements(&probe);
        uint64_t size_B = needs.size, offset_B = needs.alignment;
        needs.size += 2 * offset_B;
        uint8_t *data, *before = random_bytes(needs.size);
        VkDeviceMemory memory = make_memory(needs, NULL, &data);
        memcpy(data, before, needs.size);
        struct image image = bind_new_image(options, memory, offset_B);
        for (uint32_t level = 0; level < options.levels; level++)
            check_alias(&image, whole_level(&image, level), &image, whole_level(&image, level));
        assert_bytes(data, before, offset_B);
        assert_bytes(data + offset_B + size_B, before + offset_B + size_B, offset_B);
    }
}

static void tiles_add_at_most_15_percent(void **state)
{
    for (unsigned turn = 0; turn < 200; turn++) {
        uint32_t width = turn ? random_between(1024, 1400) : 1025, height = turn ? random_between(1024, 1100) : 1025;
        struct image image = IMAGE(R8G8B8A8_UNORM, width, height, .unbound = true);
        assert_in_range(image_requirements(&image).size, 4 * width * height, 4.6 * width * height);
    }
}

static void new_memory_holds_zeros(void **state)
{
    for (uint64_t size_B = 16; size_B <= 4 << 20; size_B *= 8) {
        for (unsigned turn = 0; turn < 2; turn++) {
            struct buffer buffer = make_buffer(size_B, NULL);
            assert_bytes(buffer.data, scratch(size_B), size_B);
            memset(buffer.data, 0xff, size_B);
            release_since(0);
        }
    }
}

static VkBuffer bind_new_buffer(uint64_t size_B, const void *next, VkDeviceMemory memory, uint64_t offset_B)
{
    VkBuffer buffer = CREATE(Buffer, BUFFER, next, .size = size_B,
                             .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    assert_vk(vkBindBufferMemory(gpu.device, buffer, memory, offset_B));
    return buffer;
}

static void imported_host_memory_is_used_in_place(void **state)
{
    const VkExternalMemoryHandleTypeFlagBits type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT *limits =
        INFO(PhysicalDeviceExternalMemoryHostPropertiesEXT, PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT);
    vkGetPhysicalDeviceProperties2(gpu.physical, INFO(PhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, limits));
    uint64_t page_B = limits->minImportedHostPointerAlignment;
    uint8_t *host = (uint8_t *)align_up((uintptr_t)random_bytes(3 * page_B), page_B);
    VkMemoryHostPointerPropertiesEXT *types = INFO(MemoryHostPointerPropertiesEXT, MEMORY_HOST_POINTER_PROPERTIES_EXT);
    assert_vk(CALL(vkGetMemoryHostPointerPropertiesEXT, gpu.device, type, host, types));

    size_t mark = release_mark();
    VkDeviceMemory memory =
        make_memory((VkMemoryRequirements){2 * page_B, .memoryTypeBits = types->memoryTypeBits},
                    INFO(ImportMemoryHostPointerInfoEXT, IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, type, host), NULL);
    VkBuffer buffer = bind_new_buffer(
        2 * page_B, INFO(ExternalMemoryBufferCreateInfo, EXTERNAL_MEMORY_BUFFER_CREATE_INFO, NULL, type), memory, 0);
    memcpy(host, "ferry", 6);
    RUN(vkCmdCopyBuffer, buffer, buffer, 1, &(VkBufferCopy){0, page_B, page_B});
    release_since(mark);
    /* The pages are still the program's. */
    assert_string_equal((char *)host + page_B, "ferry");
    assert_bytes(host + page_B, host, page_B);
}

static void every_memory_type_is_mapped_in_part_and_flushed(void **state)
{
    for (uint32_t type = 0; type < gpu.memory.memoryTypeCount; type++) {
        VkDeviceMemory memory;
        assert_vk(vkAllocateMemory(gpu.device, INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, NULL, 1 << 18, type),
                                   NULL, &memory));
        DEFER(vkFreeMemory, memory);
        VkBuffer buffer = bind_new_buffer(1 << 17, NULL, memory, 1 << 17);
        uint8_t *data;
        assert_vk(CALL(vkMapMemory2KHR, gpu.device,
                       INFO(MemoryMapInfoKHR, MEMORY_MAP_INFO_KHR, NULL, 0, memory, 3 << 16, VK_WHOLE_SIZE),
                       (void **)&data));
        const VkMappedMemoryRange *range =
            INFO(MappedMemoryRange, MAPPED_MEMORY_RANGE, NULL, memory, 3 << 16, VK_WHOLE_SIZE);
        memcpy(data, "ferry", 6);
        assert_vk(vkFlushMappedMemoryRanges(gpu.device, 1, range));
        RUN(vkCmdCopyBuffer, buffer, buffer, 1, &(VkBufferCopy){1 << 16, (1 << 16) + 999, 6});
        assert_vk(vkInvalidateMappedMemoryRanges(gpu.device, 1, range));
        assert_string_equal((char *)data + 999, "ferry");
        assert_vk(
            CALL(vkUnmapMemory2KHR, gpu.device, INFO(MemoryUnmapInfoKHR, MEMORY_UNMAP_INFO_KHR, NULL, 0, memory)));
    }
}

static void dedicated_image_is_prepared_and_filled_by_the_host(void **state)
{
    struct twin twin = {IMAGE(R8_UNORM, 3, 2, .usage = VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT, .unbound = true)};
    VkImage image = twin.image.handle;
    VkDeviceMemory memory =
        make_memory(image_requirements(&twin.image),
                    INFO(MemoryDedicatedAllocateInfo, MEMORY_DEDICATED_ALLOCATE_INFO, NULL, image), NULL);
    assert_vk(vkBindImageMemory(gpu.device, image, memory, 0));
    assert_vk(CALL(vkTransitionImageLayoutEXT, gpu.device, 1,
                   INFO(HostImageLayoutTransitionInfoEXT, HOST_IMAGE_LAYOUT_TRANSITION_INFO_EXT, NULL, image,
                        VK_IMAGE_LAYOUT_UNDEFINED, GENERAL, whole_image(&twin.image))));
    struct buffer text = make_buffer(6, "ferry");
    assert_vk(record_transfer(NULL, &(struct transfer){FORM_HOST, &twin, {0, 0, 0, LEVEL(0), {0}, {3, 2, 1}}}, &text));
    assert_string_equal(download(&twin.image, whole_level(&twin.image, 0)), "ferry");
}

static void layout_changes_keep_the_contents(void **state)
{
    static const VkImageLayout layouts[] = {GENERAL, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                            VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                            VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, GENERAL};
    struct twin *twin = TWIN(R8G8B8A8_UNORM, 128, 16, .levels = 3, .usage = VK_IMAGE_USAGE_SAMPLED_BIT);
    for (size_t i = 1; i < ARRAY_SIZE(layouts); i++)
        RUN(change_layout, &twin->image, layouts[i - 1], layouts[i]);
    check_twin(twin);
}

static void an_images_size_is_a_multiple_of_its_alignment(void **state)
{
    for (VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL; tiling <= VK_IMAGE_TILING_LINEAR; tiling++) {
        VkMemoryRequirements requirements;
        vkGetImageMemoryRequirements(gpu.device, IMAGE(R8_UNORM, 3, 5, .tiling = tiling).handle, &requirements);
        assert_int_equal(requirements.size % requirements.alignment, 0);
    }
}

static void chained_usage_replaces_the_images_own(void **state)
{
    VkImageUsageFlags2CreateInfoKHR usage = {VK_STRUCTURE_TYPE_IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR,
                                             .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    struct image image = IMAGE(R8_UNORM, 4, 4, .next = &usage);
    VkImageSubresourceRange range = whole_image(&image);
    VkCommandBuffer cmd = begin();
    vkCmdClearColorImage(cmd, image.handle, GENERAL, &(VkClearColorValue){0}, 1, &range);
    expect_refusal(cmd, "VUID-vkCmdClearColorImage-image-00002");
}

TEST_MAIN(TEST_WITH(chained_usage_replaces_the_images_own, .no_layer = true, .settings = "FERRY_CHECKS=strict"),
          TEST(an_images_size_is_a_multiple_of_its_alignment), TEST(linear_images_lie_where_their_layouts_say),
          TEST(like_images_alias), TEST(plain_image_aliases_a_disjoint_plane),
          TEST(neighbours_in_one_allocation_stay_apart), TEST(tiles_add_at_most_15_percent),
          TEST(imported_host_memory_is_used_in_place), TEST(every_memory_type_is_mapped_in_part_and_flushed),
          TEST(dedicated_image_is_prepared_and_filled_by_the_host), TEST(layout_changes_keep_the_contents),
          TEST_WITH(new_memory_holds_zeros, .settings = "FERRY_STRESS="))
