/* Random blits and resolves between images of noise that end at guard pages. */
#pragma once

#include "src/operation.h"
#include "tests/kernels/harness.h"

struct scene_image {
    struct surface surface;
    struct extent extent;
    size_t size_B;
};

struct scene {
    struct operation operation;
    struct scene_image src, dst;
    char description[200];
};

bool is_plain_blit_format(const struct format *format);
const struct format *random_plain_format(void);

/* Between whole images, which are tiled or linear at random. */
struct scene scene_blit(const struct format *src, VkExtent3D src_px, const struct format *dst, VkExtent3D dst_px,
                        enum filter filter, enum rotation rotation);

/* With any formats, regions, mirrors and rotation. Simple ratios and formats, which have shortcuts, come up often. */
struct scene scene_random_blit(const struct format *src);
struct scene scene_random_resolve(const struct format *format);

/* A format that blits can read, with one plane; each one in turn. */
const struct format *nth_source_format(uint32_t index);
