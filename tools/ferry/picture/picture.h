/* A picture in host memory, in the one form that every input is brought to: RGBA with straight alpha, as PNG has it. */
#pragma once

#include "tools/ferry/base/file.h"

#define MAX_SIDE_PX 16384
#define PROFILE_CHUNK_COUNT 5

struct picture {
    uint32_t width_px, height_px;
    uint32_t bits; /* 8 or 16 a channel, in the host's byte order */
    bool srgb;     /* the colours are sRGB-encoded light, not plain numbers */
    bool grey;     /* red, green and blue are equal, and a file needs one of them */
    bool has_alpha;
    bool alpha_is_data; /* and no opacity, so it does not weight the colours */
    void *pixels;
    struct bytes profile[PROFILE_CHUNK_COUNT]; /* a PNG's colour space chunks, to be passed on unread */
};

bool picture_check_size(uint64_t width_px, uint64_t height_px, struct error *error);

/* Gives the picture new pixels, not yet set, for its size and bits. */
bool picture_allocate(struct picture *picture, struct error *error);
void picture_destroy(struct picture *picture);

bool picture_is_opaque(const struct picture *picture);

float srgb_to_linear(float encoded);
float linear_to_srgb(float light);

static inline size_t picture_size_px(const struct picture *picture)
{
    return (size_t)picture->width_px * picture->height_px;
}

static inline size_t picture_size_B(const struct picture *picture)
{
    return picture_size_px(picture) * 4 * (picture->bits / 8);
}

static inline uint32_t picture_max(const struct picture *picture)
{
    return (1u << picture->bits) - 1;
}

/* Samples are counted through the whole picture, four to a pixel. */
static inline uint32_t picture_get(const struct picture *picture, size_t sample)
{
    return picture->bits == 8 ? ((const uint8_t *)picture->pixels)[sample]
                              : ((const uint16_t *)picture->pixels)[sample];
}

static inline void picture_set(struct picture *picture, size_t sample, uint32_t value)
{
    if (picture->bits == 8)
        ((uint8_t *)picture->pixels)[sample] = value;
    else
        ((uint16_t *)picture->pixels)[sample] = value;
}

/* Clamps to [0, 1], with NaN as 0. */
static inline void picture_set_fraction(struct picture *picture, size_t sample, float fraction)
{
    picture_set(picture, sample, fraction > 0 ? (uint32_t)(MIN(fraction, 1.0) * picture_max(picture) + 0.5) : 0);
}
