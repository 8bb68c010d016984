/* Compares two pictures texel by texel. */
#include "tools/ferry/diff/change.h"

static uint32_t sample_of(const struct picture *picture, size_t sample, uint32_t max)
{
    return picture_get(picture, sample) * (max / picture_max(picture));
}

static uint32_t distance_at(const struct picture pictures[SIDE_COUNT], size_t pixel, uint32_t max)
{
    uint32_t largest = 0;
    for (size_t sample = 4 * pixel; sample < 4 * pixel + 4; sample++) {
        uint32_t old = sample_of(&pictures[SIDE_OLD], sample, max), new = sample_of(&pictures[SIDE_NEW], sample, max);
        largest = MAX(largest, MAX(old, new) - MIN(old, new));
    }
    return largest;
}

struct difference difference_measure(const struct picture pictures[SIDE_COUNT])
{
    struct difference difference = {.max = MAX(picture_max(&pictures[SIDE_OLD]), picture_max(&pictures[SIDE_NEW]))};
    uint32_t left_px = UINT32_MAX, right_px = 0;
    for (uint32_t y = 0; y < pictures->height_px; y++) {
        for (uint32_t x = 0; x < pictures->width_px; x++) {
            uint32_t distance = distance_at(pictures, (size_t)y * pictures->width_px + x, difference.max);
            if (!distance)
                continue;
            if (!difference.count_px++) {
                difference.first_x_px = x;
                difference.first_y_px = y;
            }
            difference.largest = MAX(difference.largest, distance);
            left_px = MIN(left_px, x);
            right_px = MAX(right_px, x);
            difference.bounds = (struct rectangle){left_px, difference.first_y_px, right_px + 1 - left_px,
                                                   y + 1 - difference.first_y_px};
        }
    }
    return difference;
}

bool difference_draw(const struct picture pictures[SIDE_COUNT], const struct difference *difference,
                     struct rectangle part, struct picture *drawing, struct error *error)
{
    *drawing = (struct picture){part.width_px, part.height_px, 8};
    if (!picture_allocate(drawing, error))
        return false;
    for (size_t i = 0; i < picture_size_px(drawing); i++) {
        size_t pixel = (part.y_px + i / part.width_px) * pictures->width_px + part.x_px + i % part.width_px;
        uint32_t distance = distance_at(pictures, pixel, difference->max);
        /* Four shades are enough to find one's way, and compress well. */
        uint32_t grey = 16 + 12 * (picture_get(pictures, 4 * pixel + 1) >> (pictures->bits - 2));
        const uint32_t colour[] = {distance ? 255 : grey, distance ? 40 + 215 * distance / difference->largest : grey,
                                   distance ? 40 : grey, 255};
        for (size_t c = 0; c < 4; c++)
            picture_set(drawing, 4 * i + c, colour[c]);
    }
    return true;
}
