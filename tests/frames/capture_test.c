/* What FERRY_CAPTURE writes, and what happens when it cannot. */
#include "tests/frames/frames.h"
#include "tests/reference/texel.h"

#include <math.h>
#include <sys/resource.h>
#include <xxhash.h>

static void assert_picture(const char *path, const struct image *image, const uint8_t *texels, uint32_t channel_count)
{
    /* A PNG holds sRGB values as they are stored. */
    struct format_info format = *image->format;
    format.kind = format.kind == SRGB ? UNORM : format.kind;
    struct png png = read_png(path);
    assert_int_equal(png.width, image->info.extent.width);
    assert_int_equal(png.height, image->info.extent.height);
    assert_int_equal(png.bits, format.fields[0].bits > 8 ? 16 : 8);
    assert_int_equal(png.channel_count, channel_count);
    for (size_t i = 0; i < (size_t)png.width * png.height; i++) {
        struct color color = decode_texel(&format, texels + i * format.element_B);
        for (uint32_t channel = 0; channel < channel_count; channel++) {
            double exact = fmin(fmax(color.channels[channel], 0), 1) * ((1 << png.bits) - 1);
            if (fabs(png.samples[i * channel_count + channel] - exact) > 0.51)
                fail_case("texel %zu, channel %u is %u, not %g", i, channel, png.samples[i * channel_count + channel],
                          exact);
        }
    }
}

/* Presents noise, and gives the line that it should get. */
static const char *present_noise(const struct chain *chain, const char *name)
{
    const void *texels = random_frame(chain);
    assert_vk(present(chain, draw(chain, texels), NULL));
    return line_for(name, &chain->images[0], texels, 0);
}

static VkResult mark(VkFrameBoundaryFlagsEXT flags, uint32_t image_count, const VkImage *images)
{
    const void *boundary =
        INFO(FrameBoundaryEXT, FRAME_BOUNDARY_EXT, .flags = flags, .imageCount = image_count, .pImages = images);
    return vkQueueSubmit2(gpu.queue, 1, INFO(SubmitInfo2, SUBMIT_INFO_2, .pNext = boundary), VK_NULL_HANDLE)
               ?: vkQueueWaitIdle(gpu.queue);
}

static void every_surface_format_gets_its_hash_and_picture(void **state)
{
    start_afresh(CAPTURE "FERRY_CHECKS=strict FERRY_STRESS=all");
    VkSurfaceFormatKHR formats[16];
    uint32_t count = ARRAY_SIZE(formats);
    assert_vk(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu.physical, make_surface(), &count, formats));
    assert_int_equal(count, 15);
    for (uint32_t i = 0; i < count; i++) {
        release_since(0);
        shell("rm -rf out");
        set_case("%s", format_info(formats[i].format)->name);
        VkSwapchainCreateInfoKHR info = chain_info(make_surface(), formats[i].format, 301, 157);
        info.imageColorSpace = formats[i].colorSpace;
        info.compositeAlpha = i % 2 ? VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR : VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
        const struct chain *chain = make_chain(info);
        const void *texels = random_frame(chain);
        assert_vk(present(chain, draw(chain, texels), NULL));
        assert_hashes(line_for("000001", &chain->images[0], texels, 0));
        assert_files("frame-000001.png hashes.txt ");
        assert_picture("out/frame-000001.png", &chain->images[0], texels, i % 2 ? 4 : 3);
    }
}

static void threads_hash_the_bands_of_a_large_frame_in_order(void **state)
{
    start_afresh(CAPTURE "FERRY_THREADS=7 FERRY_PNG=off");
    assert_hashes(present_noise(make_chain(chain_info(make_surface(), VK_FORMAT_B8G8R8A8_UNORM, 1283, 971)), "000001"));
}

static void marked_frames_hash_alike_whatever_the_tiling_padding_and_kernels(void **state)
{
    const char *settings[] = {CAPTURE "FERRY_STRESS=all", CAPTURE "FERRY_SIMD=scalar FERRY_THREADS=1"};
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        start_afresh(settings[i]);
        struct image tiled = IMAGE(R8G8B8A8_UNORM, 333, 250, .levels = 2);
        struct image linear = IMAGE(R8G8B8A8_UNORM, 333, 250, .tiling = VK_IMAGE_TILING_LINEAR);
        const void *texels = random_bytes(frame_size_B(&tiled));
        upload(&tiled, whole_level(&tiled, 0), texels);
        upload(&linear, whole_level(&linear, 0), texels);
        assert_vk(mark(0, 1, &tiled.handle));
        assert_vk(mark(VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT, 2, (VkImage[]){tiled.handle, linear.handle}));
        assert_hashes(line_for("000001", &tiled, texels, 0), line_for("000002", &linear, texels, 0));
        assert_picture("out/frame-000002.png", &linear, texels, 4);
    }
}

