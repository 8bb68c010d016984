/* One region of a copy between an image and rows in memory, be that a buffer, a device address or the host's memory. */
#pragma once

#include "icd/check/buffer_checks.h"
#include "icd/check/image_checks.h"
#include "icd/command/work.h"

enum direction { TO_IMAGE, FROM_IMAGE };

struct memory_image_rules {
    enum direction direction;
    struct image_rules image;
    const char *fits, *single_aspect;
    const char *row_pitch;                      /* NULL when any will do */
    const char *rotated_inside, *rotated_block; /* NULL when the command cannot rotate */

    /* The rest are strict. */
    const char *rotated_2d, *rotated_planar;
    const char *nonzero[DIMENSION_COUNT];
    const char *row_length, *image_height, *row_length_aligned, *image_height_aligned;
    const char *start_aligned, *plane_start_aligned, *depth_stencil_start_aligned;
    const char *transfer_queue_start_aligned, *depth_stencil_queue;
    bool relaxed_queues; /* maintenance11 and maintenance10 lift those two */
    const char *depth_range;
};

/* The rules of a region structure, given its names for the row length and the image height. */
#define MEMORY_REGION_RULES(length, height)                                                                   \
    .single_aspect = OF_REGION "aspectMask-09103", .row_pitch = length "-09108",                              \
    .nonzero = {OF_REGION "imageExtent-06659", OF_REGION "imageExtent-06660", OF_REGION "imageExtent-06661"}, \
    .row_length = OF_REGION length "-09101", .image_height = OF_REGION height "-09102",                       \
    .row_length_aligned = length "-09106", .image_height_aligned = height "-09107"

/* How many bytes the rows of a region take, up to the end of its last element; UINT64_MAX when that overflows. */
uint64_t memory_footprint_B(const struct format *format, const VkBufferImageCopy2 *region, uint32_t slice_count);

/*
 * `operand` has passed check_image(), and is narrowed to the region. `memory` starts at the region's first element, so
 * its bufferOffset, which may be an address, is only held against the alignment rules.
 */
void lower_memory_image_copy(struct command *command, const struct memory_image_rules *rules,
                             struct image_operand *operand, const struct buffer_span *memory,
                             const VkBufferImageCopy2 *region);

/* The second half of that, for an `operand` that has passed check_subresource() too. */
void lower_memory_image_box(struct command *command, const struct memory_image_rules *rules,
                            struct image_operand *operand, const struct buffer_span *memory,
                            const VkBufferImageCopy2 *region);

/* Strict: depth and stencil are copied on a graphics queue, unless the rule is one that maintenance10 has `relaxed`. */
void check_depth_stencil_queue(struct call *call, const char *rule, bool relaxed, VkImageAspectFlags aspects);
