/* A growing array from malloc. All zeros is an empty one. */
#pragma once

#include "include/util.h"

#include <stdlib.h>

struct array {
    void *items;
    size_t count, capacity;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared */
#define FOR_EACH_ITEM(type, item, array)                                                                           \
    for (__typeof__(type) *item = (array)->items, *item##_end = (array)->count ? (item) + (array)->count : (item); \
         (item) != item##_end; (item)++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Room for one more item at the end, or NULL when out of memory. */
static inline void *array_push(struct array *array, size_t item_B)
{
    if (array->count == array->capacity) {
        size_t capacity = array->capacity ? array->capacity * 2 : MAX(256 / item_B, 1);
        void *items = reallocarray(array->items, capacity, item_B);
        if (!items)
            return NULL;
        array->items = items;
        array->capacity = capacity;
    }
    return (char *)array->items + item_B * array->count++;
}

static inline void array_sort(struct array *array, size_t item_B, int (*compare)(const void *a, const void *b))
{
    if (array->count)
        qsort(array->items, array->count, item_B, compare);
}

static inline void array_free(struct array *array)
{
    free(array->items);
    *array = (struct array){0};
}
