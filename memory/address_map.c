/* An interval tree: a treap ordered by start, in which each node knows the highest end below it. */
#include "memory/address_map.h"

/* Scrambling a node's own address balances the tree as well as a random number would. */
static uint64_t priority(const struct address_range *node)
{
    uint64_t bits = (uintptr_t)node * UINT64_C(0x9e3779b97f4a7c15);
    return (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

/* The child of `node` under which `range` belongs. Equal starts are told apart by the nodes' addresses. */
static int side_of(const struct address_range *node, const struct address_range *range)
{
    return range->start != node->start ? range->start > node->start : (uintptr_t)range > (uintptr_t)node;
}

static struct address_range *update(struct address_range *node)
{
    node->subtree_end = node->end;
    for (int side = 0; side < 2; side++)
        if (node->children[side])
            node->subtree_end = MAX(node->subtree_end, node->children[side]->subtree_end);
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

static bool search(struct address_range *node, uint64_t start, uint64_t end, address_visitor *visit, void *context)
{
    if (!node || node->subtree_end < end)
        return true;
    if (node->start <= start) {
        if (node->end >= end && !visit(node, context))
            return false;
        if (!search(node->children[1], start, end, visit, context))
            return false;
    }
    return search(node->children[0], start, end, visit, context);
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

void address_map_visit(struct address_map *map, uint64_t start, uint64_t end, address_visitor *visit, void *context)
{
    pthread_mutex_lock(&map->lock);
    search(map->root, start, end, visit, context);
    pthread_mutex_unlock(&map->lock);
}
