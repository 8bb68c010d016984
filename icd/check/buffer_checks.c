/* Checks buffers, and finds the buffers behind device addresses. */
#include "icd/check/buffer_checks.h"

#define STRIDED_RULE(rule) "VUID-VkStridedDeviceAddressRangeKHR-" rule

static const char *usage_name(VkBufferUsageFlags usage)
{
    return usage == VK_BUFFER_USAGE_TRANSFER_SRC_BIT   ? "TRANSFER_SRC"
           : usage == VK_BUFFER_USAGE_TRANSFER_DST_BIT ? "TRANSFER_DST"
                                                       : "INDIRECT_BUFFER";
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
    *out = (struct buffer_span){buffer->binding.bytes, buffer->size_B};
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

/* What the live buffers that hold a range have in common. The weak references are the first one's, and are retained. */
struct holders {
    uint32_t count;
    VkFlags64 any_usage;
    struct weak_ref *buffer, *memory;
};

static bool note_holder(struct address_range *range, void *context)
{
    const struct buffer *buffer = buffer_of_addresses(range);
    struct holders *holders = context;
    if (buffer->binding.memory->expired || !(buffer->usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT))
        return true;
    if (holders->count++ == 0) {
        holders->buffer = weak_ref_retain(buffer->resource.ref);
        holders->memory = weak_ref_retain(buffer->binding.memory);
    }
    holders->any_usage |= buffer->usage;
    return true;
}

static struct holders find_holders(struct device *device, VkDeviceAddressRangeKHR range)
{
    struct holders holders = {0};
    address_map_visit(&device->addresses, range.address, add_saturating(range.address, range.size), note_holder,
                      &holders);
    return holders;
}

bool addresses_are_live(struct device *device, VkDeviceAddressRangeKHR range)
{
    struct holders holders = find_holders(device, range);
    weak_ref_release(holders.buffer);
    weak_ref_release(holders.memory);
    return holders.count;
}

/* Of the live buffers that have any byte of a range. */
struct usages {
    VkFlags64 any, every;
};

static bool note_usage(struct address_range *range, void *context)
{
    const struct buffer *buffer = buffer_of_addresses(range);
    struct usages *usages = context;
    if (!buffer->binding.memory->expired)
        *usages = (struct usages){usages->any | buffer->usage, usages->every & buffer->usage};
    return true;
}

static void check_address_flags(struct call *call, const struct address_rules *rules, VkDeviceAddressRangeKHR range,
                                VkAddressCommandFlagsKHR flags)
{
    /* These start no later than the range's last byte, and end after its first. */
    struct usages usages = {.every = UINT64_MAX};
    address_map_visit(&call->device->addresses, range.address + range.size - 1, range.address + 1, note_usage, &usages);

    bool storage = flags & VK_ADDRESS_COMMAND_STORAGE_BUFFER_USAGE_BIT_KHR;
    bool unknown = flags & VK_ADDRESS_COMMAND_UNKNOWN_STORAGE_BUFFER_USAGE_BIT_KHR;
    REQUIRE_STRICT(call, !(flags & VK_ADDRESS_COMMAND_PROTECTED_BIT_KHR), rules->unprotected,
                   "the flags of the %s, %#x, call it protected, which no buffer is", rules->role, flags);
    REQUIRE_STRICT(call, !storage || !unknown, rules->one_storage_flag,
                   "the flags of the %s, %#x, call its storage usage both set and unknown", rules->role, flags);
    REQUIRE_STRICT(call, storage || unknown || !(usages.any & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT),
                   rules->storage_flag_set,
                   "the %s shares memory with a storage buffer, which its flags, %#x, do not say", rules->role, flags);
    REQUIRE_STRICT(call, !storage || usages.every & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, rules->storage_flag_clear,
                   "the %s shares memory with a buffer without the storage usage that its flags, %#x, claim",
                   rules->role, flags);
}

bool check_addresses(struct call *call, const struct address_rules *rules, VkDeviceAddressRangeKHR range,
                     VkAddressCommandFlagsKHR flags, struct buffer_span *out)
{
    *out = (struct buffer_span){0};
    if (!range.size)
        return true;

    struct holders holders = find_holders(call->device, range);
    const char *rule = range.address ? rules->inside : rules->not_null ?: rules->inside;
    if (!REQUIRE(call, holders.count, rule, "no live buffer holds the %s, %" PRIu64 " bytes at %#" PRIx64, rules->role,
                 range.size, range.address))
        return false;

    /* Where buffers alias, any one of them may be destroyed without harm. */
    if (holders.count == 1)
        call_use(call, holders.buffer);
    call_use(call, holders.memory);
    weak_ref_release(holders.buffer);
    weak_ref_release(holders.memory);

    REQUIRE_STRICT(call, holders.any_usage & rules->usage, rules->has_usage,
                   "the %s at %#" PRIx64 " is in no buffer with usage %s", rules->role, range.address,
                   usage_name(rules->usage));
    if (call->strict && rules->unprotected)
        check_address_flags(call, rules, range, flags);
    *out = (struct buffer_span){(uint8_t *)(uintptr_t)range.address, range.size};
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
