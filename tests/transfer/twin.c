/* Keeps an image and its model side by side, and draws random images and regions. */
#include "tests/transfer/twin.h"

#include <math.h>

#define FOR_EACH_PICTURE(part, level, twin)                                      \
    for (uint32_t part = 0; (part) < (twin)->image.format->part_count; (part)++) \
        for (uint32_t level = 0; (level) < (twin)->image.info.mipLevels; (level)++)

static VkImageSubresourceLayers picture_layers(const struct twin *twin, uint32_t part, uint32_t level)
{
    return (VkImageSubresourceLayers){twin->image.format->parts[part].aspect, level, 0, twin->visible.info.arrayLayers};
}

/* The eight bits beside a 24-bit depth are undefined. */
static void clear_undefined_bits(struct picture *picture)
{
    if (picture->format->id == VK_FORMAT_X8_D24_UNORM_PACK32)
        for (size_t at_B = 3, size_B = picture_size_B(picture); at_B < size_B; at_B += 4)
            picture->data[at_B] = 0;
}

/* No command without a shader writes or reads single samples. Ferry stores them like layers, so an alias does. */
static struct image alias_samples_as_layers(const struct image *image, struct image_options options)
{
    options.layers = image->info.arrayLayers * options.samples;
    options.samples = VK_SAMPLE_COUNT_1_BIT;
    options.unbound = true;
    struct image alias = make_image(options);
    assert_vk(vkBindImageMemory(gpu.device, alias.handle, image->memory, 0));
    RUN(change_layout, &alias, VK_IMAGE_LAYOUT_UNDEFINED, GENERAL);
    return alias;
}

struct twin *make_twin(struct image_options options)
{
    if (options.samples <= 1 &&
        format_features(options.format, options.tiling) & VK_FORMAT_FEATURE_2_HOST_IMAGE_TRANSFER_BIT_EXT)
        options.usage |= VK_IMAGE_USAGE_HOST_TRANSFER_BIT_EXT;
    struct twin *twin = scratch(sizeof(*twin));
    twin->image = make_image(options);
    twin->visible = options.samples > 1 ? alias_samples_as_layers(&twin->image, options) : twin->image;

    uint64_t offsets_B[3][TWIN_LEVELS], size_B = 0;
    FOR_EACH_PICTURE(part, level, twin) {
        VkImageSubresourceLayers layers = picture_layers(twin, part, level);
        VkExtent3D extent = level_extent(&twin->image, layers);
        struct picture *model = &twin->model[part][level];
        *model = (struct picture){format_info(twin->image.format->parts[part].format), extent.width, extent.height,
                                  extent.depth * layers.layerCount};
        model->data = random_bytes(picture_size_B(model));
        clear_undefined_bits(model);
        offsets_B[part][level] = size_B;
        size_B += align_up(picture_size_B(model), ANY_ELEMENT_ALIGNMENT_B);
    }
    twin->staging = make_buffer(size_B, NULL);
    FOR_EACH_PICTURE(part, level, twin) {
        twin->actual[part][level] = twin->model[part][level];
        twin->actual[part][level].data = twin->staging.data + offsets_B[part][level];
    }
    store_twin(twin);
    return twin;
}

static uint32_t staging_regions(const struct twin *twin, VkBufferImageCopy *regions)
{
    uint32_t count = 0;
    FOR_EACH_PICTURE(part, level, twin) {
        VkImageSubresourceLayers layers = picture_layers(twin, part, level);
        regions[count++] = (VkBufferImageCopy){.bufferOffset = twin->actual[part][level].data - twin->staging.data,
                                               .imageSubresource = layers,
                                               .imageExtent = level_extent(&twin->image, layers)};
    }
    return count;
}

void store_twin(struct twin *twin)
{
    FOR_EACH_PICTURE(part, level, twin) {
        const struct picture *model = &twin->model[part][level];
        memcpy(twin->actual[part][level].data, model->data, picture_size_B(model));
    }
    VkBufferImageCopy regions[3 * TWIN_LEVELS];
    uint32_t count = staging_regions(twin, regions);
    RUN(vkCmdCopyBufferToImage, twin->staging.handle, twin->visible.handle, GENERAL, count, regions);
}

void fetch_twin(struct twin *twin)
{
    /* What the buffer still holds must not pass for a download. */
    memset(twin->staging.data, 0xa5, twin->staging.size_B);
    VkBufferImageCopy regions[3 * TWIN_LEVELS];
    uint32_t count = staging_regions(twin, regions);
    RUN(vkCmdCopyImageToBuffer, twin->visible.handle, GENERAL, twin->staging.handle, count, regions);
}

struct picture *twin_model(struct twin *twin, VkImageSubresourceLayers layers)
{
    const struct format_info *format = twin->image.format;
    return &twin->model[format_part(format, layers.aspectMask) - format->parts][layers.mipLevel];
}

void tame_floats(struct twin *twin)
{
    FOR_EACH_PICTURE(part, level, twin) {
        const struct picture *model = &twin->model[part][level];
        if (model->format->compressed || (model->format->kind != SFLOAT && model->format->kind != UFLOAT))
            continue;
        FOR_EACH_POSITION(at, picture_extent_el(model)) {
            struct color color;
            for (unsigned i = 0; i < 4; i++)
                color.channels[i] = ldexp(random_unit() * 1.5 - 0.25, random_below(8) ? 0 : (int)random_below(16) - 8);
            encode_texel(model->format, color, picture_element(model, at));
        }
    }
    store_twin(twin);
}

