/*
 * Memory that is really non-coherent: the host maps a view of its own, which meets the device's bytes only in flushes
 * and invalidations. Any thread may call these functions, and each takes NULL for coherent memory.
 */
#pragma once

#include "icd/call/call.h"

struct host_view;

/* The view starts as zeros, as new memory does. NULL when there is no room. */
struct host_view *host_view_create(struct device *device, uint8_t *device_bytes, uint64_t size_B);
void host_view_destroy(struct host_view *view);

/* What the host maps. */
uint8_t *host_view_bytes(const struct host_view *view);

/*
 * What can happen to a range of device bytes: the host's writes reach them; the host gets to see them; or the device
 * has written them, and the host sees a pattern in their place.
 */
enum view_event { VIEW_FLUSH, VIEW_INVALIDATE, VIEW_DEVICE_WRITE };

void host_view_update(struct host_view *view, enum view_event event, const uint8_t *device_bytes, uint64_t size_B);

/* The first of some device bytes that the host has changed and not flushed, or NULL. */
const uint8_t *host_view_find_unflushed(struct host_view *view, const uint8_t *device_bytes, uint64_t size_B);
