/* What surfaces can do. Frames are converted for a window, so all surfaces have the same formats and modes. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/physical_device.h"
#include "icd/wsi/surface.h"

/* The current extent of a surface that takes the size of its swapchain. */
#define ANY_EXTENT UINT32_MAX

static const VkFormat surface_formats[] = {
    VK_FORMAT_B8G8R8A8_UNORM,           VK_FORMAT_B8G8R8A8_SRGB,
    VK_FORMAT_R8G8B8A8_UNORM,           VK_FORMAT_R8G8B8A8_SRGB,
    VK_FORMAT_A2B10G10R10_UNORM_PACK32, VK_FORMAT_A2R10G10B10_UNORM_PACK32,
    VK_FORMAT_R16G16B16A16_SFLOAT,
};

/* There is no refresh to wait for and no frame is dropped, so these are all one, and any may follow any other. */
static const VkPresentModeKHR present_modes[] = {VK_PRESENT_MODE_FIFO_KHR, VK_PRESENT_MODE_FIFO_RELAXED_KHR,
                                                 VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR};

bool surface_has_format(VkFormat format, VkColorSpaceKHR color_space)
{
    for (size_t i = 0; i < ARRAY_SIZE(surface_formats); i++)
        if (surface_formats[i] == format)
            return color_space == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR;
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

VkResult surface_capabilities(const struct wsi_surface *surface, VkSurfaceCapabilitiesKHR *out)
{
    *out = (VkSurfaceCapabilitiesKHR){
        .minImageCount = MIN_SWAPCHAIN_IMAGES,
        .maxImageCount = MAX_SWAPCHAIN_IMAGES,
        .currentExtent = {ANY_EXTENT, ANY_EXTENT},
        .minImageExtent = {1, 1},
        .maxImageExtent = {MAX_IMAGE_DIMENSION, MAX_IMAGE_DIMENSION},
        .maxImageArrayLayers = 1,
        .supportedTransforms = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .currentTransform = VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR,
        .supportedCompositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR | VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR |
                                   (surface->window ? 0 : VK_COMPOSITE_ALPHA_POST_MULTIPLIED_BIT_KHR),
        .supportedUsageFlags = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT |
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                               VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT |
                               VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT,
    };
    if (!surface->window)
        return VK_SUCCESS;
    VkResult result = window_extent(surface->window, &out->currentExtent);
    out->minImageExtent = out->maxImageExtent = out->currentExtent;
    return result;
}

static VkResult get_support(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR handle, VkBool32 *supported)
{
    const struct wsi_surface *surface = wsi_surface_from_handle(handle);
    *supported = !surface->window || window_is_supported(surface->window);
    return VK_SUCCESS;
}

static VkResult get_capabilities(VkPhysicalDevice device, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out)
{
    return surface_capabilities(wsi_surface_from_handle(surface), out);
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

    VkSurfacePresentScalingCapabilitiesEXT *scaling =
        FIND_IN_CHAIN(out->pNext, SURFACE_PRESENT_SCALING_CAPABILITIES_EXT);
    if (scaling)
        *scaling = (VkSurfacePresentScalingCapabilitiesEXT){
            scaling->sType,
            scaling->pNext,
            .minScaledImageExtent = out->surfaceCapabilities.minImageExtent,
            .maxScaledImageExtent = out->surfaceCapabilities.maxImageExtent,
        };

    VkImageUsageFlags2CreateInfoKHR *usage = FIND_IN_CHAIN(out->pNext, IMAGE_USAGE_FLAGS_2_CREATE_INFO_KHR);
    if (usage)
        usage->usage = out->surfaceCapabilities.supportedUsageFlags;

    VkSurfaceProtectedCapabilitiesKHR *protection = FIND_IN_CHAIN(out->pNext, SURFACE_PROTECTED_CAPABILITIES_KHR);
    if (protection)
        protection->supportsProtected = VK_FALSE;
    return result;
}

static VkResult get_formats(VkPhysicalDevice device, VkSurfaceKHR surface, uint32_t *count, VkSurfaceFormatKHR *out)
{
    struct enumeration list = enumerate(count, out, ARRAY_SIZE(surface_formats));
    for (uint32_t i = 0; i < list.fill_count; i++)
        out[i] = (VkSurfaceFormatKHR){surface_formats[i], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return list.result;
}

static VkResult get_formats2(VkPhysicalDevice device, const VkPhysicalDeviceSurfaceInfo2KHR *info, uint32_t *count,
                             VkSurfaceFormat2KHR *out)
{
    struct enumeration list = enumerate(count, out, ARRAY_SIZE(surface_formats));
    for (uint32_t i = 0; i < list.fill_count; i++)
        out[i].surfaceFormat = (VkSurfaceFormatKHR){surface_formats[i], VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
    return list.result;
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
