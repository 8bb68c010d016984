/* Host memory through the program's callbacks, and the life of the part that all objects share. */
#include "icd/core/object.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_icd.h>

/* Up to this size malloc() takes from a cache of the thread's own, which calloc() passes by. */
#define MOST_CACHED_B 1024

static const VkAllocationCallbacks *choose(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own)
{
    const VkAllocationCallbacks *callbacks = own ? own : parent;
    return callbacks && callbacks->pfnAllocation ? callbacks : NULL;
}

void *host_allocate(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, size_t size_B,
                    VkSystemAllocationScope scope)
{
    const VkAllocationCallbacks *callbacks = choose(parent, own);
    size_B = MAX(size_B, 1); /* so that NULL only ever means failure */
    if (!callbacks && size_B > MOST_CACHED_B)
        return calloc(1, size_B);
    void *memory = callbacks ? callbacks->pfnAllocation(callbacks->pUserData, size_B, alignof(max_align_t), scope)
                             : malloc(size_B);
    return memory ? memset(memory, 0, size_B) : NULL;
}

void host_free(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, void *memory)
{
    const VkAllocationCallbacks *callbacks = choose(parent, own);
    if (!callbacks)
        free(memory);
    else if (memory)
        callbacks->pfnFree(callbacks->pUserData, memory);
}

void object_init(struct object *object, VkObjectType type)
{
    *object = (struct object){.loader_data = ICD_LOADER_MAGIC, .label = {type, (uintptr_t)object}};
}

void object_finish(struct object *object)
{
    free(object->label.name);
    object->label.name = NULL;
    while (object->private_values) {
        struct private_value *value = object->private_values;
        object->private_values = value->next;
        free(value);
    }
}

void *object_create(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, size_t size_B,
                    VkObjectType type)
{
    VkSystemAllocationScope scope = type == VK_OBJECT_TYPE_INSTANCE ? VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE
                                    : type == VK_OBJECT_TYPE_DEVICE ? VK_SYSTEM_ALLOCATION_SCOPE_DEVICE
                                                                    : VK_SYSTEM_ALLOCATION_SCOPE_OBJECT;
    struct object *object = host_allocate(parent, own, size_B, scope);
    if (object)
        object_init(object, type);
    return object;
}

void object_destroy(const VkAllocationCallbacks *parent, const VkAllocationCallbacks *own, void *object)
{
    if (!object)
        return;
    object_finish(object);
    host_free(parent, own, object);
}
