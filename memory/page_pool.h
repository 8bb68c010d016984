/* Hands out memory of any size, and reuses freed pages while they are warm. Any thread may use a pool. */
#pragma once

#include "include/util.h"

/* The most that a pool keeps of freed memory. */
#define MOST_WARM_B (UINT64_C(64) << 20)

struct page_pool;

/* All zeros is none. */
struct piece {
    uint8_t *bytes;
    struct page_block *block; /* NULL when it is from the C library's heap */
};

enum piece_contents { PIECE_ZEROS, PIECE_ANYTHING };

/* NULL when out of memory. */
struct page_pool *page_pool_create(void);
/* Takes NULL. */
void page_pool_destroy(struct page_pool *pool);

/* Aligned to `alignment_B`, to a cache line, and to a page if it is as long. Has no bytes when there is no room. */
struct piece page_pool_take(struct page_pool *pool, uint64_t size_B, uint32_t alignment_B,
                            enum piece_contents contents);
void page_pool_give(struct piece piece);

/* Keeps all other threads out, so that a fork finds the pool in order. */
void page_pool_lock(struct page_pool *pool);
void page_pool_unlock(struct page_pool *pool);
