/* Walks pNext chains. */
#pragma once

#include "include/vulkan/api.h"

#include <stddef.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared */
#define FOR_EACH_IN_CHAIN(item, chain) \
    for (VkBaseOutStructure *item = (VkBaseOutStructure *)(chain); item; (item) = (item)->pNext)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The first structure of a type, or NULL. */
#define FIND_IN_CHAIN(chain, TYPE) chain_find(chain, VK_STRUCTURE_TYPE_##TYPE)

static inline void *chain_find(const void *chain, VkStructureType type)
{
    FOR_EACH_IN_CHAIN(item, chain)
        if (item->sType == type)
            return item;
    return NULL;
}
