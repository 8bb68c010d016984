/* The executor and its pool: any number of threads, on either side, gives the model's bytes. */
#include "src/copy/copy.h"
#include "src/cpu.h"
#include "src/executor/engine.h"
#include "tests/engine/model.h"

#include <errno.h>
#include <fenv.h>
#include <signal.h>
#include <stdatomic.h>

#define PROBE_JOBS 1000

/* The linker sends these calls here, so that they can fail. */
static bool refuse_threads, refuse_pages;
static atomic_uint started_count;
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
uint8_t *__real_pages_allocate(uint64_t size_B);
uint8_t *__wrap_pages_allocate(uint64_t size_B);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
    started_count += !refuse_threads;
    return refuse_threads ? EAGAIN : __real_pthread_create(thread, attributes, run, argument);
}

uint8_t *__wrap_pages_allocate(uint64_t size_B)
{
    return refuse_pages ? NULL : __real_pages_allocate(size_B);
}

/* A probe takes the place of the library's blit and resolve, to see what the executor gives a class. */
static atomic_uint probe_runs[PROBE_JOBS], probe_faults;

static bool rounds_up(void)
{
    return (volatile float){1.0f} + (volatile float){1e-10f} > 1.0f;
}

static uint64_t probe_cost_B(const struct operation *operation)
{
    return 10000001;
}

static uint64_t probe_job_count(const struct operation *operation)
{
    return PROBE_JOBS;
}

static void probe_run(const struct operation *operation, uint64_t first, uint64_t end, const struct worker *worker)
{
    uintptr_t *owner = (uintptr_t *)worker->scratch;
    probe_faults += rounds_up();
    probe_faults += worker->resumed && *owner != (uintptr_t)operation;
    *owner = (uintptr_t)operation;
    for (uint64_t i = first; i < end; i++)
        probe_runs[i]++;
}

const struct operation_class blit_class = {probe_cost_B, probe_job_count, probe_run};
const struct operation_class resolve_class = {probe_cost_B, probe_job_count, probe_run};

struct executor_scene {
    struct engine *engine;
    struct canvas src, dst;
    struct operation operations[300];
    bool ran;
};

/* Many small operations and some large ones, which overlap. */
static void scene_init(struct executor_scene *scene, struct engine *engine)
{
    *scene = (struct executor_scene){engine, canvas_create(4, (struct extent){600, 500, 1})};
    scene->dst = canvas_create(4, scene->src.extent);
    for (size_t i = 0; i < ARRAY_SIZE(scene->operations); i++) {
        uint32_t most_el = i % 60 == 0 ? 600 : 40;
        scene->operations[i] = i % 7 == 1 ? make_fill(&scene->dst, most_el)
                                          : make_copy(&scene->dst, &scene->src, random_below(4), most_el);
        model_run(&scene->dst, &scene->operations[i]);
    }
    operations_order(scene->operations, ARRAY_SIZE(scene->operations));
}

static void *scene_run(void *argument)
{
    struct executor_scene *scene = argument;
    scene->ran = true;
    for (int i = 0; i < 5; i++)
        scene->ran &= engine_run(scene->engine, scene->operations, ARRAY_SIZE(scene->operations));
    return NULL;
}

static void scene_finish(struct executor_scene *scene)
{
    assert_true(scene->ran);
    canvas_assert_as_expected(&scene->dst);
    canvas_destroy(&scene->src);
    canvas_destroy(&scene->dst);
}

static void check_scene(uint32_t thread_count)
{
    static struct executor_scene scene;
    scene_init(&scene, engine_create(cpu_best_isa(), thread_count));
    scene_run(&scene);
    engine_destroy(scene.engine);
    scene_finish(&scene);
}

static void overlapping_regions_keep_their_order_on_any_number_of_threads(void **state)
{
    const uint32_t thread_counts[] = {1, 2, 3, 7, 300};
    for (size_t i = 0; i < ARRAY_SIZE(thread_counts); i++)
        check_scene(thread_counts[i]);
}

static void the_caller_does_the_work_when_no_thread_starts(void **state)
{
    refuse_threads = true;
    check_scene(7);
    refuse_threads = false;
}

