/* Runs work: pin the resources, judge the accesses, move the pixels, take the action, pass the barriers. */
#include "icd/command/execute.h"

#include "icd/check/data_checks.h"
#include "icd/command/contents.h"
#include "icd/resource/image_layouts.h"
#include "include/host_clock.h"
#include "src/executor/engine.h"

#include <string.h>

#define TRACE_TEXT_B 160

static bool run_traced(const struct execution *execution, const struct operation *operation)
{
    const struct call *call = &execution->call;
    const struct format *src = execution->work->src_format, *dst = execution->work->dst_format;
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

static bool run_operations(struct execution *execution)
{
    struct call *call = &execution->call;
    const struct array *operations = &execution->work->operations;
    bool done = true;
    if (call->device->settings->log != LOG_TRACE)
        done = !operations->count || engine_run(call->device->engine, operations->items, operations->count);
    else
        FOR_EACH_ITEM(const struct operation, operation, operations)
            done = done && run_traced(execution, operation);
    if (!REQUIRE(call, done, NULL, "there is no memory left to work in"))
        call->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    return done;
}

static bool check_target_layout(struct call *call, const struct target *target)
{
    return !target->layout_rule || check_layout(call, target->layout_rule, &target->range, target->layout);
}

static bool judge_accesses(struct execution *execution)
{
    struct call *call = &execution->call;
    const struct work *work = execution->work;
    FOR_EACH_ITEM(const struct resource_access, access, &work->accesses)
        if (!check_target_layout(call, &access->target))
            return false;
    if (!tracker_check_accesses(execution->runner->tracked, call, &work->accesses))
        return false;
    FOR_EACH_ITEM(const struct resource_access, access, &work->accesses)
        if (!contents_before_access(execution, access))
            return false;
    FOR_EACH_ITEM(const struct depth_claim, claim, &work->depth_claims)
        if (!settle_depth_claim(call, claim))
            return false;
    return true;
}

static void pass_barriers(struct execution *execution)
{
    struct call *call = &execution->call;
    const struct array *barriers = &execution->work->barriers;
    FOR_EACH_ITEM(const struct barrier, barrier, barriers) {
        if (barrier->new_layout == VK_IMAGE_LAYOUT_UNDEFINED || execution->transitions_done)
            continue;
        if (!check_target_layout(call, &barrier->target))
            return;
        set_layout(&barrier->target.range, barrier->new_layout);
        if (barrier->discards)
            contents_give_up(execution, &barrier->target, &barrier->box, STRESS_POISON);
    }
    tracker_check_barriers(execution->runner->tracked, call, barriers, !execution->transitions_done);
}

static bool is_left_out(struct condition condition)
{
    uint32_t word = 0;
    if (condition.word)
        memcpy(&word, condition.word, sizeof(word));
    return condition.word && !word != condition.inverted;
}

static void run_pinned(struct execution *execution)
{
    const struct work *work = execution->work;
    tracker_begin_command(execution->runner->tracked, work->pass_part);
    if (is_left_out(work->condition) || !judge_accesses(execution) || !run_operations(execution))
        return;
    /* Before the action, which may tell another thread that the command is done. */
    FOR_EACH_ITEM(const struct resource_access, access, &work->accesses)
        contents_after_access(execution, access);
    if (work->action)
        work->action(execution, work->data);
    if (call_is_sound(&execution->call))
        pass_barriers(execution);
}

static void refuse_expired(struct call *call, const struct weak_ref *ref)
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

/* Returns how many of the uses it has pinned: all, or those before the first that has expired. */
static size_t pin_uses(const struct array *uses)
{
    size_t count = 0;
    while (count < uses->count && weak_ref_pin(((struct weak_ref **)uses->items)[count]))
        count++;
    return count;
}

static void unpin_uses(const struct array *uses, size_t count)
{
    while (count)
        weak_ref_unpin(((struct weak_ref **)uses->items)[--count]);
}

/* The uses have been through pin_uses(). The execution only borrows them, so its call is not ended. */
static VkResult execute(const struct runner *runner, const struct work *work, const struct array *uses,
                        const struct label *subject)
{
    struct execution execution = {call_begin(runner->device, work->names), runner, work};
    execution.call.uses = *uses;
    execution.call.subject = subject;
    FOR_EACH_ITEM(struct weak_ref *, use, uses) {
        if ((*use)->expired) {
            refuse_expired(&execution.call, *use);
            return execution.call.result;
        }
    }
    run_pinned(&execution);
    return execution.call.result;
}

void execute_commands(const struct runner *runner, const struct recorded *first, const struct recorded *end)
{
    struct scheduler *scheduler = &runner->device->scheduler;
    while (first != end && !scheduler->lost) {
        const struct array *uses = &first->uses;
        size_t pinned_count = pin_uses(uses);
        for (; first != end && first->uses.items == uses->items && !scheduler->lost; first = first->next)
            if (!first->replay && execute(runner, &first->work, uses, NULL) != VK_SUCCESS)
                scheduler_lose_device(scheduler);
        unpin_uses(uses, pinned_count);
    }
}

VkResult command_run(struct command *command, const struct runner *runner)
{
    struct call *call = &command->call;
    if (command_complete(command)) {
        size_t pinned_count = pin_uses(&call->uses);
        call->result = execute(runner, &command->work, &call->uses, call->subject);
        unpin_uses(&call->uses, pinned_count);
        if (!runner->family)
            call->device->hooks->after_host_command(call->device, runner);
    }
    return command_finish(command);
}
