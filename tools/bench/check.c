/* Works out single texels of each job's output, in doubles. */
#include "tools/bench/check.h"

#include "tools/bench/noise.h"

#include <math.h>

/* Of full scale. Peers filter with 8-bit weights, and BC1's thirds may be rounded in several ways. */
#define FILTER_TOLERANCE 0.01
#define DECODER_TOLERANCE 0.035

static uint32_t get_bits(const uint8_t *element, unsigned shift, unsigned count)
{
    uint64_t bits = 0;
    for (unsigned i = divide_up(shift + count, 8); i-- > shift / 8;)
        bits = bits << 8 | element[i];
    return bits >> shift % 8 & ((UINT64_C(1) << count) - 1);
}

static double decode_float(uint32_t raw, unsigned bits)
{
    int low_bits = mantissa_bits(bits), bias = bits == 32 ? 127 : 15, exponent = raw >> low_bits & (2 * bias + 1);
    double mantissa = ldexp(raw & ((1u << low_bits) - 1), -low_bits);
    double size = ldexp(mantissa + (exponent > 0), MAX(exponent, 1) - bias);
    return bits >= 16 && raw >> (bits - 1) ? -size : size;
}

static bool is_float(const struct format *format)
{
    return format->numeric == NUMERIC_SFLOAT || format->numeric == NUMERIC_UFLOAT;
}

static bool is_signed(const struct format *format)
{
    return format->numeric == NUMERIC_SNORM || format->numeric == NUMERIC_SSCALED || format->numeric == NUMERIC_SINT;
}

/* The largest code of a fixed-point channel. */
static double most_code(const struct format *format, int channel)
{
    return ldexp(1, format->channels[channel].bits - is_signed(format)) - 1;
}

static double decode_code(const struct format *format, int channel, double code)
{
    if (format->numeric != NUMERIC_UNORM && format->numeric != NUMERIC_SNORM && format->numeric != NUMERIC_SRGB)
        return code;
    double value = fmax(code / most_code(format, channel), -1);
    if (format->numeric != NUMERIC_SRGB || channel == 3)
        return value;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static struct colour read_texel(const struct bench_picture *picture, const uint8_t *texels, int64_t x, int64_t y,
                                int64_t z)
{
    const struct format *format = picture_format(picture);
    x = CLAMP(x, 0, picture->width_px - 1);
    y = CLAMP(y, 0, picture->height_px - 1) + CLAMP(z, 0, picture_depth_px(picture) - 1) * picture->height_px;
    const uint8_t *element = texels + (y * picture->width_px + x) * format->element_B;

    struct colour colour = {{0, 0, 0, 1}};
    for (int i = 0; i < 4; i++) {
        unsigned bits = format->channels[i].bits;
        if (bits == 0)
            continue;
        uint32_t raw = get_bits(element, format->channels[i].shift, bits);
        if (format->encoding == ENCODING_SHARED_EXPONENT)
            colour.channels[i] = ldexp(raw, (int)get_bits(element, 27, 5) - 24);
        else if (is_float(format))
            colour.channels[i] = decode_float(raw, bits);
        else
            colour.channels[i] = decode_code(format, i, raw > most_code(format, i) ? raw - ldexp(1, bits) : raw);
    }
    return colour;
}

static void add_weighted(struct colour *sum, struct colour colour, double weight)
{
    for (int i = 0; i < 4; i++)
        sum->channels[i] += weight * colour.channels[i];
}

/* The tent, or Catmull–Rom. */
static double weight_at(VkFilter filter, double distance)
{
    double d = fabs(distance);
    if (filter == VK_FILTER_LINEAR)
        return fmax(1 - d, 0);
    return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : ((2.5 - 0.5 * d) * d - 4) * d + 2;
}

/* A texel of the output, or of one of the levels on the way to it. Level 0 is the input. */
static struct colour blit_texel(const struct job *job, const uint8_t *input, uint32_t level, int64_t x, int64_t y,
                                int64_t z)
{
    if (level == 0)
        return read_texel(&job->src, input, x, y, z);
    struct bench_picture src = picture_level(job->src, level - 1),
                         dst = job->has_mips ? picture_level(job->dst, level) : job->dst;
    double u = (CLAMP(x, 0, dst.width_px - 1) + 0.5) * src.width_px / dst.width_px;
    double v = (CLAMP(y, 0, dst.height_px - 1) + 0.5) * src.height_px / dst.height_px;
    double w = (CLAMP(z, 0, picture_depth_px(&dst) - 1) + 0.5) * picture_depth_px(&src) / picture_depth_px(&dst);
    if (job->filter == VK_FILTER_NEAREST)
        return blit_texel(job, input, level - 1, (int64_t)u, (int64_t)v, (int64_t)w);

    struct colour sum = {0};
    for (int tap = 0; tap < 32; tap++) {
        int64_t i = (int64_t)floor(u - 0.5) - 1 + tap % 4, j = (int64_t)floor(v - 0.5) - 1 + tap / 4 % 4;
        int64_t k = (int64_t)floor(w - 0.5) + tap / 16;
        double weight = weight_at(job->filter, i + 0.5 - u) * weight_at(job->filter, j + 0.5 - v) *
                        weight_at(VK_FILTER_LINEAR, k + 0.5 - w);
        if (weight != 0)
            add_weighted(&sum, blit_texel(job, input, level - 1, i, j, k), weight);
    }
    return sum;
}

/* False for a texel that the job does not write. */
static bool expect_texel(const struct job *job, const uint8_t *input, int64_t x, int64_t y, int64_t z,
                         struct colour *colour)
{
    int64_t width_px = job->src.width_px, height_px = job->src.height_px;
    switch (job->kind) {
    case JOB_UPLOAD_ROTATED:
        *colour = read_texel(&job->src, input, y, height_px - 1 - x, 0);
        return true;
    case JOB_UPLOAD_REGIONS: {
        int64_t region = y / REGION_CELL_PX * (width_px / REGION_CELL_PX) + x / REGION_CELL_PX;
        int64_t i = x % REGION_CELL_PX - 1, j = y % REGION_CELL_PX - 1;
        int64_t index = (region * REGION_PX + j) * REGION_PX + i;
        *colour = read_texel(&job->src, input, index % width_px, index / width_px, 0);
        return i >= 0 && i < REGION_PX && j >= 0 && j < REGION_PX;
    }
    case JOB_COPY_UNALIGNED: {
        int64_t i = x - unaligned_dst_px.x, j = y - unaligned_dst_px.y;
        *colour = read_texel(&job->src, input, unaligned_src_px.x + i, unaligned_src_px.y + j, 0);
        return i >= 0 && i < width_px - UNALIGNED_MARGIN_PX && j >= 0 && j < height_px - UNALIGNED_MARGIN_PX;
    }
    case JOB_CLEAR:
    case JOB_RESOLVE:
    case JOB_FRAME:
        for (int i = 0; i < 4; i++)
            colour->channels[i] = clear_colour.float32[i];
        return true;
    default:
        *colour = blit_texel(job, input, job->has_mips ? CHECKED_MIP_LEVEL : 1, x, y, z);
        return true;
    }
}

/* The two far corners, then anywhere. */
static VkOffset3D sample_place(const struct bench_picture *picture, uint64_t index)
{
    uint32_t depth_px = picture_depth_px(picture);
    if (index < 2)
        return (VkOffset3D){index * (picture->width_px - 1), index * (picture->height_px - 1), index * (depth_px - 1)};
    uint64_t state = index * UINT64_C(0x9e3779b97f4a7c15), random = noise_next(&state);
    return (VkOffset3D){(uint32_t)random % picture->width_px, (random >> 32) % picture->height_px,
                        noise_next(&state) % depth_px};
}

void samples_take(struct samples *samples, const struct job *job, const uint8_t *output)
{
    struct bench_picture picture = job_output(job);
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        VkOffset3D place = sample_place(&picture, i);
        samples->colours[i] = read_texel(&picture, output, place.x, place.y, place.z);
    }
}

