/* Judges each access and layout transition by the history of its bytes, and adds it to that. */
#include "icd/hazard/download.h"
#include "icd/hazard/history.h"
#include "icd/resource/buffer.h"

#include <stdio.h>
#include <string.h>

/* An access, or a barrier for some bytes, as it meets their histories. */
struct visitor {
    struct tracked_queue *queue;
    struct call *call;
    const struct target *target;
    struct stamp stamp;
    uint64_t resource; /* its number, if it has an owner */

    const struct barrier *barrier;
    struct scopes scopes;
    const struct clock *first_scope;
};

static struct visitor visitor_of(struct tracked_queue *queue, struct call *call, const struct target *target,
                                 stage_set stages)
{
    const struct resource *resource = target->resource ? target->resource->resource : NULL;
    bool has_owner =
        target->range.image ? target->range.image->has_owner : resource && ((const struct buffer *)resource)->has_owner;
    return (struct visitor){queue,
                            call,
                            target,
                            {queue->now, call->names->command, stages, queue->index},
                            .resource = resource && has_owner && queue->family != NO_FAMILY ? resource->number : 0};
}

static bool is_in_group(const struct visitor *visitor, const struct stamp *earlier)
{
    return !earlier->time || (earlier->queue == visitor->queue->index && earlier->time >= visitor->queue->group_start);
}

/* Only the first mistake of a command is told. */
static bool may_refuse(const struct visitor *visitor)
{
    if (visitor->target->resource)
        visitor->call->subject = &visitor->target->resource->resource->base.label;
    return call_is_sound(visitor->call);
}

static void refuse_hazard(const struct visitor *visitor, const struct stamp *earlier, bool wrote, bool writes)
{
    if (!may_refuse(visitor))
        return;
    const struct stamp *stamp = &visitor->stamp;
    const char *kind = !writes ? "read after write" : wrote ? "write after write" : "write after read";
    const char *deed = earlier->is_transition ? "changed the layout of" : wrote ? "wrote" : "read";
    const char *own = stamp->is_transition ? "this layout transition covers"
                      : writes             ? "this command writes"
                                           : "this command reads";
    struct stage_words from = stage_words(__builtin_ctz(earlier->stages)),
                       to = stage_words(__builtin_ctz(stamp->stages));

    char cure[256];
    const char *access = writes ? to.write : to.read;
    if (earlier->queue != stamp->queue)
        snprintf(cure, sizeof(cure), "a semaphore, or a wait on the host, that orders it before %s%s",
                 stamp->is_transition ? "this barrier's source stages" : "stage ",
                 stamp->is_transition                  ? ""
                 : visitor->queue->family == NO_FAMILY ? "ALL_COMMANDS"
                                                       : to.stage);
    else if (stamp->is_transition)
        snprintf(cure, sizeof(cure), "source stage %s with access %s in this barrier", from.stage,
                 wrote ? from.write : "NONE");
    else if (earlier->is_transition)
        snprintf(cure, sizeof(cure), "destination stage %s with access %s in that barrier", to.stage, access);
    else
        snprintf(cure, sizeof(cure),
                 "a barrier for these bytes from stage %s with access %s to stage %s with access %s", from.stage,
                 wrote ? from.write : "NONE", to.stage, wrote ? access : "NONE");
    refuse(visitor->call, NULL, "hazard, %s: %s %s bytes that %s%s; what is missing is %s", kind, earlier->command,
           deed, own, earlier->queue != stamp->queue ? ", on another queue" : "", cure);
}

static void check_reads_are_done(const struct visitor *visitor, const struct history *history,
                                 const struct clock *clock)
{
    for (const struct stamp *read = history->reads; read < history->reads + MOST_KEPT_READS; read++)
        if (!is_in_group(visitor, read) && !stamp_is_done(read, clock))
            refuse_hazard(visitor, read, false, true);
}

