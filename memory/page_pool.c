/*
 * A block is one mapping, cut into slots of one size. A free slot is warm if it still has its pages, and cold if the
 * kernel has them back and will bring zeros. A thread takes from the shard that its identity picks.
 */
#include "memory/page_pool.h"

#include "memory/pages.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SHARD_COUNT_LOG2 5
/* Four sizes to each doubling, up to 32 MiB in the smallest pages. Anything larger is a mapping of its own. */
#define SIZE_COUNT 48
#define MOST_SLOTS 64
#define MOST_BLOCK_B (UINT64_C(16) << 20)
/* From this size on, a slot stays warm only if most of it was touched: zeroing it would bring in the rest. */
#define LARGE_SLOT_B (UINT64_C(1) << 20)

struct page_block {
    struct shard *shard;
    struct page_block **ring; /* where it belongs while it has a free slot; NULL for a mapping of its own */
    struct page_block *next, *previous;
    uint8_t *bytes;
    uint64_t slot_B;
    uint64_t all, warm, cold; /* a bit for each slot */
};

struct shard {
    pthread_mutex_t lock;
    struct page_pool *pool;
    struct page_block *rings[SIZE_COUNT]; /* blocks with a warm slot come first */
};

struct page_pool {
    uint64_t page_B;
    bool watched;
    atomic_uint_fast64_t warm_B;
    struct shard shards[1 << SHARD_COUNT_LOG2];
};

/* AddressSanitizer and Valgrind see a stray write only in memory from the heap. */
static bool process_is_watched(void)
{
    extern void asan_start(void) __asm__("__asan_init") __attribute__((weak, visibility("default")));
    const char *preloaded = getenv("LD_PRELOAD");
    return asan_start || (preloaded && strstr(preloaded, "vgpreload_memcheck"));
}

struct page_pool *page_pool_create(void)
{
    struct page_pool *pool = calloc(1, sizeof(*pool));
    if (!pool)
        return NULL;
    pool->page_B = (uint64_t)sysconf(_SC_PAGESIZE);
    pool->watched = process_is_watched();
    for (size_t i = 0; i < ARRAY_SIZE(pool->shards); i++) {
        pthread_mutex_init(&pool->shards[i].lock, NULL);
        pool->shards[i].pool = pool;
    }
    return pool;
}

static void leave_ring(struct page_block *block)
{
    block->previous->next = block->next;
    block->next->previous = block->previous;
    if (*block->ring == block)
        *block->ring = block->next == block ? NULL : block->next;
}

/* Puts a block that is in no ring where its free slots say, or frees it if it has nothing left to keep. */
static void place(struct page_block *block)
{
    if (block->cold == block->all) {
        pages_free(block->bytes, block->slot_B * __builtin_popcountll(block->all));
        free(block);
    } else if (block->warm | block->cold) {
        struct page_block *first = *block->ring;
        block->next = first ?: block;
        block->previous = first ? first->previous : block;
        block->previous->next = block->next->previous = block;
        if (!first || block->warm)
            *block->ring = block;
    }
}

static void cool(struct page_block *block, uint64_t slots)
{
    block->warm &= ~slots;
    block->cold |= slots;
    for (; slots && block->cold != block->all; slots &= slots - 1)
        pages_discard(block->bytes + __builtin_ctzll(slots) * block->slot_B, block->slot_B);
}

/* Gives all warm pages back to the kernel. */
static void trim(struct page_pool *pool)
{
    for (struct shard *shard = pool->shards; shard < pool->shards + ARRAY_SIZE(pool->shards); shard++) {
        pthread_mutex_lock(&shard->lock);
        for (size_t size = 0; size < SIZE_COUNT; size++) {
            for (struct page_block *block; (block = shard->rings[size]) && block->warm;) {
                pool->warm_B -= block->slot_B * __builtin_popcountll(block->warm);
                leave_ring(block);
                cool(block, block->warm);
                place(block); /* NOLINT(clang-analyzer-unix.Malloc): it has left the ring before it is freed */
            }
        }
        pthread_mutex_unlock(&shard->lock);
    }
}

void page_pool_destroy(struct page_pool *pool)
{
    if (pool)
        trim(pool);
    free(pool);
}

