/* Puts a dump into the memory of an image with its modifier, and has the device copy the texels out in rows. */
#include "tools/ferry/picture/dump.h"

#include "formats/ycbcr.h"

#include <inttypes.h>
#include <string.h>

/* The planes follow each other, in the dump and in the rows that are copied out. */
struct planes {
    const struct format *format;
    VkSubresourceLayout dumped[MAX_PLANES];
    VkBufferImageCopy copies[MAX_PLANES];
    uint64_t row_B[MAX_PLANES], row_count[MAX_PLANES], packed_B, needed_B;
};

static VkImageCreateInfo image_info(const struct dump *dump, const struct format *format, const void *modifier_info)
{
    VkImageCreateInfo info = client_image_info(format->id, dump->size.width, dump->size.height);
    info.pNext = modifier_info;
    info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
    info.initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED;
    return info;
}

static bool check_supported(struct client *client, const struct dump *dump, const struct format *format)
{
    VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT, .drmFormatModifier = dump->modifier};
    VkImageCreateInfo image = image_info(dump, format, NULL);
    VkPhysicalDeviceImageFormatInfo2 info = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
                                             &modifier,
                                             image.format,
                                             image.imageType,
                                             image.tiling,
                                             image.usage};
    VkImageFormatProperties2 limits = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2};
    if (vkGetPhysicalDeviceImageFormatProperties2(client->physical_device, &info, &limits) != VK_SUCCESS)
        return FAIL(&client->error, "this modifier is not used for the format %s", dump->format->name);
    const struct plane *last = &format->planes[format->plane_count - 1];
    bool pairs_columns = last->x_shift || (format->encoding == ENCODING_YCBCR && format->block_width_px > 1);
    return !((pairs_columns && dump->size.width % 2) || (last->y_shift && dump->size.height % 2)) ||
           FAIL(&client->error, "%s has no picture of %ux%u, since its pixels share chroma in pairs", format->name,
                dump->size.width, dump->size.height);
}

/* An image that the device lays out by itself tells the least pitch, and how many rows the tiles round up to. */
static bool lay_out(struct client *client, const struct dump *dump, struct planes *planes)
{
    VkImageDrmFormatModifierListCreateInfoEXT list = {VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_LIST_CREATE_INFO_EXT,
                                                      NULL, 1, &dump->modifier};
    VkImageCreateInfo info = image_info(dump, planes->format, &list);
    VkImage image;
    if (!CLIENT_CALL(client, vkCreateImage, client->device, &info, NULL, &image))
        return false;
    uint64_t offset_B = 0, least_pitch_B = 0;
    for (uint32_t i = 0; i < planes->format->plane_count; i++) {
        const struct plane *plane = &planes->format->planes[i];
        const struct format *format = format_get(plane->format);
        VkExtent3D extent = {dump->size.width >> plane->x_shift, dump->size.height >> plane->y_shift, 1};
        planes->row_B[i] = divide_up(extent.width, format->block_width_px) * format->element_B;
        planes->row_count[i] = divide_up(extent.height, format->block_height_px);
        planes->copies[i] = (VkBufferImageCopy){planes->packed_B, .imageSubresource = {plane->aspect, .layerCount = 1},
                                                .imageExtent = extent};
        planes->packed_B += align_up(planes->row_B[i] * planes->row_count[i], sizeof(uint32_t));

        VkSubresourceLayout least;
        vkGetImageSubresourceLayout(client->device, image,
                                    &(VkImageSubresource){VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT << i}, &least);
        bool is_linear = !dump->modifier;
        uint64_t pitch_B = is_linear ? planes->row_B[i] : least.rowPitch;
        uint64_t row_count = is_linear ? planes->row_count[i] : least.size / least.rowPitch;
        least_pitch_B = least_pitch_B ?: pitch_B;
        pitch_B = dump->pitch_B ? dump->pitch_B * planes->row_B[i] / planes->row_B[0] : pitch_B;
        planes->dumped[i] = (VkSubresourceLayout){offset_B, .rowPitch = pitch_B};
        offset_B += row_count * pitch_B;
        planes->needed_B = is_linear ? offset_B - pitch_B + planes->row_B[i] : offset_B;
    }
    vkDestroyImage(client->device, image, NULL);
    return !dump->pitch_B || dump->pitch_B >= least_pitch_B ||
           FAIL(&client->error, "--pitch %u is too small: a row takes at least %" PRIu64 " bytes", dump->pitch_B,
                least_pitch_B);
}

