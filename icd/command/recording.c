/* Stores commands, and runs their work: pin the resources, settle the layouts, move the pixels, take the action. */
#include "icd/command/recording.h"

#include "icd/check/data_checks.h"
#include "icd/resource/image_layouts.h"
#include "src/executor/engine.h"

/* What running any command costs, in the bytes that a copy moves meanwhile. */
#define COMMAND_COST_B 512
#define TRACE_TEXT_B 160

struct recording *recording_create(void)
{
    struct recording *recording = malloc(sizeof(*recording));
    if (recording)
        *recording = (struct recording){.references = 1};
    return recording;
}

void recording_retain(struct recording *recording)
{
    recording->references++;
}

void recording_release(struct recording *recording)
{
    if (!recording || --recording->references)
        return;
    FOR_EACH_ITEM(struct command *, command, &recording->commands) {
        if (--(*command)->references == 0) {
            work_free(&(*command)->work);
            free(*command);
        }
    }
    array_free(&recording->commands);
    free(recording);
}

bool recording_add_command(struct recording *recording, struct command *command)
{
    struct command **slot = array_push(&recording->commands, sizeof(*slot));
    if (!slot)
        return false;
    *slot = command;
    command->references++;
    recording->cost_B = add_saturating(recording->cost_B, command->cost_B);
    return true;
}

static uint64_t work_cost_B(const struct work *work)
{
    uint64_t cost_B = work->may_block ? UINT64_MAX : COMMAND_COST_B;
    FOR_EACH_ITEM(const struct operation, operation, &work->operations)
        cost_B = add_saturating(cost_B, operation_cost_B(operation));
    return cost_B;
}

bool call_complete(struct call *call)
{
    if (!call_is_sound(call))
        return false;
    operations_order(call->work.operations.items, call->work.operations.count);
    check_overlaps(call);
    return call_is_sound(call);
}

struct command *recording_add_call(struct recording *recording, struct call *call)
{
    struct command *command = malloc(sizeof(*command));
    if (!command)
        return NULL;
    *command = (struct command){.names = call->names, .cost_B = work_cost_B(&call->work), .work = call->work};
    if (!recording_add_command(recording, command)) {
        free(command);
        return NULL;
    }
    call->work = (struct work){0};
    return command;
}

static bool run_traced(struct call *call, const struct operation *operation)
{
    const struct format *src = call->work.src_format, *dst = call->work.dst_format;
    char description[TRACE_TEXT_B];
    engine_describe(call->device->engine, operation, description, sizeof(description));

    uint64_t start_ns = clock_now_ns();
    bool done = engine_run(call->device->engine, operation, 1);
    uint64_t took_us = (clock_now_ns() - start_ns) / 1000;
    report(call->device->instance, &(struct report){SEVERITY_TRACE, .command = call->names->command},
           "%s to %s: %s, %" PRIu64 ".%03" PRIu64 " ms", src ? src->name : "bytes", dst ? dst->name : "bytes",
           description, took_us / 1000, took_us % 1000);
    return done;
}

static bool run_operations(struct call *call)
{
    const struct array *operations = &call->work.operations;
    if (call->device->settings->log != LOG_TRACE)
        return !operations->count || engine_run(call->device->engine, operations->items, operations->count);

    FOR_EACH_ITEM(const struct operation, operation, operations)
        if (!run_traced(call, operation))
            return false;
    return true;
}

static void run_pinned(struct call *call)
{
    FOR_EACH_ITEM(const struct layout_claim, claim, &call->work.claims)
        if (!settle_layout_claim(call, claim))
            return;
    FOR_EACH_ITEM(const struct depth_claim, claim, &call->work.depth_claims)
        if (!settle_depth_claim(call, claim))
            return;

    /* The host's commands reach memory as if it were coherent. */
    if (call->on_host)
        host_views_update(call->device, VIEW_FLUSH, &call->work.operations);
    bool done = run_operations(call);
    host_views_update(call->device, call->on_host ? VIEW_INVALIDATE : VIEW_DEVICE_WRITE, &call->work.operations);

    if (!done) {
        refuse(call, NULL, "there is no memory left to work in");
        call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    } else if (call->work.action) {
        call->work.action(call, call->work.data);
    }
}

static void refuse_ended(struct call *call, const struct weak_ref *ref)
{
    static const struct {
        VkObjectType type;
        const char *rule, *event;
    } ends[] = {
        {VK_OBJECT_TYPE_DEVICE_MEMORY, "VUID-vkFreeMemory-memory-00677", "its memory was freed"},
        {VK_OBJECT_TYPE_BUFFER, "VUID-vkDestroyBuffer-buffer-00922", "its buffer was destroyed"},
        {VK_OBJECT_TYPE_IMAGE, "VUID-vkDestroyImage-image-01000", "its image was destroyed"},
        {VK_OBJECT_TYPE_EVENT, "VUID-vkDestroyEvent-event-01145", "its event was destroyed"},
        {VK_OBJECT_TYPE_QUERY_POOL, "VUID-vkDestroyQueryPool-queryPool-00793", "its query pool was destroyed"},
    };
    size_t i = 0;
    while (i + 1 < ARRAY_SIZE(ends) && ends[i].type != ref->last_label.type)
        i++;
    refuse(call, ends[i].rule, "%s before the command ran", ends[i].event);
}

static void run_work(struct call *call)
{
    struct weak_ref **uses = call->work.uses.items;
    size_t pinned = 0;
    while (pinned < call->work.uses.count && weak_ref_pin(uses[pinned]))
        pinned++;

    if (pinned == call->work.uses.count)
        run_pinned(call);
    else
        refuse_ended(call, uses[pinned]);

    while (pinned)
        weak_ref_unpin(uses[--pinned]);
}

void recording_run(const struct recording *recording, struct device *device)
{
    FOR_EACH_ITEM(struct command *, command, &recording->commands) {
        if (device->scheduler.lost)
            return;
        /* The call only borrows the work, so it is not ended. */
        struct call call = call_begin(device, (*command)->names);
        call.work = (*command)->work;
        run_work(&call);
        if (!call_is_sound(&call))
            scheduler_lose_device(&device->scheduler);
    }
}

VkResult call_run(struct call *call)
{
    if (call_complete(call))
        run_work(call);
    return call_end(call);
}

VkResult call_run_on_host(struct call *call)
{
    call->on_host = true;
    return call_run(call);
}
