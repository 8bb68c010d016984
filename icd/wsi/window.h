/* An X11 window that frames are shown in. Any thread may call these functions. */
#pragma once

#include "icd/resource/image.h"

struct x_window;

/* These give VK_ERROR_INITIALIZATION_FAILED, with a message, when an X library is missing. */
VkResult window_open_xcb(struct instance *instance, void *connection, uint32_t id, struct x_window **out);
VkResult window_open_xlib(struct instance *instance, void *display, uint32_t id, struct x_window **out);
/* Takes NULL. The connection may have been closed. */
void window_close(struct x_window *window);

/* NULL when the X library for that is missing. */
void *xlib_connection(void *display);
/* Takes a NULL connection. */
bool visual_is_supported(void *connection, uint32_t visual);

/* False when Ferry cannot write the pixels of the window's visual. */
bool window_is_supported(const struct x_window *window);

/* These two give VK_ERROR_SURFACE_LOST_KHR when the window or its server is gone. */
VkResult window_extent(const struct x_window *window, VkExtent2D *extent_px);
VkResult window_show(const struct x_window *window, struct engine *engine, const struct image_plane *frame,
                     bool opaque);
