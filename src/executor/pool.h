/* Worker threads that help whoever asks. Any number of threads may ask at once. */
#pragma once

#include "include/util.h"

struct thread_pool;

/* Starts no thread yet. NULL when there is no memory. */
struct thread_pool *thread_pool_create(uint32_t worker_count);
/* Joins the workers. No thread_pool_run() may be under way. */
void thread_pool_destroy(struct thread_pool *pool);
void thread_pool_after_fork(struct thread_pool *pool);

/*
 * Calls `share` on this thread, and at the same time on up to `helper_count` workers, then waits for all those calls.
 * Workers may be busy, late or missing, so each call has to take work from `context` until there is none left.
 */
void thread_pool_run(struct thread_pool *pool, uint32_t helper_count, void (*share)(void *context), void *context);
