/* Blits a texture to plain RGBA, and maps the range of its numbers to that of a picture. */
#include "tools/ferry/picture/decode.h"

#include <string.h>

static const struct channel *channels_of(const struct format *format)
{
    return (format_is_compressed(format) ? format_get(format->decoded) : format)->channels;
}

static bool is_float(const struct format *format)
{
    return format->numeric == NUMERIC_SFLOAT || format->numeric == NUMERIC_UFLOAT;
}

/* The picture's own format where a blit gives the right values, and otherwise one that loses nothing. */
static VkFormat decoded_format(const struct format *format, const struct picture *picture)
{
    switch (format->numeric) {
    case NUMERIC_SRGB:
        return VK_FORMAT_R8G8B8A8_SRGB;
    case NUMERIC_UNORM:
        return picture->bits == 8 ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R16G16B16A16_UNORM;
    case NUMERIC_UINT:
        return VK_FORMAT_R32G32B32A32_UINT;
    case NUMERIC_SINT:
        return VK_FORMAT_R32G32B32A32_SINT;
    default:
        return VK_FORMAT_R32G32B32A32_SFLOAT;
    }
}

/* Where a decoded 32-bit sample lies in its channel's range. Whole numbers have a range of at most 16 bits. */
static float fraction_of(const struct format *format, uint32_t bits, const void *sample)
{
    float value = format->numeric == NUMERIC_UINT   ? (float)*(const uint32_t *)sample
                  : format->numeric == NUMERIC_SINT ? (float)*(const int32_t *)sample
                                                    : *(const float *)sample;
    if (is_float(format))
        return value;
    if (format->numeric == NUMERIC_SNORM)
        return (value + 1) / 2;
    float count = 1 << MIN(bits, 16);
    bool is_signed = format->numeric == NUMERIC_SINT || format->numeric == NUMERIC_SSCALED;
    return (is_signed ? value + count / 2 : value) / (count - 1);
}

/* The index of a channel, or 4 and 5 for the constants. */
static size_t source_of(char letter)
{
    static const char sources[] = "rgba01";
    return strchr(sources, letter) - sources;
}

/* Light is encoded after the swizzle, since whichever channel becomes alpha stays linear. */
static void map_range(const struct texture *texture, bool encode_light, const uint32_t *samples,
                      struct picture *picture)
{
    const struct channel *channels = channels_of(texture->format);
    for (size_t c = 0; c < 4; c++) {
        size_t source = source_of(texture->swizzle[c]);
        uint32_t bits = source < 4 ? channels[source].bits : 0;
        for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
            float fraction =
                bits ? fraction_of(texture->format, bits, &samples[i + source]) : source == 3 || source == 5;
            picture_set_fraction(picture, i + c, encode_light && c < 3 ? linear_to_srgb(fraction) : fraction);
        }
    }
}

static void copy_swizzled(const struct texture *texture, const void *pixels, struct picture *picture)
{
    size_t from[4];
    for (size_t c = 0; c < 4; c++)
        from[c] = source_of(texture->swizzle[c]);
    memcpy(picture->pixels, pixels, picture_size_B(picture));
    for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
        uint32_t values[] = {[4] = 0, [5] = picture_max(picture)};
        for (size_t c = 0; c < 4; c++)
            values[c] = picture_get(picture, i + c);
        for (size_t c = 0; c < 4; c++)
            picture_set(picture, i + c, values[from[c]]);
    }
}

static void divide_by_alpha(struct picture *picture)
{
    float max = picture_max(picture);
    for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
        float alpha = picture_get(picture, i + 3) / max;
        for (size_t c = 0; c < 3 && alpha > 0; c++) {
            float value = picture_get(picture, i + c) / max;
            picture_set_fraction(picture, i + c,
                                 picture->srgb ? linear_to_srgb(srgb_to_linear(value) / alpha) : value / alpha);
        }
    }
}

bool texture_decode(struct client *client, const struct texture *texture, bool raw, struct picture *picture)
{
    const struct format *format = texture->format;
    const char *swizzle = texture->swizzle;
    bool encode_light = is_float(format) && !texture->is_depth && !texture->srgb && !raw;
    *picture = (struct picture){texture->width_px,
                                texture->height_px,
                                channels_of(format)[0].bits > 8 ? 16 : 8,
                                .srgb = texture->srgb || encode_light,
                                .grey = swizzle[0] == swizzle[1] && swizzle[0] == swizzle[2],
                                .alpha_is_data = texture->alpha_is_data};

    struct client_buffer buffer;
    if (!client_buffer_create(client, texture->size_B, &buffer))
        return false;
    memcpy(buffer.data, texture->data + texture->skip_B, texture->size_B - texture->skip_B);
    VkExtent2D size = {texture->width_px, texture->height_px};
    struct picture_blit blit = {format->id,
                                decoded_format(format, picture),
                                size,
                                size,
                                VK_FILTER_NEAREST,
                                .flip_x = texture->flip_x,
                                .flip_y = texture->flip_y,
                                .src_slice = texture->slice};
    bool ok = blit_buffer(client, &blit, &buffer) && picture_allocate(picture, &client->error);
    if (ok && buffer.size_B == picture_size_B(picture))
        copy_swizzled(texture, buffer.data, picture);
    else if (ok)
        map_range(texture, encode_light, buffer.data, picture);
    client_buffer_destroy(client, &buffer);
    if (!ok)
        return false;

    picture->has_alpha = !picture_is_opaque(picture);
    if (texture->premultiplied && !raw)
        divide_by_alpha(picture);
    return true;
}
