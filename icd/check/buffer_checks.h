/* The rules for buffers and for ranges of device addresses. A check that passes makes the call depend on the memory. */
#pragma once

#include "icd/resource/access.h"
#include "icd/resource/buffer.h"

/* Bytes that a command may touch. */
struct buffer_span {
    uint8_t *bytes;
    uint64_t size_B;
    struct weak_ref *resource, *memory; /* as in struct target */
};

/* The rest of a span, which is empty from its end on. */
static inline struct buffer_span span_from(struct buffer_span span, uint64_t offset_B)
{
    offset_B = MIN(offset_B, span.size_B);
    return (struct buffer_span){span.bytes + offset_B, span.size_B - offset_B, span.resource, span.memory};
}

static inline struct target span_target(struct buffer_span span)
{
    return (struct target){span.resource, span.memory};
}

struct buffer_rules {
    const char *role; /* for messages */
    VkBufferUsageFlags usage;
    const char *handle, *bound, *has_usage;
    const char *offset_inside, *size_inside;
};

#define SOURCE_BUFFER \
    .role = "source buffer", .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT, .handle = "srcBuffer-parameter"
#define DESTINATION_BUFFER \
    .role = "destination buffer", .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT, .handle = "dstBuffer-parameter"

/* Gives the whole buffer. */
bool check_buffer(struct call *call, const struct buffer_rules *rules, VkBuffer handle, struct buffer_span *out);
bool check_buffer_range(struct call *call, const struct buffer_rules *rules, struct buffer_span buffer,
                        uint64_t offset_B, uint64_t size_B);

struct address_rules {
    const char *role;
    VkBufferUsageFlags usage;
    const char *has_usage;
    const char *inside, *not_null; /* the second is NULL when the first covers it */
    /* The rules on VkAddressCommandFlagsKHR, if the command takes them. */
    const char *unprotected, *one_storage_flag, *storage_flag_set, *storage_flag_clear;
};

#define SOURCE_RANGE .role = "source range", .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT
#define DESTINATION_RANGE .role = "destination range", .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT
/* The rules of the structure that holds the range. */
#define RANGE_RULES \
    .inside = "VUID-VkDeviceAddressRangeKHR-address-11365", .not_null = "VUID-VkDeviceAddressRangeKHR-size-11411"
/* `scope` is OF_REGION or "", then come the names of the arguments, and the command's own rule on protected memory. */
#define ADDRESS_FLAG_RULES(scope, range, flags, own)                                               \
    .unprotected = scope range "-13099 " OF_COMMAND own, .one_storage_flag = scope flags "-13100", \
    .storage_flag_set = scope range "-13122", .storage_flag_clear = scope range "-13123"

/* Whether one live buffer holds the range. */
bool addresses_are_live(struct device *device, VkDeviceAddressRangeKHR range);

/* The range, if one does; else an empty span. Makes the call depend on it. */
struct buffer_span find_addresses(struct call *call, VkDeviceAddressRangeKHR range);

/* Gives the range, which one live buffer must hold unless it is empty. No address is ever read before that is known. */
bool check_addresses(struct call *call, const struct address_rules *rules, VkDeviceAddressRangeKHR range,
                     VkAddressCommandFlagsKHR flags, struct buffer_span *out);

/* The same for a VkStridedDeviceAddressRangeKHR, whose rules `rules` need not name. */
bool check_strided_addresses(struct call *call, struct address_rules rules, const VkStridedDeviceAddressRangeKHR *range,
                             VkAddressCommandFlagsKHR flags, struct buffer_span *out);

/* A strict rule that `value`, called `name` in the message, is a multiple of `unit`. */
bool check_multiple(struct call *call, const char *rule, const char *name, uint64_t value, uint64_t unit);
