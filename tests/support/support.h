/*
 * The harness of the tests that reach Ferry through the Vulkan loader. A test starts with an open device that has
 * every feature and extension on. It fails on any message of the validation layer or of Ferry that it did not expect.
 */
#pragma once

#include "tests/reference/format_info.h"
#include "tests/support/info.h"
#include "tests/support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Tests and their device (device.c) */

struct device_options {
    bool no_layer;        /* for a test that breaks a rule */
    const char *settings; /* such as "FERRY_CHECKS=strict FERRY_THREADS=2"; other settings come from the environment */
    const VkAllocationCallbacks *allocator; /* of the instance and the device */
    const char *without; /* an extension whose features stay off, or that does so itself if it has none */
};

#define TEST(function) TEST_WITH(function, .no_layer = false)
#define TEST_WITH(function, ...)                                                 \
    {                                                                            \
#function, function, test_setup, test_teardown, &(struct device_options) \
        {                                                                        \
            __VA_ARGS__                                                          \
        }                                                                        \
    }
/* For a test that breaks a rule which the default checks must catch, or let pass. */
#define TEST_INVALID(function) TEST_WITH(function, .no_layer = true, .settings = "FERRY_CHECKS=safe")

/* Defines main() from a list of TEST()s. The program's argument, if any, is a pattern of the names to run. */
#define TEST_MAIN(...)                                                                  \
    int main(int argc, char **argv)                                                     \
    {                                                                                   \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                \
        cmocka_set_test_filter(argv[1]);                                                \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, test_group_teardown); \
    }

#define MAX_FAMILIES 8

extern struct gpu {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    VkQueue queue;      /* the first of family 0; all the others exist too */
    VkCommandPool pool; /* of family 0, with buffers that can be reset */
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    uint32_t family_count;
    VkQueueFamilyProperties families[MAX_FAMILIES];
} gpu;

int test_setup(void **state);
int test_teardown(void **state);
int test_group_teardown(void **state);

/* Releases all objects and starts again with a new instance and device. */
void reopen_device(struct device_options options);
/* For a test that harms the device: the next test gets a new one. */
void discard_device_after_test(void);

bool has_extension(const char *name);

/* An extension's function, and a call of it: CALL(vkCopyMemoryToImageEXT, gpu.device, &info). */
#define EXT(name) ((PFN_##name)extension_function(#name))
#define CALL(name, ...) EXT(name)(__VA_ARGS__)
PFN_vkVoidFunction extension_function(const char *name);

/* Messages and failures (messages.c) */

#define assert_vk(call) assert_result(call, VK_SUCCESS)
#define assert_result(call, expected) check_result(call, expected, #call, __FILE__, __LINE__)
void check_result(VkResult result, VkResult expected, const char *call, const char *file, int line);

/* Says which case of a loop is being tried. Failures print it. */
void set_case(const char *format, ...) PRINTF_LIKE(1);
#define fail_case(...) fail_case_at(__FILE__, __LINE__, __VA_ARGS__)
void fail_case_at(const char *file, int line, const char *format, ...) PRINTF_LIKE(3);

/* Like assert_memory_equal, but it names the case and only the first difference. */
#define assert_bytes(actual, expected, size_B) check_bytes(actual, expected, size_B, __FILE__, __LINE__)
void check_bytes(const void *actual, const void *expected, size_t size_B, const char *file, int line);

/* Takes the messages so far that have `text` in their ID or their words, and gives their number. */
unsigned take_messages(const char *text);
/* The same, but there must be one. It gives the words of the first, valid until the next call. */
const char *expect_message(const char *text);
/* Takes the oldest message, as "[ID] words", valid until the next call. NULL when there is none. */
const char *next_message(void);
/* Ends a command buffer, which must have been refused under `vuid`. */
void expect_refusal(VkCommandBuffer cmd, const char *vuid);
/* Ends and submits a command buffer, which must lose the device under `vuid`. */
void expect_device_lost(VkCommandBuffer cmd, const char *vuid);

/* For device.c. */
extern const VkDebugUtilsMessengerCreateInfoEXT messenger_info;
unsigned report_unexpected_messages(void);

/* Objects (objects.c). All that these functions make is released when the test ends. One thread uses them. */

