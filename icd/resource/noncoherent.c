/*
 * A cache knows which lines the host wrote; here they are the words in which the view differs from what was last seen.
 * That would miss a host that writes again what its stale view still shows, so the device's writes leave a pattern.
 */
#include "icd/resource/noncoherent.h"

#include "icd/device/physical_device.h"
#include "memory/pages.h"
#include "src/footprint.h"

#include <string.h>

/* A stale byte is this plus its place in its atom: a run that is easy to spot, and that no program writes. */
#define FIRST_STALE_BYTE 0x90
/* Long enough for no data to match the pattern by chance, and short enough to spare what the device wrote nearby. */
#define WORD_B 8

static uint64_t view_size_B(const struct host_view *view)
{
    return view->device_addresses.end - view->device_addresses.start;
}

bool host_view_create(struct device *device, struct host_view *view, uint8_t *device_bytes, uint64_t size_B)
{
    uint8_t *bytes = pages_allocate(size_B), *seen = bytes ? pages_allocate(size_B) : NULL;
    if (!seen) {
        pages_free(bytes, size_B);
        return false;
    }
    *view = (struct host_view){{(uintptr_t)device_bytes, (uintptr_t)device_bytes + size_B}, device_bytes, bytes, seen};
    address_map_insert(&device->host_views, &view->device_addresses);
    return true;
}

void host_view_destroy(struct device *device, struct host_view *view)
{
    if (!view->bytes)
        return;
    address_map_remove(&device->host_views, &view->device_addresses);
    pages_free(view->bytes, view_size_B(view));
    pages_free(view->seen, view_size_B(view));
}

static void flush(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    /* All three copies are whole pages, so the last word is there. */
    for (uint64_t at_B = first_B - first_B % WORD_B; at_B < end_B; at_B += WORD_B) {
        uint8_t word[WORD_B];
        memcpy(word, view->bytes + at_B, WORD_B);
        if (memcmp(word, view->seen + at_B, WORD_B) != 0) {
            memcpy(view->seen + at_B, word, WORD_B);
            memcpy(view->device_bytes + at_B, word, WORD_B);
        }
    }
}

static void invalidate(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    memcpy(view->seen + first_B, view->device_bytes + first_B, end_B - first_B);
    memcpy(view->bytes + first_B, view->seen + first_B, end_B - first_B);
}

/* Only the very bytes, since the host may go on reading their neighbours. */
static void make_stale(const struct host_view *view, uint64_t first_B, uint64_t end_B)
{
    uint8_t *seen = view->seen;
    for (uint64_t at_B = first_B; at_B < end_B; at_B++)
        seen[at_B] = FIRST_STALE_BYTE + at_B % NON_COHERENT_ATOM_B;
    memcpy(view->bytes + first_B, seen + first_B, end_B - first_B);
}

struct update {
    enum view_event event;
    struct box box;
};

/* The map is locked meanwhile, which keeps updates of one view apart. */
static bool update_view(struct address_range *addresses, void *context)
{
    static __typeof__(flush) *const apply[] = {
        [VIEW_FLUSH] = flush, [VIEW_INVALIDATE] = invalidate, [VIEW_DEVICE_WRITE] = make_stale};
    const struct host_view *view = (const struct host_view *)addresses;
    const struct update *update = context;
    const struct window *window = &update->box.window;
    const struct surface *surface = &window->surface;
    struct extent extent = update->box.extent;

    for (uint64_t row = 0; row < (uint64_t)extent.height_el * extent.depth; row++) {
        uint64_t y_el = window->y_el + row % extent.height_el, z = window->z + row / extent.height_el;
        for (uint64_t x_el = window->x_el, end_el = x_el + extent.width_el, run_el; x_el < end_el; x_el += run_el) {
            run_el = MIN(surface_run_el(surface, x_el), end_el - x_el);
            uint64_t first_B = (uint64_t)(surface_address(surface, x_el, y_el, z) - view->device_bytes);
            apply[update->event](view, first_B, first_B + run_el * surface->element_B);
        }
    }
    return false;
}

static void update_box(struct device *device, enum view_event event, struct box box)
{
    if (!(device->settings->stress & STRESS_NONCOHERENT))
        return;
    struct range addresses = footprint_of(box).addresses;
    address_map_visit(&device->host_views, addresses.first, addresses.end, update_view, &(struct update){event, box});
}

void host_view_update(struct device *device, enum view_event event, const uint8_t *device_bytes, uint64_t size_B)
{
    if (size_B)
        update_box(device, event, (struct box){{surface_linear((uint8_t *)device_bytes, 1, 0, 0)}, {size_B, 1, 1}});
}

void host_views_update(struct device *device, enum view_event event, const struct array *operations)
{
    if (!(device->settings->stress & STRESS_NONCOHERENT))
        return;
    FOR_EACH_ITEM(const struct operation, operation, operations) {
        update_box(device, event, operation_destination(operation));
        /* Of the operations that the host runs, only a copy reads. */
        if (event == VIEW_FLUSH && operation->kind == OPERATION_COPY)
            update_box(device, event, (struct box){operation->copy.src, operation->copy.extent});
    }
}
