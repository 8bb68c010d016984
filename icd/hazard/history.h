/* What has been done to each byte of an allocation, kept in its shadow. All of it is under the tracker's lock. */
#pragma once

#include "icd/hazard/clock.h"

#define MOST_KEPT_READS 4
/* Added to an owner while the family that it was released to has not acquired it. */
#define RELEASED 0x80

/* An access. A layout transition counts as one in every stage that waits for it. */
struct stamp {
    uint64_t time; /* 0 for none */
    const char *command;
    uint16_t stages;
    uint16_t queue;
    uint32_t is_transition;
};

/* Has no padding, so that two can be compared as bytes. */
struct history {
    struct stamp write;
    struct stamp flush; /* the barriers for just these bytes, on the queue of the write, that made it available */
    struct stamp reads[MOST_KEPT_READS]; /* since the write; none is ordered before another */
    uint64_t resource;                   /* the number of the one that `owner` is about, or 0 */
    uint32_t visible;                    /* the stages to whose reads those barriers made the write visible */
    uint32_t owner;                      /* a queue family */
};

static inline bool stamp_is_done(const struct stamp *stamp, const struct clock *clock)
{
    FOR_EACH_STAGE(stage, stamp->stages)
    if (clock->of[stamp->queue].done[stage] >= stamp->time)
        return true;
    return false;
}

static inline bool write_is_available(const struct history *history, const struct clock *clock)
{
    const struct stamp *write = &history->write;
    return stamp_is_done(&history->flush, clock) ||
           (!write->is_transition && write->time &&
            clock->of[write->queue].available[__builtin_ctz(write->stages)] >= write->time);
}

/* Changes the history of some bytes. Returns whether a like visit would change nothing more. */
typedef bool history_change(struct history *history, void *context);

/* Calls `change` about once for each history in the box. `likeness` is as in struct shadow_visit. */
void histories_visit(struct tracker *tracker, const struct target *target, const struct box *box, uint32_t likeness,
                     history_change *change, void *context);
