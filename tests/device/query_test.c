/* What the physical device says of itself. */
#include "tests/device/direct.h"

#define UNTOUCHED 0xa5

static void a_short_array_gets_what_fits_and_no_more(void **state)
{
    struct direct direct;
    assert_vk(direct_open(&direct, (struct direct_options){VK_API_VERSION_1_3}));
    VkInstance instance = direct.instance;
    VkExtensionProperties extensions[3];
    memset(extensions, UNTOUCHED, sizeof(extensions));
    uint32_t count = 2;
    assert_result(DRIVER(NULL, vkEnumerateInstanceExtensionProperties)(NULL, &count, extensions), VK_INCOMPLETE);
    assert_result(DRIVER(instance, vkEnumerateDeviceExtensionProperties)(direct.physical, NULL, &count, extensions),
                  VK_INCOMPLETE);
    assert_int_equal(count, 2);
    assert_memory_equal(extensions[1].extensionName, "VK_", 3);
    assert_int_equal((uint8_t)extensions[2].extensionName[0], UNTOUCHED);

    VkQueueFamilyProperties families[2] = {0};
    count = 1;
    DRIVER(instance, vkGetPhysicalDeviceQueueFamilyProperties)(direct.physical, &count, families);
    assert_true(count == 1 && families[0].queueCount && !families[1].queueCount);

    VkPhysicalDevice devices[2] = {0};
    count = 0;
    assert_result(DRIVER(instance, vkEnumeratePhysicalDevices)(instance, &count, devices), VK_INCOMPLETE);
    assert_true(count == 0 && !devices[0]);
    count = 2;
    assert_vk(DRIVER(instance, vkEnumeratePhysicalDevices)(instance, &count, devices));
    assert_true(count == 1 && devices[0] == direct.physical && !devices[1]);
    direct_close(&direct);
}

static void an_unknown_structure_is_skipped_and_left_as_it_was(void **state)
{
    struct {
        VkBaseOutStructure header;
        uint8_t body[64];
    } unknown, before;
    memset(&unknown, UNTOUCHED, sizeof(unknown));
    unknown.header.sType = 1000999000;

    VkPhysicalDeviceVulkan13Features features = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
    unknown.header.pNext = (void *)&features;
    vkGetPhysicalDeviceFeatures2(gpu.physical,
                                 INFO(PhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .pNext = &unknown));
    assert_true(features.synchronization2);
    struct direct direct;
    assert_vk(direct_open(
        &direct, (struct direct_options){VK_API_VERSION_1_3, .instance_next = &unknown, .device_next = &unknown}));
    direct_close(&direct);

    VkPhysicalDeviceDriverProperties driver = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    unknown.header.pNext = (void *)&driver;
    vkGetPhysicalDeviceProperties2(gpu.physical,
                                   INFO(PhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &unknown));
    assert_string_equal(driver.driverName, "Ferry");

    memset(&before, UNTOUCHED, sizeof(before));
    assert_bytes(unknown.body, before.body, sizeof(before.body));
}

static void the_device_claims_no_ones_identity_and_no_conformance(void **state)
{
    VkPhysicalDeviceVulkan12Properties driver;
    memset(&driver, UNTOUCHED, sizeof(driver));
    driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES;
    driver.pNext = NULL;
    vkGetPhysicalDeviceProperties2(gpu.physical,
                                   INFO(PhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver));
    assert_string_equal(gpu.properties.deviceName, "Ferry");
    assert_int_equal(gpu.properties.deviceType, VK_PHYSICAL_DEVICE_TYPE_CPU);
    assert_int_equal(gpu.properties.vendorID | driver.driverID, 0);
    assert_bytes(&driver.conformanceVersion, "\0\0\0\0", 4);
}

