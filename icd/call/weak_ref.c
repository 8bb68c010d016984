/* Creates and destroys resources so that no running command loses one. */
#include "icd/call/weak_ref.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void *resource_create(struct device *device, const VkAllocationCallbacks *allocator, size_t size_B, VkObjectType type)
{
    struct weak_ref *ref = malloc(sizeof(*ref));
    struct resource *resource = ref ? object_create(&device->allocator, allocator, size_B, type) : NULL;
    if (!resource) {
        free(ref);
        return NULL;
    }
    *ref = (struct weak_ref){.references = 1, .resource = resource, .last_label = {type, (uintptr_t)resource}};
    resource->ref = ref;
    static atomic_uint_fast64_t last_number;
    resource->number = device->tracker ? ++last_number : 0;
    return resource;
}

void resource_retire(struct device *device, struct resource *resource)
{
    struct weak_ref *ref = resource->ref;
    if (ref->expired)
        return;

    const char *name = resource->base.label.name;
    ref->last_label.name = name ? strdup(name) : NULL;
    ref->expired = true;

    /* Only a faulty program gets here with a command running. The wake-up is for one that waits on this resource. */
    while (ref->pins && !device->scheduler.forked) {
        scheduler_lock(&device->scheduler);
        scheduler_publish(&device->scheduler, resource);
        usleep(100);
    }
}

void resource_destroy(struct device *device, const VkAllocationCallbacks *allocator, void *resource)
{
    if (!resource)
        return;
    resource_retire(device, resource);
    weak_ref_release(((struct resource *)resource)->ref);
    object_destroy(&device->allocator, allocator, resource);
}

struct weak_ref *weak_ref_retain(struct weak_ref *ref)
{
    ref->references++;
    return ref;
}

void weak_ref_release(struct weak_ref *ref)
{
    /* The only holder has nobody to race with, and a plain read is quicker. */
    if (ref && (ref->references == 1 || --ref->references == 0)) {
        free(ref->last_label.name);
        free(ref);
    }
}

bool weak_ref_pin(struct weak_ref *ref)
{
    /* resource_retire() takes the same two steps in the other order, so one of the two sees the other. */
    ref->pins++;
    if (!ref->expired)
        return true;
    weak_ref_unpin(ref);
    return false;
}

void weak_ref_unpin(struct weak_ref *ref)
{
    ref->pins--;
}
