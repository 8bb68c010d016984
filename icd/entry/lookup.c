/* Finds an entry point by its name, among those that an instance or a device may use. */
#include "icd/core/entry_point.h"

#include "icd/device/device.h"

#include <string.h>

/* X(NAME) for each file that defines NAME_entry_points. */
#define ENTRY_LISTS(X)   \
    X(lookup)            \
    X(debug_utils)       \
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
    X(buffer)            \
    X(image)             \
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

/* A name has a row for each extension that brings it, so the search goes on past one that is not usable. */
static PFN_vkVoidFunction find(const char *name, enum entry_level first, enum entry_level last,
                               const struct extension_set *usable)
{
    if (!name)
        return NULL;
    size_t length = strlen(name);
    for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
        for (const struct entry_point *entry = lists[i]; entry->name; entry++)
            if (entry->name_length == length && entry->level >= first && entry->level <= last &&
                usable->has[entry->origin] && memcmp(entry->name, name, length) == 0)
                return entry->function;
    return NULL;
}

/* An instance gives out all of the core and of the device extensions: it cannot know what a device will enable. */
static struct extension_set usable_through(const struct instance *instance)
{
    struct extension_set usable;
    for (enum extension i = 0; i < EXTENSION_COUNT; i++)
        usable.has[i] = extension_scope(i) != SCOPE_INSTANCE || (instance && instance->extensions.has[i]);
    return usable;
}

PFN_vkVoidFunction entry_point_of_instance(VkInstance handle, const char *name)
{
    struct extension_set usable = usable_through(instance_from_handle(handle));
    return handle ? find(name, ENTRY_INSTANCE, ENTRY_DEVICE, &usable) : find(name, ENTRY_GLOBAL, ENTRY_GLOBAL, &usable);
}

PFN_vkVoidFunction entry_point_of_physical_device(VkInstance handle, const char *name)
{
    struct extension_set usable = usable_through(instance_from_handle(handle));
    return find(name, ENTRY_PHYSICAL_DEVICE, ENTRY_PHYSICAL_DEVICE, &usable);
}

static PFN_vkVoidFunction entry_point_of_device(VkDevice handle, const char *name)
{
    return handle ? find(name, ENTRY_DEVICE, ENTRY_DEVICE, &device_from_handle(handle)->extensions) : NULL;
}

void entry_point_ignore(void)
{
}

const struct entry_point lookup_entry_points[] = {
    ENTRY(GLOBAL, CORE_1_0, vkGetInstanceProcAddr, entry_point_of_instance),
    ENTRY(INSTANCE, CORE_1_0, vkGetInstanceProcAddr, entry_point_of_instance),
    ENTRY(DEVICE, CORE_1_0, vkGetDeviceProcAddr, entry_point_of_device),
    {0},
};
