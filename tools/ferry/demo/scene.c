/* Paints the demonstration's picture, with only the arithmetic that IEEE 754 defines to the last bit. */
#include "tools/ferry/demo/drawing.h"

#include <math.h>

#define WIDTH_PX 1920
#define HEIGHT_PX 1080
#define HORIZON_PX 600
#define WATERLINE_PX 660
#define SUN_X_PX 1380
#define SUN_Y_PX 430

typedef float colour __attribute__((vector_size(16)));

/* A rounded, slanted box, or a row of them. */
static const struct part {
    float x, y, half_width, half_height, radius, slant;
    colour paint;
    int count;
    float step;
} ferry[] = {
    {880, 500, 1, 34, 0, 0, {40, 36, 56}},                /* mast */
    {889, 472, 8, 4, 1, 0, {230, 60, 60}},                /* pennant */
    {964, 534, 13, 24, 2, 0.25f, {214, 52, 48}},          /* funnel */
    {969, 514, 13, 4, 2, 0.25f, {30, 28, 44}},            /* its cap */
    {964, 534, 13, 6, 0, 0.25f, {250, 244, 232}},         /* its band */
    {964, 534, 4, 4, 4, 0, {28, 70, 150}},                /* its badge */
    {830.5f, 550, 0.5f, 5, 0, 0, {250, 244, 232}, 50, 5}, /* stanchions */
    {952, 545.5f, 124, 0.5f, 0, 0, {250, 244, 232}},      /* rail */
    {950, 571, 130, 18, 5, 0.3f, {240, 226, 218}},        /* upper deck */
    {842, 565, 4, 4, 1.5f, 0.3f, {36, 74, 120}, 17, 13.5f},
    {965, 603, 195, 17, 5, 0.3f, {224, 204, 204}}, /* main deck */
    {792, 601, 6, 6, 2, 0, {255, 196, 84}, 20, 18},
    {960, 640, 236, 22, 6, -0.9f, {26, 38, 78}}, /* hull: the bow, */
    {1110, 640, 90, 22, 6, 0.35f, {26, 38, 78}}, /* and the stern */
    {956, 624, 244, 2, 1, 0, {214, 52, 48}},
    {790, 640, 3, 3, 3, 0, {255, 220, 140}, 19, 21},
};

static colour mix(colour from, colour to, float amount)
{
    return from + (to - from) * CLAMP(amount, 0.0f, 1.0f);
}

static float lattice(int x, int y)
{
    uint32_t hash = (uint32_t)x * 0x9e3779b1u ^ (uint32_t)y * 0x85ebca77u;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
    return (float)((hash ^ hash >> 13) & 0xffff) / 0xffff;
}

/* Smooth noise from 0 to 1, for positive coordinates. */
static float noise(float x, float y)
{
    int i = (int)x, j = (int)y;
    float u = x - i, v = y - j;
    u *= u * (3 - 2 * u);
    v *= v * (3 - 2 * v);
    return (lattice(i, j) * (1 - u) + lattice(i + 1, j) * u) * (1 - v) +
           (lattice(i, j + 1) * (1 - u) + lattice(i + 1, j + 1) * u) * v;
}

static float rough_noise(float x, float y)
{
    return 0.6f * noise(x, y) + 0.28f * noise(2.3f * x, 2.3f * y) + 0.12f * noise(6.1f * x, 6.1f * y);
}

static colour sky(float x, float y)
{
    float height = 1 - y / HORIZON_PX;
    float from_sun = sqrtf((x - SUN_X_PX) * (x - SUN_X_PX) + (y - SUN_Y_PX) * (y - SUN_Y_PX));
    colour paint = mix((colour){255, 176, 96}, (colour){206, 96, 124}, height * 2.2f);
    paint = mix(paint, (colour){36, 48, 112}, (height - 0.3f) * 1.45f);
    paint = mix(paint, (colour){255, 214, 140}, 1 / (1 + from_sun * from_sun / 30000));
    paint = mix(paint, (colour){255, 250, 224}, (72 - from_sun) / 3);
    float cloud = rough_noise(x / 420 + 7, (y + 700) / 46) - 0.56f;
    return mix(paint, mix((colour){255, 190, 150}, (colour){150, 96, 150}, height), cloud * 4 * height);
}

static colour land_and_sky(float x, float y)
{
    colour paint = sky(x, y);
    if (y < HORIZON_PX / 2.0f)
        return paint;
    float from_strait = MIN(fabsf(x - 1330) / 1100, 1.0f);
    paint = mix(paint, (colour){142, 86, 128}, y - HORIZON_PX + 330 * from_strait * rough_noise(x / 210 + 3, 1));
    return mix(paint, (colour){70, 54, 102},
               y - HORIZON_PX + 250 * (from_strait - 0.3f) * rough_noise(x / 160 + 11, 5));
}

static colour with_ferry(colour paint, float x, float y)
{
    for (size_t i = 0; i < ARRAY_SIZE(ferry) && fabsf(x - WIDTH_PX / 2.0f) < 280 && y > 450; i++) {
        const struct part *part = &ferry[i];
        float dy = y - part->y, dx = x - part->x + dy * part->slant;
        if (part->count)
            dx -= part->step * CLAMP((int)(dx / part->step + 0.5f), 0, part->count - 1);
        dx = fabsf(dx) - part->half_width + part->radius;
        dy = fabsf(dy) - part->half_height + part->radius;
        float distance = dx > 0 && dy > 0 ? sqrtf(dx * dx + dy * dy) : MAX(dx, dy);
        paint = mix(paint, part->paint, 0.5f + part->radius - distance);
    }
    return paint;
}

/* It mirrors what stands above it, broken up by waves that grow towards the viewer. */
static colour sea(float x, float y)
{
    float nearness = (y - HORIZON_PX) / (HEIGHT_PX - HORIZON_PX);
    float wave = rough_noise((x - WIDTH_PX / 2.0f) / (30 + 170 * nearness) + 64, 60 * sqrtf(nearness + 0.01f)) - 0.5f;
    float mirror_x = MAX(x + wave * 130 * nearness, 0.0f), ripple = wave * 150 * nearness;
    colour paint = land_and_sky(mirror_x, MIN(2 * HORIZON_PX - y + ripple, HORIZON_PX - 1.0f));
    if (y > WATERLINE_PX)
        paint = with_ferry(paint, mirror_x, MIN(2 * WATERLINE_PX - y + ripple / 3, (float)WATERLINE_PX));
    paint = mix(paint * (colour){1, 0.9f, 0.8f}, (colour){14, 36, 78}, 0.25f + 0.4f * nearness - 0.4f * wave);
    float glitter = wave + 0.06f - fabsf(x - SUN_X_PX) / (400 + 700 * nearness) - 0.15f * nearness;
    return mix(paint, (colour){255, 222, 150}, 5 * glitter);
}

bool draw_scene(struct picture *picture, struct error *error)
{
    *picture = (struct picture){WIDTH_PX, HEIGHT_PX, .bits = 8, .srgb = true};
    if (!picture_allocate(picture, error))
        return false;
    uint8_t *out = picture->pixels;
    for (int row = 0; row < HEIGHT_PX; row++) {
        for (int column = 0; column < WIDTH_PX; column++) {
            float x = column + 0.5f, y = row + 0.5f;
            colour paint = row < HORIZON_PX ? land_and_sky(x, y) : sea(x, y);
            if (row < WATERLINE_PX)
                paint = with_ferry(paint, x, y);
            for (int c = 0; c < 4; c++)
                *out++ = c < 3 ? (uint8_t)lrintf(paint[c]) : UINT8_MAX;
        }
    }
    return true;
}
