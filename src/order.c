/*
 * Finds the operations that have to wait. Destinations are the leaves of a binary tree, sorted by address, and every
 * node bounds its leaves. Each operation in turn searches the tree for a member of the current batch in its way.
 */
#include "src/footprint.h"

#include <stdlib.h>

/* A search that would visit more nodes gives up, and its operation waits: always right, and it bounds the time. */
#define MOST_VISITS 1024

struct leaf {
    uint64_t address;
    size_t operation;
};

struct node {
    struct footprint footprint;
    size_t batch; /* the latest that has a leaf under this node; batches count from 1 */
};

/* Node i has the children 2i and 2i + 1. Node 1 is the root, and the leaves start at leaf_count. */
struct tree {
    struct node *nodes;
    size_t *leaf_of; /* by operation */
    size_t leaf_count;
};

static int compare_leaves(const void *left, const void *right)
{
    const struct leaf *a = left, *b = right;
    if (a->address != b->address)
        return a->address < b->address ? -1 : 1;
    return (a->operation > b->operation) - (a->operation < b->operation);
}

static struct footprint destination_footprint(const struct operation *operation)
{
    return footprint_of(operation_destination(operation));
}

/* When the count is no power of two, a few nodes join the last leaves with the first; that costs a few visits. */
static bool build_tree(struct tree *tree, const struct operation *operations)
{
    size_t count = tree->leaf_count;
    struct leaf *leaves = calloc(count, sizeof(*leaves));
    if (!leaves)
        return false;
    for (size_t i = 0; i < count; i++)
        leaves[i] = (struct leaf){destination_footprint(&operations[i]).addresses.first, i};
    qsort(leaves, count, sizeof(*leaves), compare_leaves);

    struct node *nodes = tree->nodes;
    for (size_t i = 0; i < count; i++) {
        nodes[count + i].footprint = destination_footprint(&operations[leaves[i].operation]);
        tree->leaf_of[leaves[i].operation] = count + i;
    }
    for (size_t i = count - 1; i > 0; i--)
        nodes[i].footprint = footprint_join(&nodes[2 * i].footprint, &nodes[2 * i + 1].footprint);
    free(leaves);
    return true;
}

static bool batch_may_meet(const struct tree *tree, size_t batch, const struct footprint *footprint)
{
    size_t i = 1;
    for (unsigned visit = 0; visit < MOST_VISITS; visit++) {
        const struct node *node = &tree->nodes[i];
        if (node->batch == batch && footprints_may_meet(&node->footprint, footprint)) {
            if (i >= tree->leaf_count)
                return true;
            i *= 2;
            continue;
        }
        /* On to the next sibling, of this node or of the nearest ancestor that has one. */
        while (i % 2 == 1)
            i /= 2;
        if (i++ == 0)
            return false;
    }
    return true;
}

static void form_batches(struct tree *tree, struct operation *operations)
{
    size_t batch = 0;
    for (size_t i = 0; i < tree->leaf_count; i++) {
        size_t leaf = tree->leaf_of[i];
        operations[i].waits = i == 0 || batch_may_meet(tree, batch, &tree->nodes[leaf].footprint);
        batch += operations[i].waits;
        for (size_t node = leaf; node > 0 && tree->nodes[node].batch != batch; node /= 2)
            tree->nodes[node].batch = batch;
    }
}

static OUT_OF_LINE void order_by_tree(struct operation *operations, size_t count)
{
    struct tree tree = {calloc(2 * count, sizeof(*tree.nodes)), calloc(count, sizeof(*tree.leaf_of)), count};
    if (tree.nodes && tree.leaf_of && build_tree(&tree, operations))
        form_batches(&tree, operations);
    free(tree.leaf_of);
    free(tree.nodes);
}

void operations_order(struct operation *operations, size_t count)
{
    /* This stands if there is no memory for the tree. */
    for (size_t i = 0; i < count; i++)
        operations[i].waits = true;
    if (count > 1)
        order_by_tree(operations, count);
}
