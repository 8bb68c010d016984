/* What buffers and images share in asking for memory and being bound to it. */
#include "icd/core/chain.h"
#include "icd/device/physical_device.h"
#include "icd/resource/memory.h"

/* The largest that GPUs commonly ask for. */
#define STRESSED_ALIGNMENT_B 65536

void memory_requirements(const struct device *device, uint64_t size_B, uint64_t alignment_B, VkMemoryRequirements2 *out)
{
    out->memoryRequirements = (VkMemoryRequirements){
        .size = size_B,
        .alignment = device->settings->stress & STRESS_PITCH ? STRESSED_ALIGNMENT_B : alignment_B,
        .memoryTypeBits = (1u << memory_type_count(device->settings)) - 1,
    };

    VkMemoryDedicatedRequirements *dedicated = FIND_IN_CHAIN(out->pNext, MEMORY_DEDICATED_REQUIREMENTS);
    if (dedicated)
        dedicated->prefersDedicatedAllocation = dedicated->requiresDedicatedAllocation = VK_FALSE;
}

bool check_bind(struct call *call, const struct binding_rules *rules, const struct binding *binding,
                const struct memory *memory, uint64_t offset_B, const VkMemoryRequirements *requirements)
{
    REQUIRE(call, !binding->memory, rules->unbound, "it has been bound before");
    if (!REQUIRE(call, memory, rules->has_memory, "the memory is VK_NULL_HANDLE"))
        return false;

    call_use(call, memory->resource.ref);
    if (REQUIRE(call, offset_B < memory->size_B, rules->offset,
                "offset %" PRIu64 " is past the %" PRIu64 " bytes of the allocation", offset_B, memory->size_B))
        REQUIRE(call, range_fits(offset_B, requirements->size, memory->size_B), rules->fits,
                "%" PRIu64 " bytes at offset %" PRIu64 " do not fit in the %" PRIu64 " of the allocation",
                requirements->size, offset_B, memory->size_B);

    /* The `pitch` stress is there to show up a program that assumes an alignment. */
    if (call->strict || call->device->settings->stress & STRESS_PITCH)
        REQUIRE(call, offset_B % requirements->alignment == 0, rules->aligned,
                "offset %" PRIu64 " is not a multiple of the alignment, %" PRIu64, offset_B, requirements->alignment);
    return call_is_sound(call);
}

struct binding binding_create(const struct memory *memory, uint64_t offset_B)
{
    return (struct binding){memory->bytes + offset_B, weak_ref_retain(memory->resource.ref)};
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
