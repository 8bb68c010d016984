/* What surfaces can do. Frames are converted for a window, so all surfaces have the same modes and pixel formats. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/format_features.h"
#include "icd/device/physical_device.h"
#include "icd/wsi/scaling.h"
#include "icd/wsi/surface.h"

/* The current extent of a surface that takes the size of its swapchain. */
#define ANY_EXTENT UINT32_MAX

#define SPACE(NAME) VK_COLOR_SPACE_##NAME##_EXT
#define SRGB VK_COLOR_SPACE_SRGB_NONLINEAR_KHR

static const VkSurfaceFormatKHR surface_formats[] = {
    {VK_FORMAT_B8G8R8A8_UNORM, SRGB},
    {VK_FORMAT_B8G8R8A8_SRGB, SRGB},
    {VK_FORMAT_R8G8B8A8_UNORM, SRGB},
    {VK_FORMAT_R8G8B8A8_SRGB, SRGB},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, SRGB},
    {VK_FORMAT_A2R10G10B10_UNORM_PACK32, SRGB},
    {VK_FORMAT_R16G16B16A16_SFLOAT, SRGB},
    {VK_FORMAT_B8G8R8A8_UNORM, SPACE(PASS_THROUGH)},
    {VK_FORMAT_R8G8B8A8_UNORM, SPACE(PASS_THROUGH)},
    {VK_FORMAT_R16G16B16A16_SFLOAT, SPACE(EXTENDED_SRGB_NONLINEAR)},
    {VK_FORMAT_R16G16B16A16_SFLOAT, SPACE(EXTENDED_SRGB_LINEAR)},
    {VK_FORMAT_B8G8R8A8_UNORM, SPACE(DISPLAY_P3_NONLINEAR)},
    {VK_FORMAT_R8G8B8A8_UNORM, SPACE(DISPLAY_P3_NONLINEAR)},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, SPACE(HDR10_ST2084)},
    {VK_FORMAT_A2B10G10R10_UNORM_PACK32, SPACE(HDR10_HLG)},
};

/* There is no refresh to wait for and no frame is dropped, so these are all one, and any may follow any other. */
static const VkPresentModeKHR present_modes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_FIFO_RELAXED_KHR,
                                                 VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR};

/* No colour is ever converted, so a window has only the spaces that are encoded as it is. */
static bool format_is_offered(const struct instance *instance, const struct wsi_surface *surface,
                              VkSurfaceFormatKHR format)
{
    bool blue_first = format.format == VK_FORMAT_B8G8R8A8_UNORM || format.format == VK_FORMAT_B8G8R8A8_SRGB ||
                      format.format == VK_FORMAT_A2R10G10B10_UNORM_PACK32;
    bool suits_window = format.colorSpace == SPACE(PASS_THROUGH) || format.colorSpace == SPACE(EXTENDED_SRGB_NONLINEAR);
    const struct capabilities *device = &instance->physical_device->capabilities;
    return !(blue_first && device->swapchain.red_first) &&
           format_features(device, format_get(format.format), VK_IMAGE_TILING_OPTIMAL) &&
           (format.colorSpace == SRGB || (instance->extensions.has[EXTENSION_EXT_swapchain_colorspace] &&
                                          (suits_window || !surface || !surface->window)));
}

bool surface_has_format(const struct instance *instance, const struct wsi_surface *surface, VkSurfaceFormatKHR format)
{
    for (size_t i = 0; i < ARRAY_SIZE(surface_formats); i++)
        if (surface_formats[i].format == format.format && surface_formats[i].colorSpace == format.colorSpace)
            return format_is_offered(instance, surface, format);
    return false;
}

static size_t find_present_mode(VkPresentModeKHR mode)
{
    size_t i = 0;
    while (i < ARRAY_SIZE(present_modes) && present_modes[i] != mode)
        i++;
    return i;
}

bool surface_has_present_mode(VkPresentModeKHR mode)
{
    return find_present_mode(mode) < ARRAY_SIZE(present_modes);
}

VkResult surface_extent(const struct capabilities *device, const struct wsi_surface *surface, VkExtent2D *extent_px)
{
    uint32_t most_px = device->properties.limits.maxImageDimension2D;
    VkResult result = window_extent(surface->window, extent_px);
    *extent_px = (VkExtent2D){MIN(extent_px->width, most_px), MIN(extent_px->height, most_px)};
    return result;
}

