/* Maps anonymous memory, and asks for huge pages under whatever is large enough. */
#include "memory/pages.h"

#include "memory/quota.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define PAGES_PER_QUERY 512

static uint64_t page_B(void)
{
    return (uint64_t)sysconf(_SC_PAGESIZE);
}

static uint64_t whole_pages_B(uint64_t size_B)
{
    return align_up(MAX(size_B, 1), page_B());
}

static uint8_t *map_as(uint8_t *place, uint64_t size_B, int flags)
{
    if (size_B > PTRDIFF_MAX)
        return NULL;
    void *pages = mmap(place, size_B, PROT_READ | PROT_WRITE, flags | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

static uint8_t *map(uint64_t size_B)
{
    return map_as(NULL, size_B, MAP_PRIVATE);
}

uint8_t *pages_allocate_in_parts(uint64_t size_B, uint64_t part_B)
{
    size_B = whole_pages_B(size_B);
    if (part_B < HUGE_PAGE_B) {
        uint8_t *pages = map(size_B);
        if (pages && size_B >= HUGE_PAGE_B)
            madvise(pages, size_B, MADV_NOHUGEPAGE);
        return pages;
    }

    /* mmap aligns only to small pages, so map more and give back both ends. */
    uint8_t *mapping = map(add_saturating(size_B, HUGE_PAGE_B));
    if (!mapping)
        return NULL;
    uint64_t head_B = -(uintptr_t)mapping % HUGE_PAGE_B;
    uint8_t *pages = mapping + head_B;
    if (head_B)
        munmap(mapping, head_B);
    munmap(pages + size_B, HUGE_PAGE_B - head_B);

    /* Only advice: small pages serve where the kernel has no huge ones. */
    madvise(pages, size_B, MADV_HUGEPAGE);
    return pages;
}

uint8_t *pages_allocate(uint64_t size_B)
{
    return pages_allocate_in_parts(size_B, size_B);
}

void pages_free(uint8_t *pages, uint64_t size_B)
{
    /* Cutting a mapping in two fails when the process has as many as it may. */
    if (pages && munmap(pages, whole_pages_B(size_B)) != 0)
        pages_discard(pages, whole_pages_B(size_B));
}

uint8_t *pages_allocate_shared(uint64_t size_B)
{
    return map_as(NULL, whole_pages_B(size_B), MAP_SHARED);
}

void pages_free_shared(uint8_t *pages, uint64_t size_B)
{
    madvise(pages, whole_pages_B(size_B), MADV_REMOVE);
    munmap(pages, whole_pages_B(size_B));
}

static uint8_t *reserve(uint8_t *place, uint64_t size_B, int flags)
{
    uint8_t *pages = map_as(place, size_B, MAP_PRIVATE | MAP_NORESERVE | flags);
    if (pages)
        madvise(pages, size_B, MADV_NOHUGEPAGE);
    return pages;
}

uint8_t *pages_reserve(uint64_t size_B)
{
    return reserve(NULL, size_B, 0);
}

bool pages_alias(uint8_t *place, uint8_t *shared, uint64_t size_B)
{
    /* Moving no bytes of a shared mapping makes a second one. */
    return shared ? mremap(shared, 0, size_B, MREMAP_MAYMOVE | MREMAP_FIXED, place) != MAP_FAILED
                  : reserve(place, size_B, MAP_FIXED) != NULL;
}

void pages_discard(uint8_t *pages, uint64_t size_B)
{
    /* The kernel keeps pages that the program has locked. */
    if (madvise(pages, size_B, MADV_DONTNEED) != 0)
        memset(pages, 0, size_B);
}

bool pages_are_mostly_touched(uint8_t *pages, uint64_t size_B)
{
    uint64_t total = size_B / page_B(), touched = 0;
    for (uint64_t first = 0; first < total; first += PAGES_PER_QUERY) {
        unsigned char flags[PAGES_PER_QUERY];
        uint64_t count = MIN(total - first, PAGES_PER_QUERY);
        if (mincore(pages + first * page_B(), count * page_B(), flags) != 0)
            return false;
        for (uint64_t i = 0; i < count; i++)
            touched += flags[i] & 1;
    }
    return 4 * touched >= 3 * total;
}

uint64_t pages_limit_B(void)
{
    uint64_t machine_B = multiply_saturating((uint64_t)sysconf(_SC_PHYS_PAGES), page_B());
    uint64_t quota_B = quota_memory_B("");
    return MIN(machine_B, quota_B);
}

uint64_t pages_available_B(void)
{
    uint64_t limit_B = pages_limit_B(), available_B = quota_available_B(""), mappable_B = quota_mappable_B();
    return MIN(MIN(limit_B, available_B), mappable_B);
}
