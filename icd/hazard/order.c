/* Moves clocks along semaphores, fences, events and the waits of the host. */
#include "icd/hazard/clock.h"
#include "icd/hazard/download.h"

#include <string.h>

/* A wait for an older value of a timeline counts as one for the oldest of these. */
#define MOST_KEPT_SIGNALS 64
#define MARK_INDEX_BITS 8
#define DEVICE_STAGES (STAGE_BIT(STAGE_HOST) - 1)

struct signal {
    uint64_t value;
    struct clock *clock;
};

struct tracker *tracker_create(struct device *device, uint32_t queue_count)
{
    queue_count = MIN(queue_count + 1, MAX_TRACKED_QUEUES);
    struct tracker *tracker = calloc(1, sizeof(*tracker) + queue_count * sizeof(struct tracked_queue));
    if (!tracker)
        return NULL;
    pthread_mutex_init(&tracker->lock, NULL);
    tracker->device = device;
    tracker->queue_count = queue_count;
    for (uint32_t i = 0; i < queue_count; i++) {
        tracker->queues[i].tracker = tracker;
        tracker->queues[i].last_mark = tracker->queues[i].index = (uint8_t)i;
        tracker->queues[i].family = NO_FAMILY;
    }
    return tracker;
}

void tracker_destroy(struct tracker *tracker)
{
    if (tracker)
        downloads_finish(tracker);
    free(tracker);
}

struct tracked_queue *tracker_add_queue(struct tracker *tracker, uint32_t index, uint32_t family)
{
    if (!tracker || index + 1 >= tracker->queue_count)
        return NULL;
    tracker->queues[index].family = (uint8_t)family;
    return &tracker->queues[index];
}

struct tracked_queue *tracker_presenter(struct tracker *tracker)
{
    return tracker ? &tracker->queues[tracker->queue_count - 1] : NULL;
}

bool tracker_enter(struct tracker *tracker)
{
    /* The parent of a fork may have been in the middle of a change. */
    if (!tracker || tracker->device->scheduler.lost)
        return false;
    pthread_mutex_lock(&tracker->lock);
    if (!tracker->gave_up)
        return true;
    tracker_leave(tracker);
    return false;
}

void tracker_leave(struct tracker *tracker)
{
    pthread_mutex_unlock(&tracker->lock);
}

bool tracker_check_memory(struct tracker *tracker, bool succeeded)
{
    if (!succeeded && !tracker->gave_up)
        report(tracker->device->instance, &(struct report){SEVERITY_ERROR},
               "there is no memory left for FERRY_CHECKS=all, so from here on the checks are those of strict");
    tracker->gave_up |= !succeeded;
    return succeeded;
}

void clock_join(const struct tracker *tracker, struct clock *clock, const struct clock *other)
{
    uint64_t *counts = clock->of[0].done;
    const uint64_t *others = other->of[0].done;
    for (size_t i = 0, count = clock_size_B(tracker) / sizeof(*counts); i < count; i++)
        counts[i] = MAX(counts[i], others[i]);
}

void clock_of_scope(const struct tracked_queue *queue, const struct clock *before, stage_set stages, uint64_t now,
                    struct clock *out)
{
    memcpy(out, &before[STAGE_TOP], clock_size_B(queue->tracker));
    FOR_EACH_STAGE(stage, stages & ~STAGE_BIT(STAGE_TOP))
    clock_join(queue->tracker, out, &before[stage]);
    FOR_EACH_STAGE(stage, stages)
    out->of[queue->index].done[stage] = now;
}

void clock_make_available(const struct tracker *tracker, struct clock *clock, stage_set writers)
{
    for (struct progress *progress = clock->of; progress < clock->of + tracker->queue_count; progress++)
        FOR_EACH_STAGE(stage, writers)
    progress->available[stage] = progress->done[stage];
}

void queue_order_after(struct tracked_queue *queue, const struct clock *clock, stage_set after, stage_set readers)
{
    FOR_EACH_STAGE(stage, after)
    clock_join(queue->tracker, &queue->clocks.before[stage], clock);
    FOR_EACH_STAGE(stage, readers)
    clock_join(queue->tracker, &queue->clocks.visible[stage], clock);
}

void sync_record_finish(struct sync_record *record)
{
    FOR_EACH_ITEM(struct signal, signal, &record->signals)
        free(signal->clock);
    array_free(&record->signals);
}

static void add_signal(struct tracker *tracker, struct sync_record *record, uint64_t value, const struct clock *clock)
{
    if (record->is_shared) {
        clock_join(tracker, &tracker->shared, clock);
        return;
    }
    struct array *signals = &record->signals;
    struct signal *first = signals->items;
    struct clock *room;
    if (signals->count == (record->has_values ? MOST_KEPT_SIGNALS : 1)) {
        room = first->clock;
        memmove(first, first + 1, --signals->count * sizeof(*first));
    } else {
        room = malloc(clock_size_B(tracker));
    }
    struct signal *signal = room ? array_push(signals, sizeof(*signal)) : NULL;
    if (tracker_check_memory(tracker, signal) && signal)
        *signal = (struct signal){value, memcpy(room, clock, clock_size_B(tracker))};
    else
        free(room);
}

