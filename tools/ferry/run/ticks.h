/* Lists what a run expects in its ledger, where drivers tick it off far more quickly than they could send it. */
#pragma once

#include "tools/ferry/run/run.h"

static inline size_t ticks_count(const struct run *run)
{
    return run->frames.expectation.wanted.count + run->textures.expectation.wanted.count;
}

void ticks_offer(const struct run *run, struct ledger *ledger);

/* Takes each that was ticked as if it had been sent. */
void ticks_collect(struct run *run, const struct ledger *ledger);
