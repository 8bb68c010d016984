/* The verdict on one call of an entry point: the rules that it breaks, and the objects that it depends on. */
#pragma once

#include "icd/call/names.h"
#include "icd/call/weak_ref.h"
#include "include/array.h"

#include <inttypes.h>

#define NO_REGION UINT32_MAX

struct call {
    struct device *device;
    const struct call_names *names;
    const VkQueueFamilyProperties *family; /* of the queue that it is for, if any */
    const struct label *subject;           /* an object for messages to name, besides those in use */
    bool strict;
    bool halted; /* by more than a strict rule, so its checks' results cannot be relied on */
    uint32_t region;
    VkResult result;
    struct array uses; /* struct weak_ref *, borrowed from the call's arguments or from `held` */
    struct array held; /* struct weak_ref *, each with a reference */
};

/* For one that is all zeros. */
static inline void call_init(struct call *call, struct device *device, const struct call_names *names)
{
    call->device = device;
    call->names = names;
    call->strict = device->settings->strict;
    call->region = NO_REGION;
}

static inline struct call call_begin(struct device *device, const struct call_names *names)
{
    struct call call = {0};
    call_init(&call, device, names);
    return call;
}

/* Returns the result. */
static inline VkResult call_end(struct call *call)
{
    FOR_EACH_ITEM(struct weak_ref *, ref, &call->held)
        weak_ref_release(*ref);
    array_free(&call->held);
    array_free(&call->uses);
    return call->result;
}

static inline bool call_is_sound(const struct call *call)
{
    return call->result == VK_SUCCESS;
}

/* Steps call->region through `count` regions, up to the first that fails. The first is checked if that is safe. */
static inline bool call_next_region(struct call *call, uint32_t count)
{
    bool more = (call->region == NO_REGION ? !call->halted : call_is_sound(call)) && call->region + 1 < count;
    call->region = more ? call->region + 1 : NO_REGION;
    return more;
}

/* Reports a broken rule, fails the call and returns false. Without a rule the message has no VUID. */
bool refuse(struct call *call, const char *rule, const char *format, ...) PRINTF_LIKE(3) __attribute__((cold));
/* The same, but the call's other checks go on. */
bool refuse_harmless(struct call *call, const char *rule, const char *format, ...) PRINTF_LIKE(3) __attribute__((cold));

/* Each gives false when it refused. The message's arguments are only worked out then. */
#define REQUIRE(call, condition, ...) ({ (condition) ? true : refuse(call, __VA_ARGS__) && false; })
/* For a rule whose violation does no harm here. It is skipped when the command has no such rule. */
#define REQUIRE_STRICT(call, condition, rule, ...)                                                     \
    ({                                                                                                 \
        const char *strict_rule = __builtin_expect((call)->strict, false) ? (rule) : NULL;             \
        !strict_rule || (condition) ? true : refuse_harmless(call, strict_rule, __VA_ARGS__) && false; \
    })

/* As call_next_region(), for a command's pRegions. */
static inline bool call_next_given_region(struct call *call, uint32_t count, const void *regions)
{
    REQUIRE_STRICT(call, count, "regionCount-arraylength", "there are no regions");
    return call_next_region(call, count) && REQUIRE(call, regions, "pRegions-parameter", "pRegions is NULL");
}

/* Whether `size_B` bytes at `offset_B` start and end inside the `total_B` of what `role` names. */
bool check_inside(struct call *call, const char *offset_rule, const char *size_rule, uint64_t offset_B, uint64_t size_B,
                  uint64_t total_B, const char *role);

/* For a rule that always holds, unless its violation is `harmless`. */
#define REQUIRE_UNLESS(call, harmless, ...) \
    ((harmless) ? REQUIRE_STRICT(call, __VA_ARGS__) : REQUIRE(call, __VA_ARGS__))

/* The default device does what it can, even if it does not offer that. The other classes hold programs to their word.
 */
static inline bool call_is_held_to_class(const struct call *call)
{
    return call->device->settings->device_class != DEVICE_DEFAULT;
}

/* For something that the device must offer. On the default device it is a strict rule. */
#define REQUIRE_OFFERED(call, ...) REQUIRE_UNLESS(call, !call_is_held_to_class(call), __VA_ARGS__)

/* Fails the call if `allocation` is NULL, and returns that. */
void *call_check_allocation(struct call *call, void *allocation);

/* A command names few resources, over and over; looking further back would make many of them quadratic. */
static inline bool is_recently_listed(const struct array *refs, const struct weak_ref *ref)
{
    enum { RECENT_COUNT = 8 };
    for (size_t i = refs->count, first = i - MIN(i, RECENT_COUNT); i > first; i--)
        if (((struct weak_ref **)refs->items)[i - 1] == ref)
            return true;
    return false;
}

/* These fail the call when memory runs out. */
static inline void *call_push(struct call *call, struct array *array, size_t item_B)
{
    return array_push(array, item_B) ?: call_check_allocation(call, NULL);
}

static inline void call_use(struct call *call, struct weak_ref *ref)
{
    struct weak_ref **slot = is_recently_listed(&call->uses, ref) ? NULL : call_push(call, &call->uses, sizeof(*slot));
    if (slot)
        *slot = ref;
}

/* The same for an object that is no argument of the call. Takes over a reference; false if it has lost that. */
bool call_hold(struct call *call, struct weak_ref *ref);
