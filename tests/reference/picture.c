/* Addressing, filtering and resolving as the specification words them, with the choices that Ferry documents. */
#include "tests/reference/picture.h"

#include <math.h>

/* What float arithmetic may lose, as a part of the largest value that goes in: to convert, and to filter. */
#define CONVERSION_ERROR 0x1p-22
#define FILTER_ERROR 0x1p-20

VkExtent3D extent_in_elements(const struct format_info *format, VkExtent3D extent_px)
{
    return (VkExtent3D){divide_up(extent_px.width, format->block_width_px),
                        divide_up(extent_px.height, format->block_height_px), extent_px.depth};
}

VkExtent3D picture_extent_el(const struct picture *picture)
{
    return extent_in_elements(picture->format,
                              (VkExtent3D){picture->width_px, picture->height_px, picture->slice_count});
}

size_t picture_size_B(const struct picture *picture)
{
    VkExtent3D extent = picture_extent_el(picture);
    return (size_t)extent.width * extent.height * extent.depth * picture->format->element_B;
}

uint8_t *picture_element(const struct picture *picture, VkOffset3D at)
{
    VkExtent3D extent = picture_extent_el(picture);
    return picture->data + (((size_t)at.z * extent.height + at.y) * extent.width + at.x) * picture->format->element_B;
}

uint64_t buffer_offset_B(const struct format_info *format, const VkBufferImageCopy *region, VkOffset3D at)
{
    VkExtent3D pitch =
        extent_in_elements(format, (VkExtent3D){region->bufferRowLength ?: region->imageExtent.width,
                                                region->bufferImageHeight ?: region->imageExtent.height});
    return region->bufferOffset + (((uint64_t)at.z * pitch.height + at.y) * pitch.width + at.x) * format->element_B;
}

VkOffset3D rotate_position(VkOffset3D at, VkSurfaceTransformFlagBitsKHR rotation)
{
    switch (rotation) {
    case VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR:
        return (VkOffset3D){-1 - at.y, at.x, at.z};
    case VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR:
        return (VkOffset3D){-1 - at.x, -1 - at.y, at.z};
    case VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR:
        return (VkOffset3D){at.y, -1 - at.x, at.z};
    default:
        return at;
    }
}

struct fraction {
    int64_t above, below;
};

/* The texels that a filter reads along one axis, and their weights. */
struct reference_taps {
    unsigned count;
    int32_t indices[4];
    double weights[4];
};

/* How far along the destination box the centre of a texel is. */
static struct fraction normalize(int32_t at, int32_t from, int32_t to)
{
    int64_t sign = to > from ? 1 : -1;
    return (struct fraction){sign * (2 * (int64_t)(at - from) + 1), sign * 2 * (to - from)};
}

static struct fraction one_minus(struct fraction value)
{
    return (struct fraction){value.below - value.above, value.below};
}

/* The Mitchell–Netravali kernel. */
static double cubic_weight(VkCubicFilterWeightsQCOM weights, double distance)
{
    static const double pairs[][2] = {{0, 0.5}, {0, 1}, {1, 0}, {1.0 / 3, 1.0 / 3}};
    double b = pairs[weights][0], c = pairs[weights][1], x = fabs(distance);
    if (x < 1)
        return ((12 - 9 * b - 6 * c) * x * x * x + (-18 + 12 * b + 6 * c) * x * x + 6 - 2 * b) / 6;
    return ((-b - 6 * c) * x * x * x + (6 * b + 30 * c) * x * x + (-12 * b - 48 * c) * x + 8 * b + 24 * c) / 6;
}