/* A write has only to be available before the next: visibility is for reads. */
static bool write_bytes(struct history *history, void *context)
{
    const struct visitor *visitor = context;
    const struct clock *before = &visitor->queue->clocks.before[__builtin_ctz(visitor->stamp.stages)];
    bool flushed = history->flush.queue == visitor->queue->index && history->flush.stages & visitor->stamp.stages;
    check_reads_are_done(visitor, history, before);
    if (!is_in_group(visitor, &history->write) && !flushed && !write_is_available(history, before))
        refuse_hazard(visitor, &history->write, true, true);
    *history = (struct history){visitor->stamp, .resource = visitor->resource, .owner = visitor->queue->family};
    return false;
}

static void check_owner(const struct visitor *visitor, const struct history *history)
{
    uint32_t family = visitor->queue->family;
    if (!visitor->resource || history->resource != visitor->resource || history->owner == family ||
        !may_refuse(visitor))
        return;
    if (history->owner & RELEASED)
        refuse(visitor->call, "VUID-vkQueueSubmit-pSubmits-02808",
               "queue family %u reads an exclusive resource that was released to family %u, and no barrier has "
               "acquired it there",
               family, history->owner - RELEASED);
    else
        refuse(visitor->call, "VUID-vkQueueSubmit-pSubmits-02808",
               "queue family %u reads an exclusive resource that family %u owns; what is missing is a barrier that "
               "releases it there and one that acquires it here",
               family, history->owner);
}

static bool read_bytes(struct history *history, void *context)
{
    const struct visitor *visitor = context;
    const struct tracked_queue *queue = visitor->queue;
    enum stage stage = __builtin_ctz(visitor->stamp.stages);
    const struct clock *before = &queue->clocks.before[stage];
    /* A history knows the barriers of one queue. On another, whatever orders the write is taken to show it too. */
    bool visible =
        history->write.queue != queue->index
            ? write_is_available(history, before)
            : history->visible & STAGE_BIT(stage) || write_is_available(history, &queue->clocks.visible[stage]);
    if (!visible && !is_in_group(visitor, &history->write))
        refuse_hazard(visitor, &history->write, true, false);
    check_owner(visitor, history);

    struct stamp reads[MOST_KEPT_READS] = {visitor->stamp};
    size_t count = 1;
    for (const struct stamp *read = history->reads; read < history->reads + MOST_KEPT_READS && count < MOST_KEPT_READS;
         read++)
        if (read->time && !stamp_is_done(read, before) &&
            (read->queue != queue->index || read->stages != STAGE_BIT(stage)))
            reads[count++] = *read;
    memcpy(history->reads, reads, sizeof(reads));
    return false;
}

static bool forget_bytes(struct history *history, void *context)
{
    *history = (struct history){0};
    return false;
}

void tracker_forget(struct tracker *tracker, const struct resource_access *access)
{
    if (!tracker_enter(tracker))
        return;
    histories_visit(tracker, &access->target, &access->box, 0, forget_bytes, NULL);
    tracker_leave(tracker);
}

void tracker_begin_command(struct tracked_queue *queue, enum pass_part part)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    queue->now++;
    queue->follows_events = false;
    if (part == STARTS_PASS)
        queue->pass_start = queue->now;
    queue->group_start = part == INSIDE_PASS ? queue->pass_start : queue->now;
    tracker_leave(queue->tracker);
}

bool tracker_check_accesses(struct tracked_queue *queue, struct call *call, const struct array *accesses)
{
    if (!queue || !accesses->count || !tracker_enter(queue->tracker))
        return true;
    FOR_EACH_ITEM(const struct resource_access, access, accesses) {
        if (!access->target.memory || access->stage == STAGE_NONE)
            continue;
        struct visitor visitor = visitor_of(queue, call, &access->target, STAGE_BIT(access->stage));
        histories_visit(queue->tracker, &access->target, &access->box, 0,
                        access->effect == EFFECT_READ ? read_bytes : write_bytes, &visitor);
        if (access->effect == EFFECT_WRITE)
            downloads_note(queue, access, access->has_source && access[-1].target.range.image);
    }
    tracker_leave(queue->tracker);
    return call_is_sound(call);
}

