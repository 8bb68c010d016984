/* The slow and plain twin of the engine's copy and fill. */
#include "tests/engine/model.h"

#include <stdlib.h>
#include <string.h>

const uint8_t element_sizes_B[10] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

struct canvas canvas_create_tiled(struct tile tile, uint32_t element_B, struct extent extent)
{
    size_t size_B;
    struct surface surface = surface_around(tile, element_B, extent, &size_B);
    if (tile_is_linear(tile) && random_below(2)) {
        surface.tile_row_pitch_B += random_below(100);
        surface.slice_pitch_B = surface.tile_row_pitch_B * extent.height_el;
        size_B = surface.slice_pitch_B * extent.depth;
    }
    surface.base = malloc(size_B);
    struct canvas canvas = {surface, extent, malloc(size_B), size_B};
    assert_true(surface.base && canvas.expected);
    random_fill(surface.base, size_B);
    memcpy(canvas.expected, surface.base, size_B);
    return canvas;
}

struct canvas canvas_create(uint32_t element_B, struct extent extent)
{
    return canvas_create_tiled(random_tile(element_B), element_B, extent);
}

void canvas_assert_as_expected(const struct canvas *canvas)
{
    if (memcmp(canvas->surface.base, canvas->expected, canvas->size_B) == 0)
        return;
    size_t i = 0;
    while (canvas->surface.base[i] == canvas->expected[i])
        i++;
    struct tile tile = canvas->surface.tile;
    fail_msg("byte %zu is wrong, with %u-byte elements and the masks %#x %#x %#x", i, canvas->surface.element_B,
             tile.y_mask, tile.z_mask, tile.xor_mask);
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

static struct extent rotated(struct extent extent, enum rotation rotation)
{
    return rotation % 2 ? (struct extent){extent.height_el, extent.width_el, extent.depth} : extent;
}

struct operation make_copy(const struct canvas *dst, const struct canvas *src, enum rotation rotation, uint32_t most_el)
{
    struct extent a = src->extent, b = rotated(dst->extent, rotation);
    struct extent both = {MIN(a.width_el, b.width_el), MIN(a.height_el, b.height_el), MIN(a.depth, b.depth)};
    struct operation operation = {OPERATION_COPY,
                                  .copy = {.extent = random_extent(both, most_el), .rotation = rotation}};
    operation.copy.src = random_window(src, operation.copy.extent);
    operation.copy.dst = random_window(dst, rotated(operation.copy.extent, rotation));
    return operation;
}

struct operation make_fill(const struct canvas *dst, uint32_t most_el)
{
    struct operation operation = {OPERATION_FILL, .fill = {.extent = random_extent(dst->extent, most_el)}};
    operation.fill.dst = random_window(dst, operation.fill.extent);
    random_fill(operation.fill.element, sizeof(operation.fill.element));
    return operation;
}

static size_t window_offset_B(const struct window *window, uint64_t x_el, uint64_t y_el, uint64_t z)
{
    return plain_offset_B(&window->surface, window->x_el + x_el, window->y_el + y_el, window->z + z);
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
