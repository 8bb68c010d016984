/* Lets bytes with equal histories share one, through every change. */
#include "icd/hazard/history.h"

#include <string.h>

struct shared_history {
    struct shadow_value base;
    struct history history;

    /* What a visit has made of it, for the other bytes that have it. */
    uint64_t visit;
    struct shared_history *successor;
    bool settled;
};

struct history_visit {
    struct shadow_visit base;
    uint64_t number;
    history_change *change;
    void *context;
    struct shared_history *newest; /* with a reference */
    struct shared_history blank;
    bool failed;
};

static bool is_equal(const struct shared_history *shared, const struct history *history)
{
    return shared && memcmp(&shared->history, history, sizeof(*history)) == 0;
}

static struct shared_history *share(struct history_visit *visit, struct shared_history *old,
                                    const struct history *history)
{
    if (is_equal(old, history))
        return old;
    if (!is_equal(visit->newest, history)) {
        struct shared_history *shared = visit->failed ? NULL : malloc(sizeof(*shared));
        visit->failed = !shared;
        if (!shared)
            return old;
        *shared = (struct shared_history){{.references = 1}, *history};
        shadow_value_release((struct shadow_value *)visit->newest);
        visit->newest = shared;
    }
    return visit->newest;
}

static struct shadow_value *change_value(struct shadow_visit *base, struct shadow_value *value, bool *settled)
{
    struct history_visit *visit = (struct history_visit *)base;
    struct shared_history *old = value ? (struct shared_history *)value : &visit->blank;
    if (old->visit != visit->number) {
        struct history history = old->history;
        old->visit = visit->number;
        old->settled = visit->change(&history, visit->context);
        old->successor = share(visit, old, &history);
    }
    *settled = old->settled;
    return old->successor == old ? value : &old->successor->base;
}

void histories_visit(struct tracker *tracker, const struct target *target, const struct box *box, uint32_t likeness,
                     history_change *change, void *context)
{
    struct memory *memory = memory_of(target->memory);
    struct history_visit visit = {{change_value, likeness}, ++tracker->visit_count, change, context};
    struct box coarse = coarse_box(target, box);
    struct span_walk walk = span_walk_start(&coarse.window, &coarse.extent);
    uint64_t base = (uintptr_t)memory->bytes;
    for (struct range span; !tracker->gave_up && span_walk_next(&walk, &span);)
        tracker_check_memory(
            tracker, shadow_visit(&memory->shadow, memory->size_B, span.first - base, span.end - base, &visit.base) &&
                         !visit.failed);
    shadow_value_release((struct shadow_value *)visit.newest);
}
