/* Draws text in stb's built-in font, so that no font file is needed. */
#include "tools/ferry/demo/drawing.h"

#include <stb/stb_easy_font.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define SCALE 2

void draw_label(struct picture *picture, uint32_t left_px, uint32_t top_px, const char *format, ...)
{
    static const uint8_t ink[4] = {232, 228, 220, 255};
    char text[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof(text), format, arguments);
    va_end(arguments);

    /* The font gives each stroke as a rectangle's corners, clockwise from the top left. */
    struct {
        float x, y, z;
        uint8_t colour[4];
    } strokes[8 * sizeof(text)][4];
    int count = stb_easy_font_print(0, 0, text, NULL, strokes, sizeof(strokes));
    for (int i = 0; i < count; i++) {
        uint32_t right_px = MIN(left_px + SCALE * (uint32_t)strokes[i][2].x, picture->width_px);
        uint32_t bottom_px = MIN(top_px + SCALE * (uint32_t)strokes[i][2].y, picture->height_px);
        for (size_t y = top_px + SCALE * (uint32_t)strokes[i][0].y; y < bottom_px; y++)
            for (size_t x = left_px + SCALE * (uint32_t)strokes[i][0].x; x < right_px; x++)
                memcpy((uint8_t *)picture->pixels + 4 * (y * picture->width_px + x), ink, sizeof(ink));
    }
}