static struct page_block *create_block(struct shard *shard, struct page_block **ring, uint64_t slot_B, uint64_t count)
{
    struct page_block *block = malloc(sizeof(*block));
    uint8_t *bytes = block ? pages_allocate_in_parts(slot_B * count, slot_B) : NULL;
    if (!bytes) {
        free(block);
        return NULL;
    }
    uint64_t all = UINT64_MAX >> (MOST_SLOTS - count);
    *block = (struct page_block){shard, ring, .bytes = bytes, slot_B, all, .cold = all};
    return block;
}

/* `thrifty` takes no more addresses than this one piece needs. */
static struct piece take_slot(struct page_pool *pool, uint64_t size_B, enum piece_contents contents, bool thrifty)
{
    uint64_t last_page = (size_B - 1) / pool->page_B;
    unsigned shift = last_page < 8 ? 0 : 61 - __builtin_clzll(last_page);
    uint64_t size = 4 * (uint64_t)shift + (last_page >> shift);
    uint64_t slot_B = (((last_page >> shift) + 1) << shift) * pool->page_B;
    if (size >= SIZE_COUNT || slot_B > MOST_WARM_B / 2) {
        struct page_block *own = create_block(NULL, NULL, size_B, 1);
        return (struct piece){own ? own->bytes : NULL, own};
    }

    struct shard *shard = &pool->shards[scramble((uintptr_t)pthread_self()) >> (64 - SHARD_COUNT_LOG2)];
    pthread_mutex_lock(&shard->lock);
    struct page_block *block = shard->rings[size];
    if (block)
        leave_ring(block);
    else
        block = create_block(shard, &shard->rings[size], slot_B,
                             thrifty || slot_B >= HUGE_PAGE_B ? 1 : MIN(MOST_BLOCK_B / slot_B, MOST_SLOTS));
    bool warm = block && block->warm;
    struct piece piece = {0};
    if (block) {
        uint64_t *slots = warm ? &block->warm : &block->cold;
        piece = (struct piece){block->bytes + __builtin_ctzll(*slots) * slot_B, block};
        *slots &= *slots - 1;
        place(block);
    }
    if (warm)
        pool->warm_B -= slot_B;
    pthread_mutex_unlock(&shard->lock);

    if (warm && contents == PIECE_ZEROS)
        memset(piece.bytes, 0, size_B);
    return piece;
}

struct piece page_pool_take(struct page_pool *pool, uint64_t size_B, uint32_t alignment_B, enum piece_contents contents)
{
    debug_assert(alignment_B <= HUGE_PAGE_B);
    bool has_pages = size_B >= pool->page_B;
    if (!has_pages || (pool->watched && size_B <= MOST_WARM_B) ||
        (alignment_B > pool->page_B && size_B < HUGE_PAGE_B)) {
        void *bytes;
        if (posix_memalign(&bytes, MAX(alignment_B, has_pages ? pool->page_B : CACHE_LINE_B), MAX(size_B, 1)))
            return (struct piece){0};
        return (struct piece){contents == PIECE_ZEROS ? memset(bytes, 0, size_B) : bytes};
    }

    struct piece piece = take_slot(pool, size_B, contents, false);
    if (piece.bytes)
        return piece;
    trim(pool);
    return take_slot(pool, size_B, contents, true);
}

void page_pool_give(struct piece piece)
{
    struct page_block *block = piece.block;
    if (!block) {
        free(piece.bytes);
        return;
    }
    if (!block->ring) {
        place(block);
        return;
    }

    /* Starting anew at the bound also drops the sizes that the program no longer asks for. */
    struct shard *shard = block->shard;
    bool warm = block->slot_B < LARGE_SLOT_B || pages_are_mostly_touched(piece.bytes, block->slot_B);
    if (warm && atomic_fetch_add(&shard->pool->warm_B, block->slot_B) + block->slot_B > MOST_WARM_B)
        trim(shard->pool);

    uint64_t slot = UINT64_C(1) << (uint64_t)(piece.bytes - block->bytes) / block->slot_B;
    pthread_mutex_lock(&shard->lock);
    if (block->warm | block->cold)
        leave_ring(block);
    if (warm)
        block->warm |= slot;
    else
        cool(block, slot);
    place(block);
    pthread_mutex_unlock(&shard->lock);
}

void page_pool_lock(struct page_pool *pool)
{
    for (size_t i = 0; i < ARRAY_SIZE(pool->shards); i++)
        pthread_mutex_lock(&pool->shards[i].lock);
}

void page_pool_unlock(struct page_pool *pool)
{
    for (size_t i = 0; i < ARRAY_SIZE(pool->shards); i++)
        pthread_mutex_unlock(&pool->shards[i].lock);
}
