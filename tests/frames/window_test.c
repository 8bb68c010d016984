/* Surfaces of X11 windows. It runs under xvfb-run. */
#include "tests/frames/frames.h"
#include "tests/reference/texel.h"

#include <X11/Xlib-xcb.h>
#include <X11/Xutil.h>
#include <math.h>
#include <unistd.h>

#include <vulkan/vulkan_xcb.h>
#include <vulkan/vulkan_xlib.h>

enum { WIDTH = 301, HEIGHT = 257 };

/* Never closed: the server resets when its last client goes. */
static Display *display;

static Window make_window(void)
{
    display = display ?: XOpenDisplay(NULL);
    assert_non_null(display);
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, WIDTH, HEIGHT, 0, 0, 0);
    XMapRaised(display, window);
    XSync(display, False);
    return window;
}

static VkSurfaceKHR surface_of(Window window, bool through_xcb)
{
    VkSurfaceKHR surface;
    if (through_xcb)
        assert_vk(vkCreateXcbSurfaceKHR(gpu.instance,
                                        INFO(XcbSurfaceCreateInfoKHR, XCB_SURFACE_CREATE_INFO_KHR,
                                             .connection = XGetXCBConnection(display), .window = window),
                                        NULL, &surface));
    else
        assert_vk(vkCreateXlibSurfaceKHR(
            gpu.instance,
            INFO(XlibSurfaceCreateInfoKHR, XLIB_SURFACE_CREATE_INFO_KHR, .dpy = display, .window = window), NULL,
            &surface));
    return keep_surface(surface);
}

static bool channel_is(unsigned long pixel, unsigned long mask, double value)
{
    int shift = __builtin_ctzl(mask);
    return fabs((double)((pixel & mask) >> shift) - fmin(fmax(value, 0), 1) * (double)(mask >> shift)) <= 0.51;
}

static bool pixel_is(XImage *shown, int x, int y, struct color color)
{
    const Visual *visual = DefaultVisual(display, DefaultScreen(display));
    unsigned long pixel = XGetPixel(shown, x, y);
    return channel_is(pixel, visual->red_mask, color.channels[0]) &&
           channel_is(pixel, visual->green_mask, color.channels[1]) &&
           channel_is(pixel, visual->blue_mask, color.channels[2]);
}

static void a_frame_reaches_the_window_through_xcb_and_xlib(void **state)
{
    const VkFormat formats[] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                VK_FORMAT_R16G16B16A16_SFLOAT};
    for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
        Window window = make_window();
        const struct chain *chain = make_chain(chain_info(surface_of(window, i % 2), formats[i], WIDTH, HEIGHT));
        const uint8_t *texels = random_frame(chain);
        assert_vk(present(chain, draw(chain, texels), NULL));

        struct format_info format = *format_info(formats[i]);
        format.kind = format.kind == SRGB ? UNORM : format.kind;
        XImage *shown = XGetImage(display, window, 0, 0, WIDTH, HEIGHT, AllPlanes, ZPixmap);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = 0; x < WIDTH; x++, texels += format.element_B)
                if (!pixel_is(shown, x, y, decode_texel(&format, texels)))
                    fail_case("%s: pixel %d, %d is %#lx", format.name, x, y, XGetPixel(shown, x, y));
        XDestroyImage(shown);
    }
}

static void a_resize_outdates_the_swapchain_and_a_closed_window_loses_the_surface(void **state)
{
    Window window = make_window();
    VkSwapchainCreateInfoKHR info = chain_info(surface_of(window, false), VK_FORMAT_B8G8R8A8_UNORM, WIDTH, HEIGHT);
    const struct chain *chain = make_chain(info);
    uint32_t index = draw(chain, NULL);
    XResizeWindow(display, window, 40, 30);
    XSync(display, False);
    assert_result(present(chain, index, NULL), VK_ERROR_OUT_OF_DATE_KHR);
    assert_result(try_acquire(chain, 0, &index), VK_ERROR_OUT_OF_DATE_KHR);

    info.oldSwapchain = chain->handle;
    chain = make_chain(info);
    assert_result(try_acquire(chain, 0, &index), VK_SUBOPTIMAL_KHR);

    VkSurfaceCapabilitiesKHR capabilities;
    assert_vk(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physical, info.surface, &capabilities));
    assert_memory_equal(&capabilities.currentExtent, (&(VkExtent2D){40, 30}), sizeof(VkExtent2D));
    info.oldSwapchain = chain->handle;
    info.imageExtent = capabilities.currentExtent;
    chain = make_chain(info);
    assert_vk(present(chain, draw(chain, NULL), NULL));

    index = draw(chain, NULL);
    XDestroyWindow(display, window);
    XSync(display, False);
    assert_result(present(chain, index, NULL), VK_ERROR_SURFACE_LOST_KHR);
}

static void a_window_with_alpha_shows_an_opaque_frame_opaque(void **state)
{
    Window parent = make_window();
    XVisualInfo visual;
    assert_true(XMatchVisualInfo(display, DefaultScreen(display), 32, TrueColor, &visual));
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, parent, visual.visual, AllocNone)};
    Window window = XCreateWindow(display, parent, 0, 0, 1, 1, 0, 32, InputOutput, visual.visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XMapRaised(display, window);
    XSync(display, False);
    const struct chain *chain = make_chain(chain_info(surface_of(window, true), VK_FORMAT_R8G8B8A8_UNORM, 1, 1));
    assert_vk(present(chain, draw(chain, (uint8_t[]){255, 0, 0, 0}), NULL));
    XImage *shown = XGetImage(display, window, 0, 0, 1, 1, AllPlanes, ZPixmap);
    assert_int_equal(XGetPixel(shown, 0, 0), 0xffff0000);
    XDestroyImage(shown);
}