static void a_marked_image_of_any_format_is_hashed_with_all_its_planes_and_layers(void **state)
{
    reopen_device((struct device_options){.no_layer = true, .settings = "FERRY_CAPTURE=formats"});
    discard_device_after_test();
    FOR_EACH_FORMAT(format) {
        struct image_options options = {format->id, 26, 14, .layers = format->ycbcr ? 1 : 2};
        if (!image_is_supported(options))
            continue;
        set_case("%s", format->name);
        struct image image = make_image(options);
        uint8_t *texels = random_bytes(1 << 16);
        size_t size_B = 0;
        FOR_EACH_PART(part, format) {
            VkImageSubresourceLayers layers = {part->aspect, 0, 0, options.layers};
            if (is_depth_or_stencil(format)) /* not all bits are valid depths */
                memset(texels + size_B, part->aspect, packed_size_B(&image, layers));
            if (part->format == VK_FORMAT_X8_D24_UNORM_PACK32)
                memset(texels + size_B, 0, packed_size_B(&image, layers));
            upload(&image, layers, texels + size_B);
            size_B += packed_size_B(&image, layers);
        }
        assert_vk(mark(VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT, 1, &image.handle));

        char ending[128], tail[128] = "";
        int length = snprintf(ending, sizeof(ending), " 26x14 %s %016llx 0\n", format->name,
                              (unsigned long long)XXH3_64bits(texels, size_B));
        FILE *file = fopen("formats/hashes.txt", "r");
        assert_non_null(file);
        fseek(file, -length, SEEK_END);
        assert_non_null(fgets(tail, sizeof(tail), file));
        fclose(file);
        assert_string_equal(tail, ending);
        release_since(0);
    }
    shell("test $(ls formats | wc -l) = $(wc -l < formats/hashes.txt)");
}

static void each_surface_counts_its_own_frames_across_its_swapchains(void **state)
{
    start_afresh(CAPTURE);
    const struct chain *first = make_small_chain(), *second = make_small_chain();
    const char *a = present_noise(second, "2-000001"), *b = present_noise(first, "000001");
    VkSwapchainCreateInfoKHR info = chain_info(first->info.surface, VK_FORMAT_B8G8R8A8_SRGB, 5, 3);
    info.oldSwapchain = first->handle;
    const char *c = present_noise(make_chain(info), "000002");
    assert_hashes(a, b, c);
    assert_files("frame-000001.png frame-000002.png frame-2-000001.png hashes.txt ");
}

static void a_later_run_keeps_what_is_in_the_folder(void **state)
{
    start_afresh(CAPTURE);
    shell("mkdir out && echo old > out/frame-000001.png");
    make_small_chain();
    release_since(0);
    char first[128];
    snprintf(first, sizeof(first), "%s", present_noise(make_small_chain(), "2-000001"));
    shell("rm out/frame-2-000001.png");
    reopen_device((struct device_options){.settings = CAPTURE});
    assert_hashes(first, present_noise(make_small_chain(), "3-000001"));
    shell("grep -qx old out/frame-000001.png");
}

static void many_surfaces_share_their_descriptors_and_each_gets_a_stream(void **state)
{
    start_afresh(CAPTURE "FERRY_PNG=off");
    const struct chain *chains[100];
    for (size_t i = 0; i < ARRAY_SIZE(chains); i++)
        chains[i] = make_small_chain();
    for (size_t i = ARRAY_SIZE(chains); i--;)
        present_noise(chains[i], "");
    shell("test $(ls -l /proc/$PPID/fd | grep -c out/hashes.txt) = 1");
    release_since(0);
    shell("echo '500-000001 1x1 R8_UNORM 0000000000000000 0' >> out/hashes.txt");
    present_noise(make_small_chain(), "");
    shell("test $(cut -d' ' -f1 out/hashes.txt | sort -u | wc -l) = 103 && tail -n 1 out/hashes.txt | grep -q ^501-");
}

static void only_chosen_frames_get_a_png(void **state)
{
    start_afresh(CAPTURE "FERRY_PNG=2,4-5,7-");
    const struct chain *chain = make_small_chain();
    for (int i = 0; i < 8; i++)
        present_noise(chain, "");
    assert_files("frame-000002.png frame-000004.png frame-000005.png frame-000007.png frame-000008.png hashes.txt ");
    shell("test $(wc -l < out/hashes.txt) = 9");

    start_afresh(CAPTURE "FERRY_PNG=Off");
    assert_hashes(present_noise(make_small_chain(), "000001"));
    assert_files("hashes.txt ");
}

static void skipped_draws_are_counted_for_each_submit_of_a_frame(void **state)
{
    start_afresh(CAPTURE);
    reopen_device((struct device_options){.no_layer = true, .settings = CAPTURE "FERRY_DRAWS=skip"});
    const struct chain *chain = make_small_chain();
    VkCommandBuffer cmd = begin();
    for (int i = 0; i < 3; i++)
        vkCmdDispatch(cmd, 1, 1, 1);
    expect_message("left out");
    submit(cmd);
    run(cmd);
    const void *texels = random_frame(chain);
    assert_vk(present(chain, draw(chain, texels), NULL));
    assert_hashes(line_for("000001", &chain->images[0], texels, 6), present_noise(chain, "000002"));
}