VkResult surface_capabilities(const struct capabilities *device, const struct wsi_surface *surface,
                              VkSurfaceCapabilitiesKHR *out)
{
    if (!surface)
        return VK_ERROR_SURFACE_LOST_KHR;
    uint32_t most_px = device->properties.limits.maxImageDimension2D;
    *out = (VkSurfaceCapabilitiesKHR){
        .minImageCount = device->swapchain.least_images,
        .maxImageCount = device->swapchain.most_images,
        .currentExtent = {ANY_EXTENT, ANY_EXTENT},
        .minImageExtent = {1, 1},
        .maxImageExtent = {most_px, most_px},
        .maxImageArrayLayers = 1,
        .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR |
                                   (surface->window ? 0 : VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR),
        .supportedUsageFlags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                               VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
                               (device->features.hostImageCopy ? VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT : 0),
    };
    if (!surface->window)
        return VK_SUCCESS;
    VkResult result = surface_extent(device, surface, &out->currentExtent);
    out->minImageExtent = out->maxImageExtent = out->currentExtent;
    return result;
}

static VkResult get_support(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR handle, VkBool32 *supported)
{
    const struct wsi_surface *surface = own_surface(handle);
    *supported = surface && (!surface->window || window_is_supported(surface->window));
    if (!*supported)
        trace_unsupported(device, "vkGetPhysicalDeviceSurfaceSupportKHR", "%s",
                          surface ? "the window's visual" : "the surface's platform");
    return VK_SUCCESS;
}

static VkResult get_capabilities(VkPhysicalDevice device, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out)
{
    return surface_capabilities(capabilities_of(device), own_surface(surface), out);
}

/* `first` leads the list, since even a short one must have the mode that was asked about. */
static VkResult list_present_modes(VkPresentModeKHR first, uint32_t *count, VkPresentModeKHR *modes)
{
    struct enumeration list = enumerate(count, modes, ARRAY_SIZE(present_modes));
    for (uint32_t i = 0; i < list.fill_count; i++)
        modes[i] = present_modes[(find_present_mode(first) + i) % ARRAY_SIZE(present_modes)];
    return list.result;
}

static VkResult get_present_modes(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count,
                                  VkPresentModeKHR *modes)
{
    return list_present_modes(present_modes[0], count, modes);
}

static VkResult get_capabilities2(VkPhysicalDevice device, const VkPhysicalDeviceSurfaceInfo2KHR *info,
                                  VkSurfaceCapabilities2KHR *out)
{
    VkResult result = get_capabilities(device, info->surface, &out->surfaceCapabilities);
    const VkSurfacePresentModeEXT *mode = FIND_IN_CHAIN(info->pNext, SURFACE_PRESENT_MODE_EXT);
    VkSurfacePresentModeCompatibilityEXT *compatible =
        FIND_IN_CHAIN(out->pNext, SURFACE_PRESENT_MODE_COMPATIBILITY_EXT);
    if (compatible)
        list_present_modes(mode ? mode->presentMode : present_modes[0], &compatible->presentModeCount,
                           compatible->pPresentModes);

    uint32_t most_px = capabilities_of(device)->properties.limits.maxImageDimension2D;
    VkSurfacePresentScalingCapabilitiesEXT *scaling =
        FIND_IN_CHAIN(out->pNext, SURFACE_PRESENT_SCALING_CAPABILITIES_EXT);
    if (scaling)
        *scaling = (VkSurfacePresentScalingCapabilitiesEXT){
            scaling->sType,
            scaling->pNext,
            ALL_SCALINGS,
            ALL_GRAVITIES,
            ALL_GRAVITIES,
            .minScaledImageExtent = {1, 1},
            .maxScaledImageExtent = {most_px, most_px},
        };

    VkImageUsageFlags2CreateInfoKHR *usage = FIND_IN_CHAIN(out->pNext, IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR);
    if (usage)
        usage->usage = out->surfaceCapabilities.supportedUsageFlags;

    VkSurfaceProtectedCapabilitiesKHR *protection = FIND_IN_CHAIN(out->pNext, SURFACE_PROTECTED_CAPABILITIES_KHR);
    if (protection)
        protection->supportsProtected = VK_FALSE;
    return result;
}

