/* Objects that only shaders would use. They can be made, named and destroyed, and hold nothing. */
#pragma once

#include "icd/device/device.h"

/* Defines destroy_NAME(), for an object that owns nothing but its own memory. */
#define DEFINE_DESTROY(name, Handle)                                                                   \
    static void destroy_##name(VkDevice device, Handle handle, const VkAllocationCallbacks *allocator) \
    {                                                                                                  \
        object_destroy(&device_from_handle(device)->allocator, allocator, (void *)(uintptr_t)handle);  \
    }

/* Defines create_NAME() and destroy_NAME(). */
#define DEFINE_INERT(name, Handle, TYPE)                                                              \
    static VkResult create_##name(VkDevice device, const Handle##CreateInfo *info,                    \
                                  const VkAllocationCallbacks *allocator, __typeof__(Handle) *handle) \
    {                                                                                                 \
        *handle = (Handle)inert_create(device, allocator, VK_OBJECT_TYPE_##TYPE);                     \
        return *handle ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;                                    \
    }                                                                                                 \
    DEFINE_DESTROY(name, Handle)

/* The new object's handle, or 0. */
static inline uintptr_t inert_create(VkDevice device, const VkAllocationCallbacks *allocator, VkObjectType type)
{
    return (uintptr_t)object_create(&device_from_handle(device)->allocator, allocator, sizeof(struct object), type);
}
