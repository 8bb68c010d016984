/*
 * A cache knows which lines the host wrote; here they are the words in which the view differs from what was last seen.
 * That would miss a host that writes again what its stale view still shows, so the device's writes leave a pattern.
 */
#include "icd/resource/noncoherent.h"

#include "src/executor/engine.h"

#include <string.h>

/* A stale byte is this plus its place in a cache line: a run that is easy to spot, and that no program writes. */
#define FIRST_STALE_BYTE 0x90
#define PATTERN_B 4096
/* Long enough for no data to match the pattern by chance, and short enough to spare what the device wrote nearby. */
#define WORD_B 8

struct host_view {
    pthread_mutex_t lock;
    struct engine *engine;
    uint8_t *device_bytes;
    uint64_t size_B;
    struct piece mapped;
    struct piece seen; /* the mapped bytes without the writes that have not been flushed */
};

struct host_view *host_view_create(struct device *device, uint8_t *device_bytes, uint64_t size_B)
{
    struct host_view *view = malloc(sizeof(*view));
    if (!view)
        return NULL;
    *view = (struct host_view){PTHREAD_MUTEX_INITIALIZER,
                               device->engine,
                               device_bytes,
                               size_B,
                               page_pool_take(device->pages, size_B, 1, PIECE_ZEROS),
                               page_pool_take(device->pages, size_B, 1, PIECE_ZEROS)};
    if (view->mapped.bytes && view->seen.bytes)
        return view;
    host_view_destroy(view);
    return NULL;
}

void host_view_destroy(struct host_view *view)
{
    if (!view)
        return;
    page_pool_give(view->mapped);
    page_pool_give(view->seen);
    free(view);
}

uint8_t *host_view_bytes(const struct host_view *view)
{
    return view ? view->mapped.bytes : NULL;
}

static ALWAYS_INLINE void flush_word(const struct host_view *view, uint64_t at_B, size_t size_B)
{
    uint8_t word[WORD_B];
    memcpy(word, view->mapped.bytes + at_B, size_B);
    if (memcmp(word, view->seen.bytes + at_B, size_B) != 0) {
        memcpy(view->seen.bytes + at_B, word, size_B);
        memcpy(view->device_bytes + at_B, word, size_B);
    }
}

static void flush(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    uint64_t at_B = first_B - first_B % WORD_B;
    for (; at_B < end_B && at_B + WORD_B <= view->size_B; at_B += WORD_B)
        flush_word(view, at_B, WORD_B);
    if (at_B < end_B)
        flush_word(view, at_B, view->size_B % WORD_B);
}

static void invalidate(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    memcpy(view->seen.bytes + first_B, view->device_bytes + first_B, end_B - first_B);
    memcpy(view->mapped.bytes + first_B, view->seen.bytes + first_B, end_B - first_B);
}

/* Only the very bytes, since the host may go on reading their neighbours. */
static void make_stale(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    uint8_t pattern[PATTERN_B];
    uint64_t row_count = (end_B - first_B) / PATTERN_B, rest_B = (end_B - first_B) % PATTERN_B;
    for (size_t i = 0; i < (row_count ? PATTERN_B : rest_B); i++)
        pattern[i] = FIRST_STALE_BYTE + (first_B + i) % CACHE_LINE_B;

    uint8_t *const copies[] = {view->seen.bytes + first_B, view->mapped.bytes + first_B};
    for (size_t i = 0; i < ARRAY_SIZE(copies); i++) {
        struct copy rows = {{surface_linear(pattern, 1, 0, 0)},
                            {surface_linear(copies[i], 1, PATTERN_B, 0)},
                            {PATTERN_B, (uint32_t)row_count, 1}};
        /* A plain copy cannot fail. */
        if (row_count)
            engine_run(view->engine, &(struct operation){OPERATION_COPY, .copy = rows}, 1);
        memcpy(copies[i] + row_count * PATTERN_B, pattern, rest_B);
    }
}

void host_view_update(struct host_view *view, enum view_event event, const uint8_t *device_bytes, uint64_t size_B)
{
    static __typeof__(flush) *const apply[] = {
        [VIEW_FLUSH] = flush, [VIEW_INVALIDATE] = invalidate, [VIEW_DEVICE_WRITE] = make_stale};
    if (!view || !size_B)
        return;
    uint64_t first_B = (uint64_t)(device_bytes - view->device_bytes);
    debug_assert(range_fits(first_B, size_B, view->size_B));
    pthread_mutex_lock(&view->lock);
    apply[event](view, first_B, first_B + size_B);
    pthread_mutex_unlock(&view->lock);
}

const uint8_t *host_view_find_unflushed(struct host_view *view, const uint8_t *device_bytes, uint64_t size_B)
{
    if (!view)
        return NULL;
    uint64_t first_B = (uint64_t)(device_bytes - view->device_bytes), same_B = 0;
    const uint8_t *mapped = view->mapped.bytes + first_B, *seen = view->seen.bytes + first_B;
    pthread_mutex_lock(&view->lock);
    if (memcmp(mapped, seen, size_B) == 0)
        same_B = size_B;
    while (same_B < size_B && mapped[same_B] == seen[same_B])
        same_B++;
    pthread_mutex_unlock(&view->lock);
    return same_B < size_B ? device_bytes + same_B : NULL;
}
