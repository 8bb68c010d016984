/* Chooses the form in which a picture is filtered, and takes it there and back. */
#include "tools/ferry/picture/transform.h"

#include <stdlib.h>
#include <string.h>

/* Less than half a step of a 16-bit alpha. Colour under no alpha keeps this much weight, so it survives where nothing
 * visible is near. */
#define MIN_WEIGHT 0x1p-24f

static bool choose_size(const struct picture *picture, const struct transform *transform, VkExtent2D *size,
                        struct error *error)
{
    bool sideways =
        transform->rotation & (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR);
    uint64_t shown_width = sideways ? picture->height_px : picture->width_px;
    uint64_t shown_height = sideways ? picture->width_px : picture->height_px;
    uint64_t width = transform->size.width, height = transform->size.height;
    if (!width)
        width = height ? MAX((height * shown_width + shown_height / 2) / shown_height, 1) : shown_width;
    if (!height)
        height = MAX((width * shown_height + shown_width / 2) / shown_width, 1);
    *size = (VkExtent2D){width, height};
    return picture_check_size(width, height, error);
}

static void to_weighted_light(const struct picture *picture, float *out)
{
    static float light[UINT16_MAX + 1];
    float max = picture_max(picture);
    for (uint32_t value = 0; value <= picture_max(picture); value++)
        light[value] = picture->srgb ? srgb_to_linear(value / max) : value / max;
    for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
        out[i + 3] = MAX(picture_get(picture, i + 3) / max, MIN_WEIGHT);
        float weight = picture->alpha_is_data ? 1 : out[i + 3];
        for (size_t c = 0; c < 3; c++)
            out[i + c] = light[picture_get(picture, i + c)] * weight;
    }
}

static void from_weighted_light(struct picture *picture, const float *in)
{
    for (size_t i = 0; i < 4 * picture_size_px(picture); i += 4) {
        float weight = picture->alpha_is_data ? 1 : in[i + 3];
        for (size_t c = 0; c < 3; c++) {
            float light = weight > 0 ? in[i + c] / weight : 0;
            picture_set_fraction(picture, i + c, picture->srgb ? linear_to_srgb(light) : light);
        }
        picture_set_fraction(picture, i + 3, in[i + 3]);
    }
}

/*
 * A blit knows nothing of alpha, nor of sRGB in 16 bits. Where either matters, it is given floats
 * that account for it.
 */
static bool needs_floats(const struct picture *picture, const struct transform *transform)
{
    if (transform->raw || transform->filter == VK_FILTER_NEAREST)
        return false;
    return (picture->srgb && picture->bits == 16) ||
           (picture->has_alpha && !picture->alpha_is_data && !picture_is_opaque(picture));
}

bool picture_transform(struct client *client, struct picture *picture, const struct transform *transform)
{
    picture->srgb &= !transform->raw;
    bool floats = needs_floats(picture, transform);
    VkFormat format = floats ? VK_FORMAT_R32G32B32A32_SFLOAT : picture_format(picture);
    struct picture_blit blit = {format,
                                format,
                                {picture->width_px, picture->height_px},
                                .filter = transform->filter,
                                .weights = transform->weights,
                                .rotation = transform->rotation};
    struct client_buffer buffer;
    uint64_t size_B = floats ? picture_size_px(picture) * 4 * sizeof(float) : picture_size_B(picture);
    if (!choose_size(picture, transform, &blit.dst_size, &client->error) ||
        !client_buffer_create(client, size_B, &buffer))
        return false;
    if (floats)
        to_weighted_light(picture, buffer.data);
    else
        memcpy(buffer.data, picture->pixels, size_B);

    free(picture->pixels);
    picture->pixels = NULL;
    picture->width_px = blit.dst_size.width;
    picture->height_px = blit.dst_size.height;
    bool ok = blit_buffer(client, &blit, &buffer) && picture_allocate(picture, &client->error);
    if (ok && floats)
        from_weighted_light(picture, buffer.data);
    else if (ok)
        memcpy(picture->pixels, buffer.data, buffer.size_B);
    client_buffer_destroy(client, &buffer);
    return ok;
}
