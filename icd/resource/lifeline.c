/* Creates and destroys resources so that no running command loses one. */
#include "icd/resource/lifeline.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void *resource_create(struct device *device, const VkAllocationCallbacks *allocator, size_t size_B, VkObjectType type)
{
    struct lifeline *lifeline = malloc(sizeof(*lifeline));
    struct resource *resource = lifeline ? object_create(&device->allocator, allocator, size_B, type) : NULL;
    if (!resource) {
        free(lifeline);
        return NULL;
    }
    *lifeline = (struct lifeline){.references = 1, .label = &resource->base.label, .last_label = resource->base.label};
    resource->lifeline = lifeline;
    return resource;
}

void resource_retire(struct device *device, struct resource *resource)
{
    struct lifeline *lifeline = resource->lifeline;
    if (lifeline->ended)
        return;

    const char *name = resource->base.label.name;
    lifeline->last_label.name = name ? strdup(name) : NULL;
    lifeline->ended = true;

    /* Only a faulty program gets here with a command running. The wake-up is for one that waits on this resource. */
    while (lifeline->pins) {
        scheduler_lock(&device->scheduler);
        scheduler_publish(&device->scheduler);
        usleep(100);
    }
}

void resource_destroy(struct device *device, const VkAllocationCallbacks *allocator, void *resource)
{
    if (!resource)
        return;
    resource_retire(device, resource);
    lifeline_release(((struct resource *)resource)->lifeline);
    object_destroy(&device->allocator, allocator, resource);
}

struct lifeline *lifeline_retain(struct lifeline *lifeline)
{
    lifeline->references++;
    return lifeline;
}

void lifeline_release(struct lifeline *lifeline)
{
    if (lifeline && --lifeline->references == 0) {
        free(lifeline->last_label.name);
        free(lifeline);
    }
}

bool lifeline_pin(struct lifeline *lifeline)
{
    /* resource_retire() takes the same two steps in the other order, so one of the two sees the other. */
    lifeline->pins++;
    if (!lifeline->ended)
        return true;
    lifeline_unpin(lifeline);
    return false;
}

void lifeline_unpin(struct lifeline *lifeline)
{
    lifeline->pins--;
}
