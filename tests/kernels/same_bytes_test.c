/* Blits and resolves give the same bytes however they are run, and stay inside their images and their scratch. */
#include "src/blit/blit.h"
#include "src/blit/strip.h"
#include "src/cpu.h"
#include "src/executor/engine.h"
#include "src/resolve/resolve.h"
#include "tests/kernels/scene.h"

#include <fenv.h>
#include <stdlib.h>
#include <sys/mman.h>

#define GUARD_B (64u << 10)

/* An emulator is slow, so it gets only one scene in this many. */
#ifdef EMULATED
#define THINNING 5
#else
#define THINNING 1
#endif

static uint8_t *guarded_scratch(void)
{
    static uint8_t *scratch;
    if (!scratch) {
        scratch = mmap(NULL, SCRATCH_B + GUARD_B, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        assert_true(scratch != MAP_FAILED && mprotect(scratch + SCRATCH_B, GUARD_B, PROT_NONE) == 0);
        random_fill(scratch, SCRATCH_B);
    }
    return scratch;
}

static const struct operation_class *class_of(const struct scene *scene)
{
    return scene->operation.kind == OPERATION_BLIT ? &blit_class : &resolve_class;
}

typedef void runner(const struct scene *scene);

static void run_whole(const struct scene *scene, enum isa isa, bool stream)
{
    struct worker worker = {isa, stream, guarded_scratch()};
    class_of(scene)->run(&scene->operation, 0, class_of(scene)->job_count(&scene->operation), &worker);
}

static void run_plainly(const struct scene *scene)
{
    run_whole(scene, cpu_best_isa(), false);
}

static void assert_same_bytes(struct scene scene, runner *run_otherwise)
{
    uint8_t *bytes = scene.dst.surface.base;
    size_t size_B = scene.dst.size_B;
    uint8_t *before = malloc(size_B), *wanted = malloc(size_B);
    assert_true(before && wanted);
    memcpy(before, bytes, size_B);
    run_plainly(&scene);
    memcpy(wanted, bytes, size_B);
    memcpy(bytes, before, size_B);
    run_otherwise(&scene);
    if (memcmp(wanted, bytes, size_B) != 0)
        fail_msg("the bytes differ for %s", scene.description);
    free(before);
    free(wanted);
    guarded_release();
}

/* Every source format in turn, and between them the few that have the most paths. */
static struct scene nth_blit(uint32_t round)
{
    static const VkFormat favourites[] = {
        VK_FORMAT_R8_UNORM,      VK_FORMAT_R8G8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,      VK_FORMAT_B8G8R8_UNORM,
        VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8_SRGB,    VK_FORMAT_R16G16B16A16_SFLOAT, VK_FORMAT_R32_SFLOAT,
    };
    return scene_random_blit(round % 2 ? nth_source_format(round / 2) : format_get(RANDOM_ITEM(favourites)));
}

static void hold_scenes(uint64_t seed, uint32_t blit_count, uint32_t resolve_count, runner *run_otherwise)
{
    guarded_scratch();
    random_seed(seed);
    for (uint32_t round = 0; round < blit_count; round += THINNING)
        assert_same_bytes(nth_blit(round), run_otherwise);
    for (uint32_t round = 0; round < resolve_count; round += THINNING)
        assert_same_bytes(scene_random_resolve(random_plain_format()), run_otherwise);
}

static void run_general_path(const struct scene *scene)
{
    const struct blit *blit = &scene->operation.blit;
    blit_run(blit, false, 0, blit_job_count(blit, false), &(struct worker){cpu_best_isa(), false, guarded_scratch()});
}

static void shortcuts_give_the_bytes_of_the_general_path(void **state)
{
    hold_scenes(1, 3000, 0, run_general_path);
}

static void halved_and_narrow_volumes_give_the_bytes_of_the_general_path(void **state)
{
    static const VkFormat ids[] = {VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R5G6B5_UNORM_PACK16,
                                   VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_R32G32_SFLOAT};
    random_seed(8);
    for (uint32_t round = 0; round < 300; round += THINNING) {
        VkExtent3D to_px = {round % 3 ? random_between(1, 9) : 32u << random_below(3), random_between(1, 300),
                            random_between(3, 12)};
        VkExtent3D from_px = {2 * to_px.width, 2 * to_px.height, 2 * to_px.depth};
        if (round % 3 == 1)
            from_px = (VkExtent3D){random_between(1, 12), random_between(1, 300), random_between(1, 7)};
        const struct format *format = format_get(RANDOM_ITEM(ids));
        assert_same_bytes(
            scene_blit(format, from_px, format, to_px, random_below(4) ? FILTER_LINEAR : FILTER_NEAREST, ROTATE_0),
            run_general_path);
    }
}

static void run_on_a_lesser_set(const struct scene *scene)
{
    bool has_middle = cpu_best_isa() == ISA_AVX512;
    run_whole(scene, has_middle && scene->dst.size_B % 3 ? ISA_AVX2 : ISA_SCALAR, false);
}

static void instruction_sets_agree(void **state)
{
    hold_scenes(2, 1200, 300, run_on_a_lesser_set);
}

static void run_streaming(const struct scene *scene)
{
    run_whole(scene, cpu_best_isa(), true);
}

static void streaming_changes_nothing(void **state)
{
    hold_scenes(3, 500, 200, run_streaming);
}

static void run_in_pieces_from_the_end(const struct scene *scene)
{
    struct worker worker = {cpu_best_isa(), false, guarded_scratch()};
    for (uint64_t end = class_of(scene)->job_count(&scene->operation), first; end > 0; end = first) {
        first = random_below(2) ? end - 1 : random_below(end);
        class_of(scene)->run(&scene->operation, first, end, &worker);
        worker.resumed = random_below(2);
    }
}

static void jobs_may_be_shared_out_in_any_way(void **state)
{
    hold_scenes(4, 600, 100, run_in_pieces_from_the_end);
}

static void run_on_engine(const struct scene *scene, uint32_t thread_count)
{
    struct engine *engine = engine_create(cpu_best_isa(), thread_count);
    assert_true(engine && engine_run(engine, &scene->operation, 1));
    engine_destroy(engine);
}

static void run_in_odd_modes(const struct scene *scene)
{
    static const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    fesetround(RANDOM_ITEM(roundings));
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040); /* flush denormals, in and out */
#endif
    run_on_engine(scene, 1);
    fesetenv(FE_DFL_ENV);
}