static bool channel_is_right(const struct job *job, int channel, double value, double expected)
{
    const struct format *src = picture_format(&job->src), *dst = picture_format(&job->dst);
    if (dst->channels[channel].bits == 0)
        return true;
    if (src == dst && job->filter == VK_FILTER_NEAREST)
        return fabs(value - expected) < 1e-6;

    double full_scale = is_float(src) ? 1 : fmax(decode_code(src, channel, most_code(src, channel)), 1);
    double tolerance = job->filter == VK_FILTER_NEAREST ? 0 : FILTER_TOLERANCE * full_scale;
    if (is_float(dst))
        return fabs(value - expected) <= tolerance + fabs(expected) / 32;

    double most = most_code(dst, channel), highest = decode_code(dst, channel, most);
    double lowest = is_signed(dst) ? decode_code(dst, channel, -most - 1) : 0;
    double widest_step = highest - decode_code(dst, channel, most - 1);
    return fabs(value - CLAMP(expected, lowest, highest)) <= tolerance + widest_step;
}

bool samples_are_right(const struct samples *samples, const struct job *job, const uint8_t *input)
{
    struct bench_picture picture = job_output(job);
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        VkOffset3D place = sample_place(&picture, i);
        struct colour expected;
        if (!expect_texel(job, input, place.x, place.y, place.z, &expected))
            continue;
        for (int channel = 0; channel < 4; channel++)
            if (!channel_is_right(job, channel, samples->colours[i].channels[channel], expected.channels[channel]))
                return false;
    }
    return true;
}

bool samples_agree(const struct samples *a, const struct samples *b)
{
    for (int i = 0; i < SAMPLE_COUNT; i++)
        for (int channel = 0; channel < 4; channel++)
            if (fabs(a->colours[i].channels[channel] - b->colours[i].channels[channel]) > DECODER_TOLERANCE)
                return false;
    return true;
}
