/* The tracker's own state, all under its one lock. Each queue counts its commands, and a vector clock holds such
 * counts. */
#pragma once

#include "icd/hazard/scope.h"
#include "icd/hazard/tracker.h"

#define MAX_TRACKED_QUEUES (MAX_QUEUE_FAMILIES * MAX_QUEUES_PER_FAMILY + 1)
#define NO_FAMILY UINT8_MAX

/* What is known to have happened. Only the rows of queues that exist are stored or read. */
struct clock {
    struct progress {
        uint64_t done[STAGE_COUNT];      /* up to which command each stage has finished */
        uint64_t available[STAGE_COUNT]; /* and its writes have been made available */
        mark reached;
    } of[MAX_TRACKED_QUEUES];
};

struct stage_clocks {
    struct clock before[STAGE_COUNT];  /* what happens before each stage of the next command */
    struct clock visible[STAGE_COUNT]; /* the same at the time of the last barrier to that stage's reads */
};

struct tracked_queue {
    struct tracker *tracker;
    uint8_t index, family;
    _Atomic mark last_mark;
    mark reached;
    uint64_t now;         /* the count of the current command */
    uint64_t group_start; /* that of the first which needs no barrier before it: its own, or its render pass's */
    uint64_t pass_start;
    bool follows_events;
    struct clock events;
    struct stage_clocks clocks;
};

struct tracker {
    pthread_mutex_t lock;
    struct device *device;
    uint32_t queue_count; /* the presenter is the last */
    bool gave_up;         /* for want of memory */
    bool warned_of_download;
    uint64_t visit_count;
    struct array downloads;
    struct clock host;
    struct clock shared;             /* what came before any signal that another process could see */
    struct clock saved[STAGE_COUNT]; /* scratch for the barriers of one command */
    struct tracked_queue queues[];
};

static inline size_t clock_size_B(const struct tracker *tracker)
{
    return tracker->queue_count * sizeof(struct progress);
}

void clock_join(const struct tracker *tracker, struct clock *clock, const struct clock *other);

/* What the commands so far have done in `stages`, given the queue's `before` clocks, and what was ordered before that.
 */
void clock_of_scope(const struct tracked_queue *queue, const struct clock *before, stage_set stages, uint64_t now,
                    struct clock *out);
void clock_make_available(const struct tracker *tracker, struct clock *clock, stage_set writers);

/* Orders what a clock holds before some stages of all later commands, and makes it visible to the reads of others. */
void queue_order_after(struct tracked_queue *queue, const struct clock *clock, stage_set after, stage_set readers);

/* Locks, unless there is no tracker or it has given up. */
bool tracker_enter(struct tracker *tracker);
void tracker_leave(struct tracker *tracker);
/* Gives up unless `succeeded`, and returns that. */
bool tracker_check_memory(struct tracker *tracker, bool succeeded);
