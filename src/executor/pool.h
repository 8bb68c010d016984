/* Worker threads that help whoever asks. Any number of threads may ask at once. */
#pragma once

#include "include/util.h"

struct pool;

/* Starts no thread yet. NULL when there is no memory. */
struct pool *pool_create(uint32_t worker_count);
/* Joins the workers. No pool_run() may be under way. */
void pool_destroy(struct pool *pool);

/*
 * Calls `share` on this thread, and at the same time on up to `helper_count` workers, then waits for all those calls.
 * Workers may be busy, late or missing, so each call has to take work from `context` until there is none left.
 */
void pool_run(struct pool *pool, uint32_t helper_count, void (*share)(void *context), void *context);