/* That of the first signal which satisfies a wait. */
static const struct clock *signal_clock(const struct tracker *tracker, const struct sync_record *record, uint64_t value)
{
    static const struct clock nothing;
    if (record->is_shared)
        return &tracker->shared;
    FOR_EACH_ITEM(const struct signal, signal, &record->signals)
        if (!record->has_values || (value > record->first_value && signal->value >= value))
            return signal->clock;
    return &nothing;
}

mark tracker_next_mark(struct tracked_queue *queue)
{
    const mark step = 1 << MARK_INDEX_BITS;
    return queue ? atomic_fetch_add(&queue->last_mark, step) + step : 0;
}

struct clock *tracker_copy_host_clock(struct tracker *tracker)
{
    if (!tracker_enter(tracker))
        return NULL;
    struct clock *copy = malloc(clock_size_B(tracker));
    if (tracker_check_memory(tracker, copy) && copy)
        memcpy(copy, &tracker->host, clock_size_B(tracker));
    tracker_leave(tracker);
    return copy;
}

static mark *host_reached(struct tracker *tracker, mark place)
{
    return &tracker->host.of[place % (1 << MARK_INDEX_BITS)].reached;
}

bool tracker_is_pending(struct tracker *tracker, mark use)
{
    if (!use || !tracker_enter(tracker))
        return false;
    bool pending = *host_reached(tracker, use) < use;
    tracker_leave(tracker);
    return pending;
}

void tracker_reach(struct tracked_queue *queue, mark place, const struct clock *host)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    queue->reached = MAX(queue->reached, place);
    if (host)
        queue_order_after(queue, host, DEVICE_STAGES, DEVICE_STAGES);
    tracker_leave(queue->tracker);
}

/* A signal makes all writes in its scope available, and a wait makes them visible to all of its own. */
static void clock_of_signal(struct tracked_queue *queue, VkPipelineStageFlags2 stages, struct clock *out)
{
    stage_set before = scopes_of(&(struct dependency){.src_stages = stages}).before;
    clock_of_scope(queue, queue->clocks.before, before, queue->now, out);
    clock_make_available(queue->tracker, out, before);
    out->of[queue->index].reached = queue->reached;
}

void tracker_signal(struct tracked_queue *queue, VkPipelineStageFlags2 stages, struct sync_record *record,
                    uint64_t value)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    struct clock clock;
    clock_of_signal(queue, stages, &clock);
    add_signal(queue->tracker, record, value, &clock);
    tracker_leave(queue->tracker);
}

void tracker_wait(struct tracked_queue *queue, VkPipelineStageFlags2 stages, const struct sync_record *record,
                  uint64_t value)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    stage_set after = scopes_of(&(struct dependency){.dst_stages = stages}).after & DEVICE_STAGES;
    queue_order_after(queue, signal_clock(queue->tracker, record, value), after, after);
    tracker_leave(queue->tracker);
}

void tracker_set_event(struct tracked_queue *queue, VkPipelineStageFlags2 stages, struct sync_record *record)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    struct clock clock;
    clock_of_scope(queue, queue->clocks.before, scopes_of(&(struct dependency){.src_stages = stages}).before,
                   queue->now, &clock);
    add_signal(queue->tracker, record, 0, &clock);
    tracker_leave(queue->tracker);
}

void tracker_wait_event(struct tracked_queue *queue, const struct sync_record *record)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    if (!queue->follows_events)
        memcpy(&queue->events, &queue->clocks.before[STAGE_TOP], clock_size_B(queue->tracker));
    queue->follows_events = true;
    clock_join(queue->tracker, &queue->events, signal_clock(queue->tracker, record, 0));
    tracker_leave(queue->tracker);
}

void tracker_host_signal(struct tracker *tracker, struct sync_record *record, uint64_t value)
{
    if (!tracker_enter(tracker))
        return;
    add_signal(tracker, record, value, &tracker->host);
    tracker_leave(tracker);
}

void tracker_host_observe(struct tracker *tracker, const struct sync_record *record, uint64_t value)
{
    if (!tracker_enter(tracker))
        return;
    clock_join(tracker, &tracker->host, signal_clock(tracker, record, value));
    downloads_check_finished(tracker);
    tracker_leave(tracker);
}

void tracker_host_observe_idle(struct tracked_queue *queue)
{
    if (!queue || !tracker_enter(queue->tracker))
        return;
    struct clock clock;
    clock_of_signal(queue, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, &clock);
    clock_join(queue->tracker, &queue->tracker->host, &clock);
    downloads_check_finished(queue->tracker);
    tracker_leave(queue->tracker);
}

void tracker_acquire(struct tracker *tracker, const struct sync_record *presents, struct sync_record *signal)
{
    if (!tracker_enter(tracker))
        return;
    mark *reached = host_reached(tracker, presents->last_use);
    *reached = MAX(*reached, presents->last_use);
    if (signal)
        add_signal(tracker, signal, 0, signal_clock(tracker, presents, 0));
    tracker_leave(tracker);
}
