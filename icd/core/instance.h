/* The instance. */
#pragma once

#include "icd/core/channel.h"
#include "icd/core/extensions.h"
#include "icd/core/object.h"
#include "icd/core/settings.h"

#include <pthread.h>
#include <stdatomic.h>

struct messenger;

struct instance {
    struct object base;
    VkAllocationCallbacks allocator;
    struct settings settings;
    struct channel_end channel;
    struct extension_set extensions; /* the enabled ones, and the core versions up to the application's */
    struct physical_device *physical_device;

    pthread_mutex_t lock; /* of the messengers, and of every object's name and private data */
    struct messenger *messengers;
    const void *creation_chain; /* its messengers are heard while the instance is being made */

    atomic_uint_fast64_t call_counts[FAULT_COUNT];
};
DEFINE_HANDLE(instance, VkInstance)

/* Counts a call. True, with a message, for the one that FERRY_FAIL names. Any thread may call it. */
bool instance_fault(struct instance *instance, enum fault fault);
