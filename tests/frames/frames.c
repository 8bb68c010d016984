/* Makes swapchains, presents to them and reads what was captured, with libxxhash and libpng as the judges. */
#include "tests/frames/frames.h"

#include <dirent.h>
#include <inttypes.h>
#include <limits.h>
#include <png.h>
#include <unistd.h>
#include <xxhash.h>

#define TEXT_B 4096

int frames_setup(void **state)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof(folder), "%s/ferry frames.XXXXXX", getenv("TMPDIR") ?: "/tmp");
    return !mkdtemp(folder) || chdir(folder) || setenv("SCRATCH", folder, true);
}

int frames_teardown(void **state)
{
    return test_group_teardown(state) | system("rm -rf -- \"$SCRATCH\"");
}

void shell(const char *command)
{
    if (system(command) != 0)
        fail_case("this failed: %s", command);
}

void start_afresh(const char *settings)
{
    reopen_device((struct device_options){.settings = settings});
    discard_device_after_test();
    shell("rm -rf out");
}

static void destroy_surface(VkDevice device, VkSurfaceKHR surface, const VkAllocationCallbacks *allocator)
{
    vkDestroySurfaceKHR(gpu.instance, surface, NULL);
}

VkSurfaceKHR keep_surface(VkSurfaceKHR surface)
{
    DEFER(destroy_surface, surface);
    return surface;
}

VkSurfaceKHR make_surface(void)
{
    VkSurfaceKHR surface;
    assert_vk(CALL(vkCreateHeadlessSurfaceEXT, gpu.instance,
                   INFO(HeadlessSurfaceCreateInfoEXT, HEADLESS_SURFACE_CREATE_INFO_EXT), NULL, &surface));
    return keep_surface(surface);
}

VkSwapchainCreateInfoKHR chain_info(VkSurfaceKHR surface, VkFormat format, uint32_t width, uint32_t height)
{
    static const VkPresentModeKHR mode = VK_PRESENT_MODE_FIFO_KHR;
    static const VkSwapchainPresentModesCreateInfoEXT modes = {
        VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODES_CREATE_INFO_EXT, NULL, 1, &mode};
    return *INFO(SwapchainCreateInfoKHR, SWAPCHAIN_CREATE_INFO_KHR, .pNext = &modes, .surface = surface,
                 .minImageCount = 3, .imageFormat = format, .imageExtent = {width, height}, .imageArrayLayers = 1,
                 .imageUsage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                 .preTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
                 .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR, .presentMode = mode);
}

static void destroy_swapchain(VkDevice device, VkSwapchainKHR swapchain, const VkAllocationCallbacks *allocator)
{
    vkDeviceWaitIdle(device);
    vkDestroySwapchainKHR(device, swapchain, NULL);
}

struct chain *make_chain(VkSwapchainCreateInfoKHR info)
{
    struct chain *chain = scratch(sizeof(*chain));
    VkImage handles[ARRAY_SIZE(chain->images)];
    chain->info = info;
    assert_vk(vkCreateSwapchainKHR(gpu.device, &info, NULL, &chain->handle));
    DEFER(destroy_swapchain, chain->handle);
    assert_vk(vkGetSwapchainImagesKHR(gpu.device, chain->handle, &chain->image_count, NULL));
    assert_in_range(chain->image_count, info.minImageCount, ARRAY_SIZE(handles));
    assert_vk(vkGetSwapchainImagesKHR(gpu.device, chain->handle, &chain->image_count, handles));
    for (uint32_t i = 0; i < chain->image_count; i++)
        chain->images[i] = (struct image){
            handles[i],
            *INFO(ImageCreateInfo, IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = info.imageFormat,
                  .extent = {info.imageExtent.width, info.imageExtent.height, 1}, .mipLevels = 1, .arrayLayers = 1,
                  .samples = VK_SAMPLE_COUNT_1_BIT, .usage = info.imageUsage),
            format_info(info.imageFormat),
        };
    return chain;
}

