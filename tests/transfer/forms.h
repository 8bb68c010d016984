/*
 * Each kind of transfer in all the forms that Vulkan has for it: to record it, or to run it and
 * check all its effects.
 */
#pragma once

#include "tests/transfer/twin.h"

/* Every kind has the first two forms. Only uploads have all. */
enum form { FORM_ORIGINAL, FORM_2, FORM_HOST, FORM_ADDRESS, FORM_INDIRECT, FORM_COUNT };
#define FOR_EACH_FORM(form, last) for (enum form form = FORM_ORIGINAL; (form) <= (last); (form)++)

extern const char *const form_names[FORM_COUNT];
extern const VkSurfaceTransformFlagBitsKHR rotations[4];

/* Between a buffer and an image */

struct transfer {
    enum form form;
    struct twin *twin;
    VkBufferImageCopy region;
    bool download;
    VkSurfaceTransformFlagBitsKHR rotation;
};

/* The least that the buffer must hold. */
uint64_t transfer_size_B(const struct transfer *transfer);
/* A host copy happens at once, and gives its result. */
VkResult record_transfer(VkCommandBuffer cmd, const struct transfer *transfer, const struct buffer *buffer);
void model_transfer(const struct transfer *transfer, uint8_t *buffer);
/* Uses a random buffer of exactly the least size, and gives what it holds afterwards. */
const uint8_t *check_transfer(struct transfer transfer);
/* An upload and a download in every form. */
void check_transfer_forms(struct twin *twin, VkBufferImageCopy region);

/* Between images */

VkResult record_copy(VkCommandBuffer cmd, enum form form, const struct twin *src, const struct twin *dst,
                     VkImageCopy region);
void model_copy(struct twin *src, struct twin *dst, VkImageCopy region);
void check_copy(enum form form, struct twin *src, struct twin *dst, VkImageCopy region);

struct blit {
    enum form form;
    struct twin *src, *dst;
    VkImageBlit region;
    VkFilter filter;
    VkCubicFilterWeightsQCOM weights;
    VkSurfaceTransformFlagBitsKHR rotation;
    const struct picture *decoded; /* the texels of a compressed source */
};

/* From all of the first level and layer to all of the other's. */
VkImageBlit whole_blit(const struct twin *src, const struct twin *dst);
void record_blit(VkCommandBuffer cmd, const struct blit *blit);
/* Checks the texels that a blit has written, between fetch_twin and compare_twin. */
void accept_blit(const struct blit *blit);
void check_blit(struct blit blit);

/* Checks the texels of one aspect that a resolve has written, between fetch_twin and compare_twin. */
void accept_resolve(struct twin *src, struct twin *dst, VkImageResolve region, VkResolveModeFlagBits mode,
                    bool skip_srgb);

/* Clears */

/* A random value that the format holds exactly. */
VkClearValue random_clear_value(const struct format_info *format);
/* Clears the aspects of a rectangle. The slices of a 3D image count as layers. */
void model_clear(struct twin *twin, VkImageSubresourceLayers layers, VkRect2D area, VkClearValue value);
