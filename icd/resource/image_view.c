/* Creates image views. */
#include "icd/resource/image_view.h"

#include "icd/core/entry_point.h"
#include "icd/device/format_features.h"

static bool check_view(struct call *call, const VkImageViewCreateInfo *info, struct image_range *out)
{
    struct image *image = image_from_handle(info->image);
    const VkImageSubresourceRange *range = &info->subresourceRange;
    if (!REQUIRE(call, image, "image-parameter", "the image is VK_NULL_HANDLE"))
        return false;
    call->subject = &image->resource.base.label;
    REQUIRE(call, format_get(info->format), "format-parameter", "Ferry does not know format %d", info->format);
    REQUIRE(call,
            !call_is_held_to_class(call) ||
                format_features(call->device->capabilities, format_get(info->format), image->tiling),
            "None-02273", "format %d is not offered", info->format);
    if (!REQUIRE(call, range->baseMipLevel < image->level_count, "subresourceRange-01478",
                 "the image has %u levels, so no level %u", image->level_count, range->baseMipLevel))
        return false;

    bool is_3d = image->type == VK_IMAGE_TYPE_3D;
    uint32_t total = is_3d ? plane_extent_px(&image->planes[0], range->baseMipLevel).depth : image->layer_count;
    uint32_t count = info->viewType == VK_IMAGE_VIEW_TYPE_3D ? VK_REMAINING_ARRAY_LAYERS : range->layerCount;
    count = remaining_count(range->baseArrayLayer, count, total);
    REQUIRE(call, range_fits(range->baseArrayLayer, count, total),
            is_3d ? "subresourceRange-02725" : "subresourceRange-06725", "%u layers from %u on pass the image's %u",
            count, range->baseArrayLayer, total);

    /* An attachment has all aspects of its format, whatever the view says, unless the view picks a plane. */
    VkImageAspectFlags aspects = format_aspects(image->format);
    if (format_is_multi_planar(image->format))
        aspects = image_plane(image, range->aspectMask)->aspect;
    *out = (struct image_range){image, aspects, range->baseMipLevel, range->baseArrayLayer, count};
    return call_is_sound(call);
}

static VkResult create_image_view(VkDevice device_handle, const VkImageViewCreateInfo *info,
                                  const VkAllocationCallbacks *allocator, VkImageView *handle)
{
    static const struct call_names names = {"vkCreateImageView", "VkImageViewCreateInfo"};
    struct device *device = device_from_handle(device_handle);
    struct call call = call_begin(device, &names);
    *handle = VK_NULL_HANDLE;

    struct image_range range;
    if (!check_view(&call, info, &range))
        return call_end(&call);
    struct image_view *view = object_create(&device->allocator, allocator, sizeof(*view), VK_OBJECT_TYPE_IMAGE_VIEW);
    if (!view)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    view->range = range;
    view->format = format_get(info->format);
    view->image_ref = weak_ref_retain(range.image->resource.ref);
    *handle = image_view_to_handle(view);
    return VK_SUCCESS;
}

static void destroy_image_view(VkDevice device, VkImageView handle, const VkAllocationCallbacks *allocator)
{
    struct image_view *view = image_view_from_handle(handle);
    if (view)
        weak_ref_release(view->image_ref);
    object_destroy(&device_from_handle(device)->allocator, allocator, view);
}

const struct entry_point image_view_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateImageView, create_image_view),
    ENTRY(DEVICE, CORE_1_0, vkDestroyImageView, destroy_image_view),
    {0},
};
