/* Images with DRM format modifiers: their bytes are held against each GPU's address formula, and against GStreamer. */
#include "tests/support/hardware.h"
#include "tests/support/support.h"

#define DRM_TILING VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT
#define MEMORY_PLANE(i) (VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << (i))
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define P010 VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16
#define RGBA VK_FORMAT_R8G8B8A8_UNORM
#define LIST(...)                                                                                       \
    INFO(ImageDrmFormatModifierListCreateInfoEXT, IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT, NULL, \
         ARRAY_SIZE(((uint64_t[]){__VA_ARGS__})), (uint64_t[]){__VA_ARGS__})
#define EXPLICIT(modifier, count, ...)                                                                          \
    INFO(ImageDrmFormatModifierExplicitCreateInfoEXT, IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, NULL, \
         modifier, count, (VkSubresourceLayout[]){__VA_ARGS__})

struct offers {
    uint32_t count;
    VkDrmFormatModifierProperties2EXT at[ARRAY_SIZE(modifier_names)];
};

static struct offers offers_for(VkFormat format)
{
    struct offers offers;
    VkDrmFormatModifierPropertiesList2EXT *list =
        INFO(DrmFormatModifierPropertiesList2EXT, DRM_FORMAT_MODIFIER_PROPERTIES_LIST_2_EXT, NULL,
             ARRAY_SIZE(offers.at), offers.at);
    vkGetPhysicalDeviceFormatProperties2(gpu.physical, format, INFO(FormatProperties2, FORMAT_PROPERTIES_2, list));
    offers.count = list->drmFormatModifierCount;
    return offers;
}

static uint64_t modifier_of(const struct image *image)
{
    VkImageDrmFormatModifierPropertiesEXT *properties =
        INFO(ImageDrmFormatModifierPropertiesEXT, IMAGE_DRM_FORMAT_MODIFIER_PROPERTIES_EXT);
    assert_vk(CALL(vkGetImageDrmFormatModifierPropertiesEXT, gpu.device, image->handle, properties));
    return properties->drmFormatModifier;
}

static VkSubresourceLayout layout_of(const struct image *image, uint32_t plane, uint32_t level, uint32_t layer)
{
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(gpu.device, image->handle, &(VkImageSubresource){MEMORY_PLANE(plane), level, layer},
                                &layout);
    return layout;
}

static VkImageSubresourceLayers layer_of(const struct image *image, uint32_t plane, uint32_t level, uint32_t layer)
{
    return (VkImageSubresourceLayers){image->format->parts[plane].aspect, level, layer, 1};
}

/* The mapped bytes of one subresource must be the packed `rows`, each element where the hardware has it. */
static void check_memory(const struct image *image, uint32_t plane, uint32_t level, uint32_t layer, const uint8_t *rows)
{
    const struct format_info *format = format_info(image->format->parts[plane].format);
    VkSubresourceLayout layout = layout_of(image, plane, level, layer);
    VkExtent3D extent = level_extent(image, layer_of(image, plane, level, layer));
    uint64_t modifier = modifier_of(image);
    for (size_t y = 0; y < divide_up(extent.height, format->block_height_px); y++) {
        for (size_t x = 0; x < divide_up(extent.width, format->block_width_px); x++, rows += format->element_B) {
            size_t at_B = hardware_offset_B(modifier, layout.rowPitch, format->element_B, x, y);
            if (at_B >= layout.size || memcmp(image->data + layout.offset + at_B, rows, format->element_B) != 0)
                fail_case("element (%zu, %zu) of plane %u is not at byte %zu", x, y, plane, at_B);
        }
    }
}

static void check_round_trip(const struct image *image, uint32_t plane, uint32_t level, uint32_t layer)
{
    VkImageSubresourceLayers layers = layer_of(image, plane, level, layer);
    const void *rows = random_bytes(packed_size_B(image, layers));
    upload(image, layers, rows);
    check_memory(image, plane, level, layer, rows);
    assert_bytes(download(image, layers), rows, packed_size_B(image, layers));
}

