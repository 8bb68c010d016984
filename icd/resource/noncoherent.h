/*
 * Memory that is really non-coherent, for the `noncoherent` stress: the host maps a view of its own, which meets the
 * device's bytes only in flushes and invalidations. Any thread may call these functions.
 */
#pragma once

#include "icd/call/call.h"

/* All zeros when the memory is coherent. */
struct host_view {
    struct address_range device_addresses; /* first, as the device's map of views hands it back */
    uint8_t *device_bytes;
    uint8_t *bytes; /* what the host maps */
    uint8_t *seen;  /* `bytes` without the writes that have not been flushed */
};

/* The view starts as zeros, as new memory does. False when there is no room. */
bool host_view_create(struct device *device, struct host_view *view, uint8_t *device_bytes, uint64_t size_B);
void host_view_destroy(struct device *device, struct host_view *view);

/*
 * What can happen to a range of device bytes: the host's writes reach them; the host gets to see them; or the device
 * has written them, and the host sees a pattern in their place.
 */
enum view_event { VIEW_FLUSH, VIEW_INVALIDATE, VIEW_DEVICE_WRITE };

/* Both do nothing for bytes that have no view. */
void host_view_update(struct device *device, enum view_event event, const uint8_t *device_bytes, uint64_t size_B);
/* A flush is of all that the operations touch, and the other events are of what they write. */
void host_views_update(struct device *device, enum view_event event, const struct array *operations);
