/* The binding of a buffer or a plane to memory. Each allocation lists what is bound to it. */
#pragma once

#include "icd/resource/memory.h"

/* What the list can be asked for. */
enum binding_tag {
    TAG_LINEAR = 1 << 0,
    TAG_TILED = 1 << 1,
    TAG_STORAGE_BUFFER = 1 << 2,
    TAG_OTHER_BUFFER = 1 << 3,
    TAG_ADDRESSED = 1 << 4, /* a buffer with a device address; the bits above are its usage, by ADDRESSED_AS() */
};
#define ADDRESSED_AS(usage) ((uint32_t)(usage) << 5)

/* All zeros is unbound. */
struct binding {
    struct address_range addresses; /* first, as the list hands it back */
    struct resource *resource;
    uint8_t *bytes;
    struct weak_ref *memory;
};

/* What a resource asks of its memory. */
struct memory_needs {
    uint64_t size_B, alignment_B;
    bool is_transient, is_sparse;
};

/* Fills in the requirements, and their pNext chain. */
void memory_requirements(const struct device *device, const struct memory_needs *needs, VkMemoryRequirements2 *out);

struct binding_rules {
    const char *unbound, *has_memory, *offset, *aligned, *fits, *type;
};

/* A place for a resource, or for one plane of it. */
struct placement {
    struct memory *memory;
    uint64_t offset_B, size_B;
    uint32_t tags;
};

/* Whether a resource with these requirements may be bound there. */
bool check_bind(struct call *call, const struct binding_rules *rules, const struct binding *binding,
                const struct placement *place, const VkMemoryRequirements *requirements);

/* `shaders_write` says that the resource has a usage by which they can. */
void binding_init(struct device *device, struct binding *binding, struct resource *resource,
                  const struct placement *place, bool shaders_write);
/* Gives a live binding the zeros that new memory has without the `poison` stress. */
void binding_remove_poison(const struct device *device, const struct binding *binding);
/* Takes one that is unbound. */
void binding_finish(struct device *device, struct binding *binding);

/*
 * A sparse resource is bound from the start, to addresses of its own in which vkQueueBindSparse replaces blocks. So
 * operations keep their plain pointers. The resource frees them with memory_free(), also if this fails.
 */
VkResult reserve_addresses(struct device *device, uint64_t size_B, const VkAllocationCallbacks *allocator,
                           struct memory **out);

/* Ends the call for one bind, gives its result to a VkBindMemoryStatus in `chain`, and keeps the first failure. */
void bind_end(struct call *call, const void *chain, VkResult *first_failure);

static inline bool binding_is_live(const struct binding *binding)
{
    return binding->memory && !binding->memory->expired;
}

/* Checks that the memory is there, and makes the call depend on it. `role` names the resource in a message. */
bool check_bound(struct call *call, const struct binding *binding, const char *rule, const char *role);