static void both_lists_offer_the_linear_features(void **state)
{
    FOR_EACH_FORMAT(format) {
        set_case("%s", format->name);
        struct offers offers = offers_for(format->id);
        VkDrmFormatModifierPropertiesEXT narrow[2] = {0};
        VkDrmFormatModifierPropertiesListEXT *list =
            INFO(DrmFormatModifierPropertiesListEXT, DRM_FORMAT_MODIFIER_PROPERTIES_LIST_EXT);
        VkFormatProperties2 *properties = INFO(FormatProperties2, FORMAT_PROPERTIES_2, list);
        vkGetPhysicalDeviceFormatProperties2(gpu.physical, format->id, properties);
        assert_int_equal(list->drmFormatModifierCount, offers.count);
        *list = (VkDrmFormatModifierPropertiesListEXT){list->sType, NULL, 1, narrow};
        vkGetPhysicalDeviceFormatProperties2(gpu.physical, format->id, properties);
        assert_int_equal(narrow[0].drmFormatModifierTilingFeatures, properties->formatProperties.linearTilingFeatures);
        assert_int_equal(narrow[1].drmFormatModifierPlaneCount, 0);
        for (uint32_t i = 0; i < offers.count; i++) {
            assert_int_equal(offers.at[i].drmFormatModifierPlaneCount, format->part_count);
            assert_int_equal(offers.at[i].drmFormatModifierTilingFeatures,
                             format_features(format->id, VK_IMAGE_TILING_LINEAR));
        }
    }
    assert_int_equal(offers_for(RGBA).count, 12);
    assert_int_equal(offers_for(NV12).count, 11);
    assert_int_equal(offers_for(VK_FORMAT_D32_SFLOAT).count, 1);

    reopen_device((struct device_options){true, "FERRY_DEVICE=minimal"});
    assert_false(has_extension("VK_EXT_image_drm_format_modifier"));
    assert_int_equal(offers_for(RGBA).count, 0);
}

static VkResult query(VkFormat format, uint64_t modifier)
{
    const void *next = INFO(PhysicalDeviceImageDrmFormatModifierInfoEXT,
                            PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT, NULL, modifier);
    return vkGetPhysicalDeviceImageFormatProperties2(
        gpu.physical,
        INFO(PhysicalDeviceImageFormatInfo2, PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2, next, format, VK_IMAGE_TYPE_2D,
             DRM_TILING, VK_IMAGE_USAGE_TRANSFER_SRC_BIT),
        INFO(ImageFormatProperties2, IMAGE_FORMAT_PROPERTIES_2));
}

static void only_a_listed_modifier_is_supported(void **state)
{
    assert_vk(query(NV12, MODIFIER_ALLWINNER_TILED));
    assert_result(query(RGBA, MODIFIER_ALLWINNER_TILED), VK_ERROR_FORMAT_NOT_SUPPORTED);
    assert_result(query(RGBA, MODIFIER(1, 4)), VK_ERROR_FORMAT_NOT_SUPPORTED);
}

static void uploads_lie_where_the_hardware_reads_them(void **state)
{
    static const VkFormat formats[] = {VK_FORMAT_R8_UNORM,
                                       VK_FORMAT_R8G8B8_UNORM,
                                       RGBA,
                                       VK_FORMAT_R32G32B32A32_UINT,
                                       VK_FORMAT_BC1_RGB_UNORM_BLOCK,
                                       VK_FORMAT_G8B8G8R8_422_UNORM,
                                       NV12,
                                       P010,
                                       VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM};
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        struct offers offers = offers_for(formats[i]);
        for (uint32_t j = 0; j < offers.count; j++) {
            uint64_t modifier = offers.at[j].drmFormatModifier;
            set_case("%s with %#jx", format_info(formats[i])->name, (uintmax_t)modifier);
            struct image image =
                make_image((struct image_options){formats[i], 2 * random_between(70, 300), 2 * random_between(20, 70),
                                                  .tiling = DRM_TILING, .next = LIST(modifier)});
            assert_int_equal(modifier_of(&image), modifier);
            for (uint32_t plane = 0; plane < image.format->part_count; plane++)
                check_round_trip(&image, plane, 0, 0);
            release_since(0);
        }
    }
}

static void each_level_and_layer_is_tiled_on_its_own(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, 100, 70, .levels = 3, .layers = 2, .tiling = DRM_TILING,
                               .next = LIST(MODIFIER_LINEAR, MODIFIER_INTEL_4, MODIFIER_INTEL_X));
    assert_int_equal(modifier_of(&image), MODIFIER_INTEL_4);
    for (uint32_t i = 0; i < 6; i++)
        check_round_trip(&image, 0, i / 2, i % 2);
}

