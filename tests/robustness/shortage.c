/* The linker's --wrap sends the driver's calls of the C library here. */
#include "tests/robustness/shortage.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names. */
#define WRAP(name) __typeof__(name) __wrap_##name, __real_##name
WRAP(malloc);
WRAP(calloc);
WRAP(realloc);
WRAP(reallocarray);
WRAP(posix_memalign);
WRAP(strdup);
WRAP(free);
WRAP(mmap64);
WRAP(munmap);
WRAP(pthread_create);
WRAP(pthread_join);

static _Atomic int64_t held_count, held_B, most_held_B;
static _Atomic uint64_t request_count, first_refused, last_refused;
static atomic_uint refusing_sources;

struct holdings holdings(void)
{
    return (struct holdings){held_count, held_B, atomic_exchange(&most_held_B, held_B)};
}

void shortage_start(uint64_t first, bool lasting)
{
    request_count = 0;
    refusing_sources = 0;
    first_refused = first;
    last_refused = first && lasting ? UINT64_MAX : first;
}

unsigned shortage_sources(void)
{
    return refusing_sources;
}

static bool refuses(enum source source)
{
    uint64_t number = ++request_count;
    bool refused = number >= first_refused && number <= last_refused;
    if (refused)
        refusing_sources |= source;
    return refused;
}

static void hold(int64_t count, int64_t size_B)
{
    held_count += count;
    int64_t now_B = atomic_fetch_add(&held_B, size_B) + size_B;
    if (now_B > most_held_B)
        most_held_B = now_B;
}

static void *held(void *block)
{
    if (block)
        hold(1, (int64_t)malloc_usable_size(block));
    return block;
}

void *__wrap_malloc(size_t size_B)
{
    return refuses(SOURCE_HEAP) ? NULL : held(__real_malloc(size_B));
}

void *__wrap_calloc(size_t count, size_t size_B)
{
    return refuses(SOURCE_HEAP) ? NULL : held(__real_calloc(count, size_B));
}

void *__wrap_realloc(void *old, size_t size_B)
{
    int64_t old_B = (int64_t)malloc_usable_size(old);
    void *block = refuses(SOURCE_HEAP) ? NULL : held(__real_realloc(old, size_B));
    if (block && old_B)
        hold(-1, -old_B);
    return block;
}

void *__wrap_reallocarray(void *old, size_t count, size_t size_B)
{
    return __wrap_realloc(old, multiply_saturating(count, size_B));
}

int __wrap_posix_memalign(void **block, size_t alignment_B, size_t size_B)
{
    int failure = refuses(SOURCE_HEAP) ? ENOMEM : __real_posix_memalign(block, alignment_B, size_B);
    held(failure ? NULL : *block);
    return failure;
}

char *__wrap_strdup(const char *text)
{
    return refuses(SOURCE_HEAP) ? NULL : held(__real_strdup(text));
}

void __wrap_free(void *block)
{
    if (block)
        hold(-1, -(int64_t)malloc_usable_size(block));
    __real_free(block);
}

/* A mapping may be given back in pieces, so only its bytes count. */
void *__wrap_mmap64(void *address, size_t size_B, int protection, int flags, int file, off64_t offset_B)
{
    void *pages =
        refuses(SOURCE_MAPPING) ? MAP_FAILED : __real_mmap64(address, size_B, protection, flags, file, offset_B);
    if (pages != MAP_FAILED)
        hold(0, (int64_t)size_B);
    return pages;
}

int __wrap_munmap(void *pages, size_t size_B)
{
    hold(0, -(int64_t)size_B);
    return __real_munmap(pages, size_B);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
    int error = refuses(SOURCE_THREAD) ? EAGAIN : __real_pthread_create(thread, attributes, run, argument);
    hold(!error, 0);
    return error;
}

int __wrap_pthread_join(pthread_t thread, void **result)
{
    hold(-1, 0);
    return __real_pthread_join(thread, result);
}

/* Behind a header, so that a block crashes if it goes to free() instead. */
#define HEADER_B 64

static void *allocate(void *context, size_t size_B, size_t alignment_B, VkSystemAllocationScope scope)
{
    uint8_t *block =
        refuses(SOURCE_CALLBACKS) ? NULL : held(aligned_alloc(HEADER_B, align_up(HEADER_B + size_B, HEADER_B)));
    return block ? (uint8_t *)memset(block, 0xff, HEADER_B + size_B) + HEADER_B : NULL;
}

static void *reallocate(void *context, void *old, size_t size_B, size_t alignment_B, VkSystemAllocationScope scope)
{
    abort(); /* the driver has no use for it */
}

static void release(void *context, void *block)
{
    if (block)
        __wrap_free((uint8_t *)block - HEADER_B);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

const VkAllocationCallbacks shortage_callbacks = {NULL, allocate, reallocate, release};
