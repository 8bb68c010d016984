/* What `ferry diff` finds: one frame, texture or picture that was added, removed or changed. */
#pragma once

#include "include/array.h"
#include "tools/ferry/picture/picture.h"

enum side { SIDE_OLD, SIDE_NEW, SIDE_COUNT };
enum change_kind { CHANGE_ADDED, CHANGE_REMOVED, CHANGE_CHANGED, CHANGE_KIND_COUNT };

static const char *const change_words[CHANGE_KIND_COUNT] = {"added", "removed", "changed"};

/* Its strings are from malloc. */
struct change {
    enum change_kind kind;
    char *title;
    char *detail;            /* what the lists say of it; empty if they agree, or there are none */
    char *paths[SIDE_COUNT]; /* of its pictures, or NULL */
};

/* Lists what may have changed: two picture files that differ may yet hold the same texels. Counts the rest too. */
bool changes_find(const char *const operands[SIDE_COUNT], struct array *changes, size_t *same_count,
                  struct error *error);
void changes_free(struct array *changes);

struct rectangle {
    uint32_t x_px, y_px, width_px, height_px;
};

/* Between two pictures of one size. */
struct difference {
    uint64_t count_px;
    uint32_t largest, max; /* of a channel, in the steps of the finer picture */
    uint32_t first_x_px, first_y_px;
    struct rectangle bounds;
};

struct difference difference_measure(const struct picture pictures[SIDE_COUNT]);

/* A part of the old picture, in dim grey, with each changed texel from red to yellow by how much it changed. */
bool difference_draw(const struct picture pictures[SIDE_COUNT], const struct difference *difference,
                     struct rectangle part, struct picture *drawing, struct error *error);
