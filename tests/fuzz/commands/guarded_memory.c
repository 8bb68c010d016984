/*
 * Imported memory in which all bytes outside the bound resources are guards. AddressSanitizer reports an access to
 * them; a pattern shows the vector stores that it cannot see.
 */
#include "tests/fuzz/commands/world.h"

#include "tests/support/random.h"

#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <string.h>

#define PAGE_B 4096
#define GUARD_BYTE 0xa5
#define MAX_MEMORIES 24
#define NOISE_B 4099

static struct guarded {
    VkDeviceMemory handle; /* VK_NULL_HANDLE once freed */
    uint8_t *block;        /* a page of guards, the memory, and another page */
    uint64_t size_B, first_open_B, end_open_B;
} memories[MAX_MEMORIES];
static uint32_t memory_count;

static VkDeviceMemory import_memory(uint64_t size_B)
{
    if (memory_count == MAX_MEMORIES || size_B > MAX_RESOURCE_B)
        return VK_NULL_HANDLE;
    size_B = align_up(MAX(size_B, 1), PAGE_B);
    struct guarded *memory = &memories[memory_count++];
    *memory = (struct guarded){.block = aligned_alloc(PAGE_B, size_B + 2 * PAGE_B), size_B, size_B};
    memset(memory->block, GUARD_BYTE, size_B + 2 * PAGE_B);
    ASAN_POISON_MEMORY_REGION(memory->block, size_B + 2 * PAGE_B);

    const VkImportMemoryHostPointerInfoEXT *import =
        INFO(ImportMemoryHostPointerInfoEXT, IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
             .handleType = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, memory->block + PAGE_B);
    VkMemoryHostPointerPropertiesEXT properties = {VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    VK(GetMemoryHostPointerPropertiesEXT, linked.device, import->handleType, import->pHostPointer, &properties);
    VK(AllocateMemory, linked.device,
       INFO(MemoryAllocateInfo, MEMORY_ALLOCATE_INFO, .pNext = import, size_B,
            __builtin_ctz(properties.memoryTypeBits)),
       NULL, &memory->handle);
    return memory->handle;
}

struct placement place(VkMemoryRequirements requirements)
{
    uint64_t offset_B = up_to(1) * requirements.alignment;
    VkDeviceMemory memory = memory_count && one_in(12) ? memories[up_to(memory_count - 1)].handle
                                                       : import_memory(add_saturating(offset_B, requirements.size));
    return (struct placement){memory, spoil(offset_B), requirements.size};
}

static void fill_with_noise(uint8_t *bytes, uint64_t size_B)
{
    static uint8_t noise[2 * NOISE_B];
    static bool made;
    if (!made) {
        random_seed(1);
        random_fill(noise, sizeof(noise));
        made = true;
    }
    const uint8_t *start = noise + up_to(UINT8_MAX) * 16;
    for (uint64_t at_B = 0; at_B < size_B; at_B += NOISE_B)
        memcpy(bytes + at_B, start, MIN(NOISE_B, size_B - at_B));
}

uint8_t *placement_open(struct placement placement)
{
    /* A freed handle is cleared, so at most one matches. */
    struct guarded *memory = memories;
    while (memory->handle != placement.memory)
        memory++;
    if (!range_fits(placement.offset_B, placement.size_B, memory->size_B))
        abort();

    uint8_t *bytes = memory->block + PAGE_B + placement.offset_B;
    memory->first_open_B = MIN(memory->first_open_B, placement.offset_B);
    memory->end_open_B = MAX(memory->end_open_B, placement.offset_B + placement.size_B);
    ASAN_UNPOISON_MEMORY_REGION(bytes, placement.size_B);
    fill_with_noise(bytes, placement.size_B);
    return bytes;
}

static void check_guards(const uint8_t *bytes, uint64_t size_B)
{
    if (bytes[0] != GUARD_BYTE || memcmp(bytes, bytes + 1, size_B - 1) != 0)
        abort();
}

static void free_guarded(struct guarded *memory)
{
    if (!memory->block)
        return;
    VK(FreeMemory, linked.device, memory->handle, NULL);
    ASAN_UNPOISON_MEMORY_REGION(memory->block, memory->size_B + 2 * PAGE_B);
    check_guards(memory->block, PAGE_B + memory->first_open_B);
    check_guards(memory->block + PAGE_B + memory->end_open_B, memory->size_B - memory->end_open_B + PAGE_B);

    for (size_t i = 0; i < SLOT_COUNT; i++)
        if ((uintptr_t)world.buffers[i].bytes - (uintptr_t)memory->block <= PAGE_B + memory->size_B)
            world.buffers[i].bytes = NULL;
    free(memory->block);
    *memory = (struct guarded){0};
}

void free_some_memory(void)
{
    if (memory_count)
        free_guarded(&memories[up_to(memory_count - 1)]);
}

void free_all_memory(void)
{
    while (memory_count)
        free_guarded(&memories[--memory_count]);
}
