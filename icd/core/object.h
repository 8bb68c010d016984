/* What every Vulkan object starts with, and how objects are allocated and reached from their handles. */
#pragma once

#include "include/util.h"
#include "include/vulkan/api.h"

/* How messages name an object. */
struct label {
    VkObjectType type;
    uint64_t handle;
    char *name; /* from malloc, or NULL */
};

/* What a program has attached to an object, from malloc. */
struct private_value {
    struct private_value *next;
    uint64_t key, data;
};

struct object {
    uintptr_t loader_data; /* the loader's, in dispatchable objects; must come first */
    struct label label;
    struct private_value *private_values;
};

/* Defines NAME_from_handle() and NAME_to_handle() for `struct NAME`, whose first member is its `struct object base`. */
#define DEFINE_HANDLE(name, Handle)                                  \
    static inline struct name *name##_from_handle(Handle handle)     \
    {                                                                \
        return (struct name *)(uintptr_t)handle;                     \
    }                                                                \
    static inline Handle name##_to_handle(const struct name *object) \
    {                                                                \
        return (Handle)(uintptr_t)object;                            \
    }

/*
 * Zeroed memory from `own` callbacks if there are any, or else from `parent`, which may be all zeros for the C library.
 * Callbacks may only run on the thread of the call that causes them, so what queue threads free comes from malloc.
 */
void *host_allocate(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, size_t size_B,
                    VkSystemAllocationScope scope);
void host_free(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, void *memory);

/* For objects that live inside others. */
void object_init(struct object *object, VkObjectType type);
void object_finish(struct object *object);

/* Allocates `size_B` zeroed bytes that start with an initialised object; NULL when out of memory. */
void *object_create(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, size_t size_B,
                    VkObjectType type);
/* Takes NULL. */
void object_destroy(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, void *object);
