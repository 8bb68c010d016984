/*
 * Pins the bytes of blits and resolves, for every instruction set, compiler and machine. Other tests show that they are
 * right; this one shows that they stay. Users record hashes of their frames, so a change here breaks their tests.
 */
#include "src/cpu.h"
#include "src/executor/engine.h"
#include "tests/kernels/scene.h"

#include <stdio.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#define BLIT(SRC, DST, FILTER) VK_FORMAT_##SRC, VK_FORMAT_##DST, FILTER_##FILTER

static const struct pinned_blit {
    VkFormat src, dst;
    enum filter filter;
    uint64_t hash;
} blits[] = {
    {BLIT(R8G8B8A8_UNORM, R8G8B8A8_UNORM, NEAREST), 0x38b960be2090c2b6},
    {BLIT(R8G8B8A8_UNORM, R8G8B8A8_UNORM, LINEAR), 0x4e67112eb9f95349},
    {BLIT(R8G8B8A8_UNORM, B8G8R8A8_UNORM, CATMULL_ROM), 0x22fdc0ba1044acd6},
    {BLIT(R8G8B8A8_UNORM, B8G8R8_UNORM, ZERO_TANGENT_CARDINAL), 0x0cb2dd5bac417afb},
    {BLIT(R8_UNORM, R8G8B8A8_UNORM, B_SPLINE), 0x338b0e1e67357a59},
    {BLIT(R8G8_UNORM, R8G8_UNORM, MITCHELL_NETRAVALI), 0x705ef6349d3f2d78},
    {BLIT(A2B10G10R10_UNORM_PACK32, R5G6B5_UNORM_PACK16, LINEAR), 0x1304825580894c43},
    {BLIT(R5G6B5_UNORM_PACK16, R8G8B8A8_UNORM, LINEAR), 0x7d8d271995d49ec9},
    {BLIT(R8G8B8A8_UNORM, A1R5G5B5_UNORM_PACK16, NEAREST), 0x716eafebbb133aa8},
    {BLIT(R8G8B8A8_SRGB, R8G8B8A8_SRGB, LINEAR), 0x50b4d3f922dcbc57},
    {BLIT(R8G8B8A8_SRGB, R16G16B16A16_SFLOAT, CATMULL_ROM), 0x50ecd330e874477f},
    {BLIT(R16G16B16A16_SFLOAT, R8G8B8A8_SRGB, NEAREST), 0xf11c4e9700032489},
    {BLIT(R16G16B16A16_SFLOAT, R16G16B16A16_SFLOAT, LINEAR), 0xd3989569c59697b4},
    {BLIT(R32G32B32A32_SFLOAT, R32G32B32A32_SFLOAT, MITCHELL_NETRAVALI), 0x3d6a3e81b7bab6c6},
    {BLIT(R32G32B32_SFLOAT, E5B9G9R9_UFLOAT_PACK32, LINEAR), 0x081ca981e53fe964},
    {BLIT(E5B9G9R9_UFLOAT_PACK32, B10G11R11_UFLOAT_PACK32, LINEAR), 0x3d81f141bab250fc},
    {BLIT(B10G11R11_UFLOAT_PACK32, R16G16B16_UNORM, B_SPLINE), 0x2f07e1a894f39fdc},
    {BLIT(R32_SFLOAT, R16_SNORM, ZERO_TANGENT_CARDINAL), 0x677fa857f6ca388a},
    {BLIT(R8G8_SNORM, R32G32_SFLOAT, LINEAR), 0x6f4b6dd22df9a1a4},
    {BLIT(R16G16_SSCALED, A2R10G10B10_SSCALED_PACK32, LINEAR), 0x8e1da380514b2859},
    {BLIT(R16_UNORM, R8_USCALED, LINEAR), 0x064213518ada5d80},
    {BLIT(R8G8B8A8_SRGB, A8_UNORM_KHR, LINEAR), 0xb49f44561c5f573e},
    {BLIT(R32G32_UINT, A2B10G10R10_UINT_PACK32, NEAREST), 0x977a1755005865bf},
    {BLIT(R16G16B16_SINT, R8G8B8A8_SINT, NEAREST), 0x81b951319183a7a4},
    {BLIT(BC1_RGBA_UNORM_BLOCK, R8G8B8A8_UNORM, LINEAR), 0x4fe9709341dd2654},
    {BLIT(BC5_SNORM_BLOCK, R16G16_SFLOAT, LINEAR), 0xad8079e15c02cab4},
    {BLIT(BC6H_UFLOAT_BLOCK, R16G16B16A16_SFLOAT, NEAREST), 0x36409eff01025da1},
    {BLIT(BC7_SRGB_BLOCK, R8G8B8A8_SRGB, CATMULL_ROM), 0xe3f8fea8edefed7c},
    {BLIT(ETC2_R8G8B8A8_UNORM_BLOCK, R8G8B8A8_UNORM, NEAREST), 0xce8cb995c761563d},
    {BLIT(ASTC_6x5_UNORM_BLOCK, R8G8B8A8_UNORM, LINEAR), 0x9d0b12d475879512},
};

