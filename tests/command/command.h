/* Runs the `ferry` command as a user would, from a shell in a scratch folder, and makes and reads its PNG files. */
#pragma once

#include "include/util.h"

#include <png.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* A group's setup and teardown. */
int enter_scratch_folder(void **state);
int remove_scratch_folder(void **state);

/*
 * Runs a line in which `ferry` is the command under test. It must print `text` on either stream and end with `status`,
 * which is negative for a signal.
 */
PRINTF_LIKE(3) void expect(int status, const char *text, const char *format, ...);

/* `ferry blit ARGUMENTS out.png` must fail so, in one line, and leave out.png and its folder as they were. */
void expect_refusal(int status, const char *text, const char *arguments);

void write_file(const char *path, const void *data, size_t size_B);

struct png_form {
    int type, depth;
    bool interlaced;
    bool transparent; /* has a tRNS chunk: the value 1 is transparent, or palette entry i has alpha i */
    bool linear;      /* has a gamma of 1 */
};

/* Palette entry i is (i, 255 - i, 7). */
void write_png(const char *path, struct png_form form, uint32_t width_px, uint32_t height_px, const uint16_t *samples);

#define MAX_RESULT_PX 256

struct result {
    uint32_t width_px, height_px;
    struct png_form form;
    uint16_t pixels[MAX_RESULT_PX][4]; /* RGBA, in the file's depth */
};

/* Runs `ferry blit ARGUMENTS out.png` and reads that file. */
PRINTF_LIKE(1) struct result blit(const char *format, ...);

#define assert_pixel(pixel, tolerance, ...)       \
    for (int channel = 0; channel < 4; channel++) \
    assert_float_equal((pixel)[channel], ((float[4]){__VA_ARGS__})[channel], (tolerance) + 0.01f)
