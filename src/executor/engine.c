/*
 * The executor. Operations that may run side by side form a batch, and are laid end to end on a line, each as long as
 * its cost. Threads take stretches of that line, so many small operations are shared out as evenly as one large one.
 */
#include "src/executor/engine.h"
#include "src/blit/blit.h"
#include "src/copy/copy.h"
#include "src/resolve/resolve.h"

#include "include/float_modes.h"
#include "memory/pages.h"
#include "src/cpu.h"
#include "src/executor/pool.h"
#include "src/footprint.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The least work that repays waking a thread, and the least that one takes at a time. */
#define THREAD_SHARE_B (192u << 10)
#define LEAST_STRETCH_B (48u << 10)

/*
 * A larger cache is shared with many other cores, and counts only in part. Work that computes hides the time of
 * streaming to memory, so it does that sooner than a copy, whose bytes are mostly read next.
 */
#define MOST_NEAR_CACHE_B (32u << 20)
#define FAR_CACHE_SHARE_B(computes) (((computes) ? 4u : 16u) << 20)

/* Scratch memory that no thread is using starts with its link. */
struct spare_scratch {
    struct spare_scratch *next;
};

struct engine {
    enum isa isa;
    uint32_t thread_count;
    uint64_t cache_B;
    struct thread_pool *pool;
    pthread_mutex_t spares_lock;
    struct spare_scratch *spares;
};

struct batch {
    struct engine *engine;
    const struct operation *operations;
    size_t count;
    uint64_t cost_B;
    uint32_t thread_count;
    bool stream, computes;
    _Alignas(CACHE_LINE_B) _Atomic uint64_t taken_B;
};

static const struct operation_class *const classes[OPERATION_KIND_COUNT] = {
    [OPERATION_COPY] = &copy_class,
    [OPERATION_FILL] = &fill_class,
    [OPERATION_BLIT] = &blit_class,
    [OPERATION_RESOLVE] = &resolve_class,
};

uint64_t operation_cost_B(const struct operation *operation)
{
    uint64_t cost_B = classes[operation->kind]->cost_B(operation);
    return MAX(cost_B, 1);
}

void engine_describe(const struct engine *engine, const struct operation *operation, char *text, size_t size)
{
    classes[operation->kind]->describe(operation, engine->isa, text, size);
}

/* The others only move bytes, and need neither scratch memory nor floating-point modes. */
static bool computes(const struct operation *operation)
{
    const struct copy *copy = &operation->copy;
    if (operation->kind != OPERATION_COPY)
        return operation->kind != OPERATION_FILL;
    return copy->rotation != ROTATE_0 || surface_is_scattered(&copy->src.surface) ||
           surface_is_scattered(&copy->dst.surface);
}

static uint8_t *take_scratch(struct engine *engine)
{
    pthread_mutex_lock(&engine->spares_lock);
    struct spare_scratch *spare = engine->spares;
    if (spare)
        engine->spares = spare->next;
    pthread_mutex_unlock(&engine->spares_lock);
    return spare ? (uint8_t *)spare : pages_allocate(SCRATCH_B);
}

static void return_scratch(struct engine *engine, uint8_t *scratch)
{
    struct spare_scratch *spare = (struct spare_scratch *)scratch;
    pthread_mutex_lock(&engine->spares_lock);
    spare->next = engine->spares;
    engine->spares = spare;
    pthread_mutex_unlock(&engine->spares_lock);
}

/* Stretches start long, which keeps a thread on neighbouring rows, and shrink so that all threads end together. */
static bool take_stretch(struct batch *batch, uint64_t *first_B, uint64_t *end_B)
{
    *first_B = atomic_load_explicit(&batch->taken_B, memory_order_relaxed);
    do {
        uint64_t left_B = batch->cost_B - *first_B;
        if (left_B == 0)
            return false;
        uint64_t length_B = MAX(left_B / (2 * (uint64_t)batch->thread_count), LEAST_STRETCH_B);
        *end_B = *first_B + MIN(length_B, left_B);
    } while (!atomic_compare_exchange_weak(&batch->taken_B, first_B, *end_B));
    return true;
}

static uint64_t job_at(uint64_t position_B, uint64_t cost_B, uint64_t job_count)
{
    if (position_B == 0 || position_B >= cost_B)
        return position_B ? job_count : 0;
    return (unsigned __int128)position_B * job_count / cost_B;
}

static void run_stretches(struct batch *batch, struct worker *worker)
{
    const struct operation *operation = batch->operations, *last_run = NULL;
    uint64_t start_B = 0, cost_B = operation_cost_B(operation);

    for (uint64_t position_B, end_B; take_stretch(batch, &position_B, &end_B);) {
        for (; position_B < end_B; position_B = start_B + cost_B) {
            while (start_B + cost_B <= position_B) {
                start_B += cost_B;
                cost_B = operation_cost_B(++operation);
            }
            const struct operation_class *class = classes[operation->kind];
            uint64_t job_count = class->job_count(operation);
            uint64_t first = job_at(position_B - start_B, cost_B, job_count);
            uint64_t end = job_at(end_B - start_B, cost_B, job_count);
            if (first < end) {
                worker->resumed = operation == last_run;
                class->run(operation, first, end, worker);
                last_run = operation;
            }
        }
    }
}

