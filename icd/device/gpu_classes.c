/* A discrete and a mobile GPU, as their differences from the default device. docs/devices.md says whose figures these
 * are. */
#include "icd/device/classes.h"

#define BAR_HEAP_B (UINT64_C(256) << 20)
#define HOST_MEMORY (MEMORY(HOST_VISIBLE) | MEMORY(HOST_COHERENT))

static bool is_between(const struct format *format, VkFormat first, VkFormat last)
{
    return format->id >= first && format->id <= last;
}

static bool is_bc(const struct format *format)
{
    return is_between(format, VK_FORMAT_BC1_RGB_UNORM_BLOCK, VK_FORMAT_BC7_SRGB_BLOCK);
}

/* What both kinds of GPU keep: neither has 3D blocks, or blits channels that its samplers cannot read. */
static VkFormatFeatureFlags2 gpu_image_features(const struct format *format)
{
    if (format->stand_in)
        return ~(FEATURE(BLIT_SRC) | FEATURE(BLIT_DST) | FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) |
                 FEATURE(SAMPLED_IMAGE_FILTER_CUBIC));
    return format->block_depth_px > 1 ? 0 : UINT64_MAX;
}

static void describe_any_gpu(struct capabilities *device)
{
    VkPhysicalDeviceLimits *limits = &device->properties.limits;
    limits->maxImageDimension1D = limits->maxImageDimension2D = limits->maxImageDimensionCube = 16384;
    static const enum extension lacking[] = {EXTENSION_EXT_rgba10x6_formats, EXTENSION_EXT_texture_compression_astc_3d};
    capabilities_drop(device, lacking, ARRAY_SIZE(lacking));
    device->features.formatRgba10x6WithoutYCbCrSampler = device->features.textureCompressionASTC_3D = false;
}

static VkFormatFeatureFlags2 discrete_image_features(const struct format *format, VkImageTiling tiling)
{
    bool lacks = (format_is_compressed(format) && !is_bc(format)) ||
                 is_between(format, VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_B8G8R8_SRGB) ||
                 format->id == VK_FORMAT_D24_UNORM_S8_UINT || format->id == VK_FORMAT_X8_D24_UNORM_PACK32;
    return lacks ? 0 : gpu_image_features(format);
}

void describe_discrete_device(struct capabilities *device)
{
    enum { VIDEO_HEAP, HOST_HEAP, BAR_HEAP };
    describe_any_gpu(device);
    uint64_t memory_B = device->memory.memoryHeaps[0].size;
    device->memory = (VkPhysicalDeviceMemoryProperties){
        .memoryTypeCount = 4,
        .memoryTypes = {{MEMORY(DEVICE_LOCAL), VIDEO_HEAP},
                        {HOST_MEMORY, HOST_HEAP},
                        {MEMORY(DEVICE_LOCAL) | HOST_MEMORY, BAR_HEAP},
                        {HOST_MEMORY | MEMORY(HOST_CACHED), HOST_HEAP}},
        .memoryHeapCount = 3,
        .memoryHeaps = {[VIDEO_HEAP] = {memory_B, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT},
                        [HOST_HEAP] = {memory_B},
                        [BAR_HEAP] = {MIN(BAR_HEAP_B, memory_B), VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}},
    };
    /* An alignment as coarse as the granularity would keep neighbours apart by itself. */
    device->properties.limits.bufferImageGranularity = 1024;
    device->most_alignment_B = 256;

    device->families[2].minImageTransferGranularity = (VkExtent3D){16, 16, 8};
    device->image_features = discrete_image_features;
    device->swapchain.most_images = 0;

    static const enum extension lacking[] = {EXTENSION_EXT_texture_compression_astc_hdr, EXTENSION_KHR_maintenance11};
    capabilities_drop(device, lacking, ARRAY_SIZE(lacking));
    union features *features = &device->features;
    features->textureCompressionETC2 = features->textureCompressionASTC_LDR = features->textureCompressionASTC_HDR =
        false;
    features->maintenance11 = false;
}

static VkFormatFeatureFlags2 mobile_image_features(const struct format *format, VkImageTiling tiling)
{
    if (is_between(format, VK_FORMAT_R32_UINT, VK_FORMAT_R32G32B32A32_SFLOAT))
        return ~(FEATURE(SAMPLED_IMAGE_FILTER_LINEAR) | FEATURE(SAMPLED_IMAGE_FILTER_CUBIC));
    return is_bc(format) ? 0 : gpu_image_features(format);
}

void describe_mobile_device(struct capabilities *device)
{
    static const VkMemoryPropertyFlags types[] = {HOST_MEMORY, MEMORY(HOST_VISIBLE) | MEMORY(HOST_CACHED),
                                                  MEMORY(LAZILY_ALLOCATED)};
    describe_any_gpu(device);
    device->memory.memoryTypeCount = ARRAY_SIZE(types);
    for (size_t i = 0; i < ARRAY_SIZE(types); i++)
        device->memory.memoryTypes[i].propertyFlags = MEMORY(DEVICE_LOCAL) | types[i];

    device->family_count = 1;
    device->families[0].queueCount = 2;
    capabilities_drop_sparse(device);
    device->features.textureCompressionBC = false;
    device->image_features = mobile_image_features;
    device->swapchain.extra_images = 1;
    device->swapchain.red_first = true;
}
