/*
 * What a recorded command keeps of an object that it uses. It outlives the object, so the command learns of a
 * destruction instead of touching freed memory. Any thread may call these functions.
 */
#pragma once

#include "icd/device/device.h"

struct weak_ref {
    atomic_uint references;
    atomic_uint pins;
    atomic_bool expired;
    struct resource *resource; /* may be followed while pinned */
    struct label last_label;   /* may be read once expired */
};

/* How the objects that have a weak reference begin. */
struct resource {
    struct object base;
    struct weak_ref *ref;
    uint64_t number; /* no other has had it, if hazards are checked */
};

/* As object_create(), for `size_B` bytes that start with a resource. */
void *resource_create(struct device *device, const VkAllocationCallbacks *allocator, size_t size_B, VkObjectType type);
/* Lets no more commands start with the resource, and waits for those that are running. */
void resource_retire(struct device *device, struct resource *resource);
/* Frees a resource, after retiring it if need be. Takes NULL. */
void resource_destroy(struct device *device, const VkAllocationCallbacks *allocator, void *resource);

struct weak_ref *weak_ref_retain(struct weak_ref *ref);
/* Takes NULL. */
void weak_ref_release(struct weak_ref *ref);

/* Keeps the object and its memory alive until weak_ref_unpin(). Returns false when it is too late for that. */
bool weak_ref_pin(struct weak_ref *ref);
void weak_ref_unpin(struct weak_ref *ref);
