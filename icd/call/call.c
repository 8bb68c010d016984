/* Words refusals, and keeps the list of the objects that they name. */
#include "icd/call/call.h"

#include <stdio.h>

#define MESSAGE_B 512

/* Names the subject and then what is in use, memory last. Returns the weak references that it had to pin for that. */
static size_t name_objects(const struct call *call, struct report *header, struct weak_ref **pinned)
{
    size_t count = 0, pinned_count = 0;
    if (call->subject)
        header->objects[count++] = call->subject;

    for (int memory = 0; memory < 2; memory++) {
        FOR_EACH_ITEM(struct weak_ref *, use, &call->uses) {
            if (count == ARRAY_SIZE(header->objects) ||
                (call->subject && (*use)->last_label.handle == call->subject->handle) ||
                ((*use)->last_label.type == VK_OBJECT_TYPE_DEVICE_MEMORY) != memory)
                continue;
            bool alive = weak_ref_pin(*use);
            if (alive)
                pinned[pinned_count++] = *use;
            header->objects[count++] = alive ? &(*use)->resource->base.label : &(*use)->last_label;
        }
    }
    return pinned_count;
}

static __attribute__((format(printf, 3, 0))) void report_violation(struct call *call, const char *rule,
                                                                   const char *format, va_list arguments)
{
    char message[MESSAGE_B], vuid[VUID_B];
    int used = call->region == NO_REGION ? 0 : snprintf(message, sizeof(message), "region %u: ", call->region);
    vsnprintf(message + used, sizeof(message) - used, format, arguments);

    struct report header = {SEVERITY_ERROR, rule ? vuid : NULL, call->names->command};
    struct weak_ref *pinned[ARRAY_SIZE(header.objects)];
    size_t pinned_count = name_objects(call, &header, pinned);
    do {
        if (rule)
            rule = expand_rule(call->names, rule, vuid);
        report(call->device->instance, &header, "%s%s", message, call->device->capabilities->class_note);
    } while (rule && *rule);
    while (pinned_count)
        weak_ref_unpin(pinned[--pinned_count]);

    call->result = VK_ERROR_VALIDATION_FAILED_EXT;
}

bool refuse(struct call *call, const char *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_violation(call, rule, format, arguments);
    va_end(arguments);
    call->halted = true;
    return false;
}

bool refuse_harmless(struct call *call, const char *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_violation(call, rule, format, arguments);
    va_end(arguments);
    return false;
}

bool check_inside(struct call *call, const char *offset_rule, const char *size_rule, uint64_t offset_B, uint64_t size_B,
                  uint64_t total_B, const char *role)
{
    return REQUIRE(call, offset_B < total_B, offset_rule, "offset %" PRIu64 " is past the %" PRIu64 " bytes of the %s",
                   offset_B, total_B, role) &&
           REQUIRE(call, range_fits(offset_B, size_B, total_B), size_rule,
                   "%" PRIu64 " bytes at offset %" PRIu64 " do not fit in the %" PRIu64 " of the %s", size_B, offset_B,
                   total_B, role);
}

void *call_check_allocation(struct call *call, void *allocation)
{
    if (!allocation && call_is_sound(call))
        call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    call->halted |= !allocation;
    return allocation;
}

bool call_hold(struct call *call, struct weak_ref *ref)
{
    bool held = is_recently_listed(&call->held, ref);
    struct weak_ref **slot = held ? NULL : call_push(call, &call->held, sizeof(*slot));
    if (slot)
        *slot = ref;
    if (slot || held)
        call_use(call, ref);
    if (!slot)
        weak_ref_release(ref);
    return slot || held;
}
