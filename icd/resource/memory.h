/* Device memory. */
#pragma once

#include "icd/resource/noncoherent.h"
#include "memory/shadow.h"
#include "memory/shared_file.h"

/* Under the `poison` and `discard` stresses, every byte that Vulkan leaves undefined has this value. */
#define POISON_BYTE 0xdb

/* Where the bytes come from. */
enum backing {
    BACKING_NONE, /* they are the program's own, or there are none yet */
    BACKING_POOL,
    BACKING_SHARED,   /* of the type for sparse resources */
    BACKING_FILE,     /* exported or imported */
    BACKING_RESERVED, /* the addresses of a sparse resource */
};

struct memory {
    struct resource resource;
    uint8_t *bytes;
    uint64_t size_B;
    uint32_t type;
    enum backing backing;
    union {
        struct piece piece;
        struct shared_file file;
    };

    uint64_t mapped_first_B, mapped_end_B; /* both 0 when it is not mapped */
    atomic_bool was_mapped;
    struct host_view *view; /* NULL when it is coherent */

    struct address_map bindings;
    struct address_range addresses; /* in the device's map, once `addressed` */
    atomic_bool addressed;
    struct shadow shadow; /* the tracker's */
};
DEFINE_HANDLE(memory, VkDeviceMemory)

/* For a reference that is pinned. */
static inline struct memory *memory_of(const struct weak_ref *ref)
{
    return (struct memory *)ref->resource;
}

static inline const VkMemoryType *memory_type(const struct device *device, const struct memory *memory)
{
    return &device->capabilities->memory.memoryTypes[memory->type];
}

/* Memory for the driver's own use, which no stress and no injected fault touches. Free it if it fails, too. */
VkResult memory_create_zeroed(struct device *device, uint64_t size_B, enum backing backing,
                              const VkAllocationCallbacks *allocator, struct memory **out);
/* vkFreeMemory. */
void memory_free(VkDevice device_handle, VkDeviceMemory handle, const VkAllocationCallbacks *allocator);