static bool copy_out(struct client *client, struct client_image *image, const struct planes *planes,
                     const struct bytes *file, struct client_buffer *rows)
{
    /* A buffer is the client's way to memory that is mapped. */
    struct client_buffer memory;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(client->device, image->handle, &needs);
    if (!client_buffer_create(client, MAX(needs.size, planes->needed_B), &memory))
        return false;
    memcpy(memory.data, file->data, planes->needed_B);
    bool ok = CLIENT_CALL(client, vkBindImageMemory, client->device, image->handle, memory.memory, 0) &&
              client_buffer_create(client, planes->packed_B, rows) && client_begin(client);
    if (ok) {
        client_transition(client, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
        vkCmdCopyImageToBuffer(client->commands, image->handle, image->layout, rows->handle,
                               planes->format->plane_count, planes->copies);
        ok = client_finish(client);
    }
    client_buffer_destroy(client, &memory);
    return ok;
}

static bool detile(struct client *client, const struct dump *dump, const struct planes *planes,
                   const struct bytes *file, struct client_buffer *rows)
{
    if (file->size_B < planes->needed_B)
        return FAIL(&client->error,
                    "the dump is too short: it has %zu bytes, and %ux%u pixels in this layout, with a pitch of %" PRIu64
                    ", take %" PRIu64,
                    file->size_B, dump->size.width, dump->size.height, planes->dumped[0].rowPitch, planes->needed_B);
    VkImageDrmFormatModifierExplicitCreateInfoEXT layout = {
        VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, NULL, dump->modifier,
        planes->format->plane_count, planes->dumped};
    VkImageCreateInfo info = image_info(dump, planes->format, &layout);
    struct client_image image = {.format = info.format, .layout = info.initialLayout};
    VkResult result = vkCreateImage(client->device, &info, NULL, &image.handle);
    if (result == VK_ERROR_INVALID_DRM_FORMAT_MODIFIER_PLANE_LAYOUT_EXT)
        return FAIL(&client->error, "a pitch of %" PRIu64 " bytes is no whole number of this layout's tiles or texels",
                    planes->dumped[0].rowPitch);
    bool ok = client_check(client, result, "vkCreateImage") && copy_out(client, &image, planes, file, rows);
    client_image_destroy(client, &image);
    return ok;
}

static bool decode_ycbcr(const struct dump *dump, const struct planes *planes, const uint8_t *packed,
                         struct picture *picture, struct error *error)
{
    uint32_t word_B = ycbcr_word_B(dump->format);
    *picture = (struct picture){dump->size.width, dump->size.height, 8 * word_B, .srgb = true};
    if (!picture_allocate(picture, error))
        return false;
    for (size_t y = 0, sample = 0; y < picture->height_px; y++) {
        const uint8_t *rows[MAX_PLANES];
        for (uint32_t i = 0; i < MAX_PLANES; i++)
            rows[i] =
                packed + planes->copies[i].bufferOffset + (y >> dump->format->planes[i].y_shift) * planes->row_B[i];
        for (uint32_t x = 0; x < picture->width_px; x++) {
            float rgba[4] = {[3] = 1};
            ycbcr_decode(dump->format, word_B, rows, x, picture->height_px, rgba);
            for (size_t c = 0; c < 4; c++)
                picture_set_fraction(picture, sample++, rgba[c]);
        }
    }
    return true;
}

bool dump_decode(struct client *client, const struct dump *dump, const struct bytes *file, bool raw,
                 struct picture *picture)
{
    bool is_ycbcr = !format_is_readable(dump->format);
    struct texture texture = {dump->format, dump->size.width, dump->size.height};
    if (!is_ycbcr && !texture_set_format(&texture, dump->format->id, &client->error))
        return false;
    struct planes planes = {texture.format};
    struct client_buffer rows = {0};
    bool ok = check_supported(client, dump, planes.format) && lay_out(client, dump, &planes) &&
              detile(client, dump, &planes, file, &rows);
    texture.data = rows.data;
    texture.size_B = planes.row_B[0] * planes.row_count[0];
    texture.srgb |= dump->srgb;
    if (dump->swizzle)
        memcpy(texture.swizzle, dump->swizzle, sizeof(texture.swizzle));
    ok = ok && (is_ycbcr ? decode_ycbcr(dump, &planes, rows.data, picture, &client->error)
                         : texture_decode(client, &texture, raw, picture));
    client_buffer_destroy(client, &rows);
    return ok;
}
