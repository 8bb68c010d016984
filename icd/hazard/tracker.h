/*
 * FERRY_CHECKS=all: follows what is ordered before what, by the dependencies alone, so that no verdict depends on
 * timing. Any thread may call these functions. Each takes NULL for the tracker or the queue, and then finds nothing.
 */
#pragma once

#include "icd/resource/access.h"

struct tracker;
struct tracked_queue;
struct clock;

/* A place in the order in which one queue was given its work. 0 is none. */
typedef uint64_t mark;

/* What is known of a fence, a semaphore, an event or the presents of an image. All zeros is new. */
struct sync_record {
    struct array signals; /* what came before each of the latest */
    uint64_t first_value; /* of a timeline: no signal is behind it */
    bool has_values;      /* it is a timeline, so earlier signals may still be waited for */
    bool is_shared;       /* other processes use it too, so a wait is taken to follow every signal of such an object */
    bool signalled;       /* by the calls so far, whether or not a queue has got there */
    _Atomic mark last_use;
    atomic_bool last_use_is_present;
};

void sync_record_finish(struct sync_record *record);

/* NULL when out of memory. */
struct tracker *tracker_create(struct device *device, uint32_t queue_count);
void tracker_destroy(struct tracker *tracker);
struct tracked_queue *tracker_add_queue(struct tracker *tracker, uint32_t index, uint32_t family);
/* Presents are the work of a queue of their own, which only semaphores order against the others. */
struct tracked_queue *tracker_presenter(struct tracker *tracker);

/* When work is submitted. */

mark tracker_next_mark(struct tracked_queue *queue);
/* All that the host has waited for, from malloc. NULL when out of memory. */
struct clock *tracker_copy_host_clock(struct tracker *tracker);
/* Whether the host has yet to learn that the queue is done with it. */
bool tracker_is_pending(struct tracker *tracker, mark use);

/* When a queue gets to it. A `host` clock that is not NULL begins a submission. */

void tracker_reach(struct tracked_queue *queue, mark place, const struct clock *host);
void tracker_signal(struct tracked_queue *queue, VkPipelineStageFlags2 stages, struct sync_record *record,
                    uint64_t value);
void tracker_wait(struct tracked_queue *queue, VkPipelineStageFlags2 stages, const struct sync_record *record,
                  uint64_t value);
void tracker_set_event(struct tracked_queue *queue, VkPipelineStageFlags2 stages, struct sync_record *record);
/* The next barriers follow the events that were waited for, and not the commands before them. */
void tracker_wait_event(struct tracked_queue *queue, const struct sync_record *record);

/* What a render pass does to its attachments is in order by itself. */
enum pass_part { OUTSIDE_PASS, STARTS_PASS, INSIDE_PASS };

/* Begins a command, whose resources are pinned. */
void tracker_begin_command(struct tracked_queue *queue, enum pass_part part);
/* Both refuse the call at the first hazard. `transitions` is false when those of the barriers have taken place before.
 */
bool tracker_check_accesses(struct tracked_queue *queue, struct call *call, const struct array *accesses);
bool tracker_check_barriers(struct tracked_queue *queue, struct call *call, const struct array *barriers,
                            bool transitions);

/* What the host does. */

void tracker_host_signal(struct tracker *tracker, struct sync_record *record, uint64_t value);
void tracker_host_observe(struct tracker *tracker, const struct sync_record *record, uint64_t value);
void tracker_host_observe_idle(struct tracked_queue *queue);
/* An image has come back from its presents, which frees their semaphores. `signal` may be NULL. */
void tracker_acquire(struct tracker *tracker, const struct sync_record *presents, struct sync_record *signal);
/* The host has written an access's bytes, so what queues did to them no longer counts. */
void tracker_forget(struct tracker *tracker, const struct resource_access *access);
/* The last chance to tell that the host will have read a download without a barrier. */
void tracker_before_unbind(struct tracker *tracker, const struct binding *binding);
