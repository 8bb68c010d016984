/*
 * For programs that link the driver's objects instead of loading it, to instrument it or to stand in for the C
 * library. It needs no test framework.
 */
#pragma once

#include "include/util.h"
#include "tests/support/info.h"

extern struct linked {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    VkQueue queue;
    const VkAllocationCallbacks *allocator;
} linked;

struct linked_options {
    const VkAllocationCallbacks *allocator;
    uint32_t family;            /* of the one queue */
    uint32_t features_left_out; /* so many of the newest feature structures; all device extensions are always on */
};

/* The settings come from the environment. linked_close() follows even a failure. */
VkResult linked_open(struct linked_options options);
void linked_close(void);

/* Calls the driver: VK(QueueWaitIdle, linked.queue). */
#define VK(name, ...)                                                    \
    ({                                                                   \
        static PFN_vk##name function_##name;                             \
        if (!function_##name)                                            \
            function_##name = (PFN_vk##name)linked_function("vk" #name); \
        function_##name(__VA_ARGS__);                                    \
    })
PFN_vkVoidFunction linked_function(const char *name);
