/* An interval tree: a treap ordered by start, in which each node knows the highest end and the tags below it. */
#include "memory/address_map.h"

/* Scrambling a node's own address balances the tree as well as a random number would. */
static uint64_t priority(const struct address_range *node)
{
    return scramble((uintptr_t)node);
}

/* The child of `node` under which `range` belongs. Equal starts are told apart by the nodes' addresses. */
static int side_of(const struct address_range *node, const struct address_range *range)
{
    return range->start != node->start ? range->start > node->start : (uintptr_t)range > (uintptr_t)node;
}

static struct address_range *update(struct address_range *node)
{
    node->subtree_end = node->end;
    node->subtree_tags = node->tags;
    for (int side = 0; side < 2; side++) {
        if (node->children[side]) {
            node->subtree_end = MAX(node->subtree_end, node->children[side]->subtree_end);
            node->subtree_tags |= node->children[side]->subtree_tags;
        }
    }
    return node;
}

static struct address_range *insert(struct address_range *node, struct address_range *range)
{
    if (!node)
        return update(range);

    int side = side_of(node, range);
    struct address_range *child = node->children[side] = insert(node->children[side], range);
    if (priority(child) <= priority(node))
        return update(node);

    node->children[side] = child->children[!side];
    child->children[!side] = update(node);
    return update(child);
}

static struct address_range *join(struct address_range *low, struct address_range *high)
{
    if (!low || !high)
        return low ? low : high;
    if (priority(low) > priority(high)) {
        low->children[1] = join(low->children[1], high);
        return update(low);
    }
    high->children[0] = join(low, high->children[0]);
    return update(high);
}

static struct address_range *without(struct address_range *node, const struct address_range *range)
{
    if (node == range)
        return join(node->children[0], node->children[1]);
    int side = side_of(node, range);
    node->children[side] = without(node->children[side], range);
    return update(node);
}

static bool search(struct address_range *node, const struct address_query *query, address_visitor *visit, void *context)
{
    if (!node || node->subtree_end < query->least_end || !(node->subtree_tags & query->tags))
        return true;
    if (node->start <= query->most_start) {
        if (node->end >= query->least_end && node->tags & query->tags && !visit(node, context))
            return false;
        if (!search(node->children[1], query, visit, context))
            return false;
    }
    return search(node->children[0], query, visit, context);
}

void address_map_insert(struct address_map *map, struct address_range *range)
{
    range->children[0] = range->children[1] = NULL;
    pthread_mutex_lock(&map->lock);
    map->root = insert(map->root, range);
    pthread_mutex_unlock(&map->lock);
}

void address_map_remove(struct address_map *map, struct address_range *range)
{
    pthread_mutex_lock(&map->lock);
    map->root = without(map->root, range);
    pthread_mutex_unlock(&map->lock);
}

bool address_map_visit(struct address_map *map, struct address_query query, address_visitor *visit, void *context)
{
    pthread_mutex_lock(&map->lock);
    bool stopped = !search(map->root, &query, visit, context);
    pthread_mutex_unlock(&map->lock);
    return stopped;
}

static bool stop(struct address_range *range, void *context)
{
    return false;
}

bool address_map_has(struct address_map *map, struct address_query query)
{
    return address_map_visit(map, query, stop, NULL);
}
