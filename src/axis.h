/* Where a blit samples along one axis, in exact integer arithmetic, and with what weights. */
#pragma once

#include "src/operation.h"

#define MAX_TAPS 4

/* Maps the destination's texels, in rising order, to a span of the source. */
struct axis {
    int32_t src_origin_px, src_size_px; /* the size is negative for a mirror */
    uint32_t src_limit_px;              /* the image's own size */
    uint32_t dst_origin_px, dst_size_px;
};

/* Neighbouring texels, some of which may lie outside the image. */
struct taps {
    int32_t first_px;
    double weights[MAX_TAPS];
};

static inline bool blit_is_transposed(const struct blit *blit)
{
    return rotation_transposes(blit->rotation);
}

/* The destination's x, y and z. When the blit is transposed, x runs along the source's y, and y along its x. */
void axes_init(struct axis axes[3], const struct blit *blit);

static inline uint32_t filter_tap_count(enum filter filter)
{
    return filter == FILTER_NEAREST ? 1 : filter == FILTER_LINEAR ? 2 : 4;
}

static inline uint32_t axis_clamp(const struct axis *axis, int32_t src_px)
{
    return CLAMP(src_px, 0, (int32_t)axis->src_limit_px - 1);
}

/* Whether each destination texel stands for more than `ratio` source texels. */
static inline bool axis_shrinks_beyond(const struct axis *axis, uint32_t ratio)
{
    return (uint32_t)MAX(axis->src_size_px, -axis->src_size_px) > ratio * axis->dst_size_px;
}

static inline bool axis_halves(const struct axis *axis)
{
    return axis->src_size_px == 2 * (int32_t)axis->dst_size_px;
}

/* Whether the filter gives all its weight to the nearest texel, wherever it samples. */
bool axis_is_point_sampled(const struct axis *axis, enum filter filter);

/* `index` counts from the destination's origin. */
void axis_weigh(const struct axis *axis, enum filter filter, uint32_t index, struct taps *taps);

/* The texel that a nearest filter takes there, within the image. */
int32_t axis_nearest_px(const struct axis *axis, uint32_t index);