static struct reference_taps find_taps(VkFilter filter, VkCubicFilterWeightsQCOM weights, struct fraction along,
                                       int32_t from, int32_t to, uint32_t size)
{
    struct fraction u = {from * along.below + along.above * (to - from), along.below};
    double centre = (double)u.above / (double)u.below - 0.5;
    struct reference_taps taps = {filter == VK_FILTER_NEAREST ? 1 : filter == VK_FILTER_LINEAR ? 2 : 4};
    int32_t first = taps.count == 1 ? u.above / u.below : (int32_t)floor(centre) - (taps.count == 4);
    for (unsigned i = 0; i < taps.count; i++) {
        int32_t index = first + (int32_t)i;
        taps.indices[i] = CLAMP(index, 0, (int32_t)size - 1);
        taps.weights[i] = taps.count == 1   ? 1
                          : taps.count == 2 ? 1 - fabs(index - centre)
                                            : cubic_weight(weights, index - centre);
    }
    return taps;
}

static void add_term(struct expectation *sum, const struct format_info *format, struct color term, double weight)
{
    double error = is_integer(format) ? 0 : sum->filtered ? FILTER_ERROR : CONVERSION_ERROR;
    for (unsigned i = 0; i < 4; i++) {
        sum->exact.channels[i] += weight * term.channels[i];
        if (isfinite(term.channels[i]))
            sum->slack.channels[i] = fmax(sum->slack.channels[i], error * fabs(term.channels[i]));
    }
}

struct expectation blit_texel(const struct blit_model *blit, VkOffset3D dst)
{
    const VkOffset3D *from = blit->src_box, *to = blit->dst_box;
    struct fraction x = normalize(dst.x, to[0].x, to[1].x), y = normalize(dst.y, to[0].y, to[1].y), u = x, v = y;
    if (blit->rotation == VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR)
        u = y, v = one_minus(x);
    if (blit->rotation == VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR)
        u = one_minus(x), v = one_minus(y);
    if (blit->rotation == VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)
        u = one_minus(y), v = x;

    const struct picture *src = blit->src;
    struct reference_taps horizontal = find_taps(blit->filter, blit->weights, u, from[0].x, from[1].x, src->width_px);
    struct reference_taps vertical = find_taps(blit->filter, blit->weights, v, from[0].y, from[1].y, src->height_px);
    /* Without scaling in depth, as between layers, each centre falls on one slice. */
    bool scaled = from[1].z - from[0].z != to[1].z - to[0].z;
    struct reference_taps deep =
        find_taps(scaled && blit->filter == VK_FILTER_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST, 0,
                  normalize(dst.z, to[0].z, to[1].z), from[0].z, from[1].z, src->slice_count);

    struct expectation sum = {.filtered = blit->filter != VK_FILTER_NEAREST};
    FOR_EACH_POSITION(tap, ((VkExtent3D){horizontal.count, vertical.count, deep.count})) {
        VkOffset3D at = {horizontal.indices[tap.x], vertical.indices[tap.y], deep.indices[tap.z]};
        add_term(&sum, src->format, decode_texel(src->format, picture_element(src, at)),
                 horizontal.weights[tap.x] * vertical.weights[tap.y] * deep.weights[tap.z]);
    }
    return sum;
}

static struct color map_rgb(struct color color, double (*function)(double))
{
    for (unsigned i = 0; i < 3; i++)
        color.channels[i] = function(color.channels[i]);
    return color;
}

struct expectation resolve_texel(const struct picture *src, VkOffset3D at, uint32_t sample_count,
                                 VkResolveModeFlagBits mode, bool skip_srgb)
{
    struct expectation average = {.filtered = true};
    struct expectation chosen = {decode_texel(src->format, picture_element(src, at))};
    for (uint32_t i = 0; i < sample_count; i++, at.z++) {
        struct color sample = decode_texel(src->format, picture_element(src, at));
        add_term(&average, src->format, skip_srgb ? map_rgb(sample, linear_to_srgb) : sample, 1.0 / sample_count);
        if ((mode == VK_RESOLVE_MODE_MIN_BIT && sample.channels[0] < chosen.exact.channels[0]) ||
            (mode == VK_RESOLVE_MODE_MAX_BIT && sample.channels[0] > chosen.exact.channels[0]))
            chosen.exact = sample;
    }
    if (skip_srgb)
        average.exact = map_rgb(average.exact, srgb_to_linear);
    return mode == VK_RESOLVE_MODE_AVERAGE_BIT ? average : chosen;
}
