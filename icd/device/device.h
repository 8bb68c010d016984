/* The logical device. What belongs to the folders above this one it holds as opaque pointers. */
#pragma once

#include "icd/core/scheduler.h"
#include "icd/device/physical_device.h"
#include "memory/address_map.h"
#include "memory/page_pool.h"

#include <sys/queue.h>

struct binding;
struct call;
struct device;
struct image;

/* How resources reach the parts of the driver that are built on them. */
struct device_hooks {
    /* The program has bound some planes of an image to its own memory. */
    void (*after_bind)(struct device *device, struct image *image);
    /* A runner of commands has written to an image that has a `texture`; and the host's has ended its command. */
    void (*after_write)(const struct device *device, struct image *image, const void *runner);
    void (*after_host_command)(const struct device *device, const void *runner);
    /* A buffer or a plane is about to lose its memory. Both are still there. */
    void (*before_unbind)(struct device *device, const struct binding *binding);
    /* The memory for the program's own `alias` of a swapchain's image; or else NULL, with the call refused. */
    struct memory *(*swapchain_memory)(struct call *call, const VkBindImageMemorySwapchainInfoKHR *info,
                                       struct image *alias);
};

struct device {
    struct object base;
    struct instance *instance;
    const struct settings *settings;
    const struct capabilities *capabilities;
    const struct device_hooks *hooks;
    VkAllocationCallbacks allocator;
    struct extension_set extensions; /* the enabled ones, the instance's among them, and the usable core versions */
    union features features;         /* the enabled ones */
    bool follows_images;             /* each subresource has a state: its layout, and what its contents lack */
    bool keeps_accesses;             /* commands say what they touch, since a check, a stress or a trace needs that */

    struct engine *engine;
    struct page_pool *pages;
    struct tracker *tracker; /* NULL unless hazards are checked */
    struct stream *marked_frames;
    struct queue *queues;
    uint32_t queue_count;
    struct device *next;             /* of the process */
    LIST_ENTRY(device) in_capturing; /* among those whose textures are captured */

    struct address_map addresses; /* of the memory that has buffers with device addresses */
    atomic_uint allocation_count;
    atomic_bool warned_of_draws, warned_of_empty_frames, lost_to_fork;
    atomic_uint_fast64_t skipped_draw_count; /* submitted since the last captured frame */
    struct scheduler scheduler;
};
DEFINE_HANDLE(device, VkDevice)