static void transfer_ownership(const struct visitor *visitor, struct history *history)
{
    const struct barrier *barrier = visitor->barrier;
    uint32_t family = visitor->queue->family;
    if (barrier->discards || MAX(barrier->src_family, barrier->dst_family) >= MAX_QUEUE_FAMILIES)
        history->resource = history->owner = 0;
    else if (barrier->src_family == family && history->owner == family)
        history->owner = barrier->dst_family + RELEASED;
    else if (barrier->dst_family == family && history->owner == family + RELEASED)
        history->owner = family;
}

static bool order_bytes(struct history *history, void *context)
{
    const struct visitor *visitor = context;
    const struct barrier *barrier = visitor->barrier;
    const struct stamp *write = &history->write;
    bool in_scope = write_is_available(history, visitor->first_scope) ||
                    (write->stages & visitor->scopes.writers && stamp_is_done(write, visitor->first_scope));
    if (barrier->discards || barrier->src_family != barrier->dst_family)
        transfer_ownership(visitor, history);

    if (visitor->stamp.is_transition) {
        check_reads_are_done(visitor, history, visitor->first_scope);
        /* The transitions of one queue take place in the order of their submission. */
        bool in_order = write->is_transition && write->queue == visitor->queue->index;
        if (!in_scope && !in_order && !is_in_group(visitor, write))
            refuse_hazard(visitor, write, true, true);
        *history = (struct history){visitor->stamp, visitor->stamp, .resource = history->resource,
                                    visitor->scopes.readers, history->owner};
        return false;
    }
    if (!write->time || write->queue != visitor->queue->index)
        return true;
    if (in_scope) {
        if (!history->flush.time)
            history->flush = visitor->stamp;
        history->flush.stages |= visitor->scopes.after;
        history->visible |= visitor->scopes.readers;
    }
    return in_scope;
}

static void order_box(struct visitor *visitor, bool transitions)
{
    const struct barrier *barrier = visitor->barrier;
    bool transfers = barrier->src_family != barrier->dst_family;
    /* Both halves of a transfer name its one transition, and the release stands for it. */
    visitor->stamp.is_transition =
        transitions && barrier->transitions && (!transfers || barrier->src_family == visitor->queue->family);
    uint32_t likeness =
        (visitor->queue->index << STAGE_COUNT | visitor->scopes.after) << STAGE_COUNT | visitor->scopes.readers;
    histories_visit(visitor->queue->tracker, &barrier->target, &barrier->box,
                    visitor->stamp.is_transition || transfers ? 0 : likeness, order_bytes, visitor);
}

bool tracker_check_barriers(struct tracked_queue *queue, struct call *call, const struct array *barriers,
                            bool transitions)
{
    if (!queue || !barriers->count || !tracker_enter(queue->tracker))
        return true;
    struct tracker *tracker = queue->tracker;

    /* The barriers of one command form no chain with each other. */
    const struct clock *before = barriers->count > 1 ? tracker->saved : queue->clocks.before;
    for (enum stage stage = 0; barriers->count > 1 && stage < STAGE_COUNT; stage++)
        memcpy(&tracker->saved[stage], &queue->clocks.before[stage], clock_size_B(tracker));

    FOR_EACH_ITEM(const struct barrier, barrier, barriers) {
        struct scopes scopes = scopes_of(&barrier->dependency);
        struct clock first_scope;
        if (queue->follows_events)
            memcpy(&first_scope, &queue->events, clock_size_B(tracker));
        else
            clock_of_scope(queue, before, scopes.before, queue->now - 1, &first_scope);

        if (barrier->target.memory) {
            struct visitor visitor = visitor_of(queue, call, &barrier->target, scopes.after);
            visitor.barrier = barrier;
            visitor.scopes = scopes;
            visitor.first_scope = &first_scope;
            order_box(&visitor, transitions);
        } else {
            clock_make_available(tracker, &first_scope, scopes.writers);
        }
        if (!barrier->is_of_attachment)
            queue_order_after(queue, &first_scope, scopes.after, barrier->target.memory ? 0 : scopes.readers);
    }
    tracker_leave(tracker);
    return call_is_sound(call);
}
