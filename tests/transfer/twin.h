/* An image with its twin: a model in plain memory, on which each command is repeated, and which it must then match. */
#pragma once

#include "tests/reference/picture.h"
#include "tests/support/support.h"

#define TWIN_LEVELS 16
#define ANY_ELEMENT_ALIGNMENT_B 96 /* a multiple of 4 and of every element size */

struct twin {
    struct image image;
    struct image visible; /* the same, or a multisampled image's alias that has a layer for each sample */
    struct buffer staging;
    struct picture model[3][TWIN_LEVELS];  /* by part and level */
    struct picture actual[3][TWIN_LEVELS]; /* as last fetched */
};

/* Both start with the same random bits. The image allows host copies wherever it can. */
#define TWIN(FORMAT, ...) make_twin((struct image_options){VK_FORMAT_##FORMAT, __VA_ARGS__})
struct twin *make_twin(struct image_options options);

struct picture *twin_model(struct twin *twin, VkImageSubresourceLayers layers);
/* Makes the image like its model. */
void store_twin(struct twin *twin);
/* Replaces random float bits, which are no use for arithmetic, by finite values of a few magnitudes. */
void tame_floats(struct twin *twin);

/* Reads the whole image, and requires it to equal its model. */
#define check_twin(twin) (fetch_twin(twin), compare_twin(twin))
void fetch_twin(struct twin *twin);
/* Between the two steps: a texel that cannot be foretold to the bit must meet an expectation, and joins the model. */
void accept_texel(struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D at, struct expectation expectation);
void compare_twin(struct twin *twin);

/* A region's offset and extent as positions in its picture: in elements, and with layers and samples as slices. */
VkOffset3D twin_position(const struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D offset_px);
uint32_t twin_layer_count(const struct twin *twin, VkImageSubresourceLayers layers);

/* Random cases */

enum shape { SHAPE_1D, SHAPE_2D, SHAPE_3D, SHAPE_CUBE, SHAPE_LINEAR, SHAPE_TILED, SHAPE_COUNT };

/* A small image with random sizes, levels and layers. Only SHAPE_TILED is sure to be large enough for tiles. */
struct image_options random_image(const struct format_info *format, enum shape shape);
/* The same in any shape that the format allows. */
struct image_options random_supported_image(const struct format_info *format);
/* One aspect or plane of one level, and some layers. */
VkImageSubresourceLayers random_layers(const struct twin *twin);
/* A box that starts on a block, and ends on a block or at the edge. */
void random_box(const struct twin *twin, VkImageSubresourceLayers layers, VkOffset3D *offset, VkExtent3D *extent);
/* Names the case after a word and an image, or two. */
void set_twin_case(const char *what, const struct twin *first, const struct twin *second);

#define COLOR VK_IMAGE_ASPECT_COLOR_BIT
#define DEPTH VK_IMAGE_ASPECT_DEPTH_BIT
#define STENCIL VK_IMAGE_ASPECT_STENCIL_BIT
#define LEVEL(level)       \
    {                      \
        COLOR, level, 0, 1 \
    }
