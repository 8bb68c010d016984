/* The memory of pictures, and the sRGB curve. */
#include "tools/ferry/picture/picture.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

bool picture_check_size(uint64_t width_px, uint64_t height_px, struct error *error)
{
    return MAX(width_px, height_px) <= MAX_SIDE_PX ||
           FAIL(error, "%" PRIu64 "x%" PRIu64 " pixels is too large: the limit is %d a side", width_px, height_px,
                MAX_SIDE_PX);
}

bool picture_allocate(struct picture *picture, struct error *error)
{
    free(picture->pixels);
    picture->pixels = malloc(picture_size_B(picture));
    return picture->pixels || FAIL(error, "not enough memory for %ux%u pixels", picture->width_px, picture->height_px);
}

void picture_destroy(struct picture *picture)
{
    free(picture->pixels);
    for (size_t i = 0; i < PROFILE_CHUNK_COUNT; i++)
        free(picture->profile[i].data);
    *picture = (struct picture){0};
}

bool picture_is_opaque(const struct picture *picture)
{
    for (size_t pixel = 0; pixel < picture_size_px(picture); pixel++)
        if (picture_get(picture, 4 * pixel + 3) != picture_max(picture))
            return false;
    return true;
}

/* In doubles, so that one libm's last bit against another's is lost in the rounding to float. */
float srgb_to_linear(float encoded)
{
    return encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
}

float linear_to_srgb(float light)
{
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}
