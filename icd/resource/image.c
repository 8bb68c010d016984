/* Creates images, and tells where their subresources lie. */
#include "icd/resource/image.h"

#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/device/format_features.h"
#include "icd/device/image_support.h"
#include "icd/resource/image_layouts.h"
#include "icd/resource/image_modifier.h"
#include "memory/sparse_layout.h"

#define STRESSED_PADDING_B 256

/* Without the feature, sparse flags mean nothing. */
static struct image_flags flags_of(const struct call *call, const VkImageCreateInfo *info)
{
    struct image_flags flags = image_flags_of(info->pNext, info->flags, info->usage);
    if (!call->device->features.sparseBinding && !call_is_held_to_class(call))
        flags.create &= ~(VkFlags64)SPARSE_FLAGS;
    return flags;
}

static bool check_shape(struct call *call, const VkImageCreateInfo *info, const struct format *format)
{
    if (!REQUIRE(call, format, info->format ? "format-parameter" : "pNext-01975", "Ferry does not know format %d",
                 info->format) ||
        !REQUIRE(call, (uint32_t)info->imageType <= VK_IMAGE_TYPE_3D, "imageType-parameter",
                 "there is no image type %d", info->imageType))
        return false;

    const struct capabilities *offered = call->device->capabilities;
    struct image_kind kind = {format, info->imageType, info->tiling, flags_of(call, info)};
    bool is_held_to_offer = call_is_held_to_class(call) || kind.flags.create & SPARSE_FLAGS ||
                            kind.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    struct image_support support = is_held_to_offer
                                       ? image_support(offered, &kind)
                                       : (struct image_support){.limits = image_storage_limits(offered, &kind)};
    if (!REQUIRE(call, !support.obstacle, "imageCreateMaxMipLevels-02251",
                 "an image is not offered, for its %s: %dD, %s with tiling %d, usage %#" PRIx64 " and flags %#" PRIx64,
                 support.obstacle, info->imageType + 1, format->name, info->tiling, kind.flags.usage,
                 kind.flags.create))
        return false;

    const VkImageFormatProperties *limits = &support.limits;
    const struct {
        const char *name;
        uint32_t value, most;
        const char *zero_rule, *most_rule;
    } counts[] = {
        {"the width", info->extent.width, limits->maxExtent.width, "extent-00944", "extent-02252"},
        {"the height", info->extent.height, limits->maxExtent.height, "extent-00945", "extent-02253"},
        {"the depth", info->extent.depth, limits->maxExtent.depth, "extent-00946", "extent-02254"},
        {"mipLevels", info->mipLevels, MIN(full_level_count(info->extent), limits->maxMipLevels), "mipLevels-00947",
         "mipLevels-00958"},
        {"arrayLayers", info->arrayLayers, limits->maxArrayLayers, "arrayLayers-00948", "arrayLayers-02256"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(counts); i++)
        REQUIRE(call, counts[i].value && counts[i].value <= counts[i].most,
                counts[i].value ? counts[i].most_rule : counts[i].zero_rule,
                "%s is %u, but this image can have 1 to %u", counts[i].name, counts[i].value, counts[i].most);
    if (REQUIRE(call, is_one_bit(info->samples), "samples-parameter", "%u is no sample count", info->samples))
        REQUIRE(call, info->samples & limits->sampleCounts, "samples-02258",
                "the sample count is %u, but this image can have only those of the mask %#x", info->samples,
                limits->sampleCounts);
    return call_is_sound(call);
}

/* `given` is the plane's explicit layout, if any. */
static bool describe_plane(struct call *call, const VkImageCreateInfo *info, const struct plane *description,
                           const VkSubresourceLayout *given, struct image *image, struct image_plane *plane)
{
    const struct settings *settings = call->device->settings;
    const struct format *format = format_get(description->format);
    *plane = (struct image_plane){
        .format = format,
        .aspect = description->aspect,
        .extent_px = {(uint32_t)divide_up(info->extent.width, 1u << description->x_shift),
                      (uint32_t)divide_up(info->extent.height, 1u << description->y_shift), info->extent.depth},
    };
    /* No stress changes a captured texture, even in a program that ignores its offset, as vkcube does. */
    bool pads = settings->stress & STRESS_PITCH && info->tiling == VK_IMAGE_TILING_LINEAR &&
                !(settings->captures_textures && info->usage & VK_IMAGE_USAGE_SAMPLED_BIT);
    struct layout_request request = {
        .width_px = plane->extent_px.width,
        .height_px = plane->extent_px.height,
        .depth = plane->extent_px.depth,
        .slices_per_depth = info->arrayLayers * info->samples,
        .level_count = info->mipLevels,
        .element_B = format->element_B,
        .block_width_px = format->block_width_px,
        .block_height_px = format->block_height_px,
        .block_depth_px = image->slice_depth_px,
        .tiled = info->tiling != VK_IMAGE_TILING_LINEAR && info->tiling != VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT,
        .modifier = image->modifier,
        .padding_B = pads ? STRESSED_PADDING_B : 0,
    };
    if (given)
        return lay_out_explicitly(call, info, request, given, plane);
    if (image->flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT)
        image->first_tail_level = layout_init_sparse(&plane->layout, &request, image->type == VK_IMAGE_TYPE_3D);
    else
        layout_init(&plane->layout, &request);
    return true;
}

/* One plane follows another, unless the program has placed them. */
static void place_planes(struct image *image, bool are_placed)
{
    uint64_t used_B = 0;
    for (struct image_plane *plane = image->planes; plane < image->planes + image->format->plane_count; plane++) {
        const struct layout *layout = &plane->layout;
        if (!are_placed && !(image->flags & VK_IMAGE_CREATE_DISJOINT_BIT))
            plane->offset_B = align_up(used_B, layout->alignment_B);
        used_B = add_saturating(plane->offset_B, layout->used_B);
        uint64_t start_B = are_placed ? plane->offset_B : align_up(image->size_B, layout->alignment_B);
        image->size_B = MAX(image->size_B, add_saturating(start_B, layout->size_B));
        image->alignment_B = MAX(image->alignment_B, layout->alignment_B);
    }
}

bool image_describe(struct call *call, const VkImageCreateInfo *info, struct image *image)
{
    const struct format *format = format_get(info->format);
    struct modifier_choice choice;
    if (!check_shape(call, info, format) || !choose_modifier(call, info, format, &choice))
        return false;

    struct image_flags flags = flags_of(call, info);
    *image = (struct image){
        .format = format,
        .features = format_features(call->device->capabilities, format, info->tiling),
        .flags = format_is_multi_planar(format) ? flags.create : flags.create & ~VK_IMAGE_CREATE_DISJOINT_BIT,
        .type = info->imageType,
        .tiling = info->tiling,
        .modifier = choice.modifier,
        .level_count = info->mipLevels,
        .layer_count = info->arrayLayers,
        .sample_count = info->samples,
        .slice_depth_px = info->imageType == VK_IMAGE_TYPE_3D ? format->block_depth_px : 1,
        .separate_stencil_usage = flags.separate_stencil_usage,
    };

    for (uint32_t i = 0; i < format->plane_count; i++) {
        struct image_plane *plane = &image->planes[i];
        if (!describe_plane(call, info, &format->planes[i], choice.layouts ? &choice.layouts[i] : NULL, image, plane))
            return false;
        plane->usage = plane->aspect == VK_IMAGE_ASPECT_STENCIL_BIT ? flags.stencil_usage : flags.usage;
    }
    place_planes(image, choice.layouts);
    return true;
}

/* What a skipped draw overwrites needs none. maintenance9 leaves owners to tiled attachments. */
static bool needs_owner(const struct device *device, const struct image *image)
{
    if (device->settings->skip_draws && image_has_usage(image, SHADER_WRITE_USAGE))
        return false;
    return !device->features.maintenance9 ||
           (image->tiling != VK_IMAGE_TILING_LINEAR && image_has_usage(image, ATTACHMENT_USAGE));
}

VkResult image_create(VkDevice device_handle, const VkImageCreateInfo *info, const VkAllocationCallbacks *allocator,
                      VkImage *handle)
{
    static const struct call_names names = {"vkCreateImage", "VkImageCreateInfo"};
    struct device *device = device_from_handle(device_handle);
    struct call call = call_begin(device, &names);
    *handle = VK_NULL_HANDLE;

    struct image shape;
    if (!image_describe(&call, info, &shape))
        return call_end(&call);
    uint64_t most_B = image_most_size_B(device->capabilities);
    if (shape.size_B > most_B) {
        report(device->instance, &(struct report){SEVERITY_WARNING, .command = names.command},
               "the image takes %" PRIu64 " bytes, more than maxResourceSize, %" PRIu64 "%s", shape.size_B, most_B,
               device->capabilities->class_note);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }

    if (device->follows_images)
        shape.followed_layer_count = image_has_slice_layouts(device, &shape) ? info->extent.depth : shape.layer_count;
    /* A transition of one alias, as in another process, counts for the others. So what one has seen proves nothing. */
    const VkExternalMemoryImageCreateInfo *external = FIND_IN_CHAIN(info->pNext, EXTERNAL_MEMORY_IMAGE_CREATE_INFO);
    bool is_shared = external && (external->handleTypes & VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT ||
                                  shape.tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT);
    shape.layouts_known = call.strict && !(shape.flags & VK_IMAGE_CREATE_ALIAS_BIT) && !is_shared;
    shape.has_owner = info->sharingMode == VK_SHARING_MODE_EXCLUSIVE && needs_owner(device, &shape);

    size_t state_count = (size_t)shape.format->plane_count * shape.level_count * shape.followed_layer_count;
    struct image *image = resource_create(device, allocator, sizeof(*image) + state_count * sizeof(image->states[0]),
                                          VK_OBJECT_TYPE_IMAGE);
    if (!image)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    shape.resource = image->resource;
    *image = shape;
    for (size_t i = 0; i < state_count; i++)
        atomic_init(&image->states[i].layout, info->initialLayout);
    VkResult result = image->flags & SPARSE_FLAGS
                          ? reserve_addresses(device, image->size_B, allocator, &image->reserved)
                          : VK_SUCCESS;
    if (result != VK_SUCCESS) {
        image_destroy(device_handle, image_to_handle(image), allocator);
        return result;
    }
    if (image->reserved)
        image_bind(device, image, format_aspects(image->format), image->reserved, 0);
    *handle = image_to_handle(image);
    return VK_SUCCESS;
}

void image_destroy(VkDevice device, VkImage handle, const VkAllocationCallbacks *allocator)
{
    struct image *image = image_from_handle(handle);
    if (!image)
        return;
    resource_retire(device_from_handle(device), &image->resource);
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        binding_finish(device_from_handle(device), &image->planes[i].binding);
    memory_free(device, memory_to_handle(image->reserved), allocator);
    resource_destroy(device_from_handle(device), allocator, image);
}

static void describe_subresource(struct call *call, const char *plane_rule, const struct image *image,
                                 const VkImageSubresource *subresource, VkSubresourceLayout2KHR *out)
{
    out->subresourceLayout = (VkSubresourceLayout){0};
    REQUIRE(call, subresource->mipLevel < image->level_count, "mipLevel-01716",
            "the image has %u levels, so no level %u", image->level_count, subresource->mipLevel);
    REQUIRE(call, subresource->arrayLayer < image->layer_count, "arrayLayer-01717",
            "the image has %u layers, so no layer %u", image->layer_count, subresource->arrayLayer);
    const struct image_plane *plane =
        image_plane(image, check_memory_plane(call, plane_rule, image, subresource->aspectMask));
    if (!call_is_sound(call))
        return;

    const struct level_layout *level = &plane->layout.levels[subresource->mipLevel];
    uint32_t slices_per_layer = level->slice_count / image->layer_count;
    uint64_t layer_B = level->slice_pitch_B * slices_per_layer;
    out->subresourceLayout = (VkSubresourceLayout){
        .offset = plane->offset_B + level->offset_B + layer_B * subresource->arrayLayer,
        .size = layer_B,
        .rowPitch = level->row_pitch_B,
        .arrayPitch = layer_B,
        .depthPitch = level->slice_pitch_B,
    };

    /* Under the memcpy flag, host copies use tightly packed rows: untiling is as fast as memcpy. */
    VkSubresourceHostMemcpySizeEXT *memcpy_size = FIND_IN_CHAIN(out->pNext, SUBRESOURCE_HOST_MEMCPY_SIZE_EXT);
    if (memcpy_size)
        memcpy_size->size = (uint64_t)level->width_el * level->height_el * slices_per_layer * plane->format->element_B;
}

static void get_layout(VkDevice device, const struct call_names *names, const char *plane_rule, VkImage handle,
                       const VkImageSubresource *subresource, VkSubresourceLayout2KHR *out)
{
    const struct image *image = image_from_handle(handle);
    struct call call = call_begin(device_from_handle(device), names);
    call.subject = &image->resource.base.label;
    describe_subresource(&call, plane_rule, image, subresource, out);
    call_end(&call);
}

static void get_subresource_layout(VkDevice device, VkImage image, const VkImageSubresource *subresource,
                                   VkSubresourceLayout *out)
{
    static const struct call_names names = {"vkGetImageSubresourceLayout"};
    VkSubresourceLayout2KHR layout = {0};
    get_layout(device, &names, "tiling-09433", image, subresource, &layout);
    *out = layout.subresourceLayout;
}

static void get_subresource_layout2(VkDevice device, VkImage image, const VkImageSubresource2KHR *subresource,
                                    VkSubresourceLayout2KHR *out)
{
    static const struct call_names names = {"vkGetImageSubresourceLayout2"};
    get_layout(device, &names, "tiling-09435", image, &subresource->imageSubresource, out);
}

static void get_device_subresource_layout(VkDevice device, const VkDeviceImageSubresourceInfoKHR *info,
                                          VkSubresourceLayout2KHR *out)
{
    static const struct call_names shape_names = {"vkGetDeviceImageSubresourceLayout", "VkImageCreateInfo"};
    static const struct call_names names = {"vkGetDeviceImageSubresourceLayout", "VkDeviceImageSubresourceInfo"};
    struct call call = call_begin(device_from_handle(device), &shape_names);
    struct image image;
    if (image_describe(&call, info->pCreateInfo, &image)) {
        call.names = &names;
        describe_subresource(&call, NULL, &image, &info->pSubresource->imageSubresource, out);
    }
    call_end(&call);
}

const struct entry_point image_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkCreateImage, image_create),
    ENTRY(DEVICE, CORE_1_0, vkDestroyImage, image_destroy),
    ENTRY(DEVICE, CORE_1_0, vkGetImageSubresourceLayout, get_subresource_layout),
    ENTRY_1_4(KHR_maintenance5, KHR, vkGetImageSubresourceLayout2, get_subresource_layout2),
    ENTRY(DEVICE, EXT_host_image_copy, vkGetImageSubresourceLayout2EXT, get_subresource_layout2),
    ENTRY_1_4(KHR_maintenance5, KHR, vkGetDeviceImageSubresourceLayout, get_device_subresource_layout),
    {0},
};
