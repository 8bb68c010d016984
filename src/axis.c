/* The coordinate equations of vkCmdBlitImage, and the weights of its filters. */
#include "src/axis.h"

/* The parameters of Mitchell and Netravali's family of cubics. */
static const struct {
    double b, c;
} cubics[] = {
    [FILTER_CATMULL_ROM] = {0, 0.5},
    [FILTER_ZERO_TANGENT_CARDINAL] = {0, 1},
    [FILTER_B_SPLINE] = {1, 0},
    [FILTER_MITCHELL_NETRAVALI] = {1.0 / 3, 1.0 / 3},
};

static struct axis axis_between(int32_t src_0, int32_t src_1, uint32_t limit, int32_t dst_0, int32_t dst_1,
                                bool reversed)
{
    bool mirrored = (dst_1 < dst_0) != reversed;
    return (struct axis){mirrored ? src_1 : src_0, mirrored ? src_0 - src_1 : src_1 - src_0, limit, MIN(dst_0, dst_1),
                         MAX(dst_0, dst_1) - MIN(dst_0, dst_1)};
}

void axes_init(struct axis axes[3], const struct blit *blit)
{
    const VkOffset3D *src = blit->src.corners_px, *dst = blit->dst.corners_px;
    VkExtent3D limit = blit->src.extent_px;
    if (blit_is_transposed(blit)) {
        axes[0] = axis_between(src[0].y, src[1].y, limit.height, dst[0].x, dst[1].x, blit->rotation == ROTATE_90);
        axes[1] = axis_between(src[0].x, src[1].x, limit.width, dst[0].y, dst[1].y, blit->rotation == ROTATE_270);
    } else {
        axes[0] = axis_between(src[0].x, src[1].x, limit.width, dst[0].x, dst[1].x, blit->rotation == ROTATE_180);
        axes[1] = axis_between(src[0].y, src[1].y, limit.height, dst[0].y, dst[1].y, blit->rotation == ROTATE_180);
    }
    axes[2] = axis_between(src[0].z, src[1].z, limit.depth, dst[0].z, dst[1].z, false);
}

bool axis_is_point_sampled(const struct axis *axis, enum filter filter)
{
    if (filter == FILTER_NEAREST || axis->src_limit_px == 1)
        return true;
    /* An odd whole ratio samples at the centres of texels, where only the smoothing cubics look further. */
    int32_t size = (int32_t)axis->dst_size_px;
    return cubics[filter].b == 0 && axis->src_size_px % size == 0 && axis->src_size_px / size % 2 != 0;
}

/* Weighs the two texels on one side of a sample; `near` is its distance from the nearer, and `far` is 1 − near. */
static void weigh_cubic(enum filter filter, double near, double far, double *inner, double *outer)
{
    double b = cubics[filter].b, c = cubics[filter].c, cube = far * far * far, bump = c * near * far * far;
    /* In this factored form, weights that should vanish are exactly zero, and small ones lose no digits. */
    *outer = b * (1.0 / 6) * cube - bump;
    *inner = (1 - b) * far * far * (1 + 2 * near) + b * (1.0 / 6) * (4 - near * near * (6 - 3 * near)) +
             c * near * near * far;
}

void axis_weigh(const struct axis *axis, enum filter filter, uint32_t index, struct taps *taps)
{
    *taps = (struct taps){0, {1}};
    if (axis->src_limit_px == 1)
        return;

    /* The coordinate as a fraction, one texel too high so that it is never negative. Filters count from centres. */
    int64_t size = axis->dst_size_px, denominator = 2 * size;
    int64_t numerator = denominator * (axis->src_origin_px + 1) + (2 * (int64_t)index + 1) * axis->src_size_px -
                        (filter == FILTER_NEAREST ? 0 : size);
    taps->first_px = (int32_t)(numerator / denominator) - 1;
    if (filter == FILTER_NEAREST)
        return;

    double after = (double)(numerator % denominator) / (double)denominator, before = 1 - after;
    if (filter == FILTER_LINEAR) {
        taps->weights[0] = before;
        taps->weights[1] = after;
    } else {
        taps->first_px--;
        weigh_cubic(filter, after, before, &taps->weights[1], &taps->weights[0]);
        weigh_cubic(filter, before, after, &taps->weights[2], &taps->weights[3]);
    }
}

int32_t axis_nearest_px(const struct axis *axis, uint32_t index)
{
    struct taps taps;
    axis_weigh(axis, FILTER_NEAREST, index, &taps);
    return (int32_t)axis_clamp(axis, taps.first_px);
}
