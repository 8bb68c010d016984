/* Talks to the X server through XCB, with core requests only. Errors come back here, never to the program's handler. */
#include "icd/wsi/window.h"

#include "icd/capture/bands.h"
#include "icd/core/library.h"

#include <X11/Xlib-xcb.h>
#include <xcb/xcb.h>

#define XCB_LIBRARY "libxcb.so.1"
#define XLIB_LIBRARY "libX11-xcb.so.1"
#define ROW_ALIGNMENT_B 4

#define XCB_FUNCTIONS(X)                  \
    X(xcb_connection_has_error)           \
    X(xcb_create_gc_checked)              \
    X(xcb_depth_next)                     \
    X(xcb_depth_visuals)                  \
    X(xcb_discard_reply)                  \
    X(xcb_free_gc_checked)                \
    X(xcb_generate_id)                    \
    X(xcb_get_geometry)                   \
    X(xcb_get_geometry_reply)             \
    X(xcb_get_maximum_request_length)     \
    X(xcb_get_setup)                      \
    X(xcb_get_window_attributes)          \
    X(xcb_get_window_attributes_reply)    \
    X(xcb_put_image_checked)              \
    X(xcb_request_check)                  \
    X(xcb_screen_allowed_depths_iterator) \
    X(xcb_screen_next)                    \
    X(xcb_setup_roots_iterator)

struct x_window {
    XCB_FUNCTIONS(LIBRARY_MEMBER)
    void *library;
    xcb_connection_t *connection;
    xcb_window_t id;
    xcb_gcontext_t context; /* only a number between frames, so closing needs no request */
    uint8_t depth;
    const struct format *format; /* NULL when the visual is not supported */
};

static const struct format *visual_format(uint8_t depth, const xcb_visualtype_t *visual)
{
    static const struct {
        uint8_t depth;
        uint32_t red_mask;
        VkFormat format;
    } visuals[] = {
        {16, 0xf800, VK_FORMAT_R5G6B5_UNORM_PACK16},
        {24, 0xff0000, VK_FORMAT_B8G8R8A8_UNORM},
        {24, 0xff, VK_FORMAT_R8G8B8A8_UNORM},
        {30, 0x3ff00000, VK_FORMAT_A2R10G10B10_UNORM_PACK32},
        {30, 0x3ff, VK_FORMAT_A2B10G10R10_UNORM_PACK32},
        {32, 0xff0000, VK_FORMAT_B8G8R8A8_UNORM},
        {32, 0xff, VK_FORMAT_R8G8B8A8_UNORM},
    };
    for (size_t i = 0; i < ARRAY_SIZE(visuals); i++)
        if (visual->_class >= XCB_VISUAL_CLASS_TRUE_COLOR && visuals[i].depth == depth &&
            visuals[i].red_mask == visual->red_mask)
            return format_get(visuals[i].format);
    return NULL;
}

static void find_visual(struct x_window *window, const xcb_screen_t *screen, xcb_visualid_t id)
{
    xcb_depth_iterator_t depths = window->xcb_screen_allowed_depths_iterator(screen);
    for (; depths.rem; window->xcb_depth_next(&depths)) {
        const xcb_visualtype_t *visuals = window->xcb_depth_visuals(depths.data);
        for (uint32_t i = 0; i < depths.data->visuals_len; i++) {
            if (visuals[i].visual_id == id) {
                window->depth = depths.data->depth;
                window->format = visual_format(window->depth, &visuals[i]);
            }
        }
    }
}

static void find_format(struct x_window *window, xcb_visualid_t visual)
{
    const xcb_setup_t *setup = window->xcb_get_setup(window->connection);
    if (!setup || setup->image_byte_order != XCB_IMAGE_ORDER_LSB_FIRST)
        return;
    for (xcb_screen_iterator_t screens = window->xcb_setup_roots_iterator(setup); screens.rem;
         window->xcb_screen_next(&screens))
        find_visual(window, screens.data, visual);
}

static xcb_visualid_t visual_of(const struct x_window *window)
{
    xcb_generic_error_t *error = NULL;
    xcb_get_window_attributes_reply_t *attributes = window->xcb_get_window_attributes_reply(
        window->connection, window->xcb_get_window_attributes(window->connection, window->id), &error);
    xcb_visualid_t visual = attributes ? attributes->visual : XCB_NONE;
    free(attributes);
    free(error);
    return visual;
}

