/* Where swapchains present to: an X11 window, or nothing at all. */
#pragma once

#include "icd/capture/stream.h"
#include "icd/wsi/window.h"

#define MIN_SWAPCHAIN_IMAGES 2
#define MAX_SWAPCHAIN_IMAGES 16

/* Not `struct surface`, which is the engine's view of pixels. */
struct wsi_surface {
    struct object base;
    struct x_window *window;      /* NULL when headless */
    struct swapchain *swapchains; /* a list, retired ones included */
    struct stream stream;         /* goes on from one swapchain to the next */
};
DEFINE_HANDLE(wsi_surface, VkSurfaceKHR)

VkResult surface_capabilities(const struct wsi_surface *surface, VkSurfaceCapabilitiesKHR *out);
bool surface_has_format(VkFormat format, VkColorSpaceKHR color_space);
bool surface_has_present_mode(VkPresentModeKHR mode);
