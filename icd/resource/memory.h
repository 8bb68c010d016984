/* Device memory, and the binding of a resource to it. */
#pragma once

#include "icd/resource/noncoherent.h"

/* Under the `poison` stress, every byte that Vulkan leaves undefined has this value. */
#define POISON_BYTE 0xdb

struct memory {
    struct resource resource;
    uint8_t *bytes;
    uint64_t size_B;
    bool imported;
    uint64_t mapped_first_B, mapped_end_B; /* both 0 when it is not mapped */
    struct host_view view;
};
DEFINE_HANDLE(memory, VkDeviceMemory)

/* Memory for the driver's own images, which no stress and no injected fault touches. */
VkResult memory_create_zeroed(struct device *device, uint64_t size_B, const VkAllocationCallbacks *allocator,
                              struct memory **out);
/* vkFreeMemory. */
void memory_free(VkDevice device_handle, VkDeviceMemory handle, const VkAllocationCallbacks *allocator);

/* Where a buffer or a plane lies. All zeros is unbound. */
struct binding {
    uint8_t *bytes;
    struct weak_ref *memory;
};

struct binding_rules {
    const char *unbound, *has_memory, *offset, *aligned, *fits;
};

/* Fills in the requirements of a resource, and their pNext chain. */
void memory_requirements(const struct device *device, uint64_t size_B, uint64_t alignment_B,
                         VkMemoryRequirements2 *out);

/* Whether a resource with these requirements may be bound there. */
bool check_bind(struct call *call, const struct binding_rules *rules, const struct binding *binding,
                const struct memory *memory, uint64_t offset_B, const VkMemoryRequirements *requirements);
struct binding binding_create(const struct memory *memory, uint64_t offset_B);

/* Ends the call for one bind, gives its result to a VkBindMemoryStatus in `chain`, and keeps the first failure. */
void bind_end(struct call *call, const void *chain, VkResult *first_failure);

/* Checks that the memory is there, and makes the call depend on it. `role` names the resource in a message. */
bool check_bound(struct call *call, const struct binding *binding, const char *rule, const char *role);