struct chain *make_small_chain(void)
{
    return make_chain(chain_info(make_surface(), VK_FORMAT_R8G8B8A8_UNORM, 37, 21));
}

VkResult try_acquire(const struct chain *chain, uint64_t timeout_ns, uint32_t *index)
{
    VkFence fence = CREATE(Fence, FENCE, .flags = 0);
    VkResult result = vkAcquireNextImageKHR(gpu.device, chain->handle, timeout_ns, VK_NULL_HANDLE, fence, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR)
        assert_vk(vkWaitForFences(gpu.device, 1, &fence, VK_TRUE, UINT64_MAX));
    else if (result != VK_ERROR_DEVICE_LOST)
        assert_result(vkGetFenceStatus(gpu.device, fence), VK_NOT_READY);
    return result;
}

uint32_t acquire(const struct chain *chain)
{
    uint32_t index;
    assert_vk(try_acquire(chain, UINT64_C(60000000000), &index));
    return index;
}

uint32_t draw(const struct chain *chain, const void *texels)
{
    uint32_t index = acquire(chain);
    const struct image *image = &chain->images[index];
    RUN(change_layout, image, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    if (texels)
        upload(image, whole_level(image, 0), texels);
    RUN(change_layout, image, GENERAL, PRESENT_SRC);
    return index;
}

VkResult present(const struct chain *chain, uint32_t index, const void *next)
{
    return vkQueuePresentKHR(gpu.queue, INFO(PresentInfoKHR, PRESENT_INFO_KHR, .pNext = next, .swapchainCount = 1,
                                             .pSwapchains = &chain->handle, .pImageIndices = &index));
}

size_t frame_size_B(const struct image *image)
{
    return packed_size_B(image, whole_level(image, 0));
}

void *random_frame(const struct chain *chain)
{
    return random_bytes(frame_size_B(&chain->images[0]));
}

const char *line_for(const char *name, const struct image *image, const void *texels, unsigned draw_count)
{
    char *line = scratch(TEXT_B);
    snprintf(line, TEXT_B, "%s %ux%u %s %016" PRIx64 " %u\n", name, image->info.extent.width, image->info.extent.height,
             image->format->name, XXH3_64bits(texels, frame_size_B(image)), draw_count);
    return line;
}

void check_hashes(const char *const *lines)
{
    char expected[TEXT_B], actual[TEXT_B] = "";
    for (char *end = stpcpy(expected, "ferry-hashes 1\n"); *lines; lines++)
        end = stpcpy(end, *lines);
    FILE *file = fopen("out/hashes.txt", "r");
    assert_non_null(file);
    assert_true(fread(actual, 1, sizeof(actual) - 1, file) > 0);
    fclose(file);
    assert_string_equal(actual, expected);
}

void assert_files(const char *names)
{
    struct dirent **entries;
    char actual[TEXT_B] = "", *end = actual;
    int count = scandir("out", &entries, NULL, alphasort);
    assert_true(count >= 0);
    for (int i = 0; i < count; i++) {
        if (strcmp(entries[i]->d_name, ".") != 0 && strcmp(entries[i]->d_name, "..") != 0)
            end = stpcpy(stpcpy(end, entries[i]->d_name), " ");
        free(entries[i]);
    }
    free(entries);
    assert_string_equal(actual, names);
}

struct png read_png(const char *path)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_read_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);

    struct png out = {png_get_image_width(png, info), png_get_image_height(png, info), png_get_bit_depth(png, info),
                      png_get_channels(png, info)};
    size_t row_length = (size_t)out.width * out.channel_count;
    out.samples = scratch(row_length * out.height * sizeof(*out.samples));
    for (size_t y = 0; y < out.height; y++) {
        png_const_bytep row = png_get_rows(png, info)[y];
        for (size_t i = 0; i < row_length; i++)
            out.samples[y * row_length + i] = out.bits == 8 ? row[i] : row[2 * i] << 8 | row[2 * i + 1];
    }
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    return out;
}