static void run_all(struct batch *batch, const struct worker *worker)
{
    for (size_t i = 0; i < batch->count; i++) {
        const struct operation *operation = &batch->operations[i];
        const struct operation_class *class = classes[operation->kind];
        class->run(operation, 0, class->job_count(operation), worker);
    }
    atomic_store_explicit(&batch->taken_B, batch->cost_B, memory_order_relaxed);
}

/* Streaming stores are the only ones that a lock or a release does not order. */
static void fence_streams(void)
{
#ifdef __x86_64__
    __builtin_ia32_sfence();
#endif
}

/* One thread's part in a batch. A thread that gets no scratch memory leaves the work to the others. */
static void run_share(void *context)
{
    struct batch *batch = context;
    struct worker worker = {.isa = batch->engine->isa, .stream = batch->stream};
    struct float_modes modes = {0};
    if (batch->computes) {
        worker.scratch = take_scratch(batch->engine);
        if (!worker.scratch)
            return;
        modes = float_modes_reset();
    }

    if (batch->thread_count > 1)
        run_stretches(batch, &worker);
    else
        run_all(batch, &worker);

    if (worker.stream)
        fence_streams();
    if (worker.scratch) {
        float_modes_restore(modes);
        return_scratch(batch->engine, worker.scratch);
    }
}

static uint64_t written_B(const struct batch *batch)
{
    uint64_t total_B = 0;
    for (size_t i = 0; i < batch->count; i++) {
        struct box box = operation_destination(&batch->operations[i]);
        total_B += extent_size_B(box.extent, box.window.surface.element_B);
    }
    return total_B;
}

/* Takes operations up to the next one that waits; or past it, while all are too few bytes for a second thread. */
static void plan_batch(struct batch *batch, size_t most_count)
{
    const struct engine *engine = batch->engine;
    for (bool is_in_order = false; batch->count < most_count; batch->count++) {
        const struct operation *operation = &batch->operations[batch->count];
        uint64_t cost_B = batch->cost_B + operation_cost_B(operation);
        is_in_order |= batch->count && operation->waits;
        if (is_in_order && cost_B >= 2 * THREAD_SHARE_B)
            break;
        batch->cost_B = cost_B;
        batch->computes |= computes(operation);
    }

    batch->thread_count = CLAMP(batch->cost_B / THREAD_SHARE_B, 1, engine->thread_count);
    uint64_t cache_B = engine->cache_B > MOST_NEAR_CACHE_B ? FAR_CACHE_SHARE_B(batch->computes) : engine->cache_B;
    /* Half of it is for reading. */
    batch->stream = batch->cost_B > cache_B / 4 && written_B(batch) > cache_B / 2;
}

void engine_share(struct engine *engine, uint64_t size_B, uint32_t most_threads, void (*share)(void *context),
                  void *context)
{
    uint32_t thread_count = MIN(size_B / THREAD_SHARE_B, MIN(most_threads, engine->thread_count));
    if (thread_count > 1)
        thread_pool_run(engine->pool, thread_count - 1, share, context);
    else
        share(context);
}

bool engine_run(struct engine *engine, const struct operation *operations, size_t count)
{
    for (size_t done = 0; done < count;) {
        struct batch batch = {.engine = engine, .operations = operations + done};
        plan_batch(&batch, count - done);
        if (batch.thread_count > 1)
            thread_pool_run(engine->pool, batch.thread_count - 1, run_share, &batch);
        else
            run_share(&batch);
        if (atomic_load_explicit(&batch.taken_B, memory_order_relaxed) < batch.cost_B)
            return false;
        done += batch.count;
    }
    return true;
}

struct engine *engine_create(enum isa isa, uint32_t thread_count)
{
    thread_count = MAX(thread_count, 1);
    struct engine *engine = malloc(sizeof(*engine));
    struct thread_pool *pool = engine ? thread_pool_create(thread_count - 1) : NULL;
    if (!pool) {
        free(engine);
        return NULL;
    }
    *engine = (struct engine){
        .isa = isa,
        .thread_count = thread_count,
        .cache_B = cpu_cache_B(),
        .pool = pool,
        .spares_lock = PTHREAD_MUTEX_INITIALIZER,
    };
    return engine;
}

void engine_destroy(struct engine *engine)
{
    if (!engine)
        return;
    thread_pool_destroy(engine->pool);
    while (engine->spares)
        pages_free(take_scratch(engine), SCRATCH_B);
    pthread_mutex_destroy(&engine->spares_lock);
    free(engine);
}

void engine_after_fork(struct engine *engine)
{
    thread_pool_after_fork(engine->pool);
    engine->spares_lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
}