static void every_transfer_writes_and_reads_the_tiles(void **state)
{
    enum { WIDTH = 150, HEIGHT = 70, SIZE_B = 4 * WIDTH * HEIGHT };
    struct offers offers = offers_for(RGBA);
    for (uint32_t i = 0; i < offers.count; i++) {
        set_case("%#jx", (uintmax_t)offers.at[i].drmFormatModifier);
        struct image tiled =
            IMAGE(R8G8B8A8_UNORM, WIDTH, HEIGHT, .tiling = DRM_TILING, .usage = VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT,
                  .next = LIST(offers.at[i].drmFormatModifier));
        struct image plain = IMAGE(R8G8B8A8_UNORM, WIDTH, HEIGHT), small = IMAGE(R8G8B8A8_UNORM, 41, 29);
        VkImageSubresourceLayers all = whole_level(&tiled, 0);
        VkImageSubresourceRange range = whole_image(&tiled);
        uint8_t *rows = random_bytes(SIZE_B), *back = scratch(SIZE_B);

        const VkMemoryToImageCopyEXT *in =
            INFO(MemoryToImageCopyEXT, MEMORY_TO_IMAGE_COPY_EXT, NULL, rows, 0, 0, all, {0}, tiled.info.extent);
        assert_vk(
            CALL(vkCopyMemoryToImageEXT, gpu.device,
                 INFO(CopyMemoryToImageInfoEXT, COPY_MEMORY_TO_IMAGE_INFO_EXT, NULL, 0, tiled.handle, GENERAL, 1, in)));
        check_memory(&tiled, 0, 0, 0, rows);
        const VkImageToMemoryCopyEXT *out =
            INFO(ImageToMemoryCopyEXT, IMAGE_TO_MEMORY_COPY_EXT, NULL, back, 0, 0, all, {0}, tiled.info.extent);
        assert_vk(CALL(
            vkCopyImageToMemoryEXT, gpu.device,
            INFO(CopyImageToMemoryInfoEXT, COPY_IMAGE_TO_MEMORY_INFO_EXT, NULL, 0, tiled.handle, GENERAL, 1, out)));
        assert_bytes(back, rows, SIZE_B);
        RUN(vkCmdCopyImage, tiled.handle, GENERAL, plain.handle, GENERAL, 1,
            &(VkImageCopy){all, {0}, all, {0}, tiled.info.extent});
        assert_bytes(download(&plain, all), rows, SIZE_B);

        /* The blits of an optimal image have their own tests. */
        VkImageBlit shrink = {all, {{3, 5}, {WIDTH, HEIGHT, 1}}, all, {{0}, {41, 29, 1}}};
        VkImageBlit grow = {all, {{0}, {41, 29, 1}}, all, {{WIDTH - 1, 2}, {7, HEIGHT - 3, 1}}};
        const void *shrunk[2];
        for (int j = 0; j < 2; j++) {
            VkImage image = j ? tiled.handle : plain.handle;
            RUN(vkCmdBlitImage, image, GENERAL, small.handle, GENERAL, 1, &shrink, VK_FILTER_LINEAR);
            shrunk[j] = download(&small, all);
            RUN(vkCmdBlitImage, small.handle, GENERAL, image, GENERAL, 1, &grow, VK_FILTER_LINEAR);
        }
        assert_bytes(shrunk[1], shrunk[0], packed_size_B(&small, all));
        check_memory(&tiled, 0, 0, 0, download(&plain, all));

        RUN(vkCmdClearColorImage, tiled.handle, GENERAL, &(VkClearColorValue){.float32 = {1, 0, 0, 1}}, 1, &range);
        for (size_t at_B = 0; at_B < SIZE_B; at_B += 4)
            memcpy(rows + at_B, (uint8_t[]){255, 0, 0, 255}, 4);
        check_memory(&tiled, 0, 0, 0, rows);
        release_since(0);
    }
}

static void explicit_planes_lie_as_they_are_told_in_an_imported_pointer(void **state)
{
    enum { SIZE_B = 1 << 17 };
    static _Alignas(65536) uint8_t host[SIZE_B];
    const VkExternalMemoryHandleTypeFlagBits type = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
    const void *given =
        EXPLICIT(MODIFIER_INTEL_Y, 2, {.offset = 65536, .rowPitch = 384}, {.offset = 4096, .rowPitch = 256});
    struct image image = make_image((struct image_options){
        P010, 100, 70, .tiling = DRM_TILING, .unbound = true,
        .next = INFO(ExternalMemoryImageCreateInfo, EXTERNAL_MEMORY_IMAGE_CREATE_INFO, given, type)});
    assert_int_equal(layout_of(&image, 0, 0, 0).offset, 65536);
    assert_int_equal(layout_of(&image, 0, 0, 0).size, 384 * 96);
    assert_int_equal(layout_of(&image, 1, 0, 0).rowPitch, 256);

    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu.device, image.handle, &needs);
    assert_int_equal(needs.size, align_up(65536 + 384 * 96, needs.alignment));
    VkMemoryHostPointerPropertiesEXT *pointer =
        INFO(MemoryHostPointerPropertiesEXT, MEMORY_HOST_POINTER_PROPERTIES_EXT);
    assert_vk(CALL(vkGetMemoryHostPointerPropertiesEXT, gpu.device, type, host, pointer));
    VkDeviceMemory memory =
        make_memory((VkMemoryRequirements){SIZE_B, 1, needs.memoryTypeBits & pointer->memoryTypeBits},
                    INFO(ImportMemoryHostPointerInfoEXT, IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, type, host), NULL);
    assert_vk(vkBindImageMemory(gpu.device, image.handle, memory, 0));
    RUN(change_layout, &image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    image.data = host;
    random_fill(host, SIZE_B);
    for (uint32_t plane = 0; plane < 2; plane++) {
        check_memory(&image, plane, 0, 0, download(&image, layer_of(&image, plane, 0, 0)));
        check_round_trip(&image, plane, 0, 0);
    }
}

