/* Finds the ranges of device addresses that hold a given range. Ranges may overlap. Any thread may use a map. */
#pragma once

#include "include/util.h"

#include <pthread.h>

/* Lives in its owner, so the map allocates nothing. The owner sets the first two members. */
struct address_range {
    uint64_t start, end;
    uint64_t subtree_end;
    struct address_range *children[2];
};

struct address_map {
    pthread_mutex_t lock;
    struct address_range *root;
};

#define ADDRESS_MAP_EMPTY ((struct address_map){.lock = PTHREAD_MUTEX_INITIALIZER})

void address_map_insert(struct address_map *map, struct address_range *range);
void address_map_remove(struct address_map *map, struct address_range *range);

/* Calls `visit` for each range that holds all of [start, end), until it returns false. No range leaves meanwhile. */
typedef bool address_visitor(struct address_range *range, void *context);
void address_map_visit(struct address_map *map, uint64_t start, uint64_t end, address_visitor *visit, void *context);
