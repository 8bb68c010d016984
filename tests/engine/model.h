/* Random surfaces, and copies and fills done one element at a time, as src/operation.h describes them. */
#pragma once

#include "memory/layout.h"
#include "src/operation.h"
#include "tests/support/random.h"
#include "tests/support/tiles.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

extern const uint8_t element_sizes_B[10];

/* A surface of exactly its size on the heap, so that a sanitizer sees any overrun, and a twin for the model. */
struct canvas {
    struct surface surface;
    struct extent extent;
    uint8_t *expected;
    size_t size_B;
};

/* Holds noise. The first takes a random tile. Plain rows may have padding. */
struct canvas canvas_create(uint32_t element_B, struct extent extent);
struct canvas canvas_create_tiled(struct tile tile, uint32_t element_B, struct extent extent);
void canvas_assert_as_expected(const struct canvas *canvas);
void canvas_destroy(struct canvas *canvas);

/* Somewhere that has room for the extent. */
struct window random_window(const struct canvas *canvas, struct extent extent);

/* Between random boxes of at most that width and height. */
struct operation make_copy(const struct canvas *dst, const struct canvas *src, enum rotation rotation,
                           uint32_t most_el);
struct operation make_fill(const struct canvas *dst, uint32_t most_el);

/* Carries out a copy or a fill on the twin of `dst`. */
void model_run(const struct canvas *dst, const struct operation *operation);