static bool load_xcb(struct x_window *window)
{
    static const char *const names[] = {XCB_FUNCTIONS(LIBRARY_NAME) NULL};
    window->library = library_open(XCB_LIBRARY, names, window);
    return window->library;
}

bool visual_is_supported(void *connection, uint32_t visual)
{
    struct x_window probe = {.connection = connection};
    if (connection && load_xcb(&probe))
        find_format(&probe, visual);
    library_close(probe.library);
    return probe.format;
}

static VkResult report_missing(struct instance *instance, const char *library)
{
    report(instance, &(struct report){SEVERITY_ERROR}, "a surface of an X11 window needs %s, which cannot be loaded",
           library);
    return VK_ERROR_INITIALIZATION_FAILED;
}

VkResult window_open_xcb(struct instance *instance, void *connection, uint32_t id, struct x_window **out)
{
    struct x_window *window = malloc(sizeof(*window));
    if (!window)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    *window = (struct x_window){.connection = connection, .id = id};
    if (!load_xcb(window)) {
        free(window);
        return report_missing(instance, XCB_LIBRARY);
    }
    window->context = window->xcb_generate_id(connection);
    find_format(window, visual_of(window));
    *out = window;
    return VK_SUCCESS;
}

void *xlib_connection(void *display)
{
    __typeof__(XGetXCBConnection) *get_connection;
    void *library = library_open(XLIB_LIBRARY, (const char *[]){"XGetXCBConnection", NULL}, &get_connection);
    void *connection = library ? get_connection(display) : NULL;
    library_close(library);
    return connection;
}

VkResult window_open_xlib(struct instance *instance, void *display, uint32_t id, struct x_window **out)
{
    void *connection = xlib_connection(display);
    return connection ? window_open_xcb(instance, connection, id, out) : report_missing(instance, XLIB_LIBRARY);
}

void window_close(struct x_window *window)
{
    if (window)
        library_close(window->library);
    free(window);
}

bool window_is_supported(const struct x_window *window)
{
    return window->format;
}

VkResult window_extent(const struct x_window *window, VkExtent2D *extent_px)
{
    xcb_generic_error_t *error = NULL;
    xcb_get_geometry_reply_t *geometry = window->xcb_get_geometry_reply(
        window->connection, window->xcb_get_geometry(window->connection, window->id), &error);
    free(error);
    if (!geometry)
        return VK_ERROR_SURFACE_LOST_KHR;
    *extent_px = (VkExtent2D){geometry->width, geometry->height};
    free(geometry);
    return VK_SUCCESS;
}

struct window_writer {
    const struct x_window *window;
    uint16_t width_px;
    bool sets_alpha; /* to 1, where the window has it */
};

static int put_band(void *context, const struct band *band)
{
    const struct window_writer *writer = context;
    const struct x_window *window = writer->window;
    for (size_t i = 3; writer->sets_alpha && i < band->row_pitch_B * band->row_count; i += 4)
        band->bytes[i] = UINT8_MAX;
    xcb_void_cookie_t cookie = window->xcb_put_image_checked(
        window->connection, XCB_IMAGE_FORMAT_Z_PIXMAP, window->id, window->context, writer->width_px, band->row_count,
        0, (int16_t)band->first_row, 0, window->depth, band->row_pitch_B * band->row_count, band->bytes);
    window->xcb_discard_reply(window->connection, cookie.sequence);
    return 0;
}

VkResult window_show(const struct x_window *window, struct engine *engine, const struct image_plane *frame, bool opaque)
{
    xcb_connection_t *connection = window->connection;
    uint64_t request_B = UINT64_C(4) * window->xcb_get_maximum_request_length(connection);
    struct band_request request = {frame, 0, window->format, ROW_ALIGNMENT_B, .most_B = request_B / 2};

    window->xcb_discard_reply(connection,
                              window->xcb_create_gc_checked(connection, window->context, window->id, 0, NULL).sequence);
    int failure = bands_read(engine, &request, put_band,
                             &(struct window_writer){window, frame->extent_px.width, opaque && window->depth == 32});

    /* This fails if the window was gone, and once it is answered the server has drawn the frame. */
    xcb_generic_error_t *error =
        window->xcb_request_check(connection, window->xcb_free_gc_checked(connection, window->context));
    bool lost = error || window->xcb_connection_has_error(connection);
    free(error);
    return lost || failure ? VK_ERROR_SURFACE_LOST_KHR : VK_SUCCESS;
}