/* Fills formats that lie `stride_B` apart. */
static VkResult list_formats(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count, VkSurfaceFormatKHR *first,
                             size_t stride_B)
{
    VkSurfaceFormatKHR offered[ARRAY_SIZE(surface_formats)];
    uint32_t total = 0;
    for (size_t i = 0; i < ARRAY_SIZE(surface_formats); i++)
        if (format_is_offered(physical_device_from_handle(device)->instance, own_surface(surface), surface_formats[i]))
            offered[total++] = surface_formats[i];

    struct enumeration list = enumerate(count, first, total);
    for (uint32_t i = 0; i < list.fill_count; i++)
        *(VkSurfaceFormatKHR *)((char *)first + i * stride_B) = offered[i];
    return list.result;
}

static VkResult get_formats(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count, VkSurfaceFormatKHR *out)
{
    return list_formats(device, surface, count, out, sizeof(*out));
}

static VkResult get_formats2(VkPhysicalDevice device, const VkPhysicalDeviceSurfaceInfo2KHR *info, uint32_t *count,
                             VkSurfaceFormat2KHR *out)
{
    return list_formats(device, info->surface, count, out ? &out->surfaceFormat : NULL, sizeof(*out));
}

static VkResult get_rectangles(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count, VkRect2D *rectangles)
{
    struct enumeration list = enumerate(count, rectangles, 1);
    VkSurfaceCapabilitiesKHR capabilities;
    if (list.fill_count) {
        bool exists = get_capabilities(device, surface, &capabilities) == VK_SUCCESS;
        rectangles[0] = exists ? (VkRect2D){.extent = capabilities.maxImageExtent} : (VkRect2D){0};
    }
    return list.result;
}

static VkResult get_group_capabilities(VkDevice device, VkDeviceGroupPresentCapabilitiesKHR *out)
{
    *out = (VkDeviceGroupPresentCapabilitiesKHR){out->sType, out->pNext, .presentMask = {1},
                                                 .modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR};
    return VK_SUCCESS;
}

static VkResult get_group_modes(VkDevice device, VkSurfaceKHR surface, VkDeviceGroupPresentModeFlagsKHR *modes)
{
    *modes = VK_DEVICE_GROUP_PRESENT_MODE_LOCAL_BIT_KHR;
    return VK_SUCCESS;
}

const struct entry_point surface_queries_entry_points[] = {
    ENTRY(PHYSICAL_DEVICE, KHR_surface, vkGetPhysicalDeviceSurfaceSupportKHR, get_support),
    ENTRY(PHYSICAL_DEVICE, KHR_surface, vkGetPhysicalDeviceSurfaceCapabilitiesKHR, get_capabilities),
    ENTRY(PHYSICAL_DEVICE, KHR_surface, vkGetPhysicalDeviceSurfaceFormatsKHR, get_formats),
    ENTRY(PHYSICAL_DEVICE, KHR_surface, vkGetPhysicalDeviceSurfacePresentModesKHR, get_present_modes),
    ENTRY(PHYSICAL_DEVICE, KHR_get_surface_capabilities2, vkGetPhysicalDeviceSurfaceCapabilities2KHR,
          get_capabilities2),
    ENTRY(PHYSICAL_DEVICE, KHR_get_surface_capabilities2, vkGetPhysicalDeviceSurfaceFormats2KHR, get_formats2),
    ENTRY(PHYSICAL_DEVICE, KHR_swapchain, vkGetPhysicalDevicePresentRectanglesKHR, get_rectangles),
    ENTRY(DEVICE, KHR_swapchain, vkGetDeviceGroupPresentCapabilitiesKHR, get_group_capabilities),
    ENTRY(DEVICE, KHR_swapchain, vkGetDeviceGroupSurfacePresentModesKHR, get_group_modes),
    ENTRY(DEVICE, KHR_device_group, vkGetDeviceGroupPresentCapabilitiesKHR, get_group_capabilities),
    ENTRY(DEVICE, KHR_device_group, vkGetDeviceGroupSurfacePresentModesKHR, get_group_modes),
    {0},
};
