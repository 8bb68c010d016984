/* Creates and destroys swapchains, and follows their surfaces. */
#include "icd/wsi/swapchain.h"

#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/image_flags.h"

static bool extents_equal(VkExtent2D a, VkExtent2D b)
{
    return a.width == b.width && a.height == b.height;
}

static VkFlags64 usage_of(const VkSwapchainCreateInfoKHR *info)
{
    return image_flags_of(info->pNext, 0, info->imageUsage).usage;
}

static void check_strictly(struct call *call, const VkSwapchainCreateInfoKHR *info,
                           const VkSurfaceCapabilitiesKHR *surface)
{
    REQUIRE(call, info->minImageCount >= surface->minImageCount, "presentMode-02839",
            "minImageCount is %u, but the surface needs %u", info->minImageCount, surface->minImageCount);
    REQUIRE(call, !(usage_of(info) & ~(VkFlags64)surface->supportedUsageFlags), "presentMode-01427",
            "the surface lacks usage %#" PRIx64, usage_of(info) & ~(VkFlags64)surface->supportedUsageFlags);
    REQUIRE(call, info->preTransform & surface->supportedTransforms, "preTransform-01279",
            "the surface lacks transform %#x", info->preTransform);
    REQUIRE(call, info->compositeAlpha & surface->supportedCompositeAlpha, "compositeAlpha-01280",
            "the surface lacks composite alpha %#x", info->compositeAlpha);
    REQUIRE(call, surface_has_present_mode(info->presentMode), "presentMode-01281", "the surface lacks present mode %d",
            info->presentMode);
}

static void check_creation(struct call *call, const VkSwapchainCreateInfoKHR *info,
                           const VkSurfaceCapabilitiesKHR *capabilities)
{
    const struct wsi_surface *surface = own_surface(info->surface);
    const struct x_window *window = surface->window;
    uint32_t most_px = call->device->capabilities->properties.limits.maxImageDimension2D;
    VkExtent2D extent = info->imageExtent;
    REQUIRE(call, !window || window_is_supported(window), "surface-01270",
            "Ferry cannot draw in the window's visual; it takes true colour of depth 16, 24, 30 or 32");
    REQUIRE(call, !capabilities->maxImageCount || info->minImageCount <= capabilities->maxImageCount,
            "minImageCount-01272", "minImageCount is %u, but a swapchain has at most %u images", info->minImageCount,
            capabilities->maxImageCount);
    REQUIRE(call,
            surface_has_format(call->device->instance, surface,
                               (VkSurfaceFormatKHR){info->imageFormat, info->imageColorSpace}),
            "imageFormat-01273", "the surface lacks format %d in colour space %d", info->imageFormat,
            info->imageColorSpace);
    REQUIRE(call, extent.width && extent.height, "imageExtent-01689", "the extent is %ux%u", extent.width,
            extent.height);
    REQUIRE(call, MAX(extent.width, extent.height) <= most_px, "pNext-07781",
            "the extent is %ux%u, but a side is at most %u", extent.width, extent.height, most_px);
    REQUIRE(call, info->imageArrayLayers == 1, "imageArrayLayers-01275", "imageArrayLayers is %u, not 1",
            info->imageArrayLayers);
    if (call->strict || call_is_held_to_class(call))
        check_strictly(call, info, capabilities);
}

static VkResult check_surface(struct device *device, const VkSwapchainCreateInfoKHR *info,
                              VkSurfaceCapabilitiesKHR *capabilities)
{
    static const struct call_names names = {"vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR"};
    const struct wsi_surface *surface = own_surface(info->surface);
    for (const struct swapchain *other = surface ? surface->swapchains : NULL; other; other = other->next) {
        if (!other->retired) {
            report(device->instance, &(struct report){SEVERITY_WARNING, NULL, names.command, {&surface->base.label}},
                   "the surface has a swapchain already; destroy that, or pass it as oldSwapchain");
            return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
        }
    }
    struct call call = call_begin(device, &names);
    call.result = surface_capabilities(device->capabilities, surface, capabilities);
    if (call_is_sound(&call))
        check_creation(&call, info, capabilities);
    return call_end(&call);
}

