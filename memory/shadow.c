/* A radix tree. A slot holds either the one value of all its bytes, or a node that cuts them into sixteen. */
#include "memory/shadow.h"

#include <stdlib.h>

#define FAN_LOG2 4
#define FAN (1 << FAN_LOG2)
#define IS_NODE 1

struct shadow_node {
    uintptr_t slots[FAN];
    uint32_t settled_for; /* the likeness of the visits that may skip it */
};

void shadow_value_release(struct shadow_value *value)
{
    if (value && --value->references == 0)
        free(value);
}

static struct shadow_node *node_in(uintptr_t slot)
{
    return slot & IS_NODE ? (struct shadow_node *)(slot - IS_NODE) : NULL;
}

static void release(uintptr_t slot)
{
    struct shadow_node *node = node_in(slot);
    if (!node) {
        shadow_value_release((struct shadow_value *)slot);
        return;
    }
    for (size_t i = 0; i < FAN; i++)
        release(node->slots[i]);
    free(node);
}

static void assign(uintptr_t *slot, struct shadow_value *value)
{
    if (value)
        value->references++;
    release(*slot);
    *slot = (uintptr_t)value;
}

static struct shadow_node *split(uintptr_t *slot)
{
    struct shadow_node *node = malloc(sizeof(*node));
    if (!node)
        return NULL;
    node->settled_for = 0;
    for (size_t i = 0; i < FAN; i++)
        node->slots[i] = *slot;
    if (*slot)
        ((struct shadow_value *)*slot)->references += FAN - 1;
    *slot = (uintptr_t)node + IS_NODE;
    return node;
}

static bool is_uniform(const struct shadow_node *node)
{
    for (size_t i = 1; i < FAN; i++)
        if (node->slots[i] != node->slots[0])
            return false;
    return true;
}

struct shadow_walk {
    struct shadow_visit *visit;
    uint64_t first_B, end_B, size_B;
    bool failed;
};

/* The slot stands for 2^`size_log2` bytes from `start_B` on. Returns whether those that were visited are settled. */
static bool visit_slot(struct shadow_walk *walk, uintptr_t *slot, uint64_t start_B, unsigned size_log2)
{
    uint64_t end_B = MIN(start_B + (UINT64_C(1) << size_log2), walk->size_B);
    bool whole = walk->first_B <= start_B && end_B <= walk->end_B, settled = false;
    struct shadow_node *node = node_in(*slot);
    if (!node) {
        struct shadow_value *old = (struct shadow_value *)*slot,
                            *value = walk->visit->change(walk->visit, old, &settled);
        if (value != old && whole)
            assign(slot, value);
        if (value == old || whole)
            return settled;
        node = split(slot);
        walk->failed |= !node;
        if (!node)
            return false;
    } else if (node->settled_for && node->settled_for == walk->visit->likeness) {
        return true;
    }

    settled = true;
    size_log2 -= FAN_LOG2;
    uint64_t first = (MAX(walk->first_B, start_B) - start_B) >> size_log2;
    uint64_t last = (MIN(walk->end_B, end_B) - 1 - start_B) >> size_log2;
    for (uint64_t i = first; i <= last && !walk->failed; i++)
        settled &= visit_slot(walk, &node->slots[i], start_B + (i << size_log2), size_log2);
    node->settled_for = settled && whole ? walk->visit->likeness : 0;
    if (!node_in(node->slots[0]) && is_uniform(node))
        assign(slot, (struct shadow_value *)node->slots[0]);
    return settled;
}

bool shadow_visit(struct shadow *shadow, uint64_t size_B, uint64_t first_B, uint64_t end_B, struct shadow_visit *visit)
{
    debug_assert(first_B < end_B && end_B <= size_B && size_B <= UINT64_C(1) << 59);
    struct shadow_walk walk = {visit, first_B, end_B, size_B};
    visit_slot(&walk, &shadow->root, 0, align_up(64 - __builtin_clzll(size_B), FAN_LOG2));
    return !walk.failed;
}

void shadow_clear(struct shadow *shadow)
{
    assign(&shadow->root, NULL);
}
