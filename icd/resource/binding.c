/* What buffers and images share in asking for memory and being bound to it. */
#include "icd/resource/binding.h"

#include "icd/core/chain.h"
#include "memory/sparse_layout.h"

#include <string.h>

void memory_requirements(const struct device *device, const struct memory_needs *needs, VkMemoryRequirements2 *out)
{
    const struct capabilities *offered = device->capabilities;
    out->memoryRequirements = (VkMemoryRequirements){
        .size = needs->size_B,
        .alignment = CLAMP(needs->alignment_B, offered->least_alignment_B, offered->most_alignment_B),
        .memoryTypeBits =
            memory_types_with(offered, 0, needs->is_transient ? 0 : VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT),
    };

    if (needs->is_sparse)
        out->memoryRequirements =
            (VkMemoryRequirements){align_up(needs->size_B, SPARSE_BLOCK_B), SPARSE_BLOCK_B, offered->sparse_types};

    VkMemoryDedicatedRequirements *dedicated = FIND_IN_CHAIN(out->pNext, MEMORY_DEDICATED_REQUIREMENTS);
    if (dedicated)
        dedicated->prefersDedicatedAllocation = dedicated->requiresDedicatedAllocation = VK_FALSE;
}

struct neighbour_search {
    struct call *call;
    uint64_t start, end;
};

/* Resources that share a byte are aliases on purpose. */
static bool refuse_neighbour(struct address_range *other, void *context)
{
    const struct neighbour_search *search = context;
    if (other->start < search->end && search->start < other->end)
        return true;
    call_use(search->call, ((struct binding *)other)->resource->ref);
    return refuse(search->call, NULL,
                  "a linear and a tiled resource lie %" PRIu64
                  " bytes apart in one page of bufferImageGranularity, %" PRIu64
                  " bytes, where each would spoil the other",
                  other->start < search->start ? search->start - other->end : other->start - search->end,
                  search->call->device->capabilities->properties.limits.bufferImageGranularity);
}

static void check_neighbours(struct call *call, const struct placement *place)
{
    uint64_t page_B = call->device->capabilities->properties.limits.bufferImageGranularity;
    uint64_t base = (uintptr_t)place->memory->bytes, end_B = place->offset_B + place->size_B;
    struct neighbour_search search = {call, base + place->offset_B, base + end_B};
    uint32_t unlike = place->tags & TAG_TILED ? TAG_LINEAR : TAG_TILED;
    if (place->offset_B % page_B)
        address_map_visit(&place->memory->bindings,
                          ranges_meeting(search.start - place->offset_B % page_B, place->offset_B % page_B, unlike),
                          refuse_neighbour, &search);
    if (end_B % page_B && call_is_sound(call))
        address_map_visit(&place->memory->bindings, ranges_meeting(search.end, page_B - end_B % page_B, unlike),
                          refuse_neighbour, &search);
}

bool check_bind(struct call *call, const struct binding_rules *rules, const struct binding *binding,
                const struct placement *place, const VkMemoryRequirements *requirements)
{
    const struct memory *memory = place->memory;
    uint64_t offset_B = place->offset_B;
    REQUIRE(call, !binding->memory, rules->unbound, "it has been bound before");
    if (!REQUIRE(call, memory, rules->has_memory, "the memory is VK_NULL_HANDLE"))
        return false;

    /* As call_use(), without an allocation. */
    debug_assert(!call->uses.count);
    call->uses = (struct array){&place->memory->resource.ref, 1};
    check_inside(call, rules->offset, rules->fits, offset_B, requirements->size, memory->size_B, "allocation");

    REQUIRE(call, requirements->memoryTypeBits >> memory->type & 1, rules->type,
            "memory type %u is not among its types, %#x", memory->type, requirements->memoryTypeBits);

    /* The `pitch` stress is there to show up a program that assumes an alignment. */
    if (call->strict || call_is_held_to_class(call) || call->device->settings->stress & STRESS_PITCH)
        REQUIRE(call, offset_B % requirements->alignment == 0, rules->aligned,
                "offset %" PRIu64 " is not a multiple of the alignment, %" PRIu64, offset_B, requirements->alignment);
    if (call_is_sound(call))
        check_neighbours(call, place);
    return call_is_sound(call);
}

void binding_remove_poison(const struct device *device, const struct binding *binding)
{
    const struct memory *memory = memory_of(binding->memory);
    if (!(device->settings->stress & STRESS_POISON) || memory->backing != BACKING_POOL)
        return;
    uint8_t poison[CACHE_LINE_B], *bytes = binding->bytes;
    uint64_t size_B = binding->addresses.end - binding->addresses.start;
    memset(poison, POISON_BYTE, sizeof(poison));
    host_view_update(memory->view, VIEW_FLUSH, bytes, size_B);
    for (uint64_t at_B = 0; at_B < size_B; at_B += sizeof(poison))
        if (memcmp(bytes + at_B, poison, MIN(size_B - at_B, sizeof(poison))) == 0)
            memset(bytes + at_B, 0, MIN(size_B - at_B, sizeof(poison)));
    host_view_update(memory->view, VIEW_INVALIDATE, bytes, size_B);
}

static void list_addresses(struct device *device, struct memory *memory)
{
    scheduler_lock(&device->scheduler);
    if (!memory->addressed)
        address_map_insert(&device->addresses, &memory->addresses);
    memory->addressed = true;
    scheduler_unlock(&device->scheduler);
}

void binding_init(struct device *device, struct binding *binding, struct resource *resource,
                  const struct placement *place, bool shaders_write)
{
    struct memory *memory = place->memory;
    uint8_t *bytes = memory->bytes + place->offset_B;
    *binding = (struct binding){{(uintptr_t)bytes, (uintptr_t)bytes + place->size_B, place->tags},
                                resource,
                                bytes,
                                weak_ref_retain(memory->resource.ref)};
    address_map_insert(&memory->bindings, &binding->addresses);
    if (place->tags & TAG_ADDRESSED && !memory->addressed)
        list_addresses(device, memory);
    /* A skipped draw or dispatch leaves what it would have written as it is, so that must not depend on a stress. */
    if (shaders_write && device->settings->skip_draws)
        binding_remove_poison(device, binding);
}

void binding_finish(struct device *device, struct binding *binding)
{
    if (binding->memory && weak_ref_pin(binding->memory)) {
        device->hooks->before_unbind(device, binding);
        address_map_remove(&memory_of(binding->memory)->bindings, &binding->addresses);
        weak_ref_unpin(binding->memory);
    }
    weak_ref_release(binding->memory);
}

VkResult reserve_addresses(struct device *device, uint64_t size_B, const VkAllocationCallbacks *allocator,
                           struct memory **out)
{
    return memory_create_zeroed(device, align_up(MAX(size_B, 1), SPARSE_BLOCK_B), BACKING_RESERVED, allocator, out);
}

void bind_end(struct call *call, const void *chain, VkResult *first_failure)
{
    VkResult result = call_end(call);
    const VkBindMemoryStatusKHR *status = FIND_IN_CHAIN(chain, BIND_MEMORY_STATUS_KHR);
    if (status)
        *status->pResult = result;
    if (*first_failure == VK_SUCCESS)
        *first_failure = result;
}

bool check_bound(struct call *call, const struct binding *binding, const char *rule, const char *role)
{
    if (!REQUIRE(call, binding->memory, rule, "the %s is not bound to memory", role))
        return false;
    call_use(call, binding->memory);
    return REQUIRE(call, !binding->memory->expired, rule, "the memory of the %s has been freed", role);
}
