/* Finds the ranges of addresses that hold or meet a given one. Ranges may overlap. Any thread may use a map. */
#pragma once

#include "include/util.h"

#include <pthread.h>

/* Lives in its owner, so the map allocates nothing. The owner sets the first three members. */
struct address_range {
    uint64_t start, end;
    uint32_t tags, subtree_tags;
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

/* Picks the ranges that have any of the tags, and reach far enough both ways. */
struct address_query {
    uint64_t most_start, least_end;
    uint32_t tags;
};

static inline struct address_query ranges_holding(uint64_t start, uint64_t size_B, uint32_t tags)
{
    return (struct address_query){start, add_saturating(start, size_B), tags};
}

/* `size_B` is not 0. */
static inline struct address_query ranges_meeting(uint64_t start, uint64_t size_B, uint32_t tags)
{
    return (struct address_query){add_saturating(start, size_B - 1), add_saturating(start, 1), tags};
}

/* Calls `visit` for each range until it returns false, and returns whether it did. No range leaves meanwhile. */
typedef bool address_visitor(struct address_range *range, void *context);
bool address_map_visit(struct address_map *map, struct address_query query, address_visitor *visit, void *context);
bool address_map_has(struct address_map *map, struct address_query query);
