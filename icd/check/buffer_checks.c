/* Checks buffers, and finds the buffers behind device addresses. */
#include "icd/check/buffer_checks.h"

#define STRIDED_RULE(rule) "VUID-VkStridedDeviceAddressRangeKHR-" rule

static const char *usage_name(VkBufferUsageFlags usage)
{
    return usage == VK_BUFFER_USAGE_TRANSFER_SRC_BIT      ? "TRANSFER_SRC"
           : usage == VK_BUFFER_USAGE_TRANSFER_DST_BIT    ? "TRANSFER_DST"
           : usage == VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT ? "INDIRECT_BUFFER"
                                                          : "CONDITIONAL_RENDERING";
}

bool check_multiple(struct call *call, const char *rule, const char *name, uint64_t value, uint64_t unit)
{
    return REQUIRE_STRICT(call, value % unit == 0, rule, "%s, %" PRIu64 ", is not a multiple of %" PRIu64, name, value,
                          unit);
}

bool check_buffer(struct call *call, const struct buffer_rules *rules, VkBuffer handle, struct buffer_span *out)
{
    const struct buffer *buffer = buffer_from_handle(handle);
    *out = (struct buffer_span){0};
    if (!REQUIRE(call, buffer, rules->handle, "the %s is VK_NULL_HANDLE", rules->role))
        return false;

    call_use(call, buffer->resource.ref);
    REQUIRE_STRICT(call, buffer->usage & rules->usage, rules->has_usage, "the %s has usage %#" PRIx64 ", without %s",
                   rules->role, buffer->usage, usage_name(rules->usage));
    *out = (struct buffer_span){buffer->binding.bytes, buffer->size_B, buffer->resource.ref, buffer->binding.memory};
    return check_bound(call, &buffer->binding, rules->bound, rules->role);
}

bool check_buffer_range(struct call *call, const struct buffer_rules *rules, struct buffer_span buffer,
                        uint64_t offset_B, uint64_t size_B)
{
    bool starts_inside =
        REQUIRE(call, offset_B < buffer.size_B, rules->offset_inside,
                "offset %" PRIu64 " is past the %" PRIu64 " bytes of the %s", offset_B, buffer.size_B, rules->role);
    return REQUIRE(call, !size_B || range_fits(offset_B, size_B, buffer.size_B), rules->size_inside,
                   "%" PRIu64 " bytes at offset %" PRIu64 " do not fit in the %" PRIu64 " of the %s", size_B, offset_B,
                   buffer.size_B, rules->role) &&
           starts_inside;
}

/* A question to the lists of the allocations that have a range. Imported memory may be imported twice. */
struct binding_search {
    struct address_query query;
    address_visitor *visit; /* NULL stops at the first */
    void *context;
};

static bool search_memory(struct address_range *addresses, void *context)
{
    const struct binding_search *search = context;
    struct address_map *bindings =
        &((struct memory *)((char *)addresses - offsetof(struct memory, addresses)))->bindings;
    return search->visit ? !address_map_visit(bindings, search->query, search->visit, search->context)
                         : !address_map_has(bindings, search->query);
}

/* Returns whether it was stopped. */
static bool search_bindings(struct device *device, struct binding_search search)
{
    struct address_query query = {search.query.most_start, search.query.least_end, TAG_ADDRESSED};
    return address_map_visit(&device->addresses, query, search_memory, &search);
}

static bool any_binding(struct device *device, struct address_query query)
{
    return search_bindings(device, (struct binding_search){query});
}

bool addresses_are_live(struct device *device, VkDeviceAddressRangeKHR range)
{
    return any_binding(device, ranges_holding(range.address, range.size, TAG_ADDRESSED));
}

