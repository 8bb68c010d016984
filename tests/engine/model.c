/* The slow and plain twin of the engine's copy and fill. */
#include "tests/engine/model.h"

#include <stdlib.h>
#include <string.h>

const uint8_t element_sizes_B[10] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

static struct canvas allocate(struct surface surface, struct extent extent)
{
    size_t size_B = surface.slice_pitch_B * extent.depth;
    surface.base = malloc(size_B);
    struct canvas canvas = {surface, extent, malloc(size_B), size_B};
    assert_true(surface.base && canvas.expected);
    random_fill(surface.base, size_B);
    memcpy(canvas.expected, surface.base, size_B);
    return canvas;
}

struct canvas canvas_create_tiled(uint32_t element_B, struct extent extent)
{
    struct surface surface = {.element_B = element_B, .tile_height_log2 = 3};
    uint32_t most_row_B = 256 << random_below(2);
    while (element_B << (surface.tile_width_log2 + 1) <= most_row_B)
        surface.tile_width_log2++;
    surface.band_pitch_B = align_up(extent.width_el, 1u << surface.tile_width_log2) * 8 * element_B;
    surface.slice_pitch_B = divide_up(extent.height_el, 8) * surface.band_pitch_B;
    return allocate(surface, extent);
}

struct canvas canvas_create(uint32_t element_B, struct extent extent)
{
    if (random_below(2))
        return canvas_create_tiled(element_B, extent);
    uint64_t pitch_B = extent.width_el * element_B + random_below(2) * random_below(100);
    return allocate(surface_linear(NULL, element_B, pitch_B, pitch_B * extent.height_el), extent);
}

void canvas_assert_as_expected(const struct canvas *canvas)
{
    if (memcmp(canvas->surface.base, canvas->expected, canvas->size_B) == 0)
        return;
    size_t i = 0;
    while (canvas->surface.base[i] == canvas->expected[i])
        i++;
    fail_msg("byte %zu of a surface with %u-byte elements is wrong", i, canvas->surface.element_B);
}

void canvas_destroy(struct canvas *canvas)
{
    free(canvas->surface.base);
    free(canvas->expected);
}

/* Whole sides and whole tiles have paths of their own, so they come up often. */
static uint32_t random_up_to(uint32_t most, uint32_t grain)
{
    uint32_t value = random_below(most + 1);
    switch (random_below(3)) {
    case 0:
        return most;
    case 1:
        return value / grain * grain;
    default:
        return value;
    }
}

static struct extent random_extent(struct extent most, uint32_t most_el)
{
    uint32_t width_el = random_up_to(MIN(most.width_el, most_el), 128);
    uint32_t height_el = random_up_to(MIN(most.height_el, most_el), 8);
    return (struct extent){MAX(width_el, 1), MAX(height_el, 1), 1 + random_below(most.depth)};
}

struct window random_window(const struct canvas *canvas, struct extent extent)
{
    struct window window = {canvas->surface};
    window.x_el = random_up_to(canvas->extent.width_el - extent.width_el, 128);
    window.y_el = random_up_to(canvas->extent.height_el - extent.height_el, 8);
    window.z = random_up_to(canvas->extent.depth - extent.depth, 1);
    return window;
}

static struct extent turn(struct extent extent, enum rotation rotation)
{
    return rotation % 2 ? (struct extent){extent.height_el, extent.width_el, extent.depth} : extent;
}

struct operation make_copy(const struct canvas *dst, const struct canvas *src, enum rotation rotation, uint32_t most_el)
{
    struct extent a = src->extent, b = turn(dst->extent, rotation);
    struct extent both = {MIN(a.width_el, b.width_el), MIN(a.height_el, b.height_el), MIN(a.depth, b.depth)};
    struct operation operation = {OPERATION_COPY,
                                  .copy = {.extent = random_extent(both, most_el), .rotation = rotation}};
    operation.copy.src = random_window(src, operation.copy.extent);
    operation.copy.dst = random_window(dst, turn(operation.copy.extent, rotation));
    return operation;
}

struct operation make_fill(const struct canvas *dst, uint32_t most_el)
{
    struct operation operation = {OPERATION_FILL, .fill = {.extent = random_extent(dst->extent, most_el)}};
    operation.fill.dst = random_window(dst, operation.fill.extent);
    random_fill(operation.fill.element, sizeof(operation.fill.element));
    return operation;
}

size_t model_offset_B(const struct surface *surface, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    size_t slice_B = z * surface->slice_pitch_B;
    if (surface->tile_width_log2 == UNTILED_WIDTH_LOG2)
        return slice_B + y_el * surface->band_pitch_B + x_el * surface->element_B;
    size_t width_el = (size_t)1 << surface->tile_width_log2, height_el = (size_t)1 << surface->tile_height_log2;
    size_t in_band_el = x_el / width_el * width_el * height_el + y_el % height_el * width_el + x_el % width_el;
    return slice_B + y_el / height_el * surface->band_pitch_B + in_band_el * surface->element_B;
}

static size_t window_offset_B(const struct window *window, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    return model_offset_B(&window->surface, window->x_el + x_el, window->y_el + y_el, window->z + z);
}

static void copy_element(uint8_t *expected, const struct copy *copy, uint64_t i, uint64_t j, uint64_t z)
{
    uint64_t w = copy->extent.width_el, h = copy->extent.height_el;
    const uint64_t x[] = {i, h - 1 - j, w - 1 - i, j}, y[] = {j, i, h - 1 - j, w - 1 - i};
    memcpy(expected + window_offset_B(&copy->dst, x[copy->rotation], y[copy->rotation], z),
           copy->src.surface.base + window_offset_B(&copy->src, i, j, z), copy->src.surface.element_B);
}

void model_run(const struct canvas *dst, const struct operation *operation)
{
    struct extent extent = operation->kind == OPERATION_COPY ? operation->copy.extent : operation->fill.extent;
    for (uint64_t z = 0; z < extent.depth; z++) {
        for (uint64_t j = 0; j < extent.height_el; j++) {
            for (uint64_t i = 0; i < extent.width_el; i++) {
                if (operation->kind == OPERATION_COPY)
                    copy_element(dst->expected, &operation->copy, i, j, z);
                else
                    memcpy(dst->expected + window_offset_B(&operation->fill.dst, i, j, z), operation->fill.element,
                           dst->surface.element_B);
            }
        }
    }
}
