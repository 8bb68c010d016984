/* What this process has to run on. */
#pragma once

#include "include/isa.h"
#include "include/util.h"

#include <pthread.h>

/* As FERRY_SIMD spells them. */
extern const char *const isa_names[ISA_COUNT];

bool cpu_has(enum isa isa);
enum isa cpu_best_isa(void);

/* The CPUs that the process may use, by affinity and container quota; at least 1. */
uint32_t cpu_count(void);

/* The size of the last cache, or a usual size where the system does not say. */
uint64_t cpu_cache_B(void);

/* Starts a named thread that blocks every signal but its own faults, so that none meant for the program reaches it. */
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);