#define DEFER(destroy, handle) defer_destroy((void (*)(void))(destroy), handle)
void defer_destroy(void (*destroy)(void), void *handle);

/* Creates any object whose functions follow the usual pattern: VkFence fence = CREATE(Fence, FENCE, .flags = 0). */
#define CREATE(Type, TYPE, ...)                                                                                   \
    ({                                                                                                            \
        Vk##Type created;                                                                                         \
        assert_vk(                                                                                                \
            vkCreate##Type(gpu.device, INFO(Type##CreateInfo, TYPE##_CREATE_INFO, __VA_ARGS__), NULL, &created)); \
        DEFER(vkDestroy##Type, created);                                                                          \
        created;                                                                                                  \
    })

/* A loop releases what each turn made: release_since(mark), or release_since(0) for everything. */
size_t release_mark(void);
void release_since(size_t mark);
/* Releases one object ahead of its time. */
void release_now(void *handle);

void *scratch(size_t size_B); /* zeros */

/* Host-coherent memory, mapped if `data` is not NULL. */
VkDeviceMemory make_memory(VkMemoryRequirements requirements, const void *next, uint8_t **data);

struct buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    VkDeviceAddress address;
    uint8_t *data; /* coherent */
    uint64_t size_B;
};

/* A buffer for transfers, indirect commands and device addresses. It starts as `data`, or undefined if that is NULL. */
struct buffer make_buffer(uint64_t size_B, const void *data);

/* Zeros mean the usual. An image is 1D without a height, and 3D with a depth. */
struct image_options {
    VkFormat format;
    uint32_t width, height, depth, levels, layers;
    VkSampleCountFlagBits samples;
    VkImageTiling tiling;
    VkImageUsageFlags usage; /* besides the two transfer bits */
    VkImageCreateFlags flags;
    const void *next;
    bool unbound;
};

struct image {
    VkImage handle;
    VkImageCreateInfo info;
    const struct format_info *format;
    VkDeviceMemory memory; /* of the last plane, if they are disjoint */
    uint8_t *data;         /* of that memory, coherent, unless the tiling is optimal */
};

/* A bound image is in the general layout, with undefined contents. */
#define IMAGE(FORMAT, ...) make_image((struct image_options){VK_FORMAT_##FORMAT, __VA_ARGS__})
struct image make_image(struct image_options options);
bool image_is_supported(struct image_options options);
VkFormatFeatureFlags2 format_features(VkFormat format, VkImageTiling tiling);

/* Commands (commands.c) */

#define GENERAL VK_IMAGE_LAYOUT_GENERAL

VkCommandBuffer make_command_buffer(VkCommandPool pool, VkCommandBufferLevel level);
VkCommandBuffer begin(void);
/* Orders all that came before against all that follows, the host's reads included. */
void barrier(VkCommandBuffer cmd);
void change_layout(VkCommandBuffer cmd, const struct image *image, VkImageLayout from, VkImageLayout to);
/* Ends the command buffer with a barrier. */
void end(VkCommandBuffer cmd);
/* Submits an ended command buffer and waits for it. */
void run(VkCommandBuffer cmd);
/* Both. */
void submit(VkCommandBuffer cmd);

/* Records one command, runs it and waits: RUN(vkCmdFillBuffer, buffer.handle, 0, 4, 7). */
#define RUN(command, ...)                   \
    do {                                    \
        VkCommandBuffer only_cmd = begin(); \
        command(only_cmd, __VA_ARGS__);     \
        submit(only_cmd);                   \
    } while (0)

/* All layers of one level of the first aspect or plane, and everything. */
VkImageSubresourceLayers whole_level(const struct image *image, uint32_t level);
VkImageSubresourceRange whole_image(const struct image *image);
/* In the texels of the aspect or plane. */
VkExtent3D level_extent(const struct image *image, VkImageSubresourceLayers layers);
/* Tightly packed, as upload and download have it. */
size_t packed_size_B(const struct image *image, VkImageSubresourceLayers layers);

void upload(const struct image *image, VkImageSubresourceLayers layers, const void *data);
void *download(const struct image *image, VkImageSubresourceLayers layers);

/* Random numbers (random.h), which start from the same seed in each test. */

static inline void *random_bytes(size_t size_B)
{
    void *data = scratch(size_B);
    random_fill(data, size_B);
    return data;
}
