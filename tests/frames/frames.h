/* What the tests of surfaces, swapchains and capture share. They run in a scratch folder, and capture into "out". */
#pragma once

#include "tests/support/support.h"

#define CAPTURE "FERRY_CAPTURE=out "
#define PRESENT_SRC VK_IMAGE_LAYOUT_PRESENT_SRC_KHR

/* As TEST_MAIN, in a scratch folder. */
#define FRAMES_MAIN(...)                                                                    \
    int main(int argc, char **argv)                                                         \
    {                                                                                       \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                    \
        cmocka_set_test_filter(argv[1]);                                                    \
        return cmocka_run_group_tests_name(__FILE__, tests, frames_setup, frames_teardown); \
    }
int frames_setup(void **state);
int frames_teardown(void **state);

/* Opens a new device with these settings, and with no folder "out". */
void start_afresh(const char *settings);
/* The command must succeed. */
void shell(const char *command);

struct chain {
    VkSwapchainCreateInfoKHR info;
    VkSwapchainKHR handle;
    uint32_t image_count;
    struct image images[16];
};

/* Surfaces and swapchains are released when the test ends. */
VkSurfaceKHR keep_surface(VkSurfaceKHR surface);
VkSurfaceKHR make_surface(void);
VkSwapchainCreateInfoKHR chain_info(VkSurfaceKHR surface, VkFormat format, uint32_t width, uint32_t height);
struct chain *make_chain(VkSwapchainCreateInfoKHR info);
/* A small one on a surface of its own. */
struct chain *make_small_chain(void);

/* Acquires an image and waits until it may be used. */
VkResult try_acquire(const struct chain *chain, uint64_t timeout_ns, uint32_t *index);
uint32_t acquire(const struct chain *chain);
/* Acquires an image and readies it for presenting, with these texels unless they are NULL. */
uint32_t draw(const struct chain *chain, const void *texels);
VkResult present(const struct chain *chain, uint32_t index, const void *next);

size_t frame_size_B(const struct image *image);
void *random_frame(const struct chain *chain);

/* The line of hashes.txt for an image with these texels. */
const char *line_for(const char *name, const struct image *image, const void *texels, unsigned draw_count);
/* out/hashes.txt must be the version line and these. */
#define assert_hashes(...) check_hashes((const char *[]){__VA_ARGS__, NULL})
void check_hashes(const char *const *lines);
/* The names in "out", hidden ones too, must be these: sorted, each followed by a space. */
void assert_files(const char *names);

struct png {
    uint32_t width, height, bits, channel_count;
    uint32_t *samples;
};
struct png read_png(const char *path);