/* Pages take no memory until they are touched, so a request to defer them needs nothing more. */
static VkResult create_image(struct device *device, const VkSwapchainCreateInfoKHR *info,
                             const VkAllocationCallbacks *allocator, struct swapchain_image *out)
{
    bool is_mutable = info->flags & VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR;
    VkImageCreateInfo image_info = {
        .flags = is_mutable ? VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_EXTENDED_USAGE_BIT : 0,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = info->imageFormat,
        .extent = {info->imageExtent.width, info->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = usage_of(info),
        .sharingMode = info->imageSharingMode,
    };
    VkImage handle;
    VkResult result = image_create(device_to_handle(device), &image_info, allocator, &handle);
    if (result != VK_SUCCESS)
        return result;

    /* As much as the program's own alias of the image asks for. */
    VkMemoryRequirements2 needs = {0};
    out->image = image_from_handle(handle);
    image_requirements(device, out->image, 0, &needs);
    result = memory_create_zeroed(device, needs.memoryRequirements.size, BACKING_POOL, allocator, &out->memory);
    if (result == VK_SUCCESS)
        image_bind(device, out->image, VK_IMAGE_ASPECT_COLOR_BIT, out->memory, 0);
    return result;
}

static bool presents_are_done(const void *context)
{
    const struct swapchain *swapchain = context;
    for (uint32_t i = 0; i < swapchain->image_count; i++)
        if (swapchain->images[i].presenting)
            return false;
    return true;
}

static void destroy_swapchain(VkDevice device_handle, VkSwapchainKHR handle, const VkAllocationCallbacks *allocator)
{
    struct device *device = device_from_handle(device_handle);
    struct swapchain *swapchain = swapchain_from_handle(handle);
    if (!swapchain)
        return;

    /* A program need only wait for its own work on the images, not for their presents. */
    scheduler_wait(&device->scheduler, (struct wait){presents_are_done, swapchain, swapchain}, UINT64_MAX);
    resource_retire(device, &swapchain->resource);
    for (uint32_t i = 0; i < swapchain->image_count; i++) {
        tracker_acquire(device->tracker, &swapchain->images[i].presents, NULL);
        sync_record_finish(&swapchain->images[i].presents);
        image_destroy(device_handle, image_to_handle(swapchain->images[i].image), allocator);
        memory_free(device_handle, memory_to_handle(swapchain->images[i].memory), allocator);
    }
    if (swapchain->surface) {
        struct swapchain **link = &swapchain->surface->swapchains;
        while (*link != swapchain)
            link = &(*link)->next;
        *link = swapchain->next;
    }
    resource_destroy(device, allocator, swapchain);
}

static VkResult create_swapchain(VkDevice device_handle, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *handle)
{
    struct device *device = device_from_handle(device_handle);
    struct wsi_surface *surface = wsi_surface_from_handle(info->surface);
    if (info->oldSwapchain)
        swapchain_from_handle(info->oldSwapchain)->retired = true;
    VkSurfaceCapabilitiesKHR capabilities;
    VkResult result = check_surface(device, info, &capabilities);
    if (result != VK_SUCCESS)
        return result;

    const struct swapchain_limits *limits = &device->capabilities->swapchain;
    uint64_t image_count = (uint64_t)MAX(info->minImageCount, limits->least_images) + limits->extra_images;
    image_count = MIN(image_count, limits->most_images ?: UINT32_MAX);
    struct swapchain *swapchain =
        resource_create(device, allocator, sizeof(*swapchain) + image_count * sizeof(swapchain->images[0]),
                        VK_OBJECT_TYPE_SWAPCHAIN_KHR);
    if (!swapchain)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    swapchain->extent_px = info->imageExtent;
    swapchain->first_window_extent_px = capabilities.currentExtent;
    swapchain->opaque = info->compositeAlpha != VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR;
    swapchain->ignores_alpha = info->compositeAlpha == VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    const VkSwapchainPresentScalingCreateInfoEXT *scaling =
        FIND_IN_CHAIN(info->pNext, SWAPCHAIN_PRESENT_SCALING_CREATE_INFO_EXT);
    if (scaling)
        swapchain->scaling =
            (struct scaling){scaling->scalingBehavior, scaling->presentGravityX, scaling->presentGravityY};
    while (swapchain->image_count < image_count && result == VK_SUCCESS)
        result = create_image(device, info, allocator, &swapchain->images[swapchain->image_count++]);
    if (result != VK_SUCCESS) {
        destroy_swapchain(device_handle, swapchain_to_handle(swapchain), allocator);
        return result;
    }

    swapchain->surface = surface;
    swapchain->next = surface->swapchains;
    surface->swapchains = swapchain;
    stream_reserve(&surface->stream, device->instance);
    *handle = swapchain_to_handle(swapchain);
    return VK_SUCCESS;
}

static VkResult get_images(VkDevice device, VkSwapchainKHR handle, uint32_t *count, VkImage *images)
{
    const struct swapchain *swapchain = swapchain_from_handle(handle);
    struct enumeration list = enumerate(count, images, swapchain->image_count);
    for (uint32_t i = 0; i < list.fill_count; i++)
        images[i] = image_to_handle(swapchain->images[i].image);
    return list.result;
}

struct memory *swapchain_share_memory(struct call *call, const VkBindImageMemorySwapchainInfoKHR *info,
                                      struct image *alias)
{
    struct swapchain *swapchain = swapchain_from_handle(info->swapchain);
    if (!REQUIRE(call, info->imageIndex < swapchain->image_count,
                 "VUID-VkBindImageMemorySwapchainInfoKHR-imageIndex-01644",
                 "the swapchain has %u images, so no image %u", swapchain->image_count, info->imageIndex))
        return NULL;
    swapchain->images[info->imageIndex].aliased = true;
    alias->layouts_known = false;
    return swapchain->images[info->imageIndex].memory;
}

void swapchains_lose_surface(struct wsi_surface *surface)
{
    for (struct swapchain *swapchain = surface->swapchains; swapchain; swapchain = swapchain->next)
        swapchain->surface = NULL;
}

void swapchain_fail(struct device *device, struct swapchain *swapchain, VkResult error)
{
    scheduler_lock(&device->scheduler);
    swapchain->error = swapchain->error ?: error;
    scheduler_publish(&device->scheduler, swapchain);
}

static VkResult compare_with_surface(const struct device *device, const struct swapchain *swapchain)
{
    VkExtent2D extent_px = swapchain->extent_px;
    if (!swapchain->surface || (swapchain->surface->window &&
                                surface_extent(device->capabilities, swapchain->surface, &extent_px) != VK_SUCCESS))
        return VK_ERROR_SURFACE_LOST_KHR;
    if (swapchain->scaling.behaviour || extents_equal(extent_px, swapchain->extent_px))
        return VK_SUCCESS;
    /* A program that ignores the window's size would make the same swapchain again for ever. */
    return extents_equal(extent_px, swapchain->first_window_extent_px) ? VK_SUBOPTIMAL_KHR : VK_ERROR_OUT_OF_DATE_KHR;
}

VkResult swapchain_status(struct device *device, struct swapchain *swapchain)
{
    VkResult status = compare_with_surface(device, swapchain);
    if (status < 0)
        swapchain_fail(device, swapchain, status);
    scheduler_lock(&device->scheduler);
    status = swapchain->error ?: status;
    scheduler_unlock(&device->scheduler);
    return status;
}

const struct entry_point swapchain_entry_points[] = {
    ENTRY(DEVICE, KHR_swapchain, vkCreateSwapchainKHR, create_swapchain),
    ENTRY(DEVICE, KHR_swapchain, vkDestroySwapchainKHR, destroy_swapchain),
    ENTRY(DEVICE, KHR_swapchain, vkGetSwapchainImagesKHR, get_images),
    {0},
};