static void promoted_structures_agree_with_the_core_ones(void **state)
{
    VkPhysicalDeviceVulkan11Properties v11 = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES};
    VkPhysicalDeviceVulkan13Properties v13 = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_PROPERTIES, &v11};
    VkPhysicalDeviceMaintenance3Properties limits = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES, &v13};
    VkPhysicalDeviceTexelBufferAlignmentProperties texels = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TEXEL_BUFFER_ALIGNMENT_PROPERTIES, &limits};
    vkGetPhysicalDeviceProperties2(gpu.physical,
                                   INFO(PhysicalDeviceProperties2, PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &texels));
    assert_true(limits.maxMemoryAllocationSize > UINT32_MAX);
    assert_int_equal(limits.maxMemoryAllocationSize, v11.maxMemoryAllocationSize);
    assert_int_equal(limits.maxPerSetDescriptors, v11.maxPerSetDescriptors);
    assert_int_equal(texels.uniformTexelBufferOffsetAlignmentBytes, v13.uniformTexelBufferOffsetAlignmentBytes);
}

static void a_feature_that_is_not_offered_fails_the_device_but_padding_does_not(void **state)
{
    struct direct direct;
    VkPhysicalDeviceMultiviewFeatures multiview;
    memset(&multiview, UNTOUCHED, sizeof(multiview));
    multiview.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MULTIVIEW_FEATURES;
    multiview.pNext = NULL;
    multiview.multiview = VK_TRUE;
    multiview.multiviewGeometryShader = multiview.multiviewTessellationShader = VK_FALSE;
    struct direct_options options = {VK_API_VERSION_1_1, .device_next = &multiview};
    assert_vk(direct_open(&direct, options));
    direct_close(&direct);

    options.device_next = INFO(PhysicalDeviceProtectedMemoryFeatures, PHYSICAL_DEVICE_PROTECTED_MEMORY_FEATURES,
                               .protectedMemory = VK_TRUE);
    assert_result(direct_open(&direct, options), VK_ERROR_FEATURE_NOT_PRESENT);
    options.device_next =
        INFO(PhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2, .features.sparseResidency16Samples = VK_TRUE);
    assert_result(direct_open(&direct, options), VK_ERROR_FEATURE_NOT_PRESENT);
}

static void every_format_has_the_transfer_features_that_vulkan_allows_it(void **state)
{
    assert_int_equal(format_info_count, 240);
    for (VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL; tiling <= VK_IMAGE_TILING_LINEAR; tiling++) {
        unsigned sources = 0, destinations = 0;
        FOR_EACH_FORMAT(format) {
            VkFormatFeatureFlags2 features = format_features(format->id, tiling);
            bool source = features & VK_FORMAT_FEATURE_2_BLIT_SRC_BIT;
            bool filtered = source && !is_integer(format) && !is_depth_or_stencil(format);
            bool planar = format->part_count > 1 && !is_depth_or_stencil(format);
            if (!(features & VK_FORMAT_FEATURE_2_TRANSFER_SRC_BIT) ||
                !(features & VK_FORMAT_FEATURE_2_TRANSFER_DST_BIT) ||
                !(features & VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT) ||
                !!(features & VK_FORMAT_FEATURE_2_BLIT_DST_BIT) != (source && !format->compressed) ||
                !!(features & VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_LINEAR_BIT) != filtered ||
                !!(features & VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_FILTER_CUBIC_BIT) != filtered ||
                !!(features & VK_FORMAT_FEATURE_2_DISJOINT_BIT) != planar)
                fail_case("%s has features %llx", format->name, (unsigned long long)features);
            sources += source;
            destinations += source && !format->compressed;
        }
        /* Of 240: 33 need a Y′CbCr conversion, and 68 of the rest are compressed. */
        assert_int_equal(sources, 207);
        assert_int_equal(destinations, 139);
    }
    assert_int_equal(format_features(VK_FORMAT_UNDEFINED, VK_IMAGE_TILING_OPTIMAL), 0);
    assert_int_equal(format_features(VK_FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG, VK_IMAGE_TILING_OPTIMAL), 0);
}