/* Chromium's build of the validation layer traps on this image. */
static void a_disjoint_plane_counts_its_offset_in_its_own_memory(void **state)
{
    struct image image = make_image((struct image_options){
        NV12, 90, 66, .tiling = DRM_TILING, .flags = VK_IMAGE_CREATE_DISJOINT_BIT,
        .next = EXPLICIT(MODIFIER_ALLWINNER_TILED, 2, {.rowPitch = 96}, {.offset = 1 << 20, .rowPitch = 128})});
    assert_int_equal(layout_of(&image, 1, 0, 0).offset, 1 << 20);
    check_round_trip(&image, 1, 0, 0);
}

static void linear_rows_may_start_at_any_byte(void **state)
{
    struct image image =
        IMAGE(R32G32B32A32_SFLOAT, 33, 9, .layers = 2, .tiling = DRM_TILING,
              .next = EXPLICIT(MODIFIER_LINEAR, 1, {.offset = 3, .rowPitch = 531, .arrayPitch = 5001}));
    assert_int_equal(layout_of(&image, 0, 0, 1).offset, 5004);
    check_round_trip(&image, 0, 0, 1);
}

static VkResult try_image(VkImageTiling tiling, uint32_t level_count, const void *next)
{
    VkImage image;
    VkResult result =
        vkCreateImage(gpu.device,
                      INFO(ImageCreateInfo, IMAGE_CREATE_INFO, next, 0, VK_IMAGE_TYPE_2D, RGBA, {64, 64, 1},
                           level_count, 1, VK_SAMPLE_COUNT_1_BIT, tiling, VK_IMAGE_USAGE_TRANSFER_SRC_BIT),
                      NULL, &image);
    vkDestroyImage(gpu.device, image, NULL);
    return result;
}

static void a_layout_that_the_hardware_cannot_have_is_invalid(void **state)
{
    static const VkSubresourceLayout layouts[] = {
        {.rowPitch = 0}, {.rowPitch = 128}, {.rowPitch = 320}, {.offset = 2048, .rowPitch = 256}};
    for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
        assert_result(try_image(DRM_TILING, 1, EXPLICIT(MODIFIER_INTEL_Y, 1, layouts[i])),
                      VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT);
        expect_message("a multiple of 128");
    }
    assert_result(try_image(DRM_TILING, 2, EXPLICIT(MODIFIER_INTEL_Y, 1, {.rowPitch = 256})),
                  VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT);
    expect_message("one level");
    static const VkSubresourceLayout huge[] = {{.rowPitch = UINT64_C(1) << 63},
                                               {.offset = -UINT64_C(4096), .rowPitch = 256}};
    for (size_t i = 0; i < ARRAY_SIZE(huge); i++) {
        assert_result(try_image(DRM_TILING, 1, EXPLICIT(MODIFIER_INTEL_Y, 1, huge[i])), VK_ERROR_OUT_OF_DEVICE_MEMORY);
        expect_message("maxResourceSize");
    }
}

