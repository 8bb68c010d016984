/* Runs operations on the calling thread and a pool of workers. Any number of threads may share one engine. */
#pragma once

#include "include/isa.h"
#include "src/operation.h"

struct engine;

/* `thread_count` includes the caller. Workers start on first need; if they cannot, the caller does all the work. */
struct engine *engine_create(enum isa isa, uint32_t thread_count);
void engine_destroy(struct engine *engine);
/* In the child of a fork: forgets the threads of the parent. */
void engine_after_fork(struct engine *engine);

/*
 * Returns when all results are visible to other threads, or false when there was no memory to work in. The caller's
 * floating-point modes neither matter nor change.
 */
bool engine_run(struct engine *engine, const struct operation *operations, size_t count);

/*
 * Calls `share` on as many threads as a pass over `size_B` bytes repays, up to `most_threads`. Each call takes work
 * until none is left.
 */
void engine_share(struct engine *engine, uint64_t size_B, uint32_t most_threads, void (*share)(void *context),
                  void *context);

/* Roughly the time that an operation takes, as the number of bytes that a copy moves in that time. */
uint64_t operation_cost_B(const struct operation *operation);

/* For traces: the kind, size and kernels, as in "blit 1920x1080 to 2560x1440, avx2 linear fixed16". */
void engine_describe(const struct engine *engine, const struct operation *operation, char *text, size_t size);
