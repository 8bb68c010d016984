/* Maps anonymous memory, and asks for huge pages under whatever is large enough. */
#include "memory/pages.h"

#include "memory/quota.h"

#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_B (UINT64_C(2) << 20)

static uint64_t page_B(void)
{
    return (uint64_t)sysconf(_SC_PAGESIZE);
}

static uint64_t whole_pages_B(uint64_t size_B)
{
    return align_up(MAX(size_B, 1), page_B());
}

static uint8_t *map(uint64_t size_B)
{
    if (size_B > PTRDIFF_MAX)
        return NULL;
    void *pages = mmap(NULL, size_B, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

uint8_t *pages_allocate(uint64_t size_B)
{
    size_B = whole_pages_B(size_B);
    if (size_B < HUGE_PAGE_B)
        return map(size_B);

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

void pages_free(uint8_t *pages, uint64_t size_B)
{
    if (pages)
        munmap(pages, whole_pages_B(size_B));
}

uint64_t pages_limit_B(void)
{
    uint64_t machine_B = multiply_saturating((uint64_t)sysconf(_SC_PHYS_PAGES), page_B());
    uint64_t quota_B = quota_memory_B("");
    return MIN(machine_B, quota_B);
}

uint64_t pages_available_B(void)
{
    uint64_t limit_B = pages_limit_B(), available_B = quota_available_B("");
    return MIN(limit_B, available_B);
}
