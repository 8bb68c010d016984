/* Makes objects on the linked driver, expects any step to fail, and destroys what was made. */
#pragma once

#include "tests/support/linked.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define COLOUR_LAYERS                      \
    {                                      \
        VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1 \
    }
#define COLOUR_RANGE                          \
    {                                         \
        VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1 \
    }

struct failure {
    const char *step; /* NULL when all went well */
    VkResult result;
};

/* Opens a device, runs a scenario up to its first failure, and destroys everything. */
struct failure run_scenario(void (*scenario)(void), const VkAllocationCallbacks *allocator);

/* Calls the driver, and ends the scenario if that fails. */
#define TRY(name, ...) end_on_failure("vk" #name, VK(name, __VA_ARGS__))
void end_on_failure(const char *step, VkResult result);

/* VkFence fence = MAKE(Fence, FENCE, .flags = 0). */
#define MAKE(Type, TYPE, ...)                                                                                       \
    ({                                                                                                              \
        Vk##Type made;                                                                                              \
        TRY(Create##Type, linked.device, INFO(Type##CreateInfo, TYPE##_CREATE_INFO, __VA_ARGS__), linked.allocator, \
            &made);                                                                                                 \
        destroy_later("vkDestroy" #Type, made);                                                                     \
        made;                                                                                                       \
    })
void destroy_later(const char *function, void *handle);

struct buffer {
    VkBuffer handle;
    VkDeviceAddress address;
    uint32_t *words; /* coherent */
};

VkDeviceMemory make_memory(uint64_t size_B, uint32_t type);
struct buffer make_buffer(uint64_t size_B);
/* A square of R8G8B8A8_UNORM in the general layout. */
VkImage make_image(uint32_t side_px, VkSampleCountFlagBits samples);
VkCommandBuffer begin(VkCommandBufferLevel level);
void submit(VkCommandBuffer ended);