void accept_texel(struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D at, struct expectation expectation)
{
    struct picture *model = twin_model(twin, layers);
    size_t part = format_part(twin->image.format, layers.aspectMask) - twin->image.format->parts;
    const uint8_t *texel = picture_element(&twin->actual[part][layers.mipLevel], at);
    if (!texel_meets(model->format, texel, expectation)) {
        struct color found = decode_texel(model->format, texel);
        const double *a = found.channels, *b = expectation.exact.channels;
        fail_case("texel (%d, %d, %d) of level %u is (%.9g, %.9g, %.9g, %.9g), not (%.9g, %.9g, %.9g, %.9g)", at.x,
                  at.y, at.z, layers.mipLevel, a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]);
    }
    memcpy(picture_element(model, at), texel, model->format->element_B);
}

void compare_twin(struct twin *twin)
{
    FOR_EACH_PICTURE(part, level, twin) {
        struct picture *model = &twin->model[part][level], *actual = &twin->actual[part][level];
        clear_undefined_bits(model);
        clear_undefined_bits(actual);
        if (memcmp(actual->data, model->data, picture_size_B(model)) == 0)
            continue;
        FOR_EACH_POSITION(at, picture_extent_el(model))
            if (memcmp(picture_element(actual, at), picture_element(model, at), model->format->element_B) != 0)
                fail_case("element (%d, %d, %d) of part %u, level %u, is wrong", at.x, at.y, at.z, part, level);
    }
}

VkOffset3D twin_position(const struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D offset_px)
{
    const struct format_info *format = twin->image.format;
    return (VkOffset3D){offset_px.x / format->block_width_px, offset_px.y / format->block_height_px,
                        offset_px.z + layers.baseArrayLayer * twin->image.info.samples};
}

uint32_t twin_layer_count(const struct twin *twin, VkImageSubresourceLayers layers)
{
    bool remaining = layers.layerCount == VK_REMAINING_ARRAY_LAYERS;
    return remaining ? twin->image.info.arrayLayers - layers.baseArrayLayer : layers.layerCount;
}

struct image_options random_image(const struct format_info *format, enum shape shape)
{
    /* Tiles have 8 rows of 512 bytes or half that, and a level gets them if it nearly fills a whole number. */
    uint32_t tile_width_el = 512 >> (int)ceil(log2(format_info(format->parts[0].format)->element_B));
    uint32_t width = random_between(1, 40), height = random_between(1, 12);
    if (shape == SHAPE_TILED) {
        width = (tile_width_el * random_between(2, 4) / 2 - random_below(2)) * format->block_width_px;
        height = (16 - random_below(2)) * format->block_height_px;
    } else if (shape == SHAPE_CUBE) {
        width = height;
    }
    struct image_options image = {format->id, width, shape == SHAPE_1D ? 0 : height, .layers = random_between(1, 3)};
    if (format->ycbcr) {
        image.width += image.width % 2;
        image.height += image.height % 2;
    }
    if (shape == SHAPE_3D)
        image.depth = random_between(1, 6);
    if (shape == SHAPE_CUBE)
        image.flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
    if (shape == SHAPE_LINEAR)
        image.tiling = VK_IMAGE_TILING_LINEAR;
    image.layers = shape == SHAPE_CUBE ? 6 : shape == SHAPE_3D ? 1 : image.layers;
    image.levels = random_between(1, 1 + (uint32_t)log2(MAX(image.width, MAX(image.height, image.depth))));
    /* Some formats and tilings allow only one level and one layer. */
    if (!image_is_supported(image)) {
        image.levels = 1;
        image.layers = shape == SHAPE_CUBE ? 6 : 1;
    }
    return image;
}

struct image_options random_supported_image(const struct format_info *format)
{
    struct image_options image = random_image(format, random_below(SHAPE_COUNT));
    return image_is_supported(image) ? image : random_image(format, SHAPE_2D);
}

VkImageSubresourceLayers random_layers(const struct twin *twin)
{
    const struct image *image = &twin->image;
    VkImageSubresourceLayers layers = {image->format->parts[random_below(image->format->part_count)].aspect};
    layers.mipLevel = random_below(2) ? 0 : random_below(image->info.mipLevels);
    layers.baseArrayLayer = random_below(image->info.arrayLayers);
    layers.layerCount = random_between(1, image->info.arrayLayers - layers.baseArrayLayer);
    return layers;
}

static void random_span(uint32_t size_px, uint32_t block_px, int32_t *offset_px, uint32_t *extent_px)
{
    uint32_t size_el = divide_up(size_px, block_px);
    uint32_t first_el = random_below(3) ? random_below(size_el) : 0;
    uint32_t end_el = random_below(3) ? random_between(first_el + 1, size_el) : size_el;
    *offset_px = first_el * block_px;
    *extent_px = MIN(end_el * block_px, size_px) - *offset_px;
}

void random_box(const struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D *offset, VkExtent3D *extent)
{
    VkExtent3D size = level_extent(&twin->image, layers);
    random_span(size.width, twin->image.format->block_width_px, &offset->x, &extent->width);
    random_span(size.height, twin->image.format->block_height_px, &offset->y, &extent->height);
    random_span(size.depth, 1, &offset->z, &extent->depth);
}

void set_twin_case(const char *what, const struct twin *first, const struct twin *second)
{
    char names[2][160] = {"", ""};
    const struct twin *twins[] = {first, second};
    for (unsigned i = 0; i < 2 && twins[i]; i++) {
        const VkImageCreateInfo *info = &twins[i]->image.info;
        snprintf(names[i], sizeof(names[i]), "; %s %s %dD %ux%ux%u, %u levels, %u layers, %u samples",
                 twins[i]->image.format->name, info->tiling ? "linear" : "optimal", info->imageType + 1,
                 info->extent.width, info->extent.height, info->extent.depth, info->mipLevels, info->arrayLayers,
                 info->samples);
    }
    set_case("%s%s%s", what, names[0], names[1]);
}