static void a_scaled_frame_lands_where_its_gravity_pulls(void **state)
{
    enum { SIDE = 51, LOW = VK_PRESENT_GRAVITY_MIN_BIT_EXT, HIGH = VK_PRESENT_GRAVITY_MAX_BIT_EXT };
    const struct {
        VkFlags behaviour, gravity_x, gravity_y;
        int left, top, right, bottom;
    } cases[] = {
        {VK_PRESENT_SCALING_STRETCH_BIT_EXT, 0, 0, 0, 0, WIDTH, HEIGHT},
        {VK_PRESENT_SCALING_ONE_TO_ONE_BIT_EXT, LOW, HIGH, 0, HEIGHT - SIDE, SIDE, HEIGHT},
        {VK_PRESENT_SCALING_ASPECT_RATIO_STRETCH_BIT_EXT, VK_PRESENT_GRAVITY_CENTERED_BIT_EXT, LOW,
         (WIDTH - HEIGHT) / 2, 0, (WIDTH + HEIGHT) / 2, HEIGHT},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        Window window = make_window();
        VkSwapchainCreateInfoKHR info = chain_info(surface_of(window, false), VK_FORMAT_B8G8R8A8_UNORM, SIDE, SIDE);
        info.pNext = INFO(SwapchainPresentScalingCreateInfoEXT, SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_EXT, info.pNext,
                          cases[i].behaviour, cases[i].gravity_x, cases[i].gravity_y);
        const struct chain *chain = make_chain(info);
        assert_vk(present(chain, draw(chain, memset(random_frame(chain), 255, frame_size_B(chain->images))), NULL));
        XImage *shown = XGetImage(display, window, 0, 0, WIDTH, HEIGHT, AllPlanes, ZPixmap);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                double grey = x >= cases[i].left && x < cases[i].right && y >= cases[i].top && y < cases[i].bottom;
                if (!pixel_is(shown, x, y, (struct color){{grey, grey, grey}}))
                    fail_case("case %zu: pixel %d, %d is %#lx", i, x, y, XGetPixel(shown, x, y));
            }
        }
        XDestroyImage(shown);
    }
}

/* On a screen of 8 bits the window has a palette. */
static void a_surface_promises_only_what_then_works(void **state)
{
    Window window = make_window();
    XResizeWindow(display, window, 16385, 1);
    XSync(display, False);
    VkSurfaceKHR surface = surface_of(window, true);
    Visual *visual = DefaultVisual(display, DefaultScreen(display));
    VkBool32 supported;
    assert_vk(vkGetPhysicalDeviceSurfaceSupportKHR(gpu.physical, 0, surface, &supported));
    assert_int_equal(supported, visual->class == TrueColor);
    assert_int_equal(vkGetPhysicalDeviceXlibPresentationSupportKHR(gpu.physical, 0, display, visual->visualid),
                     supported);
    if (!supported)
        return;
    VkSurfaceCapabilitiesKHR capabilities;
    assert_vk(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.physical, surface, &capabilities));
    const struct chain *chain =
        make_chain(chain_info(surface, VK_FORMAT_B8G8R8A8_UNORM, capabilities.maxImageExtent.width, 1));
    assert_true(present(chain, draw(chain, NULL), NULL) >= VK_SUCCESS);
}

static void the_background_of_vkcube_reaches_the_window_and_the_frames(void **state)
{
    /* vkcube clears a window of 500 × 500 to 0.2, and makes one draw a frame. */
    enum { SIDE = 500, GREY = 51 };
    const struct image image = {.info = {.extent = {SIDE, SIDE, 1}, .arrayLayers = 1},
                                .format = format_info(VK_FORMAT_B8G8R8A8_UNORM)};
    const void *texels = memset(scratch(frame_size_B(&image)), GREY, frame_size_B(&image));
    shell("rm -rf out; \"$FERRY\" run --draws skip --checks strict --capture out -- vkcube --c 2");
    assert_hashes(line_for("000001", &image, texels, 1), line_for("000002", &image, texels, 1));
    struct png png = read_png("out/frame-000002.png");
    for (size_t i = 0; i < (size_t)3 * SIDE * SIDE; i++)
        assert_int_equal(png.samples[i], GREY);

    /* This one runs until its standard input is closed. */
    make_window();
    FILE *cube = popen("\"$FERRY\" run --draws skip -- vkcube & read -r line; kill $!; wait", "w");
    assert_non_null(cube);
    bool shown = false;
    for (int attempt = 0; attempt < 3000 && !shown; attempt++) {
        usleep(20000);
        XImage *screen = XGetImage(display, DefaultRootWindow(display), 400, 400, 1, 1, AllPlanes, ZPixmap);
        shown = pixel_is(screen, 0, 0, (struct color){{GREY / 255.0, GREY / 255.0, GREY / 255.0}});
        XDestroyImage(screen);
    }
    pclose(cube);
    assert_true(shown);
}

FRAMES_MAIN(TEST(a_frame_reaches_the_window_through_xcb_and_xlib),
            TEST(a_window_with_alpha_shows_an_opaque_frame_opaque),
            TEST_INVALID(a_scaled_frame_lands_where_its_gravity_pulls),
            TEST_INVALID(a_surface_promises_only_what_then_works),
            TEST_INVALID(a_resize_outdates_the_swapchain_and_a_closed_window_loses_the_surface),
            TEST_INVALID(the_background_of_vkcube_reaches_the_window_and_the_frames))
