/* What memory an image needs, and its binding. */
#include "icd/core/chain.h"
#include "icd/core/entry_point.h"
#include "icd/core/enumerate.h"
#include "icd/device/image_support.h"
#include "icd/resource/image_modifier.h"
#include "include/modifiers.h"

void image_requirements(const struct device *device, const struct image *image, VkImageAspectFlags plane_aspect,
                        VkMemoryRequirements2 *out)
{
    const struct image_plane *plane = image_plane(image, plane_aspect);
    struct memory_needs needs = {image->size_B, image->alignment_B,
                                 image_has_usage(image, VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT),
                                 image->flags & SPARSE_FLAGS};
    if (plane_aspect && image->flags & VK_IMAGE_CREATE_DISJOINT_BIT)
        needs = (struct memory_needs){plane->offset_B + plane->layout.size_B, plane->layout.alignment_B};
    memory_requirements(device, &needs, out);

    /* Vulkan does not promise it, but programs place one image after another by adding sizes. */
    out->memoryRequirements.size = align_up(out->memoryRequirements.size, out->memoryRequirements.alignment);
}

static void get_requirements2(VkDevice device, const VkImageMemoryRequirementsInfo2 *info, VkMemoryRequirements2 *out)
{
    const VkImagePlaneMemoryRequirementsInfo *plane = FIND_IN_CHAIN(info->pNext, IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO);
    static const struct call_names names = {"vkGetImageMemoryRequirements2", "VkImagePlaneMemoryRequirementsInfo"};
    const struct image *image = image_from_handle(info->image);
    struct call call = call_begin(device_from_handle(device), &names);
    call.subject = &image->resource.base.label;
    image_requirements(call.device, image,
                       plane ? check_memory_plane(&call, "planeAspect-02282", image, plane->planeAspect) : 0, out);
    call_end(&call);
}

static void get_requirements(VkDevice device, VkImage image, VkMemoryRequirements *out)
{
    VkMemoryRequirements2 requirements = {0};
    image_requirements(device_from_handle(device), image_from_handle(image), 0, &requirements);
    *out = requirements.memoryRequirements;
}

static void get_device_requirements(VkDevice device, const VkDeviceImageMemoryRequirements *info,
                                    VkMemoryRequirements2 *out)
{
    static const struct call_names names = {"vkGetDeviceImageMemoryRequirements", "VkImageCreateInfo"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct image image;
    out->memoryRequirements = (VkMemoryRequirements){0};
    if (image_describe(&call, info->pCreateInfo, &image))
        image_requirements(call.device, &image, info->planeAspect, out);
    call_end(&call);
}

static uint32_t tiling_tag(const struct image *image)
{
    bool is_linear = image->tiling == VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT ? image->modifier == MODIFIER_LINEAR
                                                                              : image->tiling == VK_IMAGE_TILING_LINEAR;
    return is_linear ? TAG_LINEAR : TAG_TILED;
}

void image_bind(struct device *device, struct image *image, VkImageAspectFlags aspects, struct memory *memory,
                uint64_t offset_B)
{
    for (struct image_plane *plane = image->planes; plane < image->planes + image->format->plane_count; plane++) {
        struct placement place = {memory, offset_B + plane->offset_B, plane->layout.used_B, tiling_tag(image)};
        if (plane->aspect & aspects)
            binding_init(device, &plane->binding, &image->resource, &place, plane->usage & SHADER_WRITE_USAGE);
    }
}

struct image_binding_rules {
    const char *disjoint_has_plane;
    struct binding_rules whole, plane;
};

static void bind_image(struct call *call, const struct image_binding_rules *rules, const VkBindImageMemoryInfo *info)
{
    struct image *image = image_from_handle(info->image);
    struct memory *memory = memory_from_handle(info->memory);
    const VkBindImagePlaneMemoryInfo *plane = FIND_IN_CHAIN(info->pNext, BIND_IMAGE_PLANE_MEMORY_INFO);
    bool disjoint = image->flags & VK_IMAGE_CREATE_DISJOINT_BIT;
    call->subject = &image->resource.base.label;
    if (disjoint && !REQUIRE(call, plane, rules->disjoint_has_plane, "a disjoint image is bound plane by plane"))
        return;

    const VkBindImageMemorySwapchainInfoKHR *shared = FIND_IN_CHAIN(info->pNext, BIND_IMAGE_MEMORY_SWAPCHAIN_INFO_KHR);
    if (shared && shared->swapchain)
        memory = call->device->hooks->swapchain_memory(call, shared, image);
    VkImageAspectFlags aspects = format_aspects(image->format);
    if (disjoint)
        aspects = image_plane(image, check_memory_plane(call, "VUID-VkBindImagePlaneMemoryInfo-planeAspect-02284",
                                                        image, plane->planeAspect))
                      ->aspect;
    if (!call_is_sound(call))
        return;

    VkMemoryRequirements2 requirements = {0};
    image_requirements(call->device, image, aspects, &requirements);
    struct placement place = {memory, info->memoryOffset, requirements.memoryRequirements.size, tiling_tag(image)};
    if (!check_bind(call, disjoint ? &rules->plane : &rules->whole, &image_plane(image, aspects)->binding, &place,
                    &requirements.memoryRequirements))
        return;
    image_bind(call->device, image, aspects, memory, info->memoryOffset);
    if (!shared || !shared->swapchain)
        call->device->hooks->after_bind(call->device, image);
}

static VkResult bind_memory(VkDevice device, VkImage image, VkDeviceMemory memory, VkDeviceSize offset)
{
    static const struct call_names names = {"vkBindImageMemory"};
    static const struct image_binding_rules rules = {
        "image-01608",
        .whole = {"image-07460", "memory-parameter", "memoryOffset-01046", "None-10735", "None-10737", "memory-01047"},
    };
    struct call call = call_begin(device_from_handle(device), &names);
    bind_image(&call, &rules, &(VkBindImageMemoryInfo){.image = image, .memory = memory, .memoryOffset = offset});
    return call_end(&call);
}

static VkResult bind_memory2(VkDevice device, uint32_t count, const VkBindImageMemoryInfo *infos)
{
    static const struct call_names names = {"vkBindImageMemory2", "VkBindImageMemoryInfo"};
    static const struct image_binding_rules rules = {
        "image-07736",
        .whole = {"image-07460", "pNext-01632", "memoryOffset-01046", "pNext-01616", "pNext-01617", "pNext-01615"},
        .plane = {"image-07460", "pNext-01632", "memoryOffset-01046", "pNext-01620", "pNext-01621", "pNext-01619"},
    };
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        struct call call = call_begin(device_from_handle(device), &names);
        bind_image(&call, &rules, &infos[i]);
        bind_end(&call, infos[i].pNext, &result);
    }
    return result;
}

