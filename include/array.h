/* A growing array from malloc. All zeros is an empty one, and one without capacity only borrows its items. */
#pragma once

#include "include/util.h"

#include <stdlib.h>
#include <string.h>

struct array {
    void *items;
    size_t count, capacity;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared */
#define FOR_EACH_ITEM(type, item, array)                                                                           \
    for (__typeof__(type) *item = (array)->items, *item##_end = (array)->count ? (item) + (array)->count : (item); \
         (item) != item##_end; (item)++)
/* NOLINTEND(bugprone-macro-parentheses) */

static OUT_OF_LINE bool array_grow(struct array *array, size_t item_B)
{
    size_t capacity = MAX(2 * array->count, MAX(256 / item_B, 1));
    void *items = reallocarray(array->capacity ? array->items : NULL, capacity, item_B);
    if (!items)
        return false;
    if (!array->capacity && array->count)
        memcpy(items, array->items, array->count * item_B);
    array->items = items;
    array->capacity = capacity;
    return true;
}

/* Room for one more item at the end, or NULL when out of memory. */
static inline void *array_push(struct array *array, size_t item_B)
{
    if (array->count >= array->capacity && !array_grow(array, item_B))
        return NULL;
    return (char *)array->items + item_B * array->count++;
}

static inline void array_sort(struct array *array, size_t item_B, int (*compare)(const void *a, const void *b))
{
    if (array->count)
        qsort(array->items, array->count, item_B, compare);
}

static inline void array_free(struct array *array)
{
    if (array->capacity)
        free(array->items);
    *array = (struct array){0};
}