/* Retains the first holder and its memory. Where buffers alias, any one of them may be destroyed without harm. */
static bool note_holder(struct address_range *addresses, void *context)
{
    const struct binding *binding = (const struct binding *)addresses;
    struct buffer_span *span = context;
    if (span->memory) {
        weak_ref_release(span->resource);
        span->resource = NULL;
        return false;
    }
    span->resource = weak_ref_retain(binding->resource->ref);
    span->memory = weak_ref_retain(binding->memory);
    return true;
}

struct buffer_span find_addresses(struct call *call, VkDeviceAddressRangeKHR range)
{
    struct buffer_span span = {(uint8_t *)(uintptr_t)range.address, range.size};
    search_bindings(call->device, (struct binding_search){ranges_holding(range.address, range.size, TAG_ADDRESSED),
                                                          note_holder, &span});
    bool held = !span.resource || call_hold(call, span.resource);
    return span.memory && call_hold(call, span.memory) && held ? span : (struct buffer_span){0};
}

static void check_address_flags(struct call *call, const struct address_rules *rules, VkDeviceAddressRangeKHR range,
                                VkAddressCommandFlagsKHR flags)
{
    bool storage = flags & VK_ADDRESS_COMMAND_STORAGE_BUFFER_USAGE_BIT_KHR;
    bool unknown = flags & VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR;
    REQUIRE_STRICT(call, !(flags & VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR), rules->unprotected,
                   "the flags of the %s, %#x, call it protected, which no buffer is", rules->role, flags);
    REQUIRE_STRICT(call, !storage || !unknown, rules->one_storage_flag,
                   "the flags of the %s, %#x, call its storage usage both set and unknown", rules->role, flags);
    REQUIRE_STRICT(call,
                   storage || unknown ||
                       !any_binding(call->device, ranges_meeting(range.address, range.size, TAG_STORAGE_BUFFER)),
                   rules->storage_flag_set,
                   "the %s shares memory with a storage buffer, which its flags, %#x, do not say", rules->role, flags);
    REQUIRE_STRICT(
        call, !storage || !any_binding(call->device, ranges_meeting(range.address, range.size, TAG_OTHER_BUFFER)),
        rules->storage_flag_clear,
        "the %s shares memory with a buffer without the storage usage that its flags, %#x, claim", rules->role, flags);
}

bool check_addresses(struct call *call, const struct address_rules *rules, VkDeviceAddressRangeKHR range,
                     VkAddressCommandFlagsKHR flags, struct buffer_span *out)
{
    *out = (struct buffer_span){0};
    if (!range.size)
        return true;

    *out = find_addresses(call, range);
    const char *rule = range.address ? rules->inside : rules->not_null ?: rules->inside;
    if (call->result == VK_ERROR_OUT_OF_HOST_MEMORY ||
        !REQUIRE(call, out->memory, rule, "no live buffer holds the %s, %" PRIu64 " bytes at %#" PRIx64, rules->role,
                 range.size, range.address))
        return false;

    REQUIRE_STRICT(call,
                   any_binding(call->device, ranges_holding(range.address, range.size, ADDRESSED_AS(rules->usage))),
                   rules->has_usage, "the %s at %#" PRIx64 " is in no buffer with usage %s", rules->role, range.address,
                   usage_name(rules->usage));
    if (call->strict && rules->unprotected)
        check_address_flags(call, rules, range, flags);

    return true;
}

bool check_strided_addresses(struct call *call, struct address_rules rules, const VkStridedDeviceAddressRangeKHR *range,
                             VkAddressCommandFlagsKHR flags, struct buffer_span *out)
{
    REQUIRE_STRICT(call, range->stride <= range->size, STRIDED_RULE("stride-10957"),
                   "a stride of %" PRIu64 " is more than the %" PRIu64 " bytes of the %s", range->stride, range->size,
                   rules.role);
    rules.inside = STRIDED_RULE("address-11365");
    rules.not_null = STRIDED_RULE("size-11411");
    return check_addresses(call, &rules, (VkDeviceAddressRangeKHR){range->address, range->size}, flags, out);
}
