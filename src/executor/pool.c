/* Keeps a list of requests with free seats, and workers that spin for a moment and then sleep until there is one. */
#include "src/executor/pool.h"

#include "include/host_clock.h"
#include "src/cpu.h"

#include <stdatomic.h>
#include <stdlib.h>

/* About what it costs to sleep and be woken, and enough to bridge the gap between two commands. */
#define SPIN_NS 50000

/* Lives on the stack of the thread that asked for help. */
struct help_request {
    struct help_request *next;
    void (*share)(void *context);
    void *context;
    uint32_t seat_count;    /* for further helpers */
    atomic_uint busy_count; /* helpers that are inside `share` */
};

/* The lock guards everything. Counters are atomic only so that a spinning thread can watch them without it. */
struct thread_pool {
    pthread_mutex_t lock;
    pthread_cond_t request_posted, helper_left;
    struct help_request *requests;
    atomic_uint seat_count; /* of all requests */
    bool closing;
    uint32_t sleeper_count, started_count, worker_count;
    pthread_t workers[];
};

static void relax(void)
{
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb");
#endif
}

/* Lets go of the lock for a moment, or until the counter is zero or not, as wanted. */
static void spin(struct thread_pool *pool, const atomic_uint *counter, bool until_zero)
{
    pthread_mutex_unlock(&pool->lock);
    for (uint64_t deadline_ns = clock_now_ns() + SPIN_NS;; relax()) {
        bool ready = (atomic_load_explicit(counter, memory_order_relaxed) == 0) == until_zero;
        /* Whoever changed the counter may still hold the lock, and blocking on it would be a sleep after all. */
        if (ready && pthread_mutex_trylock(&pool->lock) == 0)
            return;
        if (clock_now_ns() > deadline_ns)
            break;
    }
    pthread_mutex_lock(&pool->lock);
}

static void close_seats(struct thread_pool *pool, struct help_request *request, uint32_t count)
{
    request->seat_count -= count;
    pool->seat_count -= count;
}

static void help(struct thread_pool *pool)
{
    struct help_request *request = pool->requests;
    while (request->seat_count == 0)
        request = request->next;
    close_seats(pool, request, 1);
    request->busy_count++;

    pthread_mutex_unlock(&pool->lock);
    request->share(request->context);
    pthread_mutex_lock(&pool->lock);

    if (--request->busy_count == 0)
        pthread_cond_broadcast(&pool->helper_left);
}

static void *run_worker(void *argument)
{
    struct thread_pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (!pool->closing) {
        if (pool->seat_count == 0)
            spin(pool, &pool->seat_count, false);
        if (pool->seat_count > 0) {
            help(pool);
        } else if (!pool->closing) {
            pool->sleeper_count++;
            pthread_cond_wait(&pool->request_posted, &pool->lock);
            pool->sleeper_count--;
        }
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

/* Finds a worker for each seat: one that is awake, else a sleeper, else a new one. */
static void call_workers(struct thread_pool *pool)
{
    uint32_t wanted_count = 0;
    for (const struct help_request *request = pool->requests; request; request = request->next)
        wanted_count += request->seat_count + request->busy_count;
    wanted_count = MIN(wanted_count, pool->worker_count);

    uint32_t awake_count = pool->started_count - pool->sleeper_count;
    if (wanted_count >= pool->started_count)
        pthread_cond_broadcast(&pool->request_posted);
    else
        for (; awake_count < wanted_count; awake_count++)
            pthread_cond_signal(&pool->request_posted);

    while (pool->started_count < wanted_count &&
           thread_start(&pool->workers[pool->started_count], "ferry-worker", run_worker, pool))
        pool->started_count++;
}

static struct help_request **find_link(struct thread_pool *pool, const struct help_request *request)
{
    struct help_request **link = &pool->requests;
    while (*link != request)
        link = &(*link)->next;
    return link;
}

void thread_pool_run(struct thread_pool *pool, uint32_t helper_count, void (*share)(void *context), void *context)
{
    struct help_request request = {.share = share, .context = context, .seat_count = helper_count};
    pthread_mutex_lock(&pool->lock);
    *find_link(pool, NULL) = &request;
    pool->seat_count += helper_count;
    call_workers(pool);
    pthread_mutex_unlock(&pool->lock);

    share(context);

    pthread_mutex_lock(&pool->lock);
    close_seats(pool, &request, request.seat_count);
    if (request.busy_count > 0)
        spin(pool, &request.busy_count, true);
    while (request.busy_count > 0)
        pthread_cond_wait(&pool->helper_left, &pool->lock);
    *find_link(pool, &request) = request.next;
    pthread_mutex_unlock(&pool->lock);
}

static void init(struct thread_pool *pool, uint32_t worker_count)
{
    *pool = (struct thread_pool){
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .request_posted = PTHREAD_COND_INITIALIZER,
        .helper_left = PTHREAD_COND_INITIALIZER,
        .worker_count = worker_count,
    };
}

void thread_pool_after_fork(struct thread_pool *pool)
{
    init(pool, pool->worker_count);
}

struct thread_pool *thread_pool_create(uint32_t worker_count)
{
    struct thread_pool *pool = malloc(sizeof(*pool) + worker_count * sizeof(pool->workers[0]));
    if (!pool)
        return NULL;
    init(pool, worker_count);
    return pool;
}

void thread_pool_destroy(struct thread_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->request_posted);
    pthread_mutex_unlock(&pool->lock);

    for (uint32_t i = 0; i < pool->started_count; i++)
        pthread_join(pool->workers[i], NULL);
    pthread_cond_destroy(&pool->helper_left);
    pthread_cond_destroy(&pool->request_posted);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