static void several_threads_share_one_engine(void **state)
{
    static struct executor_scene scenes[5];
    pthread_t threads[ARRAY_SIZE(scenes)];
    struct engine *engine = engine_create(cpu_best_isa(), 4);
    for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
        scene_init(&scenes[i], engine);
    for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
        assert_true(thread_start(&threads[i], "test", scene_run, &scenes[i]));
    for (size_t i = 0; i < ARRAY_SIZE(scenes); i++) {
        pthread_join(threads[i], NULL);
        scene_finish(&scenes[i]);
    }
    engine_destroy(engine);
}

static void each_job_runs_once_in_the_default_modes(void **state)
{
    const struct operation probes[3] = {{OPERATION_BLIT}, {OPERATION_BLIT}, {OPERATION_BLIT}};
    struct engine *engine = engine_create(cpu_best_isa(), 100);
    fesetround(FE_UPWARD);
    bool rounded_up = rounds_up(); /* false under Valgrind, which has no rounding modes */
    feclearexcept(FE_ALL_EXCEPT);
    assert_true(engine_run(engine, probes, ARRAY_SIZE(probes)));
    assert_false(fetestexcept(FE_ALL_EXCEPT));
    assert_int_equal(rounds_up(), rounded_up);
    fesetround(FE_TONEAREST);
    engine_destroy(engine);

    assert_int_equal(probe_faults, 0);
    for (size_t i = 0; i < PROBE_JOBS; i++)
        assert_int_equal(probe_runs[i], ARRAY_SIZE(probes));
}

static void a_small_copy_needs_no_thread_and_no_memory_but_a_blit_does(void **state)
{
    uint8_t from[300] = {1, 2, 3}, to[300] = {0};
    struct copy copy = {{surface_linear(from, 1, 0, 0)}, {surface_linear(to, 1, 0, 0)}, {sizeof(from), 1, 1}};
    struct engine *engine = engine_create(cpu_best_isa(), 4);
    refuse_pages = true;
    started_count = 0;
    assert_true(engine_run(engine, &(struct operation){OPERATION_COPY, .copy = copy}, 1));
    assert_memory_equal(from, to, sizeof(from));
    assert_int_equal(started_count, 0);
    assert_false(engine_run(engine, &(struct operation){OPERATION_BLIT}, 1));
    engine_destroy(engine);
    refuse_pages = false;
}

static void a_copy_onto_itself_stays_inside_its_box(void **state)
{
    struct engine *engine = engine_create(cpu_best_isa(), 4);
    for (enum rotation rotation = ROTATE_0; rotation <= ROTATE_270; rotation++) {
        struct canvas canvas = canvas_create(4, (struct extent){520, 520, 1});
        struct operation copy = {OPERATION_COPY,
                                 .copy = {{canvas.surface, 3, 1}, {canvas.surface, 7, 2}, {500, 500, 1}, rotation}};
        struct operation wipe = {OPERATION_FILL, true, .fill = {copy.copy.dst, copy.copy.extent}};
        assert_true(engine_run(engine, (struct operation[]){copy, wipe}, 2));
        model_run(&canvas, &wipe);
        canvas_assert_as_expected(&canvas);
        canvas_destroy(&canvas);
    }
    engine_destroy(engine);
}

static void *read_signal_mask(void *mask)
{
    pthread_sigmask(SIG_BLOCK, NULL, mask);
    return NULL;
}

static void threads_block_signals_and_their_starter_does_not(void **state)
{
    pthread_t thread;
    sigset_t mask;
    assert_true(thread_start(&thread, "test", read_signal_mask, &mask));
    pthread_join(thread, NULL);
    assert_true(sigismember(&mask, SIGINT) && sigismember(&mask, SIGALRM) && sigismember(&mask, SIGCHLD));
    read_signal_mask(&mask);
    assert_false(sigismember(&mask, SIGALRM));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overlapping_regions_keep_their_order_on_any_number_of_threads),
        cmocka_unit_test(the_caller_does_the_work_when_no_thread_starts),
        cmocka_unit_test(several_threads_share_one_engine),
        cmocka_unit_test(each_job_runs_once_in_the_default_modes),
        cmocka_unit_test(a_small_copy_needs_no_thread_and_no_memory_but_a_blit_does),
        cmocka_unit_test(a_copy_onto_itself_stays_inside_its_box),
        cmocka_unit_test(threads_block_signals_and_their_starter_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
