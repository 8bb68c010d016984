/* Creates and destroys the three kinds of surface. */
#include "icd/wsi/surface.h"

#include "icd/core/entry_point.h"
#include "icd/wsi/swapchain.h"

#include <X11/Xlib.h>
#include <xcb/xcb.h>

#include <vulkan/vk_icd.h>
#include <vulkan/vulkan_xcb.h>
#include <vulkan/vulkan_xlib.h>

struct wsi_surface *own_surface(VkSurfaceKHR handle)
{
    /* The loader's starts with the small number of its platform. */
    struct wsi_surface *surface = wsi_surface_from_handle(handle);
    return surface && *(const uint32_t *)surface == ICD_LOADER_MAGIC ? surface : NULL;
}

/* Takes over the window, also when it fails. */
static VkResult create_surface(VkInstance instance, struct x_window *window, const VkAllocationCallbacks *allocator,
                               VkSurfaceKHR *handle)
{
    struct wsi_surface *surface = object_create(&instance_from_handle(instance)->allocator, allocator, sizeof(*surface),
                                                VK_OBJECT_TYPE_SURFACE_KHR);
    *handle = wsi_surface_to_handle(surface);
    if (!surface) {
        window_close(window);
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    surface->window = window;
    stream_init(&surface->stream);
    return VK_SUCCESS;
}

static VkResult create_headless_surface(VkInstance instance, const VkHeadlessSurfaceCreateInfoEXT *info,
                                        const VkAllocationCallbacks *allocator, VkSurfaceKHR *handle)
{
    return create_surface(instance, NULL, allocator, handle);
}

static VkResult create_xcb_surface(VkInstance instance, const VkXcbSurfaceCreateInfoKHR *info,
                                   const VkAllocationCallbacks *allocator, VkSurfaceKHR *handle)
{
    struct x_window *window = NULL;
    VkResult result = window_open_xcb(instance_from_handle(instance), info->connection, info->window, &window);
    return result == VK_SUCCESS ? create_surface(instance, window, allocator, handle) : result;
}

static VkResult create_xlib_surface(VkInstance instance, const VkXlibSurfaceCreateInfoKHR *info,
                                    const VkAllocationCallbacks *allocator, VkSurfaceKHR *handle)
{
    struct x_window *window = NULL;
    VkResult result = window_open_xlib(instance_from_handle(instance), info->dpy, info->window, &window);
    return result == VK_SUCCESS ? create_surface(instance, window, allocator, handle) : result;
}

static void destroy_surface(VkInstance handle, VkSurfaceKHR surface_handle, const VkAllocationCallbacks *allocator)
{
    struct instance *instance = instance_from_handle(handle);
    struct wsi_surface *surface = own_surface(surface_handle);
    if (!surface)
        return;
    swapchains_lose_surface(surface);
    stream_finish(&surface->stream);
    window_close(surface->window);
    object_destroy(&instance->allocator, allocator, surface);
}

static VkBool32 get_xcb_support(VkPhysicalDevice device, uint32_t family, xcb_connection_t *connection,
                                xcb_visualid_t visual)
{
    return visual_is_supported(connection, visual);
}

static VkBool32 get_xlib_support(VkPhysicalDevice device, uint32_t family, Display *display, VisualID visual)
{
    return visual_is_supported(xlib_connection(display), visual);
}

const struct entry_point surface_entry_points[] = {
    ENTRY(INSTANCE, EXT_headless_surface, vkCreateHeadlessSurfaceEXT, create_headless_surface),
    ENTRY(INSTANCE, KHR_xcb_surface, vkCreateXcbSurfaceKHR, create_xcb_surface),
    ENTRY(INSTANCE, KHR_xlib_surface, vkCreateXlibSurfaceKHR, create_xlib_surface),
    ENTRY(INSTANCE, KHR_surface, vkDestroySurfaceKHR, destroy_surface),
    ENTRY(PHYSICAL_DEVICE, KHR_xcb_surface, vkGetPhysicalDeviceXcbPresentationSupportKHR, get_xcb_support),
    ENTRY(PHYSICAL_DEVICE, KHR_xlib_surface, vkGetPhysicalDeviceXlibPresentationSupportKHR, get_xlib_support),
    {0},
};
