/* Finds an entry point by its name, among those that an instance or a device may use. */
#include "icd/entry/lookup.h"

#include "icd/core/entry_point.h"
#include "icd/device/device.h"
#include "icd/device/extensions.h"

#include <string.h>

/* X(NAME) for each file that defines NAME_entry_points. */
#define ENTRY_LISTS(X)   \
    X(lookup)            \
    X(messenger)         \
    X(object_name)       \
    X(timestamps)        \
    X(condition)         \
    X(private_data)      \
    X(instance)          \
    X(extensions)        \
    X(physical_device)   \
    X(features)          \
    X(properties)        \
    X(format_features)   \
    X(image_support)     \
    X(inert_command)     \
    X(inert_descriptor)  \
    X(inert_object)      \
    X(inert_pipeline)    \
    X(barrier)           \
    X(command_buffer)    \
    X(command_pool)      \
    X(event)             \
    X(query)             \
    X(device)            \
    X(clear_attachments) \
    X(dynamic_rendering) \
    X(render_pass)       \
    X(subpass)           \
    X(fence)             \
    X(queue)             \
    X(semaphore)         \
    X(submit)            \
    X(bind_sparse)       \
    X(sharing)           \
    X(buffer)            \
    X(image)             \
    X(image_modifier)    \
    X(image_memory)      \
    X(image_view)        \
    X(mapping)           \
    X(memory)            \
    X(blit)              \
    X(clear)             \
    X(copy_buffer_image) \
    X(copy_bytes)        \
    X(copy_image)        \
    X(copy_indirect)     \
    X(host_copy)         \
    X(resolve)           \
    X(acquire)           \
    X(present)           \
    X(surface)           \
    X(surface_queries)   \
    X(swapchain)

#define DECLARE_LIST(name) extern const struct entry_point name##_entry_points[];
#define NAME_LIST(name) name##_entry_points,
ENTRY_LISTS(DECLARE_LIST)
static const struct entry_point *const lists[] = {ENTRY_LISTS(NAME_LIST)};

/* All rows by their names, with open addressing. The loader asks for a thousand of them whenever a program starts. */
#define SLOT_COUNT_LOG2 11
static struct slot {
    uint8_t list; /* counts from 1 */
    uint8_t row;
} slots[1 << SLOT_COUNT_LOG2];

/* Names start alike, so this takes a word from the middle and one from the end. */
static size_t first_slot(const char *name, size_t length)
{
    uint64_t middle = 0, end = 0;
    if (length >= sizeof(end)) {
        memcpy(&middle, name + (length - sizeof(middle)) / 2, sizeof(middle));
        memcpy(&end, name + length - sizeof(end), sizeof(end));
    }
    return scramble(scramble(middle + length) ^ end) >> (64 - SLOT_COUNT_LOG2);
}

static void fill_slots(void)
{
    for (size_t list = 0; list < ARRAY_SIZE(lists); list++) {
        for (size_t row = 0; lists[list][row].name; row++) {
            size_t slot = first_slot(lists[list][row].name, lists[list][row].name_length);
            while (slots[slot].list)
                slot = (slot + 1) % ARRAY_SIZE(slots);
            debug_assert(row <= UINT8_MAX);
            slots[slot] = (struct slot){list + 1, row};
        }
    }
}

/* An instance gives out all of the core and of the device extensions: it cannot know what a device will enable. */
static bool is_usable(enum extension origin, const struct instance *instance, const struct device *device)
{
    if (device)
        return device->extensions.has[origin];
    return extension_table[origin].scope != SCOPE_INSTANCE || (instance && instance->extensions.has[origin]);
}

/* A name has a row for each extension that brings it, so the search goes on past one that is not usable. */
static PFN_vkVoidFunction find(const char *name, enum entry_level first, enum entry_level last,
                               const struct instance *instance, const struct device *device)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_slots);
    if (!name)
        return NULL;
    for (size_t slot = first_slot(name, strlen(name)); slots[slot].list; slot = (slot + 1) % ARRAY_SIZE(slots)) {
        const struct entry_point *entry = &lists[slots[slot].list - 1][slots[slot].row];
        if (entry->level >= first && entry->level <= last && strcmp(entry->name, name) == 0 &&
            is_usable(entry->origin, instance, device))
            return entry->function;
    }
    return NULL;
}

PFN_vkVoidFunction entry_point_of_instance(VkInstance handle, const char *name)
{
    return handle ? find(name, ENTRY_INSTANCE, ENTRY_DEVICE, instance_from_handle(handle), NULL)
                  : find(name, ENTRY_GLOBAL, ENTRY_GLOBAL, instance_from_handle(handle), NULL);
}

PFN_vkVoidFunction entry_point_of_physical_device(VkInstance handle, const char *name)
{
    return find(name, ENTRY_PHYSICAL_DEVICE, ENTRY_PHYSICAL_DEVICE, instance_from_handle(handle), NULL);
}

static PFN_vkVoidFunction entry_point_of_device(VkDevice handle, const char *name)
{
    const struct device *device = device_from_handle(handle);
    return device ? find(name, ENTRY_DEVICE, ENTRY_DEVICE, NULL, device) : NULL;
}

const struct entry_point lookup_entry_points[] = {
    ENTRY(GLOBAL, CORE_1_0, vkGetInstanceProcAddr, entry_point_of_instance),
    ENTRY(INSTANCE, CORE_1_0, vkGetInstanceProcAddr, entry_point_of_instance),
    ENTRY(DEVICE, CORE_1_0, vkGetDeviceProcAddr, entry_point_of_device),
    {0},
};
