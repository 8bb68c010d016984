/* What the demonstration draws on the host. Pictures here have 8 bits a channel. */
#pragma once

#include "tools/ferry/picture/picture.h"

/* A ferry at sunset, with fine detail at the centre. It has the same bytes on every machine. */
bool draw_scene(struct picture *picture, struct error *error);

/* One short line of ASCII, 20 pixels high, from its top left corner. */
PRINTF_LIKE(4) void draw_label(struct picture *picture, uint32_t left_px, uint32_t top_px, const char *format, ...);
