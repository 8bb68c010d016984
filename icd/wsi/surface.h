/* Where swapchains present to: an X11 window, or nothing at all. */
#pragma once

#include "icd/capture/stream.h"
#include "icd/wsi/window.h"

/* Not `struct surface`, which is the engine's view of pixels. */
struct wsi_surface {
    struct object base;
    struct x_window *window;      /* NULL when headless */
    struct swapchain *swapchains; /* a list, retired ones included */
    struct stream stream;         /* goes on from one swapchain to the next */
};
DEFINE_HANDLE(wsi_surface, VkSurfaceKHR)

/* NULL for a surface of a platform that Ferry lacks, for which an older loader passes a structure of its own. */
struct wsi_surface *own_surface(VkSurfaceKHR handle);

/* The size of the surface's window, or as much of it as an image can cover. */
VkResult surface_extent(const struct capabilities *device, const struct wsi_surface *surface, VkExtent2D *extent_px);
/* `surface` may be NULL, and is then lost. */
VkResult surface_capabilities(const struct capabilities *device, const struct wsi_surface *surface,
                              VkSurfaceCapabilitiesKHR *out);
bool surface_has_format(const struct instance *instance, const struct wsi_surface *surface, VkSurfaceFormatKHR format);
bool surface_has_present_mode(VkPresentModeKHR mode);