static void broken_rules_are_named(void **state)
{
    const struct {
        const char *rule;
        VkImageTiling tiling;
        const void *next;
    } cases[] = {
        {"02261", DRM_TILING},
        {"02262", VK_IMAGE_TILING_LINEAR, LIST(MODIFIER_LINEAR)},
        {"02263", DRM_TILING, LIST(MODIFIER_LINEAR, MODIFIER_ALLWINNER_TILED)},
        {"02264", DRM_TILING, EXPLICIT(MODIFIER(1, 4), 1, {.rowPitch = 256})},
        {"02265", DRM_TILING, EXPLICIT(MODIFIER_LINEAR, 2, {.rowPitch = 256}, {.rowPitch = 256})},
        {"02267", DRM_TILING, EXPLICIT(MODIFIER_LINEAR, 1, {.size = 1 << 14, .rowPitch = 256})},
        {"02268", DRM_TILING, EXPLICIT(MODIFIER_LINEAR, 1, {.rowPitch = 256, .arrayPitch = 1 << 14})},
        {"02269", DRM_TILING, EXPLICIT(MODIFIER_LINEAR, 1, {.rowPitch = 256, .depthPitch = 1 << 14})},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_result(try_image(cases[i].tiling, 1, cases[i].next), VK_ERROR_VALIDATION_FAILED_EXT);
        expect_message(cases[i].rule);
    }
    struct image image = IMAGE(R8_UNORM, 4, 4, .tiling = DRM_TILING, .next = LIST(MODIFIER_LINEAR));
    layout_of(&image, 1, 0, 0);
    expect_message("09433");
}

static void the_pitch_stress_pads_no_modifier(void **state)
{
    struct image image = IMAGE(R8G8B8A8_UNORM, 64, 4, .tiling = DRM_TILING, .next = LIST(MODIFIER_LINEAR));
    assert_int_equal(layout_of(&image, 0, 0, 0).offset, 0);
    assert_int_equal(layout_of(&image, 0, 0, 0).rowPitch, 256);
}

/* A test picture, as the bytes of one frame in a format of GStreamer's. Its converter does the tiling. */
static const uint8_t *gstreamer_frame(const char *format, size_t size_B)
{
    char command[256];
    snprintf(
        command, sizeof(command),
        "gst-launch-1.0 -q videotestsrc num-buffers=1 pattern=colors ! video/x-raw,format=NV12,width=320,height=192 ! "
        "videoconvert chroma-mode=none dither=none ! video/x-raw,format=%s ! fdsink 2>/dev/null",
        format);
    FILE *pipe = popen(command, "r"); /* NOLINT(cert-env33-c) */
    assert_non_null(pipe);
    uint8_t *frame = scratch(size_B);
    size_t read_B = fread(frame, 1, size_B, pipe);
    if (pclose(pipe) != 0 && !read_B)
        skip();
    assert_int_equal(read_B, size_B);
    return frame;
}

static void tiled_nv12_is_that_of_gstreamer(void **state)
{
    enum { LUMA_B = 320 * 192, SIZE_B = LUMA_B * 3 / 2 };
    const uint8_t *rows = gstreamer_frame("NV12", SIZE_B);
    struct image image = make_image(
        (struct image_options){NV12, 320, 192, .tiling = DRM_TILING, .next = LIST(MODIFIER_ALLWINNER_TILED)});
    upload(&image, layer_of(&image, 0, 0, 0), rows);
    upload(&image, layer_of(&image, 1, 0, 0), rows + LUMA_B);
    assert_bytes(image.data, gstreamer_frame("NV12_32L32", SIZE_B), SIZE_B);

    /* Its 4×4 tiles of bytes are Vivante's, for a format of one byte. */
    struct image bytes = IMAGE(R8_UNORM, 320, 288, .tiling = DRM_TILING, .next = LIST(MODIFIER_VIVANTE_TILED));
    upload(&bytes, whole_level(&bytes, 0), rows);
    assert_bytes(bytes.data, gstreamer_frame("NV12_4L4", SIZE_B), SIZE_B);
}

TEST_MAIN(TEST(both_lists_offer_the_linear_features), TEST(only_a_listed_modifier_is_supported),
          TEST(uploads_lie_where_the_hardware_reads_them), TEST(each_level_and_layer_is_tiled_on_its_own),
          TEST_WITH(every_transfer_writes_and_reads_the_tiles, .no_layer = true, .settings = "FERRY_CHECKS=all"),
          TEST(explicit_planes_lie_as_they_are_told_in_an_imported_pointer),
          TEST_WITH(a_disjoint_plane_counts_its_offset_in_its_own_memory, .no_layer = true,
                    .settings = "FERRY_CHECKS=all"),
          TEST(linear_rows_may_start_at_any_byte), TEST(a_layout_that_the_hardware_cannot_have_is_invalid),
          TEST_WITH(broken_rules_are_named, .no_layer = true, .settings = "FERRY_CHECKS=strict"),
          TEST_WITH(the_pitch_stress_pads_no_modifier, .settings = "FERRY_STRESS=pitch"),
          TEST(tiled_nv12_is_that_of_gstreamer))