static void image_limits_follow_format_type_usage_and_flags(void **state)
{
    const VkImageUsageFlags copy = VK_IMAGE_USAGE_TRANSFER_DST_BIT, storage = VK_IMAGE_USAGE_STORAGE_BIT;
    const VkImageCreateFlags extended = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT;
    const VkImageCreateFlags blocks = extended | VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT;
    const VkFormat rgba = VK_FORMAT_R8G8B8A8_UNORM, nv12 = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM;
    const struct {
        VkFormat format;
        VkImageType type;
        VkImageUsageFlags usage;
        VkImageCreateFlags flags;
        uint32_t width, levels, layers, samples; /* zeros for no such image */
    } cases[] = {
        {rgba, VK_IMAGE_TYPE_1D, copy, 0, 32768, 16, 2048, 1},
        {rgba, VK_IMAGE_TYPE_2D, copy, 0, 32768, 16, 2048, 1 | 2 | 4 | 8 | 16 | 32 | 64},
        {rgba, VK_IMAGE_TYPE_2D, copy, VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT, 32768, 16, 2048, 1},
        {rgba, VK_IMAGE_TYPE_3D, copy, 0, 2048, 12, 1, 1},
        {rgba, VK_IMAGE_TYPE_2D, copy, VK_IMAGE_CREATE_PROTECTED_BIT},
        {rgba, VK_IMAGE_TYPE_2D, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, extended},
        {rgba, VK_IMAGE_TYPE_2D, VK_IMAGE_USAGE_FRAGMENT_DENSITY_MAP_BIT_EXT},
        {rgba, (VkImageType)3, copy},
        {nv12, VK_IMAGE_TYPE_3D, copy},
        {nv12, VK_IMAGE_TYPE_2D, storage},
        {nv12, VK_IMAGE_TYPE_2D, storage, extended, 32768, 1, 2048, 1},
        {VK_FORMAT_BC7_UNORM_BLOCK, VK_IMAGE_TYPE_2D, storage, extended},
        {VK_FORMAT_BC7_UNORM_BLOCK, VK_IMAGE_TYPE_2D, storage, blocks, 32768, 16, 2048, 1},
        {VK_FORMAT_UNDEFINED, VK_IMAGE_TYPE_2D, copy},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_case("row %zu", i);
        VkImageFormatProperties limits;
        memset(&limits, UNTOUCHED, sizeof(limits));
        assert_result(vkGetPhysicalDeviceImageFormatProperties(gpu.physical, cases[i].format, cases[i].type,
                                                               VK_IMAGE_TILING_OPTIMAL, cases[i].usage, cases[i].flags,
                                                               &limits),
                      cases[i].width ? VK_SUCCESS : VK_ERROR_FORMAT_NOT_SUPPORTED);
        if (limits.maxExtent.width != cases[i].width || limits.maxMipLevels != cases[i].levels ||
            limits.maxArrayLayers != cases[i].layers || limits.sampleCounts != cases[i].samples)
            fail_case("wrong limits");
    }
}

static uint64_t heap_usage_B(void)
{
    VkPhysicalDeviceMemoryBudgetPropertiesEXT budget = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT};
    vkGetPhysicalDeviceMemoryProperties2(
        gpu.physical, INFO(PhysicalDeviceMemoryProperties2, PHYSICAL_DEVICE_MEMORY_PROPERTIES_2, .pNext = &budget));
    assert_in_range(budget.heapBudget[0], 1, gpu.memory.memoryHeaps[0].size);
    return budget.heapUsage[0];
}

static void heap_usage_follows_allocations(void **state)
{
    uint64_t before_B = heap_usage_B();
    make_memory((VkMemoryRequirements){1 << 20, 1, UINT32_MAX}, NULL, NULL);
    assert_int_equal(heap_usage_B(), before_B + (1 << 20));
    release_since(0);
    assert_int_equal(heap_usage_B(), before_B);
}

TEST_MAIN(cmocka_unit_test(a_short_array_gets_what_fits_and_no_more),
          cmocka_unit_test(a_feature_that_is_not_offered_fails_the_device_but_padding_does_not),
          TEST_INVALID(an_unknown_structure_is_skipped_and_left_as_it_was),
          TEST_INVALID(every_format_has_the_transfer_features_that_vulkan_allows_it),
          TEST_INVALID(image_limits_follow_format_type_usage_and_flags),
          TEST(the_device_claims_no_ones_identity_and_no_conformance),
          TEST(promoted_structures_agree_with_the_core_ones), TEST(heap_usage_follows_allocations))
