/* The logical device. */
#pragma once

#include "icd/capture/stream.h"
#include "icd/core/instance.h"
#include "icd/core/scheduler.h"
#include "icd/device/features.h"
#include "memory/address_map.h"

struct device {
    struct object base;
    struct instance *instance;
    const struct settings *settings;
    VkAllocationCallbacks allocator;
    struct extension_set extensions; /* the enabled ones, the instance's among them, and the usable core versions */
    struct features features;        /* the enabled ones */

    struct engine *engine;
    struct scheduler scheduler;
    struct queue *queues;
    uint32_t queue_count;
    struct address_map addresses;  /* of buffers with device addresses */
    struct address_map host_views; /* of non-coherent memory */
    atomic_bool warned_of_draws, warned_of_empty_frames;
    atomic_uint_fast64_t skipped_draw_count; /* submitted since the last captured frame */
    struct stream marked_frames;
};
DEFINE_HANDLE(device, VkDevice)
