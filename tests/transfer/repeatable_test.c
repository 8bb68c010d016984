/* The same input gives the same bytes for every instruction set, thread count and floating-point mode. */
#include "tests/transfer/forms.h"

#include <fenv.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#define MAX_RESULTS 2048

/* The first run keeps its results, and later ones must repeat them. */
static uint64_t first_results[MAX_RESULTS];
static size_t first_count, result_count;

static void note_result(const struct image *image, const char *what, const struct format_info *source)
{
    VkImageSubresourceLayers level = whole_level(image, 0);
    uint64_t hash = XXH3_64bits(download(image, level), packed_size_B(image, level));
    assert_true(result_count < MAX_RESULTS);
    if (result_count == first_count)
        first_results[first_count++] = hash;
    if (first_results[result_count++] != hash)
        fail_case("the %s from %s to %s differs", what, source->name, image->format->name);
}

/* Random bits: floats include NaNs, infinities and denormals. No arithmetic of the test's own goes into them. */
static struct image noise(VkFormat format, uint32_t width, uint32_t height)
{
    struct image image = make_image((struct image_options){format, width, height});
    upload(&image, whole_level(&image, 0), random_bytes(packed_size_B(&image, whole_level(&image, 0))));
    return image;
}

static void note_blits(VkFormat from, VkFormat to, VkExtent2D src_size, VkExtent2D dst_size)
{
    static const VkFilter filters[] = {VK_FILTER_NEAREST, VK_FILTER_LINEAR, VK_FILTER_CUBIC_EXT};
    struct twin src = {noise(from, src_size.width, src_size.height)};
    struct twin dst = {make_image((struct image_options){to, dst_size.width, dst_size.height})};
    for (size_t i = 0; i < ARRAY_SIZE(filters); i++) {
        RUN(record_blit,
            &(struct blit){FORM_2, &src, &dst, whole_blit(&src, &dst), filters[i], i == 2 ? random_below(4) : 0});
        note_result(&dst.image, "blit", src.image.format);
    }
    release_since(0);
}

static bool holds_colors(const struct format_info *format)
{
    return !format->ycbcr && !is_integer(format) && !is_depth_or_stencil(format) && format->fields[0].bits < 64;
}

static void note_clear(const struct format_info *format)
{
    struct image image = make_image((struct image_options){format->id, 1, 1});
    VkClearColorValue value = {{0.3F, 1e-40F, 0.5F, 2.5F / 255}};
    RUN(vkCmdClearColorImage, image.handle, GENERAL, &value, 1, &(VkImageSubresourceRange){COLOR, 0, 1, 0, 1});
    note_result(&image, "clear", format);
}

static void note_resolve(VkFormat format)
{
    struct twin *src = make_twin((struct image_options){format, 37, 5, .samples = 8});
    struct image dst = make_image((struct image_options){format, 37, 5});
    RUN(vkCmdResolveImage, src->image.handle, GENERAL, dst.handle, GENERAL, 1,
        &(VkImageResolve){LEVEL(0), {0}, LEVEL(0), {0}, {37, 5, 1}});
    note_result(&dst, "resolve", dst.format);
}

static void note_everything(void)
{
    static const VkFormat common[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R16G16B16A16_SFLOAT,
                                      VK_FORMAT_R32G32B32A32_SFLOAT};
    random_seed(1);
    result_count = 0;
    FOR_EACH_FORMAT(format) {
        if (!holds_colors(format))
            continue;
        note_blits(format->id, RANDOM_ITEM(common), (VkExtent2D){43, 9}, (VkExtent2D){67, 6});
        if (format->compressed)
            continue;
        note_clear(format);
        note_blits(RANDOM_ITEM(common), format->id, (VkExtent2D){74, 6}, (VkExtent2D){37, random_between(3, 6)});
    }
    /* Large enough to be split among threads. */
    for (size_t i = 0; i < ARRAY_SIZE(common); i++) {
        note_resolve(common[i]);
        note_blits(common[i], common[i], (VkExtent2D){384, 300}, (VkExtent2D){509, 401});
    }
    note_blits(VK_FORMAT_BC7_UNORM_BLOCK, VK_FORMAT_R8G8B8A8_UNORM, (VkExtent2D){384, 300}, (VkExtent2D){509, 401});
}

/* The layer has seen such commands in the other tests, and would only slow these down. */
static void note_with(const char *settings)
{
    set_case("%s", settings);
    reopen_device((struct device_options){.no_layer = true, .settings = settings});
    note_everything();
}

static void instruction_sets_and_threads_agree(void **state)
{
    note_with("FERRY_SIMD=scalar FERRY_THREADS=1");
    note_with("FERRY_SIMD= FERRY_THREADS=7");
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        note_with("FERRY_SIMD=avx2 FERRY_THREADS=2");
#endif
}

static void flush_denormals_to_zero(void)
{
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
}

static void floating_point_mode_of_the_caller_is_ignored_and_kept(void **state)
{
    static const int modes[] = {FE_UPWARD, FE_TOWARDZERO};
    if (!first_count)
        note_with("");
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        fesetround(modes[i]);
        flush_denormals_to_zero();
        /* Threads inherit the mode, so the device is opened under it. */
        note_with(i ? "FERRY_THREADS=1" : "FERRY_THREADS=3");
        volatile float tiny = 1e-30F;
        bool kept = fegetround() == modes[i] && tiny * 1e-10F == 0;
        fesetenv(FE_DFL_ENV);
        assert_true(kept);
    }
}

TEST_MAIN(TEST_WITH(instruction_sets_and_threads_agree, .no_layer = true),
          TEST_WITH(floating_point_mode_of_the_caller_is_ignored_and_kept, .no_layer = true))