static void the_callers_floating_point_modes_do_not_matter(void **state)
{
    hold_scenes(5, 300, 100, run_in_odd_modes);
}

static void run_on_seven_threads(const struct scene *scene)
{
    run_on_engine(scene, 7);
}

static void threads_agree(void **state)
{
    static const VkFormat ids[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_BC1_RGB_UNORM_BLOCK};
    random_seed(6);
    for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
        for (enum filter filter = FILTER_NEAREST; filter <= FILTER_CATMULL_ROM; filter++)
            assert_same_bytes(scene_blit(format_get(ids[i]), (VkExtent3D){611, 203, 1},
                                         format_get(VK_FORMAT_B8G8R8A8_UNORM), (VkExtent3D){777, 250, 1}, filter,
                                         ROTATE_0),
                              run_on_seven_threads);
}

/* The guard page behind the scratch memory catches a strip that outgrows it. */
static void the_widest_blits_fit_their_scratch(void **state)
{
    static const VkFormat sources[] = {
        VK_FORMAT_R8_UNORM,
        VK_FORMAT_R8G8B8A8_UNORM,
        VK_FORMAT_R32G32B32A32_SFLOAT,
        VK_FORMAT_BC4_UNORM_BLOCK,
        VK_FORMAT_BC1_RGB_UNORM_BLOCK,
        VK_FORMAT_ASTC_12x10_UNORM_BLOCK,
        VK_FORMAT_R64G64B64A64_SFLOAT,
        VK_FORMAT_R64_SFLOAT,
        VK_FORMAT_R64G64_SFLOAT,
        VK_FORMAT_R8G8_UNORM,
        VK_FORMAT_ASTC_3x3x3_UNORM_BLOCK_EXT,
    };
    static const VkFormat destinations[] = {VK_FORMAT_R8_UNORM, VK_FORMAT_R32G32B32A32_SFLOAT,
                                            VK_FORMAT_R64G64B64A64_SFLOAT};
    static const uint32_t widths_px[] = {32768, 16384, 8192, 8191, 1100};
    random_seed(7);
    for (uint32_t i = 0; i < ARRAY_SIZE(sources) * ARRAY_SIZE(destinations) * ARRAY_SIZE(widths_px); i += THINNING) {
        for (enum filter filter = FILTER_NEAREST; filter <= FILTER_CATMULL_ROM; filter++) {
            bool rotates = random_below(4) == 0;
            assert_same_bytes(scene_blit(format_get(sources[i / 15]),
                                         (VkExtent3D){rotates ? 2 : 32768, rotates ? 32768 : 2, 1},
                                         format_get(destinations[i / 5 % 3]), (VkExtent3D){widths_px[i % 5], 1, 1},
                                         filter, rotates ? ROTATE_90 : ROTATE_0),
                              run_general_path);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shortcuts_give_the_bytes_of_the_general_path),
        cmocka_unit_test(halved_and_narrow_volumes_give_the_bytes_of_the_general_path),
        cmocka_unit_test(instruction_sets_agree),
        cmocka_unit_test(streaming_changes_nothing),
        cmocka_unit_test(jobs_may_be_shared_out_in_any_way),
        cmocka_unit_test(the_callers_floating_point_modes_do_not_matter),
        cmocka_unit_test(threads_agree),
        cmocka_unit_test(the_widest_blits_fit_their_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
