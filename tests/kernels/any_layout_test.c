/* Blits, resolves and hashes give the same results on any layout as on plain rows, and write nothing else. */
#include "src/blit/blit.h"
#include "src/copy/copy.h"
#include "src/cpu.h"
#include "src/hash/kernels.h"
#include "src/resolve/resolve.h"
#include "tests/kernels/scene.h"
#include "tests/support/tiles.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static _Alignas(CACHE_LINE_B) uint8_t scratch[SCRATCH_B];

static void for_each_element(const struct scene_image *a, const struct scene_image *b,
                             void (*visit)(uint8_t *in_a, const uint8_t *in_b, size_t size_B))
{
    for (uint32_t z = 0; z < a->extent.depth; z++)
        for (uint32_t y = 0; y < a->extent.height_el; y++)
            for (uint32_t x = 0; x < a->extent.width_el; x++)
                visit(a->surface.base + plain_offset_B(&a->surface, x, y, z),
                      b->surface.base + plain_offset_B(&b->surface, x, y, z), a->surface.element_B);
}

static void copy_element(uint8_t *to, const uint8_t *from, size_t size_B)
{
    memcpy(to, from, size_B);
}

/* The same elements in another layout. */
static struct scene_image rearranged(const struct scene_image *image)
{
    struct scene_image other = *image;
    uint32_t element_B = image->surface.element_B;
    other.surface = surface_around(random_tile(element_B), element_B, image->extent, &other.size_B);
    other.surface.base = guarded_noise(other.size_B, 1);
    for_each_element(&other, image, copy_element);
    return other;
}

static void run(const struct operation *operation, bool stream)
{
    const struct operation_class *class = operation->kind == OPERATION_BLIT ? &blit_class : &resolve_class;
    enum isa isa = random_below(ISA_COUNT);
    struct worker worker = {cpu_has(isa) ? isa : cpu_best_isa(), stream, scratch};
    class->run(operation, 0, class->job_count(operation), &worker);
}

static void check(struct scene scene)
{
    struct scene_image src = rearranged(&scene.src), dst = rearranged(&scene.dst), expected = dst;
    expected.surface.base = guarded_noise(dst.size_B, 1);
    memcpy(expected.surface.base, dst.surface.base, dst.size_B);
    run(&scene.operation, false);
    for_each_element(&expected, &scene.dst, copy_element);

    struct operation *operation = &scene.operation;
    bool is_blit = operation->kind == OPERATION_BLIT;
    *(is_blit ? &operation->blit.src.surface : &operation->resolve.src.surface) = src.surface;
    *(is_blit ? &operation->blit.dst.surface : &operation->resolve.dst.surface) = dst.surface;
    run(operation, random_below(2));
    struct tile from = src.surface.tile, to = dst.surface.tile;
    if (memcmp(dst.surface.base, expected.surface.base, dst.size_B) != 0)
        fail_msg("%s, from masks %#x %#x %#x to %#x %#x %#x", scene.description, from.y_mask, from.z_mask,
                 from.xor_mask, to.y_mask, to.z_mask, to.xor_mask);
    guarded_release();
}

static void blits_give_the_same_texels_on_any_layout(void **state)
{
    static const VkFormat usual[] = {VK_FORMAT_R8_UNORM, VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB,
                                     VK_FORMAT_R16G16B16A16_SFLOAT};
    random_seed(1);
    for (uint32_t round = 0; round < 2400; round++)
        check(scene_random_blit(round % 2 ? nth_source_format(round / 2) : format_get(RANDOM_ITEM(usual))));
}

static void resolves_give_the_same_texels_on_any_layout(void **state)
{
    random_seed(2);
    for (uint32_t round = 0; round < 400; round++)
        check(scene_random_resolve(round % 2 ? random_plain_format() : format_get(VK_FORMAT_R8G8B8A8_UNORM)));
}

/* As frames are hashed: a few rows at a time are copied out of the image. */
static uint64_t hash_of(const struct scene_image *image)
{
    const struct hash_kernels *hash = ISA_SELECT(hash_kernels, cpu_best_isa());
    uint32_t element_B = image->surface.element_B, row_B = image->extent.width_el * element_B;
    struct window rows = {surface_linear(guarded_noise(row_B * image->extent.height_el, 1), element_B, row_B, 0)};
    struct hash_state sum;
    hash->start(&sum);
    for (uint32_t y = 0, count; y < image->extent.height_el; y += count) {
        count = random_between(1, image->extent.height_el - y);
        struct operation copy = {OPERATION_COPY,
                                 .copy = {{image->surface, 0, y}, rows, {image->extent.width_el, count, 1}}};
        copy_class.run(&copy, 0, copy_class.job_count(&copy), &(struct worker){cpu_best_isa(), false, scratch});
        hash->add(&sum, rows.surface.base, row_B * count);
    }
    return hash->finish(&sum);
}

static void hashes_are_the_same_on_any_layout(void **state)
{
    random_seed(3);
    for (uint32_t round = 0; round < 200; round++) {
        uint32_t element_B = random_plain_format()->element_B;
        struct scene_image plain = {.extent = {random_between(1, 1500 / element_B), random_between(1, 80), 1}};
        plain.surface = surface_around((struct tile){0}, element_B, plain.extent, &plain.size_B);
        plain.surface.base = guarded_noise(plain.size_B, 1);
        struct scene_image tiled = rearranged(&plain);
        assert_int_equal(hash_of(&tiled), XXH3_64bits(plain.surface.base, plain.size_B));
        guarded_release();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blits_give_the_same_texels_on_any_layout),
        cmocka_unit_test(resolves_give_the_same_texels_on_any_layout),
        cmocka_unit_test(hashes_are_the_same_on_any_layout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
