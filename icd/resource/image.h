/* Images. Each aspect is a plane of its own, so depth and stencil are never interleaved. */
#pragma once

#include "formats/format.h"
#include "icd/resource/binding.h"
#include "memory/layout.h"

#define ATTACHMENT_USAGE (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)
#define SHADER_WRITE_USAGE (ATTACHMENT_USAGE | VK_IMAGE_USAGE_STORAGE_BIT)

struct image_plane {
    const struct format *format;
    VkImageAspectFlagBits aspect;
    VkImageUsageFlags usage;
    VkExtent3D extent_px;
    struct layout layout;
    uint64_t offset_B; /* from the start of the image's memory, or of its own if the planes are disjoint */
    struct binding binding;
};

enum contents {
    CONTENTS_WRITTEN = 1 << 0,    /* by a transfer or a clear, since they were last given up */
    CONTENTS_LACK_DRAW = 1 << 1,  /* a draw that was skipped would have changed them, or what they were made from */
    CONTENTS_OWE_POISON = 1 << 2, /* they were given up, and get poison if they are read before anything is drawn */
};

struct subresource_state {
    _Atomic VkImageLayout layout;
    atomic_uint contents;
};

struct image {
    struct resource resource;
    const struct format *format;
    VkFormatFeatureFlags2 features;
    VkImageCreateFlags flags;
    VkImageType type;
    VkImageTiling tiling;
    uint64_t modifier; /* if the tiling says so */
    uint32_t level_count, layer_count, sample_count;
    uint8_t slice_depth_px; /* 1, unless both the image and its blocks are 3D */
    bool separate_stencil_usage;
    bool has_owner; /* its contents belong to one queue family at a time */
    uint64_t size_B;
    uint32_t alignment_B;
    struct image_plane planes[MAX_PLANES];
    struct memory *reserved;   /* NULL unless it is sparse */
    uint32_t first_tail_level; /* if it is partly resident */

    /* A state for each plane, level and followed layer, if the device follows images; else there are no such layers. */
    uint32_t followed_layer_count;
    bool layouts_known; /* they are checked, and no alias changes them */
    atomic_bool warned_of_readback;
    struct captured_texture
        *_Atomic texture; /* while it is followed to be captured as one; it then owes zeros, not poison */
    struct subresource_state states[];
};
DEFINE_HANDLE(image, VkImage)

/* vkCreateImage and vkDestroyImage. */
VkResult image_create(VkDevice device_handle, const VkImageCreateInfo *info, const VkAllocationCallbacks *allocator,
                      VkImage *handle);
void image_destroy(VkDevice device, VkImage handle, const VkAllocationCallbacks *allocator);

/* Works out an image's shape in memory. Refuses what no image can be, and leaves `resource` alone. */
bool image_describe(struct call *call, const VkImageCreateInfo *info, struct image *image);

/* `plane_aspect` is 0 for the whole image. */
void image_requirements(const struct device *device, const struct image *image, VkImageAspectFlags plane_aspect,
                        VkMemoryRequirements2 *out);

/* Binds the planes of `aspects`, to memory that is known to hold them. */
void image_bind(struct device *device, struct image *image, VkImageAspectFlags aspects, struct memory *memory,
                uint64_t offset_B);

/* The plane of the lowest of `aspects` that the image has, or else its first. */
static inline const struct image_plane *image_plane(const struct image *image, VkImageAspectFlags aspects)
{
    for (uint32_t i = 0; i < image->format->plane_count; i++)
        if (image->planes[i].aspect & aspects)
            return &image->planes[i];
    return &image->planes[0];
}

static inline bool image_has_usage(const struct image *image, VkImageUsageFlags usage)
{
    return (image->planes[0].usage | image->planes[1].usage) & usage;
}

/* Whether its texels may be written without a command that names it. */
static inline bool image_shares_texels(const struct image *image)
{
    return image->tiling != VK_IMAGE_TILING_OPTIMAL || image->flags & VK_IMAGE_CREATE_ALIAS_BIT;
}

static inline VkExtent3D plane_extent_px(const struct image_plane *plane, uint32_t level)
{
    VkExtent3D extent = plane->extent_px;
    return (VkExtent3D){MAX(extent.width >> level, 1), MAX(extent.height >> level, 1), MAX(extent.depth >> level, 1)};
}

/* Some layers of one level. The layers of a 3D image are its texels in depth here. */
struct image_range {
    struct image *image;
    VkImageAspectFlags aspects;
    uint32_t level, first_layer, layer_count;
};

/* The range of some layers as Vulkan counts them, for which the one layer of a 3D image is all of its slices. */
static inline struct image_range image_slices(struct image *image, VkImageAspectFlags aspects, uint32_t level,
                                              uint32_t first_layer, uint32_t layer_count)
{
    if (image->type == VK_IMAGE_TYPE_3D)
        return (struct image_range){image, aspects, level, 0, plane_extent_px(&image->planes[0], level).depth};
    return (struct image_range){image, aspects, level, first_layer, layer_count};
}

/* How many slices hold so many layers of a range, for each sample. */
static inline uint32_t image_slice_count(const struct image *image, uint32_t layer_count)
{
    return image->slice_depth_px == 1 ? layer_count : (uint32_t)divide_up(layer_count, image->slice_depth_px);
}

static inline uint32_t range_slice_count(const struct image_range *range)
{
    return image_slice_count(range->image, range->layer_count) * range->image->sample_count;
}

/* The window at an element in the first layer of a range. The plane must be bound. */
static inline struct window range_window(const struct image_range *range, const struct image_plane *plane,
                                         VkOffset2D offset_el)
{
    uint32_t slice = range->first_layer ? range->first_layer / range->image->slice_depth_px : 0;
    return (struct window){layout_surface(&plane->layout, plane->binding.bytes, range->level), (uint32_t)offset_el.x,
                           (uint32_t)offset_el.y, slice * range->image->sample_count};
}

/* Vulkan's counts may say "all that remain"; a first one past the end leaves none. */
static inline uint32_t remaining_count(uint32_t first, uint32_t count, uint32_t total)
{
    return count != VK_REMAINING_ARRAY_LAYERS ? count : total - MIN(first, total);
}