static void an_injected_failure_outdates_the_swapchain_and_makes_no_frame(void **state)
{
    start_afresh(CAPTURE "FERRY_FAIL=present:2");
    const struct chain *chain = make_small_chain();
    const char *first = present_noise(chain, "000001");
    VkFence fence = CREATE(Fence, FENCE, .flags = 0);
    void *id = INFO(PresentIdKHR, PRESENT_ID_KHR, .swapchainCount = 1, .pPresentIds = &(uint64_t){1});
    const void *next = INFO(SwapchainPresentFenceInfoEXT, SWAPCHAIN_PRESENT_FENCE_INFO_EXT, .pNext = id,
                            .swapchainCount = 1, .pFences = &fence);
    assert_result(present(chain, draw(chain, NULL), next), VK_ERROR_OUT_OF_DATE_KHR);
    expect_message("present:2");
    assert_vk(vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, UINT64_MAX));
    assert_result(CALL(vkWaitForPresentKHR, gpu.device, chain->handle, 1, UINT64_MAX), VK_ERROR_OUT_OF_DATE_KHR);
    assert_result(try_acquire(chain, 0, &(uint32_t){0}), VK_ERROR_OUT_OF_DATE_KHR);

    VkSwapchainCreateInfoKHR info = chain->info;
    info.oldSwapchain = chain->handle;
    assert_hashes(first, present_noise(make_chain(info), "000002"));
}

static void expect_failed_present(const struct chain *chain, const char *cause)
{
    assert_result(present(chain, draw(chain, NULL), NULL), VK_ERROR_SURFACE_LOST_KHR);
    expect_message(cause);
    assert_vk(vkDeviceWaitIdle(gpu.device));
}

/* Permissions would not stop root, so these folders are unwritable in other ways. */
static void an_unwritable_folder_fails_that_present(void **state)
{
    start_afresh(CAPTURE "FERRY_STRESS=delay");
    shell("echo mine > out");
    expect_failed_present(make_small_chain(), "Not a directory");
    struct image image = IMAGE(R8_UNORM, 4, 4);

    shell("rm out && mkdir out && echo mine > out/hashes.txt");
    expect_failed_present(make_small_chain(), "move that file away");
    shell("test \"$(cat out/hashes.txt)\" = mine && rm out/hashes.txt");

    const struct chain *chain = make_small_chain();
    present_noise(chain, "");
    shell("rm out/hashes.txt");
    expect_failed_present(chain, "No such file");
    assert_files("frame-000001.png ");

    shell("ln -s /dev/full out/hashes.txt");
    assert_result(mark(VK_FRAME_BOUNDARY_FRAME_END_BIT_EXT, 1, &image.handle), VK_ERROR_DEVICE_LOST);
    expect_message("cannot be captured");
}

static void a_full_disk_fails_that_present_and_leaves_nothing_partial(void **state)
{
    /* The first limit cuts the picture, and the second the line. */
    const char *settings[] = {CAPTURE, CAPTURE "FERRY_PNG=1"};
    for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
        start_afresh(settings[i]);
        const struct chain *chain = make_small_chain();
        const char *first = present_noise(chain, "000001");
        uint32_t index = draw(chain, random_frame(chain));

        struct rlimit before;
        getrlimit(RLIMIT_FSIZE, &before);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){i ? 80 : 1000, before.rlim_max});
        VkResult result = present(chain, index, NULL);
        setrlimit(RLIMIT_FSIZE, &before);
        assert_result(result, VK_ERROR_SURFACE_LOST_KHR);
        expect_message("frame 2 cannot be captured");
        assert_hashes(first);
        assert_files("frame-000001.png hashes.txt ");
    }
}

/* Each opens the device that it needs. */
#define OWN_DEVICE(function) TEST_WITH(function, .no_layer = true)

FRAMES_MAIN(OWN_DEVICE(every_surface_format_gets_its_hash_and_picture),
            OWN_DEVICE(threads_hash_the_bands_of_a_large_frame_in_order),
            OWN_DEVICE(marked_frames_hash_alike_whatever_the_tiling_padding_and_kernels),
            OWN_DEVICE(a_marked_image_of_any_format_is_hashed_with_all_its_planes_and_layers),
            OWN_DEVICE(each_surface_counts_its_own_frames_across_its_swapchains),
            OWN_DEVICE(many_surfaces_share_their_descriptors_and_each_gets_a_stream),
            OWN_DEVICE(a_later_run_keeps_what_is_in_the_folder), OWN_DEVICE(only_chosen_frames_get_a_png),
            OWN_DEVICE(skipped_draws_are_counted_for_each_submit_of_a_frame),
            OWN_DEVICE(an_injected_failure_outdates_the_swapchain_and_makes_no_frame),
            OWN_DEVICE(an_unwritable_folder_fails_that_present),
            OWN_DEVICE(a_full_disk_fails_that_present_and_leaves_nothing_partial))