static const struct pinned_resolve {
    VkFormat format;
    uint64_t hash;
} resolves[] = {
    {VK_FORMAT_R8G8B8A8_UNORM, 0xdf81bda8bf410ab5},
    {VK_FORMAT_R8G8B8A8_SRGB, 0xf7483cfc277a8f14},
    {VK_FORMAT_R16G16B16A16_SFLOAT, 0x173246226a981775},
    {VK_FORMAT_R5G6B5_UNORM_PACK16, 0x64a68355c7568a9c},
    {VK_FORMAT_X8_D24_UNORM_PACK32, 0xd72aad1b13854c1f},
    {VK_FORMAT_D32_SFLOAT, 0x369c6d398d8057ee},
    {VK_FORMAT_S8_UINT, 0xda9538cc05301463},
};

/* Each pair of formats is blitted in all these ways. */
static const struct blit_shape {
    VkExtent3D src_px, dst_px;
    enum rotation rotation;
} shapes[] = {
    {{48, 27, 1}, {64, 36, 1}},
    {{96, 54, 1}, {64, 36, 1}},
    {{128, 20, 1}, {64, 10, 1}},
    {{131, 47, 1}, {43, 15, 1}},
    {{200, 61, 1}, {19, 7, 1}},
    {{70, 9, 1}, {70, 9, 1}},
    {{31, 17, 1}, {23, 40, 1}, ROTATE_90},
    {{9, 7, 5}, {14, 5, 3}, ROTATE_180},
};

static uint64_t run_and_hash(struct engine *engine, struct scene scene, uint64_t hash_so_far)
{
    assert_true(engine_run(engine, &scene.operation, 1));
    uint64_t hash = XXH3_64bits_withSeed(scene.dst.surface.base, scene.dst.size_B, hash_so_far);
    guarded_release();
    return hash;
}

static uint64_t hash_blits(struct engine *engine, const struct pinned_blit *pinned)
{
    uint64_t hash = 0;
    random_seed(pinned->src);
    for (const struct blit_shape *shape = shapes; shape < shapes + ARRAY_SIZE(shapes); shape++)
        if (shape->src_px.depth == 1 || pinned->filter <= FILTER_LINEAR)
            hash = run_and_hash(engine,
                                scene_blit(format_get(pinned->src), shape->src_px, format_get(pinned->dst),
                                           shape->dst_px, pinned->filter, shape->rotation),
                                hash);
    return hash;
}

static uint64_t hash_resolves(struct engine *engine, VkFormat format)
{
    uint64_t hash = 0;
    random_seed(format);
    for (int round = 0; round < 8; round++)
        hash = run_and_hash(engine, scene_random_resolve(format_get(format)), hash);
    return hash;
}

static bool has_moved(uint64_t hash, uint64_t pinned, enum isa isa, const char *table, size_t row)
{
    if (hash != pinned)
        printf("%s: %s[%zu] now gives 0x%016llx\n", isa_names[isa], table, row, (unsigned long long)hash);
    return hash != pinned;
}

static void check_pinned_bytes(enum isa isa)
{
    if (!cpu_has(isa))
        skip();
    size_t moved_count = 0;
    struct engine *engine = engine_create(isa, 1);
    assert_non_null(engine);
    for (size_t i = 0; i < ARRAY_SIZE(blits); i++)
        moved_count += has_moved(hash_blits(engine, &blits[i]), blits[i].hash, isa, "blits", i);
    for (size_t i = 0; i < ARRAY_SIZE(resolves); i++)
        moved_count += has_moved(hash_resolves(engine, resolves[i].format), resolves[i].hash, isa, "resolves", i);
    engine_destroy(engine);
    assert_int_equal(moved_count, 0);
}

/* A case for each set that is built. One that is skipped here says that no test has run that set's kernels. */
static void the_scalar_kernels_give_the_pinned_bytes(void **state)
{
    check_pinned_bytes(ISA_SCALAR);
}

#if defined(__x86_64__)
static void the_avx2_kernels_give_the_pinned_bytes(void **state)
{
    check_pinned_bytes(ISA_AVX2);
}

static void the_avx512_kernels_give_the_pinned_bytes(void **state)
{
    check_pinned_bytes(ISA_AVX512);
}
#elif defined(__aarch64__)
static void the_neon_kernels_give_the_pinned_bytes(void **state)
{
    check_pinned_bytes(ISA_NEON);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_scalar_kernels_give_the_pinned_bytes),
#if defined(__x86_64__)
        cmocka_unit_test(the_avx2_kernels_give_the_pinned_bytes),
        cmocka_unit_test(the_avx512_kernels_give_the_pinned_bytes),
#elif defined(__aarch64__)
        cmocka_unit_test(the_neon_kernels_give_the_pinned_bytes),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
