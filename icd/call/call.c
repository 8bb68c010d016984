/* Words refusals, and gathers a call's work. */
#include "icd/call/call.h"

#include <stdio.h>
#include <string.h>

#define MESSAGE_B 512
#define VUID_B 128
/* A command names few resources, over and over; looking further back would make many of them quadratic. */
#define RECENT_USE_COUNT 8

static bool take_prefix(const char **text, const char *prefix)
{
    bool found = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += found ? strlen(prefix) : 0;
    return found;
}

/* Writes the VUID of the first rule in `rules`, and returns the rest of them. */
static const char *expand_rule(const struct call_names *names, const char *rules, char vuid[VUID_B])
{
    const char *scope = names->info ?: names->command;
    if (take_prefix(&rules, OF_COMMAND))
        scope = names->command;
    else if (take_prefix(&rules, OF_REGION))
        scope = names->region;
    else if (take_prefix(&rules, "VUID-"))
        scope = "";

    int length = (int)strcspn(rules, " ");
    snprintf(vuid, VUID_B, "VUID-%s%s%.*s", scope, *scope ? "-" : "", length, rules);
    return rules + length + strspn(rules + length, " ");
}

/* Names the subject and then what is in use, memory last. Returns the weak references that it had to pin for that. */
static size_t name_objects(const struct call *call, struct report *header, struct weak_ref **pinned)
{
    size_t count = 0, pinned_count = 0;
    if (call->subject)
        header->objects[count++] = call->subject;

    for (int memory = 0; memory < 2; memory++) {
        FOR_EACH_ITEM(struct weak_ref *, use, &call->work.uses) {
            if (count == ARRAY_SIZE(header->objects) || (*use)->label == call->subject ||
                ((*use)->last_label.type == VK_OBJECT_TYPE_DEVICE_MEMORY) != memory)
                continue;
            bool alive = weak_ref_pin(*use);
            if (alive)
                pinned[pinned_count++] = *use;
            header->objects[count++] = alive ? (*use)->label : &(*use)->last_label;
        }
    }
    return pinned_count;
}

bool refuse(struct call *call, const char *rule, const char *format, ...)
{
    char message[MESSAGE_B], vuid[VUID_B];
    int used = call->region == NO_REGION ? 0 : snprintf(message, sizeof(message), "region %u: ", call->region);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, sizeof(message) - used, format, arguments);
    va_end(arguments);

    struct report header = {SEVERITY_ERROR, rule ? vuid : NULL, call->names->command};
    struct weak_ref *pinned[ARRAY_SIZE(header.objects)];
    size_t pinned_count = name_objects(call, &header, pinned);
    do {
        if (rule)
            rule = expand_rule(call->names, rule, vuid);
        report(call->device->instance, &header, "%s", message);
    } while (rule && *rule);
    while (pinned_count)
        weak_ref_unpin(pinned[--pinned_count]);

    call->result = VK_ERROR_VALIDATION_FAILED_EXT;
    call->halted = true;
    return false;
}

bool call_next_given_region(struct call *call, uint32_t count, const void *regions)
{
    REQUIRE_STRICT(call, count, "regionCount-arraylength", "there are no regions");
    return call_next_region(call, count) && REQUIRE(call, regions, "pRegions-parameter", "pRegions is NULL");
}

static void *or_out_of_memory(struct call *call, void *allocation)
{
    if (!allocation && call_is_sound(call))
        call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    call->halted |= !allocation;
    return allocation;
}

void *call_push(struct call *call, struct array *array, size_t item_B)
{
    return or_out_of_memory(call, array_push(array, item_B));
}

void call_use(struct call *call, struct weak_ref *ref)
{
    struct array *uses = &call->work.uses;
    for (size_t i = uses->count - MIN(uses->count, RECENT_USE_COUNT); i < uses->count; i++)
        if (((struct weak_ref **)uses->items)[i] == ref)
            return;

    struct weak_ref **slot = call_push(call, uses, sizeof(*slot));
    if (slot)
        *slot = weak_ref_retain(ref);
}

static bool checks_overlaps(const struct call *call)
{
    return call->strict && call->names->sides_apart;
}

void call_add_access(struct call *call, struct access access)
{
    struct access *slot = checks_overlaps(call) ? call_push(call, &call->accesses, sizeof(*slot)) : NULL;
    if (slot)
        *slot = access;
}

void call_add_operation(struct call *call, const struct operation *operation)
{
    if (checks_overlaps(call)) {
        call_add_access(call, operation_read(operation, call->region));
        call_add_access(call, operation_write(operation, call->region));
    }
    struct operation *slot = call_push(call, &call->work.operations, sizeof(*slot));
    if (slot)
        *slot = *operation;
}

void *call_keep(struct call *call, const void *data, size_t size_B)
{
    call->work.data = or_out_of_memory(call, malloc(MAX(size_B, 1)));
    if (call->work.data && data)
        memcpy(call->work.data, data, size_B);
    return call->work.data;
}

void work_free(struct work *work)
{
    FOR_EACH_ITEM(struct weak_ref *, use, &work->uses)
        weak_ref_release(*use);
    free(work->uses.items);
    free(work->claims.items);
    free(work->depth_claims.items);
    free(work->operations.items);
    free(work->data);
    *work = (struct work){0};
}

VkResult call_end(struct call *call)
{
    array_free(&call->accesses);
    work_free(&call->work);
    return call->result;
}
