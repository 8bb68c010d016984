/* A dump is the memory of one image, as a GPU or a video decoder lays it out. The user says what it holds. */
#pragma once

#include "tools/ferry/picture/decode.h"

struct dump {
    VkExtent2D size;
    const struct format *format;
    const char *swizzle; /* as a texture's, or NULL */
    bool srgb;
    uint64_t modifier;
    uint32_t pitch_B; /* of the first plane; 0 for the least */
};

/* Takes a DRM four-character code, its name in drm_fourcc.h, or a Vulkan name. */
bool dump_parse_format(const char *text, struct dump *dump, struct error *error);
/* Takes a name or a number, or NULL for linear. */
bool dump_parse_modifier(const char *text, struct dump *dump, struct error *error);

/* The caller destroys the picture, after a failure too. */
bool dump_decode(struct client *client, const struct dump *dump, const struct bytes *file, bool raw,
                 struct picture *picture);