static void list_sparse_requirements(const struct image *image, uint32_t *count, VkSparseImageMemoryRequirements *out)
{
    if (!enumerate(count, out, image && image->flags & VK_IMAGE_CREATE_SPARSE_RESIDENCY_BIT).fill_count || !image)
        return;
    const struct layout *layout = &image->planes[0].layout;
    uint64_t tail_offset_B = image->first_tail_level < image->level_count
                                 ? layout->levels[image->first_tail_level].offset_B
                                 : layout->size_B;
    *out = (VkSparseImageMemoryRequirements){sparse_format_properties(image->format, image->type),
                                             image->first_tail_level, layout->size_B - tail_offset_B, tail_offset_B};
}

static void get_sparse_requirements(VkDevice device, VkImage image, uint32_t *count,
                                    VkSparseImageMemoryRequirements *out)
{
    list_sparse_requirements(image_from_handle(image), count, out);
}

static void get_sparse_requirements2(VkDevice device, const VkImageSparseMemoryRequirementsInfo2 *info, uint32_t *count,
                                     VkSparseImageMemoryRequirements2 *out)
{
    list_sparse_requirements(image_from_handle(info->image), count, out ? &out->memoryRequirements : NULL);
}

static void get_device_sparse_requirements(VkDevice device, const VkDeviceImageMemoryRequirements *info,
                                           uint32_t *count, VkSparseImageMemoryRequirements2 *out)
{
    static const struct call_names names = {"vkGetDeviceImageSparseMemoryRequirements", "VkImageCreateInfo"};
    struct call call = call_begin(device_from_handle(device), &names);
    struct image image;
    list_sparse_requirements(image_describe(&call, info->pCreateInfo, &image) ? &image : NULL, count,
                             out ? &out->memoryRequirements : NULL);
    call_end(&call);
}

const struct entry_point image_memory_entry_points[] = {
    ENTRY(DEVICE, CORE_1_0, vkGetImageMemoryRequirements, get_requirements),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_get_memory_requirements2, KHR, vkGetImageMemoryRequirements2,
                   get_requirements2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_maintenance4, KHR, vkGetDeviceImageMemoryRequirements,
                   get_device_requirements),
    ENTRY(DEVICE, CORE_1_0, vkBindImageMemory, bind_memory),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_bind_memory2, KHR, vkBindImageMemory2, bind_memory2),
    ENTRY(DEVICE, CORE_1_0, vkGetImageSparseMemoryRequirements, get_sparse_requirements),
    PROMOTED_ENTRY(DEVICE, CORE_1_1, KHR_get_memory_requirements2, KHR, vkGetImageSparseMemoryRequirements2,
                   get_sparse_requirements2),
    PROMOTED_ENTRY(DEVICE, CORE_1_3, KHR_maintenance4, KHR, vkGetDeviceImageSparseMemoryRequirements,
                   get_device_sparse_requirements),
    {0},
};
